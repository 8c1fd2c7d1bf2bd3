//! Masks, the cap, hidden colour and variants.

use gl_safe::testing::{Comparison, Problem};
use gl_safe::{Context, Error, Image, Preset};

use crate::folder::{Folder, drawn, flat};
use crate::support::*;

fn with_pixel(mut image: Image, x: u32, y: u32, color: [u8; 4]) -> Image {
    let index = y * image.width() + x;
    image.pixels_mut()[index as usize] = color;
    image
}

#[track_caller]
fn assert_invalid(comparison: Comparison, setting: &str) {
    let folder = Folder::new();
    let comparison = comparison.bless(true).report_dir(folder.path("report"));
    let failure = comparison.check(&flat(RED), folder.path("sky.png")).unwrap_err();
    assert!(
        matches!(failure.problem(), Problem::Error(Error::InvalidSetting { setting: found, .. }) if *found == setting)
    );
    assert!(!failure.to_string().contains("BLESS") && folder.color("sky.png").is_none(), "{failure}");
}

#[test]
fn a_mask_covers_its_own_pixels_from_the_top_left_and_no_others() {
    let stencil = with_pixel(with_pixel(flat([0, 0, 0, 255]), 1, 0, WHITE), 0, 0, [255, 255, 255, 0]);
    let comparison =
        Comparison::exact().mask(2..99, 1..2).mask(0..1, 3..u32::MAX).mask(9..12, 0..4).mask_image(&stencil);
    let is_masked = |x, y| if comparison.matches(&with_pixel(flat(RED), x, y, BLUE), &flat(RED)) { '#' } else { '.' };
    let rows: Vec<String> = (0..4).map(|y| (0..4).map(|x| is_masked(x, y)).collect()).collect();
    assert_eq!(rows, [".#..", "..##", "....", "#..."]);
}

#[test]
fn a_share_is_of_the_pixels_that_are_not_masked() {
    let image = with_pixel(flat(RED), 0, 0, BLUE);
    let half = Comparison::exact().mask(0..4, 2..4);
    assert!(half.clone().max_share(1.0 / 8.0).matches(&image, &flat(RED)));
    assert!(!half.max_share(1.0 / 16.0).matches(&image, &flat(RED)));
}

#[test]
fn a_mask_that_cannot_be_meant_is_refused() {
    assert_invalid(Comparison::exact().mask(0..4, 0..2).mask(0..4, 2..4), "mask");
    assert_invalid(Comparison::exact().mask_image(&Image::new(1, 1, vec![WHITE]).unwrap()), "mask_image");
}

#[test]
fn a_cap_holds_for_the_pixels_that_may_differ() {
    let image = with_pixel(flat([100; 4]), 2, 2, [100, 140, 100, 100]);
    for lenient in [Comparison::exact().max_pixels(5), Comparison::exact().tolerance(99), Comparison::across_drivers()]
    {
        assert!(lenient.clone().max_difference(40).matches(&image, &flat([100; 4])));
        assert!(!lenient.max_difference(39).matches(&image, &flat([100; 4])));
    }
}

#[test]
fn colour_is_ignored_only_where_both_alphas_are_zero() {
    let comparison = Comparison::exact().ignore_color_under_zero_alpha();
    assert!(comparison.matches(&flat([255, 0, 0, 0]), &flat(NOTHING)));
    assert!(!comparison.matches(&flat([255, 0, 0, 0]), &flat([255, 0, 0, 1])));
    assert!(!comparison.matches(&flat([255, 0, 0, 1]), &flat([0, 0, 0, 1])));
    assert!(!Comparison::exact().matches(&flat([255, 0, 0, 0]), &flat(NOTHING)));
}

#[test]
fn a_reference_for_a_preset_or_a_renderer_comes_before_the_common_one() -> Result<(), Error> {
    let gl = Context::builder().emulate(Preset::Gl33).headless()?;
    let renderer = gl.description().renderer().split(' ').next().unwrap().to_lowercase();
    let mut folder = Folder::new().with("sky.v2@gles2.png", &flat(NOTHING));
    let in_rising_rank = [
        ("sky.v2.png", RED),
        (&*format!("sky.v2@{renderer}.png"), GREEN),
        ("sky.v2@gl33.png", BLUE),
        ("sky.v2@night.png", WHITE),
    ];
    for (name, color) in in_rising_rank {
        let comparison = folder.comparison().variant("night");
        assert!(comparison.check(&drawn(&gl, color)?, folder.path("sky.v2.png")).is_err());
        folder = folder.with(name, &flat(color));
        comparison.assert(&drawn(&gl, color)?, folder.path("sky.v2.png"));
    }
    Ok(())
}

#[test]
fn blessing_makes_a_variant_only_where_the_common_reference_does_not_match() {
    let folder = Folder::new();
    let bless =
        |variant, color| folder.comparison().bless(true).variant(variant).assert(&flat(color), folder.path("sky.png"));
    bless("day", BLUE);
    bless("noon", BLUE);
    bless("dusk", RED);
    let colors = ["sky.png", "sky@day.png", "sky@noon.png", "sky@dusk.png"].map(|name| folder.color(name));
    assert_eq!(colors, [Some(BLUE), None, None, Some(RED)]);
    for name in ["", "../up", "a/b", "a.b", "a@b"] {
        assert_invalid(Comparison::exact().variant(name), "variant");
    }
}
