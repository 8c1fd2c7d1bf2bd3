use std::fmt;
use std::str::FromStr;

use gl_sys::gl::extensions::*;
use gl_sys::{Api, Extension, Profile, Version};

use super::Limit::{self, *};
use crate::error::{Error, prose_list};

/// A target that a better driver can pretend to be: its API, version, extensions and limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Preset {
    /// `gl21`: OpenGL 2.1 with framebuffer and vertex array objects, as on an old laptop or in a virtual machine.
    Gl21,
    /// `gl33`: OpenGL 3.3 core, as on a GPU of the Direct3D 10 class.
    Gl33,
    /// `macos`: OpenGL 4.1 core, with the extensions of Apple's driver.
    MacOs,
    /// `gles2`: OpenGL ES 2.0 with a few extensions, as on an old phone.
    Gles2,
    /// `gles3`: OpenGL ES 3.0, with no extension and the least limits that it allows.
    Gles3,
}

pub(crate) struct Target {
    name: &'static str,
    pub api: Api,
    pub version: Version,
    pub profile: Option<Profile>,
    pub extensions: &'static [Extension],
    limits: &'static [(Limit, u32)],
}

impl Preset {
    /// Every preset.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        [Self::Gl21, Self::Gl33, Self::MacOs, Self::Gles2, Self::Gles3].into_iter()
    }

    /// The name in `GL_SAFE_EMULATE`.
    pub fn name(self) -> &'static str {
        self.target().name
    }

    pub(crate) fn target(self) -> &'static Target {
        match self {
            Self::Gl21 => &GL21,
            Self::Gl33 => &GL33,
            Self::MacOs => &MACOS,
            Self::Gles2 => &GLES2,
            Self::Gles3 => &GLES3,
        }
    }

    /// The stricter of the driver's value and the target's.
    pub(super) fn lower(self, limit: Limit, value: u32) -> u32 {
        match self.target().limits.iter().find(|(known, _)| *known == limit) {
            Some(&(UniformBlockAlignment, own)) => value.max(own),
            Some(&(_, own)) => value.min(own),
            None => value,
        }
    }
}

/// Reads a [`name`](Preset::name).
impl FromStr for Preset {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::all().find(|preset| preset.name().eq_ignore_ascii_case(name)).ok_or_else(|| Error::InvalidSetting {
            setting: "a preset",
            value: name.into(),
            expected: format!("the presets are {}", prose_list(Self::all(), "and")).into(),
        })
    }
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[rustfmt::skip]
static GL21: Target = Target {
    name: "gl21", api: Api::Gl, version: Version::new(2, 1), profile: Some(Profile::Compatibility),
    extensions: &[
        GL_ARB_framebuffer_object, GL_ARB_texture_rectangle, GL_ARB_vertex_array_object,
        GL_EXT_texture_compression_s3tc, GL_EXT_texture_filter_anisotropic,
    ],
    limits: &[
        (MaxTextureSize, 2048), (Max3dTextureSize, 256), (MaxCubeMapSize, 2048), (MaxRectangleTextureSize, 2048),
        (MaxTextureUnits, 16), (MaxFragmentTextureUnits, 16), (MaxVertexTextureUnits, 0), (MaxAnisotropy, 16),
        (MaxRenderbufferSize, 2048), (MaxViewportSize, 2048), (MaxColorTargets, 4), (MaxSamples, 4),
        (MaxVertexAttributes, 16),
    ],
};

#[rustfmt::skip]
static GL33: Target = Target {
    name: "gl33", api: Api::Gl, version: Version::new(3, 3), profile: Some(Profile::Core),
    extensions: &[GL_EXT_texture_compression_s3tc, GL_EXT_texture_filter_anisotropic],
    limits: &[
        (MaxTextureSize, 8192), (Max3dTextureSize, 2048), (MaxCubeMapSize, 8192), (MaxRectangleTextureSize, 8192),
        (MaxTextureLayers, 512), (MaxBufferTextureSize, 65_536), (MaxTextureUnits, 48), (MaxFragmentTextureUnits, 16),
        (MaxVertexTextureUnits, 16), (MaxAnisotropy, 16), (MaxRenderbufferSize, 8192), (MaxViewportSize, 8192),
        (MaxColorTargets, 8), (MaxSamples, 4), (MaxColorTextureSamples, 4), (MaxDepthTextureSamples, 4),
        (MaxIntegerSamples, 1), (MaxVertexAttributes, 16), (MaxUniformBlocks, 36), (MaxUniformBlockSize, 16_384),
        (UniformBlockAlignment, 256),
    ],
};

#[rustfmt::skip]
static MACOS: Target = Target {
    name: "macos", api: Api::Gl, version: Version::new(4, 1), profile: Some(Profile::Core),
    extensions: &[
        GL_ARB_blend_func_extended, GL_ARB_draw_buffers_blend, GL_ARB_draw_indirect, GL_ARB_ES2_compatibility,
        GL_ARB_explicit_attrib_location, GL_ARB_gpu_shader5, GL_ARB_gpu_shader_fp64, GL_ARB_instanced_arrays,
        GL_ARB_internalformat_query, GL_ARB_occlusion_query2, GL_ARB_sample_shading, GL_ARB_sampler_objects,
        GL_ARB_separate_shader_objects, GL_ARB_shader_bit_encoding, GL_ARB_shader_subroutine,
        GL_ARB_shading_language_include, GL_ARB_tessellation_shader, GL_ARB_texture_buffer_object_rgb32,
        GL_ARB_texture_cube_map_array, GL_ARB_texture_gather, GL_ARB_texture_query_lod, GL_ARB_texture_rgb10_a2ui,
        GL_ARB_texture_storage, GL_ARB_texture_swizzle, GL_ARB_timer_query, GL_ARB_transform_feedback2,
        GL_ARB_transform_feedback3, GL_ARB_vertex_attrib_64bit, GL_ARB_vertex_type_2_10_10_10_rev,
        GL_ARB_viewport_array, GL_EXT_debug_label, GL_EXT_debug_marker, GL_EXT_framebuffer_multisample_blit_scaled,
        GL_EXT_texture_compression_s3tc, GL_EXT_texture_filter_anisotropic, GL_EXT_texture_sRGB_decode,
        GL_NV_texture_barrier,
    ],
    limits: &[
        (MaxTextureSize, 16_384), (Max3dTextureSize, 2048), (MaxCubeMapSize, 16_384), (MaxRectangleTextureSize, 16_384),
        (MaxTextureLayers, 2048), (MaxTextureUnits, 80), (MaxFragmentTextureUnits, 16), (MaxVertexTextureUnits, 16),
        (MaxAnisotropy, 16), (MaxRenderbufferSize, 16_384), (MaxViewportSize, 16_384), (MaxColorTargets, 8),
        (MaxSamples, 4), (MaxColorTextureSamples, 4), (MaxDepthTextureSamples, 4), (MaxIntegerSamples, 1),
        (MaxVertexAttributes, 16), (MaxPatchVertices, 32), (MaxUniformBlocks, 70), (MaxUniformBlockSize, 65_536),
        (UniformBlockAlignment, 256), (MaxLineWidth, 1),
    ],
};

#[rustfmt::skip]
static GLES2: Target = Target {
    name: "gles2", api: Api::Gles, version: Version::new(2, 0), profile: None,
    extensions: &[
        GL_OES_depth24, GL_OES_depth_texture, GL_OES_packed_depth_stencil, GL_OES_rgb8_rgba8,
        GL_OES_standard_derivatives, GL_OES_vertex_array_object,
    ],
    limits: &[
        (MaxTextureSize, 2048), (MaxCubeMapSize, 1024), (MaxTextureUnits, 8), (MaxFragmentTextureUnits, 8),
        (MaxVertexTextureUnits, 0), (MaxRenderbufferSize, 2048), (MaxViewportSize, 2048), (MaxVertexAttributes, 8),
    ],
};

#[rustfmt::skip]
static GLES3: Target = Target {
    name: "gles3", api: Api::Gles, version: Version::new(3, 0), profile: None,
    extensions: &[],
    limits: &[
        (MaxTextureSize, 2048), (Max3dTextureSize, 256), (MaxCubeMapSize, 2048), (MaxTextureLayers, 256),
        (MaxTextureUnits, 32), (MaxFragmentTextureUnits, 16), (MaxVertexTextureUnits, 16), (MaxRenderbufferSize, 2048),
        (MaxViewportSize, 2048), (MaxColorTargets, 4), (MaxSamples, 4), (MaxVertexAttributes, 16),
        (MaxUniformBlocks, 24), (MaxUniformBlockSize, 16_384), (UniformBlockAlignment, 256),
    ],
};
