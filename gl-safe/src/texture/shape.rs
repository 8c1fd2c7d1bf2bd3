use crate::catalog::Limit;
use crate::context::Gl;
use crate::error::{Error, Rule};
use crate::texture_kind::TextureKind;

/// The kind and size of a texture.
///
/// Every texture is a stack of layers of `width` x `height` texels. The slices of a 3D texture count as its layers, and
/// so do the faces of a cube, in the order +x, -x, +y, -y, +z, -z.
///
/// ```
/// use gl_safe::{Format, Shape, Texture};
///
/// # let gl = gl_safe::Context::headless()?;
/// let sky = Shape::cube(64);
/// assert_eq!(sky.layers(), 6);
/// assert_eq!(sky.max_levels(), 7);
///
/// let texture = Texture::new(&gl, sky, Format::Rgba8)?;
/// assert_eq!(texture.width(), 64);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Shape {
    pub(super) kind: TextureKind,
    pub(super) size: [u32; 3],
    /// 0 unless the kind is multisample.
    pub(super) samples: u32,
}

impl Shape {
    /// The shape of a 1D texture, which is one row.
    pub const fn d1(width: u32) -> Self {
        Self::new(TextureKind::D1, [width, 1, 1])
    }

    /// The shape of a 2D texture, which is one picture.
    pub const fn d2(width: u32, height: u32) -> Self {
        Self::new(TextureKind::D2, [width, height, 1])
    }

    /// The shape of a 3D texture, which is a volume.
    pub const fn d3(width: u32, height: u32, depth: u32) -> Self {
        Self::new(TextureKind::D3, [width, height, depth])
    }

    /// The shape of a cube map, which has six square faces.
    pub const fn cube(side: u32) -> Self {
        Self::new(TextureKind::Cube, [side, side, 6])
    }

    /// The shape of an array of 1D textures.
    pub const fn d1_array(width: u32, layers: u32) -> Self {
        Self::new(TextureKind::D1Array, [width, 1, layers])
    }

    /// The shape of an array of 2D textures.
    pub const fn d2_array(width: u32, height: u32, layers: u32) -> Self {
        Self::new(TextureKind::D2Array, [width, height, layers])
    }

    /// The shape of an array of cube maps.
    pub const fn cube_array(side: u32, cubes: u32) -> Self {
        Self::new(TextureKind::CubeArray, [side, side, cubes.saturating_mul(6)])
    }

    /// The shape of a rectangle texture, which is one picture that is addressed in texels.
    pub const fn rectangle(width: u32, height: u32) -> Self {
        Self::new(TextureKind::Rectangle, [width, height, 1])
    }

    /// The shape of one picture with at least this many samples in each texel.
    #[doc(alias("glTexImage2DMultisample", "glTexStorage2DMultisample"))]
    pub const fn multisample(width: u32, height: u32, samples: u32) -> Self {
        Self { kind: TextureKind::Multisample, size: [width, height, 1], samples }
    }

    /// The shape of an array of multisample pictures.
    #[doc(alias("glTexImage3DMultisample", "glTexStorage3DMultisample"))]
    pub const fn multisample_array(width: u32, height: u32, layers: u32, samples: u32) -> Self {
        Self { kind: TextureKind::MultisampleArray, size: [width, height, layers], samples }
    }

    /// The kind of a texture that has this shape.
    pub fn kind(self) -> TextureKind {
        self.kind
    }

    /// The number of texels in a row.
    pub fn width(self) -> u32 {
        self.size[0]
    }

    /// The number of rows in a layer.
    pub fn height(self) -> u32 {
        self.size[1]
    }

    /// The number of layers, slices or faces.
    pub fn layers(self) -> u32 {
        self.size[2]
    }

    /// The number of samples that was asked for, which is 1 unless the shape is multisample.
    pub fn samples(self) -> u32 {
        self.samples.max(1)
    }

    /// The number of levels in a full chain of mipmaps.
    pub fn max_levels(self) -> u32 {
        let [width, height, layers] = self.size;
        match self.kind {
            TextureKind::D3 => width.max(height).max(layers).max(1).ilog2() + 1,
            kind if kind.only_clamps() || !kind.is_plain() => 1,
            _ => width.max(height).max(1).ilog2() + 1,
        }
    }

    pub(crate) const fn new(kind: TextureKind, size: [u32; 3]) -> Self {
        Self { kind, size, samples: 0 }
    }

    pub(crate) fn level_size(self, level: u32) -> [u32; 3] {
        let [width, height, layers] = self.size;
        let halved = |side: u32| side.checked_shr(level).unwrap_or(0).max(1);
        [halved(width), halved(height), if self.kind == TextureKind::D3 { halved(layers) } else { layers }]
    }

    pub(super) fn is_power_of_two(self) -> bool {
        self.width().is_power_of_two() && self.height().is_power_of_two()
    }

    /// GL keeps the layers of a 1D array where other kinds have their rows.
    pub(super) fn gl_order(self, [x, y, z]: [u32; 3]) -> [i32; 3] {
        if self.kind == TextureKind::D1Array { [x, z, y] } else { [x, y, z] }.map(|value| value as i32)
    }

    pub(crate) fn check(self, gl: Gl<'_>) -> Result<(), Error> {
        gl.require(self.kind.feature())?;
        if self.size.contains(&0) || (self.kind.is_multisample() && self.samples == 0) {
            return Err(Rule::EmptySize.into());
        }
        let (sides, layers) = match self.kind {
            TextureKind::D3 => (Limit::Max3dTextureSize, Some(Limit::Max3dTextureSize)),
            TextureKind::Cube => (Limit::MaxCubeMapSize, None),
            TextureKind::CubeArray => (Limit::MaxCubeMapSize, Some(Limit::MaxTextureLayers)),
            TextureKind::Rectangle => (Limit::MaxRectangleTextureSize, None),
            _ => (Limit::MaxTextureSize, Some(Limit::MaxTextureLayers)),
        };
        gl.check_limit(sides, self.width().max(self.height()))?;
        layers.map_or(Ok(()), |limit| gl.check_limit(limit, self.layers()))
    }
}
