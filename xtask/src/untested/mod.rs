//! The check that some test calls each public function, and that some test asserts each `Rule`.

mod calls;
mod functions;
mod rules;

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Context, Result, ensure};

use crate::rustdoc::Library;
use crate::shell::{indented, root};

/// The path of each item that no test can reach, such as a released rule that nothing breaks any more, and the reason.
const EXCUSED: &[(&str, &str)] = &[
    ("gl_safe::Host::get_proc_address", CALLBACK),
    ("gl_safe::Host::is_current", CALLBACK),
    ("gl_safe::Host::make_current", CALLBACK),
];

const CALLBACK: &str = "tests implement it, and the library calls it";

/// Also lints the whole workspace, since the same run of clippy finds the calls.
pub fn run() -> Result<()> {
    let mut public_functions = BTreeSet::new();
    let mut all_rules = BTreeSet::new();
    for library in Library::published() {
        let docs = library.documentation()?;
        public_functions.extend(functions::public(&docs));
        all_rules.extend(rules::declared(&docs));
    }
    ensure!(!public_functions.is_empty() && !all_rules.is_empty(), "rustdoc lists no function, or no `Rule`");

    let calls = calls::lint_and_find(&public_functions)?;
    let mut asserted_rules = BTreeSet::new();
    // A file that no `mod` names is never compiled, so it has no calls and its assertions do not count.
    for file in &calls.files {
        let source = fs::read_to_string(root().join(file))?;
        asserted_rules.extend(rules::asserted(&source).with_context(|| format!("in {}", file.display()))?);
    }

    let uncalled = public_functions.difference(&calls.functions).cloned();
    let unasserted = all_rules.difference(&asserted_rules).map(|name| format!("gl_safe::Rule::{name}"));
    check(uncalled.chain(unasserted).collect(), EXCUSED)
}

fn check(mut untested: Vec<String>, excused: &[(&str, &str)]) -> Result<()> {
    for (path, reason) in excused {
        ensure!(untested.iter().any(|it| it == path), "{path} no longer needs its excuse ({reason}); remove that");
        untested.retain(|it| it != path);
    }
    ensure!(
        untested.is_empty(),
        "no test in a `tests` folder calls these functions, or has these rules inside an `assert…`:{}",
        indented(&untested)
    );
    Ok(())
}

#[test]
fn an_untested_item_and_a_needless_excuse_are_both_named() {
    let untested = || vec!["gl_safe::Stencil::on_fail".to_owned()];
    let excused = [("gl_safe::Stencil::on_fail", "it needs a Mac")];
    assert!(check(untested(), &[]).unwrap_err().to_string().ends_with("\n  gl_safe::Stencil::on_fail"));
    assert!(check(untested(), &excused).is_ok());
    assert!(check(Vec::new(), &excused).unwrap_err().to_string().starts_with("gl_safe::Stencil::on_fail no longer"));
}
