//! Making objects with glow. Each function needs the context to be current, and leaves its object bound.

use glow::*;

pub unsafe fn program(gl: &Context, stages: &[(u32, &str)]) -> Program {
    // SAFETY: the caller has made the context current.
    unsafe {
        let program = gl.create_program().unwrap();
        for &(stage, text) in stages {
            let shader = gl.create_shader(stage).unwrap();
            gl.shader_source(shader, text);
            gl.compile_shader(shader);
            gl.attach_shader(program, shader);
        }
        gl.link_program(program);
        program
    }
}

pub unsafe fn buffer(gl: &Context, target: u32, bytes: &[u8], usage: u32) -> Buffer {
    // SAFETY: the caller has made the context current.
    unsafe {
        let buffer = gl.create_buffer().unwrap();
        gl.bind_buffer(target, Some(buffer));
        gl.buffer_data_u8_slice(target, bytes, usage);
        buffer
    }
}

pub unsafe fn texture(gl: &Context, side: u32, first_texel: Option<[u8; 4]>) -> Texture {
    // SAFETY: the caller has made the context current.
    unsafe {
        let texture = gl.create_texture().unwrap();
        gl.bind_texture(TEXTURE_2D, Some(texture));
        gl.tex_storage_2d(TEXTURE_2D, 1, RGBA8, side as i32, side as i32);
        gl.tex_parameter_i32(TEXTURE_2D, TEXTURE_MIN_FILTER, NEAREST as i32);
        gl.tex_parameter_i32(TEXTURE_2D, TEXTURE_MAG_FILTER, NEAREST as i32);
        if let Some(texel) = first_texel {
            write_texel(gl, texel);
        }
        texture
    }
}

/// Writes the first texel of the texture that is bound.
pub unsafe fn write_texel(gl: &Context, texel: [u8; 4]) {
    // SAFETY: the caller has made the context current, and one texel has four bytes.
    unsafe { gl.tex_sub_image_2d(TEXTURE_2D, 0, 0, 0, 1, 1, RGBA, UNSIGNED_BYTE, PixelUnpackData::Slice(Some(&texel))) }
}

/// Makes a square target of zeros.
pub unsafe fn target(gl: &Context, side: u32) -> Framebuffer {
    // SAFETY: the caller has made the context current.
    unsafe {
        let target = gl.create_framebuffer().unwrap();
        gl.bind_framebuffer(FRAMEBUFFER, Some(target));
        gl.framebuffer_texture_2d(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, Some(texture(gl, side, None)), 0);
        gl.clear(COLOR_BUFFER_BIT);
        target
    }
}

/// The bytes of the square target that is bound.
pub unsafe fn pixels(gl: &Context, side: u32) -> Vec<u8> {
    let mut bytes = vec![0; (side * side * 4) as usize];
    let side = side as i32;
    // SAFETY: the caller has made the context current, and there are four bytes for each pixel.
    unsafe { gl.read_pixels(0, 0, side, side, RGBA, UNSIGNED_BYTE, PixelPackData::Slice(Some(&mut bytes))) };
    bytes
}
