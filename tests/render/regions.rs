//! The sizes and formats of textures and targets, and the regions inside them.

use gl_safe::*;

use crate::support::*;

#[test]
fn a_texture_reports_the_size_and_format_of_its_first_level() {
    check(&[], |gl| {
        let texture = Texture::builder(gl, Shape::d2(8, 2), Format::Rgb8).mipmapped().build()?;
        assert_eq!([texture.width(), texture.height()], [8, 2]);
        assert_eq!(texture.format(), Format::Rgb8);
        Ok(())
    });
}

#[test]
fn a_renderbuffer_reports_what_it_was_made_with() {
    check(&[Feature::Multisampling], |gl| {
        let plain = Renderbuffer::new(gl, 5, 3, Format::Depth16)?;
        assert_eq!([plain.width(), plain.height(), plain.samples()], [5, 3, 1]);
        assert_eq!(plain.format(), Format::Depth16);

        gl.require(Feature::Multisampling)?;
        let most = gl.limits().get(Limit::MaxSamples).unwrap();
        assert_eq!(Renderbuffer::multisample(gl, 1, 1, Format::Rgba8, most)?.samples(), most);
        assert_error!(Renderbuffer::multisample(gl, 1, 1, Format::Rgba8, most + 1), Error::LimitExceeded { .. });
        Ok(())
    });
}

#[test]
fn a_target_lists_its_colour_formats_in_order_and_without_its_depth() {
    check(&[Feature::MultipleTargets], |gl| {
        let first = Texture::new(gl, Shape::d2(1, 1), Format::Rgb8)?;
        let second = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?;
        let depth = Renderbuffer::new(gl, 1, 1, Format::Depth16)?;
        let target = Framebuffer::builder(gl).depth_stencil(&depth).color(&first).color(&second).build()?;
        assert_eq!(target.color_formats(), [Format::Rgb8, Format::Rgba8]);
        Ok(())
    });
}

#[test]
fn an_offscreen_target_encodes_srgb_only_if_its_format_does() {
    check(&[Feature::Format(Format::Srgb8Alpha8, FormatUse::Render)], |gl| {
        assert_eq!(Framebuffer::offscreen(gl, 1, 1)?.encoding_srgb()?, None);

        let color = Texture::new(gl, Shape::d2(1, 1), Format::Srgb8Alpha8)?;
        let encoding = Framebuffer::builder(gl).color(&color).build()?.encoding_srgb()?.unwrap();
        encoding.render(|pass| pass.clear_color([0.5, 0.5, 0.5, 1.0]))?;
        // 1.055 * 0.5^(1 / 2.4) - 0.055 is 0.735.
        assert_near(pixels(&encoding)?[0], [188, 188, 188, 255], 1);
        Ok(())
    });
}

#[test]
fn a_region_is_a_rectangle_in_a_range_of_layers() {
    check(&[Feature::TextureArrays], |gl| {
        let texture = Texture::new(gl, Shape::d2_array(2, 1, 3), Format::Rgba8)?;
        texture.write_region(Region::level(0).rect(Rect::new(1, 0, 1, 1)).layers(1..3), &[RED, GREEN])?;
        assert_eq!(texture.read::<[u8; 4]>()?, [NOTHING, NOTHING, NOTHING, RED, NOTHING, GREEN]);
        assert_eq!(texture.read_region::<[u8; 4]>(Region::level(0).layers(2..3))?, [NOTHING, GREEN]);
        assert_error!(
            texture.read_region::<u8>(Region::level(0).layers(2..4)),
            Error::OutOfRange { start: 2, end: 4, len: 3, .. }
        );
        Ok(())
    });
}

#[test]
fn the_rectangle_of_a_region_ends_at_the_edge_of_its_own_level() {
    check(&[], |gl| {
        let texture = Texture::builder(gl, Shape::d2(4, 4), Format::Rgba8).mipmapped().build()?;
        let write = |x, y| texture.write_region(Region::level(1).rect(Rect::new(x, y, 1, 1)), &[RED]);
        write(1, 1)?;
        for [x, y] in [[2, 1], [1, 2], [u32::MAX, 0]] {
            assert_error!(write(x, y), Error::OutOfRange { .. });
        }
        Ok(())
    });
}
