//! The other tests accept `Unsupported` where the context lacks a feature. This one holds what it may lack.

use gl_safe::*;

use crate::support::*;

const TABLE: &str = include_str!("expected_features.txt");
const ABSENT: &str = "-";
const PRESENT: &str = "y";

/// One line of the table: its subject, and a cell for each driver.
struct Row {
    subject: &'static str,
    cells: Vec<&'static str>,
}

/// The first row names the drivers.
fn rows() -> Vec<Row> {
    let lines = TABLE.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let row = |line: &'static str| {
        let mut words = line.split_whitespace();
        Row { subject: words.next().unwrap(), cells: words.collect() }
    };
    lines.map(row).collect()
}

/// Every subject, with the cell that the context would have in the table.
fn survey(gl: &Context) -> Vec<(String, String)> {
    let plain = |feature| if gl.supports(feature) { PRESENT } else { ABSENT }.to_owned();
    let mut cells: Vec<_> = Feature::all().map(|it| (it.name().unwrap().to_owned(), plain(it))).collect();
    for number in [110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460] {
        cells.push((format!("glsl_{number}"), plain(Feature::Glsl(GlslVersion::desktop(number)))));
    }
    for number in [100, 300, 310, 320] {
        cells.push((format!("glsl_{number}_es"), plain(Feature::Glsl(GlslVersion::es(number)))));
    }
    let uses =
        [(FormatUse::Sample, 's'), (FormatUse::Filter, 'f'), (FormatUse::Render, 'r'), (FormatUse::Storage, 'i')];
    for format in Format::all() {
        let allowed = uses.iter().filter(|(usage, _)| gl.supports(Feature::Format(format, *usage)));
        let letters: String = allowed.map(|(_, letter)| letter).collect();
        cells.push((format.to_string(), if letters.is_empty() { ABSENT.to_owned() } else { letters }));
    }
    cells
}

fn includes(found: &str, expected: &str) -> bool {
    expected == ABSENT || expected.chars().all(|letter| found.contains(letter))
}

#[test]
fn the_driver_has_the_features_that_are_listed_for_it() {
    let gl = context();
    let rows = rows();
    let drivers = &rows[0].cells;
    // Outside the matrix the driver may be any, and is held to the least that we draw on.
    let named = setting("GL_TEST_DRIVER");
    let driver = named.as_deref().unwrap_or(if is_webgl(&gl) {
        "webgl1"
    } else if is_es(&gl) {
        "gles2"
    } else {
        "gl21"
    });
    let column = drivers.iter().position(|name| *name == driver).expect("the table has no such driver");
    let version = gl.description().version_string();
    let listed_mesa = if driver.ends_with("26") { "Mesa 26.2." } else { "Mesa 22.3." };
    assert!(!driver.ends_with("26") || version.contains(listed_mesa), "{version} is not {listed_mesa}");
    let is_exact = named.is_some() && !IN_BROWSER && (version.contains(listed_mesa) || !version.contains("Mesa"));
    // A core profile, or WebGL 2, drops these, so they are not among the least.
    let is_dropped = |subject: &str| {
        named.is_none()
            && (matches!(subject, "compatibility_profile" | "greatest_index") || subject.starts_with("glsl_1"))
    };

    let survey = survey(&gl);
    let mut differences = Vec::new();
    for (subject, found) in &survey {
        let expected = rows.iter().find(|row| row.subject == subject).map(|row| row.cells[column]);
        let agrees = |expected| if is_exact { found == expected } else { includes(found, expected) };
        if !expected.is_some_and(agrees) && !is_dropped(subject) {
            differences.push(format!("\n  {driver} {subject} is {found} and is listed as {expected:?}"));
        }
    }
    assert!(differences.is_empty(), "{} differs from the table:{}", gl.capabilities(), differences.concat());
    assert_eq!(rows.len() - 1, survey.len(), "the table lists something that does not exist");
}

/// So what passes under a preset on a desktop finds all that it needs in this browser.
#[cfg(target_family = "wasm")]
#[test]
fn a_preset_for_webgl_has_the_same_features_in_a_browser_as_on_a_desktop() {
    let preset = if context().description().version().major == 2 { Preset::WebGl1 } else { Preset::WebGl2 };
    let rows = rows();
    let column = rows[0].cells.iter().position(|name| *name == preset.name()).unwrap();
    for (subject, found) in survey(&Context::builder().emulate(preset).headless().unwrap()) {
        assert_eq!(found, rows.iter().find(|row| row.subject == subject).unwrap().cells[column], "{subject}");
    }
}
