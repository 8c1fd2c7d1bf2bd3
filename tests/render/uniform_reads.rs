//! Reading a uniform's value back.

use gl_safe::*;

use crate::support::*;

#[test]
fn a_uniform_reads_as_zero_and_then_as_what_a_pass_gave_it() {
    let text = "uniform vec3 tint; uniform int count; uniform bvec2 flags; uniform mat2 turn; uniform float steps[3];
        void main() { color = vec4(tint * float(count), turn[1].x + steps[0] + steps[2]) * vec2(flags).xyxy; }";
    let values = [
        ("tint", Value::from([0.25f32, -2.0, 3.0])),
        ("count", Value::from(-7)),
        ("flags", Value::from([false, true])),
        ("turn", Value::from([[1.0f32, 2.0], [3.0, 4.0]])),
        ("steps", Value::array(&[5.0f32, 6.0, 7.0])),
    ];
    check(&[], |gl| {
        let program = program(gl, COVER, text)?;
        for (name, _) in &values {
            assert_all(&program.read_uniform(name)?.to_numbers(), 0.0);
        }
        shade(&program, 1, |pass| {
            values.iter().try_for_each(|(name, value)| pass.set_dynamic_uniform(&program.dynamic_uniform(name)?, value))
        })?;
        for (name, value) in &values {
            assert_eq!(&program.read_uniform(name)?, value, "{name}");
        }
        assert_eq!(program.read_uniform("steps[1]")?, Value::array(&[6.0f32, 7.0]));
        assert_error!(program.read_uniform("tnit"), Error::NotFound { .. });
        Ok(())
    });
}

#[test]
fn a_uniform_reads_as_its_initialiser() {
    let cases = [
        (330, "uvec2", "uvec2(4000000000u, 1u)", Value::from([4_000_000_000u32, 1])),
        (330, "bool", "true", Value::from(true)),
        (400, "dvec2", "dvec2(0.1lf, 1e300lf)", Value::from([0.1f64, 1e300])),
    ];
    for (version, data_type, initialiser, expected) in cases {
        check(&[Feature::Glsl(GlslVersion::desktop(version))], |gl| {
            let vertex = format!(
                "#version {version}\nuniform {data_type} given = {initialiser};
                void main() {{ gl_Position = vec4(float(given)); }}"
            );
            let program = Program::builder(gl).source(Stage::Vertex, vertex).build()?;
            assert_eq!(program.read_uniform("given")?, expected);
            Ok(())
        });
    }
}
