//! What the report's folder keeps, and its summary.

use std::fs;

use crate::folder::{Folder, flat};
use crate::support::*;

#[test]
fn a_run_replaces_only_the_last_one_on_the_same_driver() {
    let folder = Folder::new().with("sky.png", &flat(BLUE));
    let names = || folder.failures().iter().map(|failure| failure.name().to_owned()).collect::<Vec<_>>();
    folder.run_child("first", "a", 1, &[]);
    folder.run_child("second", "a", 1, &[("GL_SAFE_EMULATE", "gles3")]);
    folder.run_child("third", "b", 1, &[("GALLIUM_DRIVER", "zink")]);
    assert_eq!(names(), ["a", "a", "b"]);
    assert!(folder.text("report/report.html").contains("GL_SAFE_EMULATE=gles3"));
    folder.run_child("fourth", "c", 1, &[("GL_SAFE_EMULATE", "gles3")]);
    assert_eq!(names(), ["a", "b", "c"]);
    assert_eq!(folder.text("report/report.html").matches("<section>").count(), 3);
}

#[test]
fn a_damaged_record_does_not_stop_the_next_failure() {
    let folder = Folder::new();
    let fail = |name: &str| folder.comparison().name(name).check(&flat(RED), folder.path("sky.png")).unwrap_err();
    fail("first");
    fs::write(folder.path(&format!("report/{}.record", folder.failures()[0].id())), b"name=\xff").unwrap();
    assert!(fail("second").report_path().is_some());
    assert_eq!(folder.failures().len(), 1);
}

#[test]
fn the_summary_is_short_and_names_stay_text() {
    let folder = Folder::new().with("sky.png", &flat(BLUE));
    let fail = |name: &str| drop(folder.comparison().name(name).check(&flat(RED), folder.path("sky.png")).unwrap_err());
    fail("``@all\n# <img src=x> [a](b)`");
    let expected = "### 1 image differs from its reference\n\n\
        - ``` ``@all # <img src=x> [a](b)` ``` against `sky.png`, on `not read from a framebuffer`\n  \
        - `16 of 16 pixels (100.000%) differ, by up to 255 at (0, 0); none may differ`\n\n\
        The pictures are in `report.html`.\n";
    assert_eq!(folder.text("report/summary.md"), expected);

    for number in 0..24 {
        fail(&format!("test {number}"));
    }
    let summary = folder.text("report/summary.md");
    assert!(summary.starts_with("### 25 images") && summary.contains("\n- and 5 more\n"), "{summary}");
}
