//! WebGL drops a draw whose program leaves a colour target unwritten, unless that target is switched off.

use gl_safe::web::Canvas;
use gl_safe::*;

use super::*;

const OLD_POINT: &str = "#version 100\nvoid main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1.0; }";
const NEW_POINT: &str = "#version 300 es\nvoid main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1.0; }";

fn draw_point(target: &Framebuffer, program: &Program) -> Result<(), Error> {
    let pipeline = Pipeline::builder(program).topology(Topology::Points).build()?;
    let vertices = VertexArray::builder(program).vertex_count(1).build()?;
    target.render(|pass| {
        pass.clear_color([0.0, 0.0, 1.0, 1.0])?;
        pass.set_pipeline(&pipeline)?;
        pass.draw(&vertices)
    })
}

#[test]
fn a_shader_of_the_old_language_writes_the_first_target_alone() -> Result<(), Error> {
    let gl = context();
    let first = Texture::new(&gl, Shape::d2(1, 1), Format::Rgba8)?;
    let second = Texture::new(&gl, Shape::d2(1, 1), Format::Rgba8)?;
    let target = Framebuffer::builder(&gl).color(&first).color(&second).build();
    if !has(&gl, Feature::MultipleTargets) {
        assert_error!(target, Error::Unsupported(_));
        return Ok(());
    }
    let target = target?;
    for uncertain in ["", "#ifdef GL_ACME_magic\nuniform lowp float magic;\n#endif\n"] {
        let fragment = format!("#version 100\n{uncertain}void main() {{ gl_FragColor = vec4(1, 0, 0, 1); }}");
        draw_point(&target, &Program::from_sources(&gl, OLD_POINT, fragment)?)?;
        assert_eq!(first.read_image()?.pixels(), [RED]);
        assert_eq!(second.read_image()?.pixels(), [BLUE]);
    }
    Ok(())
}

#[test]
fn a_shader_that_may_be_empty_draws_no_colour() -> Result<(), Error> {
    let gl = context();
    let target = Framebuffer::offscreen(&gl, 1, 1)?;
    let fragment = "#version 100\n#ifdef GL_ACME_magic\nuniform lowp float magic;\n#endif\nvoid main() {}";
    draw_point(&target, &Program::from_sources(&gl, OLD_POINT, fragment)?)?;
    assert_eq!(target.read_image()?.pixels(), [BLUE]);
    Ok(())
}

#[test]
fn a_canvas_is_left_alone_by_a_program_that_writes_another_target() -> Result<(), Error> {
    let element = new_element(1, 1);
    let mut canvas = Canvas::new(&element)?;
    let fragment = "#version 300 es\nlayout(location = 1) out lowp vec4 color; void main() { color = vec4(1); }";
    let program = Program::from_sources(canvas.context(), NEW_POINT, fragment);
    if !has(canvas.context(), Feature::MultipleTargets) {
        assert_error!(program, Error::Unsupported(_));
        return Ok(());
    }
    let program = program?;
    canvas.frame(|target| draw_point(target, &program))?;
    assert_eq!(shown(&element), [BLUE]);
    let painter = Painter::new(canvas.context())?;
    canvas.frame(|target| target.render(|pass| painter.fill(pass, &painter.plain, GREEN)))?;
    assert_eq!(shown(&element), [GREEN]);
    Ok(())
}
