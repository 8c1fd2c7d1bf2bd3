//! Drawing into a framebuffer that other code has bound, and giving that code its state back.

use gl_safe::sys::gl as raw_gl;
use gl_safe::*;

use crate::dirt::Dirt;
use crate::state::{differences, snapshot, work};
use crate::support::*;

/// Binds a target as a toolkit would, with a viewport of another size.
fn bind_as_host(all: &sys::Gl, widget: &Framebuffer) {
    // SAFETY: the context is current, and neither call takes a pointer.
    unsafe {
        all.BindFramebuffer(raw_gl::FRAMEBUFFER, widget.raw_name());
        all.Viewport(1, 0, 2, 1);
    }
}

#[test]
fn the_host_gets_back_every_item_of_state_that_its_driver_reports() -> Result<(), Error> {
    let gl = unwatched_context();
    let dirt = Dirt::new(&gl)?;
    let widget = Framebuffer::offscreen(&gl, 3, 2)?;
    widget.read_image()?;
    dirt.spread();
    bind_as_host(&dirt.all, &widget);
    snapshot(&dirt.all);
    let before = snapshot(&dirt.all);
    gl.draw_in_host(|target| {
        work(&gl, &|| Ok(()))?;
        assert!(differences(&before, &snapshot(&dirt.all)).len() > 20, "our work changed too little to show anything");
        target.render(|pass| pass.clear_color(floats(GREEN)))
    })?;
    assert_eq!(differences(&before, &snapshot(&dirt.all)), [""; 0]);
    Ok(())
}

#[test]
fn the_target_is_the_hosts_at_the_size_of_its_attachment() {
    check(&[], |gl| {
        let all = gl.load_all()?;
        let painter = Painter::new(gl)?;
        let storage = Renderbuffer::new(gl, 5, 2, Format::Rgba4)?;
        let texture = Texture::new(gl, Shape::d2(5, 2), Format::Rgba8)?;
        // Before ES 3.1 a texture's size cannot be asked for, so the end of the viewport stands in.
        let of_texture = if all_textures_have_sizes(gl) { (5, 2) } else { (3, 1) };
        for (attachment, size) in [(Attachment::from(&storage), (5, 2)), ((&texture).into(), of_texture)] {
            let widget = Framebuffer::builder(gl).color(attachment).build()?;
            widget.read_image()?;
            bind_as_host(&all, &widget);
            let quick = HostFrame::default().restore_state(false);
            for frame in [HostFrame::default(), quick, quick] {
                let kept = gl.draw_in_host_with(frame, |target| {
                    assert_eq!((target.width(), target.height()), size);
                    target.render(|pass| painter.fill(pass, &painter.plain, RED))?;
                    Framebuffer::offscreen(gl, 9, 9)?.render(|pass| pass.clear_color([0.0; 4]))?;
                    Ok::<_, Error>(target.clone())
                })?;
                assert_rule(kept.render(|pass| pass.clear_color([0.0; 4])), Rule::HostFrameEnded);
            }
            assert_eq!(gl.draw_in_host_with(quick.size(4, 1), |target| Ok::<_, Error>(target.width()))?, 4);
            assert_eq!(widget.read_image()?.pixel(0, 1), RED);
        }
        Ok(())
    });
}

fn all_textures_have_sizes(gl: &Context) -> bool {
    !gl.description().version_string().starts_with("OpenGL ES 2")
}

#[test]
fn a_host_with_a_target_of_integers_is_refused() {
    check(&[Feature::IntegerFormats], |gl| {
        let all = gl.load_all()?;
        let widget = Framebuffer::builder(gl).color(&Texture::new(gl, Shape::d2(1, 1), Format::Rgba8Uint)?).build()?;
        bind_as_host(&all, &widget);
        assert_rule(gl.draw_in_host(|_| Ok(())), Rule::PixelType);
        Ok(())
    });
}
