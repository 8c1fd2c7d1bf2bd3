//! Textures from KTX2 files.

mod container;
mod formats;
mod header;
mod levels;

use std::path::Path;

use super::{Region, Swizzle, Texture};
use crate::context::Context;
use crate::error::{Error, Ktx2Problem};
use crate::file;
use container::Container;
use formats::Repair;
use header::{Levels, Plan, UNSWIZZLED};

/// A level can have 2 GiB, and those after it add less than as much again.
const LARGEST_FILE: u64 = 4 << 30;

impl Texture {
    /// Creates a texture from the bytes of a KTX2 file, with all its levels, faces and layers.
    ///
    /// This needs the cargo feature `ktx2`.
    ///
    /// The file can hold any of the compressed or plain colour formats of [`Format`](crate::Format), and can be
    /// supercompressed with Zstandard or zlib. A file that asks for mipmaps gets them, and its `KTXswizzle` is applied.
    ///
    /// Rows keep the order of the file, since compressed blocks cannot be flipped. That is nearly always the top row first,
    /// so the texture coordinate 0 is at the top of the picture, as in glTF.
    ///
    /// # Errors
    ///
    /// - [`Error::BadKtx2`] for a file that is damaged, or is in Basis Universal and so must be transcoded.
    /// - [`Error::Unsupported`] if the context lacks the file's format, kind of texture or swizzle, and the other errors
    ///   of [`TextureBuilder::build`](crate::TextureBuilder::build).
    pub fn from_ktx2(context: &Context, bytes: &[u8]) -> Result<Self, Error> {
        create(context, bytes, None)
    }

    /// Creates a texture from a KTX2 file, as [`from_ktx2`](Self::from_ktx2) does from its bytes.
    ///
    /// This needs the cargo feature `ktx2`.
    ///
    /// ```no_run
    /// # let gl = gl_safe::Context::headless()?;
    /// let sky = gl_safe::Texture::load_ktx2(&gl, "sky.ktx2")?;
    /// assert_eq!(sky.shape().kind(), gl_safe::TextureKind::Cube);
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Io`], and those of `from_ktx2`.
    pub fn load_ktx2(context: &Context, path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        create(context, &file::read_at_most(path, LARGEST_FILE)?, Some(path))
    }
}

fn create(context: &Context, bytes: &[u8], path: Option<&Path>) -> Result<Texture, Error> {
    let bad = |problem| Error::BadKtx2 { path: path.map(Path::to_owned), problem };
    let container = Container::parse(bytes).map_err(bad)?;
    let plan = Plan::of(&container).map_err(bad)?;

    let mut builder = Texture::builder(context, plan.shape, plan.format);
    builder = match plan.levels {
        Levels::Stored(count) => builder.levels(count),
        Levels::Generated => builder.mipmapped(),
    };
    // A few bytes can claim a huge size, so nothing is allocated before both the context and the file have been checked.
    builder.check(*context.activate()?)?;
    let mut stored = Vec::new();
    for (level, data) in (0..).zip(container.levels) {
        stored.push(levels::texels(&plan, level, data).ok_or_else(|| bad(Ktx2Problem::DamagedLevel(level)))?);
    }

    // Most files need no swizzle, which WebGL lacks.
    let hides_alpha = plan.repair == Repair::HideAlpha && stored.iter().any(|level| levels::has_transparent_bc1(level));
    let swizzle = plan.swizzle.map(|from| if hides_alpha && from == Swizzle::Alpha { Swizzle::One } else { from });
    if swizzle != UNSWIZZLED {
        builder = builder.swizzle(swizzle);
    }
    let texture = builder.build()?;
    for (level, texels) in (0..).zip(&stored) {
        texture.write_region(Region::level(level), texels)?;
    }
    if plan.levels == Levels::Generated {
        texture.generate_mipmaps()?;
    }
    Ok(texture)
}
