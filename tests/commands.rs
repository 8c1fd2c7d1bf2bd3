//! Every command of OpenGL 4.6 core and ES 3.2 is either called by gl-safe, or has a reason in `commands.txt`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use gl_sys::{Command, Provider};

const LIST: &str = "catalog/list.rs";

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

/// The code of a folder, without its comments and without the list of tables.
fn code_in(folder: &Path) -> String {
    let mut code = String::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            code += &code_in(&path);
        } else if !path.ends_with(LIST) {
            let text = fs::read_to_string(path).unwrap();
            code.extend(text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//")));
        }
    }
    code
}

/// Each indented line has commands, for the reason on the last line that is not.
fn excused() -> Vec<&'static str> {
    let lines = include_str!("commands.txt").lines().filter(|line| line.starts_with(' '));
    lines.flat_map(str::split_whitespace).map(|name| name.strip_prefix("gl").unwrap()).collect()
}

#[test]
fn each_core_command_is_called_or_has_a_reason() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("gl-safe/src");
    let list = fs::read_to_string(source.join(LIST)).unwrap();
    let tables: String = list.split('{').filter_map(|part| Some(part.split_once('}')?.0.to_owned() + " ")).collect();
    let code = code_in(&source);
    let called: BTreeSet<_> = words(&tables).intersection(&words(&code)).copied().collect();

    let core = core_commands();
    assert!(core.contains("PolygonOffsetClamp") && core.contains("BlendBarrier") && !core.contains("Begin"));
    let mut uncalled: Vec<_> = core.difference(&called).copied().collect();
    for name in excused() {
        let at = uncalled.iter().position(|other| *other == name);
        uncalled.remove(at.unwrap_or_else(|| panic!("gl{name} is called, is not core, or has two reasons")));
    }
    assert!(uncalled.is_empty(), "these are not called, and have no reason: {uncalled:?}");
}
