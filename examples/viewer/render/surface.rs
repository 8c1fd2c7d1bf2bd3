//! The program that shades a part, and the state that each of its draws needs.

use std::collections::HashMap;

use anyhow::Result;
use gl_safe::{Blend, Compare, Context, DrawList, Face, Pipeline, Program, Topology, Winding};

use super::material::MAPS;
use super::parts::{Object, Part};
use super::shadow::Shadow;
use super::{Environment, Shared, shaders};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    topology: Topology,
    is_blended: bool,
    is_double_sided: bool,
    is_mirrored: bool,
}

pub struct Surface {
    program: Program,
    pipelines: HashMap<Variant, Pipeline>,
}

impl Surface {
    pub fn new(gl: &Context) -> Result<Self> {
        let vertex = shaders::source("mesh.vert")?.per_draw::<Object>();
        let program = Program::from_sources(gl, vertex, shaders::source("surface.frag")?)?;
        Ok(Self { program, pipelines: HashMap::new() })
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn set_state(
        &mut self,
        list: &mut DrawList<Object>,
        part: &Part,
        shared: &Shared,
        environment: &Environment,
        shadow: &Shadow,
    ) -> Result<()> {
        let material = shared.materials.get(part.material);
        list.set_pipeline(&self.pipeline(Variant {
            topology: part.topology,
            is_blended: material.is_blended,
            is_double_sided: material.is_double_sided,
            is_mirrored: part.is_mirrored(),
        })?)?;
        let program = &self.program;
        set_common_state(list, program, part, shared)?;
        list.set_uniform(&program.uniform("has_faces")?, part.has_faces())?;
        list.set_texture(&program.texture("shadow_map")?, &shadow.map, &shadow.sampler)?;
        list.set_texture(&program.texture("reflections")?, &environment.reflections, &environment.sampler)?;
        list.set_texture(&program.texture("irradiance")?, &environment.irradiance, &environment.sampler)?;
        Ok(())
    }

    fn pipeline(&mut self, variant: Variant) -> Result<Pipeline> {
        if let Some(known) = self.pipelines.get(&variant) {
            return Ok(known.clone());
        }
        let winding = if variant.is_mirrored { Winding::Clockwise } else { Winding::CounterClockwise };
        let mut builder = Pipeline::builder(&self.program)
            .topology(variant.topology)
            .depth_test(Compare::LessOrEqual)
            .front_face(winding);
        if !variant.is_double_sided {
            builder = builder.cull(Face::Back);
        }
        if variant.is_blended {
            builder = builder.blend(Blend::ALPHA).depth_write(false);
        }
        let pipeline = builder.build()?;
        self.pipelines.insert(variant, pipeline.clone());
        Ok(pipeline)
    }
}

/// Sets what any program of `mesh.vert` and `material.glsl` reads.
pub fn set_common_state(list: &mut DrawList<Object>, program: &Program, part: &Part, shared: &Shared) -> Result<()> {
    let material = shared.materials.get(part.material);
    list.set_uniform_block(&program.uniform_block("Frame")?, &shared.frame, 0)?;
    list.set_uniform_block(&program.uniform_block("Material")?, &material.factors, 0)?;
    list.set_texture(&program.texture("joints")?, &shared.joints, &shared.nearest)?;
    for ((name, _), (texture, sampler)) in MAPS.iter().zip(&material.maps) {
        list.set_texture(&program.optional_texture(name)?, texture, sampler)?;
    }
    Ok(())
}
