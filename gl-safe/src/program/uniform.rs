use std::ffi::{CString, c_void};
use std::fmt;
use std::marker::PhantomData;
use std::mem::transmute;
use std::rc::Rc;

use gl_sys::gl::types::{GLboolean, GLint, GLsizei};

use super::reflect::Probe;
use super::{Program, UniformValue, Variable, split_index};
use crate::capabilities::{Capabilities, ConfirmedTable};
use crate::catalog::tables;
use crate::context::Serial;
use crate::data_type::{DataType, Scalar};
use crate::error::{Error, Rule};

type SetVectors = unsafe extern "system" fn(GLint, GLsizei, *const c_void);
type SetMatrices = unsafe extern "system" fn(GLint, GLsizei, GLboolean, *const c_void);

/// The `glUniform*v` of one type. Which field is set follows from that type.
#[derive(Clone, Copy)]
union Setter {
    vectors: SetVectors,
    matrices: SetMatrices,
}

/// A uniform of one [`Program`], known to have the type `T`. `Uniform<[T]>` is an array.
///
/// Set it with [`Pass::set_uniform`](crate::Pass::set_uniform). The program keeps the value, from one pass to the next.
///
/// ```
/// use gl_safe::{Program, Uniform};
///
/// # let gl = gl_safe::Context::headless()?;
/// # let vertex = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }";
/// let fragment = "uniform vec4 tint; out vec4 color; void main() { color = tint; }";
/// # let [vertex, fragment] = [vertex, fragment].map(|text| gl_safe::Source::new(text).portable());
/// let program = Program::from_sources(&gl, vertex, fragment)?;
/// # let triangle = gl_safe::VertexArray::builder(&program).vertex_count(3).build()?;
/// # let pipeline = gl_safe::Pipeline::builder(&program).build()?;
/// # let target = gl_safe::Framebuffer::offscreen(&gl, 1, 1)?;
/// // The type is checked here, once.
/// let tint: Uniform<[f32; 4]> = program.uniform("tint")?;
/// assert!(program.uniform::<f32>("tint").is_err());
///
/// target.render(|pass| {
///     pass.set_pipeline(&pipeline)?;
///     pass.set_uniform(&tint, [0.0, 1.0, 0.0, 1.0])?;
///     pass.draw(&triangle)
/// })?;
/// assert_eq!(target.read_image()?.pixel(0, 0), [0, 255, 0, 255]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub struct Uniform<T: ?Sized> {
    pub(crate) program: Serial,
    pub(crate) name: Rc<str>,
    /// -1 for one that was optimised away, which GL ignores.
    pub(crate) location: GLint,
    len: u32,
    setter: Setter,
    value: PhantomData<fn(&T)>,
}

impl<T: ?Sized> Uniform<T> {
    /// Whether the program really has the uniform, rather than the compiler having removed it. Only an `optional_`
    /// look-up gives one that it has not.
    pub fn is_active(&self) -> bool {
        self.location >= 0
    }

    /// # Safety
    ///
    /// The uniform's context is current, and it was looked up as `V` or `[V]`.
    #[inline]
    pub(crate) unsafe fn send<V: UniformValue>(&self, values: &[V::Raw]) {
        // Every uniform that is active has one element, and saying so spares a single value the comparison.
        let count = if values.len() == 1 { 1 } else { values.len().min(self.len as usize) as GLsizei };
        // SAFETY: the look-up was of `V::DATA_TYPE`, and checked that `V::Raw` is what its setter reads.
        unsafe { self.send_raw(V::DATA_TYPE, count, values.as_ptr().cast()) }
    }

    /// # Safety
    ///
    /// The uniform's context is current, it was looked up as `data_type`, and `values` holds `count` of those.
    #[inline(always)]
    pub(super) unsafe fn send_raw(&self, data_type: DataType, count: GLsizei, values: *const c_void) {
        // SAFETY: `find` chose the setter by the same type, and the caller vouches for the rest.
        unsafe {
            match data_type {
                // Where the type is a constant, so is this call, and the browser's command is inlined.
                #[cfg(all(target_family = "wasm", target_os = "unknown"))]
                DataType::Numeric { scalar: Scalar::Float, columns: 1, rows: rows @ 1..=4 } => {
                    let table = crate::capabilities::constant_table::<tables::Shaders>();
                    let set =
                        [table.Uniform1fv, table.Uniform2fv, table.Uniform3fv, table.Uniform4fv][usize::from(rows) - 1];
                    set(self.location, count, values.cast());
                }
                DataType::Numeric { columns: 1, .. } => (self.setter.vectors)(self.location, count, values),
                _ => (self.setter.matrices)(self.location, count, 0, values),
            }
        }
    }
}

impl<T> Uniform<[T]> {
    /// The number of active elements, counted from the one that was looked up. A driver may drop those after the last
    /// that is used.
    pub fn array_len(&self) -> u32 {
        self.len
    }
}

impl<T: ?Sized> Clone for Uniform<T> {
    fn clone(&self) -> Self {
        Self { name: Rc::clone(&self.name), ..*self }
    }
}

impl<T: ?Sized> fmt::Debug for Uniform<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Uniform").field("name", &self.name).field("location", &self.location).finish_non_exhaustive()
    }
}

impl Program {
    /// Looks a uniform up, by a name such as `tint`, `weights[2]` or `lights[1].color`.
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`], which lists the program's uniforms, and [`Error::TypeMismatch`].
    #[doc(alias = "glGetUniformLocation")]
    pub fn uniform<T: UniformValue>(&self, name: &str) -> Result<Uniform<T>, Error> {
        self.find::<T, T>(name)?.ok_or_else(|| self.no_uniform(name))
    }

    /// Looks an array up, by a name such as `weights`, or `weights[2]` for the rest of it.
    ///
    /// # Errors
    ///
    /// As for [`uniform`](Self::uniform).
    pub fn uniform_array<T: UniformValue>(&self, name: &str) -> Result<Uniform<[T]>, Error> {
        self.find::<T, [T]>(name)?.ok_or_else(|| self.no_uniform(name))
    }

    /// One that the program does not have, and that can be set to no effect.
    pub(super) fn inactive_uniform<V: UniformValue, T: ?Sized>(&self, name: &str) -> Uniform<T> {
        extern "system" fn vectors(_: GLint, _: GLsizei, _: *const c_void) {}
        extern "system" fn matrices(_: GLint, _: GLsizei, _: GLboolean, _: *const c_void) {}
        let is_vector = matches!(V::DATA_TYPE, DataType::Numeric { columns: 1, .. });
        let setter = if is_vector { Setter { vectors } } else { Setter { matrices } };
        Uniform { program: self.handle().serial(), name: name.into(), location: -1, len: 0, setter, value: PhantomData }
    }

    fn find<V: UniformValue, T: ?Sized>(&self, name: &str) -> Result<Option<Uniform<T>>, Error> {
        let Some((uniform, index)) = self.declared_uniform(name) else { return Ok(None) };
        if uniform.data_type != V::DATA_TYPE || size_of::<V::Raw>() != V::DATA_TYPE.packed_size() {
            return Err(Error::type_mismatch(name, uniform.declaration(), V::DATA_TYPE));
        }
        self.locate_uniform(name, uniform, index)
    }

    /// The uniform that a name stands for, and the element of it.
    pub(super) fn declared_uniform(&self, name: &str) -> Option<(&Variable, u32)> {
        let named = |name: &str| self.uniforms().iter().find(|uniform| uniform.name == name);
        let element = || {
            let (array, index) = split_index(name)?;
            Some((named(array)?, index))
        };
        named(name).map(|uniform| (uniform, 0)).or_else(element)
    }

    /// `None` for an element that is not active.
    pub(super) fn locate_uniform<T: ?Sized>(
        &self,
        name: &str,
        uniform: &Variable,
        index: u32,
    ) -> Result<Option<Uniform<T>>, Error> {
        if let Some(combination) = &self.0.combination {
            let mut parts = combination.parts.iter().filter(|part| part.declared_uniform(name).is_some());
            let part = parts.next();
            self.handle().check_rules([(parts.next().is_some(), Rule::SeveralParts)])?;
            return part.map_or(Ok(None), |part| part.locate_uniform(name, uniform, index));
        }
        let location = match CString::new(name) {
            _ if index == 0 => uniform.location,
            Ok(name) if index < uniform.len => {
                let gl = self.context().activate()?;
                Probe {
                    gl: *gl,
                    shaders: ConfirmedTable::new(gl.table()?),
                    program: self.handle().name(),
                    is_cut_short: &false.into(),
                }
                .uniform_location(&name)
            }
            _ => -1,
        };
        let setter = setter(self.context().capabilities(), uniform.data_type)?.ok_or_else(|| self.no_uniform(name))?;
        let program = self.handle().serial();
        let len = uniform.len.saturating_sub(index);
        Ok((location >= 0).then(|| Uniform { program, name: name.into(), location, len, setter, value: PhantomData }))
    }

    pub(super) fn no_uniform(&self, name: &str) -> Error {
        self.not_found("uniform", name, self.uniforms().iter().map(|uniform| uniform.name()))
    }
}

fn setter(capabilities: &Capabilities, data_type: DataType) -> Result<Option<Setter>, Error> {
    type Vectors<T> = unsafe extern "system" fn(GLint, GLsizei, *const T);
    type Matrices<T> = unsafe extern "system" fn(GLint, GLsizei, GLboolean, *const T);
    fn vector<T>(by_rows: [Vectors<T>; 4], rows: u8) -> Option<Setter> {
        // SAFETY: the two types differ only in what a thin pointer points to.
        Some(Setter { vectors: unsafe { transmute::<Vectors<T>, SetVectors>(*by_rows.get(usize::from(rows) - 1)?) } })
    }
    fn matrix<T>(set: Matrices<T>) -> Option<Setter> {
        // SAFETY: as above.
        Some(Setter { matrices: unsafe { transmute::<Matrices<T>, SetMatrices>(set) } })
    }

    let DataType::Numeric { scalar, columns, rows } = data_type else { return Ok(None) };
    let table = capabilities.table::<tables::Shaders>()?;
    let oblong = || capabilities.table::<tables::NonSquareMatrices>();
    let doubles = || capabilities.table::<tables::DoubleUniforms>();
    Ok(match (scalar, columns, rows) {
        (Scalar::Float, 1, _) => vector([table.Uniform1fv, table.Uniform2fv, table.Uniform3fv, table.Uniform4fv], rows),
        (Scalar::Int | Scalar::Bool, 1, _) => {
            vector([table.Uniform1iv, table.Uniform2iv, table.Uniform3iv, table.Uniform4iv], rows)
        }
        (Scalar::Uint, 1, _) => {
            let table = capabilities.table::<tables::UnsignedUniforms>()?;
            vector([table.Uniform1uiv, table.Uniform2uiv, table.Uniform3uiv, table.Uniform4uiv], rows)
        }
        (Scalar::Double, 1, _) => doubles()
            .map(|table| vector([table.Uniform1dv, table.Uniform2dv, table.Uniform3dv, table.Uniform4dv], rows))?,
        (Scalar::Int64, 1, _) => {
            let table = capabilities.table::<tables::LongUniforms>()?;
            vector([table.Uniform1i64vARB, table.Uniform2i64vARB, table.Uniform3i64vARB, table.Uniform4i64vARB], rows)
        }
        (Scalar::Uint64, 1, _) => {
            let table = capabilities.table::<tables::LongUniforms>()?;
            vector(
                [table.Uniform1ui64vARB, table.Uniform2ui64vARB, table.Uniform3ui64vARB, table.Uniform4ui64vARB],
                rows,
            )
        }
        (Scalar::Float, 2, 2) => matrix(table.UniformMatrix2fv),
        (Scalar::Float, 3, 3) => matrix(table.UniformMatrix3fv),
        (Scalar::Float, 4, 4) => matrix(table.UniformMatrix4fv),
        (Scalar::Float, 2, 3) => matrix(oblong()?.UniformMatrix2x3fv),
        (Scalar::Float, 2, 4) => matrix(oblong()?.UniformMatrix2x4fv),
        (Scalar::Float, 3, 2) => matrix(oblong()?.UniformMatrix3x2fv),
        (Scalar::Float, 3, 4) => matrix(oblong()?.UniformMatrix3x4fv),
        (Scalar::Float, 4, 2) => matrix(oblong()?.UniformMatrix4x2fv),
        (Scalar::Float, 4, 3) => matrix(oblong()?.UniformMatrix4x3fv),
        (Scalar::Double, 2, 2) => matrix(doubles()?.UniformMatrix2dv),
        (Scalar::Double, 3, 3) => matrix(doubles()?.UniformMatrix3dv),
        (Scalar::Double, 4, 4) => matrix(doubles()?.UniformMatrix4dv),
        (Scalar::Double, 2, 3) => matrix(doubles()?.UniformMatrix2x3dv),
        (Scalar::Double, 2, 4) => matrix(doubles()?.UniformMatrix2x4dv),
        (Scalar::Double, 3, 2) => matrix(doubles()?.UniformMatrix3x2dv),
        (Scalar::Double, 3, 4) => matrix(doubles()?.UniformMatrix3x4dv),
        (Scalar::Double, 4, 2) => matrix(doubles()?.UniformMatrix4x2dv),
        (Scalar::Double, 4, 3) => matrix(doubles()?.UniformMatrix4x3dv),
        _ => None,
    })
}
