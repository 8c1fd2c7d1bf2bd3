//! Reading and writing whole files.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use crate::context::Serial;
use crate::error::Error;

pub(crate) fn read_at_most(path: &Path, len: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(len).read_to_end(&mut bytes)).map_err(Error::io(path))?;
    Ok(bytes)
}

/// Whether a file that starts so is the text that Git LFS leaves in place of the real one.
pub(crate) fn is_git_lfs_pointer(start: &[u8]) -> bool {
    let text = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start);
    text.starts_with(b"version https://git-lfs")
}

/// A browser has no processes, and panics if it is asked for one.
pub(crate) fn process_id() -> u32 {
    if cfg!(target_family = "wasm") { 0 } else { std::process::id() }
}

/// Makes the folder too. A reader sees the old file or the new one, and never a part.
///
/// The `tempfile` crate could do this, but would lengthen every user's clean build.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    // A link is followed, as an ordinary write would.
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = real.parent().unwrap_or(Path::new(""));
    let process = process_id();
    let draft = folder.join(format!(".gl-safe-{process}-{}.tmp", Serial::next().get()));
    let write = || {
        fs::create_dir_all(folder)?;
        fs::write(&draft, bytes)?;
        fs::rename(&draft, &real)
    };
    write().inspect_err(|_| drop(fs::remove_file(&draft))).map_err(Error::io(path))
}
