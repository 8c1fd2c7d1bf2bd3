//! Blessing never loses a good reference.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gl_safe::Preset;
use gl_safe::testing::{self, Problem};

use crate::folder::{Folder, drawn, flat};
use crate::support::*;

const BLESS: (&str, &str) = ("GL_SAFE_BLESS", "1");
const PRESETS: [Preset; 3] = [Preset::Gl21, Preset::Gl33, Preset::MacOs];

/// Gives the message of a failure.
fn bless_under_presets(folder: &Folder, color: impl Fn(Preset) -> [u8; 4]) -> Option<String> {
    let run = || {
        testing::for_presets(PRESETS, |gl| {
            let image = drawn(gl, color(gl.capabilities().emulation().preset().unwrap()))?;
            folder.comparison().bless(true).assert(&image, folder.path("sky.png"));
            Ok(())
        });
    };
    catch_unwind(AssertUnwindSafe(run)).err().map(|panic| *panic.downcast().unwrap())
}

#[test]
fn one_preset_that_draws_wrongly_fails_and_the_old_reference_stays() {
    for wrong in PRESETS {
        for old in [None, Some(BLUE), Some(GREEN)] {
            let folder = old.iter().fold(Folder::new(), |folder, old| folder.with("sky.png", &flat(*old)));
            let message = bless_under_presets(&folder, |preset| if preset == wrong { RED } else { BLUE }).unwrap();
            assert!(message.contains(&format!("under {wrong} (")), "{message}");
            assert_eq!(folder.color("sky.png"), old, "{wrong} was wrong");
        }
    }
}

#[test]
fn presets_that_agree_replace_the_reference() {
    let folder = Folder::new();
    for color in [RED, BLUE, BLUE, GREEN] {
        assert_eq!(bless_under_presets(&folder, |_| color), None);
        assert_eq!(folder.color("sky.png"), Some(color));
    }
}

#[test]
fn two_tests_that_bless_different_pictures_into_one_path_are_both_named() {
    let folder = Folder::new().with("sky.png", &flat(GREEN));
    fs::create_dir(folder.path("other")).unwrap();
    let bless =
        |name: &str, color, path| folder.comparison().name(name).bless(true).check(&flat(color), folder.path(path));
    let outcomes = std::thread::scope(|scope| {
        let threads = [("dawn", RED, "sky.png"), ("noon", BLUE, "other/../sky.png")]
            .map(|(name, color, path)| scope.spawn(move || bless(name, color, path)));
        threads.map(|thread| thread.join().unwrap())
    });
    let failures: Vec<_> = outcomes.into_iter().filter_map(Result::err).collect();
    let [failure] = &failures[..] else { panic!("{failures:?}") };
    let Problem::Conflict { first, second, .. } = failure.problem() else { panic!("{failure}") };
    let mut names = [&first[..6], &second[..6]];
    names.sort_unstable();
    assert_eq!(names, ["\"dawn\"", "\"noon\""]);
    assert_eq!(folder.color("sky.png"), Some(GREEN));
}

#[test]
fn processes_of_one_run_are_in_conflict_and_those_of_two_runs_are_not() {
    let folder = Folder::new();
    assert!(folder.run_child("first", "dawn", 1, &[BLESS]).status.success());
    assert!(folder.run_child("second", "noon", 2, &[BLESS]).status.success());
    assert!(folder.run_child("second", "dusk", 2, &[BLESS]).status.success());
    let output = folder.run_child("second", "dawn", 3, &[BLESS]);
    let message = String::from_utf8_lossy(&output.stdout);
    assert!(!output.status.success() && message.contains("\"noon\"") && message.contains("\"dawn\""), "{message}");
    assert_eq!(folder.color("sky.png"), Some([1, 0, 0, 255]));
}

#[test]
fn blessing_says_what_it_wrote_although_the_test_passes() {
    let folder = Folder::new();
    let said = |run, red| String::from_utf8(folder.run_child(run, "dawn", red, &[BLESS]).stderr).unwrap();
    assert!(said("first", 1).starts_with("Created the reference sky.png for \"dawn\""));
    assert_eq!(said("second", 1), "");
    let replaced = said("third", 9);
    assert!(replaced.starts_with("Replaced the reference sky.png") && replaced.contains("by up to 8"), "{replaced}");
}

#[test]
fn a_git_lfs_pointer_is_never_overwritten() {
    const POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n";
    let folder = Folder::new();
    fs::write(folder.path("sky.png"), POINTER).unwrap();
    for is_blessing in [false, true] {
        let failure = folder.comparison().bless(is_blessing).check(&flat(RED), folder.path("sky.png")).unwrap_err();
        let message = failure.to_string();
        assert!(message.contains("git lfs pull") && !message.contains("BLESS"), "{message}");
        assert_eq!(folder.text("sky.png"), POINTER);
    }
}

#[test]
fn a_read_only_reference_is_never_overwritten() {
    let folder = Folder::new().with("sky.png", &flat(BLUE));
    let mut permissions = fs::metadata(folder.path("sky.png")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("sky.png"), permissions).unwrap();
    let message = folder.comparison().bless(true).check(&flat(RED), folder.path("sky.png")).unwrap_err().to_string();
    assert!(message.contains("Change the permissions") && !message.contains("BLESS"), "{message}");
    assert_eq!(folder.color("sky.png"), Some(BLUE));
}

/// Root may read any file, so the thread takes on another user for its files.
#[cfg(target_os = "linux")]
#[test]
fn a_reference_that_cannot_be_read_is_never_overwritten() {
    use std::os::unix::fs::PermissionsExt;

    const NOBODY: u32 = 65534;
    let folder = Folder::new().with("sky.png", &flat(BLUE));
    let set_mode = |name, mode| fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
    set_mode("", 0o777);
    set_mode("sky.png", 0o200);
    let check = || {
        // SAFETY: it takes no pointer, and affects only this thread. It does nothing for another user than root.
        unsafe { libc::setfsuid(NOBODY) };
        [false, true]
            .map(|is_blessing| folder.comparison().bless(is_blessing).check(&flat(RED), folder.path("sky.png")))
    };
    for outcome in std::thread::scope(|scope| scope.spawn(check).join().unwrap()) {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains("Change the permissions") && !message.contains("BLESS"), "{message}");
    }
    set_mode("sky.png", 0o600);
    assert_eq!(folder.color("sky.png"), Some(BLUE));
}
