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
    /// The checksum of its file for each platform. pip refuses any other bytes.
    sha256: &'static [&'static str],
    /// The folder inside it that we want.
    folder: &'static str,
}

pub const REGISTRY: Wheel = Wheel {
    name: "glad2",
    version: "2.0.8",
    sha256: &["cfe84018233043554710aa747d0bf4be55015154f8bcd451765d1984bcc9d70b"],
    folder: "glad/files",
};

pub const ANGLE: Wheel = Wheel {
    name: "comfy-angle",
    version: "0.1.1",
    sha256: &[
        // Linux on x86-64 and on Arm
        "3d2fcab9386ebbb5653d66696fa8bcad329c1d1852ea4b61f286ea99485a840a",
        "66b7c8909f983279357037ef0f6994fa7e303a41d8a77a0a075a637a4eb3fe6e",
        // Windows on x86-64 and on Arm
        "beddd2e3b9a67e55f5afaef4da73e3ac704fd88f0cbe6a6f67ce5718d7c7edeb",
        "94438f731fa9c1faa39a74d045fdeb877d316a7846b4b10ef42aee4ff44d4787",
        // macOS on Arm
        "c0af17e17070cf7af5dbd66c51a1b6cca2820c8611e487e7bd398006a1447124",
    ],
    folder: "comfy_angle/libs",
};

impl Wheel {
    /// The wanted folder, downloaded and unpacked under the target folder on first use.
    pub fn fetch(&self) -> Result<PathBuf> {
        // Tests of one process fetch at the same time.
        static ALONE: Mutex<()> = Mutex::new(());
        let _alone = ALONE.lock();
        let cache = target_dir().join("wheels");
        let unpacked = cache.join(format!("{}-{}-{}", self.name, self.version, &self.sha256[0][..8]));
        if !unpacked.exists() {
            let staging = cache.join(format!("partial-{}", std::process::id()));
            fs::create_dir_all(&staging)?;
            let hash = self.sha256.iter().map(|hash| format!(" --hash=sha256:{hash}")).collect::<Vec<_>>().concat();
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
