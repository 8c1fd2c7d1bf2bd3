#![no_main]

libfuzzer_sys::fuzz_target!(|log: &str| {
    let lines: Vec<_> = log.split(['\n', '\r', '\0']).map(str::trim).filter(|line| !line.is_empty()).collect();
    let found = gl_safe::Diagnostic::parse_log(log);
    assert!(
        found.len() == lines.len() && lines.iter().zip(&found).all(|(line, found)| line.ends_with(found.message()))
    );
});
