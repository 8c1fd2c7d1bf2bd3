//! Vulkan's formats, by which a KTX2 file names its texels.

use crate::format::Format;

/// What must be done where our format is not quite the file's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repair {
    None,
    SwapRedAndBlue,
    /// Our BC1 has alpha, so some texels that are black in a BC1 with none would be transparent.
    HideAlpha,
}

macro_rules! same_bytes {
    ($($vulkan:ident $ours:ident,)*) => {
        const SAME_BYTES: &[(ktx2::Format, Format)] = &[$((ktx2::Format::$vulkan, Format::$ours),)*];
    };
}

same_bytes! {
    R8_UNORM R8, R8_SNORM R8Snorm, R8_UINT R8Uint, R8_SINT R8Int,
    R8G8_UNORM Rg8, R8G8_SNORM Rg8Snorm, R8G8_UINT Rg8Uint, R8G8_SINT Rg8Int,
    R8G8B8_UNORM Rgb8, R8G8B8_SNORM Rgb8Snorm, R8G8B8_UINT Rgb8Uint, R8G8B8_SINT Rgb8Int,
    R8G8B8A8_UNORM Rgba8, R8G8B8A8_SNORM Rgba8Snorm, R8G8B8A8_UINT Rgba8Uint, R8G8B8A8_SINT Rgba8Int,
    R16_UNORM R16, R16_SNORM R16Snorm, R16_UINT R16Uint, R16_SINT R16Int, R16_SFLOAT R16Float,
    R16G16_UNORM Rg16, R16G16_SNORM Rg16Snorm, R16G16_UINT Rg16Uint, R16G16_SINT Rg16Int, R16G16_SFLOAT Rg16Float,
    R16G16B16_UNORM Rgb16, R16G16B16_SNORM Rgb16Snorm, R16G16B16_UINT Rgb16Uint,
    R16G16B16_SINT Rgb16Int, R16G16B16_SFLOAT Rgb16Float,
    R16G16B16A16_UNORM Rgba16, R16G16B16A16_SNORM Rgba16Snorm, R16G16B16A16_UINT Rgba16Uint,
    R16G16B16A16_SINT Rgba16Int, R16G16B16A16_SFLOAT Rgba16Float,
    R32_UINT R32Uint, R32_SINT R32Int, R32_SFLOAT R32Float,
    R32G32_UINT Rg32Uint, R32G32_SINT Rg32Int, R32G32_SFLOAT Rg32Float,
    R32G32B32_UINT Rgb32Uint, R32G32B32_SINT Rgb32Int, R32G32B32_SFLOAT Rgb32Float,
    R32G32B32A32_UINT Rgba32Uint, R32G32B32A32_SINT Rgba32Int, R32G32B32A32_SFLOAT Rgba32Float,
    R8G8B8_SRGB Srgb8, R8G8B8A8_SRGB Srgb8Alpha8,
    R5G6B5_UNORM_PACK16 Rgb565, R4G4B4A4_UNORM_PACK16 Rgba4, R5G5B5A1_UNORM_PACK16 Rgb5A1,
    A2B10G10R10_UNORM_PACK32 Rgb10A2, A2B10G10R10_UINT_PACK32 Rgb10A2Uint,
    B10G11R11_UFLOAT_PACK32 Rg11B10Float, E5B9G9R9_UFLOAT_PACK32 Rgb9E5Float,
    BC1_RGBA_UNORM_BLOCK Bc1, BC1_RGBA_SRGB_BLOCK Bc1Srgb,
    BC2_UNORM_BLOCK Bc2, BC2_SRGB_BLOCK Bc2Srgb,
    BC3_UNORM_BLOCK Bc3, BC3_SRGB_BLOCK Bc3Srgb,
    BC7_UNORM_BLOCK Bc7, BC7_SRGB_BLOCK Bc7Srgb,
    ETC2_R8G8B8_UNORM_BLOCK Etc2Rgb8, ETC2_R8G8B8_SRGB_BLOCK Etc2Rgb8Srgb,
    ETC2_R8G8B8A1_UNORM_BLOCK Etc2Rgb8A1, ETC2_R8G8B8A1_SRGB_BLOCK Etc2Rgb8A1Srgb,
    ETC2_R8G8B8A8_UNORM_BLOCK Etc2Rgba8, ETC2_R8G8B8A8_SRGB_BLOCK Etc2Rgba8Srgb,
    BC4_UNORM_BLOCK Bc4, BC4_SNORM_BLOCK Bc4Snorm,
    BC5_UNORM_BLOCK Bc5, BC5_SNORM_BLOCK Bc5Snorm,
    EAC_R11_UNORM_BLOCK EacR11, EAC_R11_SNORM_BLOCK EacR11Snorm,
    EAC_R11G11_UNORM_BLOCK EacRg11, EAC_R11G11_SNORM_BLOCK EacRg11Snorm,
    BC6H_UFLOAT_BLOCK Bc6hUfloat, BC6H_SFLOAT_BLOCK Bc6hFloat,
    ASTC_4x4_UNORM_BLOCK Astc4x4, ASTC_4x4_SRGB_BLOCK Astc4x4Srgb,
    ASTC_5x4_UNORM_BLOCK Astc5x4, ASTC_5x4_SRGB_BLOCK Astc5x4Srgb,
    ASTC_5x5_UNORM_BLOCK Astc5x5, ASTC_5x5_SRGB_BLOCK Astc5x5Srgb,
    ASTC_6x5_UNORM_BLOCK Astc6x5, ASTC_6x5_SRGB_BLOCK Astc6x5Srgb,
    ASTC_6x6_UNORM_BLOCK Astc6x6, ASTC_6x6_SRGB_BLOCK Astc6x6Srgb,
    ASTC_8x5_UNORM_BLOCK Astc8x5, ASTC_8x5_SRGB_BLOCK Astc8x5Srgb,
    ASTC_8x6_UNORM_BLOCK Astc8x6, ASTC_8x6_SRGB_BLOCK Astc8x6Srgb,
    ASTC_8x8_UNORM_BLOCK Astc8x8, ASTC_8x8_SRGB_BLOCK Astc8x8Srgb,
    ASTC_10x5_UNORM_BLOCK Astc10x5, ASTC_10x5_SRGB_BLOCK Astc10x5Srgb,
    ASTC_10x6_UNORM_BLOCK Astc10x6, ASTC_10x6_SRGB_BLOCK Astc10x6Srgb,
    ASTC_10x8_UNORM_BLOCK Astc10x8, ASTC_10x8_SRGB_BLOCK Astc10x8Srgb,
    ASTC_10x10_UNORM_BLOCK Astc10x10, ASTC_10x10_SRGB_BLOCK Astc10x10Srgb,
    ASTC_12x10_UNORM_BLOCK Astc12x10, ASTC_12x10_SRGB_BLOCK Astc12x10Srgb,
    ASTC_12x12_UNORM_BLOCK Astc12x12, ASTC_12x12_SRGB_BLOCK Astc12x12Srgb,
}

pub(super) fn find(stored: ktx2::Format) -> Option<(Format, Repair)> {
    match stored {
        ktx2::Format::B8G8R8_UNORM => Some((Format::Rgb8, Repair::SwapRedAndBlue)),
        ktx2::Format::B8G8R8_SRGB => Some((Format::Srgb8, Repair::SwapRedAndBlue)),
        ktx2::Format::B8G8R8A8_UNORM => Some((Format::Rgba8, Repair::SwapRedAndBlue)),
        ktx2::Format::B8G8R8A8_SRGB => Some((Format::Srgb8Alpha8, Repair::SwapRedAndBlue)),
        ktx2::Format::BC1_RGB_UNORM_BLOCK => Some((Format::Bc1, Repair::HideAlpha)),
        ktx2::Format::BC1_RGB_SRGB_BLOCK => Some((Format::Bc1Srgb, Repair::HideAlpha)),
        _ => SAME_BYTES.iter().find(|(vulkan, _)| *vulkan == stored).map(|(_, ours)| (*ours, Repair::None)),
    }
}
