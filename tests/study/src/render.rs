//! Drawing the scenes to files.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};
use gl_safe::{
    Buffer, Context, Error, Format, Framebuffer, Image, Limit, Pass, Pipeline, Program, Renderbuffer, Sampler, Source,
    Texture, VertexArray, Wrap,
};

use crate::fault::{Fault, with_gain};
use crate::item::{HEIGHT, Item, SIZE, WIDTH};
use crate::scenes::{self, Backdrop, Scene};

const VERTEX: &str = "
    in vec2 position; in float distance; in vec2 uv; in vec4 color;
    uniform vec2 shift, size;
    out vec2 place; out vec4 shade;
    void main() {
        place = uv;
        shade = color;
        gl_PointSize = 1.0;
        gl_Position = vec4(((position + shift) / size * 2.0 - 1.0) * vec2(1, -1), 0, 1) * distance;
    }";

const FRAGMENT: &str = "
    in vec2 place; in vec4 shade;
    uniform sampler2D image; uniform vec4 tint;
    out vec4 result;
    float lit(vec2 place) {
        vec2 across = place * 2.0 - 1.0;
        return max(dot(vec3(across, sqrt(max(1.0 - dot(across, across), 0.0))), vec3(-0.48, -0.6, 0.64)), 0.1);
    }
    void main() { result = tint * (PAINT); }";

pub fn path(folder: &Path, scene: &str, fault: Fault) -> PathBuf {
    folder.join(scene).join(format!("{fault:?}.png"))
}

pub fn all(folder: &Path, seed: u64) -> Result<()> {
    let gl = Context::headless()?;
    eprintln!("Drawing with {}", gl.capabilities());
    for scene in scenes::all(seed) {
        fs::create_dir_all(folder.join(scene.name))?;
        let stage = Stage::new(&gl, &scene).context(scene.name)?;
        let faultless = stage.draw(Fault::None)?;
        for fault in Fault::ALL {
            let image = match fault.gain() {
                Some(gain) => with_gain(&faultless, gain),
                None => stage.draw(fault)?,
            };
            image.save_png(path(folder, scene.name, fault))?;
        }
    }
    Ok(())
}

/// A scene on the GPU.
struct Stage {
    backdrop: Framebuffer,
    samples: u32,
    subject: Uploaded,
    detail: Uploaded,
}

impl Stage {
    fn new(gl: &Context, scene: &Scene) -> Result<Self, Error> {
        let samples = match scene.backdrop {
            Backdrop::Multisampled(_) => gl.limits().get(Limit::MaxSamples).unwrap_or(1).clamp(1, 4),
            _ => 1,
        };
        let backdrop = Framebuffer::offscreen(gl, WIDTH, HEIGHT)?;
        match scene.backdrop {
            Backdrop::Plain(color) | Backdrop::Multisampled(color) => {
                backdrop.render(|pass| pass.clear_color(color.into()))?
            }
            Backdrop::Example(draw) => draw(&backdrop)?,
        }
        Ok(Self {
            backdrop,
            samples,
            subject: Uploaded::new(gl, &scene.subject)?,
            detail: Uploaded::new(gl, &scene.detail)?,
        })
    }

    fn draw(&self, fault: Fault) -> Result<Image, Error> {
        let gl = self.backdrop.context();
        let color = Renderbuffer::multisample(gl, WIDTH, HEIGHT, Format::Rgba8, self.samples)?;
        let target = Framebuffer::builder(gl).color(&color).build()?;
        if self.samples == 1 {
            self.backdrop.blit_to(&target)?;
        } else {
            let plain = self.backdrop.read_image()?.pixel(0, 0).map(|channel| f32::from(channel) / 255.0);
            target.render(|pass| pass.clear_color(plain))?;
        }
        target.render(|pass| {
            self.subject.draw(pass, fault)?;
            if fault == Fault::Missing { Ok(()) } else { self.detail.draw(pass, Fault::None) }
        })?;
        target.read_image()
    }
}

struct Uploaded {
    pipeline: Pipeline,
    vertices: VertexArray,
    picture: Option<(Texture, Sampler)>,
}

impl Uploaded {
    fn new(gl: &Context, item: &Item) -> Result<Self, Error> {
        let fragment = Source::new(FRAGMENT.replace("PAINT", item.paint));
        let program = Program::from_sources(gl, Source::new(VERTEX).portable(), fragment.portable())?;
        let mut pipeline = Pipeline::builder(&program).topology(item.topology);
        if let Some(blend) = item.blend {
            pipeline = pipeline.blend(blend);
        }
        let mut picture = None;
        if let Some(given) = &item.picture {
            let shape = gl_safe::Shape::d2(given.image.width(), given.image.height());
            let texture = Texture::builder(gl, shape, Format::Rgba8).mipmapped().build()?;
            let mut upright = given.image.clone();
            upright.flip();
            texture.write(upright.pixels())?;
            texture.generate_mipmaps()?;
            let sampler = Sampler::builder(gl).filter(given.filter).mipmap(given.mipmap).wrap(Wrap::Repeat);
            picture = Some((texture, sampler.build()?));
        }
        let vertices = VertexArray::builder(&program).vertices(&Buffer::new(gl, &item.corners)?).build()?;
        Ok(Self { pipeline: pipeline.build()?, vertices, picture })
    }

    fn draw(&self, pass: &mut Pass<'_>, fault: Fault) -> Result<(), Error> {
        pass.set_pipeline(&self.pipeline)?;
        pass.set_uniform_by_name("size", SIZE)?;
        pass.set_uniform_by_name("shift", fault.shift())?;
        pass.set_uniform_by_name("tint", fault.tint())?;
        if let Some((texture, sampler)) = &self.picture {
            pass.set_texture(&self.pipeline.program().texture("image")?, texture, sampler)?;
        }
        pass.draw(&self.vertices)
    }
}
