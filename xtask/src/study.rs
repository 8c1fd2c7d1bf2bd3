//! `cargo xtask study`

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::matrix;
use crate::packages;
use crate::shell::{self, cargo, target_dir};

/// It comes with Chromium.
const SWIFTSHADER_DRIVER: &str = "/usr/lib/chromium/vk_swiftshader_icd.json";

pub fn run(seed: u64) -> Result<()> {
    packages::ensure(&[packages::DRIVER, packages::OTHER_DRIVERS, packages::COMPILERS, packages::CHROMIUM])?;
    shell::run(&mut cargo("build --release --package study --features rivals"))?;
    let program = target_dir().join(format!("release/study{}", env::consts::EXE_SUFFIX));

    // The first driver draws the references.
    let mut folders = Vec::new();
    for driver in drivers()? {
        let folder = target_dir().join(format!("study/{seed}/{}", driver.name));
        let mut draw = Command::new(&program);
        driver.choose(&mut draw);
        shell::run(draw.arg("draw").arg(&folder).args(["--seed", &seed.to_string()]))?;
        folders.push(folder);
    }
    shell::run(Command::new(&program).arg("judge").args(folders))
}

/// A preset draws as llvmpipe does, and the scenes need more than ES 2.0.
fn drivers() -> Result<Vec<matrix::Driver>> {
    let mut drivers = matrix::drivers()?;
    drivers.retain(|driver| driver.is_installed && !driver.is_preset() && driver.name != "ANGLE, ES 2.0");
    let angle = drivers.iter().find(|driver| driver.name.starts_with("ANGLE")).cloned();
    let angle = angle.filter(|_| Path::new(SWIFTSHADER_DRIVER).exists());
    drivers.extend(angle.map(|mut angle| {
        angle.settings.push(("VK_DRIVER_FILES", SWIFTSHADER_DRIVER.to_owned()));
        matrix::Driver { name: "ANGLE on SwiftShader", ..angle }
    }));
    Ok(drivers)
}
