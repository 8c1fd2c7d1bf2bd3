//! The playground.

use std::fs;
use std::path::Path;
use std::process::Command;

use gl_safe::{Image, Preset};

use crate::ktx2::{BC1_RGBA_UNORM, Ktx2};
use crate::screen::{Screen, WIDTH};
use crate::tool::{assert_centre, assert_refused, command, picture};

fn playground(folder: &Path, text: &str) -> Command {
    let path = folder.join("main.frag");
    fs::write(&path, text).unwrap();
    command("playground", &path)
}

#[test]
fn a_uniform_starts_at_its_initialiser_and_can_be_set() {
    let folder = tempfile::tempdir().unwrap();
    let text = "uniform vec2 tint = vec2(0.2, 0.4); uniform float time; uniform vec2 resolution; out vec4 color;
        void main() { color = vec4(tint, time * resolution.x / 255.0, 1); }";
    assert_centre(&picture(playground(folder.path(), text).args(["--time", "2"])), [51, 102, 192]);
    assert_centre(&picture(playground(folder.path(), text).args(["--set", "tint=1,0.6"])), [255, 153, 0]);
    assert_refused(playground(folder.path(), text).args(["--set", "tnit=1,0"]), "tnit");
    assert_refused(playground(folder.path(), text).args(["--set", "tint=1"]), "tint");
}

#[test]
fn a_sampler_takes_a_ktx2_file() {
    let folder = tempfile::tempdir().unwrap();
    let green = Ktx2::d2(BC1_RGBA_UNORM, 4, 4, vec![0x07e0u64.to_le_bytes().to_vec()]);
    fs::write(folder.path().join("green.ktx2"), green.bytes()).unwrap();
    let text = "uniform sampler2D image; in vec2 uv; out vec4 color; void main() { color = texture(image, uv); }";
    let mut command = playground(folder.path(), text);
    assert_centre(&picture(command.current_dir(folder.path()).args(["--set", "image=green.ktx2"])), [0, 255, 0]);
}

#[test]
fn a_file_can_choose_its_own_version() {
    let folder = tempfile::tempdir().unwrap();
    let text = "#version 100\nvoid main() { gl_FragColor = vec4(0, 1, 1, 1); }";
    let mut command = playground(folder.path(), text);
    assert_centre(&picture(command.env("GL_SAFE_EMULATE", Preset::Gles2.to_string())), [0, 255, 255]);
}

#[test]
fn an_error_in_an_included_file_names_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("part.glsl"), "\nfloat broken() { return undeclared; }").unwrap();
    assert_refused(&mut playground(folder.path(), "#include \"part.glsl\"\nvoid main() {}"), "part.glsl:2");
}

#[test]
fn the_sample_draws() {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/playground/sample/rings.frag");
    let image = picture(&mut command("playground", &sample));
    assert!(image.pixels().iter().any(|pixel| pixel[0] > 150), "it has no rings");
}

#[test]
fn a_window_reloads_on_save_and_shows_an_error_over_the_last_good_frame() {
    let folder = tempfile::tempdir().unwrap();
    let save =
        |tint: &str| fs::write(folder.path().join("tint.glsl"), format!("const vec3 TINT = vec3({tint});")).unwrap();
    let corner = |image: &Image| image.pixel(WIDTH - 2, 2);
    // Only the text of an error is reddish.
    let has_error = |image: &Image| image.pixels().iter().any(|[red, green, blue, _]| *red / 3 > *green.max(blue) / 2);

    save("0, 1, 0");
    let text = "#include \"tint.glsl\"\nout vec4 color; void main() { color = vec4(TINT, 1); }";
    let mut screen = Screen::show(&mut playground(folder.path(), text));
    screen.wait_for("green", |image| corner(image) == [0, 255, 0, 255] && !has_error(image));
    save("undeclared");
    assert_eq!(corner(&screen.wait_for("the error", has_error)), [0, 255, 0, 255]);
    save("0, 0, 1");
    screen.wait_for("blue", |image| corner(image) == [0, 0, 255, 255] && !has_error(image));
}
