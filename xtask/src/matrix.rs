//! The rendering tests, on every driver and under every preset.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::new_mesa::NewMesa;
use crate::shell::root;
use crate::wheel;

const ZINK: [(&str, &str); 3] =
    [("MESA_LOADER_DRIVER_OVERRIDE", "zink"), ("GALLIUM_DRIVER", "zink"), ("LIBGL_ALWAYS_SOFTWARE", "1")];
const LLVMPIPE: [(&str, &str); 2] = [("GALLIUM_DRIVER", "llvmpipe"), ("LIBGL_ALWAYS_SOFTWARE", "1")];
/// With contexts on two threads, ANGLE can make lavapipe wait for ever on an event.
const NO_EVENTS: (&str, &str) =
    ("ANGLE_FEATURE_OVERRIDES_DISABLED", "useVkEventForImageBarrier:useVkEventForBufferBarrier");

/// The `unit` step runs this test.
const CHOOSES_ITS_OWN_DRIVER: &str = "sweep::none_is_a_gl_error_on_a_mesa_that_stops_at_an_older_version";

#[derive(Clone)]
pub struct Driver {
    pub name: &'static str,
    /// Its column in `tests/render/expected_features.txt`.
    pub column: &'static str,
    /// What each context of the run must say of itself, joined by `|`.
    pub expected: String,
    pub settings: Vec<(&'static str, String)>,
    pub is_installed: bool,
}

impl Driver {
    pub fn is_preset(&self) -> bool {
        self.settings.iter().any(|(name, _)| *name == "GL_SAFE_EMULATE")
    }

    /// Makes a command use this driver, whatever our own environment says.
    pub fn choose(&self, command: &mut Command) {
        for inherited in ["GL_SAFE_BACKEND", "GL_SAFE_API", "GL_SAFE_EGL_LIBRARY", "GL_SAFE_EMULATE", "GL_SAFE_BLESS"] {
            command.env_remove(inherited);
        }
        command.envs(self.settings.iter().cloned());
    }
}

pub fn drivers() -> Result<Vec<Driver>> {
    let angle = wheel::ANGLE.fetch()?.join("libEGL.so").display().to_string();
    let driver = |name, column, expected: &str, settings: &[(&'static str, &str)]| Driver {
        name,
        column,
        expected: expected.to_owned(),
        settings: LLVMPIPE.iter().chain(settings).map(|(name, value)| (*name, (*value).to_owned())).collect(),
        is_installed: true,
    };
    let new_mesa = NewMesa::fetch()?;
    let on_new_mesa = |mut driver: Driver| {
        driver.settings.extend(new_mesa.iter().flat_map(NewMesa::settings));
        Driver { is_installed: new_mesa.is_some(), ..driver }
    };
    let preset = |name, version: &str| {
        driver(name, name, &format!("EGL: {version}|on llvmpipe|(emulating {name})"), &[("GL_SAFE_EMULATE", name)])
    };
    Ok(vec![
        driver("llvmpipe", "gl", "EGL: OpenGL 4.|core on llvmpipe", &[]),
        driver("llvmpipe, ES", "es", "EGL: OpenGL ES 3.2 on llvmpipe", &[("GL_SAFE_API", "gles")]),
        driver("OSMesa", "osmesa", "OSMesa: OpenGL 4.|core on llvmpipe", &[("GL_SAFE_BACKEND", "osmesa")]),
        driver("softpipe", "softpipe", "EGL: OpenGL 3.3 core on softpipe", &[("GALLIUM_DRIVER", "softpipe")]),
        driver("zink", "zink", "EGL: OpenGL 4.|core on zink", &ZINK),
        driver(
            "ANGLE, ES 3.1",
            "angle31",
            "EGL: OpenGL ES 3.1 on ANGLE",
            &[("GL_SAFE_EGL_LIBRARY", &angle), NO_EVENTS],
        ),
        driver(
            "ANGLE, ES 2.0",
            "angle20",
            "EGL: OpenGL ES 2.0 on ANGLE",
            &[("GL_SAFE_EGL_LIBRARY", &angle), NO_EVENTS, ("GL_TEST_EXACTLY_ES2", "1")],
        ),
        on_new_mesa(driver("llvmpipe 26.2", "gl26", "EGL: OpenGL 4.|core on llvmpipe", &[])),
        on_new_mesa(driver("zink 26.2", "zink26", "EGL: OpenGL 4.|core on zink", &ZINK)),
        preset("gl21", "OpenGL 2.1"),
        preset("gl33", "OpenGL 3.3 core"),
        preset("macos", "OpenGL 4.1 core"),
        preset("gles2", "OpenGL ES 2.0"),
        preset("gles3", "OpenGL ES 3.0"),
        preset("rpi4", "OpenGL ES 3.1"),
        preset("phone", "OpenGL ES 3.2"),
        preset("webgl2", "OpenGL ES 3.0"),
        preset("webgl1", "OpenGL ES 2.0"),
    ])
}

/// Runs the suite on each driver whose name contains `only`, and gives the table of results and whether all passed.
pub fn run(suite: &Path, only: &str, filter: &[String]) -> Result<(String, bool)> {
    let drivers: Vec<_> =
        drivers()?.into_iter().filter(|driver| driver.name.to_lowercase().contains(&only.to_lowercase())).collect();
    ensure!(!drivers.is_empty(), "no driver's name contains {only:?}");
    let mut table =
        format!("{:<15}{:<8}{:>7}{:>8}{:>13}{:>9}\n", "driver", "result", "passed", "failed", "driver bugs", "seconds");
    let mut has_passed = true;
    for driver in &drivers {
        let Driver { name, column, expected, is_installed, .. } = driver;
        if !is_installed {
            table += &format!("{name:<15}did not run, since micromamba is missing\n");
            continue;
        }
        eprintln!("Rendering on {name}");
        let mut command = Command::new(suite);
        driver.choose(&mut command);
        let start = Instant::now();
        let output = command
            .args(["--show-output", "--skip", CHOOSES_ITS_OWN_DRIVER])
            .args(filter)
            .current_dir(root())
            .env("GL_TEST_EXPECT", expected)
            .env("GL_TEST_DRIVER", column)
            .output()?;
        let text = String::from_utf8_lossy(&output.stdout);
        let count = |ending| text.lines().filter(|line| line.starts_with("test ") && line.ends_with(ending)).count();
        let passed = count("... ok");
        let failed = count("... FAILED");
        let bugs = text.matches("\nexpected failure: ").count();
        let is_good = output.status.success() && passed > 0;
        if !is_good {
            let failures = text.split_once("\nfailures:").map_or(&*text, |(_, failures)| failures);
            eprintln!("{failures}\n{}\n{name}: {}", String::from_utf8_lossy(&output.stderr), output.status);
        }
        has_passed &= is_good;
        table += &format!(
            "{name:<15}{:<8}{passed:>7}{failed:>8}{bugs:>13}{:>9}\n",
            if is_good { "ok" } else { "FAILED" },
            start.elapsed().as_secs()
        );
    }
    Ok((table, has_passed))
}
