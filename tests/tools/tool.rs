//! Starting an example.

use std::path::Path;
use std::process::{Command, Output};
use std::{env, fs};

use gl_safe::Image;

pub const SIDE: u32 = 96;

/// The command for an example that shows this file.
pub fn command(example: &str, file: &Path) -> Command {
    let mut command = program(&format!("examples/{example}"));
    command.arg(file).env_remove("GL_SAFE_EMULATE");
    command
}

/// The command for a program of the workspace, by its path in the folder of the build.
pub fn program(name: &str) -> Command {
    let path = env::current_exe().unwrap().with_file_name(format!("../{name}{}", env::consts::EXE_SUFFIX));
    assert!(path.is_file(), "{} is not built; test the workspace with no target named", path.display());
    Command::new(path)
}

fn run(command: &mut Command) -> (Output, Option<Image>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.png");
    let side = SIDE.to_string();
    let output = command.args(["--size", &side, &side, "--out"]).arg(&path).output().unwrap();
    let image = fs::exists(&path).unwrap().then(|| Image::load_png(&path).unwrap());
    (output, image)
}

#[track_caller]
pub fn picture(command: &mut Command) -> Image {
    let (output, image) = run(command);
    assert!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    image.unwrap()
}

/// The example must write no picture, and end with the status 1 and a message that has these words.
#[track_caller]
pub fn assert_refused(command: &mut Command, words: &str) {
    let (output, image) = run(command);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{command:?}: {message}");
    assert!(message.starts_with("error: ") && message.contains(words), "{command:?}: {message}");
    assert!(image.is_none());
}

/// The number of pixels in which a channel differs by more than this.
pub fn differing(first: &Image, second: &Image, tolerance: u8) -> usize {
    let differs = |(a, b): &(&[u8; 4], &[u8; 4])| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > tolerance);
    first.pixels().iter().zip(second.pixels()).filter(differs).count()
}

#[track_caller]
pub fn assert_centre(image: &Image, expected: [u8; 3]) {
    let found = image.pixel(SIDE / 2, SIDE / 2);
    assert!(found.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 1), "{found:?} is not {expected:?}");
}
