//! The derives of `gl-safe`. Use them through that crate, which documents them.

mod block;
mod field;
mod vertex;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Lists a struct's fields as vertex attributes.
///
/// A field takes `#[vertex(normalized)]`, `#[vertex(name = "…")]` and `#[vertex(skip)]`. The trait `Vertex` has more.
#[proc_macro_derive(Vertex, attributes(vertex))]
pub fn derive_vertex(input: TokenStream) -> TokenStream {
    vertex::expand(&parse_macro_input!(input as DeriveInput)).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Lays a struct's fields out as a uniform or storage block.
///
/// A field takes `#[block(array)]`, `#[block(row_major)]` and `#[block(name = "…")]`. The trait `Block` has more.
#[proc_macro_derive(Block, attributes(block))]
pub fn derive_block(input: TokenStream) -> TokenStream {
    block::expand(&parse_macro_input!(input as DeriveInput)).unwrap_or_else(syn::Error::into_compile_error).into()
}
