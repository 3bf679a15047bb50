//! Right sides as the passes see them, in which a bracketed rule is a nested operator.
//!
//! The passes keep them *tidy*: no alternative comes twice, and no brackets stand around a single
//! symbol, a whole alternative's sequence or a whole right side. So `s: ((a) b | (a b))` is `s: a b`.

use std::convert::identity;
use std::{mem, slice};

use rustc_hash::FxHashSet;

use crate::grammar::plain::names::EMPTY_WORD;
use crate::grammar::plain::{PlainAlternative, PlainGrammar};
use crate::grammar::{NonterminalId, Symbol};
use crate::transform::rewriting::Rewriting;

/// Up to so many alternatives, comparing each pair costs less than making a key for each.
const MOST_COMPARED_IN_PAIRS: usize = 16;

/// Right sides spelled out, to be compared.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(Vec<Mark>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Mark {
    Symbol(Symbol),
    Open,
    Close,
    /// Ends an alternative.
    Bar,
}

/// The same for two right sides that differ only in the order of their alternatives.
pub fn key(plain: &PlainGrammar<'_>, alternatives: &[PlainAlternative]) -> Key {
    renamed_key(plain, alternatives, &identity)
}

/// The key that they would have if each rule that they name were replaced by `rename`.
pub fn renamed_key(
    plain: &PlainGrammar<'_>,
    alternatives: &[PlainAlternative],
    rename: &impl Fn(NonterminalId) -> NonterminalId,
) -> Key {
    let [only] = alternatives else {
        let key_of = |own| renamed_key(plain, slice::from_ref(own), rename);
        return key_of_choice(alternatives.iter().map(key_of).collect());
    };
    let mut marks = Vec::with_capacity(only.symbols.len());
    for symbol in &only.symbols {
        match (plain.within(*symbol), *symbol) {
            (Some(nested), _) => {
                marks.push(Mark::Open);
                marks.extend(renamed_key(plain, nested, rename).0);
                marks.push(Mark::Close);
            }
            (None, Symbol::Nonterminal(id)) => {
                marks.push(Mark::Symbol(Symbol::Nonterminal(rename(id))));
            }
            (None, terminal) => marks.push(Mark::Symbol(terminal)),
        }
    }
    Key(marks)
}

fn key_of_choice(mut alternatives: Vec<Key>) -> Key {
    alternatives.sort_unstable();
    alternatives.dedup();
    let with_bars: usize = alternatives.iter().map(|own| own.0.len() + 1).sum();
    let mut marks = Vec::with_capacity(with_bars + 2);
    marks.push(Mark::Open);
    for alternative in alternatives {
        marks.extend(alternative.0);
        marks.push(Mark::Bar);
    }
    marks.push(Mark::Close);
    Key(marks)
}

/// All the rules as they stand, to tell whether a pass has changed any.
pub fn outline(plain: &PlainGrammar<'_>) -> Key {
    let mut marks = Vec::new();
    for (_, rule) in plain.rules() {
        for alternative in &rule.alternatives {
            marks.extend(alternative.symbols.iter().copied().map(Mark::Symbol));
            marks.push(Mark::Bar);
        }
        marks.push(Mark::Close);
    }
    Key(marks)
}

/// The number of symbols and operators. Here ε counts as a symbol.
pub fn size(plain: &PlainGrammar<'_>, alternatives: &[PlainAlternative]) -> usize {
    let of_symbol = |symbol: &Symbol| plain.within(*symbol).map_or(1, |own| size(plain, own));
    let of_alternative = |own: &PlainAlternative| {
        let operator = usize::from(own.symbols.len() != 1);
        operator + own.symbols.iter().map(of_symbol).sum::<usize>()
    };
    let operator = usize::from(alternatives.len() != 1);
    operator + alternatives.iter().map(of_alternative).sum::<usize>()
}

/// A word for what they start with, to name a helper by.
pub fn first_word(rewriting: &Rewriting<'_>, alternatives: &[PlainAlternative]) -> String {
    let mut first = None;
    rewriting.plain.visit_symbols(alternatives, &mut |symbol| {
        first = first.or(Some(symbol));
    });
    first.map_or_else(|| EMPTY_WORD.to_owned(), |symbol| rewriting.word(symbol))
}

/// Whether `symbol` is a bracketed ε.
pub fn is_empty(plain: &PlainGrammar<'_>, symbol: Symbol) -> bool {
    matches!(plain.within(symbol), Some([only]) if only.symbols.is_empty())
}

/// `(a)` becomes `a`.
pub fn unbracketed(plain: &PlainGrammar<'_>, symbol: Symbol) -> Symbol {
    match plain.within(symbol) {
        Some([only]) if only.symbols.len() == 1 => only.symbols[0],
        _ => symbol,
    }
}

/// The alternative `(a b)` becomes `a b`.
pub fn opened(plain: &PlainGrammar<'_>, symbols: Vec<Symbol>) -> Vec<Symbol> {
    if let [symbol] = symbols[..]
        && let Some([only]) = plain.within(symbol)
    {
        return only.symbols.clone();
    }
    symbols
}

/// Tidies a right side whose symbols are tidy already.
pub fn tidied(
    plain: &PlainGrammar<'_>,
    mut alternatives: Vec<PlainAlternative>,
) -> Vec<PlainAlternative> {
    for alternative in &mut alternatives {
        alternative.symbols = opened(plain, mem::take(&mut alternative.symbols));
    }
    if may_have_repeats(plain, &alternatives) {
        alternatives = without_repeats(plain, alternatives);
    }
    if let [only] = &alternatives[..]
        && let [symbol] = only.symbols[..]
        && let Some(nested) = plain.within(symbol)
    {
        return nested.to_vec();
    }
    alternatives
}

/// A quick look, which does not go into brackets. It is `false` only if all alternatives differ.
fn may_have_repeats(plain: &PlainGrammar<'_>, alternatives: &[PlainAlternative]) -> bool {
    if alternatives.len() > MOST_COMPARED_IN_PAIRS {
        return true;
    }
    alternatives.iter().enumerate().any(|(at, one)| {
        let mut earlier = alternatives[..at].iter();
        earlier.any(|other| may_be_equal(plain, &one.symbols, &other.symbols))
    })
}

fn may_be_equal(plain: &PlainGrammar<'_>, one: &[Symbol], other: &[Symbol]) -> bool {
    let is_bracketed = |symbol: &Symbol| plain.bracketed(*symbol).is_some();
    let may_match = |(a, b)| a == b || (is_bracketed(a) && is_bracketed(b));
    one.len() == other.len() && one.iter().zip(other).all(may_match)
}

/// Keeps the first of equal alternatives.
fn without_repeats(
    plain: &PlainGrammar<'_>,
    alternatives: Vec<PlainAlternative>,
) -> Vec<PlainAlternative> {
    let mut seen = FxHashSet::default();
    let mut kept = Vec::with_capacity(alternatives.len());
    for alternative in alternatives {
        let is_new = seen.insert(key(plain, slice::from_ref(&alternative)));
        if is_new {
            kept.push(alternative);
        }
    }
    kept
}

pub fn tidy_all(plain: &mut PlainGrammar<'_>) {
    rewrite(plain, |_, _| {});
}

/// A change to the symbols of one alternative.
type AlternativeChange = fn(&PlainGrammar<'_>, &mut Vec<Symbol>);

/// Changes every alternative, inner ones first, and tidies each right side.
pub fn rewrite(plain: &mut PlainGrammar<'_>, change: AlternativeChange) {
    for id in plain.named_ids() {
        rewrite_rule(plain, id, change);
    }
}

fn rewrite_rule(plain: &mut PlainGrammar<'_>, id: NonterminalId, change: AlternativeChange) {
    let mut alternatives = mem::take(plain.alternatives_mut(id));
    for alternative in &mut alternatives {
        for symbol in &mut alternative.symbols {
            if let Some(nested) = plain.bracketed(*symbol) {
                rewrite_rule(plain, nested, change);
                *symbol = unbracketed(plain, *symbol);
            }
        }
        change(plain, &mut alternative.symbols);
    }
    *plain.alternatives_mut(id) = tidied(plain, alternatives);
}
