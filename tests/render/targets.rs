//! Layered and empty targets, and the ways to clear, copy and drop their contents.

use gl_safe::*;

use crate::rare_state::repeating;
use crate::support::*;

#[test]
fn one_draw_reaches_every_layer_of_a_cube_an_array_and_a_volume() {
    check(&[Feature::LayeredTargets], |gl| {
        let program = repeating(gl, "", "gl_Layer", 6)?;
        for shape in [Shape::cube(1), Shape::d2_array(1, 1, 6), Shape::d3(1, 1, 6)] {
            let texture = Texture::new(gl, shape, Format::Rgba8)?;
            let target = Framebuffer::builder(gl).color(Attachment::from(&texture).all_layers()).build()?;
            assert_eq!(target.layers(), 6);
            target.render(|pass| pass.clear_color(floats(BLUE)))?;
            assert_eq!(texture.read::<[u8; 4]>()?, [BLUE; 6]);
            cover(&target, &program, |_| Ok(()))?;
            assert_eq!(texture.read::<[u8; 4]>()?, [1, 2, 3, 4, 5, 6].map(|red| [red, 0, 0, 255]), "{shape:?}");
            let flat = Renderbuffer::new(gl, 1, 1, Format::Depth16)?;
            let mixed = Framebuffer::builder(gl).color(Attachment::from(&texture).all_layers()).depth_stencil(&flat);
            assert_rule(mixed.build(), Rule::Layers);
        }
        Ok(())
    });
}

#[test]
fn a_target_with_no_attachment_runs_a_shader_for_each_pixel() {
    check(&[Feature::EmptyTargets], |gl| {
        let target = Framebuffer::without_attachments(gl, Shape::d2(3, 2))?;
        let source = |text: &str| Source::new(text).portable_from(330, 310);
        let counting = "#ifndef GL_ES\n#extension GL_ARB_shader_atomic_counters : require\n#endif
            layout(binding = 0) uniform atomic_uint pixels; void main() { atomicCounterIncrement(pixels); }";
        let program = Program::from_sources(gl, source(COVER), source(counting))?;
        let count = Buffer::new(gl, &[0u32])?;
        cover(&target, &program, |pass| pass.set_counters(&program.counters("pixels")?, &count))?;
        assert_eq!(count.read()?, [6]);
        assert_error!(target.read_image(), Error::OutOfRange { .. });
        assert_rule(Framebuffer::without_attachments(gl, Shape::d2(0, 1)), Rule::EmptySize);
        assert_error!(Framebuffer::without_attachments(gl, Shape::d2(u32::MAX, 1)), Error::LimitExceeded { .. });
        Ok(())
    });
}

#[test]
fn a_clear_area_limits_clears_and_no_draw() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 4, 1)?;
        target.render(|pass| {
            pass.set_scissor(Rect::new(0, 0, 1, 1))?;
            pass.set_clear_area(Rect::new(2, 0, 99, 99))?;
            pass.clear_color(floats(BLUE))?;
            painter.fill(pass, &painter.plain, RED)
        })?;
        assert_eq!(pixels(&target)?, [RED, NOTHING, BLUE, BLUE]);
        Ok(())
    });
}

#[test]
fn a_blit_is_mirrored_along_each_axis() {
    check(&[Feature::Blit], |gl| {
        let texture = Texture::with_data(gl, Shape::d2(2, 2), Format::Rgba8, &[RED, GREEN, BLUE, WHITE])?;
        let source = Framebuffer::builder(gl).color(&texture).build()?;
        let copy = Framebuffer::offscreen(gl, 2, 2)?;
        let plain = Blit::color(0);
        let cases = [
            (plain.mirror_x(), [GREEN, RED, WHITE, BLUE]),
            (plain.mirror_y(), [BLUE, WHITE, RED, GREEN]),
            (plain.mirror_x().mirror_y(), [WHITE, BLUE, GREEN, RED]),
        ];
        for (blit, expected) in cases {
            source.blit_with(&copy, blit)?;
            assert_eq!(copy.read_pixels::<[u8; 4]>(0, copy.rect())?, expected);
        }
        Ok(())
    });
}

fn two_colors(gl: &Context, samples: u32) -> Result<Framebuffer, Error> {
    let samples = samples.min(gl.limits().get(Limit::MaxSamples).unwrap_or(1).max(1));
    let storage = |format| Renderbuffer::multisample(gl, 1, 1, format, samples);
    let colors = Framebuffer::builder(gl).color(&storage(Format::Rgba8)?).color(&storage(Format::Rgba8)?);
    colors.depth_stencil(&storage(Format::Depth24Stencil8)?).build()
}

fn both(target: &Framebuffer) -> Result<[[u8; 4]; 2], Error> {
    Ok([target.read_pixels(0, target.rect())?[0], target.read_pixels(1, target.rect())?[0]])
}

#[test]
fn a_resolve_keeps_each_attachment_apart() {
    check(&[Feature::MultipleTargets, Feature::TargetClears, Feature::Blit], |gl| {
        let source = two_colors(gl, 4)?;
        source.render(|pass| {
            pass.clear_color_target(0, floats(RED))?;
            pass.clear_color_target(1, floats(GREEN))?;
            pass.clear_stencil(7)
        })?;
        let resolved = two_colors(gl, 1)?;
        source.resolve_to(&resolved)?;
        assert_eq!(both(&resolved)?, [RED, GREEN]);
        source.blit_with(&resolved, Blit::color(0).into_target(1))?;
        assert_eq!(both(&resolved)?, [RED, RED]);

        let painter = Painter::new(gl)?;
        let where_marked = painter.pipeline().stencil(Stencil::new(Compare::Equal, 7)).build()?;
        resolved.render(|pass| painter.fill(pass, &where_marked, BLUE))?;
        assert_eq!(both(&resolved)?[0], BLUE);
        let too_few = Framebuffer::offscreen(gl, 1, 1)?;
        assert_error!(source.resolve_to(&too_few), Error::OutOfRange { .. });
        assert_eq!(pixels(&too_few)?, [NOTHING]);
        Ok(())
    });
}

#[test]
fn what_was_invalidated_is_never_seen() {
    check(&[], |gl| {
        let storage = Renderbuffer::new(gl, 1, 1, Format::Rgba4)?;
        let target = Framebuffer::builder(gl).color(&storage).build()?;
        let other_target = Framebuffer::builder(gl).color(&storage).build()?;
        let expected = if gl.supports(Feature::Invalidation) { NOTHING } else { RED };
        target.render(|pass| pass.clear_color(floats(RED)))?;
        target.invalidate(Aspects::DEPTH | Aspects::STENCIL)?;
        assert_eq!(pixels(&target)?, [RED]);
        target.invalidate(Aspects::all())?;
        assert_eq!(pixels(&other_target)?, [expected]);

        let painter = Painter::new(gl)?;
        target.render(|pass| {
            pass.set_pipeline(&painter.plain)?;
            target.invalidate(Aspects::COLOR)?;
            painter.fill(pass, &painter.plain, GREEN)
        })?;
        assert_eq!(pixels(&target)?, [GREEN]);
        Ok(())
    });
}

#[test]
fn a_pass_can_end_with_an_error_of_the_callers_own() {
    #[derive(Debug, PartialEq)]
    enum Own {
        NoMesh,
        Graphics(Option<Rule>),
    }
    impl From<Error> for Own {
        fn from(error: Error) -> Self {
            Self::Graphics(error.rule())
        }
    }
    let gl = context();
    let target = Framebuffer::offscreen(&gl, 1, 1).unwrap();
    assert_eq!(target.try_render(|_| Err::<(), _>(Own::NoMesh)), Err(Own::NoMesh));
    assert_eq!(target.try_render(|pass| Ok(pass.clear_depth(f32::NAN)?)), Err(Own::Graphics(Some(Rule::RasterValue))));
    let expected = if gl.supports(Feature::Compute) { Own::NoMesh } else { Own::Graphics(None) };
    assert_eq!(gl.try_compute(|_| Err::<(), _>(Own::NoMesh)), Err(expected));
}

#[test]
fn a_clear_of_an_area_comes_after_the_draw_before_it() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 4, 1)?;
        target.render(|pass| {
            painter.band(pass, &painter.plain, [-0.5, 1.0, 0.0], RED)?;
            pass.set_clear_area(Rect::new(0, 0, 2, 1))?;
            pass.clear_color(floats(BLUE))
        })?;
        assert_eq!(pixels(&target)?, [BLUE, BLUE, RED, RED]);
        Ok(())
    });
}

#[test]
fn a_target_with_no_attachment_can_have_layers() {
    let geometry = "#version 430
        layout(triangles, invocations = 3) in; layout(triangle_strip, max_vertices = 3) out;
        void main() {
            for (int at = 0; at < 3; at++) { gl_Layer = gl_InvocationID; gl_Position = gl_in[at].gl_Position; EmitVertex(); }
        }";
    let fragment = "#version 430
        layout(std430, binding = 0) buffer Counts { uint counts[]; };
        void main() { atomicAdd(counts[gl_Layer], uint(gl_Layer) + 1u); }";
    check(&[Feature::EmptyTargets, Feature::LayeredTargets, Feature::Glsl(GlslVersion::desktop(430))], |gl| {
        let target = Framebuffer::without_attachments(gl, Shape::d2_array(3, 2, 3))?;
        assert_error!(
            Framebuffer::without_attachments(gl, Shape::d2_array(1, 1, u32::MAX)),
            Error::LimitExceeded { .. }
        );
        let program = Program::builder(gl)
            .source(Stage::Vertex, format!("#version 430\n{COVER}"))
            .source(Stage::Geometry, geometry)
            .source(Stage::Fragment, fragment)
            .build()?;
        let counts = Buffer::new(gl, &[0u32; 3])?;
        cover(&target, &program, |pass| pass.set_storage_block(&program.storage_array("Counts")?, &counts))?;
        assert_eq!(counts.read()?, [6, 12, 18]);
        Ok(())
    });
}
