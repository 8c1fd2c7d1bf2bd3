//! State that we depend on and never vary. It is set once, and again whenever foreign code may have run.

use gl_sys::gl::{self, types::GLenum};

use super::Gl;
use crate::capabilities::{Id, tables};
use crate::error::Error;

/// Which way pixels move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Upload,
    Download,
}

/// Each parameter that must be 0, for uploads and for downloads, on the contexts that have it.
const ZERO_FOR_UPLOAD: &[(Id, &[GLenum])] = &[
    (Id::UnpackRows, &[gl::UNPACK_ROW_LENGTH, gl::UNPACK_SKIP_ROWS, gl::UNPACK_SKIP_PIXELS]),
    (Id::Textures3d, &[gl::UNPACK_IMAGE_HEIGHT, gl::UNPACK_SKIP_IMAGES]),
    (Id::Desktop, &[gl::UNPACK_SWAP_BYTES]),
    (Id::ClientStorage, &[gl::UNPACK_CLIENT_STORAGE_APPLE]),
    (Id::CompressedRows, &[gl::UNPACK_COMPRESSED_BLOCK_SIZE]),
];
const ZERO_FOR_DOWNLOAD: &[(Id, &[GLenum])] = &[
    (Id::PackRows, &[gl::PACK_ROW_LENGTH, gl::PACK_SKIP_ROWS, gl::PACK_SKIP_PIXELS]),
    (Id::Desktop, &[gl::PACK_IMAGE_HEIGHT, gl::PACK_SKIP_IMAGES, gl::PACK_SWAP_BYTES]),
    (Id::CompressedRows, &[gl::PACK_COMPRESSED_BLOCK_SIZE]),
    (Id::PackInvert, &[gl::PACK_INVERT_MESA]),
    (Id::PackReverse, &[gl::PACK_REVERSE_ROW_ORDER_ANGLE]),
];

/// Switches that no pipeline uses, and that would change a picture.
const DISABLED: &[(Id, &[GLenum])] = &[
    (Id::Drawing, &[gl::SAMPLE_COVERAGE]),
    (Id::Desktop, &[gl::COLOR_LOGIC_OP, gl::LINE_SMOOTH, gl::POLYGON_SMOOTH, gl::SAMPLE_ALPHA_TO_ONE]),
    (
        Id::Desktop,
        &[
            gl::CLIP_DISTANCE0,
            gl::CLIP_DISTANCE1,
            gl::CLIP_DISTANCE2,
            gl::CLIP_DISTANCE3,
            gl::CLIP_DISTANCE4,
            gl::CLIP_DISTANCE5,
        ],
    ),
    (Id::CompatibilityProfile, &[gl::ALPHA_TEST, gl::LINE_STIPPLE, gl::POLYGON_STIPPLE, gl::POINT_SMOOTH]),
    (Id::MultisampleTextures, &[gl::SAMPLE_MASK]),
    (Id::SampleShading, &[gl::SAMPLE_SHADING]),
];

/// Switches where we differ from GL's default, so that GL behaves as ES does, and drivers as each other.
const UNUSUAL: &[(Id, GLenum, bool)] = &[
    (Id::Drawing, gl::DITHER, false),
    (Id::Desktop, gl::PROGRAM_POINT_SIZE, true),
    (Id::CompatibilityProfile, gl::POINT_SPRITE, true),
    (Id::SeamlessCubeSwitch, gl::TEXTURE_CUBE_MAP_SEAMLESS, true),
    (Id::SrgbSwitch, gl::FRAMEBUFFER_SRGB, true),
];

impl Gl<'_> {
    /// Makes a transfer use tightly packed client memory. Memory safety rests on it, so it is never skipped.
    pub fn reset_pixel_store(self, direction: Direction) -> Result<(), Error> {
        let store = self.table::<tables::Textures>()?.PixelStorei;
        let (alignment, buffer, zeroed) = match direction {
            Direction::Upload => (gl::UNPACK_ALIGNMENT, gl::PIXEL_UNPACK_BUFFER, ZERO_FOR_UPLOAD),
            Direction::Download => (gl::PACK_ALIGNMENT, gl::PIXEL_PACK_BUFFER, ZERO_FOR_DOWNLOAD),
        };
        // SAFETY: no call takes a pointer, and each name is used only where the driver has it.
        unsafe {
            store(alignment, 1);
            self.where_present(zeroed).for_each(|name| store(name, 0));
            if let Some(buffers) = self.unmasked::<tables::Buffers>().filter(|_| self.driver().has(Id::PixelBuffers)) {
                (buffers.BindBuffer)(buffer, 0);
            }
        }
        Ok(())
    }

    pub fn set_raster_baseline(self) -> Result<(), Error> {
        let drawing = self.table::<tables::Drawing>()?;
        if self.state().has_baseline.replace(true) {
            return Ok(());
        }
        self.where_present(DISABLED).for_each(|name| self.switch(drawing, name, false));
        for &(_, name, is_on) in UNUSUAL.iter().filter(|(id, ..)| self.driver().has(*id)) {
            self.switch(drawing, name, is_on);
        }
        // SAFETY: no call takes a pointer.
        unsafe {
            (drawing.LineWidth)(1.0);
            if let Some(desktop) = self.unmasked::<tables::Desktop>() {
                (drawing.Enable)(gl::MULTISAMPLE);
                (desktop.DepthRange)(0.0, 1.0);
            } else if let Some(embedded) = self.unmasked::<tables::Embedded>() {
                (embedded.DepthRangef)(0.0, 1.0);
            }
        }
        Ok(())
    }

    /// Gives foreign code the defaults that it expects, where ours differ.
    pub fn undo_baseline(self) {
        if let Some(drawing) = self.unmasked::<tables::Drawing>() {
            // On ES, sRGB conversion is on by default.
            let is_default = |name| name == gl::FRAMEBUFFER_SRGB && !self.driver().has(Id::Desktop);
            for &(_, name, is_on) in UNUSUAL.iter().filter(|(id, name, _)| self.driver().has(*id) && !is_default(*name))
            {
                self.switch(drawing, name, !is_on);
            }
        }
        if let Some(textures) = self.unmasked::<tables::Textures>() {
            // SAFETY: no call takes a pointer.
            unsafe {
                (textures.PixelStorei)(gl::UNPACK_ALIGNMENT, 4);
                (textures.PixelStorei)(gl::PACK_ALIGNMENT, 4);
            }
        }
        self.state().has_baseline.set(false);
    }

    pub fn set_clear_depth(self, depth: f32) {
        // SAFETY: neither takes a pointer.
        unsafe {
            if let Some(desktop) = self.unmasked::<tables::Desktop>() {
                (desktop.ClearDepth)(depth.into());
            } else if let Some(embedded) = self.unmasked::<tables::Embedded>() {
                (embedded.ClearDepthf)(depth);
            }
        }
    }

    /// Makes writes to an sRGB target encode, as they always do on ES. A window may be able to, and not want it.
    pub fn set_srgb_encoding(self, is_on: bool) {
        if let Some(drawing) = self.unmasked::<tables::Drawing>().filter(|_| self.driver().has(Id::SrgbSwitch)) {
            self.switch(drawing, gl::FRAMEBUFFER_SRGB, is_on);
        }
    }

    #[inline]
    pub fn switch(self, drawing: &tables::Drawing, name: GLenum, is_on: bool) {
        // SAFETY: neither takes a pointer.
        unsafe { if is_on { (drawing.Enable)(name) } else { (drawing.Disable)(name) } }
    }

    fn where_present(self, list: &'static [(Id, &[GLenum])]) -> impl Iterator<Item = GLenum> {
        list.iter().filter(move |(id, _)| self.driver().has(*id)).flat_map(|(_, names)| names.iter().copied())
    }
}
