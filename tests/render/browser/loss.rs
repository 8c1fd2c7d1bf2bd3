//! Contexts that the browser takes away, through `WEBGL_lose_context`.

use gl_safe::web::Canvas;
use gl_safe::*;

use super::*;

/// Gives the extension, which cannot be asked for once the context is lost.
fn lose(gl: &Context) -> Result<JsValue, Error> {
    let lose =
        "gl => { const extension = gl.getExtension('WEBGL_lose_context'); extension.loseContext(); return extension; }";
    Ok(call(lose, &[gl.webgl().js_context()]))
}

async fn restore(element: &JsValue, extension: &JsValue) {
    let restore = "(canvas, extension) => new Promise(resolve => {
        canvas.addEventListener('webglcontextrestored', resolve);
        canvas.addEventListener('webglcontextlost', () => setTimeout(() => extension.restoreContext()));
    })";
    call_async(restore, &[element, extension]).await;
}

fn fill(canvas: &mut Canvas, painter: &Painter, color: [u8; 4]) -> Result<Option<()>, Error> {
    canvas.frame(|target| target.render(|pass| painter.fill(pass, &painter.plain, color)))
}

/// Objects that were made before the loss.
struct Survivors {
    painter: Painter,
    target: Framebuffer,
    buffer: Buffer<u8>,
    texture: Texture,
}

type Operation = fn(&Context, &Survivors) -> Result<(), Error>;

const OPERATIONS: &[(&str, Operation)] = &[
    ("a pass", |_, old| old.target.render(|pass| old.painter.fill(pass, &old.painter.plain, RED))),
    ("a read-back", |_, old| old.target.read_image().map(drop)),
    ("a write", |_, old| old.buffer.write(0, &[1])),
    ("an upload", |_, old| old.texture.write(&RED)),
    ("a buffer", |gl, _| Buffer::new(gl, &[0u8]).map(drop)),
    ("a stream", |gl, _| IndexStream::<u16>::new(gl, 4).map(drop)),
    ("a texture", |gl, _| Texture::new(gl, Shape::d2(1, 1), Format::Rgba8).map(drop)),
    ("a renderbuffer", |gl, _| Renderbuffer::new(gl, 1, 1, Format::Depth16).map(drop)),
    ("a framebuffer", |gl, old| Framebuffer::builder(gl).color(&old.texture).build().map(drop)),
    ("a program", |gl, _| Painter::new(gl).map(drop)),
    ("a flush", |gl, _| gl.flush()),
    ("glow", |gl, _| gl.glow().map(drop)),
    // SAFETY: the closure does nothing.
    ("raw GL", |gl, _| unsafe { gl.with_raw_gl(|| ()) }),
];

#[test]
fn whatever_comes_first_after_a_loss_gives_context_lost_and_a_new_context_works() -> Result<(), Error> {
    for (name, operation) in OPERATIONS {
        let gl = Context::headless()?;
        let old = Survivors {
            painter: Painter::new(&gl)?,
            target: Framebuffer::offscreen(&gl, 1, 1)?,
            buffer: Buffer::new(&gl, &[0])?,
            texture: Texture::new(&gl, Shape::d2(1, 1), Format::Rgba8)?,
        };
        lose(&gl)?;
        let outcome = operation(&gl, &old);
        assert!(matches!(outcome, Err(Error::ContextLost)) && gl.is_lost(), "{name} gave {outcome:?}");
    }
    assert_eq!(shade(&program(&context(), COVER, "void main() { color = vec4(1.0); }")?, 1, |_| Ok(()))?, [WHITE]);
    Ok(())
}

#[test]
fn a_loss_inside_a_pass_ends_it_with_context_lost() -> Result<(), Error> {
    let gl = Context::headless()?;
    let painter = Painter::new(&gl)?;
    let outcome = Framebuffer::offscreen(&gl, 1, 1)?.render(|pass| {
        lose(&gl)?;
        painter.fill(pass, &painter.plain, RED)
    });
    assert_error!(outcome, Error::ContextLost);
    Ok(())
}

#[test]
fn a_loss_ends_what_is_being_awaited() {
    run(async || {
        let gl = Context::headless()?;
        let image = Framebuffer::offscreen(&gl, 1, 1)?.read_image_async();
        let query = Query::new(&gl, QueryKind::AnySamplesPassed);
        query.iter().try_for_each(|query| query.measure(|| Ok(())))?;
        lose(&gl)?;
        match query {
            Ok(query) => {
                assert_error!(query.result_async().await, Error::ContextLost);
                assert_error!(image.await, Error::ContextLost);
            }
            // WebGL 1 has read the image at once.
            Err(_) => assert_eq!(image.await?.pixels(), [NOTHING]),
        }
        Ok(())
    });
}

#[test]
fn a_restored_canvas_takes_a_new_context_and_the_old_one_stays_lost() {
    run(async || {
        let element = new_element(1, 1);
        let mut old = Canvas::new(&element)?;
        let old_painter = Painter::new(old.context())?;
        let extension = lose(old.context())?;
        assert_error!(Canvas::new(&element), Error::ContextLost);
        // The old context makes no call until the canvas works again.
        restore(&element, &extension).await;

        let mut new = Canvas::builder(&element).context(Context::builder().debug(true)).build()?;
        let painter = Painter::new(new.context())?;
        fill(&mut new, &painter, GREEN)?;
        assert_error!(fill(&mut old, &old_painter, RED), Error::ContextLost);
        assert!(old.context().is_lost());
        drop((old, old_painter));
        assert_eq!(shown(&element), [GREEN]);
        fill(&mut new, &painter, BLUE)?;
        assert_eq!(shown(&element), [BLUE]);
        Ok(())
    });
}

#[test]
fn a_canvas_that_is_dropped_as_soon_as_it_is_lost_can_be_restored() {
    run(async || {
        let element = new_element(1, 1);
        let old = Canvas::new(&element)?;
        let extension = lose(old.context())?;
        drop(old);
        restore(&element, &extension).await;

        let mut new = Canvas::new(&element)?;
        let painter = Painter::new(new.context())?;
        fill(&mut new, &painter, GREEN)?;
        assert_eq!(shown(&element), [GREEN]);
        Ok(())
    });
}
