//! Drawing into a framebuffer that other code has bound, and giving that code its state back.

use gl_safe::sys::gl as raw_gl;
use gl_safe::*;

use crate::dirt::Dirt;
use crate::state::{differences, snapshot, work};
use crate::support::*;

/// Binds a target as a toolkit would, with a viewport of another size.
fn bind_as_host(all: &sys::Gl, widget: u32) {
    // SAFETY: the context is current, and neither call takes a pointer.
    unsafe {
        all.BindFramebuffer(raw_gl::FRAMEBUFFER, widget);
        all.Viewport(1, 0, 2, 1);
    }
}

#[test]
fn the_host_gets_back_every_item_of_state_that_its_driver_reports() -> Result<(), Error> {
    let gl = unwatched_context();
    let dirt = Dirt::new(&gl)?;
    let texture = Texture::new(&gl, Shape::d2(3, 2), Format::Rgba8)?;
    let widget = widget::of_texture(&texture)?;
    dirt.spread();
    bind_as_host(&dirt.all, widget);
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
        let widgets = [
            (widget::of_renderbuffer(&storage)?, Attachment::from(&storage), (5, 2)),
            (widget::of_texture(&texture)?, Attachment::from(&texture), of_texture),
        ];
        for (widget, attachment, size) in widgets {
            let ours = Framebuffer::builder(gl).color(attachment).build()?;
            ours.read_image()?;
            bind_as_host(&all, widget);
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
            assert_eq!(ours.read_image()?.pixel(0, 1), RED);
        }
        Ok(())
    });
}

fn all_textures_have_sizes(gl: &Context) -> bool {
    !gl.description().version_string().starts_with("OpenGL ES 2") && !IN_BROWSER
}

#[test]
fn a_host_with_a_target_of_integers_is_refused() {
    check(&[Feature::IntegerFormats], |gl| {
        let all = gl.load_all()?;
        let texture = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8Uint)?;
        bind_as_host(&all, widget::of_texture(&texture)?);
        assert_rule(gl.draw_in_host(|_| Ok(())), Rule::PixelType);
        Ok(())
    });
}

#[test]
fn a_framebuffer_of_ours_is_never_lent_as_the_hosts() {
    check(&[], |gl| {
        let ours = Framebuffer::offscreen(gl, 1, 1)?;
        ours.read_image()?;
        assert_rule(gl.draw_in_host(|_| Ok(())), Rule::NoHostTarget);

        let texture = Texture::new(gl, Shape::d2(2, 1), Format::Rgba8)?;
        bind_as_host(&gl.load_all()?, widget::of_texture(&texture)?);
        let frame = HostFrame::default().size(2, 1);
        gl.draw_in_host_with(frame, |_| {
            ours.render(|pass| pass.clear_color(floats(RED)))?;
            gl.draw_in_host_with(frame, |inner| inner.render(|pass| pass.clear_color(floats(GREEN))))
        })?;
        assert_all(&pixels(&ours)?, RED);
        assert_all(&texture.read::<[u8; 4]>()?, GREEN);
        Ok(())
    });
}

#[test]
fn the_host_gets_back_an_advanced_blend_equation() {
    check(&[Feature::AdvancedBlending], |gl| {
        gl.require(Feature::AdvancedBlending)?;
        let all = gl.load_all()?;
        let painter = Painter::new(gl)?;
        let adding = painter.pipeline().blend(Blend::ADD).build()?;
        let texture = Texture::new(gl, Shape::d2(3, 1), Format::Rgba8)?;
        bind_as_host(&all, widget::of_texture(&texture)?);
        // SAFETY: the context is current, and the call takes no pointer.
        unsafe { all.BlendEquation(raw_gl::MULTIPLY) };
        gl.draw_in_host(|target| target.render(|pass| painter.fill(pass, &adding, RED)))?;
        let mut equation = 0;
        // SAFETY: it is one value.
        unsafe { all.GetIntegerv(raw_gl::BLEND_EQUATION_RGB, &mut equation) };
        assert_eq!(equation as u32, raw_gl::MULTIPLY);
        Ok(())
    });
}
