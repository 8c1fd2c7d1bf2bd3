//! Pixels of several samples.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::Multisampling, multisampling),
    Check::new(Feature::SampleShading, sample_shading),
    Check::new(Feature::SampleMask, sample_mask),
    Check::new(Feature::SamplePositions, sample_positions),
    Check::new(Feature::MultisampleTextures, multisample_textures),
    Check::new(Feature::MultisampleArrays, multisample_arrays),
    Check::new(Feature::TextureClears, texture_clears),
    Check::new(Feature::DesktopRasterization, desktop_rasterization),
];

/// Every version with multisampling promises this many, and some software renderers have fewer all the same.
const SAMPLES: u32 = 4;

fn has_samples(gl: &Context) -> bool {
    gl.supports(Feature::Multisampling) && gl.limits().get(Limit::MaxSamples).is_some_and(|most| most >= SAMPLES)
}

/// One pixel of at least four samples.
fn sampled_pixel(gl: &Context) -> Result<Framebuffer, Stop> {
    gl.require(Feature::Multisampling)?;
    if !has_samples(gl) {
        return Err(Stop::Lacks("a target of 4 samples"));
    }
    let storage = Renderbuffer::multisample(gl, 1, 1, Format::Rgba8, SAMPLES)?;
    Ok(target_of(gl, &storage)?)
}

/// The resolved pixel after one band.
fn resolved(painter: &Painter, pipeline: PipelineBuilder<'_>, band: Band, color: Color) -> Result<Color, Stop> {
    let target = sampled_pixel(pipeline.build()?.context())?;
    target.render(|pass| painter.paint_with(pass, &pipeline, band, color))?;
    Ok(pixels(&target)?[0])
}

/// The driver places the samples and weighs them, so all that is known is that some have red and some have none.
fn is_partial(what: &str, pixel: Color) -> Verdict {
    within(what, pixel[0], 8..=247)
}

fn multisampling(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    same("a covered pixel", resolved(&painter, painter.pipeline(), Band::WHOLE, GREEN)?, GREEN)?;
    is_partial("a half-covered pixel", resolved(&painter, painter.pipeline(), Band::LEFT, WHITE)?)
}

fn sample_shading(gl: &Context) -> Verdict {
    let target = sampled_pixel(gl)?;
    let program =
        program(gl, COVER, "in vec2 uv; void main() { color = uv.x < 0.55 ? vec4(1, 0, 0, 1) : vec4(0, 1, 0, 1); }")?;
    let pipeline = Pipeline::builder(&program).sample_shading(1.0).build()?;
    // One triangle, since a pixel is shaded anew for each.
    let triangle = positions(&program, &TRIANGLE)?;
    target.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw(&triangle)
    })?;
    let drawn = pixels(&target)?[0];
    near("a mixture of red and green", [drawn], &[[drawn[0], 255 - drawn[0], 0, 255]])?;
    is_partial("an edge that a shader puts inside a pixel", drawn)
}

fn sample_mask(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let masked = |mask| resolved(&painter, painter.pipeline().sample_mask(mask), Band::WHOLE, WHITE);
    same("a mask of no sample", masked(0)?, NOTHING)?;
    is_partial("a mask of one sample", masked(0b0100)?)
}

fn sample_positions(gl: &Context) -> Verdict {
    let places = sampled_pixel(gl)?.sample_positions()?;
    within("the number of positions", places.len(), 4..=64)?;
    let painter = Painter::new(gl)?;
    // Samples lie at sixteenths of a pixel, and these edges run between those.
    for edge in [9.0 / 32.0, 23.0 / 32.0] {
        let band = Band { right: edge * 2.0 - 1.0, ..Band::WHOLE };
        let drawn = resolved(&painter, painter.pipeline(), band, WHITE)?;
        let covered = (f32::from(drawn[0]) / 255.0 * places.len() as f32).round() as usize;
        let reported = places.iter().filter(|[x, _]| *x < edge).count();
        same(&format!("the samples left of {edge} among {places:?}"), covered, reported)?;
    }
    Ok(())
}

/// ES lets a texture have as few as one.
fn texture_samples(gl: &Context) -> u32 {
    gl.limits().get(Limit::MaxColorTextureSamples).unwrap_or(1).clamp(1, SAMPLES)
}

/// The last sample of a texel.
fn fetch(texture: &Texture, sampler_type: &str, texel: &str) -> Result<Vec<Color>, Error> {
    let gl = texture.context();
    let last = texture.shape().samples() - 1;
    let fragment =
        format!("uniform highp {sampler_type} image; void main() {{ color = texelFetch(image, {texel}, {last}); }}");
    let program = modern(gl, &["GL_OES_texture_storage_multisample_2d_array"], COVER, &fragment)?;
    sample(&program, 1, texture, &Sampler::nearest(gl)?)
}

fn multisample_textures(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let texture = Texture::new(gl, Shape::multisample(2, 1, texture_samples(gl)), Format::Rgba8)?;
    target_of(gl, &texture)?.render(|pass| painter.paint(pass, Band::RIGHT, BLUE))?;
    same("a sample that was drawn", fetch(&texture, "sampler2DMS", "ivec2(1, 0)")?, [BLUE])?;
    same("a sample that was not", fetch(&texture, "sampler2DMS", "ivec2(0, 0)")?, [NOTHING])
}

fn multisample_arrays(gl: &Context) -> Verdict {
    let texture = Texture::new(gl, Shape::multisample_array(1, 1, 2, texture_samples(gl)), Format::Rgba8)?;
    for (layer, color) in [(1, BLUE), (0, RED)] {
        let target = target_of(gl, Attachment::from(&texture).layer(layer))?;
        target.render(|pass| pass.clear_color(floats(color)))?;
    }
    same("a sample of the second layer", fetch(&texture, "sampler2DMSArray", "ivec3(0, 0, 1)")?, [BLUE])
}

fn texture_clears(gl: &Context) -> Verdict {
    let plain = strip(gl, &[RED; 3])?;
    plain.clear(Rect::new(1, 0, 1, 1), GREEN)?;
    same("a clear of one texel", plain.read::<Color>()?, [RED, GREEN, RED])?;

    let texture = Texture::new(gl, Shape::multisample(1, 1, texture_samples(gl)), Format::Rgba8)?;
    texture.clear(Region::default(), BLUE)?;
    same("a cleared sample", fetch(&texture, "sampler2DMS", "ivec2(0)")?, [BLUE])
}

fn desktop_rasterization(gl: &Context) -> Verdict {
    let program = program(gl, COVER, PAINT_WHITE)?;
    let centre = positions(&program, &[[0.0; 2]])?;
    let large_points = Pipeline::builder(&program).topology(Topology::Points).point_size(3.0).build()?;
    let drawn = row(gl, 5, |pass| {
        pass.set_pipeline(&large_points)?;
        pass.draw(&centre)
    })?;
    same("a point of size 3", pattern(&drawn), ".###.")?;

    // The other switches do nothing to a target of one sample.
    if !has_samples(gl) {
        return Ok(());
    }
    let painter = Painter::new(gl)?;
    let opaque = resolved(&painter, painter.pipeline().alpha_to_one(true), Band::WHOLE, NOTHING)?;
    same("alpha to one", opaque, [0, 0, 0, 255])?;
    let past_the_centre = Band { right: 0.1, ..Band::WHOLE };
    let aliased = resolved(&painter, painter.pipeline().multisample(false), past_the_centre, WHITE)?;
    same("a covered centre with multisampling off", aliased, WHITE)
}
