//! `gl-info --self-test`, on llvmpipe and on drivers that lie, crash and hang.
#![cfg(target_os = "linux")]

use std::process::{Command, Output};

use gl_safe::Feature;
use serde_json::Value;

/// A preset with few features, and so a short run.
const SMALL: &str = "--emulate gl21";
/// Only the check of `multi_draw` calls this.
const RARE_COMMAND: &str = "glMultiDrawElements";

fn run(arguments: &str, settings: &[(&str, &str)]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_gl-info"))
        .args(arguments.split_whitespace())
        .env_clear()
        .envs([("LIBGL_ALWAYS_SOFTWARE", "1"), ("GALLIUM_DRIVER", "llvmpipe")])
        .envs(settings.iter().copied())
        .output()
        .unwrap()
}

/// The JSON of a run that must exit with this status.
#[track_caller]
fn report(status: i32, arguments: &str, settings: &[(&str, &str)]) -> Value {
    let output = run(&format!("--self-test --json {arguments}"), settings);
    assert_eq!(output.status.code(), Some(status), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn features_with<'a>(report: &'a Value, result: &str) -> Vec<&'a str> {
    let rows = report["features"].as_object().unwrap();
    rows.iter().filter(|(_, row)| row["result"] == result).map(|(name, _)| name.as_str()).collect()
}

/// Runs with a fault in one command, and demands that it changes one row and no other. Gives that row.
#[track_caller]
fn row_with_fault(fault: &str, arguments: &str) -> Value {
    let library = std::env::current_exe().unwrap().with_file_name("libfaulty_egl.so");
    let fault = format!("{fault}:{RARE_COMMAND}");
    let settings = [("GL_SAFE_EGL_LIBRARY", library.to_str().unwrap()), ("FAULTY_EGL", &fault)];
    let mut faulty = report(1, &format!("{SMALL} {arguments}"), &settings);
    assert_eq!(faulty["passed"], false);

    let mut healthy = report(0, SMALL, &settings[..1]);
    assert_eq!(healthy["features"]["multi_draw"].take()["result"], "ok");
    let row = faulty["features"]["multi_draw"].take();
    assert_eq!(faulty["features"], healthy["features"]);
    row
}

#[test]
fn the_table_has_a_header_and_a_row_for_each_feature() {
    let output = run("--self-test --emulate gl33", &[]);
    let table = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(0), "{table}");
    let version = concat!("\ngl-safe    ", env!("CARGO_PKG_VERSION"), "\n");
    let parts = ["vendor     Mesa", "\nrenderer   llvmpipe", "\nback end   egl\n", "\nemulation  gl33\n", version];
    assert!(parts.iter().all(|part| table.contains(part)), "{table}");
    for feature in Feature::all() {
        assert!(table.contains(&format!("\n{} ", feature.name().unwrap())), "{feature:?}");
    }
    assert!(table.contains("\ninstancing                  ok\n"), "{table}");
    assert!(table.contains("\ncompute                     unclaimed  "), "{table}");
    assert!(table.contains(" 0 wrong, 0 crashed, 0 hung, "), "{table}");
}

#[test]
fn the_json_follows_the_environment_and_never_calls_an_unchecked_feature_ok() {
    let report = report(0, "", &[("GL_SAFE_EMULATE", "gles3,-instancing")]);
    assert_eq!(report["passed"], true);
    assert_eq!(report["backend"], "egl");
    assert_eq!(report["gl_safe"], env!("CARGO_PKG_VERSION"));
    assert!(report["context"].as_str().unwrap().starts_with("OpenGL ES 3.0"));

    let features = &report["features"];
    assert_eq!(features.as_object().unwrap().len(), Feature::all().len());
    assert_eq!(features["etc2"], serde_json::json!({ "result": "ok", "detail": null }));
    assert_eq!(features["invalidation"]["result"], "called");
    assert_eq!(features["instancing"]["result"], "unclaimed");
    assert_eq!(features["instance_attributes"]["result"], "not run");
    assert_eq!(features["instance_attributes"]["detail"], "the check needs instanced draws");
    for (result, count) in report["counts"].as_object().unwrap() {
        assert_eq!(*count, features_with(&report, result).len(), "{result}");
    }
}

#[test]
fn all_gives_a_report_for_each_renderer() {
    let listed: Value = serde_json::from_slice(&run("--all --json --emulate gles2", &[]).stdout).unwrap();
    let devices = |all: &Value| all.as_array().unwrap().iter().map(|one| one["device"].clone()).collect::<Vec<_>>();
    let tested = report(0, "--all --emulate gles2", &[]);
    assert_eq!(devices(&tested), devices(&listed));
    assert_eq!(tested[0]["features"]["drawing"]["result"], "ok");
}

/// This also shows that each check can fail.
#[test]
fn a_driver_that_draws_nothing_passes_only_what_needs_no_gpu() {
    // It reads back whatever `malloc` gives it, so that is filled with 27, which no check expects.
    let scrambled_memory = ("GLIBC_TUNABLES", "glibc.malloc.perturb=228:glibc.malloc.tcache_count=0");
    let report = report(1, "", &[("GALLIUM_NOOP", "1"), scrambled_memory]);
    assert_eq!(report["renderer"], "NOOP");
    // Messages never leave the CPU, and a wait ends at once.
    let mut passed = features_with(&report, "ok");
    passed.sort_unstable();
    assert_eq!(passed, ["blocking_waits", "debug_labels", "debug_output"]);
}

#[test]
fn a_driver_that_claims_an_extension_which_it_lacks_is_caught() {
    let softpipe = ("GALLIUM_DRIVER", "softpipe");
    let honest = report(1, "", &[softpipe]);
    assert_eq!(honest["features"]["advanced_blending"]["result"], "unclaimed");
    let lying = report(1, "", &[softpipe, ("MESA_EXTENSION_OVERRIDE", "+GL_KHR_blend_equation_advanced")]);
    assert_eq!(lying["features"]["advanced_blending"]["result"], "wrong");
}

#[test]
fn a_command_that_does_nothing_is_a_wrong_row_whatever_the_driver_prints() {
    let row = row_with_fault("ignore", "");
    assert_eq!(row["result"], "wrong");
    assert_eq!(row["detail"], r#"two ranges of indices: found "........", expected "....##.#""#);
}

#[test]
fn a_crash_costs_one_row() {
    let row = row_with_fault("crash", "");
    assert_eq!(row["result"], "crashed");
    assert!(row["detail"].as_str().unwrap().contains("SIGABRT"), "{row}");
}

#[test]
fn a_driver_that_ends_the_process_with_success_has_crashed_too() {
    assert_eq!(row_with_fault("exit", "")["result"], "crashed");
}

#[test]
fn a_hang_costs_one_row() {
    let row = row_with_fault("hang", "--check-timeout 8");
    assert_eq!(row, serde_json::json!({ "result": "hung", "detail": "no answer in 8 s" }));
}

#[test]
fn no_context_and_wrong_options_exit_with_2() {
    let output = run("--self-test", &[("GL_SAFE_EGL_LIBRARY", "/no/such/libEGL.so")]);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stdout.is_empty() && errors.contains("/no/such/libEGL.so"), "{errors}");

    for arguments in ["--self-test --why compute", "--self-test --check-timeout 0", "--check-timeout 5"] {
        assert_eq!(run(arguments, &[]).status.code(), Some(2), "{arguments}");
    }
}
