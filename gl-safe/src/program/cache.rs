//! Program binaries on disk.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use gl_sys::gl::{self, types::GLenum};

use super::cache_file::{decode, encode, fnv1a};
use crate::catalog::tables;
use crate::context::{Gl, Handle};
use crate::error::Error;
use crate::file;
use crate::memory;
use crate::shader::Code;

/// More than any driver lists.
const MOST_FORMATS: usize = 1024;

/// A folder of linked programs, which spares later runs the compiler.
///
/// An entry is keyed by the driver and the sources. One that is missing, damaged, from another driver or refused by
/// this one is compiled from source and written again, so a cache never makes a build fail. Several processes can share
/// a folder, and any file in it can be deleted. Drivers trust their binaries: keep it where only its user can write.
///
/// ```
/// use gl_safe::{Program, ProgramCache, Source, Stage};
///
/// # let gl = gl_safe::Context::headless()?;
/// # let folder = tempfile::tempdir().unwrap();
/// let cache = ProgramCache::new(folder.path());
/// let source = Source::new("layout(local_size_x = 1) in; void main() {}").portable();
/// let program = Program::builder(&gl).source(Stage::Compute, source).cache(&cache).build()?;
/// println!("{:?}", program.cache_outcome());
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("glGetProgramBinary", "glProgramBinary"))]
#[derive(Clone, Debug)]
pub struct ProgramCache {
    folder: PathBuf,
}

/// What a [`ProgramCache`] did for one program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CacheOutcome {
    /// There was no cache, the driver has no binary format or is known to load this one wrongly, or the program is SPIR-V.
    Unused,
    /// It was loaded, and nothing was compiled.
    Loaded,
    /// It was compiled and stored.
    Stored,
    /// It was compiled, but the driver gave no binary, or the file could not be written or would be too large.
    NotStored,
}

impl ProgramCache {
    /// The largest file that is read or written, in bytes.
    pub const MAX_FILE_SIZE: usize = 256 << 20;

    /// Creates a cache in a folder, which is made when the first program is stored.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// The folder that holds the cache's files.
    pub fn dir(&self) -> &Path {
        &self.folder
    }

    pub(super) fn entry<'a>(&self, gl: Gl<'a>, code: &[Code], captured: &[String]) -> Option<Entry<'a>> {
        let table = gl.optional::<tables::ProgramBinaries>()?;
        let formats = binary_formats(gl)?;
        let driver = gl.context().description();
        let mut key = format!("{:?}\n", (driver.vendor(), driver.renderer(), driver.version_string(), captured));
        for code in code {
            let Code::Glsl(source) = code else { return None };
            let _ = write!(key, "{} {}\n{}", source.stage, source.for_driver.len(), source.for_driver);
        }
        let path = self.folder.join(format!("{:016x}.bin", fnv1a(key.as_bytes())));
        Some(Entry { gl, table, formats, key, path })
    }
}

/// The place of one program, whether or not it is there.
pub(super) struct Entry<'a> {
    gl: Gl<'a>,
    table: &'a tables::ProgramBinaries,
    formats: Vec<GLenum>,
    key: String,
    path: PathBuf,
}

impl Entry<'_> {
    /// Whether the program is now linked.
    pub fn load(&self, program: &Handle) -> Result<bool, Error> {
        let bytes = file::read_at_most(&self.path, ProgramCache::MAX_FILE_SIZE as u64).unwrap_or_default();
        let Some((format, binary)) =
            decode(&bytes, self.key.as_bytes()).filter(|(format, _)| self.formats.contains(format))
        else {
            return Ok(false);
        };
        let mut is_linked = 0;
        // SAFETY: the length is that of `binary`, which by its key and checksum this driver wrote. The status is one value.
        unsafe {
            (self.table.ProgramBinary)(program.name(), format, binary.as_ptr().cast(), binary.len() as i32);
            (self.gl.table::<tables::Shaders>()?.GetProgramiv)(program.name(), gl::LINK_STATUS, &mut is_linked);
        }
        self.gl.discard_foreign_errors().map(|()| is_linked != 0)
    }

    /// Tells the driver, before linking, that the binary will be asked for.
    pub fn announce(&self, program: &Handle) {
        if let Some(hint) = self.gl.optional::<tables::BinaryHint>() {
            // SAFETY: it takes no pointer.
            unsafe { (hint.ProgramParameteri)(program.name(), gl::PROGRAM_BINARY_RETRIEVABLE_HINT, 1) };
        }
    }

    pub fn store(&self, program: &Handle) -> Result<CacheOutcome, Error> {
        let mut room = 0;
        let mut len = 0;
        let mut format = 0;
        // SAFETY: the length is one value.
        unsafe {
            (self.gl.table::<tables::Shaders>()?.GetProgramiv)(program.name(), gl::PROGRAM_BINARY_LENGTH, &mut room)
        };
        if room <= 0 || room as usize > ProgramCache::MAX_FILE_SIZE {
            return Ok(CacheOutcome::NotStored);
        }
        let mut binary = memory::zeroed::<u8>(room as usize)?;
        // SAFETY: `room` is the size of `binary`, and each other pointer is to one value.
        unsafe {
            (self.table.GetProgramBinary)(program.name(), room, &mut len, &mut format, binary.as_mut_ptr().cast())
        };
        self.gl.discard_foreign_errors()?;
        binary.truncate(len.try_into().unwrap_or(0));
        let bytes = encode(self.key.as_bytes(), format, &binary);
        let is_stored =
            len > 0 && bytes.len() <= ProgramCache::MAX_FILE_SIZE && file::write_atomically(&self.path, &bytes).is_ok();
        Ok(if is_stored { CacheOutcome::Stored } else { CacheOutcome::NotStored })
    }
}

fn binary_formats(gl: Gl<'_>) -> Option<Vec<GLenum>> {
    // SAFETY: the count is one integer.
    let count = usize::try_from(unsafe { gl.integer(gl::NUM_PROGRAM_BINARY_FORMATS) })
        .ok()
        .filter(|count| (1..=MOST_FORMATS).contains(count))?;
    let mut formats = vec![0; MOST_FORMATS];
    // SAFETY: there is room for as many as the driver counted.
    unsafe {
        (gl.driver_table::<tables::Core>()?.GetIntegerv)(gl::PROGRAM_BINARY_FORMATS, formats.as_mut_ptr().cast())
    };
    formats.truncate(count);
    Some(formats)
}
