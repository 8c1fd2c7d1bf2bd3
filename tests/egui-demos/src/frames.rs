//! Running the demos.

use egui::epaint::{ClippedPrimitive, ImageDelta};
use egui::{TextureId, TexturesDelta};
use egui_0_37 as old;
use egui_demo_lib::{ColorTest, DemoWindows};

use crate::convert;

/// A window takes a few frames to find its size and to fade in.
const FRAMES_TO_SETTLE: u32 = 4;

/// What egui gives a painter.
pub struct Frame {
    /// The demo that it shows.
    pub name: String,
    /// The width and the height of the screen, in pixels.
    pub size: [u32; 2],
    /// The scale of the screen.
    pub pixels_per_point: f32,
    /// The tessellated shapes.
    pub primitives: Vec<ClippedPrimitive>,
    /// Since the last frame of the same run, in order.
    changes: Vec<(TextureId, ImageDelta)>,
}

impl Frame {
    /// The changes to textures that it needs, after those of the frames before it.
    pub fn textures_delta(&self) -> TexturesDelta {
        let mut delta = TexturesDelta::default();
        for (id, change) in &self.changes {
            delta.push(*id, change.clone());
        }
        delta
    }
}

impl std::fmt::Debug for Frame {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

/// The demo app as it starts, on a laptop's screen.
pub fn demo_start() -> Frame {
    let mut demos = DemoWindows::default();
    Screen::new([1280.0, 800.0], 1.0).settle("the start", |ui| demos.ui(ui))
}

/// The demo app as it starts, and then with each entry of its list of windows switched in turn.
pub fn demo_windows(pixels_per_point: f32) -> Vec<Frame> {
    let mut demos = DemoWindows::default();
    // It is tall enough for the whole list.
    let mut screen = Screen::new([1000.0, 1150.0], pixels_per_point);
    screen.egui.enable_accesskit();
    let mut frames = vec![screen.settle("the start", |ui| demos.ui(ui))];
    for (name, place) in screen.toggles.clone() {
        screen.click(place, |ui| demos.ui(ui));
        frames.push(screen.settle(&name, |ui| demos.ui(ui)));
        screen.click(place, |ui| demos.ui(ui));
    }
    frames
}

/// egui's test of a painter's colours, blending and alignment, on the tallest screen that every preset can have.
pub fn color_test(pixels_per_point: f32) -> Frame {
    let mut test = ColorTest::default();
    Screen::new([900.0, 2048.0 / pixels_per_point], pixels_per_point).settle("the colour test", |ui| {
        old::CentralPanel::default().show(ui, |ui| test.ui(ui));
    })
}

struct Screen {
    egui: old::Context,
    points: old::Vec2,
    pixels_per_point: f32,
    seconds: f64,
    changes: Vec<(TextureId, ImageDelta)>,
    /// The names and the places of the buttons that open windows.
    toggles: Vec<(String, old::Pos2)>,
}

impl Screen {
    fn new(points: [f32; 2], pixels_per_point: f32) -> Self {
        let egui = old::Context::default();
        Self { egui, points: points.into(), pixels_per_point, seconds: 0.0, changes: Vec::new(), toggles: Vec::new() }
    }

    fn click(&mut self, pos: old::Pos2, mut show: impl FnMut(&mut old::Ui)) {
        let button = |pressed| old::Event::PointerButton {
            pos,
            button: old::PointerButton::Primary,
            pressed,
            modifiers: old::Modifiers::NONE,
        };
        self.run(vec![old::Event::PointerMoved(pos), button(true), button(false)], &mut show);
    }

    fn settle(&mut self, name: &str, mut show: impl FnMut(&mut old::Ui)) -> Frame {
        let mut shapes = Vec::new();
        for _ in 0..FRAMES_TO_SETTLE {
            shapes = self.run(Vec::new(), &mut show);
        }
        let pixels = self.points * self.pixels_per_point;
        Frame {
            name: name.to_owned(),
            size: [pixels.x.round() as u32, pixels.y.round() as u32],
            pixels_per_point: self.pixels_per_point,
            primitives: self.egui.tessellate(shapes, self.pixels_per_point).iter().map(convert::primitive).collect(),
            changes: std::mem::take(&mut self.changes),
        }
    }

    fn run(&mut self, events: Vec<old::Event>, show: impl FnMut(&mut old::Ui)) -> Vec<old::epaint::ClippedShape> {
        self.seconds += 0.5;
        let mut input = old::RawInput {
            screen_rect: Some(old::Rect::from_min_size(old::Pos2::ZERO, self.points)),
            max_texture_side: Some(2048),
            time: Some(self.seconds),
            events,
            ..Default::default()
        };
        input.viewports.entry(old::ViewportId::ROOT).or_default().native_pixels_per_point = Some(self.pixels_per_point);
        let mut output = self.egui.run_ui(input, show);
        for (id, deltas) in &output.textures_delta.set {
            self.changes.extend(deltas.iter().map(|delta| (convert::texture_id(*id), convert::image_delta(delta))));
        }
        output.textures_delta.clear();
        if let Some(tree) = output.platform_output.accesskit_update {
            self.toggles = tree.nodes.iter().filter_map(|(_, node)| self.toggle(node)).collect();
            self.toggles.sort_by(|(_, a), (_, b)| a.y.total_cmp(&b.y));
        }
        output.shapes
    }

    /// The list is at the right edge.
    fn toggle(&self, node: &old::accesskit::Node) -> Option<(String, old::Pos2)> {
        let bounds = node.bounds()?;
        let centre = old::pos2(bounds.x0.midpoint(bounds.x1) as f32, bounds.y0.midpoint(bounds.y1) as f32);
        let is_in_list = node.toggled().is_some() && centre.x > self.points.x - 160.0 && centre.y < self.points.y;
        is_in_list.then_some((node.label()?.to_owned(), centre))
    }
}
