//! Writes small glTF files.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::tool;

/// Values of `componentType`.
pub const U8: u32 = 5121;
pub const FLOAT: u32 = 5126;

const TRIANGLE_STRIP: u32 = 5;

/// A strip that faces +z.
pub fn square(half_side: f32, z: f32) -> [[f32; 3]; 4] {
    [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(|[x, y]| [x * half_side, y * half_side, z])
}

/// A material that shows this linear colour whatever the light.
pub fn unlit(color: [f32; 4]) -> Value {
    json!({ "pbrMetallicRoughness": { "baseColorFactor": color }, "extensions": { "KHR_materials_unlit": {} } })
}

pub struct GltfFile {
    pub json: Value,
    bytes: Vec<u8>,
    folder: TempDir,
}

impl GltfFile {
    pub fn new() -> Self {
        let json = json!({ "asset": { "version": "2.0" }, "scenes": [{ "nodes": [] }] });
        Self { json, bytes: Vec::new(), folder: tempfile::tempdir().unwrap() }
    }

    /// Adds to one of the file's lists, and gives the index.
    pub fn add(&mut self, list: &str, item: Value) -> usize {
        let list = self.json.as_object_mut().unwrap().entry(list).or_insert(json!([])).as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    pub fn view(&mut self, bytes: &[u8]) -> usize {
        let view = json!({ "buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len() });
        self.bytes.extend(bytes);
        self.add("bufferViews", view)
    }

    pub fn floats<const N: usize>(&mut self, elements: &[[f32; N]]) -> usize {
        let view = self.view(bytemuck::cast_slice(elements.as_flattened()));
        let kind = if N == 1 { "SCALAR".to_owned() } else { format!("VEC{N}") };
        let bound = |pick: fn(f32, f32) -> f32| -> Vec<_> {
            (0..N).map(|axis| elements.iter().map(|element| element[axis]).reduce(pick)).collect()
        };
        let accessor = json!({
            "bufferView": view, "componentType": FLOAT, "type": kind, "count": elements.len(),
            "min": bound(f32::min), "max": bound(f32::max),
        });
        self.add("accessors", accessor)
    }

    pub fn root_node(&mut self, node: Value) -> usize {
        let node = self.add("nodes", node);
        self.json["scenes"][0]["nodes"].as_array_mut().unwrap().push(node.into());
        node
    }

    /// Adds a node with a triangle strip.
    pub fn strip(&mut self, attributes: Value, material: Value) -> usize {
        let material = self.add("materials", material);
        let primitive = json!({ "attributes": attributes, "material": material, "mode": TRIANGLE_STRIP });
        let mesh = self.add("meshes", json!({ "primitives": [primitive] }));
        self.root_node(json!({ "mesh": mesh }))
    }

    pub fn square(&mut self, half_side: f32, z: f32, material: Value) -> usize {
        let positions = self.floats(&square(half_side, z));
        self.strip(json!({ "POSITION": positions }), material)
    }

    /// Saves it, and gives the command that shows it from the front.
    pub fn viewer(&self) -> Command {
        let mut json = self.json.clone();
        json["buffers"] = json!([{ "uri": "the%20data.bin", "byteLength": self.bytes.len() }]);
        let path = self.folder.path().join("model.gltf");
        fs::write(&path, json.to_string()).unwrap();
        fs::write(self.folder.path().join("the data.bin"), &self.bytes).unwrap();
        let mut command = tool::command("viewer", &path);
        command.args(["--angles", "0", "0"]);
        command
    }
}
