//! Text, laid out by egui.

use egui::epaint::Primitive;
use egui::{Color32, FontId, ImageData};
use gl_safe::{Blend, Filter, Image, Topology};
use glam::{Vec2, Vec4};

use crate::item::{Corner, Item};

pub const PROSE: &str = "A renderer draws the same picture on every driver, or nearly. Edges fall on other pixels, \
    filters round in their own ways, and a test must know which of these matter: 0123456789.";

/// `angle` turns it about its top left corner.
pub fn text(words: &str, font: FontId, origin: Vec2, angle: f32, color: Vec4) -> Item {
    let egui = egui::Context::default();
    let mut output = egui.run_ui(egui::RawInput::default(), |ui| {
        let galley = ui.painter().layout(words.to_owned(), font.clone(), Color32::WHITE, 200.0);
        ui.painter().galley(egui::Pos2::ZERO, galley, Color32::WHITE);
    });
    output.textures_delta.clear();
    let mut corners = Vec::new();
    for clipped in egui.tessellate(output.shapes, 1.0) {
        let Primitive::Mesh(mesh) = clipped.primitive else { continue };
        for vertex in mesh.indices.iter().map(|index| mesh.vertices[*index as usize]) {
            let position = origin + Vec2::from_angle(angle).rotate(Vec2::new(vertex.pos.x, vertex.pos.y));
            corners.push(Corner { uv: [vertex.uv.x, 1.0 - vertex.uv.y], ..Corner::new(position, color) });
        }
    }
    Item::new(Topology::Triangles, corners).textured(atlas(&egui), Filter::Linear, None).blend(Blend::PREMULTIPLIED)
}

fn atlas(egui: &egui::Context) -> Image {
    let ImageData::Color(atlas) = egui.fonts(|fonts| fonts.image()).into();
    let [width, height] = atlas.resolution().map(|side| side as u32);
    Image::new(width, height, atlas.pixels().iter().map(Color32::to_array).collect()).expect("the atlas is whole")
}
