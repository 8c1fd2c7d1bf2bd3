use std::fmt;

use gl_sys::gl::{self, types::GLenum};

use super::list::{Id, tables};
use super::{Emulation, Support, WebGl};
use crate::error::Error;

/// Where the value of a limit comes from.
enum Query {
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
        /// A limit of a context. Read it with [`Limits::get`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Limit { $($(#[$doc])* $limit,)* }

        const LIST: &[(Limit, &str, Id, Query)] = &[$((Limit::$limit, $name, Id::$id, Query::$query($($argument),+)),)*];
    };
}

limits! {
    /// The width and height of a 1D or 2D texture.
    MaxTextureSize "max_texture_size": Core, Integer(gl::MAX_TEXTURE_SIZE);
    /// Each side of a 3D texture.
    Max3dTextureSize "max_3d_texture_size": Textures3d, Integer(gl::MAX_3D_TEXTURE_SIZE);
    /// The side of a cube map.
    MaxCubeMapSize "max_cube_map_size": Textures, Integer(gl::MAX_CUBE_MAP_TEXTURE_SIZE);
    /// The width and height of a rectangle texture.
    MaxRectangleTextureSize "max_rectangle_texture_size": RectangleTextures, Integer(gl::MAX_RECTANGLE_TEXTURE_SIZE);
    /// The layers of an array texture. A cube takes six.
    MaxTextureLayers "max_texture_layers": TextureArrays, Integer(gl::MAX_ARRAY_TEXTURE_LAYERS);
    /// The texels of a buffer texture.
    MaxBufferTextureSize "max_buffer_texture_size": BufferTextures, Integer(gl::MAX_TEXTURE_BUFFER_SIZE);
    /// The textures of one program.
    MaxTextureUnits "max_texture_units": Shaders, Integer(gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS);
    /// The textures of a fragment shader.
    MaxFragmentTextureUnits "max_fragment_texture_units": Shaders, Integer(gl::MAX_TEXTURE_IMAGE_UNITS);
    /// The textures of a vertex shader, which may be none.
    MaxVertexTextureUnits "max_vertex_texture_units": Shaders, Integer(gl::MAX_VERTEX_TEXTURE_IMAGE_UNITS);
    /// A sampler's anisotropy.
    MaxAnisotropy "max_anisotropy": Anisotropy, Float(gl::MAX_TEXTURE_MAX_ANISOTROPY);
    /// The width and height of a renderbuffer.
    MaxRenderbufferSize "max_renderbuffer_size": Framebuffers, Integer(gl::MAX_RENDERBUFFER_SIZE);
    /// The width and height of the viewport.
    MaxViewportSize "max_viewport_size": Core, Pair(gl::MAX_VIEWPORT_DIMS);
    /// The colour targets of a framebuffer.
    MaxColorTargets "max_color_targets": MultipleTargets, Integer(gl::MAX_DRAW_BUFFERS);
    /// The samples of a target. Some formats have fewer.
    MaxSamples "max_samples": Multisampling, Integer(gl::MAX_SAMPLES);
    /// The samples of a colour texture.
    MaxColorTextureSamples "max_color_texture_samples": MultisampleTextures, Integer(gl::MAX_COLOR_TEXTURE_SAMPLES);
    /// The samples of a depth or stencil texture.
    MaxDepthTextureSamples "max_depth_texture_samples": MultisampleTextures, Integer(gl::MAX_DEPTH_TEXTURE_SAMPLES);
    /// The samples of an integer target.
    MaxIntegerSamples "max_integer_samples": MultisampleTextures, Integer(gl::MAX_INTEGER_SAMPLES);
    /// The input locations of a vertex shader.
    MaxVertexAttributes "max_vertex_attributes": Shaders, Integer(gl::MAX_VERTEX_ATTRIBS);
    /// The bytes of one vertex.
    MaxVertexStride "max_vertex_stride": VertexStrideLimit, Integer(gl::MAX_VERTEX_ATTRIB_STRIDE);
    /// The vertices of a patch.
    MaxPatchVertices "max_patch_vertices": Tessellation, Integer(gl::MAX_PATCH_VERTICES);
    /// The uniform blocks of one program.
    MaxUniformBlocks "max_uniform_blocks": UniformBlocks, Integer(gl::MAX_UNIFORM_BUFFER_BINDINGS);
    /// The bytes of a uniform block.
    MaxUniformBlockSize "max_uniform_block_size": UniformBlocks, Integer(gl::MAX_UNIFORM_BLOCK_SIZE);
    /// What the offset of a uniform block must be a multiple of.
    UniformBlockAlignment "uniform_block_alignment": UniformBlocks, Integer(gl::UNIFORM_BUFFER_OFFSET_ALIGNMENT);
    /// The storage blocks of one program.
    MaxStorageBlocks "max_storage_blocks": StorageBlocks, Integer(gl::MAX_SHADER_STORAGE_BUFFER_BINDINGS);
    /// The bytes of a storage block.
    MaxStorageBlockSize "max_storage_block_size": StorageBlocks, Integer(gl::MAX_SHADER_STORAGE_BLOCK_SIZE);
    /// The storage images of one program.
    MaxStorageImages "max_storage_images": StorageImages, Integer(gl::MAX_IMAGE_UNITS);
    /// The work groups of a dispatch, along x.
    MaxWorkGroupsX "max_work_groups_x": Compute, Indexed(gl::MAX_COMPUTE_WORK_GROUP_COUNT, 0);
    /// The work groups of a dispatch, along y.
    MaxWorkGroupsY "max_work_groups_y": Compute, Indexed(gl::MAX_COMPUTE_WORK_GROUP_COUNT, 1);
    /// The work groups of a dispatch, along z.
    MaxWorkGroupsZ "max_work_groups_z": Compute, Indexed(gl::MAX_COMPUTE_WORK_GROUP_COUNT, 2);
    /// The invocations of one work group.
    MaxWorkGroupInvocations "max_work_group_invocations": Compute, Integer(gl::MAX_COMPUTE_WORK_GROUP_INVOCATIONS);
    /// The bytes of a label, with its terminator. The driver is given a longer label cut short.
    MaxLabelLength "max_label_length": DebugLabels, Integer(gl::MAX_LABEL_LENGTH);
    /// The depth of debug groups, with the default one. The driver is not told of deeper groups.
    MaxDebugGroupDepth "max_debug_group_depth": DebugLabels, Integer(gl::MAX_DEBUG_GROUP_STACK_DEPTH);
    /// The bytes of a buffer, or of one level of a texture. It is this crate's limit: drivers count these in 32 bits.
    MaxAllocationSize "max_allocation_size": Core, Fixed(i32::MAX as u32);
    /// The end of a range of vertices or instances. It is this crate's limit: GL counts these in 32 signed bits.
    MaxDrawCount "max_draw_count": Drawing, Fixed(i32::MAX as u32);
    /// The bytes of a shader's source. It is this crate's limit.
    MaxSourceSize "max_source_size": Shaders, Fixed(MAX_SOURCE_SIZE);
    /// The elements of `gl_ClipDistance`.
    MaxClipDistances "max_clip_distances": ClipSwitches, Integer(gl::MAX_CLIP_DISTANCES);
    /// What the offset of a storage block must be a multiple of.
    StorageBlockAlignment "storage_block_alignment": StorageBlocks, Integer(gl::SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT);
    /// The buffers of atomic counters, whose bindings are below this.
    MaxCounterBuffers "max_counter_buffers": AtomicCounters, Integer(gl::MAX_ATOMIC_COUNTER_BUFFER_BINDINGS);
    /// The buffers of a capture that has one output in each.
    MaxCaptureBuffers "max_capture_buffers": TransformFeedback, Integer(gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS);
    /// The vertex streams of a geometry shader.
    MaxVertexStreams "max_vertex_streams": CaptureStreams, Integer(gl::MAX_VERTEX_STREAMS);
    /// The width of a line, in pixels.
    MaxLineWidth "max_line_width": Drawing, RangeEnd(gl::ALIASED_LINE_WIDTH_RANGE);
    /// The viewports and scissors of a pass.
    MaxViewports "max_viewports": ViewportArrays, Integer(gl::MAX_VIEWPORTS);
    /// The width of a framebuffer with no attachment.
    MaxEmptyTargetWidth "max_empty_target_width": EmptyTargets, Integer(gl::MAX_FRAMEBUFFER_WIDTH);
    /// The height of a framebuffer with no attachment.
    MaxEmptyTargetHeight "max_empty_target_height": EmptyTargets, Integer(gl::MAX_FRAMEBUFFER_HEIGHT);
    /// The samples of a framebuffer with no attachment.
    MaxEmptyTargetSamples "max_empty_target_samples": EmptyTargets, Integer(gl::MAX_FRAMEBUFFER_SAMPLES);
    /// What the start of a buffer texture in its buffer must be a multiple of.
    BufferTextureAlignment "buffer_texture_alignment": BufferTextureRanges, Integer(gl::TEXTURE_BUFFER_OFFSET_ALIGNMENT);
    /// The storage blocks of a vertex shader, which is 0 on many phones.
    MaxVertexStorageBlocks "max_vertex_storage_blocks": StorageBlocks, Integer(gl::MAX_VERTEX_SHADER_STORAGE_BLOCKS);
    /// The storage images of a vertex shader, which is 0 on many phones.
    MaxVertexStorageImages "max_vertex_storage_images": StorageImages, Integer(gl::MAX_VERTEX_IMAGE_UNIFORMS);
}

pub(crate) const MAX_SOURCE_SIZE: u32 = 64 << 20;

impl Limit {
    /// The name in `gl-info`, such as `max_texture_size`.
    pub fn name(self) -> &'static str {
        LIST[self as usize].1
    }

    pub(crate) fn check(self, value: u64, max: u64) -> Result<(), Error> {
        if value <= max { Ok(()) } else { Err(Error::LimitExceeded { limit: self, value, max }) }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The limits of a context, lowered by its emulation preset.
#[derive(Clone, PartialEq, Eq)]
pub struct Limits {
    shown: [Option<u32>; LIST.len()],
    /// The driver's own, which apply even where the emulation hides their feature.
    driver: [Option<u32>; LIST.len()],
}

impl Limits {
    /// The value of a limit, or `None` where the context lacks the feature that it belongs to.
    pub fn get(&self, limit: Limit) -> Option<u32> {
        self.shown[limit as usize]
    }

    /// Every limit that the context has.
    pub fn iter(&self) -> impl Iterator<Item = (Limit, u32)> {
        LIST.iter().filter_map(|(limit, ..)| Some((*limit, self.get(*limit)?)))
    }

    /// A limit that does not exist stops nothing: its feature is checked on its own.
    pub(crate) fn check(&self, limit: Limit, value: impl TryInto<u64>) -> Result<(), Error> {
        let Some(max) = self.get(limit).or(self.of_driver(limit)) else { return Ok(()) };
        limit.check(value.try_into().unwrap_or(u64::MAX), max.into())
    }

    pub(crate) fn of_driver(&self, limit: Limit) -> Option<u32> {
        self.driver[limit as usize]
    }

    /// `support` is what the driver has, and `shown` what the emulation leaves of that.
    ///
    /// # Safety
    ///
    /// The context that both were confirmed on is current.
    pub(super) unsafe fn query(
        support: &Support,
        shown: &Support,
        emulation: &Emulation,
        webgl: Option<WebGl>,
    ) -> Self {
        let ask = |query: &Query| {
            let core = support.table::<tables::Core>()?;
            // Larger than any answer, in case a driver takes a name for another.
            let mut integers = [0; 16];
            let mut floats = [0.0; 16];
            // SAFETY: the caller vouches for the context, and each name gives at most two values.
            unsafe {
                match *query {
                    Query::Integer(name) | Query::Pair(name) => (core.GetIntegerv)(name, integers.as_mut_ptr()),
                    Query::Float(name) | Query::RangeEnd(name) => (core.GetFloatv)(name, floats.as_mut_ptr()),
                    Query::Indexed(name, index) => {
                        (support.table::<tables::IndexedQueries>()?.GetIntegeri_v)(name, index, integers.as_mut_ptr());
                    }
                    Query::Fixed(_) => {}
                }
            }
            Some(match *query {
                Query::Fixed(value) => value,
                Query::Float(_) => floats[0] as u32,
                Query::RangeEnd(_) => floats[1] as u32,
                Query::Pair(_) => integers[0].min(integers[1]) as u32,
                // AMD's driver on Linux answers 0, and the specification's least is 2048.
                Query::Integer(gl::MAX_VERTEX_ATTRIB_STRIDE) if integers[0] == 0 => 2048,
                // Some drivers let 2^32 - 1 wrap.
                Query::Integer(_) | Query::Indexed(..) => integers[0] as u32,
            })
        };
        let driver = std::array::from_fn(|index| {
            let (_, _, id, query) = &LIST[index];
            support.has(*id).then(|| ask(query)).flatten()
        });
        let shown = std::array::from_fn(|index| {
            let (limit, _, id, _) = &LIST[index];
            let value = webgl.and(WebGl::limit(*limit)).or(driver[index].filter(|_| shown.has(*id)))?;
            Some(emulation.target().map_or(value, |target| target.lower(*limit, value)))
        });
        Self { shown, driver }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
