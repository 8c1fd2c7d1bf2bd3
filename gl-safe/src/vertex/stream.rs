//! One buffer of a vertex array.

use std::cell::Cell;
use std::rc::Rc;

use super::VertexLayout;
use crate::buffer::{BufferSlice, Frame, VertexSource};
use crate::capabilities::{Feature, Limit};
use crate::context::Gl;
use crate::error::{Error, Rule};

#[derive(Clone)]
pub(super) struct Stream {
    pub bytes: BufferSlice,
    /// The part of a stream buffer that is read, which counts elements of `element_size`.
    pub frame: Option<Rc<Cell<Frame>>>,
    element_size: usize,
    pub layout: VertexLayout,
    /// The bytes that its first element needs.
    reach: usize,
}

impl Stream {
    pub fn new<T>(source: &impl VertexSource<T>, layout: VertexLayout) -> Self {
        Self {
            bytes: source.vertex_bytes().0,
            frame: source.frame().0.cloned(),
            element_size: size_of::<T>(),
            reach: layout.reach(),
            layout,
        }
    }

    pub fn is_per_instance(&self) -> bool {
        self.layout.divisor > 0
    }

    /// The elements that have all their attributes inside it. It has passed `check`.
    pub fn len(&self) -> u32 {
        let whole = self.bytes.len();
        let in_frame = |frame: &Rc<Cell<Frame>>| frame.get().len(whole / self.element_size) * self.element_size;
        let bytes = self.frame.as_ref().map_or(whole, in_frame);
        bytes.checked_sub(self.reach).map_or(0, |spare| spare / self.layout.stride + 1) as u32
    }

    /// The instances that it has elements for, when the first takes the element `base`.
    pub fn instances_from(&self, base: u32) -> u32 {
        self.len().saturating_sub(base).saturating_mul(self.layout.divisor).min(i32::MAX as u32)
    }

    /// In bytes.
    pub fn start(&self) -> usize {
        self.frame.as_ref().map_or(self.bytes.offset(), |frame| frame.get().start() * self.element_size)
    }

    /// Every check of a draw rests on this.
    pub fn check(&self, gl: Gl<'_>) -> Result<(), Error> {
        let handle = &self.bytes.store.handle;
        handle.check_owner(gl.context())?;
        gl.check_limit(Limit::MaxVertexStride, self.layout.stride)?;
        gl.check_limit(Limit::MaxAllocationSize, self.layout.stride)?;
        gl.context().require_needed([(self.is_per_instance(), Feature::InstanceAttributes)])?;
        if self.layout.stride == 0 {
            return Err(handle.breaks(Rule::AttributeLayout).with_detail("the stride cannot be 0"));
        }
        let frame_size = self.frame.as_ref().map_or(0, |frame| frame.get().capacity() * self.element_size);
        match self.layout.first_unsound([self.bytes.offset(), frame_size]) {
            Some(placed) => {
                Err(handle.breaks(Rule::AttributeLayout).with_detail(format_args!("see \"{}\"", placed.input)))
            }
            None => Ok(()),
        }
    }
}
