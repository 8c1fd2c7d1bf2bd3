//! Asking the current context for its description, with only the queries that its version allows.

use alloc::borrow::Cow;
use alloc::string::String;
use core::ffi::{CStr, c_char, c_void};
use core::mem::transmute;

use super::{Advertises, Api, Description, Extensions, Flags, GlslVersion, Profile, Version};
use crate::gl::extensions::{GL_ARB_compatibility, GL_EXT_robustness, GL_KHR_robustness};
use crate::gl::types::{GLbitfield, GLenum, GLint};
use crate::gl::{self, commands};
use crate::registry::RegistryId;
use crate::{Address, Command, Error, Provider};

/// All the commands that describe a context, with their names, so that describing one links no registry.
pub(crate) const QUERIES: [(Command, &CStr); 4] = [
    (commands::GetError, c"glGetError"),
    (commands::GetIntegerv, c"glGetIntegerv"),
    (commands::GetString, c"glGetString"),
    (commands::GetStringi, c"glGetStringi"),
];

/// The name of one of `QUERIES`.
pub(crate) fn query_name(command: Command) -> &'static CStr {
    QUERIES.iter().find(|(known, _)| *known == command).map_or(c"", |(_, name)| name)
}

impl Description {
    /// # Safety
    ///
    /// As for `Loader::new`.
    pub(crate) unsafe fn query(lookup: &mut dyn FnMut(&CStr) -> *const c_void) -> Result<Self, Error> {
        // SAFETY: the caller vouches for `lookup`.
        let driver = unsafe { Driver::new(lookup) }?;
        let version_string = driver.version_string()?;
        let (api, version) = Version::parse_gl(&version_string)?;
        let has_glsl = GlslVersion::of(api, version).is_some();
        let mut description = Self {
            api,
            version,
            profile: None,
            flags: Flags::default(),
            glsl: has_glsl.then(|| GlslVersion::parse(&driver.text(gl::SHADING_LANGUAGE_VERSION)?)).flatten(),
            version_string,
            vendor: driver.text(gl::VENDOR).unwrap_or_default().into_owned(),
            renderer: driver.text(gl::RENDERER).unwrap_or_default().into_owned(),
            extensions: driver.extensions(version, lookup)?,
        };
        description.clamp_glsl();
        description.flags = driver.flags(&description);
        description.profile = (api == Api::Gl).then(|| driver.profile(&description));
        Ok(description)
    }
}

/// The commands that every version has. Holding it is the proof that they may be called.
struct Driver {
    get_string: commands::GetString,
    get_integer: commands::GetIntegerv,
    get_error: commands::GetError,
}

impl Driver {
    unsafe fn new(lookup: &mut dyn FnMut(&CStr) -> *const c_void) -> Result<Self, Error> {
        let mut find =
            |command: Command| Address::new(lookup(query_name(command))).ok_or(Error::NoEntryPoint { command });
        // SAFETY: each valid address is that of the command whose type it is given, as the caller vouches.
        unsafe {
            Ok(Self {
                get_string: transmute::<Address, commands::GetString>(find(commands::GetString)?),
                get_integer: transmute::<Address, commands::GetIntegerv>(find(commands::GetIntegerv)?),
                get_error: transmute::<Address, commands::GetError>(find(commands::GetError)?),
            })
        }
    }

    fn version_string(&self) -> Result<String, Error> {
        match self.text(gl::VERSION).ok_or(Error::NoContext)? {
            Cow::Borrowed(valid) => Ok(valid.into()),
            Cow::Owned(text) => Err(Error::BadVersion { text }),
        }
    }

    fn extensions(
        &self,
        version: Version,
        lookup: &mut dyn FnMut(&CStr) -> *const c_void,
    ) -> Result<Extensions, Error> {
        let indexed = (version.major >= 3).then(|| Address::new(lookup(query_name(commands::GetStringi)))).flatten();
        let Some(indexed) = indexed else {
            let all = self.text(gl::EXTENSIONS).unwrap_or_default();
            check_count(all.split_ascii_whitespace().take(Extensions::MAX_COUNT + 1).count())?;
            return Ok(Extensions::new(RegistryId::Gl, [all.as_bytes()]));
        };
        // A negative count reads as one past two thousand million.
        let count = self.integer(gl::NUM_EXTENSIONS);
        check_count(count as usize)?;
        // SAFETY: version 3 provides `glGetStringi`, and its address is valid.
        let indexed = unsafe { transmute::<Address, commands::GetStringi>(indexed) };
        // SAFETY: each index is below the driver's count, and the result is null or a string that outlives this call.
        let names =
            (0..count).filter_map(|index| self.or_clear_error(unsafe { bytes(indexed(gl::EXTENSIONS, index).cast()) }));
        Ok(Extensions::new(RegistryId::Gl, names))
    }

    fn flags(&self, description: &Description) -> Flags {
        let has_any = |providers: &[Provider]| providers.iter().any(|&provider| description.advertises(provider));
        let has_flags = has_any(&[Provider::Gl(Version::new(3, 0)), Provider::Gles(Version::new(3, 2))]);
        let bits = if has_flags { self.integer(gl::CONTEXT_FLAGS) } else { 0 };
        let has_robust_query =
            description.api == Api::Gles && has_any(&[GL_KHR_robustness.into(), GL_EXT_robustness.into()]);
        Flags {
            debug: bits & gl::CONTEXT_FLAG_DEBUG_BIT != 0,
            forward_compatible: bits & gl::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT != 0,
            robust_access: bits & gl::CONTEXT_FLAG_ROBUST_ACCESS_BIT != 0
                || (!has_flags && has_robust_query && self.optional_integer(gl::CONTEXT_ROBUST_ACCESS) != 0),
            no_error: bits & gl::CONTEXT_FLAG_NO_ERROR_BIT != 0,
        }
    }

    fn profile(&self, description: &Description) -> Profile {
        let version = description.version;
        let mask = if version >= Version::new(3, 2) { self.integer(gl::CONTEXT_PROFILE_MASK) } else { 0 };
        let keeps_removed = if description.flags.forward_compatible || mask & gl::CONTEXT_CORE_PROFILE_BIT != 0 {
            false
        } else {
            // 3.1 has no mask, and some later drivers leave it at 0.
            mask & gl::CONTEXT_COMPATIBILITY_PROFILE_BIT != 0
                || version < Version::new(3, 1)
                || description.extensions.contains(GL_ARB_compatibility)
        };
        if keeps_removed { Profile::Compatibility } else { Profile::Core }
    }

    fn text(&self, name: GLenum) -> Option<Cow<'_, str>> {
        // SAFETY: `glGetString` returns null or a string that lives as long as the context.
        let text = unsafe { text((self.get_string)(name).cast()) };
        // No version means no context, and then there is no error to clear.
        if name == gl::VERSION { text } else { self.or_clear_error(text) }
    }

    fn integer(&self, name: GLenum) -> GLbitfield {
        let mut value: GLint = 0;
        // SAFETY: every name that this file passes is of a single integer.
        unsafe { (self.get_integer)(name, &mut value) };
        value as GLbitfield
    }

    /// For a query that some drivers refuse although they advertise it.
    fn optional_integer(&self, name: GLenum) -> GLbitfield {
        self.or_clear_error(Some(self.integer(name)).filter(|value| *value != 0)).unwrap_or(0)
    }

    /// A query that gave nothing may have raised an error, which would be blamed on the user's next call.
    fn or_clear_error<T>(&self, answer: Option<T>) -> Option<T> {
        if answer.is_none() {
            // SAFETY: it takes no argument, and `version_string` showed that a context is current.
            unsafe { (self.get_error)() };
        }
        answer
    }
}

fn check_count(count: usize) -> Result<(), Error> {
    if count > Extensions::MAX_COUNT { Err(Error::TooManyExtensions { count }) } else { Ok(()) }
}

/// A driver's string, borrowed exactly when it is valid UTF-8.
///
/// # Safety
///
/// `pointer` is null, or points to a C string that lives for `'a`.
pub(crate) unsafe fn text<'a>(pointer: *const c_char) -> Option<Cow<'a, str>> {
    // SAFETY: the caller makes the same promise.
    let bytes = unsafe { bytes(pointer) }?;
    // Checking is several times quicker than converting.
    Some(str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed))
}

/// # Safety
///
/// As for [`text`].
unsafe fn bytes<'a>(pointer: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: it is not null, so the caller vouches for it.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_bytes())
}
