//! Turns a Khronos registry file into Rust, in three steps: `parse` reads the XML as it stands, `model` works out
//! who provides each command, and `emit` writes the source.

mod emit;
pub mod exceptions;
mod model;
mod parse;

use anyhow::{Context, Result};

/// One of the registry's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Registry {
    /// OpenGL and OpenGL ES.
    Gl,
    /// EGL.
    Egl,
    /// GLX.
    Glx,
    /// WGL.
    Wgl,
}

impl Registry {
    /// Every registry that has a folder of generated code.
    pub const ALL: [Self; 4] = [Self::Gl, Self::Egl, Self::Glx, Self::Wgl];

    /// The stem of the XML file, and the name of the generated folder.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gl => "gl",
            Self::Egl => "egl",
            Self::Glx => "glx",
            Self::Wgl => "wgl",
        }
    }

    fn command_prefix(self) -> &'static str {
        if self == Self::Glx { "glX" } else { self.name() }
    }
}

/// A generated source file.
#[derive(Debug)]
pub struct File {
    /// Its name inside the registry's folder.
    pub name: &'static str,
    /// Its contents.
    pub text: String,
}

/// Generates the folder of one registry from the text of its XML file.
pub fn generate(registry: Registry, xml: &str) -> Result<Vec<File>> {
    let run = || emit::files(&model::build(registry, parse::document(xml)?)?);
    run().with_context(|| format!("in {}.xml", registry.name()))
}
