//! The state of a context, with its defaults: chapter 23 of the GL 4.6 specification, chapter 21 of ES 3.2's, and what
//! extensions and the compatibility profile add that could change our pictures.
//!
//! Each item is in one group, which says why foreign code cannot harm us through it. `with_raw_gl` resets them all, and
//! `draw_in_host` saves and restores them. What each unit or index has is in `unbind.rs` and `saved.rs`.

use gl_sys::gl::{self, types::GLenum};

use super::Gl;
use super::tape::StateTape;
use crate::catalog::{Id, tables};

pub(crate) const UNPACK_FLIP_Y_WEBGL: GLenum = 0x9240;
const UNPACK_PREMULTIPLY_ALPHA_WEBGL: GLenum = 0x9241;
pub(crate) const UNPACK_COLORSPACE_CONVERSION_WEBGL: GLenum = 0x9243;
const BROWSER_DEFAULT_WEBGL: i32 = 0x9244;

fn load_color_conversion(gl: Gl<'_>, tape: &mut StateTape) {
    let conversion = tape.value(gl, UNPACK_COLORSPACE_CONVERSION_WEBGL, 0, BROWSER_DEFAULT_WEBGL);
    if let Some(table) = gl.driver_table::<tables::Textures>() {
        // SAFETY: it takes no pointer.
        unsafe { (table.PixelStorei)(UNPACK_COLORSPACE_CONVERSION_WEBGL, conversion) };
    }
}

/// Some state, and how it is set.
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
    /// A target of `glBindBuffer`, and the name of its binding.
    Buffer(GLenum, GLenum),
    Call(fn(Gl<'_>, &mut StateTape)),
    /// An item of an extension that drivers list under a name which the registry lacks.
    Unregistered(&'static str, &'static Item),
}

/// Each item is on the drivers that have its entry of the list of features.
pub(super) type Group = &'static [(Id, Item)];

/// Each argument is a constant, or `NAME = default` for state, or `NAME[index] = default` for one of its values, or
/// `&NAME = default` for a pointer to all of them.
macro_rules! call {
    ($table:ident.$command:ident($($argument:tt)*)) => {
        call!($table: $table.$command($($argument)*))
    };
    ($id:ident: $table:ident.$command:ident($($argument:tt)*)) => {
        (Id::$id, Item::Call(|gl, tape| {
            if let Some(table) = gl.driver_table::<tables::$table>() {
                // SAFETY: each pointer is to all the values that are read, and each name is 0 or one that the driver gave.
                unsafe { call!(@ gl, tape, table.$command, [] $($argument)*,) }
            }
        }))
    };
    (@ $gl:ident, $tape:ident, $call:expr, [$($done:expr,)*]) => { ($call)($($done),*) };
    (@ $gl:ident, $tape:ident, $call:expr, [$($done:tt)*] &$name:ident = $default:expr, $($rest:tt)*) => {
        call!(@ $gl, $tape, $call, [$($done)* $tape.values($gl, gl::$name, $default).as_ptr(),] $($rest)*)
    };
    (@ $gl:ident, $tape:ident, $call:expr, [$($done:tt)*] $name:ident $([$index:literal])? = $default:expr, $($rest:tt)*) => {
        call!(@ $gl, $tape, $call, [$($done)* $tape.value($gl, gl::$name, [$($index,)? 0][0], $default),] $($rest)*)
    };
    (@ $gl:ident, $tape:ident, $call:expr, [$($done:tt)*] $constant:expr, $($rest:tt)*) => {
        call!(@ $gl, $tape, $call, [$($done)* $constant,] $($rest)*)
    };
}

use Item::{Buffer, Call, Hints, Off, On, PixelTransfer, Unregistered, Zero};

/// Every pass depends on these. The few pipelines and viewports that vary one have them all restored afterwards.
pub(super) const HELD: Group = &[
    (Id::Drawing, Off(&[gl::SAMPLE_COVERAGE])),
    (Id::Desktop, Off(&[gl::COLOR_LOGIC_OP, gl::LINE_SMOOTH, gl::POLYGON_SMOOTH])),
    (Id::Desktop, On(&[gl::MULTISAMPLE])),
    (Id::Desktop, Off(&[gl::SAMPLE_ALPHA_TO_ONE])),
    (Id::SampleMask, Off(&[gl::SAMPLE_MASK])),
    (Id::SampleShading, Off(&[gl::SAMPLE_SHADING])),
    (Id::DerivativeHint, Hints(&[gl::FRAGMENT_SHADER_DERIVATIVE_HINT])),
    (Id::ClipSwitches, Call(|gl, tape| gl.load_clip_distances(tape))),
    call!(Drawing.LineWidth(LINE_WIDTH = 1.0)),
    call!(Desktop.DepthRange(DEPTH_RANGE[0] = 0.0, DEPTH_RANGE[1] = 1.0)),
    call!(Embedded.DepthRangef(DEPTH_RANGE[0] = 0.0, DEPTH_RANGE[1] = 1.0)),
    call!(DesktopRaster.PointSize(POINT_SIZE = 1.0)),
    call!(PointParameters.PointParameterf(gl::POINT_FADE_THRESHOLD_SIZE, POINT_FADE_THRESHOLD_SIZE = 1.0)),
    call!(PointParameters.PointParameteri(gl::POINT_SPRITE_COORD_ORIGIN, POINT_SPRITE_COORD_ORIGIN = gl::UPPER_LEFT as i32)),
    call!(ProvokingVertex.ProvokingVertex(PROVOKING_VERTEX = gl::LAST_VERTEX_CONVENTION)),
    call!(DefaultTessellation.PatchParameterfv(gl::PATCH_DEFAULT_OUTER_LEVEL, &PATCH_DEFAULT_OUTER_LEVEL = [1.0; 4])),
    call!(DefaultTessellation.PatchParameterfv(gl::PATCH_DEFAULT_INNER_LEVEL, &PATCH_DEFAULT_INNER_LEVEL = [1.0; 2])),
    call!(BoundingBox.PrimitiveBoundingBox(
        PRIMITIVE_BOUNDING_BOX[0] = -1.0, PRIMITIVE_BOUNDING_BOX[1] = -1.0, PRIMITIVE_BOUNDING_BOX[2] = -1.0,
        PRIMITIVE_BOUNDING_BOX[3] = 1.0, PRIMITIVE_BOUNDING_BOX[4] = 1.0, PRIMITIVE_BOUNDING_BOX[5] = 1.0,
        PRIMITIVE_BOUNDING_BOX[6] = 1.0, PRIMITIVE_BOUNDING_BOX[7] = 1.0
    )),
    call!(CaptureObjects.BindTransformFeedback(gl::TRANSFORM_FEEDBACK, TRANSFORM_FEEDBACK_BINDING = 0)),
    // Mesa takes the count of every indirect multi-draw from this buffer, if one is bound.
    (Id::IndirectCount, Buffer(gl::PARAMETER_BUFFER, gl::PARAMETER_BUFFER_BINDING)),
    // The compatibility profile
    (Id::FixedFunction, Off(&[gl::ALPHA_TEST, gl::LINE_STIPPLE, gl::POLYGON_STIPPLE, gl::POINT_SMOOTH])),
    (Id::FixedFunction, Off(&[gl::VERTEX_PROGRAM_TWO_SIDE])),
    call!(FixedFunction.ShadeModel(SHADE_MODEL = gl::SMOOTH)),
    call!(FixedFunction.EdgeFlag(EDGE_FLAG = gl::TRUE)),
    call!(FixedFunction: PointParameters.PointParameterf(gl::POINT_SIZE_MIN, POINT_SIZE_MIN = 0.0)),
    call!(FixedFunction: PointParameters.PointParameterfv(gl::POINT_DISTANCE_ATTENUATION, &POINT_DISTANCE_ATTENUATION = [1.0, 0.0, 0.0])),
    call!(FixedFunction: ColorClamp.ClampColor(gl::CLAMP_VERTEX_COLOR, CLAMP_VERTEX_COLOR = gl::TRUE.into())),
    call!(FixedFunction: ColorClamp.ClampColor(gl::CLAMP_FRAGMENT_COLOR, CLAMP_FRAGMENT_COLOR = gl::FIXED_ONLY)),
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
    (Id::WindowRectangles, Call(|gl, tape| gl.load_window_rectangles(tape))),
];

/// Passes hold these switches the other way, so that GL behaves as ES does, and drivers as each other.
pub(super) const INVERTED: Group = &[
    (Id::Drawing, On(&[gl::DITHER])),
    (Id::FixedFunction, Off(&[gl::POINT_SPRITE])),
    (Id::SeamlessCubeSwitch, Off(&[gl::TEXTURE_CUBE_MAP_SEAMLESS])),
];

/// Every upload restores these.
pub(super) const UPLOAD: Group = &[
    (Id::PixelBuffers, Buffer(gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_UNPACK_BUFFER_BINDING)),
    (Id::UnpackRows, Zero(&[gl::UNPACK_ROW_LENGTH, gl::UNPACK_SKIP_ROWS, gl::UNPACK_SKIP_PIXELS])),
    (Id::Textures3d, Zero(&[gl::UNPACK_IMAGE_HEIGHT, gl::UNPACK_SKIP_IMAGES])),
    (Id::Desktop, Zero(&[gl::UNPACK_SWAP_BYTES])),
    (Id::ClientStorage, Zero(&[gl::UNPACK_CLIENT_STORAGE_APPLE])),
    (Id::CompressedRows, Zero(&[gl::UNPACK_COMPRESSED_BLOCK_SIZE])),
    (Id::Browser, Zero(&[UNPACK_FLIP_Y_WEBGL, UNPACK_PREMULTIPLY_ALPHA_WEBGL])),
];

/// Every read-back restores these.
pub(super) const DOWNLOAD: Group = &[
    (Id::PixelBuffers, Buffer(gl::PIXEL_PACK_BUFFER, gl::PIXEL_PACK_BUFFER_BINDING)),
    (Id::PackRows, Zero(&[gl::PACK_ROW_LENGTH, gl::PACK_SKIP_ROWS, gl::PACK_SKIP_PIXELS])),
    (Id::Desktop, Zero(&[gl::PACK_IMAGE_HEIGHT, gl::PACK_SKIP_IMAGES, gl::PACK_SWAP_BYTES])),
    (Id::CompressedRows, Zero(&[gl::PACK_COMPRESSED_BLOCK_SIZE])),
    (Id::PackInvert, Zero(&[gl::PACK_INVERT_MESA])),
    (Id::PackReverse, Zero(&[gl::PACK_REVERSE_ROW_ORDER_ANGLE])),
    call!(ColorClamp.ClampColor(gl::CLAMP_READ_COLOR, CLAMP_READ_COLOR = gl::FIXED_ONLY)),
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
    (Id::SrgbSwitch, Call(|gl, tape| gl.set_srgb_encoding(tape.is_on(gl, gl::FRAMEBUFFER_SRGB, !gl.driver().has(Id::Desktop))))),
    call!(ChosenRestartIndex.PrimitiveRestartIndex(PRIMITIVE_RESTART_INDEX = 0)),
    call!(Drawing.BlendFuncSeparate(
        BLEND_SRC_RGB = gl::ONE, BLEND_DST_RGB = gl::ZERO, BLEND_SRC_ALPHA = gl::ONE, BLEND_DST_ALPHA = gl::ZERO
    )),
    (Id::Drawing, Call(super::saved::load_blend_equations)),
    call!(Drawing.BlendColor(BLEND_COLOR[0] = 0.0, BLEND_COLOR[1] = 0.0, BLEND_COLOR[2] = 0.0, BLEND_COLOR[3] = 0.0)),
    call!(Drawing.ColorMask(COLOR_WRITEMASK[0] = 1, COLOR_WRITEMASK[1] = 1, COLOR_WRITEMASK[2] = 1, COLOR_WRITEMASK[3] = 1)),
    call!(Drawing.DepthFunc(DEPTH_FUNC = gl::LESS)),
    call!(Drawing.DepthMask(DEPTH_WRITEMASK = gl::TRUE)),
    (Id::Drawing, Call(|gl, tape| gl.load_stencil_tests(tape))),
    call!(Drawing.StencilOpSeparate(
        gl::FRONT, STENCIL_FAIL = gl::KEEP, STENCIL_PASS_DEPTH_FAIL = gl::KEEP, STENCIL_PASS_DEPTH_PASS = gl::KEEP
    )),
    call!(Drawing.StencilOpSeparate(
        gl::BACK, STENCIL_BACK_FAIL = gl::KEEP, STENCIL_BACK_PASS_DEPTH_FAIL = gl::KEEP, STENCIL_BACK_PASS_DEPTH_PASS = gl::KEEP
    )),
    call!(Drawing.CullFace(CULL_FACE_MODE = gl::BACK)),
    call!(Drawing.FrontFace(FRONT_FACE = gl::CCW)),
    // It resets the offset's clamp too.
    call!(Drawing.PolygonOffset(POLYGON_OFFSET_FACTOR = 0.0, POLYGON_OFFSET_UNITS = 0.0)),
    call!(DesktopRaster.LogicOp(LOGIC_OP_MODE = gl::COPY)),
    call!(Drawing.SampleCoverage(SAMPLE_COVERAGE_VALUE = 1.0, SAMPLE_COVERAGE_INVERT = gl::FALSE)),
    (Id::SampleMask, Call(|gl, tape| gl.load_sample_mask(tape))),
    call!(SampleShading.MinSampleShading(MIN_SAMPLE_SHADING_VALUE = 0.0)),
    call!(Drawing.ClearColor(
        COLOR_CLEAR_VALUE[0] = 0.0, COLOR_CLEAR_VALUE[1] = 0.0, COLOR_CLEAR_VALUE[2] = 0.0, COLOR_CLEAR_VALUE[3] = 0.0
    )),
    call!(Drawing.ClearStencil(STENCIL_CLEAR_VALUE = 0)),
    (Id::Drawing, Call(|gl, tape| gl.set_clear_depth(tape.value(gl, gl::DEPTH_CLEAR_VALUE, 0, 1.0)))),
    call!(PolygonMode.PolygonMode(gl::FRONT_AND_BACK, POLYGON_MODE = gl::FILL)),
    call!(ClipControl.ClipControl(CLIP_ORIGIN = gl::LOWER_LEFT, CLIP_DEPTH_MODE = gl::NEGATIVE_ONE_TO_ONE)),
    call!(Tessellation.PatchParameteri(gl::PATCH_VERTICES, PATCH_VERTICES = 3)),
    call!(Textures.PixelStorei(gl::UNPACK_ALIGNMENT, UNPACK_ALIGNMENT = 4)),
    (Id::Browser, Call(load_color_conversion)),
    call!(Textures.PixelStorei(gl::PACK_ALIGNMENT, PACK_ALIGNMENT = 4)),
    call!(Textures.ActiveTexture(ACTIVE_TEXTURE = gl::TEXTURE0)),
    call!(Shaders.UseProgram(CURRENT_PROGRAM = 0)),
    call!(SeparablePrograms.BindProgramPipeline(PROGRAM_PIPELINE_BINDING = 0)),
    call!(Framebuffers.BindRenderbuffer(gl::RENDERBUFFER, RENDERBUFFER_BINDING = 0)),
    (Id::Buffers, Buffer(gl::ARRAY_BUFFER, gl::ARRAY_BUFFER_BINDING)),
    (Id::BufferCopy, Buffer(gl::COPY_WRITE_BUFFER, gl::COPY_WRITE_BUFFER_BINDING)),
    (Id::IndirectDraws, Buffer(gl::DRAW_INDIRECT_BUFFER, gl::DRAW_INDIRECT_BUFFER_BINDING)),
    (Id::Compute, Buffer(gl::DISPATCH_INDIRECT_BUFFER, gl::DISPATCH_INDIRECT_BUFFER_BINDING)),
    (Id::QueryBufferBinding, Buffer(gl::QUERY_BUFFER, gl::QUERY_BUFFER_BINDING)),
];

/// No command that we call reads these, or it does so only under a switch that is held off.
const INERT: Group = &[
    (Id::Desktop, Hints(&[gl::LINE_SMOOTH_HINT, gl::POLYGON_SMOOTH_HINT, gl::TEXTURE_COMPRESSION_HINT])),
    (Id::Desktop, Zero(&[gl::UNPACK_LSB_FIRST, gl::PACK_LSB_FIRST])),
    (Id::CompressedRows, Zero(&[gl::UNPACK_COMPRESSED_BLOCK_WIDTH, gl::UNPACK_COMPRESSED_BLOCK_HEIGHT, gl::UNPACK_COMPRESSED_BLOCK_DEPTH])),
    (Id::CompressedRows, Zero(&[gl::PACK_COMPRESSED_BLOCK_WIDTH, gl::PACK_COMPRESSED_BLOCK_HEIGHT, gl::PACK_COMPRESSED_BLOCK_DEPTH])),
    (Id::BufferCopy, Buffer(gl::COPY_READ_BUFFER, gl::COPY_READ_BUFFER_BINDING)),
    (Id::BufferTextures, Buffer(gl::TEXTURE_BUFFER, gl::TEXTURE_BUFFER_BINDING)),
];

pub(super) const ALL: [Group; 8] = [HELD, INVERTED, UPLOAD, DOWNLOAD, PIXEL_ARITHMETIC, MIPMAPS, SET_BEFORE_USE, INERT];
