use gl_sys::gl::{self, types::GLbitfield};

use super::Framebuffer;
use crate::catalog::{Id, tables};
use crate::context::Gl;
use crate::error::{Error, Rule};
use crate::format::Format;
use crate::geometry::Rect;
use crate::texture::{self, Filter, Renderbuffer};

/// What [`Framebuffer::blit_with`] copies. Unless told otherwise, it is all of the source, scaled to all of the
/// destination with the nearest filter.
///
/// ```
/// use gl_safe::{Blit, Framebuffer, Rect};
///
/// # let gl = gl_safe::Context::headless()?;
/// let red = Framebuffer::offscreen(&gl, 8, 8)?;
/// red.render(|pass| pass.clear_color([1.0, 0.0, 0.0, 1.0]))?;
///
/// let target = Framebuffer::offscreen(&gl, 2, 1)?;
/// red.blit_with(&target, Blit::color(0).destination(Rect::new(1, 0, 1, 1)))?;
/// assert_eq!(target.read_image()?.pixels(), [[0, 0, 0, 0], [255, 0, 0, 255]]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Blit {
    part: Part,
    from: Option<Rect>,
    to: Option<Rect>,
    filter: Filter,
    /// The one colour target that is written, if not all.
    target: Option<usize>,
    /// Along x and y.
    is_mirrored: [bool; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Part {
    Color(usize),
    Depth,
    Stencil,
}

impl Blit {
    /// Describes a copy of one colour target of the source into every colour target of the destination.
    pub fn color(index: usize) -> Self {
        Self {
            part: Part::Color(index),
            from: None,
            to: None,
            filter: Filter::Nearest,
            target: None,
            is_mirrored: [false; 2],
        }
    }

    /// Describes a copy of the depth buffer.
    pub fn depth() -> Self {
        Self { part: Part::Depth, ..Self::color(0) }
    }

    /// Describes a copy of the stencil buffer.
    pub fn stencil() -> Self {
        Self { part: Part::Stencil, ..Self::color(0) }
    }

    /// Reads only this part of the source.
    pub fn source(self, rect: Rect) -> Self {
        Self { from: Some(rect), ..self }
    }

    /// Writes only this part of the destination.
    pub fn destination(self, rect: Rect) -> Self {
        Self { to: Some(rect), ..self }
    }

    /// Sets the filter with which the copy is scaled.
    pub fn filter(self, filter: Filter) -> Self {
        Self { filter, ..self }
    }

    /// Writes colour to only this colour target of the destination.
    pub fn into_target(self, index: usize) -> Self {
        Self { target: Some(index), ..self }
    }

    /// Makes the copy swap left and right.
    pub fn mirror_x(self) -> Self {
        Self { is_mirrored: [true, self.is_mirrored[1]], ..self }
    }

    /// Makes the copy swap top and bottom.
    pub fn mirror_y(self) -> Self {
        Self { is_mirrored: [self.is_mirrored[0], true], ..self }
    }

    /// The corners of a rectangle of the destination, in the order that mirrors it as asked.
    fn corners(self, rect: Rect) -> [i32; 4] {
        let [x, y, width, height] = rect.signed();
        let ends =
            |start: i32, len: i32, is_mirrored| if is_mirrored { [start + len, start] } else { [start, start + len] };
        let [left, right] = ends(x, width, self.is_mirrored[0]);
        let [bottom, top] = ends(y, height, self.is_mirrored[1]);
        [left, bottom, right, top]
    }
}

impl Framebuffer {
    /// Copies the first colour target to all of `destination`. This is also how samples are resolved.
    ///
    /// # Errors
    ///
    /// As for [`blit_with`](Self::blit_with).
    #[doc(alias("glBlitFramebuffer", "glBlitNamedFramebuffer"))]
    pub fn blit_to(&self, destination: &Self) -> Result<(), Error> {
        self.blit_with(destination, Blit::color(0))
    }

    /// Copies each colour target to the one of the same index in `destination`, and the depth and the stencil where both
    /// have them. This resolves the samples of a whole G-buffer.
    ///
    /// # Errors
    ///
    /// As for [`blit_with`](Self::blit_with). If one part cannot be copied, none is.
    #[doc(alias = "glBlitFramebuffer")]
    pub fn resolve_to(&self, destination: &Self) -> Result<(), Error> {
        let colors = (0..self.0.colors.len()).map(|index| Blit::color(index).into_target(index));
        let depth = (self.depth().is_ok() && destination.depth().is_ok()).then(Blit::depth);
        let stencil = (self.stencil().is_ok() && destination.stencil().is_ok()).then(Blit::stencil);
        let blits: Vec<_> = colors.chain(depth).chain(stencil).collect();
        blits
            .iter()
            .try_for_each(|blit| self.check_blit(*self.context().activate()?, destination, *blit, true).map(drop))?;
        blits.iter().try_for_each(|blit| self.blit_with(destination, *blit))
    }

    /// Copies colour, depth or stencil to `destination`, whatever the scissor and the masks of any pass.
    ///
    /// Desktop GL can also blit into a multisample target, and between parts of one target that do not overlap.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] without [`Feature::Blit`](crate::Feature::Blit), and [`Error::OutOfRange`].
    /// - [`Rule::BlitFormat`], [`Rule::BlitFilter`], [`Rule::BlitSamples`] and [`Rule::FeedbackLoop`].
    /// - [`Rule::MissingDepth`] and [`Rule::MissingStencil`].
    #[doc(alias("glBlitFramebuffer", "glCopyTexImage2D", "glCopyTexSubImage2D"))]
    pub fn blit_with(&self, destination: &Self, blit: Blit) -> Result<(), Error> {
        let gl = self.context().activate()?;
        let copy = gl.table::<tables::Blit>()?.BlitFramebuffer;
        destination.handle().check_owner(gl.context()).and(destination.handle().check_window())?;
        let are_windows = self.handle().name() == 0 && destination.handle().name() == 0;
        destination.handle().check_rules([(
            are_windows && self.handle().lender() != destination.handle().lender(),
            Rule::TwoWindows,
        )])?;
        let from = blit.from.unwrap_or(self.rect());
        let to = blit.to.unwrap_or(destination.rect());
        from.check_inside(self.handle(), self.width(), self.height())?;
        to.check_inside(destination.handle(), destination.width(), destination.height())?;
        self.check_blit_samples(*gl, destination, from, to)?;
        let (mask, index) = self.check_blit(*gl, destination, blit, from.overlaps(to))?;
        if blit.is_mirrored != [false; 2] && (self.is_multisample() || destination.is_multisample()) {
            return Err(Error::from(Rule::BlitSamples).with_detail("resolve the samples first, and then mirror them"));
        }
        if matches!(blit.part, Part::Color(_))
            && let Some(window) = self.plain_window_beside_srgb(destination)
        {
            return self.blit_by_way_of(window.color(0)?, destination, blit.source(from).destination(to));
        }
        self.define_contents(*gl)?;
        destination.define_contents(*gl)?;
        texture::open_all_masks(*gl)?;
        gl.set_srgb_encoding(self.is_srgb() || destination.is_srgb());
        // Binding a window also chooses its colour buffer.
        gl.bind_framebuffer(destination.handle())?;
        if let (Part::Color(_), Some(target)) = (blit.part, blit.target) {
            destination.draw_only_to(*gl, 1 << target);
        }
        self.bind_for_reading(*gl, index)?;
        gl.state().framebuffer.forget();
        gl.note_displacement(destination.handle());
        let [x, y, width, height] = from.signed();
        let [left, bottom, right, top] = blit.corners(to);
        // SAFETY: no call takes a pointer, and both names are alive in this context.
        unsafe {
            (gl.table::<tables::Framebuffers>()?.BindFramebuffer)(gl::DRAW_FRAMEBUFFER, destination.handle().name());
            copy(x, y, x + width, y + height, left, bottom, right, top, mask, blit.filter.gl_name());
        }
        gl.check_outside_passes()
    }

    /// Of two framebuffers, the window that is to hold its colours as they are given, if the other is sRGB.
    fn plain_window_beside_srgb<'a>(&'a self, other: &'a Self) -> Option<&'a Self> {
        let is_plain_window = |target: &Self| target.handle().name() == 0 && !target.is_srgb();
        let mut pairs = [(self, other), (other, self)].into_iter();
        pairs.find(|(window, other)| is_plain_window(window) && other.is_srgb()).map(|(window, _)| window)
    }

    /// One switch turns sRGB conversion on for both sides, and such a window may be able to encode. So each side gets
    /// a blit of its own.
    fn blit_by_way_of(&self, format: Format, destination: &Self, blit: Blit) -> Result<(), Error> {
        let from = blit.from.unwrap_or(self.rect());
        let storage = Renderbuffer::new(self.context(), self.width(), self.height(), format)?;
        let between = Self::builder(self.context()).color(&storage).build()?;
        let index = if let Part::Color(index) = blit.part { index } else { 0 };
        // A resolve keeps its format, so it is a step of its own too.
        let source = self.resolved(self.color(index)?, Blit::color(index))?;
        let index = if source.handle().serial() == self.handle().serial() { index } else { 0 };
        source.blit_with(&between, Blit::color(index).source(from).destination(from))?;
        between.blit_with(destination, Blit { part: Part::Color(0), ..blit })
    }

    fn check_blit_samples(&self, gl: Gl<'_>, destination: &Self, from: Rect, to: Rect) -> Result<(), Error> {
        let is_scaled = from.width != to.width || from.height != to.height;
        let is_allowed = match (self.is_multisample(), destination.is_multisample()) {
            (false, false) => true,
            (true, false) if from == to => true,
            _ if is_scaled || !gl.has(Id::Desktop) => false,
            (true, true) => self.real_samples(gl)? == destination.real_samples(gl)?,
            _ => true,
        };
        if is_allowed { Ok(()) } else { Err(Rule::BlitSamples.into()) }
    }

    /// A driver may give more samples than were asked for.
    fn real_samples(&self, gl: Gl<'_>) -> Result<i32, Error> {
        gl.bind_framebuffer(self.handle())?;
        // SAFETY: it is one integer.
        Ok(unsafe { gl.integer(gl::SAMPLES) })
    }

    /// The bit of the part, and the colour target to read.
    fn check_blit(
        &self,
        gl: Gl<'_>,
        destination: &Self,
        blit: Blit,
        overlaps: bool,
    ) -> Result<(GLbitfield, usize), Error> {
        let (mask, index, format, is_compatible) = match blit.part {
            Part::Depth => {
                (gl::DEPTH_BUFFER_BIT, self.0.colors.len(), self.depth()?, self.depth()? == destination.depth()?)
            }
            Part::Stencil => (
                gl::STENCIL_BUFFER_BIT,
                self.0.colors.len(),
                self.stencil()?,
                self.stencil()? == destination.stencil()?,
            ),
            Part::Color(index) => {
                let format = self.color(index)?;
                let first = destination.color(blit.target.unwrap_or(0))?;
                let written = if blit.target.is_some() { &[first][..] } else { &destination.0.colors };
                // Desktop drivers resolve into a window, whose exact format nobody can choose.
                let is_into_window = gl.has(Id::Desktop) && destination.0.attachments.is_empty();
                let has_samples = self.is_multisample() || destination.is_multisample();
                let must_be_equal = has_samples && !gl.has(Id::ConvertingResolves) && !is_into_window;
                let fits =
                    |other: &Format| if must_be_equal { *other == format } else { other.scalar() == format.scalar() };
                (gl::COLOR_BUFFER_BIT, index, format, written.iter().all(fits))
            }
        };
        let read = self.0.attachments.get(index);
        let is_read = |written| read.is_some_and(|read| read.overlaps(written));
        let is_one_image =
            self.handle().name() == destination.handle().name() || destination.0.attachments.iter().any(is_read);
        let broken = [
            (!is_compatible, Rule::BlitFormat),
            (blit.filter != Filter::Nearest && (format.is_integer() || !format.is_color()), Rule::BlitFilter),
            (is_one_image && (overlaps || !gl.has(Id::Desktop)), Rule::FeedbackLoop),
        ];
        self.handle().check_rules(broken).map(|()| (mask, if format.is_color() { index } else { 0 }))
    }
}
