//! An editor's colours and rules, found by the reader's own steps, so that the two agree.
//!
//! The reader stops at an error, and this goes on: a line or a rule that cannot be read is coloured
//! token by token. Whatever the reader leaves out, be it a remark or a page's prose, is a comment.

#[cfg(test)]
mod tests;

use std::ops::Range;

use super::body::Body;
use super::habits::Habits;
use super::head::{Head, plain_name};
use super::layout::{Layout, Statement};
use super::mask::is_space;
use super::survey::Survey;
use super::symbols::Symbols;
use super::token::{Token, TokenKind};
use super::words::Meaning;
use super::{Family, reader};
use crate::grammar::{Expr, ExprKind, Semantics};
use crate::notation::counts::Repeater;
use crate::notation::highlight::{Class, RuleText, Syntax};
use crate::notation::{Builder, Options, Readers};
use crate::source::{SourceFile, Span};

/// This runs at each key, on the thread that draws. A longer text gets the plain scan, which is
/// much quicker.
const MOST_BYTES: usize = 40_000;

type Piece = (Range<usize>, Class);

/// `None` if the text is not read by its habits, or has nothing like a rule.
pub fn scan(name: &str, text: &str, options: &Options, family: Family) -> Option<Syntax> {
    if options.readers == Readers::Version1 || text.len() > MOST_BYTES {
        return None;
    }
    let mut builder = Builder::new("", Semantics::PLAIN, SourceFile::grammar(name, text));
    builder.assumptions.switches = options.switches.clone();
    builder.take_switches();
    let backslash = reader::backslash(text, &mut builder);
    let (mut masked, mut comments) = reader::without_comments(name, text, backslash);
    let decide = |habit| builder.decide(habit, true);
    let survey = reader::survey(&mut masked, &mut comments, decide)?;
    let tokens = reader::tokens(masked.text(), &survey, backslash, &comments, &mut builder);
    let (mut layout, _slip) = Layout::past_slips(&tokens, &survey);
    let habits = Habits::settle(&mut layout.statements, &survey, family, &mut builder);
    let mut symbols = Symbols {
        repeater: Repeater::default(),
        builder: &mut builder,
        survey: &survey,
        backslash,
        spaced_names: reader::spaced_names(&layout.statements, &habits),
    };

    // Of pieces that start together the first stays, so those of the reader come first.
    let mut pieces = Vec::new();
    for statement in &layout.statements {
        add_symbols(statement, masked.text(), &habits, &mut symbols, &mut pieces);
    }
    for token in &tokens {
        match &token.kind {
            _ if is_within(&layout.prose, token.start) => {}
            TokenKind::Head(head) => add_head(head, masked.text(), &mut pieces),
            _ => pieces.push((token.bytes(), class_of_token(token, &habits, &survey))),
        }
    }
    let rule = |statement: &Statement<'_>| RuleText {
        head: with_entities(statement.head.name_bytes.clone(), text),
        end: statement.span.range().end,
    };
    Some(Syntax {
        pieces: in_order(pieces, text),
        rules: layout.statements.iter().map(rule).collect(),
    })
}

/// Adds the names and terminals of a rule's body, if that can be read.
fn add_symbols(
    statement: &Statement<'_>,
    text: &str,
    habits: &Habits,
    symbols: &mut Symbols<'_>,
    pieces: &mut Vec<Piece>,
) {
    let Ok(alternatives) = Body::read(statement, habits, symbols) else {
        return;
    };
    for item in alternatives.iter().flat_map(|own| &own.items) {
        item.walk(&mut |expr: &Expr| {
            let bytes = expr.span.range();
            let written = text.get(bytes.clone()).unwrap_or_default();
            let class = match expr.kind {
                ExprKind::Literal(_) => Class::Literal,
                ExprKind::Set(_) | ExprKind::Pattern(_) => Class::Set,
                ExprKind::Rule(_) => class_of_name(written, symbols.survey),
                _ => return,
            };
            if !written.is_empty() {
                pieces.push((bytes, class));
            }
        });
    }
}

/// A rule's number is left to be a comment.
fn add_head(head: &Head, text: &str, pieces: &mut Vec<Piece>) {
    pieces.push((head.name_bytes.clone(), Class::Head));
    let sign = text[head.name_bytes.end..head.end].trim_start_matches(is_space);
    pieces.push((head.end - sign.len()..head.end, Class::Defines));
}

fn class_of_name(written: &str, survey: &Survey) -> Class {
    if survey.names.contains(&plain_name(written)) {
        Class::Name
    } else {
        Class::Token
    }
}

/// What a token most likely is, apart from its rule.
fn class_of_token(token: &Token<'_>, habits: &Habits, survey: &Survey) -> Class {
    match token.kind {
        TokenKind::Word => match habits.words.meaning(token.text, survey) {
            Meaning::Terminal | Meaning::DoubtfulTerminal(_) => Class::Literal,
            _ => class_of_name(token.text, survey),
        },
        TokenKind::Angled => class_of_name(token.text, survey),
        TokenKind::Quoted(_) | TokenKind::Epsilon => Class::Literal,
        TokenKind::Set
        | TokenKind::Code
        | TokenKind::Regex
        | TokenKind::BareRegex
        | TokenKind::Special => Class::Set,
        TokenKind::Weight(_) => Class::Keyword,
        _ => Class::Sign,
    }
}

/// `spans` are in order.
fn is_within(spans: &[Span], offset: usize) -> bool {
    let next = spans.partition_point(|span| span.range().end <= offset);
    spans
        .get(next)
        .is_some_and(|span| span.range().contains(&offset))
}

/// In a page a name may stand between `&lt;` and `&gt;`, of which the reader takes a byte each.
fn with_entities(bytes: Range<usize>, text: &str) -> Range<usize> {
    const OPENING: &str = "&lt";
    const CLOSING: &str = "gt;";
    let inside = &text[bytes.clone()];
    let mut widened = bytes.clone();
    if inside.starts_with(';') && text[..bytes.start].ends_with(OPENING) {
        widened.start -= OPENING.len();
    }
    if inside.ends_with('&') && text[bytes.end..].starts_with(CLOSING) {
        widened.end += CLOSING.len();
    }
    widened
}

/// Drops each piece that an earlier one overlaps, and makes comments of what lies between them.
fn in_order(mut pieces: Vec<Piece>, text: &str) -> Vec<Piece> {
    pieces.sort_by_key(|(bytes, _)| bytes.start);
    let mut ordered = Vec::new();
    let mut end = 0;
    for (bytes, class) in pieces {
        let bytes = with_entities(bytes, text);
        if bytes.start >= end {
            ordered.extend(comment(end..bytes.start, text));
            end = bytes.end;
            ordered.push((bytes, class));
        }
    }
    ordered.extend(comment(end..text.len(), text));
    ordered
}

/// `bytes` less the spaces at their ends, if they hold anything else.
fn comment(bytes: Range<usize>, text: &str) -> Option<Piece> {
    let from_start = text[bytes.clone()].trim_start_matches(is_space);
    let start = bytes.end - from_start.len();
    let length = from_start.trim_end_matches(is_space).len();
    (length > 0).then_some((start..start + length, Class::Comment))
}
