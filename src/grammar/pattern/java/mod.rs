//! Reads the syntax of `java.util.regex`, by recursive descent.
//!
//! The meanings are those of Java 19 and later. What would need backtracking is refused, and so are
//! the few forms that Java reads in a way that their author cannot have meant. Two forms
//! that Java refuses are read, as stored grammars have them: `\u{41}` and `(?P<name>…)`.

mod case;
mod class;
mod cursor;
mod escape;
mod property;

use self::cursor::Cursor;
use self::escape::Escape;
use super::PatternError;
use super::anchor::{Anchor, LineEnds};
use super::classes::Repertoire;
use super::node::{RegexNode, Rounds};
use crate::grammar::{CharSet, Greed};
use crate::source::Limit;

type Parsed<T> = Result<T, PatternError>;

const UNKNOWN_GROUP: &str = "unknown flag or kind of group";

#[derive(Clone, Copy, Default)]
struct Flags {
    /// `i`
    ignore_case: bool,
    /// `u`
    unicode_case: bool,
    /// `s`
    dot_all: bool,
    /// `m`
    multiline: bool,
    /// `x`
    comments: bool,
    /// `d`
    line_ends: LineEnds,
    /// `U`
    classes: Repertoire,
}

/// What a `(?` turns out to open.
#[derive(PartialEq, Eq)]
enum Opening {
    Group,
    /// As `(?i)`, which has no inside.
    OnlyFlags,
}

/// What a quantifier may follow.
enum Atom {
    /// A code point, which may be a lone surrogate.
    Char(u32),
    Group(RegexNode),
    Other(RegexNode),
}

struct Parser {
    cursor: Cursor,
    /// How many groups and classes are open.
    depth: usize,
    group_names: Vec<String>,
}

pub fn parse(source: &str) -> Parsed<RegexNode> {
    let mut parser = Parser {
        cursor: Cursor::new(source),
        depth: 0,
        group_names: Vec::new(),
    };
    let node = parser.choice()?;
    let end = parser.cursor.at;
    let has_stray_bracket = parser.cursor.eat(')');
    if has_stray_bracket {
        return Err(parser.cursor.bad(end, "unopened group"));
    }
    parser.check_nesting(node.depth(), 0)?;
    Ok(node)
}

impl Parser {
    fn check_nesting(&self, depth: usize, start: usize) -> Parsed<()> {
        let limit = Limit::Nesting.value();
        if depth > limit as usize {
            let what = format!("it is past the limit on nesting, {limit} levels");
            return Err(self.cursor.bad(start, &what));
        }
        Ok(())
    }

    /// Reads the inside of the bracket at `start`.
    fn nested<T>(&mut self, start: usize, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        self.check_nesting(self.depth, start)?;
        let inside = read(self)?;
        self.depth -= 1;
        Ok(inside)
    }

    fn choice(&mut self) -> Parsed<RegexNode> {
        let first = self.sequence()?;
        // `sequence` has skipped any comment before the token that ends it.
        if self.cursor.raw_bare(0) != Some('|') {
            return Ok(first);
        }
        let mut alternatives = vec![first];
        while self.cursor.raw_bare(0) == Some('|') {
            self.cursor.take();
            alternatives.push(self.sequence()?);
        }
        Ok(RegexNode::Choice(alternatives))
    }

    fn sequence(&mut self) -> Parsed<RegexNode> {
        let mut items = Vec::new();
        // Adjacent characters are gathered, as Java ignores their case by a rule of its own.
        let mut run = Vec::new();
        while let Some(token) = self.cursor.peek() {
            if matches!(token.bare(), Some('|' | ')')) {
                break;
            }
            let start = self.cursor.at;
            let flags = self.cursor.flags;
            let Some(atom) = self.atom(token)? else {
                items.extend(case::run(std::mem::take(&mut run), flags));
                continue;
            };
            let item = match (atom, self.quantifier()?) {
                (Atom::Char(point), None) => {
                    run.push(point);
                    continue;
                }
                (Atom::Group(node) | Atom::Other(node), None) => node,
                (atom, Some(count)) => self.repeat(atom, count, start)?,
            };
            items.extend(case::run(std::mem::take(&mut run), flags));
            items.push(item);
        }
        items.extend(case::run(run, self.cursor.flags));
        Ok(RegexNode::sequence(items))
    }

    /// Reads the atom that starts with `token`. A group that only sets flags gives `None`.
    fn atom(&mut self, token: cursor::RegexToken) -> Parsed<Option<Atom>> {
        let start = self.cursor.at;
        self.cursor.at += 1;
        let flags = self.cursor.flags;
        let ends = flags.line_ends;
        let node = match token.bare() {
            Some('(') => return Ok(self.group(start)?.map(Atom::Group)),
            Some('[') => RegexNode::set(self.nested(start, Self::class)?),
            Some('.') if flags.dot_all => RegexNode::set(CharSet::any()),
            Some('.') => {
                RegexNode::set(CharSet::new(ends.chars().iter().map(|&c| (c, c))).negated())
            }
            Some('^') if flags.multiline => RegexNode::Anchor(Anchor::LineStart(ends)),
            Some('^') => RegexNode::Anchor(Anchor::Start),
            Some('$') if flags.multiline => RegexNode::Anchor(Anchor::LineEnd(ends)),
            Some('$') => RegexNode::Anchor(Anchor::LastLineEnd(ends)),
            Some('\\') => match self.escape(start)? {
                Escape::Char(point) => return Ok(Some(Atom::Char(point))),
                Escape::Set(set) => RegexNode::set(set),
                Escape::Other(node) => node,
            },
            // Java repeats the empty text here, so its `a{2}{3}` is just `a{2}`.
            Some('{') if self.is_at_digit(0) => {
                let feature = "a count that follows no character, class or group";
                return Err(self.cursor.unsupported(start, feature));
            }
            Some(c @ ('*' | '+' | '?' | '{')) => {
                let what = format!("`{c}` has nothing to repeat");
                return Err(self.cursor.bad(start, &what));
            }
            _ => return Ok(Some(Atom::Char(token.c.into()))),
        };
        Ok(Some(Atom::Other(node)))
    }

    fn is_at_digit(&self, ahead: usize) -> bool {
        let next = self.cursor.raw_bare(ahead);
        next.is_some_and(|c| c.is_ascii_digit())
    }

    /// Flags hold until the end of the group that they are set in.
    fn group(&mut self, start: usize) -> Parsed<Option<RegexNode>> {
        let outer_flags = self.cursor.flags;
        let has_options = self.cursor.eat('?');
        if has_options {
            let opening = self.group_options(start)?;
            if opening == Opening::OnlyFlags {
                return Ok(None);
            }
        }
        let node = self.nested(start, Self::choice)?;
        self.cursor.expect(')', start, "unclosed group")?;
        self.cursor.flags = outer_flags;
        Ok(Some(node))
    }

    /// Reads the name or the flags after a `(?`.
    fn group_options(&mut self, start: usize) -> Parsed<Opening> {
        if matches!(self.cursor.raw_bare(0), Some('=' | '!' | '>' | '<')) {
            self.special_group(start)?;
            return Ok(Opening::Group);
        }
        let has_python_name = self.cursor.eat('P');
        if has_python_name {
            self.python_name(start)?;
            return Ok(Opening::Group);
        }
        self.flags()?;
        let after_flags = self.cursor.take().and_then(cursor::RegexToken::bare);
        match after_flags {
            Some(':') => Ok(Opening::Group),
            Some(')') => Ok(Opening::OnlyFlags),
            _ => Err(self.cursor.bad(start, UNKNOWN_GROUP)),
        }
    }

    /// Reads the `<name>` of a group, and refuses the other kinds.
    fn special_group(&mut self, start: usize) -> Parsed<()> {
        let cursor = &mut self.cursor;
        let is_atomic = cursor.eat('>');
        if is_atomic {
            return Err(cursor.unsupported(start, "an atomic group"));
        }
        let is_behind = cursor.eat('<');
        let is_lookaround = cursor.take_if(|c| matches!(c, '=' | '!')).is_some();
        if is_lookaround {
            let feature = if is_behind { "lookbehind" } else { "lookahead" };
            return Err(cursor.unsupported(start, feature));
        }
        let name: String =
            std::iter::from_fn(|| cursor.take_if(|c| c.is_ascii_alphanumeric())).collect();
        let is_closed = cursor.eat('>');
        if !name.starts_with(char::is_alphabetic) || !is_closed {
            let what = "a group's name is an ASCII letter, then letters and digits, then `>`";
            return Err(cursor.bad(start, what));
        }
        self.add_group_name(name, start)
    }

    /// Reads the `<name>` after `(?P`, in which more characters may stand than in Java's names.
    fn python_name(&mut self, start: usize) -> Parsed<()> {
        let cursor = &mut self.cursor;
        cursor.expect('<', start, UNKNOWN_GROUP)?;
        let is_in_name = |c: char| c.is_alphanumeric() || "_.[]".contains(c);
        let name: String = std::iter::from_fn(|| cursor.take_if(is_in_name)).collect();
        let is_closed = cursor.eat('>');
        if name.is_empty() || !is_closed {
            return Err(cursor.bad(start, "`(?P<` needs a name, and then `>`"));
        }
        self.add_group_name(name, start)
    }

    fn add_group_name(&mut self, name: String, start: usize) -> Parsed<()> {
        if self.group_names.contains(&name) {
            return Err(self.cursor.bad(start, "two groups have this name"));
        }
        self.group_names.push(name);
        Ok(())
    }

    fn flags(&mut self) -> Parsed<()> {
        let mut is_on = true;
        loop {
            let letter = self.cursor.peek_bare();
            let flags = &mut self.cursor.flags;
            match letter {
                Some('-') if is_on => is_on = false,
                Some('i') => flags.ignore_case = is_on,
                Some('u') => flags.unicode_case = is_on,
                Some('s') => flags.dot_all = is_on,
                Some('m') => flags.multiline = is_on,
                Some('x') => flags.comments = is_on,
                Some('d') if is_on => flags.line_ends = LineEnds::Unix,
                Some('d') => flags.line_ends = LineEnds::Any,
                Some('U') => {
                    flags.unicode_case = is_on;
                    flags.classes = if is_on {
                        Repertoire::Unicode
                    } else {
                        Repertoire::Ascii
                    };
                }
                Some('c') if is_on => {
                    self.cursor.at += 1;
                    let feature = "canonical equivalence, the flag `c`";
                    return Err(self.cursor.unsupported(self.cursor.at - 1, feature));
                }
                Some('c') => {}
                _ => return Ok(()),
            }
            self.cursor.at += 1;
        }
    }

    fn quantifier(&mut self) -> Parsed<Option<Rounds>> {
        let (min, max) = match self.cursor.take_if(|c| "?*+{".contains(c)) {
            Some('?') => (0, Some(1)),
            Some('*') => (0, None),
            Some('+') => (1, None),
            Some(_) => self.bounds()?,
            None => return Ok(None),
        };
        let greed = match self.cursor.take_if(|c| matches!(c, '?' | '+')) {
            Some('?') => Greed::Lazy,
            Some(_) => {
                let feature = "a possessive quantifier";
                return Err(self.cursor.unsupported(self.cursor.at - 1, feature));
            }
            None => Greed::Greedy,
        };
        Ok(Some(Rounds { min, max, greed }))
    }

    /// Reads what follows the `{` of a count.
    fn bounds(&mut self) -> Parsed<(u32, Option<u32>)> {
        const FORMS: &str = "a count is `{n}`, `{n,}` or `{n,m}`, and a brace is `\\{`";
        let start = self.cursor.at - 1;
        let starts_with_digit = self.is_at_digit(0);
        let cursor = &mut self.cursor;
        let Some(min) = cursor.number(10).filter(|_| starts_with_digit) else {
            return Err(cursor.bad(start, FORMS));
        };
        let is_range = cursor.eat(',');
        let max = if is_range {
            cursor.number(10)
        } else {
            Some(min)
        };
        cursor.expect('}', start, FORMS)?;
        if max.is_some_and(|max| max < min) {
            return Err(cursor.bad(start, "this count runs backwards"));
        }
        Ok((min, max))
    }

    fn repeat(&self, atom: Atom, count: Rounds, start: usize) -> Parsed<RegexNode> {
        let is_optional = (count.min, count.max) == (0, Some(1));
        let body = match atom {
            Atom::Char(point) => RegexNode::set(case::single(point, self.cursor.flags)),
            Atom::Group(node) if is_optional || node.any(&is_branching) => node,
            Atom::Group(node) | Atom::Other(node) => self.atomic(node, start)?,
        };
        Ok(RegexNode::Repeat(Box::new(body), count))
    }

    /// Java never goes back into a round of a loop whose body does not branch. It does not count
    /// `\R` as branching, so a `\R` that has taken CRLF there cannot give up the LF.
    fn atomic(&self, body: RegexNode, start: usize) -> Parsed<RegexNode> {
        let mut items = body.into_items();
        let keeps_crlf_whole = |next: &RegexNode| match next {
            RegexNode::Set(set) => !set.contains('\n'),
            _ => *next == RegexNode::Anchor(Anchor::OutsideCrlf),
        };
        let may_split =
            |pair: &[RegexNode]| pair[0] == RegexNode::LineBreak && !keeps_crlf_whole(&pair[1]);
        if items.windows(2).any(may_split) {
            let feature = "a `\\R` that may share its CRLF with the rest of a repeated group";
            return Err(self.cursor.unsupported(start, feature));
        }
        if items.last() == Some(&RegexNode::LineBreak) {
            items.push(RegexNode::Anchor(Anchor::OutsideCrlf));
        }
        Ok(match <[RegexNode; 1]>::try_from(items) {
            Ok([only]) => only,
            Err(items) => RegexNode::Sequence(items),
        })
    }
}

fn is_branching(node: &RegexNode) -> bool {
    match node {
        RegexNode::Choice(_) => true,
        RegexNode::Repeat(_, count) => count.max != Some(count.min),
        _ => false,
    }
}
