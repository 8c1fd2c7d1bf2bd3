use anyhow::Result;
use bytemuck::cast_slice;
use glow::*;

use super::{Matrix, fragment, matrix, shared_buffers};
use crate::raw;
use crate::scene::{self, INDICES, Item};

type MultiDrawIndirect = gl_sys::gl::commands::MultiDrawElementsIndirect;

const ES_HEADER: &str = "#version 300 es\nprecision highp float; precision highp sampler2D;";
const MAIN: &str = "void main() { gl_Position = model * vec4(position, 0.0, 1.0); }";

/// Draws with one program and one texture.
struct Group {
    program: usize,
    texture: usize,
    first: usize,
    /// The offset of the indices, and the matrix.
    draws: Vec<(i32, Matrix)>,
}

pub(super) struct Handwritten {
    gl: Context,
    /// Where it is used, each draw's matrix is an attribute that its base instance picks.
    indirect: Option<MultiDrawIndirect>,
    programs: Vec<(Program, Option<UniformLocation>)>,
    textures: Vec<Texture>,
    groups: Vec<Group>,
}

impl Handwritten {
    /// The items are sorted.
    pub fn new(driver: &crate::driver::Driver, items: &[Item], is_indirect: bool) -> Self {
        let gl = driver.glow();
        let header = if gl.version().is_embedded { ES_HEADER } else { "#version 330" };
        let model = if is_indirect { "layout(location = 1) in mat4 model;" } else { "uniform mat4 model;" };
        let vertex = format!("{header}\nlayout(location = 0) in vec2 position; {model} {MAIN}");
        let mut groups = Vec::new();
        for alike in items.chunk_by(|a, b| (a.program, a.texture) == (b.program, b.texture)) {
            let draws = alike.iter().map(|item| ((item.mesh * size_of_val(&INDICES)) as i32, matrix(item))).collect();
            let first = groups.last().map_or(0, |last: &Group| last.first + last.draws.len());
            groups.push(Group { program: alike[0].program, texture: alike[0].texture, first, draws });
        }
        // SAFETY: the context is current, all data has the size that it is given with, and the address is that command's.
        unsafe {
            let program = |index| {
                let fragment = format!("{header}\n{}", fragment(index));
                let program = raw::program(&gl, &[(VERTEX_SHADER, &vertex), (FRAGMENT_SHADER, &fragment)]);
                (program, gl.get_uniform_location(program, "model"))
            };
            let programs = (0..scene::PROGRAMS).map(program).collect();
            raw::target(&gl, scene::SIDE);
            let textures = (0..scene::TEXTURES).map(|index| raw::texture(&gl, 1, Some(scene::texel(index)))).collect();
            gl.viewport(0, 0, scene::SIDE as i32, scene::SIDE as i32);
            gl.disable(DITHER);
            gl.enable(BLEND);
            gl.blend_func(ONE, ONE);
            let (corners, indices) = shared_buffers();
            gl.bind_vertex_array(gl.create_vertex_array().ok());
            raw::buffer(&gl, ELEMENT_ARRAY_BUFFER, cast_slice(&indices), STATIC_DRAW);
            raw::buffer(&gl, ARRAY_BUFFER, cast_slice(&corners), STATIC_DRAW);
            gl.vertex_attrib_pointer_f32(0, 2, FLOAT, false, 8, 0);
            gl.enable_vertex_attrib_array(0);
            let indirect = is_indirect.then(|| {
                upload_commands(&gl, items);
                std::mem::transmute::<*const _, MultiDrawIndirect>(driver.address("glMultiDrawElementsIndirect"))
            });
            Self { gl, indirect, programs, textures, groups }
        }
    }
}

/// The context is current, and the vertex array is bound.
unsafe fn upload_commands(gl: &Context, items: &[Item]) {
    let count = INDICES.len() as u32;
    let commands: Vec<_> = (0..).zip(items).map(|(at, item)| [count, 1, item.mesh as u32 * count, 0, at]).collect();
    let matrices: Vec<_> = items.iter().map(matrix).collect();
    // SAFETY: the caller has made the context current.
    unsafe {
        raw::buffer(gl, DRAW_INDIRECT_BUFFER, cast_slice(&commands), STATIC_DRAW);
        raw::buffer(gl, ARRAY_BUFFER, cast_slice(&matrices), STATIC_DRAW);
        for column in 0..4 {
            gl.vertex_attrib_pointer_f32(1 + column, 4, FLOAT, false, 64, 16 * column as i32);
            gl.vertex_attrib_divisor(1 + column, 1);
            gl.enable_vertex_attrib_array(1 + column);
        }
    }
}

impl super::Renderer for Handwritten {
    fn frame(&mut self) -> Result<()> {
        let gl = &self.gl;
        let mut bound_program = usize::MAX;
        // SAFETY: the context is current, and each range and command lies inside its buffer.
        unsafe {
            gl.clear(COLOR_BUFFER_BIT);
            for group in &self.groups {
                let (program, model) = &self.programs[group.program];
                if std::mem::replace(&mut bound_program, group.program) != group.program {
                    gl.use_program(Some(*program));
                }
                gl.bind_texture(TEXTURE_2D, Some(self.textures[group.texture]));
                if let Some(draw_all) = self.indirect {
                    let start = std::ptr::without_provenance(group.first * size_of::<[u32; 5]>());
                    draw_all(TRIANGLES, UNSIGNED_SHORT, start, group.draws.len() as i32, 0);
                    continue;
                }
                for (offset, matrix) in &group.draws {
                    gl.uniform_matrix_4_f32_slice(model.as_ref(), false, matrix.as_flattened());
                    gl.draw_elements(TRIANGLES, INDICES.len() as i32, UNSIGNED_SHORT, *offset);
                }
            }
            gl.finish();
        }
        Ok(())
    }

    fn pixels(&self) -> Result<Vec<u8>> {
        // SAFETY: the context is current.
        Ok(unsafe { raw::pixels(&self.gl, scene::SIDE) })
    }
}
