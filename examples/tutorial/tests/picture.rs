use cube::Renderer;
use gl_safe::testing::{self, Comparison};
use gl_safe::{Error, Framebuffer, Image};

fn picture(seconds: f32) -> Result<Image, Error> {
    let gl = testing::context();
    let target = Framebuffer::offscreen(&gl, 256, 256)?;
    Renderer::new(&gl)?.draw(&target, seconds)?;
    target.read_image()
}

#[test]
fn the_front_is_lit_by_its_angle_to_the_light() -> Result<(), Error> {
    // At first the front faces the camera, so its light is 0.2 + 0.8 * 0.8 = 0.84.
    let image = picture(0.0)?;
    assert_eq!(image.pixel(110, 110), [210, 210, 210, 255]);
    assert_eq!(image.pixel(146, 110), [210, 105, 0, 255]);
    assert_eq!(image.pixel(0, 0), [0, 51, 102, 255]);
    Ok(())
}

#[test]
fn the_turned_cube_looks_as_it_did() -> Result<(), Error> {
    Comparison::across_drivers().assert(&picture(0.9)?, "tests/references/cube.png");
    Ok(())
}
