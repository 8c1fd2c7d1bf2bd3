use anyhow::Result;
use glow::*;

use super::Contender;
use crate::raw;
use crate::scene::{self, Item, Work};

const SIDE: i32 = scene::SIDE as i32;

pub struct Renderer {
    gl: Context,
    work: Work,
    /// Whether it remembers what is bound, and skips it.
    is_tuned: bool,
    programs: Vec<(Program, [Option<UniformLocation>; 2])>,
    textures: Vec<Texture>,
    meshes: Vec<VertexArray>,
    target: Framebuffer,
}

impl Renderer {
    pub fn new(gl: Context, work: Work, is_tuned: bool) -> Self {
        // SAFETY: the context is current, and all data has the size that it is given with.
        unsafe {
            let program = |index| {
                let fragment = scene::fragment(work, index);
                let program = raw::program(&gl, &[(VERTEX_SHADER, &scene::vertex()), (FRAGMENT_SHADER, &fragment)]);
                (program, ["offset", "tint"].map(|name| gl.get_uniform_location(program, name)))
            };
            let mesh = |index| {
                let array = gl.create_vertex_array().unwrap();
                gl.bind_vertex_array(Some(array));
                raw::buffer(&gl, ARRAY_BUFFER, bytemuck::cast_slice(&scene::corners(index)), STATIC_DRAW);
                raw::buffer(&gl, ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(&scene::INDICES), STATIC_DRAW);
                gl.vertex_attrib_pointer_f32(0, 2, FLOAT, false, 8, 0);
                gl.enable_vertex_attrib_array(0);
                array
            };
            let target = raw::target(&gl, scene::SIDE);
            let programs = (0..scene::PROGRAMS).map(program).collect();
            let meshes = (0..scene::MESHES).map(mesh).collect();
            let textures = (0..scene::TEXTURES).map(|index| raw::texture(&gl, 1, Some(scene::texel(index)))).collect();
            Self { gl, work, is_tuned, programs, textures, meshes, target }
        }
    }

    unsafe fn draw(&self, item: &Item, [offset, tint]: &[Option<UniformLocation>; 2]) {
        // SAFETY: the caller has bound a program and a mesh of six indices.
        unsafe {
            // In a browser a slice costs a typed array, which hand-tuned code would avoid.
            if cfg!(target_family = "wasm") {
                let [x, y] = item.offset;
                let [red, green, blue, alpha] = item.tint;
                self.gl.uniform_2_f32(offset.as_ref(), x, y);
                self.gl.uniform_4_f32(tint.as_ref(), red, green, blue, alpha);
            } else {
                self.gl.uniform_2_f32_slice(offset.as_ref(), &item.offset);
                self.gl.uniform_4_f32_slice(tint.as_ref(), &item.tint);
            }
            self.gl.draw_elements(TRIANGLES, 6, UNSIGNED_SHORT, 0);
        }
    }
}

impl Contender for Renderer {
    fn frame(&self, items: &[Item]) -> Result<()> {
        let gl = &self.gl;
        // SAFETY: the context is current, and every object is alive.
        unsafe {
            gl.bind_framebuffer(FRAMEBUFFER, Some(self.target));
            gl.viewport(0, 0, SIDE, SIDE);
            gl.clear(COLOR_BUFFER_BIT);
            if self.is_tuned && self.work == Work::Uniforms {
                let (program, locations) = &self.programs[0];
                gl.use_program(Some(*program));
                gl.bind_vertex_array(Some(self.meshes[0]));
                items.iter().for_each(|item| self.draw(item, locations));
                return Ok(());
            }
            let mut bound = [usize::MAX; 3];
            for item in items {
                let mut changes =
                    |slot: usize, index| !self.is_tuned || std::mem::replace(&mut bound[slot], index) != index;
                let (program, locations) = &self.programs[item.program];
                if changes(0, item.program) {
                    gl.use_program(Some(*program));
                }
                if self.work != Work::Uniforms && changes(1, item.texture) {
                    gl.bind_texture(TEXTURE_2D, Some(self.textures[item.texture]));
                }
                if changes(2, item.mesh) {
                    gl.bind_vertex_array(Some(self.meshes[item.mesh]));
                }
                self.draw(item, locations);
            }
        }
        Ok(())
    }

    fn pixels(&self) -> Result<Vec<u8>> {
        // SAFETY: the context is current.
        Ok(unsafe { raw::pixels(&self.gl, scene::SIDE) })
    }
}
