//! Parts that are each valid, and that no GL lets work together.

use gl_safe::*;

use crate::support::*;

#[test]
fn a_buffer_texture_is_no_attachment() {
    check(&[Feature::BufferTextures], |gl| {
        let texture = Texture::from_buffer(&Buffer::new(gl, &[RED])?, Format::Rgba8)?;
        assert_rule(Framebuffer::builder(gl).color(&texture).build(), Rule::AttachmentKind);
        Ok(())
    });
}

#[test]
fn a_blit_converts_no_integer_to_another_kind_of_number() {
    check(&[Feature::Blit, Feature::IntegerFormats], |gl| {
        let target = |format| Framebuffer::builder(gl).color(&Texture::new(gl, Shape::d2(1, 1), format)?).build();
        let unsigned = target(Format::Rgba8Uint)?;
        unsigned.render(|pass| pass.clear_color_target(0, [1u32, 2, 3, 4]))?;
        let wider = target(Format::Rgba16Uint)?;
        unsigned.blit_to(&wider)?;
        assert_eq!(wider.read_pixels::<[u32; 4]>(0, wider.rect())?, [[1, 2, 3, 4]]);

        for format in [Format::Rgba8, Format::Rgba8Int] {
            assert_rule(unsigned.blit_to(&target(format)?), Rule::BlitFormat);
            assert_rule(target(format)?.blit_to(&unsigned), Rule::BlitFormat);
        }
        Ok(())
    });
}

#[test]
fn a_blit_converts_no_depth() {
    check(&[Feature::Blit, Feature::Depth24Format], |gl| {
        gl.require(Feature::Blit)?;
        let target = |format| Framebuffer::builder(gl).depth_stencil(&Renderbuffer::new(gl, 1, 1, format)?).build();
        assert_rule(target(Format::Depth16)?.blit_with(&target(Format::Depth24)?, Blit::depth()), Rule::BlitFormat);
        Ok(())
    });
}

#[test]
fn a_geometry_shader_must_take_the_primitive_that_tessellation_makes() {
    check(&[Feature::Tessellation, Feature::GeometryShaders], |gl| {
        let link = |made: &str, taken: &str| {
            let control = "layout(vertices = 1) out; void main() { gl_TessLevelOuter[0] = 1.0; }";
            let evaluation = format!("layout({made}) in; void main() {{ gl_Position = vec4(gl_TessCoord, 1.0); }}");
            let geometry = format!(
                "layout({taken}) in; layout(points, max_vertices = 1) out;
                void main() {{ gl_Position = gl_in[0].gl_Position; EmitVertex(); }}"
            );
            Program::builder(gl)
                .source(Stage::Vertex, portable("void main() { gl_Position = vec4(0.0); }"))
                .source(Stage::TessControl, portable(control))
                .source(Stage::TessEvaluation, portable(&evaluation))
                .source(Stage::Geometry, portable(&geometry))
                .source(Stage::Fragment, portable("out vec4 color; void main() { color = vec4(1.0); }"))
                .build()
        };
        link("isolines", "lines")?;
        link("quads", "triangles")?;
        link("quads, point_mode", "points")?;
        assert_rule(link("isolines", "triangles"), Rule::StageTopology);
        assert_rule(link("quads", "lines"), Rule::StageTopology);
        assert_rule(link("triangles, point_mode", "triangles"), Rule::StageTopology);
        Ok(())
    });
}
