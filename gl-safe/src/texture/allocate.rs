//! Giving a new texture its storage, with nothing of it left undefined.

use gl_sys::gl::{self, types::GLenum};

use super::region::Place;
use super::{Attachment, Texture, scratch, widen};
use crate::capabilities::{Limit, tables};
use crate::context::{Direction, Gl};
use crate::error::Error;
use crate::format::{Format, TextureKind};
use crate::memory;

impl Texture {
    /// Leaves it bound. `first_level` has the size of level 0.
    pub(super) fn allocate(&self, gl: Gl<'_>, first_level: Option<&[u8]>) -> Result<(), Error> {
        let (shape, format, levels) = (self.shape(), self.format(), self.levels());
        let target = shape.kind.target();
        gl.edit_texture(target, self.handle())?;
        if shape.kind.is_multisample() {
            return self.allocate_samples(gl);
        }
        gl.reset_pixel_store(Direction::Upload)?;
        let storage = gl.optional::<tables::TextureStorage>().filter(|_| shape.kind != TextureKind::D1);
        let [width, height, depth] = shape.gl_order(shape.size);
        let internal = widen::stored_format(gl, format).info().internal;
        // SAFETY: no call takes a pointer.
        unsafe {
            match storage {
                Some(it) if self.is_volume() => {
                    (it.TexStorage3D)(target, levels as i32, internal, width, height, depth)
                }
                Some(it) => (it.TexStorage2D)(target, levels as i32, internal, width, height),
                None => self.limit_levels(gl)?,
            }
            // The default filter would leave an integer texture incomplete, which copies and images refuse.
            for filter in [gl::TEXTURE_MIN_FILTER, gl::TEXTURE_MAG_FILTER] {
                (gl.table::<tables::Textures>()?.TexParameteri)(target, filter, gl::NEAREST as i32);
            }
        }
        gl.check()?;
        let place = |level| Place { format, level, origin: [0; 3], size: shape.level_size(level) };
        let first_zeroed = u32::from(first_level.is_some());
        let zeros = memory::zeroed(if first_zeroed < levels { place(first_zeroed).byte_len() } else { 0 })?;
        for place in (0..levels).map(place) {
            let bytes = first_level.filter(|_| place.level == 0).unwrap_or_else(|| &zeros[..place.byte_len()]);
            self.send(gl, &place, bytes, storage.is_none())?;
        }
        gl.check()
    }

    fn allocate_samples(&self, gl: Gl<'_>) -> Result<(), Error> {
        let (shape, format) = (self.shape(), self.format());
        let (target, samples, internal) = (shape.kind.target(), shape.samples as i32, format.info().internal);
        let limit = if format.is_color() { Limit::MaxColorTextureSamples } else { Limit::MaxDepthTextureSamples };
        gl.check_limit(limit, shape.samples).and(check_samples(gl, target, format, shape.samples))?;
        let [width, height, layers] = shape.gl_order(shape.size);
        let missing = || gl.context().capabilities().unsupported(shape.kind.feature());
        // SAFETY: no call takes a pointer. Fixed sample locations let it share a framebuffer with renderbuffers.
        unsafe {
            match (gl.optional::<tables::MultisampleImages>(), self.is_volume()) {
                (Some(it), false) => (it.TexImage2DMultisample)(target, samples, internal, width, height, gl::TRUE),
                (Some(it), true) => {
                    (it.TexImage3DMultisample)(target, samples, internal, width, height, layers, gl::TRUE)
                }
                (None, false) => {
                    let it = gl.optional::<tables::MultisampleStorage>().ok_or_else(missing)?;
                    (it.TexStorage2DMultisample)(target, samples, internal, width, height, gl::TRUE);
                }
                (None, true) => {
                    let it = gl.optional::<tables::MultisampleArrayStorage>().ok_or_else(missing)?;
                    (it.TexStorage3DMultisample)(target, samples, internal, width, height, layers, gl::TRUE);
                }
            }
        }
        gl.check()?;
        (0..shape.layers()).try_for_each(|layer| scratch::zero(gl, &Attachment::from(self).layer(layer)))
    }

    /// Whether GL gives it three dimensions.
    pub(super) fn is_volume(&self) -> bool {
        matches!(
            self.shape().kind,
            TextureKind::D3 | TextureKind::D2Array | TextureKind::CubeArray | TextureKind::MultisampleArray
        )
    }
}

/// A format may have fewer samples than the context's limit.
pub(super) fn check_samples(gl: Gl<'_>, target: GLenum, format: Format, samples: u32) -> Result<(), Error> {
    gl.check_limit(Limit::MaxSamples, samples)?;
    if format.is_integer() {
        Limit::MaxIntegerSamples
            .check(samples.into(), gl.context().limits().get(Limit::MaxIntegerSamples).unwrap_or(0).into())?;
    }
    let Some(queries) = gl.unmasked::<tables::FormatQueries>() else { return Ok(()) };
    let mut most = 0;
    // SAFETY: there is room for the one value that is asked for, which is the greatest.
    unsafe { (queries.GetInternalformativ)(target, format.info().internal, gl::SAMPLES, 1, &mut most) };
    gl.check().and(Limit::MaxSamples.check(samples.into(), most.try_into().unwrap_or(0)))
}
