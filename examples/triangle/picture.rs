//! One triangle, whose corners are red, green and blue.

use bytemuck::{Pod, Zeroable};
use gl_safe::{Buffer, Error, Framebuffer, Pipeline, Program, Source, VertexArray};

const VERTEX: &str = "
    in vec2 position;
    in vec3 tint;
    out vec3 blend;
    void main() {
        blend = tint;
        gl_Position = vec4(position, 0.0, 1.0);
    }
";

const FRAGMENT: &str = "
    in vec3 blend;
    out vec4 color;
    void main() { color = vec4(sqrt(blend), 1.0); }
";

#[derive(Clone, Copy, Pod, Zeroable, gl_safe::Vertex)]
#[repr(C)]
struct Corner {
    position: [f32; 2],
    tint: [f32; 3],
}

/// Draws it into any target.
pub fn draw(target: &Framebuffer) -> Result<(), Error> {
    let gl = target.context();
    let program = Program::from_sources(gl, Source::new(VERTEX).portable(), Source::new(FRAGMENT).portable())?;
    let pipeline = Pipeline::builder(&program).build()?;
    let corners = [
        Corner { position: [-0.75, -0.75], tint: [1.0, 0.0, 0.0] },
        Corner { position: [0.75, -0.75], tint: [0.0, 1.0, 0.0] },
        Corner { position: [0.0, 0.75], tint: [0.0, 0.0, 1.0] },
    ];
    let triangle = VertexArray::builder(&program).vertices(&Buffer::new(gl, &corners)?).build()?;
    target.render(|pass| {
        pass.clear_color([0.08, 0.08, 0.12, 1.0])?;
        pass.set_pipeline(&pipeline)?;
        pass.draw(&triangle)
    })
}
