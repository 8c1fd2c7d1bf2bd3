//! Which of two contexts a program would rather have.

use gl_sys::{Api, Version};

use crate::catalog::Id;
use crate::context::Context;

/// From the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// Such as the OpenGL 1.1 of a Windows with no vendor's driver.
    CannotDraw,
    OldEs,
    /// Such as the OpenGL 3.1 that a Raspberry Pi has beside its ES 3.1.
    OldGl,
    /// OpenGL 3.3 or ES 3.0, on which portable shaders compile.
    Modern,
}

impl Rank {
    /// It goes by what the driver has, whatever an emulation hides.
    pub fn of(context: &Context) -> Self {
        let driver = context.capabilities().driver_support();
        let description = context.capabilities().driver_description();
        let needs = [Id::Shaders, Id::Drawing, Id::Framebuffers, Id::VertexArrays];
        match description.api() {
            _ if !needs.into_iter().all(|id| driver.has(id)) => Self::CannotDraw,
            Api::Gl if description.version() < Version::new(3, 3) => Self::OldGl,
            Api::Gles if description.version() < Version::new(3, 0) => Self::OldEs,
            _ => Self::Modern,
        }
    }
}
