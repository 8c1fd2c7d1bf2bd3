//! The `testing` module, and images as files.

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use gl_safe::testing::{Comparison, Failure, Problem};
use gl_safe::*;
use png::{BitDepth, ColorType};
use support::*;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn comparison(&self) -> Comparison {
        Comparison::exact().bless(false).report_dir(self.path("report"))
    }

    fn with(self, name: &str, image: &Image) -> Self {
        image.save_png(self.path(name)).unwrap();
        self
    }
}

fn flat(width: u32, height: u32, color: [u8; 4]) -> Image {
    Image::from_fn(width, height, |_, _| color).unwrap()
}

fn report(failure: &Failure) -> String {
    fs::read_to_string(failure.report_path().unwrap()).unwrap()
}

#[test]
fn tolerance_count_and_share_are_exact_bounds_and_alpha_counts() {
    let folder = Folder::new().with("grey.png", &flat(10, 10, [100; 4]));
    let image = Image::from_fn(10, 10, |x, y| [100, 100, 100, if y * 10 + x < 29 { 103 } else { 100 }]).unwrap();
    let passes = |comparison: Comparison| comparison.check(&image, folder.path("grey.png")).is_ok();
    let base = || folder.comparison();
    assert_eq!(
        [base(), base().tolerance(2), base().max_pixels(28), base().max_share(0.289), base().max_share(29.0)]
            .map(passes),
        [false; 5]
    );
    assert_eq!(
        [base().tolerance(3), base().max_pixels(29), base().max_share(0.29), base().max_pixels(1).max_share(0.5)]
            .map(passes),
        [true; 4]
    );
}

#[test]
fn a_failure_gives_the_figures_the_renderer_and_the_paths() -> Result<(), Error> {
    let gl = context();
    let folder = Folder::new().with("sky.png", &flat(4, 2, BLUE));
    let painter = Painter::new(&gl)?;
    let target = Framebuffer::offscreen(&gl, 4, 2)?;
    target.render(|pass| {
        pass.clear_color(floats(BLUE)).and(painter.band(pass, &painter.plain, [0.5, 1.0, 0.0], [9, 0, 255, 255]))
    })?;
    let failure = folder.comparison().check(&target.read_image()?, folder.path("sky.png")).unwrap_err();
    let message = failure.to_string();
    assert!(message.starts_with("2 of 8 pixels (25.000%) differ, by up to 9 at (3, 0); none may differ"), "{message}");
    let paths = [
        &folder.path("sky.png"),
        failure.actual_path().unwrap(),
        failure.difference_path().unwrap(),
        failure.report_path().unwrap(),
    ];
    assert!(
        message.contains(gl.description().renderer())
            && paths.iter().all(|path| message.contains(path.to_str().unwrap())),
        "{message}"
    );
    assert_eq!(Image::load_png(paths[1])?, target.read_image()?);
    assert_eq!(Image::load_png(paths[2])?.pixels()[2..4], [[218, 218, 218, 255], [230, 0, 0, 255]]);
    assert_eq!(report(&failure).matches("src=\"data:image/png;base64,").count(), 3);
    Ok(())
}

#[test]
fn a_missing_reference_and_another_size_fail_whatever_is_allowed() {
    let folder = Folder::new().with("wide.png", &flat(2, 1, RED));
    let check = |name| {
        folder.comparison().tolerance(255).max_share(1.0).check(&flat(1, 2, RED), folder.path(name)).unwrap_err()
    };
    assert!(matches!(check("none.png").problem(), Problem::Missing) && !folder.path("none.png").exists());
    assert!(matches!(check("wide.png").problem(), Problem::Size { actual: (1, 2), reference: (2, 1), .. }));
}

#[test]
fn blessing_writes_what_differs_and_leaves_what_matches_untouched() {
    let folder = Folder::new().with("close.png", &flat(1, 1, [254, 0, 0, 255])).with("wrong.png", &flat(1, 1, BLUE));
    fs::write(folder.path("junk.png"), "junk").unwrap();
    let before = fs::read(folder.path("close.png")).unwrap();
    for name in ["close.png", "wrong.png", "junk.png", "new/folder/new.png"] {
        folder.comparison().tolerance(1).bless(true).assert(&flat(1, 1, RED), folder.path(name));
        assert_eq!(Image::load_png(folder.path(name)).unwrap() == flat(1, 1, RED), name != "close.png");
    }
    assert_eq!(
        (fs::read(folder.path("close.png")).unwrap(), fs::read_dir(folder.path("")).unwrap().count()),
        (before, 4)
    );
    assert!(folder.comparison().bless(true).check(&flat(1, 1, RED), folder.path("junk.png/under a file.png")).is_err());
}

#[test]
fn names_stay_text_and_stay_inside_the_report_folder() {
    let folder = Folder::new();
    for name in
        ["../../escaped", "/etc/escaped", "<script>alert(\"x\")</script>&amp;", "a\0b\\..\\c", &"é".repeat(5000), ""]
    {
        let failure = folder.comparison().name(name).check(&flat(1, 1, RED), folder.path("<b>.png")).unwrap_err();
        assert_eq!(failure.actual_path().unwrap().parent(), Some(&*folder.path("report")));
        assert!(!report(&failure).contains("<script>") && !report(&failure).contains("<b>"));
    }
    let page = fs::read_to_string(folder.path("report/report.html")).unwrap();
    assert!(
        page.contains("<h2>&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt;&amp;amp;</h2>")
            && page.contains("6 images differ")
    );
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

/// Fails when it is run by `one_report_holds_a_whole_run…`, which is the only time that it has a name to fail under.
#[test]
fn the_environment_chooses_the_folder_and_blesses() {
    let folder = Folder::new().with("red.png", &flat(1, 1, RED));
    match std::env::var("FAILING_REFERENCE") {
        Ok(path) => testing::assert_image(&flat(1, 1, GREEN), path),
        Err(_) => testing::assert_image(&flat(1, 1, RED), folder.path("red.png")),
    }
}

#[test]
fn one_report_holds_a_whole_run_of_threads_and_processes_and_nothing_of_the_last_run() {
    let folder = Folder::new();
    fs::create_dir(folder.path("report")).and(fs::write(folder.path("report/mine.part"), "")).unwrap();
    let process = |run: &str, reference: usize, bless: &str| {
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        command.arg("the_environment_chooses").env("FAILING_REFERENCE", folder.path(&format!("{reference}.png")));
        command
            .envs([("NEXTEST_RUN_ID", run), ("GL_SAFE_BLESS", bless)])
            .env("GL_SAFE_REPORT_DIR", folder.path("report"));
        command.output().unwrap().status.success()
    };
    let sections = || fs::read_to_string(folder.path("report/report.html")).unwrap().matches("<section>").count();
    std::thread::scope(|scope| {
        (0..8).for_each(|reference| drop(scope.spawn(move || assert!(!process("first", reference, "")))))
    });
    assert_eq!(sections(), 8);
    assert!(
        process("first", 0, "1") && process("first", 0, "0") && !process("first", 0, "yes") && process("first", 0, "")
    );
    assert_eq!(sections(), 7);
    assert!(!process("second", 1, ""));
    assert_eq!((sections(), folder.path("report/mine.part").exists()), (1, true));
}

fn encode(
    path: &Path,
    (width, height): (u32, u32),
    (color, depth): (ColorType, BitDepth),
    data: &[u8],
    more: impl FnOnce(&mut png::Encoder<'_, fs::File>),
) {
    let mut encoder = png::Encoder::new(fs::File::create(path).unwrap(), width, height);
    encoder.set_color(color);
    encoder.set_depth(depth);
    more(&mut encoder);
    encoder.write_header().unwrap().write_image_data(data).unwrap();
}

/// A PNG file with this header and these bytes, deflated as one stored block.
fn by_hand(size: [u32; 2], is_interlaced: bool, rows: &[u8]) -> Vec<u8> {
    let chunk = |name: &[u8], data: &[u8]| {
        [&(data.len() as u32).to_be_bytes(), name, data, &crc32fast::hash(&[name, data].concat()).to_be_bytes()]
            .concat()
    };
    let (low, high) =
        rows.iter().fold((1, 0), |(low, high), byte| (low + u32::from(*byte), high + low + u32::from(*byte)));
    let len = rows.len() as u16;
    let stream =
        [&[0x78, 1, 1][..], &len.to_le_bytes(), &(!len).to_le_bytes(), rows, &(high << 16 | low).to_be_bytes()]
            .concat();
    let header = [size.map(u32::to_be_bytes).as_flattened(), &[8, 0, 0, 0, is_interlaced.into()]].concat();
    [&b"\x89PNG\r\n\x1a\n"[..], &chunk(b"IHDR", &header), &chunk(b"IDAT", &stream), &chunk(b"IEND", &[])].concat()
}

#[test]
fn a_reference_that_was_saved_again_compares_by_its_pixels() {
    let folder = Folder::new();
    let black = [0, 0, 0, 255];
    let path = folder.path("saved.png");
    let cases: [(_, &[u8], _); 6] = [
        ((ColorType::Rgb, BitDepth::Eight), &[1, 2, 3, 4, 5, 6], [[1, 2, 3, 255], [4, 5, 6, 255]]),
        ((ColorType::Grayscale, BitDepth::One), &[0b0100_0000], [black, WHITE]),
        ((ColorType::Grayscale, BitDepth::Four), &[0x1f], [[17, 17, 17, 255], WHITE]),
        ((ColorType::GrayscaleAlpha, BitDepth::Eight), &[9, 8, 7, 0], [[9, 9, 9, 8], [7, 7, 7, 0]]),
        (
            (ColorType::Rgba, BitDepth::Sixteen),
            &[1, 1, 2, 2, 0x80, 0x7f, 0xfe, 0xff, 0, 0, 0, 0, 0, 0x81, 255, 255],
            [[1, 2, 128, 254], [0, 0, 1, 255]],
        ),
        ((ColorType::Indexed, BitDepth::Two), &[0b0100_0000], [GREEN, [255, 0, 0, 7]]),
    ];
    for (kind, data, expected) in cases {
        encode(&path, (2, 1), kind, data, |encoder| {
            encoder.set_source_gamma(png::ScaledFloat::new(1.0));
            if kind.0 == ColorType::Indexed {
                encoder.set_palette(vec![255, 0, 0, 0, 255, 0]);
                encoder.set_trns(vec![7]);
            }
        });
        folder.comparison().assert(&Image::new(2, 1, expected.into()).unwrap(), &path);
    }
    // Passes 1, 6 and 7 of Adam7 hold the pixels of a 2 x 2 image, and each row starts with its filter.
    fs::write(&path, by_hand([2, 2], true, &[0, 10, 0, 20, 0, 30, 40])).unwrap();
    folder.comparison().assert(&Image::new(2, 2, [10, 20, 30, 40].map(|it| [it, it, it, 255]).into()).unwrap(), &path);
}

#[test]
fn a_file_that_is_no_usable_image_names_its_cause() {
    let folder = Folder::new().with("whole.png", &Image::from_fn(16, 16, |x, y| [(x * y) as u8; 4]).unwrap());
    let whole = fs::read(folder.path("whole.png")).unwrap();
    let problem = |bytes: &[u8]| {
        fs::write(folder.path("bad.png"), bytes).unwrap();
        match Image::load_png(folder.path("bad.png")) {
            Err(Error::BadImage { problem, .. }) => problem,
            other => panic!("{other:?}"),
        }
    };
    (0..whole.len()).for_each(|len| assert_eq!(problem(&whole[..len]), ImageProblem::Truncated, "{len} bytes"));
    assert_eq!(problem(b"\xff\xd8\xff\xe0 a JPEG"), ImageProblem::NotPng);
    assert!(matches!(problem(&[&whole[..60], &[!whole[60]], &whole[61..]].concat()), ImageProblem::Damaged(_)));
    assert!(matches!(problem(&by_hand([16_385, 16_384], false, &[0])), ImageProblem::TooLarge { width: 16_385, .. }));
    assert!(matches!(problem(&by_hand([i32::MAX as u32; 2], false, &[0])), ImageProblem::TooLarge { .. }));
    assert_eq!(
        problem(b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n"),
        ImageProblem::GitLfsPointer
    );
    assert!(
        folder
            .comparison()
            .check(&flat(1, 1, RED), folder.path("bad.png"))
            .unwrap_err()
            .to_string()
            .contains("run `git lfs pull`")
    );
}

fn panic_message(work: impl FnOnce()) -> String {
    *std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_err().downcast().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_under_each_preset_names_those_that_failed() {
    let mut seen = Vec::new();
    let message = panic_message(|| {
        testing::for_each_preset(|gl| {
            seen.extend(gl.capabilities().emulation().preset());
            assert!(gl.description().version() != Version::new(4, 1), "not on a Mac");
            gl.require(Feature::Instancing)
        })
    });
    assert!(
        Preset::all().eq(seen)
            && message.starts_with("the test failed under gl21, macos and gles2\n\nunder gl21: instanced draws need"),
        "{message}"
    );
    assert!(message.contains("under macos: not on a Mac"));
}

#[test]
fn a_test_context_names_what_is_still_alive() {
    let gl = testing::context();
    let _leaked = Sampler::linear(&gl).unwrap();
    let labelled = Buffer::new(&gl, &[0u8]).unwrap();
    labelled.set_label("stars").unwrap();
    assert!(panic_message(|| gl.assert_no_live_objects()).ends_with("sampler and buffer \"stars\""));
}

#[test]
fn images_convert_and_refuse_wrong_sizes() {
    let ours = Image::from_fn(3, 2, |x, y| [x as u8, y as u8, 0, 9]).unwrap();
    let theirs = image::RgbaImage::from(ours.clone());
    assert_eq!((theirs.get_pixel(2, 1).0, ours.get(3, 0), ours.pixel(u32::MAX, 0)), ([2, 1, 0, 9], None, NOTHING));
    assert_eq!(Image::try_from(&image::DynamicImage::from(theirs)).unwrap(), ours);
    assert_rule(Image::try_from(&image::RgbaImage::new(0, 4)), Rule::EmptySize);
    assert_error!(Image::new(2, 2, vec![RED; 3]), Error::SizeMismatch { .. });
    assert_error!(Image::from_fn(u32::MAX, u32::MAX, |_, _| RED), Error::OutOfMemory);
    assert_error!(ours.save_png("no/such/folder/image.png"), Error::Io { .. });
}

#[test]
fn the_bytes_of_an_image_are_those_of_its_file() -> Result<(), Error> {
    let folder = Folder::new();
    let image = Image::new(2, 1, vec![RED, [1, 2, 3, 4]])?;
    image.save_png(folder.path("image.png"))?;
    let bytes = image.to_png()?;
    assert_eq!(bytes, fs::read(folder.path("image.png")).unwrap());
    assert_eq!(Image::from_png(&bytes)?.pixels(), image.pixels());
    assert_error!(Image::from_png(&bytes[..bytes.len() / 2]), Error::BadImage { .. });
    Ok(())
}

#[test]
#[should_panic(expected = "1 of 2 pixels")]
fn a_reference_in_memory_is_compared_too() {
    let image = Image::new(2, 1, vec![RED, GREEN]).unwrap();
    Comparison::exact().assert_matches(&image, &image);
    Comparison::exact().assert_matches(&image, &Image::new(2, 1, vec![RED, BLUE]).unwrap());
}
