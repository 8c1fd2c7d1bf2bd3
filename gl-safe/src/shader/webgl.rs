//! What a browser's compiler refuses and a desktop's takes, for the presets that predict a browser.
//!
//! It refuses only what is certain from the words, and so misses some of Appendix A of GLSL ES 1.00, which WebGL 1 enforces.

use super::declarations::{declarations, take_group};
use super::expand::Word;
use super::lines::is_in_name;
use super::{Prepared, Stage, usage};
use crate::capabilities::Capabilities;
use crate::catalog::WebGl;

/// The message of the first rule that a shader breaks.
pub(super) fn foresee_refusal(prepared: &Prepared, capabilities: &Capabilities) -> Option<String> {
    let webgl = capabilities.webgl().filter(|_| !cfg!(target_family = "wasm"))?;
    let fault = usage::with_certain_code(prepared, capabilities, |code| {
        bad_name(code, webgl).or_else(|| match webgl {
            WebGl::One => dynamic_flow(code, prepared.stage),
            WebGl::Two => unfixed_layout(code),
        })
    });
    Some(format!("ERROR: {}", fault??))
}

fn bad_name(code: &[Word<'_>], webgl: WebGl) -> Option<String> {
    let longest = if webgl == WebGl::One { 256 } else { 1024 };
    code.iter().find_map(|word| match &**word {
        name if name.starts_with("webgl_") || name.starts_with("_webgl_") => {
            Some(format!("'{name}' : WebGL reserves this name"))
        }
        name if name.len() > longest => {
            Some(format!("a name has more than the {longest} characters that WebGL allows"))
        }
        _ => None,
    })
}

fn unfixed_layout(code: &[Word<'_>]) -> Option<String> {
    let layouts = declarations(code).into_iter().flat_map(|declaration| declaration.layout);
    let unfixed = layouts.into_iter().find(|word| word == "packed" || word == "shared")?;
    Some(format!("'{unfixed}' : WebGL has only the layout std140"))
}

fn dynamic_flow(code: &[Word<'_>], stage: Stage) -> Option<String> {
    let inputs = unshadowed_inputs(code);
    let first_input = |words: &[Word<'_>]| {
        words.iter().find(|word| inputs.iter().any(|input| input == *word)).map(|word| word.to_string())
    };
    code.iter().enumerate().find_map(|(at, word)| match &**word {
        "while" | "do" => Some(format!("'{word}' : WebGL 1 has only `for` loops")),
        "for" => {
            let input = first_input(take_group(&mut code.get(at + 2..)?))?;
            Some(format!("'{input}' : in WebGL 1 a loop's start, end and step must be constants"))
        }
        "[" if stage == Stage::Fragment => {
            let input = first_input(take_group(&mut &code[at + 1..]))?;
            Some(format!(
                "'{input}' : in WebGL 1 a fragment shader can index only by constants and the counters of loops"
            ))
        }
        _ => None,
    })
}

/// The uniforms, attributes and varyings whose names are declared once, and so never stand for a constant.
fn unshadowed_inputs(code: &[Word<'_>]) -> Vec<String> {
    let is_input = |qualifier: &String| matches!(qualifier.as_str(), "uniform" | "attribute" | "varying");
    let inputs = declarations(code).into_iter().filter(|declaration| declaration.words.iter().any(is_input));
    let is_declared_once = |name: &String| {
        let declarations = code.windows(2).filter(|pair| pair[0].starts_with(is_in_name) && pair[1] == *name);
        declarations.count() == 1
    };
    inputs.filter_map(|mut declaration| declaration.words.pop()).filter(is_declared_once).collect()
}
