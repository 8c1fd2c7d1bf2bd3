//! Images as PNG files.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Seek};
use std::path::Path;

use png::{BitDepth, ColorType, Decoder, DecodingError, Encoder, Transformations};

use super::Image;
use crate::error::{Error, ImageProblem};
use crate::file;
use crate::memory;

/// What errors give as the path of bytes that are in no file.
const IN_MEMORY: &str = "<memory>";
const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

impl Image {
    /// Writes the image to a PNG file.
    ///
    /// # Errors
    ///
    /// [`Error::Io`].
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        self.encode_png().and_then(|bytes| std::fs::write(path, bytes)).map_err(Error::io(path))
    }

    /// Reads a PNG file of any colour type, depth and interlacing. Gamma and colour profiles are ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Io`], and [`Error::BadImage`] with the cause.
    pub fn load_png(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::read_png(BufReader::new(File::open(path).map_err(Error::io(path))?), path)
    }

    /// Reads an image from the bytes of a PNG file, as [`load_png`](Self::load_png) does from a path. A browser has no
    /// files, so there use `include_bytes!`.
    ///
    /// # Errors
    ///
    /// [`Error::BadImage`].
    pub fn from_png(bytes: &[u8]) -> Result<Self, Error> {
        Self::read_png(Cursor::new(bytes), Path::new(IN_MEMORY))
    }

    /// Encodes the image as the PNG file that [`save_png`](Self::save_png) would write.
    ///
    /// # Errors
    ///
    /// [`Error::Io`] if the encoder fails.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        self.encode_png().map_err(Error::io(Path::new(IN_MEMORY)))
    }

    fn read_png(mut file: impl BufRead + Seek, path: &Path) -> Result<Self, Error> {
        let bad = |problem| Error::BadImage { path: path.to_owned(), problem };
        match file.fill_buf().map_err(Error::io(path))? {
            start if start.starts_with(SIGNATURE) => {}
            start if SIGNATURE.starts_with(start) => return Err(bad(ImageProblem::Truncated)),
            start if file::is_git_lfs_pointer(start) => return Err(bad(ImageProblem::GitLfsPointer)),
            _ => return Err(bad(ImageProblem::NotPng)),
        }
        decode(file, bad).unwrap_or_else(|error| match error {
            DecodingError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                Err(bad(ImageProblem::Truncated))
            }
            DecodingError::IoError(error) => Err(Error::io(path)(error)),
            other => Err(bad(ImageProblem::Damaged(other.to_string().into()))),
        })
    }

    fn encode_png(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(ColorType::Rgba);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.as_bytes())?;
        writer.finish()?;
        Ok(bytes)
    }
}

/// The outer error is the decoder's.
fn decode(
    file: impl BufRead + Seek,
    bad: impl Fn(ImageProblem) -> Error,
) -> Result<Result<Image, Error>, DecodingError> {
    let mut decoder = Decoder::new(file);
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info()?.size();
    if u64::from(width) * u64::from(height) > Image::MAX_PIXELS {
        return Ok(Err(bad(ImageProblem::TooLarge { width, height, max: Image::MAX_PIXELS })));
    }
    let mut reader = decoder.read_info()?;
    let Ok(mut bytes) = memory::zeroed(reader.output_buffer_size().unwrap_or(usize::MAX)) else {
        return Ok(Err(Error::OutOfMemory));
    };
    let frame = reader.next_frame(&mut bytes)?;
    reader.finish()?;
    bytes.truncate(frame.buffer_size());
    if frame.bit_depth == BitDepth::Sixteen {
        bytes =
            bytes.as_chunks().0.iter().map(|wide| ((u32::from(u16::from_be_bytes(*wide)) + 128) / 257) as u8).collect();
    }
    let pixels = bytes.chunks_exact(frame.color_type.samples()).map(|pixel| match *pixel {
        [grey] => [grey, grey, grey, 255],
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, 255],
        _ => pixel.first_chunk().copied().unwrap_or_default(),
    });
    Ok(Image::new(frame.width, frame.height, pixels.collect()))
}
