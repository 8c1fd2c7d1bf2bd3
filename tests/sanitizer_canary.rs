//! Makes the driver read past an allocation. `cargo xtask test` expects AddressSanitizer to stop this program.

use gl_safe::sys::gl;
use gl_safe::{Buffer, Context, Error};

fn main() -> Result<(), Error> {
    let context = Context::headless()?;
    let all = context.load_all()?;
    let buffer = Buffer::<u8>::zeroed(&context, 4096)?;
    let short = vec![1u8; 4095];
    // SAFETY: none. The one byte too many is the point.
    unsafe {
        context.with_raw_gl(|| {
            all.BindBuffer(gl::ARRAY_BUFFER, buffer.raw_name());
            all.BufferSubData(gl::ARRAY_BUFFER, 0, 4096, short.as_ptr().cast());
        })
    }
}
