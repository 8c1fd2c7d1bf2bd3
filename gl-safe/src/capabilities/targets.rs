//! The formats that OpenGL lets a driver refuse as targets.

use gl_sys::gl;

use super::Support;
use crate::catalog::{Id, tables};
use crate::format::Format;

/// Asks the driver which of them it refuses.
///
/// # Safety
///
/// The context that `driver` was confirmed on is current.
pub(super) unsafe fn refused_targets(driver: &Support) -> Vec<Format> {
    let Some(queries) = driver.table::<tables::FormatQueries>() else { return Vec::new() };
    if !driver.has(Id::TargetQueries) {
        return Vec::new();
    }
    let is_refused = |format: &Format| {
        let internal = format.info().internal;
        let mut answer = 0;
        // SAFETY: the caller vouches for the context, and there is room for the one value that is asked for.
        unsafe { (queries.GetInternalformativ)(gl::TEXTURE_2D, internal, gl::FRAMEBUFFER_RENDERABLE, 1, &mut answer) };
        answer as u32 != gl::FULL_SUPPORT
    };
    Format::all().filter(|format| format.is_optional_target()).filter(is_refused).collect()
}
