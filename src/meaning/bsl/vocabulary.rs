//! All the names that BSL itself defines, within the subset or not. None can be defined again, and
//! any other name is an error unless the text defines it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::primitives::{self, Primitive};
use crate::meaning::Fault;

#[derive(Clone, Copy, Debug)]
pub enum Word {
    /// The only kind that a parameter cannot hide.
    Keyword,
    Primitive(&'static Primitive),
    /// A function outside the subset.
    Function,
    /// A variable outside the subset.
    Constant,
    /// The start of a test, which is outside the subset.
    Test,
    Structure,
}

const KEYWORDS: &str = "and cond define define-struct else empty false if lambda λ or quote \
    require true .. ... .... ..... ......";

const CONSTANTS: &str = "e eof null pi";

const TESTS: &str = "check-error check-expect check-member-of check-random check-range \
    check-satisfied check-within";

const FUNCTIONS: &str = "=~ acos angle asin assoc assq atan caaar caadr caar cadar cadddr caddr \
    cadr cdaar cdadr cdar cddar cdddr cddr char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? \
    complex? conjugate cos cosh current-seconds eof-object? eq? equal~? eqv? exact->inexact exit \
    exp format identity imag-part image=? image? inexact->exact integer-sqrt list* log magnitude \
    make-polar make-rectangular memq memq? memv number->string-digits random range real-part sin \
    sinh string->number string->symbol string-ci<=? string-ci<? string-ci=? string-ci>=? \
    string-ci>? string-contains-ci? string-copy symbol->string symbol=? tan";

static WORDS: LazyLock<FxHashMap<&str, Word>> = LazyLock::new(|| {
    let lists = [
        (KEYWORDS, Word::Keyword),
        (CONSTANTS, Word::Constant),
        (TESTS, Word::Test),
        (FUNCTIONS, Word::Function),
        (super::POSN, Word::Structure),
    ];
    let mut words = FxHashMap::default();
    for (names, word) in lists {
        words.extend(names.split_whitespace().map(|name| (name, word)));
    }
    words.extend(primitives::all().map(|own| (own.name, Word::Primitive(own))));
    words
});

pub fn find(name: &str) -> Option<Word> {
    WORDS.get(name).copied()
}

pub fn outside(text: &str) -> Fault {
    Fault::unsupported(format!("`{text}` is outside the subset of BSL"))
}
