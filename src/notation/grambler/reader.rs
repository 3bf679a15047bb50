//! From pairs to the model.

use std::sync::Arc;

use super::{GramblerParser, Rule, detect, escapes};
use crate::grammar::{Alternative, Expr, ExprKind, Matching, Pattern};
use crate::notation::Builder;
use crate::notation::syntax::{self, children, inside, span_of};
use crate::source::{Diagnostic, FileId, Span};

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let id = FileId::default();
    let is_java = detect::is_java(text);
    let parse = |top| syntax::parse::<GramblerParser, _>(top, text, id);
    let (top, definition, body) = if is_java {
        (parse(Rule::class)?, Rule::call, Rule::array)
    } else if let Ok(top) = parse(Rule::strict_file) {
        (top, Rule::strict_rule, Rule::strict_sequence)
    } else {
        (parse(Rule::file)?, Rule::rule, Rule::sequence)
    };
    // In a class, each symbol stands as it would in a grammar, inside a Java string.
    let written = |text: &str| {
        if is_java {
            escapes::java_string(inside(text))
        } else {
            text.to_owned()
        }
    };
    for rule in children(&top, definition) {
        let mut alternatives = Vec::new();
        for sequence in children(&rule, body) {
            let parts = sequence
                .clone()
                .into_inner()
                .filter(|part| !matches!(part.as_rule(), Rule::comma | Rule::brace));
            let mut items = Vec::new();
            for part in parts {
                let span = span_of(&part, id);
                if !is_java {
                    check_backslashes(builder, part.as_str(), span);
                }
                items.push(symbol(builder, &written(part.as_str()), span));
            }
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
        Some('\'') => Expr::literal(escapes::literal(inside(text)), span),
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

/// Warns where a terminal of a grammar file does not mean in Grambler what it seems to.
fn check_backslashes(builder: &mut Builder, terminal: &str, span: Span) {
    let is_literal = terminal.starts_with('\'');
    let content = inside(terminal);
    let message = if content.ends_with('\\') {
        "Grambler itself cannot read a terminal that ends in a backslash"
    } else if is_literal && escapes::has_double_escape(content) {
        r"as in Grambler, `\\` starts an escape here, so `'\\n'` is a line feed"
    } else {
        return;
    };
    let help = r#"write a backslash as the regex "[\\]""#;
    builder.report(Diagnostic::warning(message).at(span).help(help));
}
