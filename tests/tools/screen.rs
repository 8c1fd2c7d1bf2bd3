//! An example's window, on an X server of its own.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use gl_safe::Image;

pub const WIDTH: u32 = 640;
pub const HEIGHT: u32 = 480;

const PATIENCE: Duration = Duration::from_secs(60);

/// It ends with the test, whether or not that passes.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        drop(self.0.kill().and_then(|()| self.0.wait()));
    }
}

/// The window fills the screen.
pub struct Screen {
    example: Running,
    _server: Running,
    display: String,
}

impl Screen {
    pub fn show(example: &mut Command) -> Self {
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-noreset", "-screen", "0", &format!("{WIDTH}x{HEIGHT}x24")]);
        let mut server = Running(server.stdout(Stdio::piped()).spawn().expect("Xvfb is missing"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());

        example.args(["--size", &WIDTH.to_string(), &HEIGHT.to_string()]);
        example.env("DISPLAY", &display).env("WINIT_X11_SCALE_FACTOR", "1").env_remove("WAYLAND_DISPLAY");
        Self { example: Running(example.spawn().unwrap()), _server: server, display }
    }

    /// Gives the first picture of the screen that is as wanted.
    #[track_caller]
    pub fn wait_for(&mut self, what: &str, is_wanted: impl Fn(&Image) -> bool) -> Image {
        let start = Instant::now();
        loop {
            let image = self.picture();
            if is_wanted(&image) {
                return image;
            }
            assert_eq!(self.example.0.try_wait().unwrap(), None, "the example ended before it showed {what}");
            assert!(start.elapsed() < PATIENCE, "the window never showed {what}");
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    /// Runs a script of `xdotool`.
    pub fn act(&self, script: &str) {
        let status = Command::new("xdotool").args(script.split(' ')).env("DISPLAY", &self.display).status();
        assert!(status.expect("xdotool is missing").success());
    }

    /// An XWD file of a 24-bit screen ends with its pixels, as blue, green, red and a byte of padding.
    fn picture(&self) -> Image {
        let output = Command::new("xwd").args(["-root", "-silent", "-display", &self.display]).output();
        let file = output.expect("xwd is missing").stdout;
        let (_, pixels) = file.split_at(file.len() - (WIDTH * HEIGHT * 4) as usize);
        let pixels = pixels.as_chunks().0.iter().map(|&[blue, green, red, _]| [red, green, blue, 255]);
        Image::new(WIDTH, HEIGHT, pixels.collect()).unwrap()
    }
}
