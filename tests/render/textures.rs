use gl_safe::*;

use crate::support::*;

fn ramp(len: u32) -> Vec<u8> {
    (0..len).map(|at| (at * 7 + 1) as u8).collect()
}

/// A copy of some bytes that ends where memory does, so that reading past it crashes.
#[cfg(unix)]
fn before_a_guard_page(bytes: &[u8]) -> &'static [u8] {
    const SPAN: usize = 1 << 16;
    // SAFETY: the pages are new and never unmapped, and the slice lies in the first span.
    unsafe {
        let pages = libc::mmap(
            std::ptr::null_mut(),
            2 * SPAN,
            libc::PROT_READ | libc::PROT_WRITE,
            libc::MAP_PRIVATE | libc::MAP_ANONYMOUS,
            -1,
            0,
        );
        assert_eq!(libc::mprotect(pages.add(SPAN), SPAN, libc::PROT_NONE), 0);
        let copy = std::slice::from_raw_parts_mut(pages.add(SPAN - bytes.len()).cast(), bytes.len());
        copy.copy_from_slice(bytes);
        copy
    }
}

#[cfg(not(unix))]
fn before_a_guard_page(bytes: &[u8]) -> &[u8] {
    bytes
}

#[test]
fn rows_of_any_width_are_tightly_packed() {
    for format in [Format::Rgb8, Format::R8] {
        check(&[Feature::Format(format, FormatUse::Sample)], |gl| {
            for width in 1..=7 {
                let bytes = ramp(width * 3 * format.block_bytes());
                let texture = Texture::with_data(gl, Shape::d2(width, 3), format, before_a_guard_page(&bytes))?;
                assert_eq!(texture.read::<u8>()?, bytes);
                let reversed: Vec<_> = bytes.into_iter().rev().collect();
                texture.write(before_a_guard_page(&reversed))?;
                assert_eq!(texture.read::<u8>()?, reversed);
            }
            Ok(())
        });
    }
}

#[test]
fn wrong_sizes_are_refused() {
    check(&[], |gl| {
        let new = |shape| Texture::new(gl, shape, Format::Rgba8);
        let texture = new(Shape::d2(4, 4))?;
        for len in [63, 65] {
            assert_error!(texture.write(&ramp(len)), Error::SizeMismatch { expected: 64, .. });
            assert_error!(
                Texture::with_data(gl, Shape::d2(4, 4), Format::Rgba8, &ramp(len)),
                Error::SizeMismatch { .. }
            );
        }
        for region in [
            Rect::new(u32::MAX, 0, 2, 1).into(),
            Rect::new(0, 4, 2, 1).into(),
            Region::level(1),
            Region::level(u32::MAX),
            Region::default().layer(u32::MAX),
        ] {
            assert_error!(texture.write_region(region.clone(), &[0u32; 2]), Error::OutOfRange { .. });
            assert_error!(texture.read_region::<u8>(region), Error::OutOfRange { .. });
        }
        assert_error!(texture.read::<[u8; 3]>(), Error::SizeMismatch { .. });
        assert_error!(texture.read::<()>(), Error::SizeMismatch { .. });
        assert_error!(new(Shape::d2(65_536, 65_536)), Error::LimitExceeded { limit: Limit::MaxTextureSize, .. });
        assert_error!(new(Shape::cube(u32::MAX)), Error::LimitExceeded { limit: Limit::MaxCubeMapSize, .. });
        assert_rule(new(Shape::d2(0, 1)), Rule::EmptySize);
        for levels in [0, 4] {
            assert_rule(Texture::builder(gl, Shape::d2(4, 4), Format::Rgba8).levels(levels).build(), Rule::LevelCount);
        }
        Ok(())
    });
}

#[test]
fn a_row_stride_takes_part_of_a_wider_picture() {
    check(&[], |gl| {
        let texture = Texture::new(gl, Shape::d2(3, 3), Format::Rgba8)?;
        let wide = [1u32, 2, 3, 4, 5, 6, 7, 8];
        texture.write_rows(Rect::new(1, 1, 2, 2), before_a_guard_page(bytemuck::cast_slice(&wide[1..7])), 16)?;
        assert_eq!(texture.read::<u32>()?, [0, 0, 0, 0, 2, 3, 0, 6, 7]);
        assert_eq!(texture.read_region::<u32>(Rect::new(2, 1, 1, 2))?, [3, 7]);
        assert_rule(texture.write_rows(Rect::new(0, 0, 2, 2), &wide, 7), Rule::RowStride);
        for stride in [25, usize::MAX] {
            assert_error!(texture.write_rows(Rect::new(0, 0, 2, 2), &wide, stride), Error::SizeMismatch { .. });
        }
        Ok(())
    });
}

#[test]
fn every_kind_starts_as_zeros_and_keeps_each_layer_and_level_apart() {
    let shapes = [
        Shape::d1(4),
        Shape::d2(4, 2),
        Shape::d3(4, 2, 4),
        Shape::cube(4),
        Shape::d1_array(4, 3),
        Shape::d2_array(4, 2, 3),
        Shape::cube_array(2, 2),
        Shape::rectangle(3, 2),
    ];
    for shape in shapes {
        check(&[shape.kind().feature()], |gl| {
            let all: Vec<u32> = (1..=shape.width() * shape.height() * shape.layers()).collect();
            drop(Texture::with_data(gl, shape, Format::Rgba8, &all)?);
            let texture = Texture::builder(gl, shape, Format::Rgba8).mipmapped().build()?;
            assert_all(&texture.read::<u32>()?, 0);
            texture.write(&all)?;
            let last_texel =
                Region::from(Rect::new(shape.width() - 1, shape.height() - 1, 1, 1)).layer(shape.layers() - 1);
            assert_eq!(texture.read_region::<u32>(last_texel.clone())?, [all.len() as u32]);
            texture.write_region(last_texel, &[999u32])?;
            assert_eq!(texture.read::<u32>()?, [&all[..all.len() - 1], &[999]].concat(), "{shape:?}");
            Ok(())
        });
    }
    check(&[Feature::LevelTargets], |gl| {
        let texture = Texture::builder(gl, Shape::d2(4, 2), Format::Rgba8).mipmapped().build()?;
        texture.write_region(Region::level(1), &[5u32, 6])?;
        assert_eq!(
            [texture.read_region::<u32>(Region::level(1))?, texture.read_region(Region::level(2))?],
            [vec![5, 6], vec![0]]
        );
        Ok(())
    });
}

#[test]
fn copies_move_a_region_between_kinds() {
    check(&[Feature::TextureCopy, Feature::IntegerFormats], |gl| {
        let flat = Texture::with_data(gl, Shape::d2(2, 2), Format::R32Uint, &[1u32, 2, 3, 4])?;
        let stack = Texture::new(gl, Shape::d2_array(2, 2, 2), Format::R32Uint)?;
        flat.copy_to(Rect::new(0, 0, 1, 2), &stack, Region::from(Rect::new(1, 0, 0, 0)).layer(1))?;
        flat.copy_to(Rect::new(0, 0, 2, 1), &flat, Rect::new(0, 1, 2, 1))?;
        assert_eq!((stack.read::<u32>()?, flat.read::<u32>()?), (vec![0, 0, 0, 0, 0, 1, 0, 3], vec![1, 2, 1, 2]));
        assert_rule(flat.copy_to(Region::default(), &flat, Region::default()), Rule::OverlappingCopy);
        assert_rule(
            flat.copy_to(Region::default(), &Texture::new(gl, Shape::d2(2, 2), Format::Rg8)?, Region::default()),
            Rule::CopyFormat,
        );
        assert_error!(stack.copy_to(Region::default(), &flat, Region::default()), Error::OutOfRange { .. });
        Ok(())
    });
    check(&[Feature::TextureCopy, Feature::Textures1dArray], |gl| {
        let rows = Texture::with_data(gl, Shape::d1_array(2, 3), Format::Rgba8, &[1u32, 2, 3, 4, 5, 6])?;
        rows.copy_to(Region::default().layer(2), &rows, Region::default().layer(0))?;
        assert_eq!(rows.read::<u32>()?, [5, 6, 3, 4, 5, 6]);
        Ok(())
    });
}

#[test]
fn an_image_becomes_a_texture_that_draws_the_same_way_up() {
    check(&[], |gl| {
        let image = Image::from_fn(3, 2, |x, y| [x as u8 * 100, y as u8 * 200, 7, 255])?;
        let program =
            program(gl, COVER, "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv); }")?;
        let texture = Texture::from_image(gl, &image, Format::Rgba8)?;
        let target = Framebuffer::offscreen(gl, 3, 2)?;
        cover(&target, &program, |pass| {
            pass.set_texture(&program.texture("image")?, &texture, &Sampler::nearest(gl)?)
        })?;
        assert_eq!(target.read_image()?.pixels(), image.pixels());
        Ok(())
    });
}

#[test]
fn an_image_is_written_and_read_the_same_way_up_and_leaves_no_stale_level() {
    check(&[], |gl| {
        let red = Image::from_fn(4, 2, |_, _| RED)?;
        let ramp = Image::from_fn(4, 2, |x, y| [x as u8, y as u8, 0, 255])?;
        let texture = Texture::from_image(gl, &red, Format::Rgba8)?;
        texture.write_image(&ramp)?;
        assert_eq!((texture.levels(), texture.read::<[u8; 4]>()?[0]), (1, [0, 1, 0, 255]));
        assert_eq!(texture.read_image()?, ramp);
        assert!(texture.read_image()?.renderer().is_some_and(|it| it.contains(gl.description().renderer())));

        // As many bytes, in another shape.
        let error = texture.write_image(&Image::from_fn(2, 4, |_, _| RED)?).unwrap_err();
        assert!(error.to_string().ends_with("the texture is 4 x 2, and the image is 2 x 4"), "{error}");
        assert_rule(Texture::from_image(gl, &red, Format::R32Float), Rule::ImageShape);

        let mipmapped = Texture::builder(gl, Shape::d2(4, 2), Format::Rgba8).mipmapped().build_with_image(&red)?;
        let far = program(
            gl,
            COVER,
            "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv * 8.0); }",
        )?;
        assert_eq!(mipmapped.levels(), 3);
        assert_eq!(
            shade(&far, 1, |pass| pass.set_texture(&far.texture("image")?, &mipmapped, &Sampler::linear(gl)?))?,
            [RED]
        );
        Ok(())
    });
}

#[test]
fn bytes_that_are_not_aligned_are_written_as_any_others() {
    check(&[Feature::Format(Format::Rgb565, FormatUse::Sample)], |gl| {
        let mut words = [0u32; 2];
        let bytes = &mut bytemuck::cast_slice_mut::<u32, u8>(&mut words)[1..5];
        bytes.copy_from_slice(bytemuck::cast_slice(&[0xf800u16, 0x001f]));
        let texture = Texture::with_data(gl, Shape::d2(2, 1), Format::Rgb565, bytes)?;
        let program =
            program(gl, COVER, "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv); }")?;
        let sampler = Sampler::nearest(gl)?;
        assert_eq!(
            shade(&program, 2, |pass| pass.set_texture(&program.texture("image")?, &texture, &sampler))?,
            [RED, BLUE]
        );
        Ok(())
    });
}
