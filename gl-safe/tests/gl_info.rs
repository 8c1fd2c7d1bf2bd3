//! `gl-info`, and through it the environment and the search for a driver, each in a process of its own.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

fn command(arguments: &str, settings: &[(&str, &str)]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gl-info"));
    command.args(arguments.split_whitespace()).env_clear().envs(settings.iter().copied());
    command
}

/// The exit status, and what it printed to each stream.
fn run(arguments: &str, settings: &[(&str, &str)]) -> (i32, String, String) {
    let output = command(arguments, settings).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8_lossy(&output.stderr).into(),
    )
}

fn json(arguments: &str, settings: &[(&str, &str)]) -> Value {
    let (status, report, errors) = run(&format!("--json {arguments}"), settings);
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&report).unwrap()
}

/// A folder with the fake EGL, and a copy of it as its client library.
fn fake_egl() -> (tempfile::TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let built = std::env::current_exe().unwrap().with_file_name("libfake_egl.so");
    ["libEGL.so", "libOpenGL.so.0"]
        .iter()
        .for_each(|name| assert!(fs::copy(&built, folder.path().join(name)).unwrap() > 0));
    let path = folder.path().join("libEGL.so").display().to_string();
    (folder, path)
}

#[test]
fn with_no_settings_and_no_display_it_needs_only_libegl() {
    let (status, report, linker) = run("", &[("LD_DEBUG", "files")]);
    assert!(
        status == 0
            && [
                "back end          EGL",
                "\n  shaders                    yes  OpenGL",
                "\n  max_texture_size",
                "\nEGL 1."
            ]
            .iter()
            .all(|it| report.contains(it)),
        "{report}"
    );
    let loaded: Vec<_> =
        linker.lines().filter_map(|line| line.split_once("calling init: ")?.1.rsplit('/').next()).collect();
    assert!(
        loaded.contains(&"libEGL.so.1")
            && !loaded.iter().any(|name| name.starts_with("libGL.") || name.starts_with("libOpenGL")),
        "{loaded:?}"
    );
}

#[test]
fn the_json_has_the_documented_fields_as_the_emulation_leaves_them() {
    let report = json("", &[("GL_SAFE_EMULATE", " gl33 , -instancing ")]);
    assert_eq!([&report["backend"], &report["api"], &report["version"]], ["egl", "gl", "3.3"]);
    assert_eq!(
        report["features"]["compute"],
        json!({ "supported": false, "reason": "needs OpenGL 4.3, OpenGL ES 3.1 or GL_ARB_compute_shader" })
    );
    assert_eq!(
        ["shaders", "vertex_arrays", "debug_output", "instancing"]
            .map(|name| report["features"][name]["supported"].clone()),
        [true, true, false, false]
    );
    assert!(
        report["renderer"].is_string()
            && report["extensions"].is_array()
            && report["limits"]["max_texture_size"] == 8192
    );
}

#[test]
fn es_is_taken_only_where_it_can_do_more_than_the_drivers_gl() {
    // The driver's GL, its GLSL and its ES, and what must be taken. The first is a Raspberry Pi 4.
    let drivers = [
        ("3.1", "140", "3.1", ["gles", "3.1"]),
        ("1.4", "110", "2.0", ["gles", "2.0"]),
        ("2.1", "120", "2.0", ["gl", "2.1"]),
        ("3.3", "330", "3.2", ["gl", "3.3"]),
    ];
    for (desktop, glsl, embedded, expected) in drivers {
        let mut settings = vec![
            ("MESA_GL_VERSION_OVERRIDE", desktop),
            ("MESA_GLSL_VERSION_OVERRIDE", glsl),
            ("MESA_GLES_VERSION_OVERRIDE", embedded),
        ];
        let report = json("", &settings);
        assert_eq!([&report["api"], &report["version"]], expected);
        settings.push(("GL_SAFE_API", "gl"));
        assert_eq!(json("", &settings)["api"], "gl");
    }
}

#[test]
#[ignore = "it needs OSMesa, so `cargo xtask test` runs it"]
fn a_context_that_cannot_draw_comes_after_those_of_every_other_back_end() {
    let (folder, library) = fake_egl();
    fs::rename(library, folder.path().join("libEGL.so.1")).unwrap();
    let only_old_egl = ("LD_LIBRARY_PATH", folder.path().to_str().unwrap());
    assert_eq!(json("", &[only_old_egl, ("GL_SAFE_BACKEND", "egl")])["version"], "1.1");
    assert_eq!(json("", &[only_old_egl])["backend"], "osmesa");
}

#[test]
fn the_active_workarounds_are_shown_with_their_sources() {
    let software = [("LIBGL_ALWAYS_SOFTWARE", "1")];
    let report = json("", &software);
    let [workaround] = &report["workarounds"].as_array().unwrap()[..] else { panic!("{}", report["workarounds"]) };
    assert_eq!(workaround["name"], "barrier-before-changing-texels");
    assert!(["affects", "fault", "source"].iter().all(|field| workaround[field].is_string()));
    let (_, text, _) = run("", &software);
    assert!(text.contains("Workarounds (1)\n  barrier-before-changing-texels"), "{text}");
}

#[test]
fn code_wins_over_the_environment() {
    assert_eq!(json("", &[("GL_SAFE_API", "GLES"), ("GL_SAFE_BACKEND", "")])["api"], "gles");
    assert_eq!(json("--emulate gl21", &[("GL_SAFE_API", "gles"), ("GL_SAFE_EMULATE", "nonsense")])["version"], "2.1");
}

#[test]
fn an_unknown_value_is_an_error_that_lists_the_known_ones() {
    let cases = [
        ("GL_SAFE_BACKEND", "vulkan", "egl, osmesa, glx, wgl, cgl and webgl"),
        ("GL_SAFE_API", "webgl", "gl and gles"),
        ("GL_SAFE_EMULATE", "mac", "gl21, gl33, macos, gles2, gles3, rpi4, phone, webgl2 and webgl1"),
        ("GL_SAFE_EMULATE", "-comput", "compute"),
    ];
    for (name, value, known) in cases {
        let (status, _, errors) = run("", &[(name, value)]);
        assert!(
            status == 2 && errors.contains(&format!("{name} cannot be {value:?}")) && errors.contains(known),
            "{errors}"
        );
    }
    assert_eq!(run("", &[("GL_SAFE_API", "gl"), ("GL_SAFE_EMULATE", "gles2")]).0, 2);
}

#[test]
fn require_sets_the_exit_status() {
    assert_eq!(run("--require shaders vertex_arrays", &[]).0, 0);
    let (status, report, errors) = run("--emulate gl33 --require shaders compute tessellation", &[]);
    assert!(
        status == 1
            && report.is_empty()
            && errors.contains("compute shaders need")
            && errors.contains("tessellation shaders need"),
        "{errors}"
    );
    assert_eq!(run("--require warp_drive", &[]).0, 2);
}

#[test]
fn why_explains_commands_extensions_and_features() {
    let cases = [
        (
            "gles2",
            "glBindVertexArray",
            "glBindVertexArray is confirmed, as glBindVertexArrayOES from GL_OES_vertex_array_object",
        ),
        ("gl33", "DispatchCompute", "glDispatchCompute is not confirmed"),
        ("gl33", "GL_KHR_debug", "GL_KHR_debug is hidden by the emulation\n  it can provide debug_output"),
        ("gl33", "compute", "compute is not supported: it needs OpenGL 4.3"),
        ("gl33", "eglCreateContext", "eglCreateContext is advertised"),
    ];
    for (preset, name, answer) in cases {
        let (status, report, _) = run(&format!("--emulate {preset} --why {name}"), &[]);
        assert!(status == 0 && report.contains(answer), "{report}");
    }
    assert_eq!(run("--why glMadeUp", &[]).0, 2);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command("", &[]).stdout(writer).output().unwrap();
    assert!(output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("panic"));
}

#[test]
fn an_old_egl_gets_a_pbuffer_and_core_names_from_its_client_library() {
    let (_folder, library) = fake_egl();
    let (status, report, errors) = run("", &[("GL_SAFE_EGL_LIBRARY", &library)]);
    assert!(
        status == 0
            && report.starts_with("OpenGL 1.1 on GDI Generic?[2J\n")
            && report.contains("shading language  none"),
        "{report}{errors}"
    );
}

#[test]
fn a_device_that_fails_is_passed_over() {
    let (_folder, library) = fake_egl();
    let working = |devices| {
        let settings = [("GL_SAFE_EGL_LIBRARY", &*library), ("FAKE_EGL_DEVICES", devices)];
        assert_eq!(json("", &settings)["version"], "1.1");
        json("--all", &settings)
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["device"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
            .join(", ")
    };
    assert_eq!(
        ["-++!", "+-", "--", ""].map(working),
        ["device 1, device 2", "device 0", "default display", "default display"]
    );
}

#[test]
fn when_nothing_works_one_error_lists_each_attempt_and_the_packages() {
    let (folder, library) = fake_egl();
    fs::rename(library, folder.path().join("libEGL.so.1")).unwrap();
    ["libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so"]
        .iter()
        .for_each(|name| fs::write(folder.path().join(name), "broken").unwrap());
    let (status, _, errors) =
        run("", &[("LD_LIBRARY_PATH", folder.path().to_str().unwrap()), ("FAKE_EGL_DEVICES", "-!")]);
    let parts = [
        "EGL, device 0: eglInitialize failed with EGL_NOT_INITIALIZED",
        "EGL, default display:",
        "\n  OSMesa: ",
        "\n  GLX: ",
        "libegl-mesa0",
        "libosmesa6",
    ];
    assert!(status == 2 && parts.iter().all(|part| errors.contains(part)), "{errors}");
}
