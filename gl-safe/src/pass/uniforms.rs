//! Setting the uniforms of the program in use.

use super::Pass;
use crate::error::{Error, Rule};
use crate::program::{DynamicUniform, Uniform, UniformValue, Value};
use crate::sealed::Private;

impl Pass<'_> {
    /// Sets a uniform of the program in use.
    ///
    /// # Errors
    ///
    /// [`Error::WrongProgram`] and [`Rule::NoPipeline`].
    #[inline]
    pub fn set_uniform<T: UniformValue>(&mut self, uniform: &Uniform<T>, value: T) -> Result<(), Error> {
        self.check_program(uniform.program, &uniform.name)?;
        self.ensure()?;
        // SAFETY: `ensure` made the context current, and the types are those of the look-up.
        unsafe { uniform.send::<T>(&[value.raw(Private(()))]) };
        Ok(())
    }

    /// Sets the first elements of an array. Values past its [active elements](Uniform::array_len) are ignored.
    ///
    /// # Errors
    ///
    /// As for [`set_uniform`](Self::set_uniform).
    pub fn set_uniform_array<T: UniformValue>(&mut self, uniform: &Uniform<[T]>, values: &[T]) -> Result<(), Error> {
        self.check_program(uniform.program, &uniform.name)?;
        let converted: Vec<_>;
        let raw = match T::raw_slice(values, Private(())) {
            Some(raw) => raw,
            None => {
                converted = values.iter().map(|value| value.raw(Private(()))).collect();
                &converted
            }
        };
        self.ensure()?;
        // SAFETY: `ensure` made the context current, and the types are those of the look-up.
        unsafe { uniform.send::<T>(raw) };
        Ok(())
    }

    /// Sets a uniform from a value whose type is known only at run time. An array sets as many elements as both have.
    ///
    /// # Errors
    ///
    /// [`Error::TypeMismatch`], and as for [`set_uniform`](Self::set_uniform).
    pub fn set_dynamic_uniform(&mut self, uniform: &DynamicUniform, value: impl Into<Value>) -> Result<(), Error> {
        let Uniform { program, name, .. } = &uniform.uniform;
        let value = value.into().fitted(name, uniform.data_type())?;
        self.check_program(*program, name)?;
        self.ensure()?;
        // SAFETY: `ensure` made the context current, and `fitted` checked the type.
        unsafe { uniform.send(&value) };
        Ok(())
    }

    /// Looks a uniform of the program in use up, and sets it. For one that is set often, keep the look-up instead.
    ///
    /// # Errors
    ///
    /// Those of [`Program::dynamic_uniform`](crate::Program::dynamic_uniform) and of
    /// [`set_dynamic_uniform`](Self::set_dynamic_uniform).
    pub fn set_uniform_by_name(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let uniform = self.program.as_ref().ok_or(Rule::NoPipeline)?.dynamic_uniform(name)?;
        self.set_dynamic_uniform(&uniform, value)
    }
}
