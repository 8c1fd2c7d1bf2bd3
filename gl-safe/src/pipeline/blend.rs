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
        #[doc(alias = "GL_ZERO")]
        Zero = ZERO,
        #[doc(alias = "GL_ONE")]
        One = ONE,
        #[doc(alias = "GL_SRC_COLOR")]
        SourceColor = SRC_COLOR,
        #[doc(alias = "GL_ONE_MINUS_SRC_COLOR")]
        OneMinusSourceColor = ONE_MINUS_SRC_COLOR,
        #[doc(alias = "GL_SRC_ALPHA")]
        SourceAlpha = SRC_ALPHA,
        #[doc(alias = "GL_ONE_MINUS_SRC_ALPHA")]
        OneMinusSourceAlpha = ONE_MINUS_SRC_ALPHA,
        #[doc(alias = "GL_DST_COLOR")]
        DestinationColor = DST_COLOR,
        #[doc(alias = "GL_ONE_MINUS_DST_COLOR")]
        OneMinusDestinationColor = ONE_MINUS_DST_COLOR,
        #[doc(alias = "GL_DST_ALPHA")]
        DestinationAlpha = DST_ALPHA,
        #[doc(alias = "GL_ONE_MINUS_DST_ALPHA")]
        OneMinusDestinationAlpha = ONE_MINUS_DST_ALPHA,
        /// The pipeline's [`blend_constant`](crate::PipelineBuilder::blend_constant).
        #[doc(alias = "GL_CONSTANT_COLOR")]
        Constant = CONSTANT_COLOR,
        #[doc(alias = "GL_ONE_MINUS_CONSTANT_COLOR")]
        OneMinusConstant = ONE_MINUS_CONSTANT_COLOR,
        /// The alpha of the blend constant.
        #[doc(alias = "GL_CONSTANT_ALPHA")]
        ConstantAlpha = CONSTANT_ALPHA,
        #[doc(alias = "GL_ONE_MINUS_CONSTANT_ALPHA")]
        OneMinusConstantAlpha = ONE_MINUS_CONSTANT_ALPHA,
        /// The lesser of the source's alpha and what the destination's lacks of 1, and 1 for alpha itself. On the
        /// destination it needs [`Feature::DualSourceBlending`](crate::Feature::DualSourceBlending).
        #[doc(alias = "GL_SRC_ALPHA_SATURATE")]
        SourceAlphaSaturate = SRC_ALPHA_SATURATE,
        /// The shader's output with `index = 1`, as subpixel text uses it. This and the next three need
        /// [`Feature::DualSourceBlending`](crate::Feature::DualSourceBlending).
        #[doc(alias = "GL_SRC1_COLOR")]
        SecondColor = SRC1_COLOR,
        #[doc(alias = "GL_ONE_MINUS_SRC1_COLOR")]
        OneMinusSecondColor = ONE_MINUS_SRC1_COLOR,
        #[doc(alias = "GL_SRC1_ALPHA")]
        SecondAlpha = SRC1_ALPHA,
        #[doc(alias = "GL_ONE_MINUS_SRC1_ALPHA")]
        OneMinusSecondAlpha = ONE_MINUS_SRC1_ALPHA,
    }
}

gl_enum! {
    /// How the source and the destination are combined.
    #[non_exhaustive]
    BlendEquation {
        #[doc(alias = "GL_FUNC_ADD")]
        Add = FUNC_ADD,
        /// The source less the destination.
        #[doc(alias = "GL_FUNC_SUBTRACT")]
        Subtract = FUNC_SUBTRACT,
        /// The destination less the source.
        #[doc(alias = "GL_FUNC_REVERSE_SUBTRACT")]
        ReverseSubtract = FUNC_REVERSE_SUBTRACT,
        /// It ignores the factors, and needs [`Feature::MinMaxBlending`](crate::Feature::MinMaxBlending).
        #[doc(alias = "GL_MIN")]
        Min = MIN,
        /// As for `Min`.
        #[doc(alias = "GL_MAX")]
        Max = MAX,
    }
}

gl_enum! {
    /// A blend mode of image editors, for colours that are multiplied by their alpha.
    #[non_exhaustive]
    AdvancedBlend {
        #[doc(alias = "GL_MULTIPLY")]
        Multiply = MULTIPLY,
        #[doc(alias = "GL_SCREEN")]
        Screen = SCREEN,
        #[doc(alias = "GL_OVERLAY")]
        Overlay = OVERLAY,
        #[doc(alias = "GL_DARKEN")]
        Darken = DARKEN,
        #[doc(alias = "GL_LIGHTEN")]
        Lighten = LIGHTEN,
        #[doc(alias = "GL_COLORDODGE")]
        ColorDodge = COLORDODGE,
        #[doc(alias = "GL_COLORBURN")]
        ColorBurn = COLORBURN,
        #[doc(alias = "GL_HARDLIGHT")]
        HardLight = HARDLIGHT,
        #[doc(alias = "GL_SOFTLIGHT")]
        SoftLight = SOFTLIGHT,
        #[doc(alias = "GL_DIFFERENCE")]
        Difference = DIFFERENCE,
        #[doc(alias = "GL_EXCLUSION")]
        Exclusion = EXCLUSION,
        #[doc(alias = "GL_HSL_HUE")]
        Hue = HSL_HUE,
        #[doc(alias = "GL_HSL_SATURATION")]
        Saturation = HSL_SATURATION,
        #[doc(alias = "GL_HSL_COLOR")]
        Color = HSL_COLOR,
        #[doc(alias = "GL_HSL_LUMINOSITY")]
        Luminosity = HSL_LUMINOSITY,
    }
}

impl AdvancedBlend {
    /// What follows `blend_support_` in a shader's layout.
    pub(super) fn qualifier(self) -> String {
        let is_hsl = matches!(self, Self::Hue | Self::Saturation | Self::Color | Self::Luminosity);
        format!("{}{self:?}", if is_hsl { "hsl_" } else { "" }).to_ascii_lowercase()
    }
}

gl_enum! {
    /// How the bits of a fragment's colour, the source, are combined with those that the target holds.
    LogicOp {
        #[doc(alias = "GL_CLEAR")]
        Clear = CLEAR,
        #[doc(alias = "GL_AND")]
        And = AND,
        /// The source and not the destination.
        #[doc(alias = "GL_AND_REVERSE")]
        AndReverse = AND_REVERSE,
        #[doc(alias = "GL_COPY")]
        Copy = COPY,
        /// The destination and not the source.
        #[doc(alias = "GL_AND_INVERTED")]
        AndInverted = AND_INVERTED,
        /// The destination.
        #[doc(alias = "GL_NOOP")]
        Keep = NOOP,
        #[doc(alias = "GL_XOR")]
        Xor = XOR,
        #[doc(alias = "GL_OR")]
        Or = OR,
        #[doc(alias = "GL_NOR")]
        Nor = NOR,
        #[doc(alias = "GL_EQUIV")]
        Equivalent = EQUIV,
        /// Not the destination.
        #[doc(alias = "GL_INVERT")]
        Invert = INVERT,
        /// The source or not the destination.
        #[doc(alias = "GL_OR_REVERSE")]
        OrReverse = OR_REVERSE,
        /// Not the source.
        #[doc(alias = "GL_COPY_INVERTED")]
        CopyInverted = COPY_INVERTED,
        /// The destination or not the source.
        #[doc(alias = "GL_OR_INVERTED")]
        OrInverted = OR_INVERTED,
        #[doc(alias = "GL_NAND")]
        Nand = NAND,
        #[doc(alias = "GL_SET")]
        Set = SET,
    }
}

/// How a fragment is mixed with what its target holds.
///
/// ```
/// use gl_safe::{Blend, BlendEquation, BlendFactor};
///
/// // This is `glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA)`. Give it to `PipelineBuilder::blend`.
/// let over = Blend::new(BlendFactor::One, BlendEquation::Add, BlendFactor::OneMinusSourceAlpha);
/// assert_eq!(over, Blend::PREMULTIPLIED);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Blend {
    pub(crate) color: (BlendFactor, BlendEquation, BlendFactor),
    pub(crate) alpha: (BlendFactor, BlendEquation, BlendFactor),
}

impl Blend {
    /// The blend of ordinary transparency. An opaque target stays opaque.
    pub const ALPHA: Self = Self::new(BlendFactor::SourceAlpha, BlendEquation::Add, BlendFactor::OneMinusSourceAlpha)
        .with_alpha(BlendFactor::One, BlendEquation::Add, BlendFactor::OneMinusSourceAlpha);
    /// The blend of transparency, for colours that are multiplied by their alpha already.
    pub const PREMULTIPLIED: Self = Self::new(BlendFactor::One, BlendEquation::Add, BlendFactor::OneMinusSourceAlpha);
    /// The blend that adds a fragment to what the target holds.
    pub const ADD: Self = Self::new(BlendFactor::One, BlendEquation::Add, BlendFactor::One);
    /// The blend that multiplies a fragment by what the target holds.
    pub const MULTIPLY: Self = Self::new(BlendFactor::DestinationColor, BlendEquation::Add, BlendFactor::Zero);

    /// Creates a blend with one formula for both colour and alpha.
    #[doc(alias("glBlendFunc", "glBlendEquation"))]
    pub const fn new(source: BlendFactor, equation: BlendEquation, destination: BlendFactor) -> Self {
        Self { color: (source, equation, destination), alpha: (source, equation, destination) }
    }

    /// Gives alpha a formula of its own.
    #[doc(alias("glBlendFuncSeparate", "glBlendEquationSeparate"))]
    pub const fn with_alpha(self, source: BlendFactor, equation: BlendEquation, destination: BlendFactor) -> Self {
        Self { alpha: (source, equation, destination), ..self }
    }

    /// Whether one factor of their colours is the constant's colour, and another its alpha.
    pub(super) fn mix_constants(blends: impl Iterator<Item = Self>) -> bool {
        let mut takes_color = false;
        let mut takes_alpha = false;
        for factor in blends.flat_map(|blend| [blend.color.0, blend.color.2]) {
            takes_color |= matches!(factor, BlendFactor::Constant | BlendFactor::OneMinusConstant);
            takes_alpha |= matches!(factor, BlendFactor::ConstantAlpha | BlendFactor::OneMinusConstantAlpha);
        }
        takes_color && takes_alpha
    }

    pub(super) fn reads_second_source(self) -> bool {
        use BlendFactor::{OneMinusSecondAlpha, OneMinusSecondColor, SecondAlpha, SecondColor};
        let factors = [self.color.0, self.color.2, self.alpha.0, self.alpha.2];
        factors
            .iter()
            .any(|factor| matches!(factor, SecondColor | OneMinusSecondColor | SecondAlpha | OneMinusSecondAlpha))
    }

    pub(super) fn saturates_destination(self) -> bool {
        [self.color.2, self.alpha.2].contains(&BlendFactor::SourceAlphaSaturate)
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
