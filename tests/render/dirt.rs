//! What foreign code can leave behind: every item of the state tables of GL 4.6 and ES 3.2, set to something harmful.

use std::ptr::null;

use gl_safe::sys::gl::*;
use gl_safe::sys::{Command, Gl};
use gl_safe::{Api, Context, Error, Profile};

/// These would hide errors from the test context.
const DEBUG_SWITCHES: [u32; 2] = [DEBUG_OUTPUT, DEBUG_OUTPUT_SYNCHRONOUS];

const PIXEL_STORE: [u32; 24] = [
    UNPACK_SWAP_BYTES, UNPACK_LSB_FIRST, UNPACK_IMAGE_HEIGHT, UNPACK_SKIP_IMAGES, UNPACK_ROW_LENGTH, UNPACK_SKIP_ROWS,
    UNPACK_SKIP_PIXELS, UNPACK_ALIGNMENT, UNPACK_COMPRESSED_BLOCK_WIDTH, UNPACK_COMPRESSED_BLOCK_HEIGHT,
    UNPACK_COMPRESSED_BLOCK_DEPTH, UNPACK_COMPRESSED_BLOCK_SIZE, PACK_SWAP_BYTES, PACK_LSB_FIRST, PACK_IMAGE_HEIGHT,
    PACK_SKIP_IMAGES, PACK_ROW_LENGTH, PACK_SKIP_ROWS, PACK_SKIP_PIXELS, PACK_ALIGNMENT, PACK_COMPRESSED_BLOCK_WIDTH,
    PACK_COMPRESSED_BLOCK_HEIGHT, PACK_COMPRESSED_BLOCK_DEPTH, PACK_COMPRESSED_BLOCK_SIZE,
];

const HINTS: [u32; 5] =
    [LINE_SMOOTH_HINT, POLYGON_SMOOTH_HINT, TEXTURE_COMPRESSION_HINT, FRAGMENT_SHADER_DERIVATIVE_HINT, GENERATE_MIPMAP_HINT];

const BUFFER_TARGETS: [u32; 10] = [
    ARRAY_BUFFER, COPY_READ_BUFFER, COPY_WRITE_BUFFER, DRAW_INDIRECT_BUFFER,
    DISPATCH_INDIRECT_BUFFER, PARAMETER_BUFFER, PIXEL_PACK_BUFFER, PIXEL_UNPACK_BUFFER, QUERY_BUFFER, TEXTURE_BUFFER,
];

const INDEXED_TARGETS: [u32; 4] = [UNIFORM_BUFFER, SHADER_STORAGE_BUFFER, ATOMIC_COUNTER_BUFFER, TRANSFORM_FEEDBACK_BUFFER];

const TEXTURE_TARGETS: [u32; 11] = [
    TEXTURE_1D, TEXTURE_2D, TEXTURE_3D, TEXTURE_1D_ARRAY, TEXTURE_2D_ARRAY, TEXTURE_CUBE_MAP, TEXTURE_CUBE_MAP_ARRAY,
    TEXTURE_RECTANGLE, TEXTURE_BUFFER, TEXTURE_2D_MULTISAMPLE, TEXTURE_2D_MULTISAMPLE_ARRAY,
];

/// Makes each call whose command the context has. What it refuses is an error of the foreign code's own.
macro_rules! attempt {
    ($all:expr; $($command:ident($($argument:expr),*);)*) => {$(
        if $all.has(commands::$command) {
            // SAFETY: each pointer is null where that is allowed, or is to all the values that its command reads or writes.
            unsafe { $all.$command($($argument),*) };
        }
    )*};
}

/// Foreign code for one context, with objects of its own to leave bound.
pub struct Dirt {
    pub all: Gl,
    /// Every name that the driver's `glEnable` takes, with its default.
    pub switches: Vec<(u32, bool)>,
}

/// Runs raw GL whose errors are expected. It needs a context that no `TestContext` watches.
pub fn raw<R>(gl: &Context, work: impl FnOnce() -> R) -> Result<R, Error> {
    // SAFETY: the code in this file touches only objects of its own, and begins nothing.
    unsafe { gl.with_raw_gl(work) }
}

impl Dirt {
    /// The context is new. The driver itself says which switches there are, so those of extensions are among them.
    pub fn new(gl: &Context) -> Result<Self, Error> {
        #[cfg(target_family = "wasm")]
        crate::support::browser::allow_warnings();
        let all = gl.load_all()?;
        let ask = |name| {
            // SAFETY: neither takes a pointer, and `load_all` left the context current.
            let (is_on, error) = unsafe { (all.IsEnabled(name), all.GetError()) };
            (error == NO_ERROR).then_some((name, is_on != FALSE))
        };
        // Mesa takes this switch of ES 1 on later versions too.
        let is_wanted = |name: &u32| !DEBUG_SWITCHES.contains(name) && *name != TEXTURE_EXTERNAL_OES;
        let switches = state_names().filter(is_wanted).filter_map(ask).collect();
        Ok(Self { all, switches })
    }

    /// The context is current.
    pub fn spread(&self) {
        for &(name, is_on) in &self.switches {
            if is_on {
                attempt!(self.all; Disable(name););
            } else {
                attempt!(self.all; Enable(name););
            }
        }
        self.spoil_values();
        self.spoil_bindings();
    }

    fn spoil_values(&self) {
        // ES has no such parameter, though Mesa stores it.
        let exists = |name: &u32| *name != PACK_IMAGE_HEIGHT || self.all.description().api() == Api::Gl;
        PIXEL_STORE.into_iter().filter(exists).for_each(|name| { attempt!(self.all; PixelStorei(name, 8);); });
        HINTS.into_iter().for_each(|name| { attempt!(self.all; Hint(name, FASTEST);); });
        attempt! { self.all;
            PatchParameteri(PATCH_VERTICES, 7);
            PatchParameterfv(PATCH_DEFAULT_OUTER_LEVEL, [0.0; 4].as_ptr());
            PatchParameterfv(PATCH_DEFAULT_INNER_LEVEL, [9.0; 2].as_ptr());
            PrimitiveRestartIndex(1);
            PrimitiveBoundingBox(0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);
            Viewport(1, 1, 1, 1);
            ViewportIndexedf(1, 2.0, 2.0, 2.0, 2.0);
            Scissor(1, 1, 0, 0);
            DepthRange(0.9, 0.8);
            DepthRangef(0.9, 0.8);
            ClipControl(UPPER_LEFT, ZERO_TO_ONE);
            ClampColor(CLAMP_READ_COLOR, TRUE.into());
            ClampColor(CLAMP_FRAGMENT_COLOR, TRUE.into());
            ProvokingVertex(FIRST_VERTEX_CONVENTION);
            PointSize(5.0);
            PointParameterf(POINT_FADE_THRESHOLD_SIZE, 9.0);
            PointParameteri(POINT_SPRITE_COORD_ORIGIN, LOWER_LEFT as i32);
            LineWidth(4.0);
            CullFace(FRONT_AND_BACK);
            FrontFace(CW);
            PolygonMode(FRONT_AND_BACK, POINT);
            PolygonOffset(9.0, 9e6);
            PolygonOffsetClamp(9.0, 9e6, 0.5);
            SampleCoverage(0.5, TRUE);
            MinSampleShading(1.0);
            SampleMaski(0, 0);
            StencilFunc(NEVER, 3, 0x0f);
            StencilOp(INVERT, INCR, DECR);
            StencilMask(0);
            DepthFunc(NEVER);
            DepthMask(FALSE);
            BlendFunc(ZERO, DST_COLOR);
            BlendEquation(FUNC_REVERSE_SUBTRACT);
            BlendFunci(1, SRC_ALPHA, SRC_ALPHA);
            BlendColor(0.5, 0.5, 0.5, 0.5);
            LogicOp(INVERT);
            ColorMask(FALSE, FALSE, FALSE, FALSE);
            ClearColor(0.5, 0.5, 0.5, 0.5);
            ClearDepth(0.5);
            ClearDepthf(0.5);
            ClearStencil(9);
            VertexAttrib4f(1, 2.0, 3.0, 4.0, 5.0);
            PixelTransferf(RED_SCALE, 0.5);
            PixelTransferf(GREEN_BIAS, 0.5);
            PixelTransferf(DEPTH_SCALE, 0.5);
            PixelTransferf(MAP_COLOR, 1.0);
            ShadeModel(FLAT);
            AlphaFunc(NEVER, 0.0);
        }
    }

    /// The objects live until the context ends.
    fn spoil_bindings(&self) {
        let generate = |command: Command, make: unsafe fn(&Gl, i32, *mut u32)| {
            let mut name = 0;
            if self.all.has(command) {
                // SAFETY: there is room for the one name.
                unsafe { make(&self.all, 1, &mut name) };
            }
            name
        };
        let buffer = generate(commands::GenBuffers, Gl::GenBuffers);
        let sampler = generate(commands::GenSamplers, Gl::GenSamplers);
        BUFFER_TARGETS.into_iter().for_each(|target| { attempt!(self.all; BindBuffer(target, buffer);); });
        attempt!(self.all; BufferData(ARRAY_BUFFER, 64, null(), STATIC_DRAW););
        INDEXED_TARGETS.into_iter().for_each(|target| { attempt!(self.all; BindBufferRange(target, 0, buffer, 0, 16);); });
        for target in TEXTURE_TARGETS {
            let texture = generate(commands::GenTextures, Gl::GenTextures);
            for unit in [0, 7] {
                attempt!(self.all; ActiveTexture(TEXTURE0 + unit); BindTexture(target, texture); BindSampler(unit, sampler););
            }
            if target == TEXTURE_2D {
                attempt!(self.all; TexStorage2D(target, 2, RGBA8, 2, 2); BindImageTexture(1, texture, 1, TRUE, 0, WRITE_ONLY, RGBA8););
            }
        }
        // The core profile has no default vertex array.
        if self.all.description().profile() != Some(Profile::Core) {
            attempt! { self.all;
                BindBuffer(ELEMENT_ARRAY_BUFFER, buffer);
                VertexAttribPointer(1, 2, SHORT, TRUE, 8, null());
                EnableVertexAttribArray(1);
                VertexAttribDivisor(1, 2);
            }
        }
        attempt! { self.all;
            BindVertexArray(generate(commands::GenVertexArrays, Gl::GenVertexArrays));
            BindProgramPipeline(generate(commands::GenProgramPipelines, Gl::GenProgramPipelines));
            BindTransformFeedback(TRANSFORM_FEEDBACK, generate(commands::GenTransformFeedbacks, Gl::GenTransformFeedbacks));
            BindRenderbuffer(RENDERBUFFER, generate(commands::GenRenderbuffers, Gl::GenRenderbuffers));
            BindFramebuffer(FRAMEBUFFER, generate(commands::GenFramebuffers, Gl::GenFramebuffers));
        }
    }
}

/// The blocks of numbers that the registry gives names of state from.
pub fn state_names() -> impl Iterator<Item = u32> {
    (0x0b00..0x0e00).chain(0x2a00..0x2b00).chain(0x3000..0x3010).chain(0x4000..0x4008).chain(0x8000..0x9800)
}
