//! Telling GL what feeds each location.

use std::cell::Cell;

use gl_sys::gl;

use super::derived::Derived;
use super::matching::{self, Constant, Source, Wire};
use super::stream::Stream;
use super::{AttributeFormat, VertexLayout};
use crate::buffer::{Indices, Store};
use crate::catalog::{Feature, Id, tables};
use crate::context::{Gl, Handle};
use crate::data_type::Scalar;
use crate::error::{Error, ObjectKind, Rule};
use crate::program::{Program, Signature};
use crate::shader::per_draw::ROW_INPUT;

/// A GL vertex array, for the programs of one signature.
pub(super) struct Wiring {
    pub signature: Signature,
    pub handle: Handle,
    /// Each with the buffer that stands in for its source, if it needs one.
    wires: Vec<(Wire, Option<Derived>)>,
    /// For each stream that is read, its index, and the renewals of its store when GL was last told its name.
    pointed: Vec<(usize, Cell<u64>)>,
    /// The same count for the indices.
    index_renewals: Cell<u64>,
}

impl Wiring {
    /// Leaves no vertex array bound.
    pub fn new(
        gl: Gl<'_>,
        program: &Program,
        streams: &[Stream],
        constants: &[Constant],
        indices: Option<&Indices>,
    ) -> Result<Self, Error> {
        let arrays = gl.table::<tables::VertexArrays>()?;
        let buffers = gl.table::<tables::Buffers>()?;
        let wires = matching::wires(gl, program, streams, constants)?;
        let is_read = |stream: usize| {
            wires.iter().any(|wire| matches!(wire.source, Source::Stream { index, .. } if index == stream))
        };
        let read = streams.iter().enumerate().filter(|(index, _)| is_read(*index));
        let pointed = read.map(|(index, stream)| (index, stream.bytes.store.renewals.clone())).collect();
        let index_renewals = indices.map_or(Cell::new(0), |indices| indices.store.renewals.clone());
        // With no buffer of vertices, the input that a draw list adds must not make a program undrawable.
        let row_input = program.inputs().iter().find(|input| input.name == ROW_INPUT);
        let row = row_input.and_then(|input| input.location());
        let lone_row = row.filter(|_| streams.iter().all(Stream::is_per_instance));
        let with_stand_in = |wire: Wire| {
            let derived = if lone_row == Some(wire.location) { None } else { stand_in(gl, &wire, streams)? };
            Ok::<_, Error>((wire, derived))
        };
        let wires = wires.into_iter().map(with_stand_in);
        let wires = wires.collect::<Result<_, _>>()?;
        let handle = Handle::generate(gl, ObjectKind::VertexArray, arrays.GenVertexArrays)?;
        let this = Self { signature: program.0.signature.clone(), handle, wires, pointed, index_renewals };
        let has_vertices = this.used(streams).any(|stream| !stream.is_per_instance());
        let repeats =
            |(wire, derived): &(Wire, Option<Derived>)| derived.is_some() && matches!(wire.source, Source::Constant(_));
        program.handle().check_rules([(!has_vertices && this.wires.iter().any(repeats), Rule::ConstantAtZero)])?;
        gl.context().require_needed([(!has_vertices && !this.pointed.is_empty(), Feature::InstanceOnlyInputs)])?;
        gl.state().vertex_array.forget();
        // SAFETY: it takes no pointer.
        unsafe { (arrays.BindVertexArray)(this.handle.name()) };
        let pointed = this.pointed.iter().try_for_each(|(index, _)| this.point_at(gl, *index, &streams[*index]));
        let pointed = pointed.and_then(|()| this.point_at_stand_ins(gl, streams));
        // SAFETY: neither takes a pointer.
        unsafe {
            (buffers.BindBuffer)(gl::ELEMENT_ARRAY_BUFFER, indices.map_or(0, |indices| indices.store.handle.name()));
            (arrays.BindVertexArray)(0);
        }
        pointed.and(gl.check())?;
        Ok(this)
    }

    /// The streams that its programs read.
    pub fn used<'a>(&self, streams: &'a [Stream]) -> impl Iterator<Item = &'a Stream> {
        self.pointed.iter().map(|(index, _)| &streams[*index])
    }

    /// Points GL at the storage that each stream has now.
    pub fn follow_renewals(&self, gl: Gl<'_>, streams: &[Stream], indices: Option<&Indices>) -> Result<(), Error> {
        let has_moved = |store: &Store, known: &Cell<u64>| store.is_stream.get() && store.renewals != *known;
        for (index, known) in &self.pointed {
            let store = &streams[*index].bytes.store;
            if has_moved(store, known) {
                gl.bind_vertex_array(self.handle.serial(), self.handle.name())?;
                self.point_at(gl, *index, &streams[*index])?;
                known.set(store.renewals.get());
            }
        }
        if let Some(Indices { store, .. }) = indices.filter(|indices| has_moved(&indices.store, &self.index_renewals)) {
            gl.bind_vertex_array(self.handle.serial(), self.handle.name())?;
            // SAFETY: it takes no pointer, and the name is alive in this context.
            unsafe { (gl.table::<tables::Buffers>()?.BindBuffer)(gl::ELEMENT_ARRAY_BUFFER, store.handle.name()) };
            self.index_renewals.set(store.renewals.get());
        }
        Ok(())
    }

    /// Whether each draw needs `feed`, rather than only the first after a buffer has changed. Constants are state of the
    /// context, which any other draw may change, and nothing tells when the GPU has finished writing a buffer.
    pub fn serves_one_draw(&self, streams: &[Stream]) -> bool {
        self.wires.iter().any(|(wire, derived)| match wire.source {
            Source::Constant(_) => true,
            Source::Stream { index, .. } => derived.is_some() && streams[index].bytes.store.is_unverified(),
        })
    }

    /// Sends the constants, and fills the buffers that stand in for others. No draw reads more than `vertices`.
    pub fn feed(&self, gl: Gl<'_>, streams: &[Stream], vertices: u32) -> Result<(), Error> {
        self.wires.iter().try_for_each(|(wire, derived)| match (&wire.source, derived) {
            (Source::Stream { .. }, None) => Ok(()),
            (&Source::Stream { index, offset, format }, Some(derived)) => {
                derived.widen(gl, &streams[index], offset, format)
            }
            (Source::Constant(vector), None) => send_constant(gl, wire, *vector),
            (Source::Constant(vector), Some(derived)) => derived.repeat(gl, wire.scalar, *vector, vertices as usize),
        })
    }

    /// The vertex array is bound.
    fn point_at(&self, gl: Gl<'_>, stream_index: usize, stream: &Stream) -> Result<(), Error> {
        stream.bytes.store.bind_as_source(gl)?;
        self.wires.iter().try_for_each(|(wire, derived)| match wire.source {
            Source::Stream { index, offset, format } if index == stream_index && derived.is_none() => {
                let VertexLayout { stride, divisor, .. } = stream.layout;
                point(gl, wire, Pointer { format, start: stream.bytes.offset() + offset, stride, divisor })
            }
            _ => Ok(()),
        })
    }

    /// The vertex array is bound.
    fn point_at_stand_ins(&self, gl: Gl<'_>, streams: &[Stream]) -> Result<(), Error> {
        for (wire, derived) in &self.wires {
            let Some(derived) = derived else { continue };
            let (rows, divisor) = match wire.source {
                Source::Stream { index, format, .. } => (format.rows, streams[index].layout.divisor),
                Source::Constant(_) => (4, 0),
            };
            let format = Derived::format(wire.scalar, rows);
            derived.bind(gl)?;
            point(gl, wire, Pointer { format, start: 0, stride: format.size(), divisor })?;
        }
        Ok(())
    }
}

fn stand_in(gl: Gl<'_>, wire: &Wire, streams: &[Stream]) -> Result<Option<Derived>, Error> {
    match wire.source {
        Source::Stream { index, format, .. } if format.is_widened_for(wire.scalar) => {
            Derived::new(gl, Some(&streams[index])).map(Some)
        }
        Source::Constant(_) if wire.location == 0 && gl.has(Id::CompatibilityProfile) => {
            Derived::new(gl, None).map(Some)
        }
        _ => Ok(None),
    }
}

fn send_constant(gl: Gl<'_>, wire: &Wire, vector: [f64; 4]) -> Result<(), Error> {
    let integers = || gl.table::<tables::IntegerAttributes>();
    let location = wire.location;
    // SAFETY: each pointer is to four values, and `matching` checked the location against the limit.
    unsafe {
        match wire.scalar {
            Scalar::Int => (integers()?.VertexAttribI4iv)(location, vector.map(|number| number as i32).as_ptr()),
            Scalar::Uint => (integers()?.VertexAttribI4uiv)(location, vector.map(|number| number as u32).as_ptr()),
            Scalar::Double => (gl.table::<tables::DoubleAttributes>()?.VertexAttribL4dv)(location, vector.as_ptr()),
            _ => (gl.table::<tables::VertexArrays>()?.VertexAttrib4fv)(
                location,
                vector.map(|number| number as f32).as_ptr(),
            ),
        }
    }
    Ok(())
}

/// Where a location's values lie in the buffer that is bound.
struct Pointer {
    format: AttributeFormat,
    start: usize,
    stride: usize,
    divisor: u32,
}

fn point(gl: Gl<'_>, wire: &Wire, Pointer { format, start, stride, divisor }: Pointer) -> Result<(), Error> {
    let arrays = gl.table::<tables::VertexArrays>()?;
    let location = wire.location;
    let rows = if format.is_bgra { gl::BGRA as i32 } else { format.rows as i32 };
    let kind = format.component.gl_name();
    let stride = stride as i32;
    let start = std::ptr::without_provenance(start);
    // SAFETY: a buffer is bound, so `start` is an offset into it. `Wiring::new` checks for errors before any draw, and
    // a later call differs only in a buffer's name.
    unsafe {
        match wire.scalar {
            Scalar::Float => {
                (arrays.VertexAttribPointer)(location, rows, kind, format.is_normalized.into(), stride, start)
            }
            Scalar::Double => {
                (gl.table::<tables::DoubleAttributes>()?.VertexAttribLPointer)(location, rows, kind, stride, start)
            }
            _ => (gl.table::<tables::IntegerAttributes>()?.VertexAttribIPointer)(location, rows, kind, stride, start),
        }
        (arrays.EnableVertexAttribArray)(location);
        if divisor > 0 {
            (gl.table::<tables::InstanceAttributes>()?.VertexAttribDivisor)(location, divisor);
        }
    }
    Ok(())
}
