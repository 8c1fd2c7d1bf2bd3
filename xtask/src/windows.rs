//! The tests that open windows, on each display server.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::new_mesa::NewMesa;
use crate::shell::{self, cargo, test_program, with_x_server};
use crate::test::EVERYTHING;

pub fn run() -> Result<()> {
    // With no target named, cargo builds the examples too, which the tests start.
    let suite = test_program(&mut cargo(&format!("test {EVERYTHING}")), "windows")?;
    let settings_test = test_program(&mut cargo(&format!("test {EVERYTHING}")), "window_settings")?;
    for (backend, scale) in [("glx", "1"), ("egl", "2")] {
        eprintln!("Windows on X11, with {backend}");
        for program in [&suite, &settings_test] {
            shell::run(&mut with_x_server(
                Command::new(program).env("GL_SAFE_BACKEND", backend).env("WINIT_X11_SCALE_FACTOR", scale),
            ))?;
        }
    }
    match NewMesa::fetch()? {
        Some(mesa) => {
            eprintln!("A window on an EGL with no ES");
            let mut test = Command::new(&settings_test);
            shell::run(&mut with_x_server(test.envs(mesa.settings()).env("GL_SAFE_BACKEND", "egl")))?;
        }
        None => eprintln!("A window on an EGL with no ES did not run, since micromamba is missing"),
    }
    eprintln!("Windows on Wayland");
    // The path of a socket is limited to about 100 bytes, so it cannot lie in the checkout.
    let folder = tempfile::tempdir()?;
    let mut weston = Command::new("weston");
    weston
        .args(["--backend=headless-backend.so", "--socket=wayland-test", "--idle-time=0", "--no-config"])
        .env("XDG_RUNTIME_DIR", folder.path());
    let _server = Server(weston.stdout(Stdio::null()).stderr(Stdio::null()).spawn().context("cannot start weston")?);
    let start = Instant::now();
    while fs::metadata(folder.path().join("wayland-test")).is_err() {
        ensure!(start.elapsed() < Duration::from_secs(30), "weston did not start");
        std::thread::sleep(Duration::from_millis(50));
    }
    let settings = [("WAYLAND_DISPLAY", "wayland-test"), ("GL_SAFE_BACKEND", "egl")];
    shell::run(Command::new(&suite).envs(settings).env("XDG_RUNTIME_DIR", folder.path()).env_remove("DISPLAY"))
}

/// Ends with the tests, whether or not they pass.
struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        drop(self.0.kill().and_then(|()| self.0.wait()));
    }
}
