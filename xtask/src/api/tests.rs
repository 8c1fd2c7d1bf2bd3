//! Releases a small library, changes it, and runs the whole check on the result.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use super::{Action, release_path, run};
use crate::rustdoc::Library;

const WORKSPACE: &str = r#"
[workspace]
members = ["shapes"]
resolver = "3"

[workspace.metadata.public-dependencies]
windowing = "0.30"
events = "1"
"#;

const MANIFEST: &str = r#"
[package]
name = "shapes"
version = "0.1.0"
edition = "2024"

[features]
round = []
everything = ["round"]

[dependencies]
windowing = { path = "../../windowing", version = "0.30" }
events = { path = "../../events", version = "1" }
helper = { path = "../../helper", version = "2" }
"#;

const SOURCE: &str = r#"
mod private {
    pub trait Sealed {}
    pub struct Token;
    pub trait Anything {}
    impl<T> Anything for T {}
}
pub use events;

pub enum Face { Front, Back }
#[non_exhaustive] pub enum Rule { First, Last }
#[non_exhaustive] pub enum Fault { Range { start: u32 }, #[non_exhaustive] Size { bytes: u32 } }

pub struct Rect { pub width: u32 }
pub struct Marker;
#[non_exhaustive] pub struct Options { pub speed: u32 }
pub struct Handle { pub name: u32, _serial: u64 }
pub struct Limits(());
pub struct Pair(pub u32, ());

pub trait Host { fn is_current(&self) -> bool; }
pub trait Vertex { const COUNT: usize; }
pub trait Block { #[doc(hidden)] fn layout(); }
pub trait Loose: private::Anything { fn loose(); }
pub trait Index: private::Sealed { fn index(); }
pub trait SmallIndex: Index { fn small(); }
pub trait Value { #[doc(hidden)] fn raw(_: Option<private::Token>); }

pub fn open(_: &windowing::Window) {}
pub fn area() -> u32 { size_of::<helper::Window>() as u32 }
"#;

/// A workspace whose library has just been released, beside the crates that it depends on.
struct Fixture {
    folder: TempDir,
}

impl Fixture {
    fn released() -> Self {
        let fixture = Self { folder: tempfile::tempdir().unwrap() };
        for (name, version) in [("windowing", "0.30.1"), ("events", "1.2.0"), ("helper", "2.0.0")] {
            let manifest = format!("[package]\nname = \"{name}\"\nversion = \"{version}\"\nedition = \"2024\"");
            fixture.write(&format!("{name}/Cargo.toml"), &manifest);
            fixture.write(&format!("{name}/src/lib.rs"), "pub struct Window;");
        }
        fixture.write("workspace/Cargo.toml", WORKSPACE);
        fixture.write("workspace/shapes/Cargo.toml", MANIFEST);
        fixture.write("workspace/shapes/src/lib.rs", SOURCE);
        fixture.write("workspace/xtask/released/shapes.txt", "");
        fixture.run(Action::Freeze).unwrap();
        fixture
    }

    fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }

    fn write(&self, file: &str, text: &str) {
        let path = self.path(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    #[track_caller]
    fn replace(&self, file: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.path(file)).unwrap();
        assert_eq!(text.matches(old).count(), 1, "{old} must be in {file} once");
        self.write(file, &text.replace(old, new));
    }

    #[track_caller]
    fn edit(&self, old: &str, new: &str) {
        self.replace("workspace/shapes/src/lib.rs", old, new);
    }

    #[track_caller]
    fn edit_manifest(&self, old: &str, new: &str) {
        self.replace("workspace/shapes/Cargo.toml", old, new);
    }

    fn library(&self) -> Library {
        Library { package: "shapes".to_owned(), workspace: self.path("workspace"), target_dir: self.path("target") }
    }

    fn run(&self, action: Action) -> Result<(), String> {
        run(&[self.library()], action).map_err(|error| error.to_string())
    }

    /// Asserts that exactly these lines of the release are reported.
    #[track_caller]
    fn assert_breaks(&self, expected: &[&str]) {
        let message = self.run(Action::Write).unwrap_err();
        assert!(message.starts_with("programs that use the released shapes would break"), "{message}");
        let reported: Vec<_> = message.lines().skip(1).map(str::trim).filter(|it| !it.starts_with("is now")).collect();
        assert_eq!(reported, expected);
    }

    #[track_caller]
    fn assert_fails_with(&self, expected: &str) {
        let message = self.run(Action::Write).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_new_variant_of_an_exhaustive_enum_is_a_break() {
    for variant in ["Both", "#[doc(hidden)] Both"] {
        let fixture = Fixture::released();
        fixture.edit("Front, Back", &format!("Front, Back, {variant}"));
        fixture.assert_breaks(&["exhaustive enum shapes::Face { Front, Back }"]);
    }
}

#[test]
fn a_variant_with_data_breaks_casts_of_a_non_exhaustive_enum() {
    let fixture = Fixture::released();
    fixture.edit("First, Last", "First, Last, Other(u8)");
    fixture.assert_breaks(&["castable enum shapes::Rule"]);
}

#[test]
fn a_new_field_of_an_exhaustive_struct_or_variant_is_a_break() {
    for field in ["pub height", "_height", "#[doc(hidden)] pub height"] {
        let fixture = Fixture::released();
        fixture.edit("pub width: u32", &format!("pub width: u32, {field}: u32"));
        fixture.edit("pub struct Marker;", &format!("pub struct Marker {{ {field}: u32 }}"));
        fixture.edit("start: u32", "start: u32, end: u32");
        fixture.assert_breaks(&[
            "exhaustive struct shapes::Marker",
            "exhaustive struct shapes::Rect { width }",
            "exhaustive variant shapes::Fault::Range { start }",
        ]);
    }
}

#[test]
fn a_struct_may_change_its_form_only_if_no_field_is_public() {
    let fixture = Fixture::released();
    fixture.edit("Limits(());", "Limits { _shown: u32, _driver: u32 }");
    assert_eq!(fixture.run(Action::Write), Ok(()));

    fixture.edit("Marker;", "Marker(());");
    fixture.edit("Pair(pub u32, ());", "Pair((), ());");
    fixture.assert_breaks(&["exhaustive struct shapes::Marker", "pub struct shapes::Pair(pub u32, _)"]);
}

#[test]
fn a_new_required_item_of_an_open_trait_is_a_break() {
    let fixture = Fixture::released();
    fixture.edit("-> bool;", "-> bool; fn release(&self);");
    fixture.edit("const COUNT: usize;", "const COUNT: usize; type Raw;");
    fixture.edit("fn layout();", "fn layout(); #[doc(hidden)] const SIZE: usize;");
    fixture.edit("fn loose();", "fn loose(); fn looser();");
    fixture.assert_breaks(&[
        "implementable trait shapes::Block requires: [layout]",
        "implementable trait shapes::Host requires: [is_current]",
        "implementable trait shapes::Loose requires: [loose]",
        "implementable trait shapes::Vertex requires: [COUNT]",
    ]);
}

#[test]
fn sealing_a_trait_or_spoiling_it_for_dyn_is_a_break() {
    let fixture = Fixture::released();
    fixture.edit("fn layout();", "fn layout(_: private::Token);");
    fixture.edit("-> bool;", "-> bool; fn visit<T>(&self, _: T) {}");
    fixture
        .assert_breaks(&["dyn-compatible trait shapes::Host", "implementable trait shapes::Block requires: [layout]"]);
}

#[test]
fn a_new_non_exhaustive_attribute_is_a_break() {
    let fixture = Fixture::released();
    fixture.edit("pub enum Face", "#[non_exhaustive] pub enum Face");
    fixture.assert_breaks(&["exhaustive enum shapes::Face { Front, Back }", "pub enum shapes::Face"]);
}

#[test]
fn a_removed_cargo_feature_is_a_break() {
    let fixture = Fixture::released();
    fixture.edit_manifest("round = []\neverything = [\"round\"]", "everything = []");
    fixture.assert_breaks(&["cargo feature everything enables round", "cargo feature round"]);
}

#[test]
fn a_new_major_version_of_a_public_dependency_is_a_break_even_with_a_new_pin() {
    // The first is in a signature, and the second is only re-exported.
    for (name, version, old, new) in [("windowing", "0.30.1", "0.30", "0.31"), ("events", "1.2.0", "1", "3")] {
        let fixture = Fixture::released();
        let new_version = if new.contains('.') { format!("{new}.0") } else { format!("{new}.0.0") };
        fixture.replace(&format!("{name}/Cargo.toml"), version, &new_version);
        fixture.edit_manifest(&format!("\"{old}\""), &format!("\"{new}\""));
        fixture.assert_fails_with(&format!("its API has {name} {new}, and not {old}"));

        fixture.replace("workspace/Cargo.toml", &format!("{name} = \"{old}\""), &format!("{name} = \"{new}\""));
        fixture.assert_breaks(&[&format!("public dependency {name} {old}")]);
    }
}

#[test]
fn a_requirement_that_allows_a_later_major_version_is_refused() {
    let fixture = Fixture::released();
    fixture.edit_manifest("\"0.30\"", "\">=0.30\"");
    fixture.assert_fails_with("windowing >=0.30, which allows more than the pinned 0.30");
}

#[test]
fn a_new_public_dependency_needs_a_pin() {
    let fixture = Fixture::released();
    fixture.edit("pub use events;", "pub use events; pub fn help(_: Option<helper::Window>) {}");
    fixture.assert_fails_with("helper is in the API of shapes, and has no pin");

    fixture.replace("workspace/Cargo.toml", "events = ", "helper = \"2\"\nevents = ");
    assert_eq!(fixture.run(Action::Write), Ok(()));
}

#[test]
fn no_action_accepts_a_removal() {
    let fixture = Fixture::released();
    let released = fs::read_to_string(release_path(&fixture.library())).unwrap();
    fixture.edit("pub fn area", "pub fn size");
    fixture.replace("workspace/shapes/public-api.txt", "shapes::area", "shapes::size");
    for action in [Action::Write, Action::Freeze, Action::Check] {
        let message = fixture.run(action).unwrap_err();
        assert!(message.ends_with("no longer hold:\n  pub fn shapes::area() -> u32"), "{message}");
    }
    assert_eq!(fs::read_to_string(release_path(&fixture.library())).unwrap(), released);

    fs::remove_file(release_path(&fixture.library())).unwrap();
    assert!(fixture.run(Action::Freeze).unwrap_err().starts_with("cannot read"));
}

#[test]
fn an_addition_can_be_taken_back_until_it_is_frozen() {
    let fixture = Fixture::released();
    for (action, can_be_taken_back) in [(Action::Write, true), (Action::Freeze, false)] {
        fixture.edit("pub use events;", "pub use events; pub fn extra() {}");
        fixture.run(action).unwrap();
        fixture.edit(" pub fn extra() {}", "");
        assert_eq!(fixture.run(Action::Write).is_ok(), can_be_taken_back);
    }
}

#[test]
fn harmless_changes_pass_once_they_are_listed() {
    let fixture = Fixture::released();
    fixture.edit("First, Last", "First, Middle, Last");
    fixture.edit("bytes: u32", "bytes: u32, limit: u32");
    fixture.edit("pub speed: u32", "pub speed: u32, pub depth: u32");
    fixture.edit("pub name: u32", "pub name: u32, pub kind: u32");
    fixture.edit("-> bool;", "-> bool { true } fn release(&self) {}");
    fixture.edit("fn index();", "fn index(); fn next();");
    fixture.edit("fn small();", "fn small(); fn smaller();");
    fixture.edit("Token>);", "Token>); const SIZE: usize;");
    fixture.edit("pub fn area", "pub fn perimeter() {} pub const fn area");
    fixture.edit_manifest("round = []", "round = []\nsquare = []");
    fixture.replace("windowing/Cargo.toml", "0.30.1", "0.30.2");
    fixture.replace("helper/Cargo.toml", "2.0.0", "3.0.0");
    fixture.edit_manifest("\"2\"", "\"3\"");

    let message = fixture.run(Action::Check).unwrap_err();
    assert!(message.contains("run `cargo xtask api`") && message.contains("+ pub shapes::Rule::Middle"), "{message}");
    assert_eq!(fixture.run(Action::Write), Ok(()));
    assert_eq!(fixture.run(Action::Check), Ok(()));
}
