//! Reading a struct's fields and their options.

use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, Ident, LitStr, Result, Type};

pub struct Field<'a> {
    pub ident: &'a Ident,
    pub ty: &'a Type,
    /// The name in the shader.
    pub name: String,
    flags: Vec<&'static str>,
}

impl Field<'_> {
    pub fn has(&self, flag: &str) -> bool {
        self.flags.contains(&flag)
    }
}

/// The fields, each with its `#[attribute(name = "…", flag)]`.
pub fn named_fields<'a>(input: &'a DeriveInput, attribute: &str, flags: &[&'static str]) -> Result<Vec<Field<'a>>> {
    let fields = match &input.data {
        Data::Struct(data) if matches!(data.fields, Fields::Named(_)) && !data.fields.is_empty() => &data.fields,
        _ => {
            return Err(Error::new_spanned(
                &input.ident,
                "this needs a struct with named fields, to match a shader's names",
            ));
        }
    };
    let named = fields.iter().filter_map(|field| Some((field, field.ident.as_ref()?)));
    named
        .map(|(field, ident)| {
            let mut parsed = Field { ident, ty: &field.ty, name: ident.unraw().to_string(), flags: Vec::new() };
            for options in field.attrs.iter().filter(|it| it.path().is_ident(attribute)) {
                options.parse_nested_meta(|option| {
                    match flags.iter().find(|flag| option.path.is_ident(flag)) {
                        Some(flag) => parsed.flags.push(flag),
                        None if option.path.is_ident("name") => {
                            parsed.name = option.value()?.parse::<LitStr>()?.value()
                        }
                        None => {
                            return Err(
                                option.error(format!("the options are `name = \"…\"`, `{}`", flags.join("`, `")))
                            );
                        }
                    }
                    Ok(())
                })?;
            }
            Ok(parsed)
        })
        .collect()
}
