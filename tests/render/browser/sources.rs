//! Textures from the pictures that a browser holds.

use gl_safe::web::ImageSource;
use gl_safe::*;
use web_sys::{HtmlImageElement, HtmlVideoElement, ImageBitmap, OffscreenCanvas};

use super::*;

/// With the top row first. Premultiplying would change the last.
const PIXELS: [[u8; 4]; 4] = [RED, GREEN, BLUE, [200, 100, 50, 3]];

fn png() -> Result<JsValue, Error> {
    let bytes = Image::new(2, 2, PIXELS.to_vec())?.to_png()?;
    Ok(call("bytes => new Blob([bytes], { type: 'image/png' })", &[&js_sys::Uint8Array::from(&bytes[..])]))
}

async fn bitmap() -> Result<ImageBitmap, Error> {
    let decode = "png => createImageBitmap(png, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' })";
    Ok(call_async(decode, &[&png()?]).await.unchecked_into())
}

/// Paints `PIXELS` as squares of this side, with the last one white.
fn paint(canvas: &JsValue, side: u32) {
    let paint = "(canvas, side) => ['#f00', '#0f0', '#00f', '#fff'].forEach((color, at) => {
        const flat = canvas.getContext('2d');
        flat.fillStyle = color;
        flat.fillRect(at % 2 * side, (at >> 1) * side, side, side);
    })";
    call(paint, &[canvas, &side.into()]);
}

/// It must give what an `Image` of the same pixels gives, whole and in a region, and the other way up on request.
fn assert_uploads(gl: &Context, source: &impl ImageSource, pixels: [[u8; 4]; 4]) -> Result<(), Error> {
    let formats = [Format::Rgba8, Format::Srgb8Alpha8];
    for format in formats.into_iter().filter(|format| gl.supports(Feature::Format(*format, FormatUse::Render))) {
        assert_eq!(Texture::from_source(gl, source, format)?.read_image()?.pixels(), pixels, "{format}");
    }
    let wide = Texture::new(gl, Shape::d2(3, 3), Format::Rgba8)?;
    wide.write_source(Rect::new(1, 1, 2, 2), source)?;
    let [a, b, c, d] = pixels;
    assert_eq!(wide.read_image()?.pixels(), [NOTHING, a, b, NOTHING, c, d, NOTHING, NOTHING, NOTHING]);
    // An upload from memory is not turned over after that.
    wide.write_region(Rect::new(0, 0, 1, 2), &[RED, BLUE])?;
    assert_eq!(wide.read_image()?.pixel(0, 2), RED);

    let array = gl.supports(Feature::TextureArrays).then_some(Shape::d2_array(2, 2, 4));
    for shape in array.into_iter().chain([Shape::cube(2)]) {
        let layered = Texture::new(gl, shape, Format::Rgba8)?;
        layered.write_source_top_first(Region::default().layer(3), source)?;
        layered.write_source(Region::default().layer(2), source)?;
        assert_eq!(layered.read_region::<[u8; 4]>(Region::default().layers(2..4))?, [c, d, a, b, a, b, c, d]);
    }
    Ok(())
}

#[test]
fn an_image_bitmap_goes_to_a_texture() {
    check_async(&[], async |gl| assert_uploads(gl, &bitmap().await?, PIXELS));
}

#[test]
fn an_image_bitmap_goes_to_a_texture_in_a_worker() {
    check_async(&[], async |gl| assert_uploads(gl, &bitmap().await?, PIXELS));
}

#[test]
fn an_image_element_goes_to_a_texture() {
    check_async(&[], async |gl| {
        let load = "async png => { const image = new Image(9, 9); image.src = URL.createObjectURL(png); await image.decode(); return image; }";
        let image: HtmlImageElement = call_async(load, &[&png()?]).await.unchecked_into();
        assert_uploads(gl, &image, PIXELS)
    });
}

#[test]
fn either_kind_of_canvas_goes_to_a_texture() {
    check(&[], |gl| {
        let element = new_element(2, 2);
        let offscreen = OffscreenCanvas::new(2, 2).unwrap();
        paint(&element, 1);
        paint(&offscreen, 1);
        assert_uploads(gl, &element, [RED, GREEN, BLUE, WHITE])?;
        assert_uploads(gl, &offscreen, [RED, GREEN, BLUE, WHITE])
    });
}

#[test]
fn a_frame_of_a_video_goes_to_a_texture() {
    check_async(&[], async |gl| {
        let film = new_element(64, 64);
        paint(&film, 32);
        // A canvas sends a frame only when something is drawn on it.
        let play = "async film => {
            const video = Object.assign(document.createElement('video'), { muted: true, srcObject: film.captureStream() });
            const repainting = setInterval(() => film.getContext('2d').fillRect(63, 63, 1, 1), 10);
            await video.play();
            await new Promise(resolve => video.requestVideoFrameCallback(resolve));
            clearInterval(repainting);
            return video;
        }";
        let video: HtmlVideoElement = call_async(play, &[&film]).await.unchecked_into();
        let image = Texture::from_source(gl, &video, Format::Rgba8)?.read_image()?;
        // A video may keep its colours as YUV.
        for ([x, y], color) in [([16, 16], RED), ([48, 16], GREEN), ([16, 48], BLUE), ([48, 48], WHITE)] {
            assert_near(image.pixel(x, y), color, 40);
        }
        Ok(())
    });
}

#[test]
fn a_picture_that_does_not_fit_or_cannot_be_had_is_a_typed_error() {
    check_async(&[], async |gl| {
        let bitmap = bitmap().await?;
        assert_rule(Texture::from_source(gl, &bitmap, Format::Rgb565), Rule::ImageShape);
        assert_rule(
            Texture::new(gl, Shape::d2(2, 3), Format::Rgba8)?.write_source(Region::default(), &bitmap),
            Rule::ImageShape,
        );
        assert_rule(
            Texture::new(gl, Shape::cube(2), Format::Rgba8)?.write_source(Region::default(), &bitmap),
            Rule::ImageShape,
        );
        let texture = Texture::new(gl, Shape::d2(2, 2), Format::Rgba8)?;
        assert_error!(texture.write_source(Rect::new(1, 0, 2, 2), &bitmap), Error::OutOfRange { .. });
        bitmap.close();
        assert_rule(texture.write_source(Region::default(), &bitmap), Rule::EmptySize);
        assert_rule(texture.write_source(Region::default(), &HtmlImageElement::new().unwrap()), Rule::EmptySize);
        let video: HtmlVideoElement = call("() => document.createElement('video')", &[]).unchecked_into();
        assert_rule(texture.write_source(Region::default(), &video), Rule::EmptySize);

        // WebGL throws for what is no picture, as it does for one from another origin.
        let impostor: HtmlCanvasElement = call("() => ({ width: 2, height: 2 })", &[]).unchecked_into();
        assert_error!(texture.write_source(Region::default(), &impostor), Error::WindowSystem { .. });
        texture.write(&PIXELS)?;
        assert_eq!(texture.read::<[u8; 4]>()?, PIXELS);
        Ok(())
    });
}
