//! One draw: what the user asks for, and the proof that it stays inside every buffer.

use std::ops::{Range, RangeFull};

use super::VertexArray;
use super::array::{DrawLimits, UNLIMITED};
use crate::buffer::{Extent, Indices};
use crate::catalog::{Feature, Limit};
use crate::error::{Error, Rule};

/// Which part of a [`VertexArray`] to draw. A range converts to one, and so does `..`.
///
/// ```
/// use gl_safe::Draw;
///
/// let second_mesh_ten_times = Draw::range(36..72).base_vertex(24).instances(10);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Draw {
    range: Option<(u32, u32)>,
    instances: Option<u32>,
    base_vertex: i32,
    base_instance: u32,
}

impl Draw {
    /// Describes a draw of every index, or of every vertex where there are no indices, for every instance.
    #[inline]
    pub fn all() -> Self {
        Self::default()
    }

    /// Describes a draw of these indices, or of these vertices where there are no indices.
    #[inline]
    pub fn range(range: Range<u32>) -> Self {
        Self { range: Some((range.start, range.end)), ..Self::default() }
    }

    /// Draws this many instances. The default is all that the instance buffers hold, or 1. Any other number needs
    /// [`Feature::Instancing`](crate::Feature::Instancing).
    #[doc(alias("glDrawArraysInstanced", "glDrawElementsInstanced"))]
    #[inline]
    pub fn instances(self, count: u32) -> Self {
        Self { instances: Some(count), ..self }
    }

    /// Adds this number to every index of the draw. It needs [`Feature::BaseVertex`](crate::Feature::BaseVertex).
    #[doc(alias("glDrawElementsBaseVertex", "glDrawElementsInstancedBaseVertex"))]
    #[inline]
    pub fn base_vertex(self, base_vertex: i32) -> Self {
        Self { base_vertex, ..self }
    }

    /// Whether it asks for no other instances than the first.
    pub(crate) fn is_one_instance(self) -> bool {
        matches!(self.instances, None | Some(1)) && self.base_instance == 0
    }

    /// A copy that is made where it is asked for. Passing the original would have it stored before each draw.
    #[inline(always)]
    pub(crate) fn copied(&self) -> Self {
        let Self { range, instances, base_vertex, base_instance } = *self;
        Self { range, instances, base_vertex, base_instance }
    }

    /// Starts the draw at this element of the instance buffers. It needs
    /// [`Feature::BaseInstance`](crate::Feature::BaseInstance).
    #[doc(alias("glDrawArraysInstancedBaseInstance", "glDrawElementsInstancedBaseInstance"))]
    #[doc(alias = "glDrawElementsInstancedBaseVertexBaseInstance")]
    #[inline]
    pub fn base_instance(self, base_instance: u32) -> Self {
        Self { base_instance, ..self }
    }
}

impl From<Range<u32>> for Draw {
    #[inline]
    fn from(range: Range<u32>) -> Self {
        Self::range(range)
    }
}

impl From<RangeFull> for Draw {
    #[inline]
    fn from(_: RangeFull) -> Self {
        Self::all()
    }
}

/// A draw whose ranges lie inside their buffers. Every number fits an `i32`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CheckedDraw {
    pub first: u32,
    pub count: u32,
    pub instances: u32,
    pub base_vertex: i32,
    pub base_instance: u32,
}

impl CheckedDraw {
    pub fn to_draw(self) -> Draw {
        let range = Some((self.first, self.first + self.count));
        Draw {
            range,
            instances: Some(self.instances),
            base_vertex: self.base_vertex,
            base_instance: self.base_instance,
        }
    }
}

/// Whether the values of indices are checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum IndexChecks {
    Checked {
        restarts: bool,
    },
    /// The caller of an `unsafe fn` vouches for them.
    Trusted,
}

impl VertexArray {
    /// Passes the commonest draws in a few instructions: a range, of one instance, of indices that all fit. `None` says
    /// nothing, and leaves the draw to `check`.
    #[inline(always)]
    pub(crate) fn check_quickly(&self, draw: Draw) -> Option<CheckedDraw> {
        let Draw { range: Some((first, end)), instances: None, base_vertex, base_instance: 0 } = draw else {
            return None;
        };
        let vertices_needed = match &self.indices {
            None if base_vertex == 0 => end,
            Some(indices) if end <= indices.len() && !indices.store.is_unverified() => {
                indices.whole.get().vertices_needed(base_vertex)?
            }
            _ => return None,
        };
        let is_valid = first <= end && self.surely_has_vertices(vertices_needed);
        is_valid.then(|| CheckedDraw { first, count: end - first, instances: 1, base_vertex, base_instance: 0 })
    }

    #[inline(always)]
    pub(crate) fn check(
        &self,
        draw_limits: &DrawLimits,
        draw: Draw,
        values: IndexChecks,
    ) -> Result<CheckedDraw, Error> {
        let Draw { base_vertex, base_instance, .. } = draw;
        let (first, end) = match (draw.range, draw_limits.all_elements) {
            (Some(range), _) => range,
            (None, Some(all)) => (0, all),
            (None, None) => return Err(self.handle().breaks(Rule::NoVertexCount)),
        };
        let instances = draw.instances.unwrap_or_else(|| match base_instance {
            0 => draw_limits.all_instances.unwrap_or(1),
            base => self.all_instances_from(base).unwrap_or(1),
        });
        let instances_end = u64::from(base_instance) + u64::from(instances);
        if instances_end > draw_limits.instances.into()
            && (instances_end > UNLIMITED.into() || !self.has_instances(base_instance, instances))
        {
            return Err(self.past_the_end(true, base_instance, instances_end, draw_limits.instances));
        }
        match &self.indices {
            None if base_vertex != 0 => return Err(self.handle().breaks(Rule::NeedsIndices)),
            None if first > end || end > draw_limits.vertices => {
                return Err(self.past_the_end(false, first, end.into(), draw_limits.vertices));
            }
            None => {}
            Some(indices) => {
                indices.store.handle.check_bounds("indices", first.into(), end.into(), indices.len().into())?;
                if let IndexChecks::Checked { restarts } = values
                    && (indices.store.is_unverified()
                        || !indices.whole.get().fits(base_vertex, draw_limits.vertices, restarts))
                    && instances > 0
                {
                    self.check_values(
                        indices,
                        first as usize..end as usize,
                        base_vertex,
                        draw_limits.vertices,
                        restarts,
                    )?;
                }
            }
        }
        Ok(CheckedDraw { first, count: end - first, instances, base_vertex, base_instance })
    }

    #[inline(never)]
    fn check_values(
        &self,
        indices: &Indices,
        range: Range<usize>,
        base_vertex: i32,
        len: u32,
        restarts: bool,
    ) -> Result<(), Error> {
        // With no buffer to read, an index is only a value of `gl_VertexID`.
        if range.is_empty() || (len == UNLIMITED && !self.has_vertex_buffer()) {
            return Ok(());
        }
        if indices.store.is_unverified() {
            let is_robust = self.context().capabilities().has_robust_access();
            return indices.store.handle.check_rules([(!is_robust, Rule::UnverifiedIndices)]);
        }
        let is_wrong = |extent: Extent| !extent.fits(base_vertex, len, restarts);
        let wrong =
            if is_wrong(indices.shadow.extent(range.clone())) { indices.shadow.find(range, &is_wrong) } else { None };
        wrong.map_or(Ok(()), |(position, index)| {
            let len = self.stored_vertices();
            if index == self.nameable_vertices && index < len {
                self.context().require(Feature::GreatestIndex)?;
            }
            let indices = indices.store.handle.id();
            let vertices = self.limiting_object(false).id();
            Err(Error::IndexOutOfRange { index, base_vertex, position: position as u32, indices, vertices, len })
        })
    }

    fn has_vertex_buffer(&self) -> bool {
        self.limiting_object(false).serial() != self.handle().serial()
    }

    #[cold]
    fn past_the_end(&self, is_per_instance: bool, start: u32, end: u64, len: u32) -> Error {
        if len == UNLIMITED && end > len.into() {
            return Error::LimitExceeded { limit: Limit::MaxDrawCount, value: end, max: len.into() };
        }
        let unit = if is_per_instance { "instances" } else { "vertices" };
        Error::OutOfRange {
            object: self.limiting_object(is_per_instance).id(),
            unit,
            start: start.into(),
            end,
            len: len.into(),
        }
    }
}
