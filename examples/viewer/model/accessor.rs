//! Where an accessor's elements are, and their values.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use gltf::accessor::{DataType, Dimensions};
use gltf::{Accessor, buffer::View};

use super::Model;

/// A sparse accessor can claim any number of elements in a few bytes.
const MOST_BYTES: usize = 1 << 30;

/// Elements inside a buffer view.
pub struct Elements<'a> {
    pub view: View<'a>,
    /// From the start of the first to the end of the last.
    pub bytes: Range<usize>,
    pub stride: usize,
}

impl<'a> Elements<'a> {
    /// `None` if the accessor is sparse, so that no view holds its values as they are.
    pub fn of(accessor: &Accessor<'a>) -> Result<Option<Self>> {
        if accessor.sparse().is_some() { Ok(None) } else { Self::base_of(accessor) }
    }

    fn base_of(accessor: &Accessor<'a>) -> Result<Option<Self>> {
        let elements =
            accessor.view().map(|view| Self::new(view, accessor.offset(), accessor.count(), accessor.size()));
        elements.transpose().with_context(|| format!("accessor {}", accessor.index()))
    }

    fn new(view: View<'a>, offset: usize, count: usize, size: usize) -> Result<Self> {
        let stride = view.stride().unwrap_or(size);
        let last = count.checked_sub(1).context("it has no elements")?;
        let end = last.saturating_mul(stride).saturating_add(offset).saturating_add(size);
        ensure!(stride >= size, "its elements overlap");
        ensure!(end <= view.length(), "it reaches past the end of buffer view {}", view.index());
        Ok(Self { view, bytes: offset..end, stride })
    }

    fn each<'m>(&self, model: &'m Model, size: usize) -> impl Iterator<Item = &'m [u8]> + use<'m> {
        model.bytes(&self.view)[self.bytes.clone()].chunks(self.stride).map(move |element| &element[..size])
    }
}

/// The elements side by side, with the sparse ones in their places.
pub fn dense_bytes(model: &Model, accessor: &Accessor<'_>) -> Result<Vec<u8>> {
    let size = accessor.size();
    let len = accessor.count().saturating_mul(size);
    ensure!(len <= MOST_BYTES, "accessor {} is too large", accessor.index());
    let mut bytes = match Elements::base_of(accessor)? {
        Some(elements) => elements.each(model, size).collect::<Vec<_>>().concat(),
        None => vec![0; len],
    };
    if let Some(sparse) = accessor.sparse() {
        substitute(model, &sparse, size, &mut bytes)
            .with_context(|| format!("sparse accessor {}", accessor.index()))?;
    }
    Ok(bytes)
}

fn substitute(model: &Model, sparse: &gltf::accessor::sparse::Sparse<'_>, size: usize, bytes: &mut [u8]) -> Result<()> {
    let index_size = sparse.indices().index_type().size();
    let indices = Elements::new(sparse.indices().view(), sparse.indices().offset(), sparse.count(), index_size)?;
    let values = Elements::new(sparse.values().view(), sparse.values().offset(), sparse.count(), size)?;
    for (index, value) in indices.each(model, index_size).zip(values.each(model, size)) {
        let index = index.iter().rev().fold(0, |sum, byte| sum << 8 | usize::from(*byte));
        let element = bytes.chunks_exact_mut(size).nth(index);
        element.with_context(|| format!("it has no element {index}"))?.copy_from_slice(value);
    }
    Ok(())
}

/// Every component of every element. Each element must have the given dimensions.
pub fn numbers(model: &Model, accessor: &Accessor<'_>, dimensions: Dimensions) -> Result<Vec<f32>> {
    let index = accessor.index();
    ensure!(accessor.dimensions() == dimensions, "accessor {index} must be of the type {dimensions:?}");
    let data_type = accessor.data_type();
    let number = |bytes: &[u8]| {
        let (value, greatest) = match (data_type, bytes) {
            (DataType::I8, &[byte]) => (f32::from(byte.cast_signed()), 127.0),
            (DataType::U8, &[byte]) => (f32::from(byte), 255.0),
            (DataType::I16, _) => (f32::from(bytemuck::pod_read_unaligned::<i16>(bytes)), 32767.0),
            (DataType::U16, _) => (f32::from(bytemuck::pod_read_unaligned::<u16>(bytes)), 65535.0),
            (DataType::U32, _) => (bytemuck::pod_read_unaligned::<u32>(bytes) as f32, 1.0),
            _ => return bytemuck::pod_read_unaligned(bytes),
        };
        if accessor.normalized() { (value / greatest).max(-1.0) } else { value }
    };
    let numbers: Vec<f32> = dense_bytes(model, accessor)?.chunks_exact(data_type.size()).map(number).collect();
    ensure!(numbers.iter().all(|number| number.is_finite()), "accessor {index} has a value that is not finite");
    Ok(numbers)
}
