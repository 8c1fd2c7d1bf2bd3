use std::fmt;

/// What differs in a [`LayoutMismatch`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LayoutProperty {
    /// Whether the member exists.
    Presence,
    /// Its type.
    Type,
    /// Where it starts.
    Offset,
    /// How many elements an array has.
    ArrayLength,
    /// The distance between the elements of an array.
    ArrayStride,
    /// The distance between the columns or rows of a matrix.
    MatrixStride,
    /// Whether a matrix is stored by rows or by columns.
    MatrixOrder,
    /// The size of the whole block.
    Size,
}

/// The first difference between a block in a shader and the Rust type that it was looked up with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayoutMismatch {
    pub(crate) block: String,
    pub(crate) member: String,
    pub(crate) property: LayoutProperty,
    pub(crate) in_shader: String,
    pub(crate) in_rust: String,
    pub(crate) hint: &'static str,
}

impl LayoutMismatch {
    /// The name of the block.
    pub fn block(&self) -> &str {
        &self.block
    }

    /// The name of the member that differs, such as `lights[0].color`. It is empty where the whole block differs.
    pub fn member(&self) -> &str {
        &self.member
    }

    /// The property of the member that differs.
    pub fn property(&self) -> LayoutProperty {
        self.property
    }
}

impl fmt::Display for LayoutMismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { block, member, in_shader, in_rust, hint, .. } = self;
        f.write_str(match self.property {
            LayoutProperty::Presence => "",
            LayoutProperty::Type => "the type of ",
            LayoutProperty::Offset => "the offset of ",
            LayoutProperty::ArrayLength => "the length of ",
            LayoutProperty::ArrayStride => "the array stride of ",
            LayoutProperty::MatrixStride => "the matrix stride of ",
            LayoutProperty::MatrixOrder => "the order of ",
            LayoutProperty::Size => "the size of ",
        })?;
        if !member.is_empty() {
            write!(f, "{member:?} in ")?;
        }
        write!(f, "the block {block:?} is {in_shader} in the shader, but {in_rust} in Rust; {hint}")
    }
}

impl std::error::Error for LayoutMismatch {}
