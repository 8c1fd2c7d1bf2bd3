//! The variants of `Rule`, and those that a test asserts.
//!
//! No lint reports the use of a variant, so this reads tokens. `Rule::Name` can mean only our variant, since a test may
//! give the name `Rule` to nothing else.

use anyhow::{Result, anyhow, ensure};
use proc_macro2::{TokenStream, TokenTree};
use rustdoc_types::ItemEnum;

use crate::rustdoc::Documentation;

const NAMING_KEYWORDS: [&str; 7] = ["as", "enum", "mod", "struct", "trait", "type", "union"];

pub fn declared(docs: &Documentation) -> Vec<String> {
    match docs.documented().find(|(path, _)| *path == "gl_safe::Rule").map(|(_, item)| &item.inner) {
        Some(ItemEnum::Enum(rule)) => docs.items(&rule.variants).filter_map(|variant| variant.name.clone()).collect(),
        _ => Vec::new(),
    }
}

/// Each `Name` of a `Rule::Name` among the arguments of a function or macro whose name starts with `assert`.
pub fn asserted(source: &str) -> Result<Vec<String>> {
    let tokens = source.parse().map_err(|error| anyhow!("it is not valid Rust: {error}"))?;
    asserted_among(tokens, false)
}

fn asserted_among(tokens: TokenStream, is_in_assertion: bool) -> Result<Vec<String>> {
    let mut names = Vec::new();
    // The words and punctuation since the last group.
    let mut before: Vec<String> = Vec::new();
    for token in tokens {
        if let TokenTree::Group(group) = token {
            names.extend(asserted_among(group.stream(), is_in_assertion || ends_with_an_assertion(&before))?);
            before.clear();
            continue;
        }
        let word = token.to_string();
        let is_declared = before.last().is_some_and(|keyword| NAMING_KEYWORDS.contains(&keyword.as_str()));
        ensure!(!(is_declared && word == "Rule"), "a `Rule` of its own would pass for `gl_safe::Rule`; rename it");
        if is_in_assertion && before.ends_with(&["Rule", ":", ":"].map(str::to_owned)) {
            names.push(word.clone());
        }
        before.push(word);
    }
    Ok(names)
}

fn ends_with_an_assertion(tokens: &[String]) -> bool {
    let name = tokens.iter().rev().find(|token| *token != "!");
    name.is_some_and(|name| name.starts_with("assert") && name != "assert_ne")
}

#[test]
fn a_rule_counts_only_inside_an_assertion() {
    let source = r#"
        fn test() {
            assert_rule(draw(), Rule::Topology);
            assert_error!(compile(), Error::InvalidSource { rule: Rule::BadEncoding, .. });
            // assert_rule(draw(), Rule::NoTarget);
            assert!(is_good, "Rule::NoPipeline");
            assert_ne!(error.rule(), Some(Rule::QueryKind));
            drop(Rule::RowStride);
        }"#;
    assert_eq!(asserted(source).unwrap(), ["Topology", "BadEncoding"]);
}

#[test]
fn nothing_else_may_be_named_rule() {
    for source in ["enum Rule { Topology }", "fn test() { use gl_safe::Limit as Rule; }"] {
        assert!(asserted(source).unwrap_err().to_string().contains("rename it"), "{source}");
    }
}
