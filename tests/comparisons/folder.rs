//! A folder for references and their report.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use gl_safe::testing::{self, Comparison, ReportedFailure};
use gl_safe::{Context, Error, Framebuffer, Image};

use crate::support::floats;

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, image: &Image) -> Self {
        image.save_png(self.path(name)).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The first pixel of a reference, if that exists.
    pub fn color(&self, name: &str) -> Option<[u8; 4]> {
        self.path(name).exists().then(|| Image::load_png(self.path(name)).unwrap().pixel(0, 0))
    }

    pub fn comparison(&self) -> Comparison {
        Comparison::exact().bless(false).report_dir(self.path("report"))
    }

    pub fn failures(&self) -> Vec<ReportedFailure> {
        testing::reported_failures(self.path("report")).unwrap()
    }

    /// Runs [`child`] in a process of its own, as the test `name` of a run.
    pub fn run_child(&self, run: &str, name: &str, red: u8, settings: &[(&str, &str)]) -> Output {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", "folder::child", "--ignored"]).current_dir(self.0.path());
        command.env("CHILD", format!("{red} {name}")).env("NEXTEST_RUN_ID", run).env("GL_SAFE_REPORT_DIR", "report");
        command.env_remove("GL_SAFE_EMULATE").env_remove("GL_SAFE_BLESS").envs(settings.iter().copied());
        command.output().unwrap()
    }
}

#[test]
#[ignore = "other tests start it"]
fn child() {
    let orders = std::env::var("CHILD").unwrap();
    let (red, name) = orders.split_once(' ').unwrap();
    Comparison::exact().name(name).assert(&flat([red.parse().unwrap(), 0, 0, 255]), "sky.png");
}

pub fn flat(color: [u8; 4]) -> Image {
    Image::from_fn(4, 4, |_, _| color).unwrap()
}

/// As [`flat`], and it knows the context that drew it.
pub fn drawn(gl: &Context, color: [u8; 4]) -> Result<Image, Error> {
    let target = Framebuffer::offscreen(gl, 4, 4)?;
    target.render(|pass| pass.clear_color(floats(color)))?;
    target.read_image()
}
