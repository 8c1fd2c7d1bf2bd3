//! A glTF file, read and checked. Nothing here needs a GPU.

pub mod accessor;
mod animation;
mod check;
mod pose;
mod shape;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gltf::json::{Root, Value, deserialize};
use gltf::{Document, Glb};

pub use animation::Animation;
pub use pose::{Pose, Rig};
pub use shape::Shape;

pub struct Model {
    pub document: Document,
    buffers: Vec<gltf::buffer::Data>,
    folder: PathBuf,
}

impl Model {
    pub fn load(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path)?;
        check::container(&bytes)?;
        let (root, mut blob) = parse(&bytes).context("it is not valid glTF")?;
        let document = check::document(root)?;

        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        let mut buffers = Vec::new();
        for buffer in document.buffers() {
            let source = buffer.source();
            let name = match source {
                gltf::buffer::Source::Uri(uri) if !uri.starts_with("data:") => format!("{uri:?}"),
                _ => format!("buffer {}", buffer.index()),
            };
            let data = gltf::buffer::Data::from_source_and_blob(source, Some(&folder), &mut blob);
            let data = data.map_err(plain).with_context(|| format!("cannot read {name}"))?;
            ensure!(data.len() >= buffer.length(), "{name} has {} of its {} bytes", data.len(), buffer.length());
            buffers.push(data);
        }
        Ok(Self { document, buffers, folder })
    }

    /// `check` has found each view to lie inside its buffer.
    pub fn bytes(&self, view: &gltf::buffer::View<'_>) -> &[u8] {
        &self.buffers[view.buffer().index()][view.offset()..][..view.length()]
    }

    /// Decodes an image, whose top row comes first.
    pub fn image(&self, image: &gltf::Image<'_>) -> Result<image::RgbaImage> {
        let decoded = match image.source() {
            gltf::image::Source::View { view, .. } => image::load_from_memory(self.bytes(&view)),
            gltf::image::Source::Uri { uri, .. } => {
                let file = gltf::buffer::Data::from_source(gltf::buffer::Source::Uri(uri), Some(&self.folder));
                image::load_from_memory(&file.map_err(plain).with_context(|| format!("cannot read {uri:.80}"))?)
            }
        };
        Ok(decoded?.into_rgba8())
    }
}

/// Gives the JSON, and the binary chunk of a `.glb`.
fn parse(bytes: &[u8]) -> Result<(Root, Option<Vec<u8>>)> {
    let glb = bytes.starts_with(b"glTF").then(|| Glb::from_slice(bytes)).transpose().map_err(plain)?;
    let text = glb.as_ref().map_or(bytes, |glb| &glb.json);
    // Readers may skip a byte order mark.
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    let mut json: Value = deserialize::from_slice(text)?;
    // A scene need not have nodes, but the crate insists on the list.
    let scenes = json.get_mut("scenes").and_then(Value::as_array_mut);
    for scene in scenes.into_iter().flatten().filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    let blob = glb.and_then(|glb| glb.bin).map(|bin| bin.into_owned());
    Ok((deserialize::from_value(json)?, blob))
}

/// The crate's errors repeat the text of their sources.
fn plain(error: gltf::Error) -> anyhow::Error {
    anyhow::anyhow!("{error}")
}
