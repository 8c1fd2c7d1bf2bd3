//! The little C that the registry embeds: variables, typedefs and structs.

use anyhow::{Context, Result, bail, ensure};

#[derive(Clone, Debug, PartialEq)]
pub enum CType {
    /// A type's name without `struct` or `const`, such as `unsigned int`.
    Named(String),
    Pointer {
        to: Box<CType>,
        to_const: bool,
    },
    Array {
        of: Box<CType>,
        length: usize,
    },
}

impl CType {
    /// The name at the bottom of all pointers and arrays.
    pub fn base(&self) -> &str {
        match self {
            Self::Named(name) => name,
            Self::Pointer { to: inner, .. } | Self::Array { of: inner, .. } => inner.base(),
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub c_type: CType,
}

#[derive(Debug, PartialEq)]
pub struct Signature {
    pub result: CType,
    pub parameters: Vec<Variable>,
}

#[derive(Debug, PartialEq)]
pub enum TypeDefinition {
    Alias(Variable),
    /// A pointer to a struct whose contents are private.
    Handle(String),
    Opaque(String),
    Callback {
        name: String,
        signature: Signature,
    },
    Record {
        name: String,
        is_union: bool,
        fields: Vec<Variable>,
    },
}

/// Reads the text of a `<type>`. Types that come from a system header give `None`.
pub fn type_definition(text: &str) -> Result<Option<TypeDefinition>> {
    let text = without_comments(text);
    let text = text.trim().trim_end_matches(';');
    if text.is_empty() || text.starts_with('#') {
        return Ok(None);
    }
    let declaration = text.strip_prefix("typedef ").unwrap_or(text);
    let definition = if let Some(name) = text.strip_prefix("DECLARE_HANDLE(") {
        TypeDefinition::Handle(name.trim_end_matches(')').to_owned())
    } else if declaration.contains('{') {
        record(declaration)?
    } else if declaration.contains('(') {
        callback(declaration)?
    } else if let Some(name) = text.strip_prefix("struct ") {
        TypeDefinition::Opaque(name.trim().to_owned())
    } else if declaration.starts_with("struct __") {
        TypeDefinition::Handle(variable(declaration)?.name)
    } else {
        ensure!(text.starts_with("typedef "), "it is neither a typedef nor a struct");
        TypeDefinition::Alias(variable(declaration)?)
    };
    Ok(Some(definition))
}

pub fn variable(text: &str) -> Result<Variable> {
    let (c_type, name, _) = declarator(text)?;
    Ok(Variable { name, c_type })
}

/// As [`variable`], but an array decays to a pointer.
pub fn parameter(text: &str) -> Result<Variable> {
    Ok(match declarator(text)? {
        (CType::Array { of, .. }, name, to_const) => Variable { name, c_type: CType::Pointer { to: of, to_const } },
        (c_type, name, _) => Variable { name, c_type },
    })
}

/// The type, the name, and whether the variable itself is `const`.
fn declarator(text: &str) -> Result<(CType, String, bool)> {
    let (text, length) = match text.split_once('[') {
        Some((text, length)) => (text, Some(length.trim().trim_end_matches(']').parse()?)),
        None => (text, None),
    };
    let spaced = text.replace('*', " * ");
    let mut words: Vec<_> = spaced.split_whitespace().filter(|word| *word != "struct").collect();
    let name = words.pop().with_context(|| format!("`{text}` declares nothing"))?.to_owned();

    let mut levels = words.split(|word| *word == "*");
    let first = levels.next().unwrap_or_default();
    let base: Vec<_> = first.iter().copied().filter(|word| *word != "const").collect();
    ensure!(!base.is_empty(), "`{text}` has no type");
    let mut c_type = CType::Named(base.join(" "));
    let mut is_const = first.contains(&"const");
    for qualifiers in levels {
        c_type = CType::Pointer { to: Box::new(c_type), to_const: is_const };
        is_const = qualifiers.contains(&"const");
    }
    if let Some(length) = length {
        c_type = CType::Array { of: Box::new(c_type), length };
    }
    Ok((c_type, name, is_const))
}

/// `result (*name)(parameters)`
fn callback(text: &str) -> Result<TypeDefinition> {
    let parts: Vec<_> = text.split(['(', ')']).map(str::trim).collect();
    let [result, name, "", parameters, ""] = parts[..] else { bail!("it is not a function pointer") };
    let Variable { name, c_type: result } = variable(&format!("{result} {}", name.trim_start_matches('*')))?;
    let parameters = parameters.split(',').filter(|text| *text != "void").map(parameter).collect::<Result<_>>()?;
    Ok(TypeDefinition::Callback { name, signature: Signature { result, parameters } })
}

/// `struct tag { fields } name`, where either the tag or the name may be absent.
fn record(text: &str) -> Result<TypeDefinition> {
    let parts: Vec<_> = text.split(['{', '}']).map(str::trim).collect();
    let [head, body, tail] = parts[..] else { bail!("it has nested braces") };
    let name = if tail.is_empty() { head.trim_start_matches("struct ") } else { tail };
    let mut fields = Vec::new();
    for line in body.split_terminator(';') {
        let mut declarators = line.split(',');
        let first = variable(declarators.next().unwrap_or_default())?;
        let base = first.c_type.base().to_owned();
        fields.push(first);
        for next in declarators {
            fields.push(variable(&format!("{base} {next}"))?);
        }
    }
    Ok(TypeDefinition::Record { name: name.to_owned(), is_union: head.starts_with("union"), fields })
}

fn without_comments(text: &str) -> String {
    let mut pieces = text.split("/*");
    let first = pieces.next().unwrap_or_default();
    pieces.filter_map(|piece| piece.split_once("*/")).fold(first.to_owned(), |kept, (_, code)| kept + code)
}
