//! Clearing textures and buffers, converting data, and moving texels through buffers.

use gl_safe::*;

use crate::support::*;

fn first_texel(texture: &Texture) -> Result<[u8; 4], Error> {
    let gl = texture.context();
    let program = program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.0)); }")?;
    let sampler = Sampler::nearest(gl)?;
    Ok(shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, texture, &sampler))?[0])
}

#[test]
fn data_of_each_layout_becomes_the_colour_that_old_gl_gave_it() {
    // Table 8.23 of the compatibility profile, and table 3.12 of ES 2.0.
    let cases: [(_, &[u8], _); 7] = [
        (DataFormat::Rgb8, &[1, 2, 3], [1, 2, 3, 255]),
        (DataFormat::Rgba8, &[1, 2, 3, 4], [1, 2, 3, 4]),
        (DataFormat::Bgr8, &[1, 2, 3], [3, 2, 1, 255]),
        (DataFormat::Bgra8, &[1, 2, 3, 4], [3, 2, 1, 4]),
        (DataFormat::Alpha8, &[9], [0, 0, 0, 9]),
        (DataFormat::Luminance8, &[9], [9, 9, 9, 255]),
        (DataFormat::LuminanceAlpha8, &[9, 4], [9, 9, 9, 4]),
    ];
    check(&[], |gl| {
        let texture = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?;
        for (layout, data, expected) in cases {
            texture.write_as(Region::default(), layout, data)?;
            assert_eq!(first_texel(&texture)?, expected, "{layout:?}");
            assert_error!(texture.write_as(Region::default(), layout, &[0u8; 5]), Error::SizeMismatch { .. });
        }
        let column = Texture::new(gl, Shape::d2(1, 2), Format::Rgb8)?;
        column.write_rows_as(Region::default(), DataFormat::Bgra8, &[1u8, 2, 3, 4, 0, 5, 6, 7, 8], 5)?;
        assert_eq!(column.read::<u8>()?, [3, 2, 1, 7, 6, 5]);
        assert_rule(column.write_as(Region::default(), DataFormat::Alpha8, &[0u8; 2]), Rule::DataFormat);
        assert_rule(column.write_as(Region::default(), DataFormat::Float32, &[0f32; 6]), Rule::DataFormat);
        Ok(())
    });
}

#[test]
fn floats_go_into_every_smaller_float_format() {
    let cases = [
        (Format::R16Float, 1, [64, 0, 0, 255]),
        (Format::Rg16Float, 2, [64, 191, 0, 255]),
        (Format::Rgb16Float, 3, [64, 191, 255, 255]),
        (Format::Rgba16Float, 4, [64, 191, 255, 32]),
        (Format::Rg11B10Float, 3, [64, 191, 255, 255]),
        (Format::Rgb9E5Float, 3, [64, 191, 255, 255]),
    ];
    for (format, channels, expected) in cases {
        check(&[Feature::FloatConversion, Feature::Format(format, FormatUse::Sample)], |gl| {
            let texture = Texture::new(gl, Shape::d2(1, 1), format)?;
            texture.write_as(Region::default(), DataFormat::Float32, &[0.25f32, 0.75, 1.0, 0.125][..channels])?;
            assert_eq!(first_texel(&texture)?, expected, "{format}");
            Ok(())
        });
    }
}

#[test]
fn an_empty_glyph_is_written_anywhere_up_to_the_edge() {
    check(&[], |gl| {
        let atlas = Texture::with_data(gl, Shape::d2(2, 1), Format::Rgba8, &[RED, GREEN])?;
        for rect in [Rect::new(0, 0, 0, 0), Rect::new(1, 0, 0, 1), Rect::new(0, 1, 2, 0), Rect::new(2, 1, 0, 0)] {
            atlas.write_region::<u8>(rect, &[])?;
            atlas.write_rows::<u8>(rect, &[], 8)?;
            atlas.write_as::<u8>(rect, DataFormat::Alpha8, &[])?;
            atlas.clear(rect, BLUE)?;
        }
        assert_eq!(atlas.read::<[u8; 4]>()?, [RED, GREEN]);
        Ok(())
    });
}

fn clear_with_bytes(texture: &Texture, region: Rect, texel: &[u8]) -> Result<(), Error> {
    macro_rules! by_size {
        ($($size:literal)*) => {
            match texel.len() {
                $($size => texture.clear(region, <[u8; $size]>::try_from(texel).unwrap()),)*
                other => panic!("no texel has {other} bytes"),
            }
        };
    }
    by_size!(1 2 3 4 6 8 12 16)
}

#[test]
fn a_clear_gives_what_a_write_of_that_texel_gives_in_every_format() {
    let gl = context();
    for format in Format::all() {
        let (width, height) = format.block_size();
        let second = Rect::new(width, 0, width, height);
        let texel: Vec<u8> = (0..format.block_bytes()).map(|at| 0x31 + at as u8 % 8).collect();
        let compare = || {
            let cleared = Texture::new(&gl, Shape::d2(width * 3, height), format)?;
            let written = Texture::new(&gl, cleared.shape(), format)?;
            clear_with_bytes(&cleared, second, &texel)?;
            written.write_region(second, &texel)?;
            match written.read::<u8>() {
                Err(Error::Unsupported(_)) => assert!(is_es(&gl), "{format}"),
                expected => assert_eq!(cleared.read::<u8>()?, expected?, "{format}"),
            }
            assert_error!(cleared.clear(second, [0u8; 5]), Error::SizeMismatch { .. });
            Ok(())
        };
        expect_support(&gl, &for_uploads(format), compare());
    }
}

#[test]
fn a_buffer_is_filled_with_an_element_of_any_size() {
    fn fill<const N: usize>(gl: &Context) -> Result<(), Error> {
        let value: [u8; N] = std::array::from_fn(|index| index as u8 + 1);
        let buffer = Buffer::new(gl, &[[255u8; N]; 4])?;
        buffer.fill(1..3, value)?;
        buffer.fill(4.., value)?;
        assert_error!(buffer.fill(..5, value), Error::OutOfRange { .. });
        assert_eq!(buffer.read()?, [[255; N], value, value, [255; N]]);
        Ok(())
    }
    for fill in [fill::<1>, fill::<2>, fill::<3>, fill::<4>, fill::<8>, fill::<12>, fill::<16>, fill::<20>] {
        check(&[Feature::BufferRead], |gl| fill(gl));
    }
}

#[test]
fn a_texture_is_written_from_a_range_of_a_buffer() {
    for shape in [Shape::cube(1), Shape::d2_array(1, 1, 6), Shape::d1_array(1, 6)] {
        check(&[Feature::PixelBuffers, shape.kind().feature()], |gl| {
            let buffer = Buffer::new(gl, &[WHITE, RED, GREEN, BLUE])?;
            let texture = Texture::new(gl, shape, Format::Rgba8)?;
            texture.write_from_buffer(Region::default().layers(1..3), buffer.slice(1..)?)?;
            // The next upload is from memory again.
            texture.write_region(Region::default().layer(3), &[WHITE])?;
            assert_eq!(texture.read::<[u8; 4]>()?, [NOTHING, RED, GREEN, WHITE, NOTHING, NOTHING]);
            assert_error!(texture.write_from_buffer(Region::default(), &buffer), Error::SizeMismatch { .. });
            let packed = Texture::new(gl, Shape::d2(1, 1), Format::Rgba4)?;
            assert_rule(
                packed.write_from_buffer(Region::default(), BufferSlice::from(&buffer).slice(1..)?),
                Rule::RangeAlignment,
            );
            Ok(())
        });
    }
    check(&[Feature::PixelBuffers, Feature::S3tc], |gl| {
        let texture = Texture::new(gl, Shape::d2(4, 4), Format::Bc1)?;
        texture.write_from_buffer(Region::default(), Buffer::new(gl, &[0xf800u64, 0x07e0])?.slice(1..)?)?;
        assert_eq!(first_texel(&texture)?, GREEN);
        Ok(())
    });
}

#[test]
fn a_texture_and_a_target_are_read_to_a_range_of_a_buffer() {
    let picture = |gl: &Context| Texture::with_data(gl, Shape::d2(2, 2), Format::Rgba8, &[RED, GREEN, BLUE, WHITE]);
    let right = Rect::new(1, 0, 1, 2);
    check(&[Feature::RegionRead], |gl| {
        let buffer = Buffer::new(gl, &[RED; 4])?;
        picture(gl)?.read_to_buffer(right, buffer.slice(1..)?)?;
        assert_eq!(buffer.read()?, [RED, GREEN, WHITE, RED]);
        assert_error!(picture(gl)?.read_to_buffer(right, buffer.slice(3..)?), Error::SizeMismatch { .. });
        Ok(())
    });
    check(&[Feature::PixelBuffers], |gl| {
        let buffer = Buffer::new(gl, &[RED; 4])?;
        let target = Framebuffer::builder(gl).color(&picture(gl)?).build()?;
        target.read_to_buffer::<[u8; 4]>(0, right, buffer.slice(1..)?)?;
        assert_eq!(buffer.read()?, [RED, GREEN, WHITE, RED]);
        assert_error!(target.read_to_buffer::<[u8; 4]>(0, right, buffer.slice(3..)?), Error::SizeMismatch { .. });
        Ok(())
    });
}

#[test]
fn commands_that_a_read_back_wrote_are_not_trusted() {
    check(&[Feature::PixelBuffers, Feature::IndirectDraws], |gl| {
        let dots = Dots::new(gl)?;
        let array = dots.array().build()?;
        let commands = IndirectBuffer::new(gl, &[DrawCommand::default()])?;
        let target = Framebuffer::offscreen(gl, 4, 1)?;
        target.render(|pass| pass.clear_color([1.0; 4]))?;
        target.read_to_buffer::<[u8; 4]>(0, target.rect(), &commands)?;
        assert_rule(dots.show(|pass| pass.draw_indirect(&array, &commands, ..)), Rule::UnverifiedCommands);
        Ok(())
    });
}
