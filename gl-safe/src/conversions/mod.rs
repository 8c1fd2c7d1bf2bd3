//! Other crates' types.

#[cfg(any(
    feature = "glam",
    feature = "glam-0-30",
    feature = "glam-0-31",
    feature = "glam-0-32",
    feature = "glam-0-33",
    feature = "mint",
    feature = "nalgebra-0-33",
    feature = "nalgebra-0-34",
    feature = "nalgebra-0-35"
))]
#[macro_use]
mod maths;

#[cfg(any(
    feature = "glam",
    feature = "glam-0-30",
    feature = "glam-0-31",
    feature = "glam-0-32",
    feature = "glam-0-33"
))]
mod for_glam;
#[cfg(feature = "image")]
mod for_image;
#[cfg(feature = "mint")]
mod for_mint;
#[cfg(any(feature = "nalgebra-0-33", feature = "nalgebra-0-34", feature = "nalgebra-0-35"))]
mod for_nalgebra;
