//! Which extensions of WebGL do what those of OpenGL ES do.

use super::Extension;
use crate::gl::extensions::*;

/// Each extension that we enable, with those of GL that it stands for.
///
/// `WEBGL_polygon_mode` is left out, since it has no points and browsers warn of its use.
#[rustfmt::skip]
pub(crate) static WEBGL_EXTENSIONS: &[(&str, &[Extension])] = &[
    ("ANGLE_instanced_arrays", &[GL_ANGLE_instanced_arrays]),
    ("EXT_blend_minmax", &[GL_EXT_blend_minmax]),
    ("EXT_clip_control", &[GL_EXT_clip_control]),
    ("EXT_color_buffer_float", &[GL_EXT_color_buffer_float]),
    ("EXT_color_buffer_half_float", &[GL_EXT_color_buffer_half_float]),
    ("EXT_conservative_depth", &[GL_EXT_conservative_depth]),
    ("EXT_depth_clamp", &[GL_EXT_depth_clamp]),
    ("EXT_disjoint_timer_query", &[GL_EXT_disjoint_timer_query]),
    ("EXT_disjoint_timer_query_webgl2", &[GL_EXT_disjoint_timer_query]),
    ("EXT_float_blend", &[GL_EXT_float_blend]),
    ("EXT_frag_depth", &[]),
    ("EXT_polygon_offset_clamp", &[GL_EXT_polygon_offset_clamp]),
    ("EXT_render_snorm", &[GL_EXT_render_snorm]),
    ("EXT_sRGB", &[GL_EXT_sRGB]),
    ("EXT_shader_texture_lod", &[GL_EXT_shader_texture_lod]),
    ("EXT_texture_compression_bptc", &[GL_EXT_texture_compression_bptc]),
    ("EXT_texture_compression_rgtc", &[GL_EXT_texture_compression_rgtc]),
    ("EXT_texture_filter_anisotropic", &[GL_EXT_texture_filter_anisotropic]),
    ("EXT_texture_mirror_clamp_to_edge", &[GL_EXT_texture_mirror_clamp_to_edge]),
    ("EXT_texture_norm16", &[GL_EXT_texture_norm16]),
    ("KHR_parallel_shader_compile", &[GL_KHR_parallel_shader_compile]),
    ("NV_shader_noperspective_interpolation", &[GL_NV_shader_noperspective_interpolation]),
    ("OES_draw_buffers_indexed", &[GL_OES_draw_buffers_indexed]),
    ("OES_element_index_uint", &[GL_OES_element_index_uint]),
    ("OES_fbo_render_mipmap", &[GL_OES_fbo_render_mipmap]),
    ("OES_sample_variables", &[GL_OES_sample_variables]),
    ("OES_shader_multisample_interpolation", &[GL_OES_shader_multisample_interpolation]),
    ("OES_standard_derivatives", &[GL_OES_standard_derivatives]),
    ("OES_texture_float", &[GL_OES_texture_float]),
    ("OES_texture_float_linear", &[GL_OES_texture_float_linear]),
    ("OES_texture_half_float", &[GL_OES_texture_half_float]),
    ("OES_texture_half_float_linear", &[GL_OES_texture_half_float_linear]),
    ("OES_vertex_array_object", &[GL_OES_vertex_array_object]),
    ("WEBGL_blend_func_extended", &[GL_EXT_blend_func_extended]),
    ("WEBGL_clip_cull_distance", &[GL_EXT_clip_cull_distance]),
    ("WEBGL_color_buffer_float", &[]),
    ("WEBGL_compressed_texture_astc", &[GL_KHR_texture_compression_astc_ldr]),
    ("WEBGL_compressed_texture_etc", &[]),
    ("WEBGL_compressed_texture_etc1", &[GL_OES_compressed_ETC1_RGB8_texture]),
    ("WEBGL_compressed_texture_pvrtc", &[GL_IMG_texture_compression_pvrtc]),
    ("WEBGL_compressed_texture_s3tc", &[GL_EXT_texture_compression_s3tc]),
    ("WEBGL_compressed_texture_s3tc_srgb", &[GL_EXT_texture_compression_s3tc_srgb]),
    ("WEBGL_depth_texture", &[GL_OES_depth_texture]),
    ("WEBGL_draw_buffers", &[GL_EXT_draw_buffers]),
    ("WEBGL_multi_draw", &[GL_EXT_multi_draw_arrays]),
    ("WEBGL_provoking_vertex", &[GL_EXT_provoking_vertex]),
    ("WEBGL_stencil_texturing", &[GL_ARB_stencil_texturing]),
];

impl Extension {
    /// The name of the WebGL extension that does the same, if there is one.
    ///
    /// ```
    /// use gl_sys::gl::extensions::GL_OES_depth_texture;
    /// assert_eq!(GL_OES_depth_texture.webgl_name(), Some("WEBGL_depth_texture"));
    /// ```
    pub fn webgl_name(self) -> Option<&'static str> {
        WEBGL_EXTENSIONS.iter().find(|(_, equivalents)| equivalents.contains(&self)).map(|(name, _)| *name)
    }
}
