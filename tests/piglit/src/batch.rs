//! Running many tests in one process, and going on after one that ends it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

use crate::script::Flavor;

/// The seconds after which a process counts as hung.
const PATIENCE: &str = "300";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Pass,
    Skip,
    /// With its cause, and after a tab any details.
    Fail(String),
}

#[derive(Clone, Copy)]
pub enum Runner<'a> {
    /// piglit's own, in this folder.
    Piglit(&'a Path, Flavor),
    Ours,
}

impl Runner<'_> {
    /// Gives a verdict for each file.
    pub fn run(self, files: &[PathBuf]) -> Result<Vec<Verdict>> {
        let mut verdicts = Vec::new();
        while verdicts.len() < files.len() {
            let rest = &files[verdicts.len()..];
            let output = self.command(rest)?.stderr(Stdio::null()).output().context("cannot start a runner")?;
            let before = verdicts.len();
            let text = String::from_utf8_lossy(&output.stdout);
            verdicts.extend(text.lines().filter_map(|line| self.verdict(line)).take(rest.len()));
            // Only a process that has got nowhere blames the test, since an earlier one may have ended it.
            if verdicts.len() == before {
                verdicts.push(Verdict::Fail(format!("the process ended\t{}", output.status)));
            }
        }
        Ok(verdicts)
    }

    fn command(self, files: &[PathBuf]) -> Result<Command> {
        let mut command = Command::new("timeout");
        command.arg(PATIENCE);
        match self {
            Self::Ours => command.arg(std::env::current_exe()?).arg("run").args(files),
            Self::Piglit(root, flavor) => {
                let program = match flavor {
                    Flavor::Es2 => "shader_runner_gles2",
                    Flavor::Es3 => "shader_runner_gles3",
                    Flavor::Compatibility | Flavor::Core => "shader_runner",
                };
                command.arg(root.join("bin").join(program)).args(files).args(["-auto", "-fbo", "-report-subtests"]);
                command.env("LD_LIBRARY_PATH", root.join("lib")).env("PIGLIT_PLATFORM", "surfaceless_egl")
            }
        };
        Ok(command)
    }

    fn verdict(self, line: &str) -> Option<Verdict> {
        let outcome = match self {
            Self::Ours => line.strip_prefix("verdict: ")?,
            Self::Piglit(..) => line.strip_prefix("PIGLIT: {")?.rsplit('"').nth(1)?,
        };
        Some(match outcome {
            "pass" => Verdict::Pass,
            "skip" => Verdict::Skip,
            cause => Verdict::Fail(cause.to_owned()),
        })
    }
}
