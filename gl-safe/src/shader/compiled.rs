use std::ffi::CString;
use std::rc::Rc;

use gl_sys::gl::types::{GLchar, GLenum, GLint, GLsizei, GLuint};
use gl_sys::gl::{self};

use super::{Elements, Prepared, Source, Stage, spirv};
use crate::catalog::{Feature, Limit, tables};
use crate::context::{Context, Gl, Handle, object_methods};
use crate::error::{Error, ObjectKind, Rule, ShaderLog};

/// What a shader was made from.
#[derive(Clone)]
pub(crate) enum Code {
    Glsl(Rc<Prepared>),
    Spirv { stage: Stage, clip_distances: Elements },
}

impl Code {
    pub fn stage(&self) -> Stage {
        match self {
            Self::Glsl(prepared) => prepared.stage,
            Self::Spirv { stage, .. } => *stage,
        }
    }
}

/// One compiled stage, for any number of [`Program`](crate::Program)s.
///
/// ```
/// use gl_safe::{Error, Shader, Stage};
///
/// # let gl = gl_safe::Context::headless()?;
/// let Err(Error::Compile(log)) = Shader::new(&gl, Stage::Vertex, "#version 330\nvoid main() { oops(); }") else { panic!() };
/// assert_eq!(log.diagnostics()[0].line(), Some(2));
/// # Ok::<(), Error>(())
/// ```
#[doc(alias("glCreateShader", "glDeleteShader"))]
pub struct Shader {
    pub(crate) handle: Handle,
    pub(crate) code: Code,
    warnings: Option<ShaderLog>,
}

impl Shader {
    /// Compiles a shader for one stage.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] without the stage's feature, or the GLSL version that the text asks for.
    /// - [`Error::InvalidSource`] for text that no driver can be given, [`Error::Include`], and [`Rule::BadDefine`].
    /// - [`Error::Compile`], which prints each message with its line of the source.
    #[doc(alias("glShaderSource", "glCompileShader", "glGetShaderiv"))]
    pub fn new(context: &Context, stage: Stage, source: impl Into<Source>) -> Result<Self, Error> {
        let prepared = source.into().prepare(stage, context.capabilities())?;
        Self::compile(*context.activate()?, Rc::new(prepared))
    }

    /// Creates a shader by specialising a SPIR-V module. Each constant is its id and the bits of its value.
    ///
    /// A variable that the module gives no name is called `location N`, or `binding N` if it is a block, a sampler or an
    /// image. Drivers may drop every name.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::Spirv`] or the stage's feature, [`Rule::NotSpirv`], and
    /// [`Error::Compile`] for an entry point or a constant that the module lacks.
    ///
    /// # Safety
    ///
    /// The module is valid for OpenGL, as `spirv-val --target-env opengl4.5` checks, and uses only capabilities that the
    /// context has. The specification leaves any other undefined.
    #[doc(alias("glShaderBinary", "glSpecializeShader"))]
    pub unsafe fn from_spirv(
        context: &Context,
        stage: Stage,
        words: &[u32],
        entry_point: &str,
        constants: &[(u32, u32)],
    ) -> Result<Self, Error> {
        let gl = context.activate()?;
        let commands = gl.table::<tables::Spirv>()?;
        gl.require(Feature::Shaders).and(gl.require(stage.feature()))?;
        gl.check_limit(Limit::MaxSourceSize, size_of_val(words) + size_of_val(constants))?;
        if words.len() < spirv::HEADER_WORDS || words[0] != spirv::MAGIC {
            return Err(Rule::NotSpirv.into());
        }
        let entry_point = CString::new(entry_point).map_err(|_| Rule::BadName)?;
        let (ids, values): (Vec<_>, Vec<_>) = constants.iter().copied().unzip();
        let handle = Self::create(*gl, stage)?;
        // SAFETY: each length is that of its data, and the caller vouches for the module.
        unsafe {
            let len = size_of_val(words) as GLsizei;
            (commands.ShaderBinary)(1, &handle.name(), gl::SHADER_BINARY_FORMAT_SPIR_V, words.as_ptr().cast(), len);
            (commands.SpecializeShader)(
                handle.name(),
                entry_point.as_ptr(),
                ids.len() as u32,
                ids.as_ptr(),
                values.as_ptr(),
            );
        }
        // An unknown entry point or constant is a GL error too, and only the driver can tell.
        gl.discard_foreign_errors()?;
        Self::finish(*gl, handle, Code::Spirv { stage, clip_distances: spirv::clip_distances(words) })
    }

    /// The stage that the shader was compiled for.
    pub fn stage(&self) -> Stage {
        self.code.stage()
    }

    /// The log that the compiler wrote for the shader, if it wrote any.
    #[doc(alias = "glGetShaderInfoLog")]
    pub fn warnings(&self) -> Option<&ShaderLog> {
        self.warnings.as_ref()
    }

    pub(crate) fn compile(gl: Gl<'_>, prepared: Rc<Prepared>) -> Result<Self, Error> {
        let handle = Self::start(gl, &prepared)?;
        Self::finish(gl, handle, Code::Glsl(prepared))
    }

    /// Asks the driver to compile, and does not wait.
    pub(crate) fn start(gl: Gl<'_>, prepared: &Prepared) -> Result<Handle, Error> {
        let shaders = gl.table::<tables::Shaders>()?;
        let handle = Self::create(gl, prepared.stage)?;
        // Some drivers ignore a length, so the text is terminated instead.
        let text = CString::new(prepared.for_driver.as_str()).map_err(|_| Rule::NulInSource)?;
        // SAFETY: there is one string, and it is terminated.
        unsafe {
            (shaders.ShaderSource)(handle.name(), 1, &text.as_ptr(), std::ptr::null());
            (shaders.CompileShader)(handle.name());
        }
        Ok(handle)
    }

    fn create(gl: Gl<'_>, stage: Stage) -> Result<Handle, Error> {
        // SAFETY: it takes no pointer.
        let name = unsafe { (gl.table::<tables::Shaders>()?.CreateShader)(stage.gl_type()) };
        Handle::own(gl, ObjectKind::Shader, name as usize)
    }

    pub(crate) fn finish(gl: Gl<'_>, handle: Handle, code: Code) -> Result<Self, Error> {
        let shaders = gl.table::<tables::Shaders>()?;
        let (is_compiled, raw) = read_log(&handle, gl::COMPILE_STATUS, shaders.GetShaderiv, shaders.GetShaderInfoLog);
        gl.check()?;
        let log = |outcome: &str, raw| match &code {
            Code::Glsl(prepared) => ShaderLog::new(format!("{} {outcome}", prepared.title), raw, Some(&**prepared)),
            Code::Spirv { stage, .. } => ShaderLog::new(format!("the SPIR-V {stage} {outcome}"), raw, None),
        };
        if !is_compiled {
            let outcome = match &code {
                Code::Glsl(prepared) if prepared.lacks_version => {
                    "did not compile (with no `#version` and no `Source::portable`, it is in the oldest GLSL)"
                }
                _ => "did not compile",
            };
            return Err(Error::Compile(log(outcome, raw)));
        }
        if let Code::Glsl(prepared) = &code
            && let Some(refusal) = super::webgl::foresee_refusal(prepared, gl.context().capabilities())
        {
            return Err(Error::Compile(log("would not compile in a browser", refusal)));
        }
        let warnings = (!raw.trim().is_empty()).then(|| log("compiled, with remarks", raw));
        Ok(Self { handle, code, warnings })
    }

    fn handle(&self) -> &Handle {
        &self.handle
    }
}

object_methods!(Shader);

/// The status and the log of a shader or program, whose context is current. No length from the driver is trusted.
pub(crate) fn read_log(
    object: &Handle,
    status: GLenum,
    get: unsafe extern "system" fn(GLuint, GLenum, *mut GLint),
    get_log: unsafe extern "system" fn(GLuint, GLsizei, *mut GLsizei, *mut GLchar),
) -> (bool, String) {
    let [is_done, claimed] = [status, gl::INFO_LOG_LENGTH].map(|name| {
        let mut value = 0;
        // SAFETY: both names give one value.
        unsafe { get(object.name(), name, &mut value) };
        value
    });
    let mut room = (usize::try_from(claimed).unwrap_or(0) + 2).clamp(4096, ShaderLog::MAX_LEN);
    loop {
        let mut bytes = vec![0u8; room];
        // SAFETY: the size is that of `bytes`.
        unsafe { get_log(object.name(), room as GLsizei, &mut 0, bytes.as_mut_ptr().cast()) };
        let len = bytes.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1);
        if len + 1 < room || room == ShaderLog::MAX_LEN {
            let log = String::from_utf8_lossy(&bytes[..len]);
            // Intel's driver on Windows says this of every shader.
            let log = if log.trim() == "No errors." { String::new() } else { log.into_owned() };
            return (is_done != 0, log);
        }
        room = (room * 4).min(ShaderLog::MAX_LEN);
    }
}
