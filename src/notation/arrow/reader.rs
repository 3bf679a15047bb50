//! From pairs to the model: above all, cutting `aSb` and `(Expr)` into symbols.

use rustc_hash::FxHashSet;

use super::{ArrowParser, Rule};
use crate::grammar::{Alternative, Expr};
use crate::notation::Builder;
use crate::notation::syntax::{self, children, inside};
use crate::source::{Diagnostic, FileId, Span};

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
    let all = |kind: Rule| file.clone().into_inner().flatten().filter(move |pair| pair.as_rule() == kind);
    let heads: FxHashSet<String> = all(Rule::head).map(|head| name_of(head.as_str())).collect();
    let is_capital = |head: &String| head.trim_end_matches('\'').parse().is_ok_and(char::is_uppercase);
    let mut cutter = Cutter { style: if heads.iter().all(is_capital) { Style::Capitals } else { Style::Words }, heads };
    if cutter.style == Style::Capitals && all(Rule::chunk).any(|chunk| cutter.is_compact(chunk.as_str())) {
        cutter.style = Style::Letters;
    }
    for rule in children(&file, Rule::rule) {
        let alternatives: Vec<_> =
            children(&rule, Rule::sequence).map(|part| cutter.sequence(builder, &part)).collect();
        for head in children(&rule, Rule::head) {
            builder.extend(&name_of(head.as_str()), span_of(&head), span_of(&rule), alternatives.clone());
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Words,
    /// All heads are single capitals.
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

    /// Whether `chunk` is like `aSb` or `SS`, and not like `NUM`, whose capitals are not all heads.
    fn is_compact(&self, chunk: &str) -> bool {
        let is_head = |c: char| self.is_head(c.encode_utf8(&mut [0; 4]));
        chunk.split(|c: char| !c.is_alphanumeric()).filter(|word| word.chars().count() > 1).any(|word| {
            word.chars().any(is_head) && (word.chars().all(is_head) || !word.chars().all(char::is_uppercase))
        })
    }

    /// The length of the symbol that `rest` starts with.
    fn symbol_length(&self, rest: &str) -> usize {
        let first = rest.ceil_char_boundary(1);
        let run = |keep: &dyn Fn(char) -> bool| rest.find(|c| !keep(c)).unwrap_or(rest.len()).max(first);
        let with_primes = |end: usize| rest.len() - rest[end..].trim_start_matches(PRIMES).len();
        let longest_head = |end: usize| {
            (end..=with_primes(end)).rev().find(|end| rest.get(..*end).is_some_and(|text| self.is_head(text)))
        };
        let angled = rest.strip_prefix('<').and_then(|_| rest.bytes().take(200).position(|b| b == b'>'));
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        if let Some(end) = angled.and_then(|at| longest_head(at + 1)) {
            return end;
        }
        if self.style == Style::Letters {
            let small = run(&|c| c.is_lowercase());
            return longest_head(first).unwrap_or(if WORDS.contains(&&rest[..small]) { small } else { first });
        }
        if rest.starts_with(is_letter) {
            let word = run(&is_letter);
            return longest_head(run(&|c| is_letter(c) || c == '-')).or(longest_head(word)).unwrap_or(word);
        }
        let is_alone = |c: char| "()[]{},;".contains(c);
        let signs = if rest.starts_with(is_alone) { first } else { run(&|c| !is_letter(c) && !is_alone(c)) };
        // The `<` of a name that follows is no part of these signs.
        let opens_name = signs > first && rest[..signs].ends_with('<') && rest[signs..].contains('>');
        signs - usize::from(opens_name)
    }

    fn sequence(&self, builder: &mut Builder, pair: &Pair<'_>) -> Alternative {
        let mut items = Vec::new();
        let is_empty =
            matches!(pair.as_str().trim(), "λ" | "Λ" | "eps" | "epsilon") && !self.is_head(pair.as_str().trim());
        for part in pair.clone().into_inner() {
            let (mut rest, mut at) = (part.as_str(), part.as_span().start());
            if part.as_rule() == Rule::quoted || is_empty {
                items.push(Expr::literal(if is_empty { "" } else { inside(rest) }, span_of(&part)));
                continue;
            }
            while !rest.is_empty() {
                let (symbol, tail) =
                    rest.split_at(if self.is_head(rest) { rest.len() } else { self.symbol_length(rest) });
                let span = Span::new(FileId::default(), at..at + symbol.len());
                (rest, at) = (tail, at + symbol.len());
                items.push(self.symbol(builder, symbol, span));
            }
        }
        let span = items.first().zip(items.last()).map_or(span_of(pair), |(first, last)| first.span.to(last.span));
        Alternative::new(items, span)
    }

    fn symbol(&self, builder: &mut Builder, text: &str, span: Span) -> Expr {
        if self.is_head(text) {
            return builder.reference(&name_of(text), span);
        }
        if self.style != Style::Words && text.parse().is_ok_and(char::is_uppercase) {
            let warning = Diagnostic::warning(format!("`{text}` heads no rule, so it is a terminal")).at(span);
            builder.report_once(warning.help("define it, or quote it"));
        }
        Expr::literal(if matches!(text, "ε" | "ϵ" | "ɛ") { "" } else { text }, span)
    }
}
