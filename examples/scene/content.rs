//! The meshes, the objects and the textures, made in code.

use std::f32::consts::{PI, TAU};

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Quat, Vec2, Vec3, vec2, vec3};

pub const TEXTURE_SIDE: u32 = 128;
pub const PATTERNS: u32 = 3;

#[derive(Clone, Copy, Pod, Zeroable, gl_safe::Vertex)]
#[repr(C)]
pub struct Corner {
    position: Vec3,
    normal: Vec3,
    uv: Vec2,
}

#[derive(Clone, Copy, Pod, Zeroable, gl_safe::Vertex)]
#[repr(C)]
pub struct Object {
    model: Mat4,
    #[vertex(normalized)]
    paint: [u8; 4],
    pattern: u32,
    repeats: f32,
    gloss: f32,
}

/// A cube of side 2 whose edges are rounded with this radius. A radius of 1 makes a ball.
pub fn rounded_cube(radius: f32) -> (Vec<Corner>, Vec<u16>) {
    const SIDE: u16 = 10;
    // The grid's lines crowd into the rounded part, and the flat middle is one cell.
    let line = |index: u16| {
        let from_middle = f32::from(index) - f32::from(SIDE - 1) / 2.0;
        let bend = (from_middle.abs() - 0.5) / (f32::from(SIDE) / 2.0 - 1.0);
        from_middle.signum() * (1.0 - radius + radius * (bend * PI / 4.0).tan())
    };
    let mut corners = Vec::new();
    let mut indices = Vec::new();
    for out in [Vec3::X, Vec3::Y, Vec3::Z, Vec3::NEG_X, Vec3::NEG_Y, Vec3::NEG_Z] {
        let across = vec3(out.y, out.z, out.x);
        for (x, y) in (0..SIDE * SIDE).map(|index| (index % SIDE, index / SIDE)) {
            let here = corners.len() as u16;
            let on_cube = out + across * line(x) + out.cross(across) * line(y);
            let core = on_cube.clamp(Vec3::splat(radius - 1.0), Vec3::splat(1.0 - radius));
            let normal = (on_cube - core).normalize();
            corners.push(Corner { position: core + normal * radius, normal, uv: vec2(line(x), line(y)) * 0.5 + 0.5 });
            if x + 1 < SIDE && y + 1 < SIDE {
                indices.extend([0, 1, SIDE, SIDE, 1, SIDE + 1].map(|step| here + step));
            }
        }
    }
    (corners, indices)
}

/// The floor, and a spiral of pillars that rise and fall.
pub fn blocks(time: f32) -> Vec<Object> {
    let floor = Mat4::from_scale_rotation_translation(vec3(70.0, 0.5, 70.0), Quat::IDENTITY, vec3(0.0, -0.5, 0.0));
    let floor = Object { model: floor, paint: [205, 195, 180, 255], pattern: 0, repeats: 44.0, gloss: 0.1 };
    let pillar = |(index, (foot, angle, height)): (usize, (Vec3, f32, f32))| {
        let size = vec3(0.42, height / 2.0, 0.42);
        let model = Mat4::from_scale_rotation_translation(size, Quat::from_rotation_y(-angle), foot + Vec3::Y * size.y);
        Object { model, paint: hue(index as f32 / 40.0), pattern: 1, repeats: 1.0, gloss: 0.35 }
    };
    [floor].into_iter().chain(spiral(time).enumerate().map(pillar)).collect()
}

/// A large ball in the middle, and a small one over each pillar.
pub fn balls(time: f32) -> Vec<Object> {
    let ball = |centre: Vec3, radius: f32, paint, pattern| {
        let turn = Quat::from_rotation_y(time * 0.4 + 0.5) * Quat::from_rotation_x(0.5);
        Object {
            model: Mat4::from_scale_rotation_translation(Vec3::splat(radius), turn, centre),
            paint,
            pattern,
            repeats: 1.0,
            gloss: 1.0,
        }
    };
    let small =
        spiral(time).map(|(foot, _, height)| ball(foot + Vec3::Y * (height + 0.3), 0.3, [250, 245, 235, 255], 2));
    [ball(vec3(0.0, 1.6, 0.0), 1.6, [235, 150, 50, 255], 0)].into_iter().chain(small).collect()
}

/// The foot, the bearing and the height of each pillar.
fn spiral(time: f32) -> impl Iterator<Item = (Vec3, f32, f32)> {
    (0..40u8).map(f32::from).map(move |step| {
        let radius = (8.0 + step * 0.85).sqrt();
        let angle = 0.4 + 3.1 * (radius - 2.8);
        let height = 0.45 + 2.1 * (0.5 - 0.5 * (angle - 0.9).sin()).powi(2) + 0.12 * (step * 0.9 + time * 2.0).sin();
        (vec3(angle.cos(), 0.0, angle.sin()) * radius, angle, height)
    })
}

fn hue(turn: f32) -> [u8; 4] {
    let [red, green, blue] =
        [0.0, 0.3, 0.6].map(|phase: f32| (150.0 + 100.0 * ((turn * 0.9 + phase) * TAU).cos()) as u8);
    [red, green, blue, 255]
}

/// Grey layers: tiles, stripes and plain white.
pub fn patterns() -> Vec<u8> {
    let texel = |index: u32| {
        let x = index % TEXTURE_SIDE;
        let y = index / TEXTURE_SIDE % TEXTURE_SIDE;
        let layer = index / TEXTURE_SIDE.pow(2);
        match layer {
            0 if (x + 1) % 64 < 2 || (y + 1) % 64 < 2 => 90,
            0 if x / 64 != y / 64 => 175,
            1 if ((x + y) / 16).is_multiple_of(2) => 190,
            _ => 255,
        }
    };
    (0..TEXTURE_SIDE.pow(2) * PATTERNS).map(texel).collect()
}
