//! The system packages that the tasks need.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{output, run};

/// Debian packages, and what to tell someone on another system.
pub struct Need {
    pub what: &'static str,
    pub debian: &'static [&'static str],
    pub elsewhere: &'static str,
}

pub const PIP: Need = Need { what: "pip", debian: &["python3", "python3-pip"], elsewhere: "Python 3 with pip" };

pub const DRIVER: Need = Need {
    what: "an OpenGL driver",
    debian: &["libegl1", "libegl-mesa0", "libgl1-mesa-dri"],
    elsewhere: "your GPU's driver, or Mesa with EGL (mesa-libEGL and mesa-dri-drivers on Fedora, mesa on Arch)",
};

pub const OTHER_DRIVERS: Need = Need {
    what: "OSMesa and a software Vulkan driver",
    debian: &["libosmesa6", "libgles2", "libvulkan1", "mesa-vulkan-drivers"],
    elsewhere: "Mesa's OSMesa and lavapipe, and the Vulkan loader",
};

pub const COMPILERS: Need = Need { what: "a C++ compiler, for libFuzzer", debian: &["g++"], elsewhere: "GCC or Clang" };

pub const MODELS: Need = Need {
    what: "Assimp's test models, and xdotool to drive the viewer and the playground",
    debian: &["assimp-testmodels", "xdotool", "x11-apps"],
    elsewhere: "xdotool and xwd, and name the folder test/models/glTF2 of Assimp's source in GL_TEST_MODELS",
};

pub const CHROMIUM: Need =
    Need { what: "Chromium", debian: &["chromium"], elsewhere: "Chromium or Chrome, and name it in GL_WEB_BROWSER" };

pub const X11: Need = Need {
    what: "a virtual X server with GLX",
    debian: &["xvfb", "xauth", "libgl1", "libglx-mesa0"],
    elsewhere: "Xvfb and xvfb-run",
};

pub const WINDOWS: Need = Need {
    what: "Weston, SDL2 and the X11 client libraries",
    debian: &[
        "weston",
        "libsdl2-dev",
        "libxkbcommon-x11-0",
        "libxcursor1",
        "libxi6",
        "libx11-xcb1",
        "libwayland-egl1",
        "x11-utils",
    ],
    elsewhere: "Weston, SDL2 with its development files, libxkbcommon-x11 and xprop",
};

/// Installs what is missing on Debian and Ubuntu. Elsewhere it names what is needed, and leaves that to the user.
pub fn ensure(needs: &[Need]) -> Result<()> {
    if output(Command::new("apt-get").arg("--version")).is_none() {
        for need in needs {
            eprintln!("This task needs {}. If that is missing, install {}.", need.what, need.elsewhere);
        }
        return Ok(());
    }
    let missing: Vec<_> = needs.iter().flat_map(|need| need.debian).filter(|name| !is_installed(name)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.iter().map(|name| **name).collect::<Vec<_>>().join(" ");
    eprintln!("Installing the system packages that are missing: {names}");
    run(apt_get().arg("update"))
        .or_else(|error| {
            // One broken third-party source should not stop an install from the others.
            eprintln!("warning: {error}");
            anyhow::Ok(())
        })
        .and_then(|()| run(apt_get().args(["install", "--yes", "--no-install-recommends"]).args(missing)))
        .with_context(|| format!("run `apt-get install {names}` as root, then try again"))
}

/// Fetches a package's file into an empty folder, and does not install it.
pub fn download(package: &str, folder: &Path) -> Result<PathBuf> {
    let fetch = || run(Command::new("apt-get").args(["-qq", "download", package]).current_dir(folder));
    fetch().or_else(|_| run(apt_get().arg("update")).and_then(|()| fetch()))?;
    Ok(folder.read_dir()?.next().context("apt-get downloaded nothing")??.path())
}

fn is_installed(package: &str) -> bool {
    let status = output(Command::new("dpkg-query").args(["--show", "--showformat=${db:Status-Status}\n", package]));
    status.is_some_and(|status| status.lines().any(|line| line == "installed"))
}

pub fn is_root() -> bool {
    output(Command::new("id").arg("-u")).is_some_and(|id| id.trim() == "0")
}

fn apt_get() -> Command {
    let mut command = Command::new(if is_root() { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]);
    command
}
