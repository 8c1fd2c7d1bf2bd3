//! Which output of a fragment shader reaches which target.

use gl_safe::*;

use crate::support::*;

fn with_fragment(gl: &Context, fragment: &str) -> Result<Program, Error> {
    Program::from_sources(gl, portable(COVER), portable(fragment))
}

fn targets(gl: &Context, formats: &[Format]) -> Result<Framebuffer, Error> {
    let mut builder = Framebuffer::builder(gl);
    for format in formats {
        builder = builder.color(&Texture::new(gl, Shape::d2(1, 1), *format)?);
    }
    builder.build()
}

fn colors(target: &Framebuffer) -> Result<Vec<[u8; 4]>, Error> {
    (0..target.color_formats().len()).map(|index| Ok(target.read_pixels(index, target.rect())?[0])).collect()
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn outputs_with_no_location_are_in_the_order_of_their_declarations_even_from_a_cache() {
    const GLSL: Feature = Feature::Glsl(GlslVersion::desktop(150));
    let fragment = "#version 150\nout vec4 albedo; out vec4 extra[2], last;
        void main() { last = vec4(1); extra[1] = vec4(0, 0, 1, 1); extra[0] = vec4(1, 0, 0, 1); albedo = vec4(0, 1, 0, 1); }";
    check(&[GLSL], |gl| {
        let folder = tempfile::tempdir().unwrap();
        let cache = ProgramCache::new(folder.path());
        let builder = Program::builder(gl).source(Stage::Vertex, format!("#version 150\n{COVER}"));
        let builder = builder.source(Stage::Fragment, fragment).cache(&cache);
        let first = builder.build()?;
        let second = builder.build()?;
        assert_eq!(second.cache_outcome() == CacheOutcome::Loaded, first.cache_outcome() == CacheOutcome::Stored);
        for program in [first, second] {
            let target = targets(gl, &[Format::Rgba8; 4])?;
            cover(&target, &program, |_| Ok(()))?;
            assert_eq!(colors(&target)?, [GREEN, RED, BLUE, WHITE]);
        }
        Ok(())
    });
}

sys::table! { struct Asking { GetIntegerv } }

#[test]
fn a_target_with_no_output_is_left_alone_by_draws_and_not_by_clears_or_blits() {
    check(&[MODERN, Feature::MultipleTargets], |gl| {
        let second =
            with_fragment(gl, "layout(location = 1) out vec4 color; void main() { color = vec4(1, 0, 0, 1); }")?;
        let pipeline = Pipeline::builder(&second).build()?;
        let square = square(&second)?;
        let target = targets(gl, &[Format::Rgba8; 2])?;
        let raw: Asking = gl.load()?;
        target.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.clear_color(floats(BLUE))?;
            for _ in 0..2 {
                pass.draw(&square)?;
                // Mesa leaves it alone in any case, so only this shows what a GPU would do.
                let mut first_buffer = -1;
                // SAFETY: the draw left the context current, and it is one integer.
                unsafe { (raw.GetIntegerv)(sys::gl::DRAW_BUFFER0, &mut first_buffer) };
                assert_eq!(first_buffer, sys::gl::NONE as i32);
                assert_eq!(colors(&target)?, [BLUE, RED]);
            }
            pass.draw(&square)
        })?;
        targets(gl, &[Format::Rgba8])?.blit_to(&target)?;
        assert_eq!(colors(&target)?, [NOTHING; 2]);
        Ok(())
    });
}

#[test]
fn an_output_must_hold_the_same_kind_of_number_as_its_target() {
    let kinds = [("vec4", Format::Rgba8), ("ivec4", Format::Rgba8Int), ("uvec4", Format::Rgba8Uint)];
    check(&[MODERN, Feature::IntegerFormats], |gl| {
        for (output, fitting) in kinds {
            let program = with_fragment(gl, &format!("out {output} color; void main() {{ color = {output}(1); }}"))?;
            let masked = Pipeline::builder(&program).color_mask(ColorMask::empty()).build()?;
            for (_, format) in kinds {
                let target = targets(gl, &[format])?;
                let drawn = cover(&target, &program, |_| Ok(()));
                if format == fitting {
                    drawn?;
                } else {
                    assert_error!(drawn, Error::TypeMismatch { declared, .. } if &*declared == output);
                }
                let with_mask = target.render(|pass| pass.set_pipeline(&masked));
                // Chromium drops such a draw whatever the mask.
                if format != fitting && is_webgl(gl) {
                    assert_error!(with_mask, Error::TypeMismatch { .. });
                } else {
                    with_mask?;
                }
            }
        }
        Ok(())
    });
}

#[test]
fn an_output_in_a_branch_that_only_the_driver_can_decide_is_drawn() {
    // Drivers have macros of their own, whose names start with two underscores.
    let fragment = "#ifndef __NO_SUCH_MACRO\n#define RESULT color\n#else\n#define RESULT unused\n#endif
        void main() { RESULT = vec4(1.0); }";
    check(&[], |gl| shade(&program(gl, COVER, fragment)?, 1, |_| Ok(())).map(|row| assert_eq!(row, [WHITE])));
}
