//! Ways into and out of a buffer.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::Buffers, buffers),
    Check::new(Feature::BufferRead, buffer_read),
    Check::new(Feature::BufferMapping, buffer_mapping),
    Check::new(Feature::BufferCopy, buffer_copy),
    Check::new(Feature::BufferStorage, buffer_storage),
    Check::new(Feature::PixelBuffers, pixel_buffers),
];

fn buffers(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let columns = Buffer::new(gl, &[0f32, 1.0, 2.0])?;
    columns.write(1, &[5.0])?;
    same("vertices after a write", dots.draw(dots.array_of(&columns), ..)?, "#.#..#..")
}

fn buffer_read(gl: &Context) -> Verdict {
    let buffer = Buffer::new(gl, &[1u16, 2, 3, 4, 5])?;
    buffer.write(3, &[40])?;
    let mut middle = [0; 3];
    buffer.read_into(1, &mut middle)?;
    same("a range after a write", middle, [2, 3, 40])
}

fn buffer_mapping(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let mut columns = Buffer::new(gl, &[0f32, 1.0, 2.0])?;
    let mut mapping = columns.map(1..)?;
    same("a mapped range", &*mapping, [1.0, 2.0])?;
    mapping[0] = 6.0;
    mapping.unmap()?;
    same("vertices after a mapping", dots.draw(dots.array_of(&columns), ..)?, "#.#...#.")
}

fn buffer_copy(gl: &Context) -> Verdict {
    let from = Buffer::new(gl, &[1u32, 2, 3, 4])?;
    let to = Buffer::new(gl, &[9u32; 4])?;
    from.copy_to(2.., &to, 1)?;
    same("a copied range", to.read()?, [9, 3, 4, 9])
}

fn buffer_storage(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let immutable = Buffer::with_usage(gl, &[1f32, 4.0], Usage::Immutable(Access::empty()))?;
    same("immutable vertices", dots.draw(dots.array_of(&immutable), ..)?, ".#..#...")?;

    // A stream stays mapped while it is drawn.
    let mut stream = StreamBuffer::<f32>::new(gl, 1)?;
    let vertices = dots.array_of(&stream).build()?;
    let drawn = dots.show(|pass| {
        for column in [0.0, 2.0, 3.0, 5.0, 7.0] {
            stream.push(&[column])?;
            pass.draw(&vertices)?;
            stream.next_frame()?;
        }
        Ok(())
    })?;
    same("five frames of a persistent mapping", drawn, "#.##.#.#")
}

fn pixel_buffers(gl: &Context) -> Verdict {
    let upload = Buffer::new(gl, &[WHITE, RED, GREEN])?;
    let texture = Texture::new(gl, Shape::d2(2, 1), Format::Rgba8)?;
    texture.write_from_buffer(Region::default(), upload.slice(1..)?)?;
    let shown = sample(&viewer(gl, "vec2(1.0 - uv.x, 0.5)")?, 2, &texture, &Sampler::nearest(gl)?)?;
    same("texels from a buffer, mirrored", shown, [GREEN, RED])?;

    let target = target_of(gl, &texture)?;
    let download = Buffer::new(gl, &[BLUE; 3])?;
    target.read_to_buffer::<Color>(0, target.rect(), download.slice(1..)?)?;
    same("pixels in a buffer", download.read()?, [BLUE, RED, GREEN])
}
