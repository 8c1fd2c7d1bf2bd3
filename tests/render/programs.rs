use gl_safe::*;

use crate::support::*;

#[test]
fn reflection_lists_what_is_active_and_skips_built_ins() {
    check(&[MODERN], |gl| {
        let vertex = "layout(location = 2) in mat2 turn; layout(location = 0) in uint id; uniform float sizes[2];
            void main() { gl_Position = vec4(turn[0], float(gl_VertexID) + sizes[1], id); }";
        let program = modern(
            gl,
            vertex,
            "uniform samplerCube sky; void main() { color = texture(sky, vec3(gl_DepthRange.far)); }",
        )?;
        let list = |variables: &[Variable]| {
            let mut all: Vec<_> =
                variables.iter().map(|it| format!("{} {}[{}]", it.data_type(), it.name(), it.array_len())).collect();
            all.sort();
            all
        };
        assert_eq!(
            [list(program.inputs()), list(program.uniforms())],
            [["mat2 turn[1]", "uint id[1]"], ["float sizes[2]", "samplerCube sky[1]"]]
        );
        assert_eq!(
            (program.inputs()[1].location(), program.stages()),
            (Some(2), &[Stage::Vertex, Stage::Fragment][..])
        );
        Ok(())
    });
}

#[test]
fn stages_that_do_not_fit_are_typed_errors() {
    check(&[], |gl| {
        assert_error!(program(gl, COVER, "in vec4 uv; void main() { color = uv; }"), Error::Link(log) if log.raw().contains("uv"));
        assert_rule(Program::builder(gl).build(), Rule::BadStages);
        Ok(())
    });
}

#[test]
fn compiled_shaders_serve_several_programs() {
    check(&[MODERN], |gl| {
        let vertex = Shader::new(gl, Stage::Vertex, portable(COVER))?;
        for color in [RED, BLUE] {
            let fragment = portable("out vec4 color; void main() { color = vec4(RED, 0, 1.0 - RED, 1); }")
                .define("RED", format!("{:?}", floats(color)[0]));
            let program =
                Program::builder(gl).shader(&vertex).shader(&vertex).source(Stage::Fragment, fragment).build()?;
            assert_eq!(shade(&program, 1, |_| Ok(()))?, [color]);
        }
        assert_error!(Program::builder(&context()).shader(&vertex).build(), Error::WrongContext { .. });
        Ok(())
    });
}

/// A program with more stages between a vertex shader that passes `position` on and a white fragment shader.
fn with_stages(gl: &Context, stages: &[(Stage, &str)]) -> Result<Program, Error> {
    let ends = [
        (Stage::Vertex, "in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }"),
        (Stage::Fragment, "out vec4 color; void main() { color = vec4(1); }"),
    ];
    ends.iter()
        .chain(stages)
        .fold(Program::builder(gl), |builder, (stage, text)| builder.source(*stage, portable(text)))
        .build()
}

fn draw_points(program: &Program, topology: Topology, positions: &[[f32; 2]], width: u32) -> Result<String, Error> {
    let gl = program.context();
    let pipeline = Pipeline::builder(program).topology(topology).build()?;
    let target = Framebuffer::offscreen(gl, width, 1)?;
    let array = VertexArray::builder(program).vertices(&corners(gl, positions)?).build()?;
    target.render(|pass| pass.set_pipeline(&pipeline).and_then(|()| pass.draw(&array)))?;
    picture(&target)
}

#[test]
fn a_geometry_shader_makes_primitives_and_takes_only_its_own_kind() {
    check(&[Feature::GeometryShaders, MODERN], |gl| {
        let text = "layout(points) in; layout(triangle_strip, max_vertices = 4) out;
            void main() { for (int at = 0; at < 4; at++) { gl_Position = gl_in[0].gl_Position + vec4(float(at / 2) * 0.5, at % 2 * 2 - 1, 0, 0); EmitVertex(); } }";
        let program = with_stages(gl, &[(Stage::Geometry, text)])?;
        assert_eq!(draw_points(&program, Topology::Points, &[[-1.0, 0.0], [0.0, 0.0]], 4)?, "#.#.");
        assert_rule(Pipeline::builder(&program).build(), Rule::Topology);
        Ok(())
    });
}

/// Each patch is one vertex: the left and right edges of a band, which is cut into `level` x `level` cells.
fn bands(gl: &Context, level: u32) -> Result<Program, Error> {
    let control = format!("layout(vertices = 1) out; void main() {{ gl_out[gl_InvocationID].gl_Position = gl_in[0].gl_Position;
        for (int at = 0; at < 4; at++) {{ gl_TessLevelOuter[at] = {level}.0; gl_TessLevelInner[at / 2] = {level}.0; }} }}");
    let evaluation = "layout(quads) in; void main() { vec4 band = gl_in[0].gl_Position; gl_Position = vec4(mix(band.x, band.y, gl_TessCoord.x), gl_TessCoord.y * 2.2 - 1.05, 0, 1); }";
    with_stages(gl, &[(Stage::TessControl, &control), (Stage::TessEvaluation, evaluation)])
}

sys::table! { struct Asking { GetIntegerv, GetError } }

#[test]
fn patches_restart_exactly_where_the_driver_says_that_they_can() {
    let gl = unwatched_context();
    let outcome = bands(&gl, 1).and_then(|program| {
        let raw: Asking = gl.load()?;
        let mut answer = 0;
        // SAFETY: it is one value. A context that lacks the query raises an error, which is taken at once.
        unsafe {
            gl.with_raw_gl(|| {
                (raw.GetIntegerv)(sys::gl::PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED, &mut answer);
                (raw.GetError)()
            })?;
        }
        let built = Pipeline::builder(&program).topology(Topology::Patches(1)).primitive_restart(true).build();
        let has_query = is_es(&gl) || gl.description().version() >= sys::Version::new(4, 4);
        if answer == 0 || !has_query {
            assert_rule(built, Rule::RestartWithPatches);
            return Ok(());
        }
        let bands = corners(&gl, &[[-1.0, -0.5], [0.5, 1.0]])?;
        let indices = IndexBuffer::new(&gl, &[0, u16::RESTART, 1])?;
        let array = VertexArray::builder(&program).vertices(&bands).indices(&indices).build()?;
        let target = Framebuffer::offscreen(&gl, 4, 1)?;
        target.render(|pass| pass.set_pipeline(&built?).and_then(|()| pass.draw(&array)))?;
        assert_eq!(picture(&target)?, "#..#");
        Ok(())
    });
    expect_support(&gl, &[Feature::Tessellation], outcome);
}

#[test]
fn tessellation_makes_primitives_of_patches_alone() {
    check(&[Feature::Tessellation], |gl| {
        let program = bands(gl, 3)?;
        assert_eq!(draw_points(&program, Topology::Patches(1), &[[-1.0, -0.5], [0.5, 1.0]], 4)?, "#..#");
        let builder = |vertices| Pipeline::builder(&program).topology(Topology::Patches(vertices));
        assert_rule(Pipeline::builder(&program).build(), Rule::Topology);
        assert_rule(builder(0).build(), Rule::Topology);
        assert_rule(Painter::new(gl)?.pipeline().topology(Topology::Patches(3)).build(), Rule::Topology);
        assert_error!(builder(1000).build(), Error::LimitExceeded { limit: Limit::MaxPatchVertices, .. });
        Ok(())
    });
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn the_cache_spares_the_compiler_and_falls_back_to_source() {
    check(&[MODERN], |gl| {
        let folder = tempfile::tempdir().unwrap();
        let build = |cache: &ProgramCache, red: f32| {
            let fragment = portable(
                "uniform sampler2D a, b; out vec4 color; void main() { color = vec4(RED, texture(a, vec2(0)).g, texture(b, vec2(0)).b, 1); }",
            );
            let program = Program::builder(gl)
                .source(Stage::Vertex, portable(COVER))
                .source(Stage::Fragment, fragment.define("RED", red))
                .cache(cache)
                .build()?;
            let set = |pass: &mut Pass<'_>, name, color: [u8; 4]| {
                pass.set_texture(
                    &program.texture(name)?,
                    &Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &color)?,
                    &Sampler::nearest(gl)?,
                )
            };
            assert_eq!(
                shade(&program, 1, |pass| set(pass, "a", GREEN).and(set(pass, "b", BLUE)))?,
                [[(red * 255.0) as u8, 255, 255, 255]]
            );
            Ok::<_, Error>(program.cache_outcome())
        };
        let cache = ProgramCache::new(folder.path().join("new/folder"));
        if build(&cache, 1.0)? == CacheOutcome::Unused {
            let mut formats = 0;
            if gl.supports(Feature::ProgramBinaries) {
                let all = gl.load_all()?;
                // SAFETY: it has one value.
                unsafe { gl.with_raw_gl(|| all.GetIntegerv(sys::gl::NUM_PROGRAM_BINARY_FORMATS, &mut formats)) }?;
            }
            assert_eq!((formats, cache.dir().exists()), (0, false));
            return Ok(());
        }
        assert_eq!(build(&cache, 1.0)?, CacheOutcome::Loaded);
        let file = std::fs::read_dir(cache.dir()).unwrap().next().unwrap().unwrap().path();
        let whole = std::fs::read(&file).unwrap();
        let with_checksum = |mut bytes: Vec<u8>| {
            let checksum = crc32fast::hash(&bytes[24..]);
            bytes[20..24].copy_from_slice(&checksum.to_le_bytes());
            bytes
        };
        let changed = |at: usize| [&whole[..at], &[!whole[at]], &whole[at + 1..]].concat();
        let of_another_driver = with_checksum(changed(36));
        let of_a_later_format = changed(16);
        for damaged in
            [vec![], whole[..whole.len() / 2].to_vec(), changed(whole.len() - 1), of_another_driver, of_a_later_format]
        {
            std::fs::write(&file, damaged).unwrap();
            assert_eq!([build(&cache, 1.0)?, build(&cache, 1.0)?], [CacheOutcome::Stored, CacheOutcome::Loaded]);
        }
        assert_eq!(build(&cache, 0.0)?, CacheOutcome::Stored);
        assert_eq!(build(&ProgramCache::new(file.join("under a file")), 1.0)?, CacheOutcome::NotStored);
        Ok(())
    });
}

#[test]
fn inputs_that_share_a_location_are_refused() {
    check(&[MODERN], |gl| {
        let text = "layout(location = 0) in mat2 a; layout(location = 1) in float b; void main() { gl_Position = vec4(a[0], a[1].x, b); }";
        match modern(gl, text, "void main() {}") {
            Err(Error::Link(_)) => assert!(is_es(gl)),
            Err(unsupported @ Error::Unsupported(_)) => return Err(unsupported),
            other => assert_rule(other, Rule::SharedLocation),
        }
        Ok(())
    });
}

#[test]
fn a_program_that_reflection_cannot_see_whole_is_refused() {
    check(&[], |gl| {
        let name = "n".repeat(9000);
        match program(
            gl,
            COVER,
            &format!("uniform sampler2D {name}; void main() {{ color = texture({name}, vec2(0.0)); }}"),
        ) {
            Err(Error::Compile(_)) => assert!(is_es(gl)),
            other => assert_rule(other, Rule::ProgramSize),
        }
        assert_rule(
            program(gl, "#extension GL_OVR_multiview : require\nlayout(num_views = 2) in;", ""),
            Rule::SpecialProgram,
        );
        Ok(())
    });
    let extension = sys::gl::extensions::GL_ARB_compute_variable_group_size;
    check(&[Feature::Extension(extension)], |gl| {
        gl.require(Feature::Extension(extension))?;
        assert_rule(
            Program::compute(
                gl,
                portable(&format!(
                    "#extension {extension} : require\nlayout(local_size_variable) in; void main() {{}}"
                )),
            ),
            Rule::SpecialProgram,
        );
        Ok(())
    });
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn the_cache_keeps_programs_apart_that_differ_only_in_a_location() {
    check(&[], |gl| {
        let folder = tempfile::tempdir().unwrap();
        let cache = ProgramCache::new(folder.path());
        let [vertex, fragment] = sources(gl, COVER, "void main() { color = vec4(1); }");
        let builder =
            Program::builder(gl).source(Stage::Vertex, vertex).source(Stage::Fragment, fragment).cache(&cache);
        for location in [3, 5, 3] {
            let program = builder.clone().input_location("position", location).build()?;
            assert_eq!(program.inputs()[0].location(), Some(location));
        }
        Ok(())
    });
}
