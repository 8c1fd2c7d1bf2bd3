//! A target for linear light, and the post-process pass that makes a picture of it.

use gl_safe::{
    Context, Error, Feature, Format, FormatUse, Framebuffer, Limit, Pipeline, Program, Renderbuffer, Sampler, Shape,
    Source, Texture, TextureSlot, Uniform, VertexArray,
};

/// A shader file beside the caller, which gets the `#version` that the context needs.
macro_rules! shader {
    ($($file:literal),+) => {
        gl_safe::Source::new(concat!($(include_str!($file)),+)).name([$($file),+].join(" + ")).portable()
    };
}
pub(crate) use shader;

/// A pipeline that runs a fragment shader on every pixel, and what it draws.
pub fn screen_pass(gl: &Context, fragment: Source) -> Result<(Pipeline, VertexArray), Error> {
    let program = Program::from_sources(gl, shader!("screen.vert"), fragment)?;
    Ok((Pipeline::builder(&program).build()?, VertexArray::builder(&program).vertex_count(3).build()?))
}

pub struct Darkroom {
    /// Render here.
    pub film: Framebuffer,
    resolved: Framebuffer,
    light: Texture,
    pass: (Pipeline, VertexArray),
    slots: (TextureSlot, Uniform<f32>),
    sampler: Sampler,
}

impl Darkroom {
    /// Takes as many of the samples as the context has, and floats where it can render to them.
    pub fn new(gl: &Context, width: u32, height: u32, samples: u32) -> Result<Self, Error> {
        Self::with_recipe(gl, width, height, samples, shader!("develop.frag"))
    }

    /// `recipe` is a fragment shader that takes the place of `develop.frag`.
    pub fn with_recipe(gl: &Context, width: u32, height: u32, samples: u32, recipe: Source) -> Result<Self, Error> {
        let has_floats = gl.supports(Feature::Format(Format::Rgba16Float, FormatUse::Render));
        let format = if has_floats { Format::Rgba16Float } else { Format::Rgb10A2 };
        let samples = gl.limits().get(Limit::MaxSamples).unwrap_or(1).clamp(1, samples);
        let color = Renderbuffer::multisample(gl, width, height, format, samples)?;
        let depth = Renderbuffer::multisample(gl, width, height, Format::Depth24, samples)?;
        let light = Texture::builder(gl, Shape::d2(width, height), format).mipmapped().build()?;
        let pass = screen_pass(gl, recipe)?;
        Ok(Self {
            film: Framebuffer::builder(gl).color(&color).depth_stencil(&depth).build()?,
            resolved: Framebuffer::builder(gl).color(&light).build()?,
            slots: (pass.0.program().texture("light")?, pass.0.program().optional_uniform("glow")?),
            sampler: Sampler::linear(gl)?,
            light,
            pass,
        })
    }

    pub fn develop(&self, target: &Framebuffer, glow: f32) -> Result<(), Error> {
        self.film.blit_to(&self.resolved)?;
        self.light.generate_mipmaps()?;
        target.render(|pass| {
            pass.set_pipeline(&self.pass.0)?;
            pass.set_texture(&self.slots.0, &self.light, &self.sampler)?;
            pass.set_uniform(&self.slots.1, glow)?;
            pass.draw(&self.pass.1)
        })
    }
}
