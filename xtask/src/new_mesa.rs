//! A current Mesa, from conda-forge, beside the system's.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{output, run, target_dir};

const VERSION: &str = "26.2.3";

/// Set to 1, it makes a missing micromamba an error.
const REQUIRED: &str = "GL_REQUIRE_NEW_MESA";

pub struct NewMesa(PathBuf);

impl NewMesa {
    /// Installs it under the target folder on first use. It is `None` where there is no micromamba to do that.
    pub fn fetch() -> Result<Option<Self>> {
        let prefix = target_dir().join(format!("mesa-{VERSION}"));
        let mark = prefix.join("complete");
        if !mark.exists() {
            if output(Command::new("micromamba").arg("--version")).is_none() {
                ensure!(
                    env::var_os(REQUIRED).is_none_or(|it| it != "1"),
                    "Mesa {VERSION} needs micromamba, which is missing"
                );
                return Ok(None);
            }
            let mut create = Command::new("micromamba");
            create.args(["create", "--quiet", "--yes", "--override-channels", "--channel", "conda-forge", "--prefix"]);
            run(create.arg(&prefix).arg(format!("mesalib={VERSION}")))?;
            std::fs::write(mark, "")?;
        }
        Ok(Some(Self(prefix)))
    }

    /// The environment in which a program finds it.
    pub fn settings(&self) -> Vec<(&'static str, String)> {
        let inside = |path: &str| self.0.join(path).display().to_string();
        vec![
            ("LD_LIBRARY_PATH", inside("lib")),
            ("__EGL_VENDOR_LIBRARY_DIRS", inside("share/glvnd/egl_vendor.d")),
            ("VK_DRIVER_FILES", inside(&format!("share/vulkan/icd.d/lvp_icd.{}.json", env::consts::ARCH))),
            // It crashes on the cache of an older Mesa.
            ("MESA_SHADER_CACHE_DIR", inside("shader-cache")),
        ]
    }
}
