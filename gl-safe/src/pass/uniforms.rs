//! Setting the uniforms of the program in use.

use std::rc::Rc;

use super::Pass;
use crate::context::{NOT_READY, Serial};
use crate::error::{Error, Rule};
use crate::program::{DynamicUniform, Member, Subroutine, Uniform, UniformValue, Value};
use crate::sealed::Private;

impl Pass<'_> {
    /// Sets a uniform of the program in use.
    ///
    /// # Errors
    ///
    /// [`Error::WrongProgram`] and [`Rule::NoPipeline`].
    #[doc(alias("glUniform1f", "glUniform2f", "glUniform3f", "glUniform4f", "glUniform1i", "glUniform2i"))]
    #[doc(alias("glUniform3i", "glUniform4i", "glUniform1ui", "glUniform2ui", "glUniform3ui", "glUniform4ui"))]
    #[doc(alias("glUniform1d", "glUniform2d", "glUniform3d", "glUniform4d", "glUniformMatrix2fv"))]
    #[doc(alias("glUniformMatrix3fv", "glUniformMatrix4fv", "glUniformMatrix2x3fv", "glUniformMatrix2x4fv"))]
    #[doc(alias("glUniformMatrix3x2fv", "glUniformMatrix3x4fv", "glUniformMatrix4x2fv", "glUniformMatrix4x3fv"))]
    #[doc(alias("glUniformMatrix2dv", "glUniformMatrix3dv", "glUniformMatrix4dv", "glUniformMatrix2x3dv"))]
    #[doc(alias("glUniformMatrix2x4dv", "glUniformMatrix3x2dv", "glUniformMatrix3x4dv", "glUniformMatrix4x2dv"))]
    #[doc(alias = "glUniformMatrix4x3dv")]
    #[inline]
    #[doc(alias = "glProgramUniform1i")]
    pub fn set_uniform<T: UniformValue>(&mut self, uniform: &Uniform<T>, value: T) -> Result<(), Error> {
        self.aim_at(uniform.program, &uniform.name)?;
        // SAFETY: `aim_at` made the context current, and the types are those of the look-up.
        unsafe { uniform.send::<T>(&[value.raw(Private(()))]) };
        Ok(())
    }

    /// Sets the first elements of a uniform array of the program in use. Values past its
    /// [active elements](Uniform::array_len) are ignored.
    ///
    /// # Errors
    ///
    /// As for [`set_uniform`](Self::set_uniform).
    #[doc(alias("glUniform1fv", "glUniform2fv", "glUniform3fv", "glUniform4fv", "glUniform1iv", "glUniform2iv"))]
    #[doc(alias("glUniform3iv", "glUniform4iv", "glUniform1uiv", "glUniform2uiv", "glUniform3uiv"))]
    #[doc(alias("glUniform4uiv", "glUniform1dv", "glUniform2dv", "glUniform3dv", "glUniform4dv"))]
    pub fn set_uniform_array<T: UniformValue>(&mut self, uniform: &Uniform<[T]>, values: &[T]) -> Result<(), Error> {
        self.aim_at(uniform.program, &uniform.name)?;
        // SAFETY: `aim_at` made the context current, and the types are those of the look-up.
        let send = |raw: &[T::Raw]| unsafe { uniform.send::<T>(raw) };
        if let Some(raw) = T::raw_slice(values, Private(())) {
            send(raw);
            return Ok(());
        }
        let values = &values[..values.len().min(uniform.array_len() as usize)];
        let len = values.len() * size_of::<T::Raw>();
        let mut words = self.gl.state().uniform_words.take();
        words.resize(len.div_ceil(size_of::<u64>()), 0);
        let raw: &mut [T::Raw] = bytemuck::cast_slice_mut(&mut bytemuck::cast_slice_mut::<u64, u8>(&mut words)[..len]);
        raw.iter_mut().zip(values).for_each(|(raw, value)| *raw = value.raw(Private(())));
        send(raw);
        self.gl.state().uniform_words.set(words);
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
        self.aim_at(*program, name)?;
        // SAFETY: `aim_at` made the context current, and `fitted` checked the type.
        unsafe { uniform.send(&value) };
        Ok(())
    }

    /// Looks up a uniform of the program in use by its name, and sets it. For one that is set often, keep the look-up
    /// instead.
    ///
    /// # Errors
    ///
    /// Those of [`Program::dynamic_uniform`](crate::Program::dynamic_uniform) and of
    /// [`set_dynamic_uniform`](Self::set_dynamic_uniform).
    pub fn set_uniform_by_name(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let uniform = self.program.as_ref().ok_or(Rule::NoPipeline)?.dynamic_uniform(name)?;
        self.set_dynamic_uniform(&uniform, value)
    }

    /// Chooses the function of a subroutine uniform. The program keeps the choice, as it keeps a uniform's value.
    ///
    /// # Errors
    ///
    /// As for [`set_uniform`](Self::set_uniform).
    #[doc(alias = "glUniformSubroutinesuiv")]
    pub fn set_subroutine(&mut self, subroutine: &Subroutine) -> Result<(), Error> {
        if !self.program.as_ref().is_some_and(|program| subroutine.choose_in(program)) {
            return Err(self.wrong_program(&subroutine.name));
        }
        self.ready_epoch = NOT_READY;
        Ok(())
    }

    /// Sets a member of the plain uniform of a draw list from the bytes of one draw.
    pub(super) fn set_member(&mut self, member: &Member, row: &[u8]) -> Result<(), Error> {
        let Uniform { program, name, .. } = &member.uniform.uniform;
        self.aim_at(*program, name)?;
        let mut words = self.gl.state().uniform_words.take();
        words.resize(member.offsets.len().div_ceil(2), 0);
        let places = bytemuck::cast_slice_mut::<u64, [u8; 4]>(&mut words);
        for (place, offset) in places.iter_mut().zip(&member.offsets) {
            place.copy_from_slice(&row[*offset..][..size_of::<u32>()]);
        }
        // SAFETY: `aim_at` made the context current, and words of 64 bits are aligned for any type.
        unsafe { member.uniform.send_bytes(places[..member.offsets.len()].as_flattened()) };
        self.gl.state().uniform_words.set(words);
        Ok(())
    }

    /// Makes `glUniform*` reach the program that a uniform was looked up in.
    #[inline(always)]
    fn aim_at(&mut self, program: Serial, name: &Rc<str>) -> Result<(), Error> {
        if program == self.program_serial { self.ensure_state() } else { self.aim_at_part(program, name) }
    }

    #[cold]
    fn aim_at_part(&mut self, part: Serial, name: &str) -> Result<(), Error> {
        self.ensure_state()?;
        // Binding a combination makes GL forget its subroutines.
        self.ready_epoch = NOT_READY;
        let program = self.program.as_ref().ok_or(Rule::NoPipeline)?;
        if program.enter_part(self.gl, part)? { Ok(()) } else { Err(self.wrong_program(name)) }
    }
}
