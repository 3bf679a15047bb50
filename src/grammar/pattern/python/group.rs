//! All that stands in round brackets: groups, lookarounds and flags.

use super::{Parsed, PythonParser};
use crate::grammar::pattern::classes::Repertoire;
use crate::grammar::pattern::node::{Lookaround, RegexNode};

impl PythonParser<'_> {
    /// Reads from after the `(` at `start`. Flags for the whole regex give `None`.
    pub(super) fn group(&mut self, start: usize) -> Parsed<Option<RegexNode>> {
        let has_options = self.cursor.eat("?");
        if !has_options {
            return self.inside(start).map(Some);
        }
        let node = match self.cursor.take_if(|c| "=!<P>(".contains(c)) {
            Some(sign @ ('=' | '!')) => RegexNode::Look(Box::new(Lookaround {
                body: self.inside(start)?,
                behind: None,
                is_negative: sign == '!',
            })),
            Some('<') => self.lookbehind(start)?,
            Some('P') => self.named_group(start)?,
            Some('>') => return Err(self.cursor.unsupported(start, "an atomic group")),
            Some(_) => return Err(self.cursor.unsupported(start, "a condition on a group")),
            None => return self.group_with_flags(start),
        };
        Ok(Some(node))
    }

    /// Reads the alternatives of the group at `start`, and its `)`.
    fn inside(&mut self, start: usize) -> Parsed<RegexNode> {
        self.depth += 1;
        self.check_nesting(self.depth, start)?;
        let node = self.choice()?;
        self.depth -= 1;
        let is_closed = self.cursor.eat(")");
        if !is_closed {
            return Err(self.cursor.bad(start, "unclosed group"));
        }
        Ok(node)
    }

    fn lookbehind(&mut self, start: usize) -> Parsed<RegexNode> {
        let Some(sign) = self.cursor.take_if(|c| matches!(c, '=' | '!')) else {
            let what = "Python writes a named group as `(?P<name>…)`";
            return Err(self.cursor.bad(start, what));
        };
        let body = self.inside(start)?;
        let width = body.width();
        if width.least != width.most {
            let what = "all texts of a lookbehind must have the same length";
            return Err(self.cursor.bad(start, what));
        }
        Ok(RegexNode::Look(Box::new(Lookaround {
            body,
            behind: Some(width.least),
            is_negative: sign == '!',
        })))
    }

    fn named_group(&mut self, start: usize) -> Parsed<RegexNode> {
        if self.cursor.is_at("=") {
            self.cursor.skip_through(')');
            return Err(self.cursor.unsupported(start, "a back-reference"));
        }
        let is_opened = self.cursor.eat("<");
        let name = self.cursor.take_while(|c| c.is_alphanumeric() || c == '_');
        let is_closed = self.cursor.eat(">");
        if !is_opened || !is_closed || !name.starts_with(|c: char| !c.is_numeric()) {
            return Err(self.cursor.bad(start, "a named group is `(?P<name>…)`"));
        }
        let is_new = self.group_names.insert(name);
        if !is_new {
            let what = format!("two groups have the name `{name}`");
            return Err(self.cursor.bad(start, &what));
        }
        self.inside(start)
    }

    /// `(?:…)`, `(?i-s:…)` or `(?i)`.
    fn group_with_flags(&mut self, start: usize) -> Parsed<Option<RegexNode>> {
        let outer = self.modes;
        let turned_on = self.cursor.take_while(|c| "aimsux".contains(c));
        self.set_flags(turned_on, true);
        if !turned_on.is_empty() && self.cursor.is_at(")") {
            self.cursor.take();
            if start != self.end_of_global_flags {
                let what = "flags for a whole regex must stand at its start, and `(?i:…)` \
                            sets one for a part";
                return Err(self.cursor.bad(start, what));
            }
            self.end_of_global_flags = self.cursor.at;
            return Ok(None);
        }
        let turns_some_off = self.cursor.eat("-");
        if turns_some_off {
            let turned_off = self.cursor.take_while(|c| "imsx".contains(c));
            self.set_flags(turned_off, false);
        }
        let after_flags = self.cursor.take();
        if after_flags != Some(':') {
            return Err(self.cursor.bad(start, "unknown flag or kind of group"));
        }
        let node = self.inside(start)?;
        self.modes = outer;
        Ok(Some(node))
    }

    fn set_flags(&mut self, letters: &str, is_on: bool) {
        for letter in letters.chars() {
            match letter {
                'i' => self.modes.ignore_case = is_on,
                's' => self.modes.dot_all = is_on,
                'm' => self.modes.multiline = is_on,
                'x' => self.modes.verbose = is_on,
                'a' => self.modes.repertoire = Repertoire::Ascii,
                _ => self.modes.repertoire = Repertoire::Unicode,
            }
        }
    }
}
