//! The types that need no context: formats, shapes, images and settings.

use gl_safe::testing::Difference;
use gl_safe::*;

#[test]
fn each_format_is_of_the_classes_that_its_name_says() {
    for format in Format::all() {
        let name = format!("{format:?}");
        let is_block_format = ["Bc", "Etc2", "Eac", "Astc"].iter().any(|family| name.starts_with(family));
        assert_eq!(format.is_compressed(), is_block_format, "{name}");
        assert_eq!(format.is_integer(), name.ends_with("Int") || name.ends_with("Uint"), "{name}");
        assert_eq!(format.is_srgb(), name.contains("Srgb"), "{name}");
        assert_eq!(format.has_stencil(), name.contains("Stencil"), "{name}");
    }
}

#[test]
fn a_full_chain_halves_the_longest_side_until_it_is_one() {
    for (shape, levels) in [
        (Shape::d2(1, 1), 1),
        (Shape::d2(7, 2), 3),
        (Shape::d2(2, 8), 4),
        (Shape::d1(u32::MAX), 32),
        // Slices are halved, and layers and faces are not.
        (Shape::d3(1, 1, 16), 5),
        (Shape::d2_array(1, 1, 16), 1),
        (Shape::d1_array(2, 16), 2),
        (Shape::cube(2), 2),
        // These kinds have no mipmaps.
        (Shape::rectangle(8, 8), 1),
        (Shape::multisample(8, 8, 4), 1),
    ] {
        assert_eq!(shape.max_levels(), levels, "{shape:?}");
    }
}

#[test]
fn only_a_multisample_shape_has_several_samples() {
    let shapes = [Shape::d2(2, 2), Shape::multisample(2, 2, 4), Shape::multisample_array(2, 2, 3, 8)];
    assert_eq!(shapes.map(Shape::samples), [1, 4, 8]);
}

#[test]
fn flipping_an_image_reverses_its_rows_and_not_its_columns() -> Result<(), Error> {
    for height in 1..=4 {
        let mut image = Image::from_fn(2, height, |x, y| [x as u8, y as u8, 0, 0])?;
        image.flip();
        let expected = Image::from_fn(2, height, |x, y| [x as u8, (height - 1 - y) as u8, 0, 0])?;
        assert_eq!(image.pixels(), expected.pixels());
    }
    Ok(())
}

#[test]
fn the_bytes_of_an_image_are_rgba_from_the_top() -> Result<(), Error> {
    let image = Image::new(1, 2, vec![[1, 2, 3, 4], [5, 6, 7, 8]])?;
    assert_eq!(image.as_bytes(), [1, 2, 3, 4, 5, 6, 7, 8]);
    Ok(())
}

#[test]
fn a_difference_counts_the_pixels_beyond_the_tolerance_in_any_channel() -> Result<(), Error> {
    let reference = Image::new(2, 2, vec![[0; 4]; 4])?;
    let actual = Image::new(2, 2, vec![[0; 4], [3, 0, 0, 0], [0, 0, 0, 9], [0, 9, 0, 0]])?;
    for (tolerance, pixels, share) in [(2, 3, 0.75), (3, 2, 0.5), (9, 0, 0.0)] {
        let difference = Difference::between(&actual, &reference, tolerance).unwrap();
        assert_eq!([difference.pixels, difference.total], [pixels, 4]);
        assert_eq!(difference.share(), share);
        assert_eq!(difference.largest, 9);
        assert_eq!(difference.largest_at, (0, 1));
    }
    let same_area = Image::new(4, 1, vec![[0; 4]; 4])?;
    assert_eq!(Difference::between(&same_area, &reference, 255), None);
    Ok(())
}

#[test]
fn a_back_end_is_parsed_from_its_name() -> Result<(), Error> {
    let backends = [Backend::Egl, Backend::OsMesa, Backend::Glx, Backend::Wgl, Backend::Cgl];
    assert_eq!(backends.map(Backend::name), ["egl", "osmesa", "glx", "wgl", "cgl"]);
    for backend in backends {
        assert_eq!(backend.name().parse::<Backend>()?, backend);
    }
    Ok(())
}

#[test]
fn an_emulation_is_empty_until_it_hides_something() {
    assert!(Emulation::none().is_empty());
    assert!(!Emulation::from(Preset::Gl33).is_empty());
    assert!(!Emulation::none().hide(Feature::Compute).is_empty());
    assert!(!Emulation::none().hide_extension("GL_KHR_debug").is_empty());
}

#[test]
fn images_with_the_same_pixels_and_another_width_are_different_keys() -> Result<(), Error> {
    let pixels = vec![[7; 4]; 2];
    let images = [Image::new(2, 1, pixels.clone())?, Image::new(1, 2, pixels.clone())?, Image::new(2, 1, pixels)?];
    assert_eq!(std::collections::HashSet::from(images).len(), 2);
    Ok(())
}

#[test]
fn sources_are_equal_only_while_the_files_that_they_include_are() -> Result<(), Error> {
    let including = |text: &str| Source::new("#include \"tint\"").include_with(|_| Ok(Source::new(text)));
    assert_eq!(including("// red")?, including("// red")?);
    assert_ne!(including("// red")?, including("// blue")?);
    Ok(())
}

#[test]
fn the_default_colour_mask_has_every_channel() {
    assert_eq!(ColorMask::default(), ColorMask::RED | ColorMask::GREEN | ColorMask::BLUE | ColorMask::ALPHA);
}
