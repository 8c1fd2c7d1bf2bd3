//! What the linker says about a program that it accepts. No shader makes every real driver warn.

use gl_safe::{Error, Program};
use gl_sys::gl;

use crate::fake::{Fake, script};

const LOG: [u8; 21] = *b"warning: unused blur\0";

#[test]
fn a_program_keeps_the_warnings_of_the_linker_if_there_are_any() -> Result<(), Error> {
    let context = Fake::new("3.3", "").context()?;
    let link = || Program::from_sources(&context, "#version 330", "#version 330");
    assert!(link()?.warnings().is_none());

    script(|call| {
        match call.name.as_str() {
            "glGetProgramiv" if call.number(1) == gl::INFO_LOG_LENGTH => call.write(2, LOG.len() as i32),
            "glGetProgramInfoLog" => {
                assert!(call.number(1) as usize >= LOG.len());
                if call.words[2] != 0 {
                    call.write(2, LOG.len() as i32 - 1);
                }
                call.write(3, LOG);
            }
            _ => return None,
        }
        Some(0)
    });
    assert_eq!(link()?.warnings().map(|log| log.raw()), Some("warning: unused blur"));
    Ok(())
}
