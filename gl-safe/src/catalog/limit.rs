//! The limits that a context can have.

use std::fmt;

use gl_sys::gl::{self, types::GLenum};

use super::Id;

/// Where the value of a limit comes from.
pub(crate) enum LimitQuery {
    Integer(GLenum),
    /// The first of two.
    Pair(GLenum),
    Float(GLenum),
    /// The second of two floats.
    RangeEnd(GLenum),
    Indexed(GLenum, u32),
    /// This crate's own.
    Fixed(u32),
}

macro_rules! limits {
    ($($(#[$doc:meta])* $limit:ident $name:literal: $id:ident, $query:ident($($argument:expr),+);)*) => {
        /// A limit of a context. Read it with [`Limits::get`](crate::Limits::get).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Limit { $($(#[$doc])* $limit,)* }

        /// Each limit with its name, the entry that it belongs to, and how it is asked for.
pub(crate) const LIMITS: &[(Limit, &str, Id, LimitQuery)] = &[$((Limit::$limit, $name, Id::$id, LimitQuery::$query($($argument),+)),)*];
    };
}

limits! {
    /// The width and height of a 1D or 2D texture.
    #[doc(alias = "GL_MAX_TEXTURE_SIZE")]
    MaxTextureSize "max_texture_size": Core, Integer(gl::MAX_TEXTURE_SIZE);
    /// Each side of a 3D texture.
    #[doc(alias = "GL_MAX_3D_TEXTURE_SIZE")]
    Max3dTextureSize "max_3d_texture_size": Textures3d, Integer(gl::MAX_3D_TEXTURE_SIZE);
    /// The side of a cube map.
    #[doc(alias = "GL_MAX_CUBE_MAP_TEXTURE_SIZE")]
    MaxCubeMapSize "max_cube_map_size": Textures, Integer(gl::MAX_CUBE_MAP_TEXTURE_SIZE);
    /// The width and height of a rectangle texture.
    #[doc(alias = "GL_MAX_RECTANGLE_TEXTURE_SIZE")]
    MaxRectangleTextureSize "max_rectangle_texture_size": RectangleTextures, Integer(gl::MAX_RECTANGLE_TEXTURE_SIZE);
    /// The layers of an array texture. A cube takes six.
    #[doc(alias = "GL_MAX_ARRAY_TEXTURE_LAYERS")]
    MaxTextureLayers "max_texture_layers": TextureArrays, Integer(gl::MAX_ARRAY_TEXTURE_LAYERS);
    /// The texels of a buffer texture.
    #[doc(alias = "GL_MAX_TEXTURE_BUFFER_SIZE")]
    MaxBufferTextureSize "max_buffer_texture_size": BufferTextures, Integer(gl::MAX_TEXTURE_BUFFER_SIZE);
    /// The textures of one program.
    #[doc(alias = "GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS")]
    MaxTextureUnits "max_texture_units": Shaders, Integer(gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS);
    /// The textures of a fragment shader.
    #[doc(alias = "GL_MAX_TEXTURE_IMAGE_UNITS")]
    MaxFragmentTextureUnits "max_fragment_texture_units": Shaders, Integer(gl::MAX_TEXTURE_IMAGE_UNITS);
    /// The textures of a vertex shader, which may be none.
    #[doc(alias = "GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS")]
    MaxVertexTextureUnits "max_vertex_texture_units": Shaders, Integer(gl::MAX_VERTEX_TEXTURE_IMAGE_UNITS);
    /// A sampler's anisotropy.
    #[doc(alias = "GL_MAX_TEXTURE_MAX_ANISOTROPY")]
    MaxAnisotropy "max_anisotropy": Anisotropy, Float(gl::MAX_TEXTURE_MAX_ANISOTROPY);
    /// The width and height of a renderbuffer.
    #[doc(alias = "GL_MAX_RENDERBUFFER_SIZE")]
    MaxRenderbufferSize "max_renderbuffer_size": Framebuffers, Integer(gl::MAX_RENDERBUFFER_SIZE);
    /// The width and height of the viewport.
    #[doc(alias = "GL_MAX_VIEWPORT_DIMS")]
    MaxViewportSize "max_viewport_size": Core, Pair(gl::MAX_VIEWPORT_DIMS);
    /// The colour targets of a framebuffer.
    #[doc(alias = "GL_MAX_DRAW_BUFFERS")]
    MaxColorTargets "max_color_targets": MultipleTargets, Integer(gl::MAX_DRAW_BUFFERS);
    /// The samples of a target. Some formats have fewer.
    #[doc(alias = "GL_MAX_SAMPLES")]
    MaxSamples "max_samples": Multisampling, Integer(gl::MAX_SAMPLES);
    /// The samples of a colour texture.
    #[doc(alias = "GL_MAX_COLOR_TEXTURE_SAMPLES")]
    MaxColorTextureSamples "max_color_texture_samples": MultisampleTextures, Integer(gl::MAX_COLOR_TEXTURE_SAMPLES);
    /// The samples of a depth or stencil texture.
    #[doc(alias = "GL_MAX_DEPTH_TEXTURE_SAMPLES")]
    MaxDepthTextureSamples "max_depth_texture_samples": MultisampleTextures, Integer(gl::MAX_DEPTH_TEXTURE_SAMPLES);
    /// The samples of an integer target.
    #[doc(alias = "GL_MAX_INTEGER_SAMPLES")]
    MaxIntegerSamples "max_integer_samples": MultisampleTextures, Integer(gl::MAX_INTEGER_SAMPLES);
    /// The input locations of a vertex shader.
    #[doc(alias = "GL_MAX_VERTEX_ATTRIBS")]
    MaxVertexAttributes "max_vertex_attributes": Shaders, Integer(gl::MAX_VERTEX_ATTRIBS);
    /// The bytes of one vertex.
    #[doc(alias = "GL_MAX_VERTEX_ATTRIB_STRIDE")]
    MaxVertexStride "max_vertex_stride": VertexStrideLimit, Integer(gl::MAX_VERTEX_ATTRIB_STRIDE);
    /// The vertices of a patch.
    #[doc(alias = "GL_MAX_PATCH_VERTICES")]
    MaxPatchVertices "max_patch_vertices": Tessellation, Integer(gl::MAX_PATCH_VERTICES);
    /// The uniform blocks of one program.
    #[doc(alias = "GL_MAX_UNIFORM_BUFFER_BINDINGS")]
    MaxUniformBlocks "max_uniform_blocks": UniformBlocks, Integer(gl::MAX_UNIFORM_BUFFER_BINDINGS);
    /// The bytes of a uniform block.
    #[doc(alias = "GL_MAX_UNIFORM_BLOCK_SIZE")]
    MaxUniformBlockSize "max_uniform_block_size": UniformBlocks, Integer(gl::MAX_UNIFORM_BLOCK_SIZE);
    /// What the offset of a uniform block must be a multiple of.
    #[doc(alias = "GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT")]
    UniformBlockAlignment "uniform_block_alignment": UniformBlocks, Integer(gl::UNIFORM_BUFFER_OFFSET_ALIGNMENT);
    /// The storage blocks of one program.
    #[doc(alias = "GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS")]
    MaxStorageBlocks "max_storage_blocks": StorageBlocks, Integer(gl::MAX_SHADER_STORAGE_BUFFER_BINDINGS);
    /// The bytes of a storage block.
    #[doc(alias = "GL_MAX_SHADER_STORAGE_BLOCK_SIZE")]
    MaxStorageBlockSize "max_storage_block_size": StorageBlocks, Integer(gl::MAX_SHADER_STORAGE_BLOCK_SIZE);
    /// The storage images of one program.
    #[doc(alias = "GL_MAX_IMAGE_UNITS")]
    MaxStorageImages "max_storage_images": StorageImages, Integer(gl::MAX_IMAGE_UNITS);
    /// The work groups of a dispatch, along x.
    #[doc(alias = "GL_MAX_COMPUTE_WORK_GROUP_COUNT")]
    MaxWorkGroupsX "max_work_groups_x": Compute, Indexed(gl::MAX_COMPUTE_WORK_GROUP_COUNT, 0);
    /// The work groups of a dispatch, along y.
    #[doc(alias = "GL_MAX_COMPUTE_WORK_GROUP_COUNT")]
    MaxWorkGroupsY "max_work_groups_y": Compute, Indexed(gl::MAX_COMPUTE_WORK_GROUP_COUNT, 1);
    /// The work groups of a dispatch, along z.
    #[doc(alias = "GL_MAX_COMPUTE_WORK_GROUP_COUNT")]
    MaxWorkGroupsZ "max_work_groups_z": Compute, Indexed(gl::MAX_COMPUTE_WORK_GROUP_COUNT, 2);
    /// The invocations of one work group.
    #[doc(alias = "GL_MAX_COMPUTE_WORK_GROUP_INVOCATIONS")]
    MaxWorkGroupInvocations "max_work_group_invocations": Compute, Integer(gl::MAX_COMPUTE_WORK_GROUP_INVOCATIONS);
    /// The bytes of a label, with its terminator. The driver is given a longer label cut short.
    #[doc(alias = "GL_MAX_LABEL_LENGTH")]
    MaxLabelLength "max_label_length": DebugLabels, Integer(gl::MAX_LABEL_LENGTH);
    /// The depth of debug groups, with the default one. The driver is not told of deeper groups.
    #[doc(alias = "GL_MAX_DEBUG_GROUP_STACK_DEPTH")]
    MaxDebugGroupDepth "max_debug_group_depth": DebugLabels, Integer(gl::MAX_DEBUG_GROUP_STACK_DEPTH);
    /// The bytes of a buffer, or of one level of a texture. It is this crate's limit: drivers count these in 32 bits.
    MaxAllocationSize "max_allocation_size": Core, Fixed(i32::MAX as u32);
    /// The end of a range of vertices or instances. It is this crate's limit: GL counts these in 32 signed bits.
    MaxDrawCount "max_draw_count": Drawing, Fixed(i32::MAX as u32);
    /// The bytes of a shader's source. It is this crate's limit.
    MaxSourceSize "max_source_size": Shaders, Fixed(MAX_SOURCE_SIZE);
    /// The elements of `gl_ClipDistance`.
    #[doc(alias = "GL_MAX_CLIP_DISTANCES")]
    MaxClipDistances "max_clip_distances": ClipSwitches, Integer(gl::MAX_CLIP_DISTANCES);
    /// What the offset of a storage block must be a multiple of.
    #[doc(alias = "GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT")]
    StorageBlockAlignment "storage_block_alignment": StorageBlocks, Integer(gl::SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT);
    /// The buffers of atomic counters, whose bindings are below this.
    #[doc(alias = "GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS")]
    MaxCounterBuffers "max_counter_buffers": AtomicCounters, Integer(gl::MAX_ATOMIC_COUNTER_BUFFER_BINDINGS);
    /// The buffers of a capture that has one output in each.
    #[doc(alias = "GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS")]
    MaxCaptureBuffers "max_capture_buffers": TransformFeedback, Integer(gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS);
    /// The vertex streams of a geometry shader.
    #[doc(alias = "GL_MAX_VERTEX_STREAMS")]
    MaxVertexStreams "max_vertex_streams": CaptureStreams, Integer(gl::MAX_VERTEX_STREAMS);
    /// The width of a line, in pixels.
    #[doc(alias = "GL_ALIASED_LINE_WIDTH_RANGE")]
    MaxLineWidth "max_line_width": Drawing, RangeEnd(gl::ALIASED_LINE_WIDTH_RANGE);
    /// The viewports and scissors of a pass.
    #[doc(alias = "GL_MAX_VIEWPORTS")]
    MaxViewports "max_viewports": ViewportArrays, Integer(gl::MAX_VIEWPORTS);
    /// The width of a framebuffer with no attachment.
    #[doc(alias = "GL_MAX_FRAMEBUFFER_WIDTH")]
    MaxEmptyTargetWidth "max_empty_target_width": EmptyTargets, Integer(gl::MAX_FRAMEBUFFER_WIDTH);
    /// The height of a framebuffer with no attachment.
    #[doc(alias = "GL_MAX_FRAMEBUFFER_HEIGHT")]
    MaxEmptyTargetHeight "max_empty_target_height": EmptyTargets, Integer(gl::MAX_FRAMEBUFFER_HEIGHT);
    /// The samples of a framebuffer with no attachment.
    #[doc(alias = "GL_MAX_FRAMEBUFFER_SAMPLES")]
    MaxEmptyTargetSamples "max_empty_target_samples": EmptyTargets, Integer(gl::MAX_FRAMEBUFFER_SAMPLES);
    /// What the start of a buffer texture in its buffer must be a multiple of.
    #[doc(alias = "GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT")]
    BufferTextureAlignment "buffer_texture_alignment": BufferTextureRanges, Integer(gl::TEXTURE_BUFFER_OFFSET_ALIGNMENT);
    /// The storage blocks of a vertex shader, which is 0 on many phones.
    #[doc(alias = "GL_MAX_VERTEX_SHADER_STORAGE_BLOCKS")]
    MaxVertexStorageBlocks "max_vertex_storage_blocks": StorageBlocks, Integer(gl::MAX_VERTEX_SHADER_STORAGE_BLOCKS);
    /// The storage images of a vertex shader, which is 0 on many phones.
    #[doc(alias = "GL_MAX_VERTEX_IMAGE_UNIFORMS")]
    MaxVertexStorageImages "max_vertex_storage_images": StorageImages, Integer(gl::MAX_VERTEX_IMAGE_UNIFORMS);
}

pub(crate) const MAX_SOURCE_SIZE: u32 = 64 << 20;

impl Limit {
    /// The name of the limit in `gl-info`, such as `max_texture_size`.
    pub fn name(self) -> &'static str {
        LIMITS[self as usize].1
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
