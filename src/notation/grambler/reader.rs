//! From pairs to the model.

use std::sync::Arc;

use super::{GramblerParser, Rule};
use crate::grammar::{Alternative, Expr, ExprKind, Matching, Pattern};
use crate::notation::syntax::{self, children, inside, span_of};
use crate::notation::{Builder, detect};
use crate::source::{Diagnostic, FileId, Span};

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let id = FileId::default();
    let is_java = detect::is_java(text);
    let (top, definition, body) = if is_java {
        (Rule::class, Rule::call, Rule::array)
    } else {
        (Rule::file, Rule::rule, Rule::sequence)
    };
    // In a class, each symbol stands as it would in a grammar, inside a Java string.
    let written = |text: &str| {
        if is_java {
            unescaped(inside(text))
        } else {
            text.to_owned()
        }
    };
    for rule in children(
        &syntax::parse::<GramblerParser, _>(top, text, id)?,
        definition,
    ) {
        let mut alternatives = Vec::new();
        for sequence in children(&rule, body) {
            let parts = sequence
                .clone()
                .into_inner()
                .filter(|part| !matches!(part.as_rule(), Rule::comma | Rule::brace));
            let items = parts
                .map(|part| symbol(builder, &written(part.as_str()), span_of(&part, id)))
                .collect();
            alternatives.push(Alternative::new(items, span_of(&sequence, id)));
        }
        if let Some(name) = rule.clone().into_inner().next() {
            builder.extend(
                &written(name.as_str()),
                span_of(&name, id),
                span_of(&rule, id),
                alternatives,
            );
        }
    }
    Ok(())
}

fn symbol(builder: &mut Builder, text: &str, span: Span) -> Expr {
    match text.chars().next() {
        Some('\'') => Expr::literal(unescaped(inside(text)), span),
        // Grambler has no way to write an empty alternative but this.
        _ if text == "\"()\"" => Expr::literal("", span),
        Some('"') => match Pattern::new(inside(text), Matching::LeftmostFirst, span) {
            Ok(pattern) => Expr::new(ExprKind::Pattern(Arc::new(pattern)), span),
            Err(error) => {
                let start = span.start as usize + 1;
                let part = Span::new(
                    span.file,
                    start + error.bytes.start..start + error.bytes.end,
                );
                let is_verbatim = text.len() == span.range().len();
                builder.invalid(Diagnostic::error(error.message).at(if is_verbatim {
                    part
                } else {
                    span
                }))
            }
        },
        _ => builder.reference(text, span),
    }
}

/// The escapes that Java strings and Grambler's literals share. Any other backslash stays.
fn unescaped(text: &str) -> String {
    let (mut out, mut chars) = (String::new(), text.chars().peekable());
    while let Some(c) = chars.next() {
        let escape = chars.next_if(|next| c == '\\' && "ntrfb\\'\"".contains(*next));
        out.push(match escape {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some('f') => '\x0c',
            Some('b') => '\x08',
            other => other.unwrap_or(c),
        });
    }
    out
}
