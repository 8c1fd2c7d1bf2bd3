//! The calls that wait for the GPU without blocking, which a browser needs and every driver has.

use gl_safe::*;

use crate::support::*;

#[test]
fn a_fence_can_be_awaited() {
    check_async(&[Feature::Fences], async |gl| {
        Framebuffer::offscreen(gl, 256, 256)?.render(|pass| pass.clear_color([1.0; 4]))?;
        let fence = Fence::new(gl)?;
        fence.wait_async().await?;
        assert!(fence.is_ready()?);
        Ok(())
    });
}

#[test]
fn a_timer_can_be_awaited() {
    check_async(&[Feature::TimerQueries], async |gl| {
        let timer = Query::new(gl, QueryKind::TimeElapsed)?;
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 256, 256)?;
        assert_rule(timer.result_async().await, Rule::QueryEmpty);
        timer.measure(|| target.render(|pass| painter.fill(pass, &painter.plain, RED)).and(pixels(&target)))?;
        let nanoseconds = timer.result_async().await?;
        assert!(nanoseconds > 0);
        assert_eq!(timer.try_result()?, Some(nanoseconds));
        Ok(())
    });
}

#[test]
fn an_awaited_image_is_that_of_the_time_of_the_call_in_each_kind_of_format() {
    for format in [Format::Rgba8, Format::Rgba16Float, Format::Rgba8Snorm] {
        check_async(&[Feature::Format(format, FormatUse::Render)], async move |gl| {
            let target = Framebuffer::builder(gl).color(&Texture::new(gl, Shape::d2(1, 2), format)?).build()?;
            target.render(|pass| {
                pass.set_clear_area(Rect::new(0, 1, 1, 1))?;
                pass.clear_color(floats(RED))
            })?;
            let image = target.read_image_async();
            target.render(|pass| pass.clear_color(floats(BLUE)))?;
            match image.await {
                // Mesa's ES cannot read these.
                Err(error) if format == Format::Rgba8Snorm && is_es(gl) => {
                    assert_eq!(error.rule(), Some(Rule::PixelType))
                }
                image => assert_eq!(image?.pixels(), [RED, NOTHING]),
            }
            Ok(())
        });
    }
}

#[test]
fn a_readback_can_be_awaited_or_taken_early() {
    check_async(&[Feature::PixelBuffers, Feature::BufferRead, Feature::Fences], async |gl| {
        let target = Framebuffer::offscreen(gl, 1, 1)?;
        target.render(|pass| pass.clear_color(floats(GREEN)))?;
        assert_eq!(target.start_read::<[u8; 4]>(0, target.rect())?.into_pixels()?, [GREEN]);
        let awaited = target.start_read::<[u8; 4]>(0, target.rect())?;
        awaited.wait_async().await?;
        assert!(awaited.is_ready()?);
        assert_eq!(awaited.into_pixels()?, [GREEN]);
        Ok(())
    });
}

#[test]
fn an_awaited_buffer_is_that_of_the_time_of_the_call() {
    check_async(&[Feature::BufferRead], async |gl| {
        let buffer = Buffer::new(gl, &[1u16, 2, 3])?;
        let elements = buffer.read_async();
        buffer.write(0, &[9])?;
        assert_eq!(elements.await?, [1, 2, 3]);
        assert_eq!(Buffer::<u8>::new(gl, &[])?.read_async().await?, []);
        Ok(())
    });
}

#[test]
fn a_program_can_be_awaited() {
    check_async(&[], async |gl| {
        let start = |fragment| {
            let [vertex, fragment] = sources(gl, COVER, fragment);
            Program::builder(gl).source(Stage::Vertex, vertex).source(Stage::Fragment, fragment).start()
        };
        let program = start("void main() { color = vec4(1.0); }")?.finish_async().await?;
        assert_eq!(shade(&program, 1, |_| Ok(()))?, [WHITE]);
        assert_error!(start("void main() { color = undeclared; }")?.finish_async().await, Error::Compile(_));
        Ok(())
    });
}
