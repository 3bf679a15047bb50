//! Reads ISO EBNF, from pairs to the model. The heads are read first, as only they can tell where
//! one name ends and the next begins.

use super::parser::{self, Pair, Rule};
use super::special;
use crate::grammar::{Alternative, Expr, ExprKind, Repeat};
use crate::notation::spaced_names::{Commas, SpacedNames, Word, span_of_words};
use crate::notation::syntax::{child, children, descendants, inside, span_of};
use crate::notation::{Builder, assemble};
use crate::source::{Diagnostic, FileId, Span};

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let file = parser::parse(text)?;
    let mut names = SpacedNames::default();
    let rules = read_heads(&file, text, &mut names)?;
    let mut reader = EbnfReader {
        builder,
        names,
        commas: commas_of(&file),
    };
    for rule in rules {
        let alternatives = reader.choice(&rule.pair);
        let span = span_of(&rule.pair);
        reader
            .builder
            .define_syntax(&rule.name, rule.name_span, span, alternatives);
    }
    Ok(())
}

/// A rule of which only the head has been read.
struct NamedRule<'t> {
    name: String,
    name_span: Span,
    pair: Pair<'t>,
}

fn read_heads<'t>(
    file: &Pair<'t>,
    text: &str,
    names: &mut SpacedNames,
) -> Result<Vec<NamedRule<'t>>, Diagnostic> {
    let mut rules = Vec::new();
    let mut follows_open_rule = false;
    for pair in children(file, Rule::rule) {
        let Some(head) = child(&pair, Rule::head) else {
            continue;
        };
        let words = words_of(&head);
        let name_span = span_of_words(&words);
        // In `s = 'x' a b = 'y'`, the `a` could belong to either rule.
        if follows_open_rule && words.len() > 1 && !starts_line(text, name_span) {
            let error = Diagnostic::error("it is not clear which of these words start a new rule");
            return Err(error
                .at(name_span)
                .help("add `;` where the rule before ends"));
        }
        follows_open_rule = child(&pair, Rule::end).is_none();
        rules.push(NamedRule {
            name: names.add(&words).to_owned(),
            name_span,
            pair,
        });
    }
    Ok(rules)
}

fn starts_line(text: &str, span: Span) -> bool {
    let backwards = text[..span.range().start].chars().rev();
    backwards
        .take_while(|c| *c != '\n')
        .all(char::is_whitespace)
}

/// The words of a head, or of a run of names.
fn words_of<'t>(pair: &Pair<'t>) -> Vec<Word<'t>> {
    let mut words = Vec::new();
    for line in children(pair, Rule::words) {
        let mut start = line.as_span().start();
        for piece in line.as_str().split_inclusive(char::is_whitespace) {
            let text = piece.trim_end();
            if !text.is_empty() {
                let span = Span::new(FileId::default(), start..start + text.len());
                words.push(Word { text, span });
            }
            start += piece.len();
        }
    }
    words
}

fn commas_of(file: &Pair<'_>) -> Commas {
    for sequence in descendants(file, Rule::sequence) {
        let parts: Vec<Rule> = sequence.into_inner().map(|part| part.as_rule()).collect();
        if parts.windows(2).any(|two| two == [Rule::term, Rule::term]) {
            return Commas::Omitted;
        }
    }
    Commas::Everywhere
}

/// Without commas, what the parser takes for one factor may be several names. So a term, a factor
/// and a primary each give a list of expressions, and an operator binds the nearest of them.
struct EbnfReader<'a> {
    builder: &'a mut Builder,
    names: SpacedNames,
    commas: Commas,
}

impl EbnfReader<'_> {
    /// The alternatives of a rule, or of a pair of brackets.
    fn choice(&mut self, pair: &Pair<'_>) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        for sequence in children(pair, Rule::sequence) {
            let items = children(&sequence, Rule::term).flat_map(|term| self.term(&term));
            alternatives.push(Alternative::new(items.collect(), span_of(&sequence)));
        }
        alternatives
    }

    /// A factor, and perhaps a `-` with another factor or with nothing after it.
    fn term(&mut self, pair: &Pair<'_>) -> Vec<Expr> {
        let mut factors = children(pair, Rule::factor).map(|factor| self.factor(&factor));
        let mut items = factors.next().unwrap_or_default();
        let Some(minus) = child(pair, Rule::minus) else {
            return items;
        };
        let mut after_minus = factors.next().unwrap_or_default().into_iter();
        let unless = after_minus
            .next()
            .unwrap_or_else(|| Expr::literal("", span_of(&minus)));
        if let Some(item) = items.pop() {
            items.push(exception(item, unless));
        }
        items.extend(after_minus);
        items
    }

    /// A primary, perhaps with a count before it, as in `3 * digit`.
    fn factor(&mut self, pair: &Pair<'_>) -> Vec<Expr> {
        let Some(primary) = pair.clone().into_inner().last() else {
            return Vec::new();
        };
        let mut items = self.primary(&primary);
        if let Some(count) = child(pair, Rule::count)
            && let Some(first) = items.first_mut()
        {
            *first = self.counted(first.clone(), &count);
        }
        items
    }

    fn counted(&mut self, item: Expr, count: &Pair<'_>) -> Expr {
        let span = span_of(count).to(item.span);
        match count.as_str().parse() {
            Ok(count) => Expr::new(ExprKind::Times(Box::new(item), count), span),
            Err(_) => {
                let error = Diagnostic::error("this count is past the limit of 2^64 - 1");
                self.builder.invalid(error.at(span))
            }
        }
    }

    fn primary(&mut self, pair: &Pair<'_>) -> Vec<Expr> {
        let span = span_of(pair);
        let text = pair.as_str();
        let expr = match pair.as_rule() {
            Rule::names => {
                let run = words_of(pair);
                return self.names.references(self.builder, &run, self.commas);
            }
            Rule::literal => self.builder.raw_literal(inside(text), span, r"? \n ?"),
            Rule::special => special::read(self.builder, inside(text), span),
            Rule::optional => self.bracketed(pair).repeated(Repeat::Optional, span),
            Rule::repeated => self.bracketed(pair).repeated(Repeat::Star, span),
            _ => self.bracketed(pair),
        };
        vec![expr]
    }

    fn bracketed(&mut self, pair: &Pair<'_>) -> Expr {
        assemble::bracketed(self.choice(pair), span_of(pair))
    }
}

/// `{x}-` takes the empty text from a repetition, which is how the standard says "one or more".
fn exception(item: Expr, unless: Expr) -> Expr {
    match item.kind {
        ExprKind::Repeat(round, Repeat::Star, _) if unless.is_empty() => {
            round.repeated(Repeat::Plus, item.span.to(unless.span))
        }
        _ => assemble::exception(item, unless),
    }
}
