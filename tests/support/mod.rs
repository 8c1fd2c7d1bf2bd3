//! What the tests on real drivers share.
#![allow(dead_code, unused_imports, unused_macros)]

#[cfg(target_family = "wasm")]
pub mod browser;
mod bugs;
pub mod ktx2;
pub mod widget;

use std::fmt::Debug;

use bytemuck::{Pod, Zeroable};
use gl_safe::testing::TestContext;
use gl_safe::*;

pub use bugs::*;

pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const GREEN: [u8; 4] = [0, 255, 0, 255];
pub const BLUE: [u8; 4] = [0, 0, 255, 255];
pub const WHITE: [u8; 4] = [255; 4];
pub const NOTHING: [u8; 4] = [0; 4];

pub const IN_BROWSER: bool = cfg!(target_family = "wasm");

/// Stands for GLSL 3.30 or GLSL ES 3.00, whichever the context's API has.
pub const MODERN: Feature = Feature::Glsl(GlslVersion::es(300));

/// Asserts that a result is an error of this shape.
macro_rules! assert_error {
    ($result:expr, $pattern:pat $(if $guard:expr)?) => {
        match $result.map(|_| ()) {
            Err($pattern) $(if $guard)? => {}
            other => panic!("expected {}, but got {other:?}", stringify!($pattern)),
        }
    };
}
pub(crate) use assert_error;

/// The context that the environment chooses. `GL_TEST_EXPECT` holds what its description must contain, joined by `|`.
pub fn context() -> TestContext {
    TestContext::watch(as_expected(builder().debug(true).headless().unwrap())).unwrap()
}

/// As [`context`], for raw GL that makes errors on purpose. An error of ours is still an `Error::Driver`.
pub fn unwatched_context() -> Context {
    #[cfg(target_family = "wasm")]
    browser::allow_warnings();
    // Only a debug context asks a browser for errors.
    as_expected(builder().debug(IN_BROWSER).headless().unwrap())
}

/// A variable of the environment, or of the page in a browser.
pub fn setting(name: &str) -> Option<String> {
    #[cfg(target_family = "wasm")]
    return browser::testSetting(name);
    #[cfg(not(target_family = "wasm"))]
    std::env::var(name).ok()
}

pub fn builder() -> ContextBuilder {
    if setting("GL_TEST_EXACTLY_ES2").is_some() { Context::builder().max_version(2, 0) } else { Context::builder() }
}

fn as_expected(gl: Context) -> Context {
    let found = format!("{}: {}", gl.capabilities().backend().unwrap(), gl.capabilities());
    for expected in setting("GL_TEST_EXPECT").unwrap_or_default().split('|') {
        assert!(found.contains(expected), "the run asked for {expected:?}, and got {found}");
    }
    gl
}

pub fn has(gl: &Context, feature: Feature) -> bool {
    gl.supports(if feature == MODERN && !is_es(gl) { Feature::Glsl(GlslVersion::desktop(330)) } else { feature })
}

/// The version of GLSL for the API of the tests' context.
pub fn version(desktop: u16, es: u16) -> Feature {
    Feature::Glsl(if is_es(&context()) { GlslVersion::es(es) } else { GlslVersion::desktop(desktop) })
}

pub fn is_es(gl: &Context) -> bool {
    gl.description().api() == Api::Gles
}

/// The test must pass where the context has all that it needs, and must end in `Unsupported` elsewhere.
#[track_caller]
pub fn check(needs: &[Feature], test: impl FnOnce(&TestContext) -> Result<(), Error>) {
    let gl = context();
    expect_support(&gl, needs, test(&gl));
    gl.assert_no_live_objects();
}

/// As [`check`], for a test that awaits. In a browser it runs once the test's function has returned.
pub fn check_async(needs: &[Feature], test: impl AsyncFnOnce(&TestContext) -> Result<(), Error> + 'static) {
    let needs = needs.to_vec();
    let work = async move {
        let gl = context();
        expect_support(&gl, &needs, test(&gl).await);
        gl.assert_no_live_objects();
    };
    #[cfg(target_family = "wasm")]
    browser::await_afterwards(work);
    #[cfg(not(target_family = "wasm"))]
    pollster::block_on(work);
}

/// Whether WebGL's rules hold: in a browser, or under a preset for one.
pub fn is_webgl(gl: &Context) -> bool {
    IN_BROWSER || matches!(gl.capabilities().emulation().preset(), Some(Preset::WebGl1 | Preset::WebGl2))
}

#[track_caller]
pub fn expect_support(gl: &Context, needs: &[Feature], outcome: Result<(), Error>) {
    let lacking: Vec<_> = needs.iter().filter(|feature| !has(gl, **feature)).collect();
    match outcome {
        Ok(()) => assert!(lacking.is_empty(), "it worked without {lacking:?}"),
        Err(Error::Unsupported(missing)) if !lacking.is_empty() => {
            assert!(!gl.supports(missing.feature()), "{missing}")
        }
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
pub fn assert_rule<T>(result: Result<T, Error>, rule: Rule) {
    match result {
        Err(error) => assert_eq!(error.rule(), Some(rule), "{error}"),
        Ok(_) => panic!("it did not break {rule:?}"),
    }
}

#[track_caller]
pub fn assert_near(actual: [u8; 4], expected: [u8; 4], tolerance: u8) {
    assert!(
        actual.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= tolerance),
        "{actual:?} is not within {tolerance} of {expected:?}"
    );
}

#[track_caller]
pub fn assert_all<T: PartialEq + Debug>(values: &[T], expected: T) {
    assert!(
        !values.is_empty() && values.iter().all(|value| *value == expected),
        "not all are {expected:?}: {:?}",
        &values[..values.len().min(32)]
    );
}

/// What writing data to a texture of this format needs.
pub fn for_uploads(format: Format) -> Vec<Feature> {
    let needs = [
        (true, Feature::Format(format, FormatUse::Sample)),
        (format.has_depth(), Feature::DepthUploads),
        (format == Format::Depth32FloatStencil8, Feature::FloatDepthStencilUploads),
    ];
    needs.into_iter().filter(|(is_needed, _)| *is_needed).map(|(_, feature)| feature).collect()
}

pub fn floats(color: [u8; 4]) -> [f32; 4] {
    color.map(|channel| f32::from(channel) / 255.0)
}

pub fn portable(text: &str) -> Source {
    Source::new(text).portable()
}

/// A program for any context. The shaders use `in`, `out`, `texture` for 2D textures, and an undeclared `color`.
pub fn program(gl: &Context, vertex: &str, fragment: &str) -> Result<Program, Error> {
    let [vertex, fragment] = sources(gl, vertex, fragment);
    Program::from_sources(gl, vertex, fragment)
}

/// As [`program`], for a vertex shader that reads a draw list's `T`.
pub fn list_program<T: Block>(gl: &Context, vertex: &str, fragment: &str) -> Result<Program, Error> {
    let [vertex, fragment] = sources(gl, vertex, fragment);
    Program::from_sources(gl, vertex.per_draw::<T>(), fragment)
}

pub fn sources(gl: &Context, vertex: &str, fragment: &str) -> [Source; 2] {
    if has(gl, MODERN) {
        return modern_sources(vertex, fragment);
    }
    let header = if is_es(gl) { "precision highp float;\n" } else { "#version 120\n" };
    // An `#extension` must come before the precision.
    let old = |text: &str| {
        let (extension, rest) =
            text.split_at(if text.starts_with("#extension") { text.find('\n').unwrap() + 1 } else { 0 });
        Source::new(format!("{extension}{header}{rest}"))
    };
    let fragment = old(fragment).define("in", "varying").define("color", "gl_FragColor").define("texture", "texture2D");
    [old(vertex).define("in", "attribute").define("out", "varying"), fragment]
}

pub fn modern(gl: &Context, vertex: &str, fragment: &str) -> Result<Program, Error> {
    let [vertex, fragment] = modern_sources(vertex, fragment);
    Program::from_sources(gl, vertex, fragment)
}

fn modern_sources(vertex: &str, fragment: &str) -> [Source; 2] {
    [portable(vertex), portable(&format!("layout(location = 0) out vec4 color;\n{fragment}"))]
}

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable, Vertex)]
#[repr(C)]
pub struct Corner {
    pub position: [f32; 2],
}

pub fn corners(gl: &Context, positions: &[[f32; 2]]) -> Result<Buffer<Corner>, Error> {
    Buffer::new(gl, bytemuck::cast_slice(positions))
}

pub const COVER: &str =
    "in vec2 position; out vec2 uv; void main() { uv = position * 0.5 + 0.5; gl_Position = vec4(position, 0.0, 1.0); }";

/// Two counter-clockwise triangles that cover clip space.
pub fn square(program: &Program) -> Result<VertexArray, Error> {
    let corners = corners(program.context(), &[[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]])?;
    VertexArray::builder(program)
        .vertices(&corners)
        .indices(&IndexBuffer::new(program.context(), &[0u16, 1, 2, 2, 1, 3])?)
        .build()
}

/// Covers a target with a program, once `set` has set what that reads.
pub fn cover(
    target: &Framebuffer,
    program: &Program,
    set: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let pipeline = Pipeline::builder(program).build()?;
    let square = square(program)?;
    target.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        set(pass)?;
        pass.draw(&square)
    })
}

/// The row of pixels that a program draws.
pub fn shade(
    program: &Program,
    width: u32,
    set: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>,
) -> Result<Vec<[u8; 4]>, Error> {
    let target = Framebuffer::offscreen(program.context(), width, 1)?;
    cover(&target, program, set)?;
    pixels(&target)
}

/// A new row of pixels after one draw, once `set` has set what its program reads.
pub fn drawn_row(
    pipeline: &Pipeline,
    vertices: &VertexArray,
    width: u32,
    set: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>,
) -> Result<Framebuffer, Error> {
    let target = Framebuffer::offscreen(vertices.context(), width, 1)?;
    target.render(|pass| {
        pass.set_pipeline(pipeline)?;
        set(pass)?;
        pass.draw(vertices)
    })?;
    Ok(target)
}

/// With the top row first.
pub fn pixels(target: &Framebuffer) -> Result<Vec<[u8; 4]>, Error> {
    target.read_image().map(Image::into_pixels)
}

/// The rows from the top, with `#` for a pixel that has any colour.
pub fn picture(target: &Framebuffer) -> Result<String, Error> {
    let row =
        |row: &[[u8; 4]]| row.iter().map(|pixel| if pixel[..3] == [0; 3] { '.' } else { '#' }).collect::<String>();
    Ok(pixels(target)?.chunks(target.width() as usize).map(row).collect::<Vec<_>>().join(" "))
}

/// Paints bands of one colour across a target.
pub struct Painter {
    pub program: Program,
    pub plain: Pipeline,
    pub square: VertexArray,
    pub tint: Uniform<[f32; 4]>,
    pub place: Uniform<[f32; 3]>,
}

impl Painter {
    pub fn new(gl: &Context) -> Result<Self, Error> {
        let vertex = "in vec2 position; uniform vec3 place;
            void main() { gl_Position = vec4(position.x < 0.0 ? place.x : place.y, position.y, place.z, 1.0); }";
        let program = program(gl, vertex, "uniform vec4 tint; void main() { color = tint; }")?;
        let tint = program.uniform("tint")?;
        let place = program.uniform("place")?;
        Ok(Self { plain: Pipeline::builder(&program).build()?, square: square(&program)?, tint, place, program })
    }

    pub fn pipeline(&self) -> PipelineBuilder<'_> {
        Pipeline::builder(&self.program)
    }

    /// `place` is the left edge, the right edge and the depth, in clip space.
    pub fn band(&self, pass: &mut Pass<'_>, pipeline: &Pipeline, place: [f32; 3], color: [u8; 4]) -> Result<(), Error> {
        pass.set_pipeline(pipeline)?;
        pass.set_uniform(&self.place, place)?;
        pass.set_uniform(&self.tint, floats(color))?;
        pass.draw(&self.square)
    }

    pub fn fill(&self, pass: &mut Pass<'_>, pipeline: &Pipeline, color: [u8; 4]) -> Result<(), Error> {
        self.band(pass, pipeline, [-1.0, 1.0, 0.0], color)
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable, Vertex)]
#[repr(C)]
pub struct Dot {
    pub column: f32,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable, Vertex)]
#[repr(C)]
pub struct Shift {
    pub shift: f32,
}

/// Draws each vertex as one pixel of a row of eight, which shows exactly which vertices a draw read.
pub struct Dots {
    pub program: Program,
    pub pipeline: Pipeline,
    /// One for each column.
    pub vertices: Buffer<Dot>,
}

impl Dots {
    pub fn new(gl: &Context) -> Result<Self, Error> {
        Self::placed(gl, "", "column")
    }

    pub fn placed(gl: &Context, inputs: &str, column: &str) -> Result<Self, Error> {
        let vertex = format!(
            "in float column; {inputs} void main() {{ gl_PointSize = 1.0; gl_Position = vec4(({column} + 0.5) / 4.0 - 1.0, 0.0, 0.0, 1.0); }}"
        );
        let make = if column.contains("gl_") { modern } else { program };
        let program = make(gl, &vertex, "void main() { color = vec4(1.0); }")?;
        let vertices = Buffer::new(gl, &std::array::from_fn::<_, 8, _>(|column| Dot { column: column as f32 }))?;
        Ok(Self { pipeline: Pipeline::builder(&program).topology(Topology::Points).build()?, vertices, program })
    }

    pub fn array(&self) -> VertexArrayBuilder<'_> {
        VertexArray::builder(&self.program).vertices(&self.vertices)
    }

    pub fn indexed<I: Index>(&self, indices: &[I]) -> Result<VertexArray, Error> {
        self.array().indices(&IndexBuffer::new(self.program.context(), indices)?).build()
    }

    pub fn show(&self, draw: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>) -> Result<String, Error> {
        let target = Framebuffer::offscreen(self.program.context(), 8, 1)?;
        target.render(|pass| pass.set_pipeline(&self.pipeline).and_then(|()| draw(pass)))?;
        picture(&target)
    }

    pub fn draw(&self, vertices: &VertexArray, draw: impl Into<Draw>) -> Result<String, Error> {
        self.show(|pass| pass.draw_with(vertices, draw))
    }
}

/// Property tests run the same cases every time, unless `PROPTEST_RNG_SEED` and `PROPTEST_CASES` say otherwise.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let number = |name, default| setting(name).map_or(default, |value| value.parse().unwrap());
    let rng_seed = proptest::test_runner::RngSeed::Fixed(number("PROPTEST_RNG_SEED", 1).into());
    proptest::test_runner::Config {
        cases: number("PROPTEST_CASES", cases),
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
