//! The pipelines that paint meshes.

use gl_safe::{Blend, BlendEquation, BlendFactor, Context, Error, Pipeline, Program, Source, TextureSlot, Uniform};

/// egui's colours are premultiplied. The target's alpha gathers coverage, so that the picture can be composited.
const PREMULTIPLIED: Blend = Blend::new(BlendFactor::One, BlendEquation::Add, BlendFactor::OneMinusSourceAlpha)
    .with_alpha(BlendFactor::OneMinusDestinationAlpha, BlendEquation::Add, BlendFactor::One);

/// What the shaders must allow for. Most programs need only one variant, so none costs the others a branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Variant {
    /// The texture has its bottom row first, as in GL, and not its top row, as in egui.
    pub is_texture_upside_down: bool,
    pub is_texture_srgb: bool,
    pub is_target_srgb: bool,
    pub dithers: bool,
}

pub(crate) struct Shading {
    variant: Variant,
    pub pipeline: Pipeline,
    pub screen_size: Uniform<[f32; 2]>,
    pub image: TextureSlot,
}

/// The variants that have been needed so far.
#[derive(Default)]
pub(crate) struct Shadings(Vec<Shading>);

impl Shadings {
    pub fn get(&mut self, gl: &Context, variant: Variant) -> Result<&Shading, Error> {
        let known = self.0.iter().position(|shading| shading.variant == variant);
        let index = known.unwrap_or(self.0.len());
        if known.is_none() {
            self.0.push(Shading::new(gl, variant)?);
        }
        Ok(&self.0[index])
    }
}

impl Shading {
    fn new(gl: &Context, variant: Variant) -> Result<Self, Error> {
        let source = |name, text| {
            Source::new(text)
                .name(name)
                .portable_down_to(120, 100)
                .define("IS_TEXTURE_UPSIDE_DOWN", i32::from(variant.is_texture_upside_down))
                .define("IS_TEXTURE_SRGB", i32::from(variant.is_texture_srgb))
                .define("IS_TARGET_SRGB", i32::from(variant.is_target_srgb))
                .define("DITHERS", i32::from(variant.dithers))
        };
        let vertex = source("mesh.vert", include_str!("mesh.vert"));
        let fragment = source("mesh.frag", include_str!("mesh.frag"));
        let program = Program::from_sources(gl, vertex, fragment)?;
        Ok(Self {
            variant,
            pipeline: Pipeline::builder(&program).blend(PREMULTIPLIED).build()?,
            screen_size: program.uniform("screen_size")?,
            image: program.texture("image")?,
        })
    }
}
