//! The parts of its target that a pass maps to, draws in and clears.

use gl_sys::gl;

use super::Pass;
use crate::catalog::{Feature, Limit, tables};
use crate::error::{Error, Rule};
use crate::geometry::Rect;

/// Where clip space lands in a target, and in its range of depth. It may start left of or below the target.
///
/// ```
/// use gl_safe::Viewport;
///
/// let top_right_tile = Viewport::new(-512.0, -512.0, 1024.0, 1024.0);
/// let weapon = Viewport::new(0.0, 0.0, 640.0, 480.0).depth_range(0.0, 0.1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Viewport {
    place: [f32; 4],
    depth: [f32; 2],
}

const WHOLE_DEPTH: [f32; 2] = [0.0, 1.0];

impl Viewport {
    /// Creates a viewport from its corner and its size, in pixels. Fractions need [`Feature::ViewportArrays`].
    pub const fn new(x: f32, y: f32, width: f32, height: f32) -> Self {
        Self { place: [x, y, width, height], depth: WHOLE_DEPTH }
    }

    /// Sets the depths of the near and the far plane, each from 0 to 1. A near plane beyond the far one needs
    /// [`Feature::ReversedDepthRange`].
    #[doc(alias("glDepthRange", "glDepthRangef", "glDepthRangeIndexed"))]
    pub const fn depth_range(self, near: f32, far: f32) -> Self {
        Self { depth: [near, far], ..self }
    }

    fn is_whole_pixels(&self) -> bool {
        self.place.iter().all(|pixels| pixels.fract() == 0.0)
    }
}

impl From<Rect> for Viewport {
    fn from(rect: Rect) -> Self {
        Self::new(rect.x as f32, rect.y as f32, rect.width as f32, rect.height as f32)
    }
}

pub(super) struct Areas {
    viewport: Rect,
    scissor: Option<Rect>,
    /// They take the place of `viewport`, if there are any.
    viewports: Vec<Viewport>,
    /// Those after the first.
    scissors: Vec<Rect>,
    /// Whether the pass has ever changed a depth range.
    varies_depth: bool,
    pub cleared: Option<Rect>,
}

impl Areas {
    #[inline]
    pub fn whole(viewport: Rect) -> Self {
        Self {
            viewport,
            scissor: None,
            viewports: Vec::new(),
            scissors: Vec::new(),
            varies_depth: false,
            cleared: None,
        }
    }
}

impl Pass<'_> {
    /// Maps clip space to this part of the target, and to all of the range of depth.
    ///
    /// # Errors
    ///
    /// [`Error::LimitExceeded`] and [`Rule::NoTarget`].
    #[doc(alias = "glViewport")]
    pub fn set_viewport(&mut self, viewport: Rect) -> Result<(), Error> {
        self.require_target()?;
        self.gl
            .check_limit(Limit::MaxViewportSize, viewport.width.max(viewport.height).max(viewport.x).max(viewport.y))?;
        self.areas.viewport = viewport;
        self.areas.viewports.clear();
        self.ensure_state().map(|()| self.send_viewport())
    }

    /// Sets a viewport for each value of `gl_ViewportIndex`. Any later index takes the first.
    ///
    /// One viewport works on every context, and can have a negative origin and a depth range.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] for several without [`Feature::ViewportArrays`], [`Error::LimitExceeded`],
    /// [`Rule::RasterValue`], [`Rule::EmptySize`] for none, and [`Rule::NoTarget`].
    #[doc(alias("glViewportIndexedf", "glViewportArrayv"))]
    pub fn set_viewports(&mut self, viewports: &[Viewport]) -> Result<(), Error> {
        self.check_count(viewports.len())?;
        for viewport @ Viewport { place, depth } in viewports {
            let is_valid = place.iter().all(|pixels| pixels.is_finite())
                && place[2..].iter().all(|side| *side >= 0.0)
                && depth.iter().all(|depth| (0.0..=1.0).contains(depth));
            if !is_valid {
                return Err(Rule::RasterValue.into());
            }
            place
                .iter()
                .try_for_each(|pixels| self.gl.check_limit(Limit::MaxViewportSize, pixels.abs().ceil() as u64))?;
            self.context().require_needed([
                (!viewport.is_whole_pixels(), Feature::ViewportArrays),
                (depth[0] > depth[1], Feature::ReversedDepthRange),
            ])?;
        }
        self.areas.varies_depth |= viewports.iter().any(|viewport| viewport.depth != WHOLE_DEPTH);
        viewports.clone_into(&mut self.areas.viewports);
        self.ensure_state().map(|()| self.send_viewport())
    }

    /// Keeps draws inside a rectangle, which may reach past the top and the right of the target. Clears ignore it.
    ///
    /// # Errors
    ///
    /// [`Rule::NoTarget`].
    #[doc(alias("glScissor", "GL_SCISSOR_TEST"))]
    #[inline]
    pub fn set_scissor(&mut self, scissor: impl Into<Option<Rect>>) -> Result<(), Error> {
        let target = self.require_target()?;
        let scissor = scissor.into().map(|rect| rect.clipped(target.width(), target.height()));
        self.ensure_state()?;
        self.areas.scissor = scissor;
        self.areas.scissors.clear();
        self.send_one_scissor(scissor);
        Ok(())
    }

    /// Sets a scissor for each value of `gl_ViewportIndex`. Any later index takes the first.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] for several without [`Feature::ViewportArrays`], [`Error::LimitExceeded`],
    /// [`Rule::EmptySize`] for none, and [`Rule::NoTarget`].
    #[doc(alias("glScissorIndexed", "glScissorArrayv"))]
    pub fn set_scissors(&mut self, scissors: &[Rect]) -> Result<(), Error> {
        self.check_count(scissors.len())?;
        let target = self.require_target()?;
        let mut clipped = scissors.iter().map(|rect| rect.clipped(target.width(), target.height()));
        self.areas.scissor = clipped.next();
        self.areas.scissors = clipped.collect();
        self.ensure_state().map(|()| self.send_scissor())
    }

    /// Keeps the clears that follow inside a rectangle, which may reach past the target. With `None` they fill all of it.
    ///
    /// # Errors
    ///
    /// [`Rule::NoTarget`].
    pub fn set_clear_area(&mut self, area: impl Into<Option<Rect>>) -> Result<(), Error> {
        let target = self.require_target()?;
        self.areas.cleared = area.into().map(|rect| rect.clipped(target.width(), target.height()));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn send_viewport(&self) {
        // It has been checked against the limit, or is the target's size.
        let viewport = self.areas.viewport;
        let [x, y, width, height] = match self.areas.viewports.first() {
            Some(first) => first.place.map(|pixels| pixels as i32),
            None => [viewport.x, viewport.y, viewport.width, viewport.height].map(|pixels| pixels as i32),
        };
        // SAFETY: it takes no pointer.
        unsafe { (self.drawing.Viewport)(x, y, width, height) };
        self.gl.note_viewport([x, y, width, height]);
        if self.areas.varies_depth || !self.areas.viewports.is_empty() {
            self.send_each_viewport();
        }
    }

    #[inline]
    pub(super) fn send_scissor(&self) {
        self.send_one_scissor(self.areas.scissor);
        if !self.areas.scissors.is_empty() {
            self.send_later_scissors();
        }
    }

    /// Sets it for every viewport. It has been clipped to the target.
    #[inline]
    pub(super) fn send_one_scissor(&self, scissor: Option<Rect>) {
        if self.gl.state().scissor_test.change(scissor.is_some().into()) {
            self.gl.switch(&self.drawing, gl::SCISSOR_TEST, scissor.is_some());
        }
        if let Some(Rect { x, y, width, height }) = scissor {
            // SAFETY: it takes no pointer.
            unsafe { (self.drawing.Scissor)(x as i32, y as i32, width as i32, height as i32) };
        }
    }

    fn check_count(&self, count: usize) -> Result<(), Error> {
        self.require_target()?.handle().check_rules([(count == 0, Rule::EmptySize)])?;
        self.context().require_needed([(count > 1, Feature::ViewportArrays)])?;
        self.gl.check_limit(Limit::MaxViewports, count)
    }

    #[cold]
    fn send_each_viewport(&self) {
        let viewports = &self.areas.viewports;
        if self.areas.varies_depth {
            self.gl.set_depth_range(viewports.first().map_or(WHOLE_DEPTH, |first| first.depth));
        }
        let Some(arrays) = self.gl.optional::<tables::ViewportArrays>() else { return };
        let most = self.context().limits().get(Limit::MaxViewports).unwrap_or(0);
        let later = viewports.first().filter(|first| !first.is_whole_pixels()).into_iter().cycle();
        for (index, viewport) in (0..most).zip(viewports.iter().chain(later)) {
            let [x, y, width, height] = viewport.place;
            let [near, far] = viewport.depth;
            // SAFETY: no call takes a pointer.
            unsafe {
                (arrays.ViewportIndexedf)(index, x, y, width, height);
                if let Some(desktop) = self.gl.optional::<tables::DesktopDepthRanges>() {
                    (desktop.DepthRangeIndexed)(index, near.into(), far.into());
                } else if let Some(embedded) = self.gl.optional::<tables::EmbeddedDepthRanges>() {
                    (embedded.DepthRangeIndexedfOES)(index, near, far);
                }
            }
        }
    }

    #[cold]
    fn send_later_scissors(&self) {
        let Some(arrays) = self.gl.optional::<tables::ViewportArrays>() else { return };
        for (index, [x, y, width, height]) in (1..).zip(self.areas.scissors.iter().map(|rect| rect.signed())) {
            // SAFETY: it takes no pointer.
            unsafe { (arrays.ScissorIndexed)(index, x, y, width, height) };
        }
    }
}
