//! Clears. Each fills its whole target or the pass's clear area, whatever the pipeline's masks and the scissor.

use bytemuck::{Pod, cast};
use gl_sys::gl;

use super::Pass;
use crate::catalog::tables;
use crate::data_type::Scalar;
use crate::error::{Error, Rule};
use crate::format::{Class, Format};
use crate::pipeline::Raster;
use crate::sealed::Sealed;
use crate::texture::open_all_masks;

/// What one colour target is cleared to: `[i32; 4]` or `[u32; 4]` if it holds such integers, and otherwise `[f32; 4]`.
pub trait ClearValue: Sealed + Pod {
    #[doc(hidden)]
    const SCALAR: Scalar;
}

impl ClearValue for [f32; 4] {
    const SCALAR: Scalar = Scalar::Float;
}

impl ClearValue for [i32; 4] {
    const SCALAR: Scalar = Scalar::Int;
}

impl ClearValue for [u32; 4] {
    const SCALAR: Scalar = Scalar::Uint;
}

impl Pass<'_> {
    /// Fills every colour target with a linear colour, which an sRGB target encodes.
    ///
    /// # Errors
    ///
    /// [`Rule::PixelType`] if a target holds integers, [`Rule::RasterValue`] for a NaN, and [`Rule::NoTarget`].
    #[doc(alias("glClear", "glClearColor", "GL_COLOR_BUFFER_BIT"))]
    pub fn clear_color(&mut self, color: [f32; 4]) -> Result<(), Error> {
        let target = self.require_target()?;
        if let Some(index) = target.color_formats().iter().position(|format| format.is_integer()) {
            return Err(target.wrong_pixel(index, "so clear each with `clear_color_target`"));
        }
        target.handle().check_rules([(color.iter().any(|channel| channel.is_nan()), Rule::RasterValue)])?;
        let [red, green, blue, alpha] = color;
        // SAFETY: neither takes a pointer.
        self.clear_with_masks_open(|pass| unsafe {
            (pass.drawing.ClearColor)(red, green, blue, alpha);
            (pass.drawing.Clear)(gl::COLOR_BUFFER_BIT);
        })
    }

    /// Fills one colour target with a value of its own type. An integer that the format cannot hold becomes the nearest
    /// that it can.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::TargetClears`](crate::Feature::TargetClears), [`Error::OutOfRange`],
    /// [`Rule::PixelType`], [`Rule::RasterValue`] for a NaN unless the target holds floats, and [`Rule::NoTarget`].
    #[doc(alias("glClearBufferfv", "glClearBufferiv", "glClearBufferuiv"))]
    pub fn clear_color_target<V: ClearValue>(&mut self, index: usize, value: V) -> Result<(), Error> {
        let target = self.require_target()?;
        let clears = self.gl.table::<tables::TargetClears>()?;
        let format = target.color(index)?;
        if format.scalar() != V::SCALAR {
            let advice = match format.scalar() {
                Scalar::Int => "which is cleared to `[i32; 4]`",
                Scalar::Uint => "which is cleared to `[u32; 4]`",
                _ => "which is cleared to `[f32; 4]`",
            };
            return Err(target.wrong_pixel(index, advice));
        }
        let floats: [f32; 4] = cast(value);
        let is_normalized = !format.is_integer() && format.info().class != Class::Float;
        target
            .handle()
            .check_rules([(is_normalized && floats.iter().any(|channel| channel.is_nan()), Rule::RasterValue)])?;
        let index = index as i32;
        // SAFETY: each pointer is to the four values of a colour.
        self.clear_with_masks_open(|_| unsafe {
            match V::SCALAR {
                Scalar::Int => (clears.ClearBufferiv)(gl::COLOR, index, clamp_signed(cast(value), format).as_ptr()),
                Scalar::Uint => (clears.ClearBufferuiv)(gl::COLOR, index, clamp_unsigned(cast(value), format).as_ptr()),
                _ => (clears.ClearBufferfv)(gl::COLOR, index, floats.as_ptr()),
            }
        })
    }

    /// Fills the depth buffer with a value from 0 to 1. The far plane is 1.
    ///
    /// # Errors
    ///
    /// [`Rule::MissingDepth`], [`Rule::RasterValue`] for a NaN, and [`Rule::NoTarget`].
    #[doc(alias("glClear", "glClearDepth", "glClearDepthf", "GL_DEPTH_BUFFER_BIT"))]
    pub fn clear_depth(&mut self, depth: f32) -> Result<(), Error> {
        let target = self.require_target()?;
        target.depth().and(target.handle().check_rules([(depth.is_nan(), Rule::RasterValue)]))?;
        self.clear_with_masks_open(|pass| {
            pass.gl.set_clear_depth(depth.clamp(0.0, 1.0));
            // SAFETY: it takes no pointer.
            unsafe { (pass.drawing.Clear)(gl::DEPTH_BUFFER_BIT) };
        })
    }

    /// Fills the stencil buffer with a value.
    ///
    /// # Errors
    ///
    /// [`Rule::MissingStencil`] and [`Rule::NoTarget`].
    #[doc(alias("glClear", "glClearStencil", "GL_STENCIL_BUFFER_BIT"))]
    pub fn clear_stencil(&mut self, value: u8) -> Result<(), Error> {
        self.require_target()?.stencil()?;
        // SAFETY: neither takes a pointer.
        self.clear_with_masks_open(|pass| unsafe {
            (pass.drawing.ClearStencil)(value.into());
            (pass.drawing.Clear)(gl::STENCIL_BUFFER_BIT);
        })
    }

    fn clear_with_masks_open(&mut self, clear: impl FnOnce(&Self)) -> Result<(), Error> {
        self.ensure_state()?;
        let has_masks = !Raster::lets_clears_through(self.gl);
        if has_masks {
            open_all_masks(self.gl)?;
        }
        self.require_target()?.draw_only_to(self.gl, u32::MAX);
        self.send_one_scissor(self.areas.cleared);
        clear(self);
        self.mute_unwritten_targets();
        if has_masks {
            return self.send_raster();
        }
        self.send_scissor();
        Ok(())
    }
}

/// Some drivers clamp an integer that is too large for its channel, and others keep its low bits.
fn clamp_unsigned(value: [u32; 4], format: Format) -> [u32; 4] {
    if format == Format::Rgb10A2Uint {
        let [red, green, blue, alpha] = value;
        return [red.min(1023), green.min(1023), blue.min(1023), alpha.min(3)];
    }
    let unused_bits = u32::BITS - integer_bits(format);
    value.map(|channel| channel.min(u32::MAX >> unused_bits))
}

fn clamp_signed(value: [i32; 4], format: Format) -> [i32; 4] {
    let unused_bits = i32::BITS - integer_bits(format);
    value.map(|channel| channel.clamp(i32::MIN >> unused_bits, i32::MAX >> unused_bits))
}

fn integer_bits(format: Format) -> u32 {
    match format.info().pixel {
        Some((_, gl::BYTE | gl::UNSIGNED_BYTE)) => 8,
        Some((_, gl::SHORT | gl::UNSIGNED_SHORT)) => 16,
        _ => 32,
    }
}
