use egui::TextureId;

/// The reason why egui's output could not be painted.
///
/// It converts to a [`gl_safe::Error`], so `?` works inside a pass or a frame.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The context refused something, or a paint callback failed.
    #[error(transparent)]
    Gl(#[from] gl_safe::Error),

    /// A mesh or a partial update names a texture that the painter does not have.
    #[error("the painter has no texture {0:?}; give it the textures of every frame, and register your own")]
    UnknownTexture(TextureId),

    /// A mesh has an index that is past its vertices.
    #[error("a mesh has an index that is past its vertices")]
    InvalidMesh,

    /// A paint callback was not made by [`paint_callback`](crate::paint_callback) on the thread that paints.
    #[error("a paint callback must be made by `gl_safe_egui::paint_callback`, on the thread that paints")]
    ForeignCallback,

    /// The number of pixels in a point is not a positive, finite number.
    #[error("a point cannot have {0} pixels")]
    InvalidScale(f32),
}

/// An error of the context stays as it is. Any other becomes [`gl_safe::Error::Other`].
impl From<Error> for gl_safe::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Gl(own) => own,
            other => Self::other(other),
        }
    }
}

pub(crate) fn check_scale(pixels_per_point: f32) -> Result<(), Error> {
    let is_valid = pixels_per_point.is_finite() && pixels_per_point > 0.0;
    if is_valid { Ok(()) } else { Err(Error::InvalidScale(pixels_per_point)) }
}
