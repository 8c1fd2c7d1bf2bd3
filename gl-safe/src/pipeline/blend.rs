use gl_sys::gl::{self, types::GLenum};

macro_rules! gl_enum {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $value:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs)]
        pub enum $name { $($(#[$variant_doc])* $variant,)* }

        impl $name {
            pub(crate) fn gl_name(self) -> GLenum {
                match self { $(Self::$variant => gl::$value,)* }
            }
        }
    };
}

pub(crate) use gl_enum;

gl_enum! {
    /// What a colour is multiplied by. The source is the fragment, and the destination is what the target holds.
    #[non_exhaustive]
    BlendFactor {
        Zero = ZERO,
        One = ONE,
        SourceColor = SRC_COLOR,
        OneMinusSourceColor = ONE_MINUS_SRC_COLOR,
        SourceAlpha = SRC_ALPHA,
        OneMinusSourceAlpha = ONE_MINUS_SRC_ALPHA,
        DestinationColor = DST_COLOR,
        OneMinusDestinationColor = ONE_MINUS_DST_COLOR,
        DestinationAlpha = DST_ALPHA,
        OneMinusDestinationAlpha = ONE_MINUS_DST_ALPHA,
        /// The pipeline's [`blend_constant`](crate::PipelineBuilder::blend_constant).
        Constant = CONSTANT_COLOR,
        OneMinusConstant = ONE_MINUS_CONSTANT_COLOR,
    }
}

gl_enum! {
    /// How the source and the destination are combined.
    #[non_exhaustive]
    BlendEquation {
        Add = FUNC_ADD,
        /// The source less the destination.
        Subtract = FUNC_SUBTRACT,
        /// The destination less the source.
        ReverseSubtract = FUNC_REVERSE_SUBTRACT,
        /// It ignores the factors, and needs [`Feature::MinMaxBlending`](crate::Feature::MinMaxBlending).
        Min = MIN,
        /// As for `Min`.
        Max = MAX,
    }
}

/// How a fragment is mixed with what its target holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Blend {
    pub(crate) color: (BlendFactor, BlendEquation, BlendFactor),
    pub(crate) alpha: (BlendFactor, BlendEquation, BlendFactor),
}

impl Blend {
    /// Ordinary transparency. An opaque target stays opaque.
    pub const ALPHA: Self = Self::new(BlendFactor::SourceAlpha, BlendEquation::Add, BlendFactor::OneMinusSourceAlpha)
        .with_alpha(BlendFactor::One, BlendEquation::Add, BlendFactor::OneMinusSourceAlpha);
    /// Transparency for colours that are multiplied by their alpha already.
    pub const PREMULTIPLIED: Self = Self::new(BlendFactor::One, BlendEquation::Add, BlendFactor::OneMinusSourceAlpha);
    /// The sum.
    pub const ADD: Self = Self::new(BlendFactor::One, BlendEquation::Add, BlendFactor::One);
    /// The product.
    pub const MULTIPLY: Self = Self::new(BlendFactor::DestinationColor, BlendEquation::Add, BlendFactor::Zero);

    /// One formula for colour and alpha.
    pub const fn new(source: BlendFactor, equation: BlendEquation, destination: BlendFactor) -> Self {
        Self { color: (source, equation, destination), alpha: (source, equation, destination) }
    }

    /// Gives alpha a formula of its own.
    pub const fn with_alpha(self, source: BlendFactor, equation: BlendEquation, destination: BlendFactor) -> Self {
        Self { alpha: (source, equation, destination), ..self }
    }
}

/// Every channel.
impl Default for ColorMask {
    fn default() -> Self {
        Self::all()
    }
}

bitflags::bitflags! {
    /// The channels that a draw writes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct ColorMask: u8 {
        /// Red.
        const RED = 1;
        /// Green.
        const GREEN = 2;
        /// Blue.
        const BLUE = 4;
        /// Alpha.
        const ALPHA = 8;
    }
}
