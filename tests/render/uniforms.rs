use gl_safe::*;

use crate::support::*;

/// Sets a uniform, and has the shader compare it with a constant.
fn arrives<T: UniformValue>(gl: &Context, value: T, constant: &str) -> Result<(), Error> {
    let data_type = T::DATA_TYPE;
    let text = format!("uniform {data_type} value; void main() {{ color = vec4(value == {data_type}({constant})); }}");
    let program = match data_type {
        DataType::Numeric { scalar: Scalar::Double, .. } => Program::from_sources(
            gl,
            Source::new(COVER).portable_from(400, 400),
            Source::new(format!("out vec4 color; {text}")).portable_from(400, 400),
        )?,
        DataType::Numeric { scalar: Scalar::Uint, .. } => modern(gl, COVER, &text)?,
        DataType::Numeric { columns, rows, .. } if columns > 1 && columns != rows => modern(gl, COVER, &text)?,
        _ => program(gl, COVER, &text)?,
    };
    assert_eq!(shade(&program, 1, |pass| pass.set_uniform(&program.uniform("value")?, value))?, [WHITE], "{data_type}");
    Ok(())
}

/// Counts from 1, down each column.
fn matrix<T: From<u8>, const COLUMNS: usize, const ROWS: usize>(gl: &Context) -> Result<(), Error>
where
    [[T; ROWS]; COLUMNS]: UniformValue,
{
    let value = std::array::from_fn(|column| std::array::from_fn(|row| T::from((column * ROWS + row + 1) as u8)));
    arrives::<[[T; ROWS]; COLUMNS]>(
        gl,
        value,
        &(1..=COLUMNS * ROWS).map(|it| it.to_string()).collect::<Vec<_>>().join(", "),
    )
}

macro_rules! vectors {
    ($gl:ident, $a:expr, $b:expr, $one:literal, $other:literal) => {{
        arrives($gl, $a, $one)?;
        arrives($gl, [$a, $b], concat!($one, ",", $other))?;
        arrives($gl, [$a, $b, $b], concat!($one, ",", $other, ",", $other))?;
        arrives($gl, [$b, $a, $b, $a], concat!($other, ",", $one, ",", $other, ",", $one))
    }};
}

macro_rules! matrices {
    ($gl:ident, $type:ty: $($columns:literal x $rows:literal),*) => {{ $(matrix::<$type, $columns, $rows>($gl)?;)* Ok(()) }};
}

#[test]
fn every_type_of_uniform_arrives() {
    check(&[], |gl| vectors!(gl, 1.5f32, -2.0, "1.5", "-2"));
    check(&[], |gl| vectors!(gl, 7i32, -9, "7", "-9"));
    check(&[], |gl| vectors!(gl, true, false, "true", "false"));
    check(&[], |gl| matrices!(gl, f32: 2 x 2, 3 x 3, 4 x 4));
    check(&[MODERN], |gl| vectors!(gl, 4_000_000_000u32, 1, "4000000000u", "1"));
    check(&[MODERN], |gl| matrices!(gl, f32: 2 x 3, 2 x 4, 3 x 2, 3 x 4, 4 x 2, 4 x 3));
    let doubles = [Feature::DoubleUniforms, Feature::Glsl(GlslVersion::desktop(400))];
    check(&doubles, |gl| vectors!(gl, 1.0 + 2f64.powi(-40), 2.0, "1.0lf + 1.0lf / 1099511627776.0lf", "2"));
    check(&doubles, |gl| matrices!(gl, f64: 2 x 2, 3 x 3, 4 x 4, 2 x 3, 2 x 4, 3 x 2, 3 x 4, 4 x 2, 4 x 3));
}

#[test]
fn glam_and_mint_are_uniforms() {
    check(&[], |gl| {
        let columns = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 9.0]];
        arrives(gl, glam::Mat3A::from_cols_array_2d(&columns), "1, 2, 3, 4, 5, 6, 7, 8, 9")?;
        arrives(gl, mint::ColumnMatrix3::from(columns), "1, 2, 3, 4, 5, 6, 7, 8, 9")?;
        arrives(gl, glam::vec3a(1.0, 2.0, 3.0), "1, 2, 3").and(arrives(gl, mint::Point2 { x: 4, y: 5 }, "4, 5"))
    });
    check(&[MODERN], |gl| {
        arrives(gl, mint::ColumnMatrix2x3::from([[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]]), "1, 2, 3, 4, 5, 6")
    });
}

#[test]
fn arrays_their_elements_and_the_fields_of_structs_are_found() {
    check(&[], |gl| {
        let text = "uniform float a[3]; uniform bool flags[2]; struct S { float x; }; uniform S s[2];
            void main() { color = flags[1] && !flags[0] ? vec4(a[0], a[1], a[2], s[0].x + s[1].x) : vec4(0.0); }";
        let program = program(gl, COVER, text)?;
        let all = program.uniform_array::<f32>("a")?;
        let rest = program.uniform_array::<f32>("a[1]")?;
        assert_eq!((all.array_len(), rest.array_len()), (3, 2));
        let first = shade(&program, 1, |pass| {
            pass.set_uniform_array(&program.uniform_array("flags")?, &[false, true])?;
            pass.set_uniform_array(&all, &[0.2, 0.2, 0.2, 9.0])?;
            pass.set_uniform_array(&rest, &[0.4])?;
            pass.set_uniform(&program.uniform("a[2]")?, 0.6f32)
                .and(pass.set_uniform(&program.uniform("s[1].x")?, 0.8f32))
        });
        assert_eq!(first?, [[51, 102, 153, 204]]);
        assert_eq!(
            shade(&program, 1, |pass| pass.set_uniform(&program.uniform("a[0]")?, 1.0f32))?,
            [[255, 102, 153, 204]]
        );
        for name in ["a[3]", "a[-1]", "a[", "s", "a\0", ""] {
            assert_error!(program.uniform::<f32>(name), Error::NotFound { .. });
        }
        Ok(())
    });
}

#[test]
fn an_optional_look_up_tolerates_absence_but_never_a_wrong_type() {
    check(&[], |gl| {
        let program = program(
            gl,
            COVER,
            "uniform vec4 tint; uniform mat4 unused; uniform sampler2D idle; void main() { color = tint; }",
        )?;
        let unused = program.optional_uniform::<[[f32; 4]; 4]>("unused")?;
        let tint = program.optional_uniform("tint")?;
        assert_eq!((unused.is_active(), tint.is_active()), (false, true));
        let drawn = shade(&program, 1, |pass| {
            pass.set_texture(
                &program.optional_texture("idle")?,
                &Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?,
                &Sampler::linear(gl)?,
            )?;
            pass.set_uniform(&tint, floats(RED)).and(pass.set_uniform(&unused, [[0.0; 4]; 4]))
        });
        assert_eq!(drawn?, [RED]);
        assert_eq!(
            program.optional_uniform::<f32>("tint").unwrap_err().to_string(),
            "the shader declares \"tint\" as vec4, but is given float"
        );
        assert_error!(program.optional_texture("tint"), Error::TypeMismatch { .. });
        let message =
            "no active uniform is named \"tnit\"; the program has \"tint\" (one that no output depends on is inactive)";
        assert_eq!(program.uniform::<f32>("tnit").unwrap_err().to_string(), message);
        Ok(())
    });
}
