//! The rules of glTF that the `gltf` crate relies on and does not check. It would panic on a file that breaks one.

use anyhow::{Result, bail, ensure};
use gltf::Document;
use gltf::json::Root;
use gltf::json::validation::Checked;

/// Those that a file may require. Its own lights are passed over, since the viewer brings a lamp.
const EXTENSIONS: [&str; 6] = [
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];

pub fn container(bytes: &[u8]) -> Result<()> {
    ensure!(!bytes.starts_with(b"version https://git-lfs"), "it is a Git LFS pointer; run `git lfs pull`");
    if let [b'g', b'l', b'T', b'F', _, _, _, _, a, b, c, d, ..] = *bytes {
        let length = u32::from_le_bytes([a, b, c, d]) as usize;
        ensure!((12..=bytes.len()).contains(&length), "it has {} bytes, and its header says {length}", bytes.len());
    }
    Ok(())
}

pub fn document(mut root: Root) -> Result<Document> {
    ensure!(root.asset.version.starts_with("2."), "it is glTF {}, and not 2.0", root.asset.version);
    for name in root.extensions_required.drain(..) {
        ensure!(EXTENSIONS.contains(&&*name), "it needs the extension {name}, which this viewer lacks");
    }
    references(&root)?;
    let document = Document::from_json(root).map_err(super::plain)?;
    for view in document.views() {
        let end = view.offset().checked_add(view.length());
        let is_inside = end.is_some_and(|end| end <= view.buffer().length());
        ensure!(is_inside, "buffer view {} reaches past the end of its buffer", view.index());
    }
    Ok(document)
}

fn references(root: &Root) -> Result<()> {
    for primitive in root.meshes.iter().flat_map(|mesh| &mesh.primitives) {
        for accessor in primitive.attributes.values() {
            ensure!(root.get(*accessor).is_some(), "a mesh names accessor {accessor}, which does not exist");
        }
    }
    for target in root.animations.iter().flat_map(|animation| &animation.channels).map(|channel| &channel.target) {
        ensure!(root.get(target.node).is_some(), "an animation names node {}, which does not exist", target.node);
        ensure!(matches!(target.path, Checked::Valid(_)), "an animation changes an unknown property");
    }
    for (index, image) in root.images.iter().enumerate() {
        let has_data = if image.buffer_view.is_some() { image.mime_type.is_some() } else { image.uri.is_some() };
        ensure!(has_data, "image {index} needs a URI, or a buffer view and a type");
    }
    let uris = root.images.iter().map(|image| &image.uri).chain(root.buffers.iter().map(|buffer| &buffer.uri));
    for uri in uris.flatten() {
        if urlencoding::decode(uri).is_err() {
            bail!("the URI {uri:.80} is not UTF-8");
        }
    }
    Ok(())
}
