//! Every operation on every kind of texture in every format. Each works or is refused, and none is a GL error.

use gl_safe::*;

use crate::support::*;

/// Ten by six is a whole number of blocks in almost no compressed format.
fn shapes() -> [Shape; 10] {
    [
        Shape::d1(10),
        Shape::d2(10, 6),
        Shape::d3(10, 6, 2),
        Shape::cube(4),
        Shape::d1_array(10, 2),
        Shape::d2_array(10, 6, 2),
        Shape::cube_array(4, 1),
        Shape::rectangle(10, 6),
        Shape::multisample(10, 6, 4),
        Shape::multisample_array(10, 6, 2, 4),
    ]
}

/// The first ASTC pair stands for the rest, which differ only in the size of a block.
fn formats() -> impl Iterator<Item = Format> {
    Format::all().filter(|format| format.block_size().0 <= 4 || *format == Format::Astc6x5)
}

#[derive(Default)]
struct Sweep {
    accepted: usize,
    faults: Vec<String>,
}

impl Sweep {
    fn attempt<T>(&mut self, what: impl Fn() -> String, outcome: Result<T, Error>) -> Option<T> {
        match &outcome {
            Ok(_) => self.accepted += 1,
            Err(error @ Error::Driver { .. }) => self.faults.push(format!("\n{}: {error}", what())),
            Err(_) => {}
        }
        outcome.ok()
    }

    fn texture(&mut self, gl: &Context, shape: Shape, format: Format) -> Option<()> {
        let named = |operation: &'static str| move || format!("{operation} {:?} {format}", shape.kind());
        // A software driver compiles a shader for each blit and mipmap, so not every pair of kind and format gets them.
        let is_thorough = matches!(shape.kind(), TextureKind::D2 | TextureKind::Multisample) || format == Format::Rgba8;
        let builder = Texture::builder(gl, shape, format);
        if let Some(chain) = self.attempt(named("mipmapped"), builder.clone().mipmapped().build()) {
            if is_thorough {
                self.attempt(named("generate"), chain.generate_mipmaps());
            }
            self.attempt(named("read the last level of"), chain.read_region::<u8>(Region::level(chain.levels() - 1)));
        }
        let texture = self.attempt(named("build"), builder.build())?;
        let other = self.attempt(named("build"), builder.swizzle([Swizzle::Red; 4]).build());
        let other = other.or_else(|| Texture::new(gl, shape, format).ok())?;
        if let Some(bytes) = self.attempt(named("read"), texture.read::<u8>()) {
            self.attempt(named("write"), texture.write(&bytes));
        }
        self.attempt(named("copy"), texture.copy_to(Region::default(), &other, Region::default()));
        let from = self.attempt(named("attach"), target(&texture))?;
        let to = self.attempt(named("attach"), target(&other)).filter(|_| is_thorough)?;
        for blit in [Blit::color(0), Blit::color(0).filter(Filter::Linear), Blit::depth(), Blit::stencil()] {
            self.attempt(named("blit"), from.blit_with(&to, blit));
        }
        self.attempt(named("read the image of"), from.read_image());
        self.attempt(named("read the depth of"), from.read_depth(from.rect()));
        self.attempt(named("read the stencil of"), from.read_stencil(from.rect()));
        Some(())
    }

    fn pairs(&mut self, gl: &Context) {
        let made = |format: Format| {
            let (width, height) = format.block_size();
            Texture::new(gl, Shape::d2(width, height), format).ok()
        };
        let textures: Vec<_> = formats().filter_map(made).collect();
        for from in &textures {
            for to in textures.iter().filter(|to| to.format().block_bytes() == from.format().block_bytes()) {
                let what = || format!("copy {} to {}", from.format(), to.format());
                self.attempt(what, from.copy_to(Region::default(), to, Region::default()));
            }
        }
    }

    /// Sweeps a context, and demands that at least this many operations work.
    fn assert_clean(gl: &Context, least_accepted: usize) {
        let mut sweep = Self::default();
        let buffer = Buffer::<u8>::zeroed(gl, 48).unwrap();
        for format in formats() {
            for shape in shapes() {
                sweep.texture(gl, shape, format);
            }
            sweep.attempt(|| format!("buffer texture {format}"), Texture::from_buffer(&buffer, format));
            for samples in [1, 2, 4] {
                let what = || format!("renderbuffer {format} of {samples}");
                sweep.attempt(what, Renderbuffer::multisample(gl, 2, 2, format, samples));
            }
        }
        sweep.pairs(gl);
        assert!(sweep.faults.is_empty(), "{}:{}", gl.capabilities(), sweep.faults.concat());
        assert!(sweep.accepted >= least_accepted, "only {} operations worked on {}", sweep.accepted, gl.capabilities());
    }
}

fn target(texture: &Texture) -> Result<Framebuffer, Error> {
    let builder = Framebuffer::builder(texture.context());
    if texture.format().is_color() { builder.color(texture) } else { builder.depth_stencil(texture) }.build()
}

#[test]
fn no_operation_on_any_texture_is_a_gl_error() {
    Sweep::assert_clean(&unwatched_context(), 50);
}

/// A preset hides a version, and only a driver that really stops there raises that version's errors.
#[cfg(all(feature = "full-suite", target_os = "linux"))]
#[test]
fn none_is_a_gl_error_on_a_mesa_that_stops_at_an_older_version() {
    let caps = [
        ("gles", "MESA_GLES_VERSION_OVERRIDE", "3.1", "OpenGL ES 3.1"),
        ("gles", "MESA_GLES_VERSION_OVERRIDE", "3.0", "OpenGL ES 3.0"),
        ("gl", "MESA_GL_VERSION_OVERRIDE", "3.3", "OpenGL 3.3"),
    ];
    for (api, cap, version, description) in caps {
        let mut again = std::process::Command::new(std::env::current_exe().unwrap());
        again.args(["--exact", "sweep::no_operation_on_any_texture_is_a_gl_error"]);
        let output =
            again.env("GL_SAFE_API", api).env(cap, version).env("GL_TEST_EXPECT", description).output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("1 passed"), "{report}");
    }
}
