//! The values of a program's uniforms, found by reflection.

use std::path::Path;

use anyhow::{Context as _, Result, ensure};
use gl_safe::{
    BlockData, BlockInfo, Buffer, DataType, Error, Format, Image, Pass, Program, Sampler, Shape, Texture, TextureKind,
    Value,
};

/// A uniform of a numeric type, or a member of a uniform block.
pub struct Numbers {
    pub name: String,
    pub data_type: DataType,
    /// Every scalar of every element.
    pub values: Vec<f64>,
    /// The values that the shader starts with.
    initial: Vec<f64>,
    /// The index of its block.
    block: Option<usize>,
}

/// A sampler uniform.
pub struct Picture {
    pub name: String,
    /// The file that the user has typed.
    pub path: String,
    /// The reason why that could not be loaded.
    pub problem: Option<String>,
    kind: TextureKind,
    texture: Texture,
}

pub struct Controls {
    program: Program,
    sampler: Sampler,
    pub numbers: Vec<Numbers>,
    pub pictures: Vec<Picture>,
}

impl Controls {
    pub fn of(program: &Program) -> Result<Self, Error> {
        let sampler = Sampler::linear(program.context())?;
        let mut controls = Self { program: program.clone(), sampler, numbers: Vec::new(), pictures: Vec::new() };
        for uniform in program.uniforms() {
            match uniform.data_type() {
                DataType::Numeric { .. } => {
                    controls.numbers.push(Numbers::new(uniform.name(), &program.read_uniform(uniform.name())?, None));
                }
                DataType::Sampler(kind, _) if uniform.array_len() == 1 => {
                    controls.pictures.push(Picture::new(program, uniform.name().to_owned(), kind)?);
                }
                DataType::Sampler(kind, _) => {
                    for index in 0..uniform.array_len() {
                        controls.pictures.push(Picture::new(program, format!("{}[{index}]", uniform.name()), kind)?);
                    }
                }
                _ => {}
            }
        }
        for (index, block) in program.uniform_blocks().iter().enumerate() {
            let zeros = BlockData::new(block)?;
            for member in block.members() {
                controls.numbers.push(Numbers::new(member.name(), &zeros.get(member.name())?, Some(index)));
            }
        }
        controls.numbers.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(controls)
    }

    /// Takes what the user has chosen for an earlier version of the shader, unless the edit has changed that uniform.
    pub fn inherit(&mut self, earlier: Self) {
        for old in earlier.numbers {
            let is_same = |new: &&mut Numbers| new.name == old.name && new.data_type == old.data_type;
            if let Some(new) = self.numbers.iter_mut().find(is_same).filter(|new| new.initial == old.initial) {
                new.values = old.values;
            }
        }
        for old in earlier.pictures {
            if let Some(new) = self.pictures.iter_mut().find(|new| new.name == old.name && new.kind == old.kind) {
                *new = old;
            }
        }
    }

    /// `text` is numbers that are joined by commas, or the path of a picture.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        if let Some(picture) = self.pictures.iter_mut().find(|picture| picture.name == name) {
            text.clone_into(&mut picture.path);
            return picture.load();
        }
        let numbers = self.numbers.iter_mut().find(|numbers| numbers.name == name);
        let numbers = numbers.context("the shader has no active uniform of that name")?;
        let values = text.split(',').map(|number| number.trim().parse()).collect::<Result<Vec<_>, _>>()?;
        ensure!(values.len() == numbers.values.len(), "it takes {} numbers", numbers.values.len());
        numbers.values = values;
        Ok(())
    }

    pub fn apply(&self, pass: &mut Pass<'_>) -> Result<(), Error> {
        for numbers in self.numbers.iter().filter(|numbers| numbers.block.is_none()) {
            pass.set_uniform_by_name(&numbers.name, numbers.value()?)?;
        }
        for (index, block) in self.program.uniform_blocks().iter().enumerate() {
            let buffer = Buffer::new(pass.context(), self.block_data(index, block)?.bytes())?;
            pass.set_uniform_block_range(&self.program.raw_uniform_block(block.name())?, &buffer)?;
        }
        for picture in &self.pictures {
            pass.set_texture(&self.program.texture(&picture.name)?, &picture.texture, &self.sampler)?;
        }
        Ok(())
    }

    fn block_data(&self, index: usize, block: &BlockInfo) -> Result<BlockData, Error> {
        let mut data = BlockData::new(block)?;
        for numbers in self.numbers.iter().filter(|numbers| numbers.block == Some(index)) {
            data.set(&numbers.name, numbers.value()?)?;
        }
        Ok(data)
    }
}

impl Numbers {
    fn new(name: &str, value: &Value, block: Option<usize>) -> Self {
        let values = value.to_numbers();
        Self { name: name.to_owned(), data_type: value.data_type(), initial: values.clone(), values, block }
    }

    fn value(&self) -> Result<Value, Error> {
        Value::from_numbers(self.data_type, &self.values)
    }
}

impl Picture {
    /// It starts as a chequerboard, on each face or layer.
    fn new(program: &Program, name: String, kind: TextureKind) -> Result<Self, Error> {
        const SIDE: u32 = 64;
        let (shape, layers) = match kind {
            TextureKind::Cube => (Shape::cube(SIDE), 6),
            TextureKind::D2Array => (Shape::d2_array(SIDE, SIDE, 1), 1),
            TextureKind::D3 => (Shape::d3(SIDE, SIDE, 1), 1),
            _ => (Shape::d2(SIDE, SIDE), 1),
        };
        let board =
            Image::from_fn(SIDE, SIDE, |x, y| if (x / 8 + y / 8) % 2 == 0 { [255; 4] } else { [96, 96, 96, 255] })?;
        let texture = Texture::with_data(program.context(), shape, Format::Rgba8, &board.pixels().repeat(layers))?;
        Ok(Self { name, path: String::new(), problem: None, kind, texture })
    }

    /// Loads the file in `path`. After an error it keeps the texture that it had.
    pub fn load(&mut self) -> Result<()> {
        let gl = self.texture.context();
        let path = Path::new(&self.path);
        let texture = match path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ktx2")) {
            true => Texture::load_ktx2(gl, path)?,
            false => Texture::from_image(gl, &Image::load_png(path)?, Format::Rgba8)?,
        };
        let kind = texture.shape().kind();
        ensure!(kind == self.kind, "the file has a texture of the kind {kind:?}, and the shader reads {:?}", self.kind);
        let can_filter = gl.supports(gl_safe::Feature::Format(texture.format(), gl_safe::FormatUse::Filter));
        ensure!(can_filter, "this context cannot filter {}", texture.format());
        self.texture = texture;
        Ok(())
    }
}
