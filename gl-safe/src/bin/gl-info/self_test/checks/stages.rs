//! The stages between the vertex shader and the rasteriser.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::GeometryShaders, geometry_shaders),
    Check::new(Feature::Tessellation, tessellation),
    Check::new(Feature::DefaultTessellation, default_tessellation),
    Check::new(Feature::ViewportArrays, viewport_arrays),
    Check::new(Feature::LayeredTargets, layered_targets),
];

const PASS_POSITION: &str = "in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }";
const WHITE_OUTPUT: &str = "out vec4 color; void main() { color = vec4(1); }";

/// The pattern of a row after a draw of some points.
fn drawn(pipeline: PipelineBuilder<'_>, points: &[[f32; 2]], width: u32) -> Result<String, Error> {
    let pipeline = pipeline.build()?;
    let vertices = positions(pipeline.program(), points)?;
    let pixels = row(pipeline.context(), width, |pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw(&vertices)
    })?;
    Ok(pattern(&pixels))
}

fn geometry_shaders(gl: &Context) -> Verdict {
    let geometry = "layout(points) in; layout(triangle_strip, max_vertices = 4) out;
        void main() { for (int at = 0; at < 4; at++) {
            gl_Position = gl_in[0].gl_Position + vec4(float(at / 2) * 0.5, at % 2 * 2 - 1, 0, 0); EmitVertex(); } }";
    let texts = [(Stage::Vertex, PASS_POSITION), (Stage::Geometry, geometry), (Stage::Fragment, WHITE_OUTPUT)];
    let program = stages(gl, &[], &texts).build()?;
    let pipeline = Pipeline::builder(&program).topology(Topology::Points);
    same("a quad for each point", drawn(pipeline, &[[-1.0, 0.0], [0.0, 0.0]], 4)?, "#.#.")
}

/// Each patch is one vertex: the left and right edges of a band, which is cut into `level` x `level` cells.
fn tessellated_bands(gl: &Context, level: u32, bands: &[[f32; 2]], width: u32) -> Result<String, Error> {
    let control = format!(
        "layout(vertices = 1) out;
        void main() {{
            gl_out[gl_InvocationID].gl_Position = gl_in[0].gl_Position;
            for (int at = 0; at < 4; at++) {{
                gl_TessLevelOuter[at] = {level}.0; gl_TessLevelInner[at / 2] = {level}.0; }}
        }}"
    );
    let evaluation = "layout(quads) in; void main() { vec4 band = gl_in[0].gl_Position;
        gl_Position = vec4(mix(band.x, band.y, gl_TessCoord.x), gl_TessCoord.y * 2.2 - 1.05, 0, 1); }";
    let texts = [
        (Stage::Vertex, PASS_POSITION),
        (Stage::TessControl, &control),
        (Stage::TessEvaluation, evaluation),
        (Stage::Fragment, WHITE_OUTPUT),
    ];
    let program = stages(gl, &[], &texts).build()?;
    drawn(Pipeline::builder(&program).topology(Topology::Patches(1)), bands, width)
}

fn tessellation(gl: &Context) -> Verdict {
    same("two patches", tessellated_bands(gl, 3, &[[-1.0, -0.5], [0.5, 1.0]], 4)?, "#..#")?;

    // Every driver must reach level 64, at which a patch has 65 x 65 vertices.
    let edge = |column: u8| f32::from(column) / 16.0 - 1.0;
    let bands: Vec<_> = (0..32).map(|column| [edge(column), edge(column + 1)]).collect();
    same("a draw of more than 65,536 vertices", tessellated_bands(gl, 64, &bands, 32)?, "#".repeat(32))
}

fn default_tessellation(gl: &Context) -> Verdict {
    let evaluation = "layout(isolines, point_mode) in;
        void main() { gl_Position = gl_in[0].gl_Position + vec4((gl_TessCoord.x * 6.0 + 0.5) / 4.0, 0, 0, 0); }";
    let texts = [(Stage::Vertex, PASS_POSITION), (Stage::TessEvaluation, evaluation), (Stage::Fragment, WHITE_OUTPUT)];
    let program = stages(gl, &[], &texts).build()?;
    let patches = Pipeline::builder(&program).topology(Topology::Patches(1));
    let thirds = patches.tessellation_levels([1.0, 3.0, 1.0, 1.0], [1.0; 2]);
    same("a line in three parts", drawn(thirds, &[[-1.0, 0.0]], 8)?, "#.#.#.#.")
}

/// Draws each triangle in red with a built-in output at 0, and in green with it at 1.
fn twice(gl: &Context, extensions: &[&str], output: &str) -> Result<Program, Error> {
    let geometry = format!(
        "layout(triangles) in; layout(triangle_strip, max_vertices = 6) out; flat out int copy;
        void main() {{ for (int at = 0; at < 2; at++) {{
            for (int corner = 0; corner < 3; corner++) {{
                {output} = at; copy = at; gl_Position = gl_in[corner].gl_Position; EmitVertex(); }}
            EndPrimitive(); }} }}"
    );
    let fragment = "flat in int copy; out vec4 color; void main() { color = vec4(1 - copy, copy, 0, 1); }";
    let texts = [(Stage::Vertex, PASS_POSITION), (Stage::Geometry, &geometry), (Stage::Fragment, fragment)];
    stages(gl, extensions, &texts).build()
}

fn viewport_arrays(gl: &Context) -> Verdict {
    let program = twice(gl, &["GL_ARB_viewport_array", "GL_OES_viewport_array"], "gl_ViewportIndex")?;
    let drawn = shade(&program, 6, |pass| {
        pass.set_viewports(&[Viewport::new(0.0, 0.0, 3.0, 1.0), Viewport::new(3.0, 0.0, 3.0, 1.0)])?;
        pass.set_scissors(&[Rect::new(1, 0, 5, 1), Rect::new(0, 0, 5, 1)])
    })?;
    same("two viewports with their scissors", drawn, [NOTHING, RED, RED, GREEN, GREEN, NOTHING])
}

fn layered_targets(gl: &Context) -> Verdict {
    let program = twice(gl, &[], "gl_Layer")?;
    let texture = Texture::new(gl, Shape::d2_array(1, 1, 3), Format::Rgba8)?;
    let target = target_of(gl, Attachment::from(&texture).all_layers())?;
    cover(&target, &Pipeline::builder(&program).build()?, |pass| pass.clear_color(floats(BLUE)))?;
    same("a draw to two of three cleared layers", texture.read::<Color>()?, [RED, GREEN, BLUE])
}
