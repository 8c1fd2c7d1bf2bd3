//! The textures that meshes name.

use std::collections::{BTreeMap, HashMap};

use egui::epaint::ImageDelta;
use egui::{ImageData, TextureFilter, TextureId, TextureOptions, TextureWrapMode, TexturesDelta};
use gl_safe::{Context, Feature, Filter, Format, Rect, Sampler, Shape, Texture, Wrap};

use crate::error::Error;

/// Far from the small numbers that a program may choose for `replace_texture`.
const FIRST_USER_ID: u64 = 1 << 32;

pub(crate) struct Entry {
    pub texture: Texture,
    pub sampler: Sampler,
    /// Whether it is the user's, and so has its bottom row first.
    pub is_upside_down: bool,
}

pub(crate) struct Textures {
    entries: BTreeMap<TextureId, Entry>,
    samplers: HashMap<TextureOptions, Sampler>,
    /// Those that egui has freed, and the last frame may still show.
    freed: Vec<TextureId>,
    next_user_id: u64,
}

impl Textures {
    pub fn new() -> Self {
        Self { entries: BTreeMap::new(), samplers: HashMap::new(), freed: Vec::new(), next_user_id: FIRST_USER_ID }
    }

    pub fn get(&self, id: TextureId) -> Option<&Entry> {
        self.entries.get(&id)
    }

    pub fn remove(&mut self, id: TextureId) -> Option<Texture> {
        self.entries.remove(&id).map(|entry| entry.texture)
    }

    pub fn unused_id(&mut self) -> TextureId {
        while self.entries.contains_key(&TextureId::User(self.next_user_id)) {
            self.next_user_id += 1;
        }
        let id = TextureId::User(self.next_user_id);
        self.next_user_id += 1;
        id
    }

    pub fn insert_users(&mut self, id: TextureId, texture: &Texture, sampler: &Sampler) {
        self.entries.insert(id, Entry { texture: texture.clone(), sampler: sampler.clone(), is_upside_down: true });
    }

    /// egui sends each change once, so one that fails must not keep the others from being made.
    pub fn update(&mut self, gl: &Context, changes: &mut TexturesDelta) -> Result<(), Error> {
        for id in self.freed.drain(..) {
            self.entries.remove(&id);
        }
        self.freed.extend(changes.free.drain());
        let mut outcome = Ok(());
        for (id, deltas) in changes.set.drain() {
            for delta in &deltas {
                let applied = self.apply(gl, id, delta);
                outcome = outcome.and(applied);
            }
        }
        outcome
    }

    fn apply(&mut self, gl: &Context, id: TextureId, delta: &ImageDelta) -> Result<(), Error> {
        let ImageData::Color(image) = &delta.image;
        let [width, height] = image.resolution().map(saturated);
        let texture = match delta.pos {
            None => self.whole_texture(gl, id, Shape::d2(width, height), delta.options)?,
            Some(_) => self.get(id).ok_or(Error::UnknownTexture(id))?.texture.clone(),
        };
        let [x, y] = delta.pos.unwrap_or_default().map(saturated);
        texture.write_region(Rect::new(x, y, width, height), image.pixels())?;

        let has_mipmaps = texture.levels() > 1;
        if has_mipmaps {
            texture.generate_mipmaps()?;
        }
        let mipmap_mode = delta.options.mipmap_mode.filter(|_| has_mipmaps);
        let sampler = self.sampler(gl, delta.options.with_mipmap_mode(mipmap_mode))?;
        self.entries.insert(id, Entry { texture, sampler, is_upside_down: false });
        Ok(())
    }

    /// A texture that is set on every frame, such as a video's, keeps its storage.
    fn whole_texture(
        &self,
        gl: &Context,
        id: TextureId,
        shape: Shape,
        options: TextureOptions,
    ) -> Result<Texture, Error> {
        // egui takes mipmaps as a wish, which a context may be unable to grant.
        let is_power_of_two = shape.width().is_power_of_two() && shape.height().is_power_of_two();
        let has_mipmaps = options.mipmap_mode.is_some() && (is_power_of_two || gl.supports(Feature::NpotTextures));
        let levels = if has_mipmaps { shape.max_levels() } else { 1 };

        let old = self.get(id).filter(|entry| !entry.is_upside_down).map(|entry| &entry.texture);
        match old {
            Some(old) if old.shape() == shape && old.levels() == levels => Ok(old.clone()),
            _ => Ok(Texture::builder(gl, shape, Format::Rgba8).levels(levels).build()?),
        }
    }

    fn sampler(&mut self, gl: &Context, options: TextureOptions) -> Result<Sampler, Error> {
        if let Some(known) = self.samplers.get(&options) {
            return Ok(known.clone());
        }
        let wrap = match options.wrap_mode {
            TextureWrapMode::ClampToEdge => Wrap::Clamp,
            TextureWrapMode::Repeat => Wrap::Repeat,
            TextureWrapMode::MirroredRepeat => Wrap::Mirror,
        };
        let sampler = Sampler::builder(gl)
            .magnify(filter(options.magnification))
            .minify(filter(options.minification))
            .mipmap(options.mipmap_mode.map(filter))
            .wrap(wrap)
            .build()?;
        self.samplers.insert(options, sampler.clone());
        Ok(sampler)
    }
}

fn filter(filter: TextureFilter) -> Filter {
    match filter {
        TextureFilter::Nearest => Filter::Nearest,
        TextureFilter::Linear => Filter::Linear,
    }
}

/// A size that does not fit is past every limit, and gives that error.
fn saturated(texels: usize) -> u32 {
    u32::try_from(texels).unwrap_or(u32::MAX)
}
