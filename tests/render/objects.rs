//! What every object has: a context, a label, and a name that the driver knows.

use gl_safe::sys::gl as raw;
use gl_safe::*;

use crate::support::*;

#[derive(Block)]
struct Scale {
    factor: f32,
}

/// Labels an object, and asserts that both its context and the driver know it by that label.
macro_rules! assert_known {
    ($gl:expr, $object:ident, $kind:ident) => {
        assert_eq!($object.context(), &**$gl);
        $object.set_label(stringify!($object))?;
        assert_labelled($gl, ObjectKind::$kind, $object.raw_name(), stringify!($object))?;
    };
}

fn assert_labelled(gl: &Context, kind: ObjectKind, name: u32, label: &str) -> Result<(), Error> {
    let labelled = gl.live_objects().into_iter().find(|object| object.label() == Some(label));
    assert_eq!(labelled.map(|object| object.kind()), Some(kind), "{label}");
    assert!(exists(gl, kind, name)?, "{label} is no {kind}");
    if gl.supports(Feature::DebugLabels) {
        assert_eq!(label_in_the_driver(gl, kind, name)?, label);
    }
    Ok(())
}

fn exists(gl: &Context, kind: ObjectKind, name: u32) -> Result<bool, Error> {
    let all = gl.load_all()?;
    // SAFETY: no call takes a pointer or changes anything.
    let answer = unsafe {
        gl.with_raw_gl(|| match kind {
            ObjectKind::Buffer => all.IsBuffer(name),
            ObjectKind::Framebuffer => all.IsFramebuffer(name),
            ObjectKind::Program => all.IsProgram(name),
            ObjectKind::Query => all.IsQuery(name),
            ObjectKind::Renderbuffer => all.IsRenderbuffer(name),
            ObjectKind::Sampler => all.IsSampler(name),
            ObjectKind::Shader => all.IsShader(name),
            ObjectKind::VertexArray => all.IsVertexArray(name),
            other => panic!("no test asks about a {other}"),
        })
    };
    Ok(answer? == raw::TRUE)
}

fn label_in_the_driver(gl: &Context, kind: ObjectKind, name: u32) -> Result<String, Error> {
    let namespace = match kind {
        ObjectKind::Buffer => raw::BUFFER,
        ObjectKind::Framebuffer => raw::FRAMEBUFFER,
        ObjectKind::Program => raw::PROGRAM,
        ObjectKind::Query => raw::QUERY,
        ObjectKind::Renderbuffer => raw::RENDERBUFFER,
        ObjectKind::Sampler => raw::SAMPLER,
        ObjectKind::Shader => raw::SHADER,
        ObjectKind::VertexArray => raw::VERTEX_ARRAY,
        other => panic!("no test asks about a {other}"),
    };
    let all = gl.load_all()?;
    let mut text = [0u8; 64];
    let mut length = 0;
    let room = text.len() as i32;
    // SAFETY: `room` is the length of `text`, and `length` is one value.
    unsafe { gl.with_raw_gl(|| all.GetObjectLabel(namespace, name, room, &mut length, text.as_mut_ptr().cast())) }?;
    Ok(String::from_utf8_lossy(&text[..length as usize]).into_owned())
}

/// In a browser, glow has handles of its own.
macro_rules! assert_known_to_glow {
    ($object:expr) => {
        #[cfg(not(target_family = "wasm"))]
        assert_eq!($object.glow_handle().map_or(0, |handle| handle.0.get()), $object.raw_name());
    };
}

#[test]
fn vertex_data_is_known_to_the_driver_and_to_glow() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let vertices = &dots.vertices;
        let indices = IndexBuffer::new(gl, &[0u16])?;
        let stream = StreamBuffer::<Dot>::new(gl, 4)?;
        let array = dots.array().build()?;
        assert_known!(gl, vertices, Buffer);
        assert_known!(gl, indices, Buffer);
        assert_known!(gl, stream, Buffer);
        let index_stream = IndexStream::<u16>::new(gl, 4)?;
        assert_known!(gl, index_stream, Buffer);
        assert_known!(gl, array, VertexArray);
        assert_known_to_glow!(vertices);
        assert_known_to_glow!(indices);
        assert_known_to_glow!(array);
        Ok(())
    });
}

#[test]
fn targets_are_known_to_the_driver_and_to_glow() {
    check(&[], |gl| {
        let color = Renderbuffer::new(gl, 1, 1, Format::Rgba4)?;
        let target = Framebuffer::builder(gl).color(&color).build()?;
        assert_known!(gl, color, Renderbuffer);
        assert_known!(gl, target, Framebuffer);
        assert_known_to_glow!(color);
        assert_known_to_glow!(target);
        Ok(())
    });
}

#[test]
fn shaders_and_programs_are_known_to_the_driver_and_to_glow() {
    check(&[], |gl| {
        let text = "void main() {}";
        let source = if has(gl, MODERN) { portable(text) } else { Source::new(text) };
        let shader = Shader::new(gl, Stage::Fragment, source)?;
        let Painter { program, plain, .. } = Painter::new(gl)?;
        assert_known!(gl, shader, Shader);
        assert_known!(gl, program, Program);
        assert_eq!(shader.stage(), Stage::Fragment);
        assert_eq!(plain.context(), &**gl);
        assert_known_to_glow!(program);
        Ok(())
    });
}

#[test]
fn a_sampler_has_a_name_only_where_gl_has_sampler_objects() {
    check(&[], |gl| {
        let sampler = Sampler::nearest(gl)?;
        if gl.supports(Feature::SamplerObjects) {
            assert_known!(gl, sampler, Sampler);
            assert_known_to_glow!(sampler);
        } else {
            assert_eq!(sampler.raw_name(), 0);
            assert_known_to_glow!(sampler);
        }
        Ok(())
    });
}

#[test]
fn a_uniform_buffer_is_known_to_the_driver() {
    check(&[Feature::UniformBlocks], |gl| {
        let uniforms = UniformBuffer::new(gl, &Scale { factor: 1.0 })?;
        assert_known!(gl, uniforms, Buffer);
        Ok(())
    });
}

#[test]
fn a_storage_buffer_is_known_to_the_driver() {
    check(&[Feature::StorageBlocks], |gl| {
        let storage = StorageBuffer::new(gl, &Scale { factor: 1.0 })?;
        assert_known!(gl, storage, Buffer);
        Ok(())
    });
}

#[test]
fn an_indirect_buffer_is_known_to_the_driver() {
    check(&[Feature::Compute], |gl| {
        let commands = IndirectBuffer::new(gl, &[DispatchCommand { groups: [1; 3] }])?;
        assert_known!(gl, commands, Buffer);
        Ok(())
    });
}

#[test]
fn a_query_is_known_to_the_driver_once_it_has_measured() {
    let kind = QueryKind::AnySamplesPassed;
    check(&[kind.feature()], |gl| {
        let query = Query::new(gl, kind)?;
        query.measure(|| Ok(()))?;
        assert_known!(gl, query, Query);
        assert_eq!(query.kind(), kind);
        Ok(())
    });
}

#[test]
fn a_fence_belongs_to_the_context_that_made_it() {
    check(&[Feature::Fences], |gl| {
        let other = context();
        let fence = Fence::new(gl)?;
        assert_eq!(fence.context(), &**gl);
        assert_ne!(fence.context(), &*other);
        Ok(())
    });
}

#[test]
fn a_pass_knows_its_context_and_its_target() {
    check(&[Feature::Compute], |gl| {
        let target = Framebuffer::offscreen(gl, 1, 1)?;
        target.render(|pass| {
            assert_eq!(pass.context(), &**gl);
            assert_eq!(pass.target(), Some(&target));
            gl.require(Feature::Compute)?;
            assert_eq!(gl.compute(|inner| Ok(inner.target().cloned()))?, None);
            Ok(())
        })
    });
}

#[test]
fn a_buffer_gives_up_its_name_only_when_nothing_else_uses_it() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let buffer = Buffer::new(gl, &[Dot { column: 2.0 }])?;
        let array = VertexArray::builder(&dots.program).vertices(&buffer).build()?;
        let refused = buffer.into_raw().unwrap_err();
        assert_eq!(refused.error().rule(), Some(Rule::ObjectInUse));

        drop(array);
        let name = refused.into_inner().into_raw()?;
        // SAFETY: the name has just been given up, and the buffer is whole and not mapped.
        let adopted = unsafe { Buffer::<Dot>::from_raw(gl, name) }?;
        let array = VertexArray::builder(&dots.program).vertices(&adopted).build()?;
        assert_eq!(dots.draw(&array, ..)?, "..#.....");
        Ok(())
    });
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn a_texture_is_adopted_from_its_glow_handle_unless_it_was_deleted() {
    check(&[], |gl| {
        let shape = Shape::d2(2, 1);
        let texture = Texture::with_data(gl, shape, Format::Rgba8, &[RED, GREEN])?;
        let handle = texture.glow_handle().unwrap();
        texture.into_raw()?;
        // SAFETY: the name has just been given up, and this is how the texture was made.
        let adopted = unsafe { Texture::from_glow(gl, handle, shape, Format::Rgba8, 1) }?;
        assert_eq!(adopted.read::<[u8; 4]>()?, [RED, GREEN]);

        drop(adopted);
        // SAFETY: the name is no texture now, which the call promises to notice.
        assert_rule(unsafe { Texture::from_glow(gl, handle, shape, Format::Rgba8, 1) }, Rule::WrongObject);
        Ok(())
    });
}
