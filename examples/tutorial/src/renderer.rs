use gl_safe::{Buffer, Compare, Context, Error, Face, Format, Framebuffer, Image, IndexBuffer, Pipeline, Program};
use gl_safe::{Sampler, Source, Texture, TextureSlot, Uniform, VertexArray};
use glam::camera::rh::{proj, view};
use glam::{Mat4, Vec3, vec3};

const ORANGE: [u8; 4] = [250, 125, 0, 255];
const WHITE: [u8; 4] = [250, 250, 250, 255];

pub struct Renderer {
    pipeline: Pipeline,
    mesh: VertexArray,
    texture: Texture,
    sampler: Sampler,
    camera: Uniform<Mat4>,
    model: Uniform<Mat4>,
    albedo: TextureSlot,
}

impl Renderer {
    pub fn new(gl: &Context) -> Result<Self, Error> {
        let vertex = Source::new(include_str!("cube.vert")).name("cube.vert").portable();
        let fragment = Source::new(include_str!("cube.frag")).name("cube.frag").portable();
        let program = Program::from_sources(gl, vertex, fragment)?;

        let (corners, indices) = crate::mesh::cube();
        let corners = Buffer::new(gl, &corners)?;
        let indices = IndexBuffer::new(gl, &indices)?;
        let checks = Image::from_fn(4, 4, |x, y| if (x + y) % 2 == 0 { WHITE } else { ORANGE })?;

        Ok(Self {
            pipeline: Pipeline::builder(&program).depth_test(Compare::Less).cull(Face::Back).build()?,
            mesh: VertexArray::builder(&program).vertices(&corners).indices(&indices).build()?,
            texture: Texture::from_image(gl, &checks, Format::Rgba8)?,
            sampler: Sampler::nearest(gl)?,
            camera: program.uniform("camera")?,
            model: program.uniform("model")?,
            albedo: program.texture("albedo")?,
        })
    }

    /// Draws the cube as it stands after turning for this long.
    pub fn draw(&self, target: &Framebuffer, seconds: f32) -> Result<(), Error> {
        let aspect = target.width() as f32 / target.height() as f32;
        let lens = proj::opengl::perspective(0.8, aspect, 1.0, 10.0);
        let camera = lens * view::look_at_mat4(vec3(0.0, 0.0, 5.0), Vec3::ZERO, Vec3::Y);
        let model = Mat4::from_rotation_x(seconds * 0.6) * Mat4::from_rotation_y(seconds);

        target.render(|pass| {
            pass.clear_color([0.0, 0.2, 0.4, 1.0])?;
            pass.clear_depth(1.0)?;
            pass.set_pipeline(&self.pipeline)?;
            pass.set_uniform(&self.camera, camera)?;
            pass.set_uniform(&self.model, model)?;
            pass.set_texture(&self.albedo, &self.texture, &self.sampler)?;
            pass.draw(&self.mesh)
        })
    }
}
