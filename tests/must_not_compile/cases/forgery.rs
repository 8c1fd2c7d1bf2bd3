use gl_safe::*;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Liar(u32);

impl IndirectCommand for Liar { // error E0277
    const FEATURE: Feature = Feature::Buffers;
}

fn forge(gl: &Context) {
    let _ = Texture(Default::default()); // error E0423
    let _ = Shader { ..Default::default() }; // error E0277
    let _: Program = Default::default(); // error E0277
}

fn unchecked(gl: &Context, pass: &mut Pass<'_>, vertices: &VertexArray) {
    let _ = Buffer::<u8>::from_raw(gl, 1); // error E0133
    let _ = gl.with_raw_gl(|| ()); // error E0133
    let _ = pass.draw_unchecked(vertices, ..); // error E0133
}

fn main() {}
