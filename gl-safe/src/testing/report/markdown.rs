//! A short summary of the failures, for the page of a CI job.

use super::ReportedFailure;
use super::folder::headline;

const MOST_FAILURES: usize = 20;
const MOST_CHARACTERS: usize = 300;

pub(super) fn summary(failures: &[ReportedFailure]) -> String {
    let mut text = format!("### {}\n\n", headline(failures.len()));
    for failure in failures.iter().take(MOST_FAILURES) {
        let [name, renderer, summary] = [failure.name(), failure.renderer(), failure.summary()].map(code);
        let reference = code(&failure.reference().file_name().unwrap_or_default().to_string_lossy());
        text += &format!("- {name} against {reference}, on {renderer}\n  - {summary}\n");
    }
    if failures.len() > MOST_FAILURES {
        text += &format!("- and {} more\n", failures.len() - MOST_FAILURES);
    }
    if !failures.is_empty() {
        text += "\nThe pictures are in `report.html`.\n";
    }
    text
}

/// Only in a span of code does nothing become a link, a mention or HTML. Its fence is longer than any inside it.
fn code(text: &str) -> String {
    let one_line = text.chars().map(|character| if character.is_control() { ' ' } else { character });
    let shown: String = one_line.take(MOST_CHARACTERS).collect();
    let longest_fence = shown.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_fence + 1);
    let padding = if longest_fence > 0 || shown.is_empty() { " " } else { "" };
    format!("{fence}{padding}{shown}{padding}{fence}")
}
