//! From pairs to the model: above all, cutting `aSb` and `(Expr)` into symbols.

use rustc_hash::FxHashSet;

use super::{ArrowParser, Rule};
use crate::grammar::{Alternative, Expr};
use crate::notation::Builder;
use crate::notation::syntax::{self, children, inside};
use crate::notation::textbook::{self, Written};
use crate::source::{Assumption, Diagnostic, FileId, Span};

type Pair<'t> = pest::iterators::Pair<'t, Rule>;

const PRIMES: [char; 3] = ['\'', '’', '′'];

/// Terminals that textbooks write as words, even where every other symbol is one letter.
const WORDS: [&str; 6] = ["id", "num", "int", "if", "then", "else"];

fn span_of(pair: &Pair<'_>) -> Span {
    syntax::span_of(pair, FileId::default())
}

/// A head's name: without angle brackets, and with one kind of prime.
fn name_of(text: &str) -> String {
    let is_angled = text.len() > 2 && text.starts_with('<') && text.ends_with('>');
    (if is_angled { inside(text) } else { text }).replace(PRIMES, "'")
}

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let file = syntax::parse::<ArrowParser, _>(Rule::file, text, FileId::default())?;
    let all = |kind: Rule| {
        file.clone()
            .into_inner()
            .flatten()
            .filter(move |pair| pair.as_rule() == kind)
    };
    let heads: FxHashSet<String> = all(Rule::head).map(|head| name_of(head.as_str())).collect();
    let is_capital = |head: &String| {
        head.strip_prefix(char::is_uppercase)
            .is_some_and(|rest| rest.trim_end_matches('\'').chars().all(is_index))
    };
    let mut cutter = Cutter {
        style: if heads.iter().all(is_capital) {
            Style::Capitals
        } else {
            Style::Words
        },
        heads,
    };
    if cutter.style == Style::Capitals
        && all(Rule::chunk).any(|chunk| cutter.is_compact(chunk.as_str()))
    {
        cutter.style = Style::Letters;
    }
    let mut rules: Vec<(Pair<'_>, Vec<Sequence<'_>>)> = children(&file, Rule::rule)
        .map(|rule| {
            (
                rule.clone(),
                children(&rule, Rule::sequence).map(Sequence::of).collect(),
            )
        })
        .collect();
    drop_punctuation(
        rules
            .iter_mut()
            .map(|(_, sequences)| sequences.last_mut()?.parts.last_mut())
            .collect(),
    );
    for (rule, sequences) in rules {
        let written: Vec<Written> = sequences
            .iter()
            .map(|sequence| cutter.sequence(builder, sequence))
            .collect();
        let alternatives = textbook::fill_ellipses(builder, &written);
        for head in children(&rule, Rule::head) {
            builder.extend(
                &name_of(head.as_str()),
                span_of(&head),
                span_of(&rule),
                alternatives.clone(),
            );
        }
    }
    Ok(())
}

/// What follows the letter in `S0`, `S₁` and `S_2`.
fn is_index(c: char) -> bool {
    c.is_numeric() || c == '_'
}

/// A chunk or a quoted terminal.
struct Part<'t> {
    kind: Rule,
    text: &'t str,
    start: usize,
}

struct Sequence<'t> {
    parts: Vec<Part<'t>>,
    span: Span,
}

impl<'t> Sequence<'t> {
    fn of(pair: Pair<'t>) -> Self {
        let part = |own: Pair<'t>| Part {
            kind: own.as_rule(),
            text: own.as_str(),
            start: own.as_span().start(),
        };
        Self {
            span: span_of(&pair),
            parts: pair.into_inner().map(part).collect(),
        }
    }
}

/// Rules that are set as a sentence end in commas, and the last in a full stop. `ends` has the last part of each.
fn drop_punctuation(ends: Vec<Option<&mut Part<'_>>>) {
    let Some(mut ends) = ends
        .into_iter()
        .collect::<Option<Vec<_>>>()
        .filter(|ends| ends.len() > 1)
    else {
        return;
    };
    let mark = |at: usize| if at + 1 < ends.len() { ',' } else { '.' };
    let is_marked =
        |(at, end): (usize, &&mut Part<'_>)| end.text.len() > 1 && end.text.ends_with(mark(at));
    if ends.iter().enumerate().all(is_marked) {
        ends.iter_mut()
            .for_each(|end| end.text = &end.text[..end.text.len() - 1]);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Words,
    /// All heads are single capitals, perhaps with an index and primes.
    Capitals,
    /// So they are, and somewhere one touches another symbol's letter: every character is a symbol.
    Letters,
}

struct Cutter {
    heads: FxHashSet<String>,
    style: Style,
}

impl Cutter {
    fn is_head(&self, text: &str) -> bool {
        self.heads.contains(&name_of(text))
    }

    /// The length of the longest head that `rest` starts with, where heads are capitals with an index and primes.
    fn capital_length(&self, rest: &str) -> Option<usize> {
        let more = rest
            .char_indices()
            .skip(1)
            .take(8)
            .take_while(|(_, c)| is_index(*c) || PRIMES.contains(c));
        let ends = std::iter::once(rest.ceil_char_boundary(1))
            .chain(more.map(|(at, c)| at + c.len_utf8()));
        ends.filter(|end| self.is_head(&rest[..*end])).last()
    }

    /// Whether `chunk` is like `aSb` or `SS`, and not like `NUM`, whose capitals are not all heads.
    fn is_compact(&self, chunk: &str) -> bool {
        chunk
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .any(|word| {
                let (mut rest, mut heads, mut others) = (word, 0, String::new());
                while !rest.is_empty() {
                    let head = self.capital_length(rest);
                    let (symbol, tail) = rest.split_at(head.unwrap_or(rest.ceil_char_boundary(1)));
                    if head.is_some() {
                        heads += 1
                    } else {
                        others += symbol
                    }
                    rest = tail;
                }
                heads > usize::from(others.is_empty())
                    && (others.is_empty()
                        || others.contains(|c: char| !c.is_uppercase() && c != '_'))
            })
    }

    /// The length of the symbol that `rest` starts with.
    fn symbol_length(&self, rest: &str) -> usize {
        let first = rest.ceil_char_boundary(1);
        let run =
            |keep: &dyn Fn(char) -> bool| rest.find(|c| !keep(c)).unwrap_or(rest.len()).max(first);
        let with_primes = |end: usize| rest.len() - rest[end..].trim_start_matches(PRIMES).len();
        let longest_head = |end: usize| {
            (end..=with_primes(end))
                .rev()
                .find(|end| rest.get(..*end).is_some_and(|text| self.is_head(text)))
        };
        let angled = rest
            .strip_prefix('<')
            .and_then(|_| rest.bytes().take(200).position(|b| b == b'>'));
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        if let Some(end) = angled.and_then(|at| longest_head(at + 1)) {
            return end;
        }
        if self.style == Style::Letters {
            let small = run(&|c| c.is_lowercase());
            return self
                .capital_length(rest)
                .unwrap_or(if WORDS.contains(&&rest[..small]) {
                    small
                } else {
                    first
                });
        }
        if rest.starts_with(is_letter) {
            let word = run(&is_letter);
            return longest_head(run(&|c| is_letter(c) || c == '-'))
                .or(longest_head(word))
                .unwrap_or(word);
        }
        let is_alone = |c: char| "()[]{},;".contains(c);
        let signs = if rest.starts_with(is_alone) {
            first
        } else {
            run(&|c| !is_letter(c) && !is_alone(c))
        };
        // The `<` of a name that follows is no part of these signs.
        let opens_name =
            signs > first && rest[..signs].ends_with('<') && rest[signs..].contains('>');
        signs - usize::from(opens_name)
    }

    fn sequence(&self, builder: &mut Builder, Sequence { parts, span }: &Sequence<'_>) -> Written {
        let span_at = |at: usize, text: &str| Span::new(FileId::default(), at..at + text.len());
        if let [
            Part {
                kind: Rule::chunk,
                text,
                start,
            },
        ] = parts[..]
            && !self.is_head(text)
        {
            if textbook::is_ellipsis(text) {
                return Written::Ellipsis(span_at(start, text));
            } else if textbook::means_empty(builder, text, span_at(start, text)) {
                let empty = Expr::literal("", span_at(start, text));
                return Written::Symbols(Alternative::new(vec![empty], span_at(start, text)));
            }
        }
        let mut items = Vec::new();
        for part in parts {
            let (mut rest, mut at) = (part.text, part.start);
            if part.kind == Rule::quoted {
                items.push(Expr::literal(inside(rest), span_at(at, rest)));
                continue;
            }
            while !rest.is_empty() {
                let (symbol, tail) = rest.split_at(if self.is_head(rest) {
                    rest.len()
                } else {
                    self.symbol_length(rest)
                });
                let span = span_at(at, symbol);
                (rest, at) = (tail, at + symbol.len());
                items.push(self.symbol(builder, symbol, span));
            }
        }
        let span = items
            .first()
            .zip(items.last())
            .map_or(*span, |(first, last)| first.span.to(last.span));
        Written::Symbols(Alternative::new(items, span))
    }

    fn symbol(&self, builder: &mut Builder, text: &str, span: Span) -> Expr {
        if self.is_head(text) {
            return builder.reference(&name_of(text), span);
        }
        if self.style != Style::Words && text.parse().is_ok_and(char::is_uppercase) {
            let warning =
                Diagnostic::warning(format!("`{text}` heads no rule, so it is a terminal"))
                    .at(span);
            builder.assume_of(
                text,
                Assumption::WordIsTerminal,
                warning.help("define it, or quote it"),
            );
        }
        let has_head_inside = || {
            text.char_indices()
                .skip(1)
                .any(|(at, c)| c.is_uppercase() && self.capital_length(&text[at..]).is_some())
        };
        if self.style == Style::Words
            && text.len() <= 6
            && has_head_inside()
            && self.is_compact(text)
        {
            let warning = Diagnostic::warning(format!(
                "`{text}` is one terminal, as not all heads are single capitals"
            ));
            builder.assume_of(
                text,
                Assumption::WordIsTerminal,
                warning
                    .at(span)
                    .help("put spaces between its symbols, or quote it"),
            );
        }
        Expr::literal(if textbook::is_epsilon(text) { "" } else { text }, span)
    }
}
