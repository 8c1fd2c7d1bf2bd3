//! What reflection tells of a program.

use crate::data_type::DataType;

/// An active input, output, uniform or captured output.
///
/// ```
/// use gl_safe::Program;
///
/// # let gl = gl_safe::Context::headless()?;
/// # let vertex = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }";
/// let fragment = "uniform vec4 tints[2]; out vec4 color; void main() { color = tints[0] + tints[1]; }";
/// # let [vertex, fragment] = [vertex, fragment].map(|text| gl_safe::Source::new(text).portable());
/// let program = Program::from_sources(&gl, vertex, fragment)?;
/// let tints = &program.uniforms()[0];
/// assert_eq!(tints.name(), "tints");
/// assert_eq!(tints.data_type().to_string(), "vec4");
/// assert_eq!(tints.array_len(), 2);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub(crate) name: String,
    pub(crate) data_type: DataType,
    pub(crate) len: u32,
    pub(crate) is_array: bool,
    pub(crate) location: i32,
    pub(crate) component: u32,
    pub(crate) binding: Option<u32>,
    pub(crate) is_second_source: bool,
}

impl Variable {
    /// One with no place yet. A name that ends in `[0]` is that of an array.
    pub(super) fn new(name: &str, data_type: DataType, len: u32) -> Self {
        let stem = name.strip_suffix("[0]");
        Self {
            name: stem.unwrap_or(name).to_owned(),
            data_type,
            len,
            is_array: stem.is_some() || len > 1,
            location: -1,
            component: 0,
            binding: None,
            is_second_source: false,
        }
    }

    /// Such as `float[4]`.
    pub(crate) fn declaration(&self) -> String {
        if self.len > 1 { format!("{}[{}]", self.data_type, self.len) } else { self.data_type.to_string() }
    }

    /// The name of the variable, without the `[0]` of an array.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type of the variable, or of its elements if it is an array.
    pub fn data_type(&self) -> DataType {
        self.data_type
    }

    /// The number of active elements, which is 1 unless the variable is an array.
    pub fn array_len(&self) -> u32 {
        self.len
    }

    /// The location of the variable in its program. A captured output has none.
    pub fn location(&self) -> Option<u32> {
        self.location.try_into().ok()
    }

    /// The component of its location at which an input starts: that of its `layout(component = N)`, or 0.
    pub fn component(&self) -> u32 {
        self.component
    }

    /// The `layout(binding = N)` of a sampler or an image, which is 0 if it has none. The library assigns its own.
    pub fn declared_binding(&self) -> Option<u32> {
        self.binding
    }

    /// Whether the variable is the fragment output that a blend takes as its second source.
    pub fn is_second_source(&self) -> bool {
        self.is_second_source
    }

    /// How many locations it takes as an input.
    pub(crate) fn locations(&self) -> u32 {
        match self.data_type {
            DataType::Numeric { columns, .. } => self.len * u32::from(columns),
            _ => self.len,
        }
    }

    /// Whether both are inputs of which some part lies at the same location.
    pub(crate) fn shares_location(&self, other: &Self) -> bool {
        let end = |input: &Self| i64::from(input.location) + i64::from(input.locations());
        i64::from(self.location) < end(other) && i64::from(other.location) < end(self)
    }

    /// Whether both are inputs that take the same component of a location.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let size =
            |input: &Self| input.data_type.numbers().map_or(4, |numbers| numbers.rows * numbers.scalar.size() / 4);
        let end = |input: &Self| input.component + size(input) as u32;
        self.shares_location(other) && self.component < end(other) && other.component < end(self)
    }

    /// The bytes of some variables, side by side.
    pub(crate) fn packed_size(all: &[Self]) -> usize {
        all.iter().map(|variable| variable.data_type.packed_size() * variable.len as usize).sum()
    }
}

/// An active uniform block, storage block or buffer of atomic counters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockInfo {
    pub(super) name: String,
    pub(super) size: usize,
    pub(super) binding: u32,
    pub(super) declared_binding: u32,
    pub(super) members: Vec<BlockMember>,
}

impl BlockInfo {
    /// The name of the block, not of its instance.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The size of the block in bytes, as the driver counts it. An array with no length counts as one element.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The block's `layout(binding = N)`, which is 0 if it has none. The library assigns its own where it can.
    pub fn declared_binding(&self) -> u32 {
        self.declared_binding
    }

    /// The members of the block, in the order of their offsets.
    pub fn members(&self) -> &[BlockMember] {
        &self.members
    }
}

/// A member of a [`BlockInfo`]. Each field of a struct is a member of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockMember {
    pub(super) name: String,
    pub(super) data_type: DataType,
    pub(super) offset: usize,
    /// 0 if it has no length.
    pub(super) len: usize,
    /// 0 if it is no array.
    pub(super) array_stride: usize,
    pub(super) matrix_stride: usize,
    pub(super) is_row_major: bool,
    /// The length and stride of the outermost array that it is inside. Only storage blocks tell.
    pub(super) outer: Option<(usize, usize)>,
}

impl BlockMember {
    /// The path of the member inside its block, such as `lights[0].color`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type of the member, or of its elements if it is an array.
    pub fn data_type(&self) -> DataType {
        self.data_type
    }

    /// Where the member starts in its block, in bytes.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The length and the stride of the member, if it is an array.
    pub fn array(&self) -> Option<ArrayLayout> {
        (self.array_stride > 0).then(|| ArrayLayout::new(self.len, self.array_stride))
    }

    /// In a storage block, the outermost array of structs or arrays that the member is inside. Only the first element
    /// of such an array has its members listed.
    pub fn outer_array(&self) -> Option<ArrayLayout> {
        self.outer.map(|(len, stride)| ArrayLayout::new(len, stride))
    }

    /// The bytes from one column of a matrix to the next, or from one row if it is stored by rows.
    pub fn matrix_stride(&self) -> Option<usize> {
        self.is_matrix().then_some(self.matrix_stride)
    }

    /// Whether the member is a matrix that is stored by rows.
    pub fn is_row_major(&self) -> bool {
        self.is_matrix() && self.is_row_major
    }

    fn is_matrix(&self) -> bool {
        matches!(self.data_type, DataType::Numeric { columns: 2.., .. })
    }

    /// The stride of the array with no length that it is, or is inside.
    pub(super) fn tail_stride(&self) -> Option<usize> {
        match self.outer {
            Some((0, stride)) => Some(stride),
            _ => (self.len == 0).then_some(self.array_stride),
        }
    }

    /// The end of its last byte, where an array with no length has one element.
    pub(super) fn end(&self) -> usize {
        let own = match self.data_type {
            DataType::Numeric { columns: columns @ 2.., rows, .. } => {
                self.matrix_stride.saturating_mul(if self.is_row_major { rows } else { columns }.into())
            }
            other => other.packed_size(),
        };
        let before_last = |(len, stride): (usize, usize)| len.saturating_sub(1).saturating_mul(stride);
        let parts = [own, before_last((self.len, self.array_stride)), self.outer.map_or(0, before_last)];
        parts.into_iter().fold(self.offset, usize::saturating_add)
    }
}

/// The length and the stride of an array inside a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ArrayLayout {
    /// Its elements, or `None` if it runs to the end of the buffer.
    pub len: Option<usize>,
    /// The bytes from one element to the next.
    pub stride: usize,
}

impl ArrayLayout {
    fn new(len: usize, stride: usize) -> Self {
        Self { len: (len > 0).then_some(len), stride }
    }
}

/// Parts `weights[2]` into `weights` and 2.
pub(crate) fn split_index(name: &str) -> Option<(&str, u32)> {
    let (array, index) = name.strip_suffix(']')?.rsplit_once('[')?;
    Some((array, index.parse().ok()?))
}
