//! The `[vertex data]` section, as bytes and a layout.

use anyhow::{Context as _, Result, bail};
use gl_safe::{AttributeFormat, Buffer, Component, Context, VertexLayout};

use crate::numbers::{double, float, glsl_type, integer};
use crate::script::Script;

/// Every attribute starts at a multiple of the widest component.
const ALIGNMENT: usize = 8;

pub struct VertexData {
    pub buffer: Buffer<u8>,
    pub layout: VertexLayout,
    /// Without any index.
    pub names: Vec<String>,
}

/// The columns of a matrix are one attribute.
struct Attribute<'a> {
    name: &'a str,
    component: Component,
    rows: usize,
    columns: usize,
}

impl VertexData {
    pub fn read(gl: &Context, script: &Script) -> Result<Option<Self>> {
        let mut lines = script.lines("vertex data");
        let Some(header) = lines.next() else { return Ok(None) };
        let attributes = attributes(header)?;
        let mut bytes = Vec::new();
        for line in lines {
            let mut words = line.split_whitespace();
            for attribute in &attributes {
                for _ in 0..attribute.rows * attribute.columns {
                    push(&mut bytes, attribute.component, words.next().context("a vertex is too short")?)?;
                }
                bytes.resize(bytes.len().next_multiple_of(ALIGNMENT), 0);
            }
        }
        let size = |attribute: &Attribute<'_>| attribute.format().size().next_multiple_of(ALIGNMENT);
        let mut layout = VertexLayout::new(attributes.iter().map(size).sum());
        let mut offset = 0;
        for attribute in &attributes {
            layout = layout.attribute(attribute.name, attribute.format(), offset);
            offset += size(attribute);
        }
        let names = attributes.iter().map(|it| it.name.split('[').next().unwrap_or_default().to_owned()).collect();
        Ok(Some(Self { buffer: Buffer::new(gl, &bytes)?, layout, names }))
    }
}

impl Attribute<'_> {
    fn format(&self) -> AttributeFormat {
        AttributeFormat::new(self.component, self.rows).columns(self.columns)
    }
}

/// Each heading is `name/stored type/GLSL type or count`, with `/column` for a matrix.
fn attributes(header: &str) -> Result<Vec<Attribute<'_>>> {
    let mut attributes: Vec<Attribute<'_>> = Vec::new();
    for heading in header.split_whitespace() {
        let [name, stored, shape, ..] = heading.split('/').collect::<Vec<_>>()[..] else {
            bail!("{heading} is no heading")
        };
        if let Some(matrix) = attributes.last_mut().filter(|last| last.name == name) {
            matrix.columns += 1;
            continue;
        }
        let component = match stored {
            "byte" => Component::I8,
            "ubyte" => Component::U8,
            "short" => Component::I16,
            "ushort" => Component::U16,
            "int" => Component::I32,
            "uint" => Component::U32,
            "half" => Component::F16,
            "float" => Component::F32,
            "double" => Component::F64,
            _ => bail!("{stored} is no type"),
        };
        let rows = shape.parse().or_else(|_| glsl_type(shape).map(|(_, _, rows)| rows.into()))?;
        attributes.push(Attribute { name, component, rows, columns: 1 });
    }
    Ok(attributes)
}

fn push(bytes: &mut Vec<u8>, component: Component, word: &str) -> Result<()> {
    match component {
        Component::I8 | Component::U8 => bytes.push(integer(word)? as u8),
        Component::I16 | Component::U16 => bytes.extend((integer(word)? as u16).to_ne_bytes()),
        Component::F16 if word.starts_with("0x") => bytes.extend((integer(word)? as u16).to_ne_bytes()),
        Component::F16 => bytes.extend(half::f16::from_f32(float(word)?).to_ne_bytes()),
        Component::F32 => bytes.extend(float(word)?.to_ne_bytes()),
        Component::F64 => bytes.extend(double(word)?.to_ne_bytes()),
        _ => bytes.extend((integer(word)? as u32).to_ne_bytes()),
    }
    Ok(())
}
