//! The shaders, which are built into the program and include each other.

use gl_safe::{Error, Source};

macro_rules! files {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("shaders/", $name)))),+] };
}

const FILES: [(&str, &str); 11] = files![
    "backdrop.frag",
    "blur.frag",
    "develop.frag",
    "directions.glsl",
    "frame.glsl",
    "light.glsl",
    "material.glsl",
    "mesh.vert",
    "shadow.frag",
    "shadow.geom",
    "surface.frag"
];

pub fn source(name: &str) -> Result<Source, Error> {
    file(name)?.portable().include_with(|request| file(request.path()))
}

fn file(name: &str) -> Result<Source, Error> {
    let found = FILES.iter().find(|(known, _)| *known == name);
    let (_, text) = found.ok_or_else(|| Error::other(format!("no shader is named {name:?}")))?;
    Ok(Source::new(*text).name(name))
}
