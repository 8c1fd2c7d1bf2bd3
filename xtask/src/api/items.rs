//! The lines of the listing that give each public item's signature.

use anyhow::{Context, Result};
use regex_lite::{Captures, Regex};

use super::Listing;
use crate::rustdoc::Library;

/// What follows from the registry is held by `generate --check`.
const GENERATED: [&str; 4] = ["gl_sys::gl::", "gl_sys::egl::", "gl_sys::glx::", "gl_sys::wgl::"];

pub fn lines(library: &Library) -> Result<Listing> {
    let builder = public_api::Builder::from_rustdoc_json(library.write_json()?).omit_blanket_impls(true);
    let api = builder.build().context("the `public-api` crate cannot read this toolchain's output; update it")?;
    let is_generated = |line: &String| {
        library.package == "gl-sys" && (line.contains("unsafe fn gl_sys::Gl::") || is_of_a_generated_module(line))
    };
    let is_unstable = |line: &String| {
        ["Freeze", "UnsafeUnpin", "StructuralPartialEq"].iter().any(|name| line.contains(&format!("marker::{name} ")))
    };
    let lines = api.items().map(ToString::to_string).filter(|line| !is_generated(line) && !is_unstable(line));
    without_foreign_modules(lines, &library.crate_name())
}

/// Rustdoc names another crate's type by the private module that defines it. That changes with the crate's version and
/// even with the processor, as `glam::f32::sse2` does, and breaks no program.
fn without_foreign_modules(lines: impl Iterator<Item = String>, own: &str) -> Result<Listing> {
    let path = Regex::new(r"\b([a-z]\w*)(?:::[a-z]\w*)+::([A-Z])")?;
    let shorten = |found: &Captures<'_>| {
        if found[1] == *own { found[0].to_owned() } else { format!("{}::{}", &found[1], &found[2]) }
    };
    Ok(lines.map(|line| path.replace_all(&line, shorten).into_owned()).collect())
}

pub fn is_of_a_generated_module(line: &str) -> bool {
    let subject = line.split(['(', '=']).next().unwrap_or_default().split(": ").next().unwrap_or_default();
    GENERATED.iter().any(|module| subject.contains(module))
}

#[test]
fn only_the_modules_of_other_crates_are_left_out() {
    let line = "pub fn gl_safe::testing::Failure::of(glam::f32::sse2::mat4::Mat4) -> core::option::Option<u8>";
    let short = "pub fn gl_safe::testing::Failure::of(glam::Mat4) -> core::Option<u8>";
    assert_eq!(without_foreign_modules([line.to_owned()].into_iter(), "gl_safe").unwrap(), [short.to_owned()].into());
}
