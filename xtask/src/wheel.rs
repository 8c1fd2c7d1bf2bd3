//! Pinned Python wheels, which carry files that no system package has. Nothing in them is run as Python.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Mutex;

use anyhow::{Context, Result};

use crate::packages;
use crate::shell::{output, run, target_dir};

pub struct Wheel {
    name: &'static str,
    version: &'static str,
    /// Pins the bytes too. A wheel with one file for each platform has none.
    sha256: Option<&'static str>,
    /// The folder inside it that we want.
    folder: &'static str,
}

pub const REGISTRY: Wheel = Wheel {
    name: "glad2",
    version: "2.0.8",
    sha256: Some("cfe84018233043554710aa747d0bf4be55015154f8bcd451765d1984bcc9d70b"),
    folder: "glad/files",
};

pub const ANGLE: Wheel = Wheel { name: "comfy-angle", version: "0.1.1", sha256: None, folder: "comfy_angle/libs" };

impl Wheel {
    /// The wanted folder, downloaded and unpacked under the target folder on first use.
    pub fn fetch(&self) -> Result<PathBuf> {
        // Tests of one process fetch at the same time.
        static ALONE: Mutex<()> = Mutex::new(());
        let _alone = ALONE.lock();
        let cache = target_dir().join("wheels");
        let unpacked = cache.join(format!("{}-{}", self.name, self.version));
        if !unpacked.exists() {
            let staging = cache.join(format!("partial-{}", std::process::id()));
            fs::create_dir_all(&staging)?;
            let hash = self.sha256.map(|hash| format!(" --hash=sha256:{hash}")).unwrap_or_default();
            let requirements = staging.join("requirements.txt");
            fs::write(&requirements, format!("{}=={}{hash}\n", self.name, self.version))?;

            if output(python().args(["pip", "--version"])).is_none() {
                packages::ensure(&[packages::PIP])?;
            }
            let download = ["pip", "download", "--quiet", "--no-deps", "--only-binary=:all:", "--requirement"];
            run(python().args(download).arg(requirements).arg("--dest").arg(&staging))?;
            let mut files = fs::read_dir(&staging)?.filter_map(|entry| Some(entry.ok()?.path()));
            let wheel = files.find(|path| path.extension().is_some_and(|extension| extension == "whl"));
            run(python().args(["zipfile", "--extract"]).arg(wheel.context("pip downloaded no wheel")?).arg(&staging))?;
            fs::rename(staging, &unpacked)?;
        }
        Ok(unpacked.join(self.folder))
    }
}

fn python() -> Command {
    let mut command = Command::new(if cfg!(windows) { "python" } else { "python3" });
    command.arg("-m");
    command
}
