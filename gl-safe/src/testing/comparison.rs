//! The settings of a comparison.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::mask::Masks;
use super::picture::Picture;
use super::{Failure, check};
use crate::error::Error;
use crate::image::Image;

/// How closely an image must match its reference.
///
/// Start with [`exact`](Self::exact) if one driver draws both, and with [`across_drivers`](Self::across_drivers) if not.
///
/// ```
/// use gl_safe::Image;
/// use gl_safe::testing::Comparison;
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("grey.png");
/// Image::from_fn(8, 8, |_, _| [127; 4])?.save_png(&path)?;
/// let on_another_driver = Image::from_fn(8, 8, |_, _| [128; 4])?;
/// Comparison::across_drivers().assert(&on_another_driver, &path);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Comparison {
    pub(super) is_across_drivers: bool,
    pub(super) tolerance: u8,
    pub(super) max_pixels: u64,
    pub(super) max_share: f64,
    pub(super) max_difference: Option<u8>,
    pub(super) masks: Masks,
    pub(super) ignores_hidden_color: bool,
    #[cfg(feature = "exr")]
    pub(super) float_tolerance: super::floats::Tolerance,
    pub(super) variant: Option<String>,
    pub(super) name: Option<String>,
    pub(super) report_dir: Option<PathBuf>,
    pub(super) is_blessing: Option<bool>,
}

impl Comparison {
    /// Creates a comparison in which every channel of every pixel must be equal, alpha included.
    pub fn exact() -> Self {
        Self::default()
    }

    /// Creates the comparison for a reference that several drivers share.
    ///
    /// It passes what correct drivers disagree on: rounding, texture filtering, and which pixels an edge or a line covers.
    /// It fails a missing object of a few pixels, a shifted object, a wrong colour, and a change of 5% in brightness.
    ///
    /// Each part of the picture is judged alone, so a small fault is found as surely in a large picture as in a small one.
    /// A shift of one pixel can pass, since a driver may itself put a straight edge or a thin line there.
    pub fn across_drivers() -> Self {
        Self { is_across_drivers: true, ..Self::default() }
    }

    /// Makes a pixel differ only if one of its channels is off by more than this.
    pub fn tolerance(self, per_channel: u8) -> Self {
        Self { tolerance: per_channel, ..self }
    }

    /// Lets this many pixels differ. With a share too, the more generous of the two holds.
    pub fn max_pixels(self, count: u64) -> Self {
        Self { max_pixels: count, ..self }
    }

    /// Lets this share of the pixels differ, from 0 to 1. Masked pixels do not count.
    ///
    /// They may differ by any amount and lie side by side, so a small object can vanish unnoticed.
    /// [`max_difference`](Self::max_difference) prevents that.
    pub fn max_share(self, share: f64) -> Self {
        Self { max_share: share, ..self }
    }

    /// Fails if any channel is off by more than this, even in a pixel that another setting allows to differ.
    pub fn max_difference(self, per_channel: u8) -> Self {
        Self { max_difference: Some(per_channel), ..self }
    }

    /// Leaves a rectangle out of the comparison, such as a clock. Call it once for each.
    ///
    /// Columns and rows are counted from the top left, as [`Image::pixel`] and the report count them.
    pub fn mask(mut self, columns: Range<u32>, rows: Range<u32>) -> Self {
        self.masks.add_rectangle(columns, rows);
        self
    }

    /// Leaves out each pixel at which `mask` is neither black nor transparent. The mask must have the image's size.
    pub fn mask_image(mut self, mask: &Image) -> Self {
        self.masks.add_image(mask);
        self
    }

    /// Makes two pixels equal if both have an alpha of 0, whatever their colours. PNG optimisers change those.
    pub fn ignore_color_under_zero_alpha(self) -> Self {
        Self { ignores_hidden_color: true, ..self }
    }

    /// Prefers a reference of its own for this case, and falls back to the common one if there is none.
    ///
    /// For `sky.png` and the name `night`, that is `sky@night.png`. Blessing writes it if the common one does not match. A
    /// name has letters, digits, `-` and `_`.
    ///
    /// A file that is named for the image's preset or renderer, such as `sky@gles2.png` or `sky@softpipe.png`, is preferred
    /// without this call.
    pub fn variant(self, name: impl Into<String>) -> Self {
        Self { variant: Some(name.into()), ..self }
    }

    /// Names the comparison in the report. The default is the name of the test.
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

    /// Compares an image with a reference PNG, as [`assert`](Self::assert) does, and gives a failure as a value.
    ///
    /// When blessing, a reference that is missing, damaged or different is replaced atomically, and one that matches is left
    /// untouched. So is a Git LFS pointer, a file that is read-only or cannot be read, and a reference for which two tests
    /// or two presets give different pictures in one run. Each of those is a failure.
    ///
    /// # Errors
    ///
    /// A [`Failure`], once the image, the difference and the report are written.
    pub fn check(&self, image: &Image, reference: impl AsRef<Path>) -> Result<(), Failure> {
        check::against_file(self, image, reference.as_ref())
    }

    /// Compares an image with a reference that is in memory, as one must be in a browser. It writes no file.
    ///
    /// # Panics
    ///
    /// With how they differ.
    #[track_caller]
    pub fn assert_matches(&self, image: &Image, reference: &Image) {
        if let Some(mismatch) = check::in_memory(self, image, reference) {
            panic!("{}\n  renderer:   {}", mismatch.summary, image.renderer_or_none());
        }
    }

    /// Says whether an image matches a reference that is in memory. With an invalid setting, none does.
    #[must_use]
    pub fn matches(&self, image: &Image, reference: &Image) -> bool {
        check::in_memory(self, image, reference).is_none()
    }

    pub(super) fn check_share(&self) -> Result<(), Error> {
        if (0.0..=1.0).contains(&self.max_share) {
            return Ok(());
        }
        Err(invalid_setting("max_share", self.max_share, "a share is from 0 to 1, so 1% is 0.01"))
    }

    /// How many of these pixels may differ.
    pub(super) fn allowed(&self, total: u64) -> u64 {
        // The nudge keeps 0.29 of 100 from rounding down to 28.
        self.max_pixels.max((self.max_share * total as f64 + 1e-6) as u64)
    }

    /// For a message, such as `none may differ`.
    pub(super) fn allowance(&self, total: u64) -> String {
        match self.allowed(total) {
            0 => "none may differ".to_owned(),
            count => format!("{count} may differ"),
        }
    }
}

pub(super) fn invalid_setting(setting: &'static str, value: impl ToString, expected: impl Into<Box<str>>) -> Error {
    Error::InvalidSetting { setting, value: value.to_string().into(), expected: expected.into() }
}
