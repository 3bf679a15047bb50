//! Reads textbook arrows, from pairs to the model.
//!
//! The parser only knows *chunks*, which run from space to space, and quoted terminals. Whether the
//! chunk `aSb` is one symbol or three depends on the whole file, and is up to [`Cutter`].

use super::parser::{self, Pair, Rule};
use super::symbols::{Cutter, name_of};
use crate::grammar::{Alternative, Expr};
use crate::notation::syntax::{child, children, descendants, inside, span_of};
use crate::notation::version1::textbook::{self, AlternativeOrDots};
use crate::notation::{Builder, assemble};
use crate::source::{Diagnostic, FileId, Span};

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let file = parser::parse(text)?;
    let heads = descendants(&file, Rule::head).map(|head| head.as_str());
    let chunks = descendants(&file, Rule::chunk).map(|chunk| chunk.as_str());
    let cutter = Cutter::new(heads, chunks);
    let mut rules: Vec<_> = children(&file, Rule::rule)
        .filter_map(UncutRule::of)
        .collect();
    drop_punctuation(&mut rules);
    for rule in rules {
        let written: Vec<AlternativeOrDots> = rule
            .alternatives
            .iter()
            .map(|uncut| read_alternative(builder, &cutter, uncut))
            .collect();
        let alternatives = textbook::fill_ellipses(builder, &written);
        let name = name_of(rule.head.as_str());
        builder.extend(&name, span_of(&rule.head), rule.span, alternatives);
    }
    Ok(())
}

/// A rule whose chunks are not yet cut into symbols.
struct UncutRule<'t> {
    head: Pair<'t>,
    alternatives: Vec<UncutAlternative<'t>>,
    span: Span,
}

struct UncutAlternative<'t> {
    chunks: Vec<Chunk<'t>>,
    span: Span,
}

/// A run of characters between spaces, or a terminal with its quotes.
struct Chunk<'t> {
    text: &'t str,
    start: usize,
    is_quoted: bool,
}

impl<'t> UncutRule<'t> {
    fn of(pair: Pair<'t>) -> Option<Self> {
        let sequences = children(&pair, Rule::sequence);
        Some(Self {
            head: child(&pair, Rule::head)?,
            alternatives: sequences.map(UncutAlternative::of).collect(),
            span: span_of(&pair),
        })
    }

    fn last_chunk(&mut self) -> Option<&mut Chunk<'t>> {
        self.alternatives.last_mut()?.chunks.last_mut()
    }
}

impl<'t> UncutAlternative<'t> {
    fn of(pair: Pair<'t>) -> Self {
        Self {
            span: span_of(&pair),
            chunks: pair.into_inner().map(Chunk::of).collect(),
        }
    }
}

impl<'t> Chunk<'t> {
    fn of(pair: Pair<'t>) -> Self {
        Self {
            text: pair.as_str(),
            start: pair.as_span().start(),
            is_quoted: pair.as_rule() == Rule::quoted,
        }
    }

    fn span(&self) -> Span {
        Span::new(FileId::default(), self.start..self.start + self.text.len())
    }

    /// Whether it ends in `mark`, and is more than that.
    fn is_followed_by(&self, mark: char) -> bool {
        self.text.len() > 1 && self.text.ends_with(mark)
    }
}

/// Rules that are set as a sentence end in commas, and the last in a full stop. If all of them do,
/// those marks are no terminals.
fn drop_punctuation(rules: &mut [UncutRule<'_>]) {
    let ends: Option<Vec<_>> = rules.iter_mut().map(UncutRule::last_chunk).collect();
    let ends = ends.unwrap_or_default();
    let Some((last, others)) = ends.split_last() else {
        return;
    };
    let is_sentence = !others.is_empty()
        && others.iter().all(|end| end.is_followed_by(','))
        && last.is_followed_by('.');
    if is_sentence {
        for end in ends {
            end.text = &end.text[..end.text.len() - 1];
        }
    }
}

fn read_alternative(
    builder: &mut Builder,
    cutter: &Cutter,
    uncut: &UncutAlternative<'_>,
) -> AlternativeOrDots {
    if let [only] = &uncut.chunks[..]
        && !only.is_quoted
        && !cutter.is_head(only.text)
    {
        if textbook::is_ellipsis(only.text) {
            return AlternativeOrDots::Dots(only.span());
        }
        if textbook::means_empty(only.text) {
            let empty = textbook::empty(builder, only.text, only.span());
            return AlternativeOrDots::Alternative(Alternative::new(vec![empty], only.span()));
        }
    }
    let mut items = Vec::new();
    for chunk in &uncut.chunks {
        if chunk.is_quoted {
            items.push(Expr::literal(inside(chunk.text), chunk.span()));
        } else {
            items.extend(cutter.symbols(builder, chunk.text, chunk.span()));
        }
    }
    AlternativeOrDots::Alternative(assemble::alternative(items, uncut.span))
}
