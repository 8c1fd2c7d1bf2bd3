//! The cost of painting a frame of egui's own demos.

use anyhow::{Context as _, Result, ensure};
use egui_demos::{Frame, GlowPainter, color_test, demo_start};
use gl_safe::{Context, Framebuffer};
use gl_safe_egui::Painter;

use crate::measure::{self, instructions, row};

const FRAMES: u32 = 200;

type Screen = fn() -> Frame;

const SCREENS: [(&str, Screen); 2] = [("egui's demo app", || demo_start()), ("egui's colour test", || color_test(1.0))];

pub fn compare() -> Result<()> {
    for (name, _) in SCREENS {
        let [ours, theirs] = ["gl-safe-egui", "egui_glow"].map(|painter| ["--egui", painter, name]);
        for arguments in [ours, theirs] {
            let summary = measure::child(&[&arguments[..], &["1"]].concat(), false)?;
            ensure!(summary[1] > 0.0, "{arguments:?} painted nothing");
        }
        let show = |count: f64| format!("{count:.0} instructions");
        let work = format!("A frame of {name}");
        row(&work, instructions(&ours, FRAMES)?, ("egui_glow", instructions(&theirs, FRAMES)?), Some(1.0), show);
    }
    Ok(())
}

/// Prints a summary of what it painted.
pub fn child(painter: &str, name: &str, frames: usize) -> Result<()> {
    let (_, screen) = SCREENS.iter().find(|(known, _)| *known == name).context("there is no such screen")?;
    let frame = screen();
    let gl = Context::headless()?;
    let target = Framebuffer::offscreen(&gl, frame.size[0], frame.size[1])?;
    if painter == "egui_glow" {
        GlowPainter::new(&gl, false)?.paint(&target, &frame, frames)?;
    } else {
        let mut painter = Painter::new(&gl)?;
        let mut changes = frame.textures_delta();
        for _ in 0..frames {
            painter.update_textures(&mut changes)?;
            painter.paint(&target, frame.pixels_per_point, &frame.primitives)?;
        }
    }
    println!("{}", measure::summary(target.read_image()?.pixels().as_flattened()));
    Ok(())
}
