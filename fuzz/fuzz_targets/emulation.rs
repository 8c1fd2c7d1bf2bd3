#![no_main]

use gl_safe::{Emulation, Error};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Emulation>() {
        Ok(emulation) => assert_eq!(emulation.to_string().parse::<Emulation>().unwrap(), emulation),
        Err(error) => assert!(matches!(error, Error::InvalidSetting { .. })),
    }
});
