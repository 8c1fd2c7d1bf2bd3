use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Result};

use crate::field::{Field, named_fields};

pub fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let fields = named_fields(input, "vertex", &["normalized", "packed", "skip"])?;
    let attributes = fields.iter().filter(|field| !field.has("skip")).map(|field| {
        let Field { ident, ty, name, .. } = field;
        let normalized = field.has("normalized").then(|| quote!(.normalized()));
        let packed = field.has("packed").then(|| quote!(.packed()));
        quote_spanned!(ty.span()=> ::gl_safe::Attribute::new::<#ty>(#name, ::core::mem::offset_of!(Self, #ident)) #packed #normalized)
    });
    let name = &input.ident;
    let (generics, parameters, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        impl #generics ::gl_safe::Vertex for #name #parameters #bounds {
            const ATTRIBUTES: &'static [::gl_safe::Attribute] = &[#(#attributes),*];
        }
    })
}
