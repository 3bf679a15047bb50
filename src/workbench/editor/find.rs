//! Find and replace.

use std::ops::Range;

use regex::{Regex, RegexBuilder};

use super::{Change, Cursor, Editor};

#[derive(Clone, Debug)]
pub struct Query {
    regex: Regex,
    /// Whether `$1` in a replacement stands for a group.
    has_groups: bool,
}

impl Query {
    pub fn plain(text: &str) -> Result<Self, String> {
        Self::regex(&regex::escape(text)).map(|query| Self {
            has_groups: false,
            ..query
        })
    }

    pub fn regex(pattern: &str) -> Result<Self, String> {
        let regex = RegexBuilder::new(pattern)
            .multi_line(true)
            .size_limit(1 << 20)
            .build();
        let last_line = |error: regex::Error| {
            error
                .to_string()
                .lines()
                .last()
                .unwrap_or("")
                .trim_start_matches("error: ")
                .to_owned()
        };
        regex
            .map(|regex| Self {
                regex,
                has_groups: true,
            })
            .map_err(last_line)
    }

    pub fn matches<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
        self.regex
            .find_iter(text)
            .map(|found| found.range())
            .take_while(|_| !self.regex.as_str().is_empty())
    }

    fn edits<'a>(
        &'a self,
        text: &'a str,
        replacement: &'a str,
    ) -> impl Iterator<Item = (Range<usize>, String)> + 'a {
        let template = braced(replacement);
        self.regex
            .captures_iter(text)
            .take_while(|_| !self.regex.as_str().is_empty())
            .filter_map(move |groups| {
                let mut new = String::new();
                if self.has_groups {
                    groups.expand(&template, &mut new)
                } else {
                    new.push_str(replacement)
                }
                Some((groups.get(0)?.range(), new))
            })
    }
}

/// `$1s` is group 1 and an `s`, as in other editors. The `regex` crate would look for a group named `1s`.
fn braced(replacement: &str) -> String {
    let brace = |after: &str| match after.bytes().take_while(u8::is_ascii_digit).count() {
        0 => format!("${after}"),
        digits => format!("${{{}}}{}", &after[..digits], &after[digits..]),
    };
    let part = |part: &str| {
        part.split('$')
            .enumerate()
            .map(|(at, own)| if at == 0 { own.to_owned() } else { brace(own) })
            .collect()
    };
    replacement
        .split("$$")
        .map(part)
        .collect::<Vec<String>>()
        .join("$$")
}

impl Editor {
    /// Selects the first match that starts at `from` or later, or else the first of all.
    pub fn find_from(&mut self, query: &Query, from: usize) -> bool {
        let found = query
            .matches(&self.text)
            .find(|range| range.start >= from)
            .or_else(|| query.matches(&self.text).next());
        found
            .map(|range| self.select(Cursor::over(range)))
            .is_some()
    }

    pub fn find_next(&mut self, query: &Query) -> bool {
        let own = self.cursor().range();
        let is_match = !own.is_empty() || query.matches(&self.text).any(|range| range == own);
        self.find_from(query, own.start + usize::from(is_match))
    }

    pub fn find_previous(&mut self, query: &Query) -> bool {
        let start = self.cursor().range().start;
        let found = query
            .matches(&self.text)
            .take_while(|range| range.start < start)
            .last()
            .or_else(|| query.matches(&self.text).last());
        found
            .map(|range| self.select(Cursor::over(range)))
            .is_some()
    }

    /// Replaces the selection if it is a match, and goes to the next.
    pub fn replace_match(&mut self, query: &Query, replacement: &str) -> bool {
        let edit = query
            .edits(&self.text, replacement)
            .find(|(range, _)| *range == self.cursor().range());
        self.replace(Change::Single, edit.into_iter().collect());
        self.find_next(query)
    }

    /// Returns how many matches there were.
    pub fn replace_all(&mut self, query: &Query, replacement: &str) -> usize {
        let (mut new, mut end, mut count) = (String::new(), 0, 0);
        for (range, text) in query.edits(&self.text, replacement) {
            new.extend([&self.text[end..range.start], &text]);
            (end, count) = (range.end, count + 1);
        }
        self.set_text(&(new + &self.text[end..]), Change::Single);
        count
    }
}
