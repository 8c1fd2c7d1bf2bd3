use core::ffi::{c_char, c_void};

pub use crate::gl::types::{GLbitfield, GLboolean, GLenum, GLfloat, GLint, GLsizei, GLuint, GLushort};

pub type BOOL = i32;
pub type CHAR = c_char;
pub type COLORREF = u32;
pub type DWORD = u32;
pub type FLOAT = f32;
pub type INT = i32;
pub type INT32 = i32;
pub type INT64 = i64;
pub type UINT = u32;
pub type USHORT = u16;
pub type HANDLE = *mut c_void;
pub type HDC = HANDLE;
pub type HENHMETAFILE = HANDLE;
pub type HGLRC = HANDLE;
pub type LPCSTR = *const c_char;
pub type LPGLYPHMETRICSFLOAT = *mut c_void;
pub type LPVOID = *mut c_void;
pub type PROC = *const c_void;
pub type LAYERPLANEDESCRIPTOR = c_void;

#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct RECT {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct PIXELFORMATDESCRIPTOR {
    pub nSize: u16,
    pub nVersion: u16,
    pub dwFlags: DWORD,
    pub iPixelType: u8,
    pub cColorBits: u8,
    pub cRedBits: u8,
    pub cRedShift: u8,
    pub cGreenBits: u8,
    pub cGreenShift: u8,
    pub cBlueBits: u8,
    pub cBlueShift: u8,
    pub cAlphaBits: u8,
    pub cAlphaShift: u8,
    pub cAccumBits: u8,
    pub cAccumRedBits: u8,
    pub cAccumGreenBits: u8,
    pub cAccumBlueBits: u8,
    pub cAccumAlphaBits: u8,
    pub cDepthBits: u8,
    pub cStencilBits: u8,
    pub cAuxBuffers: u8,
    pub iLayerType: u8,
    pub bReserved: u8,
    pub dwLayerMask: DWORD,
    pub dwVisibleMask: DWORD,
    pub dwDamageMask: DWORD,
}
