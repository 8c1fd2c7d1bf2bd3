//! Reading numbers and types as piglit writes them.

use anyhow::{Context, Result};
use gl_safe::{DataType, Scalar, Value};

use crate::worker::Miss;

/// Brackets and commas only group numbers.
pub fn words(line: &str) -> Vec<&str> {
    line.split(|letter: char| letter.is_whitespace() || "(),;".contains(letter))
        .filter(|word| !word.is_empty())
        .collect()
}

/// Decimal or hexadecimal. What follows the digits is ignored, as in C.
pub fn integer(word: &str) -> Result<i128> {
    let (sign, digits) = word.strip_prefix('-').map_or((1, word.trim_start_matches('+')), |rest| (-1, rest));
    let (radix, digits) = digits.strip_prefix("0x").map_or((10, digits), |rest| (16, rest));
    let end = digits.find(|letter: char| !letter.is_digit(radix)).unwrap_or(digits.len());
    Ok(sign * i128::from_str_radix(&digits[..end], radix).with_context(|| format!("{word} is no integer"))?)
}

pub fn unsigned(word: &str) -> Result<u32> {
    Ok(integer(word)?.try_into()?)
}

/// A hexadecimal number gives the bits.
pub fn double(word: &str) -> Result<f64> {
    if word.starts_with("0x") { Ok(f64::from_bits(integer(word)? as u64)) } else { decimal(word) }
}

pub fn float(word: &str) -> Result<f32> {
    if word.starts_with("0x") { Ok(f32::from_bits(integer(word)? as u32)) } else { decimal(word) }
}

fn decimal<T: std::str::FromStr>(word: &str) -> Result<T> {
    let parsed = word.parse().or_else(|_| word.trim_end_matches(['f', 'F', 'l', 'L']).parse());
    parsed.ok().with_context(|| format!("{word} is no number"))
}

/// Those that are missing are 0.
pub fn floats<const N: usize>(words: &[&str]) -> Result<[f32; N]> {
    let mut numbers = [0.0; N];
    for (number, word) in numbers.iter_mut().zip(words) {
        *number = float(word)?;
    }
    Ok(numbers)
}

/// The scalar, columns and rows of a GLSL type.
pub fn glsl_type(name: &str) -> Result<(Scalar, u8, u8)> {
    let scalar = match name {
        "float" => Some(Scalar::Float),
        "double" => Some(Scalar::Double),
        "int" => Some(Scalar::Int),
        "uint" => Some(Scalar::Uint),
        "int64_t" => Some(Scalar::Int64),
        "uint64_t" => Some(Scalar::Uint64),
        _ => None,
    };
    if let Some(scalar) = scalar {
        return Ok((scalar, 1, 1));
    }
    let is_matrix = name.contains("mat");
    let (prefix, size) = name.split_once(if is_matrix { "mat" } else { "vec" }).ok_or_else(|| Miss::unknown(name))?;
    let scalar = match prefix {
        "" => Scalar::Float,
        "d" => Scalar::Double,
        "i" => Scalar::Int,
        "u" => Scalar::Uint,
        "i64" => Scalar::Int64,
        "u64" => Scalar::Uint64,
        _ => return Err(Miss::unknown(name)),
    };
    let (columns, rows) = size.split_once('x').unwrap_or((if is_matrix { size } else { "1" }, size));
    Ok((scalar, columns.parse()?, rows.parse()?))
}

/// One value of a GLSL type. Scalars that are missing are 0.
pub fn value(type_name: &str, words: &[&str]) -> Result<Value> {
    fn each<T>(words: &[&str], read: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
        words.iter().map(|word| read(word)).collect()
    }
    let (scalar, columns, rows) = glsl_type(type_name)?;
    let data_type = DataType::Numeric { scalar, columns, rows };
    let mut words = words.to_vec();
    words.resize(usize::from(columns * rows), "0");
    Ok(match scalar {
        Scalar::Float => Value::from_scalars(data_type, &each(&words, float)?),
        Scalar::Double => Value::from_scalars(data_type, &each(&words, double)?),
        Scalar::Int => Value::from_scalars(data_type, &each(&words, |word| Ok(integer(word)? as i32))?),
        Scalar::Uint => Value::from_scalars(data_type, &each(&words, |word| Ok(integer(word)? as u32))?),
        Scalar::Int64 => Value::from_scalars(data_type, &each(&words, |word| Ok(integer(word)? as i64))?),
        _ => Value::from_scalars(data_type, &each(&words, |word| Ok(integer(word)? as u64))?),
    }?)
}
