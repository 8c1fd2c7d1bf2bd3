use gl_safe::*;

use crate::support::*;

#[test]
fn a_worker_uploads_and_hands_over_a_texture_and_buffers() {
    check(&[], |gl| {
        let shared = gl.share()?;
        let worker = std::thread::spawn(move || {
            let gl = shared.into_context()?;
            let texture = Texture::with_data(&gl, Shape::d2(1, 1), Format::Rgba8, &GREEN)?;
            texture.set_label("from the worker")?;
            let vertices = Buffer::new(&gl, &[Dot { column: 2.0 }, Dot { column: 5.0 }])?;
            let indices = IndexBuffer::new(&gl, &[1u16, 2])?;
            drop(Buffer::new(&gl, &[0u8])?.hand_over()?);
            Ok::<_, Error>((texture.hand_over()?, vertices.hand_over()?, indices.hand_over()?))
        });
        let (texture, vertices, indices) = worker.join().unwrap()?;
        let refused = texture.receive(&context()).unwrap_err();
        assert!(matches!(refused.error(), Error::WrongContext { .. }));
        let texture = refused.into_inner().receive(gl)?;
        assert_eq!((texture.read::<u8>()?, gl.live_objects()[0].label()), (GREEN.to_vec(), Some("from the worker")));

        let dots = Dots::new(gl)?;
        let array = VertexArray::builder(&dots.program)
            .vertices(&vertices.receive(gl)?)
            .indices(&indices.receive(gl)?)
            .build()?;
        assert_eq!(dots.draw(&array, 0..1)?, ".....#..");
        assert_error!(dots.draw(&array, ..), Error::IndexOutOfRange { .. });
        Ok(())
    });
}

#[test]
fn only_a_sole_owner_can_hand_over_and_a_refusal_loses_nothing() {
    check(&[], |gl| {
        let texture = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &RED)?;
        let target = Framebuffer::builder(gl).color(&texture).build()?;
        let refused = texture.hand_over().unwrap_err();
        assert_eq!(refused.error().rule(), Some(Rule::ObjectInUse));
        drop(target);
        assert_eq!(refused.into_inner().hand_over()?.receive(gl)?.read::<u8>()?, RED);
        Ok(())
    });
}

#[test]
fn threads_that_make_and_drop_contexts_disturb_nobody() {
    let frames = |contexts: u8, frames: u8| {
        move || {
            for _ in 0..contexts {
                check(&[], |gl| {
                    let painter = Painter::new(gl)?;
                    let target = Framebuffer::offscreen(gl, 8, 8)?;
                    (0..frames).try_for_each(|frame| {
                        target.render(|pass| painter.fill(pass, &painter.plain, [frame, contexts, 0, 255]))?;
                        pixels(&target).map(|all| assert_all(&all, [frame, contexts, 0, 255]))
                    })
                });
            }
        }
    };
    std::thread::scope(|scope| {
        [frames(1, 200), frames(5, 2), frames(6, 1)].into_iter().for_each(|work| drop(scope.spawn(work)))
    });
}
