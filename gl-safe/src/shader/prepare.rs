//! From a user's source to the text that a driver is given.

use std::borrow::Cow;

use gl_sys::gl::extensions::{
    GL_ARB_shader_image_load_store, GL_ARB_shader_storage_buffer_object, GL_ARB_shading_language_420pack,
};
use gl_sys::{Api, Dialect, Extension, GlslVersion, Provider};

use super::comments::{Continuations, UNENDED, strip_comments};
use super::encoding::{Fault, decode};
use super::include::{Expansion, Origins};
use super::lines::{CONTINUATION, is_in_name, lines};
use super::macros::Macros;
use super::multiview::find_view_count;
use super::numbering::{Numbered, Numbering};
use super::outline::Outline;
use super::precision::{EsText, write_rows};
use super::version::DeclaredVersion;
use super::{Source, Stage};
use crate::capabilities::Capabilities;
use crate::catalog::{Feature, Limit, MAX_SOURCE_SIZE};
use crate::error::{Diagnostic, Error, Rule, Text};

/// What GLSL 4.30 and GLSL ES 3.10 have beside compute shaders, and such a shader can hardly do without.
const COMPUTE_COMPANIONS: [Extension; 3] =
    [GL_ARB_shader_storage_buffer_object, GL_ARB_shader_image_load_store, GL_ARB_shading_language_420pack];

/// A source that the context is known to have the stage and the version for.
#[derive(Debug)]
pub(crate) struct Prepared {
    pub stage: Stage,
    /// For errors, such as `the vertex shader "sky.vert"`.
    pub title: String,
    /// As the user sees it.
    pub original: String,
    pub for_driver: String,
    /// Whether it names no version, and so gets the oldest.
    pub lacks_version: bool,
    numbering: Numbering,
    origins: Origins,
}

impl Prepared {
    fn row_of(&self, diagnostic: &Diagnostic) -> Option<usize> {
        let row = self.numbering.row_of(diagnostic);
        // A number of the joined text means nothing to the user, so it is worth more effort.
        if self.origins.is_empty() { row } else { row.or(self.numbering.row_of_miscounted(diagnostic)) }
    }
}

impl Text for Prepared {
    fn quote(&self, diagnostic: &Diagnostic) -> Option<&str> {
        self.original.lines().nth(self.row_of(diagnostic)?)
    }

    fn origin(&self, diagnostic: &Diagnostic) -> Option<(Option<&str>, u32)> {
        if self.origins.is_empty() { None } else { self.origins.of(self.row_of(diagnostic)?) }
    }
}

impl Source {
    pub(crate) fn prepare(&self, stage: Stage, capabilities: &Capabilities) -> Result<Prepared, Error> {
        capabilities.require(stage.feature())?;
        let size = self.defines.iter().fold(self.bytes.len(), |size, define| size + define.len());
        Limit::MaxSourceSize.check(size as u64, MAX_SOURCE_SIZE.into())?;
        let title = self.name.as_ref().map_or_else(|| format!("the {stage}"), |name| format!("the {stage} {name:?}"));
        let invalid = |(rule, line): Fault| Error::InvalidSource { name: title.as_str().into(), line, rule };

        let original = decode(&self.bytes, self.is_text).map_err(invalid)?;
        let without_comments = self.without_comments(&original, capabilities);
        let Expansion { original, without_comments: text, origins } = match &self.includes {
            Some(includes) => includes.expand(self, stage, capabilities)?,
            None => Expansion { original, without_comments, origins: Origins::default() },
        };
        let invalid_row = |rule, row: usize| match origins.of(row) {
            Some((Some(file), line)) => Error::InvalidSource { name: file.into(), line, rule },
            origin => invalid((rule, origin.map_or(row as u32 + 1, |(_, line)| line))),
        };
        let declared = DeclaredVersion::find(&text);
        let is_es = capabilities.description().api() == Api::Gles;
        let (mut out, version) = match (self.portable_version(capabilities), &declared) {
            (Some(_), Some(declared)) => return Err(invalid_row(Rule::VersionInPortableSource, declared.rows.start)),
            (Some(least), None) => portable_header(stage, least, capabilities),
            // It moves to the first line, where ES needs it.
            (None, Some(declared)) => (format!("{}\n", declared.text), declared.version),
            (None, None) => (String::new(), Some(oldest_version(capabilities))),
        };
        if let Some(version) = version {
            capabilities.require(Feature::Glsl(version))?;
        }
        if declared.as_ref().is_some_and(|version| version.is_compatibility) {
            capabilities.require(Feature::CompatibilityProfile)?;
        }

        let defines = self.define_lines(stage, version, capabilities)?;
        let extensions = capabilities.description().extensions();
        let outline = Outline::of(&defines, &text, Macros::new(version, extensions, size.max(text.len())));
        if let Some(row) = find_view_count(&outline) {
            return Err(invalid_row(Rule::SpecialProgram, row));
        }
        let hidden = outline.required().filter(|name| capabilities.hides_extension(name));
        for extension in hidden.filter_map(Extension::from_name) {
            capabilities.require(Feature::Extension(extension))?;
        }

        let renamed = rename_hidden_extensions(&text, capabilities);
        let mut rows: Vec<&str> = renamed.split('\n').collect();
        if let Some(declared) = &declared {
            rows[declared.rows.clone()].fill("");
        }
        let has_our_extension = self.portable.is_some() && out.contains("#extension");
        if has_our_extension {
            // All that these would turn off is the extension that provides the stage.
            for reset in outline.idle_resets() {
                rows[reset].fill("");
            }
        }
        // The `#version` has taken the place of the first row.
        let first_row = usize::from(declared.is_some());
        let numbered = Numbered::in_version(version);
        let has_our_line = self.portable.is_some() || !defines.is_empty();
        if has_our_line {
            out += &defines;
            out += &numbered.directive(first_row + 1);
        }
        let mut numbering = Numbering::new(&text, declared.as_ref(), &outline.renumberings, numbered, has_our_line);
        match version.filter(|_| is_es && self.portable.is_some()) {
            Some(GlslVersion { number, .. }) => {
                let es_text = EsText { version: number, extensions, defines: &defines, rows: &rows, outline: &outline };
                if let Some(row) = es_text.write(&mut out) {
                    numbering.reset_at(row);
                }
            }
            None => write_rows(&mut out, &rows[first_row..]),
        }

        let lacks_version = self.portable.is_none() && declared.is_none();
        Ok(Prepared { stage, title, original, for_driver: out, lacks_version, numbering, origins })
    }

    /// The least version of a portable text on this context.
    pub(super) fn portable_version(&self, capabilities: &Capabilities) -> Option<GlslVersion> {
        let is_es = capabilities.description().api() == Api::Gles;
        let for_api = |(desktop, es)| if is_es { GlslVersion::es(es) } else { GlslVersion::desktop(desktop) };
        let wanted = for_api(self.portable?);
        let Some(oldest) = self.oldest.map(for_api) else { return Some(wanted) };
        let newest = capabilities.description().glsl().map_or(0, |newest| newest.number);
        let number =
            if capabilities.supports(Feature::Glsl(wanted)) { wanted.number } else { newest.max(oldest.number) };
        Some(GlslVersion { number: number.min(wanted.number), ..wanted })
    }

    /// The lines that the driver gets before the text.
    pub(super) fn define_lines(
        &self,
        stage: Stage,
        version: Option<GlslVersion>,
        capabilities: &Capabilities,
    ) -> Result<String, Error> {
        let mut lines = String::new();
        for define in &self.defines {
            let naming = |rule| Error::from(rule).with_detail(format_args!("see {:?}", define.name()));
            lines += &define.line().map_err(naming)?;
        }
        if let Some(per_draw) = &self.per_draw {
            lines += &per_draw.define_lines(stage, version, capabilities)?;
        }
        Ok(lines)
    }

    /// The version decides where comments end, and is only found once they are gone, so this may take two tries.
    fn without_comments(&self, original: &str, capabilities: &Capabilities) -> String {
        let joined = strip_comments(original, Continuations::Join);
        if !original.contains(CONTINUATION) || self.has_continuations(&joined, capabilities) {
            return joined;
        }
        let apart = strip_comments(original, Continuations::Absent);
        // Many drivers join lines in every version. A text that is invalid unless they do must rely on that.
        let relies_on_joining = apart.contains(CONTINUATION) || apart.ends_with(UNENDED);
        if relies_on_joining { joined } else { apart }
    }

    fn has_continuations(&self, text: &str, capabilities: &Capabilities) -> bool {
        let is_in_version = |version: GlslVersion| match version.dialect {
            Dialect::Desktop => version.number >= 420,
            // ES 3 adds them to GLSL ES 1.00 too.
            Dialect::Es => version.number >= 300 || capabilities.supports(Feature::Glsl(GlslVersion::es(300))),
        };
        let is_in_language = match self.portable {
            // A portable text means the same on both APIs.
            Some((desktop, es)) => desktop >= 420 || es >= 300 || is_in_version(oldest_version(capabilities)),
            None => {
                let declared = DeclaredVersion::find(text).and_then(|declared| declared.version);
                is_in_version(declared.unwrap_or(oldest_version(capabilities)))
            }
        };
        let extension = GL_ARB_shading_language_420pack;
        let is_enabled = || lines(text).any(|line| line.enabled_extension() == Some(extension.name()));
        is_in_language || (capabilities.supports(Feature::Extension(extension)) && is_enabled())
    }
}

/// The version of a text that names none.
pub(super) fn oldest_version(capabilities: &Capabilities) -> GlslVersion {
    if capabilities.description().api() == Api::Gles { GlslVersion::es(100) } else { GlslVersion::desktop(110) }
}

pub(super) fn portable_header(
    stage: Stage,
    least: GlslVersion,
    capabilities: &Capabilities,
) -> (String, Option<GlslVersion>) {
    let is_es = least.dialect == Dialect::Es;
    let (with_extension, with_stage) = match (stage, is_es) {
        (Stage::Vertex | Stage::Fragment, _) | (Stage::Geometry, false) => (0, 0),
        (Stage::Compute, false) => (330, 430),
        (Stage::Compute, true) => (310, 310),
        (_, false) => (330, 400),
        (_, true) => (310, 320),
    };
    let providers = capabilities.providers(stage.feature()).unwrap_or_default();
    let extension = providers.iter().find(|provider| matches!(provider, Provider::Extension(_)));
    let number = least.number.max(if extension.is_some() { with_extension } else { with_stage });
    let profile = match (is_es, number) {
        (true, 101..) => " es",
        (false, 150..) => " core",
        _ => "",
    };
    let extension = extension.map(|extension| format!("#extension {extension} : require\n")).unwrap_or_default();
    let is_early_compute = stage == Stage::Compute && !is_es && number < 430;
    let companions = COMPUTE_COMPANIONS
        .iter()
        .filter(|extension| is_early_compute && capabilities.supports(Feature::Extension(**extension)));
    let extension =
        companions.fold(extension, |lines, extension| lines + "#extension " + extension.name() + " : enable\n");
    let version = if is_es { GlslVersion::es(number) } else { GlslVersion::desktop(number) };
    (format!("#version {number}{profile}\n{extension}"), Some(version))
}

/// Renames each extension that the emulation hides, so that `#ifdef` and `#extension` find nothing of that name.
fn rename_hidden_extensions<'a>(text: &'a str, capabilities: &Capabilities) -> Cow<'a, str> {
    if !capabilities.is_emulating() {
        return Cow::Borrowed(text);
    }
    let mut renamed = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find(is_in_name) {
        let (before, from_name) = rest.split_at(start);
        rest = from_name.trim_start_matches(is_in_name);
        while let Some(continued) = rest.strip_prefix(CONTINUATION) {
            rest = continued.trim_start_matches(is_in_name);
        }
        let name = &from_name[..from_name.len() - rest.len()];
        let is_hidden = name.starts_with('G') && capabilities.hides_extension(&name.replace(CONTINUATION, ""));
        renamed.extend([before, if is_hidden { "hidden_" } else { "" }, name]);
    }
    Cow::Owned(renamed + rest)
}
