//! The workbook reader gives a grammar or an error for any text, and never panics.
#![no_main]

libfuzzer_sys::fuzz_target!(|toml: &str| {
    let _ = gramlab::Grammar::from_workbook(toml);
});
