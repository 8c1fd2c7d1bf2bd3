//! piglit's stock textures, and their parameters.

use anyhow::{Context as _, Result};
use gl_safe::*;

use crate::commands::comparison;
use crate::numbers::{floats, unsigned};
use crate::session::Session;
use crate::worker::Miss;

type Color = [f32; 4];

/// Red, green, blue and white.
const WHEEL: [Color; 4] = [[1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 1.0], [0.0, 0.0, 1.0, 1.0], [1.0; 4]];

/// A texture with what GL keeps beside it.
pub struct Unit {
    texture: Texture,
    minify: Filter,
    magnify: Filter,
    mipmap: Option<Filter>,
    wrap: [Wrap; 3],
    border: Option<Color>,
    compare: Option<Compare>,
    lod_bias: f32,
    base_level: u32,
    max_level: u32,
}

impl Unit {
    fn new(texture: Texture) -> Self {
        Self {
            texture,
            minify: Filter::Nearest,
            magnify: Filter::Nearest,
            mipmap: None,
            wrap: [Wrap::Clamp; 3],
            border: None,
            compare: None,
            lod_bias: 0.0,
            base_level: 0,
            max_level: u32::MAX,
        }
    }

    /// What GL samples where nothing is bound: opaque black.
    pub fn blank(gl: &Context, sampler: DataType) -> Result<Self> {
        let (kind, format, compare) = match sampler {
            DataType::ShadowSampler(kind) => (kind, Format::Depth24, Some(Compare::Never)),
            DataType::Sampler(kind, Scalar::Int) => (kind, Format::R8Int, None),
            DataType::Sampler(kind, Scalar::Uint) => (kind, Format::R8Uint, None),
            DataType::Sampler(kind, _) => (kind, Format::R8, None),
            _ => return Err(Miss::unknown("an unbound uniform")),
        };
        let shape = match kind {
            TextureKind::D1 => Shape::d1(1),
            TextureKind::D3 => Shape::d3(1, 1, 1),
            TextureKind::Cube => Shape::cube(1),
            TextureKind::D1Array => Shape::d1_array(1, 1),
            TextureKind::D2Array => Shape::d2_array(1, 1, 1),
            TextureKind::CubeArray => Shape::cube_array(1, 1),
            TextureKind::Rectangle => Shape::rectangle(1, 1),
            TextureKind::Multisample => Shape::multisample(1, 1, 4),
            _ => Shape::d2(1, 1),
        };
        Ok(Self { compare, ..Self::new(Texture::new(gl, shape, format)?) })
    }

    pub fn set(&self, pass: &mut Pass<'_>, slot: &TextureSlot) -> Result<()> {
        let mut builder = Sampler::builder(pass.context())
            .minify(self.minify)
            .magnify(self.magnify)
            .mipmap(self.mipmap)
            .wrap_axes(self.wrap)
            .lod_bias(self.lod_bias);
        builder = self.border.into_iter().fold(builder, SamplerBuilder::border_color);
        builder = self.compare.into_iter().fold(builder, SamplerBuilder::compare);
        let levels = self.base_level..=self.max_level.min(self.texture.levels() - 1);
        Ok(pass.set_texture_levels(slot, &self.texture, &builder.build()?, levels)?)
    }
}

impl Session<'_> {
    pub fn texture(&self, unit: &str) -> Result<Texture> {
        Ok(self.textures.get(&unsigned(unit)?).context("the unit has no texture")?.texture.clone())
    }

    pub fn make_texture(&mut self, words: &[&str]) -> Result<()> {
        let gl = self.gl;
        let start = words.iter().position(|word| word.parse::<u32>().is_ok()).context("it names no unit")?;
        let size = |at: usize| unsigned(words.get(start + at).context("it has too few numbers")?);
        let unit = match (&words[..start], &words[start + 1..]) {
            (["rgbw"], rest) => {
                let shape = Shape::d2(size(1)?, size(2)?);
                let color = |[x, y, _]: [u32; 3]| {
                    WHEEL[usize::from(x >= shape.width() / 2) + 2 * usize::from(y >= shape.height() / 2)]
                };
                Unit::new(painted(gl, shape, format(rest.get(2).unwrap_or(&"GL_RGBA"))?, color)?)
            }
            (["rgbw", "1D"], _) => Unit::new(painted(gl, Shape::d1(4), Format::Rgba8, |[x, ..]| WHEEL[x as usize])?),
            (["rgbw", "1DArray"], _) => Unit::new(by_layer(gl, Shape::d1_array(size(1)?, size(2)?))?),
            (["rgbw" | "junk", "2DArray"], _) => {
                Unit::new(by_layer(gl, Shape::d2_array(size(1)?, size(2)?, size(3)?))?)
            }
            (["miptree"], _) => Unit { mipmap: Some(Filter::Nearest), ..Unit::new(by_level(gl)?) },
            (["checkerboard"], [_, _, _, colors @ ..]) => {
                let shape = Shape::d2(size(2)?, size(3)?);
                let [dark, light] = [floats(colors)?, floats(colors.get(4..).unwrap_or_default())?];
                squares(gl, shape, [shape.width() / 2, shape.height() / 2], [dark, light, light, dark])?
            }
            (["quads"], [_, _, _, _, _, colors @ ..]) if colors.len() == 16 => {
                let colors = [floats(colors)?, floats(&colors[4..])?, floats(&colors[8..])?, floats(&colors[12..])?];
                squares(gl, Shape::d2(size(2)?, size(3)?), [size(4)?, size(5)?], colors)?
            }
            (["integer"], [.., name]) => {
                let shape = Shape::d2(size(1)?, size(2)?);
                let first = size(4)?;
                Unit::new(painted(gl, shape, format(name)?, |[x, y, _]| [(first + y * shape.width() + x) as f32; 4])?)
            }
            (["shadow1D"], _) => depth_ramp(gl, Shape::d1(size(1)?))?,
            (["shadow2D"], _) => depth_ramp(gl, Shape::d2(size(1)?, size(2)?))?,
            (["shadowRect"], _) => depth_ramp(gl, Shape::rectangle(size(1)?, size(2)?))?,
            (["shadow1DArray"], _) => depth_ramp(gl, Shape::d1_array(size(1)?, size(2)?))?,
            (["shadow2DArray"], _) => depth_ramp(gl, Shape::d2_array(size(1)?, size(2)?, size(3)?))?,
            (["storage"], [kind, name, ..]) => {
                let shape = match *kind {
                    "1D" => Shape::d1(size(4)?),
                    "2D" => Shape::d2(size(4)?, size(5)?),
                    "1DArray" => Shape::d1_array(size(4)?, size(5)?),
                    "3D" => Shape::d3(size(4)?, size(5)?, size(6)?),
                    "Cube" => Shape::cube(size(4)?),
                    "2DArray" => Shape::d2_array(size(4)?, size(5)?, size(6)?),
                    _ => return Err(Miss::unknown(kind)),
                };
                Unit::new(Texture::builder(gl, shape, format(name)?).levels(size(3)?).build()?)
            }
            _ => return Err(Miss::unknown("texture")),
        };
        self.active_unit = size(0)?;
        self.textures.insert(self.active_unit, unit);
        Ok(())
    }

    pub fn set_texture_parameter(&mut self, words: &[&str]) -> Result<()> {
        let unit = self.textures.get_mut(&self.active_unit).context("the unit has no texture")?;
        let filter = |name: &str| if name == "linear" { Filter::Linear } else { Filter::Nearest };
        let wrap = |name: &str| match name {
            "repeat" => Wrap::Repeat,
            "clamp_to_border" => Wrap::Border,
            _ => Wrap::Clamp,
        };
        match words {
            ["mag", name] => unit.magnify = filter(name),
            ["min", name] => {
                let mut parts = name.split("_mipmap_").map(filter);
                unit.minify = parts.next().unwrap_or(Filter::Nearest);
                unit.mipmap = parts.next();
            }
            ["wrap_s", name] => unit.wrap[0] = wrap(name),
            ["wrap_t", name] => unit.wrap[1] = wrap(name),
            ["wrap_r", name] => unit.wrap[2] = wrap(name),
            ["border_color", rest @ ..] => unit.border = Some(floats(rest)?),
            ["compare_func", name] => unit.compare = Some(comparison(name)?),
            ["lod_bias", rest @ ..] => [unit.lod_bias] = floats(rest)?,
            ["base_level", level] => unit.base_level = unsigned(level)?,
            ["max_level", level] => unit.max_level = unsigned(level)?,
            _ => return Err(Miss::unknown("texparameter")),
        }
        Ok(())
    }
}

pub fn format(name: &str) -> Result<Format> {
    Ok(match name {
        "GL_RGBA" | "GL_RGBA8" => Format::Rgba8,
        "GL_RGBA8I" => Format::Rgba8Int,
        "GL_R32F" => Format::R32Float,
        "GL_RGBA32F" => Format::Rgba32Float,
        "GL_R32I" => Format::R32Int,
        "GL_R32UI" => Format::R32Uint,
        _ => return Err(Miss::unknown(name)),
    })
}

fn painted(gl: &Context, shape: Shape, format: Format, color: impl Fn([u32; 3]) -> Color) -> Result<Texture> {
    let mut bytes = Vec::new();
    for at in 0..shape.width() * shape.height() * shape.layers() {
        let color =
            color([at % shape.width(), at / shape.width() % shape.height(), at / shape.width() / shape.height()]);
        match format {
            Format::Rgba8 => bytes.extend(to_bytes(color)),
            Format::Rgba32Float => bytes.extend(color.iter().flat_map(|channel| channel.to_ne_bytes())),
            Format::R32Float | Format::Depth32Float => bytes.extend(color[0].to_ne_bytes()),
            _ => bytes.extend((color[0] as i32).to_ne_bytes()),
        }
    }
    Ok(Texture::with_data(gl, shape, format, &bytes)?)
}

fn to_bytes(color: Color) -> [u8; 4] {
    color.map(|channel| (channel * 255.0).round() as u8)
}

fn by_layer(gl: &Context, shape: Shape) -> Result<Texture> {
    painted(gl, shape, Format::Rgba8, |[.., layer]| WHEEL[layer as usize % WHEEL.len()])
}

fn by_level(gl: &Context) -> Result<Texture> {
    let texture = Texture::builder(gl, Shape::d2(8, 8), Format::Rgba8).mipmapped().build()?;
    for (level, color) in (0..).zip(WHEEL) {
        texture.write_region(Region::level(level), &vec![to_bytes(color); 64 >> (2 * level)])?;
    }
    Ok(texture)
}

/// The colours are those of the first two squares of the first two rows. On desktop GL its border is red.
fn squares(gl: &Context, shape: Shape, [width, height]: [u32; 2], colors: [Color; 4]) -> Result<Unit> {
    let color = |[x, y, _]: [u32; 3]| colors[(x / width.max(1) % 2 + y / height.max(1) % 2 * 2) as usize];
    let unit = Unit::new(painted(gl, shape, Format::Rgba8, color)?);
    let is_desktop = gl.description().api() == Api::Gl;
    Ok(if is_desktop { Unit { wrap: [Wrap::Border; 3], border: Some(WHEEL[0]), ..unit } } else { unit })
}

fn depth_ramp(gl: &Context, shape: Shape) -> Result<Unit> {
    let texture = painted(gl, shape, Format::Depth32Float, |[x, ..]| [x as f32 / (shape.width() - 1) as f32; 4])?;
    Ok(Unit { compare: Some(Compare::Greater), ..Unit::new(texture) })
}
