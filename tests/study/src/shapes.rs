//! Geometry and textures for the scenes.

use std::f32::consts::TAU;

use fastrand::Rng;
use gl_safe::{Image, Topology};
use glam::{Vec2, Vec4, vec2, vec4};

use crate::item::{Corner, Item, SIZE};

/// A place at least this far from the border.
pub fn place(rng: &mut Rng, margin: f32) -> Vec2 {
    vec2(rng.f32(), rng.f32()) * (SIZE - 2.0 * margin) + margin
}

pub fn color(rng: &mut Rng, alpha: f32) -> Vec4 {
    vec4(0.1 + 0.8 * rng.f32(), 0.3 + 0.6 * rng.f32(), 0.1 + 0.8 * rng.f32(), alpha)
}

/// A square whose texture coordinates run from 0 to 1.
pub fn square(centre: Vec2, half_side: f32, angle: f32, color: Vec4) -> [Corner; 6] {
    [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]].map(|uv| {
        let offset = Vec2::from_angle(angle).rotate(Vec2::from(uv) * 2.0 - 1.0);
        Corner { uv, ..Corner::new(centre + offset * half_side, color) }
    })
}

pub fn panel(rng: &mut Rng, angle: f32) -> Item {
    Item::new(Topology::Triangles, square(place(rng, 85.0), 60.0 + 5.0 * rng.f32(), angle, Vec4::ONE))
}

pub fn squares(rng: &mut Rng, count: usize, half_side: f32, alpha: f32) -> Item {
    let corners = (0..count).flat_map(|_| square(place(rng, 20.0), half_side, rng.f32() * TAU, color(rng, alpha)));
    Item::new(Topology::Triangles, corners)
}

/// Squares whose edges lie on whole pixels, or with an offset of a half on the pixels' centres.
pub fn boxes(rng: &mut Rng, offset: f32) -> Item {
    let corners = (0..14).flat_map(|_| square(place(rng, 24.0).round() + offset, 15.0, 0.0, color(rng, 1.0)));
    Item::new(Topology::Triangles, corners)
}

pub fn disc(centre: Vec2, radius: f32, color: Vec4) -> Item {
    let rim = (0..=48).map(|step| centre + Vec2::from_angle(step as f32 * TAU / 48.0) * radius);
    Item::new(Topology::TriangleFan, [centre].into_iter().chain(rim).map(|point| Corner::new(point, color)))
}

/// Each corner has a colour of its own.
pub fn scattered(rng: &mut Rng, topology: Topology, corners: usize) -> Item {
    Item::new(topology, (0..corners).map(|_| Corner::new(place(rng, 8.0), color(rng, 1.0))))
}

/// Triangles that are thinner than a pixel.
pub fn slivers(rng: &mut Rng) -> Item {
    let sliver = |_| {
        let root = place(rng, 30.0);
        let color = color(rng, 1.0);
        [root, root + vec2(0.9, 0.0), root + vec2(rng.f32() * 16.0 - 8.0, -28.0)].map(|point| Corner::new(point, color))
    };
    Item::new(Topology::Triangles, (0..150).flat_map(sliver))
}

/// Upright and level lines, which run between pixels or, with an offset of a half, through them.
pub fn grid(rng: &mut Rng, offset: f32, color: Vec4) -> Item {
    let origin = (place(rng, 90.0) - vec2(70.0, 70.0)).round() + offset;
    let ends = (0..=10).flat_map(|step| {
        let along = step as f32 * 14.0;
        [vec2(along, 0.0), vec2(along, 140.0), vec2(0.0, along), vec2(140.0, along)]
    });
    Item::new(Topology::Lines, ends.map(|end| Corner::new(origin + end, color)))
}

pub fn plot(rng: &mut Rng, color: Vec4) -> Item {
    let phase = rng.f32() * TAU;
    let point = |x: f32| vec2(x, 96.0 + 60.0 * (x / 17.0 + phase).sin() * (x / 51.0).cos());
    Item::new(Topology::LineStrip, (4..124).map(|step| Corner::new(point(step as f32 * 2.0), color)))
}

pub fn globe(rng: &mut Rng, color: Vec4) -> Item {
    let turn = glam::Quat::from_euler(glam::EulerRot::XYZ, 0.3 + rng.f32() * 0.4, rng.f32(), 0.2);
    let point = |around: u32, down: u32| {
        let ring = Vec2::from_angle(down as f32 * TAU / 16.0);
        let level = Vec2::from_angle(around as f32 * TAU / 14.0) * ring.y;
        Corner::new(SIZE / 2.0 + (turn * glam::vec3(level.x, ring.x, level.y)).truncate() * 80.0, color)
    };
    let cells = (0..14).flat_map(|around| (0..8).map(move |down| (around, down)));
    let ends = cells.flat_map(|(x, y)| [point(x, y), point(x + 1, y), point(x, y), point(x, y + 1)]);
    Item::new(Topology::Lines, ends)
}

/// A plane that runs to the horizon.
pub fn floor(rng: &mut Rng) -> Item {
    let start = rng.f32();
    let corner = |across: f32, distance: f32| {
        let position = vec2(SIZE.x / 2.0 + 110.0 * across / distance, 20.0 + 160.0 / distance);
        Corner { distance, uv: [across * 0.5 + start, distance * 0.5], ..Corner::new(position, Vec4::ONE) }
    };
    Item::new(Topology::TriangleStrip, [corner(-1.0, 1.0), corner(1.0, 1.0), corner(-6.0, 9.0), corner(6.0, 9.0)])
}

pub fn chequer() -> Image {
    let texel = |x, y| if (x / 16 + y / 16) % 2 == 0 { [230, 220, 200, 255] } else { [40, 60, 90, 255] };
    Image::from_fn(64, 64, texel).expect("it has a size")
}

pub fn noise(rng: &mut Rng, side: u32) -> Image {
    Image::from_fn(side, side, |_, _| [rng.u8(20..230), rng.u8(60..230), rng.u8(20..230), 255]).expect("it has a size")
}

/// Soft waves with some grain, as a photograph has.
pub fn marble(rng: &mut Rng) -> Image {
    let texel = |x, y| {
        let [x, y] = [x, y].map(|texels| texels as f32 * TAU / 128.0);
        let level = 130.0 + 70.0 * (3.0 * x + 2.0 * (2.0 * y).sin()).sin() + 24.0 * rng.f32();
        [level as u8, (level * 0.85) as u8, (level * 0.6) as u8, 255]
    };
    Image::from_fn(128, 128, texel).expect("it has a size")
}
