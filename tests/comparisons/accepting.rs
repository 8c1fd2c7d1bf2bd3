//! Accepting failures from the report, and finding unused references.

use std::fs;

use gl_safe::testing::{self, AcceptError, AcceptFor};
use gl_safe::{Context, Error, Preset};

use crate::folder::{Folder, drawn, flat};
use crate::support::*;

fn fail(folder: &Folder, name: &str, color: [u8; 4], reference: &str) {
    folder.comparison().name(name).check(&flat(color), folder.path(reference)).unwrap_err();
}

#[test]
fn one_failure_is_accepted_and_the_other_stays() {
    let folder = Folder::new().with("sea.png", &flat(BLUE));
    fail(&folder, "sea", RED, "sea.png");
    fail(&folder, "sky", GREEN, "new/sky.png");
    let [sea, sky] = &folder.failures()[..] else { panic!() };
    assert_eq!(
        [sky.name(), sky.renderer(), sky.summary()],
        ["sky", "not read from a framebuffer", "there is no reference image"]
    );

    assert_eq!(testing::accept(std::slice::from_ref(sky), AcceptFor::All).unwrap(), [sky.reference()]);
    assert_eq!([folder.color("sea.png"), folder.color("new/sky.png")], [Some(BLUE), Some(GREEN)]);
    assert_eq!(folder.failures().iter().map(|failure| failure.id()).collect::<Vec<_>>(), [sea.id()]);
    assert!(folder.text("report/report.html").contains("<h1>1 image differs"));
}

#[test]
fn a_report_from_another_checkout_is_accepted_into_this_one() {
    let [in_ci, here] = [(); 2].map(|()| Folder::new().with("sky.png", &flat(BLUE)));
    fail(&in_ci, "sky", RED, "sky.png");
    fs::rename(in_ci.path("report"), here.path("report")).unwrap();
    testing::accept(&here.failures(), AcceptFor::All).unwrap();
    assert_eq!([in_ci.color("sky.png"), here.color("sky.png")], [Some(BLUE), Some(RED)]);
}

#[test]
fn a_failure_can_be_accepted_for_its_preset_or_its_renderer() -> Result<(), Error> {
    let gl = Context::builder().emulate(Preset::Gl33).headless()?;
    let renderer = gl.description().renderer().split(' ').next().unwrap().to_lowercase();
    for (scope, variant) in [(AcceptFor::Preset, "gl33"), (AcceptFor::Renderer, &renderer)] {
        let folder = Folder::new().with("sky.png", &flat(BLUE));
        folder.comparison().check(&drawn(&gl, RED)?, folder.path("sky.png")).unwrap_err();
        testing::accept(&folder.failures(), scope).unwrap();
        assert_eq!([folder.color("sky.png"), folder.color(&format!("sky@{variant}.png"))], [Some(BLUE), Some(RED)]);
        folder.comparison().assert(&drawn(&gl, RED)?, folder.path("sky.png"));
    }
    Ok(())
}

#[test]
fn nothing_is_written_unless_every_failure_can_be_accepted() {
    let folder = Folder::new().with("sky.png", &flat(BLUE));
    let accept_all = |scope| testing::accept(&folder.failures(), scope);
    fail(&folder, "a good one", RED, "good.png");
    fail(&folder, "dawn", RED, "sky.png");
    assert_error!(accept_all(AcceptFor::Preset), AcceptError::NoVariant(_));

    fail(&folder, "dusk", GREEN, "sky.png");
    assert_error!(accept_all(AcceptFor::All), AcceptError::Disagreement { .. });
    flat(WHITE).save_png(folder.path("sky.png")).unwrap();
    assert_error!(accept_all(AcceptFor::All), AcceptError::Outdated(_));
    fs::write(folder.path("sky.png"), "version https://git-lfs.github.com/spec/v1\n").unwrap();
    assert_error!(accept_all(AcceptFor::All), AcceptError::File(Error::BadImage { .. }));
    fail(&folder, "dawn", RED, "sky.png");
    assert_error!(accept_all(AcceptFor::All), AcceptError::NotAboutThePicture(_));
    assert_eq!(folder.color("good.png"), None);
}

#[test]
fn a_reference_is_unused_unless_the_log_has_it_or_its_common_one() {
    let names = ["sky.png", "sky@gles2.png", "sea.png", "sea@gles2.png", "depth.EXR"];
    let folder = names.iter().fold(Folder::new(), |folder, name| folder.with(name, &flat(RED)));
    assert_error!(testing::unused_references(folder.path(""), folder.path("log")), Error::Io { .. });
    assert!(folder.run_child("run", "sky", 255, &[("GL_SAFE_USED_LOG", "log")]).status.success());
    let unused = testing::unused_references(folder.path(""), folder.path("log")).unwrap();
    assert_eq!(unused, ["depth.EXR", "sea.png", "sea@gles2.png"].map(|name| folder.path(name)));
}
