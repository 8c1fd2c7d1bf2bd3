//! Programs from conda-forge, for what Debian lacks.

use std::env;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{output, run, target_dir};

/// Either one, set to 1, makes a missing micromamba an error.
const REQUIRING_VARIABLES: [&str; 2] = ["GL_REQUIRE_CONDA", "GL_REQUIRE_NEW_MESA"];

/// Installs packages into a folder of this name under the target folder, on first use, and gives its path. It is `None`
/// where there is no micromamba to do that.
pub fn install(folder: &str, packages: &[&str]) -> Result<Option<PathBuf>> {
    let prefix = target_dir().join(folder);
    let mark = prefix.join("complete");
    if mark.exists() {
        return Ok(Some(prefix));
    }
    if output(Command::new("micromamba").arg("--version")).is_none() {
        let is_required = REQUIRING_VARIABLES.iter().any(|name| env::var_os(name).is_some_and(|value| value == "1"));
        ensure!(!is_required, "{folder} needs micromamba, which is missing");
        return Ok(None);
    }
    let mut create = Command::new("micromamba");
    create.args(["create", "--quiet", "--yes", "--override-channels", "--channel", "conda-forge", "--prefix"]);
    run(create.arg(&prefix).args(packages))?;
    fs::write(mark, "")?;
    Ok(Some(prefix))
}
