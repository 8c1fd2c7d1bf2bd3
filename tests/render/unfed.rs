//! What a program consumes is supplied, or refused with advice.

use gl_safe::*;

use crate::support::*;

const OLD: Feature = Feature::Glsl(GlslVersion::desktop(120));

fn old(gl: &Context, statements: &str) -> Result<Program, Error> {
    // Mesa's core profile takes this version, without its built-ins.
    gl.require(Feature::CompatibilityProfile)?;
    let vertex = format!("#version 120\nattribute vec2 position; varying vec4 tint; void main() {{ {statements} }}");
    Program::from_sources(gl, vertex, "#version 120\nvarying vec4 tint; void main() { gl_FragColor = tint; }")
}

#[track_caller]
fn assert_advice<T>(outcome: Result<T, Error>, rule: Rule, advice: &str) {
    let error = outcome.map(drop).unwrap_err();
    assert!(error.rule() == Some(rule) && error.to_string().contains(advice), "{error}");
}

#[test]
fn the_built_ins_of_the_compatibility_profile_are_refused_by_name() {
    check(&[OLD, Feature::CompatibilityProfile], |gl| {
        for position in ["gl_Vertex", "ftransform()"] {
            let program = old(gl, &format!("tint = vec4(1); gl_Position = {position};"))?;
            assert_advice(Pipeline::builder(&program).build(), Rule::OldBuiltIn, "`attribute vec4 position`");
        }
        let reads =
            ["gl_Color", "gl_MultiTexCoord1", "gl_Normal.xyzz", "gl_ModelViewMatrix[0]", "gl_LightSource[0].diffuse"];
        for (read, name) in
            reads.into_iter().zip(["gl_Color", "gl_MultiTexCoord1", "gl_Normal", "gl_ModelView", "gl_Light"])
        {
            let program = old(gl, &format!("tint = {read}; gl_Position = vec4(position, 0, 1);"))?;
            assert_advice(shade(&program, 1, |_| Ok(())), Rule::OldBuiltIn, name);
        }
        let program = old(gl, "tint = vec4(gl_DepthRange.far); gl_Position = vec4(position, 0, 1);")?;
        assert_eq!(shade(&program, 1, |_| Ok(()))?, [WHITE]);
        Ok(())
    });
}

sys::table! { struct Matrices { Translatef } }

#[test]
fn a_matrix_that_raw_gl_has_set_still_reaches_the_shader() {
    check(&[OLD, Feature::CompatibilityProfile], |gl| {
        let program = old(gl, "tint = vec4(1); gl_Position = gl_ModelViewMatrix * vec4(position, 0, 1);")?;
        let raw: Matrices = gl.load()?;
        // SAFETY: it takes no pointer.
        let row = shade(&program, 2, |pass| unsafe { pass.with_raw_gl(|| (raw.Translatef)(1.0, 0.0, 0.0)) })?;
        assert_eq!(row, [NOTHING, WHITE]);
        Ok(())
    });
}

#[test]
fn a_subroutine_with_a_choice_is_refused() {
    check(&[Feature::Glsl(GlslVersion::desktop(400))], |gl| {
        let with_functions = |functions: &str| {
            let fragment = format!(
                "#version 400\nsubroutine vec4 Paint(); {functions} subroutine uniform Paint paint;
                out vec4 color; void main() {{ color = paint(); }}"
            );
            Program::from_sources(gl, format!("#version 400\n{COVER}"), fragment)
        };
        let red = "subroutine(Paint) vec4 red() { return vec4(1, 0, 0, 1); }";
        assert_eq!(shade(&with_functions(red)?, 1, |_| Ok(()))?, [RED]);
        let both = with_functions(&format!("{red} subroutine(Paint) vec4 none() {{ return vec4(0); }}"))?;
        assert_advice(shade(&both, 1, |_| Ok(())), Rule::Subroutine, "\"paint\" of the fragment shader");
        Ok(())
    });
}

sys::table! { struct Asking { IsEnabled } }

#[test]
fn a_point_with_no_size_is_one_pixel_on_gl_and_refused_on_es() {
    check(&[], |gl| {
        let vertex = "in float column; void main() { gl_Position = vec4((column + 0.5) / 4.0 - 1.0, 0.0, 0.0, 1.0); }";
        let program = program(gl, vertex, "void main() { color = vec4(1.0); }")?;
        let points = Pipeline::builder(&program).topology(Topology::Points).build();
        if is_es(gl) {
            assert_rule(points, Rule::PointSize);
            return Ok(());
        }
        let dots = Dots::new(gl)?;
        let vertices = dots.array().build()?;
        let raw: Asking = gl.load()?;
        let row = dots.show(|pass| {
            pass.set_pipeline(&points?)?;
            pass.draw_with(&vertices, 2..3)?;
            // SAFETY: the draw left the context current, and this changes nothing.
            assert_eq!(unsafe { (raw.IsEnabled)(sys::gl::PROGRAM_POINT_SIZE) }, sys::gl::FALSE);
            Ok(())
        })?;
        assert_eq!(row, "..#.....");
        Ok(())
    });
}

#[test]
fn a_storage_image_must_have_the_format_that_it_is_declared_with() {
    let formats = [
        ("rgba8", Format::Rgba8),
        ("rgba8_snorm", Format::Rgba8Snorm),
        ("rgba16f", Format::Rgba16Float),
        ("r32f", Format::R32Float),
    ];
    check(&[Feature::Compute, Feature::StorageImages], |gl| {
        for (qualifier, fitting) in formats {
            let text = format!(
                "#define FORMAT {qualifier}
                layout(local_size_x = 1) in; layout(binding = 0, FORMAT) writeonly uniform image2D image;
                void main() {{ imageStore(image, ivec2(0), vec4(1)); }}"
            );
            let program = Program::compute(gl, portable(&text))?;
            for (_, format) in formats {
                let texture = Texture::new(gl, Shape::d2(1, 1), format)?;
                let set = gl.compute(|pass| {
                    pass.set_compute_program(&program)?;
                    pass.set_storage_image(&program.storage_image("image")?, &texture, 0)
                });
                if format == fitting {
                    set?;
                } else {
                    assert_error!(set, Error::TypeMismatch { declared, .. } if declared.contains(qualifier));
                }
            }
        }
        Ok(())
    });
}

/// GL 4.6, table 8.26.
#[test]
fn packed_and_integer_storage_images_have_the_qualifiers_of_the_specification() {
    let formats = [
        ("rgb10_a2", "", Format::Rgb10A2),
        ("rgb10_a2ui", "u", Format::Rgb10A2Uint),
        ("r11f_g11f_b10f", "", Format::Rg11B10Float),
        ("rg16i", "i", Format::Rg16Int),
    ];
    check(&[Feature::Glsl(GlslVersion::desktop(430))], |gl| {
        for (qualifier, prefix, format) in formats {
            let text = format!(
                "#version 430
                layout(local_size_x = 1) in; layout(binding = 0, {qualifier}) writeonly uniform {prefix}image2D image;
                void main() {{ imageStore(image, ivec2(0), {prefix}vec4(1)); }}"
            );
            let program = Program::compute(gl, text)?;
            let texture = Texture::new(gl, Shape::d2(1, 1), format)?;
            crate::compute::run(&program, 1, |pass| {
                pass.set_storage_image(&program.storage_image("image")?, &texture, 0)
            })?;
            assert_ne!(texture.read::<u32>()?, [0], "{qualifier}");
        }
        Ok(())
    });
}
