//! Reads the syntax of Python's `re`, by recursive descent.
//!
//! The meanings are those of Python 3.11, for a pattern that is a `str`. Back-references, atomic
//! groups and conditions need backtracking, and are refused.

mod class;
mod cursor;
mod escape;
mod group;
pub mod sets;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::cursor::SourceCursor;
use self::escape::Escaped;
use super::anchor::{Anchor, LineEnds};
use super::classes::Repertoire;
use super::node::{RegexNode, Rounds};
use super::{PatternError, SIZE_LIMIT};
use crate::grammar::{CharSet, Greed};
use crate::source::Limit;

type Parsed<T> = Result<T, PatternError>;

#[derive(Clone, Copy)]
struct Modes {
    /// `i`
    ignore_case: bool,
    /// `s`
    dot_all: bool,
    /// `m`
    multiline: bool,
    /// `x`
    verbose: bool,
    /// `a` or `u`
    repertoire: Repertoire,
}

struct PythonParser<'s> {
    cursor: SourceCursor<'s>,
    modes: Modes,
    /// How many groups are open.
    depth: usize,
    group_names: FxHashSet<&'s str>,
    /// Where flags for the whole regex may stand, which is before all else.
    end_of_global_flags: usize,
    /// The memory that the sets take so far. A `\w` is two bytes, and hundreds of ranges.
    set_bytes: usize,
}

pub fn parse(source: &str) -> Parsed<RegexNode> {
    let mut parser = PythonParser {
        cursor: SourceCursor::new(source),
        modes: Modes {
            ignore_case: false,
            dot_all: false,
            multiline: false,
            verbose: false,
            repertoire: Repertoire::Unicode,
        },
        depth: 0,
        group_names: FxHashSet::default(),
        end_of_global_flags: 0,
        set_bytes: 0,
    };
    let node = parser.choice()?;
    let end = parser.cursor.at;
    let has_stray_bracket = parser.cursor.eat(")");
    if has_stray_bracket {
        return Err(parser.cursor.bad(end, "unopened group"));
    }
    parser.check_nesting(node.depth(), 0)?;
    Ok(node)
}

impl PythonParser<'_> {
    fn check_nesting(&self, depth: usize, start: usize) -> Parsed<()> {
        let limit = Limit::Nesting.value();
        if depth > limit as usize {
            let what = format!("it is past the limit on nesting, {limit} levels");
            return Err(self.cursor.bad(start, &what));
        }
        Ok(())
    }

    fn choice(&mut self) -> Parsed<RegexNode> {
        let first = self.sequence()?;
        if !self.cursor.is_at("|") {
            return Ok(first);
        }
        let mut alternatives = vec![first];
        while self.cursor.is_at("|") {
            self.cursor.take();
            alternatives.push(self.sequence()?);
        }
        Ok(RegexNode::Choice(alternatives))
    }

    fn sequence(&mut self) -> Parsed<RegexNode> {
        let mut items = Vec::new();
        loop {
            self.skip_comments()?;
            let start = self.cursor.at;
            let quantifier = self.quantifier()?;
            if quantifier.is_some() {
                return Err(self.cursor.bad(start, "this has nothing to repeat"));
            }
            let Some(first) = self.cursor.take_if(|c| !matches!(c, '|' | ')')) else {
                return Ok(RegexNode::sequence(items));
            };
            match self.atom(first, start)? {
                Some(anchor @ RegexNode::Anchor(_)) => items.push(anchor),
                Some(atom) => items.push(self.with_quantifier(atom)?),
                None => {}
            }
        }
    }

    /// Skips `(?#…)`, and under the flag `x` also spaces and what follows a `#` on its line.
    fn skip_comments(&mut self) -> Parsed<()> {
        loop {
            let start = self.cursor.at;
            if self.modes.verbose {
                self.cursor.take_while(|c| matches!(c, ' ' | '\t'..='\r'));
                if self.cursor.is_at("#") {
                    self.cursor.skip_through('\n');
                }
            }
            if self.cursor.is_at("(?#") {
                let is_closed = self.cursor.skip_through(')');
                if !is_closed {
                    return Err(self.cursor.bad(start, "unclosed comment"));
                }
            }
            if self.cursor.at == start {
                return Ok(());
            }
        }
    }

    /// Reads the rest of the atom that starts with `first`. A group that only sets flags gives
    /// `None`.
    fn atom(&mut self, first: char, start: usize) -> Parsed<Option<RegexNode>> {
        let modes = self.modes;
        let anchor = |anchor| Ok(Some(RegexNode::Anchor(anchor)));
        let set = match first {
            '(' => return self.group(start),
            '^' if modes.multiline => return anchor(Anchor::StartOrAfterLineFeed),
            '^' => return anchor(Anchor::Start),
            '$' if modes.multiline => return anchor(Anchor::LineEnd(LineEnds::Unix)),
            '$' => return anchor(Anchor::LastLineEnd(LineEnds::Unix)),
            '[' => self.class(start)?,
            '.' if modes.dot_all => CharSet::any(),
            '.' => CharSet::single('\n').negated(),
            '\\' => match self.escape(start)? {
                Escaped::Char(point) => self.in_any_case(CharSet::of_code_points(point, point)),
                Escaped::Set(set) => set,
                Escaped::Anchor(found) => return anchor(found),
            },
            _ => self.in_any_case(CharSet::single(first)),
        };
        self.count_memory(&set)?;
        Ok(Some(RegexNode::Set(Arc::new(set))))
    }

    fn count_memory(&mut self, set: &CharSet) -> Parsed<()> {
        self.set_bytes += size_of_val(set.ranges());
        if self.set_bytes > SIZE_LIMIT {
            return Err(PatternError::too_large(self.cursor.at));
        }
        Ok(())
    }

    /// What matches a member of `set` under the present flags.
    fn in_any_case(&self, set: CharSet) -> CharSet {
        if self.modes.ignore_case {
            sets::in_any_case(&set, self.modes.repertoire)
        } else {
            set
        }
    }

    fn with_quantifier(&mut self, atom: RegexNode) -> Parsed<RegexNode> {
        self.skip_comments()?;
        Ok(match self.quantifier()? {
            Some(rounds) => RegexNode::Repeat(Box::new(atom), rounds),
            None => atom,
        })
    }

    fn quantifier(&mut self) -> Parsed<Option<Rounds>> {
        let start = self.cursor.at;
        let bounds = match self.cursor.take() {
            Some('?') => Some((0, Some(1))),
            Some('*') => Some((0, None)),
            Some('+') => Some((1, None)),
            Some('{') => self.bounds(),
            _ => None,
        };
        let Some((min, max)) = bounds else {
            self.cursor.at = start;
            return Ok(None);
        };
        if max.is_some_and(|max| max < min) {
            return Err(self.cursor.bad(start, "this count runs backwards"));
        }
        let greed = match self.cursor.take_if(|c| matches!(c, '?' | '+')) {
            Some('?') => Greed::Lazy,
            Some(_) => return Err(self.cursor.unsupported(start, "a possessive quantifier")),
            None => Greed::Greedy,
        };
        Ok(Some(Rounds { min, max, greed }))
    }

    /// Reads what follows the `{` of a count. If that is no count, the brace is a character.
    fn bounds(&mut self) -> Option<(u32, Option<u32>)> {
        let min = self.cursor.number();
        let is_range = self.cursor.eat(",");
        let max = if is_range {
            self.cursor.number()
        } else {
            Some(min?)
        };
        self.cursor.eat("}").then_some((min.unwrap_or(0), max))
    }
}
