//! What the headless examples share.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use gl_safe::{Context, Error, Framebuffer};

#[derive(Parser)]
#[command(about = "Renders a picture with no window")]
struct Options {
    /// The PNG file to write [default: NAME.png]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The size in pixels
    #[arg(long, num_args = 2, value_names = ["WIDTH", "HEIGHT"])]
    size: Option<Vec<u32>>,
}

/// Draws into an offscreen target, and saves that where the command line says.
pub fn save_picture(name: &str, size: (u32, u32), draw: impl FnOnce(&Framebuffer) -> Result<(), Error>) -> ExitCode {
    let options = Options::parse();
    let (width, height) = options.size.map_or(size, |size| (size[0], size[1]));
    let path = options.out.unwrap_or_else(|| format!("{name}.png").into());
    let saved = Context::headless().and_then(|gl| {
        let target = Framebuffer::offscreen(&gl, width, height)?;
        draw(&target)?;
        target.read_image()?.save_png(&path).map(|()| gl)
    });
    match saved {
        Ok(gl) => println!("Wrote {}, rendered with {}.", path.display(), gl.capabilities()),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
