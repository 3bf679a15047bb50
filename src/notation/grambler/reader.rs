//! Reads Grambler's grammars and its saved Java classes, from pairs to the model.

use std::sync::Arc;

use super::parser::{self, Pair, Rule};
use super::{detect, escapes};
use crate::grammar::{Alternative, Expr, ExprKind, Matching, Pattern};
use crate::notation::Builder;
use crate::notation::syntax::{child, children, inside, span_of};
use crate::source::{Diagnostic, Span};

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    if detect::is_java(text) {
        let class = parser::parse(Rule::class, text)?;
        for call in children(&class, Rule::call) {
            read_call(builder, &call);
        }
    } else if let Ok(file) = parser::parse(Rule::strict_file, text) {
        for rule in children(&file, Rule::strict_rule) {
            read_rule(builder, &rule, Rule::strict_sequence);
        }
    } else {
        let file = parser::parse(Rule::file, text)?;
        for rule in children(&file, Rule::rule) {
            read_rule(builder, &rule, Rule::sequence);
        }
    }
    Ok(())
}

/// A rule of a grammar file, whose alternatives are pairs of the kind `body`.
fn read_rule(builder: &mut Builder, rule: &Pair<'_>, body: Rule) {
    let mut alternatives = Vec::new();
    for sequence in children(rule, body) {
        let mut items = Vec::new();
        for pair in sequence.clone().into_inner() {
            check_backslashes(builder, pair.as_str(), span_of(&pair));
            items.push(symbol(builder, pair.as_str(), span_of(&pair)));
        }
        alternatives.push(Alternative::new(items, span_of(&sequence)));
    }
    if let Some(head) = child(rule, Rule::name) {
        builder.extend(head.as_str(), span_of(&head), span_of(rule), alternatives);
    }
}

/// A call such as `addProduction("s", new String[]{"'a'", "s"})`. Each symbol stands as it would in
/// a grammar file, inside a Java string.
fn read_call(builder: &mut Builder, call: &Pair<'_>) {
    let value_of = |string: &Pair<'_>| escapes::java_string(inside(string.as_str()));
    let mut alternatives = Vec::new();
    for array in children(call, Rule::array) {
        let items = children(&array, Rule::string)
            .map(|string| symbol(builder, &value_of(&string), span_of(&string)))
            .collect();
        alternatives.push(Alternative::new(items, span_of(&array)));
    }
    if let Some(head) = child(call, Rule::string) {
        let name = value_of(&head);
        builder.extend(&name, span_of(&head), span_of(call), alternatives);
    }
}

fn symbol(builder: &mut Builder, text: &str, span: Span) -> Expr {
    match text.chars().next() {
        Some('\'') => Expr::literal(escapes::literal(inside(text)), span),
        // Grambler has no way to write an empty alternative but this.
        Some('"') if text == "\"()\"" => Expr::literal("", span),
        Some('"') => regex(builder, text, span),
        _ => builder.reference(text, span),
    }
}

/// `quoted` is a regex with its quotes.
fn regex(builder: &mut Builder, quoted: &str, span: Span) -> Expr {
    let error = match Pattern::new(inside(quoted), Matching::LeftmostFirst, span) {
        Ok(pattern) => return Expr::new(ExprKind::Pattern(Arc::new(pattern)), span),
        Err(error) => error,
    };
    // In a class, escapes have shifted the bytes, so the error is shown at the whole string.
    let is_verbatim = quoted.len() == span.range().len();
    let place = if is_verbatim {
        let after_quote = span.range().start + 1;
        let bytes = after_quote + error.bytes.start..after_quote + error.bytes.end;
        Span::new(span.file, bytes)
    } else {
        span
    };
    builder.invalid(Diagnostic::error(error.message).at(place))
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
