use anyhow::Result;
use glow::*;

use super::Contender;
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
                let program = gl.create_program().unwrap();
                for (stage, text) in [(VERTEX_SHADER, scene::VERTEX), (FRAGMENT_SHADER, &scene::fragment(work, index))]
                {
                    let shader = gl.create_shader(stage).unwrap();
                    gl.shader_source(shader, text);
                    gl.compile_shader(shader);
                    gl.attach_shader(program, shader);
                }
                gl.link_program(program);
                (program, ["offset", "tint"].map(|name| gl.get_uniform_location(program, name)))
            };
            let texture = |side, texel: Option<[u8; 4]>| {
                let texture = gl.create_texture().unwrap();
                gl.bind_texture(TEXTURE_2D, Some(texture));
                gl.tex_storage_2d(TEXTURE_2D, 1, RGBA8, side, side);
                [TEXTURE_MIN_FILTER, TEXTURE_MAG_FILTER]
                    .into_iter()
                    .for_each(|name| gl.tex_parameter_i32(TEXTURE_2D, name, NEAREST as i32));
                texel.inspect(|texel| {
                    gl.tex_sub_image_2d(
                        TEXTURE_2D,
                        0,
                        0,
                        0,
                        1,
                        1,
                        RGBA,
                        UNSIGNED_BYTE,
                        PixelUnpackData::Slice(Some(texel)),
                    )
                });
                texture
            };
            let mesh = |index| {
                let array = gl.create_vertex_array().unwrap();
                gl.bind_vertex_array(Some(array));
                for (target, data) in [
                    (ARRAY_BUFFER, bytemuck::cast_slice(&scene::corners(index))),
                    (ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(&scene::INDICES)),
                ] {
                    gl.bind_buffer(target, gl.create_buffer().ok());
                    gl.buffer_data_u8_slice(target, data, STATIC_DRAW);
                }
                gl.vertex_attrib_pointer_f32(0, 2, FLOAT, false, 8, 0);
                gl.enable_vertex_attrib_array(0);
                array
            };
            let target = gl.create_framebuffer().unwrap();
            gl.bind_framebuffer(FRAMEBUFFER, Some(target));
            gl.framebuffer_texture_2d(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, Some(texture(SIDE, None)), 0);
            let (programs, meshes) =
                ((0..scene::PROGRAMS).map(program).collect(), (0..scene::MESHES).map(mesh).collect());
            let textures = (0..scene::TEXTURES).map(|index| texture(1, Some(scene::texel(index)))).collect();
            Self { gl, work, is_tuned, programs, textures, meshes, target }
        }
    }

    unsafe fn draw(&self, item: &Item, [offset, tint]: &[Option<UniformLocation>; 2]) {
        // SAFETY: the caller has bound a program and a mesh of six indices.
        unsafe {
            self.gl.uniform_2_f32_slice(offset.as_ref(), &item.offset);
            self.gl.uniform_4_f32_slice(tint.as_ref(), &item.tint);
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
        let mut bytes = vec![0; (SIDE * SIDE * 4) as usize];
        // SAFETY: there are four bytes for each pixel.
        unsafe { self.gl.read_pixels(0, 0, SIDE, SIDE, RGBA, UNSIGNED_BYTE, PixelPackData::Slice(Some(&mut bytes))) };
        Ok(bytes)
    }
}
