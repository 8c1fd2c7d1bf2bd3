//! From the output of the demos' egui to that of the egui which both painters take.

use egui::epaint::{ClippedPrimitive, ImageDelta, Mesh, Primitive, Vertex};
use egui::{Color32, ColorImage, TextureFilter, TextureId, TextureOptions, TextureWrapMode, pos2};
use egui_0_37 as old;

pub fn primitive(primitive: &old::ClippedPrimitive) -> ClippedPrimitive {
    let old::epaint::Primitive::Mesh(mesh) = &primitive.primitive else { panic!("no demo has a paint callback") };
    let vertex = |vertex: &old::epaint::Vertex| Vertex {
        pos: place(vertex.pos),
        uv: place(vertex.uv),
        color: color(vertex.color),
    };
    let mesh = Mesh {
        indices: mesh.indices.clone(),
        vertices: mesh.vertices.iter().map(vertex).collect(),
        texture_id: texture_id(mesh.texture_id),
    };
    let clip_rect = egui::Rect::from_min_max(place(primitive.clip_rect.min), place(primitive.clip_rect.max));
    ClippedPrimitive { clip_rect, primitive: Primitive::Mesh(mesh) }
}

pub fn texture_id(id: old::TextureId) -> TextureId {
    match id {
        old::TextureId::Managed(number) => TextureId::Managed(number),
        old::TextureId::User(number) => TextureId::User(number),
    }
}

pub fn image_delta(delta: &old::epaint::ImageDelta) -> ImageDelta {
    let old::ImageData::Color(image) = &delta.image;
    let image = ColorImage::new(image.size, image.pixels.iter().copied().map(color).collect());
    let options = TextureOptions {
        magnification: filter(delta.options.magnification),
        minification: filter(delta.options.minification),
        mipmap_mode: delta.options.mipmap_mode.map(filter),
        wrap_mode: match delta.options.wrap_mode {
            old::TextureWrapMode::ClampToEdge => TextureWrapMode::ClampToEdge,
            old::TextureWrapMode::Repeat => TextureWrapMode::Repeat,
            old::TextureWrapMode::MirroredRepeat => TextureWrapMode::MirroredRepeat,
        },
    };
    ImageDelta { image: image.into(), options, pos: delta.pos }
}

fn filter(filter: old::TextureFilter) -> TextureFilter {
    match filter {
        old::TextureFilter::Nearest => TextureFilter::Nearest,
        old::TextureFilter::Linear => TextureFilter::Linear,
    }
}

fn place(place: old::Pos2) -> egui::Pos2 {
    pos2(place.x, place.y)
}

fn color(color: old::Color32) -> Color32 {
    let [red, green, blue, alpha] = color.to_array();
    Color32::from_rgba_premultiplied(red, green, blue, alpha)
}
