//! The parts of glTF that Assimp's models leave out. Expected colours follow from the specification and the sRGB curve.

use serde_json::{Value, json};

use crate::gltf_file::{FLOAT, GltfFile, U8, square, unlit};
use crate::ktx2::{Ktx2, R8G8B8A8_UNORM, ZSTANDARD};
use crate::screen::{HEIGHT, Screen, WIDTH};
use crate::tool::{SIDE, assert_centre, assert_refused, differing, picture};

const RED: [f32; 4] = [0.5, 0.0, 0.0, 1.0];
const BLUE: [f32; 4] = [0.0, 0.0, 0.5, 1.0];
/// The encodings of 0.5 and 0.25.
const HALF: u8 = 188;
const QUARTER: u8 = 137;

/// The wall decides how the model is framed.
fn with_blue_wall() -> GltfFile {
    let mut file = GltfFile::new();
    file.square(2.0, -0.1, unlit(BLUE));
    file
}

#[test]
fn interleaved_attributes_are_read_with_their_stride() {
    let mut file = GltfFile::new();
    let vertex = |position: &[f32; 3]| [&[51, 128, 0, 255], bytemuck::bytes_of(position)].concat();
    let view = file.view(&square(1.0, 0.0).iter().flat_map(vertex).collect::<Vec<u8>>());
    file.json["bufferViews"][view]["byteStride"] = 16.into();
    let colors = json!({ "bufferView": view, "componentType": U8, "normalized": true, "type": "VEC4", "count": 4 });
    let positions = json!({
        "bufferView": view, "byteOffset": 4, "componentType": FLOAT, "type": "VEC3", "count": 4,
        "min": [-1, -1, 0], "max": [1, 1, 0],
    });
    let attributes = json!({ "COLOR_0": file.add("accessors", colors), "POSITION": file.add("accessors", positions) });
    file.strip(attributes, unlit([1.0; 4]));
    // A program's own attribute is passed over.
    file.json["meshes"][0]["primitives"][0]["attributes"]["_HEAT"] = 0.into();
    assert_centre(&picture(&mut file.viewer()), [124, HALF, 0]);
}

#[test]
fn a_sparse_accessor_replaces_the_elements_that_it_names() {
    let mut file = GltfFile::new();
    file.square(1.0, 0.0, unlit(RED));
    let expected = picture(&mut file.viewer());

    let indices = file.view(&[0, 1, 2, 3]);
    let zeros = file.view(&[0; 48]);
    let accessor = &mut file.json["accessors"][0];
    let values = accessor["bufferView"].take();
    accessor["sparse"] = json!({ "count": 4, "indices": { "bufferView": indices, "componentType": U8 }, "values": { "bufferView": values } });
    accessor["bufferView"] = zeros.into();
    assert_eq!(picture(&mut file.viewer()), expected);
    file.json["accessors"][0].as_object_mut().unwrap().remove("bufferView");
    assert_eq!(picture(&mut file.viewer()), expected);
}

#[test]
fn each_alpha_mode_treats_alpha_in_its_own_way() {
    let cases = [
        ("OPAQUE", 0.1, [HALF, 0, 0]),
        ("MASK", 0.4, [0, 0, HALF]),
        ("MASK", 0.6, [HALF, 0, 0]),
        ("BLEND", 0.5, [QUARTER, 0, QUARTER]),
    ];
    for (mode, alpha, expected) in cases {
        let mut material = unlit([0.5, 0.0, 0.0, alpha]);
        material["alphaMode"] = mode.into();
        // The nearer square comes first in the file.
        let mut file = GltfFile::new();
        file.square(1.0, 0.0, material);
        file.square(2.0, -0.1, unlit(BLUE));
        assert_centre(&picture(&mut file.viewer()), expected);
    }
}

#[test]
fn an_animated_joint_moves_its_skin_as_a_node_moves_its_mesh() {
    let mut moved = with_blue_wall();
    let node = moved.square(0.4, 0.0, unlit(RED));
    moved.json["nodes"][node]["translation"] = json!([0.25, 0.5, 0]);
    let expected = picture(&mut moved.viewer());

    let mut file = with_blue_wall();
    let joints = json!({ "bufferView": file.view(&[0; 16]), "componentType": U8, "type": "VEC4", "count": 4 });
    let attributes = json!({
        "POSITION": file.floats(&square(0.4, 0.0)),
        "JOINTS_0": file.add("accessors", joints),
        "WEIGHTS_0": file.floats(&[[1.0, 0.0, 0.0, 0.0]; 4]),
    });
    let node = file.strip(attributes, unlit(RED));
    let joint = file.root_node(json!({}));
    file.json["nodes"][node]["skin"] = file.add("skins", json!({ "joints": [joint] })).into();
    let sampler = json!({ "input": file.floats(&[[0.0], [2.0]]), "output": file.floats(&[[0.0; 3], [0.5, 1.0, 0.0]]) });
    let channel = json!({ "sampler": 0, "target": { "node": joint, "path": "translation" } });
    file.add("animations", json!({ "samplers": [sampler], "channels": [channel] }));

    assert_eq!(differing(&picture(file.viewer().args(["--time", "1"])), &expected, 1), 0);
    assert!(differing(&picture(&mut file.viewer()), &expected, 1) > 50);
}

#[test]
fn the_shadow_is_the_same_in_one_layered_pass_and_in_six() {
    let matt = || json!({ "pbrMetallicRoughness": { "metallicFactor": 0 } });
    let mut file = GltfFile::new();
    file.square(2.0, -1.0, matt());
    file.square(0.5, 0.0, matt());
    let layered = picture(&mut file.viewer());
    // The lamp is above and to the left, so the shadow falls below and to the right.
    let [lit, shadowed] = [SIDE * 37 / 100, SIDE * 63 / 100].map(|x| layered.pixel(x, SIDE * 67 / 100)[0]);
    assert!(shadowed + 20 < lit, "{shadowed} is no darker than {lit}");
    let in_six = picture(file.viewer().env("GL_SAFE_EMULATE", "-geometry_shaders"));
    assert_eq!(differing(&in_six, &layered, 2), 0);
    // These have no float targets, or another language, so only the shadow is compared.
    for preset in ["phone", "webgl2"] {
        let image = picture(file.viewer().env("GL_SAFE_EMULATE", preset));
        assert!(image.pixel(SIDE * 63 / 100, SIDE * 67 / 100)[0].abs_diff(shadowed) < 10, "{preset}");
    }
}

#[test]
fn a_mirror_shows_the_face_of_the_environment_that_is_behind_the_camera() {
    let mut faces = [[0, 0, 0, 255]; 6];
    faces[4] = [0, 128, 0, 255];
    let texels = faces.iter().flat_map(|color| color.repeat(64)).collect();
    let sky = tempfile::NamedTempFile::new().unwrap();
    let cube = Ktx2 { faces: 6, scheme: ZSTANDARD, ..Ktx2::d2(R8G8B8A8_UNORM, 8, 8, vec![texels]) };

    let mut file = GltfFile::new();
    file.square(1.0, 0.0, json!({ "pbrMetallicRoughness": { "roughnessFactor": 0 } }));
    for layers in [0, 1] {
        std::fs::write(&sky, Ktx2 { layers, ..cube.clone() }.bytes()).unwrap();
        let image = picture(file.viewer().arg("--environment").arg(sky.path()));
        let [red, green, blue, _] = image.pixel(SIDE / 2, SIDE / 2);
        assert!(red < 8 && blue < 8 && green.abs_diff(HALF) < 8, "{red} {green} {blue}");
    }
}

#[test]
fn a_broken_file_gets_a_message() {
    let cases: [(&str, Value, &str); 6] = [
        ("/accessors/0/count", 5.into(), "accessor 0"),
        ("/accessors/0/count", u64::MAX.into(), "accessor 0"),
        ("/bufferViews/0/byteOffset", u64::MAX.into(), "buffer view 0"),
        ("/meshes/0/primitives/0/attributes/POSITION", 9.into(), "accessor 9"),
        ("/nodes/0", json!({ "children": [0] }), "its own ancestor"),
        ("/asset/version", "1.0".into(), "glTF 1.0"),
    ];
    for (pointer, value, words) in cases {
        let mut file = with_blue_wall();
        *file.json.pointer_mut(pointer).unwrap() = value;
        assert_refused(&mut file.viewer(), words);
    }
}

#[test]
fn a_drag_in_the_window_orbits_the_camera() {
    let mut file = GltfFile::new();
    file.square(1.0, 0.0, unlit(RED));
    let is_red = |pixel: [u8; 4]| pixel[0].abs_diff(HALF) <= 1 && pixel[1] == 0;
    let mut screen = Screen::show(&mut file.viewer());
    screen.wait_for("the square", |image| is_red(image.pixel(WIDTH * 6 / 10, HEIGHT * 6 / 10)));
    // That is about half a turn, and the square has no back.
    screen.act("mousemove 600 440 sleep 0.3 mousedown 1 sleep 0.3 mousemove 580 440 sleep 0.3 mousemove 220 440 sleep 0.3 mouseup 1");
    screen.wait_for("the square's back", |image| !image.pixels().iter().copied().any(is_red));
}
