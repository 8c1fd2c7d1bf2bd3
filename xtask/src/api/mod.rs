//! The listing of the public API, and the check that it still has all that was released.

mod items;
mod manifest;
mod release;
#[cfg(test)]
mod tests;
mod traits;
mod types;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::rustdoc::{Documentation, Library};
use crate::shell::indented;
use manifest::Manifest;

/// Each line is something that a program may rely on, so a break shows as a line that is gone.
type Listing = BTreeSet<String>;

/// What to do once the code is known to break no program that uses the last release.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Fail if the listing is out of date.
    Check,
    /// Write the listing.
    Write,
    /// Write the listing, and make it the release that later code is compared with.
    Freeze,
}

pub fn run(libraries: &[Library], action: Action) -> Result<()> {
    // Nothing is written unless every library passes, so that no release is half frozen.
    let listings = libraries.iter().map(compatible_listing).collect::<Result<Vec<_>>>()?;
    for (library, current) in libraries.iter().zip(&listings) {
        let path = library.workspace.join(&library.package).join("public-api.txt");
        match action {
            Action::Check => check_is_listed(&library.package, &read(&path)?, current)?,
            Action::Write => write(&path, current)?,
            Action::Freeze => {
                write(&path, current)?;
                write(&release_path(library), current)?;
            }
        }
    }
    Ok(())
}

fn compatible_listing(library: &Library) -> Result<Listing> {
    let released = read(&release_path(library))?;
    let current = listing(library, &library.documentation()?)?;
    release::check(&library.package, &released, &current)?;
    Ok(current)
}

fn listing(library: &Library, docs: &Documentation) -> Result<Listing> {
    let mut lines = items::lines(library)?;

    let manifest = Manifest::read(library, &docs.json.target.triple)?;
    lines.extend(manifest.dependency_lines(docs, &lines)?);
    lines.extend(manifest.feature_lines());

    for (path, item) in docs.documented().filter(|(path, _)| !items::is_of_a_generated_module(path)) {
        lines.extend(types::lines(docs, path, item));
        lines.extend(traits::lines(docs, path, item));
    }
    Ok(lines)
}

fn check_is_listed(package: &str, listed: &Listing, current: &Listing) -> Result<()> {
    let gone = listed.difference(current).map(|line| format!("- {line}"));
    let new = current.difference(listed).map(|line| format!("+ {line}"));
    let changes: Vec<_> = gone.chain(new).collect();
    ensure!(
        changes.is_empty(),
        "the public API of {package} has changed; if it is to be kept like this for ever, run `cargo xtask api`:{}",
        indented(&changes)
    );
    Ok(())
}

fn release_path(library: &Library) -> PathBuf {
    library.workspace.join(format!("xtask/released/{}.txt", library.package))
}

fn read(path: &Path) -> Result<Listing> {
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.lines().map(str::to_owned).collect())
}

fn write(path: &Path, listing: &Listing) -> Result<()> {
    let text = listing.iter().map(|line| format!("{line}\n")).collect::<Vec<_>>().concat();
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
}
