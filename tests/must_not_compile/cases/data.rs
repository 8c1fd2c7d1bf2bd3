use gl_safe::*;

#[derive(Clone, Copy)]
#[repr(C)]
struct Padded(u8, u32);

#[derive(Clone, Copy, Vertex)]
struct NotPod { // error E0277
    position: [f32; 2],
}

fn misuse(gl: &Context, program: &Program, pass: &mut Pass<'_>) -> Result<(), Error> {
    Buffer::new(gl, &[true])?; // error E0277
    Buffer::new(gl, &[&1u8])?; // error E0277
    Buffer::new(gl, &[Padded(1, 2)])?; // error E0277
    IndexBuffer::new(gl, &[-1i32])?; // error E0277
    Texture::with_data(gl, Shape::d2(1, 1), Format::R8, &[String::new()])?; // error E0277
    pass.clear_color_target(0, [255u8; 4])?; // error E0277
    pass.set_uniform(&program.uniform::<f32>("gain")?, 1i32) // error E0308
}

fn main() {}
