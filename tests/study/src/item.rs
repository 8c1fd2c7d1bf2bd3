//! One draw of a scene.

use bytemuck::{Pod, Zeroable};
use gl_safe::{Blend, Filter, Image, Topology};
use glam::{Vec2, Vec4};

pub const WIDTH: u32 = 256;
pub const HEIGHT: u32 = 192;
pub const SIZE: Vec2 = Vec2::new(WIDTH as f32, HEIGHT as f32);

#[derive(Clone, Copy, Pod, Zeroable, gl_safe::Vertex)]
#[repr(C)]
pub struct Corner {
    /// In pixels from the top left.
    pub position: [f32; 2],
    /// From the eye, for perspective.
    pub distance: f32,
    pub uv: [f32; 2],
    pub color: [f32; 4],
}

impl Corner {
    pub fn new(position: Vec2, color: Vec4) -> Self {
        Self { position: position.into(), distance: 1.0, uv: [0.0; 2], color: color.into() }
    }
}

#[derive(Clone)]
pub struct Picture {
    pub image: Image,
    pub filter: Filter,
    pub mipmap: Option<Filter>,
}

#[derive(Clone)]
pub struct Item {
    pub corners: Vec<Corner>,
    pub topology: Topology,
    pub blend: Option<Blend>,
    pub picture: Option<Picture>,
    /// GLSL for the colour, which can read `shade`, `place` and `image`.
    pub paint: &'static str,
}

impl Item {
    pub fn new(topology: Topology, corners: impl IntoIterator<Item = Corner>) -> Self {
        Self { corners: corners.into_iter().collect(), topology, blend: None, picture: None, paint: "shade" }
    }

    pub fn blend(self, blend: Blend) -> Self {
        Self { blend: Some(blend), ..self }
    }

    pub fn paint(self, paint: &'static str) -> Self {
        Self { paint, ..self }
    }

    pub fn textured(self, image: Image, filter: Filter, mipmap: Option<Filter>) -> Self {
        Self { picture: Some(Picture { image, filter, mipmap }), paint: "shade * texture(image, place)", ..self }
    }
}
