//! Reading the value of a uniform back.

use gl_sys::gl::types::GLint;

use super::{Program, Value};
use crate::catalog::tables;
use crate::context::Gl;
use crate::data_type::Scalar;
use crate::error::Error;

/// The scalars of a `dmat4`, which is the largest element that a uniform can have.
type Element = [u64; 16];

impl Program {
    /// Reads the value that a uniform has now: what a pass last gave it, or else its initialiser, or else zeros.
    ///
    /// It takes the names that [`dynamic_uniform`](Self::dynamic_uniform) does, and gives all active elements of an array
    /// from the one that is named. It asks the driver for each, so it suits an editor better than a frame.
    ///
    /// ```
    /// use gl_safe::{Program, Value};
    ///
    /// # let gl = gl_safe::Context::headless()?;
    /// let vertex = "#version 330\nuniform vec2 shift = vec2(1, 2); void main() { gl_Position = shift.xyxy; }";
    /// let program = Program::from_sources(&gl, vertex, "#version 330\nvoid main() {}")?;
    /// assert_eq!(program.read_uniform("shift")?, Value::from([1.0f32, 2.0]));
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `dynamic_uniform`.
    #[doc(alias("glGetUniformfv", "glGetUniformiv", "glGetUniformuiv", "glGetUniformdv"))]
    pub fn read_uniform(&self, name: &str) -> Result<Value, Error> {
        let first = self.dynamic_uniform(name)?;
        let (declared, first_index) = self.declared_uniform(name).ok_or_else(|| self.no_uniform(name))?;
        let numbers = declared.data_type.numbers().ok_or_else(|| self.no_uniform(name))?;
        let mut parts = self.0.combination.iter().flat_map(|combination| &combination.parts);
        let owner = parts.find(|part| part.declared_uniform(name).is_some()).unwrap_or(self);

        let mut bytes = Vec::new();
        for index in first_index..first_index + first.array_len() {
            let located = owner.locate_uniform::<Value>(&format!("{}[{index}]", declared.name), declared, index)?;
            let mut element = Element::default();
            if let Some(uniform) = located {
                let gl = self.context().activate()?;
                owner.read_element(*gl, uniform.location, numbers.scalar, &mut element)?;
                gl.check()?;
            }
            bytes.extend(&bytemuck::bytes_of(&element)[..declared.data_type.packed_size()]);
        }
        if numbers.scalar == Scalar::Bool {
            // Drivers differ in the number that they keep for `true`.
            let is_set = |word: &[u8]| u32::from(word != [0; 4]).to_ne_bytes();
            bytes = bytes.chunks(size_of::<u32>()).flat_map(is_set).collect();
        }
        Ok(Value::from_bytes(numbers, &bytes))
    }

    /// The location is that of an active uniform of this program, whose context is current.
    fn read_element(&self, gl: Gl<'_>, location: GLint, scalar: Scalar, element: &mut Element) -> Result<(), Error> {
        let program = self.handle().name();
        let out = element.as_mut_ptr();
        // SAFETY: each call writes the one element at a location, and `Element` has the room and the alignment for any.
        unsafe {
            match scalar {
                Scalar::Float => (gl.table::<tables::Shaders>()?.GetUniformfv)(program, location, out.cast()),
                Scalar::Int | Scalar::Bool => {
                    (gl.table::<tables::Shaders>()?.GetUniformiv)(program, location, out.cast())
                }
                Scalar::Uint => (gl.table::<tables::UnsignedUniforms>()?.GetUniformuiv)(program, location, out.cast()),
                Scalar::Double => (gl.table::<tables::DoubleUniforms>()?.GetUniformdv)(program, location, out.cast()),
                Scalar::Int64 => (gl.table::<tables::LongUniforms>()?.GetUniformi64vARB)(program, location, out.cast()),
                Scalar::Uint64 => (gl.table::<tables::LongUniforms>()?.GetUniformui64vARB)(program, location, out),
            }
        }
        Ok(())
    }
}
