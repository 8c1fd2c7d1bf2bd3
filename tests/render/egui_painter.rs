//! The egui painter. `tests/egui-demos` also compares it with `egui_glow`.

use std::sync::Arc;

use gl_safe::{Context, Error, Feature, Format, FormatUse, Framebuffer, Image, Limit, Sampler, Shape, Texture};
use gl_safe_egui::egui::epaint::{ImageDelta, Mesh, Primitive};
use gl_safe_egui::egui::{
    self, ClippedPrimitive, Color32, ColorImage, Rect, TextureId, TextureOptions, TexturesDelta, pos2, vec2,
};
use gl_safe_egui::{Offscreen, Painter, paint_callback};

use crate::support::{
    self, BLUE, GREEN, NOTHING, RED, WHITE, assert_all, assert_error, assert_near, check, picture, pixels,
};

const OWN: TextureId = TextureId::Managed(0);

fn rect(left: f32, top: f32, width: f32, height: f32) -> Rect {
    Rect::from_min_size(pos2(left, top), vec2(width, height))
}

fn quad(texture: TextureId, place: Rect, tint: Color32) -> ClippedPrimitive {
    let mut mesh = Mesh::with_texture(texture);
    mesh.add_rect_with_uv(place, rect(0.0, 0.0, 1.0, 1.0), tint);
    ClippedPrimitive { clip_rect: Rect::EVERYTHING, primitive: Primitive::Mesh(mesh) }
}

fn image(width: usize, texels: &[[u8; 4]]) -> ColorImage {
    ColorImage::from_rgba_premultiplied([width, texels.len() / width], texels.as_flattened())
}

fn update(painter: &mut Painter, delta: ImageDelta) -> Result<(), gl_safe_egui::Error> {
    let mut changes = TexturesDelta::default();
    changes.push(OWN, delta);
    painter.update_textures(&mut changes)
}

/// Its texture `OWN` is white.
fn painter(gl: &Context) -> Result<Painter, Error> {
    let mut painter = Painter::new(gl)?;
    update(&mut painter, ImageDelta::full(image(1, &[WHITE]), TextureOptions::NEAREST))?;
    Ok(painter)
}

fn painted(painter: &mut Painter, size: [u32; 2], primitives: &[ClippedPrimitive]) -> Result<Framebuffer, Error> {
    let target = Framebuffer::offscreen(painter.context(), size[0], size[1])?;
    painter.paint(&target, 1.0, primitives)?;
    Ok(target)
}

#[test]
fn a_mesh_is_placed_from_the_top_left_and_clipped_in_points() {
    check(&[], |gl| {
        let mut painter = painter(gl)?;
        let clipped = ClippedPrimitive {
            clip_rect: rect(1.0, -9.0, 99.0, 10.0),
            ..quad(OWN, rect(0.0, 0.0, 2.0, 2.0), Color32::RED)
        };
        let hidden = ClippedPrimitive { clip_rect: Rect::NOTHING, ..quad(OWN, rect(0.0, 0.0, 9.0, 9.0), Color32::RED) };
        let target = Framebuffer::offscreen(gl, 6, 4)?;
        painter.paint(&target, 2.0, &[clipped, hidden])?;
        assert_eq!(picture(&target)?, "..##.. ..##.. ...... ......");
        Ok(())
    });
}

#[test]
fn colours_are_premultiplied_and_blended_as_they_are_encoded() {
    check(&[], |gl| {
        let whole = rect(0.0, 0.0, 1.0, 1.0);
        let half_red = Color32::from_rgba_premultiplied(128, 0, 0, 128);
        let target =
            painted(&mut painter(gl)?, [1, 1], &[quad(OWN, whole, Color32::BLUE), quad(OWN, whole, half_red)])?;
        assert_near(pixels(&target)?[0], [128, 0, 127, 255], 1);
        Ok(())
    });
}

#[test]
fn an_opaque_colour_is_the_same_on_an_srgb_target() {
    check(&[Feature::Format(Format::Srgb8Alpha8, FormatUse::Render)], |gl| {
        let target =
            Framebuffer::builder(gl).color(&Texture::new(gl, Shape::d2(1, 1), Format::Srgb8Alpha8)?).build()?;
        painter(gl)?.paint(&target, 1.0, &[quad(OWN, rect(0.0, 0.0, 1.0, 1.0), Color32::from_rgb(5, 100, 200))])?;
        assert_near(pixels(&target)?[0], [5, 100, 200, 255], 1);
        Ok(())
    });
}

#[test]
fn a_mesh_can_have_more_vertices_than_16_bits_count() {
    check(&[], |gl| {
        let mut mesh = Mesh::with_texture(OWN);
        for _ in 0..17_000 {
            mesh.add_rect_with_uv(rect(-2.0, 0.0, 1.0, 1.0), Rect::ZERO, Color32::RED);
        }
        mesh.add_rect_with_uv(rect(1.0, 0.0, 1.0, 1.0), Rect::ZERO, Color32::GREEN);
        let primitive = ClippedPrimitive { clip_rect: Rect::EVERYTHING, primitive: Primitive::Mesh(mesh) };
        assert_eq!(pixels(&painted(&mut painter(gl)?, [2, 1], &[primitive])?)?, [NOTHING, GREEN]);
        Ok(())
    });
}

#[test]
fn a_part_of_a_texture_is_updated_and_a_freed_one_lasts_for_its_frame() {
    check(&[], |gl| {
        let mut painter = Painter::new(gl)?;
        let whole = [quad(OWN, rect(0.0, 0.0, 3.0, 2.0), Color32::WHITE)];
        update(&mut painter, ImageDelta::full(image(3, &[RED; 6]), TextureOptions::NEAREST))?;
        update(&mut painter, ImageDelta::partial([1, 1], image(2, &[GREEN, BLUE]), TextureOptions::NEAREST))?;
        assert_eq!(painter.texture(OWN).map(Texture::shape), Some(Shape::d2(3, 2)));

        let mut changes = TexturesDelta::default();
        changes.free(OWN);
        painter.update_textures(&mut changes)?;
        assert_eq!(pixels(&painted(&mut painter, [3, 2], &whole)?)?, [RED, RED, RED, RED, GREEN, BLUE]);
        painter.update_textures(&mut changes)?;
        assert!(painter.texture(OWN).is_none());
        Ok(())
    });
}

#[test]
fn the_users_own_texture_is_upright_and_can_be_replaced() {
    check(&[], |gl| {
        let mut painter = Painter::new(gl)?;
        let sampler = Sampler::nearest(gl)?;
        let texture =
            |pixels: [[u8; 4]; 2]| Texture::from_image(gl, &Image::new(1, 2, pixels.to_vec())?, Format::Rgba8);
        let id = painter.register_texture(&texture([RED, BLUE])?, &sampler);
        let whole = [quad(id, rect(0.0, 0.0, 1.0, 2.0), Color32::WHITE)];
        assert_eq!(pixels(&painted(&mut painter, [1, 2], &whole)?)?, [RED, BLUE]);
        painter.replace_texture(id, &texture([GREEN, WHITE])?, &sampler);
        assert_eq!(pixels(&painted(&mut painter, [1, 2], &whole)?)?, [GREEN, WHITE]);

        assert!(painter.remove_texture(id).is_some());
        let target = Framebuffer::offscreen(gl, 1, 2)?;
        assert_error!(painter.paint(&target, 1.0, &whole), gl_safe_egui::Error::UnknownTexture(named) if named == id);
        Ok(())
    });
}

#[test]
fn a_callback_draws_in_its_turn_and_its_place_and_leaves_no_state() {
    check(&[], |gl| {
        let bands = support::Painter::new(gl)?;
        // The right half of its viewport is the columns 3 and 4, and the clip takes the second away.
        let callback = paint_callback(rect(1.0, 0.0, 4.0, 1.0), move |pass, _| {
            bands.band(pass, &bands.plain, [0.0, 1.0, 0.0], GREEN)
        });
        let primitives = [
            quad(OWN, rect(0.0, 0.0, 6.0, 1.0), Color32::RED),
            ClippedPrimitive { clip_rect: rect(0.0, 0.0, 4.0, 2.0), primitive: Primitive::Callback(callback) },
            quad(OWN, rect(0.0, 1.0, 6.0, 1.0), Color32::BLUE),
        ];
        let found = pixels(&painted(&mut painter(gl)?, [6, 2], &primitives)?)?;
        assert_eq!(found[..6], [RED, RED, RED, GREEN, RED, RED]);
        assert_all(&found[6..], BLUE);
        Ok(())
    });
}

#[test]
fn a_clear_empties_its_rectangle_inside_the_clip_and_nothing_else() {
    check(&[], |gl| {
        let clear = ClippedPrimitive {
            clip_rect: rect(0.0, 0.0, 3.0, 1.0),
            primitive: Primitive::Clear(rect(1.0, 0.0, 9.0, 9.0)),
        };
        let before = quad(OWN, rect(0.0, 0.0, 4.0, 2.0), Color32::RED);
        let after = quad(OWN, rect(2.0, 0.0, 1.0, 2.0), Color32::BLUE);
        let target = painted(&mut painter(gl)?, [4, 2], &[before, clear, after])?;
        assert_eq!(pixels(&target)?, [RED, NOTHING, BLUE, RED, RED, RED, BLUE, RED]);
        Ok(())
    });
}

#[test]
fn a_texture_is_mirrored_and_has_mipmaps_as_its_options_ask() {
    check(&[], |gl| {
        let mut painter = Painter::new(gl)?;
        let mirrored = TextureOptions { wrap_mode: egui::TextureWrapMode::MirroredRepeat, ..TextureOptions::NEAREST };
        update(&mut painter, ImageDelta::full(image(2, &[RED, BLUE]), mirrored))?;
        let mut mesh = Mesh::with_texture(OWN);
        mesh.add_rect_with_uv(rect(0.0, 0.0, 4.0, 1.0), rect(0.0, 0.0, 2.0, 1.0), Color32::WHITE);
        let twice = ClippedPrimitive { clip_rect: Rect::EVERYTHING, primitive: Primitive::Mesh(mesh) };
        assert_eq!(pixels(&painted(&mut painter, [4, 1], &[twice])?)?, [RED, BLUE, BLUE, RED]);

        let mipmapped = TextureOptions::NEAREST.with_mipmap_mode(Some(egui::TextureFilter::Nearest));
        let shrunk = [quad(OWN, rect(0.0, 0.0, 1.0, 1.0), Color32::WHITE)];
        update(&mut painter, ImageDelta::full(image(2, &[RED, BLUE, BLUE, RED]), mipmapped))?;
        assert_near(pixels(&painted(&mut painter, [1, 1], &shrunk)?)?[0], [128, 0, 128, 255], 1);
        update(&mut painter, ImageDelta::partial([1, 0], image(1, &[RED]), mipmapped))?;
        assert_near(pixels(&painted(&mut painter, [1, 1], &shrunk)?)?[0], [191, 0, 64, 255], 1);
        Ok(())
    });
}

#[test]
fn an_error_of_the_painter_passes_through_a_frame_of_the_library() {
    let own = Error::from(gl_safe_egui::Error::Gl(Error::ContextLost));
    assert!(matches!(own, Error::ContextLost));
    let other = Error::from(gl_safe_egui::Error::InvalidMesh);
    assert_eq!(other.to_string(), gl_safe_egui::Error::InvalidMesh.to_string());
}

#[test]
fn dithering_mixes_the_two_nearest_values() {
    check(&[], |gl| {
        let mut painter = Painter::new(gl)?;
        update(&mut painter, ImageDelta::full(image(1, &[[128, 128, 128, 255]]), TextureOptions::NEAREST))?;
        // 128 times 101 / 255 is 50.7.
        let whole = [quad(OWN, rect(0.0, 0.0, 16.0, 16.0), Color32::from_gray(101))];
        assert_all(&pixels(&painted(&mut painter, [16, 16], &whole)?)?, [51, 51, 51, 255]);
        painter.set_dithering(true);
        let mut reds: Vec<_> =
            pixels(&painted(&mut painter, [16, 16], &whole)?)?.iter().map(|pixel| pixel[0]).collect();
        reds.sort_unstable();
        reds.dedup();
        assert_eq!(reds, [50, 51]);
        Ok(())
    });
}

#[test]
fn wrong_input_is_a_typed_error_and_the_painter_goes_on() {
    use gl_safe_egui::Error::{ForeignCallback, Gl, InvalidMesh, InvalidScale, UnknownTexture};

    check(&[], |gl| {
        let mut painter = Painter::new(gl)?;
        let part = ImageDelta::partial([1, 0], image(1, &[RED]), TextureOptions::NEAREST);
        assert_error!(update(&mut painter, part.clone()), UnknownTexture(OWN));
        update(&mut painter, ImageDelta::full(image(1, &[WHITE]), TextureOptions::NEAREST))?;
        assert_error!(update(&mut painter, part), Gl(Error::OutOfRange { .. }));
        assert_eq!(Some(painter.max_texture_side() as u32), gl.limits().get(Limit::MaxTextureSize));

        let target = Framebuffer::offscreen(gl, 1, 1)?;
        let good = quad(OWN, rect(0.0, 0.0, 1.0, 1.0), Color32::GREEN);
        for scale in [0.0, -1.0, f32::NAN, f32::INFINITY] {
            assert_error!(painter.paint(&target, scale, &[]), InvalidScale(_));
        }
        for index in [4, 1 << 16, 1 << 31] {
            let Primitive::Mesh(mut mesh) = good.primitive.clone() else { unreachable!() };
            mesh.indices[0] = index;
            let past_its_vertices = ClippedPrimitive { primitive: Primitive::Mesh(mesh), ..good };
            assert_error!(painter.paint(&target, 1.0, &[good.clone(), past_its_vertices]), InvalidMesh);
        }
        let foreign = egui::PaintCallback { rect: rect(0.0, 0.0, 1.0, 1.0), callback: Arc::new(()) };
        let foreign = ClippedPrimitive { primitive: Primitive::Callback(foreign), ..good };
        assert_error!(painter.paint(&target, 1.0, &[foreign]), ForeignCallback);

        assert_eq!(pixels(&painted(&mut painter, [1, 1], &[good])?)?, [GREEN]);
        Ok(())
    });
}

#[test]
fn an_offscreen_screen_takes_clicks_and_text_and_draws_the_same_each_time() {
    check(&[], |gl| {
        let capture = || {
            let mut screen = Offscreen::new(gl, 120, 60)?;
            let mut name = String::new();
            screen.click(pos2(20.0, 8.0));
            screen.send(egui::Event::Text("typed".to_owned()));
            let image = screen.capture(|ui| drop(ui.text_edit_singleline(&mut name)))?;
            assert_eq!(name, "typed");
            Ok::<_, Error>(image)
        };
        let image = capture()?;
        assert!(image.pixels().iter().any(|pixel| pixel[0] > 140), "no text is drawn");
        assert_eq!(image, capture()?);
        Ok(())
    });
}

#[test]
fn an_offscreen_screen_has_a_theme_a_scale_and_the_users_textures() {
    check(&[], |gl| {
        let mut screen = Offscreen::new(gl, 40, 40)?;
        screen.egui().all_styles_mut(|style| style.visuals.panel_fill = Color32::BLUE);
        screen.set_pixels_per_point(2.0)?;
        let green = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &GREEN)?;
        let id = screen.painter_mut().register_texture(&green, &Sampler::nearest(gl)?);
        let mut frames = 0;
        let image = screen.capture(|ui| {
            ui.image((id, vec2(10.0, 10.0)));
            // As a spinner does.
            ui.request_repaint();
            frames += 1;
        })?;
        assert_eq!([image.pixel(18, 18), image.pixel(22, 22)], [GREEN, BLUE]);
        assert_eq!(frames, 21);
        Ok(())
    });
}
