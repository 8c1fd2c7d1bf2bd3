use std::env;
use std::process::Command;

use gl_safe::testing::Comparison;
use gl_safe::{Context, Framebuffer, Image};

use crate::scene::Scene;

const FRAMES: u32 = 8;
/// The rows of egui's panel, at a scale of 1.
const PANEL: u32 = 24;

pub fn draw_the_scene_before_and_after_a_resize() {
    let has_x11 = env::var_os("DISPLAY").is_some() && cfg!(unix);
    let examples = [
        ("window", true),
        ("glutin", has_x11),
        ("egui_overlay", cfg!(feature = "egui")),
        ("sdl2", cfg!(feature = "sdl2") && has_x11),
    ];
    let gl = Context::headless().unwrap();
    let mut scene = Scene::new(&gl).unwrap();
    for (name, _) in examples.into_iter().filter(|(_, applies)| *applies) {
        let folder = tempfile::tempdir().unwrap();
        let program =
            env::current_exe().unwrap().with_file_name(format!("../examples/{name}{}", env::consts::EXE_SUFFIX));
        let mut command = Command::new(program);
        command.args(format!("--frames {FRAMES} --size 200 120 --resize 320 160 --out").split(' ')).arg(folder.path());
        if env::var_os("GL_SAFE_BACKEND").is_some_and(|backend| backend == "egl") {
            command.env("SDL_VIDEO_X11_FORCE_EGL", "1");
        }
        assert!(command.env("WINIT_X11_SCALE_FACTOR", "1").status().unwrap().success(), "{name} failed");

        let mut sizes = Vec::new();
        for frame in 0..FRAMES {
            let drawn = Image::load_png(folder.path().join(format!("{frame}.png"))).unwrap();
            let target = Framebuffer::offscreen(&gl, drawn.width(), drawn.height()).unwrap();
            scene.draw(&target, frame as f32 / 10.0).unwrap();
            let mut expected = target.read_image().unwrap();
            if name == "egui_overlay" {
                take_the_panel(&drawn, &mut expected);
            }
            let path = folder.path().join("expected.png");
            expected.save_png(&path).unwrap();
            Comparison::exact().tolerance(1).bless(false).name(format!("{name}, frame {frame}")).assert(&drawn, path);
            sizes.push((drawn.width(), drawn.height()));
        }
        sizes.dedup();
        assert_eq!(sizes, [(200, 120), (320, 160)], "{name}");
        println!("{name}: {FRAMES} frames match the headless scene");
    }
}

/// Checks that the panel is egui's grey with text on it, and puts it over the expected scene.
fn take_the_panel(drawn: &Image, expected: &mut Image) {
    let len = (drawn.width() * (PANEL + 1)) as usize;
    let panel = &drawn.pixels()[..len - drawn.width() as usize];
    let background = panel.iter().filter(|pixel| **pixel == panel[0]).count();
    assert!(
        panel.iter().all(|[red, green, blue, _]| red == green && green == blue)
            && (panel.len() / 2..panel.len() - 200).contains(&background)
    );
    expected.pixels_mut()[..len].copy_from_slice(&drawn.pixels()[..len]);
}
