//! The reader of yacc and Menhir gives a grammar or an error for any text, and never panics.
#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| {
    let _ = gramlab_fuzz::read("yacc", source);
    let _ = gramlab_fuzz::read("menhir", source);
});
