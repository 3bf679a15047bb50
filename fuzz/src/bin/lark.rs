//! The Lark reader gives a grammar or an error for any text, and never panics.
#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| {
    let _ = gramlab_fuzz::read("lark", source);
});
