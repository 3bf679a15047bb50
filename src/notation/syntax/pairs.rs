//! Finding one's way in a tree of pairs.

use pest::RuleType;
use pest::iterators::Pair;

use crate::source::{FileId, Span};

/// Where `pair` stands in `file`.
pub fn span_in<R: RuleType>(pair: &Pair<'_, R>, file: FileId) -> Span {
    // A rule that ends in something optional takes the spaces after it too.
    let start = pair.as_span().start();
    Span::new(file, start..start + pair.as_str().trim_end().len())
}

/// Where `pair` stands, in a notation whose grammars are one file.
pub fn span_of<R: RuleType>(pair: &Pair<'_, R>) -> Span {
    span_in(pair, FileId::default())
}

/// The children of `pair` that are a `rule`.
pub fn children<'t, R: RuleType>(
    pair: &Pair<'t, R>,
    rule: R,
) -> impl Iterator<Item = Pair<'t, R>> + use<'t, R> {
    let all = pair.clone().into_inner();
    all.filter(move |child| child.as_rule() == rule)
}

/// The first child of `pair` that is a `rule`.
pub fn child<'t, R: RuleType>(pair: &Pair<'t, R>, rule: R) -> Option<Pair<'t, R>> {
    children(pair, rule).next()
}

/// The pairs at any depth under `pair` that are a `rule`.
pub fn descendants<'t, R: RuleType>(
    pair: &Pair<'t, R>,
    rule: R,
) -> impl Iterator<Item = Pair<'t, R>> + use<'t, R> {
    let all = pair.clone().into_inner().flatten();
    all.filter(move |descendant| descendant.as_rule() == rule)
}

/// `text` less its first and last character, which are quotes or brackets.
pub fn inside(text: &str) -> &str {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}
