//! Find and replace.

use std::ops::Range;

use regex::{Captures, Regex, RegexBuilder};

use super::edit::Edit;
use super::{Cursor, EditKind, Editor};

/// A pattern is compiled at each keystroke, so one that would be slow to compile is refused.
const MOST_REGEX_BYTES: usize = 1 << 20;

/// What to look for. An empty query matches nothing.
#[derive(Clone, Debug)]
pub struct Query {
    regex: Regex,
    /// Whether `$1` in a replacement stands for a group.
    has_groups: bool,
}

impl Query {
    pub fn plain(text: &str) -> Result<Self, String> {
        Ok(Self {
            regex: compile(&regex::escape(text))?,
            has_groups: false,
        })
    }

    pub fn regex(pattern: &str) -> Result<Self, String> {
        Ok(Self {
            regex: compile(pattern)?,
            has_groups: true,
        })
    }

    fn is_empty(&self) -> bool {
        self.regex.as_str().is_empty()
    }

    pub fn matches<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
        self.regex
            .find_iter(text)
            .take_while(|_| !self.is_empty())
            .map(|found| found.range())
    }

    /// Each match, with what replaces it.
    fn edits<'a>(&'a self, text: &'a str, replacement: &'a str) -> impl Iterator<Item = Edit> + 'a {
        let template = brace_group_numbers(replacement);
        let edit = move |groups: Captures<'_>| {
            let mut new = String::new();
            if self.has_groups {
                groups.expand(&template, &mut new);
            } else {
                new.push_str(replacement);
            }
            Some((groups.get(0)?.range(), new))
        };
        self.regex
            .captures_iter(text)
            .take_while(|_| !self.is_empty())
            .filter_map(edit)
    }
}

/// The error is the last line of the `regex` crate's message, as the lines above only quote.
fn compile(pattern: &str) -> Result<Regex, String> {
    let compiled = RegexBuilder::new(pattern)
        .multi_line(true)
        .size_limit(MOST_REGEX_BYTES)
        .build();
    compiled.map_err(|error| {
        let message = error.to_string();
        let last_line = message.lines().last().unwrap_or_default();
        last_line.trim_start_matches("error: ").to_owned()
    })
}

/// Turns `$1s` into `${1}s`: group 1 and an `s`, as in other editors. The `regex` crate would look
/// for a group named `1s`. `$$` is a dollar sign, and stays.
fn brace_group_numbers(replacement: &str) -> String {
    let mut template = String::new();
    let mut rest = replacement;
    while let Some((before, after)) = rest.split_once('$') {
        template.push_str(before);
        template.push('$');
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        if let Some(after_dollar) = after.strip_prefix('$') {
            template.push('$');
            rest = after_dollar;
        } else if digits > 0 {
            template += &format!("{{{}}}", &after[..digits]);
            rest = &after[digits..];
        } else {
            rest = after;
        }
    }
    template + rest
}

impl Editor {
    /// Selects the first match that starts at `from` or later, or else the first of all.
    pub fn find_from(&mut self, query: &Query, from: usize) -> bool {
        let later = query.matches(&self.text).find(|range| range.start >= from);
        self.select_match(later.or_else(|| query.matches(&self.text).next()))
    }

    pub fn find_next(&mut self, query: &Query) -> bool {
        let selected = self.cursor().range();
        let is_on_match =
            !selected.is_empty() || query.matches(&self.text).any(|range| range == selected);
        self.find_from(query, selected.start + usize::from(is_on_match))
    }

    /// Selects the last match that starts before the cursor, or else the last of all.
    pub fn find_previous(&mut self, query: &Query) -> bool {
        let start = self.cursor().range().start;
        let earlier = query
            .matches(&self.text)
            .take_while(|range| range.start < start)
            .last();
        self.select_match(earlier.or_else(|| query.matches(&self.text).last()))
    }

    /// Says whether there is a match to select.
    fn select_match(&mut self, found: Option<Range<usize>>) -> bool {
        let Some(range) = found else {
            return false;
        };
        self.select(Cursor::over(range));
        true
    }

    /// Replaces the selection if it is a match, and goes to the next.
    pub fn replace_match(&mut self, query: &Query, replacement: &str) -> bool {
        let selected = self.cursor().range();
        let edit = query
            .edits(&self.text, replacement)
            .find(|(range, _)| *range == selected);
        if let Some(edit) = edit {
            self.replace(EditKind::Single, vec![edit]);
        }
        self.find_next(query)
    }

    /// Returns how many matches there were.
    pub fn replace_all(&mut self, query: &Query, replacement: &str) -> usize {
        let mut new = String::new();
        let mut copied_to = 0;
        let mut count = 0;
        for (range, text) in query.edits(&self.text, replacement) {
            new.push_str(&self.text[copied_to..range.start]);
            new.push_str(&text);
            copied_to = range.end;
            count += 1;
        }
        new.push_str(&self.text[copied_to..]);
        self.set_text(&new, EditKind::Single);
        count
    }
}
