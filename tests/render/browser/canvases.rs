use gl_safe::web::{Canvas, CanvasElement};
use gl_safe::*;
use web_sys::OffscreenCanvas;

use super::*;

/// Red on the left of the upper row, over blue with no alpha.
fn paint(target: &Framebuffer) -> Result<(), Error> {
    let painter = Painter::new(target.context())?;
    let tested = painter.pipeline().depth_test(Compare::Less).stencil(Stencil::new(Compare::Equal, 3)).build()?;
    target.render(|pass| {
        pass.clear_color([0.0, 0.0, 1.0, 0.0])?;
        pass.clear_depth(1.0)?;
        pass.clear_stencil(3)?;
        pass.set_scissor(Rect::new(0, 1, 2, 1))?;
        painter.band(pass, &tested, [-1.0, 0.0, 0.0], RED)?;
        painter.band(pass, &tested, [-1.0, 0.0, 0.5], GREEN)
    })
}

fn assert_shows_a_frame(element: &impl CanvasElement) -> Result<(), Error> {
    let mut canvas = Canvas::builder(element).context(Context::builder().debug(true)).build()?;
    assert_eq!(canvas.context().capabilities().backend(), Some(Backend::WebGl));
    assert_eq!(canvas.context().description().version(), context().description().version());
    let read = canvas.frame(|target| paint(target).and_then(|()| pixels(target)))?;
    assert_eq!(shown(element.as_ref()), [RED, BLUE, BLUE, BLUE]);
    assert_eq!(read.unwrap(), [RED, BLUE, BLUE, BLUE]);
    Ok(())
}

#[test]
fn an_element_shows_a_frame() -> Result<(), Error> {
    assert_shows_a_frame(&new_element(2, 2))
}

#[test]
fn an_offscreen_canvas_shows_a_frame() -> Result<(), Error> {
    assert_shows_a_frame(&OffscreenCanvas::new(2, 2).unwrap())
}

#[test]
fn an_offscreen_canvas_shows_a_frame_in_a_worker() -> Result<(), Error> {
    assert!(call("() => self.document", &[]).is_undefined());
    assert_shows_a_frame(&OffscreenCanvas::new(2, 2).unwrap())
}

#[test]
fn a_headless_context_draws_and_awaits_in_a_worker() {
    check_async(&[], async |gl| {
        let target = Framebuffer::offscreen(gl, 2, 2)?;
        paint(&target)?;
        assert_eq!(target.read_image_async().await?.pixel(0, 0), RED);
        Ok(())
    });
}

#[test]
fn a_frame_follows_the_size_and_is_skipped_with_none() -> Result<(), Error> {
    let element = new_element(2, 2);
    let mut canvas = Canvas::new(&element)?;
    let size = |canvas: &mut Canvas| canvas.frame(|target| Ok([target.width(), target.height()]));
    canvas.frame(paint)?;
    canvas.resize(2, 2);
    assert_eq!(shown(&element)[0], RED);
    canvas.resize(5, 3);
    assert_eq!(size(&mut canvas)?, Some([5, 3]));
    element.set_width(0);
    assert_eq!(size(&mut canvas)?, None);
    Ok(())
}

#[test]
fn a_canvas_can_be_transparent_have_samples_or_encode_srgb() -> Result<(), Error> {
    let clear = |canvas: &mut Canvas, color| {
        canvas.frame(|target| target.render(|pass| pass.clear_color(color)).map(|()| target.samples()))
    };
    let element = new_element(1, 1);
    let samples = clear(&mut Canvas::builder(&element).transparent(true).samples(4).build()?, [0.2, 0.0, 0.0, 0.2])?;
    assert_eq!(shown(&element), [[255, 0, 0, 51]]);
    assert!(samples > Some(1));

    let element = new_element(1, 1);
    match Canvas::builder(&element).srgb(true).build() {
        // 0.5 is encoded as 0.735.
        Ok(mut canvas) => {
            clear(&mut canvas, [0.5, 0.0, 1.0, 1.0]).map(|_| assert_near(shown(&element)[0], [188, 0, 255, 255], 1))?
        }
        Err(error) => {
            assert!(matches!(error, Error::WindowSystem { .. }) && setting("GL_TEST_DRIVER").is_none(), "{error}")
        }
    }
    Ok(())
}

#[test]
fn the_version_can_be_chosen() -> Result<(), Error> {
    let version = |builder: ContextBuilder| Ok::<_, Error>(builder.headless()?.description().webgl());
    assert_eq!(version(Context::builder().max_version(2, 0))?, Some(Version::new(1, 0)));
    assert_eq!(Context::builder().emulate(Preset::WebGl1).headless()?.webgl().version(), Version::new(1, 0));
    assert_error!(version(Context::builder().version(3, 1)), Error::NoDriver(_));
    assert_error!(version(Context::builder().api(Api::Gl)), Error::NoDriver(_));
    assert_error!(version(Context::builder().backend(Backend::Egl)), Error::NoDriver(_));
    assert_eq!(Context::renderers()?.len(), 1);
    Ok(())
}

#[test]
fn a_canvas_that_cannot_have_a_context_says_why() -> Result<(), Error> {
    let reason = |element| Canvas::new(element).unwrap_err().to_string();
    let flat = new_element(1, 1);
    call("canvas => canvas.getContext('2d')", &[&flat]);
    assert!(reason(&flat).contains("a context of another kind"));

    let given_away = new_element(1, 1);
    given_away.transfer_control_to_offscreen().unwrap();
    assert!(reason(&given_away).contains("canvas: "));

    let taken = new_element(2, 2);
    let first = Canvas::new(&taken)?;
    assert!(reason(&taken).contains("still alive"), "{}", reason(&taken));
    drop(first);
    assert_shows_a_frame(&taken)
}

#[test]
fn more_contexts_than_a_page_may_have_can_come_and_go() -> Result<(), Error> {
    let first = context();
    for _ in 0..20 {
        Context::headless()?;
    }
    Framebuffer::offscreen(&first, 1, 1).map(drop)
}

#[test]
fn there_are_no_files_or_threads_and_no_panic_for_that() -> Result<(), Error> {
    let gl = context();
    let image = Image::from_fn(1, 1, |_, _| RED)?;
    assert_error!(image.save_png("red.png"), Error::Io { .. });
    assert_error!(Image::load_png("red.png"), Error::Io { .. });
    assert_error!(Source::from_file("sky.frag"), Error::Io { .. });
    assert!(testing::Comparison::exact().bless(true).check(&image, "red.png").is_err());
    assert_rule(gl.share(), Rule::CannotShare);
    let [vertex, fragment] = sources(&gl, COVER, "void main() { color = vec4(1.0); }");
    let cache = ProgramCache::new("cache");
    let builder = Program::builder(&gl).source(Stage::Vertex, vertex).source(Stage::Fragment, fragment).cache(&cache);
    assert_eq!(builder.build()?.cache_outcome(), CacheOutcome::Unused);
    Ok(())
}
