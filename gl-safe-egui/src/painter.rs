use std::fmt;

use egui::epaint::{Mesh, Primitive};
use egui::{ClippedPrimitive, PaintCallbackInfo, TextureId, TexturesDelta};
use gl_safe::{Context, Framebuffer, Limit, Pass, Sampler, Texture};

use crate::callback;
use crate::error::{Error, check_scale};
use crate::geometry::{Meshes, in_pixels};
use crate::shading::{Shadings, Variant};
use crate::textures::Textures;

/// Paints egui's meshes to any [`Framebuffer`], and keeps egui's textures. Dropping it frees all that it holds.
///
/// For each frame, call [`update_textures`](Self::update_textures) and then [`paint`](Self::paint).
///
/// ```
/// use gl_safe::{Context, Framebuffer};
/// use gl_safe_egui::{Painter, egui};
///
/// let gl = Context::headless()?;
/// let target = Framebuffer::offscreen(&gl, 64, 64)?;
/// let mut painter = Painter::new(&gl)?;
/// let egui = egui::Context::default();
///
/// let input = egui::RawInput { max_texture_side: Some(painter.max_texture_side()), ..Default::default() };
/// let mut output = egui.run_ui(input, |ui| {
///     ui.painter().rect_filled(ui.max_rect(), 0.0, egui::Color32::RED);
/// });
/// painter.update_textures(&mut output.textures_delta)?;
/// let primitives = egui.tessellate(output.shapes, output.pixels_per_point);
/// painter.paint(&target, output.pixels_per_point, &primitives)?;
/// assert_eq!(target.read_image()?.pixel(32, 32), [255, 0, 0, 255]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub struct Painter {
    gl: Context,
    shadings: Shadings,
    meshes: Meshes,
    textures: Textures,
    dithers: bool,
}

/// What holds for all of one call of `paint`.
struct Frame<'a> {
    target: &'a Framebuffer,
    pixels_per_point: f32,
    is_target_srgb: bool,
    /// The texture that the pass has, along with its pipeline.
    texture: Option<TextureId>,
}

impl Painter {
    /// Creates a painter for the targets of a context.
    ///
    /// # Errors
    ///
    /// [`gl_safe::Error::Unsupported`] for a context that cannot draw, such as one of OpenGL 1.1.
    pub fn new(gl: &Context) -> Result<Self, Error> {
        let mut shadings = Shadings::default();
        let plain = shadings.get(gl, Variant::default())?;
        let meshes = Meshes::new(plain.pipeline.program())?;
        Ok(Self { gl: gl.clone(), shadings, meshes, textures: Textures::new(), dithers: false })
    }

    /// The context that the painter draws with.
    pub fn context(&self) -> &Context {
        &self.gl
    }

    /// The longest side that a texture can have, for `egui::RawInput::max_texture_side`.
    pub fn max_texture_side(&self) -> usize {
        self.gl.limits().get(Limit::MaxTextureSize).unwrap_or(0) as usize
    }

    /// Chooses whether to add the faint noise that hides bands in gradients. It starts off.
    pub fn set_dithering(&mut self, dithers: bool) {
        self.dithers = dithers;
    }

    /// Makes the changes to textures that one frame of egui asks for, and leaves `changes` empty.
    ///
    /// Call it for every frame, even one that is not painted. A texture that the frame frees lasts until the next call,
    /// since the frame may still show it. Mipmaps are left out where ES 2.0 cannot have them.
    ///
    /// # Errors
    ///
    /// The first error of any change, such as a texture past [`max_texture_side`](Self::max_texture_side), or
    /// [`Error::UnknownTexture`] for a part of one that was never sent whole. The other changes are still made.
    pub fn update_textures(&mut self, changes: &mut TexturesDelta) -> Result<(), Error> {
        self.textures.update(&self.gl, changes)
    }

    /// Paints tessellated shapes over what a target holds. The target's size is that of egui's screen, in pixels.
    ///
    /// egui is designed to blend encoded colours, which needs a linear format such as that of a default window or of
    /// [`Framebuffer::offscreen`]. On an sRGB target opaque colours are the same, and translucent ones are blended as light.
    ///
    /// # Errors
    ///
    /// - [`Error::UnknownTexture`], [`Error::InvalidMesh`], [`Error::ForeignCallback`] and [`Error::InvalidScale`].
    /// - Those of a paint callback and of a draw. For example, ES 2.0 may be unable to repeat a texture whose sides are
    ///   not powers of two.
    pub fn paint(
        &mut self,
        target: &Framebuffer,
        pixels_per_point: f32,
        primitives: &[ClippedPrimitive],
    ) -> Result<(), Error> {
        check_scale(pixels_per_point)?;
        let is_target_srgb = target.color_formats().first().is_some_and(|format| format.is_srgb());
        let mut frame = Frame { target, pixels_per_point, is_target_srgb, texture: None };
        let painted = target.try_render(|pass| {
            primitives.iter().try_for_each(|primitive| self.paint_primitive(pass, &mut frame, primitive))
        });
        let emptied = self.meshes.next_frame();
        painted?;
        Ok(emptied?)
    }

    /// Lets egui show a 2D texture of yours, and gives the id to show it by. The painter keeps the texture alive.
    ///
    /// It appears the way up that [`Texture::read_image`] gives, so a picture that you rendered or loaded is upright.
    /// Its colours count as premultiplied, and as encoded in sRGB.
    pub fn register_texture(&mut self, texture: &Texture, sampler: &Sampler) -> TextureId {
        let id = self.textures.unused_id();
        self.replace_texture(id, texture, sampler);
        id
    }

    /// Makes an id show another texture of yours, as you need to when a view is resized.
    pub fn replace_texture(&mut self, id: TextureId, texture: &Texture, sampler: &Sampler) {
        self.textures.insert_users(id, texture, sampler);
    }

    /// Forgets an id, and gives the texture that it showed.
    pub fn remove_texture(&mut self, id: TextureId) -> Option<Texture> {
        self.textures.remove(id)
    }

    /// The texture that an id shows, for use in a paint callback. Those that egui made have their top row first.
    pub fn texture(&self, id: TextureId) -> Option<&Texture> {
        self.textures.get(id).map(|entry| &entry.texture)
    }

    fn paint_primitive(
        &mut self,
        pass: &mut Pass<'_>,
        frame: &mut Frame<'_>,
        ClippedPrimitive { clip_rect, primitive }: &ClippedPrimitive,
    ) -> Result<(), Error> {
        match primitive {
            Primitive::Mesh(mesh) => self.paint_mesh(pass, frame, mesh, *clip_rect),
            Primitive::Clear(rect) => {
                pass.set_clear_area(in_pixels(rect.intersect(*clip_rect), frame.pixels_per_point, frame.target))?;
                Ok(pass.clear_color([0.0; 4])?)
            }
            Primitive::Callback(callback) => {
                let info = PaintCallbackInfo {
                    viewport: callback.rect,
                    clip_rect: *clip_rect,
                    pixels_per_point: frame.pixels_per_point,
                    screen_size_px: [frame.target.width(), frame.target.height()],
                };
                callback::run(callback, frame.target, &info)
            }
        }
    }

    fn paint_mesh(
        &mut self,
        pass: &mut Pass<'_>,
        frame: &mut Frame<'_>,
        mesh: &Mesh,
        clip_rect: egui::Rect,
    ) -> Result<(), Error> {
        let scissor = in_pixels(clip_rect, frame.pixels_per_point, frame.target);
        if scissor.width == 0 || scissor.height == 0 || mesh.indices.is_empty() {
            return Ok(());
        }
        if frame.texture != Some(mesh.texture_id) {
            self.choose_texture(pass, frame, mesh.texture_id)?;
        }
        pass.set_scissor(scissor)?;
        self.meshes.draw(pass, mesh)
    }

    fn choose_texture(&mut self, pass: &mut Pass<'_>, frame: &mut Frame<'_>, id: TextureId) -> Result<(), Error> {
        let entry = self.textures.get(id).ok_or(Error::UnknownTexture(id))?;
        let variant = Variant {
            is_texture_upside_down: entry.is_upside_down,
            is_texture_srgb: entry.texture.format().is_srgb(),
            is_target_srgb: frame.is_target_srgb,
            dithers: self.dithers,
        };
        let shading = self.shadings.get(&self.gl, variant)?;
        let pixels = [frame.target.width(), frame.target.height()];
        pass.set_pipeline(&shading.pipeline)?;
        pass.set_uniform(&shading.screen_size, pixels.map(|side| side as f32 / frame.pixels_per_point))?;
        pass.set_texture(&shading.image, &entry.texture, &entry.sampler)?;
        frame.texture = Some(id);
        Ok(())
    }
}

impl fmt::Debug for Painter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Painter").field("context", &self.gl).field("dithers", &self.dithers).finish_non_exhaustive()
    }
}
