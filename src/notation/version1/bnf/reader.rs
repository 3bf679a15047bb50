//! Reads BNF with quotes and the W3C forms, from pairs to the model.

use super::parser::{self, Pair, Rule, name_of};
use super::{sets, unquoted};
use crate::grammar::{Alternative, Expr, ExprKind, Repeat};
use crate::notation::syntax::{child, children, inside, span_of};
use crate::notation::{Builder, assemble};
use crate::source::{Assumption, Diagnostic, Span};

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let quoted = parser::parse(Rule::file, text);
    if let Ok(file) = parser::parse(Rule::plain_file, text)
        && unquoted::has_no_modern_terminal(&file)
        && (quoted.is_err() || unquoted::has_bare_terminal(&file))
    {
        unquoted::read(builder, &file);
        return Ok(());
    }
    for rule in children(&quoted?, Rule::rule) {
        let alternatives = choice(builder, &rule);
        if let Some(head) = child(&rule, Rule::name) {
            let span = span_of(&rule).to(last_symbol(&rule));
            builder.define_syntax(&name_of(&head), span_of(&head), span, alternatives);
        }
    }
    Ok(())
}

/// Where the last symbol of a rule is. The rule's own span takes in the comments after it.
fn last_symbol(rule: &Pair<'_>) -> Span {
    let Some(mut last) = children(rule, Rule::sequence).last() else {
        return span_of(rule);
    };
    while matches!(last.as_rule(), Rule::sequence | Rule::term | Rule::item) {
        match last.clone().into_inner().last() {
            Some(inner) => last = inner,
            None => break,
        }
    }
    span_of(&last)
}

/// The alternatives of a rule, or of a pair of brackets.
fn choice(builder: &mut Builder, pair: &Pair<'_>) -> Vec<Alternative> {
    let mut alternatives = Vec::new();
    for sequence in children(pair, Rule::sequence) {
        let items = children(&sequence, Rule::term).filter_map(|pair| term(builder, &pair));
        alternatives.push(assemble::alternative(items.collect(), span_of(&sequence)));
    }
    alternatives
}

/// One item, or two with a `-` between them.
fn term(builder: &mut Builder, pair: &Pair<'_>) -> Option<Expr> {
    children(pair, Rule::item)
        .filter_map(|pair| item(builder, pair))
        .reduce(assemble::exception)
}

/// A primary, and perhaps `*`, `+` or `?`.
fn item(builder: &mut Builder, pair: Pair<'_>) -> Option<Expr> {
    let mut parts = pair.into_inner();
    let operand = parts.next()?;
    let expr = primary(builder, &operand);
    let Some(suffix) = parts.next() else {
        return Some(expr);
    };
    if span_of(&suffix).start > span_of(&operand).end {
        warn_of_loose_suffix(builder, &suffix);
    }
    let span = span_of(&operand).to(span_of(&suffix));
    Some(expr.repeated(assemble::repeat_of(suffix.as_str()), span))
}

/// In `<e> + <t>`, the author may well have meant a terminal.
fn warn_of_loose_suffix(builder: &mut Builder, suffix: &Pair<'_>) {
    let sign = suffix.as_str();
    let message = format!("this `{sign}` is read as a repetition of what is before it");
    let warning = Diagnostic::warning(message)
        .at(span_of(suffix))
        .help("quote it if it is a terminal; else remove the space");
    builder.assume_of(sign, Assumption::SignIsOperator, warning);
}

fn primary(builder: &mut Builder, pair: &Pair<'_>) -> Expr {
    let span = span_of(pair);
    let text = pair.as_str();
    match pair.as_rule() {
        Rule::name => builder.reference(&name_of(pair), span),
        Rule::literal => builder.raw_literal(inside(text), span, "#xA"),
        Rule::empty => Expr::literal("", span),
        Rule::code => match sets::read(text, span) {
            Ok(set) => Expr::literal(set.chars().collect::<String>(), span),
            Err(error) => builder.invalid(error),
        },
        Rule::set => match sets::read(inside(text), span) {
            Ok(set) => Expr::new(ExprKind::Set(set), span),
            Err(error) => builder.invalid(error),
        },
        Rule::optional => bracketed(builder, pair).repeated(Repeat::Optional, span),
        Rule::repeated => bracketed(builder, pair).repeated(Repeat::Star, span),
        _ => bracketed(builder, pair),
    }
}

fn bracketed(builder: &mut Builder, pair: &Pair<'_>) -> Expr {
    assemble::bracketed(choice(builder, pair), span_of(pair))
}
