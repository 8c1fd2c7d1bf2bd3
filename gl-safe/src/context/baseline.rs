//! Restoring the groups of the state table, and the few switches that several kinds of work share.

use gl_sys::gl::{self, types::GLenum};

use super::Gl;
use super::state_table::{self, Group, Item};
use super::tape::StateTape;
use crate::catalog::{Id, Limit, tables};
use crate::error::Error;

/// Which way pixels move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Upload,
    Download,
}

/// Some elements of `gl_ClipDistance`, with a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ClipDistances(pub u32);

impl ClipDistances {
    pub const NONE: Self = Self(0);

    pub fn first(count: u32) -> Self {
        Self(!u32::MAX.unbounded_shl(count))
    }
}

impl Gl<'_> {
    /// Makes a transfer use tightly packed client memory. Memory safety rests on it, so it is skipped only where an
    /// earlier upload of the same pass has done it.
    pub fn reset_pixel_store(self, direction: Direction) -> Result<(), Error> {
        let is_upload_in_pass = direction == Direction::Upload && self.context().is_in_pass();
        if is_upload_in_pass && self.state().has_tight_uploads.replace(true) {
            return Ok(());
        }
        let store = self.table::<tables::Textures>()?.PixelStorei;
        let (alignment, group) = match direction {
            Direction::Upload => (gl::UNPACK_ALIGNMENT, state_table::UPLOAD),
            Direction::Download => (gl::PACK_ALIGNMENT, state_table::DOWNLOAD),
        };
        // SAFETY: it takes no pointer.
        unsafe { store(alignment, 1) };
        self.restore(group);
        self.restore(state_table::PIXEL_ARITHMETIC);
        Ok(())
    }

    /// Sets the state that generating mipmaps reads. Some drivers draw the levels, and so follow the sRGB switch.
    pub fn reset_mipmap_state(self) {
        self.restore(state_table::MIPMAPS);
        self.set_srgb_encoding(true);
    }

    /// Sets the state that passes depend on and never vary: once, and again whenever foreign code may have run.
    #[inline]
    pub fn set_baseline(self) {
        if !self.has_baseline() {
            self.restore_baseline();
        }
    }

    #[inline]
    pub fn has_baseline(self) -> bool {
        self.state().has_baseline.get()
    }

    fn restore_baseline(self) {
        self.state().has_baseline.set(true);
        // A pipeline's rarer settings are among those that are restored.
        self.state().forget_raster();
        self.restore(state_table::HELD);
        for item in self.present(state_table::INVERTED) {
            match item {
                Item::Off(names) => self.switch_all(names, true),
                Item::On(names) => self.switch_all(names, false),
                _ => {}
            }
        }
    }

    /// Notes that some of the state of the baseline has been changed.
    pub fn leave_baseline(self) {
        self.state().has_baseline.set(false);
    }

    /// Gives the context the state of a new one, but for the framebuffer, the viewport and the scissor box.
    pub fn restore_defaults(self) {
        self.state().forget();
        self.state().has_baseline.set(false);
        // This comes first, since a capture's buffers are bound in the default capture object.
        self.restore(state_table::HELD);
        self.unbind_all();
        state_table::ALL[1..].iter().for_each(|group| self.restore(group));
    }

    /// Sets every item of the table to what the tape gives.
    pub(super) fn load_table(self, tape: &mut StateTape) {
        for item in state_table::ALL.into_iter().flat_map(|group| self.present(group)) {
            self.load_item(item, tape);
        }
    }

    /// Sets it for every viewport.
    pub fn set_depth_range(self, [near, far]: [f32; 2]) {
        self.leave_baseline();
        // SAFETY: neither takes a pointer.
        unsafe {
            if let Some(desktop) = self.driver_table::<tables::Desktop>() {
                (desktop.DepthRange)(near.into(), far.into());
            } else if let Some(embedded) = self.driver_table::<tables::Embedded>() {
                (embedded.DepthRangef)(near, far);
            }
        }
    }

    pub fn set_clear_depth(self, depth: f32) {
        // SAFETY: neither takes a pointer.
        unsafe {
            if let Some(desktop) = self.driver_table::<tables::Desktop>() {
                (desktop.ClearDepth)(depth.into());
            } else if let Some(embedded) = self.driver_table::<tables::Embedded>() {
                (embedded.ClearDepthf)(depth);
            }
        }
    }

    /// Makes writes to an sRGB target encode, as they always do on ES. A window may be able to, and not want it.
    ///
    /// A pass that was under way then sets its state anew.
    #[inline]
    pub fn set_srgb_encoding(self, is_on: bool) {
        self.state().raster_owner.forget();
        if self.state().srgb_encoding.change(is_on.into()) && self.driver().has(Id::SrgbSwitch) {
            self.switch_all(&[gl::FRAMEBUFFER_SRGB], is_on);
        }
    }

    /// Enables these and no others. The baseline is in place, and the driver has each of them.
    pub fn set_clip_distances(self, wanted: ClipDistances) {
        let mut changed = self.state().clip_distances.replace(wanted).0 ^ wanted.0;
        while changed != 0 {
            let index = changed.trailing_zeros();
            let bit = 1 << index;
            self.switch_all(&[gl::CLIP_DISTANCE0 + index], wanted.0 & bit != 0);
            changed ^= bit;
        }
    }

    /// The function and both masks of each face.
    pub(super) fn load_stencil_tests(self, tape: &mut StateTape) {
        let Some(drawing) = self.driver_table::<tables::Drawing>() else { return };
        let full = self.state().full_stencil_mask.get();
        let faces = [
            (gl::FRONT, [gl::STENCIL_FUNC, gl::STENCIL_REF, gl::STENCIL_VALUE_MASK, gl::STENCIL_WRITEMASK]),
            (
                gl::BACK,
                [gl::STENCIL_BACK_FUNC, gl::STENCIL_BACK_REF, gl::STENCIL_BACK_VALUE_MASK, gl::STENCIL_BACK_WRITEMASK],
            ),
        ];
        for (face, [function, reference, read_mask, write_mask]) in faces {
            let function = tape.value(self, function, 0, gl::ALWAYS);
            let reference = tape.value(self, reference, 0, 0);
            // A mask of all ones can come back as the largest signed integer.
            let mut mask = |name| {
                let mask = tape.value(self, name, 0, full);
                if mask == i32::MAX as u32 { full } else { mask }
            };
            // SAFETY: neither takes a pointer.
            unsafe {
                (drawing.StencilFuncSeparate)(face, function, reference, mask(read_mask));
                (drawing.StencilMaskSeparate)(face, mask(write_mask));
            }
        }
    }

    pub(super) fn load_clip_distances(self, tape: &mut StateTape) {
        self.state().clip_distances.set(ClipDistances::NONE);
        for index in 0..self.context().limits().of_driver(Limit::MaxClipDistances).unwrap_or(0).min(u32::BITS) {
            self.load_switches(&[gl::CLIP_DISTANCE0 + index], false, tape);
        }
    }

    pub(super) fn load_sample_mask(self, tape: &mut StateTape) {
        let [mask] = tape.indexed(self, gl::SAMPLE_MASK_VALUE, 0, [!0]);
        if let Some(masks) = self.driver_table::<tables::SampleMask>() {
            // SAFETY: it takes no pointer.
            unsafe { (masks.SampleMaski)(0, mask) };
        }
    }

    pub(super) fn load_window_rectangles(self, tape: &mut StateTape) {
        let Some(table) = self.driver_table::<tables::WindowRectangles>() else { return };
        let mode = tape.value(self, gl::WINDOW_RECTANGLE_MODE_EXT, 0, gl::EXCLUSIVE_EXT);
        let count = tape.value(self, gl::NUM_WINDOW_RECTANGLES_EXT, 0, 0u8);
        let rectangle = |index| tape.indexed(self, gl::WINDOW_RECTANGLE_EXT, index, [0i32; 4]);
        let rectangles: Vec<_> = (0..count.into()).map(rectangle).collect();
        // SAFETY: the count is that of `rectangles`.
        unsafe { (table.WindowRectanglesEXT)(mode, count.into(), rectangles.as_ptr().cast()) };
    }

    fn load_switches(self, names: &[GLenum], default: bool, tape: &mut StateTape) {
        if let Some(drawing) = self.driver_table::<tables::Drawing>() {
            names.iter().for_each(|&name| self.switch(drawing, name, tape.is_on(self, name, default)));
        }
    }

    #[inline]
    pub fn switch(self, drawing: &tables::Drawing, name: GLenum, is_on: bool) {
        // SAFETY: neither takes a pointer.
        unsafe { if is_on { (drawing.Enable)(name) } else { (drawing.Disable)(name) } }
    }

    fn switch_all(self, names: &[GLenum], is_on: bool) {
        if let Some(drawing) = self.driver_table::<tables::Drawing>() {
            names.iter().for_each(|&name| self.switch(drawing, name, is_on));
        }
    }

    fn present(self, group: Group) -> impl Iterator<Item = &'static Item> {
        group.iter().filter(move |(id, _)| self.driver().has(*id)).map(|(_, item)| item)
    }

    fn restore(self, group: Group) {
        for item in self.present(group) {
            self.load_item(item, &mut StateTape::Defaults);
        }
    }

    /// Gives `None` where the driver lacks the command, and so cannot have been told anything else.
    fn load_item(self, item: &Item, tape: &mut StateTape) -> Option<()> {
        // SAFETY: no call takes a pointer.
        unsafe {
            match *item {
                Item::Off(names) => self.load_switches(names, false, tape),
                Item::On(names) => self.load_switches(names, true, tape),
                Item::Call(call) => call(self, tape),
                Item::Unregistered(extension, item) if self.context().capabilities().driver_lists(extension) => {
                    self.load_item(item, tape)?;
                }
                Item::Unregistered(..) => {}
                Item::Hints(names) => {
                    let hint = self.driver_table::<tables::Core>()?.Hint;
                    names.iter().for_each(|&name| hint(name, tape.value(self, name, 0, gl::DONT_CARE)));
                }
                Item::Zero(names) => {
                    let store = self.driver_table::<tables::Textures>()?.PixelStorei;
                    names.iter().for_each(|&name| store(name, tape.value(self, name, 0, 0)));
                }
                Item::PixelTransfer(names, value) => {
                    let set = self.driver_table::<tables::FixedFunction>()?.PixelTransferf;
                    names.iter().for_each(|&name| set(name, tape.value(self, name, 0, value)));
                }
                Item::Buffer(target, binding) => {
                    (self.driver_table::<tables::Buffers>()?.BindBuffer)(target, tape.value(self, binding, 0, 0));
                }
            }
        }
        Some(())
    }
}
