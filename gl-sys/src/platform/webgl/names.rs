//! The integers that stand for WebGL's objects.

use alloc::vec;
use alloc::vec::Vec;

use wasm_bindgen::JsValue;

use super::js::WeakMap;
use crate::gl::types::GLuint;

/// The class of a WebGL object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum ObjectKind {
    Buffer,
    Framebuffer,
    Program,
    Query,
    Renderbuffer,
    Sampler,
    Shader,
    Sync,
    Texture,
    TransformFeedback,
    UniformLocation,
    VertexArray,
    /// What the name 0 stands for.
    Null,
}

struct Entry {
    kind: ObjectKind,
    object: JsValue,
}

/// One table serves all kinds, and each name is an index into it.
pub(super) struct Names {
    entries: Vec<Option<Entry>>,
    free: Vec<GLuint>,
    by_object: WeakMap,
    /// The names of objects that other code made, and may delete without our knowing.
    pub foreign: Vec<GLuint>,
}

impl Names {
    pub fn new() -> Self {
        let null = Entry { kind: ObjectKind::Null, object: JsValue::NULL };
        Self { entries: vec![Some(null)], free: Vec::new(), by_object: WeakMap::new(), foreign: Vec::new() }
    }

    #[inline]
    pub fn get(&self, kind: ObjectKind, name: GLuint) -> Option<&JsValue> {
        let entry = self.entries.get(name as usize)?.as_ref()?;
        (entry.kind == kind).then_some(&entry.object)
    }

    pub fn kind(&self, name: GLuint) -> Option<ObjectKind> {
        Some(self.entries.get(name as usize)?.as_ref()?.kind)
    }

    pub fn find(&self, object: &JsValue) -> Option<GLuint> {
        self.by_object.get(object)
    }

    /// Gives 0 for `null`, which is what a lost context makes.
    pub fn add(&mut self, kind: ObjectKind, object: JsValue) -> GLuint {
        if !object.is_object() {
            return 0;
        }
        let name = self.free.pop().unwrap_or_else(|| {
            self.entries.push(None);
            self.entries.len() as GLuint - 1
        });
        self.by_object.set(&object, name);
        self.entries[name as usize] = Some(Entry { kind, object });
        name
    }

    pub fn remove(&mut self, kind: ObjectKind, name: GLuint) -> Option<JsValue> {
        self.get(kind, name).filter(|_| name != 0)?;
        let Entry { object, .. } = self.entries[name as usize].take()?;
        self.by_object.delete(&object);
        self.free.push(name);
        self.foreign.retain(|other| *other != name);
        Some(object)
    }
}
