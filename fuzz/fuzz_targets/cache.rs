#![no_main]
#![allow(dead_code)]

#[path = "../../gl-safe/src/program/cache_file.rs"]
mod cache_file;

use cache_file::{decode, encode};

libfuzzer_sys::fuzz_target!(|input: (&[u8], &[u8], u32, usize, &[u8])| {
    let (key, binary, format, at, patch) = input;
    let whole = encode(key, format, binary);
    assert_eq!(decode(&whole, key), Some((format, binary)));
    // Whatever still opens after the damage is what the encoder would have written.
    let damaged = [&whole[..at % whole.len()], patch].concat();
    assert!(decode(&damaged, key).is_none_or(|(format, binary)| encode(key, format, binary) == damaged));
});
