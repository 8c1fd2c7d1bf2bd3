use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Result};

use crate::field::{Field, named_fields};

pub fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let fields = named_fields(input, "block", &["array", "row_major"])?;
    let private = quote!(::gl_safe::derive_support);
    let mut members = Vec::new();
    let mut writes = Vec::new();
    let mut reads = Vec::new();
    let mut packed_sizes = Vec::new();
    let mut packs = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        let Field { ident, ty, name, .. } = field;
        let array = field.has("array");
        let row_major = field.has("row_major");
        let member = quote_spanned!(ty.span()=> <#ty as ::gl_safe::Block>);
        let options = quote!(#private::Options { array: #array, row_major: #row_major });
        members.push(quote!((#name, #member::layout(rules, #options))));
        writes.push(quote!(#member::write(&self.#ident, writer.member(#index));));
        packed_sizes.push(quote!(#member::PACKED_SIZE));
        packs.push(quote!(#member::pack(&self.#ident, packer);));
        reads.push(quote!(#ident: #member::read(reader.member(#index))));
    }
    let last = fields.len() - 1;
    let Field { ident: last_ident, ty: last_type, .. } = &fields[last];
    let name = &input.ident;
    let (generics, parameters, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        impl #generics ::gl_safe::Block for #name #parameters #bounds {
            fn layout(rules: #private::Rules, _: #private::Options) -> #private::Layout {
                #private::Layout::of_struct(rules, [#(#members),*])
            }

            const PACKED_SIZE: ::core::option::Option<usize> = #private::packed_size(&[#(#packed_sizes),*]);

            #[inline(always)]
            fn pack(&self, packer: &mut #private::Packer<'_>) {
                #(#packs)*
            }

            #[inline]
            fn write(&self, mut writer: #private::Writer<'_>) {
                if !writer.pack(self) {
                    #(#writes)*
                }
            }

            fn read(reader: #private::Reader<'_>) -> Self {
                Self { #(#reads),* }
            }

            fn tail_len(&self) -> usize {
                <#last_type as ::gl_safe::Block>::tail_len(&self.#last_ident)
            }
        }
    })
}
