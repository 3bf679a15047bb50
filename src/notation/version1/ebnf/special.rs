//! Special sequences, whose meaning ISO/IEC 14977 leaves open.
//!
//! One that is a regex, such as `? [a-z]+ ?`, matches as that. One that is prose, such as
//! `? any character ?`, matches nothing and gets a warning, so the other rules can still be used.

use std::sync::Arc;

use crate::grammar::{CharSet, Expr, ExprKind, Matching, Pattern, PatternErrorKind};
use crate::notation::Builder;
use crate::source::{Diagnostic, Span};

const REGEX_OPERATORS: [char; 8] = ['[', '\\', '*', '+', '|', '{', '?', '('];

/// The special sequence whose question marks hold `content`.
pub fn read(builder: &mut Builder, content: &str, span: Span) -> Expr {
    let content = content.trim();
    if !looks_like_regex(content) {
        let reason = "only a regex is understood here, such as ? [a-z]+ ?";
        return nothing(builder, reason, span);
    }
    match Pattern::new(content, Matching::EveryLength, span) {
        Ok(pattern) => Expr::new(ExprKind::Pattern(Arc::new(pattern)), span),
        // What is no regex may still be prose.
        Err(error) if error.kind == PatternErrorKind::Malformed => {
            nothing(builder, &error.message, span)
        }
        Err(error) => builder.invalid(Diagnostic::error(error.message).at(span)),
    }
}

/// A regex has an operator, and no word that stands apart as in a sentence.
fn looks_like_regex(text: &str) -> bool {
    let has_operator = text.contains(REGEX_OPERATORS) || text == ".";
    let is_word = |piece: &str| piece.len() > 1 && piece.chars().all(char::is_alphabetic);
    has_operator && !text.split_whitespace().any(is_word)
}

fn nothing(builder: &mut Builder, reason: &str, span: Span) -> Expr {
    let warning = Diagnostic::warning("this special sequence matches nothing");
    builder.report(warning.at(span).help(reason));
    Expr::new(ExprKind::Set(CharSet::default()), span)
}
