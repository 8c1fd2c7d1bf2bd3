//! Image-based light: a cube map of the surroundings, blurred once for each roughness.

use std::path::Path;

use anyhow::{Result, bail};
use gl_safe::{
    Attachment, Context, Feature, Format, FormatUse, Framebuffer, Region, Sampler, Shape, Texture, TextureKind,
};

use super::shaders;
use crate::darkroom::screen_pass;

const REFLECTIONS_SIDE: u32 = 128;
/// The last is for a roughness of 1, which `light.glsl` knows as `ROUGHEST_LEVEL`.
const REFLECTIONS_LEVELS: u32 = 6;
const IRRADIANCE_SIDE: u32 = 16;

pub struct Environment {
    /// What a glossy surface mirrors, with a level for each roughness.
    pub reflections: Texture,
    /// The light on a matt surface that faces each way.
    pub irradiance: Texture,
    pub sampler: Sampler,
}

impl Environment {
    /// With no file, it is a studio that `blur.frag` computes.
    pub fn new(gl: &Context, file: Option<&Path>) -> Result<Self> {
        let picture = file.map(|path| load(gl, path)).transpose()?;
        let has_floats = gl.supports(Feature::Format(Format::Rgba16Float, FormatUse::Render));
        let format = if has_floats { Format::Rgba16Float } else { Format::Srgb8Alpha8 };
        let reflections =
            Texture::builder(gl, Shape::cube(REFLECTIONS_SIDE), format).levels(REFLECTIONS_LEVELS).build()?;
        let irradiance = Texture::new(gl, Shape::cube(IRRADIANCE_SIDE), format)?;
        let sampler = Sampler::linear(gl)?;

        let source = shaders::source("blur.frag")?.define("HAS_PICTURE", i32::from(picture.is_some()));
        let (pipeline, screen) = screen_pass(gl, source)?;
        let blur = |image: Attachment, face: u32, roughness: f32, is_matt: bool| {
            Framebuffer::builder(gl).color(image.layer(face)).build()?.render(|pass| {
                pass.set_pipeline(&pipeline)?;
                pass.set_uniform_by_name("face", face as i32)?;
                pass.set_uniform_by_name("roughness", roughness)?;
                pass.set_uniform_by_name("is_matt", is_matt)?;
                if let Some(picture) = &picture {
                    pass.set_texture(&pipeline.program().texture("picture")?, picture, &sampler)?;
                }
                pass.draw(&screen)
            })
        };
        for face in 0..6 {
            blur(Attachment::from(&irradiance), face, 1.0, true)?;
            for level in 0..REFLECTIONS_LEVELS {
                let roughness = level as f32 / (REFLECTIONS_LEVELS - 1) as f32;
                blur(Attachment::from(&reflections).level(level), face, roughness, false)?;
            }
        }
        Ok(Self { reflections, irradiance, sampler })
    }
}

fn load(gl: &Context, path: &Path) -> Result<Texture> {
    let texture = Texture::load_ktx2(gl, path)?;
    match texture.shape().kind() {
        TextureKind::Cube => Ok(texture),
        // Some tools write a cube as an array of one.
        TextureKind::CubeArray => first_cube(&texture),
        _ => bail!("{} is not a cube map", path.display()),
    }
}

fn first_cube(array: &Texture) -> Result<Texture> {
    let shape = Shape::cube(array.shape().width());
    let cube = Texture::builder(array.context(), shape, array.format()).levels(array.levels()).build()?;
    for level in 0..array.levels() {
        array.copy_to(Region::level(level).layers(0..6), &cube, Region::level(level))?;
    }
    Ok(cube)
}
