//! Colours, rule heads and brackets for every notation. Unlike the readers, this goes on past any error.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::grammar::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Head,
    Name,
    Token,
    Literal,
    Set,
    Keyword,
    /// `:`, `=`, `::=` or an arrow.
    Defines,
    Sign,
    Comment,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleText {
    pub head: Range<usize>,
    pub end: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Syntax {
    pub pieces: Vec<(Range<usize>, Class)>,
    pub rules: Vec<RuleText>,
}

const ANTLR_WORDS: [&str; 14] = [
    "grammar", "lexer", "parser", "fragment", "import", "options", "tokens", "channels", "mode",
    "returns", "locals", "throws", "catch", "finally",
];

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the piece that `rest` starts with, and its class.
fn piece(rest: &str, notation: Notation, is_set_off: bool, follows_space: bool) -> (usize, Class) {
    use Notation::{Antlr, Arrow, Bnf, Ebnf, Grambler};
    let first = rest.ceil_char_boundary(1);
    let line = || rest.find('\n').unwrap_or(rest.len());
    let until = |end: &str| {
        rest[2..]
            .find(end)
            .map_or(rest.len(), |at| at + 2 + end.len())
    };
    // To its closing character, or else to the end of the line.
    let closed = |end: char| {
        let mut is_escaped = false;
        let mut ends = |c: char| {
            let is_end = c == '\n' || (c == end && !is_escaped);
            is_escaped = c == '\\' && !is_escaped && matches!(notation, Antlr | Grambler);
            is_end
        };
        rest[first..]
            .char_indices()
            .find(|(_, c)| ends(*c))
            .map_or(rest.len(), |(at, c)| {
                first + at + if c == end { c.len_utf8() } else { 0 }
            })
    };
    let signs: &[&str] = match notation {
        Antlr | Grambler => &[":"],
        Ebnf => &["="],
        Bnf => &["::=", ":="],
        Arrow => &["-->", "->", "→", "⟶"],
    };
    if let Some(sign) = signs.iter().find(|sign| rest.starts_with(**sign)) {
        return (sign.len(), Class::Defines);
    }
    match (rest.chars().next().unwrap_or(' '), notation) {
        ('/', Antlr | Grambler | Bnf) if rest.starts_with("/*") => (until("*/"), Class::Comment),
        ('(', Ebnf | Bnf) if rest.starts_with("(*") => {
            let mut depth = 0;
            let closes = |pair: &[u8]| {
                (
                    depth += i32::from(pair == b"(*") - i32::from(pair == b"*)"),
                    depth,
                )
                    .1
                    <= 0
            };
            (
                rest.as_bytes()
                    .windows(2)
                    .position(closes)
                    .map_or(rest.len(), |at| at + 2),
                Class::Comment,
            )
        }
        ('/', Antlr | Grambler | Bnf) if rest.starts_with("//") => (line(), Class::Comment),
        ('#' | '/', Arrow) if is_set_off => (line(), Class::Comment),
        ('#', Bnf) if rest.starts_with("#x") => (
            1 + rest[1..].find(|c| !is_letter(c)).unwrap_or(rest.len() - 1),
            Class::Set,
        ),
        ('#' | ';', Bnf) => (line(), Class::Comment),
        ('"', Grambler) => (closed('"'), Class::Set),
        (quote @ ('"' | '\''), _) if notation != Arrow || follows_space => {
            (closed(quote), Class::Literal)
        }
        ('“', _) => (closed('”'), Class::Literal),
        ('‘', _) => (closed('’'), Class::Literal),
        ('[', Antlr | Bnf) => (closed(']'), Class::Set),
        ('?', Ebnf) => (closed('?'), Class::Set),
        ('<', Bnf | Arrow)
            if rest[1..].starts_with(is_letter)
                && rest[..rest.floor_char_boundary(200)].contains('>') =>
        {
            (closed('>'), Class::Name)
        }
        (c, _) if is_letter(c) => {
            let joins = |at: usize, c: char| match (c, notation) {
                ('-', Ebnf | Bnf | Arrow) | (' ', Ebnf) => rest[at + 1..].starts_with(is_letter),
                ('\'' | '’', Arrow) => true,
                _ => is_letter(c),
            };
            let length = rest
                .char_indices()
                .find(|(at, c)| !joins(*at, *c))
                .map_or(rest.len(), |(at, _)| at);
            match notation {
                Antlr if ANTLR_WORDS.contains(&&rest[..length]) || &rest[..length] == "EOF" => {
                    (length, Class::Keyword)
                }
                Antlr if c.is_uppercase() => (length, Class::Token),
                _ => (length, Class::Name),
            }
        }
        _ => (first, Class::Sign),
    }
}

impl Syntax {
    pub fn of(text: &str, notation: Option<Notation>) -> Self {
        let (mut syntax, mut at) = (Self::default(), 0);
        let Some(notation) = notation else {
            return syntax;
        };
        // The name that a defining sign would make a head, and how deep in brackets this is.
        let (mut candidate, mut depth, mut is_in_prequel): (Option<usize>, usize, bool) =
            (None, 0, false);
        let mut ends = (0, 0);
        loop {
            let rest = text[at..].trim_start();
            let start = text.len() - rest.len();
            if rest.is_empty() {
                break;
            }
            let starts_line = at == 0 || text[at..start].contains('\n');
            let is_remark = (start - at > 1 || text[at..start] == *"\t")
                && ["# ", "// "].iter().any(|mark| rest.starts_with(mark));
            let (length, mut class) = piece(
                rest,
                notation,
                starts_line || is_remark,
                start > at || text[..at].ends_with(['|', '>', '→']),
            );
            at = start + length;
            match (class, &rest[..length]) {
                (Class::Comment, _) => {}
                (Class::Name | Class::Token, _)
                    if !is_in_prequel
                        && depth == 0
                        && (notation != Notation::Arrow || starts_line) =>
                {
                    (candidate, ends.0) = (Some(syntax.pieces.len()), ends.1);
                }
                (Class::Keyword, "returns" | "locals" | "throws" | "options") => {
                    is_in_prequel = candidate.is_some()
                }
                (Class::Defines, _) if depth == 0 => {
                    match candidate.take() {
                        Some(head) => {
                            syntax.pieces[head].1 = Class::Head;
                            syntax.end_rule(ends.0);
                            syntax.rules.push(RuleText {
                                head: syntax.pieces[head].0.clone(),
                                end: usize::MAX,
                            });
                        }
                        None => class = Class::Sign,
                    }
                    is_in_prequel = false;
                }
                (_, "{") if notation == Notation::Antlr => depth += 1,
                (_, "}") if notation == Notation::Antlr => depth = depth.saturating_sub(1),
                (_, ";") if depth == 0 && notation != Notation::Arrow => {
                    syntax.end_rule(at);
                    (candidate, is_in_prequel) = (None, false);
                }
                (Class::Set, _) if notation == Notation::Antlr => {}
                _ => candidate = candidate.filter(|_| is_in_prequel),
            }
            ends.1 = if matches!(class, Class::Comment | Class::Keyword) {
                ends.1
            } else {
                at
            };
            syntax.pieces.push((start..at, class));
        }
        syntax.end_rule(ends.1);
        if notation == Notation::Arrow {
            syntax.tell_terminals(text);
        }
        syntax
    }

    fn end_rule(&mut self, end: usize) {
        self.rules
            .last_mut()
            .into_iter()
            .for_each(|rule| rule.end = rule.end.min(end.max(rule.head.end)));
    }

    /// In arrows, a word that heads no rule is a terminal, and `aSb` may be three symbols.
    fn tell_terminals(&mut self, text: &str) {
        let heads: FxHashSet<&str> = self
            .rules
            .iter()
            .map(|rule| &text[rule.head.clone()])
            .collect();
        let are_letters = heads
            .iter()
            .all(|head| head.trim_end_matches('\'').chars().count() == 1);
        let class = |range: Range<usize>| {
            (
                range.clone(),
                if heads.contains(&text[range]) {
                    Class::Name
                } else {
                    Class::Literal
                },
            )
        };
        for (range, own) in std::mem::take(&mut self.pieces) {
            match own {
                Class::Name if are_letters && !heads.contains(&text[range.clone()]) => {
                    self.pieces.extend(
                        text[range.clone()].char_indices().map(|(at, c)| {
                            class(range.start + at..range.start + at + c.len_utf8())
                        }),
                    );
                }
                Class::Name => self.pieces.push(class(range)),
                Class::Sign if &text[range.clone()] != "|" => {
                    self.pieces.push((range, Class::Literal))
                }
                _ => self.pieces.push((range, own)),
            }
        }
    }

    pub fn rule_at(&self, offset: usize) -> Option<&RuleText> {
        self.rule_on(0..offset).filter(|rule| offset <= rule.end)
    }

    /// The last rule that starts within `bytes`, or at their end.
    pub fn rule_on(&self, bytes: Range<usize>) -> Option<&RuleText> {
        self.rules[..self
            .rules
            .partition_point(|rule| rule.head.start <= bytes.end)]
            .last()
            .filter(|rule| rule.end >= bytes.start)
    }

    /// The number of the first piece that ends after `offset`.
    pub fn piece_after(&self, offset: usize) -> usize {
        self.pieces
            .partition_point(|(range, _)| range.end <= offset)
    }

    /// The name that `offset` is in or just after.
    pub fn name_at(&self, offset: usize) -> Option<Range<usize>> {
        let near = self
            .pieces
            .iter()
            .skip(self.piece_after(offset).saturating_sub(1))
            .take(2);
        let mut names = near.filter(|(range, class)| {
            matches!(class, Class::Head | Class::Name | Class::Token)
                && range.start <= offset
                && offset <= range.end
        });
        names.next_back().map(|(range, _)| range.clone())
    }

    /// The bracket at or just before `offset`, and its partner.
    pub fn brackets(&self, text: &str, offset: usize) -> Option<[Range<usize>; 2]> {
        const PAIRS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
        let sign = |at: usize| &text[self.pieces[at].0.clone()];
        let touches = |at: &usize| {
            self.pieces
                .get(*at)
                .is_some_and(|(range, _)| range.start == offset || range.end == offset)
        };
        let next = self.piece_after(offset);
        [next, next.wrapping_sub(1)]
            .into_iter()
            .filter(touches)
            .find_map(|own| {
                let (open, close) = PAIRS
                    .into_iter()
                    .find(|(open, close)| [*open, *close].contains(&sign(own)))?;
                let mut depth = 0;
                let mut balances = |at: &usize| {
                    (
                        depth += i32::from(sign(*at) == open) - i32::from(sign(*at) == close),
                        depth,
                    )
                        .1
                        == 0
                };
                let other = if sign(own) == open {
                    (own..self.pieces.len()).find(&mut balances)
                } else {
                    (0..=own).rev().find(&mut balances)
                }?;
                Some([own, other].map(|at| self.pieces[at].0.clone()))
            })
    }
}
