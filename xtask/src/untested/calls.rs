//! Finds the calls in tests through clippy's `disallowed_methods`, which knows the type of each receiver.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::shell::{cargo, root, target_dir};

const LINT: &str = "clippy::disallowed_methods";

/// The functions that tests call, and the files in which they do.
#[derive(Debug, Default, PartialEq)]
pub struct Calls {
    pub functions: BTreeSet<String>,
    pub files: BTreeSet<PathBuf>,
}

/// Runs clippy on every target with warnings denied, and notes which of these functions the tests call.
pub fn lint_and_find(functions: &BTreeSet<String>) -> Result<Calls> {
    // A forced warning stays one, even where warnings are denied or the lint is allowed.
    let arguments = format!(
        "clippy --workspace --all-targets --all-features --message-format=json -- -D warnings --force-warn {LINT}"
    );
    eprintln!("$ cargo {arguments}");
    let configuration = write_configuration(functions)?;
    let output = cargo(&arguments).env("CLIPPY_CONF_DIR", configuration).stderr(Stdio::inherit()).output()?;

    let mut calls = Calls::default();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let diagnostic = &serde_json::from_str::<Value>(line)?["message"];
        if diagnostic["code"]["code"] == LINT {
            calls.note(diagnostic);
        } else if let Some(text) = diagnostic["rendered"].as_str() {
            eprint!("{text}");
        }
    }
    ensure!(output.status.success(), "`cargo clippy` failed ({})", output.status);
    Ok(calls)
}

/// Writes a `clippy.toml` that disallows each of these functions, and gives its folder.
fn write_configuration(functions: &BTreeSet<String>) -> Result<PathBuf> {
    for name in ["clippy.toml", ".clippy.toml"] {
        ensure!(!root().join(name).exists(), "clippy would not read {name}; put its settings in {}", file!());
    }

    // Most crates of the workspace cannot see these paths. One that no crate sees is reported as never called.
    let entries: Vec<_> = functions.iter().map(|path| format!("{{ path = {path:?}, allow-invalid = true }}")).collect();
    let text = format!("disallowed-methods = [\n{}\n]\n", entries.join(",\n"));

    let folder = target_dir().join("untested");
    let file = folder.join("clippy.toml");
    // Cargo checks everything again if the file is touched.
    if fs::read_to_string(&file).ok().as_ref() != Some(&text) {
        fs::create_dir_all(&folder)?;
        fs::write(file, text)?;
    }
    Ok(folder)
}

impl Calls {
    fn note(&mut self, diagnostic: &Value) {
        let file = diagnostic["spans"][0]["file_name"].as_str().map(Path::new);
        let function = diagnostic["message"].as_str().and_then(|message| message.split('`').nth(1));
        if let (Some(file), Some(function)) = (file, function)
            && is_a_test(file)
        {
            self.functions.insert(function.to_owned());
            self.files.insert(file.to_owned());
        }
    }
}

/// A test that includes an example gives it a path such as `tests/render/../../examples/scene.rs`.
fn is_a_test(file: &Path) -> bool {
    let is_in = |folder| file.iter().any(|part| part == folder);
    file.is_relative() && is_in("tests") && !is_in("examples")
}

#[test]
fn only_calls_in_tests_count() {
    let mut calls = Calls::default();
    for (file, function) in [
        ("tests/render/raster.rs", "gl_safe::Stencil::new"),
        ("gl-safe/src/pipeline/builder.rs", "gl_safe::Stencil::on_fail"),
        ("tests/render/../../examples/scene/scene.rs", "gl_safe::Stencil::on_pass"),
    ] {
        let message = format!("use of a disallowed method `{function}`");
        calls.note(&serde_json::json!({ "message": message, "spans": [{ "file_name": file }] }));
    }
    let functions = ["gl_safe::Stencil::new".to_owned()].into();
    assert_eq!(calls, Calls { functions, files: ["tests/render/raster.rs".into()].into() });
}
