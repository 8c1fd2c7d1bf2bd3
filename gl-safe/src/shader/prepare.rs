//! From a user's source to the text that a driver is given.

use std::borrow::Cow;

use gl_sys::gl::extensions::{
    GL_ARB_shader_image_load_store, GL_ARB_shader_storage_buffer_object, GL_ARB_shading_language_420pack,
};
use gl_sys::{Api, Dialect, Extension, GlslVersion, Provider};

use super::encoding::{Fault, decode, last_line};
use super::outline::{Outline, strip_comments};
use super::{Source, Stage};
use crate::capabilities::{Capabilities, Feature, Limit, MAX_SOURCE_SIZE};
use crate::error::{Error, Rule};

/// The types that ES gives no default precision, or a low one, by the version that adds them.
const ES_TYPES: &[(u16, &str)] = &[
    (100, "float int sampler2D samplerCube"),
    (300, "sampler3D sampler2DArray sampler2DShadow samplerCubeShadow sampler2DArrayShadow"),
    (300, "isampler2D isampler3D isamplerCube isampler2DArray usampler2D usampler3D usamplerCube usampler2DArray"),
    (310, "sampler2DMS isampler2DMS usampler2DMS image2D image3D imageCube image2DArray"),
    (310, "iimage2D iimage3D iimageCube iimage2DArray uimage2D uimage3D uimageCube uimage2DArray"),
    (320, "samplerBuffer isamplerBuffer usamplerBuffer imageBuffer iimageBuffer uimageBuffer"),
    (320, "samplerCubeArray isamplerCubeArray usamplerCubeArray samplerCubeArrayShadow"),
    (320, "imageCubeArray iimageCubeArray uimageCubeArray sampler2DMSArray isampler2DMSArray usampler2DMSArray"),
];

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
}

impl Source {
    pub(crate) fn prepare(&self, stage: Stage, capabilities: &Capabilities) -> Result<Prepared, Error> {
        capabilities.require(stage.feature())?;
        let size = self.defines.iter().fold(self.bytes.len(), |size, define| size + define.len());
        Limit::MaxSourceSize.check(size as u64, MAX_SOURCE_SIZE.into())?;
        let title = self.name.as_ref().map_or_else(|| format!("the {stage}"), |name| format!("the {stage} {name:?}"));
        let invalid = |(rule, line): Fault| Error::InvalidSource { name: title.as_str().into(), line, rule };

        let original = decode(&self.bytes, self.is_text).map_err(invalid)?;
        let text = strip_comments(&original);
        if let Some(at) = text.find("num_views").filter(|_| text.contains("GL_OVR_multiview")) {
            return Err(invalid((Rule::SpecialProgram, last_line(&text[..at]))));
        }
        let outline = Outline::of(&text);
        let disguised = disguise_extensions(&text, capabilities);
        let mut lines: Vec<&str> = disguised.split('\n').collect();
        let is_es = capabilities.description().api() == Api::Gles;
        let (mut out, version) = match (self.portable, outline.declared) {
            (Some(_), Some(declared)) => {
                return Err(invalid((Rule::VersionInPortableSource, declared.line as u32 + 1)));
            }
            (Some((desktop, es)), None) => portable_header(
                stage,
                if is_es { GlslVersion::es(es) } else { GlslVersion::desktop(desktop) },
                capabilities,
            ),
            // It moves to the first line, where ES needs it.
            (None, Some(declared)) => {
                (format!("{}\n", std::mem::take(&mut lines[declared.line]).trim()), declared.version)
            }
            (None, None) => (String::new(), Some(if is_es { GlslVersion::es(100) } else { GlslVersion::desktop(110) })),
        };
        let hidden = outline
            .required
            .iter()
            .filter(|name| capabilities.hides_extension(name))
            .filter_map(|name| Extension::from_name(name));
        let compatibility = outline.declared.filter(|it| it.is_compatibility).map(|_| Feature::CompatibilityProfile);
        let mut needs =
            version.map(Feature::Glsl).into_iter().chain(compatibility).chain(hidden.map(Feature::Extension));
        needs.try_for_each(|feature| capabilities.require(feature))?;

        for define in &self.defines {
            let naming = |rule| Error::from(rule).with_detail(format_args!("see {:?}", define.name()));
            out += &define.line().map_err(naming)?;
        }
        // Before GLSL 3.30, `#line` gives the number of its own line, and not of the next.
        let is_own_line = version.is_some_and(|it| it.dialect == Dialect::Desktop && it.number < 330);
        let renumber =
            |out: &mut String, line: usize| out.push_str(&format!("#line {}\n", line + usize::from(!is_own_line)));
        let first = usize::from(outline.declared.is_some());
        if self.portable.is_some() || !self.defines.is_empty() {
            renumber(&mut out, first);
        }
        let precision_at = outline.code_start.filter(|_| self.portable.is_some() && is_es);
        for (number, line) in lines.iter().enumerate().skip(first) {
            if let Some(version) = version.filter(|_| precision_at == Some(number)) {
                let types = ES_TYPES
                    .iter()
                    .filter(|(since, _)| *since <= version.number)
                    .flat_map(|(_, types)| types.split(' '));
                out.extend(types.flat_map(|name| ["precision highp ", name, ";"]).chain(["\n"]));
                renumber(&mut out, number);
            }
            out.extend([line, "\n"]);
        }
        let lacks_version = self.portable.is_none() && outline.declared.is_none();
        Ok(Prepared { stage, title, original, for_driver: out, lacks_version })
    }
}

fn portable_header(stage: Stage, least: GlslVersion, capabilities: &Capabilities) -> (String, Option<GlslVersion>) {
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
    let companions =
        COMPUTE_COMPANIONS.iter().filter(|it| is_early_compute && capabilities.supports(Feature::Extension(**it)));
    let extension = companions.fold(extension, |lines, it| lines + "#extension " + it.name() + " : enable\n");
    let version = if is_es { GlslVersion::es(number) } else { GlslVersion::desktop(number) };
    (format!("#version {number}{profile}\n{extension}"), Some(version))
}

/// Renames each extension that the emulation hides, so that `#ifdef` and `#extension` find nothing of that name.
fn disguise_extensions<'a>(text: &'a str, capabilities: &Capabilities) -> Cow<'a, str> {
    if !capabilities.is_disguised() {
        return Cow::Borrowed(text);
    }
    let is_separator = |c: char| c != '_' && !c.is_ascii_alphanumeric();
    let is_hidden =
        |word: &str| word.starts_with("GL_") && capabilities.hides_extension(word.trim_end_matches(is_separator));
    text.split_inclusive(is_separator).flat_map(|word| [if is_hidden(word) { "hidden_" } else { "" }, word]).collect()
}
