use gl_safe::*;

use super::*;

#[test]
fn a_name_that_webgl_reserves_can_be_given_a_location_that_nothing_uses() -> Result<(), Error> {
    let gl = context();
    let vertex = "#version 100\nattribute vec4 position; void main() { gl_Position = position; }";
    let fragment = "#version 100\nvoid main() { gl_FragColor = vec4(1); }";
    let builder = Program::builder(&gl).source(Stage::Vertex, vertex).source(Stage::Fragment, fragment);
    let program = builder.input_location("webgl_unused", 1).build()?;
    assert_eq!(program.inputs().len(), 1);
    Buffer::<u8>::zeroed(&gl, 1).map(drop)
}
