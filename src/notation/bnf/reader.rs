//! From pairs to the model.

use rustc_hash::FxHashSet;

use super::{BnfParser, Rule};
use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Repeat};
use crate::notation::Builder;
use crate::notation::syntax::{self, children, inside};
use crate::notation::textbook::{self, Written};
use crate::source::{Assumption, Diagnostic, FileId, Span};

type Pair<'t> = pest::iterators::Pair<'t, Rule>;

fn span_of(pair: &Pair<'_>) -> Span {
    syntax::span_of(pair, FileId::default())
}

/// The last symbol of a sequence. The sequence's own span takes in the comments after it.
fn end_of(sequence: &Pair<'_>) -> Span {
    let mut last = sequence.clone();
    while matches!(last.as_rule(), Rule::sequence | Rule::term | Rule::item) {
        match last.clone().into_inner().last() {
            Some(inner) => last = inner,
            None => break,
        }
    }
    span_of(&last)
}

fn name_of(pair: &Pair<'_>) -> String {
    let text = pair.as_str();
    let bare = if text.starts_with(['<', '⟨']) {
        inside(text)
    } else {
        text
    };
    bare.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let file = syntax::parse::<BnfParser, _>(Rule::file, text, FileId::default());
    if let Some(plain) = unquoted(text, file.as_ref().ok()) {
        read_unquoted(builder, &plain);
        return Ok(());
    }
    for rule in children(&file?, Rule::rule) {
        let alternatives = choice(builder, &rule);
        let end = children(&rule, Rule::sequence)
            .last()
            .map_or(span_of(&rule), |last| end_of(&last));
        for name in children(&rule, Rule::name) {
            builder.define_syntax(
                &name_of(&name),
                span_of(&name),
                span_of(&rule).to(end),
                alternatives.clone(),
            );
        }
    }
    Ok(())
}

/// The file as BNF without quotes, if it has no terminal written in any other way.
fn unquoted<'t>(text: &'t str, modern: Option<&Pair<'t>>) -> Option<Pair<'t>> {
    let plain = syntax::parse::<BnfParser, _>(Rule::plain_file, text, FileId::default()).ok()?;
    let bare: Vec<&str> = plain
        .clone()
        .into_inner()
        .flatten()
        .filter(|p| p.as_rule() == Rule::bare)
        .map(|p| p.as_str())
        .collect();
    let is_modern = |word: &&str| {
        word.contains(['"', '“', '‘'])
            || word.contains("#x")
            || word.matches('\'').count() > 1
            || (word.contains('[') && word.len() > 3)
    };
    let heads: FxHashSet<String> = children(&plain, Rule::plain_rule)
        .flat_map(|rule| children(&rule, Rule::angled))
        .map(|head| name_of(&head))
        .collect();
    let is_terminal = |word: &&str| {
        word.contains(char::is_alphanumeric)
            && !heads.contains(word.trim_matches(['*', '+', '?', '(', ')']))
    };
    (!bare.iter().any(is_modern) && (modern.is_none() || bare.iter().any(is_terminal)))
        .then_some(plain)
}

fn read_unquoted(builder: &mut Builder, file: &Pair<'_>) {
    for rule in children(file, Rule::plain_rule) {
        let written: Vec<Written> = children(&rule, Rule::plain_sequence)
            .map(|own| unquoted_sequence(builder, &own))
            .collect();
        let alternatives = textbook::fill_ellipses(builder, &written);
        for name in children(&rule, Rule::angled) {
            builder.define_syntax(
                &name_of(&name),
                span_of(&name),
                span_of(&rule),
                alternatives.clone(),
            );
        }
    }
}

fn unquoted_sequence(builder: &mut Builder, pair: &Pair<'_>) -> Written {
    let parts: Vec<Pair<'_>> = pair.clone().into_inner().collect();
    let symbol = |builder: &mut Builder, part: &Pair<'_>| match (
        part.as_rule(),
        part.as_str(),
        span_of(part),
    ) {
        (Rule::angled, _, span) => builder.reference(&name_of(part), span),
        (Rule::bare, text, span)
            if parts.len() > 1 || !textbook::means_empty(builder, text, span) =>
        {
            let note =
                Diagnostic::note("nothing is quoted, so all outside `< >` is read as terminals")
                    .at(span);
            builder.assume(
                Assumption::NothingQuoted,
                note.help("`--skip-whitespace` allows spaces between them"),
            );
            if parts.len() > 1 && matches!(text, "{" | "[") {
                let warning = Diagnostic::warning(format!(
                    "this `{text}` is read as a terminal, as nothing is quoted"
                ));
                builder.assume_of(
                    text,
                    Assumption::SignIsTerminal,
                    warning
                        .at(span)
                        .help("quote the terminals; then `{ }` repeats and `[ ]` is optional"),
                );
            }
            Expr::literal(text, span)
        }
        (.., span) => Expr::literal("", span),
    };
    match &parts[..] {
        [only] if textbook::is_ellipsis(only.as_str()) => Written::Ellipsis(span_of(only)),
        _ => Written::Symbols(alternative(
            parts.iter().map(|part| symbol(builder, part)).collect(),
            pair,
        )),
    }
}

fn alternative(items: Vec<Expr>, pair: &Pair<'_>) -> Alternative {
    let span = items
        .first()
        .zip(items.last())
        .map_or(span_of(pair), |(first, last)| first.span.to(last.span));
    Alternative::new(items, span)
}

fn choice(builder: &mut Builder, pair: &Pair<'_>) -> Vec<Alternative> {
    let mut term = |term: Pair<'_>| {
        let except = |item: Expr, unless: Expr| {
            let span = item.span.to(unless.span);
            Expr::new(ExprKind::Except(Box::new(item), Box::new(unless)), span)
        };
        term.into_inner()
            .filter_map(|part| item(builder, &part))
            .reduce(except)
    };
    let sequence = |pair: Pair<'_>| {
        alternative(
            pair.clone().into_inner().filter_map(&mut term).collect(),
            &pair,
        )
    };
    children(pair, Rule::sequence).map(sequence).collect()
}

fn item(builder: &mut Builder, pair: &Pair<'_>) -> Option<Expr> {
    let mut parts = pair.clone().into_inner();
    let primary = parts.next()?;
    let (span, text) = (span_of(&primary), primary.as_str());
    let expr = match primary.as_rule() {
        Rule::name => builder.reference(&name_of(&primary), span),
        Rule::literal => builder.raw_literal(inside(text), span, "#xA"),
        Rule::empty => Expr::literal("", span),
        Rule::code | Rule::set => match set(if text.starts_with('[') {
            inside(text)
        } else {
            text
        }) {
            Ok(set) if primary.as_rule() == Rule::code => {
                Expr::literal(set.chars().collect::<String>(), span)
            }
            Ok(set) => Expr::new(ExprKind::Set(set), span),
            Err(message) => builder.invalid(Diagnostic::error(message).at(span)),
        },
        brackets => {
            let content = match <[Alternative; 1]>::try_from(choice(builder, &primary)) {
                Ok([only]) => Expr::sequence(only.items, span),
                Err(alternatives) => Expr::group(alternatives, span),
            };
            match brackets {
                Rule::optional => content.repeated(Repeat::Optional, span),
                Rule::repeated => content.repeated(Repeat::Star, span),
                _ => content,
            }
        }
    };
    let Some(suffix) = parts.next() else {
        return Some(expr);
    };
    if span_of(&suffix).start > span.end {
        let warning = Diagnostic::warning(format!(
            "this `{}` is read as a repetition of what is before it",
            suffix.as_str()
        ));
        builder.assume_of(
            suffix.as_str(),
            Assumption::SignIsOperator,
            warning
                .at(span_of(&suffix))
                .help("quote it if it is a terminal; else remove the space"),
        );
    }
    let repeat = match suffix.as_str() {
        "*" => Repeat::Star,
        "+" => Repeat::Plus,
        _ => Repeat::Optional,
    };
    Some(expr.repeated(repeat, span.to(span_of(&suffix))))
}

/// What stands between the brackets of a set.
fn set(text: &str) -> Result<CharSet, &'static str> {
    let take = |rest: &mut &str| {
        let hex = rest.strip_prefix("#x").map_or(0, |digits| {
            digits.bytes().take_while(u8::is_ascii_hexdigit).count()
        });
        let (taken, tail) = rest.split_at(if hex > 0 {
            hex + 2
        } else {
            rest.ceil_char_boundary(1)
        });
        *rest = tail;
        let point = if hex > 0 {
            u32::from_str_radix(&taken[2..], 16).ok()
        } else {
            taken.chars().next().map(u32::from)
        };
        point
            .filter(|point| *point <= char::MAX as u32)
            .ok_or("this code is past the last character, #x10FFFF")
    };
    let negated = text.strip_prefix('^').filter(|rest| !rest.is_empty());
    let (mut rest, mut ranges) = (negated.unwrap_or(text), Vec::new());
    while !rest.is_empty() {
        let low = take(&mut rest)?;
        let mut high = low;
        if let Some(tail) = rest.strip_prefix('-').filter(|tail| !tail.is_empty()) {
            rest = tail;
            high = take(&mut rest)?;
        }
        if low > high {
            return Err("a range in this set runs backwards; put its lower end first");
        }
        ranges.extend(CharSet::of_code_points(low, high).ranges());
    }
    match CharSet::new(ranges) {
        set if set.is_empty() => Err("a surrogate is not a character"),
        set => Ok(if negated.is_some() {
            set.negated()
        } else {
            set
        }),
    }
}
