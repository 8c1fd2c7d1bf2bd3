use gl_safe::testing::TestContext;
use gl_safe::window::winit::application::ApplicationHandler;
use gl_safe::window::winit::dpi::LogicalSize;
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::{ActiveEventLoop, EventLoop};
use gl_safe::window::winit::window::{WindowAttributes, WindowId};
use gl_safe::window::{Window, WindowBuilder};
use gl_safe::*;

use crate::support::*;

type Check = fn(&ActiveEventLoop) -> Result<(), Error>;

const CHECKS: &[(&str, Check)] = &[
    ("several windows and a headless context alternate", several_windows),
    ("windows that are built beside each other share their objects", sharing),
    ("sRGB is encoded only where it is asked for", srgb),
    ("samples smooth an edge", samples),
    ("objects outlive suspension and the window", suspension),
    ("presets choose the API", presets),
    ("a minimised window skips its frames", minimising),
    #[cfg(feature = "egui")]
    ("egui paints and takes a click", crate::gui::a_button_is_painted_and_clicked),
];

struct Runner(usize);

impl ApplicationHandler for Runner {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        for (name, check) in CHECKS {
            check(event_loop).unwrap();
            println!("{name}: ok");
            self.0 += 1;
        }
        event_loop.exit();
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, _: WindowEvent) {}
}

pub fn run() {
    let mut runner = Runner(0);
    EventLoop::new().unwrap().run_app(&mut runner).unwrap();
    assert_eq!(runner.0, CHECKS.len());
}

fn small() -> WindowBuilder {
    Window::builder(WindowAttributes::default().with_inner_size(LogicalSize::new(160, 64))).vsync(false)
}

/// Clears a frame, and gives its last pixel.
fn cleared(window: &mut Window, color: [f32; 4]) -> Result<Option<[u8; 4]>, Error> {
    window.frame(|target| {
        target.render(|pass| pass.clear_color(color).and(pass.clear_depth(1.0)).and(pass.clear_stencil(0)))?;
        Ok(target.read_image()?.pixel(target.width() - 1, target.height() - 1))
    })
}

fn several_windows(event_loop: &ActiveEventLoop) -> Result<(), Error> {
    let mut first = small().build(event_loop)?;
    let mut second = small().build(event_loop)?;
    let headless = Context::headless()?;
    let _watched = TestContext::watch(first.context().clone())?;
    let scale = first.winit().scale_factor();
    let default_backend = if cfg!(windows) { Backend::Wgl } else { Backend::Glx };
    let backend = std::env::var("GL_SAFE_BACKEND").map_or(Ok(default_backend), |name| name.parse())?;
    assert_eq!(first.context().capabilities().backend(), Some(backend));
    let nested = first.frame(|target| {
        assert_eq!(f64::from(target.width()), 160.0 * scale);
        target.render(|pass| {
            assert_eq!(cleared(&mut second, floats(GREEN))?, Some(GREEN));
            Framebuffer::offscreen(&headless, 1, 1)?.render(|inner| inner.clear_color(floats(BLUE)))?;
            pass.clear_color(floats(RED))
        })?;
        Ok(pixels(target)?[0])
    });
    assert_eq!(nested?, Some(RED));
    drop(second);
    assert_eq!(cleared(&mut first, floats(BLUE))?, Some(BLUE));
    Ok(())
}

fn sharing(event_loop: &ActiveEventLoop) -> Result<(), Error> {
    let mut first = small().build(event_loop)?;
    let taller = Window::builder(WindowAttributes::default().with_inner_size(LogicalSize::new(160, 96))).vsync(false);
    let mut second = taller.build_beside(event_loop, &first)?;
    let gl = TestContext::watch(first.context().clone())?;
    let texture = Texture::with_data(&gl, Shape::d2(1, 1), Format::Rgba8, &[GREEN])?;
    let sampler = Sampler::nearest(&gl)?;
    let viewer =
        program(&gl, COVER, "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv); }")?;
    let show = |target: &Framebuffer| {
        cover(target, &viewer, |pass| pass.set_texture(&viewer.texture("image")?, &texture, &sampler))
    };

    // Each keeps its own pixels and size, even while the other is drawn in the middle of its pass.
    let shown = first.frame(|outer| {
        outer.render(|pass| {
            pass.clear_color(floats(RED))?;
            let shown = second.frame(|inner| {
                assert_eq!(inner.height() * 2, outer.height() * 3);
                assert_rule(outer.blit_to(inner), Rule::TwoWindows);
                show(inner)?;
                pixels(inner)
            });
            assert_all(&shown?.unwrap(), GREEN);
            assert_all(&pixels(outer)?, RED);
            pass.clear_color(floats(WHITE))
        })?;
        pixels(outer)
    });
    assert_all(&shown?.unwrap(), WHITE);

    // Framebuffer 0 is the window whose frame it is, and no host's.
    second.frame(|_| Ok(()))?;
    let shown = first.frame(|target| {
        let plain = Framebuffer::window(&gl, target.width(), target.height())?;
        plain.render(|pass| pass.clear_color(floats(RED)))?;
        assert_rule(gl.draw_in_host(|_| Ok(())), Rule::NoHostTarget);
        pixels(target)
    });
    assert_all(&shown?.unwrap(), RED);

    texture.write(&[BLUE])?;
    assert_all(&first.frame(|target| show(target).and_then(|()| pixels(target)))?.unwrap(), BLUE);
    drop(first);
    assert_all(&second.frame(|target| show(target).and_then(|()| pixels(target)))?.unwrap(), BLUE);
    Ok(())
}

fn srgb(event_loop: &ActiveEventLoop) -> Result<(), Error> {
    for (is_srgb, expected) in [(false, 128), (true, 188)] {
        let mut window = small().srgb(is_srgb).build(event_loop)?;
        let _watched = TestContext::watch(window.context().clone())?;
        assert_near(cleared(&mut window, [0.5, 0.5, 0.5, 1.0])?.unwrap(), [expected, expected, expected, 255], 1);
    }
    Ok(())
}

fn samples(event_loop: &ActiveEventLoop) -> Result<(), Error> {
    let mut window = small().samples(4).build(event_loop)?;
    let painter = Painter::new(window.context())?;
    let edge = window.frame(|target| {
        assert_eq!(target.samples(), 4);
        let half_a_pixel = -1.0 + 1.0 / target.width() as f32;
        target.render(|pass| {
            pass.clear_color([0.0, 0.0, 0.0, 1.0]).and(painter.band(
                pass,
                &painter.plain,
                [-1.0, half_a_pixel, 0.0],
                WHITE,
            ))
        })?;
        Ok(pixels(target)?[0])
    });
    assert_near(edge?.unwrap(), [128, 128, 128, 255], 1);
    Ok(())
}

fn suspension(event_loop: &ActiveEventLoop) -> Result<(), Error> {
    let mut window = small().build(event_loop)?;
    let buffer = Buffer::new(window.context(), &[1u8, 2])?;
    let stale = window.frame(|target| Ok(target.clone()))?.unwrap();
    window.suspend();
    assert_rule(stale.render(|pass| pass.clear_color([0.0; 4])), Rule::NoWindowFramebuffer);
    assert_rule(stale.read_image(), Rule::NoWindowFramebuffer);
    assert_eq!(cleared(&mut window, floats(RED))?, None);
    window.resume().and(window.resume())?;
    assert_eq!((cleared(&mut window, floats(RED))?, buffer.read()?), (Some(RED), vec![1, 2]));

    let shared = window.context().share()?;
    let worker = std::thread::spawn(move || Ok::<_, Error>(Buffer::new(&shared.into_context()?, &[5u8])?.hand_over()?));
    assert_eq!(worker.join().unwrap()?.receive(window.context())?.read()?, [5]);
    drop(window);
    assert_eq!(buffer.read()?, [1, 2]);
    assert_rule(Framebuffer::window(buffer.context(), 1, 1), Rule::NoWindowFramebuffer);
    Ok(())
}

fn presets(event_loop: &ActiveEventLoop) -> Result<(), Error> {
    let is_embedded =
        |preset: &Preset| ["gles2", "gles3", "rpi4", "phone", "webgl2", "webgl1"].contains(&preset.name());
    for preset in Preset::all_with_devices().filter(|preset| cfg!(unix) || !is_embedded(preset)) {
        let mut window = small().context(Context::builder().emulate(preset)).build(event_loop)?;
        let _watched = TestContext::watch(window.context().clone())?;
        assert_eq!(is_es(window.context()), is_embedded(&preset));
        assert_eq!(cleared(&mut window, floats(GREEN))?, Some(GREEN));
    }
    Ok(())
}

fn minimising(event_loop: &ActiveEventLoop) -> Result<(), Error> {
    let mut window = small().build(event_loop)?;
    let is_wayland = std::env::var_os("WAYLAND_DISPLAY").is_some();
    for is_minimized in [false, true, false] {
        if cfg!(windows) || is_wayland {
            window.winit().set_minimized(is_minimized);
        } else {
            // Xvfb has no window manager, so the test sets the property that one would.
            let state = if is_minimized { "_NET_WM_STATE_HIDDEN" } else { "_NET_WM_STATE_FOCUSED" };
            let mut xprop = std::process::Command::new("xprop");
            xprop.args(["-id", &u64::from(window.id()).to_string(), "-f", "_NET_WM_STATE", "32a"]);
            assert!(xprop.args(["-set", "_NET_WM_STATE", state]).status().unwrap().success());
        }
        // Wayland does not tell, and a frame must still work there.
        assert_eq!(cleared(&mut window, floats(RED))?, (is_wayland || !is_minimized).then_some(RED));
    }
    Ok(())
}
