//! The viewer on the glTF 2 models that Assimp tests itself with. `GL_TEST_MODELS` names their folder.

use std::path::{Path, PathBuf};
use std::{env, fs};

use gl_safe::Image;

use crate::tool::{SIDE, assert_refused, command, differing, picture};

/// Each with words of the message. The first two are valid, and require extensions that the viewer lacks.
const REFUSED: [(&str, &str); 16] = [
    ("draco/2CylinderEngine.gltf", "KHR_draco_mesh_compression"),
    ("BoxTextured-glTF-techniqueWebGL/BoxTextured.gltf", "KHR_technique_webgl"),
    ("BoxWithInfinites-glTF-Binary/BoxWithInfinites.glb", "POSITION"),
    ("IncorrectVertexArrays/Cube.gltf", "POSITION"),
    ("IndexOutOfRange/AllIndicesOutOfRange.gltf", "outside the 24 vertices"),
    ("IndexOutOfRange/IndexOutOfRange.gltf", "index 255"),
    ("MissingBin/BoxTextured.gltf", "BoxTextured0.bin"),
    ("RecursiveNodes/RecursiveNodes.gltf", "its own ancestor"),
    ("SchemaFailures/sceneWrongType.gltf", "invalid type"),
    ("TestNoRootNode/NoScene.gltf", "scene"),
    ("wrongTypes/badArray.gltf", "invalid type"),
    ("wrongTypes/badExtension.gltf", "invalid type"),
    ("wrongTypes/badNumber.gltf", "invalid type"),
    ("wrongTypes/badObject.gltf", "invalid type"),
    ("wrongTypes/badString.gltf", "invalid type"),
    ("wrongTypes/badUint.gltf", "invalid type"),
];

const EMPTY: &str = "TestNoRootNode/SceneWithoutNodes.gltf";

/// The numbers of the models `Mesh_PrimitiveMode` that hold one square: as points, as lines, and as triangles.
const SAME_SHAPES: [&[u32]; 3] = [&[0, 7], &[1, 2, 3, 8, 9, 10], &[4, 5, 6, 11, 12, 13, 14, 15]];

fn folder() -> PathBuf {
    env::var_os("GL_TEST_MODELS").unwrap_or_else(|| "/usr/share/assimp/models/glTF2".into()).into()
}

fn models_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut models = Vec::new();
    for path in entries.map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            models.extend(models_in(&path));
        } else if path.extension().is_some_and(|ending| ending == "gltf" || ending == "glb") {
            models.push(path);
        }
    }
    models
}

fn show(model: impl AsRef<Path>) -> Image {
    picture(&mut command("viewer", &folder().join(model)))
}

#[test]
fn each_valid_model_is_drawn() {
    let mut models = models_in(&folder());
    models.retain(|path| !path.ends_with("texcoord_crash.gltf") && !path.ends_with(EMPTY));
    models.retain(|path| !REFUSED.iter().any(|(name, _)| path.ends_with(name)));
    assert!(models.len() >= 28, "only these were found: {models:?}");
    for model in models {
        let image = show(&model);
        // The backdrop is smooth, so an edge is the model's or its shadow's.
        let is_edge = |pair: &&[[u8; 4]]| pair[0].iter().zip(pair[1]).any(|(a, b)| a.abs_diff(b) > 16);
        let edges = |image: &Image| -> usize {
            image.pixels().chunks(SIDE as usize).map(|row| row.windows(2).filter(is_edge).count()).sum()
        };
        assert!(edges(&image) > 30, "{} shows nothing", model.display());
    }
}

#[test]
fn a_scene_with_no_nodes_is_only_a_grey_backdrop() {
    assert!(show(EMPTY).pixels().iter().all(|[red, _, blue, _]| red.abs_diff(*blue) < 16 && *red < 200));
}

#[test]
fn each_primitive_mode_and_index_type_gives_the_same_shape() {
    for numbers in SAME_SHAPES {
        let name = |number| format!("glTF-Asset-Generator/Mesh_PrimitiveMode/Mesh_PrimitiveMode_{number:02}.gltf");
        let first = show(name(numbers[0]));
        for &number in &numbers[1..] {
            // Lines that run the other way can end on other pixels.
            assert!(differing(&show(name(number)), &first, 8) <= 8, "{}", name(number));
        }
    }
}

#[test]
fn each_broken_model_gets_a_message() {
    for (name, words) in REFUSED {
        assert_refused(&mut command("viewer", &folder().join(name)), words);
    }
}
