//! The one way of naming helper rules.
//!
//! A name is a word for what the helper starts with, and an ending for its form: `ID*` becomes
//! `id_list`, and `('else' block)?` becomes `else_opt`. A name that is taken gets a number.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::grammar::{CharSet, Expr, ExprKind, Rule, RuleId, RuleKind};

pub const EMPTY_WORD: &str = "empty";
pub(super) const END_WORD: &str = "end";
pub(super) const CHARACTER_WORD: &str = "char";

/// Helpers are named after helpers, so without this cut names would grow with the nesting.
const LONGEST_STEM: usize = 48;

/// A keyword is shorter than this. The rest of a longer literal would say no more.
const LONGEST_LITERAL_WORD: usize = 20;

/// Numbers count up from 2 to this. After that they are large ones, which are surely free.
const LAST_SMALL_NUMBER: usize = 19;

/// What a helper rule stands for. The texts are words from this file, or names of rules.
#[derive(Clone, Copy, Debug)]
pub enum Helper<'a> {
    /// `x?`
    Optional(&'a str),
    /// `x*` or `x+`
    List(&'a str),
    /// A sequence in brackets, such as one round of a loop.
    Item(&'a str),
    /// A choice in brackets, within the given rule.
    Part(&'a str),
    /// `x | y`
    Either(&'a str, &'a str),
    /// `x - y`
    Except(&'a str, &'a str),
    /// The `x` of `3 * x`.
    Once(&'a str),
    /// `x`, this many times.
    Times(&'a str, u64),
    /// An alternative with which the given rule goes on to itself.
    More(&'a str),
    /// A sequence within the given rule, by a word for one of its symbols.
    Within(&'a str, &'a str),
    /// The given rule, after a new rule around it has taken its name.
    Inner(&'a str),
    /// The characters of a token or a regex.
    Spelling(&'a str),
    /// A textbook's companion of the given rule.
    Primed(&'a str),
}

impl fmt::Display for Helper<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optional(word) => write!(out, "{word}_opt"),
            Self::List(word) => write!(out, "{word}_list"),
            Self::Item(word) => write!(out, "{word}_item"),
            Self::Part(rule) => write!(out, "{rule}_part"),
            Self::Either(one, other) => write!(out, "{one}_or_{other}"),
            Self::Except(word, unless) => write!(out, "{word}_but_{unless}"),
            Self::Once(word) => write!(out, "{word}_once"),
            Self::Times(word, count) => write!(out, "{word}_times_{count}"),
            Self::More(rule) => write!(out, "{rule}_more"),
            Self::Within(rule, word) => write!(out, "{rule}_{word}"),
            Self::Inner(rule) => write!(out, "{rule}_inner"),
            Self::Spelling(word) => write!(out, "{word}_spelling"),
            Self::Primed(rule) => write!(out, "{rule}'"),
        }
    }
}

/// The names that are taken in a grammar.
#[derive(Clone, Debug)]
pub struct Names {
    /// Each name, with the last small number that was tried after it.
    taken: FxHashMap<String, usize>,
}

impl Names {
    pub fn of<'r>(rules: impl IntoIterator<Item = &'r Rule>) -> Self {
        let taken = rules.into_iter().map(|rule| (rule.name.clone(), 1));
        Self {
            taken: taken.collect(),
        }
    }

    /// Takes the name `wanted`, or that with a number if it is taken already.
    pub fn fresh(&mut self, wanted: impl fmt::Display) -> String {
        let wanted = wanted.to_string();
        let mut name = wanted.clone();
        let mut large_number = self.taken.len();
        while self.taken.contains_key(&name) {
            let number = match self.taken.get_mut(&wanted) {
                Some(tried) if *tried < LAST_SMALL_NUMBER => {
                    *tried += 1;
                    *tried
                }
                _ => {
                    large_number += 1;
                    large_number - 1
                }
            };
            name = format!("{wanted}_{number}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}

/// As much of a name as goes into the name of a helper.
pub fn stem(name: &str) -> String {
    let letters = name.trim_end_matches('_').chars();
    letters.take(LONGEST_STEM).collect()
}

/// A word for what `expr` starts with. `rules` gives the rule of a reference.
pub fn first_word<'r>(rules: impl Fn(RuleId) -> &'r Rule, expr: &Expr) -> String {
    let mut word = None;
    expr.walk(&mut |part| {
        if word.is_none() {
            word = leaf_word(&rules, part);
        }
    });
    word.unwrap_or_else(|| EMPTY_WORD.to_owned())
}

fn leaf_word<'r>(rules: impl Fn(RuleId) -> &'r Rule, expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::Rule(rule) => Some(rule_word(rules(*rule))),
        ExprKind::Literal(text) => Some(literal_word(text)),
        ExprKind::Set(set) => Some(set_word(set)),
        ExprKind::Pattern(_) | ExprKind::AnyTokenBut(_) => Some(CHARACTER_WORD.to_owned()),
        ExprKind::Eof => Some(END_WORD.to_owned()),
        _ => None,
    }
}

pub(super) fn rule_word(rule: &Rule) -> String {
    name_word(&rule.name, rule.kind)
}

/// A token's name in capitals is put in small letters, since the helper is no token.
pub fn name_word(name: &str, kind: RuleKind) -> String {
    if kind == RuleKind::Syntax || name.contains(char::is_lowercase) {
        stem(name)
    } else {
        stem(&name.to_lowercase())
    }
}

pub(super) fn literal_word(text: &str) -> String {
    if text.starts_with(char::is_alphabetic) {
        let letters = text.chars().take_while(|c| c.is_alphanumeric());
        let word: String = letters.take(LONGEST_LITERAL_WORD).collect();
        return word.to_lowercase();
    }
    let word = text.chars().next().and_then(sign_word);
    word.unwrap_or("text").to_owned()
}

pub(super) fn set_word(set: &CharSet) -> String {
    if set.example().is_some_and(|c| c.is_ascii_digit()) {
        "digit".to_owned()
    } else {
        CHARACTER_WORD.to_owned()
    }
}

fn sign_word(sign: char) -> Option<&'static str> {
    Some(match sign {
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        ',' => "comma",
        ';' => "semicolon",
        ':' => "colon",
        '.' => "dot",
        '(' => "paren",
        '[' => "bracket",
        '{' => "brace",
        ')' | ']' | '}' => "close",
        '<' => "less",
        '>' => "greater",
        '=' => "equals",
        '|' => "bar",
        '&' => "and",
        '!' => "bang",
        '?' => "question",
        '#' => "hash",
        '@' => "at",
        '%' => "percent",
        '^' => "caret",
        '~' => "tilde",
        '"' | '\'' => "quote",
        '\\' => "backslash",
        '_' => "underscore",
        '$' => "dollar",
        _ => return None,
    })
}
