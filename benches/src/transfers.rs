//! Uploads and read-backs on the real driver, against the same calls through glow.

use std::hint::black_box;

use anyhow::{Result, ensure};
use gl_safe::{Buffer, Format, IndexBuffer, Shape, Texture};
use glow::{ARRAY_BUFFER, HasContext, PixelPackData, PixelUnpackData, RGBA, TEXTURE_2D, UNSIGNED_BYTE};

use crate::driver::Driver;
use crate::measure::{least, row, seconds};

pub fn compare() -> Result<()> {
    let driver = Driver::new()?;
    let gl = driver.ours()?;
    let raw = driver.glow();
    for (megabytes, rounds) in [(4, 200), (40, 40)] {
        let width = 2000;
        let height = megabytes * 125;
        let words: Vec<u32> = (0..width * height).map(|at| at ^ 0x5555).collect();
        let bytes = bytemuck::cast_slice::<_, u8>(&words);
        let shape = Shape::d2(width, height);
        let buffer = Buffer::new(&gl, &words)?;
        let indices = IndexBuffer::new(&gl, &words)?;
        let texture = Texture::with_data(&gl, shape, Format::Rgba8, &words)?;
        // Both sides use the same objects, so that neither has luckier memory.
        let names = (
            std::num::NonZero::new(buffer.raw_name()).map(glow::NativeBuffer),
            std::num::NonZero::new(texture.raw_name()).map(glow::NativeTexture),
        );
        let report = |what: &str, [ours, theirs]: [f64; 2], goal| {
            row(&format!("{what}, {megabytes} MB"), ours, ("raw", theirs), Some(goal), seconds)
        };
        // SAFETY: the context is current, and `bytes` and each new vector have the size of the buffer and of the texture.
        unsafe {
            let mut write_buffer = || {
                raw.bind_buffer(ARRAY_BUFFER, names.0);
                raw.buffer_sub_data_u8_slice(ARRAY_BUFFER, 0, bytes);
                Ok(())
            };
            let mut read_buffer = || {
                let mut out = vec![0; bytes.len()];
                raw.bind_buffer(ARRAY_BUFFER, names.0);
                raw.get_buffer_sub_data(ARRAY_BUFFER, 0, &mut out);
                consume(out)
            };
            let mut write_texture = || {
                raw.bind_texture(TEXTURE_2D, names.1);
                raw.tex_sub_image_2d(
                    TEXTURE_2D,
                    0,
                    0,
                    0,
                    width as i32,
                    height as i32,
                    RGBA,
                    UNSIGNED_BYTE,
                    PixelUnpackData::Slice(Some(bytes)),
                );
                Ok(())
            };
            let mut read_texture = || {
                let mut out = vec![0; bytes.len()];
                raw.bind_texture(TEXTURE_2D, names.1);
                raw.get_tex_image(TEXTURE_2D, 0, RGBA, UNSIGNED_BYTE, PixelPackData::Slice(Some(&mut out)));
                consume(out)
            };
            report("Writing a buffer", least(rounds, [&mut || Ok(buffer.write(0, &words)?), &mut write_buffer])?, 1.05);
            report("Reading a buffer", least(rounds, [&mut || consume(buffer.read()?), &mut read_buffer])?, 1.05);
            report("Writing a texture", least(rounds, [&mut || Ok(texture.write(&words)?), &mut write_texture])?, 1.05);
            report(
                "Reading a texture",
                least(rounds, [&mut || consume(texture.read::<u32>()?), &mut read_texture])?,
                1.05,
            );
            report("Writing indices", least(rounds, [&mut || Ok(indices.write(0, &words)?), &mut write_buffer])?, 3.0);
            ensure!(
                raw.get_error() == 0 && buffer.read()? == words && texture.read::<u32>()? == words,
                "a transfer went wrong"
            );
        }
    }
    Ok(())
}

fn consume<T>(read: Vec<T>) -> Result<()> {
    black_box(read);
    Ok(())
}
