//! Clears. Each fills its whole target, whatever the pipeline's masks and the scissor.

use bytemuck::{Pod, cast};
use gl_sys::gl;

use super::Pass;
use crate::capabilities::tables;
use crate::data_type::Scalar;
use crate::error::{Error, Rule};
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
    pub fn clear_color(&mut self, color: [f32; 4]) -> Result<(), Error> {
        let target = self.require_target()?;
        if let Some(index) = target.color_formats().iter().position(|format| format.is_integer()) {
            return Err(target.wrong_pixel(index, "so clear each with `clear_color_target`"));
        }
        target.handle().check_rules([(color.iter().any(|it| it.is_nan()), Rule::RasterValue)])?;
        let [red, green, blue, alpha] = color;
        // SAFETY: neither takes a pointer.
        self.unmasked(|pass| unsafe {
            (pass.drawing.ClearColor)(red, green, blue, alpha);
            (pass.drawing.Clear)(gl::COLOR_BUFFER_BIT);
        })
    }

    /// Fills one colour target.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::TargetClears`](crate::Feature::TargetClears), [`Error::OutOfRange`],
    /// [`Rule::PixelType`] and [`Rule::NoTarget`].
    pub fn clear_color_target<V: ClearValue>(&mut self, index: usize, value: V) -> Result<(), Error> {
        let (target, clears) = (self.require_target()?, self.gl.table::<tables::TargetClears>()?);
        let format = target.color(index)?;
        if format.scalar() != V::SCALAR {
            let advice = match format.scalar() {
                Scalar::Int => "which is cleared to `[i32; 4]`",
                Scalar::Uint => "which is cleared to `[u32; 4]`",
                _ => "which is cleared to `[f32; 4]`",
            };
            return Err(target.wrong_pixel(index, advice));
        }
        let words: [u32; 4] = cast(value);
        // SAFETY: each pointer is to the four values of a colour.
        self.unmasked(|_| unsafe {
            match V::SCALAR {
                Scalar::Int => (clears.ClearBufferiv)(gl::COLOR, index as i32, cast::<_, [i32; 4]>(words).as_ptr()),
                Scalar::Uint => (clears.ClearBufferuiv)(gl::COLOR, index as i32, words.as_ptr()),
                _ => (clears.ClearBufferfv)(gl::COLOR, index as i32, cast::<_, [f32; 4]>(words).as_ptr()),
            }
        })
    }

    /// Fills the depth with a value from 0 to 1. The far plane is 1.
    ///
    /// # Errors
    ///
    /// [`Rule::MissingDepth`], [`Rule::RasterValue`] for a NaN, and [`Rule::NoTarget`].
    pub fn clear_depth(&mut self, depth: f32) -> Result<(), Error> {
        let target = self.require_target()?;
        target.depth().and(target.handle().check_rules([(depth.is_nan(), Rule::RasterValue)]))?;
        self.unmasked(|pass| {
            pass.gl.set_clear_depth(depth.clamp(0.0, 1.0));
            // SAFETY: it takes no pointer.
            unsafe { (pass.drawing.Clear)(gl::DEPTH_BUFFER_BIT) };
        })
    }

    /// Fills the stencil.
    ///
    /// # Errors
    ///
    /// [`Rule::MissingStencil`] and [`Rule::NoTarget`].
    pub fn clear_stencil(&mut self, value: u8) -> Result<(), Error> {
        self.require_target()?.stencil()?;
        // SAFETY: neither takes a pointer.
        self.unmasked(|pass| unsafe {
            (pass.drawing.ClearStencil)(value.into());
            (pass.drawing.Clear)(gl::STENCIL_BUFFER_BIT);
        })
    }

    fn unmasked(&mut self, clear: impl FnOnce(&Self)) -> Result<(), Error> {
        self.ensure()?;
        open_all_masks(self.gl)?;
        self.require_target()?.draw_only_to(self.gl, u32::MAX);
        clear(self);
        self.mute_unwritten_targets();
        self.send_raster()
    }
}
