//! What the X server shows of each example, since a toolkit can lose a frame that was drawn rightly. It needs a display
//! with no window manager, and `xwd`.
#![cfg(all(feature = "glfw", feature = "gtk"))]

#[path = "../../common/darkroom.rs"]
mod darkroom;
#[path = "../../scene/scene.rs"]
mod scene;

use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use gl_safe::{Context, Error, Framebuffer, Image};

const SECONDS: f32 = 0.7;
const PATIENCE: Duration = Duration::from_secs(60);

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        drop(self.0.kill().and_then(|()| self.0.wait()));
    }
}

/// The examples' window, once it is there. An XWD file starts with big-endian words that describe the rest.
fn screenshot() -> Option<Image> {
    let output = Command::new("xwd").args(["-silent", "-nobdrs", "-name", "gl-safe"]).output().expect("xwd is missing");
    let file = output.status.success().then_some(output.stdout)?;
    let word = |index: usize| u32::from_be_bytes(file[index * 4..][..4].try_into().unwrap()) as usize;
    let [header_len, width, height, byte_order, pixel_bits, row_len, colors] = [0, 4, 5, 7, 11, 12, 19].map(word);
    assert_eq!(byte_order, 0, "the pixels are not little-endian");
    let rows = file[header_len + colors * 12..].chunks(row_len);
    let pixels = rows.flat_map(|row| row.chunks(pixel_bits / 8).take(width));
    let pixels = pixels.map(|bgr| [bgr[2], bgr[1], bgr[0], 255]).collect();
    Some(Image::new(width as u32, height as u32, pixels).unwrap())
}

fn headless_scene(width: u32, height: u32) -> Result<Image, Error> {
    let gl = Context::headless()?;
    let target = Framebuffer::offscreen(&gl, width, height)?;
    scene::Scene::new(&gl)?.draw(&target, SECONDS)?;
    target.read_image()
}

fn is_alike(shown: &Image, expected: &Image) -> bool {
    let mut channels = shown.pixels().as_flattened().iter().zip(expected.pixels().as_flattened());
    let has_size = shown.width() == expected.width() && shown.height() == expected.height();
    has_size && channels.all(|(a, b)| a.abs_diff(*b) <= 1)
}

fn assert_shows_the_scene(program: &str, scale: u32, settings: &[(&str, &str)]) -> Result<(), Error> {
    let example = || {
        let mut command = Command::new(program);
        command.args(["--size", "200", "120"]).env("GDK_SCALE", scale.to_string()).envs(settings.iter().copied());
        // Without these GTK looks for a session's services.
        command.envs([("GTK_A11Y", "none"), ("GSETTINGS_BACKEND", "memory")]);
        command
    };
    assert!(example().args(["--frames", "3"]).status().unwrap().success(), "{program} did not end well");

    let expected = headless_scene(320 * scale, 160 * scale)?;
    let still = example().args(["--resize", "320", "160", "--still", &SECONDS.to_string()]).spawn();
    let _running = Running(still.unwrap());
    let start = Instant::now();
    loop {
        let shown = screenshot();
        if shown.as_ref().is_some_and(|shown| is_alike(shown, &expected)) {
            return Ok(());
        }
        if start.elapsed() > PATIENCE {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("screen.png");
            shown.expect("no window opened").save_png(&path)?;
            panic!("{program} with {settings:?} does not show the scene, but {}", path.display());
        }
        std::thread::sleep(Duration::from_millis(100));
    }
}

/// It is one test, since the windows would cover each other.
#[test]
fn each_toolkit_shows_the_headless_scene_after_a_resize() -> Result<(), Error> {
    assert_shows_the_scene(env!("CARGO_BIN_EXE_glfw"), 1, &[])?;
    // GTK's GL renderer takes the widget's texture on a shared context, and the other one reads it back.
    assert_shows_the_scene(env!("CARGO_BIN_EXE_gtk"), 1, &[("GSK_RENDERER", "gl")])?;
    assert_shows_the_scene(env!("CARGO_BIN_EXE_gtk"), 2, &[("GSK_RENDERER", "gl")])?;
    assert_shows_the_scene(env!("CARGO_BIN_EXE_gtk"), 1, &[("GSK_RENDERER", "cairo")])
}
