//! A current Mesa, from conda-forge, beside the system's.

use std::env;
use std::path::PathBuf;

use anyhow::Result;

use crate::conda;

const VERSION: &str = "26.2.3";

pub struct NewMesa(PathBuf);

impl NewMesa {
    /// Installs it under the target folder on first use. It is `None` where there is no micromamba to do that.
    pub fn fetch() -> Result<Option<Self>> {
        let prefix = conda::install(&format!("mesa-{VERSION}"), &[&format!("mesalib={VERSION}")])?;
        Ok(prefix.map(Self))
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
