//! Asking the browser itself, with none of our code in between.

use gl_safe::Context;

use super::call;
use crate::support::*;

/// Runs the script on a context of the same version.
pub fn is_refused_by_browser(gl: &Context, script: &str) -> Option<bool> {
    browser::allow_warnings();
    let is_webgl2 = gl.description().version().major == 3;
    Some(call(include_str!("verdicts.js"), &[&is_webgl2.into(), &script.into()]).is_truthy())
}
