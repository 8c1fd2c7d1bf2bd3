use std::hint::black_box;

use anyhow::{Result, ensure};
use gl_safe::Image;
use gl_safe::testing::{Comparison, Difference};

use crate::measure::{least, row, seconds};

const WIDTH: u32 = 3840;
const HEIGHT: u32 = 2160;

pub fn compare() -> Result<()> {
    compare_equal()?;
    compare_across_drivers()
}

/// Shaded discs, as one driver draws them. Another rounds each pixel in its own way, and moves each edge a little.
fn discs(is_other_driver: bool) -> Result<Image> {
    let image = Image::from_fn(WIDTH, HEIGHT, |x, y| {
        let [across, down] = [x, y].map(|place| (place % 200) as f32 - 100.0);
        let distance = across.hypot(down) + if is_other_driver { 0.1 } else { 0.0 };
        let level = if distance < 80.0 { 230 - (across + 100.0) as u8 / 2 } else { 40 + (y / 40) as u8 };
        let noise = (x.wrapping_mul(2_654_435_761) ^ y.wrapping_mul(40_503)) >> 13;
        let level = if is_other_driver { level + (noise % 5) as u8 - 2 } else { level };
        [level, level - 20, 255 - level, 255]
    })?;
    Ok(image)
}

/// The comparison includes its own decoding of the reference.
fn compare_across_drivers() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("discs.png");
    discs(false)?.save_png(&path)?;
    let image = discs(true)?;
    let comparison = Comparison::across_drivers().bless(false).report_dir(folder.path());
    let mut ours = || Ok(comparison.check(&image, &path)?);
    let [ours, decoding] = least(10, [&mut ours, &mut || Ok(Image::load_png(&path).map(drop)?)])?;
    row("`across_drivers` on a 4K file", ours, ("decoding it", decoding), Some(2.0), seconds);
    Ok(())
}

fn compare_equal() -> Result<()> {
    let image = Image::from_fn(WIDTH, HEIGHT, |x, y| (x * y).to_le_bytes())?;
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
