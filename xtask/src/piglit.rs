//! `cargo xtask piglit`

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::packages::{self, Need};
use crate::shell::{cargo, run, target_dir};

pub const RUNNER_LIBRARIES: Need = Need {
    what: "what piglit's own runner links to",
    debian: &["libwaffle-1-0", "libgl1", "libgles2", "libxkbcommon0"],
    elsewhere: "Waffle, and apt-get and dpkg-deb to fetch Debian's piglit",
};

/// Both runners get the same driver. Most of a run is LLVM's work, so it optimises little and its results are kept.
const DRIVER: [(&str, &str); 6] = [
    ("GALLIUM_DRIVER", "llvmpipe"),
    ("LIBGL_ALWAYS_SOFTWARE", "1"),
    ("GALLIVM_PERF", "nopt"),
    ("LP_NUM_THREADS", "0"),
    ("LP_NATIVE_VECTOR_WIDTH", "128"),
    ("MESA_SHADER_CACHE_MAX_SIZE", "8G"),
];

pub fn run_tests(is_sample: bool, filters: &[String]) -> Result<()> {
    packages::ensure(&[packages::DRIVER, RUNNER_LIBRARIES])?;
    let folder = target_dir().join("piglit");
    let root = unpacked(&folder)?;
    let mut command = cargo("run --quiet --release --package piglit-runner -- compare");
    command.arg(root).args(is_sample.then_some("--sample")).args(filters);
    for inherited in ["GL_SAFE_BACKEND", "GL_SAFE_EGL_LIBRARY", "GL_SAFE_EMULATE"] {
        command.env_remove(inherited);
    }
    run(command.envs(DRIVER).env("MESA_SHADER_CACHE_DIR", folder.join("shader-cache")))
}

/// The package takes 2 GB, so it is not installed, and only the shader tests and their runner are taken from it.
fn unpacked(folder: &Path) -> Result<PathBuf> {
    let root = folder.join("files");
    if root.exists() {
        return Ok(root);
    }
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    let package = packages::download("piglit", staging.path())?;
    let files = staging.path().join("files");
    fs::create_dir(&files)?;
    let mut archive = Command::new("dpkg-deb").arg("--fsys-tarfile").arg(package).stdout(Stdio::piped()).spawn()?;
    let wanted = ["*.shader_test", "*/bin/shader_runner*", "*/piglit/lib/*"];
    let mut extract = Command::new("tar");
    // Each path starts with `./usr/lib/ARCHITECTURE/piglit`.
    extract.args(["--extract", "--strip-components=5", "--directory"]).arg(&files).arg("--wildcards").args(wanted);
    run(extract.stdin(archive.stdout.take().context("dpkg-deb has no output")?))?;
    ensure!(archive.wait()?.success(), "dpkg-deb could not read the package");
    fs::rename(files, &root)?;
    Ok(root)
}
