//! Every way to write and to read one value of a buffer or a texture, for tests of the order in which that happens.

use std::cell::RefCell;
use std::rc::Rc;

use gl_safe::*;

use crate::support::*;

/// Writes this value, in a pass that it may use or not.
pub type Writer<'a> = Box<dyn Fn(&mut Pass<'_>, u8) -> Result<(), Error> + 'a>;
/// Reads the value into a place.
pub type Reader<'a> = Box<dyn Fn(&mut Pass<'_>, &Place) -> Result<(), Error> + 'a>;

/// Where one reading ends up: in a column of a pass's target, in a buffer or in a texture.
pub struct Place {
    pub column: u32,
    pub buffer: Buffer<Dot>,
    pub picture: Framebuffer,
}

impl Place {
    pub fn new(gl: &Context, column: u32) -> Result<Self, Error> {
        Ok(Self { column, buffer: Buffer::zeroed(gl, 1)?, picture: Framebuffer::offscreen(gl, 1, 1)? })
    }

    /// Only one of the three is written, and the others stay 0.
    pub fn value(&self, target: &Framebuffer) -> Result<u8, Error> {
        let drawn = pixels(target)?[self.column as usize][0];
        Ok(drawn + self.buffer.read()?[0].column as u8 + pixels(&self.picture)?[0][0])
    }
}

const POINT: &str = "void main() { gl_PointSize = 1.0; gl_Position = vec4(0, 0, 0, 1); }";
const PASS_ON: &str = "in float column; flat out float value;
    void main() { value = column; gl_PointSize = 1.0; gl_Position = vec4(0, 0, 0, 1); }";
const RESULT: &str =
    "layout(local_size_x = 1) in; layout(std430, binding = 1) writeonly buffer Result { float result[]; };";

/// The least GLSL that has storage blocks, images and buffer textures on every driver of the matrix.
fn source(gl: &Context, text: &str) -> Source {
    let header = if is_es(gl) {
        "#version 310 es\n#extension GL_EXT_texture_buffer : enable\nprecision highp float; precision highp image2D;
        precision highp samplerBuffer; precision highp imageBuffer;"
    } else {
        "#version 330\n#extension GL_ARB_shader_storage_buffer_object : enable\n#extension GL_ARB_compute_shader : enable
        #extension GL_ARB_shader_image_load_store : enable\n#extension GL_ARB_shading_language_420pack : enable"
    };
    Source::new(format!("{header}\n{text}"))
}

/// A program that runs once, as a dispatch or for one fragment.
struct Once {
    program: Program,
    draw: Option<(Pipeline, VertexArray)>,
}

impl Once {
    fn dispatch(gl: &Context, text: &str) -> Result<Self, Error> {
        Ok(Self { program: Program::compute(gl, source(gl, text))?, draw: None })
    }

    /// `mask` is empty for one that only stores.
    fn fragment(gl: &Context, text: &str, mask: ColorMask) -> Result<Self, Error> {
        let program = Program::from_sources(gl, source(gl, POINT), source(gl, &format!("out vec4 color; {text}")))?;
        let pipeline = Pipeline::builder(&program).topology(Topology::Points).color_mask(mask).build()?;
        let point = VertexArray::builder(&program).vertex_count(1).build()?;
        Ok(Self { program, draw: Some((pipeline, point)) })
    }

    fn run(
        &self,
        pass: &mut Pass<'_>,
        set: impl FnOnce(&mut Pass<'_>, &Program) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match &self.draw {
            Some((pipeline, _)) => pass.set_pipeline(pipeline)?,
            None => pass.set_compute_program(&self.program)?,
        }
        set(pass, &self.program)?;
        match &self.draw {
            Some((_, point)) => pass.draw(point),
            None => pass.dispatch([1, 1, 1]),
        }
    }
}

type Set<'a> = Rc<dyn Fn(&mut Pass<'_>, &Program) -> Result<(), Error> + 'a>;

/// The ways of one resource.
#[derive(Default)]
pub struct Ways<'a> {
    pub writers: Vec<(String, Writer<'a>)>,
    pub readers: Vec<(String, Reader<'a>)>,
}

impl<'a> Ways<'a> {
    fn writer(&mut self, name: &str, write: impl Fn(&mut Pass<'_>, u8) -> Result<(), Error> + 'a) {
        self.writers.push((name.to_owned(), Box::new(write)));
    }

    fn reader(&mut self, name: &str, read: impl Fn(&mut Pass<'_>, &Place) -> Result<(), Error> + 'a) {
        self.readers.push((name.to_owned(), Box::new(read)));
    }

    /// Adds a dispatch and a draw that run `store`, which writes the uniform `value`.
    fn shader_writers(
        &mut self,
        gl: &Context,
        name: &str,
        declaration: &str,
        store: &str,
        set: Set<'a>,
    ) -> Result<(), Error> {
        let head = format!("{declaration} uniform float value;");
        let dispatch = Once::dispatch(gl, &format!("layout(local_size_x = 1) in; {head} void main() {{ {store} }}"))?;
        let draw =
            Once::fragment(gl, &format!("{head} void main() {{ {store} color = vec4(0); }}"), ColorMask::empty())?;
        for (kind, once) in [("dispatch", dispatch), ("draw", draw)] {
            let set = set.clone();
            self.writer(&format!("{name} in a {kind}"), move |pass, value| {
                once.run(pass, |pass, program| {
                    pass.set_uniform(&program.uniform("value")?, f32::from(value))?;
                    set(pass, program)
                })
            });
        }
        Ok(())
    }

    /// Adds a dispatch and a draw that read the expression `load`.
    fn shader_readers(
        &mut self,
        gl: &Context,
        name: &str,
        declaration: &str,
        load: &str,
        set: Set<'a>,
    ) -> Result<(), Error> {
        let dispatch =
            Once::dispatch(gl, &format!("{RESULT} {declaration} void main() {{ result[0] = round({load}); }}"))?;
        let set_dispatch = set.clone();
        self.reader(&format!("{name} in a dispatch"), move |pass, place| {
            dispatch.run(pass, |pass, program| {
                pass.set_storage_block(&program.storage_array("Result")?, &place.buffer)?;
                set_dispatch(pass, program)
            })
        });
        let text = format!("{declaration} void main() {{ color = vec4({load} / 255.0); }}");
        let draw = Once::fragment(gl, &text, ColorMask::all())?;
        self.reader(&format!("{name} in a draw"), move |pass, place| {
            pass.set_viewport(Rect::new(place.column, 0, 1, 1))?;
            draw.run(pass, |pass, program| set(pass, program))
        });
        Ok(())
    }

    /// `texels` is the buffer texture of `buffer`.
    pub fn of_buffer(
        buffer: &'a RefCell<Buffer<Dot>>,
        texels: &'a Texture,
        sampler: &'a Sampler,
    ) -> Result<Self, Error> {
        let gl = texels.context();
        let dot = |value: u8| Dot { column: value.into() };
        let mut ways = Self::default();
        ways.writer("a write", move |_, value| buffer.borrow().write(0, &[dot(value)]));
        ways.writer("a mapping", move |_, value| buffer.borrow_mut().map(..).map(|mut all| all[0] = dot(value)));
        ways.writer("a copy", move |_, value| Buffer::new(gl, &[dot(value)])?.copy_to(.., &buffer.borrow(), 0));
        ways.reader("a copy", move |_, place| buffer.borrow().copy_to(.., &place.buffer, 0));
        ways.reader("a read", move |_, place| place.buffer.write(0, &buffer.borrow().read()?));

        let program = Program::builder(gl).source(Stage::Vertex, source(gl, PASS_ON)).capture(["value"]).build()?;
        let capturing = Pipeline::builder(&program).topology(Topology::Points).discard_fragments(true).build()?;
        let capture = move |pass: &mut Pass<'_>, from: &Buffer<Dot>, to: &Buffer<Dot>| {
            pass.set_pipeline(&capturing)?;
            pass.draw_captured(&VertexArray::builder(capturing.program()).vertices(from).build()?, .., to)
        };
        let capture_into = capture.clone();
        ways.writer("a capture", move |pass, value| {
            capture_into(pass, &Buffer::new(gl, &[dot(value)])?, &buffer.borrow())
        });
        ways.reader("a capture", move |pass, place| capture(pass, &buffer.borrow(), &place.buffer));

        let shade = "flat in float value; out vec4 color; void main() { color = vec4(value / 255.0); }";
        let program = Program::from_sources(gl, source(gl, PASS_ON), source(gl, shade))?;
        let pipeline = Pipeline::builder(&program).topology(Topology::Points).build()?;
        let vertices = VertexArray::builder(&program).vertices(&*buffer.borrow()).build()?;
        ways.reader("vertices", move |pass, place| {
            pass.set_viewport(Rect::new(place.column, 0, 1, 1))?;
            pass.set_pipeline(&pipeline)?;
            pass.draw(&vertices)
        });

        let block = |access| format!("layout(std430, binding = 0) {access} buffer State {{ float state[]; }};");
        let set: Set<'a> =
            Rc::new(move |pass, program| pass.set_storage_block(&program.storage_array("State")?, &*buffer.borrow()));
        ways.shader_writers(gl, "a storage block", &block(""), "state[0] = value;", set.clone())?;
        ways.shader_readers(gl, "a storage block", &block("readonly"), "state[0]", set)?;

        let image = |access| format!("layout(r32f, binding = 0) {access} uniform imageBuffer state;");
        let set = as_image(texels);
        ways.shader_writers(gl, "an image", &image("writeonly"), "imageStore(state, 0, vec4(value));", set.clone())?;
        ways.shader_readers(gl, "an image", &image("readonly"), "imageLoad(state, 0).r", set)?;
        let set = as_sampled(texels, sampler);
        ways.shader_readers(gl, "a sampler", "uniform samplerBuffer state;", "texelFetch(state, 0).r", set)?;
        Ok(ways)
    }

    /// `picture` is one pixel of `Rgba8`.
    pub fn of_texture(picture: &'a Framebuffer, sampler: &'a Sampler) -> Result<Self, Error> {
        let gl = picture.context();
        let texture = picture.color_texture(0).unwrap();
        let filled = move |value| Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &[value; 4]);
        let mut ways = Self::default();
        ways.writer("a write", move |_, value| texture.write(&[value; 4]));
        ways.writer("a clear", move |_, value| picture.render(|pass| pass.clear_color(floats([value; 4]))));
        ways.writer("a copy", move |_, value| filled(value)?.copy_to(Region::default(), texture, Region::default()));
        ways.writer("a blit", move |_, value| {
            Framebuffer::builder(gl).color(&filled(value)?).build()?.blit_to(picture)
        });
        let painter = Painter::new(gl)?;
        ways.writer("a draw", move |_, value| picture.render(|pass| painter.fill(pass, &painter.plain, [value; 4])));
        ways.reader("a blit", move |_, place| picture.blit_to(&place.picture));
        ways.reader("a copy", move |_, place| {
            texture.copy_to(Region::default(), place.picture.color_texture(0).unwrap(), Region::default())
        });
        ways.reader("a read", move |_, place| place.picture.color_texture(0).unwrap().write(&texture.read::<u8>()?));

        let image = |access| format!("layout(rgba8, binding = 0) {access} uniform image2D state;");
        let set = as_image(texture);
        let store = "imageStore(state, ivec2(0), vec4(value / 255.0));";
        ways.shader_writers(gl, "an image", &image("writeonly"), store, set.clone())?;
        ways.shader_readers(gl, "an image", &image("readonly"), "imageLoad(state, ivec2(0)).r * 255.0", set)?;
        let load = "texelFetch(state, ivec2(0), 0).r * 255.0";
        ways.shader_readers(gl, "a sampler", "uniform sampler2D state;", load, as_sampled(texture, sampler))?;
        Ok(ways)
    }
}

fn as_image(texture: &Texture) -> Set<'_> {
    Rc::new(move |pass, program| pass.set_storage_image(&program.storage_image("state")?, texture, 0))
}

fn as_sampled<'a>(texture: &'a Texture, sampler: &'a Sampler) -> Set<'a> {
    Rc::new(move |pass, program| pass.set_texture(&program.texture("state")?, texture, sampler))
}
