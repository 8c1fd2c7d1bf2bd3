//! A vertex array, and what is known of it between draws.
//!
//! A draw is safe if it stays inside every buffer that the program reads. Finding those buffers and their lengths is
//! slow, so the result is kept as a [`DrawLimits`], which holds while two things stay as they were:
//!
//! - the [signature](crate::program::Signature) of the program, which decides the GL vertex array and the buffers that it
//!   reads; and
//! - the buffer epoch of the context, which `context/state.rs` describes.
//!
//! `Pass::prepare` compares both before each draw, and calls `refresh` if either differs. A stream is pushed to with no
//! new epoch, so its kept length is only a lower bound, and `measured` gives the true one.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gl_sys::gl::types::GLenum;

use super::Draw;
use super::call::{CheckedDraw, IndexChecks};
use super::matching::Constant;
use super::stream::Stream;
use super::wiring::Wiring;
use crate::buffer::{IndexView, Indices, Store};
use crate::catalog::Id;
use crate::context::{Gl, Handle, NOT_READY, Serial, object_methods};
use crate::error::Error;
use crate::program::Program;

/// The end of a range of vertices or instances that no buffer limits.
pub(crate) const UNLIMITED: u32 = i32::MAX as u32;

/// Buffers of vertices, instances and indices, matched by name or location to a program's inputs. It keeps their memory alive.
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
#[doc(alias("glGenVertexArrays", "glCreateVertexArrays", "glDeleteVertexArrays"))]
pub struct VertexArray {
    pub(crate) draw_limits: Cell<DrawLimits>,
    pub(crate) indices: Option<Rc<Indices>>,
    /// The instances that a call with no count of them stands for: 1, or `u32::MAX` for none, since ANGLE ignores the
    /// divisors in such a call.
    pub(crate) plain_instances: u32,
    /// Its only buffer and the stride of that, if it is a stream with a vertex for each whole stride.
    only_stream: Option<(Rc<Store>, usize)>,
    /// The vertices that its indices can name, where the greatest index always restarts a primitive. Otherwise `UNLIMITED`.
    pub(super) nameable_vertices: u32,
    pub(super) sources: Sources,
    first: Wiring,
    others: RefCell<Vec<Wiring>>,
}

#[derive(Clone, Default)]
pub(super) struct Sources {
    pub streams: Vec<Stream>,
    pub constants: Vec<Constant>,
    /// What the indices are a copy of.
    pub index_view: Option<IndexView>,
    pub vertex_count: Option<u32>,
}

/// How far a draw may reach, and the GL vertex array that it uses, for one signature in one buffer epoch.
#[derive(Clone, Copy, Default)]
pub(crate) struct DrawLimits {
    pub signature: Serial,
    /// `NOT_READY` where it serves a single draw.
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
    pub full_draw: FullDraw,
    /// Whether any of its buffers is a stream.
    has_streams: bool,
    /// `vertices`, unless there is a buffer of instances, which a quick check would overlook.
    plain_vertices: u32,
}

/// A draw of everything, as one instance, that has passed every check. It holds as long as its [`DrawLimits`] does, and with or
/// without primitive restart.
#[derive(Clone, Copy, Default)]
pub(crate) enum FullDraw {
    #[default]
    Unknown,
    Vertices(i32),
    Indices(i32, GLenum),
}

impl VertexArray {
    /// The streams have passed their checks.
    pub(super) fn new(
        gl: Gl<'_>,
        program: &Program,
        sources: Sources,
        indices: Option<Rc<Indices>>,
    ) -> Result<Self, Error> {
        let first = Wiring::new(gl, program, &sources.streams, &sources.constants, indices.as_deref())?;
        let has_instance_buffers = sources.streams.iter().any(Stream::is_per_instance);
        let can_count = gl.has(Id::Instancing) && (gl.has(Id::InstancedBaseVertex) || !gl.has(Id::BaseVertex));
        let plain_instances = if has_instance_buffers && can_count { u32::MAX } else { 1 };
        let always_restarting = indices.as_deref().filter(|_| !gl.has(Id::GreatestIndex));
        let nameable_vertices = always_restarting.map_or(UNLIMITED, |indices| indices.restart_index().min(UNLIMITED));
        let only_stream = match &sources.streams[..] {
            _ if nameable_vertices < UNLIMITED => None,
            [only] if only.is_pushed_to() && only.fits_stride() && !has_instance_buffers => {
                Some((Rc::clone(&only.bytes.store), only.layout.stride))
            }
            _ => None,
        };
        Ok(Self {
            draw_limits: Cell::default(),
            indices,
            plain_instances,
            only_stream,
            nameable_vertices,
            sources,
            first,
            others: RefCell::default(),
        })
    }

    /// The view that its indices follow, if the bytes of that have changed.
    pub(crate) fn stale_view(&self) -> Option<&IndexView> {
        self.sources.index_view.as_ref().filter(|view| view.is_stale())
    }

    /// Makes `draw_limits` hold for a program of the current context.
    #[cold]
    pub(crate) fn refresh(&self, gl: Gl<'_>, program: &Program) -> Result<(), Error> {
        let Sources { streams, constants, .. } = &self.sources;
        self.handle().check_owner(gl.context())?;
        self.stores().try_for_each(Store::check_unmapped)?;
        let signature = program.0.signature.serial;
        if self.first.signature.serial != signature
            && !self.others.borrow().iter().any(|wiring| wiring.signature.serial == signature)
        {
            let wiring = Wiring::new(gl, program, streams, constants, self.indices.as_deref())?;
            self.others.borrow_mut().push(wiring);
        }
        let others = self.others.borrow();
        let wiring = others.iter().find(|wiring| wiring.signature.serial == signature).unwrap_or(&self.first);
        wiring.follow_renewals(gl, streams, self.indices.as_deref())?;
        let has_streams = self.stores().any(|store| store.is_stream.get());
        // Each of these changes with no new epoch, so what is known of it serves one draw.
        let serves_one_draw = wiring.serves_one_draw(streams) || self.stale_view().is_some();
        let mut draw_limits = DrawLimits {
            signature,
            buffer_epoch: if serves_one_draw { NOT_READY } else { gl.state().buffer_epoch.get() },
            serial: wiring.handle.serial(),
            name: wiring.handle.name(),
            has_streams,
            ..self.lengths(wiring)
        };
        wiring.feed(gl, streams, draw_limits.vertices)?;
        self.draw_limits.set(draw_limits);
        // Indices that fail as a whole are left to each draw, which may not reach the wrong ones.
        let is_quick = |indices: &Indices| {
            indices.whole.get().fits(0, draw_limits.vertices, false) && !indices.store.is_unverified()
        };
        if !has_streams
            && self.indices.as_deref().is_none_or(is_quick)
            && draw_limits.all_elements.is_some()
            && self.plain_instances == 1
            && let Ok(CheckedDraw { count, instances: 1, .. }) =
                self.check(&draw_limits, Draw::all(), IndexChecks::Checked { restarts: false })
        {
            draw_limits.full_draw = match &self.indices {
                Some(indices) => FullDraw::Indices(count as i32, indices.gl_type),
                None => FullDraw::Vertices(count as i32),
            };
            self.draw_limits.set(draw_limits);
        }
        Ok(())
    }

    /// `draw_limits`, with what has been pushed to its streams since it was made.
    #[inline(always)]
    pub(crate) fn measured(&self) -> DrawLimits {
        if self.draw_limits.get().has_streams {
            self.measure();
        }
        self.draw_limits.get()
    }

    /// Whether it has this many vertices, and no buffer of instances. It may say no wrongly, but is quick.
    #[inline(always)]
    pub(crate) fn surely_has_vertices(&self, count: u32) -> bool {
        match &self.only_stream {
            Some((store, stride)) => u64::from(count) * *stride as u64 <= store.len() as u64,
            None => count <= self.draw_limits.get().plain_vertices,
        }
    }

    #[inline(never)]
    fn measure(&self) {
        let DrawLimits { signature, buffer_epoch, serial, name, has_streams, .. } = self.draw_limits.get();
        let lengths = self.with_wiring(|wiring| self.lengths(wiring));
        self.draw_limits.set(DrawLimits { signature, buffer_epoch, serial, name, has_streams, ..lengths });
    }

    /// Limits with nothing but the lengths filled in.
    fn lengths(&self, wiring: &Wiring) -> DrawLimits {
        let Sources { streams, vertex_count, .. } = &self.sources;
        let used = |is_per_instance| self.shortest(wiring, is_per_instance).map_or(UNLIMITED, Stream::len);
        let all_vertices = || streams.iter().filter(|stream| !stream.is_per_instance()).map(Stream::len).min();
        let vertices = used(false).min(self.nameable_vertices);
        let all_instances = self.all_instances_from(0);
        DrawLimits {
            vertices,
            plain_vertices: if all_instances.is_none() { vertices } else { 0 },
            instances: used(true),
            all_elements: vertex_count.or(self.indices.as_deref().map(Indices::len)).or_else(all_vertices),
            all_instances,
            ..DrawLimits::default()
        }
    }

    /// The vertices of the buffers that are read, or `UNLIMITED`.
    #[cold]
    pub(super) fn stored_vertices(&self) -> u32 {
        self.with_wiring(|wiring| self.shortest(wiring, false).map_or(UNLIMITED, Stream::len))
    }

    /// The instances that every buffer has elements for, if any has one for each instance.
    pub(super) fn all_instances_from(&self, base: u32) -> Option<u32> {
        let streams = self.sources.streams.iter().filter(|stream| stream.is_per_instance());
        streams.map(|stream| stream.instances_from(base)).min()
    }

    /// Whether the buffers that are read have these instances, which divisors can make more than their elements.
    #[cold]
    pub(super) fn has_instances(&self, base: u32, count: u32) -> bool {
        self.with_wiring(|wiring| {
            let mut streams = wiring.used(&self.sources.streams).filter(|stream| stream.is_per_instance());
            streams.all(|stream| base <= stream.len() && count <= stream.instances_from(base))
        })
    }

    /// For errors: the buffer that limits a draw, or else the vertex array.
    #[cold]
    pub(super) fn limiting_object(&self, is_per_instance: bool) -> &Handle {
        let shortest = self.with_wiring(|wiring| self.shortest(wiring, is_per_instance));
        shortest.map_or(self.handle(), |stream| &stream.bytes.store.handle)
    }

    pub(crate) fn stores(&self) -> impl Iterator<Item = &Store> {
        let of_streams = self.sources.streams.iter().map(|stream| &*stream.bytes.store);
        of_streams.chain(self.indices.iter().map(|indices| &*indices.store))
    }

    /// Lends the wiring that `draw_limits` holds for.
    fn with_wiring<R>(&self, work: impl FnOnce(&Wiring) -> R) -> R {
        let others = self.others.borrow();
        let signature = self.draw_limits.get().signature;
        work(others.iter().find(|wiring| wiring.signature.serial == signature).unwrap_or(&self.first))
    }

    #[inline]
    pub(crate) fn handle(&self) -> &Handle {
        &self.first.handle
    }

    fn shortest(&self, wiring: &Wiring, is_per_instance: bool) -> Option<&Stream> {
        wiring
            .used(&self.sources.streams)
            .filter(|stream| stream.is_per_instance() == is_per_instance)
            .min_by_key(|stream| stream.len())
    }
}

object_methods!(VertexArray);
