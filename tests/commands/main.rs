//! Every command of OpenGL 4.6 core and ES 3.2 is either called by gl-safe, or has a reason in `commands.txt`.

mod aliases;
mod page;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use gl_sys::{Command, Provider};

const LIST: &str = "gl-safe/src/catalog/list.rs";

/// The registry's commands, without the `gl` of each name.
fn core_commands() -> BTreeSet<&'static str> {
    let is_core = |provider| match provider {
        Provider::Gl(_) => true,
        Provider::Gles(version) => version >= gl_sys::Version::new(2, 0),
        _ => false,
    };
    let has_own_name_in_core =
        |command: &Command| command.entry_points().any(|it| it.symbol() == *command && is_core(it.provider()));
    Command::all().filter(has_own_name_in_core).filter_map(|command| command.name().strip_prefix("gl")).collect()
}

fn words(text: &str) -> BTreeSet<&str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect()
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn source_files() -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = vec![repository().join("gl-safe/src")];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() { folders.push(path) } else { files.push(path) }
        }
    }
    files
}

/// The library's code, without its comments, its aliases and the list of tables.
fn code() -> String {
    let is_code = |line: &&str| !["//", "#[doc"].iter().any(|start| line.trim_start().starts_with(start));
    let mut code = String::new();
    for path in source_files().iter().filter(|path| !path.ends_with(LIST)) {
        let text = fs::read_to_string(path).unwrap();
        code.extend(text.split_inclusive('\n').filter(is_code));
    }
    code
}

/// Every command in the tables of the list, which a context must have for the table's feature to count.
fn required_commands() -> BTreeSet<String> {
    let list = fs::read_to_string(repository().join(LIST)).unwrap();
    let tables = list.split('{').filter_map(|part| Some(part.split_once('}')?.0));
    let is_command = |word: &&str| Command::from_name(&format!("gl{word}")).is_some();
    tables.flat_map(words).filter(is_command).map(str::to_owned).collect()
}

fn called_commands() -> BTreeSet<String> {
    let code = code();
    let words_of_code = words(&code);
    required_commands().into_iter().filter(|name| words_of_code.contains(name.as_str())).collect()
}

/// One paragraph of `commands.txt`.
struct Excuse {
    reason: &'static str,
    /// Without the `gl` of each name.
    commands: Vec<&'static str>,
}

fn excuses() -> Vec<Excuse> {
    let paragraphs = include_str!("../commands.txt").split("\n\n").filter(|paragraph| !paragraph.starts_with('#'));
    let read = |paragraph: &'static str| {
        let (reason, names) = paragraph.split_once('\n').unwrap();
        let commands = names.split_whitespace().map(|name| name.strip_prefix("gl").unwrap()).collect();
        Excuse { reason, commands }
    };
    paragraphs.map(read).collect()
}

#[test]
fn each_core_command_is_called_or_has_a_reason() {
    let mut uncalled = core_commands();
    assert!(
        uncalled.contains("PolygonOffsetClamp") && uncalled.contains("BlendBarrier") && !uncalled.contains("Begin")
    );
    let called = called_commands();
    uncalled.retain(|name| !called.contains(*name));
    for name in excuses().into_iter().flat_map(|excuse| excuse.commands) {
        assert!(uncalled.remove(name), "gl{name} is called, is not core, or has two reasons");
    }
    assert!(uncalled.is_empty(), "these are not called, and have no reason: {uncalled:?}");
}

#[test]
fn no_feature_requires_a_command_that_is_never_called() {
    let required = required_commands();
    assert!(required.contains("BlitFramebuffer"));
    let called = called_commands();
    let needless: Vec<_> = required.difference(&called).collect();
    assert!(needless.is_empty(), "take these out of {LIST}: {needless:?}");
}
