//! One pass over a text, which classes its pieces and finds where its rules start and end.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::colouring::{Colouring, RuleLayout, Spacing};
use super::syntax::{Class, RuleText, Syntax};

/// The end of a rule whose end has not been seen yet.
const OPEN: usize = usize::MAX;

/// A name that becomes a head if a defining sign follows it.
#[derive(Clone, Copy)]
struct Candidate {
    piece: usize,
    /// Where the rule before it would then end.
    previous_end: usize,
}

struct Scanner<'a> {
    text: &'a str,
    colouring: &'a Colouring,
    syntax: Syntax,
    candidate: Option<Candidate>,
    /// Whether this is between a head's keyword, such as `returns`, and its defining sign.
    is_in_head: bool,
    action_depth: usize,
    /// The end of the last piece that can be part of a rule.
    symbol_end: usize,
    /// What `symbol_end` was at the start of this line, until the line has had a name.
    end_before_line: Option<usize>,
}

impl Syntax {
    pub(super) fn of(text: &str, colouring: &Colouring) -> Self {
        let mut scanner = Scanner {
            text,
            colouring,
            syntax: Self::default(),
            candidate: None,
            is_in_head: false,
            action_depth: 0,
            symbol_end: 0,
            end_before_line: None,
        };
        let mut at = 0;
        while let Some(gap) = text[at..].find(|c: char| !c.is_whitespace()) {
            at = scanner.take_piece(at..at + gap);
        }
        scanner.end_rule(scanner.symbol_end);
        if colouring.layout == RuleLayout::Textbook {
            scanner.mark_bare_terminals();
        }
        scanner.syntax
    }
}

impl Scanner<'_> {
    /// Takes the piece after the spaces `gap`, and returns its end.
    fn take_piece(&mut self, gap: Range<usize>) -> usize {
        let spaces = &self.text[gap.clone()];
        let rest = &self.text[gap.end..];
        let starts_line = gap.start == 0 || spaces.contains('\n');
        let is_remark = (spaces.len() > 1 || spaces == "\t")
            && (rest.starts_with("# ") || rest.starts_with("// "));
        let spacing = Spacing {
            allows_comment: starts_line || is_remark,
            allows_quote: !spaces.is_empty() || self.text[..gap.start].ends_with(['|', '>', '→']),
        };
        let (length, class) = self.colouring.piece(rest, spacing);
        let bytes = gap.end..gap.end + length;
        let class = match self.colouring.layout {
            RuleLayout::Lines => self.follow_lines(class, starts_line),
            _ => self.follow_rules(bytes.clone(), class, starts_line),
        };
        if !matches!(class, Class::Comment | Class::Keyword) {
            self.symbol_end = bytes.end;
        }
        self.syntax.pieces.push((bytes.clone(), class));
        bytes.end
    }

    /// Notes what a piece says of where rules start and end, and returns its final class.
    fn follow_rules(&mut self, bytes: Range<usize>, class: Class, starts_line: bool) -> Class {
        let is_free = self.colouring.layout == RuleLayout::Free;
        let is_outside_code = self.action_depth == 0;
        let may_be_head = is_outside_code && !self.is_in_head && (is_free || starts_line);
        match (class, &self.text[bytes.clone()]) {
            (Class::Comment, _) => {}
            (Class::Name | Class::Token, _) if may_be_head => {
                self.candidate = Some(Candidate {
                    piece: self.syntax.pieces.len(),
                    previous_end: self.symbol_end,
                });
            }
            (Class::Keyword, word) if self.colouring.head_keywords.contains(&word) => {
                self.is_in_head = self.candidate.is_some();
            }
            (Class::Defines, _) if is_outside_code => return self.start_rule(),
            (_, "{") if self.colouring.actions => self.action_depth += 1,
            (_, "}") if self.colouring.actions => {
                self.action_depth = self.action_depth.saturating_sub(1)
            }
            (_, ";") if is_outside_code && is_free => {
                self.end_rule(bytes.end);
                self.candidate = None;
                self.is_in_head = false;
            }
            // Where rules hold code, brackets after a head are its parameters.
            (Class::Set, _) if self.colouring.actions => {}
            _ if self.is_in_head => {}
            _ => self.candidate = None,
        }
        class
    }

    /// As [`Self::follow_rules`], for [`RuleLayout::Lines`].
    fn follow_lines(&mut self, class: Class, starts_line: bool) -> Class {
        if starts_line {
            self.candidate = None;
            self.end_before_line = Some(self.symbol_end);
        }
        match class {
            Class::Keyword => self.end_rule(self.symbol_end),
            Class::Name | Class::Token => {
                if let Some(previous_end) = self.end_before_line.take() {
                    self.candidate = Some(Candidate {
                        piece: self.syntax.pieces.len(),
                        previous_end,
                    });
                }
            }
            Class::Defines => return self.start_rule(),
            _ => {}
        }
        class
    }

    /// At a defining sign. With no name before it, it is a sign like any other.
    fn start_rule(&mut self) -> Class {
        self.is_in_head = false;
        let Some(Candidate {
            piece,
            previous_end,
        }) = self.candidate.take()
        else {
            return Class::Sign;
        };
        self.end_rule(previous_end);
        let (head, class) = &mut self.syntax.pieces[piece];
        *class = Class::Head;
        self.syntax.rules.push(RuleText {
            head: head.clone(),
            end: OPEN,
        });
        Class::Defines
    }

    fn end_rule(&mut self, end: usize) {
        if let Some(rule) = self.syntax.rules.last_mut() {
            rule.end = rule.end.min(end.max(rule.head.end));
        }
    }

    /// In a textbook, a word that heads no rule is a terminal, and `aSb` may be three symbols.
    fn mark_bare_terminals(&mut self) {
        let text = self.text;
        let heads: FxHashSet<&str> = self
            .syntax
            .rules
            .iter()
            .map(|rule| &text[rule.head.clone()])
            .collect();
        let heads_are_letters = heads
            .iter()
            .all(|head| head.trim_end_matches('\'').chars().count() == 1);
        let symbol = |bytes: Range<usize>| {
            let is_name = heads.contains(&text[bytes.clone()]);
            (bytes, if is_name { Class::Name } else { Class::Literal })
        };
        let pieces = &mut self.syntax.pieces;
        for (bytes, class) in std::mem::take(pieces) {
            let word = &text[bytes.clone()];
            match class {
                Class::Name if heads_are_letters && !heads.contains(word) => {
                    for (at, c) in word.char_indices() {
                        let start = bytes.start + at;
                        pieces.push(symbol(start..start + c.len_utf8()));
                    }
                }
                Class::Name => pieces.push(symbol(bytes)),
                Class::Sign if word != "|" => pieces.push((bytes, Class::Literal)),
                _ => pieces.push((bytes, class)),
            }
        }
    }
}
