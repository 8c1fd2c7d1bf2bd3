//! The state of a context, with its defaults: chapter 23 of the GL 4.6 specification, chapter 21 of ES 3.2's, and what
//! extensions and the compatibility profile add that could change our pictures.
//!
//! Each item is in one group, which says why foreign code cannot harm us through it. `with_raw_gl` restores them all.
//! What is bound to each unit or index is in `unbind.rs`, and the viewport and the scissor box follow the target.

use gl_sys::gl::{self, types::GLenum};

use super::Gl;
use crate::capabilities::{Id, tables};

/// Some state, and how its default is restored.
pub(super) enum Item {
    /// Switches that are off by default.
    Off(&'static [GLenum]),
    /// Switches that are on by default.
    On(&'static [GLenum]),
    Hints(&'static [GLenum]),
    /// Parameters of `glPixelStore` that are 0 by default.
    Zero(&'static [GLenum]),
    /// Parameters of `glPixelTransfer`, with their default.
    PixelTransfer(&'static [GLenum], f32),
    /// Targets of `glBindBuffer`.
    Buffers(&'static [GLenum]),
    Call(fn(Gl<'_>)),
    /// An item of an extension that drivers list under a name which the registry lacks.
    Unregistered(&'static str, &'static Item),
}

/// Each item is on the drivers that have its entry of the list of features.
pub(super) type Group = &'static [(Id, Item)];

macro_rules! call {
    ($table:ident.$command:ident($($argument:expr),*)) => {
        call!($table: $table.$command($($argument),*))
    };
    ($id:ident: $table:ident.$command:ident($($argument:expr),*)) => {
        (Id::$id, Item::Call(|gl| {
            if let Some(table) = gl.unmasked::<tables::$table>() {
                // SAFETY: each argument in this file is a constant, and each pointer is to all the values that are read.
                unsafe { (table.$command)($($argument),*) }
            }
        }))
    };
}

use Item::{Buffers, Call, Hints, Off, On, PixelTransfer, Unregistered, Zero};

/// Every pass depends on these. The few pipelines and viewports that vary one have them all restored afterwards.
pub(super) const HELD: Group = &[
    (Id::Drawing, Off(&[gl::SAMPLE_COVERAGE])),
    (Id::Desktop, Off(&[gl::COLOR_LOGIC_OP, gl::LINE_SMOOTH, gl::POLYGON_SMOOTH])),
    (Id::Desktop, On(&[gl::MULTISAMPLE])),
    (Id::Desktop, Off(&[gl::SAMPLE_ALPHA_TO_ONE])),
    (Id::SampleMask, Off(&[gl::SAMPLE_MASK])),
    (Id::SampleShading, Off(&[gl::SAMPLE_SHADING])),
    (Id::DerivativeHint, Hints(&[gl::FRAGMENT_SHADER_DERIVATIVE_HINT])),
    (Id::ClipSwitches, Call(|gl| gl.reset_clip_distances())),
    call!(Drawing.LineWidth(1.0)),
    call!(Desktop.DepthRange(0.0, 1.0)),
    call!(Embedded.DepthRangef(0.0, 1.0)),
    call!(DesktopRaster.PointSize(1.0)),
    call!(PointParameters.PointParameterf(gl::POINT_FADE_THRESHOLD_SIZE, 1.0)),
    call!(PointParameters.PointParameteri(gl::POINT_SPRITE_COORD_ORIGIN, gl::UPPER_LEFT as i32)),
    call!(ProvokingVertex.ProvokingVertex(gl::LAST_VERTEX_CONVENTION)),
    call!(DefaultTessellation.PatchParameterfv(gl::PATCH_DEFAULT_OUTER_LEVEL, [1.0; 4].as_ptr())),
    call!(DefaultTessellation.PatchParameterfv(gl::PATCH_DEFAULT_INNER_LEVEL, [1.0; 2].as_ptr())),
    call!(BoundingBox.PrimitiveBoundingBox(-1.0, -1.0, -1.0, 1.0, 1.0, 1.0, 1.0, 1.0)),
    call!(CaptureObjects.BindTransformFeedback(gl::TRANSFORM_FEEDBACK, 0)),
    // The compatibility profile
    (Id::FixedFunction, Off(&[gl::ALPHA_TEST, gl::LINE_STIPPLE, gl::POLYGON_STIPPLE, gl::POINT_SMOOTH])),
    (Id::FixedFunction, Off(&[gl::VERTEX_PROGRAM_TWO_SIDE])),
    call!(FixedFunction.ShadeModel(gl::SMOOTH)),
    call!(FixedFunction.EdgeFlag(gl::TRUE)),
    call!(FixedFunction: PointParameters.PointParameterf(gl::POINT_SIZE_MIN, 0.0)),
    call!(FixedFunction: PointParameters.PointParameterfv(gl::POINT_DISTANCE_ATTENUATION, [1.0, 0.0, 0.0].as_ptr())),
    call!(FixedFunction: ColorClamp.ClampColor(gl::CLAMP_VERTEX_COLOR, gl::TRUE.into())),
    call!(FixedFunction: ColorClamp.ClampColor(gl::CLAMP_FRAGMENT_COLOR, gl::FIXED_ONLY)),
    // Extensions
    (Id::Embedded, Unregistered("GL_EXT_multisample_compatibility", &On(&[gl::MULTISAMPLE]))),
    (Id::Embedded, Unregistered("GL_EXT_multisample_compatibility", &Off(&[gl::SAMPLE_ALPHA_TO_ONE]))),
    (Id::Embedded, Unregistered("GL_ANGLE_logic_op", &Off(&[gl::COLOR_LOGIC_OP]))),
    (Id::CoherentBlending, On(&[gl::BLEND_ADVANCED_COHERENT_KHR])),
    (Id::FetchPerSample, Off(&[gl::FETCH_PER_SAMPLE_ARM])),
    (Id::DepthBounds, Off(&[gl::DEPTH_BOUNDS_TEST_EXT])),
    (Id::TwoSidedStencil, Off(&[gl::STENCIL_TEST_TWO_SIDE_EXT])),
    (Id::ExclusiveScissor, Off(&[gl::SCISSOR_TEST_EXCLUSIVE_NV])),
    (Id::NvidiaConservative, Off(&[gl::CONSERVATIVE_RASTERIZATION_NV])),
    (Id::IntelConservative, Off(&[gl::CONSERVATIVE_RASTERIZATION_INTEL])),
    (Id::Blackhole, Off(&[gl::BLACKHOLE_RENDER_INTEL])),
    call!(WindowRectangles.WindowRectanglesEXT(gl::EXCLUSIVE_EXT, 0, std::ptr::null())),
];

/// Passes hold these switches the other way, so that GL behaves as ES does, and drivers as each other.
pub(super) const INVERTED: Group = &[
    (Id::Drawing, On(&[gl::DITHER])),
    (Id::FixedFunction, Off(&[gl::POINT_SPRITE])),
    (Id::SeamlessCubeSwitch, Off(&[gl::TEXTURE_CUBE_MAP_SEAMLESS])),
];

/// Every upload restores these.
pub(super) const UPLOAD: Group = &[
    (Id::PixelBuffers, Buffers(&[gl::PIXEL_UNPACK_BUFFER])),
    (Id::UnpackRows, Zero(&[gl::UNPACK_ROW_LENGTH, gl::UNPACK_SKIP_ROWS, gl::UNPACK_SKIP_PIXELS])),
    (Id::Textures3d, Zero(&[gl::UNPACK_IMAGE_HEIGHT, gl::UNPACK_SKIP_IMAGES])),
    (Id::Desktop, Zero(&[gl::UNPACK_SWAP_BYTES])),
    (Id::ClientStorage, Zero(&[gl::UNPACK_CLIENT_STORAGE_APPLE])),
    (Id::CompressedRows, Zero(&[gl::UNPACK_COMPRESSED_BLOCK_SIZE])),
];

/// Every read-back restores these.
pub(super) const DOWNLOAD: Group = &[
    (Id::PixelBuffers, Buffers(&[gl::PIXEL_PACK_BUFFER])),
    (Id::PackRows, Zero(&[gl::PACK_ROW_LENGTH, gl::PACK_SKIP_ROWS, gl::PACK_SKIP_PIXELS])),
    (Id::Desktop, Zero(&[gl::PACK_IMAGE_HEIGHT, gl::PACK_SKIP_IMAGES, gl::PACK_SWAP_BYTES])),
    (Id::CompressedRows, Zero(&[gl::PACK_COMPRESSED_BLOCK_SIZE])),
    (Id::PackInvert, Zero(&[gl::PACK_INVERT_MESA])),
    (Id::PackReverse, Zero(&[gl::PACK_REVERSE_ROW_ORDER_ANGLE])),
    call!(ColorClamp.ClampColor(gl::CLAMP_READ_COLOR, gl::FIXED_ONLY)),
];

/// The compatibility profile's arithmetic on pixels. Uploads and read-backs both restore it.
pub(super) const PIXEL_ARITHMETIC: Group = &[
    (Id::FixedFunction, PixelTransfer(&[gl::RED_SCALE, gl::GREEN_SCALE, gl::BLUE_SCALE, gl::ALPHA_SCALE, gl::DEPTH_SCALE], 1.0)),
    (Id::FixedFunction, PixelTransfer(&[gl::RED_BIAS, gl::GREEN_BIAS, gl::BLUE_BIAS, gl::ALPHA_BIAS, gl::DEPTH_BIAS], 0.0)),
    (Id::FixedFunction, PixelTransfer(&[gl::MAP_COLOR, gl::MAP_STENCIL, gl::INDEX_SHIFT, gl::INDEX_OFFSET], 0.0)),
];

/// Generating mipmaps restores this.
pub(super) const MIPMAPS: Group = &[(Id::MipmapHint, Hints(&[gl::GENERATE_MIPMAP_HINT]))];

/// Whatever depends on one of these sets it first: a pass, a pipeline, a clear, a blit or an edit.
const SET_BEFORE_USE: Group = &[
    (Id::Drawing, Off(&[gl::BLEND, gl::CULL_FACE, gl::DEPTH_TEST, gl::SCISSOR_TEST, gl::STENCIL_TEST])),
    (Id::Drawing, Off(&[gl::POLYGON_OFFSET_FILL, gl::SAMPLE_ALPHA_TO_COVERAGE])),
    (Id::PolygonMode, Off(&[gl::POLYGON_OFFSET_LINE, gl::POLYGON_OFFSET_POINT])),
    (Id::PointParameters, Off(&[gl::PROGRAM_POINT_SIZE])),
    (Id::DepthClamp, Off(&[gl::DEPTH_CLAMP])),
    (Id::TransformFeedback, Off(&[gl::RASTERIZER_DISCARD])),
    (Id::FixedRestartIndex, Off(&[gl::PRIMITIVE_RESTART_FIXED_INDEX])),
    (Id::ChosenRestartIndex, Off(&[gl::PRIMITIVE_RESTART])),
    // On ES it is on by default.
    (Id::SrgbSwitch, Call(|gl| gl.set_srgb_encoding(!gl.driver().has(Id::Desktop)))),
    call!(ChosenRestartIndex.PrimitiveRestartIndex(0)),
    call!(Drawing.BlendFuncSeparate(gl::ONE, gl::ZERO, gl::ONE, gl::ZERO)),
    call!(Drawing.BlendEquationSeparate(gl::FUNC_ADD, gl::FUNC_ADD)),
    call!(Drawing.BlendColor(0.0, 0.0, 0.0, 0.0)),
    call!(Drawing.ColorMask(gl::TRUE, gl::TRUE, gl::TRUE, gl::TRUE)),
    call!(Drawing.DepthFunc(gl::LESS)),
    call!(Drawing.DepthMask(gl::TRUE)),
    (Id::Drawing, Call(|gl| gl.reset_stencil_masks())),
    call!(Drawing.StencilOpSeparate(gl::FRONT_AND_BACK, gl::KEEP, gl::KEEP, gl::KEEP)),
    call!(Drawing.CullFace(gl::BACK)),
    call!(Drawing.FrontFace(gl::CCW)),
    // It resets the offset's clamp too.
    call!(Drawing.PolygonOffset(0.0, 0.0)),
    call!(DesktopRaster.LogicOp(gl::COPY)),
    call!(Drawing.SampleCoverage(1.0, gl::FALSE)),
    call!(SampleMask.SampleMaski(0, !0)),
    call!(SampleShading.MinSampleShading(0.0)),
    call!(Drawing.ClearColor(0.0, 0.0, 0.0, 0.0)),
    call!(Drawing.ClearStencil(0)),
    (Id::Drawing, Call(|gl| gl.set_clear_depth(1.0))),
    call!(PolygonMode.PolygonMode(gl::FRONT_AND_BACK, gl::FILL)),
    call!(ClipControl.ClipControl(gl::LOWER_LEFT, gl::NEGATIVE_ONE_TO_ONE)),
    call!(Tessellation.PatchParameteri(gl::PATCH_VERTICES, 3)),
    call!(Textures.PixelStorei(gl::UNPACK_ALIGNMENT, 4)),
    call!(Textures.PixelStorei(gl::PACK_ALIGNMENT, 4)),
    call!(Textures.ActiveTexture(gl::TEXTURE0)),
    call!(Shaders.UseProgram(0)),
    call!(SeparablePrograms.BindProgramPipeline(0)),
    call!(Framebuffers.BindRenderbuffer(gl::RENDERBUFFER, 0)),
    (Id::Buffers, Buffers(&[gl::ARRAY_BUFFER])),
    (Id::BufferCopy, Buffers(&[gl::COPY_WRITE_BUFFER])),
    (Id::IndirectDraws, Buffers(&[gl::DRAW_INDIRECT_BUFFER])),
    (Id::IndirectCount, Buffers(&[gl::PARAMETER_BUFFER])),
    (Id::Compute, Buffers(&[gl::DISPATCH_INDIRECT_BUFFER])),
    (Id::QueryBufferBinding, Buffers(&[gl::QUERY_BUFFER])),
];

/// No command that we call reads these, or it does so only under a switch that is held off.
const INERT: Group = &[
    (Id::Desktop, Hints(&[gl::LINE_SMOOTH_HINT, gl::POLYGON_SMOOTH_HINT, gl::TEXTURE_COMPRESSION_HINT])),
    (Id::Desktop, Zero(&[gl::UNPACK_LSB_FIRST, gl::PACK_LSB_FIRST])),
    (Id::CompressedRows, Zero(&[gl::UNPACK_COMPRESSED_BLOCK_WIDTH, gl::UNPACK_COMPRESSED_BLOCK_HEIGHT, gl::UNPACK_COMPRESSED_BLOCK_DEPTH])),
    (Id::CompressedRows, Zero(&[gl::PACK_COMPRESSED_BLOCK_WIDTH, gl::PACK_COMPRESSED_BLOCK_HEIGHT, gl::PACK_COMPRESSED_BLOCK_DEPTH])),
    (Id::BufferCopy, Buffers(&[gl::COPY_READ_BUFFER])),
    (Id::BufferTextures, Buffers(&[gl::TEXTURE_BUFFER])),
];

pub(super) const ALL: [Group; 8] = [HELD, INVERTED, UPLOAD, DOWNLOAD, PIXEL_ARITHMETIC, MIPMAPS, SET_BEFORE_USE, INERT];
