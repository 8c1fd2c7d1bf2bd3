//! Lists as they are written in a message.

use std::fmt;

/// `a, b and c`, with any word for the `and`.
pub(crate) fn prose_list(items: impl IntoIterator<Item = impl fmt::Display>, conjunction: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        None => "none".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

/// `"a", "b" and "c"`
pub(crate) fn quoted_list<'a>(names: impl IntoIterator<Item = &'a str>) -> Box<str> {
    prose_list(names.into_iter().map(|name| format!("{name:?}")), "and").into()
}
