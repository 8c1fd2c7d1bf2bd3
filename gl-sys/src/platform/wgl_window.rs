use core::ptr;

use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::Graphics::Gdi::{GetDC, ReleaseDC};
use windows_sys::Win32::UI::WindowsAndMessaging::{CreateWindowExW, DestroyWindow, WS_POPUP};
use windows_sys::w;

use super::{OpenError, Wgl};
use crate::wgl::types::{HDC, PIXELFORMATDESCRIPTOR};

const PFD_DRAW_TO_WINDOW: u32 = 0x04;
const PFD_SUPPORT_OPENGL: u32 = 0x20;

crate::table! {
    struct PixelFormats: wgl { ChoosePixelFormat, SetPixelFormat }
}

/// A window that is never shown, with a pixel format for OpenGL. WGL makes no context without a window.
#[derive(Debug)]
pub struct HiddenWindow {
    window: HWND,
    device: HDC,
}

impl HiddenWindow {
    /// Makes the window, on this thread.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if Windows refuses the window, or has no pixel format for OpenGL.
    pub fn new(wgl: &Wgl) -> Result<Self, OpenError> {
        let formats = PixelFormats::load(&mut wgl.base_loader())?;
        let none = ptr::null_mut();
        // SAFETY: `STATIC` is a class of the system's, the strings are static, and the handles may be null.
        let window = unsafe { CreateWindowExW(0, w!("STATIC"), w!(""), WS_POPUP, 0, 0, 1, 1, none, none, none, none) };
        if window.is_null() {
            return Err(OpenError::last_os_error("CreateWindowExW"));
        }
        // SAFETY: the window was just made.
        let this = Self { window, device: unsafe { GetDC(window) } };

        let wanted = PIXELFORMATDESCRIPTOR {
            nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
            nVersion: 1,
            dwFlags: PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL,
            cColorBits: 32,
            ..Default::default()
        };
        // SAFETY: the device is ours or null, which both refuse, and the descriptor states its own size.
        let is_set = unsafe {
            let format = (formats.ChoosePixelFormat)(this.device, &wanted);
            format != 0 && (formats.SetPixelFormat)(this.device, format, &wanted) != 0
        };
        if is_set { Ok(this) } else { Err(OpenError::last_os_error("setting a pixel format")) }
    }

    /// The window's device context, which lasts as long as the window.
    pub fn device(&self) -> HDC {
        self.device
    }
}

impl Drop for HiddenWindow {
    fn drop(&mut self) {
        // SAFETY: both handles are ours, and this is the thread that made them, since the type is not `Send`.
        unsafe {
            ReleaseDC(self.window, self.device);
            DestroyWindow(self.window);
        }
    }
}
