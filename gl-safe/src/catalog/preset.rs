use std::fmt;

use gl_sys::gl::extensions::*;
use gl_sys::{Api, Extension, Profile, Version};

use super::Feature;
use super::Limit::{self, *};

/// A target that a better driver can pretend to be: its API, version, extensions and limits.
///
/// ```
/// use gl_safe::{Context, Feature, Preset};
///
/// let gl = Context::builder().emulate(Preset::WebGl2).headless()?;
/// assert!(!gl.supports(Feature::GeometryShaders));
/// # Ok::<(), gl_safe::Error>(())
/// ```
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
    /// `rpi4`: OpenGL ES 3.1, as on a Raspberry Pi 4 with Mesa 22.1.
    RaspberryPi4,
    /// `phone`: OpenGL ES 3.2, as on an Android phone with a Mali-G52.
    Phone,
    /// `webgl2`: WebGL 2, with its own rules, and the extensions and limits that nearly every browser has.
    WebGl2,
    /// `webgl1`: the same for WebGL 1.
    WebGl1,
}

pub(crate) struct Target {
    pub name: &'static str,
    pub api: Api,
    pub version: Version,
    pub profile: Option<Profile>,
    pub extensions: &'static [Extension],
    limits: &'static [(Limit, u32)],
    pub is_webgl: bool,
    /// Features that it has by an extension which the driver may lack, although it has the feature.
    pub borrowed: &'static [(Feature, Extension)],
}

/// What most targets have in the last fields.
const NATIVE: Target = Target {
    name: "",
    api: Api::Gl,
    version: Version::new(1, 0),
    profile: None,
    extensions: &[],
    limits: &[],
    is_webgl: false,
    borrowed: &[],
};

impl Preset {
    /// The five standard presets. The list is fixed, so that an upgrade cannot make a test fail that loops over it.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        [Self::Gl21, Self::Gl33, Self::MacOs, Self::Gles2, Self::Gles3].into_iter()
    }

    /// The standard presets, and then those of particular devices and of browsers. A later version may have more.
    pub fn all_with_devices() -> impl Iterator<Item = Self> {
        Self::all().chain([Self::RaspberryPi4, Self::Phone, Self::WebGl2, Self::WebGl1])
    }

    /// The name of the preset in `GL_SAFE_EMULATE`.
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
            Self::RaspberryPi4 => &RASPBERRY_PI_4,
            Self::Phone => &PHONE,
            Self::WebGl2 => &WEBGL2,
            Self::WebGl1 => &WEBGL1,
        }
    }
}

impl Target {
    /// The stricter of the driver's value and the target's.
    pub(crate) fn lower(&self, limit: Limit, value: u32) -> u32 {
        match self.limits.iter().find(|(known, _)| *known == limit) {
            Some(&(UniformBlockAlignment | StorageBlockAlignment | BufferTextureAlignment, own)) => value.max(own),
            Some(&(_, own)) => value.min(own),
            None => value,
        }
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
    ..NATIVE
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
    ..NATIVE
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
    ..NATIVE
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
    ..NATIVE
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
    ..NATIVE
};

/// Report 6953 of opengles.gpuinfo.org. It has no alignment, anisotropy or line width, which are from Mesa's `v3d_screen.c`.
#[rustfmt::skip]
static RASPBERRY_PI_4: Target = Target {
    name: "rpi4", api: Api::Gles, version: Version::new(3, 1), profile: None,
    extensions: &[
        GL_ANGLE_pack_reverse_row_order, GL_ANGLE_texture_compression_dxt3, GL_ANGLE_texture_compression_dxt5,
        GL_APPLE_texture_max_level, GL_EXT_EGL_image_storage, GL_EXT_base_instance, GL_EXT_blend_minmax,
        GL_EXT_buffer_storage, GL_EXT_color_buffer_float, GL_EXT_debug_marker, GL_EXT_discard_framebuffer,
        GL_EXT_draw_buffers, GL_EXT_draw_elements_base_vertex, GL_EXT_draw_instanced, GL_EXT_float_blend,
        GL_EXT_geometry_point_size, GL_EXT_geometry_shader, GL_EXT_map_buffer_range, GL_EXT_multi_draw_arrays,
        GL_EXT_occlusion_query_boolean, GL_EXT_primitive_bounding_box, GL_EXT_read_format_bgra,
        GL_EXT_sRGB_write_control, GL_EXT_separate_shader_objects, GL_EXT_shader_implicit_conversions,
        GL_EXT_shader_integer_mix, GL_EXT_shader_io_blocks, GL_EXT_texture_border_clamp,
        GL_EXT_texture_compression_dxt1, GL_EXT_texture_compression_s3tc, GL_EXT_texture_compression_s3tc_srgb,
        GL_EXT_texture_filter_anisotropic, GL_EXT_texture_format_BGRA8888, GL_EXT_texture_mirror_clamp_to_edge,
        GL_EXT_texture_query_lod, GL_EXT_texture_rg, GL_EXT_texture_sRGB_decode, GL_EXT_texture_type_2_10_10_10_REV,
        GL_EXT_texture_view, GL_EXT_unpack_subimage, GL_KHR_context_flush_control, GL_KHR_debug, GL_KHR_no_error,
        GL_KHR_parallel_shader_compile, GL_KHR_texture_compression_astc_ldr, GL_KHR_texture_compression_astc_sliced_3d,
        GL_MESA_bgra, GL_MESA_framebuffer_flip_y, GL_MESA_shader_integer_functions, GL_NV_draw_buffers,
        GL_NV_fbo_color_attachments, GL_NV_image_formats, GL_NV_pack_subimage, GL_NV_pixel_buffer_object,
        GL_NV_read_buffer, GL_NV_read_depth, GL_NV_read_depth_stencil, GL_NV_read_stencil, GL_OES_EGL_image,
        GL_OES_EGL_image_external, GL_OES_EGL_image_external_essl3, GL_OES_compressed_ETC1_RGB8_texture, GL_OES_depth24,
        GL_OES_depth_texture, GL_OES_draw_elements_base_vertex, GL_OES_element_index_uint, GL_OES_fbo_render_mipmap,
        GL_OES_geometry_point_size, GL_OES_geometry_shader, GL_OES_get_program_binary, GL_OES_mapbuffer,
        GL_OES_packed_depth_stencil, GL_OES_primitive_bounding_box, GL_OES_required_internalformat, GL_OES_rgb8_rgba8,
        GL_OES_shader_image_atomic, GL_OES_shader_io_blocks, GL_OES_standard_derivatives, GL_OES_stencil8,
        GL_OES_surfaceless_context, GL_OES_texture_3D, GL_OES_texture_border_clamp, GL_OES_texture_float,
        GL_OES_texture_half_float, GL_OES_texture_half_float_linear, GL_OES_texture_npot, GL_OES_texture_stencil8,
        GL_OES_texture_storage_multisample_2d_array, GL_OES_texture_view, GL_OES_vertex_array_object,
        GL_OES_vertex_half_float,
    ],
    limits: &[
        (MaxTextureSize, 4096), (Max3dTextureSize, 4096), (MaxCubeMapSize, 4096), (MaxTextureLayers, 2048),
        (MaxTextureUnits, 64), (MaxFragmentTextureUnits, 16), (MaxVertexTextureUnits, 16), (MaxAnisotropy, 16),
        (MaxRenderbufferSize, 4096), (MaxViewportSize, 4096), (MaxColorTargets, 4), (MaxSamples, 4),
        (MaxColorTextureSamples, 4), (MaxDepthTextureSamples, 4), (MaxIntegerSamples, 4), (MaxVertexAttributes, 16),
        (MaxVertexStride, 2048), (MaxUniformBlocks, 60), (MaxUniformBlockSize, 65_536), (UniformBlockAlignment, 256),
        (MaxStorageBlocks, 16), (MaxStorageBlockSize, 134_217_728), (MaxStorageImages, 192),
        (MaxWorkGroupInvocations, 256), (StorageBlockAlignment, 4), (MaxCounterBuffers, 16), (MaxCaptureBuffers, 4),
        (MaxLineWidth, 32), (MaxEmptyTargetWidth, 4096), (MaxEmptyTargetHeight, 4096), (MaxEmptyTargetSamples, 4),
        (MaxVertexStorageBlocks, 0),
    ],
    ..NATIVE
};

/// Report 7401 of opengles.gpuinfo.org. It has no alignment, so each is the strictest that ES 3.2 allows.
#[rustfmt::skip]
static PHONE: Target = Target {
    name: "phone", api: Api::Gles, version: Version::new(3, 2), profile: None,
    extensions: &[
        GL_ANDROID_extension_pack_es31a, GL_ARM_mali_program_binary, GL_ARM_mali_shader_binary, GL_ARM_rgba8,
        GL_ARM_shader_framebuffer_fetch, GL_ARM_shader_framebuffer_fetch_depth_stencil,
        GL_ARM_texture_unnormalized_coordinates, GL_EXT_EGL_image_array, GL_EXT_YUV_target, GL_EXT_blend_minmax,
        GL_EXT_buffer_storage, GL_EXT_color_buffer_float, GL_EXT_color_buffer_half_float, GL_EXT_copy_image,
        GL_EXT_debug_marker, GL_EXT_discard_framebuffer, GL_EXT_disjoint_timer_query, GL_EXT_draw_buffers_indexed,
        GL_EXT_draw_elements_base_vertex, GL_EXT_external_buffer, GL_EXT_geometry_shader, GL_EXT_gpu_shader5,
        GL_EXT_multisampled_render_to_texture, GL_EXT_multisampled_render_to_texture2, GL_EXT_occlusion_query_boolean,
        GL_EXT_primitive_bounding_box, GL_EXT_protected_textures, GL_EXT_read_format_bgra, GL_EXT_robustness,
        GL_EXT_sRGB, GL_EXT_sRGB_write_control, GL_EXT_shader_io_blocks, GL_EXT_shader_non_constant_global_initializers,
        GL_EXT_shader_pixel_local_storage, GL_EXT_shadow_samplers, GL_EXT_tessellation_shader,
        GL_EXT_texture_border_clamp, GL_EXT_texture_buffer, GL_EXT_texture_compression_astc_decode_mode,
        GL_EXT_texture_cube_map_array, GL_EXT_texture_filter_anisotropic, GL_EXT_texture_format_BGRA8888,
        GL_EXT_texture_rg, GL_EXT_texture_sRGB_R8, GL_EXT_texture_sRGB_RG8, GL_EXT_texture_sRGB_decode,
        GL_EXT_texture_storage, GL_EXT_texture_type_2_10_10_10_REV, GL_KHR_blend_equation_advanced,
        GL_KHR_blend_equation_advanced_coherent, GL_KHR_debug, GL_KHR_robust_buffer_access_behavior, GL_KHR_robustness,
        GL_KHR_texture_compression_astc_hdr, GL_KHR_texture_compression_astc_ldr,
        GL_KHR_texture_compression_astc_sliced_3d, GL_OES_EGL_image, GL_OES_EGL_image_external,
        GL_OES_EGL_image_external_essl3, GL_OES_compressed_ETC1_RGB8_texture, GL_OES_compressed_paletted_texture,
        GL_OES_copy_image, GL_OES_depth24, GL_OES_depth_texture, GL_OES_draw_buffers_indexed,
        GL_OES_draw_elements_base_vertex, GL_OES_element_index_uint, GL_OES_fbo_render_mipmap, GL_OES_geometry_shader,
        GL_OES_get_program_binary, GL_OES_gpu_shader5, GL_OES_mapbuffer, GL_OES_packed_depth_stencil,
        GL_OES_primitive_bounding_box, GL_OES_required_internalformat, GL_OES_rgb8_rgba8, GL_OES_sample_shading,
        GL_OES_sample_variables, GL_OES_shader_image_atomic, GL_OES_shader_io_blocks,
        GL_OES_shader_multisample_interpolation, GL_OES_standard_derivatives, GL_OES_surfaceless_context,
        GL_OES_tessellation_shader, GL_OES_texture_3D, GL_OES_texture_border_clamp, GL_OES_texture_buffer,
        GL_OES_texture_compression_astc, GL_OES_texture_cube_map_array, GL_OES_texture_npot, GL_OES_texture_stencil8,
        GL_OES_texture_storage_multisample_2d_array, GL_OES_vertex_array_object, GL_OES_vertex_half_float,
        GL_OVR_multiview, GL_OVR_multiview2, GL_OVR_multiview_multisampled_render_to_texture,
    ],
    limits: &[
        (MaxTextureSize, 16_383), (Max3dTextureSize, 4096), (MaxCubeMapSize, 4096), (MaxTextureLayers, 256),
        (MaxBufferTextureSize, 65_536), (MaxTextureUnits, 96), (MaxFragmentTextureUnits, 16),
        (MaxVertexTextureUnits, 16), (MaxRenderbufferSize, 16_383), (MaxViewportSize, 16_383), (MaxColorTargets, 4),
        (MaxSamples, 4), (MaxColorTextureSamples, 4), (MaxDepthTextureSamples, 4), (MaxIntegerSamples, 1),
        (MaxVertexAttributes, 16), (MaxVertexStride, 2048), (MaxPatchVertices, 32), (MaxUniformBlocks, 216),
        (MaxUniformBlockSize, 65_536), (MaxStorageBlocks, 70), (MaxStorageBlockSize, 268_435_456),
        (MaxStorageImages, 21), (MaxWorkGroupInvocations, 128), (MaxCounterBuffers, 8), (MaxCaptureBuffers, 4),
        (MaxEmptyTargetWidth, 16_383), (MaxEmptyTargetHeight, 16_383), (MaxEmptyTargetSamples, 16),
        (MaxVertexStorageBlocks, 0), (MaxVertexStorageImages, 0), (UniformBlockAlignment, 256),
        (StorageBlockAlignment, 256), (BufferTextureAlignment, 256),
    ],
    ..NATIVE
};

/// The least limits that WebGL 2 allows, but for the sizes, which are those that MDN's "WebGL best practices" finds everywhere.
#[rustfmt::skip]
static WEBGL2: Target = Target {
    name: "webgl2", api: Api::Gles, version: Version::new(3, 0), profile: None,
    extensions: &[GL_EXT_color_buffer_float, GL_EXT_robustness, GL_EXT_texture_filter_anisotropic],
    limits: &[
        (MaxTextureSize, 4096), (Max3dTextureSize, 256), (MaxCubeMapSize, 4096), (MaxTextureLayers, 256),
        (MaxTextureUnits, 32), (MaxFragmentTextureUnits, 16), (MaxVertexTextureUnits, 16), (MaxAnisotropy, 16),
        (MaxRenderbufferSize, 4096), (MaxViewportSize, 4096), (MaxColorTargets, 4), (MaxSamples, 4),
        (MaxVertexAttributes, 16), (MaxUniformBlocks, 24), (MaxUniformBlockSize, 16_384), (UniformBlockAlignment, 256),
        (MaxCaptureBuffers, 4), (MaxLineWidth, 1),
    ],
    is_webgl: true,
    borrowed: &[],
};

/// The extensions and limits that the same page finds everywhere, and depth textures.
#[rustfmt::skip]
static WEBGL1: Target = Target {
    name: "webgl1", api: Api::Gles, version: Version::new(2, 0), profile: None,
    extensions: &[
        GL_ANGLE_instanced_arrays, GL_EXT_blend_minmax, GL_EXT_robustness, GL_OES_depth_texture, GL_OES_element_index_uint,
        GL_OES_packed_depth_stencil, GL_OES_standard_derivatives, GL_OES_vertex_array_object,
    ],
    limits: &[
        (MaxTextureSize, 4096), (MaxCubeMapSize, 4096), (MaxTextureUnits, 8), (MaxFragmentTextureUnits, 8),
        (MaxVertexTextureUnits, 4), (MaxRenderbufferSize, 4096), (MaxViewportSize, 4096), (MaxVertexAttributes, 16),
        (MaxLineWidth, 1),
    ],
    is_webgl: true,
    borrowed: &[(Feature::Instancing, GL_ANGLE_instanced_arrays), (Feature::InstanceAttributes, GL_ANGLE_instanced_arrays)],
};
