//! Each call that takes a place lets the last valid one through, and stops the next.

use gl_safe::*;

use crate::compute::{kernel, run};
use crate::support::*;

/// `attempt` reaches as far as it is told.
#[track_caller]
fn ends_at<T>(last: u32, mut attempt: impl FnMut(u32) -> Result<T, Error>) -> Result<(), Error> {
    attempt(last)?;
    assert_error!(attempt(last + 1), Error::OutOfRange { .. });
    assert_error!(attempt(u32::MAX - 1), Error::OutOfRange { .. } | Error::LimitExceeded { .. });
    Ok(())
}

/// `attempt` gets rectangles of 1 x 1, in an image of 4 x 2.
#[track_caller]
fn ends_at_the_edges<T>(attempt: impl Fn(Rect) -> Result<T, Error>) -> Result<(), Error> {
    ends_at(3, |x| attempt(Rect::new(x, 1, 1, 1)))?;
    ends_at(1, |y| attempt(Rect::new(3, y, 1, 1)))
}

#[test]
fn writes_to_each_kind_of_buffer() {
    check(&[], |gl| {
        let buffer = Buffer::<u32>::zeroed(gl, 4)?;
        ends_at(2, |start| buffer.write(start as usize, &[1, 2]))?;
        ends_at(4, |start| buffer.write(start as usize, &[]))?;
        let indices = IndexBuffer::<u16>::zeroed(gl, 4)?;
        ends_at(2, |start| indices.write(start as usize, &[1, 2]))?;
        let mut stream = StreamBuffer::<u32>::new(gl, 4)?;
        assert_error!(stream.push(&[0; 5]), Error::OutOfRange { .. });
        assert_eq!(stream.push(&[0; 4])?, 0..4);
        assert_error!(stream.push(&[0]), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn reads_copies_and_mappings_of_a_buffer() {
    check(&[Feature::BufferRead, Feature::BufferCopy, Feature::BufferMapping], |gl| {
        let mut buffer = Buffer::<u32>::zeroed(gl, 4)?;
        let longer = Buffer::<u32>::zeroed(gl, 8)?;
        ends_at(2, |start| buffer.read_into(start as usize, &mut [0; 2]))?;
        ends_at(4, |end| buffer.copy_to(..end as usize, &longer, 0))?;
        ends_at(4, |start| buffer.copy_to(.., &longer, start as usize))?;
        ends_at(3, |last| buffer.map(..=last as usize).map(drop))?;
        buffer.copy_to(..2, &buffer, 2)?;
        assert_rule(buffer.copy_to(..2, &buffer, 1), Rule::OverlappingCopy);
        Ok(())
    });
}

#[test]
fn the_blocks_of_a_uniform_buffer() {
    #[derive(Clone, Block)]
    struct Tint {
        tint: [f32; 4],
    }
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        let blocks = vec![Tint { tint: [1.0; 4] }; 3];
        let buffer = UniformBuffer::with_blocks(gl, &blocks)?;
        ends_at(1, |start| buffer.write_blocks(start as usize, &blocks[..2]))?;
        let program = modern(gl, COVER, "layout(std140) uniform Tint { vec4 tint; }; void main() { color = tint; }")?;
        let slot = program.uniform_block("Tint")?;
        ends_at(2, |index| shade(&program, 1, |pass| pass.set_uniform_block_at(&slot, &buffer, index as usize)))
    });
}

#[test]
fn the_commands_of_an_indirect_buffer() {
    check(&[Feature::Compute], |gl| {
        let commands = IndirectBuffer::new(gl, &[DispatchCommand::default(); 3])?;
        ends_at(2, |start| commands.write(start as usize, &[DispatchCommand::default()]))?;
        let program = kernel(gl, "void main() {}")?;
        ends_at(2, |index| run(&program, 1, |pass| pass.dispatch_indirect(&commands, index as usize)))
    });
    check(&[Feature::IndirectDraws], |gl| {
        let dots = Dots::new(gl)?;
        let array = dots.array().build()?;
        let draw = |commands: &[DrawCommand], end: u32| {
            let commands = IndirectBuffer::new(gl, commands)?;
            dots.show(|pass| pass.draw_indirect(&array, &commands, ..end as usize))
        };
        ends_at(3, |end| draw(&[DrawCommand::default(); 3], end))?;
        ends_at(8, |count| draw(&[DrawCommand { count, instances: 1, ..DrawCommand::default() }], 1))
    });
}

#[test]
fn the_vertices_and_indices_of_each_kind_of_draw() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        ends_at(8, |end| dots.draw(&dots.array().build()?, 1..end))?;
        ends_at(3, |end| dots.draw(&dots.indexed(&[0u8, 1, 7])?, 1..end))?;
        assert_error!(dots.draw(&dots.indexed(&[0u8, 1, 8])?, ..), Error::IndexOutOfRange { index: 8, .. });
        Ok(())
    });
    check(&[Feature::MultiDraw], |gl| {
        let dots = Dots::new(gl)?;
        let array = dots.array().build()?;
        ends_at(8, |end| dots.show(|pass| pass.multi_draw(&array, &[Draw::range(0..1), Draw::range(1..end)])))
    });
}

#[test]
fn the_regions_of_a_texture() {
    check(&[], |gl| {
        let texture = Texture::new(gl, Shape::d2(4, 2), Format::Rgba8)?;
        ends_at_the_edges(|rect| texture.write_region(rect, &[RED]))?;
        ends_at_the_edges(|rect| texture.write_rows(rect, &[RED], 16))?;
        ends_at_the_edges(|rect| texture.read_region::<[u8; 4]>(rect))?;
        for len in [7, 9] {
            assert_error!(texture.write(&vec![RED; len]), Error::SizeMismatch { .. });
        }
        texture.write_rows(Region::level(0), &[RED; 9], 20)?;
        assert_error!(texture.write_rows(Region::level(0), &[RED; 8], 20), Error::SizeMismatch { .. });
        assert_rule(texture.write_rows(Region::level(0), &[RED; 8], 15), Rule::RowStride);

        let cube = Texture::builder(gl, Shape::cube(4), Format::Rgba8).mipmapped().build()?;
        let texel = Rect::new(0, 0, 1, 1);
        ends_at(2, |level| cube.write_region(Region::level(level).layer(0).rect(texel), &[RED]))?;
        ends_at(5, |face| cube.write_region(Region::level(2).layer(face), &[RED]))?;
        assert_rule(Texture::builder(gl, Shape::cube(4), Format::Rgba8).levels(4).build(), Rule::LevelCount);
        Ok(())
    });
}

#[test]
fn both_ends_of_a_texture_copy() {
    check(&[Feature::TextureCopy], |gl| {
        let texture = Texture::new(gl, Shape::d2(4, 2), Format::Rgba8)?;
        let texel = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?;
        ends_at_the_edges(|rect| texture.copy_to(rect, &texel, Region::level(0)))?;
        ends_at_the_edges(|rect| texel.copy_to(Region::level(0), &texture, rect))
    });
}

#[test]
fn the_levels_and_layers_of_an_attachment() {
    check(&[Feature::Textures3d, Feature::TextureArrays], |gl| {
        let attach = |attachment: Attachment| Framebuffer::builder(gl).color(attachment).build();
        let volume = Texture::builder(gl, Shape::d3(4, 4, 4), Format::Rgba8).mipmapped().build()?;
        ends_at(2, |level| attach(Attachment::from(&volume).level(level)))?;
        // The depth of a volume shrinks with its level, and the layers of an array do not.
        ends_at(1, |layer| attach(Attachment::from(&volume).level(1).layer(layer)))?;
        let array = Texture::builder(gl, Shape::d2_array(4, 4, 4), Format::Rgba8).mipmapped().build()?;
        ends_at(3, |layer| attach(Attachment::from(&array).level(1).layer(layer)))
    });
}

#[test]
fn each_level_of_a_storage_image_is_written_alone() {
    check(&[Feature::Compute, Feature::StorageImages], |gl| {
        let text = "layout(rgba8, binding = 0) writeonly uniform highp image2D image;
            void main() { imageStore(image, ivec2(0), vec4(1, 0, 0, 1)); }";
        let program = kernel(gl, text)?;
        let slot = program.storage_image("image")?;
        let texture = Texture::builder(gl, Shape::d2(2, 2), Format::Rgba8).mipmapped().build()?;
        ends_at(1, |level| run(&program, 1, |pass| pass.set_storage_image(&slot, &texture, level)))?;
        assert_eq!(texture.read_region::<[u8; 4]>(Region::level(0))?, [NOTHING; 4]);
        assert_eq!(texture.read_region::<[u8; 4]>(Region::level(1))?, [RED]);
        Ok(())
    });
}

#[test]
fn the_reads_blits_and_clears_of_a_target() {
    let target = |gl: &Context| Framebuffer::offscreen(gl, 4, 2);
    check(&[], |gl| {
        ends_at_the_edges(|rect| target(gl)?.read_pixels::<[u8; 4]>(0, rect))?;
        ends_at(0, |index| target(gl)?.read_pixels::<[u8; 4]>(index as usize, Rect::new(0, 0, 1, 1)))
    });
    check(&[Feature::DepthStencilRead], |gl| {
        ends_at_the_edges(|rect| target(gl)?.read_depth(rect))?;
        ends_at_the_edges(|rect| target(gl)?.read_stencil(rect))
    });
    check(&[Feature::PixelBuffers, Feature::BufferRead, Feature::Fences], |gl| {
        ends_at_the_edges(|rect| target(gl)?.start_read::<[u8; 4]>(0, rect))
    });
    check(&[Feature::Blit], |gl| {
        let blit = |blit| target(gl)?.blit_with(&target(gl)?, blit);
        ends_at_the_edges(|rect| blit(Blit::color(0).source(rect)))?;
        ends_at_the_edges(|rect| blit(Blit::color(0).destination(rect)))?;
        ends_at(0, |index| blit(Blit::color(index as usize)))
    });
    check(&[Feature::TargetClears], |gl| {
        ends_at(0, |index| target(gl)?.render(|pass| pass.clear_color_target(index as usize, [0.0; 4])))
    });
}
