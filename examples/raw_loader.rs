//! `gl-sys` alone: makes a context on Mesa's surfaceless EGL, and draws a chequerboard through two tables.
//!
//! `cargo run --example raw_loader -- --out raw_loader.png`

use std::error::Error;
use std::path::PathBuf;
use std::ptr::{null, null_mut};

use clap::Parser;
use gl_sys::platform::Egl;
use gl_sys::{Loader, egl, gl};

const SIDE: i32 = 256;

gl_sys::table! {
    struct Displays: egl { GetPlatformDisplayEXT, Initialize }
    struct Contexts: egl { BindAPI, ChooseConfig, CreateContext, CreatePbufferSurface, MakeCurrent }
    struct Painting { Enable, Scissor, ClearColor, Clear, ReadPixels }
    struct Meshes { DrawMeshTasksNV }
}

#[derive(Parser)]
struct Options {
    /// The PNG file to write
    #[arg(long, value_name = "FILE", default_value = "raw_loader.png")]
    out: PathBuf,
}

fn make_a_context_current() -> Result<(), Box<dyn Error>> {
    let library = Egl::open()?;
    let displays = Displays::load(&mut library.client_loader())?;
    let check = |result, call| if result == 0 { Err(format!("{call} failed")) } else { Ok(()) };
    let wanted =
        [egl::RENDERABLE_TYPE, egl::OPENGL_BIT, egl::SURFACE_TYPE, egl::PBUFFER_BIT, egl::ALPHA_SIZE, 8, egl::NONE];
    // SAFETY: each list is terminated, EGL checks its handles, and the display is initialised before it is described.
    unsafe {
        let display = (displays.GetPlatformDisplayEXT)(egl::PLATFORM_SURFACELESS_MESA as _, null_mut(), null());
        check((displays.Initialize)(display, null_mut(), null_mut()), "eglInitialize")?;
        let table = Contexts::load(&mut library.display_loader(display))?;
        let mut config = null_mut();
        check((table.BindAPI)(egl::OPENGL_API as _), "eglBindAPI")?;
        check((table.ChooseConfig)(display, wanted.as_ptr(), &mut config, 1, &mut 0), "eglChooseConfig")?;
        let surface =
            (table.CreatePbufferSurface)(display, config, [egl::WIDTH, SIDE, egl::HEIGHT, SIDE, egl::NONE].as_ptr());
        let context = (table.CreateContext)(display, config, egl::NO_CONTEXT, null());
        Ok(check((table.MakeCurrent)(display, surface, surface, context), "eglMakeCurrent")?)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    make_a_context_current()?;
    // SAFETY: the context stays current until the program ends.
    let mut loader = unsafe { Loader::current() }?;
    println!("{}", loader.description());
    // Mesa returns an address for this name too, and calling it would do nothing or crash.
    if let Err(missing) = Meshes::load(&mut loader) {
        println!("{missing}");
    }

    let table = Painting::load(&mut loader)?;
    let mut pixels = vec![0u8; (SIDE * SIDE * 4) as usize];
    // SAFETY: the context is current, and `pixels` has four bytes for each pixel that is read.
    unsafe {
        (table.Enable)(gl::SCISSOR_TEST);
        for (x, y) in (0..64).map(|square| (square % 8, square / 8)) {
            (table.Scissor)(x * SIDE / 8, y * SIDE / 8, SIDE / 8, SIDE / 8);
            (table.ClearColor)(x as f32 / 7.0, y as f32 / 7.0, ((x + y) % 2) as f32, 1.0);
            (table.Clear)(gl::COLOR_BUFFER_BIT);
        }
        (table.ReadPixels)(0, 0, SIDE, SIDE, gl::RGBA, gl::UNSIGNED_BYTE, pixels.as_mut_ptr().cast());
    }
    let mut encoder = png::Encoder::new(std::fs::File::create(options.out)?, SIDE as u32, SIDE as u32);
    encoder.set_color(png::ColorType::Rgba);
    Ok(encoder.write_header()?.write_image_data(&pixels)?)
}
