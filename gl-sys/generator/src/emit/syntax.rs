//! How C names and types are spelt in Rust.

use crate::Registry;
use crate::model::{Command, Provider};
use crate::parse::{CType, Signature, Variable};

pub fn rust_type(c_type: &CType) -> String {
    match c_type {
        CType::Named(name) => primitive(name).unwrap_or(name).to_owned(),
        CType::Pointer { to, to_const } => format!("*{} {}", if *to_const { "const" } else { "mut" }, rust_type(to)),
        CType::Array { of, length } => format!("[{}; {length}]", rust_type(of)),
    }
}

fn primitive(name: &str) -> Option<&'static str> {
    Some(match name {
        "void" | "VOID" => "c_void",
        "char" => "c_char",
        "int" => "c_int",
        "long" => "c_long",
        "unsigned char" => "c_uchar",
        "unsigned short" => "c_ushort",
        "unsigned int" => "c_uint",
        "unsigned long" => "c_ulong",
        "float" | "khronos_float_t" => "f32",
        "double" => "f64",
        "khronos_int8_t" => "i8",
        "khronos_uint8_t" => "u8",
        "khronos_int16_t" => "i16",
        "khronos_uint16_t" => "u16",
        "int32_t" | "khronos_int32_t" => "i32",
        "int64_t" | "khronos_int64_t" | "khronos_stime_nanoseconds_t" => "i64",
        "uint64_t" | "khronos_uint64_t" | "khronos_utime_nanoseconds_t" => "u64",
        "intptr_t" | "khronos_intptr_t" | "khronos_ssize_t" => "isize",
        _ => return None,
    })
}

pub fn identifier(name: &str) -> String {
    match name {
        "type" | "ref" | "in" | "box" | "gen" | "loop" | "match" | "mod" | "move" | "use" => format!("{name}_"),
        _ if name.starts_with(|first: char| first.is_ascii_digit()) => format!("_{name}"),
        _ => name.to_owned(),
    }
}

pub fn variable(variable: &Variable) -> String {
    format!("{}: {}", identifier(&variable.name), rust_type(&variable.c_type))
}

pub fn result(signature: &Signature) -> String {
    let result = rust_type(&signature.result);
    if result == "c_void" { String::new() } else { format!(" -> {result}") }
}

pub fn function_pointer(signature: &Signature) -> String {
    format!("unsafe extern \"system\" fn({}){}", list(signature.parameters.iter().map(variable)), result(signature))
}

pub fn typedef_name(command: &Command) -> String {
    format!("PFN{}PROC", command.name.to_uppercase())
}

/// `Clear` for `glClear`.
pub fn short_name(registry: Registry, command: &Command) -> &str {
    command.name.strip_prefix(registry.command_prefix()).unwrap_or(&command.name)
}

pub fn provider_in_prose(provider: &Provider) -> String {
    match provider {
        Provider::Gl((major, minor)) => format!("OpenGL {major}.{minor}"),
        Provider::GlCompatibility((major, minor)) => format!("OpenGL {major}.{minor} compatibility"),
        Provider::Gles((major, minor)) => format!("OpenGL ES {major}.{minor}"),
        Provider::Egl((major, minor)) => format!("EGL {major}.{minor}"),
        Provider::Glx((major, minor)) => format!("GLX {major}.{minor}"),
        Provider::Wgl((major, minor)) => format!("WGL {major}.{minor}"),
        Provider::Extension(name) => format!("`{name}`"),
    }
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}
