//! The types of GLSL.

use std::fmt;

use gl_sys::gl::{self, types::GLenum};

use crate::texture_kind::TextureKind;

/// What a GLSL value is made of, or what a sampler or image gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Scalar {
    Float,
    Double,
    Int,
    Uint,
    Bool,
    Int64,
    Uint64,
}

impl Scalar {
    pub(crate) const fn size(self) -> usize {
        if matches!(self, Self::Double | Self::Int64 | Self::Uint64) { 8 } else { 4 }
    }

    fn prefix(self) -> &'static str {
        match self {
            Self::Float => "",
            Self::Double => "d",
            Self::Int => "i",
            Self::Uint => "u",
            Self::Bool => "b",
            Self::Int64 => "i64",
            Self::Uint64 => "u64",
        }
    }
}

/// The type of a variable in a shader. It prints as GLSL spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DataType {
    /// A scalar, a vector or a matrix.
    Numeric {
        /// Each component.
        scalar: Scalar,
        /// 1 unless it is a matrix.
        columns: u8,
        /// The components of a vector or of a column.
        rows: u8,
    },
    /// A sampler, such as `sampler2D`.
    Sampler(TextureKind, Scalar),
    /// A sampler that compares depth, such as `sampler2DShadow`.
    ShadowSampler(TextureKind),
    /// A storage image, such as `image2D`.
    Image(TextureKind, Scalar),
    /// A type that this crate cannot set, by its GL constant.
    Other(u32),
}

/// The parts of a numeric type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Numbers {
    pub scalar: Scalar,
    pub columns: usize,
    pub rows: usize,
}

impl Numbers {
    pub fn count(self) -> usize {
        self.columns * self.rows
    }
}

/// Each scalar with its vectors.
const VECTORS: [(Scalar, [GLenum; 4]); 7] = [
    (Scalar::Float, [gl::FLOAT, gl::FLOAT_VEC2, gl::FLOAT_VEC3, gl::FLOAT_VEC4]),
    (Scalar::Double, [gl::DOUBLE, gl::DOUBLE_VEC2, gl::DOUBLE_VEC3, gl::DOUBLE_VEC4]),
    (Scalar::Int, [gl::INT, gl::INT_VEC2, gl::INT_VEC3, gl::INT_VEC4]),
    (Scalar::Uint, [gl::UNSIGNED_INT, gl::UNSIGNED_INT_VEC2, gl::UNSIGNED_INT_VEC3, gl::UNSIGNED_INT_VEC4]),
    (Scalar::Bool, [gl::BOOL, gl::BOOL_VEC2, gl::BOOL_VEC3, gl::BOOL_VEC4]),
    (Scalar::Int64, [gl::INT64_ARB, gl::INT64_VEC2_ARB, gl::INT64_VEC3_ARB, gl::INT64_VEC4_ARB]),
    (
        Scalar::Uint64,
        [gl::UNSIGNED_INT64_ARB, gl::UNSIGNED_INT64_VEC2_ARB, gl::UNSIGNED_INT64_VEC3_ARB, gl::UNSIGNED_INT64_VEC4_ARB],
    ),
];

/// The matrices with 2, 3 and 4 rows, by their columns.
const MATRICES: [(Scalar, u8, [GLenum; 3]); 6] = [
    (Scalar::Float, 2, [gl::FLOAT_MAT2, gl::FLOAT_MAT2x3, gl::FLOAT_MAT2x4]),
    (Scalar::Float, 3, [gl::FLOAT_MAT3x2, gl::FLOAT_MAT3, gl::FLOAT_MAT3x4]),
    (Scalar::Float, 4, [gl::FLOAT_MAT4x2, gl::FLOAT_MAT4x3, gl::FLOAT_MAT4]),
    (Scalar::Double, 2, [gl::DOUBLE_MAT2, gl::DOUBLE_MAT2x3, gl::DOUBLE_MAT2x4]),
    (Scalar::Double, 3, [gl::DOUBLE_MAT3x2, gl::DOUBLE_MAT3, gl::DOUBLE_MAT3x4]),
    (Scalar::Double, 4, [gl::DOUBLE_MAT4x2, gl::DOUBLE_MAT4x3, gl::DOUBLE_MAT4]),
];

/// Each kind of texture with the end of its GLSL names, then its samplers and images of floats, ints and uints.
#[rustfmt::skip]
const OPAQUE: [(TextureKind, &str, [GLenum; 6]); 11] = {
    use gl::*;
    [
        (TextureKind::D1, "1D", [SAMPLER_1D, INT_SAMPLER_1D, UNSIGNED_INT_SAMPLER_1D, IMAGE_1D, INT_IMAGE_1D, UNSIGNED_INT_IMAGE_1D]),
        (TextureKind::D2, "2D", [SAMPLER_2D, INT_SAMPLER_2D, UNSIGNED_INT_SAMPLER_2D, IMAGE_2D, INT_IMAGE_2D, UNSIGNED_INT_IMAGE_2D]),
        (TextureKind::D3, "3D", [SAMPLER_3D, INT_SAMPLER_3D, UNSIGNED_INT_SAMPLER_3D, IMAGE_3D, INT_IMAGE_3D, UNSIGNED_INT_IMAGE_3D]),
        (TextureKind::Cube, "Cube", [SAMPLER_CUBE, INT_SAMPLER_CUBE, UNSIGNED_INT_SAMPLER_CUBE, IMAGE_CUBE, INT_IMAGE_CUBE, UNSIGNED_INT_IMAGE_CUBE]),
        (TextureKind::D1Array, "1DArray", [SAMPLER_1D_ARRAY, INT_SAMPLER_1D_ARRAY, UNSIGNED_INT_SAMPLER_1D_ARRAY, IMAGE_1D_ARRAY, INT_IMAGE_1D_ARRAY, UNSIGNED_INT_IMAGE_1D_ARRAY]),
        (TextureKind::D2Array, "2DArray", [SAMPLER_2D_ARRAY, INT_SAMPLER_2D_ARRAY, UNSIGNED_INT_SAMPLER_2D_ARRAY, IMAGE_2D_ARRAY, INT_IMAGE_2D_ARRAY, UNSIGNED_INT_IMAGE_2D_ARRAY]),
        (TextureKind::CubeArray, "CubeArray", [SAMPLER_CUBE_MAP_ARRAY, INT_SAMPLER_CUBE_MAP_ARRAY, UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY, IMAGE_CUBE_MAP_ARRAY, INT_IMAGE_CUBE_MAP_ARRAY, UNSIGNED_INT_IMAGE_CUBE_MAP_ARRAY]),
        (TextureKind::Rectangle, "2DRect", [SAMPLER_2D_RECT, INT_SAMPLER_2D_RECT, UNSIGNED_INT_SAMPLER_2D_RECT, IMAGE_2D_RECT, INT_IMAGE_2D_RECT, UNSIGNED_INT_IMAGE_2D_RECT]),
        (TextureKind::Buffer, "Buffer", [SAMPLER_BUFFER, INT_SAMPLER_BUFFER, UNSIGNED_INT_SAMPLER_BUFFER, IMAGE_BUFFER, INT_IMAGE_BUFFER, UNSIGNED_INT_IMAGE_BUFFER]),
        (TextureKind::Multisample, "2DMS", [SAMPLER_2D_MULTISAMPLE, INT_SAMPLER_2D_MULTISAMPLE, UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE, IMAGE_2D_MULTISAMPLE, INT_IMAGE_2D_MULTISAMPLE, UNSIGNED_INT_IMAGE_2D_MULTISAMPLE]),
        (TextureKind::MultisampleArray, "2DMSArray", [SAMPLER_2D_MULTISAMPLE_ARRAY, INT_SAMPLER_2D_MULTISAMPLE_ARRAY, UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY, IMAGE_2D_MULTISAMPLE_ARRAY, INT_IMAGE_2D_MULTISAMPLE_ARRAY, UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY]),
    ]
};

const SHADOWS: [(TextureKind, GLenum); 7] = [
    (TextureKind::D1, gl::SAMPLER_1D_SHADOW),
    (TextureKind::D2, gl::SAMPLER_2D_SHADOW),
    (TextureKind::Cube, gl::SAMPLER_CUBE_SHADOW),
    (TextureKind::D1Array, gl::SAMPLER_1D_ARRAY_SHADOW),
    (TextureKind::D2Array, gl::SAMPLER_2D_ARRAY_SHADOW),
    (TextureKind::CubeArray, gl::SAMPLER_CUBE_MAP_ARRAY_SHADOW),
    (TextureKind::Rectangle, gl::SAMPLER_2D_RECT_SHADOW),
];

impl DataType {
    pub(crate) const fn numeric(scalar: Scalar, columns: usize, rows: usize) -> Self {
        Self::Numeric { scalar, columns: columns as u8, rows: rows as u8 }
    }

    pub(crate) fn from_gl(name: GLenum) -> Self {
        let place = |names: &[GLenum]| names.iter().position(|known| *known == name);
        let vector = || VECTORS.iter().find_map(|(scalar, names)| Some(Self::numeric(*scalar, 1, place(names)? + 1)));
        let matrix = || {
            MATRICES
                .iter()
                .find_map(|&(scalar, columns, names)| Some(Self::numeric(scalar, columns.into(), place(&names)? + 2)))
        };
        let opaque = || {
            let (kind, place) = OPAQUE.iter().find_map(|(kind, _, names)| Some((*kind, place(names)?)))?;
            let scalar = [Scalar::Float, Scalar::Int, Scalar::Uint][place % 3];
            Some(if place < 3 { Self::Sampler(kind, scalar) } else { Self::Image(kind, scalar) })
        };
        let shadow = || SHADOWS.iter().find(|(_, known)| *known == name).map(|(kind, _)| Self::ShadowSampler(*kind));
        let external =
            || (name == gl::SAMPLER_EXTERNAL_OES).then_some(Self::Sampler(TextureKind::External, Scalar::Float));
        let numeric = vector().or_else(matrix);
        let known = numeric.or_else(opaque).or_else(shadow).or_else(external);
        known.unwrap_or(Self::Other(name))
    }

    /// The columns and rows of a type that GLSL has, if it is a scalar, a vector or a matrix.
    pub(crate) fn numbers(self) -> Option<Numbers> {
        let Self::Numeric { scalar, columns, rows } = self else { return None };
        let is_vector = columns == 1 && (1..=4).contains(&rows);
        let is_matrix =
            (2..=4).contains(&columns) && (2..=4).contains(&rows) && matches!(scalar, Scalar::Float | Scalar::Double);
        (is_vector || is_matrix).then_some(Numbers { scalar, columns: columns.into(), rows: rows.into() })
    }

    /// Its bytes with no padding, or 0 if we do not know them.
    pub(crate) fn packed_size(self) -> usize {
        match self {
            Self::Numeric { scalar, columns, rows } => scalar.size() * usize::from(columns) * usize::from(rows),
            _ => 0,
        }
    }
}

impl fmt::Display for DataType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ending = |kind| OPAQUE.iter().find(|(known, ..)| *known == kind).map_or("", |(_, ending, _)| ending);
        match *self {
            Self::Numeric { scalar: Scalar::Int64, columns: 1, rows: 1 } => f.write_str("int64_t"),
            Self::Numeric { scalar: Scalar::Uint64, columns: 1, rows: 1 } => f.write_str("uint64_t"),
            Self::Numeric { scalar, columns: 1, rows: 1 } => f.write_str(&format!("{scalar:?}").to_ascii_lowercase()),
            Self::Numeric { scalar, columns: 1, rows } => write!(f, "{}vec{rows}", scalar.prefix()),
            Self::Numeric { scalar, columns, rows } if columns == rows => write!(f, "{}mat{rows}", scalar.prefix()),
            Self::Numeric { scalar, columns, rows } => write!(f, "{}mat{columns}x{rows}", scalar.prefix()),
            Self::Sampler(TextureKind::External, _) => f.write_str("samplerExternalOES"),
            Self::Sampler(kind, scalar) => write!(f, "{}sampler{}", scalar.prefix(), ending(kind)),
            Self::ShadowSampler(kind) => write!(f, "sampler{}Shadow", ending(kind)),
            Self::Image(kind, scalar) => write!(f, "{}image{}", scalar.prefix(), ending(kind)),
            Self::Other(name) => write!(f, "the GL type {name:#06x}"),
        }
    }
}
