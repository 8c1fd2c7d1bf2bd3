use std::hint::black_box;

use anyhow::{Result, ensure};
use gl_safe::Image;
use gl_safe::testing::Difference;

use crate::measure::{least, row, seconds};

pub fn compare() -> Result<()> {
    let image = Image::from_fn(3840, 2160, |x, y| (x * y).to_le_bytes())?;
    let copy = image.clone();
    let check = |is_equal: bool| {
        ensure!(is_equal, "equal images differ");
        Ok(())
    };
    let mut ours = || check(Difference::between(black_box(&image), &copy, 0).is_some_and(|it| it.pixels == 0));
    let [ours, plain] = least(30, [&mut ours, &mut || check(black_box(image.as_bytes()) == copy.as_bytes())])?;
    row("Comparing two equal 4K images", ours, ("their bytes", plain), Some(2.0), seconds);
    Ok(())
}
