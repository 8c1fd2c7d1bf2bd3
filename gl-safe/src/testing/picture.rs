//! What a comparison needs of a kind of picture: of 8-bit images, and of floats.

use std::path::Path;

use super::mask::Mask;
use super::{Comparison, Problem};
use crate::error::Error;
use crate::image::{Image, Origin};

pub(super) trait Picture: Sized {
    /// The ending of its files.
    const FORMAT: &str;

    fn load(path: &Path) -> Result<Self, Error>;

    fn encode(&self) -> Result<Vec<u8>, Error>;

    fn size(&self) -> (u32, u32);

    fn origin(&self) -> Option<&Origin>;

    /// Finds a setting that has no meaning for this kind, or a value that no reference may hold.
    fn flaw(&self, comparison: &Comparison, mask: &Mask) -> Option<Problem>;

    /// The reference has the same size.
    fn mismatch(&self, reference: &Self, comparison: &Comparison, mask: &Mask) -> Option<Mismatch>;

    /// The reference may have any size.
    fn exhibits(&self, reference: Option<&Self>, comparison: &Comparison) -> Result<Exhibits, Error>;

    fn renderer_or_none(&self) -> &str {
        self.origin().map_or("not read from a framebuffer", |origin| &origin.description)
    }
}

pub(super) struct Mismatch {
    pub problem: Problem,
    /// The problem and what was allowed, as prose.
    pub summary: String,
}

impl From<Problem> for Mismatch {
    fn from(problem: Problem) -> Self {
        Self { summary: problem.to_string(), problem }
    }
}

impl From<Error> for Mismatch {
    fn from(error: Error) -> Self {
        Problem::Error(error).into()
    }
}

/// What the report shows of a failure.
pub(super) struct Exhibits {
    pub reference: Option<Exhibit>,
    pub actual: Exhibit,
    pub difference: Option<Image>,
}

pub(super) struct Exhibit {
    pub shown: Image,
    /// For floats, an image with the little-endian bytes of one float in each pixel, so that the report can print them.
    pub floats: Option<Image>,
}
