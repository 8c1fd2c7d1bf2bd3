//! Asking the driver directly, with no help from gl-safe.

use std::ffi::CString;

use gl_safe::*;

/// The log of a fragment shader that does not compile.
pub fn complaint(gl: &Context, text: &str) -> Result<Option<String>, Error> {
    let all = gl.load_all()?;
    let text = CString::new(text).unwrap();
    let mut is_compiled = 0;
    let mut log = vec![0u8; 4096];
    let mut len = 0;
    // SAFETY: the text is terminated, the size is that of `log`, and only a shader of our own is touched.
    unsafe {
        gl.with_raw_gl(|| {
            let shader = all.CreateShader(sys::gl::FRAGMENT_SHADER);
            all.ShaderSource(shader, 1, &text.as_ptr(), std::ptr::null());
            all.CompileShader(shader);
            all.GetShaderiv(shader, sys::gl::COMPILE_STATUS, &mut is_compiled);
            all.GetShaderInfoLog(shader, log.len() as i32, &mut len, log.as_mut_ptr().cast());
            all.DeleteShader(shader);
        })?;
    }
    Ok((is_compiled == 0).then(|| String::from_utf8_lossy(&log[..len as usize]).into_owned()))
}

/// The text that the driver was given.
pub fn text_of(shader: &Shader) -> Result<String, Error> {
    let gl = shader.context();
    let all = gl.load_all()?;
    let mut text = vec![0u8; 4096];
    let mut len = 0;
    // SAFETY: the size is that of `text`, and the shader is only read.
    unsafe {
        gl.with_raw_gl(|| {
            all.GetShaderSource(shader.raw_name(), text.len() as i32, &mut len, text.as_mut_ptr().cast());
        })?;
    }
    Ok(String::from_utf8_lossy(&text[..len as usize]).into_owned())
}
