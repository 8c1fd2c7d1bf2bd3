//! What a program says about its blocks, images and captured outputs, and a pipeline about its topology.

use gl_safe::*;

use crate::support::*;

/// Drivers put the name of the block before that of a member, and `[0]` after that of an array.
fn member<'a>(block: &'a BlockInfo, name: &str) -> &'a BlockMember {
    block.members().iter().find(|member| member.name().contains(name)).unwrap()
}

#[test]
fn a_uniform_block_has_its_own_name_and_the_size_that_std140_gives() {
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        let fragment = "layout(std140) uniform Light { vec3 tint; mat2 turn; } light;
            void main() { color = vec4(light.tint, light.turn[1].y); }";
        let program = modern(gl, COVER, fragment)?;
        let [block] = program.uniform_blocks() else { panic!("{:?}", program.uniform_blocks()) };
        assert_eq!(block.name(), "Light");
        // The vector and each column of the matrix take 16 bytes.
        assert_eq!(block.size(), 48);
        assert_eq!(member(block, "tint").data_type().to_string(), "vec3");
        assert_eq!(member(block, "turn").data_type(), DataType::Numeric { scalar: Scalar::Float, columns: 2, rows: 2 });
        Ok(())
    });
}

#[test]
fn a_storage_block_counts_one_element_of_an_array_with_no_length() {
    check(&[Feature::Compute, Feature::StorageBlocks], |gl| {
        let text = "layout(local_size_x = 1) in;
            layout(std430, binding = 0) buffer List { uvec4 header; ivec4 items[]; };
            void main() { items[header.x] = ivec4(1); }";
        let program = Program::compute(gl, portable(text))?;
        let [block] = program.storage_blocks() else { panic!("{:?}", program.storage_blocks()) };
        assert_eq!(block.name(), "List");
        assert_eq!(block.size(), 32);
        assert_eq!(member(block, "items").data_type().to_string(), "ivec4");
        Ok(())
    });
}

#[test]
fn a_layout_mismatch_names_the_block_and_the_member() {
    #[derive(Block)]
    struct Light {
        tint: [f32; 4],
        power: i32,
    }
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        let fragment = "layout(std140) uniform Lamp { vec4 tint; float power; }; void main() { color = tint * power; }";
        let found = modern(gl, COVER, fragment)?.uniform_block::<Light>("Lamp");
        let Err(Error::LayoutMismatch(mismatch)) = found else { panic!("{found:?}") };
        assert_eq!([mismatch.block(), mismatch.member()], ["Lamp", "power"]);
        Ok(())
    });
}

#[test]
fn an_optional_storage_image_is_active_only_if_the_program_has_it() {
    check(&[Feature::Compute, Feature::StorageImages], |gl| {
        let text = "layout(local_size_x = 1) in; layout(rgba8, binding = 0) writeonly uniform image2D canvas;
            void main() { imageStore(canvas, ivec2(0), vec4(1.0)); }";
        let program = Program::compute(gl, portable(text))?;
        assert!(program.optional_storage_image("canvas")?.is_active());
        assert!(!program.optional_storage_image("easel")?.is_active());
        Ok(())
    });
}

#[test]
fn captured_outputs_are_listed_in_the_order_that_was_asked_for() {
    check(&[Feature::TransformFeedback, MODERN], |gl| {
        let text = "out float first; out vec2 second; out vec3 third;
            void main() { first = 1.0; second = vec2(2.0); third = vec3(3.0); gl_Position = vec4(0.0); }";
        let program = Program::builder(gl).source(Stage::Vertex, portable(text)).capture(["third", "first"]).build()?;
        let describe = |output: &Variable| format!("{} {}", output.data_type(), output.name());
        assert_eq!(program.captured().iter().map(describe).collect::<Vec<_>>(), ["vec3 third", "float first"]);
        Ok(())
    });
}

#[test]
fn a_pipeline_joins_triangles_unless_it_is_given_another_topology() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        assert_eq!(painter.plain.topology(), Topology::Triangles);
        assert_eq!(painter.pipeline().topology(Topology::LineLoop).build()?.topology(), Topology::LineLoop);
        Ok(())
    });
}
