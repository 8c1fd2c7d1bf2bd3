//! Each limit lets its own value through, with no GL error, and stops the next.

use bytemuck::{Pod, Zeroable};
use gl_safe::*;

use crate::compute::kernel;
use crate::support::*;

/// `attempt` uses as much of the limit as it is told.
#[track_caller]
fn holds<T>(needs: &[Feature], limit: Limit, attempt: impl Fn(&Context, u32) -> Result<T, Error>) {
    check(needs, |gl| {
        needs.iter().filter(|feature| !has(gl, **feature)).try_for_each(|feature| gl.require(*feature))?;
        let most = gl.limits().get(limit).unwrap();
        attempt(gl, most)?;
        assert_error!(
            attempt(gl, most + 1),
            Error::LimitExceeded { limit: found, max, .. } if found == limit && max == u64::from(most)
        );
        Ok(())
    });
}

fn texture(gl: &Context, shape: Shape) -> Result<Texture, Error> {
    Texture::new(gl, shape, Format::Rgba8)
}

#[test]
fn each_side_of_each_kind_of_texture() {
    holds(&[], Limit::MaxTextureSize, |gl, side| texture(gl, Shape::d2(side, 1)));
    holds(&[], Limit::MaxTextureSize, |gl, side| texture(gl, Shape::d2(1, side)));
    holds(&[Feature::Textures1d], Limit::MaxTextureSize, |gl, side| texture(gl, Shape::d1(side)));
    let volumes = [Feature::Textures3d];
    holds(&volumes, Limit::Max3dTextureSize, |gl, side| texture(gl, Shape::d3(side, 1, 1)));
    holds(&volumes, Limit::Max3dTextureSize, |gl, side| texture(gl, Shape::d3(1, side, 1)));
    holds(&volumes, Limit::Max3dTextureSize, |gl, side| texture(gl, Shape::d3(1, 1, side)));
    let rectangles = [Feature::RectangleTextures];
    holds(&rectangles, Limit::MaxRectangleTextureSize, |gl, side| texture(gl, Shape::rectangle(side, 1)));
    holds(&rectangles, Limit::MaxRectangleTextureSize, |gl, side| texture(gl, Shape::rectangle(1, side)));
}

#[test]
fn the_layers_of_each_kind_of_array() {
    let limit = Limit::MaxTextureLayers;
    holds(&[Feature::TextureArrays], limit, |gl, layers| texture(gl, Shape::d2_array(1, 1, layers)));
    holds(&[Feature::TextureArrays, Feature::Textures1d], limit, |gl, layers| texture(gl, Shape::d1_array(1, layers)));
    check(&[Feature::CubeArrays], |gl| {
        let cubes = gl.limits().get(limit).unwrap_or(6) / 6;
        texture(gl, Shape::cube_array(1, cubes))?;
        assert_error!(texture(gl, Shape::cube_array(1, cubes + 1)), Error::LimitExceeded { .. });
        Ok(())
    });
}

#[test]
fn the_sides_and_samples_of_a_target() {
    let limit = Limit::MaxRenderbufferSize;
    holds(&[], limit, |gl, side| Renderbuffer::new(gl, side, 1, Format::Rgba4));
    holds(&[], limit, |gl, side| Renderbuffer::new(gl, 1, side, Format::Rgba4));
    holds(&[Feature::Multisampling], Limit::MaxSamples, |gl, samples| {
        Renderbuffer::multisample(gl, 1, 1, Format::Rgba8, samples)
    });
    holds(&[Feature::MultisampleTextures], Limit::MaxColorTextureSamples, |gl, samples| {
        texture(gl, Shape::multisample(1, 1, samples))
    });
    holds(&[Feature::MultisampleTextures], Limit::MaxDepthTextureSamples, |gl, samples| {
        Texture::new(gl, Shape::multisample(1, 1, samples), Format::Depth16)
    });
}

#[test]
fn the_colour_targets_of_a_framebuffer() {
    holds(&[Feature::MultipleTargets], Limit::MaxColorTargets, |gl, count| {
        let mut builder = Framebuffer::builder(gl);
        for _ in 0..count {
            builder = builder.color(&texture(gl, Shape::d2(1, 1))?);
        }
        builder.build()
    });
}

#[test]
fn the_sides_of_the_viewport() {
    let set = |gl: &Context, rect| Framebuffer::offscreen(gl, 1, 1)?.render(|pass| pass.set_viewport(rect));
    holds(&[], Limit::MaxViewportSize, |gl, side| set(gl, Rect::new(0, 0, side, 1)));
    holds(&[], Limit::MaxViewportSize, |gl, side| set(gl, Rect::new(0, 0, 1, side)));
}

#[test]
fn the_anisotropy_of_a_sampler() {
    holds(&[Feature::Anisotropy], Limit::MaxAnisotropy, |gl, most| {
        Sampler::builder(gl).anisotropy(most as f32).build()
    });
}

#[test]
fn the_work_groups_along_each_axis() {
    for (axis, limit) in [Limit::MaxWorkGroupsX, Limit::MaxWorkGroupsY, Limit::MaxWorkGroupsZ].into_iter().enumerate() {
        holds(&[Feature::Compute], limit, |gl, count| {
            let program = kernel(gl, "void main() {}")?;
            // The other axes have no group, so nothing runs.
            let mut groups = [0; 3];
            groups[axis] = count;
            gl.compute(|pass| {
                pass.set_compute_program(&program)?;
                pass.dispatch(groups)
            })
        });
    }
}

/// A vertex of a position and this many more floats.
macro_rules! wide_vertex {
    ($name:ident, $floats:literal) => {
        #[derive(Clone, Copy, Pod, Zeroable, Vertex)]
        #[repr(C)]
        struct $name {
            position: [f32; 2],
            #[vertex(skip)]
            rest: [[f32; $floats]; 1],
        }
    };
}

/// 2,048 is the least limit that GL 4.4 and ES 3.1 allow, and the one that Mesa has.
#[test]
fn the_real_stride_limit_holds_under_a_preset_that_has_none() {
    wide_vertex!(Widest, 510);
    wide_vertex!(TooWide, 511);
    check(&[], |gl| {
        let program = program(gl, COVER, "void main() { color = vec4(1.0); }")?;
        let widest = VertexArray::builder(&program).vertices(&Buffer::<Widest>::zeroed(gl, 3)?).build();
        if is_webgl(gl) {
            assert_error!(widest, Error::LimitExceeded { limit: Limit::MaxVertexStride, max: 255, .. });
            return Ok(());
        }
        widest?;
        // A driver that has no limit takes it, and one that has must not be left to report it.
        match VertexArray::builder(&program).vertices(&Buffer::<TooWide>::zeroed(gl, 3)?).build() {
            Err(Error::LimitExceeded { limit: Limit::MaxVertexStride, max: 2048, .. }) => {}
            other => {
                other?;
                let renderer = gl.description().renderer();
                assert!(!renderer.starts_with("llvmpipe") && !renderer.starts_with("zink"), "{renderer} has a limit");
            }
        }
        Ok(())
    });
}

#[test]
fn a_preset_refuses_the_stores_that_its_vertex_shaders_lack() {
    check(&[Feature::StorageBlocks], |gl| {
        let vertex = "layout(std430, binding = 0) readonly buffer Places { vec4 places[]; }; void main() { gl_Position = places[0]; }";
        let source = |text| Source::new(text).portable_from(330, 310);
        let header = "#ifndef GL_ES\n#extension GL_ARB_shader_storage_buffer_object : require\n#extension GL_ARB_shading_language_420pack : require\n#endif\n";
        let built = Program::from_sources(gl, source(format!("{header}{vertex}")), source("void main() {}".to_owned()));
        match gl.capabilities().emulation().preset() {
            Some(Preset::RaspberryPi4 | Preset::Phone) => {
                assert_error!(built, Error::LimitExceeded { limit: Limit::MaxVertexStorageBlocks, .. })
            }
            _ => drop(built?),
        }
        Ok(())
    });
}
