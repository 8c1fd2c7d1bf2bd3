//! `bindgen MODULE FOLDER KIND` writes `main_bg.wasm` and `main.js` to a folder. The kind is `module` or `script`.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder, kind] = &arguments[..] else { bail!("give a module, a folder, and `module` or `script`") };
    let mut bindgen = Bindgen::new();
    bindgen.remove_name_section(kind == "module");
    bindgen.input_path(module).out_name("main").remove_producers_section(true).omit_default_module_path(false);
    if kind == "module" { bindgen.web(true) } else { bindgen.no_modules(true) }?.generate(folder)
}
