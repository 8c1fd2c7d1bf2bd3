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
        /// The alpha of the blend constant.
        ConstantAlpha = CONSTANT_ALPHA,
        OneMinusConstantAlpha = ONE_MINUS_CONSTANT_ALPHA,
        /// The lesser of the source's alpha and what the destination's lacks of 1, and 1 for alpha itself. On the
        /// destination it needs [`Feature::DualSourceBlending`](crate::Feature::DualSourceBlending).
        SourceAlphaSaturate = SRC_ALPHA_SATURATE,
        /// The shader's output with `index = 1`, as subpixel text uses it. This and the next three need
        /// [`Feature::DualSourceBlending`](crate::Feature::DualSourceBlending).
        SecondColor = SRC1_COLOR,
        OneMinusSecondColor = ONE_MINUS_SRC1_COLOR,
        SecondAlpha = SRC1_ALPHA,
        OneMinusSecondAlpha = ONE_MINUS_SRC1_ALPHA,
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

gl_enum! {
    /// A blend mode of image editors, for colours that are multiplied by their alpha.
    #[non_exhaustive]
    AdvancedBlend {
        Multiply = MULTIPLY,
        Screen = SCREEN,
        Overlay = OVERLAY,
        Darken = DARKEN,
        Lighten = LIGHTEN,
        ColorDodge = COLORDODGE,
        ColorBurn = COLORBURN,
        HardLight = HARDLIGHT,
        SoftLight = SOFTLIGHT,
        Difference = DIFFERENCE,
        Exclusion = EXCLUSION,
        Hue = HSL_HUE,
        Saturation = HSL_SATURATION,
        Color = HSL_COLOR,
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
        Clear = CLEAR,
        And = AND,
        /// The source and not the destination.
        AndReverse = AND_REVERSE,
        Copy = COPY,
        /// The destination and not the source.
        AndInverted = AND_INVERTED,
        /// The destination.
        Keep = NOOP,
        Xor = XOR,
        Or = OR,
        Nor = NOR,
        Equivalent = EQUIV,
        /// Not the destination.
        Invert = INVERT,
        /// The source or not the destination.
        OrReverse = OR_REVERSE,
        /// Not the source.
        CopyInverted = COPY_INVERTED,
        /// The destination or not the source.
        OrInverted = OR_INVERTED,
        Nand = NAND,
        Set = SET,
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
    pub const fn new(source: BlendFactor, equation: BlendEquation, destination: BlendFactor) -> Self {
        Self { color: (source, equation, destination), alpha: (source, equation, destination) }
    }

    /// Gives alpha a formula of its own.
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
        factors.iter().any(|it| matches!(it, SecondColor | OneMinusSecondColor | SecondAlpha | OneMinusSecondAlpha))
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
