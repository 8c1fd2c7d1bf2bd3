//! Learning all that passes need of a program that has just been linked.

use std::cell::Cell;
use std::rc::Rc;

use gl_sys::gl;

use super::combination::Placement;
use super::linked::{FragmentFacts, LinkHistory, Linked};
use super::pending::PreparedProgram;
use super::reflect::Probe;
use super::resources::{Resource, ResourceKind};
use super::{Program, Variable, access};
use crate::catalog::{Feature, Limit};
use crate::context::{Gl, Handle};
use crate::error::{Error, Rule};
use crate::shader::{Elements, Stage, Usage};

impl Program {
    pub(super) fn reflect(
        gl: Gl<'_>,
        handle: Handle,
        job: &PreparedProgram,
        history: LinkHistory,
    ) -> Result<Self, Error> {
        let usages = &job.usages;
        let is_cut_short = &Cell::new(false);
        let probe = Probe::new(gl, &handle, is_cut_short)?;
        let inputs = if history.stages.contains(&Stage::Vertex) { probe.inputs() } else { Vec::new() };
        let (mut uniforms, has_counters) = probe.uniforms();
        gl.context().require_needed([(has_counters, Feature::AtomicCounters)])?;
        let mut uniform_blocks = probe.uniform_blocks();
        let mut storage_blocks = probe.storage_blocks();
        let mut counter_buffers = if has_counters { probe.counter_buffers() } else { Vec::new() };
        gl.check()?;
        check_inputs(gl, &handle, &inputs)?;

        gl.edit_program(&handle)?;
        let mut resources = probe.bind_opaque(&mut uniforms, history.is_spirv)?;
        resources.extend(probe.bind_uniform_blocks(&mut uniform_blocks, history.is_spirv)?);
        resources.extend(probe.bind_storage_blocks(&mut storage_blocks, history.is_spirv)?);
        resources.extend(probe.bind_counters(&mut counter_buffers)?);
        for image in resources.iter_mut().filter(|resource| matches!(resource.purpose, ResourceKind::Image(_))) {
            image.image_format = access::image_format(usages, &image.name);
        }
        let placed = resources.iter().filter(|_| history.is_separable);
        let placements = placed.filter_map(|resource| Placement::of(&handle, resource, resource.binding)).collect();

        let is_compute = history.stages == [Stage::Compute];
        let writes = resources.iter().any(|resource| is_written(resource, usages));
        let last_stage = history.stages.iter().rfind(|stage| **stage != Stage::Fragment);
        let last_shaders = || usages.iter().filter(|usage| Some(&usage.stage) == last_stage);
        let unfed = probe.unfed(usages);
        let subroutines = probe.subroutines(&history.stages)?;
        let needs_restoring = history.is_separable || subroutines.iter().any(|choices| choices.are_open());
        let linked = Linked {
            signature: gl.state().interner.intern(inputs.clone()),
            primitives: probe.primitives(&history.stages)?,
            work_group_size: is_compute.then(|| probe.values(gl::COMPUTE_WORK_GROUP_SIZE).map(|size| size as u32)),
            writes,
            reads_draw_id: usages.iter().any(|usage| usage.reads_draw_id),
            reads_instance_id: usages.iter().any(|usage| usage.reads_instance_id),
            is_plain: !is_compute && !writes && unfed.is_none() && !needs_restoring,
            clip_distances: last_shaders().fold(Elements::NONE, |all, usage| all.union(usage.clip_distances)),
            writes_point_size: last_shaders().any(|usage| usage.writes_point_size),
            fragment: fragment_facts(probe, usages),
            unfed,
            captured: probe.captured(&job.linkage)?,
            handle,
            resources,
            inputs,
            uniforms: uniforms.into_iter().map(|(_, uniform)| uniform).collect(),
            uniform_blocks,
            storage_blocks,
            counter_buffers,
            subroutines,
            placements,
            combination: None,
            history,
        };
        let broken = [
            (is_cut_short.get(), Rule::ProgramSize),
            (linked.work_group_size.is_some_and(|size| size.contains(&0)), Rule::SpecialProgram),
        ];
        gl.check().and(linked.handle.check_rules(broken)).map(|()| Self(Rc::new(linked)))
    }
}

fn check_inputs(gl: Gl<'_>, program: &Handle, inputs: &[Variable]) -> Result<(), Error> {
    // Inputs that start at a later component may lie beside another.
    let locations = inputs.iter().filter(|input| input.component == 0).map(|input| u64::from(input.locations()));
    gl.check_limit(Limit::MaxVertexAttributes, locations.sum::<u64>())?;
    let overlaps_earlier = |at: usize| inputs[..at].iter().any(|earlier| earlier.overlaps(&inputs[at]));
    program.check_rules([((0..inputs.len()).any(overlaps_earlier), Rule::SharedLocation)])
}

fn is_written(resource: &Resource, usages: &[Usage]) -> bool {
    match resource.purpose {
        ResourceKind::Image(_) => !access::is_readonly(usages, "uniform", &resource.name),
        ResourceKind::StorageBlock(_) => !access::is_readonly(usages, "buffer", &resource.name),
        ResourceKind::Counters(_) => true,
        ResourceKind::Texture(_) | ResourceKind::UniformBlock(_) => false,
    }
}

fn fragment_facts(probe: Probe<'_>, usages: &[Usage]) -> FragmentFacts {
    let shaders = || usages.iter().filter(|usage| usage.stage == Stage::Fragment);
    let outputs = probe.output_variables(usages);
    let layouts = shaders().flat_map(|usage| &usage.declarations).flat_map(|declaration| &declaration.layout);
    FragmentFacts {
        written: probe.written(usages),
        may_have_second_source: outputs.iter().any(|output| output.is_second_source)
            || shaders().any(|usage| usage.writes_second_color || !usage.is_known),
        outputs,
        blend_support: layouts.filter_map(|word| word.strip_prefix("blend_support_")).map(str::to_owned).collect(),
        fetches_incoherently: shaders().any(|usage| usage.has_layout("noncoherent")),
    }
}
