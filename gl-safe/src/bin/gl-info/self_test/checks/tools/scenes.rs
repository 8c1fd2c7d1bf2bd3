//! Small pictures that show what a draw did.

use gl_safe::*;

use super::{COVER, Color, PAINT_WHITE, floats, program};

/// One counter-clockwise triangle that covers clip space.
pub const TRIANGLE: [[f32; 2]; 3] = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]];

/// Feeds a program's `position` with these points.
pub fn positions(program: &Program, points: &[[f32; 2]]) -> Result<VertexArray, Error> {
    let buffer = Buffer::new(program.context(), points)?;
    VertexArray::builder(program).attribute("position", &buffer).build()
}

/// Two counter-clockwise triangles that cover clip space.
pub fn square(program: &Program) -> Result<VertexArray, Error> {
    let corners = Buffer::new(program.context(), &[[-1f32, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]])?;
    let indices = IndexBuffer::new(program.context(), &[0u16, 1, 2, 2, 1, 3])?;
    VertexArray::builder(program).attribute("position", &corners).indices(&indices).build()
}

pub fn target_of(gl: &Context, attachment: impl Into<Attachment>) -> Result<Framebuffer, Error> {
    Framebuffer::builder(gl).color(attachment).build()
}

/// A row of `Rgba8` texels.
pub fn strip(gl: &Context, texels: &[Color]) -> Result<Texture, Error> {
    Texture::with_data(gl, Shape::d2(texels.len() as u32, 1), Format::Rgba8, texels)
}

/// With the bottom row first.
pub fn pixels(target: &Framebuffer) -> Result<Vec<Color>, Error> {
    target.read_pixels(0, target.rect())
}

/// Has `#` for each pixel with any colour, and `.` for each other.
pub fn pattern(pixels: &[Color]) -> String {
    pixels.iter().map(|pixel| if pixel[..3] == [0; 3] { '.' } else { '#' }).collect()
}

/// The pixels that a pass leaves in a new row, which has depth and stencil.
pub fn row(
    gl: &Context,
    width: u32,
    draw: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>,
) -> Result<Vec<Color>, Error> {
    let target = Framebuffer::offscreen(gl, width, 1)?;
    target.render(draw)?;
    pixels(&target)
}

/// Covers a target with a pipeline, once `set` has set what that reads.
pub fn cover(
    target: &Framebuffer,
    pipeline: &Pipeline,
    set: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let square = square(pipeline.program())?;
    target.render(|pass| {
        pass.set_pipeline(pipeline)?;
        set(pass)?;
        pass.draw(&square)
    })
}

/// The row that a program covers, once `set` has set what that reads.
pub fn shade(
    program: &Program,
    width: u32,
    set: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>,
) -> Result<Vec<Color>, Error> {
    let target = Framebuffer::offscreen(program.context(), width, 1)?;
    cover(&target, &Pipeline::builder(program).build()?, set)?;
    pixels(&target)
}

/// The row that a program covers when it reads a texture as `image`.
pub fn sample(program: &Program, width: u32, texture: &Texture, sampler: &Sampler) -> Result<Vec<Color>, Error> {
    let slot = program.texture("image")?;
    shade(program, width, |pass| pass.set_texture(&slot, texture, sampler))
}

/// A program that shows a 2D `image` at coordinates that are an expression of `uv`.
pub fn viewer(gl: &Context, coordinates: &str) -> Result<Program, Error> {
    let fragment =
        format!("in vec2 uv; uniform sampler2D image; void main() {{ color = texture(image, {coordinates}); }}");
    program(gl, COVER, &fragment)
}

/// A span of clip space that reaches from the bottom to the top.
#[derive(Clone, Copy)]
pub struct Band {
    pub left: f32,
    pub right: f32,
    pub z: f32,
}

impl Band {
    pub const WHOLE: Self = Self { left: -1.0, right: 1.0, z: 0.0 };
    pub const LEFT: Self = Self { right: 0.0, ..Self::WHOLE };
    pub const RIGHT: Self = Self { left: 0.0, ..Self::WHOLE };

    pub fn at(self, z: f32) -> Self {
        Self { z, ..self }
    }
}

/// Paints bands of one colour.
pub struct Painter {
    program: Program,
    square: VertexArray,
}

impl Painter {
    pub fn new(gl: &Context) -> Result<Self, Error> {
        let vertex = "in vec2 position; uniform vec3 band;
            void main() { gl_Position = vec4(position.x < 0.0 ? band.x : band.y, position.y, band.z, 1.0); }";
        let program = program(gl, vertex, "uniform vec4 tint; void main() { color = tint; }")?;
        let square = square(&program)?;
        Ok(Self { program, square })
    }

    pub fn pipeline(&self) -> PipelineBuilder<'_> {
        Pipeline::builder(&self.program)
    }

    pub fn paint(&self, pass: &mut Pass<'_>, band: Band, color: Color) -> Result<(), Error> {
        self.paint_with(pass, &self.pipeline(), band, color)
    }

    pub fn paint_with(
        &self,
        pass: &mut Pass<'_>,
        pipeline: &PipelineBuilder<'_>,
        band: Band,
        color: Color,
    ) -> Result<(), Error> {
        self.paint_floats(pass, pipeline, band, floats(color))
    }

    pub fn paint_floats(
        &self,
        pass: &mut Pass<'_>,
        pipeline: &PipelineBuilder<'_>,
        band: Band,
        color: [f32; 4],
    ) -> Result<(), Error> {
        pass.set_pipeline(&pipeline.build()?)?;
        pass.set_uniform(&self.program.uniform("band")?, [band.left, band.right, band.z])?;
        pass.set_uniform(&self.program.uniform("tint")?, color)?;
        pass.draw(&self.square)
    }
}

/// Draws each vertex as one pixel of a row of eight, which shows exactly which vertices a draw read.
pub struct Dots {
    pub program: Program,
    /// The numbers 0 to 7.
    pub columns: Buffer<f32>,
}

impl Dots {
    pub fn new(gl: &Context) -> Result<Self, Error> {
        Self::placed(gl, "", "column")
    }

    /// Puts each dot at an expression of `column` and the other inputs.
    pub fn placed(gl: &Context, inputs: &str, place: &str) -> Result<Self, Error> {
        let vertex = format!(
            "in float column; {inputs}
            void main() {{ gl_PointSize = 1.0; gl_Position = vec4(({place} + 0.5) / 4.0 - 1.0, 0.0, 0.0, 1.0); }}"
        );
        let program = program(gl, &vertex, PAINT_WHITE)?;
        let columns = Buffer::new(gl, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0])?;
        Ok(Self { program, columns })
    }

    /// Vertices whose columns are in another buffer.
    pub fn array_of(&self, columns: &impl VertexSource<f32>) -> VertexArrayBuilder<'_> {
        VertexArray::builder(&self.program).attribute("column", columns)
    }

    pub fn array(&self) -> VertexArrayBuilder<'_> {
        self.array_of(&self.columns)
    }

    pub fn indexed(&self, indices: &[u16]) -> Result<VertexArrayBuilder<'_>, Error> {
        let indices = IndexBuffer::new(self.program.context(), indices)?;
        Ok(self.array().indices(&indices))
    }

    /// The pattern that some draws leave.
    pub fn show(&self, draw: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>) -> Result<String, Error> {
        let pipeline = Pipeline::builder(&self.program).topology(Topology::Points).build()?;
        let pixels = row(self.program.context(), 8, |pass| {
            pass.set_pipeline(&pipeline)?;
            draw(pass)
        })?;
        Ok(pattern(&pixels))
    }

    pub fn draw(&self, vertices: VertexArrayBuilder<'_>, draw: impl Into<Draw>) -> Result<String, Error> {
        let vertices = vertices.build()?;
        self.show(|pass| pass.draw_with(&vertices, draw))
    }
}

/// The layout of a buffer with one float for each instance.
pub fn per_instance(input: &'static str) -> VertexLayout {
    VertexLayout::new(size_of::<f32>()).attribute(input, AttributeFormat::of::<f32>(), 0).divisor(1)
}

/// One pixel with two colour targets, which both start as `color`.
pub fn two_targets(gl: &Context, color: Color) -> Result<Framebuffer, Error> {
    let first = strip(gl, &[color])?;
    let second = strip(gl, &[color])?;
    Framebuffer::builder(gl).color(&first).color(&second).build()
}

pub fn both_pixels(target: &Framebuffer) -> Result<Vec<Color>, Error> {
    let first = target.read_pixels(0, target.rect())?;
    let second = target.read_pixels(1, target.rect())?;
    Ok([first, second].concat())
}
