use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::failure::Details;
use super::report::Entry;
use super::{Difference, Failure, Problem};
use crate::error::Error;
use crate::image::Image;
use crate::{environment, file};

const NO_RENDERER: &str = "not read from a framebuffer";

/// How closely an image must match its reference.
///
/// ```
/// use gl_safe::Image;
/// use gl_safe::testing::Comparison;
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("grey.png");
/// Image::from_fn(8, 8, |_, _| [127; 4])?.save_png(&path)?;
/// let on_another_driver = Image::from_fn(8, 8, |_, _| [128; 4])?;
/// Comparison::exact().tolerance(1).max_share(0.001).assert(&on_another_driver, &path);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Comparison {
    tolerance: u8,
    max_pixels: u64,
    max_share: f64,
    name: Option<String>,
    report_dir: Option<PathBuf>,
    is_blessing: Option<bool>,
}

impl Comparison {
    /// Every channel of every pixel must be equal, alpha included.
    pub fn exact() -> Self {
        Self::default()
    }

    /// A pixel differs only if one of its channels is off by more than this.
    pub fn tolerance(self, per_channel: u8) -> Self {
        Self { tolerance: per_channel, ..self }
    }

    /// This many pixels may differ. With a share too, the more generous of the two holds.
    pub fn max_pixels(self, count: u64) -> Self {
        Self { max_pixels: count, ..self }
    }

    /// This share of the pixels may differ, from 0 to 1.
    pub fn max_share(self, share: f64) -> Self {
        Self { max_share: share, ..self }
    }

    /// Names it in the report. The default is the name of the test.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Reports failures in this folder, whatever `GL_SAFE_REPORT_DIR` says.
    pub fn report_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { report_dir: Some(folder.into()), ..self }
    }

    /// Says whether to write a reference that does not match, whatever `GL_SAFE_BLESS` says.
    pub fn bless(self, is_blessing: bool) -> Self {
        Self { is_blessing: Some(is_blessing), ..self }
    }

    /// Compares an image with a reference PNG. Under `cargo test`, a relative path starts at the package's folder.
    ///
    /// # Panics
    ///
    /// With the error of [`check`](Self::check).
    #[track_caller]
    pub fn assert(&self, image: &Image, reference: impl AsRef<Path>) {
        if let Err(failure) = self.check(image, reference) {
            panic!("{failure}");
        }
    }

    /// As [`assert`](Self::assert), with the failure as a value.
    ///
    /// When blessing, a reference that is missing, unreadable or different is replaced atomically, and one that matches is
    /// left untouched.
    ///
    /// # Errors
    ///
    /// A [`Failure`], once the image, the difference and the report are written.
    pub fn check(&self, image: &Image, reference: impl AsRef<Path>) -> Result<(), Failure> {
        let (path, renderer) = (reference.as_ref(), image.renderer().unwrap_or(NO_RENDERER));
        let name = self.name.clone().or_else(|| std::thread::current().name().map(str::to_owned)).unwrap_or_default();
        let entry = Entry::new(self.report_dir.clone(), &name, path, renderer);
        let (reference, problem) = match Image::load_png(path) {
            Ok(reference) => (Some(reference), None),
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound => (None, Some(Problem::Missing)),
            Err(error) => (None, Some(Problem::Error(error))),
        };
        let problem = match (self.blesses(), problem.or_else(|| self.compare(image, reference.as_ref()?))) {
            (Err(error), _) => Some(Problem::Error(error)),
            (Ok(true), Some(_)) => save(image, path).err().map(Problem::Error),
            (Ok(_), problem) => problem,
        };
        let Some(problem) = problem else {
            entry.withdraw();
            return Ok(());
        };
        let summary = self.summary(&problem);
        let written = entry.file(&summary, image, reference.as_ref(), self.tolerance);
        let reference = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Err(Failure(Box::new(Details { problem, summary, renderer: renderer.to_owned(), reference, written })))
    }

    /// Compares an image with a reference that is in memory, as one must be in a browser. It writes no file.
    ///
    /// # Panics
    ///
    /// With how they differ.
    #[track_caller]
    pub fn assert_matches(&self, image: &Image, reference: &Image) {
        let problem =
            self.check_settings().map_or_else(|error| Some(Problem::Error(error)), |()| self.compare(image, reference));
        if let Some(problem) = problem {
            panic!("{}\n  renderer:   {}", self.summary(&problem), image.renderer().unwrap_or(NO_RENDERER));
        }
    }

    fn summary(&self, problem: &Problem) -> String {
        let Problem::Pixels(difference) = problem else { return problem.to_string() };
        let allowed = self.allowed(difference.total);
        let allowed = if allowed == 0 { "none".to_owned() } else { allowed.to_string() };
        match self.tolerance {
            0 => format!("{difference}; {allowed} may differ"),
            tolerance => format!("{difference}; {allowed} may differ by more than {tolerance}"),
        }
    }

    fn blesses(&self) -> Result<bool, Error> {
        self.check_settings()?;
        self.is_blessing.map_or_else(environment::is_blessing, Ok)
    }

    fn check_settings(&self) -> Result<(), Error> {
        if !(0.0..=1.0).contains(&self.max_share) {
            let (value, expected) = (self.max_share.to_string().into(), "a share is from 0 to 1, so 1% is 0.01".into());
            return Err(Error::InvalidSetting { setting: "max_share", value, expected });
        }
        Ok(())
    }

    fn allowed(&self, total: u64) -> u64 {
        // The nudge keeps 0.29 of 100 from rounding down to 28.
        self.max_pixels.max((self.max_share * total as f64 + 1e-6) as u64)
    }

    fn compare(&self, image: &Image, reference: &Image) -> Option<Problem> {
        match Difference::between(image, reference, self.tolerance) {
            Some(difference) => {
                (difference.pixels > self.allowed(difference.total)).then_some(Problem::Pixels(difference))
            }
            None => Some(Problem::Size {
                actual: (image.width(), image.height()),
                reference: (reference.width(), reference.height()),
            }),
        }
    }
}

fn save(image: &Image, path: &Path) -> Result<(), Error> {
    file::write_atomically(path, &image.encode_png().map_err(Error::io(path))?)
}
