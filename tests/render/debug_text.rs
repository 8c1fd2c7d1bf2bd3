//! What `{:?}` shows in a user's log: the type and what tells one value from another, and never the data.

use std::fmt::Debug;

use gl_safe::*;

use crate::support::*;

#[track_caller]
fn assert_shows(value: &dyn Debug, parts: &[&str]) {
    let text = format!("{value:?}");
    for part in parts {
        assert!(text.contains(part), "{text} lacks {part:?}");
    }
}

#[test]
fn a_context_shows_its_renderer_and_its_limits() {
    check(&[], |gl| {
        let renderer = gl.description().renderer();
        assert_shows(&Context::clone(gl), &["Context", renderer]);
        assert_shows(gl.capabilities(), &["Capabilities", renderer]);
        assert_shows(gl.limits(), &["MaxTextureSize"]);
        Ok(())
    });
}

#[test]
fn what_a_draw_uses_shows_its_labels_and_names() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        painter.program.set_label("bands")?;
        assert_shows(&painter.plain, &["Pipeline", "bands", "Triangles"]);
        assert_shows(&painter.tint, &["Uniform", "tint"]);
        assert_shows(&VertexArray::builder(&painter.program), &["VertexArrayBuilder", "bands"]);

        let words = Buffer::new(gl, &[0u32; 4])?;
        words.set_label("words")?;
        assert_shows(&words.slice(1..3)?, &["words", "4..12"]);

        let target = Framebuffer::offscreen(gl, 1, 1)?;
        target.set_label("screen")?;
        target.render(|pass| {
            pass.set_pipeline(&painter.plain)?;
            assert_shows(pass, &["Pass", "screen", "bands"]);
            Ok(())
        })
    });
}

#[test]
fn an_image_shows_its_size_and_a_value_its_numbers() -> Result<(), Error> {
    assert_eq!(format!("{:?}", Image::new(3, 2, vec![RED; 6])?), "Image(3 x 2)");
    assert_shows(&Value::from([1f32, 2.5]), &["vec2", "[1.0, 2.5]"]);
    Ok(())
}

#[test]
fn an_error_that_ends_main_reads_as_its_message() {
    check(&[], |gl| {
        let error = program(gl, COVER, "void main() { color = misspelt; }").unwrap_err();
        assert_eq!(format!("{error:?}"), error.to_string());
        let Error::Compile(log) = error else { panic!("{error}") };
        let diagnostic = &log.diagnostics()[0];
        let line = diagnostic.line().unwrap();
        assert!(diagnostic.to_string().starts_with(&format!("line {line}: ")), "{diagnostic}");
        Ok(())
    });
}
