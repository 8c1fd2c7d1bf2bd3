//! The one list of the faults of particular drivers that we step around.
//!
//! A way around that is free on every driver is taken everywhere instead, and has a comment where it is taken.

use std::fmt;

use gl_sys::Description;

use super::Feature;
use super::identity::Identity;

/// A fault of some drivers that this crate steps around. [`Capabilities::workarounds`](crate::Capabilities::workarounds)
/// gives those of one context.
#[derive(Clone, Copy)]
pub struct Workaround {
    name: &'static str,
    affects: &'static str,
    fault: &'static str,
    source: &'static str,
    applies: fn(Identity<'_>) -> bool,
    hides: &'static [Feature],
}

impl Workaround {
    /// Every workaround, for any driver.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        LIST.iter().copied()
    }

    /// The name of the workaround, such as `unbind-buffer-textures`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The drivers that have the fault.
    pub fn affects(&self) -> &'static str {
        self.affects
    }

    /// What goes wrong without the workaround.
    pub fn fault(&self) -> &'static str {
        self.fault
    }

    /// Where the fault is reported or shown in public.
    pub fn source(&self) -> &'static str {
        self.source
    }

    /// The features that such a driver advertises, and that count as unsupported there.
    pub fn hidden_features(&self) -> &'static [Feature] {
        self.hides
    }
}

impl fmt::Debug for Workaround {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Workaround").field(&self.name).finish()
    }
}

/// Some of the list, with a bit for each row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Workarounds(u64);

impl Workarounds {
    /// A browser steps around the faults of the driver beneath it.
    pub const MAY_APPLY: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

    pub const NONE: Self = Self(0);

    pub fn of(driver: &Description) -> Self {
        if !Self::MAY_APPLY || driver.webgl().is_some() {
            return Self::NONE;
        }
        let rows = LIST.iter().enumerate().filter(|(_, row)| (row.applies)(Identity(driver)));
        Self(rows.map(|(index, _)| 1 << index).sum())
    }

    #[inline]
    pub fn contains(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Workaround> {
        let list = if Self::MAY_APPLY { LIST } else { &[] };
        list.iter().enumerate().filter(move |(index, _)| self.contains(Self(1 << index))).map(|(_, row)| *row)
    }

    /// The one that hides a feature, if any does.
    pub fn hiding(self, feature: Feature) -> Option<Workaround> {
        self.iter().find(|row| row.hides.contains(&feature))
    }
}

macro_rules! workarounds {
    ($($id:ident = $name:literal {
        affects: $affects:literal, fault: $fault:literal, source: $source:literal, applies: $applies:expr,
        $(hides: [$($feature:ident),*],)?
    })*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Row { $($id,)* }

        // No code asks for one that only hides features.
        #[allow(dead_code)]
        impl Workarounds {
            $(pub const $id: Self = Self(1 << Row::$id as u32);)*
        }

        static LIST: &[Workaround] = &[$(Workaround {
            name: $name, affects: $affects, fault: $fault, source: $source, applies: $applies,
            hides: &[$($(Feature::$feature),*)?],
        },)*];
    };
}

workarounds! {
    BARRIER_BEFORE_CHANGING_TEXELS = "barrier-before-changing-texels" {
        affects: "llvmpipe and softpipe",
        fault: "llvmpipe lets a capture overtake an earlier draw that samples the buffer, and softpipe goes on sampling what the buffer held before a transfer.",
        source: "gl-safe's tests/render/ordering.rs",
        applies: |driver| driver.renderer_starts_with("llvmpipe") || driver.renderer_starts_with("softpipe"),
    }
    FLUSH_AROUND_BUFFER_TRANSFERS = "flush-around-buffer-transfers" {
        affects: "the zink of Mesa 22",
        fault: "A transfer between buffers moves ahead of the work before it in the same batch.",
        source: "gl-safe's tests/render/ordering.rs",
        applies: |driver| driver.is_zink_22(),
    }
    WRITE_TEXELS_IN_PARTS = "write-texels-in-parts" {
        affects: "the zink of Mesa 22",
        fault: "A buffer gets new memory when one call writes all of it, and its texture can keep the old.",
        source: "gl-safe's tests/render/ordering.rs",
        applies: |driver| driver.is_zink_22(),
    }
    FINISH_AFTER_MAPPING = "finish-after-mapping" {
        affects: "the zink of Mesa 22",
        fault: "What was written to a mapping can be stored after a later write.",
        source: "gl-safe's tests/render/random.rs",
        applies: |driver| driver.is_zink_22(),
    }
    READ_TEXELS_THROUGH_MEMORY = "read-texels-through-memory" {
        affects: "the zink of Mesa 22, and VMware's SVGA3D",
        fault: "Reading a texture or a target to a buffer can write nothing on zink, and writes out of bounds on SVGA3D.",
        source: "gl-safe's tests/render/transfers.rs; Magnum's svga3d-gettexsubimage-oob-write",
        applies: |driver| driver.is_zink_22() || driver.mentions("SVGA3D"),
    }
    WRITE_BLOCKS_THROUGH_MEMORY = "write-blocks-through-memory" {
        affects: "zink on lavapipe",
        fault: "Writing a small compressed texture from a buffer crashes in Mesa 26.2.",
        source: "gl-safe's tests/render/transfers.rs",
        applies: |driver| driver.renderer_starts_with("zink") && driver.mentions("llvmpipe"),
    }
    NEVER_POLL_QUERIES = "never-poll-queries" {
        affects: "zink on lavapipe",
        fault: "Asking whether a query is done, before its commands have run, crashes in Mesa 26.2.",
        source: "gl-safe's tests/render/queries.rs",
        applies: |driver| driver.renderer_starts_with("zink") && driver.mentions("llvmpipe"),
    }
    AVOID_INDEXED_INDIRECT_DRAWS = "avoid-indexed-indirect-draws" {
        affects: "ANGLE on lavapipe",
        fault: "Each index of an indirect draw is read as 0. Commands that the CPU knows are drawn directly.",
        source: "gl-safe's tests/render/draws.rs",
        applies: |driver| driver.is_angle() && driver.mentions("llvmpipe"),
    }
    REFUSE_SIGNED_READS = "refuse-signed-reads" {
        affects: "Mesa's OpenGL ES",
        fault: "The negative values of a signed normalised target are read as 0.",
        source: "ANGLE's disable_render_snorm",
        applies: |driver| driver.is_mesa_es(),
    }
    WHOLE_BC_BLOCKS = "whole-bc-blocks" {
        affects: "ANGLE on Direct3D",
        fault: "A BC texture whose size is no multiple of a block is refused.",
        source: "the specification of GL_ANGLE_texture_compression_dxt",
        applies: |driver| driver.is_angle() && driver.mentions("Direct3D"),
    }
    COPY_BLOCKS_UNCHANGED = "copy-blocks-unchanged" {
        affects: "ANGLE",
        fault: "A compressed format is copied only to itself.",
        source: "gl-safe's tests/render/copies.rs",
        applies: |driver| driver.is_angle(),
    }
    UNBIND_BUFFER_TEXTURES = "unbind-buffer-textures" {
        affects: "Apple's drivers",
        fault: "Changing or mapping any buffer while a buffer texture is bound can crash.",
        source: "Magnum's apple-buffer-texture-unbind-on-buffer-modify",
        applies: |driver| driver.is_apple(),
    }
    AVERAGE_SRGB_MIPMAPS = "average-srgb-mipmaps" {
        affects: "Apple's drivers",
        fault: "The mipmaps of an sRGB texture are not averaged in linear light, so the CPU computes them.",
        source: "ANGLE's decode_encode_SRGB_for_GenerateMipmap; crbug.com/634519",
        applies: |driver| driver.is_apple(),
    }
    UPLOAD_IN_BANDS = "upload-in-bands" {
        affects: "Apple's drivers",
        fault: "A large upload to a texture can hang or crash.",
        source: "ANGLE's upload_texture_data_in_chunks; crbug.com/1181068",
        applies: |driver| driver.is_apple(),
    }
    FLUSH_ON_FRAMEBUFFER_CHANGE = "flush-on-framebuffer-change" {
        affects: "Apple's drivers for Intel",
        fault: "A change of framebuffer can crash.",
        source: "ANGLE's flush_on_framebuffer_change; crbug.com/1181068",
        applies: |driver| driver.is_apple() && driver.mentions("Intel"),
    }
    WINDOWS_ENCODE_SRGB = "windows-encode-srgb" {
        affects: "NVIDIA's drivers",
        fault: "A window is reported as linear, although it can encode sRGB.",
        source: "github.com/szabolcsdombi/zengl/issues/52; github.com/bkaradzic/bgfx/issues/3032",
        applies: |driver| driver.is_nvidia(),
    }
    NEVER_CACHE_CAPTURES = "never-cache-captures" {
        affects: "Mali, Adreno and PowerVR",
        fault: "A program binary loses its captured outputs.",
        source: "ANGLE's disableProgramCachingForTransformFeedback; crbug.com/658074",
        applies: |driver| driver.is_mali() || driver.is_adreno() || driver.is_powervr(),
    }
    NEVER_CACHE_PROGRAMS = "never-cache-programs" {
        affects: "PowerVR Rogue, and Adreno 4xx and 5xx",
        fault: "Loading a program binary can crash.",
        source: "ANGLE's disableProgramBinary; crbug.com/480992 and 699122",
        applies: |driver| driver.is_adreno_4_or_5() || (driver.is_powervr() && driver.mentions("Rogue")),
    }
    DEFINE_COMPRESSED_VOLUMES = "define-compressed-volumes" {
        affects: "Adreno",
        fault: "`glTexStorage3D` fails for a compressed format, so each level is defined by itself.",
        source: "ANGLE's emulate_immutable_compressed_texture_3D; crbug.com/1060012",
        applies: |driver| driver.is_adreno(),
    }
    NO_ADVANCED_BLENDING = "no-advanced-blending" {
        affects: "Intel on Windows, Mali, and Adreno 4xx and 5xx",
        fault: "The advanced blend equations give wrong colours.",
        source: "ANGLE's disable_blend_equation_advanced; anglebug.com/42267098",
        applies: |driver| driver.is_intel_on_windows() || driver.is_mali() || driver.is_adreno_4_or_5(),
        hides: [AdvancedBlending, CoherentBlending],
    }
    NO_TEXTURE_CLEARS = "no-texture-clears" {
        affects: "PowerVR",
        fault: "Clearing a texture of a packed format crashes, so clears are uploads.",
        source: "ANGLE's disable_clear_texture; crbug.com/475877320",
        applies: |driver| driver.is_powervr(),
        hides: [TextureClears],
    }
    NO_INVALIDATION = "no-invalidation" {
        affects: "Adreno, and Mesa's drivers for Intel",
        fault: "Invalidating a target can discard what is still needed.",
        source: "Filament's invalidate_end_only_if_invalidate_start and disable_invalidate_framebuffer",
        applies: |driver| driver.is_adreno() || (driver.is_mesa() && driver.mentions("Intel")),
        hides: [Invalidation],
    }
    NO_OUTPUT_PLACEMENT = "no-output-placement" {
        affects: "Adreno",
        fault: "A program whose outputs are placed by name does not link.",
        source: "ANGLE's avoid_bind_frag_data_location",
        applies: |driver| driver.is_adreno(),
        hides: [OutputPlacement],
    }
}
