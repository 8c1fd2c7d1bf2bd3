//! The code in the manual, as a user would paste it.

use std::fs;

use anyhow::{Context, Result};

use crate::shell::root;

/// The text of a page's first block in this language.
pub fn first_block(page: &str, language: &str) -> Result<String> {
    let text = fs::read_to_string(root().join(page))?;
    let opening = format!("```{language}\n");
    let (_, rest) = text.split_once(&opening).with_context(|| format!("{page} has no block of {language}"))?;
    let (block, _) = rest.split_once("```").with_context(|| format!("a block of {language} in {page} has no end"))?;
    Ok(block.to_owned())
}
