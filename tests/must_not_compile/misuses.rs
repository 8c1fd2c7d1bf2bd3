//! Each file in `cases` must get the errors in its `.stderr` file, which its comments repeat.
//!
//! A new compiler may word them differently. `TRYBUILD=overwrite` then writes the files again.

#[test]
fn the_compiler_refuses_each_misuse() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
