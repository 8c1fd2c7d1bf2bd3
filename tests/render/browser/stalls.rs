//! A frame makes none of the calls that block the page until the browser's other process has answered.

use gl_safe::web::Canvas;
use gl_safe::*;

use super::*;

/// The calls are those that MDN's "WebGL best practices" names. `getBufferSubData` blocks only before a fence has passed.
const WATCH: &str = "gl => {
    const calls = [];
    const blocking = /^(getError|getParameter|getShaderParameter|getProgramParameter|checkFramebufferStatus|finish|readPixels)$/;
    for (const name in gl) if (blocking.test(name)) {
        const real = gl[name];
        gl[name] = (...parameters) => {
            const isToBuffer = name === 'readPixels' && typeof parameters[6] === 'number';
            const isKnownToPage = name === 'getParameter' && parameters[0] === gl.ARRAY_BUFFER_BINDING;
            if (!isToBuffer && !isKnownToPage) calls.push(name);
            return real.apply(gl, parameters);
        };
    }
    return calls;
}";

#[test]
fn a_frame_with_streams_uploads_and_read_backs_never_blocks() {
    run(async || {
        let element = new_element(8, 1);
        let mut canvas = Canvas::new(&element)?;
        let gl = canvas.context().clone();
        let dots = Dots::new(&gl)?;
        let mut columns = StreamBuffer::<Dot>::new(&gl, 4)?;
        let mut indices = IndexStream::<u16>::new(&gl, 4)?;
        let vertices = VertexArray::builder(&dots.program).vertices(&columns).index_stream(&indices).build()?;
        let texture = Texture::new(&gl, Shape::d2(1, 1), Format::Rgba8)?;
        let query = Query::new(&gl, QueryKind::AnySamplesPassed).ok();
        canvas.frame(|_| Ok(()))?;
        // `Context::webgl` would tell the library that other code may use the context.
        let js = call("canvas => canvas.getContext('webgl2') ?? canvas.getContext('webgl')", &[&element]);
        let calls = call(WATCH, &[&js]);
        let take_calls = || call("calls => calls.splice(0).join(' ')", &[&calls]);

        for column in [1.0, 5.0] {
            texture.write(&RED)?;
            dots.vertices.write(0, &[Dot { column }])?;
            let image = canvas.frame(|target| {
                target.render(|pass| {
                    pass.clear_color([0.0; 4])?;
                    pass.set_pipeline(&dots.pipeline)?;
                    for index in 0..2 {
                        columns.push(&[Dot { column: column + f32::from(index) }])?;
                        pass.draw_with(&vertices, indices.push(&[index])?)?;
                    }
                    Ok(())
                })?;
                Ok(query.is_some().then(|| target.read_image_async()))
            })?;
            columns.next_frame()?;
            indices.next_frame()?;
            let lit: Vec<_> = shown(&element).iter().map(|pixel| *pixel == WHITE).collect();
            assert_eq!(lit.iter().filter(|is_lit| **is_lit).count(), 2);
            assert!(lit[column as usize] && lit[column as usize + 1]);
            if let Some((query, image)) = query.as_ref().zip(image.flatten()) {
                query.measure(|| Ok(()))?;
                assert_eq!(query.result_async().await?, 0);
                assert_eq!(image.await?.pixel(column as u32, 0), WHITE);
                assert_eq!(dots.vertices.read_async().await?[0].column, column);
            }
            gl.flush()?;
            assert_eq!(take_calls(), "");
        }
        Buffer::new(&gl, &[0u8])?;
        assert_eq!(take_calls(), "getError");
        Ok(())
    });
}
