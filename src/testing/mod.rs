//! What the tests share: loading a grammar, running a property, and brute force to hold results
//! against.
//!
//! `toy` makes small random grammars. `tree_count` and `outline` work out facts about them in the
//! plainest way, and share no code with what they check.

mod outline;
mod property;
mod toy;
mod tree_count;

use std::sync::Arc;

pub use self::outline::Outline;
pub use self::property::{all_texts, for_all};
pub use self::toy::{Toy, toys};
use crate::grammar::{Grammar, Layer, Whitespace};
use crate::notation::{self, Notation, Options, Reading};
use crate::recognize::Recognizer;
use crate::source::{Budget, SourceFile};
use crate::tree::Tree;

/// Each file is a name and a text. The first is the one that is opened.
pub fn read_files(files: &[(&str, &str)]) -> Reading {
    let files: Vec<SourceFile> = files
        .iter()
        .map(|(name, text)| SourceFile::grammar(*name, text))
        .collect();
    notation::read(files[0].clone(), &Options::default(), &files)
}

pub fn load_files(files: &[(&str, &str)], start: Option<&str>) -> Arc<Recognizer> {
    let (_, text) = files[0];
    Recognizer::of(&read_files(files), start, &Budget::default())
        .unwrap_or_else(|failure| panic!("{text}\n{}", failure.summary()))
}

pub fn notation(name: &str) -> Notation {
    Notation::named(name).unwrap()
}

pub fn load(name: &str, text: &str) -> Arc<Recognizer> {
    load_files(&[(name, text)], None)
}

/// An EBNF grammar whose start rule is `s`, with just these lexemes and skipped rules.
pub fn layered(text: &str, lexemes: &[&str], skipped: &[&str]) -> Arc<Recognizer> {
    let read = read_files(&[("g.ebnf", text)]).usable().unwrap();
    let mut rules: Vec<_> = read.rules().map(|(_, rule)| rule.clone()).collect();
    for rule in &mut rules {
        let is_lexeme = lexemes.contains(&&*rule.name) || skipped.contains(&&*rule.name);
        rule.layer = if is_lexeme {
            Layer::Lexeme
        } else {
            Layer::Phrase
        };
    }
    let mut grammar = Grammar::new(rules, read.semantics);
    grammar.notation = read.notation;
    grammar.sources = read.sources.clone();
    grammar.skipped = skipped.iter().map(|own| read.find(own).unwrap()).collect();
    grammar.semantics.whitespace = match skipped {
        [] => Whitespace::Skipped,
        _ => Whitespace::Significant,
    };
    let start = grammar.find("s").unwrap();
    Arc::new(Recognizer::new(Arc::new(grammar), start, &Budget::default()).unwrap())
}

pub fn accepts(recognizer: &Recognizer, text: &str) -> bool {
    recognizer.accepts(text, &Budget::default()).unwrap()
}

/// The first tree of a text that must be accepted.
pub fn tree(recognizer: &Recognizer, text: &str) -> Tree {
    let verdict = recognizer.parse(text, &Budget::default()).unwrap();
    let parse = verdict.unwrap_or_else(|rejection| panic!("{text:?}: {rejection}"));
    parse.into_tree(recognizer).unwrap()
}

#[track_caller]
pub fn check_language(recognizer: &Recognizer, accepted: &[&str], rejected: &[&str]) {
    for text in accepted {
        assert!(accepts(recognizer, text), "should accept {text:?}");
    }
    for text in rejected {
        assert!(!accepts(recognizer, text), "should reject {text:?}");
    }
}
