//! Where WebGL differs from the OpenGL ES that it is built on. A browser and the presets for it both go by this.

use gl_sys::{Description, Provider, Version};

use super::{Emulation, Feature, Limit};
use crate::prose::prose_list;

/// The version of WebGL whose rules a context follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WebGl {
    One,
    Two,
}

/// What a feature needs in WebGL, where that is not what it needs in ES.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exception {
    Never,
    OnlyIn(WebGl),
    /// This extension, and not the version.
    OnlyWith(&'static str),
    /// This extension does too, which GL has nothing like.
    AlsoWith(&'static str),
}

fn exception(feature: Feature) -> Option<Exception> {
    use Feature::*;
    Some(match feature {
        BufferMapping | ProgramBinaries | TextureSwizzle | FixedPointAttributes => Exception::Never,
        BlockingWaits | IndicesAsData | SharedCaptureBuffers | FloatDepthStencilUploads => Exception::Never,
        TwoSidedStencilValues | MixedBlendConstants | ReversedDepthRange => Exception::Never,
        // `WEBGL_blend_func_extended` leaves it to the shader.
        OutputPlacement => Exception::Never,
        // WebGL 2 always restarts primitives.
        GreatestIndex => Exception::OnlyIn(WebGl::One),
        InstanceOnlyInputs | DepthUploads => Exception::OnlyIn(WebGl::Two),
        Etc2 => Exception::OnlyWith("WEBGL_compressed_texture_etc"),
        FloatTargets => Exception::AlsoWith("WEBGL_color_buffer_float"),
        _ => return None,
    })
}

/// What is shown to provide a feature that only an extension of WebGL's own does.
const OWN_EXTENSION: &[Provider] = &[Provider::WebGl(Version::new(1, 0))];

const MAX_VERTEX_STRIDE: u32 = 255;

impl WebGl {
    pub fn of(description: &Description, emulation: &Emulation) -> Option<Self> {
        let is_emulated = emulation.target().is_some_and(|target| target.is_webgl);
        let version = if description.version().major < 3 { Self::One } else { Self::Two };
        (is_emulated || description.webgl().is_some()).then_some(version)
    }

    /// What provides a feature here, given what would in ES.
    pub(crate) fn providers(
        self,
        feature: Feature,
        in_es: Option<&'static [Provider]>,
        description: &Description,
    ) -> Option<&'static [Provider]> {
        let with =
            |extension| description.extensions().contains_name(&format!("GL_{extension}")).then_some(OWN_EXTENSION);
        match exception(feature) {
            None => in_es,
            Some(Exception::Never) => None,
            Some(Exception::OnlyIn(version)) => in_es.filter(|_| version == self),
            Some(Exception::OnlyWith(extension)) => with(extension),
            Some(Exception::AlsoWith(extension)) => in_es.or_else(|| with(extension)),
        }
    }

    /// A limit that WebGL sets itself.
    pub(crate) fn limit(limit: Limit) -> Option<u32> {
        (limit == Limit::MaxVertexStride).then_some(MAX_VERTEX_STRIDE)
    }

    /// What would provide a feature in a browser, such as `WebGL 2 or WebGL's ANGLE_instanced_arrays`.
    pub fn needs(feature: Feature) -> String {
        let spell = |provider: &Provider| match *provider {
            Provider::Gles(Version { major: 2, minor: 0 }) => Some("WebGL 1".to_owned()),
            Provider::Gles(Version { major: 3, minor: 0 }) => Some("WebGL 2".to_owned()),
            Provider::Extension(extension) => extension.webgl_name().map(spell_extension),
            _ => None,
        };
        let spell_all =
            |all: &&[Provider]| Some(prose_list(all.iter().map(spell).collect::<Option<Vec<_>>>()?, "with"));
        let mut ways: Vec<_> = feature.alternatives().iter().filter_map(spell_all).collect();
        if let Feature::Extension(extension) = feature {
            ways.extend(spell(&extension.into()));
        }
        match exception(feature) {
            None => {}
            Some(Exception::Never) => ways.clear(),
            Some(Exception::OnlyIn(Self::One)) => ways = vec!["WebGL 1".to_owned()],
            Some(Exception::OnlyIn(Self::Two)) => ways = vec!["WebGL 2".to_owned()],
            Some(Exception::OnlyWith(extension)) => ways = vec![spell_extension(extension)],
            Some(Exception::AlsoWith(extension)) => ways.push(spell_extension(extension)),
        }
        let instead = match feature {
            Feature::BlockingWaits => " (poll, or await the call that ends in `_async`)",
            _ => "",
        };
        if ways.is_empty() { format!("more than any WebGL has{instead}") } else { prose_list(ways, "or") }
    }
}

fn spell_extension(name: &str) -> String {
    format!("WebGL's {name}")
}
