/// The reason why a KTX2 file cannot become a texture on any context.
///
/// This needs the cargo feature `ktx2`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Ktx2Problem {
    /// The file is the text that Git LFS leaves in place of the real one.
    #[error("this is a Git LFS pointer, not a texture; run `git lfs pull`")]
    GitLfsPointer,
    /// The file does not start as one of KTX 2 does.
    #[error("this is not a KTX 2 file")]
    NotKtx2,
    /// The file is in Basis Universal, which has no format until it is transcoded.
    #[error("the texture is in Basis Universal, which must first be transcoded, as by `ktx transcode`")]
    NeedsTranscoding,
    /// No [`Format`](crate::Format) holds the file's texels. The value is the number of its `VkFormat`.
    #[error("gl-safe has no format for the VkFormat {0}")]
    UnknownFormat(u32),
    /// The file is supercompressed by another scheme than Zstandard or zlib. The value is the scheme's number.
    #[error("the supercompression scheme {0} is unknown; Zstandard and zlib can be read")]
    UnknownScheme(u32),
    /// The header describes no texture that GL has, such as an array of volumes or a cube with five faces.
    #[error("GL has no kind of texture with these sizes, layers and faces")]
    UnknownShape,
    /// The file ends early.
    #[error("the KTX2 file is truncated")]
    Truncated,
    /// The file's description of its texels cannot be read.
    #[error("the KTX2 file has a damaged header")]
    DamagedHeader,
    /// A level cannot be decompressed, or has another size than the header implies. The value is the level.
    #[error("level {0} of the KTX2 file is damaged")]
    DamagedLevel(u32),
}
