//! The `gl-images` program.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use gl_safe::Image;
use gl_safe::testing::Comparison;

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn flat(color: [u8; 4]) -> Image {
    Image::from_fn(2, 2, |_, _| color).unwrap()
}

fn gl_images(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gl-images"));
    command.current_dir(folder).env_remove("GL_SAFE_REPORT_DIR").env_remove("CARGO_TARGET_DIR");
    command
}

fn printed(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

#[test]
fn it_lists_failures_and_accepts_only_those_that_are_named() {
    let project = tempfile::tempdir().unwrap();
    let reference = |name: &str| project.path().join(format!("{name}.png"));
    for name in ["sky", "sky_at_night", "sea"] {
        flat(BLUE).save_png(reference(name)).unwrap();
        let comparison =
            Comparison::exact().bless(false).name(name).report_dir(project.path().join("target/gl-safe-report"));
        comparison.check(&flat(RED), reference(name)).unwrap_err();
    }
    let below = project.path().join("src");
    fs::create_dir(&below).unwrap();
    let run = |arguments: &[&str]| gl_images(&below).args(arguments).output().unwrap();
    let accepted = || ["sky", "sky_at_night", "sea"].map(|name| Image::load_png(reference(name)).unwrap() == flat(RED));

    assert_eq!(printed(&run(&["list"])).matches("4 of 4 pixels").count(), 3);
    for refused in [&["accept"][..], &["accept", "sky", "skye"], &["accept", ""], &["accept", "sky", "--for", "preset"]]
    {
        assert_eq!(run(refused).status.code(), Some(2), "{refused:?}");
    }
    assert_eq!(accepted(), [false; 3]);
    assert!(printed(&run(&["accept", "sky"])).starts_with("Wrote "));
    assert_eq!(accepted(), [true, false, false]);
    run(&["accept", "sea.png"]);
    assert_eq!(accepted(), [true, false, true]);
    run(&["accept", "--all"]);
    assert_eq!(accepted(), [true; 3]);
    assert!(printed(&run(&["list"])).ends_with("has no failures.\n"));
}

#[test]
fn it_lists_the_references_that_no_test_used() {
    // This is the test that `gl-images` runs.
    if std::env::var_os("GL_SAFE_USED_LOG").is_some() {
        return Comparison::exact()
            .bless(false)
            .report_dir("report")
            .assert(&flat(RED), "references/../references/sky.png");
    }
    let project = tempfile::tempdir().unwrap();
    let references = project.path().join("references");
    fs::create_dir_all(references.join("old")).unwrap();
    for name in ["sky.png", "sky@gles2.png", "sea.png", "old/sky.png", "notes.txt"] {
        flat(RED).save_png(references.join(name)).unwrap();
    }
    let run = || {
        let mut command = gl_images(project.path());
        command.args(["unused", "references", "--"]).arg(std::env::current_exe().unwrap()).arg("no_test_used");
        command.output().unwrap()
    };
    let output = run();
    assert_eq!(
        String::from_utf8_lossy(&output.stdout).replace('\\', "/"),
        "references/old/sky.png\nreferences/sea.png\n"
    );
    assert_eq!(output.status.code(), Some(1));

    flat(BLUE).save_png(references.join("sky.png")).unwrap();
    let failed = run();
    assert!(failed.status.code() == Some(2) && failed.stdout.is_empty(), "{}", printed(&failed));
}
