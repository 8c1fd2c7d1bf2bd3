//! Finding the references that no test uses.

use std::collections::BTreeSet;
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::fields::Fields;
use super::reference::{common_path, identity};
use crate::environment;
use crate::error::Error;

const KEY: &str = "used";
const ENDINGS: [&str; 2] = ["png", "exr"];

/// Adds a reference to the log that `GL_SAFE_USED_LOG` names, if it names one.
pub(super) fn note(reference: &Path) -> Result<(), Error> {
    let Some(log) = environment::used_log() else { return Ok(()) };
    let mut file = OpenOptions::new().create(true).append(true).open(&log).map_err(Error::io(&log))?;
    file.lock().map_err(Error::io(&log))?;
    let mut line = Fields::default();
    line.add(KEY, &spelling(reference));
    file.write_all(line.to_string().as_bytes()).map_err(Error::io(&log))
}

fn spelling(reference: &Path) -> String {
    identity(reference).to_string_lossy().into_owned()
}

/// Lists the PNG and OpenEXR files in a folder and below it that no test has compared with.
///
/// While `GL_SAFE_USED_LOG` names a file, each comparison adds its reference to it. `log` is that file, after a run of all
/// tests. A variant such as `sky@gles2.png` counts as used if `sky.png` does. `gl-images unused` does all of this.
///
/// ```no_run
/// for path in gl_safe::testing::unused_references("tests/references", "/tmp/used.log")? {
///     println!("{}", path.display());
/// }
/// # Ok::<(), gl_safe::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Io`] if the log or a folder cannot be read.
pub fn unused_references(folder: impl AsRef<Path>, log: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
    let log = Fields::parse(&fs::read(&log).map_err(Error::io(log.as_ref()))?);
    let used: BTreeSet<_> = log.all(KEY).collect();
    let is_logged = |path: &Path| used.contains(&*spelling(path));

    let mut unused = Vec::new();
    add_pictures(folder.as_ref(), &mut unused)?;
    unused.retain(|path| !is_logged(path) && !common_path(path).is_some_and(|common| is_logged(&common)));
    unused.sort();
    Ok(unused)
}

/// A link to a folder is not followed, since it could lead in a circle.
fn add_pictures(folder: &Path, pictures: &mut Vec<PathBuf>) -> Result<(), Error> {
    for entry in fs::read_dir(folder).map_err(Error::io(folder))? {
        let entry = entry.map_err(Error::io(folder))?;
        let path = entry.path();
        let ending = path.extension().unwrap_or_default();
        if entry.file_type().map_err(Error::io(&path))?.is_dir() {
            add_pictures(&path, pictures)?;
        } else if ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)) {
            pictures.push(path);
        }
    }
    Ok(())
}
