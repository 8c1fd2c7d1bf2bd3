//! Safe OpenGL, OpenGL ES and WebGL, with or without a window.
//!
//! Every object can be made only once the context has confirmed what it needs. Anything that a driver lacks is an
//! [`Error::Unsupported`], which says what would provide it, and every range that a draw reads is checked.
//!
//! ```
//! use gl_safe::{Context, Framebuffer, Pipeline, Program, Source, VertexArray};
//!
//! let gl = Context::headless()?;
//! let vertex = "void main() { gl_Position = vec4(gl_VertexID & 1, gl_VertexID >> 1, 0, 1); }";
//! let fragment = "uniform vec4 tint; out vec4 color; void main() { color = tint; }";
//! let program = Program::from_sources(&gl, Source::new(vertex).portable(), Source::new(fragment).portable())?;
//! let tint = program.uniform::<[f32; 4]>("tint")?;
//! let pipeline = Pipeline::builder(&program).build()?;
//! let triangle = VertexArray::builder(&program).vertex_count(3).build()?;
//!
//! let target = Framebuffer::offscreen(&gl, 64, 64)?;
//! target.render(|pass| {
//!     pass.clear_color([0.0, 0.0, 1.0, 1.0])?;
//!     pass.set_pipeline(&pipeline)?;
//!     pass.set_uniform(&tint, [1.0, 0.0, 0.0, 1.0])?;
//!     pass.draw(&triangle)
//! })?;
//! assert_eq!(target.read_image()?.pixel(36, 28), [255, 0, 0, 255]);
//! # Ok::<(), gl_safe::Error>(())
//! ```
//!
//! # Where to start
//!
//! To find our name for a GL command or constant, such as `glBlitFramebuffer` or `GL_SRC_ALPHA`, type it into the search
//! box. The last column names a page of the manual, which is the folder `docs` of the repository. Its links work in a
//! reference that was built in a checkout. A newcomer should begin with the [tutorial].
//!
//! | Task | Main types | Manual |
//! |---|---|---|
//! | Get a context, and ask what it has | [`Context`], [`ContextBuilder`], [`Feature`], [`Limit`], [`Preset`] | [Loading] |
//! | Compile shaders | [`Program`], [`Source`], [`Shader`], [`ProgramCache`] | [Drawing] |
//! | Hold vertices | [`Buffer`], [`IndexBuffer`], [`StreamBuffer`], [`VertexArray`] | [Drawing] |
//! | Give a shader its values | [`Uniform`], [`trait@Block`], [`UniformBuffer`], [`StorageBuffer`] | [Drawing] |
//! | Hold pictures | [`Texture`], [`Shape`], [`Format`], [`Sampler`], [`Image`] | [Drawing] |
//! | Draw and compute | [`Framebuffer`], [`Pass`], [`Pipeline`], [`DrawList`], [`Context::compute`] | [Drawing] |
//! | Follow layouts from a file | [`VertexLayout`], [`BlockData`], [`DynamicUniform`] | [Layouts] |
//! | Measure and debug | [`Query`], [`Fence`], [`Context::on_debug_message`] | [Drawing] |
//! | Handle errors | [`Error`], [`Unsupported`], [`Rule`] | [Safety] |
//! | Open a window | `window::Window` | [Interop] |
//! | Draw in a browser | `web::Canvas`, which exists for `wasm32-unknown-unknown` | [Web] |
//! | Test a picture | `testing::context`, `testing::Comparison` | [Testing] |
//! | Work beside other code | `Context::adopt`, [`Context::with_raw_gl`], [`SharedContext`] | [Interop] |
//!
//! [tutorial]: ../../../docs/tutorial.md
//! [Loading]: ../../../docs/loading.md
//! [Drawing]: ../../../docs/drawing.md
//! [Layouts]: ../../../docs/layouts.md
//! [Safety]: ../../../docs/safety.md
//! [Interop]: ../../../docs/interop.md
//! [Web]: ../../../docs/web.md
//! [Testing]: ../../../docs/testing.md
//!
//! Any call that reaches the driver can also fail with [`Error::ContextLost`] or [`Error::OutOfMemory`], or with
//! [`Error::WindowSystem`] if the context cannot be made current.
//!
//! # Cargo features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `testing` | the `testing` module: reference images, a strict context, and runs under each preset |
//! | `exr` | `testing` with float and depth images, in OpenEXR files |
//! | `window` | the `window` module, on winit 0.30 and glutin 0.32 |
//! | `glam`, `mint` | their vectors and matrices as uniforms, attributes and block members |
//! | `glam-0-30` to `glam-0-33` | the same for an older glam than 0.34 |
//! | `nalgebra-0-33` to `nalgebra-0-35` | the same for nalgebra |
//! | `image` | conversions between [`Image`] and that crate's pictures |
//! | `ktx2` | `Texture::from_ktx2` and `load_ktx2` |
//! | `glow` | `Context::glow`, and conversions of objects |
//! | `full` | `Context::load_all`, the table of every command |
//! | `cli` | the `gl-info` program, and with `testing` also `gl-images` |
//! | `log` | `Context::log_debug_messages` |
//! | `half` | `half::f16` as a vertex attribute |
#![cfg_attr(docsrs, feature(doc_cfg))]

mod block;
mod buffer;
mod capabilities;
mod catalog;
mod context;
mod conversions;
mod data_type;
mod environment;
mod error;
mod file;
mod foreign;
mod format;
mod framebuffer;
mod geometry;
mod headless;
mod image;
mod memory;
#[cfg_attr(all(target_family = "wasm", target_os = "unknown"), path = "native/webgl.rs")]
mod native;
mod pass;
mod pipeline;
mod port;
mod program;
mod prose;
mod query;
mod sealed;
mod shader;
mod sort;
mod sync;
#[cfg(feature = "testing")]
pub mod testing;
mod texture;
mod texture_kind;
mod threads;
mod vertex;
mod waiting;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub mod web;
#[cfg(feature = "window")]
pub mod window;

pub use block::{Block, StorageBuffer, UniformBuffer, UniformStream};
pub use buffer::{
    Access, Buffer, BufferSlice, Capture, DispatchCommand, DrawCommand, Index, IndexBuffer, IndexStream, IndexType,
    IndexView, IndexedDrawCommand, IndirectBuffer, IndirectCommand, Mapping, Storage, StreamBuffer, StreamWriter,
    Usage, VertexSource,
};
pub use capabilities::{Capabilities, Limits};
pub use catalog::{Backend, Emulation, Feature, Limit, Preset, Workaround};
pub use context::{Context, DebugKind, DebugMessage, DebugSeverity, DebugSource};
pub use data_type::{DataType, Scalar};
#[cfg(feature = "ktx2")]
pub use error::Ktx2Problem;
pub use error::{
    Attempt, Attempts, Diagnostic, Error, ImageProblem, IncludeError, IncludeProblem, LayoutMismatch, LayoutProperty,
    ObjectId, ObjectKind, Rule, Severity, ShaderLog, Unsupported,
};
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub use foreign::Host;
pub use foreign::HostFrame;
pub use format::{Format, FormatUse};
pub use framebuffer::{Aspects, Blit, Framebuffer, FramebufferBuilder, Pixel, Readback};
pub use geometry::{Compare, Rect};
pub use gl_safe_derive::{Block, Vertex};
pub use gl_sys::{self as sys, Api, Description, Dialect, GlslVersion, Profile, Version};
#[cfg(feature = "glow")]
pub use glow;
pub use headless::{ContextBuilder, Device, Renderer, Robustness};
pub use image::Image;
pub use pass::{Barriers, ClearValue, DrawId, DrawList, IndirectDraw, Pass, Viewport};
pub use pipeline::{
    AdvancedBlend, Blend, BlendEquation, BlendFactor, ClipDepth, ClipOrigin, ColorMask, Face, LogicOp, Pipeline,
    PipelineBuilder, PolygonMode, ProvokingVertex, Stencil, StencilOp, Topology, Winding,
};
pub use program::{
    ArrayLayout, BlockData, BlockInfo, BlockMember, CacheOutcome, CounterSlot, DynamicUniform, PendingProgram, Program,
    ProgramBuilder, ProgramCache, StorageBlockSlot, StorageImageSlot, Subroutine, SubroutineUniform, TextureSlot,
    Uniform, UniformBlockSlot, UniformValue, Value, Variable,
};
pub use query::{Query, QueryKind};
pub use shader::{DefineValue, IncludeRequest, Shader, Source, Stage};
pub use sync::Fence;
pub use texture::{
    Attachment, BorderColor, DataFormat, Filter, Region, Renderbuffer, Sampler, SamplerBuilder, Shape, Swizzle,
    Texture, TextureBuilder, ViewBuilder, Wrap,
};
pub use texture_kind::TextureKind;
pub use threads::{Handover, Refused, SharedContext, Transferable};
pub use vertex::{
    Attribute, AttributeFormat, AttributeType, Component, Draw, Input, Vertex, VertexArray, VertexArrayBuilder,
    VertexLayout,
};

/// What `#[derive(Block)]` expands to. It is no part of the API.
#[doc(hidden)]
pub mod derive_support {
    pub use crate::block::{Layout, Options, Packer, Reader, Rules, Writer, packed_size};
}

/// Property tests run the same cases every time.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
