//! Each module of gl-safe imports only from those before it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// The layers of `docs/architecture.md`, from the bottom. The order also holds within a layer.
const LAYERS: [&str; 6] = [
    "prose sealed sort texture_kind data_type format catalog",
    "error memory waiting capabilities environment",
    "context file geometry sync",
    "buffer block shader program image texture framebuffer query",
    "pipeline vertex pass",
    "port native headless threads foreign conversions web window testing",
];

fn order() -> Vec<&'static str> {
    LAYERS.iter().flat_map(|layer| layer.split(' ')).collect()
}

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("gl-safe/src")
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| rust_files(&entry.unwrap().path())).collect();
    }
    let file = path.with_extension("rs");
    if file.exists() { vec![file] } else { Vec::new() }
}

/// The first name of each path that starts at the crate's root, in a file that is `depth` modules below that.
fn imports(code: &str, depth: usize) -> BTreeSet<String> {
    let before_tests = code.split("#[cfg(test)]\nmod tests").next().unwrap();
    let lines = before_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
    let mut names = BTreeSet::new();
    for line in lines {
        let line = line.replace(&"super::".repeat(depth), "crate::");
        for path in line.split("crate::").skip(1) {
            names.insert(path.chars().take_while(|letter| letter.is_alphanumeric() || *letter == '_').collect());
        }
    }
    names
}

#[test]
fn imports_run_one_way() {
    let order = order();
    let mut faults = Vec::new();
    for (position, module) in order.iter().enumerate() {
        for file in rust_files(&source_folder().join(module)) {
            let relative = file.strip_prefix(source_folder()).unwrap();
            let depth = relative.components().count() - usize::from(file.ends_with("mod.rs"));
            let mut names = imports(&fs::read_to_string(&file).unwrap(), depth);
            // `seeded` is the configuration of the property tests.
            names.retain(|name| name != "seeded" && !order[..=position].contains(&name.as_str()));
            faults.extend(names.iter().map(|name| format!("{} uses crate::{name}", relative.display())));
        }
    }
    assert!(faults.is_empty(), "these name no module beneath their own: {faults:#?}");
}

#[test]
fn every_module_has_a_place() {
    let paths = fs::read_dir(source_folder()).unwrap().map(|entry| entry.unwrap().path());
    let mut modules: BTreeSet<_> = paths.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()).collect();
    modules.retain(|name| name != "lib" && name != "bin");
    assert_eq!(modules, order().into_iter().map(str::to_owned).collect());
}

#[test]
fn an_import_is_seen_however_it_is_written() {
    let code = "use crate::pass::Pass;\nuse super::super::window::Window;\nuse super::Own;\n// crate::web\nlet _ = crate::Image;";
    assert_eq!(Vec::from_iter(imports(code, 2)), ["Image", "pass", "window"]);
}
