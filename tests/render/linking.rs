//! What a program can have beside plain uniforms, and the other ways to link one.

use gl_safe::*;

use crate::compute::run;
use crate::support::*;

#[test]
fn atomic_counters_count_in_their_range() {
    check(&[Feature::AtomicCounters, Feature::Compute], |gl| {
        let text = "\n#ifndef GL_ES\n#extension GL_ARB_shader_atomic_counters : enable\n#endif
            layout(binding = 0, offset = 4) uniform atomic_uint hits[2];
            layout(local_size_x = 1) in;
            void main() { atomicCounterIncrement(hits[0]); atomicCounterDecrement(hits[1]); }";
        let program = Program::compute(gl, portable(text))?;
        let buffer = &program.counter_buffers()[0];
        assert_eq!((buffer.name(), buffer.members()[0].name(), buffer.members()[0].offset()), ("binding 0", "hits", 4));
        let slot = program.counters("hits")?;
        let words = Buffer::new(gl, &[10u32; 4])?;
        run(&program, 3, |pass| pass.set_counters(&slot, words.slice(1..)?))?;
        assert_eq!(words.read()?, [10, 10, 13, 7]);
        assert_error!(run(&program, 1, |pass| pass.set_counters(&slot, words.slice(2..)?)), Error::SizeMismatch { .. });
        assert_error!(run(&program, 1, |_| Ok(())), Error::Unbound { .. });
        Ok(())
    });
}

#[test]
fn a_subroutine_stays_chosen_across_programs_and_passes() {
    check(&[Feature::Subroutines, Feature::Glsl(GlslVersion::desktop(400))], |gl| {
        let fragment = "#version 400
            subroutine vec4 Paint();
            subroutine(Paint) vec4 red() { return vec4(1, 0, 0, 1); }
            subroutine(Paint) vec4 blue() { return vec4(0, 0, 1, 1); }
            subroutine(Paint) vec4 none() { return vec4(0); }
            subroutine uniform Paint coats[2];
            out vec4 color;
            void main() { color = coats[0]() + coats[1](); }";
        let program = Program::from_sources(gl, format!("#version 400\n{COVER}"), fragment)?;
        let coats = program.subroutine_uniforms().next().unwrap();
        assert_eq!((coats.stage(), coats.name(), coats.array_len()), (Stage::Fragment, "coats", 2));
        assert_eq!(coats.functions().count(), 3);
        let choose = |pass: &mut Pass<'_>, coat, paint| {
            pass.set_subroutine(&program.subroutine(Stage::Fragment, coat, paint)?)
        };
        assert_rule(shade(&program, 1, |pass| choose(pass, "coats[0]", "none")), Rule::Subroutine);
        assert_eq!(shade(&program, 1, |pass| choose(pass, "coats[1]", "blue"))?, [BLUE]);

        let painter = Painter::new(gl)?;
        let pipeline = Pipeline::builder(&program).build()?;
        let shown = shade(&program, 1, |pass| {
            pass.draw(&painter.square)?;
            choose(pass, "coats[1]", "red")?;
            painter.fill(pass, &painter.plain, GREEN)?;
            assert_error!(choose(pass, "coats[1]", "blue"), Error::WrongProgram { .. });
            pass.set_pipeline(&pipeline)
        })?;
        assert_eq!(shown, [RED]);
        assert_error!(program.subroutine(Stage::Fragment, "coats[2]", "red"), Error::NotFound { .. });
        assert_error!(program.subroutine(Stage::Fragment, "coats", "pink"), Error::NotFound { .. });
        Ok(())
    });
}

#[test]
fn programs_that_were_started_together_finish_in_any_order() {
    check(&[MODERN], |gl| {
        let start = |body: &str| {
            let vertex = Shader::new(gl, Stage::Vertex, portable(COVER))?;
            let fragment = portable(&format!("out vec4 color; void main() {{ color = {body}; }}"));
            Program::builder(gl).shader(&vertex).source(Stage::Fragment, fragment).start()
        };
        let red = start("vec4(1, 0, 0, 1)")?;
        let wrong = start("misspelt")?;
        let dropped = start("vec4(0)")?;
        drop(dropped);
        assert_error!(wrong.finish(), Error::Compile(log) if log.to_string().contains("misspelt"));
        while !red.is_ready()? {
            std::thread::yield_now();
        }
        assert_eq!(shade(&red.finish()?, 1, |_| Ok(()))?, [RED]);
        Ok(())
    });
}

#[test]
fn inputs_and_outputs_are_placed_by_name() {
    check(&[MODERN], |gl| {
        let builder = Program::builder(gl).source(Stage::Vertex, portable(COVER));
        assert_eq!(builder.clone().input_location("position", 5).build()?.inputs()[0].location(), Some(5));
        assert_rule(builder.clone().input_location("gl_Vertex", 0).build(), Rule::BadName);
        assert_error!(builder.input_location("position", 1000).build(), Error::LimitExceeded { .. });
        Ok(())
    });
    check(&[Feature::OutputPlacement, MODERN], |gl| {
        let fragment = "#ifdef GL_ES\n#extension GL_EXT_blend_func_extended : enable\n#endif
            out vec4 red; out ivec2 code; void main() { red = vec4(1, 0, 0, 1); code = ivec2(7, 8); }";
        let program = Program::builder(gl)
            .source(Stage::Vertex, portable(COVER))
            .source(Stage::Fragment, portable(fragment))
            .output_location("red", 1)
            .output_location("code", 0)
            .build()?;
        let outputs: Vec<_> = program.outputs().iter().map(|it| format!("{} {}", it.data_type(), it.name())).collect();
        assert_eq!(outputs, ["ivec2 code", "vec4 red"]);
        let storage = |format| Renderbuffer::new(gl, 1, 1, format);
        let target =
            Framebuffer::builder(gl).color(&storage(Format::Rg32Int)?).color(&storage(Format::Rgba8)?).build()?;
        cover(&target, &program, |_| Ok(()))?;
        assert_eq!(target.read_pixels::<[i32; 4]>(0, target.rect())?[0][..2], [7, 8]);
        assert_eq!(target.read_pixels::<[u8; 4]>(1, target.rect())?, [RED]);
        Ok(())
    });
}
