//! Other crates' types.

#[cfg(feature = "image")]
mod for_image;
#[cfg(any(feature = "glam", feature = "mint"))]
mod maths;
