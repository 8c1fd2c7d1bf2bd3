//! The one table of formats.

super::formats! {
    // Name: internal format, pixel format, pixel type, bytes, class, then what it needs to exist, and beyond that to be
    // filtered, rendered to, and used as a storage image.
    /// Red, as `u8` for 0 to 1. Without `Feature::RgFormats` it takes the memory of `Rgb8`.
    #[doc(alias = "GL_R8")]
    R8: R8, RED, UNSIGNED_BYTE, 1, Unorm, [], [], [RgFormats], [RgFormats, ExtraImageFormats];
    /// Red and green, as `u8` for 0 to 1. Without `Feature::RgFormats` it takes the memory of `Rgb8`.
    #[doc(alias = "GL_RG8")]
    Rg8: RG8, RG, UNSIGNED_BYTE, 2, Unorm, [], [], [RgFormats], [RgFormats, ExtraImageFormats];
    /// Red, green and blue, as `u8` for 0 to 1.
    #[doc(alias = "GL_RGB8")]
    Rgb8: RGB8, RGB, UNSIGNED_BYTE, 3, Unorm, [], [], [], never;
    /// Red, green, blue and alpha, as `u8` for 0 to 1.
    #[doc(alias = "GL_RGBA8")]
    Rgba8: RGBA8, RGBA, UNSIGNED_BYTE, 4, Unorm, [], [], [], [];
    /// Red, green and blue, as sRGB-encoded `u8`.
    #[doc(alias = "GL_SRGB8")]
    Srgb8: SRGB8, RGB, UNSIGNED_BYTE, 3, Srgb, [SrgbFormats], [], [SrgbTargets, RgbTargets], never;
    /// Red, green and blue, as sRGB-encoded `u8`, and linear alpha.
    #[doc(alias = "GL_SRGB8_ALPHA8")]
    Srgb8Alpha8: SRGB8_ALPHA8, RGBA, UNSIGNED_BYTE, 4, Srgb, [SrgbFormats], [], [SrgbTargets], never;
    /// Red, as `i8` for -1 to 1.
    #[doc(alias = "GL_R8_SNORM")]
    R8Snorm: R8_SNORM, RED, BYTE, 1, Snorm, [RgFormats, SignedFormats], [], [SignedTargets], [ExtraImageFormats];
    /// Red and green, as `i8` for -1 to 1.
    #[doc(alias = "GL_RG8_SNORM")]
    Rg8Snorm: RG8_SNORM, RG, BYTE, 2, Snorm, [RgFormats, SignedFormats], [], [SignedTargets], [ExtraImageFormats];
    /// Red, green, blue and alpha, as `i8` for -1 to 1.
    #[doc(alias = "GL_RGBA8_SNORM")]
    Rgba8Snorm: RGBA8_SNORM, RGBA, BYTE, 4, Snorm, [SignedFormats], [], [SignedTargets], [];
    /// Red, as `u16` for 0 to 1.
    #[doc(alias = "GL_R16")]
    R16: R16, RED, UNSIGNED_SHORT, 2, Unorm, [RgFormats, Norm16Formats], [], [], [ExtraImageFormats];
    /// Red and green, as `u16` for 0 to 1.
    #[doc(alias = "GL_RG16")]
    Rg16: RG16, RG, UNSIGNED_SHORT, 4, Unorm, [RgFormats, Norm16Formats], [], [], [ExtraImageFormats];
    /// Red, green, blue and alpha, as `u16` for 0 to 1.
    #[doc(alias = "GL_RGBA16")]
    Rgba16: RGBA16, RGBA, UNSIGNED_SHORT, 8, Unorm, [Norm16Formats], [], [], [ExtraImageFormats];
    /// One `u16`, with 5 bits of red at the top, 6 of green and 5 of blue.
    #[doc(alias = "GL_RGB565")]
    Rgb565: RGB565, RGB, UNSIGNED_SHORT_5_6_5, 2, Unorm, [Rgb565Format], [], [], never;
    /// One `u16`, with 4 bits for each channel and red at the top.
    #[doc(alias = "GL_RGBA4")]
    Rgba4: RGBA4, RGBA, UNSIGNED_SHORT_4_4_4_4, 2, Unorm, [], [], [], never;
    /// One `u16`, with 5 bits for each colour, red at the top, and 1 of alpha.
    #[doc(alias = "GL_RGB5_A1")]
    Rgb5A1: RGB5_A1, RGBA, UNSIGNED_SHORT_5_5_5_1, 2, Unorm, [], [], [], never;
    /// One `u32`, with 10 bits for each colour, red at the bottom, and 2 of alpha.
    #[doc(alias = "GL_RGB10_A2")]
    Rgb10A2: RGB10_A2, RGBA, UNSIGNED_INT_2_10_10_10_REV, 4, Unorm, [Rgb10Formats], [], [], [ExtraImageFormats];
    /// Red, as 16-bit floats.
    #[doc(alias = "GL_R16F")]
    R16Float: R16F, RED, HALF_FLOAT, 2, Float, [RgFormats, HalfFormats], [HalfFiltering], [HalfTargets], [ExtraImageFormats];
    /// Red and green, as 16-bit floats.
    #[doc(alias = "GL_RG16F")]
    Rg16Float: RG16F, RG, HALF_FLOAT, 4, Float, [RgFormats, HalfFormats], [HalfFiltering], [HalfTargets], [ExtraImageFormats];
    /// Red, green and blue, as 16-bit floats.
    #[doc(alias = "GL_RGB16F")]
    Rgb16Float: RGB16F, RGB, HALF_FLOAT, 6, Float, [HalfFormats], [HalfFiltering], [HalfTargets, RgbTargets], never;
    /// Red, green, blue and alpha, as 16-bit floats.
    #[doc(alias = "GL_RGBA16F")]
    Rgba16Float: RGBA16F, RGBA, HALF_FLOAT, 8, Float, [HalfFormats], [HalfFiltering], [HalfTargets], [];
    /// Red, as `f32`.
    #[doc(alias = "GL_R32F")]
    R32Float: R32F, RED, FLOAT, 4, Float, [RgFormats, FloatFormats], [FloatFiltering], [FloatTargets], [];
    /// Red and green, as `f32`.
    #[doc(alias = "GL_RG32F")]
    Rg32Float: RG32F, RG, FLOAT, 8, Float, [RgFormats, FloatFormats], [FloatFiltering], [FloatTargets], [ExtraImageFormats];
    /// Red, green and blue, as `f32`.
    #[doc(alias = "GL_RGB32F")]
    Rgb32Float: RGB32F, RGB, FLOAT, 12, Float, [FloatFormats], [FloatFiltering], [FloatTargets, RgbTargets], never;
    /// Red, green, blue and alpha, as `f32`.
    #[doc(alias = "GL_RGBA32F")]
    Rgba32Float: RGBA32F, RGBA, FLOAT, 16, Float, [FloatFormats], [FloatFiltering], [FloatTargets], [];
    /// One `u32` of three unsigned floats, with red at the bottom.
    #[doc(alias = "GL_R11F_G11F_B10F")]
    Rg11B10Float: R11F_G11F_B10F, RGB, UNSIGNED_INT_10F_11F_11F_REV, 4, Float, [PackedFloatFormats], [], [FloatTargets], [ExtraImageFormats];
    /// One `u32` of three 9-bit mantissas, with red at the bottom, and their exponent.
    #[doc(alias = "GL_RGB9_E5")]
    Rgb9E5Float: RGB9_E5, RGB, UNSIGNED_INT_5_9_9_9_REV, 4, Float, [PackedFloatFormats], [], never, never;
    /// Red, as `u8` integers.
    #[doc(alias = "GL_R8UI")]
    R8Uint: R8UI, RED_INTEGER, UNSIGNED_BYTE, 1, Uint, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red and green, as `u8` integers.
    #[doc(alias = "GL_RG8UI")]
    Rg8Uint: RG8UI, RG_INTEGER, UNSIGNED_BYTE, 2, Uint, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red, green, blue and alpha, as `u8` integers.
    #[doc(alias = "GL_RGBA8UI")]
    Rgba8Uint: RGBA8UI, RGBA_INTEGER, UNSIGNED_BYTE, 4, Uint, [IntegerFormats], never, [], [];
    /// Red, as `i8` integers.
    #[doc(alias = "GL_R8I")]
    R8Int: R8I, RED_INTEGER, BYTE, 1, Int, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red and green, as `i8` integers.
    #[doc(alias = "GL_RG8I")]
    Rg8Int: RG8I, RG_INTEGER, BYTE, 2, Int, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red, green, blue and alpha, as `i8` integers.
    #[doc(alias = "GL_RGBA8I")]
    Rgba8Int: RGBA8I, RGBA_INTEGER, BYTE, 4, Int, [IntegerFormats], never, [], [];
    /// Red, as `u16` integers.
    #[doc(alias = "GL_R16UI")]
    R16Uint: R16UI, RED_INTEGER, UNSIGNED_SHORT, 2, Uint, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red and green, as `u16` integers.
    #[doc(alias = "GL_RG16UI")]
    Rg16Uint: RG16UI, RG_INTEGER, UNSIGNED_SHORT, 4, Uint, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red, green, blue and alpha, as `u16` integers.
    #[doc(alias = "GL_RGBA16UI")]
    Rgba16Uint: RGBA16UI, RGBA_INTEGER, UNSIGNED_SHORT, 8, Uint, [IntegerFormats], never, [], [];
    /// Red, as `i16` integers.
    #[doc(alias = "GL_R16I")]
    R16Int: R16I, RED_INTEGER, SHORT, 2, Int, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red and green, as `i16` integers.
    #[doc(alias = "GL_RG16I")]
    Rg16Int: RG16I, RG_INTEGER, SHORT, 4, Int, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red, green, blue and alpha, as `i16` integers.
    #[doc(alias = "GL_RGBA16I")]
    Rgba16Int: RGBA16I, RGBA_INTEGER, SHORT, 8, Int, [IntegerFormats], never, [], [];
    /// Red, as `u32` integers.
    #[doc(alias = "GL_R32UI")]
    R32Uint: R32UI, RED_INTEGER, UNSIGNED_INT, 4, Uint, [RgFormats, IntegerFormats], never, [], [];
    /// Red and green, as `u32` integers.
    #[doc(alias = "GL_RG32UI")]
    Rg32Uint: RG32UI, RG_INTEGER, UNSIGNED_INT, 8, Uint, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red, green, blue and alpha, as `u32` integers.
    #[doc(alias = "GL_RGBA32UI")]
    Rgba32Uint: RGBA32UI, RGBA_INTEGER, UNSIGNED_INT, 16, Uint, [IntegerFormats], never, [], [];
    /// Red, as `i32` integers.
    #[doc(alias = "GL_R32I")]
    R32Int: R32I, RED_INTEGER, INT, 4, Int, [RgFormats, IntegerFormats], never, [], [];
    /// Red and green, as `i32` integers.
    #[doc(alias = "GL_RG32I")]
    Rg32Int: RG32I, RG_INTEGER, INT, 8, Int, [RgFormats, IntegerFormats], never, [], [ExtraImageFormats];
    /// Red, green, blue and alpha, as `i32` integers.
    #[doc(alias = "GL_RGBA32I")]
    Rgba32Int: RGBA32I, RGBA_INTEGER, INT, 16, Int, [IntegerFormats], never, [], [];
    /// Depth, as `u16` for 0 to 1.
    #[doc(alias = "GL_DEPTH_COMPONENT16")]
    Depth16: DEPTH_COMPONENT16, DEPTH_COMPONENT, UNSIGNED_SHORT, 2, Depth, [], [DepthFiltering], [], never;
    /// Depth, as `u32` for 0 to 1, of which 24 bits are kept.
    #[doc(alias = "GL_DEPTH_COMPONENT24")]
    Depth24: DEPTH_COMPONENT24, DEPTH_COMPONENT, UNSIGNED_INT, 4, Depth, [Depth24Format], [DepthFiltering], [], never;
    /// Depth, as `f32`.
    #[doc(alias = "GL_DEPTH_COMPONENT32F")]
    Depth32Float: DEPTH_COMPONENT32F, DEPTH_COMPONENT, FLOAT, 4, Depth, [FloatDepthFormats], [DepthFiltering], [], never;
    /// One `u32`, with 24 bits of depth above 8 of stencil.
    #[doc(alias = "GL_DEPTH24_STENCIL8")]
    Depth24Stencil8: DEPTH24_STENCIL8, DEPTH_STENCIL, UNSIGNED_INT_24_8, 4, DepthStencil, [DepthStencilFormats], [DepthFiltering], [], never;
    /// An `f32` of depth, then a `u32` with the stencil in its low 8 bits.
    #[doc(alias = "GL_DEPTH32F_STENCIL8")]
    Depth32FloatStencil8: DEPTH32F_STENCIL8, DEPTH_STENCIL, FLOAT_32_UNSIGNED_INT_24_8_REV, 8, DepthStencil, [FloatDepthFormats], [DepthFiltering], [], never;
    /// Stencil, as `u8`.
    #[doc(alias = "GL_STENCIL_INDEX8")]
    Stencil8: STENCIL_INDEX8, STENCIL_INDEX, UNSIGNED_BYTE, 1, Stencil, [], never, [], never;

    // Name: internal format, block, bytes of a block, class, feature. Each is followed by its sRGB or signed twin.
    /// S3TC DXT1, with alpha.
    #[doc(alias = "GL_COMPRESSED_RGBA_S3TC_DXT1_EXT")]
    Bc1: COMPRESSED_RGBA_S3TC_DXT1_EXT, 4 x 4, 8, Unorm, S3tc;
    /// S3TC DXT1, with alpha, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT")]
    Bc1Srgb: COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, 4 x 4, 8, Srgb, S3tcSrgb;
    /// S3TC DXT3, with alpha.
    #[doc(alias = "GL_COMPRESSED_RGBA_S3TC_DXT3_EXT")]
    Bc2: COMPRESSED_RGBA_S3TC_DXT3_EXT, 4 x 4, 16, Unorm, S3tc;
    /// S3TC DXT3, with alpha, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT")]
    Bc2Srgb: COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, 4 x 4, 16, Srgb, S3tcSrgb;
    /// S3TC DXT5, with alpha.
    #[doc(alias = "GL_COMPRESSED_RGBA_S3TC_DXT5_EXT")]
    Bc3: COMPRESSED_RGBA_S3TC_DXT5_EXT, 4 x 4, 16, Unorm, S3tc;
    /// S3TC DXT5, with alpha, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT")]
    Bc3Srgb: COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, 4 x 4, 16, Srgb, S3tcSrgb;
    /// RGTC red.
    #[doc(alias = "GL_COMPRESSED_RED_RGTC1")]
    Bc4: COMPRESSED_RED_RGTC1, 4 x 4, 8, Unorm, Rgtc;
    /// RGTC red, signed.
    #[doc(alias = "GL_COMPRESSED_SIGNED_RED_RGTC1")]
    Bc4Snorm: COMPRESSED_SIGNED_RED_RGTC1, 4 x 4, 8, Snorm, Rgtc;
    /// RGTC red and green.
    #[doc(alias = "GL_COMPRESSED_RG_RGTC2")]
    Bc5: COMPRESSED_RG_RGTC2, 4 x 4, 16, Unorm, Rgtc;
    /// RGTC red and green, signed.
    #[doc(alias = "GL_COMPRESSED_SIGNED_RG_RGTC2")]
    Bc5Snorm: COMPRESSED_SIGNED_RG_RGTC2, 4 x 4, 16, Snorm, Rgtc;
    /// BPTC with unsigned floats.
    #[doc(alias = "GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT")]
    Bc6hUfloat: COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, 4 x 4, 16, Float, Bptc;
    /// BPTC with signed floats.
    #[doc(alias = "GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT")]
    Bc6hFloat: COMPRESSED_RGB_BPTC_SIGNED_FLOAT, 4 x 4, 16, Float, Bptc;
    /// BPTC.
    #[doc(alias = "GL_COMPRESSED_RGBA_BPTC_UNORM")]
    Bc7: COMPRESSED_RGBA_BPTC_UNORM, 4 x 4, 16, Unorm, Bptc;
    /// BPTC, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM")]
    Bc7Srgb: COMPRESSED_SRGB_ALPHA_BPTC_UNORM, 4 x 4, 16, Srgb, Bptc;
    /// ETC2 with no alpha.
    #[doc(alias = "GL_COMPRESSED_RGB8_ETC2")]
    Etc2Rgb8: COMPRESSED_RGB8_ETC2, 4 x 4, 8, Unorm, Etc2;
    /// ETC2 with no alpha, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ETC2")]
    Etc2Rgb8Srgb: COMPRESSED_SRGB8_ETC2, 4 x 4, 8, Srgb, Etc2;
    /// ETC2 with one bit of alpha.
    #[doc(alias = "GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2")]
    Etc2Rgb8A1: COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, 4 x 4, 8, Unorm, Etc2;
    /// ETC2 with one bit of alpha, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2")]
    Etc2Rgb8A1Srgb: COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, 4 x 4, 8, Srgb, Etc2;
    /// ETC2 with alpha.
    #[doc(alias = "GL_COMPRESSED_RGBA8_ETC2_EAC")]
    Etc2Rgba8: COMPRESSED_RGBA8_ETC2_EAC, 4 x 4, 16, Unorm, Etc2;
    /// ETC2 with alpha, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC")]
    Etc2Rgba8Srgb: COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, 4 x 4, 16, Srgb, Etc2;
    /// EAC red.
    #[doc(alias = "GL_COMPRESSED_R11_EAC")]
    EacR11: COMPRESSED_R11_EAC, 4 x 4, 8, Unorm, Etc2;
    /// EAC red, signed.
    #[doc(alias = "GL_COMPRESSED_SIGNED_R11_EAC")]
    EacR11Snorm: COMPRESSED_SIGNED_R11_EAC, 4 x 4, 8, Snorm, Etc2;
    /// EAC red and green.
    #[doc(alias = "GL_COMPRESSED_RG11_EAC")]
    EacRg11: COMPRESSED_RG11_EAC, 4 x 4, 16, Unorm, Etc2;
    /// EAC red and green, signed.
    #[doc(alias = "GL_COMPRESSED_SIGNED_RG11_EAC")]
    EacRg11Snorm: COMPRESSED_SIGNED_RG11_EAC, 4 x 4, 16, Snorm, Etc2;
    /// ASTC in blocks of 4 x 4.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_4x4")]
    Astc4x4: COMPRESSED_RGBA_ASTC_4x4, 4 x 4, 16, Unorm, Astc;
    /// ASTC in blocks of 4 x 4, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4x4")]
    Astc4x4Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_4x4, 4 x 4, 16, Srgb, Astc;
    /// ASTC in blocks of 5 x 4.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_5x4")]
    Astc5x4: COMPRESSED_RGBA_ASTC_5x4, 5 x 4, 16, Unorm, Astc;
    /// ASTC in blocks of 5 x 4, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_5x4")]
    Astc5x4Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_5x4, 5 x 4, 16, Srgb, Astc;
    /// ASTC in blocks of 5 x 5.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_5x5")]
    Astc5x5: COMPRESSED_RGBA_ASTC_5x5, 5 x 5, 16, Unorm, Astc;
    /// ASTC in blocks of 5 x 5, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_5x5")]
    Astc5x5Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_5x5, 5 x 5, 16, Srgb, Astc;
    /// ASTC in blocks of 6 x 5.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_6x5")]
    Astc6x5: COMPRESSED_RGBA_ASTC_6x5, 6 x 5, 16, Unorm, Astc;
    /// ASTC in blocks of 6 x 5, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_6x5")]
    Astc6x5Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_6x5, 6 x 5, 16, Srgb, Astc;
    /// ASTC in blocks of 6 x 6.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_6x6")]
    Astc6x6: COMPRESSED_RGBA_ASTC_6x6, 6 x 6, 16, Unorm, Astc;
    /// ASTC in blocks of 6 x 6, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_6x6")]
    Astc6x6Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_6x6, 6 x 6, 16, Srgb, Astc;
    /// ASTC in blocks of 8 x 5.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_8x5")]
    Astc8x5: COMPRESSED_RGBA_ASTC_8x5, 8 x 5, 16, Unorm, Astc;
    /// ASTC in blocks of 8 x 5, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_8x5")]
    Astc8x5Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_8x5, 8 x 5, 16, Srgb, Astc;
    /// ASTC in blocks of 8 x 6.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_8x6")]
    Astc8x6: COMPRESSED_RGBA_ASTC_8x6, 8 x 6, 16, Unorm, Astc;
    /// ASTC in blocks of 8 x 6, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_8x6")]
    Astc8x6Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_8x6, 8 x 6, 16, Srgb, Astc;
    /// ASTC in blocks of 8 x 8.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_8x8")]
    Astc8x8: COMPRESSED_RGBA_ASTC_8x8, 8 x 8, 16, Unorm, Astc;
    /// ASTC in blocks of 8 x 8, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_8x8")]
    Astc8x8Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_8x8, 8 x 8, 16, Srgb, Astc;
    /// ASTC in blocks of 10 x 5.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_10x5")]
    Astc10x5: COMPRESSED_RGBA_ASTC_10x5, 10 x 5, 16, Unorm, Astc;
    /// ASTC in blocks of 10 x 5, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_10x5")]
    Astc10x5Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_10x5, 10 x 5, 16, Srgb, Astc;
    /// ASTC in blocks of 10 x 6.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_10x6")]
    Astc10x6: COMPRESSED_RGBA_ASTC_10x6, 10 x 6, 16, Unorm, Astc;
    /// ASTC in blocks of 10 x 6, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_10x6")]
    Astc10x6Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_10x6, 10 x 6, 16, Srgb, Astc;
    /// ASTC in blocks of 10 x 8.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_10x8")]
    Astc10x8: COMPRESSED_RGBA_ASTC_10x8, 10 x 8, 16, Unorm, Astc;
    /// ASTC in blocks of 10 x 8, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_10x8")]
    Astc10x8Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_10x8, 10 x 8, 16, Srgb, Astc;
    /// ASTC in blocks of 10 x 10.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_10x10")]
    Astc10x10: COMPRESSED_RGBA_ASTC_10x10, 10 x 10, 16, Unorm, Astc;
    /// ASTC in blocks of 10 x 10, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_10x10")]
    Astc10x10Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_10x10, 10 x 10, 16, Srgb, Astc;
    /// ASTC in blocks of 12 x 10.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_12x10")]
    Astc12x10: COMPRESSED_RGBA_ASTC_12x10, 12 x 10, 16, Unorm, Astc;
    /// ASTC in blocks of 12 x 10, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_12x10")]
    Astc12x10Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_12x10, 12 x 10, 16, Srgb, Astc;
    /// ASTC in blocks of 12 x 12.
    #[doc(alias = "GL_COMPRESSED_RGBA_ASTC_12x12")]
    Astc12x12: COMPRESSED_RGBA_ASTC_12x12, 12 x 12, 16, Unorm, Astc;
    /// ASTC in blocks of 12 x 12, in sRGB.
    #[doc(alias = "GL_COMPRESSED_SRGB8_ALPHA8_ASTC_12x12")]
    Astc12x12Srgb: COMPRESSED_SRGB8_ALPHA8_ASTC_12x12, 12 x 12, 16, Srgb, Astc;

    // A variant's number is public, so later ones come last.
    /// Red, green and blue, as `i8` for -1 to 1.
    #[doc(alias = "GL_RGB8_SNORM")]
    Rgb8Snorm: RGB8_SNORM, RGB, BYTE, 3, Snorm, [SignedFormats], [], never, never;
    /// Red, green and blue, as `u16` for 0 to 1.
    #[doc(alias = "GL_RGB16")]
    Rgb16: RGB16, RGB, UNSIGNED_SHORT, 6, Unorm, [Norm16Formats], [], never, never;
    /// Red, as `i16` for -1 to 1.
    #[doc(alias = "GL_R16_SNORM")]
    R16Snorm: R16_SNORM, RED, SHORT, 2, Snorm, [RgFormats, SignedFormats, Norm16Formats], [], [SignedTargets, WideSignedTargets], [ExtraImageFormats];
    /// Red and green, as `i16` for -1 to 1.
    #[doc(alias = "GL_RG16_SNORM")]
    Rg16Snorm: RG16_SNORM, RG, SHORT, 4, Snorm, [RgFormats, SignedFormats, Norm16Formats], [], [SignedTargets, WideSignedTargets], [ExtraImageFormats];
    /// Red, green and blue, as `i16` for -1 to 1.
    #[doc(alias = "GL_RGB16_SNORM")]
    Rgb16Snorm: RGB16_SNORM, RGB, SHORT, 6, Snorm, [SignedFormats, Norm16Formats], [], never, never;
    /// Red, green, blue and alpha, as `i16` for -1 to 1.
    #[doc(alias = "GL_RGBA16_SNORM")]
    Rgba16Snorm: RGBA16_SNORM, RGBA, SHORT, 8, Snorm, [SignedFormats, Norm16Formats], [], [SignedTargets, WideSignedTargets], [ExtraImageFormats];
    /// Red, green and blue, as `u8` integers.
    #[doc(alias = "GL_RGB8UI")]
    Rgb8Uint: RGB8UI, RGB_INTEGER, UNSIGNED_BYTE, 3, Uint, [IntegerFormats], never, never, never;
    /// Red, green and blue, as `i8` integers.
    #[doc(alias = "GL_RGB8I")]
    Rgb8Int: RGB8I, RGB_INTEGER, BYTE, 3, Int, [IntegerFormats], never, never, never;
    /// Red, green and blue, as `u16` integers.
    #[doc(alias = "GL_RGB16UI")]
    Rgb16Uint: RGB16UI, RGB_INTEGER, UNSIGNED_SHORT, 6, Uint, [IntegerFormats], never, never, never;
    /// Red, green and blue, as `i16` integers.
    #[doc(alias = "GL_RGB16I")]
    Rgb16Int: RGB16I, RGB_INTEGER, SHORT, 6, Int, [IntegerFormats], never, never, never;
    /// Red, green and blue, as `u32` integers.
    #[doc(alias = "GL_RGB32UI")]
    Rgb32Uint: RGB32UI, RGB_INTEGER, UNSIGNED_INT, 12, Uint, [IntegerFormats], never, never, never;
    /// Red, green and blue, as `i32` integers.
    #[doc(alias = "GL_RGB32I")]
    Rgb32Int: RGB32I, RGB_INTEGER, INT, 12, Int, [IntegerFormats], never, never, never;
    /// One `u32` of integers, with 10 bits for each colour, red at the bottom, and 2 of alpha.
    #[doc(alias = "GL_RGB10_A2UI")]
    Rgb10A2Uint: RGB10_A2UI, RGBA_INTEGER, UNSIGNED_INT_2_10_10_10_REV, 4, Uint, [Rgb10IntegerFormat], never, [], [ExtraImageFormats];
}
