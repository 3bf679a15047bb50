//! Reads BNF as it was first printed, with no quotes: `<e> ::= <e> + <d> | ( <e> )`.
//!
//! Everything outside angle brackets is a terminal. Many files parse both in this way and with the
//! W3C forms, so the *bare* words, those outside angle brackets, have to tell which is meant.

use rustc_hash::FxHashSet;

use super::parser::{Pair, Rule, name_of};
use crate::grammar::Expr;
use crate::notation::syntax::{child, children, descendants, span_of};
use crate::notation::version1::textbook::{self, AlternativeOrDots};
use crate::notation::{Builder, assemble};
use crate::notation::{Habit, Switch};
use crate::source::{Assumption, Diagnostic, Fix, Span};

fn bare_words<'t>(file: &Pair<'t>) -> impl Iterator<Item = &'t str> + use<'t> {
    descendants(file, Rule::bare).map(|word| word.as_str())
}

/// Whether no bare word looks like a quoted terminal, a code or a set.
pub fn has_no_modern_terminal(file: &Pair<'_>) -> bool {
    !bare_words(file).any(|word| {
        let is_quoted = word.contains(['"', '“', '‘']) || word.matches('\'').count() > 1;
        let is_set = word.contains('[') && word.len() > "[x]".len();
        is_quoted || is_set || word.contains("#x")
    })
}

/// Whether some bare word can only be a terminal, as it is no operator and no rule's name.
pub fn has_bare_terminal(file: &Pair<'_>) -> bool {
    let heads: FxHashSet<String> = children(file, Rule::plain_rule)
        .filter_map(|rule| child(&rule, Rule::angled))
        .map(|head| name_of(&head))
        .collect();
    bare_words(file).any(|word| {
        let without_operators = word.trim_matches(['*', '+', '?', '(', ')']);
        word.contains(char::is_alphanumeric) && !heads.contains(without_operators)
    })
}

pub fn read(builder: &mut Builder, file: &Pair<'_>) {
    for rule in children(file, Rule::plain_rule) {
        let written: Vec<AlternativeOrDots> = children(&rule, Rule::plain_sequence)
            .map(|sequence| alternative(builder, &sequence))
            .collect();
        let alternatives = textbook::fill_ellipses(builder, &written);
        if let Some(head) = child(&rule, Rule::angled) {
            let name = name_of(&head);
            builder.define_syntax(&name, span_of(&head), span_of(&rule), alternatives);
        }
    }
}

fn alternative(builder: &mut Builder, sequence: &Pair<'_>) -> AlternativeOrDots {
    let symbols: Vec<Pair<'_>> = sequence.clone().into_inner().collect();
    let is_alone = symbols.len() == 1;
    if is_alone && textbook::is_ellipsis(symbols[0].as_str()) {
        return AlternativeOrDots::Dots(span_of(&symbols[0]));
    }
    let items = symbols.iter().map(|pair| symbol(builder, pair, is_alone));
    AlternativeOrDots::Alternative(assemble::alternative(items.collect(), span_of(sequence)))
}

/// `is_alone` says whether the symbol is all of its alternative.
fn symbol(builder: &mut Builder, pair: &Pair<'_>, is_alone: bool) -> Expr {
    let text = pair.as_str();
    let span = span_of(pair);
    match pair.as_rule() {
        Rule::angled => builder.reference(&name_of(pair), span),
        Rule::bare if is_alone && textbook::means_empty(text) => {
            textbook::empty(builder, text, span)
        }
        Rule::bare => {
            note_that_nothing_is_quoted(builder, span);
            if !is_alone && matches!(text, "{" | "[") {
                warn_of_bracket(builder, text, span);
            }
            Expr::literal(text, span)
        }
        _ => Expr::literal("", span),
    }
}

fn note_that_nothing_is_quoted(builder: &mut Builder, span: Span) {
    let skip = Switch {
        habit: Habit::Spaces,
        is_on: true,
    };
    let note = Diagnostic::note("nothing is quoted, so all outside `< >` is read as terminals")
        .at(span)
        .help("`--skip-whitespace` allows spaces between them")
        .fix(Fix::Assume(skip.to_string()));
    builder.assume(Assumption::NothingQuoted, note);
}

fn warn_of_bracket(builder: &mut Builder, bracket: &str, span: Span) {
    let message = format!("this `{bracket}` is read as a terminal, as nothing is quoted");
    let warning = Diagnostic::warning(message)
        .at(span)
        .help("quote the terminals; then `{ }` repeats and `[ ]` is optional");
    builder.assume_of(bracket, Assumption::SignIsTerminal, warning);
}
