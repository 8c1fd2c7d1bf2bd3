use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

use gl_sys::gl::types::GLenum;

use super::call::{Call, Values};
use super::wiring::{Stream, Wiring};
use super::{Draw, Vertex};
use crate::buffer::{Index, IndexBuffer, Indices, Store, VertexSource};
use crate::context::{Gl, Handle, NOT_READY, Serial, object_methods};
use crate::error::Error;
use crate::program::Program;

/// The end of a range of vertices or instances that no buffer limits.
pub(crate) const UNLIMITED: u32 = i32::MAX as u32;

/// Buffers of vertices, instances and indices, matched by name to a program's inputs. It keeps their memory alive.
///
/// It also serves any other program whose inputs its buffers have, such as that of a shadow pass.
///
/// ```
/// use gl_safe::{Buffer, IndexBuffer, VertexArray};
///
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, gl_safe::Vertex)]
/// #[repr(C)]
/// struct Corner {
///     position: [f32; 2],
/// }
///
/// # let gl = gl_safe::Context::headless()?;
/// # let program = gl_safe::Program::from_sources(&gl, "#version 330\nin vec4 position; void main() { gl_Position = position; }", "#version 330\nvoid main() {}")?;
/// let corners = Buffer::new(&gl, &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|position| Corner { position }))?;
/// let indices = IndexBuffer::new(&gl, &[0u8, 1, 2])?;
/// let triangle = VertexArray::builder(&program).vertices(&corners).indices(&indices).build()?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub struct VertexArray {
    pub(crate) reach: Cell<Reach>,
    pub(crate) indices: Option<Rc<Indices>>,
    streams: Vec<Stream>,
    vertex_count: Option<u32>,
    first: Wiring,
    others: RefCell<Vec<Wiring>>,
}

/// What a draw needs to know, for one signature and for as long as no buffer is mapped or resized.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reach {
    pub signature: Serial,
    pub buffer_epoch: u64,
    pub serial: Serial,
    pub name: u32,
    /// How many the buffers that are read have, or `UNLIMITED`.
    pub vertices: u32,
    pub instances: u32,
    /// What a draw with no range and no instance count takes. The first counts indices, if there are any.
    pub all_elements: Option<u32>,
    pub all_instances: Option<u32>,
    /// Drawing all of it, where that is valid and needs only the simplest call.
    pub whole: Whole,
}

/// A draw from the start, of one instance, that has passed every check.
#[derive(Clone, Copy, Default)]
pub(crate) enum Whole {
    #[default]
    Unknown,
    Vertices(i32),
    Indices(i32, GLenum),
}

impl VertexArray {
    /// Starts a vertex array for a program.
    pub fn builder(program: &Program) -> VertexArrayBuilder<'_> {
        VertexArrayBuilder { program, streams: Vec::new(), indices: None, vertex_count: None }
    }

    /// Makes `reach` hold for a program of the current context.
    #[cold]
    pub(crate) fn refresh(&self, gl: Gl<'_>, program: &Program) -> Result<(), Error> {
        self.handle().check_owner(gl.context())?;
        self.stores().try_for_each(Store::check_unmapped)?;
        let signature = program.0.signature.serial;
        if self.first.signature.serial != signature
            && !self.others.borrow().iter().any(|wiring| wiring.signature.serial == signature)
        {
            let wiring = Wiring::new(gl, program, &self.streams, self.indices.as_deref())?;
            self.others.borrow_mut().push(wiring);
        }
        let others = self.others.borrow();
        let wiring = others.iter().find(|wiring| wiring.signature.serial == signature).unwrap_or(&self.first);
        wiring.follow_frames(gl, program, &self.streams)?;
        // A stream changes with no new epoch, so what is known of it serves one draw.
        let is_streamed = self.streams.iter().any(|stream| stream.frame.is_some());
        let used = |is_per_instance| self.shortest(wiring, is_per_instance).map_or(UNLIMITED, Stream::len);
        let all = |is_per_instance| {
            self.streams.iter().filter(|it| it.is_per_instance == is_per_instance).map(Stream::len).min()
        };
        let mut reach = Reach {
            signature,
            buffer_epoch: if is_streamed { NOT_READY } else { gl.state().buffer_epoch.get() },
            serial: wiring.handle.serial(),
            name: wiring.handle.name(),
            vertices: used(false),
            instances: used(true),
            all_elements: self.vertex_count.or(self.indices.as_deref().map(Indices::len)).or(all(false)),
            all_instances: all(true),
            whole: Whole::Unknown,
        };
        self.reach.set(reach);
        // Indices that fail as a whole are left to each draw, which may not reach the wrong ones.
        let is_quick =
            |indices: &Indices| indices.whole.get().fits(0, reach.vertices, false) && !indices.store.is_unverified();
        if self.indices.as_deref().is_none_or(is_quick)
            && reach.all_elements.is_some()
            && let Ok(Call { count, instances: 1, .. }) =
                self.check(&reach, Draw::all(), Values::Checked { restarts: false })
        {
            reach.whole = self
                .indices
                .as_ref()
                .map_or(Whole::Vertices(count as i32), |it| Whole::Indices(count as i32, it.gl_type));
            self.reach.set(reach);
        }
        Ok(())
    }

    /// For errors: the buffer that limits a draw, or else the vertex array.
    #[cold]
    pub(crate) fn limiter(&self, is_per_instance: bool) -> &Handle {
        let others = self.others.borrow();
        let wiring =
            others.iter().find(|wiring| wiring.signature.serial == self.reach.get().signature).unwrap_or(&self.first);
        self.shortest(wiring, is_per_instance).map_or(self.handle(), |stream| &stream.store.handle)
    }

    pub(crate) fn stores(&self) -> impl Iterator<Item = &Store> {
        self.streams.iter().map(|stream| &*stream.store).chain(self.indices.iter().map(|indices| &*indices.store))
    }

    pub(crate) fn handle(&self) -> &Handle {
        &self.first.handle
    }

    fn shortest(&self, wiring: &Wiring, is_per_instance: bool) -> Option<&Stream> {
        wiring
            .used(&self.streams)
            .filter(|stream| stream.is_per_instance == is_per_instance)
            .min_by_key(|stream| stream.len())
    }
}

object_methods!(VertexArray);

/// Describes a [`VertexArray`].
#[derive(Clone)]
#[must_use]
pub struct VertexArrayBuilder<'a> {
    program: &'a Program,
    streams: Vec<Stream>,
    indices: Option<Rc<Indices>>,
    vertex_count: Option<u32>,
}

impl VertexArrayBuilder<'_> {
    /// Adds a buffer with one element for each vertex.
    pub fn vertices<V: Vertex>(self, buffer: &impl VertexSource<V>) -> Self {
        self.stream(buffer, false)
    }

    /// Adds a buffer with one element for each instance. It needs
    /// [`Feature::InstanceAttributes`](crate::Feature::InstanceAttributes).
    pub fn instances<V: Vertex>(self, buffer: &impl VertexSource<V>) -> Self {
        self.stream(buffer, true)
    }

    /// Sets the indices.
    pub fn indices<I: Index>(self, buffer: &IndexBuffer<I>) -> Self {
        Self { indices: Some(buffer.shared()), ..self }
    }

    /// Sets how many vertices [`Pass::draw`](crate::Pass::draw) draws. A shader that computes its vertices from
    /// `gl_VertexID` needs this, and no buffer.
    pub fn vertex_count(self, count: u32) -> Self {
        Self { vertex_count: Some(count), ..self }
    }

    /// Makes it.
    ///
    /// # Errors
    ///
    /// - [`Error::MissingAttribute`] and [`Error::TypeMismatch`] for an input of the program.
    /// - [`Error::Unsupported`], [`Error::LimitExceeded`] and [`Error::WrongContext`].
    /// - [`Rule::AttributeLayout`](crate::Rule::AttributeLayout) and
    ///   [`Rule::AmbiguousAttribute`](crate::Rule::AmbiguousAttribute).
    pub fn build(&self) -> Result<VertexArray, Error> {
        let gl = self.program.context().activate()?;
        self.streams.iter().try_for_each(|stream| stream.check(*gl))?;
        self.indices.iter().try_for_each(|indices| indices.store.handle.check_owner(gl.context()))?;
        let first = Wiring::new(*gl, self.program, &self.streams, self.indices.as_deref())?;
        let Self { streams, indices, vertex_count, .. } = self.clone();
        Ok(VertexArray { reach: Cell::default(), indices, streams, vertex_count, first, others: RefCell::default() })
    }

    fn stream<V: Vertex>(mut self, buffer: &impl VertexSource<V>, is_per_instance: bool) -> Self {
        let (store, frame) = (buffer.vertex_bytes().0.store, buffer.frame().0.cloned());
        self.streams.push(Stream { store, frame, stride: size_of::<V>(), attributes: V::ATTRIBUTES, is_per_instance });
        self
    }
}

impl fmt::Debug for VertexArrayBuilder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VertexArrayBuilder").field("program", self.program).finish_non_exhaustive()
    }
}
