//! Draws scenes with and without planted regressions, and counts what each way of comparing images gets wrong.
//!
//! `cargo xtask study` draws them on every driver, and then judges them.
#![forbid(unsafe_code)]

#[path = "../../../examples/common/darkroom.rs"]
mod darkroom;
#[path = "../../../examples/particles/galaxy.rs"]
mod galaxy;
#[path = "../../../examples/terrain/landscape.rs"]
mod landscape;
#[path = "../../../examples/scene/scene.rs"]
mod scene;

mod fault;
mod item;
mod judges;
mod render;
mod scenes;
mod shapes;
mod tally;
mod text;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
enum Task {
    /// Draw every scene into a folder, on the driver that the environment chooses
    Draw {
        folder: PathBuf,
        /// It decides where things lie
        #[arg(long)]
        seed: u64,
    },
    /// Compare the pictures in each folder with the faultless ones in the first, and fail if a goal is missed
    Judge {
        #[arg(num_args = 2.., required = true)]
        folders: Vec<PathBuf>,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Draw { folder, seed } => render::all(&folder, seed),
        Task::Judge { folders } => tally::run(&folders),
    }
}
