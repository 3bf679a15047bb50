//! Conditions on a place in the text, as Java and Python decide them.

use std::sync::LazyLock;

use super::classes::{Repertoire, unicode, word};
use super::python::sets;
use crate::grammar::CharSet;

/// What ends a line: any line terminator, or under the flag `d` only a line feed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnds {
    #[default]
    Any,
    Unix,
}

impl LineEnds {
    pub fn chars(self) -> &'static [char] {
        match self {
            Self::Any => &['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'],
            Self::Unix => &['\n'],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    End,
    LineStart(LineEnds),
    LineEnd(LineEnds),
    /// The end of the text, or just before a line terminator that ends it.
    LastLineEnd(LineEnds),
    WordBoundary(Repertoire),
    NoWordBoundary(Repertoire),
    /// Anywhere but between a CR and its LF.
    OutsideCrlf,
    /// Python's `^` under the flag `m`, which unlike Java's also holds at the end of the text.
    StartOrAfterLineFeed,
    /// Python's `\b`, which has no rule for combining marks.
    WordEdge(Repertoire),
    NoWordEdge(Repertoire),
}

impl Anchor {
    pub fn holds(self, before: &str, after: &str) -> bool {
        let splits_crlf = before.ends_with('\r') && after.starts_with('\n');
        let splits = |ends| ends == LineEnds::Any && splits_crlf;
        match self {
            Self::Start => before.is_empty(),
            Self::End => after.is_empty(),
            Self::LineStart(ends) => {
                let follows_line = before.is_empty() || before.ends_with(ends.chars());
                follows_line && !after.is_empty() && !splits(ends)
            }
            Self::LineEnd(ends) => {
                after.is_empty() || (after.starts_with(ends.chars()) && !splits(ends))
            }
            Self::LastLineEnd(ends) => {
                let is_one_terminator = after.strip_prefix(ends.chars()) == Some("")
                    || (ends == LineEnds::Any && after == "\r\n");
                after.is_empty() || (is_one_terminator && !splits(ends))
            }
            Self::WordBoundary(repertoire) => is_boundary(before, after, repertoire),
            Self::NoWordBoundary(repertoire) => !is_boundary(before, after, repertoire),
            Self::OutsideCrlf => !splits_crlf,
            Self::StartOrAfterLineFeed => before.is_empty() || before.ends_with('\n'),
            Self::WordEdge(repertoire) => is_edge(before, after, repertoire),
            Self::NoWordEdge(repertoire) => !is_edge(before, after, repertoire),
        }
    }
}

fn is_edge(before: &str, after: &str, repertoire: Repertoire) -> bool {
    let is_word = |c: char| sets::word(repertoire).contains(c);
    before.ends_with(is_word) != after.starts_with(is_word)
}

static ASCII_WORD: LazyLock<CharSet> = LazyLock::new(|| word(Repertoire::Ascii));
static UNICODE_WORD: LazyLock<CharSet> = LazyLock::new(|| word(Repertoire::Unicode));
static MARKS: LazyLock<CharSet> = LazyLock::new(|| unicode(&["Mn"]));
static BASES: LazyLock<CharSet> = LazyLock::new(|| unicode(&["L", "Nd"]));

/// A combining mark counts as part of a word if it sits on a letter or digit.
fn is_boundary(before: &str, after: &str, repertoire: Repertoire) -> bool {
    let word = match repertoire {
        Repertoire::Ascii => &ASCII_WORD,
        Repertoire::Unicode => &UNICODE_WORD,
    };
    let is_word = |c: char| word.contains(c) || (MARKS.contains(c) && ends_in_base(before));
    before.ends_with(is_word) != after.starts_with(is_word)
}

/// Java walks back by UTF-16 units, so it stops at any character that takes two.
fn ends_in_base(text: &str) -> bool {
    let is_in = |set: &CharSet, c: char| c.len_utf16() == 1 && set.contains(c);
    text.trim_end_matches(|c| is_in(&MARKS, c))
        .ends_with(|c| is_in(&BASES, c))
}
