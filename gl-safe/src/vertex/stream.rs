//! One buffer of a vertex array.

use super::VertexLayout;
use crate::buffer::{BufferSlice, VertexSource};
use crate::catalog::{Feature, Limit};
use crate::context::Gl;
use crate::error::{Error, Rule};

#[derive(Clone)]
pub(super) struct Stream {
    pub bytes: BufferSlice,
    pub layout: VertexLayout,
    /// The bytes that its first element needs.
    draw_limits: usize,
}

impl Stream {
    pub fn new<T>(source: &impl VertexSource<T>, layout: VertexLayout) -> Self {
        Self { bytes: source.vertex_bytes().0, draw_limits: layout.draw_limits(), layout }
    }

    /// Whether its buffer is a [`StreamBuffer`](crate::StreamBuffer).
    pub fn is_pushed_to(&self) -> bool {
        self.bytes.store.is_stream.get()
    }

    /// Whether it has an element for each whole stride of its bytes.
    pub fn fits_stride(&self) -> bool {
        self.draw_limits <= self.layout.stride
    }

    pub fn is_per_instance(&self) -> bool {
        self.layout.divisor > 0
    }

    /// The elements that have all their attributes inside it. It has passed `check`.
    pub fn len(&self) -> u32 {
        self.bytes.len().checked_sub(self.draw_limits).map_or(0, |spare| spare / self.layout.stride + 1) as u32
    }

    /// The instances that it has elements for, when the first takes the element `base`.
    pub fn instances_from(&self, base: u32) -> u32 {
        self.len().saturating_sub(base).saturating_mul(self.layout.divisor).min(i32::MAX as u32)
    }

    /// Every check of a draw rests on this.
    pub fn check(&self, gl: Gl<'_>) -> Result<(), Error> {
        let handle = &self.bytes.store.handle;
        handle.check_owner(gl.context())?;
        self.bytes.store.check_holds_data()?;
        gl.check_limit(Limit::MaxVertexStride, self.layout.stride)?;
        gl.check_limit(Limit::MaxAllocationSize, self.layout.stride)?;
        gl.context().require_needed([(self.is_per_instance(), Feature::InstanceAttributes)])?;
        if self.layout.stride == 0 {
            return Err(handle.breaks(Rule::AttributeLayout).with_detail("the stride cannot be 0"));
        }
        match self.layout.first_unsound(self.bytes.offset()) {
            Some(placed) => {
                Err(handle.breaks(Rule::AttributeLayout).with_detail(format_args!("see \"{}\"", placed.input)))
            }
            None => Ok(()),
        }
    }
}
