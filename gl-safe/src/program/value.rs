//! Values whose GLSL type is known only at run time.

use std::fmt;

use super::UniformValue;
use crate::data_type::{DataType, Numbers, Scalar};
use crate::error::Error;
use crate::memory;
use crate::sealed::Private;

/// A scalar, a vector or a matrix, or an array of one of those, whose type is known only at run time.
///
/// Any [`UniformValue`] converts to one. It can set a uniform, a member of a [`BlockData`](crate::BlockData) or a
/// constant vertex input. Doubles are accepted where floats are declared, since Rust's literals are doubles.
///
/// ```
/// use gl_safe::{DataType, Scalar, Value};
///
/// let from_reflection = DataType::Numeric { scalar: Scalar::Int, columns: 1, rows: 2 };
/// let size = Value::from_numbers(from_reflection, &[640.0, 480.0])?;
/// assert_eq!(size, Value::from([640, 480]));
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Value {
    scalar: Scalar,
    columns: u8,
    rows: u8,
    byte_len: usize,
    /// The scalars with no padding, in words that align them for GL.
    words: Vec<u64>,
}

impl Value {
    /// Makes an array of values.
    pub fn array<T: UniformValue>(elements: &[T]) -> Self {
        let raw: Vec<_> = elements.iter().map(|element| element.raw(Private(()))).collect();
        let Some(numbers) = T::DATA_TYPE.numbers() else { unreachable!("every uniform value is numeric") };
        Self::from_bytes(numbers, bytemuck::cast_slice(&raw))
    }

    /// Makes a value of any type from its scalars, column by column. Several times as many make an array.
    ///
    /// # Errors
    ///
    /// [`Error::TypeMismatch`] unless the type is made of `S`, and [`Error::SizeMismatch`] if the scalars make no whole
    /// number of elements.
    pub fn from_scalars<S: UniformValue>(data_type: DataType, scalars: &[S]) -> Result<Self, Error> {
        let is_made_of_them = |numbers: &Numbers| DataType::numeric(numbers.scalar, 1, 1) == S::DATA_TYPE;
        let Some(numbers) = data_type.numbers().filter(is_made_of_them) else {
            return Err(Error::type_mismatch("a value", data_type, format_args!("scalars of {}", S::DATA_TYPE)));
        };
        if !scalars.len().is_multiple_of(numbers.count()) {
            let size = numbers.scalar.size();
            let whole = scalars.len().next_multiple_of(numbers.count()) * size;
            return Err(Error::size_mismatch(data_type, whole as u64, scalars.len() * size));
        }
        Ok(Self { columns: numbers.columns as u8, rows: numbers.rows as u8, ..Self::array(scalars) })
    }

    /// Makes a value of any type from numbers, such as those of a slider or a JSON file.
    ///
    /// An integer is the nearest that its type has, and any number but 0 is true.
    ///
    /// # Errors
    ///
    /// As for [`from_scalars`](Self::from_scalars).
    pub fn from_numbers(data_type: DataType, numbers: &[f64]) -> Result<Self, Error> {
        fn convert<S: UniformValue>(data_type: DataType, numbers: &[f64], each: fn(f64) -> S) -> Result<Value, Error> {
            let scalars: Vec<_> = numbers.iter().copied().map(each).collect();
            Value::from_scalars(data_type, &scalars)
        }
        match data_type.numbers().map(|numbers| numbers.scalar) {
            Some(Scalar::Float) => convert(data_type, numbers, |number| number as f32),
            Some(Scalar::Int) => convert(data_type, numbers, |number| number.round() as i32),
            Some(Scalar::Uint) => convert(data_type, numbers, |number| number.round() as u32),
            Some(Scalar::Int64) => convert(data_type, numbers, |number| number.round() as i64),
            Some(Scalar::Uint64) => convert(data_type, numbers, |number| number.round() as u64),
            Some(Scalar::Bool) => convert(data_type, numbers, |number| number != 0.0),
            Some(Scalar::Double) | None => Self::from_scalars(data_type, numbers),
        }
    }

    /// The type of the value, or of its elements if it is an array.
    pub fn data_type(&self) -> DataType {
        DataType::Numeric { scalar: self.scalar, columns: self.columns, rows: self.rows }
    }

    /// The number of elements, which is 1 unless the value is an array.
    pub fn array_len(&self) -> usize {
        self.byte_len / self.data_type().packed_size()
    }

    /// The value's scalars as numbers, column by column. True is 1, and a 64-bit integer is rounded to the nearest
    /// double.
    pub fn to_numbers(&self) -> Vec<f64> {
        fn convert<S: bytemuck::Pod>(bytes: &[u8], each: fn(S) -> f64) -> Vec<f64> {
            bytemuck::cast_slice(bytes).iter().copied().map(each).collect()
        }
        match self.scalar {
            Scalar::Float => convert::<f32>(self.bytes(), f64::from),
            Scalar::Double => convert::<f64>(self.bytes(), f64::from),
            Scalar::Int => convert::<i32>(self.bytes(), f64::from),
            Scalar::Uint => convert::<u32>(self.bytes(), f64::from),
            Scalar::Int64 => convert::<i64>(self.bytes(), |number| number as f64),
            Scalar::Uint64 => convert::<u64>(self.bytes(), |number| number as f64),
            Scalar::Bool => convert::<u32>(self.bytes(), |number| f64::from(number != 0)),
        }
    }

    /// The value's scalars as GL reads them: column by column with no padding, and a `bool` as 32 bits.
    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.byte_len]
    }

    /// The bytes are a whole number of elements.
    pub(crate) fn from_bytes(numbers: Numbers, bytes: &[u8]) -> Self {
        Self {
            scalar: numbers.scalar,
            columns: numbers.columns as u8,
            rows: numbers.rows as u8,
            byte_len: bytes.len(),
            words: memory::in_words(bytes),
        }
    }

    pub(crate) fn numbers(&self) -> Numbers {
        Numbers { scalar: self.scalar, columns: self.columns.into(), rows: self.rows.into() }
    }

    /// Gives it the type of the variable `name`, if it has that or a wider one.
    pub(crate) fn fitted(self, name: &str, declared: DataType) -> Result<Self, Error> {
        let as_floats = DataType::Numeric { scalar: Scalar::Float, columns: self.columns, rows: self.rows };
        if self.data_type() == declared {
            Ok(self)
        } else if self.scalar == Scalar::Double && as_floats == declared {
            Self::from_numbers(declared, &self.to_numbers())
        } else {
            Err(Error::type_mismatch(name, declared, self.data_type()))
        }
    }
}

impl<T: UniformValue> From<T> for Value {
    fn from(value: T) -> Self {
        Self::array(&[value])
    }
}

impl From<&Self> for Value {
    fn from(value: &Self) -> Self {
        value.clone()
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.data_type(), self.to_numbers())
    }
}
