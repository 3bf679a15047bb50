//! From pairs to the model.

use std::sync::Arc;

use super::names::{Cut, Names};
use super::{EbnfParser, Rule};
use crate::grammar::{
    Alternative, CharSet, Expr, ExprKind, Matching, Pattern, PatternErrorKind, Repeat,
};
use crate::notation::Builder;
use crate::notation::syntax::{self, children, inside};
use crate::source::{Diagnostic, FileId, Span};

type Pair<'t> = pest::iterators::Pair<'t, Rule>;

fn span_of(pair: &Pair<'_>) -> Span {
    syntax::span_of(pair, FileId::default())
}

/// The words of a head or a run of names, and their places.
fn words_of<'t>(pair: &Pair<'t>) -> (Vec<&'t str>, Vec<Span>) {
    let mut found = (Vec::new(), Vec::new());
    for line in pair.clone().into_inner() {
        let mut at = line.as_span().start();
        for piece in line.as_str().split_inclusive(char::is_whitespace) {
            let word = piece.trim_end();
            found.extend(
                (!word.is_empty())
                    .then(|| (word, Span::new(FileId::default(), at..at + word.len()))),
            );
            at += piece.len();
        }
    }
    found
}

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let file = syntax::parse::<EbnfParser, _>(Rule::file, text, FileId::default())?;
    let mut names = Names::default();
    let mut rules = Vec::new();
    let mut unended: Option<Span> = None;
    for rule in children(&file, Rule::rule) {
        let Some(head) = children(&rule, Rule::head).next() else {
            continue;
        };
        let (words, spans) = words_of(&head);
        let name_span = spans[0].to(spans[spans.len() - 1]);
        let starts_line = text[..name_span.start as usize]
            .chars()
            .rev()
            .take_while(|c| *c != '\n')
            .all(char::is_whitespace);
        if unended.is_some() && words.len() > 1 && !starts_line {
            let error = Diagnostic::error("it is not clear which of these words start a new rule")
                .at(name_span);
            return Err(error.help("add `;` where the rule before ends"));
        }
        unended = children(&rule, Rule::end)
            .next()
            .is_none()
            .then(|| span_of(&rule));
        rules.push((names.add(&words).to_owned(), name_span, rule));
    }
    let lacks_comma = |sequence: Pair<'_>| {
        let parts: Vec<Rule> = sequence.into_inner().map(|part| part.as_rule()).collect();
        parts
            .windows(2)
            .any(|pair| pair == [Rule::term, Rule::term])
    };
    let omits_commas = file
        .into_inner()
        .flatten()
        .filter(|pair| pair.as_rule() == Rule::sequence)
        .any(lacks_comma);
    let mut reader = Reader {
        builder,
        names: &names,
        omits_commas,
    };
    for (name, name_span, rule) in rules {
        let alternatives = reader.choice(&rule);
        reader
            .builder
            .define_syntax(&name, name_span, span_of(&rule), alternatives);
    }
    Ok(())
}

struct Reader<'a> {
    builder: &'a mut Builder,
    names: &'a Names,
    /// Whether the file shows that its author leaves commas out, so that a name with spaces may be several.
    omits_commas: bool,
}

impl Reader<'_> {
    fn choice(&mut self, pair: &Pair<'_>) -> Vec<Alternative> {
        let sequence = |sequence: Pair<'_>| {
            let items = children(&sequence, Rule::term)
                .flat_map(|term| self.term(&term))
                .collect();
            Alternative::new(items, span_of(&sequence))
        };
        children(pair, Rule::sequence).map(sequence).collect()
    }

    /// Without commas, a factor may be several names. An exception then joins the two beside its sign.
    fn term(&mut self, pair: &Pair<'_>) -> Vec<Expr> {
        let mut factors = children(pair, Rule::factor);
        let mut items = factors
            .next()
            .map_or_else(Vec::new, |factor| self.factor(&factor));
        let Some(minus) = children(pair, Rule::minus).next() else {
            return items;
        };
        let mut after = factors
            .next()
            .map_or_else(Vec::new, |factor| self.factor(&factor))
            .into_iter();
        let unless = after
            .next()
            .unwrap_or_else(|| Expr::literal("", span_of(&minus)));
        if let Some(item) = items.pop() {
            let span = item.span.to(unless.span);
            items.push(match item.kind {
                ExprKind::Repeat(round, Repeat::Star, _) if unless.is_empty() => {
                    round.repeated(Repeat::Plus, span)
                }
                _ => Expr::new(ExprKind::Except(Box::new(item), Box::new(unless)), span),
            });
        }
        items.into_iter().chain(after).collect()
    }

    fn factor(&mut self, pair: &Pair<'_>) -> Vec<Expr> {
        let Some(primary) = pair.clone().into_inner().last() else {
            return Vec::new();
        };
        let span = span_of(&primary);
        let mut items = match primary.as_rule() {
            Rule::names => self.names(&primary),
            Rule::literal => {
                vec![
                    self.builder
                        .raw_literal(inside(primary.as_str()), span, "? \\n ?"),
                ]
            }
            Rule::special => vec![self.special(inside(primary.as_str()), span)],
            brackets => {
                let content = match <[Alternative; 1]>::try_from(self.choice(&primary)) {
                    Ok([only]) => Expr::sequence(only.items, span),
                    Err(alternatives) => Expr::group(alternatives, span),
                };
                vec![match brackets {
                    Rule::optional => content.repeated(Repeat::Optional, span),
                    Rule::repeated => content.repeated(Repeat::Star, span),
                    _ => content,
                }]
            }
        };
        if let Some((count, first)) = children(pair, Rule::count).next().zip(items.first_mut()) {
            let span = span_of(&count).to(first.span);
            *first = match count.as_str().parse() {
                Ok(count) => Expr::new(ExprKind::Times(Box::new(first.clone()), count), span),
                Err(_) => self.builder.invalid(
                    Diagnostic::error("this count is past the limit of 2^64 - 1").at(span),
                ),
            };
        }
        items
    }

    fn names(&mut self, pair: &Pair<'_>) -> Vec<Expr> {
        let (words, spans) = words_of(pair);
        let span = spans[0].to(spans[spans.len() - 1]);
        let cuts = match self.names.find(&words) {
            Some(whole) if !self.omits_commas || words.len() == 1 => {
                vec![vec![(whole, words.len())]]
            }
            _ => self.names.cuts(&words),
        };
        let shown = |cut: &Cut<'_>| {
            cut.iter()
                .map(|(name, _)| *name)
                .collect::<Vec<_>>()
                .join(", ")
        };
        match &cuts[..] {
            [] => self.unknown(&words, &spans),
            [cut] => {
                let mut at = 0;
                let mut reference = |&(name, length): &(&str, usize)| {
                    at += length;
                    self.builder
                        .reference(name, spans[at - length].to(spans[at - 1]))
                };
                cut.iter().map(&mut reference).collect()
            }
            [one, other, ..] => {
                let message = format!(
                    "this can be read as `{}` or as `{}`",
                    shown(one),
                    shown(other)
                );
                vec![
                    self.builder.invalid(
                        Diagnostic::error(message)
                            .at(span)
                            .help("put commas between all symbols"),
                    ),
                ]
            }
        }
    }

    /// Words that are no run of names: an exception written without spaces, or else something undefined.
    fn unknown(&mut self, words: &[&str], spans: &[Span]) -> Vec<Expr> {
        let (whole, span) = (words.join(" "), spans[0].to(spans[spans.len() - 1]));
        let find = |part: &str| self.names.find(&part.split(' ').collect::<Vec<_>>());
        let halves = whole
            .match_indices('-')
            .take(32)
            .find_map(|(at, _)| find(&whole[..at]).zip(find(&whole[at + 1..])));
        if let Some((item, unless)) = halves {
            let [item, unless] =
                [item, unless].map(|name| Box::new(self.builder.reference(name, span)));
            return vec![Expr::new(ExprKind::Except(item, unless), span)];
        }
        if self.omits_commas && words.iter().any(|word| self.names.find(&[word]).is_some()) {
            return words
                .iter()
                .zip(spans)
                .map(|(word, span)| self.builder.reference(word, *span))
                .collect();
        }
        vec![self.builder.reference(&whole, span)]
    }

    fn special(&mut self, text: &str, span: Span) -> Expr {
        let text = text.trim();
        let has_operators = text.contains(['[', '\\', '*', '+', '|', '{', '?', '(']) || text == ".";
        let is_word = |piece: &str| piece.len() > 1 && piece.chars().all(char::is_alphabetic);
        let pieces: Vec<&str> = text.split_whitespace().collect();
        let reason =
            if !has_operators || (pieces.len() > 1 && pieces.iter().any(|piece| is_word(piece))) {
                "only a regex is understood here, such as ? [a-z]+ ?".to_owned()
            } else {
                match Pattern::new(text, Matching::EveryLength, span) {
                    Ok(pattern) => return Expr::new(ExprKind::Pattern(Arc::new(pattern)), span),
                    Err(error) if error.kind == PatternErrorKind::Malformed => error.message,
                    Err(error) => {
                        return self
                            .builder
                            .invalid(Diagnostic::error(error.message).at(span));
                    }
                }
            };
        self.builder.report(
            Diagnostic::warning("this special sequence matches nothing")
                .at(span)
                .help(reason),
        );
        Expr::new(ExprKind::Set(CharSet::default()), span)
    }
}
