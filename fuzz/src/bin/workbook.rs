#![no_main]

libfuzzer_sys::fuzz_target!(|toml: &str| drop(gramlab::Grammar::from_workbook(toml)));
