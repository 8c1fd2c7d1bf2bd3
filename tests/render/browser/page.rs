//! The page that `cargo xtask web --serve` serves, and that of the tutorial.

use gl_safe::*;

use super::*;
use crate::pictures::assert_close;

const LOAD: &str = "async () => {
    const frame = Object.assign(document.createElement('iframe'), { src: 'page/?width=256&height=144&stars=20000&still' });
    document.body.append(frame);
    while (frame.contentDocument.body?.dataset.drawn === undefined) await new Promise(resolve => setTimeout(resolve, 20));
    return frame;
}";

#[test]
fn the_page_shows_the_scene_and_the_galaxy() {
    run(async || {
        let frame = call_async(LOAD, &[]).await;
        let find = |selector: String| {
            call("(frame, selector) => frame.contentDocument.querySelector(selector)", &[&frame, &selector.into()])
        };
        for (name, caption_start) in
            [("scene", "Drawn with WebGL 2.0"), ("particles", "Simulated with transform feedback")]
        {
            let caption =
                call("caption => caption.textContent", &[&find(format!("#{name} figcaption"))]).as_string().unwrap();
            assert!(caption.starts_with(caption_start), "{caption}");
            let canvas = find(format!("#{name} canvas"));
            let gl = Context::adopt_webgl(&call("canvas => canvas.getContext('webgl2')", &[&canvas]))?;
            assert_close(&gl, &Image::new(256, 144, shown(&canvas))?, name, true);
        }
        call("frame => frame.remove()", &[&frame]);
        Ok(())
    });
}

/// Waits until the page has drawn, and then has its module draw the moment of the reference on another canvas.
const LOAD_TUTORIAL: &str = "async () => {
    const frame = Object.assign(document.createElement('iframe'), { src: 'tutorial/' });
    await new Promise(resolve => { frame.onload = resolve; document.body.append(frame); });
    const page = frame.contentWindow;
    const flat = new OffscreenCanvas(640, 480).getContext('2d');
    // A canvas is cleared once it has been shown, so it is copied right after the page has drawn.
    const request = page.requestAnimationFrame.bind(page);
    await new Promise(resolve => page.requestAnimationFrame = draw => request(time => {
        page.requestAnimationFrame = request;
        draw(time);
        flat.drawImage(page.document.querySelector('canvas'), 0, 0);
        resolve();
    }));
    const { View } = await page.eval('import(new URL(`main.js`, location))');
    const canvas = Object.assign(page.document.createElement('canvas'), { width: 256, height: 256 });
    new View(canvas).draw(0.9);
    const still = new OffscreenCanvas(256, 256);
    still.getContext('2d').drawImage(canvas, 0, 0);
    frame.remove();
    return [flat.canvas, still];
}";

#[test]
fn the_page_of_the_tutorial_shows_its_cube() {
    run(async || {
        let canvases = Array::from(&call_async(LOAD_TUTORIAL, &[]).await);
        let moving = Image::new(640, 480, shown(&canvases.get(0)))?;
        assert_eq!(moving.pixel(0, 0), [0, 51, 102, 255]);
        assert_ne!(moving.pixel(320, 240), moving.pixel(0, 0));

        let reference = Image::from_png(include_bytes!("../../../examples/tutorial/tests/references/cube.png"))?;
        let still = Image::new(256, 256, shown(&canvases.get(1)))?;
        testing::Comparison::across_drivers().assert_matches(&still, &reference);
        Ok(())
    });
}
