//! Drawing into whatever a toolkit has bound.

use gl_sys::gl::{self, types::GLenum};

use crate::catalog::{Feature, tables};
use crate::context::{Context, Gl, Lender, Saved, Scope, Serial, interrupt};
use crate::error::{Error, Rule};
use crate::framebuffer::Framebuffer;

/// The settings of [`Context::draw_in_host_with`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct HostFrame {
    size: Option<[u32; 2]>,
    restores_state: bool,
}

/// The host's own size, and all its state restored.
impl Default for HostFrame {
    fn default() -> Self {
        Self { size: None, restores_state: true }
    }
}

impl HostFrame {
    /// Sets the size of the host's framebuffer, in pixels. GL does not know a window's, so without this it is taken
    /// from the viewport.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: Some([width, height]), ..self }
    }

    /// Says whether all the host's state is restored, which takes a few thousand queries. Its framebuffers, viewport and
    /// scissor box always are.
    pub fn restore_state(self, restores_state: bool) -> Self {
        Self { restores_state, ..self }
    }
}

impl Context {
    /// Lends the framebuffer that the context's owner has bound, at its size, and then gives the owner all its state back.
    ///
    /// Call it where a toolkit asks for a frame, as in the `render` signal of GTK's `GLArea`. Making, writing or dropping
    /// an object changes state too, so for a host that relies on its state, do all of that inside. The host's
    /// target is still found after such work outside, but not after [`with_raw_gl`](Self::with_raw_gl), which unbinds it.
    ///
    /// Five things are not restored: the choice of subroutines, a program that was deleted while in use, the arrays of
    /// vertex array 0 after [`with_raw_gl`](Self::with_raw_gl), constant attributes that are no floats, and the state of
    /// extensions that we do not know.
    ///
    /// # Errors
    ///
    /// Those of `draw` and of [`Framebuffer::window`], [`Rule::NoHostTarget`], and [`Rule::PixelType`] for a target of
    /// integers. A clone of the target that is used later gives [`Rule::HostFrameEnded`].
    pub fn draw_in_host<R>(&self, draw: impl FnOnce(&Framebuffer) -> Result<R, Error>) -> Result<R, Error> {
        self.draw_in_host_with(HostFrame::default(), draw)
    }

    /// Lends the host's framebuffer as [`draw_in_host`](Self::draw_in_host) does, with settings, and with any error
    /// type that an [`Error`] converts to.
    ///
    /// # Errors
    ///
    /// As for `draw_in_host`.
    pub fn draw_in_host_with<R, E: From<Error>>(
        &self,
        frame: HostFrame,
        draw: impl FnOnce(&Framebuffer) -> Result<R, E>,
    ) -> Result<R, E> {
        let gl = self.activate()?;
        gl.require(Feature::Framebuffers)?;
        gl.undo_displacement();
        let name = gl.bound_framebuffer();
        // A second handle to a target of ours would escape the checks that its own has.
        let is_our_window = name == 0 && self.binding().shown_window().is_some();
        if is_our_window || gl.owns_framebuffer(name) {
            return Err(Error::from(Rule::NoHostTarget).into());
        }
        let visit = RestoreHostOnDrop::start(*gl, if frame.restores_state { Scope::All } else { Scope::Target });
        let known_size = frame.size.or_else(|| attachment_size(*gl, name));
        let size = known_size.unwrap_or_else(|| viewport_end(*gl));
        gl.discard_foreign_errors()?;
        let target = Framebuffer::describe(*gl, name, size, Lender::HostFrame(visit.frame))?;
        drop(gl);
        draw(&target)
    }
}

/// Gives the host its state back, even when the drawing panics.
struct RestoreHostOnDrop<'a> {
    context: &'a Context,
    frame: Serial,
    saved: Option<Saved>,
}

impl<'a> RestoreHostOnDrop<'a> {
    fn start(gl: Gl<'a>, scope: Scope) -> Self {
        let frame = Serial::next();
        gl.state().host_frames.borrow_mut().push(frame);
        Self { context: gl.context(), frame, saved: Some(Saved::record(gl, scope)) }
    }
}

impl Drop for RestoreHostOnDrop<'_> {
    fn drop(&mut self) {
        self.context.state().host_frames.borrow_mut().retain(|frame| *frame != self.frame);
        let Some((gl, saved)) = self.context.activate().ok().zip(self.saved.take()) else { return };
        saved.restore(*gl);
        interrupt();
        // What was bound may have been one of our objects, and dropped meanwhile.
        if let Err(error) = gl.discard_foreign_errors() {
            self.context.defer(error);
        }
    }
}

fn viewport_end(gl: Gl<'_>) -> [u32; 2] {
    let [x, y, width, height] = gl.viewport();
    [x.saturating_add(width), y.saturating_add(height)].map(|end| end.try_into().unwrap_or(0))
}

/// The size of the bound framebuffer's first colour target, where the context can tell.
fn attachment_size(gl: Gl<'_>, framebuffer: u32) -> Option<[u32; 2]> {
    let queries = gl.driver_table::<tables::AttachmentQueries>().filter(|_| framebuffer != 0)?;
    let ask = |name| {
        // SAFETY: each parameter of an attachment is one value.
        one(|out| unsafe {
            (queries.GetFramebufferAttachmentParameteriv)(gl::FRAMEBUFFER, gl::COLOR_ATTACHMENT0, name, out)
        })
    };
    let size = match ask(gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
        gl::RENDERBUFFER => {
            let bind = gl.driver_table::<tables::Framebuffers>()?.BindRenderbuffer;
            // SAFETY: the name is the driver's, and each parameter is one value.
            unsafe {
                bind(gl::RENDERBUFFER, ask(gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME));
                [gl::RENDERBUFFER_WIDTH, gl::RENDERBUFFER_HEIGHT]
                    .map(|name| one(|out| (queries.GetRenderbufferParameteriv)(gl::RENDERBUFFER, name, out)))
            }
        }
        gl::TEXTURE => picture_size(
            gl,
            ask(gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME),
            ask(gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL),
        )?,
        _ => return None,
    };
    (!size.contains(&0)).then_some(size)
}

/// GL does not say of which kind a texture is, so it is tried as a 2D one.
fn picture_size(gl: Gl<'_>, texture: u32, level: u32) -> Option<[u32; 2]> {
    let ask = gl.driver_table::<tables::LevelQueries>()?.GetTexLevelParameteriv;
    let bind = gl.driver_table::<tables::Textures>()?.BindTexture;
    // SAFETY: the name is the driver's, and each answer is one value.
    unsafe {
        bind(gl::TEXTURE_2D, texture);
        let is_bound = gl.integer(gl::TEXTURE_BINDING_2D) as u32 == texture;
        is_bound.then(|| {
            [gl::TEXTURE_WIDTH, gl::TEXTURE_HEIGHT].map(|name| one(|out| ask(gl::TEXTURE_2D, level as i32, name, out)))
        })
    }
}

fn one(ask: impl FnOnce(&mut i32)) -> GLenum {
    let mut value = 0;
    ask(&mut value);
    value as GLenum
}
