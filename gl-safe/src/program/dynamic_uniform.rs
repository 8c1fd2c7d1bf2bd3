//! Uniforms whose type is known only at run time.

use super::{Program, Uniform, Value};
use crate::data_type::DataType;
use crate::error::Error;

/// A uniform of one [`Program`], of whatever type the shader gives it.
///
/// Set it with [`Pass::set_dynamic_uniform`](crate::Pass::set_dynamic_uniform), which checks the type of each value.
///
/// ```
/// use gl_safe::{Framebuffer, Pipeline, Program, Source, Value};
///
/// # let gl = gl_safe::Context::headless()?;
/// let vertex = Source::new("uniform vec4 place; void main() { gl_Position = place; }").portable();
/// let fragment = Source::new("uniform ivec2 code; out vec4 color; void main() { color = vec4(code, 0, 1); }").portable();
/// let program = Program::from_sources(&gl, vertex, fragment)?;
/// let code = program.dynamic_uniform("code")?;
/// let from_a_file = Value::from_numbers(code.data_type(), &[1.0, 0.0])?;
/// Framebuffer::offscreen(&gl, 1, 1)?.render(|pass| {
///     pass.set_pipeline(&Pipeline::builder(&program).build()?)?;
///     pass.set_dynamic_uniform(&code, &from_a_file)?;
///     pass.set_uniform_by_name("place", [0.0, 0.0, 0.0, 1.0])
/// })?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DynamicUniform {
    pub(crate) uniform: Uniform<[Value]>,
    data_type: DataType,
}

impl DynamicUniform {
    /// The type of the uniform, or of its elements.
    pub fn data_type(&self) -> DataType {
        self.data_type
    }

    /// The number of active elements from the one that was looked up, which is 1 unless the uniform is an array.
    pub fn array_len(&self) -> u32 {
        self.uniform.array_len()
    }

    /// # Safety
    ///
    /// The uniform's context is current, and the value has its type.
    pub(crate) unsafe fn send(&self, value: &Value) {
        // SAFETY: the bytes of a value are aligned, and the caller vouches for the rest.
        unsafe { self.send_bytes(value.bytes()) }
    }

    /// Sets as many elements as both have.
    ///
    /// # Safety
    ///
    /// The uniform's context is current, and the bytes are aligned for its type.
    pub(crate) unsafe fn send_bytes(&self, bytes: &[u8]) {
        let count = (bytes.len() / self.data_type.packed_size()).min(self.array_len() as usize);
        // SAFETY: the bytes hold at least `count` elements, and the caller vouches for the rest.
        unsafe { self.uniform.send_raw(self.data_type, count as i32, bytes.as_ptr().cast()) }
    }
}

impl Program {
    /// Looks a uniform of any numeric type up, by a name such as `tint`, `weights[2]` or `lights[1].color`.
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`], which lists the program's uniforms, and [`Error::TypeMismatch`] for a sampler or an image.
    pub fn dynamic_uniform(&self, name: &str) -> Result<DynamicUniform, Error> {
        let (declared, index) = self.declared_uniform(name).ok_or_else(|| self.no_uniform(name))?;
        let data_type = declared.data_type;
        if data_type.numbers().is_none() {
            return Err(Error::type_mismatch(name, data_type, "numbers"));
        }
        let uniform = self.locate_uniform(name, declared, index)?.ok_or_else(|| self.no_uniform(name))?;
        Ok(DynamicUniform { uniform, data_type })
    }
}
