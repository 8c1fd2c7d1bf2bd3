//! A scripted driver, one for each thread. It answers by itself, or stands in front of a real one.
//!
//! Every name gets a thunk that takes as many words as any command does. The 64-bit calling conventions let a caller
//! pass fewer; on Unix they also keep floats apart, which lets a thunk pass them on.
#![cfg_attr(not(unix), allow(dead_code))]

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::{CStr, CString, c_void};
use std::rc::Rc;

use gl_safe::{Context, Emulation, Error, Host};
use gl_sys::platform::Platform;
use gl_sys::{Loader, gl};

type Word = usize;
#[rustfmt::skip]
type Thunk = unsafe extern "system" fn(Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, Word, f64, f64, f64, f64) -> Word;
type Hook = Rc<dyn Fn(&Call) -> Option<Word>>;

/// One call of a command.
#[derive(Clone)]
pub struct Call {
    pub name: String,
    pub words: [Word; 15],
    floats: [f64; 4],
    real: Option<Thunk>,
}

impl Call {
    /// An argument of 32 bits. The rest of its word is undefined.
    pub fn number(&self, index: usize) -> u32 {
        self.words[index] as u32
    }

    /// Writes through an argument, which must point to a `T`.
    pub fn write<T>(&self, index: usize, value: T) {
        // SAFETY: each script knows its command's signature.
        unsafe { (self.words[index] as *mut T).write(value) }
    }

    /// Reads through an argument, which must point to a `T`.
    pub fn read<T>(&self, index: usize) -> T {
        // SAFETY: as for `write`.
        unsafe { (self.words[index] as *const T).read() }
    }

    /// What the driver does when no script interferes.
    pub fn proceed(&self) -> Word {
        let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o] = self.words;
        let [w, x, y, z] = self.floats;
        match self.real {
            // SAFETY: these are the arguments that its caller gave.
            Some(real) => unsafe { real(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, w, x, y, z) },
            None => DRIVER.with_borrow_mut(|fake| fake.answer(self)),
        }
    }
}

#[derive(Default)]
pub struct Fake {
    pub strings: HashMap<u32, CString>,
    /// What `glGetStringi` lists. A `None` is a null entry.
    pub extensions: Vec<Option<CString>>,
    pub integers: HashMap<u32, i32>,
    /// What the look-up gives for these names, in place of a thunk.
    pub addresses: HashMap<&'static str, usize>,
    pub looked_up: Vec<String>,
    pub called: Vec<String>,
    thunks: Vec<(String, Option<Thunk>)>,
    real: Option<gl_sys::platform::Lookup>,
    hook: Option<Hook>,
}

thread_local! {
    pub static DRIVER: RefCell<Fake> = RefCell::default();
}

impl Fake {
    /// A driver that gives an address for every name.
    pub fn new(version: impl Into<Vec<u8>>, extensions: &str) -> Self {
        let text = |text: Vec<u8>| CString::new(text).unwrap();
        let strings =
            [(gl::VERSION, version.into()), (gl::RENDERER, "Fake".into()), (gl::EXTENSIONS, extensions.into())];
        let extensions = extensions.split_whitespace().map(|name| Some(text(name.into()))).collect();
        Self { strings: strings.map(|(name, it)| (name, text(it))).into(), extensions, ..Self::default() }
    }

    /// A driver that passes everything on to the context that is current.
    pub fn in_front_of_the_real_one() -> Self {
        Self { real: Some(Platform::current().unwrap().lookup()), ..Self::default() }
    }

    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    /// As [`script`], from the very first call.
    pub fn scripted(self, hook: impl Fn(&Call) -> Option<Word> + 'static) -> Self {
        Self { hook: Some(Rc::new(hook)), ..self }
    }

    pub fn loader(self) -> Result<Loader<'static>, gl_sys::Error> {
        DRIVER.set(self);
        // SAFETY: a thunk stands for any command.
        unsafe { Loader::new(look_up) }
    }

    pub fn context(self) -> Result<Context, Error> {
        self.emulating(Emulation::none())
    }

    pub fn emulating(self, emulation: Emulation) -> Result<Context, Error> {
        DRIVER.set(self);
        // SAFETY: it is the thread's only context.
        unsafe { Context::adopt_emulating(FakeHost, emulation) }
    }

    fn answer(&mut self, call: &Call) -> Word {
        let address = |text: Option<&CString>| text.map_or(0, |text| text.as_ptr() as Word);
        // Names near the end of their range show any table that is indexed by them.
        let name = u32::MAX - self.called.len() as u32;
        match call.name.as_str() {
            "glGetString" => return address(self.strings.get(&call.number(0))),
            "glGetStringi" => return address(self.extensions.get(call.number(1) as usize).and_then(Option::as_ref)),
            "glCreateShader" | "glCreateProgram" => return name as Word,
            "glGetIntegerv" => {
                let default = match call.number(0) {
                    gl::NUM_EXTENSIONS => self.extensions.len() as i32,
                    gl::CONTEXT_FLAGS | gl::CONTEXT_PROFILE_MASK => 0,
                    _ => 1024,
                };
                call.write(1, self.integers.get(&call.number(0)).copied().unwrap_or(default));
            }
            "glGetShaderiv" | "glGetProgramiv" => {
                call.write(2, i32::from(matches!(call.number(1), gl::COMPILE_STATUS | gl::LINK_STATUS)))
            }
            status if status.starts_with("glCheckFramebufferStatus") => return gl::FRAMEBUFFER_COMPLETE as Word,
            generate if generate.starts_with("glGen") && !generate.starts_with("glGenerate") => call.write(1, name),
            _ => {}
        }
        0
    }
}

/// Lets a script see each call first. Where it gives no answer, the call proceeds.
pub fn script(hook: impl Fn(&Call) -> Option<Word> + 'static) {
    DRIVER.with_borrow_mut(|fake| fake.hook = Some(Rc::new(hook)));
}

/// The names that have been called and contain this, each once.
pub fn called(part: &str) -> Vec<String> {
    let mut names: Vec<_> =
        DRIVER.with_borrow(|fake| fake.called.iter().filter(|name| name.contains(part)).cloned().collect());
    names.sort();
    names.dedup();
    names
}

pub fn look_up(name: &CStr) -> *const c_void {
    DRIVER.with_borrow_mut(|fake| {
        let text = name.to_str().unwrap();
        fake.looked_up.push(text.to_owned());
        if let Some(address) = fake.addresses.get(text) {
            return *address as _;
        }
        // SAFETY: see the top of this file. A null address becomes `None`.
        let real = fake
            .real
            .as_ref()
            .and_then(|real| unsafe { std::mem::transmute::<*const c_void, Option<Thunk>>(real(name)) });
        let slot = fake.thunks.iter().position(|(known, _)| known == text).unwrap_or_else(|| {
            fake.thunks.push((text.to_owned(), real));
            fake.thunks.len() - 1
        });
        THUNKS[slot / 32][slot % 32] as _
    })
}

struct FakeHost;

impl Host for FakeHost {
    fn get_proc_address(&self, name: &CStr) -> *const c_void {
        look_up(name)
    }

    fn is_current(&self) -> bool {
        true
    }

    fn make_current(&self) -> Result<(), Box<dyn std::error::Error>> {
        Ok(())
    }
}

#[rustfmt::skip]
#[allow(clippy::too_many_arguments)]
extern "system" fn thunk<const ROW: usize, const COLUMN: usize>(
    a: Word, b: Word, c: Word, d: Word, e: Word, f: Word, g: Word, h: Word, i: Word, j: Word, k: Word, l: Word, m: Word, n: Word, o: Word,
    w: f64, x: f64, y: f64, z: f64,
) -> Word {
    dispatch(ROW * 32 + COLUMN, [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o], [w, x, y, z])
}

fn dispatch(slot: usize, words: [Word; 15], floats: [f64; 4]) -> Word {
    let ((name, real), hook) = DRIVER.with_borrow_mut(|fake| {
        fake.called.push(fake.thunks[slot].0.clone());
        (fake.thunks[slot].clone(), fake.hook.clone())
    });
    let call = Call { name, words, floats, real };
    hook.and_then(|hook| hook(&call)).unwrap_or_else(|| call.proceed())
}

macro_rules! thunks {
    ($($row:literal)*) => { [$(thunks!(@row $row: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)),*] };
    (@row $row:literal: $($column:literal)*) => { [$(thunk::<$row, $column>),*] };
}

static THUNKS: [[Thunk; 32]; 20] = thunks!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19);
