//! Texels whose values follow from the specification of their format.

use bytemuck::Pod;
use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::RgFormats, rg_formats),
    Check::new(Feature::Rgb565Format, rgb565_format),
    Check::new(Feature::Rgb10Formats, rgb10_formats),
    Check::new(Feature::Rgb10IntegerFormat, rgb10_integer_format),
    Check::new(Feature::Norm16Formats, norm16_formats),
    Check::new(Feature::SignedFormats, signed_formats),
    Check::new(Feature::SrgbFormats, srgb_formats),
    Check::new(Feature::SrgbTargets, srgb_targets),
    Check::new(Feature::HalfFormats, half_formats),
    Check::new(Feature::HalfFiltering, half_filtering),
    Check::new(Feature::HalfTargets, half_targets),
    Check::new(Feature::FloatFormats, float_formats),
    Check::new(Feature::FloatFiltering, float_filtering),
    Check::new(Feature::FloatTargets, float_targets),
    Check::new(Feature::SignedTargets, signed_targets),
    Check::new(Feature::WideSignedTargets, wide_signed_targets),
    Check::new(Feature::RgbTargets, rgb_targets),
    Check::new(Feature::PackedFloatFormats, packed_float_formats),
    Check::new(Feature::IntegerFormats, integer_formats),
    Check::new(Feature::DepthTextures, depth_textures),
    Check::new(Feature::DepthUploads, depth_uploads),
    Check::new(Feature::FloatDepthStencilUploads, float_depth_stencil_uploads),
    Check::new(Feature::DepthCubes, depth_cubes),
    Check::new(Feature::DepthFiltering, depth_filtering),
    Check::new(Feature::FloatDepthFormats, float_depth_formats),
    Check::new(Feature::StencilTextures, stencil_textures),
    Check::new(Feature::S3tc, s3tc),
    Check::new(Feature::S3tcSrgb, s3tc_srgb),
    Check::new(Feature::Rgtc, rgtc),
    Check::new(Feature::Bptc, bptc),
    Check::new(Feature::Etc2, etc2),
    Check::new(Feature::Astc, astc),
];

/// One step of an 8-bit channel, and a little for the arithmetic.
const BYTE_STEP: f32 = 1.1 / 255.0;
/// Much finer than a byte, so that a driver which keeps only 8 bits is found out.
const FINE: f32 = 0.0005;
/// Decoders of sRGB and of compressed blocks, and linear filters, may all be a few steps off.
const COARSE: f32 = 3.0 / 255.0;

/// 1/4, -2, 1000 and 1 as 16-bit floats.
const HALVES: [u16; 4] = [0x3400, 0xc000, 0x63d0, 0x3c00];
const HALF_VALUES: [f32; 4] = [0.25, -2.0, 1000.0, 1.0];

/// Demands the first channels of the middle of a texture. The shader compares them, as a pixel would lose precision.
fn holds(texture: &Texture, filter: Filter, expected: &[f32], tolerance: f32) -> Verdict {
    let gl = texture.context();
    let fragment = "in vec2 uv; uniform sampler2D image; uniform vec4 expected; uniform float tolerance;
        void main() {
            vec4 texel = texture(image, vec2(0.5));
            color = uv.x < 0.5 ? vec4(lessThanEqual(abs(texel - expected), vec4(tolerance))) : texel;
        }";
    let program = program(gl, COVER, fragment)?;
    let sampler = Sampler::builder(gl).filter(filter).build()?;
    let mut padded = [0.0; 4];
    padded[..expected.len()].copy_from_slice(expected);
    let drawn = shade(&program, 2, |pass| {
        pass.set_texture(&program.texture("image")?, texture, &sampler)?;
        pass.set_uniform(&program.uniform("expected")?, padded)?;
        pass.set_uniform(&program.uniform("tolerance")?, tolerance)
    })?;
    let Some(channel) = drawn[0][..expected.len()].iter().position(|is_close| *is_close != 255) else {
        return Ok(());
    };
    let format = texture.format();
    let as_bytes = drawn[1];
    Err(Stop::Wrong(format!(
        "channel {channel} of {format}: found {as_bytes:?} as a pixel, expected {expected:?} within {tolerance}"
    )))
}

/// Demands the value of one texel, or of one flat block.
fn decodes<T: Pod>(gl: &Context, format: Format, data: T, expected: &[f32], tolerance: f32) -> Verdict {
    let (width, height) = format.block_size();
    let texture = Texture::with_data(gl, Shape::d2(width, height), format, &[data])?;
    holds(&texture, Filter::Nearest, expected, tolerance)
}

/// Demands that the red between a texel of 0 and this texel of 1 is a half.
fn filters<T: Pod>(gl: &Context, format: Format, one: T) -> Verdict {
    let texture = Texture::with_data(gl, Shape::d2(2, 1), format, &[T::zeroed(), one])?;
    holds(&texture, Filter::Linear, &[0.5], COARSE)
}

/// Demands that a target keeps the first channels of what is drawn.
fn keeps(gl: &Context, format: Format, color: &[f32], tolerance: f32) -> Verdict {
    let painter = Painter::new(gl)?;
    let texture = Texture::new(gl, Shape::d2(1, 1), format)?;
    let mut padded = [1.0; 4];
    padded[..color.len()].copy_from_slice(color);
    target_of(gl, &texture)?.render(|pass| painter.paint_floats(pass, &painter.pipeline(), Band::WHOLE, padded))?;
    holds(&texture, Filter::Nearest, color, tolerance)
}

/// Demands that an integer texel equals a GLSL constant. `prefix` is `i` or `u`.
fn equals<T: Pod>(gl: &Context, format: Format, data: T, prefix: char, channels: &str, constant: &str) -> Verdict {
    let texture = Texture::with_data(gl, Shape::d2(1, 1), format, &[data])?;
    let fragment = format!(
        "uniform highp {prefix}sampler2D image;
        void main() {{ color = vec4(equal(texture(image, vec2(0.5)).{channels}, {constant})); }}"
    );
    let program = modern(gl, &[], COVER, &fragment)?;
    let is_equal = sample(&program, 1, &texture, &Sampler::nearest(gl)?)?[0].map(|channel| channel == 255);
    same(&format!("whether each channel of {format} is that of {constant}"), is_equal, [true; 4])
}

fn rg_formats(gl: &Context) -> Verdict {
    decodes(gl, Format::R8, 51u8, &[0.2, 0.0, 0.0, 1.0], BYTE_STEP)?;
    decodes(gl, Format::Rg8, [51u8, 153], &[0.2, 0.6, 0.0, 1.0], BYTE_STEP)
}

fn rgb565_format(gl: &Context) -> Verdict {
    decodes(gl, Format::Rgb565, 31u16 << 11 | 21 << 5 | 10, &[1.0, 21.0 / 63.0, 10.0 / 31.0, 1.0], BYTE_STEP)
}

fn rgb10_formats(gl: &Context) -> Verdict {
    let texel = 1023u32 | 2 << 10 | 514 << 20 | 1 << 30;
    decodes(gl, Format::Rgb10A2, texel, &[1.0, 2.0 / 1023.0, 514.0 / 1023.0, 1.0 / 3.0], 2.0 * FINE)
}

fn rgb10_integer_format(gl: &Context) -> Verdict {
    let texel = 1023u32 | 2 << 10 | 514 << 20 | 1 << 30;
    equals(gl, Format::Rgb10A2Uint, texel, 'u', "rgba", "uvec4(1023, 2, 514, 1)")
}

fn norm16_formats(gl: &Context) -> Verdict {
    let texel = [128u16, 20_000, 40_000, 65_535];
    decodes(gl, Format::Rgba16, texel, &texel.map(|channel| f32::from(channel) / 65_535.0), FINE)
}

fn signed_formats(gl: &Context) -> Verdict {
    decodes(gl, Format::Rgba8Snorm, [-127i8, -32, 64, 127], &[-1.0, -32.0 / 127.0, 64.0 / 127.0, 1.0], 2.0 * BYTE_STEP)
}

fn srgb_formats(gl: &Context) -> Verdict {
    // Alpha is linear.
    decodes(gl, Format::Srgb8Alpha8, [188u8, 0, 255, 188], &[0.503, 0.0, 1.0, 188.0 / 255.0], COARSE)
}

fn srgb_targets(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let target = target_of(gl, &Texture::new(gl, Shape::d2(1, 1), Format::Srgb8Alpha8)?)?;
    target.render(|pass| painter.paint(pass, Band::WHOLE, [128, 0, 255, 128]))?;
    near("an encoded half", pixels(&target)?, &[[188, 0, 255, 128]])
}

fn half_formats(gl: &Context) -> Verdict {
    decodes(gl, Format::Rgba16Float, HALVES, &HALF_VALUES, FINE)
}

fn half_filtering(gl: &Context) -> Verdict {
    filters(gl, Format::Rgba16Float, [0x3c00u16; 4])
}

fn half_targets(gl: &Context) -> Verdict {
    keeps(gl, Format::Rgba16Float, &HALF_VALUES, FINE)
}

fn float_formats(gl: &Context) -> Verdict {
    // No half is near the first of these.
    let texel = [1000.25, -2.0, 0.125, 1.0];
    decodes(gl, Format::Rgba32Float, texel, &texel, FINE)
}

fn float_filtering(gl: &Context) -> Verdict {
    filters(gl, Format::Rgba32Float, [1f32; 4])
}

fn float_targets(gl: &Context) -> Verdict {
    keeps(gl, Format::Rgba32Float, &[1000.25, -2.0, 0.125, 3.0], FINE)?;
    if gl.supports(Feature::PackedFloatFormats) {
        keeps(gl, Format::Rg11B10Float, &[8.0, 0.25, 1.5], FINE)?;
    }
    Ok(())
}

fn signed_targets(gl: &Context) -> Verdict {
    keeps(gl, Format::Rgba8Snorm, &[-1.0, -0.25, 0.5, 1.0], 2.0 * BYTE_STEP)
}

fn wide_signed_targets(gl: &Context) -> Verdict {
    keeps(gl, Format::Rgba16Snorm, &[-1.0, -0.004, 0.5, 1.0], FINE)
}

fn rgb_targets(gl: &Context) -> Verdict {
    let cases = [
        (Format::Rgb16Float, [8.0, -0.5, 0.25], FINE),
        (Format::Rgb32Float, [1000.25, -0.5, 0.25], FINE),
        (Format::Srgb8, [0.5, 0.0, 1.0], COARSE),
    ];
    // The driver says of each format whether it is a target.
    let mut verdict = Err(Stop::Lacks("one such format that the driver can render to"));
    for (format, color, tolerance) in cases {
        if gl.supports(Feature::Format(format, FormatUse::Render)) {
            keeps(gl, format, &color, tolerance)?;
            verdict = Ok(());
        }
    }
    verdict
}

fn packed_float_formats(gl: &Context) -> Verdict {
    // Each channel has 5 bits of exponent, biased by 15, above its mantissa.
    decodes(gl, Format::Rg11B10Float, 18u32 << 6 | 13 << 17 | (15 << 5 | 16) << 22, &[8.0, 0.25, 1.5, 1.0], FINE)?;
    // An exponent of 18 makes each mantissa count 64ths.
    decodes(gl, Format::Rgb9E5Float, 256u32 | 16 << 9 | 96 << 18 | 18 << 27, &[4.0, 0.25, 1.5, 1.0], FINE)
}

fn integer_formats(gl: &Context) -> Verdict {
    equals(gl, Format::Rgba8Int, [-128i8, -1, 5, 127], 'i', "rgba", "ivec4(-128, -1, 5, 127)")?;
    equals(gl, Format::Rgba32Uint, [4_000_000_001u32, 1, 2, 3], 'u', "rgba", "uvec4(4000000001u, 1, 2, 3)")
}

fn depth_textures(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let depth = Texture::new(gl, Shape::d2(1, 1), Format::Depth16)?;
    let target = Framebuffer::builder(gl).color(&strip(gl, &[NOTHING])?).depth_stencil(&depth).build()?;
    let writing = painter.pipeline().depth_test(Compare::Always);
    target.render(|pass| painter.paint_with(pass, &writing, Band::WHOLE.at(-0.5), RED))?;
    holds(&depth, Filter::Nearest, &[0.25], BYTE_STEP)
}

fn depth_uploads(gl: &Context) -> Verdict {
    decodes(gl, Format::Depth16, 39_321u16, &[0.6], BYTE_STEP)
}

fn float_depth_stencil_uploads(gl: &Context) -> Verdict {
    decodes(gl, Format::Depth32FloatStencil8, [0.6f32.to_bits(), 7], &[0.6], BYTE_STEP)
}

fn depth_cubes(gl: &Context) -> Verdict {
    let cube = Texture::with_data(gl, Shape::cube(1), Format::Depth16, &[0u16, 0, 0, 0, 0, 39_321])?;
    let fragment = "uniform highp samplerCube image; void main() { color = vec4(texture(image, vec3(0, 0, -1)).r); }";
    let program = modern(gl, &[], COVER, fragment)?;
    near("a depth of 0.6 on the last face", sample(&program, 1, &cube, &Sampler::nearest(gl)?)?, &[[153; 4]])
}

fn depth_filtering(gl: &Context) -> Verdict {
    filters(gl, Format::Depth16, u16::MAX)
}

fn float_depth_formats(gl: &Context) -> Verdict {
    // In 24 bits this would be 0.
    decodes(gl, Format::Depth32Float, 1e-9f32, &[1e-9], 1e-11)
}

fn stencil_textures(gl: &Context) -> Verdict {
    equals(gl, Format::Stencil8, 77u8, 'u', "rrrr", "uvec4(77)")
}

/// A BC1 block whose texels all take the first colour: full red, and a green of 32 in 63.
const BC1_ORANGE: [u8; 8] = [0x00, 0xfc, 0, 0, 0, 0, 0, 0];

fn s3tc(gl: &Context) -> Verdict {
    decodes(gl, Format::Bc1, BC1_ORANGE, &[1.0, 32.0 / 63.0, 0.0, 1.0], COARSE)?;
    let alpha = [51, 0, 0, 0, 0, 0, 0, 0];
    decodes(gl, Format::Bc3, [alpha, BC1_ORANGE], &[1.0, 32.0 / 63.0, 0.0, 0.2], COARSE)
}

fn s3tc_srgb(gl: &Context) -> Verdict {
    decodes(gl, Format::Bc1Srgb, BC1_ORANGE, &[1.0, 0.222, 0.0, 1.0], COARSE)
}

fn rgtc(gl: &Context) -> Verdict {
    // With all indices at 0, a channel is its first byte.
    let flat = |value: u8| [value, 0, 0, 0, 0, 0, 0, 0];
    decodes(gl, Format::Bc5, [flat(204), flat(102)], &[0.8, 0.4, 0.0, 1.0], COARSE)?;
    decodes(gl, Format::Bc4Snorm, flat((-64i8).cast_unsigned()), &[-64.0 / 127.0, 0.0, 0.0, 1.0], COARSE)
}

fn bptc(gl: &Context) -> Verdict {
    // Mode 6 has 7 bits for both ends of each channel, and then a low bit for each end.
    let block = 1u128 << 6 | 127 << 7 | 51 << 21 | 25 << 35 | 127 << 49 | 1 << 63;
    decodes(gl, Format::Bc7, block.to_le_bytes(), &[1.0, 103.0 / 255.0, 0.2, 1.0], COARSE)
}

fn etc2(gl: &Context) -> Verdict {
    // In the individual mode, each nibble is repeated, and the first modifier of the first table adds 2.
    let block = [0xffu8, 0x00, 0x88, 0, 0, 0, 0, 0];
    decodes(gl, Format::Etc2Rgb8, block, &[1.0, 2.0 / 255.0, 138.0 / 255.0, 1.0], BYTE_STEP)
}

fn astc(gl: &Context) -> Verdict {
    // A void-extent block is a header and one colour of 16-bit channels.
    let block = [0xfdfcu16, 0xffff, 0xffff, 0xffff, 0x3333, 0xffff, 0x9999, 0xffff].map(u16::to_le_bytes);
    decodes(gl, Format::Astc4x4, block, &[0.2, 1.0, 0.6, 1.0], COARSE)?;
    decodes(gl, Format::Astc6x5, block, &[0.2, 1.0, 0.6, 1.0], COARSE)
}
