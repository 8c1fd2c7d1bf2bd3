//! Everything that can happen in the middle of a pass, and a pass that shows whether any of it did harm.

use gl_safe::*;

use crate::support::*;

type Operation = fn(&Context) -> Result<(), Error>;

fn srgb_texture(gl: &Context) -> Result<Texture, Error> {
    Texture::builder(gl, Shape::d2(2, 2), Format::Srgb8Alpha8).mipmapped().build_with_data(&[RED; 4])
}

fn srgb_target(gl: &Context) -> Result<Framebuffer, Error> {
    Framebuffer::builder(gl).color(&srgb_texture(gl)?).build()
}

const OPERATIONS: &[(&str, Operation)] = &[
    ("a buffer write", |gl| Buffer::new(gl, &[0u8])?.write(0, &[1])),
    ("an index buffer", |gl| IndexBuffer::new(gl, &[9u8; 6]).map(drop)),
    ("a mapping", |gl| Buffer::new(gl, &[0u8])?.map(..)?.unmap()),
    ("a stream's frame", |gl| StreamBuffer::<u8>::new(gl, 4)?.next_frame()),
    ("a vertex array", |gl| Dots::new(gl)?.array().build().map(drop)),
    ("a program", |gl| Painter::new(gl).map(drop)),
    ("a texture", |gl| Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &RED)?.read::<u8>().map(drop)),
    ("sRGB mipmaps", |gl| srgb_texture(gl).map(drop)),
    ("a target", |gl| Framebuffer::offscreen(gl, 1, 1)?.read_image().map(drop)),
    ("a blit", |gl| Framebuffer::offscreen(gl, 1, 1)?.blit_to(&Framebuffer::offscreen(gl, 1, 1)?)),
    ("an sRGB blit", |gl| srgb_target(gl)?.blit_to(&srgb_target(gl)?)),
    ("an sRGB read", |gl| srgb_target(gl)?.read_image().map(drop)),
    ("an sRGB pass", |gl| srgb_target(gl)?.render(|pass| pass.clear_color([0.5; 4]))),
    ("a pass with other state", |gl| {
        let painter = Painter::new(gl)?;
        let blind = painter.pipeline().color_mask(ColorMask::empty()).cull(Face::Front).build()?;
        Framebuffer::offscreen(gl, 1, 1)?.render(|pass| painter.fill(pass, &blind, RED))
    }),
    ("a compute pass", |gl| gl.compute(|_| Ok(()))),
    ("a query", |gl| Query::new(gl, QueryKind::AnySamplesPassed)?.measure(|| Ok(()))),
    ("a fence", |gl| Fence::new(gl)?.wait()),
    ("a debug group", |gl| gl.debug_group("inner", || Ok(()))),
    // SAFETY: the closure does nothing.
    ("raw GL", |gl| unsafe { gl.with_raw_gl(|| ()) }),
];

/// The target is 4 x 1. `half` is what it stores for 0.5.
pub fn assert_no_operation_disturbs(target: &Framebuffer, half: u8) -> Result<(), Error> {
    let gl = target.context();
    let fragment = "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }";
    let program = program(gl, COVER, fragment)?;
    let pipeline = Pipeline::builder(&program).color_mask(ColorMask::RED | ColorMask::GREEN).build()?;
    let texture = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &[255u8, 128, 0, 0])?;
    let square = square(&program)?;
    for (name, operation) in OPERATIONS {
        // Each is tested for its own features elsewhere.
        let interrupt = || match operation(gl) {
            Err(Error::Unsupported(_)) => Ok(()),
            other => other,
        };
        target.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.set_texture(&program.texture("image")?, &texture, &Sampler::nearest(gl)?)?;
            pass.set_viewport(Rect::new(0, 0, 2, 1))?;
            pass.set_scissor(Rect::new(1, 0, 3, 1))?;
            interrupt()?;
            pass.clear_color([0.0, 0.0, 0.5, 1.0])?;
            interrupt()?;
            pass.draw(&square)
        })?;
        let cleared = [0, 0, half, 255];
        println!("after {name}");
        for (found, expected) in pixels(target)?.into_iter().zip([cleared, [255, half, half, 255], cleared, cleared]) {
            assert_near(found, expected, 1);
        }
    }
    Ok(())
}
