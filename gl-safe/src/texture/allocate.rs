//! Giving a new texture its storage, with nothing of it left undefined.

use gl_sys::gl::{self, types::GLenum};

use super::region::Place;
use super::{Attachment, Texture, scratch, widen};
use crate::catalog::{Feature, Id, Limit, Workarounds, tables};
use crate::context::{Direction, Gl};
use crate::error::Error;
use crate::format::{Format, FormatUse};
use crate::memory;
use crate::texture_kind::TextureKind;

impl Texture {
    /// Leaves it bound. `first_level` has the size of level 0.
    pub(super) fn allocate(&self, gl: Gl<'_>, first_level: Option<&[u8]>) -> Result<(), Error> {
        let shape = self.shape();
        let format = self.format();
        let levels = self.levels();
        let target = shape.kind.target();
        gl.edit_texture(target, self.handle())?;
        if shape.kind.is_multisample() {
            return self.allocate_samples(gl);
        }
        gl.reset_pixel_store(Direction::Upload)?;
        let is_row = shape.kind == TextureKind::D1;
        let is_compressed_volume = format.is_compressed() && self.is_volume();
        let is_faulty =
            is_compressed_volume && gl.context().capabilities().needs(Workarounds::DEFINE_COMPRESSED_VOLUMES);
        let row_storage = gl.optional::<tables::TextureStorage1d>().filter(|_| is_row);
        let storage = gl.optional::<tables::TextureStorage>().filter(|_| !is_row && !is_faulty);
        let is_defined_by_data = storage.is_none() && row_storage.is_none();
        let [width, height, depth] = shape.gl_order(shape.size);
        let internal = widen::stored_format(gl, format).info().internal;
        // SAFETY: no call takes a pointer.
        unsafe {
            match (storage, row_storage) {
                (_, Some(table)) => (table.TexStorage1D)(target, levels as i32, internal, width),
                (Some(table), _) if self.is_volume() => {
                    (table.TexStorage3D)(target, levels as i32, internal, width, height, depth)
                }
                (Some(table), _) => (table.TexStorage2D)(target, levels as i32, internal, width, height),
                (None, None) => self.limit_levels(gl)?,
            }
        }
        self.set_nearest_filters(gl)?;
        gl.check()?;
        let place = |level| Place { format, level, origin: [0; 3], size: shape.level_size(level) };
        if let Some(bytes) = first_level {
            self.send(gl, &place(0), bytes, is_defined_by_data)?;
        }
        let empty_levels = (u32::from(first_level.is_some())..levels).map(place);
        // Only the bytes of a compressed level can define it.
        let is_defined_by_zeros = is_defined_by_data && format.is_compressed();
        if is_defined_by_data && !is_defined_by_zeros {
            // A level can be rendered to only once all are defined.
            empty_levels.clone().try_for_each(|place| self.define_empty(gl, &place))?;
            gl.check()?;
        }
        let mut zeros = Vec::new();
        for place in empty_levels {
            if self.zero_on_gpu(gl, &place)? {
                continue;
            }
            // The first level that needs them is the largest.
            if zeros.is_empty() {
                zeros = memory::zeroed(place.byte_len())?;
            }
            self.send(gl, &place, &zeros[..place.byte_len()], is_defined_by_zeros)?;
        }
        gl.check()
    }

    /// Gives a level its size and no contents. The texture is bound, and is not compressed.
    fn define_empty(&self, gl: Gl<'_>, level: &Place) -> Result<(), Error> {
        let stored = Place { format: widen::stored_format(gl, level.format), ..*level };
        // SAFETY: `allocate` reset the pixel store, so a null pointer is no offset, and nothing is read.
        unsafe { self.send_from(gl, &stored, std::ptr::null(), true) }
    }

    /// Fills a level with zeros if the GPU can, and says whether it has.
    fn zero_on_gpu(&self, gl: Gl<'_>, level: &Place) -> Result<bool, Error> {
        let format = self.format();
        if format.is_compressed() || widen::stored_format(gl, format) != format {
            return Ok(false);
        }
        if gl.has(Id::TextureClears) {
            return self.clear_on_gpu(gl, level, &[]).map(|()| true);
        }
        let first_layer = Attachment::from(self).level(level.level);
        if !gl.context().supports(Feature::Format(format, FormatUse::Render)) || first_layer.check(gl).is_err() {
            return Ok(false);
        }
        let cleared = if gl.has(Id::LayeredTargets) {
            scratch::zero(gl, &first_layer.all_layers())
        } else {
            level.layers().try_for_each(|layer| scratch::zero(gl, &first_layer.clone().layer(layer)))
        };
        match cleared {
            Err(Error::IncompleteFramebuffer { .. } | Error::Invalid { .. } | Error::Unsupported(_)) => Ok(false),
            other => other.map(|()| true),
        }
    }

    fn allocate_samples(&self, gl: Gl<'_>) -> Result<(), Error> {
        let shape = self.shape();
        let format = self.format();
        let target = shape.kind.target();
        let samples = shape.samples as i32;
        let internal = format.info().internal;
        let limit = if format.is_color() { Limit::MaxColorTextureSamples } else { Limit::MaxDepthTextureSamples };
        gl.check_limit(limit, shape.samples).and(check_samples(gl, target, format, shape.samples))?;
        let [width, height, layers] = shape.gl_order(shape.size);
        let flat = gl.optional::<tables::MultisampleStorage>().map(|table| table.TexStorage2DMultisample);
        let array = gl.optional::<tables::MultisampleArrayStorage>().map(|table| table.TexStorage3DMultisample);
        // Only immutable storage can have views, so the older calls come second.
        let older = gl.optional::<tables::MultisampleImages>();
        let flat = flat.or(older.map(|table| table.TexImage2DMultisample));
        let array = array.or(older.map(|table| table.TexImage3DMultisample));
        let missing = || gl.context().capabilities().unsupported(shape.kind.feature());
        // SAFETY: no call takes a pointer. Fixed sample locations let it share a framebuffer with renderbuffers.
        unsafe {
            if self.is_volume() {
                array.ok_or_else(missing)?(target, samples, internal, width, height, layers, gl::TRUE);
            } else {
                flat.ok_or_else(missing)?(target, samples, internal, width, height, gl::TRUE);
            }
        }
        gl.check()?;
        (0..shape.layers()).try_for_each(|layer| scratch::zero(gl, &Attachment::from(self).layer(layer)))
    }

    /// The default filter would leave an integer texture incomplete, which copies and images refuse. It is bound.
    pub(crate) fn set_nearest_filters(&self, gl: Gl<'_>) -> Result<(), Error> {
        let set = gl.table::<tables::Textures>()?.TexParameteri;
        for filter in [gl::TEXTURE_MIN_FILTER, gl::TEXTURE_MAG_FILTER] {
            // SAFETY: it takes no pointer.
            unsafe { set(self.shape().kind.target(), filter, gl::NEAREST as i32) };
        }
        Ok(())
    }

    /// Whether GL gives it three dimensions.
    pub(crate) fn is_volume(&self) -> bool {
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
    let Some(queries) = gl.driver_table::<tables::FormatQueries>() else { return Ok(()) };
    let mut most = 0;
    // SAFETY: there is room for the one value that is asked for, which is the greatest.
    unsafe { (queries.GetInternalformativ)(target, format.info().internal, gl::SAMPLES, 1, &mut most) };
    gl.check().and(Limit::MaxSamples.check(samples.into(), most.try_into().unwrap_or(0)))
}
