//! The tests under AddressSanitizer.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{self, cargo, output, test_program};

pub fn run() -> Result<()> {
    let version = output(&mut cargo("--version --verbose")).context("cannot run cargo")?;
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).context("cargo does not name its host")?;
    // Naming the target keeps the sanitiser out of build scripts and derives.
    let test = |tests: &str| {
        let mut command = cargo(&format!("test --package gl-examples {tests} --target {host} --target-dir"));
        command
            .arg(shell::target_dir().join("sanitizer"))
            .env("RUSTC_BOOTSTRAP", "1")
            .env("RUSTFLAGS", "-Zsanitizer=address");
        // The drivers keep memory until the process ends. `tests/memory.rs` watches for leaks instead.
        command.env("ASAN_OPTIONS", "detect_leaks=0:allocator_may_return_null=1");
        command
    };
    shell::run(&mut test("--test render --test contexts --test driver --test images"))?;

    let canary = test_program(&mut test("--test sanitizer_canary"), "sanitizer_canary")?;
    let report = String::from_utf8_lossy(&Command::new(canary).output()?.stderr).into_owned();
    ensure!(
        report.contains("AddressSanitizer: heap-buffer-overflow"),
        "the sanitiser missed a deliberate over-read:\n{report}"
    );
    eprintln!("The sanitiser caught the deliberate over-read.");
    Ok(())
}
