//! Whether a pipeline can draw to a target.

use crate::catalog::{Feature, Id};
use crate::context::Gl;
use crate::data_type::DataType;
use crate::error::{Error, Rule};
use crate::format::{Class, Format};
use crate::framebuffer::Framebuffer;
use crate::pipeline::{FixedState, Raster};

/// The target remembers the last raster state that passed.
#[inline(never)]
pub(super) fn check(gl: Gl<'_>, target: &Framebuffer, pipeline: &FixedState) -> Result<(), Error> {
    pipeline.program.handle().check_owner(gl.context())?;
    check_raster(gl, target, &pipeline.raster)?;
    target.fitting_raster().set(pipeline.raster.serial);
    Ok(())
}

fn check_raster(gl: Gl<'_>, target: &Framebuffer, raster: &Raster) -> Result<(), Error> {
    if raster.depth_test.is_some() {
        target.depth()?;
    }
    if raster.stencil.is_some() {
        target.stencil()?;
    }
    let is_wide = |format: &Format| matches!(format, Format::R32Float | Format::Rg32Float | Format::Rgba32Float);
    let blends = |index| raster.output_of(index).blend.is_some() || raster.advanced_blend.is_some();
    if !gl.has(Id::FloatBlending)
        && (0..).zip(target.color_formats()).any(|(index, format)| is_wide(format) && blends(index))
    {
        gl.require(Feature::FloatBlending)?;
    }
    let reaches_several = target.color_formats().len() > 1 && raster.written.targets() != 1;
    if reaches_several && raster.needs_single_target() {
        return Err(target.handle().breaks(Rule::Blending).with_detail("the program writes several of its targets"));
    }
    let ignores_logic = |format: &Format| matches!(format.info().class, Class::Float | Class::Srgb);
    if raster.rare.as_ref().is_some_and(|rare| rare.logic_op.is_some())
        && target.color_formats().iter().any(ignores_logic)
    {
        return Err(target
            .handle()
            .breaks(Rule::Blending)
            .with_detail("GL ignores a logical operation on floats and sRGB"));
    }
    check_outputs(gl, target, raster)
}

/// GL leaves the values undefined where an output and its target hold different kinds of number. WebGL drops the draw,
/// even if that target is masked.
fn check_outputs(gl: Gl<'_>, target: &Framebuffer, raster: &Raster) -> Result<(), Error> {
    for (index, format) in (0..).zip(target.color_formats()) {
        let Some(written) = raster.written.misfit(index, format.scalar()) else { continue };
        let is_harmless = raster.output_of(index).mask.is_empty() && gl.context().capabilities().webgl().is_none();
        if !raster.discards && !is_harmless {
            let vector = |scalar| DataType::numeric(scalar, 1, 4);
            let given = format!("a target of {format}, for {}", vector(format.scalar()));
            return Err(Error::type_mismatch(&format!("output {index}"), vector(written), given));
        }
    }
    Ok(())
}
