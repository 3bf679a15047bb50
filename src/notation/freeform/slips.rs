//! Slips that would read as bare terminals: a misspelt name, and one that has lost a bracket.

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::head::plain_name;
use super::layout::{Statement, all_pairs};
use super::survey::Survey;
use super::token::Token;
use crate::source::words::likely;
use crate::source::{Diagnostic, DiagnosticKind};

/// A shorter word is too often one letter away from a name by chance.
const SHORTEST_SLIP: usize = 4;
/// Each word is held against each name, so only so many words are.
const MOST_COMPARED: usize = 1_000;
/// And only so many names.
const MOST_NAMES: usize = 50;
/// A rule is often named after its keyword with one of these, as `printstmt` is.
const ENDINGS_AFTER_KEYWORD: [&str; 9] = [
    "stmt",
    "stat",
    "statement",
    "list",
    "decl",
    "def",
    "exp",
    "expr",
    "part",
];

/// In a file with names in angle brackets, `<term` and `term>` are slips.
pub fn check_angle_brackets(
    statements: &[Statement<'_>],
    survey: &Survey,
) -> Result<(), Diagnostic> {
    // A single letter may well be a terminal too.
    let is_name = |token: &Token<'_>| {
        token.is_word() && token.text.len() > 1 && survey.names.contains(token.text)
    };
    let is_broken = |(one, next): &(&Token<'_>, &Token<'_>)| {
        next.touches_previous() && (one.is('<') && is_name(next) || is_name(one) && next.is('>'))
    };
    let broken = all_pairs(statements).find(is_broken);
    let Some((one, next)) = broken.filter(|_| survey.has_angled_names) else {
        return Ok(());
    };
    let name = if one.is_word() { one.text } else { next.text };
    let error =
        Diagnostic::error("this name lacks an angle bracket").of_kind(DiagnosticKind::Syntax);
    let help = format!("write `<{name}>`, or quote the sign if it is a terminal");
    Err(error.at(one.span().to(next.span())).help(help))
}

/// The words that are one letter away from a name or cut it short, each with that name.
pub fn near_names(
    words: &BTreeSet<&str>,
    statements: &[Statement<'_>],
    survey: &Survey,
) -> FxHashMap<String, String> {
    if survey.has_angled_names {
        return FxHashMap::default();
    }
    let names = statements.iter().map(|statement| &statement.head.name);
    let names: BTreeSet<&String> = names.take(MOST_NAMES).collect();
    let long = words.iter().filter(|word| word.len() >= SHORTEST_SLIP);
    let with_name = |word: &&str| {
        let name = names.iter().find(|name| is_near(word, name))?;
        Some(((*word).to_owned(), (*name).clone()))
    };
    long.take(MOST_COMPARED).filter_map(with_name).collect()
}

fn is_near(word: &str, name: &str) -> bool {
    let is_cut_short = name.strip_prefix(word).is_some_and(|rest| {
        rest.chars().all(char::is_lowercase) && !ENDINGS_AFTER_KEYWORD.contains(&rest)
    });
    // `likely` is asked first, as it passes over words that are too long to compare quickly.
    let is_one_edit_away = likely(word, [name]).is_some() && strsim::osa_distance(word, name) == 1;
    is_cut_short || is_one_edit_away
}

/// The words that are most likely slips, each with the name that is meant: one that differs only in
/// case, or a near one that no rule uses.
pub fn likely_names(
    words: &BTreeSet<&str>,
    statements: &[Statement<'_>],
    survey: &Survey,
) -> FxHashMap<String, String> {
    let unused = unused_names(statements, survey);
    let by_small_letters: FxHashMap<String, &str> = statements
        .iter()
        .map(|statement| {
            (
                statement.head.name.to_lowercase(),
                statement.head.name.as_str(),
            )
        })
        .collect();
    let mut found = FxHashMap::default();
    for word in words
        .iter()
        .filter(|word| word.chars().count() >= SHORTEST_SLIP)
        .take(MOST_COMPARED)
    {
        let in_other_case = by_small_letters.get(&word.to_lowercase()).copied();
        let name = likely(word, unused.iter().map(String::as_str)).or(in_other_case);
        if let Some(name) = name.filter(|name| name != word) {
            found.insert((*word).to_owned(), name.to_owned());
        }
    }
    found
}

/// The rules after the first that no other rule uses. Only so many are kept as can be searched
/// quickly.
fn unused_names(statements: &[Statement<'_>], survey: &Survey) -> Vec<String> {
    let mut used = FxHashSet::default();
    for statement in statements {
        let names = statement
            .body
            .iter()
            .filter(|token| token.is_name() && token.is_word() != survey.has_angled_names);
        used.extend(
            names
                .map(|token| plain_name(token.text))
                .filter(|name| *name != statement.head.name),
        );
    }
    used.extend(statements.first().map(|first| first.head.name.clone()));
    let names = statements.iter().map(|statement| &statement.head.name);
    names
        .filter(|name| !used.contains(*name))
        .unique()
        .take(MOST_NAMES)
        .cloned()
        .collect()
}
