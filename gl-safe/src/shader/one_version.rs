//! ES links only stages of one version, so the portable texts of a program all get the newest that any of them needs.

use std::borrow::Cow;

use gl_sys::{Dialect, GlslVersion};

use super::prepare::portable_header;
use super::{Source, Stage};
use crate::capabilities::Capabilities;

/// A text for GLSL ES 1.00 is in another language than those of later versions, and cannot be raised to them.
const OLDEST_RAISED: u16 = 300;

pub(crate) fn in_one_version<'a>(
    sources: &'a [(Stage, Source)],
    capabilities: &Capabilities,
) -> Cow<'a, [(Stage, Source)]> {
    let mut sources = Cow::Borrowed(sources);
    // WebGL has nothing to raise a text to.
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return sources;
    }
    let versions: Vec<_> = sources.iter().map(|(stage, source)| es_version(*stage, source, capabilities)).collect();
    let Some(newest) = versions.iter().flatten().copied().max() else { return sources };
    for (index, version) in versions.into_iter().enumerate() {
        if version.is_some_and(|version| version < newest) {
            let (_, source) = &mut sources.to_mut()[index];
            source.portable = source.portable.map(|(desktop, _)| (desktop, newest));
        }
    }
    sources
}

/// The version that a portable text would get alone.
fn es_version(stage: Stage, source: &Source, capabilities: &Capabilities) -> Option<u16> {
    let least = source.portable_version(capabilities)?;
    let (_, version) = portable_header(stage, least, capabilities);
    let GlslVersion { dialect, number } = version?;
    (dialect == Dialect::Es && number >= OLDEST_RAISED).then_some(number)
}
