//! Pictures that the browser holds, which go to a texture without passing through our memory.

use gl_sys::gl;
use wasm_bindgen::prelude::{JsCast, JsValue, wasm_bindgen};
use web_sys::{HtmlCanvasElement, HtmlImageElement, HtmlMediaElement, HtmlVideoElement, ImageBitmap, OffscreenCanvas};

use crate::catalog::{Feature, Id, tables};
use crate::context::{Context, Direction, Gl, UNPACK_COLORSPACE_CONVERSION_WEBGL, UNPACK_FLIP_Y_WEBGL};
use crate::error::{Error, Rule};
use crate::format::Format;
use crate::framebuffer::{Blit, Framebuffer};
use crate::native::{JsContext, describe};
use crate::sealed::Sealed;
use crate::texture::{Attachment, Place, Region, Shape, Texture, check_fit};
use crate::texture_kind::TextureKind;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(method, catch)]
    fn texSubImage2D(
        this: &JsContext,
        target: u32,
        level: u32,
        x: u32,
        y: u32,
        format: u32,
        kind: u32,
        source: &JsValue,
    ) -> Result<(), JsValue>;

    #[wasm_bindgen(method, catch)]
    #[allow(clippy::too_many_arguments)]
    fn texSubImage3D(
        this: &JsContext,
        target: u32,
        level: u32,
        x: u32,
        y: u32,
        z: u32,
        width: u32,
        height: u32,
        depth: u32,
        format: u32,
        kind: u32,
        source: &JsValue,
    ) -> Result<(), JsValue>;

    #[wasm_bindgen(method)]
    #[allow(clippy::too_many_arguments)]
    fn copyTexSubImage2D(
        this: &JsContext,
        target: u32,
        level: u32,
        to_x: u32,
        to_y: u32,
        x: u32,
        y: u32,
        width: u32,
        height: u32,
    );
}

/// A picture that the browser holds: an `ImageBitmap`, a `HtmlImageElement`, a `HtmlVideoElement` at its present frame, a
/// `HtmlCanvasElement` or an `OffscreenCanvas`.
///
/// A texture gets its colours as its file has them, with no colour profile applied and no premultiplied alpha. For an
/// `ImageBitmap` that is decided when it is made, so give `createImageBitmap` the options `premultiplyAlpha: "none"` and
/// `colorSpaceConversion: "none"`.
///
/// An `<img>` with a `srcset`, or of an SVG file, does not tell the size that it uploads. Make an `ImageBitmap` of it.
pub trait ImageSource: Sealed + AsRef<JsValue> {
    /// Its width and height in pixels, which are 0 until it has loaded.
    fn pixel_size(&self) -> [u32; 2];
}

impl Sealed for ImageBitmap {}
impl Sealed for HtmlImageElement {}
impl Sealed for HtmlVideoElement {}

impl ImageSource for ImageBitmap {
    fn pixel_size(&self) -> [u32; 2] {
        [self.width(), self.height()]
    }
}

impl ImageSource for HtmlImageElement {
    fn pixel_size(&self) -> [u32; 2] {
        if self.complete() { [self.natural_width(), self.natural_height()] } else { [0; 2] }
    }
}

impl ImageSource for HtmlVideoElement {
    fn pixel_size(&self) -> [u32; 2] {
        let has_frame = self.ready_state() >= HtmlMediaElement::HAVE_CURRENT_DATA;
        if has_frame { [self.video_width(), self.video_height()] } else { [0; 2] }
    }
}

impl ImageSource for HtmlCanvasElement {
    fn pixel_size(&self) -> [u32; 2] {
        [self.width(), self.height()]
    }
}

impl ImageSource for OffscreenCanvas {
    fn pixel_size(&self) -> [u32; 2] {
        [self.width(), self.height()]
    }
}

/// Which row of a picture is a texture's first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FirstRow {
    Top,
    Bottom,
}

impl Texture {
    /// Makes a 2D texture with one level, and with the top of the picture at `v = 1`, as [`from_image`](Self::from_image)
    /// does.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new) and [`write_source`](Self::write_source).
    pub fn from_source(context: &Context, source: &impl ImageSource, format: Format) -> Result<Self, Error> {
        let [width, height] = loaded_size(source)?;
        let texture = Self::new(context, Shape::d2(width, height), format)?;
        texture.write_source(Region::default(), source).map(|()| texture)
    }

    /// Replaces a region of one layer with a picture of its size, whose top goes to the greatest `v`.
    ///
    /// # Errors
    ///
    /// - [`Rule::EmptySize`] until the picture has loaded, and [`Rule::ImageShape`].
    /// - [`Error::WindowSystem`] if the browser refuses, as it does a picture from another origin.
    /// - Those of [`write_region`](Self::write_region).
    pub fn write_source(&self, region: impl Into<Region>, source: &impl ImageSource) -> Result<(), Error> {
        let place = self.locate_source(&region.into(), loaded_size(source)?)?;
        // WebGL turns every kind of source over but this one.
        if source.as_ref().has_type::<ImageBitmap>() {
            return self.write_turned_over(&place, source.as_ref());
        }
        self.send_source(&place, source.as_ref(), FirstRow::Bottom)
    }

    /// Replaces a region as [`write_source`](Self::write_source) does, with the top of the picture at the least `v`, as
    /// glTF and cube maps have it.
    ///
    /// # Errors
    ///
    /// As for `write_source`.
    pub fn write_source_top_first(&self, region: impl Into<Region>, source: &impl ImageSource) -> Result<(), Error> {
        let place = self.locate_source(&region.into(), loaded_size(source)?)?;
        self.send_source(&place, source.as_ref(), FirstRow::Top)
    }

    fn locate_source(&self, region: &Region, [width, height]: [u32; 2]) -> Result<Place, Error> {
        let place = region.locate(self)?;
        check_fit(Shape::d2(place.size[0], place.size[1]), self.format(), Some((width, height)))?;
        if place.size[2] != 1 {
            return Err(self
                .handle()
                .breaks(Rule::ImageShape)
                .with_detail("a picture fills one layer; choose it with `Region::layer`"));
        }
        Ok(place)
    }

    fn send_source(&self, place: &Place, source: &JsValue, first_row: FirstRow) -> Result<(), Error> {
        let gl = self.context().activate()?;
        let js = js_context(*gl);
        let set = gl.table::<tables::Textures>()?.PixelStorei;
        let pixel = if gl.has(Id::SizedFormats) { place.format.info().pixel } else { place.format.unsized_pixel() };
        let (format, kind) = pixel.ok_or(Rule::ImageShape)?;
        let [x, y, layer] = place.origin;
        let [width, height, _] = place.size;
        let target = self.image_target(layer);
        gl.edit_texture(self.shape().kind().target(), self.handle())?;
        gl.reset_pixel_store(Direction::Upload)?;
        // SAFETY: no call takes a pointer.
        unsafe {
            set(UNPACK_FLIP_Y_WEBGL, (first_row == FirstRow::Bottom).into());
            set(UNPACK_COLORSPACE_CONVERSION_WEBGL, gl::NONE as i32);
        }
        let sent = match self.is_volume() {
            true => js.texSubImage3D(target, place.level, x, y, layer, width, height, 1, format, kind, source),
            false => js.texSubImage2D(target, place.level, x, y, format, kind, source),
        };
        // SAFETY: it takes no pointer.
        unsafe { set(UNPACK_FLIP_Y_WEBGL, 0) };
        sent.map_err(|exception| Error::window_system("take the picture", describe(&exception)))?;
        // What an `<img>` uploads need not have the size that it tells.
        if source.has_type::<HtmlImageElement>() { gl.check_allocation() } else { gl.check_outside_passes() }
    }

    /// Has the GPU turn it over, on its way from a texture in between.
    fn write_turned_over(&self, place: &Place, source: &JsValue) -> Result<(), Error> {
        let context = self.context();
        let [x, y, layer] = place.origin;
        let [width, height, _] = place.size;
        // WebGL 1 cannot copy to sRGB, so there the bytes go through our memory.
        let is_copied = context.supports(Feature::Blit) || !self.format().is_srgb();
        let between =
            Self::new(context, Shape::d2(width, height), if is_copied { self.format() } else { Format::Rgba8 })?;
        between.send_source(&Region::default().locate(&between)?, source, FirstRow::Top)?;
        if !is_copied {
            return self.write_place(place, between.read_image()?.as_bytes());
        }
        let from = Framebuffer::builder(context).color(&between).build()?;
        if context.supports(Feature::Blit) {
            let to =
                Framebuffer::builder(context).color(Attachment::from(self).level(place.level).layer(layer)).build()?;
            return from.blit_with(&to, Blit::color(0).destination(place.rect()).mirror_y());
        }
        let gl = context.activate()?;
        let js = js_context(*gl);
        from.bind_for_reading(*gl, 0)?;
        gl.edit_texture(self.shape().kind().target(), self.handle())?;
        for row in 0..height {
            js.copyTexSubImage2D(self.image_target(layer), place.level, x, y + row, 0, height - 1 - row, width, 1);
        }
        gl.check_outside_passes()
    }

    fn image_target(&self, layer: u32) -> u32 {
        let kind = self.shape().kind();
        if kind == TextureKind::Cube { gl::TEXTURE_CUBE_MAP_POSITIVE_X + layer } else { kind.target() }
    }
}

fn js_context(gl: Gl<'_>) -> &JsContext {
    gl.context().binding().webgl().js_context().unchecked_ref()
}

fn loaded_size(source: &impl ImageSource) -> Result<[u32; 2], Error> {
    let size = source.pixel_size();
    if size.contains(&0) {
        Err(Error::from(Rule::EmptySize).with_detail("the picture has not loaded, or is closed"))
    } else {
        Ok(size)
    }
}
