//! Draws, dispatches and captures.

use std::collections::HashMap;

use anyhow::Result;
use gl_safe::*;

use crate::numbers::{floats, unsigned};
use crate::session::Session;
use crate::textures::Unit;
use crate::worker::Miss;

impl Session<'_> {
    pub fn draw(&mut self, words: &[&str]) -> Result<()> {
        match words {
            ["arrays", "instanced", mode, first, count, instances] => {
                let draw = range(unsigned(first)?, unsigned(count)?).instances(unsigned(instances)?);
                self.draw_with(self.topology(mode)?, &self.listed_vertices()?, draw)
            }
            ["arrays", mode, first, count] => self.draw_with(
                self.topology(mode)?,
                &self.listed_vertices()?,
                range(unsigned(first)?, unsigned(count)?),
            ),
            ["rect", rest @ ..] | ["instanced", "rect", rest @ ..] => self.draw_rect(rest, words[0] == "instanced"),
            _ => Err(Miss::unknown("draw")),
        }
    }

    pub fn dispatch(&mut self, groups: [u32; 3]) -> Result<()> {
        let program = self.program()?.clone();
        self.gl.try_compute(|pass| {
            pass.set_compute_program(&program)?;
            self.set_resources(pass, &program)?;
            Ok(pass.dispatch(groups)?)
        })
    }

    pub fn capture(&mut self, mode: &str, first: u32, count: u32) -> Result<()> {
        let program = self.program()?.clone();
        let pipeline = Pipeline::builder(&program).topology(self.topology(mode)?).discard_fragments(true).build()?;
        let vertices = self.listed_vertices()?;
        let buffers =
            (0..program.capture_strides().len() as u32).map(|binding| bound(self.gl, &self.captures, binding, 0));
        let capture = Capture::new(self.gl, buffers.collect::<Result<Vec<_>, _>>()?)?;
        let generated = Query::new(self.gl, QueryKind::PrimitivesGenerated)?;
        let written = Query::new(self.gl, QueryKind::PrimitivesCaptured)?;
        self.draw_target.clone().try_render(|pass| {
            pass.set_pipeline(&pipeline)?;
            self.set_resources(pass, &program)?;
            anyhow::Ok(
                generated
                    .measure(|| written.measure(|| pass.draw_captured_to(&vertices, range(first, count), &capture)))?,
            )
        })?;
        self.capture_counts = [generated.result()?, written.result()?];
        Ok(())
    }

    fn draw_rect(&mut self, words: &[&str], is_instanced: bool) -> Result<()> {
        let (options, numbers) =
            words.split_at(words.iter().take_while(|word| ["ortho", "patch", "tex"].contains(word)).count());
        let instances = if is_instanced { unsigned(numbers.first().unwrap_or(&""))? } else { 1 };
        let [mut x, mut y, mut width, mut height, u, v, u_len, v_len] = floats(&numbers[usize::from(is_instanced)..])?;
        if options.contains(&"ortho") {
            let [columns, rows] = [self.window.width(), self.window.height()].map(|pixels| pixels as f32);
            [x, y] = [2.0 * (x / columns) - 1.0, 2.0 * (y / rows) - 1.0];
            [width, height] = [2.0 * (width / columns), 2.0 * (height / rows)];
        }
        let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
        let positions =
            Buffer::new(self.gl, &corners.map(|[right, up]| [x + right * width, y + up * height, 0.0, 1.0]))?;
        let program = self.program()?;
        let mut builder = VertexArray::builder(program).attribute(0, &positions);
        let has_coordinates = options.contains(&"tex");
        if has_coordinates {
            builder = builder
                .attribute(1, &Buffer::new(self.gl, &corners.map(|[right, up]| [u + right * u_len, v + up * v_len]))?);
        }
        let vertices = with_defaults(builder, program, |input| input.location() <= Some(has_coordinates.into()))?;
        let topology = if options.contains(&"patch") { Topology::Patches(4) } else { Topology::TriangleStrip };
        self.draw_with(topology, &vertices, range(0, 4).instances(instances))
    }

    fn listed_vertices(&self) -> Result<VertexArray> {
        let program = self.program()?;
        let builder = self
            .vertex_data
            .iter()
            .fold(VertexArray::builder(program), |it, data| it.buffer(&data.buffer, &data.layout));
        let names = self.vertex_data.as_ref().map_or(&[][..], |data| &data.names);
        with_defaults(builder, program, |input| names.iter().any(|name| input.name().split('[').next() == Some(name)))
    }

    fn draw_with(&mut self, topology: Topology, vertices: &VertexArray, draw: Draw) -> Result<()> {
        let program = self.program()?.clone();
        let raster = &self.raster;
        let mut builder = Pipeline::builder(&program)
            .topology(topology)
            .polygon_mode(raster.polygon_mode)
            .provoking_vertex(raster.provoking_vertex)
            .tessellation_levels(raster.outer_levels, raster.inner_levels)
            .clip_distances(raster.clip_distances.iter().copied());
        if raster.tests_depth {
            builder = builder.depth_test(raster.depth_compare);
        }
        let pipeline = builder.build()?;
        self.draw_target.clone().try_render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.set_viewports(&self.raster.viewports)?;
            self.set_resources(pass, &program)?;
            Ok(pass.draw_with(vertices, draw)?)
        })
    }

    fn topology(&self, name: &str) -> Result<Topology> {
        Ok(match name {
            "GL_POINTS" => Topology::Points,
            "GL_LINES" => Topology::Lines,
            "GL_LINE_STRIP" => Topology::LineStrip,
            "GL_LINE_LOOP" => Topology::LineLoop,
            "GL_TRIANGLES" => Topology::Triangles,
            "GL_TRIANGLE_STRIP" => Topology::TriangleStrip,
            "GL_TRIANGLE_FAN" => Topology::TriangleFan,
            "GL_LINES_ADJACENCY" => Topology::LinesAdjacency,
            "GL_LINE_STRIP_ADJACENCY" => Topology::LineStripAdjacency,
            "GL_TRIANGLES_ADJACENCY" => Topology::TrianglesAdjacency,
            "GL_TRIANGLE_STRIP_ADJACENCY" => Topology::TriangleStripAdjacency,
            "GL_PATCHES" => Topology::Patches(self.raster.patch_vertices),
            _ => return Err(Miss::unknown(name)),
        })
    }

    fn set_resources(&mut self, pass: &mut Pass<'_>, program: &Program) -> Result<()> {
        self.uniforms.values.drain(..).try_for_each(|(uniform, value)| pass.set_dynamic_uniform(&uniform, value))?;
        self.uniforms.subroutines.drain(..).try_for_each(|subroutine| pass.set_subroutine(&subroutine))?;
        for (block, data) in program.uniform_blocks().iter().zip(&self.uniforms.blocks) {
            pass.set_uniform_block_range(
                &program.raw_uniform_block(block.name())?,
                &Buffer::new(self.gl, data.bytes())?,
            )?;
        }
        for block in program.storage_blocks() {
            let range = bound(self.gl, &self.storage, block.declared_binding(), block.size())?;
            pass.set_storage_block_range(&program.raw_storage_block(block.name())?, range)?;
        }
        for buffer in program.counter_buffers() {
            let range = bound(self.gl, &self.counters, buffer.declared_binding(), buffer.size())?;
            pass.set_counters(&program.counters(buffer.name())?, range)?;
        }
        for uniform in program.uniforms() {
            let Some(first_unit) = uniform.declared_binding() else { continue };
            for element in 0..uniform.array_len() {
                let name =
                    if element == 0 { uniform.name().to_owned() } else { format!("{}[{element}]", uniform.name()) };
                let unit_of = |name: &str| self.uniforms.units.get(name.trim_end_matches("[0]")).copied();
                // Without a declared binding, every element starts on unit 0.
                let has_no_binding = first_unit == 0 && unit_of(uniform.name()).is_some();
                let declared = if has_no_binding { 0 } else { first_unit + element };
                let unit = unit_of(&name).unwrap_or(declared);
                self.set_opaque(pass, program, &name, uniform.data_type(), unit)?;
            }
        }
        Ok(())
    }

    fn set_opaque(
        &self,
        pass: &mut Pass<'_>,
        program: &Program,
        name: &str,
        data_type: DataType,
        unit: u32,
    ) -> Result<()> {
        if let DataType::Image(..) = data_type {
            let slot = program.storage_image(name)?;
            return Ok(self.images.get(&unit).map_or(Ok(()), |texture| pass.set_storage_image(&slot, texture, 0))?);
        }
        let slot = program.texture(name)?;
        match self.textures.get(&unit) {
            Some(bound) => bound.set(pass, &slot),
            None => Unit::blank(self.gl, data_type)?.set(pass, &slot),
        }
    }
}

fn range(first: u32, count: u32) -> Draw {
    Draw::range(first..first + count)
}

/// The buffer at a binding. GL lets a test leave one out that it never looks at, so that gets zeros.
fn bound(gl: &Context, buffers: &HashMap<u32, Buffer<u8>>, binding: u32, size: usize) -> Result<BufferSlice, Error> {
    buffers.get(&binding).map_or_else(|| Buffer::<u8>::zeroed(gl, size)?.slice(..), |buffer| buffer.slice(..))
}

/// An input with no array reads GL's default, which is 0 but for a fourth component of 1.
fn with_defaults(
    mut builder: VertexArrayBuilder<'_>,
    program: &Program,
    is_fed: impl Fn(&Variable) -> bool,
) -> Result<VertexArray> {
    for input in program.inputs().iter().filter(|input| !is_fed(input)) {
        let DataType::Numeric { columns, rows, .. } = input.data_type() else { continue };
        let numbers = [0.0, 0.0, 0.0, 1.0][..rows.into()].repeat(usize::from(columns) * input.array_len() as usize);
        builder = builder.constant(input.name(), Value::from_numbers(input.data_type(), &numbers)?);
    }
    Ok(builder.build()?)
}
