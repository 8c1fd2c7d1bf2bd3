//! References of floats and of depths.

use std::fs;

use gl_safe::testing::{Comparison, FloatImage, Problem};
use gl_safe::*;
use proptest::prelude::*;

use crate::folder::Folder;
use crate::support::*;

fn depths(values: &[f32]) -> FloatImage {
    FloatImage::depth(values.len() as u32, 1, values.to_vec()).unwrap()
}

/// An uncompressed file with one row of halves, laid out as "OpenEXR File Layout" describes.
fn exr_of_halves(channels: &[(&str, &[f32])]) -> Vec<u8> {
    let words = |words: &[u32]| -> Vec<u8> { words.iter().flat_map(|word| word.to_le_bytes()).collect() };
    let text = |text: &str| [text.as_bytes(), &[0]].concat();
    let attribute =
        |name, kind, value: &[u8]| [text(name), text(kind), words(&[value.len() as u32]), value.to_vec()].concat();
    let list: Vec<u8> =
        channels.iter().flat_map(|(name, _)| [text(name), words(&[1, 0, 1, 1])].concat()).chain([0]).collect();
    let window = words(&[0, 0, channels[0].1.len() as u32 - 1, 0]);
    let header = [
        words(&[20_000_630, 2]),
        attribute("channels", "chlist", &list),
        attribute("compression", "compression", &[0]),
        attribute("dataWindow", "box2i", &window),
        attribute("displayWindow", "box2i", &window),
        attribute("lineOrder", "lineOrder", &[0]),
        attribute("pixelAspectRatio", "float", &1f32.to_le_bytes()),
        attribute("screenWindowCenter", "v2f", &[0; 8]),
        attribute("screenWindowWidth", "float", &1f32.to_le_bytes()),
        vec![0],
    ]
    .concat();
    let values = channels.iter().flat_map(|(_, values)| *values);
    let row: Vec<u8> = values.flat_map(|value| half::f16::from_f32(*value).to_le_bytes()).collect();
    let places = words(&[header.len() as u32 + 8, 0, 0, row.len() as u32]);
    [header, places, row].concat()
}

#[test]
fn a_target_is_read_upright_and_unclamped() {
    check(&[Feature::Format(Format::Rgba32Float, FormatUse::Render), Feature::DepthStencilRead], |gl| {
        let color = Texture::new(gl, Shape::d2(1, 2), Format::Rgba32Float)?;
        let depth = Renderbuffer::new(gl, 1, 2, Format::Depth24)?;
        let target = Framebuffer::builder(gl).color(&color).depth_stencil(&depth).build()?;
        target.render(|pass| {
            pass.set_clear_area(Rect::new(0, 1, 1, 1))?;
            pass.clear_color([-2.0, 0.5, 900.0, 1.0])?;
            pass.clear_depth(1.0)
        })?;
        let image = target.read_float_image()?;
        assert_eq!((image.width(), image.height()), (1, 2));
        assert_eq!([image.get(0, 0), image.get(1, 0)], [Some(&[-2.0, 0.5, 900.0, 1.0][..]), None]);
        assert_eq!(target.read_depth_image()?.values(), [1.0, 0.0]);
        assert_rule(Framebuffer::offscreen(gl, 1, 1)?.read_float_image(), Rule::PixelType);
        Ok(())
    });
}

#[test]
fn a_file_keeps_every_bit() -> Result<(), Error> {
    let folder = Folder::new();
    let odd = [f32::INFINITY, -0.0, f32::MIN_POSITIVE / 8.0, f32::NAN, 0.1, -1e30];
    for image in [depths(&odd), FloatImage::color(1, 2, vec![[0.1, 0.2, 0.3, 0.0], [4.0, 5.0, 6.0, 7.0]])?] {
        image.save_exr(folder.path("a.exr"))?;
        let loaded = FloatImage::load_exr(folder.path("a.exr"))?;
        assert_eq!(bytemuck::cast_slice::<_, u32>(loaded.values()), bytemuck::cast_slice::<_, u32>(image.values()));
        assert_eq!(format!("{loaded:?}"), format!("{image:?}"));
    }
    assert_error!(FloatImage::depth(2, 2, vec![0.0]), Error::SizeMismatch { .. });
    assert_rule(FloatImage::color(0, 2, Vec::new()), Rule::EmptySize);
    Ok(())
}

#[test]
fn a_file_from_another_writer_is_read() -> Result<(), Error> {
    let folder = Folder::new();
    fs::write(folder.path("a.exr"), exr_of_halves(&[("B", &[3.0, 6.0]), ("G", &[2.0, 5.0]), ("R", &[0.5, 4.0])]))
        .unwrap();
    assert_eq!(FloatImage::load_exr(folder.path("a.exr"))?.values(), [0.5, 2.0, 3.0, 1.0, 4.0, 5.0, 6.0, 1.0]);
    Ok(())
}

#[test]
fn a_bad_file_names_its_cause_and_never_panics() {
    let folder = Folder::new();
    let load = |bytes: &[u8]| {
        fs::write(folder.path("a.exr"), bytes).unwrap();
        FloatImage::load_exr(folder.path("a.exr"))
    };
    assert_error!(load(b"\x89PNG"), Error::BadImage { problem: ImageProblem::NotExr, .. });
    assert_error!(load(b"version https://git-lfs"), Error::BadImage { problem: ImageProblem::GitLfsPointer, .. });
    let two_channels = exr_of_halves(&[("U", &[1.0]), ("V", &[1.0])]);
    assert_error!(load(&two_channels), Error::BadImage { problem: ImageProblem::DamagedExr(_), .. });

    depths(&[0.5; 64]).save_exr(folder.path("a.exr")).unwrap();
    let whole = fs::read(folder.path("a.exr")).unwrap();
    for len in 0..whole.len() {
        assert_error!(load(&whole[..len]), Error::BadImage { .. });
    }
    proptest!(seeded(1000), |(place in 0..whole.len(), value in prop_oneof![any::<u8>(), 0..12u8])| {
        let mut bytes = whole.clone();
        bytes[place] = value;
        let is_typed = matches!(load(&bytes), Ok(_) | Err(Error::BadImage { .. }));
        prop_assert!(is_typed);
    });
}

#[test]
fn the_tolerance_has_an_absolute_and_a_relative_part() {
    let folder = Folder::new();
    let path = folder.path("a.exr");
    folder.comparison().bless(true).assert_floats(&depths(&[0.0, 8.0, f32::INFINITY]), &path);
    let comparison = folder.comparison().float_tolerance(0.25, 0.125);
    let passes = |values: [f32; 3]| comparison.check_floats(&depths(&values), &path).is_ok();
    assert!(passes([-0.25, 9.25, f32::INFINITY]));
    assert!(
        !passes([0.26, 8.0, f32::INFINITY]) && !passes([0.0, 9.26, f32::INFINITY]) && !passes([0.0, 8.0, f32::MAX])
    );

    let failure = comparison.check_floats(&depths(&[1.0, 4.0, f32::INFINITY]), &path).unwrap_err();
    let Problem::Floats(found) = failure.problem() else { panic!("{failure}") };
    assert_eq!((found.pixels, found.total, found.largest, found.largest_at), (2, 3, 4.0, (1, 0)));
    assert_eq!(FloatImage::load_exr(failure.actual_path().unwrap()).unwrap().get(1, 0), Some(&[4.0][..]));
    comparison.clone().max_pixels(1).mask(0..1, 0..1).assert_floats(&depths(&[1.0, 4.0, f32::INFINITY]), &path);

    let colors = FloatImage::color(3, 1, vec![[0.0; 4]; 3]).unwrap();
    assert!(matches!(
        comparison.check_floats(&colors, &path).unwrap_err().problem(),
        Problem::Channels { actual: 4, .. }
    ));
}

#[test]
fn a_nan_is_reported_and_never_blessed() {
    let folder = Folder::new();
    let path = folder.path("a.exr");
    let image = depths(&[0.0, f32::NAN, f32::NAN]);
    let lenient = folder.comparison().max_share(1.0).bless(true);
    let failure = lenient.check_floats(&image, &path).unwrap_err();
    assert!(matches!(failure.problem(), Problem::NotANumber { pixels: 2, first_at: (1, 0), .. }), "{failure}");
    assert!(!path.exists() && !failure.to_string().contains("BLESS"));

    lenient.mask(1..3, 0..1).assert_floats(&image, &path);
    assert!(folder.comparison().check_floats(&depths(&[0.0; 3]), &path).is_err(), "the reference has a NaN");
}

#[test]
fn a_setting_that_floats_cannot_have_is_refused() {
    let folder = Folder::new();
    let exact = Comparison::exact;
    for comparison in [
        Comparison::across_drivers(),
        exact().tolerance(1),
        exact().max_difference(1),
        exact().float_tolerance(f32::NAN, 0.0),
    ] {
        let failure = comparison.report_dir(folder.path("report")).check_floats(&depths(&[0.0]), folder.path("a.exr"));
        assert!(matches!(failure.unwrap_err().problem(), Problem::Error(Error::InvalidSetting { .. })));
    }
}
