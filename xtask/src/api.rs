//! The listing of the public API, from which nothing may be removed.

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Context, Result, ensure};
use regex_lite::{Captures, Regex};

use crate::shell::{self, cargo, root, target_dir};

/// What follows from the registry is held by `generate --check`.
const GENERATED: [&str; 4] = ["gl_sys::gl::", "gl_sys::egl::", "gl_sys::glx::", "gl_sys::wgl::"];

/// Builds the documentation with warnings denied, and writes or checks the listings.
pub fn run(check: bool) -> Result<()> {
    for package in ["gl-sys", "gl-safe"] {
        let (path, now) = (root().join(package).join("public-api.txt"), listing(package)?);
        if !check {
            fs::write(&path, now.iter().map(|line| format!("{line}\n")).collect::<Vec<_>>().concat())?;
            continue;
        }
        let listed: BTreeSet<_> = fs::read_to_string(&path)?.lines().map(str::to_owned).collect();
        let lines = |from: &BTreeSet<String>, to| {
            from.difference(to).map(|line| format!("\n  {line}")).collect::<Vec<_>>().concat()
        };
        let (gone, new) = (lines(&listed, &now), lines(&now, &listed));
        ensure!(gone.is_empty(), "programs that use {package} would break, since these were removed or changed:{gone}");
        ensure!(
            new.is_empty(),
            "{package} has new public items; if they are to be kept for ever, run `cargo xtask api`:{new}"
        );
    }
    Ok(())
}

fn listing(package: &str) -> Result<BTreeSet<String>> {
    let mut rustdoc = cargo(&format!(
        "rustdoc --quiet --lib --all-features --package {package} -- -D warnings -Zunstable-options --output-format json"
    ));
    // Only this crate is let use the unstable option, so that nothing else is rebuilt differently.
    let name = package.replace('-', "_");
    shell::run(rustdoc.env("RUSTC_BOOTSTRAP", &name))?;
    let builder =
        public_api::Builder::from_rustdoc_json(target_dir().join(format!("doc/{name}.json"))).omit_blanket_impls(true);
    let api = builder.build().context("the `public-api` crate cannot read this toolchain's output; update it")?;
    let is_generated = |line: &String| {
        package == "gl-sys" && (line.contains("unsafe fn gl_sys::Gl::") || is_of_a_generated_module(line))
    };
    let is_unstable = |line: &String| {
        ["Freeze", "UnsafeUnpin", "StructuralPartialEq"].iter().any(|name| line.contains(&format!("marker::{name} ")))
    };
    let lines = api.items().map(ToString::to_string).filter(|line| !is_generated(line) && !is_unstable(line));
    without_foreign_modules(lines, &name)
}

/// Rustdoc names another crate's type by the private module that defines it. That changes with the crate's version and
/// even with the processor, as `glam::f32::sse2` does, and breaks no program.
fn without_foreign_modules(lines: impl Iterator<Item = String>, own: &str) -> Result<BTreeSet<String>> {
    let path = Regex::new(r"\b([a-z]\w*)(?:::[a-z]\w*)+::([A-Z])")?;
    let shorten = |found: &Captures<'_>| {
        if found[1] == *own { found[0].to_owned() } else { format!("{}::{}", &found[1], &found[2]) }
    };
    Ok(lines.map(|line| path.replace_all(&line, shorten).into_owned()).collect())
}

fn is_of_a_generated_module(line: &str) -> bool {
    let subject = line.split(['(', '=']).next().unwrap_or_default().split(": ").next().unwrap_or_default();
    GENERATED.iter().any(|module| subject.contains(module))
}

#[test]
fn only_the_modules_of_other_crates_are_left_out() {
    let line = "pub fn gl_safe::testing::Failure::of(glam::f32::sse2::mat4::Mat4) -> core::option::Option<u8>";
    let short = "pub fn gl_safe::testing::Failure::of(glam::Mat4) -> core::Option<u8>";
    assert_eq!(without_foreign_modules([line.to_owned()].into_iter(), "gl_safe").unwrap(), [short.to_owned()].into());
}
