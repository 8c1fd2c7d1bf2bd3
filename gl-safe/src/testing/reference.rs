//! Which file is a comparison's reference, and replacing one.

use std::ffi::OsString;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::comparison::invalid_setting;
use crate::error::{Error, ImageProblem};
use crate::file;
use crate::image::Origin;

/// It parts a reference's name from that of its variant, as in `sky@gles2.png`.
const SEPARATOR: char = '@';

/// The names of the variants that a picture gets without asking.
#[derive(Clone, Debug, Default)]
pub(super) struct Variants {
    pub preset: Option<String>,
    pub renderer: Option<String>,
}

impl Variants {
    pub fn of(origin: &Origin) -> Self {
        Self { preset: origin.preset.map(|preset| preset.to_string()), renderer: short_name(&origin.renderer) }
    }
}

/// The first word, in lower case. Mesa puts its own name before that of some GPUs.
fn short_name(renderer: &str) -> Option<String> {
    let words = renderer.split(|character: char| !character.is_ascii_alphanumeric());
    let mut words = words.filter(|word| !matches!(*word, "" | "Mesa" | "DRI"));
    words.next().map(str::to_ascii_lowercase)
}

pub(super) struct Choice {
    /// The file to compare with, which is the common one if no variant exists.
    pub read: PathBuf,
    /// The file that blessing writes.
    pub write: PathBuf,
}

impl Choice {
    pub fn common(path: &Path) -> Self {
        Self { read: path.to_owned(), write: path.to_owned() }
    }

    pub fn find(common: &Path, asked: Option<&str>, variants: &Variants) -> Result<Self, Error> {
        let asked = asked.map(|name| variant_path(common, name)).transpose()?;
        let automatic = [&variants.preset, &variants.renderer].into_iter().flatten();
        let automatic = automatic.filter_map(|name| variant_path(common, name).ok());
        let existing = asked.clone().into_iter().chain(automatic).find(|path| path.exists());
        let read = existing.unwrap_or_else(|| common.to_owned());
        // The first picture becomes the common one, so that a variant is only made where it is needed.
        let write = asked.filter(|_| read.exists()).unwrap_or_else(|| read.clone());
        Ok(Self { read, write })
    }
}

pub(super) fn variant_path(common: &Path, name: &str) -> Result<PathBuf, Error> {
    let is_plain = |character: char| character.is_alphanumeric() || matches!(character, '-' | '_');
    if name.is_empty() || !name.chars().all(is_plain) {
        return Err(invalid_setting("variant", name, "a name has letters, digits, `-` and `_`"));
    }
    let mut file_name = common.file_stem().unwrap_or_default().to_owned();
    file_name.push(format!("{SEPARATOR}{name}"));
    Ok(with_name_and_ending(common, file_name))
}

/// The reference that this one is a variant of, if its name says so.
pub(super) fn common_path(variant: &Path) -> Option<PathBuf> {
    let (stem, _) = variant.file_stem()?.to_str()?.rsplit_once(SEPARATOR)?;
    Some(with_name_and_ending(variant, stem.into()))
}

/// `Path::with_extension` would cut a name that has a dot of its own.
fn with_name_and_ending(path: &Path, mut name: OsString) -> PathBuf {
    if let Some(ending) = path.extension() {
        name.push(".");
        name.push(ending);
    }
    path.with_file_name(name)
}

/// The same for each way to spell a path, even if the file and some of its folders do not exist yet.
pub(super) fn identity(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolve = |existing: &Path| {
        let mut real = fs::canonicalize(existing).ok()?;
        real.extend(absolute.strip_prefix(existing).ok()?);
        Some(real)
    };
    absolute.ancestors().find_map(resolve).unwrap_or_else(|| absolute.clone())
}

/// The bytes of a file, or `None` if there is no such file.
pub(super) fn contents(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some).map_err(Error::io(path)),
    }
}

/// As [`contents`], with an error for a file that must not be replaced.
pub(super) fn replaceable_contents(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    let Some(bytes) = contents(path)? else { return Ok(None) };
    if file::is_git_lfs_pointer(&bytes) {
        return Err(Error::BadImage { path: path.to_owned(), problem: ImageProblem::GitLfsPointer });
    }
    // A rename would replace it all the same.
    if fs::metadata(path).map_err(Error::io(path))?.permissions().readonly() {
        return Err(Error::io(path)(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only")));
    }
    Ok(Some(bytes))
}

/// It tells whether a file has changed, and is the same in every build.
pub(super) fn fingerprint(contents: Option<&[u8]>) -> String {
    contents.map_or_else(|| "missing".to_owned(), |bytes| format!("{}-{:08x}", bytes.len(), crc32fast::hash(bytes)))
}

#[test]
fn a_renderer_is_known_by_its_first_word() {
    let cases = [
        ("llvmpipe (LLVM 15.0.6, 256 bits)", Some("llvmpipe")),
        ("Mesa Intel(R) UHD Graphics 620 (KBL GT2)", Some("intel")),
        ("NVIDIA GeForce RTX 3060/PCIe/SSE2", Some("nvidia")),
        ("Mali-G52", Some("mali")),
        ("../..", None),
    ];
    for (renderer, expected) in cases {
        assert_eq!(short_name(renderer).as_deref(), expected);
    }
}
