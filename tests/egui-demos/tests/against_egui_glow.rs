//! Both painters must give the same pictures of egui's own demos. `GL_TEST_KEEP` names a folder to save ours in.

use std::collections::HashSet;
use std::path::Path;

use egui_demos::{Frame, GlowPainter, color_test, demo_windows};
use gl_safe::testing::{self, Comparison};
use gl_safe::{Context, Error, Framebuffer, Image, Preset};
use gl_safe_egui::Painter;

/// It is translucent, so that the blending of alpha shows.
const BACKGROUND: [f32; 4] = [0.1, 0.2, 0.3, 0.5];

/// Gives our pictures.
fn compare(gl: &Context, frames: &[Frame], dithers: bool) -> Result<Vec<Image>, Error> {
    let mut ours = Painter::new(gl)?;
    ours.set_dithering(dithers);
    let mut theirs = GlowPainter::new(gl, dithers)?;
    let mut pictures = Vec::new();
    for frame in frames {
        let own = picture(gl, frame, |target| {
            ours.update_textures(&mut frame.textures_delta())?;
            Ok(ours.paint(target, frame.pixels_per_point, &frame.primitives)?)
        })?;
        let expected = picture(gl, frame, |target| theirs.paint(target, frame, 1))?;
        let colors: HashSet<_> = expected.pixels().iter().step_by(7).collect();
        assert!(colors.len() > 100, "{frame:?} shows next to nothing");
        if let Some(folder) = std::env::var_os("GL_TEST_KEEP") {
            own.save_png(Path::new(&folder).join(format!("{} at {}.png", frame.name, frame.pixels_per_point)))?;
        }
        Comparison::exact().tolerance(1).name(&frame.name).assert_matches(&own, &expected);
        pictures.push(own);
    }
    Ok(pictures)
}

fn picture(gl: &Context, frame: &Frame, paint: impl FnOnce(&Framebuffer) -> Result<(), Error>) -> Result<Image, Error> {
    let target = Framebuffer::offscreen(gl, frame.size[0], frame.size[1])?;
    target.render(|pass| pass.clear_color(BACKGROUND))?;
    paint(&target)?;
    target.read_image()
}

#[test]
fn each_demo_window_is_the_same_with_both_painters() -> Result<(), Error> {
    let frames = demo_windows(1.0);
    assert!(frames.len() > 35, "only these were found: {frames:?}");
    let pictures = compare(&testing::context(), &frames, false)?;
    for (picture, frame) in pictures.iter().zip(&frames).skip(1) {
        assert_ne!(picture.pixels(), pictures[0].pixels(), "{frame:?} was not switched");
    }
    Ok(())
}

#[test]
fn the_colour_test_is_the_same_with_both_painters_at_each_scale() -> Result<(), Error> {
    for (pixels_per_point, dithers) in [(1.0, false), (1.0, true), (1.25, false), (2.0, true)] {
        compare(&testing::context(), &[color_test(pixels_per_point)], dithers)?;
    }
    Ok(())
}

#[test]
fn both_painters_agree_under_every_preset() {
    let frames = [color_test(1.5)];
    testing::for_presets(Preset::all_with_devices(), |gl| compare(gl, &frames, false).map(drop));
}
