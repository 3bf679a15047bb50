//! What the `pest` readers share: running one, and wording its failure.

use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use pest::{Parser, RuleType, Token};

use crate::source::words::{clipped, is_invisible, listed, quoted};
use crate::source::{Diagnostic, DiagnosticKind, FileId, Limit, Span, Stop};

pub trait Syntax: RuleType {
    /// What a message calls this rule, if it is worth naming as expected.
    fn describe(self) -> Option<&'static str>;

    /// Whether this rule adds a level of nesting.
    fn nests(self) -> bool;

    /// A better account of a failure between `before` and `after`, where a common slip explains it.
    fn explain(_before: &str, _after: &str, _file: FileId) -> Option<Diagnostic> {
        None
    }
}

pub fn span_of<R: RuleType>(pair: &Pair<'_, R>, file: FileId) -> Span {
    // A rule that ends in something optional takes the spaces after it too.
    let start = pair.as_span().start();
    Span::new(file, start..start + pair.as_str().trim_end().len())
}

/// The children of `pair` that are a `rule`.
pub fn children<'t, R: RuleType>(
    pair: &Pair<'t, R>,
    rule: R,
) -> impl Iterator<Item = Pair<'t, R>> + use<'t, R> {
    pair.clone()
        .into_inner()
        .filter(move |child| child.as_rule() == rule)
}

/// `text` less its first and last character.
pub fn inside(text: &str) -> &str {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}

pub fn parse<P: Parser<R>, R: Syntax>(
    rule: R,
    text: &str,
    file: FileId,
) -> Result<Pair<'_, R>, Diagnostic> {
    let too_deep = |at: usize| {
        let span = Span::new(file, at..text.ceil_char_boundary(at + 1));
        Diagnostic::from(Stop::Past(Limit::Nesting, Limit::Nesting.value()))
            .at(span)
            .help("move a part into a rule of its own")
    };
    let mut pairs = P::parse(rule, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        match error.variant {
            ErrorVariant::ParsingError { positives, .. } => {
                unexpected(text, at, &positives, file).of_kind(DiagnosticKind::Syntax)
            }
            _ => too_deep(at),
        }
    })?;
    let mut depth = 0;
    for token in pairs.clone().tokens() {
        match token {
            Token::Start { rule, pos } if rule.nests() => {
                depth += 1;
                Limit::Nesting
                    .check(depth)
                    .map_err(|_| too_deep(pos.pos()))?;
            }
            Token::End { rule, .. } if rule.nests() => depth -= 1,
            _ => {}
        }
    }
    pairs
        .next()
        .ok_or_else(|| Diagnostic::error("this file has no rules"))
}

fn unexpected<R: Syntax>(text: &str, at: usize, expected: &[R], file: FileId) -> Diagnostic {
    let (before, after) = text.split_at(at);
    let word = after
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
        .unwrap_or("");
    let found = if word.is_empty() {
        &after[..after.ceil_char_boundary(1)]
    } else {
        word
    };
    let span = Span::new(file, at..at + found.len());
    if let Some(diagnostic) = R::explain(before, after, file) {
        return if diagnostic.span.is_some() {
            diagnostic
        } else {
            diagnostic.at(span)
        };
    }
    let line = after.split('\n').next().unwrap_or("");
    if found.starts_with(['‘', '’', '“', '”', '„', '′']) {
        return Diagnostic::error(format!("`{found}` is a curly quote"))
            .at(span)
            .help("type straight quotes instead");
    }
    if found.starts_with(['\'', '"'])
        && !line[1..]
            .replace("\\\\", "")
            .replace(&format!("\\{found}"), "")
            .contains(found)
    {
        return Diagnostic::error("this quote is never closed")
            .at(span)
            .help(format!("add `{found}` on this line"));
    }
    let mut names: Vec<&str> = Vec::new();
    for name in expected.iter().filter_map(|rule| rule.describe()) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    let (found, span) = match found {
        "" => (
            "the file ends too soon".to_owned(),
            Span::new(file, before.trim_end().len()..before.trim_end().len()),
        ),
        _ if found.chars().any(is_invisible) => {
            (format!("unexpected {}", quoted(found, '`')), span)
        }
        _ => (format!("unexpected `{}`", clipped(found, 40)), span),
    };
    let error = Diagnostic::error(found).at(span);
    if names.is_empty() {
        error
    } else {
        error.help(format!("expected {}", listed(names, "or")))
    }
}

/// In `a: b ⏎ c: d`, the reader takes `c` for a symbol and stops at its colon.
pub fn missing_semicolon(before: &str, after: &str, file: FileId) -> Option<Diagnostic> {
    let head = before.trim_end();
    let body = head.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    let end = body
        .trim_end()
        .trim_end_matches("fragment")
        .trim_end()
        .len();
    (after.starts_with(':') && body.len() < head.len() && end > 0).then(|| {
        let error = Diagnostic::error(format!(
            "the rule before `{}` has no end",
            &head[body.len()..]
        ));
        error.at(Span::new(file, end..end)).help("add `;` here")
    })
}
