#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| drop(gramlab_fuzz::read("bnf", source)));
