//! The frame of a new rule, written as the grammar's other rules are.

use std::ops::Range;

use super::Editor;
use crate::notation::highlight::{Class, RuleText};

/// The signs around the comments that can go on over a line's end.
const BLOCK_COMMENTS: [[&str; 2]; 3] = [["/*", "*/"], ["(*", "*)"], ["<!--", "-->"]];

/// What to insert `at` a byte. The rule's body belongs between the two parts.
pub struct NewRule {
    pub at: usize,
    pub opening: String,
    pub ending: &'static str,
}

impl Editor {
    /// A rule for `name`, which follows the one that has it in `used`, and copies its signs.
    pub fn new_rule(&self, used: Range<usize>, name: &str) -> Option<NewRule> {
        let user = self.syntax.rule_at(used.start)?;
        let mut pieces = self.syntax.pieces[self.syntax.piece_after(user.head.start)..].iter();
        let (sign, _) = pieces.find(|(_, class)| *class == Class::Defines)?;
        let sign = &self.text[sign.clone()];
        let line = self.line_at(user.head.start);
        let margin = &line[..line.len() - line.trim_start().len()];
        let head = if self.text[user.head.clone()].starts_with('<') {
            format!("<{name}>")
        } else {
            name.to_owned()
        };
        Some(NewRule {
            at: self.free_line_end(user.end),
            opening: format!("\n{margin}{head} {sign} "),
            ending: self.ending_of(user),
        })
    }

    /// The mark that ends a rule, with a space before it. A terminal is no such mark.
    fn ending_of(&self, rule: &RuleText) -> &'static str {
        let last = self.syntax.piece_after(rule.end.saturating_sub(1));
        match self.syntax.pieces.get(last) {
            Some((bytes, Class::Sign)) => match &self.text[bytes.clone()] {
                ";" => " ;",
                "." => " .",
                _ => "",
            },
            _ => "",
        }
    }

    /// The first end of a line, from `offset` on, that is within no rule and no comment.
    fn free_line_end(&self, mut offset: usize) -> usize {
        while let Some(end) = self.end_of_obstacle(offset) {
            debug_assert!(end > offset);
            offset = end;
        }
        self.line_end(offset)
    }

    /// The end of the next rule or block comment, if it begins in the line after `offset`.
    fn end_of_obstacle(&self, offset: usize) -> Option<usize> {
        let line_end = self.line_end(offset);
        let pieces = self.syntax.pieces[self.syntax.piece_after(offset)..].iter();
        let mut in_line = pieces.take_while(|(bytes, _)| bytes.start < line_end);
        in_line.find_map(|(bytes, class)| {
            if *class == Class::Comment {
                let start = bytes.start.max(offset);
                return Some(start + block_comment_end(&self.text[start..bytes.end])?);
            }
            let mut rules = self.syntax.rules.iter();
            Some(rules.find(|rule| rule.head.start >= offset)?.end)
        })
    }
}

/// The end of the first block comment that opens in the first line of `comments`. One piece may
/// hold several comments, and prose too.
fn block_comment_end(comments: &str) -> Option<usize> {
    let line = comments.lines().next()?;
    let opened = BLOCK_COMMENTS
        .iter()
        .filter_map(|[open, close]| Some((line.find(open)? + open.len(), close)));
    let (inside, close) = opened.min()?;
    Some(inside + comments[inside..].find(close)? + close.len())
}
