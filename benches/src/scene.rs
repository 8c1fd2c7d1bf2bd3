//! What every contender draws.

pub const SIDE: u32 = 256;
pub const PROGRAMS: usize = 8;
pub const TEXTURES: usize = 64;
pub const MESHES: usize = 100;
pub const DRAWS: usize = 10_000;
pub const INDICES: [u16; 6] = [0, 1, 2, 2, 1, 3];

const HEAD: &str =
    if cfg!(target_family = "wasm") { "#version 300 es\nprecision highp float;" } else { "#version 330 core" };

const VERTEX: &str = "
    in vec2 position;
    uniform vec2 offset;
    void main() { gl_Position = vec4(position + offset, 0.0, 1.0); }";

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, gl_safe::Vertex)]
#[repr(C)]
pub struct Corner {
    position: [f32; 2],
}

#[cfg(not(target_family = "wasm"))]
glium::implement_vertex!(Corner, position);

pub struct Item {
    pub program: usize,
    pub texture: usize,
    pub mesh: usize,
    pub offset: [f32; 2],
    pub tint: [f32; 4],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    /// One program with no texture, and one mesh.
    Uniforms,
    Sorted,
    Unsorted,
}

pub fn vertex() -> String {
    format!("{HEAD}{VERTEX}")
}

pub fn fragment(work: Work, program: usize) -> String {
    let texel = if work == Work::Uniforms { "1.0" } else { "texture(image, vec2(0.5))" };
    format!(
        "{HEAD}\nuniform vec4 tint; uniform sampler2D image; out vec4 color; void main() {{ color = tint * {texel} + 0.0{program}; }}"
    )
}

pub fn texel(texture: usize) -> [u8; 4] {
    [255 - texture as u8 * 3, 60 + texture as u8 * 3, 200, 255]
}

pub fn corners(mesh: usize) -> [Corner; 4] {
    let size = 0.01 + mesh as f32 / 4000.0;
    [[0.0, 0.0], [size, 0.0], [0.0, size], [size, size]].map(|position| Corner { position })
}

pub fn items(work: Work, count: usize) -> Vec<Item> {
    let mut seed = 1u64;
    let mut random = move |below: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % below
    };
    let item = |_| {
        let [program, texture, mesh] =
            [PROGRAMS, TEXTURES, MESHES].map(|count| if work == Work::Uniforms { 0 } else { random(count) });
        let [x, y, red, green] = [(); 4].map(|()| random(1000) as f32 / 1000.0);
        Item { program, texture, mesh, offset: [x * 2.0 - 1.0, y * 2.0 - 1.0], tint: [red, green, 1.0, 1.0] }
    };
    let mut items: Vec<_> = (0..count).map(item).collect();
    if work == Work::Sorted {
        items.sort_by_key(|item| (item.program, item.texture, item.mesh));
    }
    items
}
