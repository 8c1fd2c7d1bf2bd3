//! Where the values of GL's state come from: its defaults, the driver, or a record of what the driver had.
//!
//! Each item of the state table is one piece of code, which asks a tape for its values and then sets them. So resetting,
//! saving and restoring cannot disagree on what state there is.

use gl_sys::gl::types::GLenum;

use super::Gl;
use crate::catalog::tables;

pub(super) enum StateTape {
    Defaults,
    /// It gives what the driver has, so setting that changes nothing.
    Recording(Vec<u32>),
    Replaying(std::vec::IntoIter<u32>),
}

/// More values than any state has, in case a driver takes a name for another.
const ROOM: usize = 16;

/// A type in which GL takes state.
pub(super) trait Setting: Copy + Default {
    const IS_FLOAT: bool;

    fn from_word(word: u32) -> Self;
}

macro_rules! settings {
    ($($type:ty: $is_float:literal, $convert:expr;)*) => {$(
        impl Setting for $type {
            const IS_FLOAT: bool = $is_float;

            fn from_word(word: u32) -> Self {
                $convert(word)
            }
        }
    )*};
}

settings! {
    u32: false, |word| word;
    i32: false, |word| word as i32;
    u8: false, |word| word as u8;
    f32: true, f32::from_bits;
    f64: true, |word| f64::from(f32::from_bits(word));
}

impl StateTape {
    pub fn is_recording(&self) -> bool {
        matches!(self, Self::Recording(_))
    }

    /// The value at `index` of the state `name`.
    pub fn value<T: Setting>(&mut self, gl: Gl<'_>, name: GLenum, index: usize, default: T) -> T {
        self.word(|| read::<T>(gl, name, None)[index]).map_or(default, T::from_word)
    }

    pub fn values<T: Setting, const N: usize>(&mut self, gl: Gl<'_>, name: GLenum, default: [T; N]) -> [T; N] {
        self.several(gl, name, None, default)
    }

    /// The state of one viewport, colour target or binding point.
    pub fn indexed<T: Setting, const N: usize>(
        &mut self,
        gl: Gl<'_>,
        name: GLenum,
        at: u32,
        default: [T; N],
    ) -> [T; N] {
        self.several(gl, name, Some(at), default)
    }

    fn several<T: Setting, const N: usize>(
        &mut self,
        gl: Gl<'_>,
        name: GLenum,
        at: Option<u32>,
        default: [T; N],
    ) -> [T; N] {
        // One query gives all the values.
        let answer = if self.is_recording() { read::<T>(gl, name, at) } else { [0; ROOM] };
        std::array::from_fn(|index| self.word(|| answer[index]).map_or(default[index], T::from_word))
    }

    pub fn is_on(&mut self, gl: Gl<'_>, name: GLenum, default: bool) -> bool {
        // SAFETY: it takes no pointer.
        let ask =
            || gl.driver_table::<tables::StateQueries>().map_or(0, |table| unsafe { (table.IsEnabled)(name) }.into());
        self.word(ask).map_or(default, |word| word != 0)
    }

    /// `None` stands for the default. `ask` is called only while recording.
    pub fn word(&mut self, ask: impl FnOnce() -> u32) -> Option<u32> {
        match self {
            Self::Defaults => None,
            Self::Recording(words) => {
                words.push(ask());
                words.last().copied()
            }
            Self::Replaying(words) => words.next(),
        }
    }

    /// A tape that gives what this one has recorded.
    pub fn rewound(self) -> Self {
        match self {
            Self::Recording(words) => Self::Replaying(words.into_iter()),
            other => other,
        }
    }
}

fn read<T: Setting>(gl: Gl<'_>, name: GLenum, index: Option<u32>) -> [u32; ROOM] {
    let mut words = [0; ROOM];
    let out = words.as_mut_ptr();
    // SAFETY: no state in the table has more than `ROOM` values, each of 32 bits.
    unsafe {
        match (index, T::IS_FLOAT) {
            (None, false) => gl.driver_table::<tables::Core>().map(|table| (table.GetIntegerv)(name, out.cast())),
            (None, true) => gl.driver_table::<tables::Core>().map(|table| (table.GetFloatv)(name, out.cast())),
            (Some(at), false) => {
                gl.driver_table::<tables::IndexedQueries>().map(|table| (table.GetIntegeri_v)(name, at, out.cast()))
            }
            (Some(at), true) => {
                gl.driver_table::<tables::ViewportQueries>().map(|table| (table.GetFloati_v)(name, at, out.cast()))
            }
        };
    }
    words
}
