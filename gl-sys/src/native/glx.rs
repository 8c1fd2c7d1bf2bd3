use core::ffi::{c_int, c_ulong, c_void};

pub use crate::gl::types::{GLbitfield, GLboolean, GLenum, GLfloat, GLint, GLintptr, GLsizei, GLsizeiptr};
pub use crate::gl::types::{GLubyte, GLuint};

pub type Bool = c_int;
pub type Status = c_int;
pub type XID = c_ulong;
pub type Colormap = XID;
pub type Font = XID;
pub type Pixmap = XID;
pub type Window = XID;
pub type Display = c_void;
pub type XVisualInfo = c_void;

// From IRIX.
pub type DMbuffer = *mut c_void;
pub type DMparams = c_void;
pub type VLNode = c_int;
pub type VLPath = c_int;
pub type VLServer = *mut c_void;
