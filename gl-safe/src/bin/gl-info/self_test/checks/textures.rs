//! The kinds of texture, and the ways into and out of one.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::Textures, textures),
    Check::new(Feature::Textures1d, textures_1d),
    Check::new(Feature::Textures1dArray, textures_1d_array),
    Check::new(Feature::Textures3d, textures_3d),
    Check::new(Feature::TextureArrays, texture_arrays),
    Check::new(Feature::CubeArrays, cube_arrays),
    Check::new(Feature::RectangleTextures, rectangle_textures),
    Check::new(Feature::BufferTextures, buffer_textures),
    Check::new(Feature::BufferTextureRanges, buffer_texture_ranges),
    Check::new(Feature::NpotTextures, npot_textures),
    Check::new(Feature::MipmapControl, mipmap_control),
    Check::new(Feature::TextureSwizzle, texture_swizzle),
    Check::new(Feature::TextureViews, texture_views),
    Check::new(Feature::StencilSampling, stencil_sampling),
    Check::new(Feature::FloatConversion, float_conversion),
    Check::new(Feature::TextureCopy, texture_copy),
    Check::new(Feature::TextureRead, texture_read),
    Check::new(Feature::RegionRead, region_read),
];

const EXTENSIONS: &[&str] = &[
    "GL_ARB_texture_cube_map_array",
    "GL_EXT_texture_cube_map_array",
    "GL_OES_texture_cube_map_array",
    "GL_EXT_texture_buffer",
    "GL_OES_texture_buffer",
];

/// The colour of an expression that reads a texture as `image`.
fn look_up(texture: &Texture, sampler_type: &str, expression: &str) -> Result<Vec<Color>, Error> {
    let gl = texture.context();
    let fragment = format!("uniform highp {sampler_type} image; void main() {{ color = {expression}; }}");
    let program = modern(gl, EXTENSIONS, COVER, &fragment)?;
    let sampler = Sampler::builder(gl).filter(Filter::Nearest).mipmap(None).build()?;
    sample(&program, 1, texture, &sampler)
}

/// Demands that some coordinates reach the last texel of a shape. `kind` is as in GLSL's `sampler2D`.
fn reaches_last_texel(gl: &Context, shape: Shape, kind: &str, coordinates: &str) -> Verdict {
    let mut texels = vec![RED; (shape.width() * shape.height() * shape.layers() - 1) as usize];
    texels.push(GREEN);
    let texture = Texture::with_data(gl, shape, Format::Rgba8, &texels)?;
    let found = if has_modern_glsl(gl) {
        look_up(&texture, &format!("sampler{kind}"), &format!("texture(image, {coordinates})"))?
    } else {
        let fragment =
            format!("uniform sampler{kind} image; void main() {{ color = texture{kind}(image, {coordinates}); }}");
        let program = old(gl, &["GL_ARB_texture_rectangle", "GL_EXT_texture_array"], COVER, &fragment)?;
        let sampler = Sampler::builder(gl).filter(Filter::Nearest).mipmap(None).build()?;
        sample(&program, 1, &texture, &sampler)?
    };
    same(&format!("the last texel through a sampler{kind}"), found, [GREEN])
}

fn textures(gl: &Context) -> Verdict {
    reaches_last_texel(gl, Shape::d2(2, 2), "2D", "vec2(0.75)")?;
    reaches_last_texel(gl, Shape::cube(1), "Cube", "vec3(0.0, 0.0, -1.0)")?;

    let texture = strip(gl, &[RED, RED])?;
    texture.write_region(Rect::new(1, 0, 1, 1), &[BLUE])?;
    let between = sample(&viewer(gl, "uv")?, 1, &texture, &Sampler::linear(gl)?)?;
    near("a linear filter after a write", between, &[[128, 0, 128, 255]])
}

fn textures_1d(gl: &Context) -> Verdict {
    reaches_last_texel(gl, Shape::d1(2), "1D", "0.75")
}

fn textures_1d_array(gl: &Context) -> Verdict {
    reaches_last_texel(gl, Shape::d1_array(2, 3), "1DArray", "vec2(0.75, 2.0)")
}

fn textures_3d(gl: &Context) -> Verdict {
    reaches_last_texel(gl, Shape::d3(2, 2, 2), "3D", "vec3(0.75)")
}

fn texture_arrays(gl: &Context) -> Verdict {
    reaches_last_texel(gl, Shape::d2_array(2, 2, 3), "2DArray", "vec3(0.75, 0.75, 2.0)")
}

fn cube_arrays(gl: &Context) -> Verdict {
    reaches_last_texel(gl, Shape::cube_array(1, 2), "CubeArray", "vec4(0.0, 0.0, -1.0, 1.0)")
}

fn rectangle_textures(gl: &Context) -> Verdict {
    reaches_last_texel(gl, Shape::rectangle(3, 2), "2DRect", "vec2(2.5, 1.5)")
}

fn buffer_textures(gl: &Context) -> Verdict {
    let buffer = Buffer::new(gl, &[RED; 3])?;
    let texture = Texture::from_buffer(&buffer, Format::Rgba8)?;
    buffer.write(1, &[BLUE])?;
    same("a texel that was written to the buffer", look_up(&texture, "samplerBuffer", "texelFetch(image, 1)")?, [BLUE])
}

fn buffer_texture_ranges(gl: &Context) -> Verdict {
    let buffer = Buffer::new(gl, &[RED; 128])?;
    buffer.write(65, &[BLUE])?;
    // No driver may demand a greater alignment than these 256 bytes.
    let texture = Texture::from_buffer_range(buffer.slice(64..67)?, Format::Rgba8)?;
    let expression = "texelFetch(image, 1) + vec4(0, textureSize(image), 0, 0) * 0.2";
    near(
        "the second texel and the size of a range",
        look_up(&texture, "samplerBuffer", expression)?,
        &[[0, 153, 255, 255]],
    )
}

fn npot_textures(gl: &Context) -> Verdict {
    let texture =
        Texture::builder(gl, Shape::d2(3, 1), Format::Rgba8).mipmapped().build_with_data(&[RED, GREEN, BLUE])?;
    texture.write_region(Region::level(1), &[WHITE])?;
    let repeating = Sampler::builder(gl).filter(Filter::Nearest).wrap(Wrap::Repeat).build()?;
    let program = viewer(gl, "vec2(uv.x + 1.0, 0.5)")?;
    same("three texels, repeated", sample(&program, 3, &texture, &repeating)?, [RED, GREEN, BLUE])?;
    same("the mipmap of three texels", sample(&program, 1, &texture, &repeating)?, [WHITE])
}

fn mipmap_control(gl: &Context) -> Verdict {
    let texture = Texture::builder(gl, Shape::d2(4, 4), Format::Rgba8).levels(2).build()?;
    texture.write_region(Region::level(1), &[GREEN; 4])?;
    let minified = sample(&viewer(gl, "uv")?, 1, &texture, &Sampler::nearest(gl)?)?;
    same("the end of a partial chain", minified, [GREEN])?;

    let from_second = Sampler::builder(gl).lod_range(1.0, 1.0).build()?;
    let magnified = sample(&viewer(gl, "uv * 0.01")?, 1, &texture, &from_second)?;
    same("a least level of detail", magnified, [GREEN])
}

fn texture_swizzle(gl: &Context) -> Verdict {
    let swizzle = [Swizzle::Alpha, Swizzle::Zero, Swizzle::One, Swizzle::Red];
    let builder = Texture::builder(gl, Shape::d2(1, 1), Format::Rgba8).swizzle(swizzle);
    let texture = builder.build_with_data(&[40u8, 80, 120, 160])?;
    let found = sample(&viewer(gl, "uv")?, 1, &texture, &Sampler::nearest(gl)?)?;
    near("alpha, zero, one and red", found, &[[160, 0, 255, 40]])
}

fn texture_views(gl: &Context) -> Verdict {
    let texture = Texture::with_data(gl, Shape::d2_array(1, 1, 3), Format::Rgba8, &[RED, GREEN, BLUE])?;
    let last = texture.view().layer(2).build()?;
    same("a view of one layer", look_up(&last, "sampler2D", "texture(image, vec2(0.5))")?, [BLUE])?;

    let word = texture.view().layer(1).format(Format::R32Uint).build()?;
    let expression = "vec4((texture(image, vec2(0.5)).rrrr >> uvec4(0, 8, 16, 24)) & 255u) / 255.0";
    near("a view in another format", look_up(&word, "usampler2D", expression)?, &[GREEN])?;

    let rest = texture.view().layers(1..3).kind(TextureKind::D2Array).build()?;
    let second = look_up(&rest, "sampler2DArray", "texture(image, vec3(0.5, 0.5, 1))")?;
    same("a view of several layers", second, [BLUE])
}

fn stencil_sampling(gl: &Context) -> Verdict {
    let texture = Texture::builder(gl, Shape::d2(1, 1), Format::Depth24Stencil8).sample_stencil().build()?;
    Framebuffer::builder(gl).depth_stencil(&texture).build()?.render(|pass| {
        pass.clear_depth(0.2)?;
        pass.clear_stencil(90)
    })?;
    let found = look_up(&texture, "usampler2D", "vec4(texture(image, vec2(0.5)).r) / 255.0")?;
    near("the stencil beside a depth", found, &[[90; 4]])
}

fn float_conversion(gl: &Context) -> Verdict {
    let texture = Texture::new(gl, Shape::d2(1, 1), Format::Rgba16Float)?;
    texture.write_as(Region::default(), DataFormat::Float32, &[0.25f32, 0.75, 1.0, 0.125])?;
    let found = sample(&viewer(gl, "uv")?, 1, &texture, &Sampler::nearest(gl)?)?;
    near("floats that were written as halves", found, &[[64, 191, 255, 32]])
}

fn texture_copy(gl: &Context) -> Verdict {
    let from = strip(gl, &[RED, GREEN])?;
    let to = strip(gl, &[BLUE; 3])?;
    from.copy_to(Rect::new(1, 0, 1, 1), &to, Rect::new(2, 0, 1, 1))?;
    same("a copy of one texel", to.read::<Color>()?, [BLUE, BLUE, GREEN])
}

fn texture_read(gl: &Context) -> Verdict {
    let texture = strip(gl, &[RED; 2])?;
    let painter = Painter::new(gl)?;
    target_of(gl, &texture)?.render(|pass| painter.paint(pass, Band::RIGHT, GREEN))?;
    same("texels after a draw", texture.read::<Color>()?, [RED, GREEN])?;

    // Colours can also be read through a framebuffer, and this cannot.
    let depth = Texture::with_data(gl, Shape::d2(2, 1), Format::Depth16, &[0u16, u16::MAX])?;
    same("texels of depth", depth.read::<u16>()?, [0, u16::MAX])
}

fn region_read(gl: &Context) -> Verdict {
    let texture = Texture::with_data(gl, Shape::d2(2, 2), Format::Rgba8, &[RED, GREEN, BLUE, WHITE])?;
    let buffer = Buffer::new(gl, &[RED; 4])?;
    texture.read_to_buffer(Rect::new(1, 0, 1, 2), buffer.slice(1..)?)?;
    same("a column in a buffer", buffer.read()?, [RED, GREEN, WHITE, RED])
}
