//! `docs/commands.md` is what the aliases and `commands.txt` say. `GL_SAFE_BLESS=1` writes it again.

use std::{env, fs};

use crate::aliases::{HOUSEKEEPING, aliases};
use crate::{Excuse, core_commands, excuses, repository};

const INTRODUCTION: &str = "# From a GL command to our call

<!-- Generated from the code and tests/commands.txt: GL_SAFE_BLESS=1 cargo test --test commands -->

This page has every command of OpenGL 4.6 core and OpenGL ES 3.2. Where a row names only a type, that type does the
command's work for you. You can also type a command or a constant, such as `GL_SRC_ALPHA`, into the search box of the
reference.

| Command | In `gl-safe` |
|---|---|
";

const OTHERS: &str = "
## Commands with no call of their own

You can still call any of these as [raw GL](interop.md#raw-gl-and-glow).
";

fn code_list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted: Vec<_> = names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect();
    quoted.join(", ")
}

fn page() -> String {
    let aliases = aliases();
    let mut page = INTRODUCTION.to_owned();
    for name in core_commands() {
        if let Some(items) = aliases.get(&format!("gl{name}")) {
            page += &format!("| `gl{name}` | {} |\n", code_list(items));
        }
    }
    page += OTHERS;
    let housekeeping = Excuse {
        reason: "The library calls these itself, to ask for, save or reset state.",
        commands: HOUSEKEEPING.to_vec(),
    };
    for Excuse { reason, commands } in [housekeeping].into_iter().chain(excuses()) {
        let mut names: Vec<_> = commands.iter().map(|name| format!("gl{name}")).collect();
        names.retain(|name| !aliases.contains_key(name));
        if !names.is_empty() {
            page += &format!("\n{reason}\n\n> {}\n", code_list(names));
        }
    }
    page
}

#[test]
fn the_page_of_commands_is_what_the_code_says() {
    let page = page();
    let path = repository().join("docs/commands.md");
    if env::var("GL_SAFE_BLESS").is_ok_and(|value| value == "1") {
        fs::write(&path, &page).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == page, "run GL_SAFE_BLESS=1 cargo test --test commands");
}
