use std::borrow::Cow;
use std::ops::Range;

use super::Texture;
use crate::error::{Error, Rule};
use crate::format::Format;
use crate::geometry::Rect;
use crate::memory;

/// A part of one level of a texture. The default is all of level 0.
///
/// ```
/// use gl_safe::{Rect, Region};
///
/// let corner_of_one_face = Region::level(2).rect(Rect::new(0, 0, 8, 8)).layer(4);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Region {
    level: u32,
    rect: Option<Rect>,
    layers: Option<Range<u64>>,
}

impl Region {
    /// Creates a region that covers all of one level.
    pub fn level(level: u32) -> Self {
        Self { level, ..Self::default() }
    }

    /// Narrows the region to this rectangle of each layer.
    pub fn rect(self, rect: Rect) -> Self {
        Self { rect: Some(rect), ..self }
    }

    /// Narrows the region to one layer, slice or face.
    pub fn layer(self, layer: u32) -> Self {
        Self { layers: Some(layer.into()..u64::from(layer) + 1), ..self }
    }

    /// Narrows the region to these layers, slices or faces.
    pub fn layers(self, layers: Range<u32>) -> Self {
        Self { layers: Some(layers.start.into()..layers.end.into()), ..self }
    }

    /// A region of this size, which starts where this one does.
    pub(super) fn with_size(&self, [width, height, layers]: [u32; 3]) -> Self {
        let Rect { x, y, .. } = self.rect.unwrap_or_default();
        let first = self.layers.as_ref().map_or(0, |layers| layers.start);
        Self {
            level: self.level,
            rect: Some(Rect { x, y, width, height }),
            layers: Some(first..first + u64::from(layers)),
        }
    }

    /// For a transfer to or from the CPU.
    pub(crate) fn locate(&self, texture: &Texture) -> Result<Place, Error> {
        texture.handle().check_rules([(texture.shape().kind.is_multisample(), Rule::NoTransfer)])?;
        self.locate_in_storage(texture)
    }

    pub(super) fn locate_in_storage(&self, texture: &Texture) -> Result<Place, Error> {
        let handle = texture.handle();
        let format = texture.format();
        handle.check_rules([(texture.shape().kind.is_opaque(), Rule::NoTransfer)])?;
        handle.check_range("levels", self.level.into(), 1, texture.levels().into())?;
        let [width, height, layer_count] = texture.shape().level_size(self.level);
        let rect = self.rect.unwrap_or(Rect::new(0, 0, width, height));
        let layers = self.layers.clone().unwrap_or(0..layer_count.into());
        rect.check_inside(handle, width, height)?;
        handle.check_bounds("layers", layers.start, layers.end, layer_count.into())?;
        let is_aligned = |start: u32, len: u32, block: u32, edge: u32| {
            start.is_multiple_of(block) && (len.is_multiple_of(block) || start + len == edge)
        };
        let (block_width, block_height) = format.block_size();
        if !is_aligned(rect.x, rect.width, block_width, width) || !is_aligned(rect.y, rect.height, block_height, height)
        {
            return Err(handle.breaks(Rule::BlockAlignment));
        }
        let origin = [rect.x, rect.y, layers.start as u32];
        let size = [rect.width, rect.height, (layers.end - layers.start) as u32];
        Ok(Place { format, level: self.level, origin, size })
    }
}

/// Of level 0.
impl From<Rect> for Region {
    fn from(rect: Rect) -> Self {
        Self::default().rect(rect)
    }
}

/// A region that is known to lie inside its texture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub format: Format,
    pub level: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Place {
    /// It is below the limit on a level's size.
    pub fn byte_len(&self) -> usize {
        self.format.byte_len(self.size) as usize
    }

    pub fn rect(&self) -> Rect {
        Rect::new(self.origin[0], self.origin[1], self.size[0], self.size[1])
    }

    pub fn layers(&self) -> Range<u32> {
        self.origin[2]..self.origin[2] + self.size[2]
    }

    /// Its first and its other layers, or else rows, unless it has only one or is compressed.
    pub fn halves(&self) -> Option<[Self; 2]> {
        let axis = [2, 1].into_iter().find(|axis| self.size[*axis] > 1 && !self.format.is_compressed())?;
        let [mut first, mut second] = [*self; 2];
        first.size[axis] /= 2;
        second.size[axis] -= first.size[axis];
        second.origin[axis] += first.size[axis];
        Some([first, second])
    }

    /// The same texels, as the texture that owns those of `texture` counts them.
    pub fn in_owner(&self, texture: &Texture) -> Self {
        let [x, y, layer] = self.origin;
        Self {
            level: self.level + texture.first_level(),
            origin: [x, y, layer + texture.shown_layers().start],
            ..*self
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let meets = |axis: usize| {
            self.origin[axis] < other.origin[axis] + other.size[axis]
                && other.origin[axis] < self.origin[axis] + self.size[axis]
        };
        self.level == other.level && (0..3).all(meets)
    }

    /// Exactly the bytes of this place, with the gaps between rows taken out. Not every context can skip them itself.
    pub fn tighten<'a>(&self, bytes: &'a [u8], row_stride: Option<usize>) -> Result<Cow<'a, [u8]>, Error> {
        let (row, rows) = self.format.rows(self.size[0], self.size[1]);
        let row = row as usize;
        let rows = rows as usize * self.size[2] as usize;
        let stride = row_stride.unwrap_or(row);
        if stride < row {
            return Err(Rule::RowStride.into());
        }
        let needed = if row * rows == 0 {
            0
        } else {
            (stride as u64).saturating_mul(rows as u64 - 1).saturating_add(row as u64)
        };
        if (bytes.len() as u64) < needed || (row_stride.is_none() && bytes.len() as u64 != needed) {
            let [width, height, layers] = self.size;
            return Err(Error::size_mismatch(
                format!("a region of {width} x {height} x {layers} in {:?}", self.format),
                needed,
                bytes.len(),
            ));
        }
        if stride == row || needed == 0 {
            return Ok(Cow::Borrowed(&bytes[..needed as usize]));
        }
        let mut tight = memory::zeroed(row * rows)?;
        tight.chunks_mut(row).zip(bytes.chunks(stride)).for_each(|(to, from)| to.copy_from_slice(&from[..row]));
        Ok(Cow::Owned(tight))
    }
}
