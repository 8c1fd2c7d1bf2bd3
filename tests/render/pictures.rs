//! The examples, each against its reference image and against some pixels that follow from its code.

#[path = "../../examples/common/darkroom.rs"]
mod darkroom;
#[path = "../../examples/particles/galaxy.rs"]
mod galaxy;
#[path = "../../examples/terrain/landscape.rs"]
mod landscape;
#[path = "../../examples/scene/scene.rs"]
mod scene;
#[path = "../../examples/triangle/picture.rs"]
mod triangle;

use gl_safe::testing::Comparison;
use gl_safe::*;

use crate::support::*;

/// The same files serve a browser, which cannot open them.
const REFERENCES: [(&str, &[u8]); 4] = [
    ("particles", include_bytes!("../references/particles.png")),
    ("scene", include_bytes!("../references/scene.png")),
    ("terrain", include_bytes!("../references/terrain.png")),
    ("triangle", include_bytes!("../references/triangle.png")),
];

#[track_caller]
fn compare(comparison: Comparison, image: &Image, name: &str) {
    if IN_BROWSER {
        let (_, bytes) = REFERENCES.iter().find(|(known, _)| *known == name).unwrap();
        comparison.assert_matches(image, &Image::from_png(bytes).unwrap());
    } else {
        comparison.assert(image, format!("{}/tests/references/{name}.png", env!("CARGO_MANIFEST_DIR")));
    }
}

fn render<R>(gl: &Context, draw: impl FnOnce(&Framebuffer) -> Result<R, Error>) -> Result<(Image, R), Error> {
    let target = Framebuffer::offscreen(gl, 256, 144)?;
    let result = draw(&target)?;
    Ok((target.read_image()?, result))
}

/// The references have vertices at 256ths of a pixel. SwiftShader has 16ths, which moves some edges and stars.
fn has_coarse_positions(gl: &Context) -> bool {
    let all = gl.load_all().unwrap();
    let mut bits = 0;
    // SAFETY: it is one value.
    unsafe { gl.with_raw_gl(|| all.GetIntegerv(sys::gl::SUBPIXEL_BITS, &mut bits)) }.unwrap();
    IN_BROWSER && bits < 8
}

/// Without samples every edge differs. Without floats dark tones do, and with other triangles the outlines do.
///
/// Where there are two bounds, the first catches a slight change of much, and the second a strong change of little.
#[track_caller]
pub fn assert_close(gl: &Context, image: &Image, name: &str, has_same_triangles: bool) {
    let has_samples = gl.limits().get(Limit::MaxSamples) >= Some(4);
    let bounds: &[_] = match (has_samples, gl.supports(Feature::HalfTargets), has_same_triangles) {
        _ if has_coarse_positions(gl) => &[(6, 0.04), (48, 0.005)],
        (true, true, true) => &[(6, 0.002)],
        (true, true, false) => &[(12, 0.02), (24, 0.01)],
        (true, false, _) => &[(24, 0.01)],
        (false, ..) => &[(32, 0.06), (48, 0.018)],
    };
    // Otherwise the example itself draws another picture.
    if has_samples && gl.supports(Feature::HalfTargets) && has_same_triangles {
        compare(Comparison::across_drivers(), image, name);
    }
    for &(tolerance, share) in bounds {
        compare(Comparison::exact().tolerance(tolerance).max_share(share), image, name);
    }
}

#[test]
fn the_triangle_blends_its_corners() {
    check(&[MODERN], |gl| {
        let target = Framebuffer::offscreen(gl, 64, 64)?;
        triangle::draw(&target)?;
        let image = target.read_image()?;
        // The pixel's centre is (1/64, -17/64), where the weights are 0.328, 0.349 and 0.323. The shader takes their roots.
        assert_near(image.pixel(32, 40), [146, 151, 145, 255], 1);
        assert_near(image.pixel(2, 2), [20, 20, 31, 255], 1);
        compare(Comparison::exact().tolerance(1), &image, "triangle");
        Ok(())
    });
}

#[test]
fn the_scene_has_an_orange_ball_and_shadows_on_the_side_away_from_the_sun() {
    check(&[MODERN], |gl| {
        let (image, ()) = render(gl, |target| scene::Scene::new(gl)?.draw(target, 0.0))?;
        // The camera looks at the ball's foot, and the sun is on the left.
        let lit = image.pixel(116, 58);
        let shaded = image.pixel(145, 64);
        assert!(lit[0] > lit[1] && lit[1] > lit[2] + 60 && lit[0] > shaded[0] + 40, "{lit:?} {shaded:?}");
        // Only the sky's blue light reaches a shadow, and the sun's is warm.
        let shadow = image.pixel(218, 84);
        let floor = image.pixel(30, 100);
        assert!(shadow[2] > shadow[0] && floor[0] > floor[2], "{shadow:?} {floor:?}");
        assert_close(gl, &image, "scene", true);
        Ok(())
    });
}

#[test]
fn the_galaxy_is_the_same_by_compute_and_by_transform_feedback() {
    check(&[MODERN], |gl| {
        let (image, missing) = render(gl, |target| galaxy::draw(target, 20_000))?;
        assert_eq!(missing.is_none(), gl.supports(Feature::Compute));
        // Old, warm stars crowd at the origin, which is just above the middle. A corner has only the clear colour.
        let core = image.pixel(125, 60);
        let corner = image.pixel(1, 1);
        assert!(
            core[0] > 200 && core[0] >= core[2] && corner[..3].iter().all(|channel| *channel < 16),
            "{core:?} {corner:?}"
        );
        assert_close(gl, &image, "particles", true);
        Ok(())
    });
}

#[test]
fn the_terrain_is_the_same_tessellated_and_from_a_grid() {
    check(&[MODERN], |gl| {
        let (image, missing) = render(gl, |target| landscape::draw(target, 256))?;
        assert_eq!(
            missing.is_none(),
            gl.supports(Feature::Tessellation)
                && gl.supports(Feature::Glsl(if is_es(gl) { GlslVersion::es(320) } else { GlslVersion::desktop(400) }))
        );
        // The sky is blue away from the sun and warmer towards it, on the right. The camera stands over the lake.
        let left = image.pixel(4, 4);
        let right = image.pixel(251, 4);
        let lake = image.pixel(128, 130);
        assert!(
            left[2] > left[0] + 40 && right[0] > left[0] + 40 && lake[2] > lake[0] + 30,
            "{left:?} {right:?} {lake:?}"
        );
        assert_close(gl, &image, "terrain", missing.is_none());
        Ok(())
    });
}
