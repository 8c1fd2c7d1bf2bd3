//! Writing Rust values as the text of a `#define`.

use crate::error::Rule;
use crate::sealed::Private;

/// A value for [`Source::define`](crate::Source::define). It cannot be implemented outside this crate.
///
/// | Rust | GLSL |
/// |---|---|
/// | `f32`, `f64` | a `float`, even if it is whole: `2.0` |
/// | any integer | an `int`, which suits sizes and `#if`; a `uint` only past the largest `int` |
/// | `bool` | `1` or `0`, for `#if` |
/// | `&str`, `String` | the text as it is |
pub trait DefineValue {
    /// `None` for a value that GLSL cannot spell.
    #[doc(hidden)]
    fn spell(&self, _: Private) -> Option<String>;
}

macro_rules! values {
    ($($($type:ty),+: |$value:ident| $text:expr;)*) => {$($(
        impl DefineValue for $type {
            fn spell(&self, _: Private) -> Option<String> {
                let $value = self;
                $text
            }
        }
    )+)*};
}

values! {
    f32, f64: |value| value.is_finite().then(|| format!("{value:?}"));
    i8, i16, i32, i64, isize, u8, u16, u32, u64, usize: |value| integer(*value as i128);
    bool: |value| integer((*value).into());
    str, String: |value| Some(String::from(value));
}

impl<T: DefineValue + ?Sized> DefineValue for &T {
    fn spell(&self, private: Private) -> Option<String> {
        T::spell(self, private)
    }
}

fn integer(value: i128) -> Option<String> {
    if let Ok(signed) = i32::try_from(value) {
        return Some(signed.to_string());
    }
    let unsigned = u32::try_from(value).ok()?;
    Some(format!("{unsigned}u"))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Define {
    name: String,
    value: Option<String>,
}

impl Define {
    pub fn new(name: String, value: impl DefineValue) -> Self {
        Self { name, value: value.spell(Private(())) }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn len(&self) -> usize {
        self.name.len() + self.value.as_ref().map_or(0, String::len)
    }

    /// It must stay one line, and must not swallow the next.
    pub fn line(&self) -> Result<String, Rule> {
        let name = &self.name;
        let value = self.value.as_deref().ok_or(Rule::BadDefine)?;
        let is_identifier = name.starts_with(|c: char| !c.is_ascii_digit())
            && name.chars().all(|c| c == '_' || c.is_ascii_alphanumeric());
        let is_plain = value.chars().all(|c| c == '\t' || (c != '\\' && (' '..='~').contains(&c)))
            && !value.contains("/*")
            && !value.contains("//");
        if is_identifier && is_plain { Ok(format!("#define {name} {value}\n")) } else { Err(Rule::BadDefine) }
    }
}
