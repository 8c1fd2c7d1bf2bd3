//! Queries that tell other bindings what the emulation leaves, since they read the version and extensions themselves.
//!
//! A GL function has no parameter for its context, so the stand-ins answer for the one that is lent on this thread.

use std::cell::Cell;
use std::ffi::{CString, c_void};
use std::ptr;

use gl_sys::gl::types::{GLenum, GLint, GLubyte, GLuint};
use gl_sys::gl::{self, commands};
use gl_sys::{Address, Api, Command, Description, Dialect};

use crate::context::Context;
use crate::error::Error;

thread_local! {
    static LENT: Cell<*const EmulatedStrings> = const { Cell::new(ptr::null()) };
}

/// What an emulating context says of itself.
pub(crate) struct EmulatedStrings {
    version: CString,
    glsl: CString,
    extensions: Vec<CString>,
    all_extensions: CString,
    numbers: [GLint; 2],
    get_string: Option<commands::GetString>,
    get_integer: Option<commands::GetIntegerv>,
}

impl EmulatedStrings {
    fn new(description: &Description, get_string: Option<Address>, get_integer: Option<Address>) -> Self {
        let text = |text: String| CString::new(text).unwrap_or_default();
        let version = description.version();
        let prefix = if description.api() == Api::Gles { "OpenGL ES " } else { "" };
        let glsl = description.glsl().map(|version| {
            format!(
                "{}{}.{:02}",
                if version.dialect == Dialect::Es { "OpenGL ES GLSL ES " } else { "" },
                version.number / 100,
                version.number % 100
            )
        });
        Self {
            version: text(format!("{prefix}{version} (emulated)")),
            glsl: text(glsl.unwrap_or_default()),
            extensions: description.extensions().iter().map(|name| text(name.to_owned())).collect(),
            all_extensions: text(description.extensions().iter().collect::<Vec<_>>().join(" ")),
            numbers: [version.major.into(), version.minor.into()],
            // SAFETY: each address was confirmed for the command whose type it is given.
            get_string: get_string
                .map(|address| unsafe { std::mem::transmute::<Address, commands::GetString>(address) }),
            // SAFETY: as above.
            get_integer: get_integer
                .map(|address| unsafe { std::mem::transmute::<Address, commands::GetIntegerv>(address) }),
        }
    }
}

impl Context {
    /// `None` unless the context pretends something.
    fn answers(&self) -> Result<Option<&EmulatedStrings>, Error> {
        if !self.capabilities().is_emulating() {
            return Ok(None);
        }
        let address = |command| -> Result<_, Error> {
            let resolved = self.resolve(command)?;
            Ok(resolved.ok().map(|resolved| resolved.address()))
        };
        let get_string = address(commands::GetString)?;
        let get_integer = address(commands::GetIntegerv)?;
        Ok(self
            .attachment()
            .get_or_init(|| Box::new(EmulatedStrings::new(self.description(), get_string, get_integer)))
            .downcast_ref())
    }

    /// What to give foreign code in place of a confirmed command.
    pub(super) fn stand_in(&self, name: &str) -> Option<*const c_void> {
        match Command::from_name(name).filter(|_| self.capabilities().is_emulating())? {
            commands::GetString => Some(get_string as _),
            commands::GetStringi => Some(get_indexed_string as _),
            commands::GetIntegerv => Some(get_integer as _),
            _ => None,
        }
    }
}

/// Makes the stand-ins answer for a context, for as long as it lives.
pub(super) struct EmulatedQueries<'a> {
    outer: *const EmulatedStrings,
    _context: &'a Context,
}

impl<'a> EmulatedQueries<'a> {
    pub fn start(context: &'a Context) -> Result<Self, Error> {
        Ok(Self { outer: LENT.replace(context.answers()?.map_or(ptr::null(), ptr::from_ref)), _context: context })
    }
}

impl Drop for EmulatedQueries<'_> {
    fn drop(&mut self) {
        LENT.set(self.outer);
    }
}

fn lent<R>(answer: impl FnOnce(&EmulatedStrings) -> Option<R>) -> Option<R> {
    // SAFETY: it is null, or was set by an `EmulatedQueries` that still borrows the context that owns the answers.
    unsafe { LENT.get().as_ref() }.and_then(answer)
}

unsafe extern "system" fn get_string(name: GLenum) -> *const GLubyte {
    let answer = lent(|answers| match name {
        gl::VERSION => Some(answers.version.as_ptr().cast()),
        gl::SHADING_LANGUAGE_VERSION => Some(answers.glsl.as_ptr().cast()),
        gl::EXTENSIONS => Some(answers.all_extensions.as_ptr().cast()),
        // SAFETY: the caller has the lent context current.
        _ => answers.get_string.map(|real| unsafe { real(name) }),
    });
    answer.unwrap_or(ptr::null())
}

extern "system" fn get_indexed_string(name: GLenum, index: GLuint) -> *const GLubyte {
    let answer = lent(|answers| {
        answers
            .extensions
            .get(index as usize)
            .filter(|_| name == gl::EXTENSIONS)
            .map(|extension| extension.as_ptr().cast())
    });
    answer.unwrap_or(ptr::null())
}

unsafe extern "system" fn get_integer(name: GLenum, out: *mut GLint) {
    // SAFETY: the caller has the lent context current, and gives room for the answer.
    lent(|answers| unsafe {
        match name {
            gl::MAJOR_VERSION => out.write(answers.numbers[0]),
            gl::MINOR_VERSION => out.write(answers.numbers[1]),
            gl::NUM_EXTENSIONS => out.write(answers.extensions.len() as GLint),
            _ => answers.get_integer?(name, out),
        }
        Some(())
    });
}
