//! Ordinary GL, mostly from public bug reports, that must be neither refused nor misreported.

use gl_safe::*;

type Outcome = Result<(), Error>;
const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];
const COVER: &str = "out vec2 at;
    void main() { at = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0; gl_Position = vec4(at * 2.0 - 1.0, 0, 1); }";

fn program(gl: &Context, vertex: &str, fragment: &str) -> Result<Program, Error> {
    Program::from_sources(gl, Source::new(vertex).portable(), Source::new(fragment).portable())
}
fn cover(target: &Framebuffer, program: &Program, set: impl FnOnce(&mut Pass) -> Outcome) -> Outcome {
    let pipeline = Pipeline::builder(program).build()?;
    let three = VertexArray::builder(program).vertex_count(3).build()?;
    target.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        set(pass)?;
        pass.draw(&three)
    })
}
fn first<P: Pixel>(target: &Framebuffer, index: usize) -> Result<P, Error> {
    Ok(target.read_pixels(index, Rect::new(0, 0, 1, 1))?[0])
}

/// mrdoob/three.js#29779: a depth pyramid or a bloom chain draws level 1 from level 0.
#[test]
fn a_level_is_drawn_from_the_one_above() -> Outcome {
    let gl = testing::context();
    let chain = Texture::builder(&gl, Shape::d2(2, 2), Format::Rgba8)
        .mipmapped()
        .build_with_data(&[RED, GREEN, GREEN, GREEN])?;
    let program = program(
        &gl,
        COVER,
        "uniform sampler2D above; out vec4 c; void main() { c = texelFetch(above, ivec2(0), 0); }",
    )?;
    let base_only = Sampler::builder(&gl).filter(Filter::Nearest).mipmap(None).build()?;
    let target = Framebuffer::builder(&gl).color(Attachment::from(&chain).level(1)).build()?;
    cover(&target, &program, |pass| pass.set_texture(&program.texture("above")?, &chain, &base_only))?;
    assert_eq!(first::<[u8; 4]>(&target, 0)?, RED);
    Ok(())
}

/// gfx-rs/wgpu#2885: a compressed array whose size is no multiple of the block, down to 1 x 1, and back.
#[test]
fn odd_compressed_array_round_trips() -> Outcome {
    let gl = testing::context();
    let array = Texture::builder(&gl, Shape::d2_array(250, 250, 2), Format::Bc1Srgb).mipmapped().build()?;
    for level in 0..array.levels() {
        let blocks = (250u32 >> level).max(1).div_ceil(4).pow(2) * 2;
        let data: Vec<u64> = (0..blocks).map(|n| u64::from(n + level) * 0x0101_0101).collect();
        array.write_region(Region::level(level), &data)?;
        assert_eq!(array.read_region::<u64>(Region::level(level))?, data, "level {level}");
    }
    Ok(())
}

/// floooh/sokol#602: a one-channel picture of odd width on an ES 2.0 phone.
#[test]
fn one_channel_texture_on_es2() -> Outcome {
    let gl = Context::builder().emulate(Preset::Gles2).headless()?;
    Texture::with_data(&gl, Shape::d2(3, 3), Format::R8, &[9u8; 9]).map(drop)
}

/// laurentlb/shader-minifier#227: Rust output of a minifier, like text kept for the `gl` crate, ends in a NUL.
#[test]
fn a_terminated_source_compiles() -> Outcome {
    let text = b"#version 330\nout vec4 c;void main(){c=vec4(1);}\0";
    Shader::new(&testing::context(), Stage::Fragment, Source::from_bytes(&text[..])).map(drop)
}

/// moderngl/moderngl-window#47: files are joined with `#line`, so that errors name their own lines.
#[test]
fn an_error_after_line_directive_quotes_the_faulty_text() {
    let text = "#version 330\n#line 1 1\nfloat half_of(float x) {\n    return x * 0.5;\n}\n#line 2 0\nout vec4 c;\nvoid main() { c = vec4(half_of(misspelt)); }\n";
    let message = Shader::new(&testing::context(), Stage::Fragment, text).unwrap_err().to_string();
    let quotes: Vec<_> = message.lines().filter(|line| line.contains(" | ")).collect();
    assert!(quotes.iter().all(|line| line.contains("misspelt")), "{message}");
}

/// A photograph with no alpha, as an albedo map.
#[test]
fn an_srgb_texture_without_alpha_gets_mipmaps() -> Outcome {
    let gl = testing::context();
    let photo = Texture::builder(&gl, Shape::d2(2, 2), Format::Srgb8).mipmapped().build_with_data(&[[100u8; 3]; 4])?;
    photo.generate_mipmaps()?;
    assert!(photo.read_region::<[u8; 3]>(Region::level(1))?[0][0].abs_diff(100) <= 1);
    Ok(())
}
