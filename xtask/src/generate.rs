//! `cargo xtask generate`

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gl_sys_generator::{File, Registry, generate};

use crate::shell::root;
use crate::wheel;

pub fn run(folder: Option<PathBuf>, check: bool) -> Result<()> {
    let folder = folder.map_or_else(|| wheel::REGISTRY.fetch(), Ok)?;
    // Everything is generated before anything is written, so that a bad file changes nothing.
    let mut outputs = Vec::new();
    for registry in Registry::ALL {
        match find(&folder, registry) {
            Some(path) => {
                let xml = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
                outputs.push((root().join("gl-sys/src/generated").join(registry.name()), generate(registry, &xml)?));
            }
            None => eprintln!("{} has no {}.xml, so that API is left as it is", folder.display(), registry.name()),
        }
    }
    ensure!(!outputs.is_empty(), "{} holds no registry file", folder.display());

    let drift: Vec<_> = outputs.iter().flat_map(|(output, files)| drift(output, files)).collect();
    if check {
        let paths: String = drift.iter().map(|(path, _)| format!("\n  {}", path.display())).collect();
        ensure!(drift.is_empty(), "generated code differs from the registry; run `cargo xtask generate`:{paths}");
    }
    for (path, wanted) in &drift {
        match wanted {
            Some(text) => {
                fs::create_dir_all(path.parent().unwrap_or(path))?;
                fs::write(path, text)?;
            }
            None => fs::remove_file(path)?,
        }
        eprintln!("updated {}", path.display());
    }
    eprintln!("The generated code matches the registry.");
    Ok(())
}

/// Khronos keeps the files under `xml/` for OpenGL, and under `api/` for EGL.
fn find(folder: &Path, registry: Registry) -> Option<PathBuf> {
    let file = format!("{}.xml", registry.name());
    ["", "xml", "api"].iter().map(|inner| folder.join(inner).join(&file)).find(|path| path.is_file())
}

/// The files that differ, each with the text that it should have, or with `None` if it should not exist.
fn drift<'a>(output: &Path, files: &'a [File]) -> Vec<(PathBuf, Option<&'a str>)> {
    let changed = (files.iter().map(|file| (output.join(file.name), Some(file.text.as_str()))))
        .filter(|(path, wanted)| fs::read_to_string(path).ok().as_deref() != *wanted);
    let entries = fs::read_dir(output).into_iter().flatten().flatten();
    let stray = entries
        .filter(|entry| files.iter().all(|file| entry.file_name() != file.name))
        .map(|entry| (entry.path(), None));
    changed.chain(stray).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pinned() -> String {
        fs::read_to_string(wheel::REGISTRY.fetch().unwrap().join("gl.xml")).unwrap()
    }

    fn check(xml: &str) -> Result<()> {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("gl.xml"), xml)?;
        run(Some(folder.path().to_owned()), true)
    }

    #[test]
    fn a_newer_registry_generates_and_counts_as_drift() {
        let command = "<command><proto>void <name>glNewThingXYZ</name></proto><param>const <ptype>GLuint</ptype> *<name>type</name></param></command>";
        let extension = r#"<extension name="GL_XYZ_new" supported="gl"><require><command name="glNewThingXYZ"/></require></extension>"#;
        let newer = pinned()
            .replace("</commands>", &format!("{command}</commands>"))
            .replace("</extensions>", &format!("{extension}</extensions>"));
        assert!(
            generate(Registry::ALL[0], &newer).unwrap().iter().any(|file| file.text.contains("PFNGLNEWTHINGXYZPROC"))
        );
        assert!(check(&newer).unwrap_err().to_string().contains("run `cargo xtask generate`"));
        check(&pinned()).unwrap();
    }

    #[test]
    fn a_file_that_is_no_registry_is_an_error() {
        for text in ["", "<html></html>", &pinned()[..100_000]] {
            assert!(check(text).is_err_and(|error| !error.to_string().contains("differs")), "{:.20}", text);
        }
    }
}
