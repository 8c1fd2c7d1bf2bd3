//! Uniform and storage blocks: laying Rust values out as GLSL expects them.

mod cursor;
mod encoder;
mod layout;
mod members;
mod storage_buffer;
mod uniform_buffer;
mod uniform_stream;

pub use cursor::{Packer, Reader, Writer, packed_size};
use encoder::Encoder;
pub(crate) use layout::{Form, Role};
pub use layout::{Layout, Options, Rules};
pub use storage_buffer::StorageBuffer;
pub(crate) use storage_buffer::encode_alone;
pub use uniform_buffer::UniformBuffer;
pub use uniform_stream::UniformStream;

/// A value that can be laid out as a uniform block (`std140`), as a storage block (`std430`), or inside one.
///
/// Derive it on a plain struct whose fields have the names of the block's members; it is not implemented by hand. The
/// padding is added for you, and the result is checked against the shader when the block is looked up.
///
/// | Rust | GLSL |
/// |---|---|
/// | `f32`, `f64`, `i32`, `u32`, `bool` | `float`, `double`, `int`, `uint`, `bool` |
/// | `i64`, `u64` | `int64_t`, `uint64_t` |
/// | 2 to 4 of those, such as `[f32; 3]` | a vector |
/// | 2 to 4 columns, such as `[[f32; 4]; 4]` | a matrix |
/// | any other array, or one with `#[block(array)]` | an array |
/// | a struct that derives `Block` | a struct |
/// | a `Vec`, as the last field of a storage block | an array with no length |
///
/// `#[block(row_major)]` stores a matrix by rows, though Rust still gives columns. `#[block(name = "…")]` renames.
///
/// ```
/// use gl_safe::{Block, UniformBuffer};
///
/// #[derive(Block, Debug, PartialEq)]
/// struct Light {
///     direction: [f32; 3],
///     color: [f32; 3],
///     #[block(array)]
///     cascades: [f32; 4],
/// }
///
/// # let gl = gl_safe::Context::headless()?;
/// let light = Light { direction: [0.0, -1.0, 0.0], color: [1.0; 3], cascades: [1.0, 4.0, 16.0, 64.0] };
/// assert_eq!(UniformBuffer::new(&gl, &light)?.read()?, light);
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub trait Block: Sized {
    #[doc(hidden)]
    fn layout(rules: Rules, options: Options) -> Layout;

    #[doc(hidden)]
    fn write(&self, writer: Writer<'_>);

    #[doc(hidden)]
    fn read(reader: Reader<'_>) -> Self;

    /// The bytes of its numbers with no padding, if `pack` can write them.
    #[doc(hidden)]
    const PACKED_SIZE: Option<usize> = None;

    /// Writes its numbers one after the other. It needs no layout, so it compiles to a plain copy.
    #[doc(hidden)]
    fn pack(&self, _packer: &mut Packer<'_>) {}

    /// The length of the `Vec` at its end.
    #[doc(hidden)]
    fn tail_len(&self) -> usize {
        0
    }
}
