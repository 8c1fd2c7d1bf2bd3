//! `docs/features.md` is what the lists in the code say. `GL_SAFE_BLESS=1` writes it again.

use gl_safe::sys::Provider;
use gl_safe::{Feature, Format, FormatUse};

const INTRODUCTION: &str = "# Features

<!-- Generated from the lists in the code: GL_SAFE_BLESS=1 cargo test --test feature_page -->

A context has a feature when it advertises any one of that row's versions or extensions, and every command of the
feature has a valid address. Ask with `gl.supports(Feature::Compute)`, or run `gl-info`. The name is the one that
`gl-info` and `GL_SAFE_EMULATE` take.

| Name | Needed for | OpenGL | OpenGL ES | Extensions |
|---|---|---|---|---|
";

const FORMATS: &str = "
## Formats

What each use of a format needs, beyond `textures`, `framebuffers` or `storage_images`. Ask with
`gl.supports(Feature::Format(format, FormatUse::Filter))`.

| Format | Sample | Filter | Render | Storage image |
|---|---|---|---|---|
";

fn feature_row(feature: Feature) -> String {
    let mut cells = [Vec::new(), Vec::new(), Vec::new()];
    for all in feature.alternatives() {
        let (column, text) = match all {
            [Provider::Gl(version)] => (0, version.to_string()),
            [Provider::GlCompatibility(_)] => (0, "compatibility profile".to_owned()),
            [Provider::Gles(version)] => (1, version.to_string()),
            _ => (2, all.iter().map(|it| it.to_string().replacen("GL_", "", 1)).collect::<Vec<_>>().join(" with ")),
        };
        cells[column].push(text);
    }
    format!("| `{}` | {feature} | {} |\n", feature.name().unwrap(), cells.map(|cell| cell.join(", ")).join(" | "))
}

fn format_row(format: Format) -> String {
    let cell = |usage| {
        let Some(needs) = format.needs(usage) else { return "never".to_owned() };
        let own = needs.filter(|it| !matches!(it, Feature::Textures | Feature::Framebuffers | Feature::StorageImages));
        Some(own.filter_map(Feature::name).collect::<Vec<_>>().join(", "))
            .filter(|it| !it.is_empty())
            .unwrap_or("always".to_owned())
    };
    format!(
        "| `{format:?}` | {} |\n",
        [FormatUse::Sample, FormatUse::Filter, FormatUse::Render, FormatUse::Storage].map(cell).join(" | ")
    )
}

#[test]
fn the_page_of_features_is_what_the_code_says() {
    let page = [
        INTRODUCTION,
        &String::from_iter(Feature::all().map(feature_row)),
        FORMATS,
        &String::from_iter(Format::all().map(format_row)),
    ]
    .concat();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/features.md");
    if std::env::var("GL_SAFE_BLESS").is_ok_and(|value| value == "1") {
        std::fs::write(path, &page).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page, "run GL_SAFE_BLESS=1 cargo test --test feature_page");
}
