use glam::{Vec2, Vec3, vec2};

/// Each field feeds the shader's input of the same name.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, gl_safe::Vertex)]
#[repr(C)]
pub struct Corner {
    position: Vec3,
    normal: Vec3,
    uv: Vec2,
}

/// A cube from -1 to 1. The corners of each triangle run counter-clockwise, seen from outside.
pub fn cube() -> (Vec<Corner>, Vec<u16>) {
    let mut corners = Vec::new();
    let mut indices = Vec::new();
    for normal in [Vec3::X, Vec3::Y, Vec3::Z, -Vec3::X, -Vec3::Y, -Vec3::Z] {
        let up = if normal.y == 0.0 { Vec3::Y } else { Vec3::Z };
        let right = up.cross(normal);
        let first = corners.len() as u16;
        for uv in [vec2(0.0, 0.0), vec2(1.0, 0.0), vec2(1.0, 1.0), vec2(0.0, 1.0)] {
            let offset = uv * 2.0 - 1.0;
            let position = normal + right * offset.x + up * offset.y;
            corners.push(Corner { position, normal, uv });
        }
        indices.extend([0, 1, 2, 0, 2, 3].map(|index| first + index));
    }
    (corners, indices)
}
