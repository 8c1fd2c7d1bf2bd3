//! The `#version` of a text that has no comments.

use std::ops::Range;

use gl_sys::GlslVersion;

use super::lines::lines;

/// What `#version` says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct DeclaredVersion {
    /// Counted from 0.
    pub rows: Range<usize>,
    /// The directive, on one row.
    pub text: String,
    /// `None` if it is malformed, which is the driver's to report.
    pub version: Option<GlslVersion>,
    pub is_compatibility: bool,
    /// Whether a driver that has the version will find no fault in the directive.
    pub is_well_formed: bool,
}

impl DeclaredVersion {
    /// Only the first line counts. A later `#version` is in a branch that is off, or is the driver's to report.
    pub fn find(text: &str) -> Option<Self> {
        let line = lines(text).next()?;
        let mut words = line.arguments_of("version")?.split_whitespace();
        let number = words.next().and_then(|word| word.parse().ok());
        let profile = words.next();
        let version = number.and_then(|number| match (number, profile) {
            (100, None) | (_, Some("es")) => Some(GlslVersion::es(number)),
            (300 | 310 | 320, _) => None,
            _ => Some(GlslVersion::desktop(number)),
        });
        let is_compatibility = profile == Some("compatibility");
        let is_profile_known = match profile {
            Some("core" | "compatibility") => number >= Some(150),
            Some("es") => number >= Some(300),
            other => other.is_none(),
        };
        let is_well_formed = version.is_some() && is_profile_known && words.next().is_none();
        Some(Self {
            rows: line.rows.clone(),
            text: line.text.trim().to_owned(),
            version,
            is_compatibility,
            is_well_formed,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::comments::{Continuations, strip_comments};
    use super::*;

    /// Spaces, blank lines and comments, with whatever could mislead inside them.
    const FILLER: &str = r"([ \t\n\u{a0}]|/(\\\n)?/(é|#version 1|/\*| )*\n|/\*(é|\n|#version 1|//| )*\*(\\\n)?/){0,6}";

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn the_version_and_the_code_are_found_on_their_own_lines(before in FILLER, between in FILLER) {
            let text = format!("{before}# ver\\\nsion 300 es\n{between}code");
            let stripped = strip_comments(&text, Continuations::Join);
            let declared = DeclaredVersion::find(&stripped).unwrap();
            prop_assert_eq!(declared.rows.start, before.matches('\n').count());
            prop_assert_eq!(declared.version, Some(GlslVersion::es(300)));
            prop_assert_eq!(lines(&stripped).nth(1).unwrap().rows.start, text.matches('\n').count());
            prop_assert!(stripped.is_ascii());
        }
    }
}
