//! The command line and the clock of the windowed examples.

use std::path::PathBuf;
use std::time::Instant;

use clap::Parser;
use gl_safe::{Error, Framebuffer};

#[derive(Parser)]
#[command(about = "Animates a scene in a window")]
struct Options {
    /// Stop after this many frames, each a tenth of a second after the last
    #[arg(long, value_name = "N")]
    frames: Option<u32>,
    /// Show the scene as it is after this many seconds, without moving
    #[arg(long, value_name = "SECONDS")]
    still: Option<f32>,
    /// Save each frame in this folder, as 0.png, 1.png and so on
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// The size in pixels
    #[arg(long, num_args = 2, value_names = ["WIDTH", "HEIGHT"], default_values = ["960", "540"])]
    size: Vec<u32>,
    /// Ask for this size after the second frame
    #[arg(long, num_args = 2, value_names = ["WIDTH", "HEIGHT"])]
    resize: Option<Vec<u32>>,
}

pub struct Frames {
    options: Options,
    start: Instant,
    drawn: u32,
}

impl Frames {
    pub fn from_command_line() -> Self {
        Self { options: Options::parse(), start: Instant::now(), drawn: 0 }
    }

    pub fn size(&self) -> (u32, u32) {
        (self.options.size[0], self.options.size[1])
    }

    pub fn seconds(&self) -> f32 {
        let counted = self.options.frames.map(|_| self.drawn as f32 / 10.0);
        self.options.still.or(counted).unwrap_or_else(|| self.start.elapsed().as_secs_f32())
    }

    /// Call it once a frame is drawn, and before it is shown.
    pub fn record(&mut self, target: &Framebuffer) -> Result<(), Error> {
        self.drawn += 1;
        self.options
            .out
            .iter()
            .try_for_each(|folder| target.read_image()?.save_png(folder.join(format!("{}.png", self.drawn - 1))))
    }

    /// The size to ask for now, if any.
    pub fn take_resize(&mut self) -> Option<(u32, u32)> {
        self.options.resize.take_if(|_| self.drawn >= 2).map(|size| (size[0], size[1]))
    }

    pub fn is_over(&self) -> bool {
        self.options.frames.is_some_and(|frames| self.drawn >= frames)
    }
}
