//! Buffers of our own, for inputs that GL cannot read as they are given.
//!
//! Unsigned integers are undefined in a signed input, and ANGLE does read 200 as -56. And the compatibility profile makes
//! no vertex unless location 0 has a buffer, so a constant there is repeated.

use std::cell::Cell;
use std::rc::Rc;

use gl_sys::gl;

use super::stream::Stream;
use super::{AttributeFormat, Component};
use crate::buffer::WatchedRange;
use crate::catalog::{Limit, tables};
use crate::context::{Gl, Handle};
use crate::data_type::Scalar;
use crate::error::{Error, ObjectKind};
use crate::memory;

pub(super) struct Derived {
    pub handle: Handle,
    /// The elements that it holds.
    len: Cell<usize>,
    /// The stream that it is a copy of.
    watch: Option<Rc<WatchedRange>>,
}

impl Derived {
    /// It is empty until it is filled.
    pub fn new(gl: Gl<'_>, original: Option<&Stream>) -> Result<Self, Error> {
        let handle = Handle::generate(gl, ObjectKind::Buffer, gl.table::<tables::Buffers>()?.GenBuffers)?;
        Ok(Self { handle, len: Cell::new(0), watch: original.map(|stream| WatchedRange::new(stream.bytes.clone())) })
    }

    /// The format of a vector of `rows`, for an input of this kind.
    pub fn format(scalar: Scalar, rows: usize) -> AttributeFormat {
        let component = match scalar {
            Scalar::Int => Component::I32,
            Scalar::Uint => Component::U32,
            Scalar::Double => Component::F64,
            _ => Component::F32,
        };
        AttributeFormat::new(component, rows)
    }

    /// Makes it hold a constant for at least this many vertices.
    pub fn repeat(&self, gl: Gl<'_>, scalar: Scalar, vector: [f64; 4], vertices: usize) -> Result<(), Error> {
        if vertices <= self.len.get() {
            return Ok(());
        }
        let element = match scalar {
            Scalar::Int => bytemuck::bytes_of(&vector.map(|number| number as i32)).to_vec(),
            Scalar::Uint => bytemuck::bytes_of(&vector.map(|number| number as u32)).to_vec(),
            Scalar::Double => bytemuck::bytes_of(&vector).to_vec(),
            _ => bytemuck::bytes_of(&vector.map(|number| number as f32)).to_vec(),
        };
        gl.check_limit(Limit::MaxAllocationSize, element.len().saturating_mul(vertices))?;
        self.fill(gl, &memory::repeated(&element, vertices)?, vertices)
    }

    /// Makes it hold each element of an attribute of `U8` or `U16` as `I32`.
    pub fn widen(&self, gl: Gl<'_>, stream: &Stream, offset: usize, format: AttributeFormat) -> Result<(), Error> {
        let store = &stream.bytes.store;
        let len = stream.len() as usize;
        let is_stale = self.watch.iter().any(|watch| watch.is_stale.get()) || store.is_unverified();
        if len == self.len.get() && !is_stale {
            return Ok(());
        }
        gl.check_limit(Limit::MaxAllocationSize, len.saturating_mul(format.rows * size_of::<i32>()))?;
        let mut bytes = memory::zeroed::<u8>(stream.bytes.len())?;
        gl.force_barrier();
        store.read_into(gl, stream.bytes.offset(), &mut bytes)?;
        let mut wide = memory::zeroed::<i32>(len * format.rows)?;
        for (at, number) in wide.iter_mut().enumerate() {
            let start = offset + at / format.rows * stream.layout.stride + at % format.rows * format.component.size();
            *number = match format.component {
                Component::U8 => bytes[start].into(),
                _ => u16::from_ne_bytes([bytes[start], bytes[start + 1]]).into(),
            };
        }
        self.fill(gl, bytemuck::cast_slice(&wide), len)?;
        self.watch.iter().for_each(|watch| watch.is_stale.set(false));
        Ok(())
    }

    pub fn bind<'a>(&self, gl: Gl<'a>) -> Result<&'a tables::Buffers, Error> {
        let buffers = gl.table::<tables::Buffers>()?;
        gl.state().edited_buffer.forget();
        // SAFETY: it takes no pointer, and the name is alive in this context.
        unsafe { (buffers.BindBuffer)(gl::ARRAY_BUFFER, self.handle.name()) };
        Ok(buffers)
    }

    fn fill(&self, gl: Gl<'_>, bytes: &[u8], len: usize) -> Result<(), Error> {
        self.len.set(0);
        gl.unbind_buffer_textures();
        // SAFETY: the length is that of `bytes`.
        unsafe {
            (self.bind(gl)?.BufferData)(gl::ARRAY_BUFFER, bytes.len() as isize, bytes.as_ptr().cast(), gl::STATIC_DRAW)
        };
        gl.check().map(|()| self.len.set(len))
    }
}
