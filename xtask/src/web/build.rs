//! Building for `wasm32-unknown-unknown`.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::shell::{self, cargo, root, run, target_dir, test_program};

const TARGET: &str = "wasm32-unknown-unknown";

/// How JavaScript loads a module.
#[derive(Clone, Copy)]
enum Loading {
    Import,
    /// By a script that can be run again, for another instance.
    Script,
}

pub struct Builder {
    own_cargo: Option<OsString>,
    folder: PathBuf,
}

impl Builder {
    /// Takes rustup's target if it is there or can be added, and otherwise the cargo in `GL_WEB_CARGO`.
    pub fn new() -> Result<Self> {
        let installed = shell::output(Command::new("rustup").args(["target", "list", "--installed"]));
        let has_target = installed.is_some_and(|targets| targets.lines().any(|target| target == TARGET));
        let own_cargo = env::var_os("GL_WEB_CARGO").filter(|path| !path.is_empty() && !has_target);
        if !has_target && own_cargo.is_none() {
            run(Command::new("rustup").args(["target", "add", TARGET]))
                .with_context(|| format!("name a cargo that has {TARGET} in GL_WEB_CARGO"))?;
        }
        // A path is the caller's, and cargo runs in the workspace.
        let own_cargo = own_cargo.map(|path| fs::canonicalize(&path).map_or(path, Into::into));
        Ok(Self { own_cargo, folder: target_dir().join("web") })
    }

    /// Clippy, on the code that no other target compiles.
    pub fn lint(&self) -> Result<()> {
        let deny = ["--", "-D", "warnings"];
        run(self.cargo("clippy --quiet --package gl-sys --package gl-safe").args(deny))?;
        let packages =
            ["gl-sys", "gl-safe", "gl-examples", "gl-web-examples", "gl-web-benches", "cube"].join(" --package ");
        let examples = "--example gallery --example web_triangle --example draws --example glow_triangle";
        run(self
            .cargo(&format!(
                "clippy --quiet --package {packages} --features gl-examples/window --lib --test render {examples}"
            ))
            .args(deny))
    }

    /// The folder of the page that runs the rendering tests.
    pub fn suite(&self) -> Result<PathBuf> {
        let module = test_program(
            &mut self.cargo("test --package gl-examples --features painter,window --test render"),
            "render",
        )?;
        let folder = self.bind(&module, "suite", Loading::Script)?;
        copy(&["xtask/src/web/suite/index.html", "xtask/src/web/suite/harness.js"], &folder)
    }

    /// The folder of the page of the examples.
    pub fn page(&self) -> Result<PathBuf> {
        let module = self.example("gl-web-examples", "gallery", "web")?;
        copy(&["examples/web/index.html"], &self.bind(&module, "page", Loading::Import)?)
    }

    /// The folder of the tutorial's page.
    pub fn tutorial(&self) -> Result<PathBuf> {
        run(&mut self.cargo("rustc --quiet --package cube --lib --crate-type cdylib --profile web"))?;
        let module = self.folder.join(format!("build/{TARGET}/web/cube.wasm"));
        copy(&["examples/tutorial/site/index.html"], &self.bind(&module, "tutorial", Loading::Import)?)
    }

    /// The folder of the page that measures draws.
    pub fn benchmark(&self) -> Result<PathBuf> {
        let module = self.example("gl-web-benches", "draws", "release")?;
        copy(&["benches/web/index.html"], &self.bind(&module, "benchmark", Loading::Import)?)
    }

    /// The bytes of an example's module, as a server would send it.
    pub fn compressed_size(&self, package: &str, example: &str) -> Result<usize> {
        let folder = self.bind(&self.example(package, example, "web")?, example, Loading::Import)?;
        let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
        encoder.write_all(&fs::read(folder.join("main_bg.wasm"))?)?;
        Ok(encoder.finish()?.len())
    }

    fn example(&self, package: &str, example: &str, profile: &str) -> Result<PathBuf> {
        run(&mut self.cargo(&format!("build --quiet --package {package} --example {example} --profile {profile}")))?;
        Ok(self.folder.join(format!("build/{TARGET}/{profile}/examples/{example}.wasm")))
    }

    /// Writes `main.js` and `main_bg.wasm` to a new folder of this name.
    fn bind(&self, module: &Path, name: &str, loading: Loading) -> Result<PathBuf> {
        let folder = self.folder.join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        let kind = match loading {
            Loading::Import => "module",
            Loading::Script => "script",
        };
        run(cargo("run --quiet --package bindgen --features build --").arg(module).arg(&folder).arg(kind))?;
        Ok(folder)
    }

    /// Its builds have a folder of their own, since another compiler would replace all that ours has built.
    fn cargo(&self, arguments: &str) -> Command {
        let mut command = self.own_cargo.as_ref().map_or_else(|| cargo(""), Command::new);
        command.current_dir(root()).args(arguments.split(' ')).args(["--target", TARGET]);
        command.env("CARGO_TARGET_DIR", self.folder.join("build")).env("CARGO_PROFILE_DEV_DEBUG", "false");
        command
    }
}

fn copy(files: &[&str], folder: &Path) -> Result<PathBuf> {
    for file in files.iter().map(Path::new) {
        fs::copy(root().join(file), folder.join(file.file_name().unwrap_or_default()))?;
    }
    Ok(folder.to_owned())
}
