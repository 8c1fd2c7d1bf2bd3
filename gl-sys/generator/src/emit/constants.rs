//! `constants.rs`: every `<enum>`, without its prefix.

use std::fmt::Write;

use anyhow::Result;

use super::syntax::identifier;
use crate::Registry;
use crate::model::Model;
use crate::parse::Constant;

pub fn definitions(model: &Model) -> Result<String> {
    let mut out = "use super::types::*;\n\n".to_owned();
    let prefix = format!("{}_", model.registry.name().to_uppercase());
    for constant in &model.constants {
        let name = constant.name.strip_prefix(&prefix).unwrap_or(&constant.name);
        let (rust_type, value) = typed_value(model.registry, name, constant);
        writeln!(out, "pub const {}: {rust_type} = {value};", identifier(name))?;
    }
    Ok(out)
}

fn typed_value<'a>(registry: Registry, name: &str, constant: &'a Constant) -> (&'a str, String) {
    let value = constant.value.as_str();
    let cast = value.strip_prefix("EGL_CAST(").and_then(|cast| cast.trim_end_matches(')').split_once(','));
    if let Some((target, number)) = cast {
        return (target, format!("{number} as {target}"));
    }
    let is_boolean = matches!(name, "TRUE" | "FALSE");
    let rust_type = match registry {
        _ if value.starts_with('"') => "&str",
        _ if constant.suffix.as_deref() == Some("ull") => "u64",
        Registry::Gl if is_boolean => "GLboolean",
        Registry::Gl if value.starts_with('-') => "GLint",
        Registry::Gl if constant.is_bit => "GLbitfield",
        Registry::Gl => "GLenum",
        Registry::Egl if is_boolean => "EGLBoolean",
        // Window-system constants go into lists of signed attributes.
        Registry::Egl => "EGLint",
        Registry::Glx | Registry::Wgl => "i32",
    };
    let sets_sign_bit = value.strip_prefix("0x").and_then(|hex| u32::from_str_radix(hex, 16).ok()) >= Some(1 << 31);
    if registry != Registry::Gl && sets_sign_bit {
        return (rust_type, format!("{value}_u32 as {rust_type}"));
    }
    (rust_type, value.to_owned())
}
