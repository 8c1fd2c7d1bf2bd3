//! A fragment shader that has compiled, and draws over a whole target.

use std::path::Path;

use gl_safe::{Buffer, Context, Error, Framebuffer, Pipeline, Program, Rule, Source, VertexArray};

use crate::controls::Controls;

/// It compiles in every version of GLSL.
const VERTEX: &str = "
    #if __VERSION__ < 130
    #define in attribute
    #define out varying
    #endif
    in vec2 corner;
    out vec2 uv;
    void main() {
        uv = corner;
        gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
    }";

pub struct Effect {
    pipeline: Pipeline,
    triangle: VertexArray,
    pub controls: Controls,
}

impl Effect {
    /// `source` was read from `path`.
    pub fn new(gl: &Context, path: &Path, source: &Source) -> Result<Self, Error> {
        let portable = |source: Source| source.portable_down_to(120, 100);
        let program = match Program::from_sources(gl, portable(VERTEX.into()), portable(source.clone())) {
            // Both stages need the version that the file has chosen.
            Err(error) if error.rule() == Some(Rule::VersionInPortableSource) => {
                Program::from_sources(gl, version_line(path) + VERTEX, source)
            }
            outcome => outcome,
        }?;
        let corners = Buffer::new(gl, &[[0.0f32, 0.0], [2.0, 0.0], [0.0, 2.0]])?;
        let effect = Self {
            pipeline: Pipeline::builder(&program).build()?,
            triangle: VertexArray::builder(&program).attribute("corner", &corners).build()?,
            controls: Controls::of(&program)?,
        };
        // A shader that reads what no control feeds fails only when it draws, and should not replace one that works.
        effect.draw(&Framebuffer::offscreen(gl, 1, 1)?)?;
        Ok(effect)
    }

    pub fn draw(&self, target: &Framebuffer) -> Result<(), Error> {
        target.render(|pass| {
            pass.clear_color([0.0, 0.0, 0.0, 1.0])?;
            pass.set_pipeline(&self.pipeline)?;
            self.controls.apply(pass)?;
            pass.draw(&self.triangle)
        })
    }
}

fn version_line(path: &Path) -> String {
    let bytes = std::fs::read(path).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    text.lines().find(|line| line.contains("#version")).unwrap_or_default().to_owned()
}
