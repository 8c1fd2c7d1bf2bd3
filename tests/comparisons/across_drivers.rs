//! `Comparison::across_drivers`, on pictures whose differences are known.

use gl_safe::Image;
use gl_safe::testing::Comparison;

use crate::folder::Folder;
use crate::support::*;

const SIDE: u32 = 256;
const ORANGE: [u8; 4] = [230, 140, 40, 255];

/// A slope of blue, with a disc over it for each centre, radius and colour. A pixel has one sample, or sixteen.
fn discs(discs: &[([f32; 2], f32, [u8; 4])], is_smooth: bool) -> Image {
    let offsets: &[f32] = if is_smooth { &[0.125, 0.375, 0.625, 0.875] } else { &[0.5] };
    let sample = |x: f32, y: f32| {
        let disc = discs.iter().rev().find(|([cx, cy], radius, _)| (x - cx).hypot(y - cy) < *radius);
        disc.map_or([40, 60 + (y / 4.0) as u8, 150, 255], |(_, _, color)| *color)
    };
    let pixel = |x: u32, y: u32| {
        let places = offsets.iter().flat_map(|dx| offsets.iter().map(move |dy| (x as f32 + dx, y as f32 + dy)));
        let samples: Vec<_> = places.map(|(x, y)| sample(x, y)).collect();
        std::array::from_fn(|channel| {
            (samples.iter().map(|it| usize::from(it[channel])).sum::<usize>() / samples.len()) as u8
        })
    };
    Image::from_fn(SIDE, SIDE, pixel).unwrap()
}

fn ball() -> Image {
    discs(&[([128.0, 128.0], 40.0, ORANGE)], false)
}

fn changed(image: &Image, mut change: impl FnMut(u8) -> u8) -> Image {
    let mut changed = image.clone();
    for channel in changed.pixels_mut().iter_mut().flat_map(|pixel| &mut pixel[..3]) {
        *channel = change(*channel);
    }
    changed
}

/// The verdict must not depend on which of the two is the reference.
fn passes(first: &Image, second: &Image) -> bool {
    let verdict = Comparison::across_drivers().matches(first, second);
    assert_eq!(Comparison::across_drivers().matches(second, first), verdict);
    verdict
}

#[test]
fn rounding_and_the_coverage_of_edges_pass() {
    assert!(passes(&changed(&ball(), |level| level - 1), &ball()));
    for most in [2, 6] {
        let mut random = fastrand::Rng::with_seed(1);
        let noisy = changed(&ball(), |level| level.saturating_add_signed(random.i8(-most..=most)));
        assert!(passes(&noisy, &ball()), "noise of {most}");
    }
    assert!(passes(&discs(&[([128.3, 127.8], 40.0, ORANGE)], false), &ball()));
    assert!(passes(&discs(&[([128.0, 128.0], 40.0, ORANGE)], true), &ball()));
}

#[test]
fn a_straight_edge_or_a_line_may_lie_on_the_next_row() {
    let band = |rows: std::ops::Range<u32>| {
        Image::from_fn(64, 64, |x, y| if rows.contains(&y) && (9..50).contains(&x) { WHITE } else { BLUE }).unwrap()
    };
    assert!(passes(&band(20..21), &band(21..22)) && passes(&band(20..40), &band(21..41)));
    assert!(!passes(&band(20..21), &band(22..23)) && !passes(&band(20..40), &band(22..42)));
    assert!(!passes(&band(20..21), &band(0..0)));
}

#[test]
fn a_small_missing_object_fails_wherever_it_lies() {
    for centre in [[30.0, 30.0], [32.0, 200.0], [128.0, 128.0], [168.0, 128.0], [1.0, 255.0]] {
        // They have 52 pixels and 4.
        for radius in [4.0, 1.0] {
            let with_dot = discs(&[([128.0, 128.0], 40.0, ORANGE), (centre, radius, [255, 0, 0, 255])], false);
            assert!(!passes(&with_dot, &ball()), "{centre:?}, {radius}");
        }
    }
}

#[test]
fn a_shifted_object_and_a_wrong_colour_fail() {
    for centre in [[129.0, 128.0], [128.0, 130.0], [125.0, 131.0]] {
        assert!(!passes(&discs(&[(centre, 40.0, ORANGE)], false), &ball()), "{centre:?}");
    }
    for color in [[230, 148, 40, 255], [140, 230, 40, 255], [230, 140, 40, 240]] {
        assert!(!passes(&discs(&[([128.0, 128.0], 40.0, color)], false), &ball()), "{color:?}");
    }
}

#[test]
fn five_percent_of_brightness_fails() {
    for gain in [0.95, 1.05, 0.95f32.powf(1.0 / 2.2)] {
        assert!(!passes(&changed(&ball(), |level| (f32::from(level) * gain).round() as u8), &ball()), "{gain}");
    }
    let dim = |level| Image::from_fn(64, 64, |_, _| [level, level, level, 255]).unwrap();
    assert!(!passes(&dim(38), &dim(40)));
}

#[test]
fn a_tiny_picture_is_judged_too() {
    for (width, height) in [(1, 1), (2, 1), (1, 9), (3, 3)] {
        let flat = |color| Image::from_fn(width, height, |_, _| color).unwrap();
        assert!(passes(&flat([100; 4]), &flat([101; 4])));
        assert!(!passes(&flat(RED), &flat(BLUE)) && !passes(&flat([200; 4]), &flat([190; 4])), "{width} x {height}");
    }
}

#[test]
fn a_failure_says_what_it_found_and_the_other_settings_still_apply() {
    let folder = Folder::new().with("ball.png", &ball());
    let with_dot = discs(&[([128.0, 128.0], 40.0, ORANGE), ([30.0, 200.0], 4.0, RED)], false);
    let comparison = Comparison::across_drivers().bless(false).report_dir(folder.path("report"));
    let failure = comparison.check(&with_dot, folder.path("ball.png")).unwrap_err();
    let message = failure.to_string();
    assert!(message.starts_with("52 of 65536 pixels") && message.contains("is missing, new or moved"), "{message}");
    assert_eq!(Image::load_png(failure.difference_path().unwrap()).unwrap().pixel(30, 200), [230, 0, 0, 255]);

    assert!(comparison.clone().mask(26..34, 196..204).matches(&with_dot, &ball()));
    assert!(comparison.clone().max_pixels(52).matches(&with_dot, &ball()));
    assert!(comparison.tolerance(9).matches(&changed(&ball(), |level| level + 9), &ball()));
}
