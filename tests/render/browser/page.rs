//! The page that `cargo xtask web --serve` serves.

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
