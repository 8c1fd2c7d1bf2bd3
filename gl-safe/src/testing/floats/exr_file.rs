//! Float images as OpenEXR files.

use std::fs;
use std::io::{self, Cursor};
use std::path::Path;

use exr::meta::MetaData;
use exr::prelude::{
    AnyChannel, AnyChannels, Encoding, FlatSamples, Image as ExrImage, ReadChannels, ReadLayers, WritableImage,
};

use super::image::{FloatImage, Kind};
use crate::error::{Error, ImageProblem};
use crate::file;
use crate::image::Image;

const MAGIC: [u8; 4] = [0x76, 0x2f, 0x31, 0x01];

impl FloatImage {
    /// Writes an OpenEXR file that loses nothing, with the channels R, G, B and A, or Z for a depth.
    ///
    /// # Errors
    ///
    /// [`Error::Io`].
    pub fn save_exr(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        self.encode_exr().and_then(|bytes| fs::write(path, bytes)).map_err(Error::io(path))
    }

    /// Reads the first layer of an OpenEXR file. Its R, G, B and A become colours, with an alpha of 1 where it has none. A
    /// file with one channel becomes depths.
    ///
    /// # Errors
    ///
    /// [`Error::Io`], and [`Error::BadImage`] with the cause.
    pub fn load_exr(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = fs::read(path).map_err(Error::io(path))?;
        decode(&bytes).map_err(|problem| Error::BadImage { path: path.to_owned(), problem })
    }

    pub(super) fn encode_exr(&self) -> io::Result<Vec<u8>> {
        let channel = |(index, name): (usize, &&str)| {
            AnyChannel::new(*name, FlatSamples::F32(self.pixels().map(|pixel| pixel[index]).collect()))
        };
        let channels = AnyChannels::sort(self.kind.channel_names().iter().enumerate().map(channel).collect());
        let size = (self.width() as usize, self.height() as usize);
        let image = ExrImage::from_encoded_channels(size, Encoding::SMALL_LOSSLESS, channels);
        let mut bytes = Cursor::new(Vec::new());
        image.write().non_parallel().to_buffered(&mut bytes).map_err(io::Error::other)?;
        Ok(bytes.into_inner())
    }
}

fn decode(bytes: &[u8]) -> Result<FloatImage, ImageProblem> {
    if file::is_git_lfs_pointer(bytes) {
        return Err(ImageProblem::GitLfsPointer);
    }
    if !bytes.starts_with(&MAGIC) {
        return Err(ImageProblem::NotExr);
    }
    check_size(bytes)?;
    let reader = exr::prelude::read().no_deep_data().largest_resolution_level().all_channels();
    let reader = reader.first_valid_layer().all_attributes().non_parallel();
    let layer = reader.from_buffered(Cursor::new(bytes)).map_err(damaged)?.layer_data;

    let channels = &layer.channel_data.list;
    let named = |name: &str| channels.iter().find(|channel| channel.name == *name).map(|channel| &channel.sample_data);
    let (kind, planes) = match (&channels[..], named("R"), named("G"), named("B")) {
        ([only], ..) => (Kind::Depth, vec![Some(&only.sample_data)]),
        (_, Some(red), Some(green), Some(blue)) => (Kind::Color, vec![Some(red), Some(green), Some(blue), named("A")]),
        _ => return Err(damaged("it has neither R, G and B nor a single channel")),
    };
    let mut values = vec![1.0; layer.size.area() * planes.len()];
    for (index, plane) in planes.iter().enumerate() {
        let stored = plane.iter().flat_map(|plane| plane.values_as_f32());
        for (pixel, value) in values.chunks_exact_mut(planes.len()).zip(stored) {
            pixel[index] = value;
        }
    }
    FloatImage::new(layer.size.width() as u32, layer.size.height() as u32, kind, values).map_err(damaged)
}

/// A few bytes can claim a huge size, which the decoder would allocate.
fn check_size(bytes: &[u8]) -> Result<(), ImageProblem> {
    for header in MetaData::read_from_buffered(bytes, false).map_err(damaged)?.headers {
        let [width, height] =
            [header.layer_size.0, header.layer_size.1].map(|side| side.try_into().unwrap_or(u32::MAX));
        let channels = header.channels.list.len().max(4) as u64;
        let max = Image::MAX_PIXELS / channels;
        if u64::from(width) * u64::from(height) > max {
            return Err(ImageProblem::TooLarge { width, height, max });
        }
    }
    Ok(())
}

fn damaged(reason: impl ToString) -> ImageProblem {
    ImageProblem::DamagedExr(reason.to_string().into())
}
