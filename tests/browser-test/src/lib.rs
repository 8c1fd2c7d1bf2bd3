//! With `#[macro_use] extern crate browser_test`, this takes the place of the built-in `#[test]`.

use proc_macro::TokenStream;
use quote::quote;
use syn::{ItemFn, parse_macro_input};

/// Exports the function as `test PATH`, where the page of `cargo xtask web` finds it.
#[proc_macro_attribute]
pub fn test(_: TokenStream, item: TokenStream) -> TokenStream {
    let function = parse_macro_input!(item as ItemFn);
    let name = &function.sig.ident;
    quote! {
        #function

        const _: () = {
            #[unsafe(export_name = concat!("test ", module_path!(), "::", stringify!(#name)))]
            extern "C" fn start() {
                crate::support::browser::run(#name);
            }
        };
    }
    .into()
}
