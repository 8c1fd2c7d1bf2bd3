//! What transform feedback cannot do on OpenGL ES.

use gl_safe::*;

use crate::support::*;

#[test]
fn adjacent_vertices_are_not_captured_without_a_geometry_shader() -> Result<(), Error> {
    let gl = Context::builder().emulate(Emulation::none()).api(Api::Gles).headless()?;
    let text = "out float id; void main() { id = float(gl_VertexID); gl_Position = vec4(0.0); }";
    let program = Program::builder(&gl).source(Stage::Vertex, portable(text)).capture(["id"]).build()?;
    let vertices = VertexArray::builder(&program).vertex_count(4).build()?;
    let ids = Buffer::<f32>::zeroed(&gl, 4)?;
    let capture = |topology| {
        let pipeline = Pipeline::builder(&program).topology(topology).discard_fragments(true).build()?;
        Framebuffer::offscreen(&gl, 1, 1)?.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.draw_captured(&vertices, .., &ids)
        })
    };
    assert_rule(capture(Topology::LinesAdjacency), Rule::CaptureTopology);
    assert_eq!(ids.read()?, [0.0; 4]);
    capture(Topology::Lines)?;
    assert_eq!(ids.read()?, [0.0, 1.0, 2.0, 3.0]);
    Ok(())
}
