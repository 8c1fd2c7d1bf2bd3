//! Matching the fields of vertex buffers to the inputs of a program.

use std::cell::Cell;
use std::rc::Rc;

use gl_sys::gl;

use super::Attribute;
use crate::buffer::{Frame, Indices, Store};
use crate::capabilities::{Feature, Limit, tables};
use crate::context::{Gl, Handle, Interned};
use crate::data_type::{DataType, Scalar};
use crate::error::{Error, ObjectKind, Rule, quoted_list};
use crate::program::{Program, Variable};

/// One buffer of a vertex array.
#[derive(Clone)]
pub(crate) struct Stream {
    pub store: Rc<Store>,
    /// The part of the store that is read, if not all.
    pub frame: Option<Rc<Cell<Frame>>>,
    pub stride: usize,
    pub attributes: &'static [Attribute],
    pub is_per_instance: bool,
}

impl Stream {
    pub fn len(&self) -> u32 {
        let total = self.store.len() / self.stride;
        self.frame.as_ref().map_or(total, |frame| frame.get().len(total)) as u32
    }

    /// In bytes.
    fn start(&self) -> usize {
        self.frame.as_ref().map_or(0, |frame| frame.get().start() * self.stride)
    }

    /// Every check of a draw rests on each attribute lying inside its vertex.
    pub fn check(&self, gl: Gl<'_>) -> Result<(), Error> {
        self.store.handle.check_owner(gl.context())?;
        gl.check_limit(Limit::MaxVertexStride, self.stride)
            .and(gl.check_limit(Limit::MaxAllocationSize, self.stride))?;
        if self.is_per_instance {
            gl.require(Feature::InstanceAttributes)?;
        }
        let is_sound = |Attribute { offset, form, .. }: &Attribute| {
            let end =
                form.columns.checked_mul(form.rows() * form.component_size).and_then(|size| size.checked_add(*offset));
            let is_aligned =
                offset.is_multiple_of(form.component_size) && self.stride.is_multiple_of(form.component_size);
            form.rows() <= 4 && form.columns > 0 && is_aligned && end.is_some_and(|end| end <= self.stride)
        };
        if self.attributes.iter().all(is_sound) { Ok(()) } else { Err(self.store.handle.breaks(Rule::AttributeLayout)) }
    }
}

/// A GL vertex array, for the programs of one signature.
pub(crate) struct Wiring {
    pub signature: Interned,
    pub handle: Handle,
    /// One for each input of those programs.
    wires: Vec<Wire>,
}

struct Wire {
    stream: usize,
    attribute: Attribute,
    /// Where GL was last told that the stream starts.
    start: Cell<usize>,
}

impl Wiring {
    /// Leaves no vertex array bound.
    pub fn new(gl: Gl<'_>, program: &Program, streams: &[Stream], indices: Option<&Indices>) -> Result<Self, Error> {
        let (arrays, buffers) = (gl.table::<tables::VertexArrays>()?, gl.table::<tables::Buffers>()?);
        let matches = program.inputs().iter().map(|input| find(gl, input, streams)).collect::<Result<Vec<_>, _>>()?;
        let handle = Handle::generate(gl, ObjectKind::VertexArray, arrays.GenVertexArrays)?;
        gl.state().vertex_array.forget();
        // SAFETY: it takes no pointer.
        unsafe { (arrays.BindVertexArray)(handle.name()) };
        let wired = program
            .inputs()
            .iter()
            .zip(&matches)
            .try_for_each(|(input, &(stream, attribute))| wire(gl, input, &streams[stream], attribute));
        // SAFETY: neither takes a pointer.
        unsafe {
            (buffers.BindBuffer)(gl::ELEMENT_ARRAY_BUFFER, indices.map_or(0, |indices| indices.store.handle.name()));
            (arrays.BindVertexArray)(0);
        }
        wired.and(gl.check())?;
        let wires = matches.into_iter().map(|(stream, attribute)| Wire {
            stream,
            attribute,
            start: streams[stream].start().into(),
        });
        Ok(Self { signature: program.0.signature.clone(), handle, wires: wires.collect() })
    }

    /// The streams that its programs read.
    pub fn used<'a>(&self, streams: &'a [Stream]) -> impl Iterator<Item = &'a Stream> {
        self.wires.iter().map(|wire| &streams[wire.stream])
    }

    /// Points each input at the present frame of its stream. The program has its signature.
    pub fn follow_frames(&self, gl: Gl<'_>, program: &Program, streams: &[Stream]) -> Result<(), Error> {
        for (input, Wire { stream, attribute, start }) in program.inputs().iter().zip(&self.wires) {
            let stream = &streams[*stream];
            if start.get() != stream.start() {
                gl.bind_vertex_array(self.handle.serial(), self.handle.name())?;
                wire(gl, input, stream, *attribute)?;
                start.set(stream.start());
            }
        }
        Ok(())
    }
}

fn find(gl: Gl<'_>, input: &Variable, streams: &[Stream]) -> Result<(usize, Attribute), Error> {
    let all =
        || streams.iter().enumerate().flat_map(|(index, stream)| stream.attributes.iter().map(move |it| (index, *it)));
    let mut named = all().filter(|(_, attribute)| attribute.name == input.name);
    let missing =
        || Error::MissingAttribute { name: input.name().into(), known: quoted_list(all().map(|(_, it)| it.name)) };
    let (stream, attribute) = named.next().ok_or_else(missing)?;
    if let Some((other, _)) = named.next() {
        return Err(streams[other].store.handle.breaks(Rule::AmbiguousAttribute));
    }
    let Attribute { form, is_normalized, .. } = attribute;
    let given = if is_normalized { Scalar::Float } else { form.scalar };
    let is_readable =
        matches!(input.data_type, DataType::Numeric { scalar, .. } if scalar == Scalar::Float || scalar == given);
    // GL fills a short column up as it does a position, with a 1 in the fourth row, which no matrix means.
    let is_short_matrix =
        matches!(input.data_type, DataType::Numeric { columns: 2.., rows, .. } if form.rows() < rows.into());
    if !is_readable || is_short_matrix || form.columns != input.locations() as usize {
        return Err(Error::type_mismatch(
            input.name(),
            input.declaration(),
            DataType::numeric(given, form.columns, form.rows()),
        ));
    }
    gl.require(match form.component {
        gl::HALF_FLOAT => Feature::HalfAttributes,
        gl::INT | gl::UNSIGNED_INT => Feature::WideAttributes,
        _ => Feature::VertexArrays,
    })?;
    gl.check_limit(Limit::MaxVertexAttributes, input.location as u64 + form.columns as u64)
        .map(|()| (stream, attribute))
}

fn wire(
    gl: Gl<'_>,
    input: &Variable,
    stream: &Stream,
    Attribute { offset, form, is_normalized, .. }: Attribute,
) -> Result<(), Error> {
    let arrays = gl.table::<tables::VertexArrays>()?;
    let (rows, stride) = (form.rows() as i32, stream.stride as i32);
    stream.store.bind(gl)?;
    for (location, column) in (input.location as u32..).zip(0..form.columns) {
        let start = std::ptr::without_provenance(stream.start() + offset + column * form.rows() * form.component_size);
        // SAFETY: a buffer is bound, so `start` is an offset into it. `Wiring::new` checks for errors before any
        // draw; a later failure leaves the start of another frame, which `Frame::len` allows for.
        unsafe {
            match input.data_type {
                DataType::Numeric { scalar: Scalar::Float, .. } => {
                    (arrays.VertexAttribPointer)(location, rows, form.component, is_normalized.into(), stride, start);
                }
                _ => (gl.table::<tables::IntegerAttributes>()?.VertexAttribIPointer)(
                    location,
                    rows,
                    form.component,
                    stride,
                    start,
                ),
            }
            (arrays.EnableVertexAttribArray)(location);
            if stream.is_per_instance {
                (gl.table::<tables::InstanceAttributes>()?.VertexAttribDivisor)(location, 1);
            }
        }
    }
    Ok(())
}
