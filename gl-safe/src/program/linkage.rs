//! What the linker is told beside the shaders.

use std::ffi::CString;

use gl_sys::gl;

use crate::catalog::{Feature, Limit, tables};
use crate::context::{Gl, Handle};
use crate::error::{Error, Rule};

#[derive(Clone, Debug, Default)]
pub(super) struct Linkage {
    /// The outputs of each buffer.
    pub captured: Vec<Vec<String>>,
    pub inputs: Vec<(String, u32)>,
    pub outputs: Vec<(String, OutputPlace)>,
    pub is_separable: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum OutputPlace {
    Target(u32),
    SecondSource,
}

impl Linkage {
    /// Its part of the key in a program cache. With one buffer of outputs and nothing else, that is just their names.
    pub fn key(&self) -> Vec<String> {
        let mut key = self.captured.first().cloned().unwrap_or_default();
        if self.captured.len() > 1 || !self.inputs.is_empty() || !self.outputs.is_empty() || self.is_separable {
            let further_buffers = self.captured.get(1..).unwrap_or_default();
            key.push(format!("{further_buffers:?} {:?} {:?} {}", self.inputs, self.outputs, self.is_separable));
        }
        key
    }

    pub fn check(&self, gl: Gl<'_>) -> Result<(), Error> {
        let has_second_source = self.outputs.iter().any(|(_, place)| matches!(place, OutputPlace::SecondSource));
        gl.context().require_needed([
            (!self.captured.is_empty(), Feature::TransformFeedback),
            (self.captured.len() > 1 && !self.is_captured_separately(), Feature::CaptureStreams),
            (self.is_separable, Feature::SeparablePrograms),
            (has_second_source, Feature::DualSourceBlending),
            (!self.outputs.is_empty(), Feature::OutputPlacement),
        ])?;
        gl.check_limit(Limit::MaxCaptureBuffers, self.captured.len())?;
        for (_, location) in &self.inputs {
            gl.check_limit(Limit::MaxVertexAttributes, u64::from(*location) + 1)?;
        }
        for (_, place) in &self.outputs {
            if let OutputPlace::Target(location) = place {
                gl.check_limit(Limit::MaxColorTargets, u64::from(*location) + 1)?;
            }
        }
        let inputs = self.inputs.iter().map(|(name, _)| name);
        let outputs = self.outputs.iter().map(|(name, _)| name);
        let mut placed = inputs.chain(outputs);
        let places_built_in = placed.any(|name| name.starts_with("gl_"));
        let captures_marker = self.captured.iter().flatten().any(|name| is_layout_marker(name));
        let is_wrong = places_built_in || captures_marker;
        if is_wrong { Err(Rule::BadName.into()) } else { Ok(()) }
    }

    pub fn places_output(&self, name: &str) -> bool {
        self.outputs.iter().any(|(placed, _)| placed == name)
    }

    /// A binary does not hold this on every driver, so it is set before one is loaded too.
    pub fn mark_separable(&self, gl: Gl<'_>, program: &Handle) -> Result<(), Error> {
        if self.is_separable {
            // SAFETY: it takes no pointer.
            unsafe {
                (gl.table::<tables::SeparablePrograms>()?.ProgramParameteri)(program.name(), gl::PROGRAM_SEPARABLE, 1)
            };
        }
        Ok(())
    }

    /// Tells a program that is yet to be linked. Some drivers read the names only then, so the result holds them.
    pub fn send(&self, gl: Gl<'_>, program: &Handle) -> Result<CapturedNames, Error> {
        self.mark_separable(gl, program)?;
        let program = program.name();
        for (name, location) in &self.inputs {
            // SAFETY: the name is terminated.
            unsafe {
                (gl.table::<tables::Shaders>()?.BindAttribLocation)(program, *location, terminated(name)?.as_ptr())
            };
        }
        for (name, place) in &self.outputs {
            let name = terminated(name)?;
            // SAFETY: the name is terminated.
            unsafe {
                match *place {
                    OutputPlace::Target(location) => {
                        (gl.table::<tables::OutputPlacement>()?.BindFragDataLocation)(program, location, name.as_ptr());
                    }
                    OutputPlace::SecondSource => {
                        let missing = || gl.context().capabilities().unsupported(Feature::DualSourceBlending);
                        let table = gl.optional::<tables::SecondOutputs>().ok_or_else(missing)?;
                        (table.BindFragDataLocationIndexed)(program, 0, 1, name.as_ptr());
                    }
                }
            }
        }
        self.send_captured(gl, program)
    }

    fn send_captured(&self, gl: Gl<'_>, program: u32) -> Result<CapturedNames, Error> {
        if self.captured.is_empty() {
            return Ok(CapturedNames::default());
        }
        let (names, mode) = match self.is_captured_separately() {
            true => (self.captured.concat(), gl::SEPARATE_ATTRIBS),
            false => (self.captured.join(&NEXT_BUFFER.to_owned()), gl::INTERLEAVED_ATTRIBS),
        };
        let names = names.iter().map(|name| terminated(name)).collect::<Result<Vec<_>, _>>()?;
        let pointers: Vec<_> = names.iter().map(|name| name.as_ptr()).collect();
        let set = gl.table::<tables::TransformFeedback>()?.TransformFeedbackVaryings;
        // SAFETY: the count is that of `pointers`, and each is to a terminated string in `names`.
        unsafe { set(program, pointers.len() as i32, pointers.as_ptr(), mode) };
        Ok(CapturedNames { _names: names, _pointers: pointers })
    }

    fn is_captured_separately(&self) -> bool {
        self.captured.len() > 1 && self.captured.iter().all(|outputs| outputs.len() == 1)
    }
}

/// What the driver was given. NVIDIA's on Windows reads it only when it links.
#[derive(Default)]
pub(super) struct CapturedNames {
    _names: Vec<CString>,
    _pointers: Vec<*const std::ffi::c_char>,
}

const NEXT_BUFFER: &str = "gl_NextBuffer";

/// These stand for no output, and would make the others lie elsewhere than their sizes say.
pub(super) fn is_layout_marker(name: &str) -> bool {
    name == NEXT_BUFFER || name.starts_with("gl_SkipComponents")
}

fn terminated(name: &str) -> Result<CString, Error> {
    CString::new(name).map_err(|_| Rule::BadName.into())
}
