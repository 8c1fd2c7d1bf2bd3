//! What a program can consume and no call of ours supplies.

use super::reflect::Probe;
use crate::error::{Error, Rule};
use crate::shader::Usage;

const OLD_INPUTS: [&str; 5] = ["gl_Normal", "gl_Color", "gl_SecondaryColor", "gl_FogCoord", "gl_MultiTexCoord"];

/// What the names of the compatibility profile's uniforms start with.
#[rustfmt::skip]
const OLD_UNIFORMS: [&str; 15] = [
    "gl_ModelView", "gl_Projection", "gl_TextureMatrix", "gl_Normal", "gl_ClipPlane", "gl_Point.", "gl_FrontMaterial",
    "gl_BackMaterial", "gl_Light", "gl_FrontLight", "gl_BackLight", "gl_TextureEnvColor", "gl_Fog.", "gl_EyePlane",
    "gl_ObjectPlane",
];

#[derive(Clone, Debug)]
pub(crate) struct UnfedInput {
    rule: Rule,
    advice: String,
    /// Whether it is state that raw GL can set for a later pass.
    pub can_be_set_by_raw_gl: bool,
}

impl UnfedInput {
    pub fn explain(&self, refusal: impl FnOnce(Rule) -> Error) -> Error {
        refusal(self.rule).with_detail(&self.advice)
    }
}

impl Probe<'_> {
    /// The gravest of them.
    pub fn unfed(self, usages: &[Usage]) -> Option<UnfedInput> {
        let unfed =
            |rule, advice: &str, can_be_set_by_raw_gl| UnfedInput { rule, advice: advice.into(), can_be_set_by_raw_gl };
        let inputs: Vec<_> = self.built_in_inputs().collect();
        if inputs.iter().any(|name| name == "gl_Vertex") {
            let advice =
                "in place of `gl_Vertex` or `ftransform()`, declare an input, such as `attribute vec4 position`";
            return Some(unfed(Rule::OldBuiltIn, advice, false));
        }
        let known = usages.iter().filter(|usage| usage.is_known);
        let mut words = known.flat_map(|usage| &usage.declarations).flat_map(|declaration| &declaration.words);
        if words.any(|word| word.starts_with("__pixel_local")) {
            return Some(unfed(
                Rule::SpecialProgram,
                "in place of pixel local storage, use several colour targets",
                false,
            ));
        }
        let is_among = |name: &str, starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
        if let Some(name) = inputs.iter().find(|name| is_among(name, &OLD_INPUTS)) {
            return Some(unfed(Rule::OldBuiltIn, &format!("in place of `{name}`, declare an `attribute`"), true));
        }
        let name = self.built_in_uniforms().find(|name| is_among(name, &OLD_UNIFORMS))?;
        Some(unfed(Rule::OldBuiltIn, &format!("in place of `{name}`, declare a `uniform`"), true))
    }
}
