//! Materials, with their textures and samplers.

use std::collections::HashMap;

use anyhow::{Context as _, Result};
use gl_safe::{Block, Context, Filter, Format, Sampler, Shape, Texture, UniformBuffer, Wrap};
use glam::{Mat3, Vec3, Vec4};
use gltf::json::extensions::texture::TextureTransform;
use gltf::material::AlphaMode;
use gltf::texture::{Info, MagFilter, MinFilter, WrappingMode};

use crate::model::Model;

/// The samplers of `material.glsl`, in the order of its `BASE_COLOR` and the rest, and how each image is encoded.
pub const MAPS: [(&str, Format); 5] = [
    ("base_color_map", Format::Srgb8Alpha8),
    ("metallic_roughness_map", Format::Rgba8),
    ("normal_map", Format::Rgba8),
    ("occlusion_map", Format::Rgba8),
    ("emissive_map", Format::Srgb8Alpha8),
];

/// The block of `material.glsl`.
#[derive(Block)]
pub struct Factors {
    base_color: Vec4,
    emissive: Vec3,
    metallic: f32,
    roughness: f32,
    /// It is 0 with no normal map.
    normal_scale: f32,
    occlusion_strength: f32,
    /// It is 0 unless the alpha mode is `MASK`.
    alpha_cutoff: f32,
    is_blended: bool,
    is_unlit: bool,
    uv_transforms: [Mat3; 5],
    uv_sets: [u32; 5],
}

pub struct Material {
    pub factors: UniformBuffer<Factors>,
    /// In the order of `MAPS`.
    pub maps: Vec<(Texture, Sampler)>,
    pub is_blended: bool,
    pub is_double_sided: bool,
}

/// By their index in the file. The default material has none.
pub struct Materials(HashMap<Option<usize>, Material>);

/// One use of a texture.
struct Map<'a> {
    texture: gltf::Texture<'a>,
    uv_set: u32,
    uv_transform: Mat3,
}

struct Loader<'a> {
    gl: &'a Context,
    model: &'a Model,
    textures: HashMap<(usize, Format), Texture>,
    white: (Texture, Sampler),
}

impl Materials {
    pub fn new(gl: &Context, model: &Model) -> Result<Self> {
        let white = (Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &[[255u8; 4]])?, Sampler::nearest(gl)?);
        let mut loader = Loader { gl, model, textures: HashMap::new(), white };
        let mut materials = HashMap::new();
        for material in model.document.meshes().flat_map(|mesh| mesh.primitives()).map(|it| it.material()) {
            if let std::collections::hash_map::Entry::Vacant(place) = materials.entry(material.index()) {
                place.insert(loader.material(&material)?);
            }
        }
        Ok(Self(materials))
    }

    /// The index is that of a primitive's material.
    pub fn get(&self, index: Option<usize>) -> &Material {
        &self.0[&index]
    }
}

impl Loader<'_> {
    fn material(&mut self, material: &gltf::Material<'_>) -> Result<Material> {
        let pbr = material.pbr_metallic_roughness();
        let normal = material.normal_texture();
        let occlusion = material.occlusion_texture();
        // The older model is approximated: its diffuse colour is taken for that of a material which is no metal.
        let older = material.pbr_specular_glossiness();
        let maps = [
            older.as_ref().map_or(pbr.base_color_texture(), |older| older.diffuse_texture()).map(Map::of),
            pbr.metallic_roughness_texture().filter(|_| older.is_none()).map(Map::of),
            normal.as_ref().map(|it| Map::new(it.texture(), it.tex_coord(), it.extension_value(TRANSFORM))),
            occlusion.as_ref().map(|it| Map::new(it.texture(), it.tex_coord(), it.extension_value(TRANSFORM))),
            material.emissive_texture().map(Map::of),
        ];
        let is_blended = material.alpha_mode() == AlphaMode::Blend;
        let is_masked = material.alpha_mode() == AlphaMode::Mask;
        let factors = Factors {
            base_color: older.as_ref().map_or(pbr.base_color_factor(), |older| older.diffuse_factor()).into(),
            emissive: Vec3::from(material.emissive_factor()) * material.emissive_strength().unwrap_or(1.0),
            metallic: if older.is_some() { 0.0 } else { pbr.metallic_factor() },
            roughness: older.as_ref().map_or(pbr.roughness_factor(), |older| 1.0 - older.glossiness_factor()),
            normal_scale: normal.as_ref().map_or(0.0, |normal| normal.scale()),
            occlusion_strength: occlusion.as_ref().map_or(0.0, |occlusion| occlusion.strength()),
            alpha_cutoff: if is_masked { material.alpha_cutoff().unwrap_or(0.5) } else { 0.0 },
            is_blended,
            is_unlit: material.unlit(),
            uv_transforms: maps.each_ref().map(|map| map.as_ref().map_or(Mat3::IDENTITY, |map| map.uv_transform)),
            uv_sets: maps.each_ref().map(|map| map.as_ref().map_or(0, |map| map.uv_set)),
        };
        Ok(Material {
            factors: UniformBuffer::new(self.gl, &factors)?,
            maps: maps
                .iter()
                .zip(MAPS)
                .map(|(map, (_, format))| self.upload(map.as_ref(), format))
                .collect::<Result<_>>()?,
            is_blended,
            is_double_sided: material.double_sided(),
        })
    }

    fn upload(&mut self, map: Option<&Map<'_>>, format: Format) -> Result<(Texture, Sampler)> {
        let Some(map) = map else { return Ok(self.white.clone()) };
        let image = map.texture.source();
        let key = (image.index(), format);
        if !self.textures.contains_key(&key) {
            let pixels = self.model.image(&image).with_context(|| format!("image {}", image.index()))?;
            // glTF counts from the top row, so the rows stay in the order of the file.
            let builder = Texture::builder(self.gl, Shape::d2(pixels.width(), pixels.height()), format);
            self.textures.insert(key, builder.mipmapped().build_with_data(&pixels)?);
        }
        Ok((self.textures[&key].clone(), sampler(self.gl, &map.texture.sampler())?))
    }
}

const TRANSFORM: &str = "KHR_texture_transform";

impl<'a> Map<'a> {
    fn of(info: Info<'a>) -> Self {
        let plain = Self { texture: info.texture(), uv_set: info.tex_coord(), uv_transform: Mat3::IDENTITY };
        match info.texture_transform() {
            Some(it) => plain.transformed(it.offset(), it.rotation(), it.scale(), it.tex_coord()),
            None => plain,
        }
    }

    /// The `gltf` crate leaves the transform of a normal or an occlusion map as JSON.
    fn new(texture: gltf::Texture<'a>, uv_set: u32, transform: Option<&gltf::json::Value>) -> Self {
        let plain = Self { texture, uv_set, uv_transform: Mat3::IDENTITY };
        match transform.and_then(|json| gltf::json::deserialize::from_value::<TextureTransform>(json.clone()).ok()) {
            Some(it) => plain.transformed(it.offset.0, it.rotation.0, it.scale.0, it.tex_coord),
            None => plain,
        }
    }

    fn transformed(self, offset: [f32; 2], rotation: f32, scale: [f32; 2], uv_set: Option<u32>) -> Self {
        let uv_transform = Mat3::from_scale_angle_translation(scale.into(), -rotation, offset.into());
        Self { uv_transform, uv_set: uv_set.unwrap_or(self.uv_set), ..self }
    }
}

fn sampler(gl: &Context, sampler: &gltf::texture::Sampler<'_>) -> Result<Sampler> {
    let wrap = |mode| match mode {
        WrappingMode::ClampToEdge => Wrap::Clamp,
        WrappingMode::MirroredRepeat => Wrap::Mirror,
        WrappingMode::Repeat => Wrap::Repeat,
    };
    let (minify, mipmap) = match sampler.min_filter() {
        Some(MinFilter::Nearest) => (Filter::Nearest, None),
        Some(MinFilter::Linear) => (Filter::Linear, None),
        Some(MinFilter::NearestMipmapNearest) => (Filter::Nearest, Some(Filter::Nearest)),
        Some(MinFilter::LinearMipmapNearest) => (Filter::Linear, Some(Filter::Nearest)),
        Some(MinFilter::NearestMipmapLinear) => (Filter::Nearest, Some(Filter::Linear)),
        Some(MinFilter::LinearMipmapLinear) | None => (Filter::Linear, Some(Filter::Linear)),
    };
    let magnify = if sampler.mag_filter() == Some(MagFilter::Nearest) { Filter::Nearest } else { Filter::Linear };
    let wraps = [wrap(sampler.wrap_s()), wrap(sampler.wrap_t()), Wrap::Repeat];
    Ok(Sampler::builder(gl).magnify(magnify).minify(minify).mipmap(mipmap).wrap_axes(wraps).build()?)
}
