//! The window of the tutorial's crate.

use gl_safe::Image;

use crate::screen::Screen;
use crate::tool;

const BACKGROUND: [u8; 4] = [0, 51, 102, 255];

/// The texture's orange under any light, which has half as much green as red.
fn is_orange(&[red, green, blue, _]: &[u8; 4]) -> bool {
    red >= 50 && blue == 0 && green.abs_diff(red / 2) <= 1
}

fn shows_the_cube(image: &Image) -> bool {
    let orange_pixels = image.pixels().iter().filter(|pixel| is_orange(pixel)).count();
    image.pixel(2, 2) == BACKGROUND && orange_pixels > 20_000
}

#[test]
fn the_cube_turns_in_its_window() {
    let mut screen = Screen::show(&mut tool::program("cube"));
    let first = screen.wait_for("the cube", shows_the_cube);
    screen.wait_for("the cube at another angle", |image| shows_the_cube(image) && image.pixels() != first.pixels());
}
