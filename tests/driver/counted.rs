//! A real driver whose calls are counted.

use gl_safe::*;

use crate::fake::{DRIVER, Fake};

pub struct Counted {
    pub gl: Context,
    _real: Context,
}

impl Counted {
    /// `emulation` is spelt as in `GL_SAFE_EMULATE`.
    pub fn new(emulation: &str) -> Result<Self, Error> {
        let emulation: Emulation = emulation.parse()?;
        let real = Context::builder().emulate(emulation.clone()).headless()?;
        let gl = Fake::in_front_of_the_real_one().emulating(emulation)?;
        Ok(Self { gl, _real: real })
    }
}

/// The name of each call that some work made, in order.
pub struct Calls(pub Vec<String>);

impl Calls {
    pub fn of(work: impl FnOnce() -> Result<(), Error>) -> Result<Self, Error> {
        DRIVER.with_borrow_mut(|fake| fake.called.clear());
        work()?;
        Ok(Self(DRIVER.with_borrow(|fake| fake.called.clone())))
    }

    /// Those whose names start in this way.
    pub fn count(&self, start: &str) -> usize {
        self.0.iter().filter(|name| name.starts_with(start)).count()
    }
}
