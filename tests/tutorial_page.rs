//! The code in `docs/tutorial.md` is that of `examples/tutorial`, which other tests build and run.

use std::fs;
use std::path::Path;

/// Each file of the crate, and the language of its block.
const FILES: [(&str, &str); 10] = [
    ("Cargo.toml", "toml"),
    ("src/lib.rs", "rust"),
    ("src/mesh.rs", "rust"),
    ("src/cube.vert", "glsl"),
    ("src/cube.frag", "glsl"),
    ("src/renderer.rs", "rust"),
    ("src/main.rs", "rust"),
    ("tests/picture.rs", "rust"),
    ("src/web.rs", "rust"),
    ("site/index.html", "html"),
];

#[test]
fn the_tutorial_shows_each_file_of_its_crate_whole() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(repository.join("docs/tutorial.md")).unwrap();
    for (name, language) in FILES {
        let code = fs::read_to_string(repository.join("examples/tutorial").join(name)).unwrap();
        let code = code.replace(r#"path = "../../gl-safe""#, r#"git = "URL""#);
        let block = format!("`{name}`:\n\n```{language}\n{code}```\n");
        assert!(page.contains(&block), "docs/tutorial.md should have:\n{block}");
    }
    let blocks = page.matches("\n```").count() / 2;
    let shell_blocks = page.matches("\n```sh\n").count();
    assert_eq!(blocks - shell_blocks, FILES.len(), "the page has code that is in no file");
}
