//! What the tests of these readers share.

use std::sync::Arc;

use crate::notation::tests::check_reading;
use crate::notation::{Options, Readers, Reading, read};
use crate::recognize::Recognizer;
use crate::source::{Budget, SourceFile};

pub fn read_file(name: &str, text: &str) -> Reading {
    let options = Options {
        readers: Readers::Version1,
        ..Options::default()
    };
    read(SourceFile::grammar(name, text), &options, &Vec::new())
}

pub fn load_from(name: &str, text: &str, start: Option<&str>) -> Arc<Recognizer> {
    Recognizer::of(&read_file(name, text), start, &Budget::default())
        .unwrap_or_else(|failure| panic!("{text}\n{}", failure.summary()))
}

pub fn load(name: &str, text: &str) -> Arc<Recognizer> {
    load_from(name, text, None)
}

#[track_caller]
pub fn check_finding(name: &str, text: &str, start: &str) {
    check_reading(&read_file(name, text), start);
}
