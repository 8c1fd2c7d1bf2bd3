//! What a shader uses that a driver's reflection does not tell on every context.

use super::built_ins::{Constants, Mention, elements_used, mentions};
use super::condition::Truth;
use super::declarations::declarations;
use super::expand::{Word, expand};
use super::lines::{Line, words};
use super::macros::Macros;
use super::outline::Outline;
use super::prepare::oldest_version;
use super::version::DeclaredVersion;
use super::{Code, Declaration, Elements, Prepared, Stage};
use crate::capabilities::Capabilities;
use crate::catalog::Limit;

const INSTANCE_IDS: [&str; 6] = [
    "gl_InstanceID",
    "gl_InstanceIDARB",
    "gl_InstanceIDEXT",
    "gl_InstanceIDNV",
    "gl_BaseInstance",
    "gl_BaseInstanceARB",
];

#[derive(Clone, Debug)]
pub(crate) struct Usage {
    pub stage: Stage,
    /// Whether we know what code the driver compiles. If not, the other fields must refuse and hide nothing.
    pub is_known: bool,
    pub clip_distances: Elements,
    pub writes_point_size: bool,
    pub reads_draw_id: bool,
    /// Whether it reads `gl_InstanceID` or `gl_BaseInstance`.
    pub reads_instance_id: bool,
    /// Whether it writes the second source of a blend through a built-in variable, as GLSL ES 1.00 must.
    pub writes_second_color: bool,
    /// The colour targets that it writes through `gl_FragColor` or `gl_FragData`, with a bit for each.
    pub built_in_targets: u32,
    pub declarations: Vec<Declaration>,
}

impl Usage {
    pub fn of(code: &Code, capabilities: &Capabilities) -> Self {
        let prepared = match code {
            Code::Spirv { stage, clip_distances } => return Self::unknown(*stage, *clip_distances),
            Code::Glsl(prepared) => prepared,
        };
        let known = with_certain_code(prepared, capabilities, |code| Self::read(prepared.stage, code, capabilities));
        known.unwrap_or_else(|| Self::guess(prepared, capabilities))
    }

    fn read(stage: Stage, code: &[Word<'_>], capabilities: &Capabilities) -> Self {
        let most_clip_distances = capabilities.limits().of_driver(Limit::MaxClipDistances);
        let constants = Constants::of(code, most_clip_distances.and_then(|most| most.try_into().ok()));
        let uses = |name| mentions(code, name).any(|(_, mention)| mention == Mention::Use);
        let built_in_targets = match elements_used(code, "gl_FragData", &constants) {
            Elements::These(targets) if !uses("gl_FragColor") => targets,
            _ => u32::MAX,
        };
        // WebGL 2 has no `EXT_draw_buffers`, which is what sends `gl_FragColor` to every target.
        let built_in_targets = if capabilities.webgl().is_some() { built_in_targets & 1 } else { built_in_targets };
        Self {
            stage,
            is_known: true,
            clip_distances: elements_used(code, "gl_ClipDistance", &constants),
            writes_point_size: uses("gl_PointSize"),
            reads_draw_id: uses("gl_DrawID") || uses("gl_DrawIDARB"),
            reads_instance_id: INSTANCE_IDS.into_iter().any(uses),
            writes_second_color: uses("gl_SecondaryFragColorEXT") || uses("gl_SecondaryFragDataEXT"),
            built_in_targets,
            declarations: declarations(code),
        }
    }

    /// Clip distances have no answer that is safe either way. So this takes each of the context's extensions to define
    /// its macro, as nearly all do, and any other branch that may be on to be on.
    fn guess(prepared: &Prepared, capabilities: &Capabilities) -> Self {
        let text = &prepared.for_driver;
        let mut macros = predefined(prepared, capabilities);
        let extensions = capabilities.description().extensions();
        for extension in words(text).filter(|word| word.starts_with("GL_") && extensions.contains_name(word)) {
            macros.define(extension, " 1", Truth::Yes);
        }
        let outline = Outline::of("", text, macros);
        let Some(code) = expand(&outline) else {
            let may_clip = text.contains("gl_ClipDistance");
            return Self::unknown(prepared.stage, if may_clip { Elements::Unknown } else { Elements::NONE });
        };
        let likely = Self::read(prepared.stage, &code, capabilities);
        Self {
            writes_point_size: likely.writes_point_size || text.contains("gl_PointSize"),
            reads_draw_id: likely.reads_draw_id || text.contains("gl_DrawID"),
            reads_instance_id: likely.reads_instance_id || INSTANCE_IDS.iter().any(|name| text.contains(name)),
            built_in_targets: likely.built_in_targets
                | u32::from(text.contains("gl_FragColor") || text.contains("gl_FragData")),
            is_known: false,
            ..likely
        }
    }

    /// Whether any declaration has this word, in lower case, in its `layout(…)`.
    pub fn has_layout(&self, word: &str) -> bool {
        self.declarations.iter().any(|declaration| declaration.layout.iter().any(|own| own == word))
    }

    fn unknown(stage: Stage, clip_distances: Elements) -> Self {
        Self {
            stage,
            is_known: false,
            clip_distances,
            writes_point_size: true,
            reads_draw_id: true,
            reads_instance_id: true,
            writes_second_color: false,
            built_in_targets: u32::MAX,
            declarations: Vec::new(),
        }
    }
}

/// Lends the words that the driver compiles, if there is no doubt which those are.
pub(super) fn with_certain_code<R>(
    prepared: &Prepared,
    capabilities: &Capabilities,
    read: impl FnOnce(&[Word<'_>]) -> R,
) -> Option<R> {
    let outline = Outline::of("", &prepared.for_driver, predefined(prepared, capabilities));
    let is_certain = outline.reached.iter().all(|reached| reached.is_certain || is_harmless(&reached.line));
    expand(&outline).filter(|_| is_certain).map(|code| read(&code))
}

fn predefined<'a>(prepared: &Prepared, capabilities: &'a Capabilities) -> Macros<'a> {
    let text = &prepared.for_driver;
    let version = DeclaredVersion::find(text).map_or(Some(oldest_version(capabilities)), |declared| declared.version);
    Macros::new(version, capabilities.description().extensions(), text.len())
}

/// Whether a line changes nothing that we look for, be it reached or not.
fn is_harmless(line: &Line<'_>) -> bool {
    match line.directive() {
        Some((name, _)) => name != "define" && name != "undef",
        None => line.text.split(';').all(|statement| matches!(words(statement).next(), None | Some("precision"))),
    }
}
