//! Cuts text that has no quotes, such as `aSb` or `(Expr)`, into symbols.
//!
//! A symbol that heads a rule is a nonterminal, and any other is a terminal. Where the cuts fall
//! depends on the style of the whole file. In `S -> aSb | ab` all heads are capitals and one
//! touches a letter, so every character is a symbol, and `ab` is two. In `Expr -> (Expr) | id` the
//! heads are words, so a word is a symbol, and `id` is one.

use rustc_hash::FxHashSet;

use crate::grammar::Expr;
use crate::notation::Builder;
use crate::notation::syntax::inside;
use crate::notation::version1::textbook;
use crate::source::{Assumption, Diagnostic, Span};

const PRIMES: [char; 3] = ['\'', '’', '′'];

/// Terminals that textbooks write as words, even where every other symbol is one letter.
const WORD_TERMINALS: [&str; 6] = ["id", "num", "int", "if", "then", "else"];

/// Signs that never join others, so that `);` is two symbols while `:=` is one.
const LONE_SIGNS: [char; 8] = ['(', ')', '[', ']', '{', '}', ',', ';'];

/// How many digits and primes may follow a capital. The bound keeps cutting linear in the text.
const MOST_INDEX_CHARACTERS: usize = 8;
/// How far the `>` of a name is looked for, which is bounded for the same reason.
const MOST_ANGLED_BYTES: usize = 200;
/// A longer word with a capital in it, such as `readChar`, is most likely meant as one terminal.
const MOST_SUSPECT_BYTES: usize = 6;

/// A head's name: without angle brackets, and with one kind of prime.
pub fn name_of(text: &str) -> String {
    let is_angled = text.len() > "<>".len() && text.starts_with('<') && text.ends_with('>');
    let name = if is_angled { inside(text) } else { text };
    name.replace(PRIMES, "'")
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SymbolStyle {
    /// Some head is a word.
    Words,
    /// All heads are single capitals, perhaps with an index and primes. Terminals are words.
    Capitals,
    /// Heads are capitals, and one touches another symbol's letter. Every character is a symbol.
    Letters,
}

pub struct Cutter {
    heads: FxHashSet<String>,
    style: SymbolStyle,
}

impl Cutter {
    /// `chunks` are all the runs of unquoted text in the bodies of the rules.
    pub fn new<'t>(
        heads: impl Iterator<Item = &'t str>,
        mut chunks: impl Iterator<Item = &'t str>,
    ) -> Self {
        let mut cutter = Self {
            heads: heads.map(name_of).collect(),
            style: SymbolStyle::Words,
        };
        if cutter.heads.iter().all(|head| is_capital(head)) {
            let is_compact = chunks.any(|chunk| cutter.is_compact(chunk));
            cutter.style = if is_compact {
                SymbolStyle::Letters
            } else {
                SymbolStyle::Capitals
            };
        }
        cutter
    }

    pub fn is_head(&self, text: &str) -> bool {
        self.heads.contains(&name_of(text))
    }

    /// The symbols of `chunk`, which stands at `span`.
    pub fn symbols(&self, builder: &mut Builder, chunk: &str, span: Span) -> Vec<Expr> {
        let mut symbols = Vec::new();
        let mut rest = chunk;
        let mut start = span.range().start;
        while !rest.is_empty() {
            let (text, tail) = rest.split_at(self.symbol_length(rest));
            let end = start + text.len();
            symbols.push(self.symbol(builder, text, Span::new(span.file, start..end)));
            rest = tail;
            start = end;
        }
        symbols
    }

    /// The length of the symbol that `text` starts with.
    fn symbol_length(&self, text: &str) -> usize {
        if self.is_head(text) {
            text.len()
        } else if let Some(length) = self.angled_head_length(text) {
            length
        } else if self.style == SymbolStyle::Letters {
            self.letter_length(text)
        } else if text.starts_with(is_word_character) {
            self.word_length(text)
        } else {
            signs_length(text)
        }
    }

    /// The length of a head such as `<long name>` at the start of `text`.
    fn angled_head_length(&self, text: &str) -> Option<usize> {
        if !text.starts_with('<') {
            return None;
        }
        let mut near = text.bytes().take(MOST_ANGLED_BYTES);
        let close = near.position(|byte| byte == b'>')?;
        self.primed_head_length(text, close + 1)
    }

    /// The length of the longest head that is the first `stem` bytes of `text`, and perhaps primes.
    fn primed_head_length(&self, text: &str, stem: usize) -> Option<usize> {
        let longest = text.len() - text[stem..].trim_start_matches(PRIMES).len();
        let mut lengths = (stem..=longest).filter(|end| text.is_char_boundary(*end));
        lengths.rfind(|end| self.is_head(&text[..*end]))
    }

    /// The length of the longest head at the start of `text` that is one character with an index
    /// and primes.
    fn capital_length(&self, text: &str) -> Option<usize> {
        let first = text.ceil_char_boundary(1);
        let mut longest = self.is_head(&text[..first]).then_some(first);
        for (at, c) in text.char_indices().skip(1).take(MOST_INDEX_CHARACTERS) {
            if !is_index(c) && !PRIMES.contains(&c) {
                break;
            }
            let end = at + c.len_utf8();
            if self.is_head(&text[..end]) {
                longest = Some(end);
            }
        }
        longest
    }

    /// The length of the first symbol, where every character is one.
    fn letter_length(&self, text: &str) -> usize {
        if let Some(length) = self.capital_length(text) {
            return length;
        }
        let word = &text[..run_length(text, char::is_lowercase)];
        if WORD_TERMINALS.contains(&word) {
            word.len()
        } else {
            text.ceil_char_boundary(1)
        }
    }

    /// The length of the first word. Hyphens and primes belong to it only if that makes a head.
    fn word_length(&self, text: &str) -> usize {
        let word = run_length(text, is_word_character);
        let with_hyphens = run_length(text, |c| is_word_character(c) || c == '-');
        self.primed_head_length(text, with_hyphens)
            .or_else(|| self.primed_head_length(text, word))
            .unwrap_or(word)
    }

    /// Whether `chunk` has a word in which a head touches another symbol.
    fn is_compact(&self, chunk: &str) -> bool {
        let mut words = chunk.split(|c| !is_word_character(c));
        words.any(|word| self.is_compact_word(word))
    }

    /// Whether `word` is like `aSb` or `SS`, and not like `NUM`, whose capitals are not all heads.
    fn is_compact_word(&self, word: &str) -> bool {
        let mut heads = 0;
        let mut others = Vec::new();
        let mut rest = word;
        while let Some(c) = rest.chars().next() {
            if let Some(length) = self.capital_length(rest) {
                heads += 1;
                rest = &rest[length..];
            } else {
                others.push(c);
                rest = &rest[c.len_utf8()..];
            }
        }
        if others.is_empty() {
            return heads > 1;
        }
        heads > 0 && others.iter().any(|c| !c.is_uppercase() && *c != '_')
    }

    fn symbol(&self, builder: &mut Builder, text: &str, span: Span) -> Expr {
        if self.is_head(text) {
            return builder.reference(&name_of(text), span);
        }
        if let Some(warning) = self.doubt_about_terminal(text) {
            builder.assume_of(text, Assumption::WordIsTerminal, warning.at(span));
        }
        Expr::literal(if textbook::is_epsilon(text) { "" } else { text }, span)
    }

    /// A warning for a terminal that looks like a nonterminal, or like several symbols.
    fn doubt_about_terminal(&self, text: &str) -> Option<Diagnostic> {
        match self.style {
            SymbolStyle::Words if self.looks_like_several(text) => {
                let message =
                    format!("`{text}` is one terminal, as not all heads are single capitals");
                let warning = Diagnostic::warning(message);
                Some(warning.help("put spaces between its symbols, define it, or quote it"))
            }
            SymbolStyle::Capitals | SymbolStyle::Letters
                if text.parse().is_ok_and(char::is_uppercase) =>
            {
                let message = format!("`{text}` heads no rule, so it is a terminal");
                Some(Diagnostic::warning(message).help("define it, or quote it"))
            }
            _ => None,
        }
    }

    /// Whether `word` is short, and has a head after its first letter, as `aSb` has.
    fn looks_like_several(&self, word: &str) -> bool {
        let starts_head =
            |(at, c): (usize, char)| c.is_uppercase() && self.capital_length(&word[at..]).is_some();
        word.len() <= MOST_SUSPECT_BYTES
            && word.char_indices().skip(1).any(starts_head)
            && self.is_compact(word)
    }
}

/// Whether `name` is like `S`, `S1` or `S'`.
fn is_capital(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase)
        .is_some_and(|rest| rest.trim_end_matches('\'').chars().all(is_index))
}

/// What follows the letter in `S0`, `S₁` and `S_2`.
fn is_index(c: char) -> bool {
    c.is_numeric() || c == '_'
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the characters at the start of `text` that are `wanted`.
fn run_length(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(wanted).len()
}

/// The length of the operator or bracket that `text` starts with.
fn signs_length(text: &str) -> usize {
    if text.starts_with(LONE_SIGNS) {
        return 1;
    }
    let length = run_length(text, |c| !is_word_character(c) && !LONE_SIGNS.contains(&c));
    let (signs, rest) = text.split_at(length);
    // The `<` of a name that follows is no part of these signs.
    match signs.strip_suffix('<') {
        Some(before) if !before.is_empty() && rest.contains('>') => before.len(),
        _ => length,
    }
}
