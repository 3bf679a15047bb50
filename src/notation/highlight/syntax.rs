//! The pieces and rules of a text, and what an editor asks of them.

use std::ops::Range;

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

const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

impl Syntax {
    pub fn rule_at(&self, offset: usize) -> Option<&RuleText> {
        self.rule_on(0..offset).filter(|rule| offset <= rule.end)
    }

    /// The last rule that starts within `bytes`, or at their end.
    pub fn rule_on(&self, bytes: Range<usize>) -> Option<&RuleText> {
        let started = self
            .rules
            .partition_point(|rule| rule.head.start <= bytes.end);
        self.rules[..started]
            .last()
            .filter(|rule| rule.end >= bytes.start)
    }

    /// The number of the first piece that ends after `offset`.
    pub fn piece_after(&self, offset: usize) -> usize {
        self.pieces
            .partition_point(|(bytes, _)| bytes.end <= offset)
    }

    /// The numbers of the pieces after and before `offset`, in this order.
    fn pieces_around(&self, offset: usize) -> impl Iterator<Item = usize> {
        let next = self.piece_after(offset);
        (next.saturating_sub(1)..self.pieces.len().min(next + 1)).rev()
    }

    /// The name that `offset` is in or just after.
    pub fn name_at(&self, offset: usize) -> Option<Range<usize>> {
        self.pieces_around(offset).find_map(|piece| {
            let (bytes, class) = &self.pieces[piece];
            let is_name = matches!(class, Class::Head | Class::Name | Class::Token);
            (is_name && (bytes.start..=bytes.end).contains(&offset)).then(|| bytes.clone())
        })
    }

    /// The bracket at or just before `offset`, and its partner.
    pub fn brackets(&self, text: &str, offset: usize) -> Option<[Range<usize>; 2]> {
        let bytes = |piece: usize| self.pieces[piece].0.clone();
        self.pieces_around(offset)
            .filter(|piece| bytes(*piece).start == offset || bytes(*piece).end == offset)
            .find_map(|piece| Some([bytes(piece), bytes(self.partner(text, piece)?)]))
    }

    /// The piece that balances this one, if it is a bracket.
    fn partner(&self, text: &str, piece: usize) -> Option<usize> {
        let sign = |piece: usize| &text[self.pieces[piece].0.clone()];
        let [open, close] = BRACKETS
            .into_iter()
            .find(|pair| pair.contains(&sign(piece)))?;
        let mut depth = 0;
        let mut other = piece;
        while other < self.pieces.len() {
            depth += i32::from(sign(other) == open) - i32::from(sign(other) == close);
            if depth == 0 {
                return Some(other);
            }
            other = if depth > 0 {
                other + 1
            } else {
                other.checked_sub(1)?
            };
        }
        None
    }
}
