//! What the test programs of one run share: a name for the run, a folder, and a lock.

use std::env;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::file;

const LOCK: &str = ".gl-safe-lock";

/// The variables that choose a driver. Runs that differ in one do not replace each other's failures.
const SETUP: [&str; 9] = [
    "GL_SAFE_EMULATE",
    "GL_SAFE_API",
    "GL_SAFE_BACKEND",
    "GL_SAFE_EGL_LIBRARY",
    "GALLIUM_DRIVER",
    "LIBGL_ALWAYS_SOFTWARE",
    "MESA_LOADER_DRIVER_OVERRIDE",
    "__EGL_VENDOR_LIBRARY_DIRS",
    "__EGL_VENDOR_LIBRARY_FILENAMES",
];

/// The variables of this run that choose a driver, as a shell would set them.
pub(super) fn setup() -> String {
    let assignment = |name: &&str| {
        let value = env::var_os(name).filter(|value| !value.is_empty())?;
        Some(format!("{name}={}", value.to_string_lossy()))
    };
    SETUP.iter().filter_map(assignment).collect::<Vec<_>>().join(" ")
}

/// Equal in every process of one `cargo test` or `cargo nextest run`. It is `None` where runs cannot be told apart.
pub(super) fn id() -> Option<String> {
    if let Ok(id) = env::var("NEXTEST_RUN_ID") {
        return Some(id);
    }
    if env::var_os("CARGO").is_none() {
        return Some(process_id());
    }
    #[cfg(unix)]
    return Some(name_process(std::os::unix::process::parent_id()));
    #[cfg(not(unix))]
    None
}

pub(super) fn process_id() -> String {
    name_process(file::process_id())
}

/// Each new container uses the same numbers, so Linux adds the time at which the process started.
fn name_process(id: u32) -> String {
    const FIELDS_FROM_NAME_TO_START: usize = 19;
    let status = fs::read_to_string(format!("/proc/{id}/stat")).unwrap_or_default();
    let after_name = status.rsplit(')').next().unwrap_or_default();
    let start = after_name.split_whitespace().nth(FIELDS_FROM_NAME_TO_START).unwrap_or_default();
    format!("process {id} {start}")
}

/// Cargo's target folder, if the test program lies in one. Cargo marks it as a cache.
pub(super) fn target_folder() -> Option<PathBuf> {
    let test = env::current_exe().ok()?;
    let is_marked = |folder: &&Path| folder.join("CACHEDIR.TAG").is_file() && folder.join(".rustc_info.json").is_file();
    let is_in_deps = test.parent().is_some_and(|folder| folder.ends_with("deps"));
    let above_profile = test.ancestors().nth(3).filter(|_| is_in_deps);
    test.ancestors().find(is_marked).or(above_profile).map(Path::to_owned)
}

/// Makes a folder, and keeps other threads and processes out of it until the result is dropped.
pub(super) fn lock(folder: &Path) -> Result<File, Error> {
    fs::create_dir_all(folder).map_err(Error::io(folder))?;
    let file = File::create(folder.join(LOCK)).map_err(Error::io(folder))?;
    file.lock().map_err(Error::io(folder))?;
    Ok(file)
}

/// Sixteen hexadecimal digits, for the name of a file.
pub(super) fn digest(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
