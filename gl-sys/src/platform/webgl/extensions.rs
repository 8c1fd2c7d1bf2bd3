//! Enabling WebGL's extensions, and listing them as GL does.

use alloc::ffi::CString;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use wasm_bindgen::JsCast;

use super::context::{GlError, Outcome};
use super::js::Js;
use crate::gl::extensions::{GL_EXT_robustness, GL_KHR_texture_compression_astc_hdr, GL_OES_packed_depth_stencil};
use crate::registry::webgl::WEBGL_EXTENSIONS;
use crate::{Extension, gl};

const ASTC: &str = "WEBGL_compressed_texture_astc";

/// What may be listed although WebGL has no extension for it.
pub(super) const IMPLIED: &[Extension] =
    &[GL_EXT_robustness, GL_KHR_texture_compression_astc_hdr, GL_OES_packed_depth_stencil];

/// An extension whose object has methods.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    ClipControl,
    IndexedBlending,
    DrawBuffers,
    Instancing,
    MultiDraw,
    OffsetClamp,
    ProvokingVertex,
    Timers,
    VertexArrays,
}

/// What the name of each `Owner` starts with, in their order. The timers have another ending in WebGL 2.
const OWNERS: [&str; 9] = [
    "EXT_clip_control",
    "OES_draw_buffers_indexed",
    "WEBGL_draw_buffers",
    "ANGLE_instanced_arrays",
    "WEBGL_multi_draw",
    "EXT_polygon_offset_clamp",
    "WEBGL_provoking_vertex",
    "EXT_disjoint_timer_query",
    "OES_vertex_array_object",
];

#[derive(Default)]
pub(super) struct Enabled {
    owners: [Option<Js>; OWNERS.len()],
    pub gl_names: Vec<CString>,
}

impl Enabled {
    pub fn all_of(context: &Js, is_webgl2: bool) -> Self {
        let mut this = Self::default();
        // No WebGL reads outside a buffer, and each tells when it is lost.
        this.list(GL_EXT_robustness);
        if !is_webgl2 {
            this.list(GL_OES_packed_depth_stencil);
        }
        for &(name, equivalents) in WEBGL_EXTENSIONS {
            let object = context.getExtension(name);
            if !object.is_object() {
                continue;
            }
            let object: Js = object.unchecked_into();
            this.list_name(format!("GL_{name}"));
            equivalents.iter().for_each(|&extension| this.list(extension));
            if name == ASTC && object.getSupportedProfiles().iter().any(|profile| profile == "hdr") {
                this.list(GL_KHR_texture_compression_astc_hdr);
            }
            if let Some(index) = OWNERS.iter().position(|start| name.starts_with(start)) {
                this.owners[index] = Some(object);
            }
        }
        this
    }

    #[inline]
    pub fn owner(&self, owner: Owner) -> Outcome<&Js> {
        self.owners[owner as usize].as_ref().ok_or(GlError(gl::INVALID_OPERATION))
    }

    fn list(&mut self, extension: Extension) {
        self.list_name(extension.name().into());
    }

    fn list_name(&mut self, name: String) {
        let name = CString::new(name).ok().filter(|name| !self.gl_names.contains(name));
        self.gl_names.extend(name);
    }
}
