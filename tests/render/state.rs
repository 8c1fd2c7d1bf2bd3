//! GL's state: none that foreign code leaves reaches us, and none that anyone leaves reaches foreign code.

use std::collections::BTreeMap;

use gl_safe::sys::gl as raw_gl;
use gl_safe::*;

use crate::dirt::{Dirt, raw, state_names};
use crate::support::*;

/// Where in a context a value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Context,
    Index(u32),
    TextureUnit(u32),
    Attribute(u32),
}

type Snapshot = BTreeMap<(Place, u32), Vec<i32>>;

/// Asks for every name that the driver answers to, so that no list of ours decides what is compared.
pub fn snapshot(all: &sys::Gl) -> Snapshot {
    const UNWRITTEN: i32 = 0x5a5a_5a5a;
    let mut snapshot = Snapshot::new();
    let mut ask = |place, name, get: &dyn Fn(*mut i32)| {
        let mut values = [UNWRITTEN; 256];
        get(values.as_mut_ptr());
        // SAFETY: it takes no argument.
        if unsafe { all.GetError() } == raw_gl::NO_ERROR {
            snapshot.insert((place, name), values.into_iter().take_while(|value| *value != UNWRITTEN).collect());
        }
    };
    let has_indices = all.has(raw_gl::commands::GetIntegeri_v);
    // SAFETY: no state has as many values as there is room for.
    unsafe {
        for name in state_names().filter(|name| !is_no_setting(*name)) {
            // Floats are kept as their bits.
            ask(Place::Context, name, &|values| all.GetFloatv(name, values.cast()));
            for index in (0..2).filter(|_| has_indices) {
                ask(Place::Index(index), name, &|values| all.GetIntegeri_v(name, index, values));
            }
        }
        let per_attribute = [
            raw_gl::CURRENT_VERTEX_ATTRIB,
            raw_gl::VERTEX_ATTRIB_ARRAY_ENABLED,
            raw_gl::VERTEX_ATTRIB_ARRAY_SIZE,
            raw_gl::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
            raw_gl::VERTEX_ATTRIB_ARRAY_DIVISOR,
        ];
        for name in per_attribute {
            ask(Place::Attribute(1), name, &|values| all.GetVertexAttribiv(1, name, values));
        }
        for unit in [1, 7] {
            all.ActiveTexture(raw_gl::TEXTURE0 + unit);
            for name in [raw_gl::TEXTURE_BINDING_2D, raw_gl::TEXTURE_BINDING_CUBE_MAP, raw_gl::SAMPLER_BINDING] {
                ask(Place::TextureUnit(unit), name, &|values| all.GetIntegerv(name, values));
            }
        }
        all.ActiveTexture(raw_gl::TEXTURE0);
    }
    snapshot
}

fn is_no_setting(name: u32) -> bool {
    let changing = [raw_gl::TIMESTAMP, raw_gl::DEBUG_LOGGED_MESSAGES, raw_gl::DEBUG_NEXT_LOGGED_MESSAGE_LENGTH];
    let free_memory = [
        raw_gl::VBO_FREE_MEMORY_ATI..=raw_gl::RENDERBUFFER_FREE_MEMORY_ATI,
        raw_gl::GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX..=raw_gl::GPU_MEMORY_INFO_EVICTED_MEMORY_NVX,
    ];
    // Mesa's software drivers crash when they are asked for these.
    let identities = raw_gl::DEVICE_UUID_EXT..=raw_gl::DEVICE_NODE_MASK_EXT;
    changing.contains(&name) || identities.contains(&name) || free_memory.iter().any(|names| names.contains(&name))
}

pub fn differences(new: &Snapshot, found: &Snapshot) -> Vec<String> {
    let differing = new.iter().filter(|(key, values)| found.get(key) != Some(values));
    differing
        .map(|(key, values)| format!("{:?} {:#06x}: {:x?}, not {values:x?}", key.0, key.1, found.get(key)))
        .collect()
}

/// Draws, reads and transfers whose results the state tables could change, each with the result that GL defines.
/// `before` runs ahead of each.
pub fn work(gl: &Context, before: &dyn Fn() -> Result<(), Error>) -> Result<(), Error> {
    before()?;
    let texels = [RED, GREEN, BLUE, WHITE];
    let texture = Texture::builder(gl, Shape::d2(2, 2), Format::Rgba8).mipmapped().build_with_data(&texels)?;
    before()?;
    assert_eq!(texture.read::<[u8; 4]>()?, texels);

    let fragment = "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv); }";
    let textured = program(gl, COVER, fragment)?;
    before()?;
    let target = Framebuffer::offscreen(gl, 2, 2)?;
    before()?;
    assert_all(&pixels(&target)?, NOTHING);
    cover(&target, &textured, |pass| {
        pass.set_texture(&textured.texture("image")?, &texture, &Sampler::nearest(gl)?)?;
        before()
    })?;
    before()?;
    assert_eq!(pixels(&target)?, [BLUE, WHITE, RED, GREEN]);

    let painter = Painter::new(gl)?;
    let nearer = painter.pipeline().depth_test(Compare::Less).blend(Blend::ADD).build()?;
    target.render(|pass| {
        before()?;
        pass.clear_color(floats(BLUE))?;
        pass.clear_depth(0.6)?;
        before()?;
        painter.band(pass, &nearer, [-1.0, 0.0, 0.0], RED)
    })?;
    assert_eq!(pixels(&target)?[..2], [[255, 0, 255, 255], BLUE]);

    // The upper half of a point has the lower coordinate.
    let vertex = "in vec2 position; void main() { gl_PointSize = 2.0; gl_Position = vec4(position, 0.0, 1.0); }";
    let sprite = program(gl, vertex, "void main() { color = vec4(step(gl_PointCoord.y, 0.5)); }")?;
    let draw = |program: &Program, topology, positions: &[[f32; 2]]| {
        let target = Framebuffer::offscreen(gl, 2, 2)?;
        let pipeline = Pipeline::builder(program).topology(topology).build()?;
        let array = VertexArray::builder(program).vertices(&corners(gl, positions)?).build()?;
        before()?;
        target.render(|pass| pass.set_pipeline(&pipeline).and_then(|()| pass.draw(&array)))?;
        picture(&target)
    };
    assert_eq!(draw(&sprite, Topology::Points, &[[0.0, 0.0]])?, "## ..");
    let white = program(gl, COVER, "void main() { color = vec4(1.0); }")?;
    assert_eq!(draw(&white, Topology::Lines, &[[-2.0, -0.5], [2.0, -0.5]])?, ".. ##");
    if has(gl, MODERN) {
        let vertex = "in vec2 position; flat out float last;
            void main() { last = float(gl_VertexID == 2); gl_Position = vec4(position, 0, 1); }";
        let flat = modern(gl, vertex, "flat in float last; void main() { color = vec4(last); }")?;
        assert_eq!(draw(&flat, Topology::Triangles, &[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]])?, "## ##");
    }
    if gl.supports(Feature::Tessellation) && !is_es(gl) {
        let evaluation = "layout(quads) in; void main() { gl_Position = vec4(gl_TessCoord.xy * 2.0 - 1.0, 0, 1); }";
        let patches = Program::builder(gl)
            .source(Stage::Vertex, portable(COVER))
            .source(Stage::TessEvaluation, portable(evaluation))
            .source(Stage::Fragment, portable("out vec4 color; void main() { color = vec4(1); }"))
            .build()?;
        assert_eq!(draw(&patches, Topology::Patches(1), &[[0.0, 0.0]])?, "## ##");
    }
    if gl.supports(Feature::Format(Format::Rgba32Float, FormatUse::Render)) && has(gl, MODERN) {
        let wide = Framebuffer::builder(gl).color(&Texture::new(gl, Shape::d2(1, 1), Format::Rgba32Float)?).build()?;
        cover(&wide, &modern(gl, COVER, "void main() { color = vec4(-2, 3, 4, 5); }")?, |_| before())?;
        before()?;
        assert_eq!(wide.read_pixels::<[f32; 4]>(0, wide.rect())?, [[-2.0, 3.0, 4.0, 5.0]]);
    }
    if gl.limits().get(Limit::MaxSamples) >= Some(4) {
        let smooth = Framebuffer::builder(gl).color(&Renderbuffer::multisample(gl, 1, 1, Format::Rgba8, 4)?).build()?;
        smooth.render(|pass| before().and_then(|()| painter.fill(pass, &painter.plain, [0, 255, 0, 51])))?;
        before()?;
        assert_eq!(pixels(&smooth)?, [[0, 255, 0, 51]]);
    }
    Ok(())
}

#[test]
fn no_state_that_foreign_code_leaves_changes_a_result() -> Result<(), Error> {
    let gl = unwatched_context();
    let dirt = Dirt::new(&gl)?;
    assert!(dirt.switches.len() >= 9, "ES 2.0 itself has nine switches");
    work(&gl, &|| raw(&gl, || dirt.spread()))
}

#[test]
fn raw_gl_finds_the_state_of_a_new_context_after_our_work() -> Result<(), Error> {
    let gl = unwatched_context();
    let all = gl.load_all()?;
    let new = snapshot(&all);
    assert!(new.len() > 80, "ES 2.0 itself has more state than {}", new.len());
    work(&gl, &|| Ok(()))?;
    assert_eq!(differences(&new, &raw(&gl, || snapshot(&all))?), [""; 0]);
    Ok(())
}

#[test]
fn raw_gl_finds_the_state_of_a_new_context_after_other_raw_gl() -> Result<(), Error> {
    let gl = unwatched_context();
    let dirt = Dirt::new(&gl)?;
    let mut new = snapshot(&dirt.all);
    if gl.supports(Feature::CompatibilityProfile) {
        // What belongs to the fixed-function pipeline stays as it was left.
        let core = Dirt::new(&Context::builder().emulate(Emulation::none()).headless()?)?;
        let fixed = dirt.switches.iter().filter(|switch| !core.switches.contains(switch));
        let fixed: Vec<_> =
            fixed.map(|(name, _)| *name).chain([raw_gl::ALPHA_TEST_FUNC, raw_gl::TEXTURE_GEN_STR_OES]).collect();
        new.retain(|(_, name), _| !fixed.contains(name));
    }
    let dirty = raw(&gl, || {
        dirt.spread();
        snapshot(&dirt.all)
    })?;
    assert!(differences(&new, &dirty).len() > 40, "the dirt did not stick");
    assert_eq!(differences(&new, &raw(&gl, || snapshot(&dirt.all))?), [""; 0]);
    Ok(())
}

#[test]
fn a_dispatch_samples_a_cube_map_with_no_seam() {
    check(&[Feature::Compute], |gl| {
        let text = "layout(local_size_x = 1) in; uniform samplerCube sky;
            layout(std430, binding = 0) buffer Result { float result[]; };
            void main() { result[0] = textureLod(sky, vec3(1, 0.999, 0), 0.0).r; }";
        let program = Program::compute(gl, portable(text))?;
        // Only +x is lit, and the direction is on its edge with +y.
        let mut faces = [NOTHING; 24];
        faces[..4].fill(WHITE);
        let sky = Texture::with_data(gl, Shape::cube(2), Format::Rgba8, &faces)?;
        let result = Buffer::new(gl, &[0f32])?;
        gl.compute(|pass| {
            pass.set_compute_program(&program)?;
            pass.set_texture(&program.texture("sky")?, &sky, &Sampler::linear(gl)?)?;
            pass.set_storage_block(&program.storage_array("Result")?, &result)?;
            pass.dispatch([1, 1, 1])
        })?;
        let red = result.read()?[0];
        assert!((red - 0.5).abs() < 0.05, "{red}");
        Ok(())
    });
}

#[test]
fn no_operation_in_the_middle_of_a_pass_disturbs_it() {
    for (format, half) in [(Format::Rgba8, 128), (Format::Srgb8Alpha8, 188)] {
        check(&[Feature::Format(format, FormatUse::Render)], |gl| {
            let target = Framebuffer::builder(gl).color(&Texture::new(gl, Shape::d2(4, 1), format)?).build()?;
            crate::interruptions::assert_no_operation_disturbs(&target, half)
        });
    }
}
