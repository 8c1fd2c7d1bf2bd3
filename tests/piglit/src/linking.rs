//! Building the program of a test.

use gl_safe::{Context, Error, Program, ProgramBuilder, Stage};

use crate::script::Script;

pub struct Linked {
    pub program: Program,
    /// The separable programs that it is made of, or else itself.
    pub parts: Vec<Program>,
}

const STAGES: [Stage; 6] =
    [Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Geometry, Stage::Fragment, Stage::Compute];

pub fn link(gl: &Context, script: &Script) -> Result<Linked, Error> {
    if script.requires("SSO") {
        let stages = STAGES.into_iter().filter(|stage| script.has_stage(*stage));
        let parts =
            stages.map(|stage| builder(gl, script, &[stage]).separable().build()).collect::<Result<Vec<_>, _>>()?;
        let program = if parts.len() > 1 { Program::combine(&parts[0], &parts[1..])? } else { parts[0].clone() };
        return Ok(Linked { program, parts });
    }
    // GL links a lone fragment shader, which could draw only as a separable program.
    let is_fragment_alone = script.shaders().all(|(stage, _)| stage == Stage::Fragment);
    let whole = builder(gl, script, &STAGES);
    let program = if script.requires("SEPARABLE") || is_fragment_alone { whole.separable() } else { whole }.build()?;
    Ok(Linked { parts: vec![program.clone()], program })
}

fn builder<'a>(gl: &'a Context, script: &Script, stages: &[Stage]) -> ProgramBuilder<'a> {
    let mut builder = Program::builder(gl).input_location("piglit_vertex", 0).input_location("piglit_texcoord", 1);
    for (stage, text) in script.shaders().filter(|(stage, _)| stages.contains(stage)) {
        let version = if text.contains("#version ") { String::new() } else { script.version_line() };
        builder = builder.source(stage, version + text);
    }
    builder
}
