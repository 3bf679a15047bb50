//! Blanks out what is certainly no part of a rule: block comments, lines of comment, and rulers.
//!
//! A remark at the end of a rule's line is less certain, since `#` and `;` are terminals too.
//! `remarks` decides on those, once the file's other habits are known.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::head::Head;
use super::headers::Headers;
use super::mask::{Masked, PRIMES, is_letter, is_space, lines};
use super::quotes::{self, Backslash};
use crate::notation::highlight::Comment;

const LINE_MARKS: [&str; 5] = ["//", "#", "--", "%", ";"];
const BLOCKS: [Comment; 5] = [
    Comment::Block("/*", "*/"),
    Comment::Nested("(*", "*)"),
    Comment::Block("<!--", "-->"),
    // The W3C's notes on well-formedness and validity.
    Comment::Block("[ wfc:", "]"),
    Comment::Block("[ vc:", "]"),
];
const CONSTRAINT_NOTES: [&str; 6] = ["[wfc:", "[vc:", "[WFC:", "[VC:", "[ WFC:", "[ VC:"];
/// A shorter run of one sign could be a terminal.
const SHORTEST_RULER: usize = 4;

/// What the blanked lines had to say.
#[derive(Debug, Default)]
pub struct Comments {
    /// The marks that start a line of comment somewhere in the file.
    pub line_marks: BTreeSet<&'static str>,
    /// The name after `%start`.
    pub start: Option<Range<usize>>,
    /// The offset of `@terminals`, after which the rules spell tokens.
    pub terminals_from: Option<usize>,
    /// Where a second grammar starts in a Markdown page.
    pub second_grammar: Option<usize>,
    /// The lists of symbols, once they are blanked.
    pub headers: Option<Headers>,
    /// Where each block comment starts and ends.
    pub blocks: BTreeMap<usize, usize>,
}

pub fn blank(masked: &mut Masked, backslash: Backslash) -> Comments {
    let text = masked.text().to_owned();
    let mut scan = Scan {
        text: &text,
        backslash,
        masked,
        found: Comments::default(),
        unclosed: Vec::new(),
        follows_rule: false,
    };
    let mut resume = 0;
    for (offset, line) in lines(&text) {
        let bytes = offset.max(resume)..offset + line.len();
        let starts_in_block = resume > offset;
        if !starts_in_block {
            let is_blanked = scan.blank_whole_line(bytes.clone());
            if is_blanked {
                continue;
            }
        }
        resume = resume.max(scan.blank_blocks(bytes));
    }
    scan.found
}

struct Scan<'a> {
    text: &'a str,
    backslash: Backslash,
    masked: &'a mut Masked,
    found: Comments,
    /// The kinds of block that have no end in the rest of the file.
    unclosed: Vec<Comment>,
    /// Whether the line before is part of a rule.
    follows_rule: bool,
}

impl Scan<'_> {
    /// Blanks a line if it is a comment, a ruler or a marker, and says whether it was.
    fn blank_whole_line(&mut self, bytes: Range<usize>) -> bool {
        let line = self.text[bytes.clone()].trim_start_matches(is_space);
        let start = bytes.end - line.len();
        let mark = self.line_mark(line, start);
        let is_blanked = mark.is_some() || is_ruler(line) || is_marker(line);
        self.follows_rule = !is_blanked && !line.is_empty();
        if is_blanked {
            self.found.line_marks.extend(mark);
            self.note_marker(line.trim_end(), start);
            self.masked.blank(bytes);
        }
        is_blanked
    }

    fn line_mark(&self, line: &str, start: usize) -> Option<&'static str> {
        let mark = LINE_MARKS.into_iter().find(|mark| line.starts_with(mark))?;
        let after = &line[mark.len()..];
        let is_comment = match mark {
            "#" => !is_character_code(line),
            "--" => !after.trim_start_matches('-').starts_with('>'),
            "%" => !after.starts_with("empty"),
            // Right after a rule, a `;` is more likely its end.
            ";" if self.follows_rule && !self.found.line_marks.contains(";") => {
                let rest = after.trim();
                let starts_rule = Head::at(rest, 0).is_some_and(|head| head.end < rest.len());
                let is_at_margin = start == 0 || self.text[..start].ends_with('\n');
                let is_text = rest.starts_with(is_letter) || is_at_margin && rest.starts_with('<');
                rest.starts_with(';') || is_text && !starts_rule
            }
            ";" => !after.trim().is_empty() || !self.follows_rule,
            _ => true,
        };
        is_comment.then_some(mark)
    }

    fn note_marker(&mut self, line: &str, start: usize) {
        let word = line.split(is_space).next().unwrap_or_default();
        let rest = line[word.len()..].trim_start_matches(is_space);
        if word.eq_ignore_ascii_case("%start") && !rest.is_empty() {
            let name = rest.trim_end_matches([';', '.']);
            let from = start + line.len() - rest.len();
            self.found.start = Some(from..from + name.len());
        } else if word == "@terminals" {
            self.found.terminals_from = Some(start);
        }
    }

    /// Blanks the block comments that start within `bytes`, and returns where the last one ends.
    fn blank_blocks(&mut self, bytes: Range<usize>) -> usize {
        let mut at = bytes.start;
        while at < bytes.end {
            let rest = &self.text[at..];
            if let Some(length) = self.block_length(rest) {
                self.masked.blank(at..at + length);
                self.found.blocks.insert(at, at + length);
                at += length;
            } else if rest.starts_with("// ") {
                break;
            } else {
                at += self.opaque_length(at).unwrap_or(rest.ceil_char_boundary(1));
            }
        }
        at
    }

    fn block_length(&mut self, rest: &str) -> Option<usize> {
        if CONSTRAINT_NOTES.iter().any(|note| rest.starts_with(note)) {
            return Some(rest.split('\n').next()?.find(']')? + 1);
        }
        // `(*|/)` is a choice of unquoted signs.
        if rest.starts_with("(*)") || rest.starts_with("(*|") || rest.starts_with("(* |") {
            return None;
        }
        let mut kinds = BLOCKS
            .into_iter()
            .filter(|kind| !self.unclosed.contains(kind));
        let kind = kinds.find(|kind| kind.opens(rest))?;
        let length = kind.closed_length(rest);
        if length.is_none() {
            self.unclosed.push(kind);
        }
        length
    }

    /// The length of a literal or a set at `at`, in which nothing starts a comment.
    fn opaque_length(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        if let Some(inside) = rest.strip_prefix('[') {
            let end = 1 + inside.find(|c| matches!(c, '[' | ']') || is_space(c))?;
            return (rest[end..].starts_with(']') && !inside.starts_with(quotes::is_quote))
                .then_some(end + 1);
        }
        let is_prime = rest.starts_with(PRIMES) && self.text[..at].ends_with(is_letter);
        if is_prime || self.text[..at].ends_with('\\') {
            return None;
        }
        quotes::literal(rest, self.backslash).map(|(_, length)| length)
    }
}

/// Whether `text` starts with a code such as `#x20`.
pub fn is_character_code(text: &str) -> bool {
    let digits = text
        .strip_prefix("#x")
        .map(|rest| rest.split(|c| !is_letter(c)).next().unwrap_or_default());
    digits.is_some_and(|digits| {
        !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    })
}

/// A line of one sign over and over, perhaps with a title in it.
fn is_ruler(line: &str) -> bool {
    let line = line.trim_end();
    // A ruler may be a part of a comment, which has an end of its own.
    if ["(*", "/*", "//"].iter().any(|mark| line.contains(mark)) {
        return false;
    }
    let is_run = |sign: char| {
        let run = sign.to_string().repeat(SHORTEST_RULER);
        line.starts_with(&run)
            || line.ends_with(&run)
                && Head::of_line(line, 0).is_none_or(|head| line[head.end..].starts_with(sign))
    };
    let is_underline = line.len() > 2 && line.chars().all(|c| matches!(c, '=' | '-'));
    is_underline
        || ['=', '-', '_', '*', '~', '+', '─', '═']
            .into_iter()
            .any(|sign| line.contains(sign) && is_run(sign))
            && !line.contains('|')
}

/// The W3C's section markers.
fn is_marker(line: &str) -> bool {
    matches!(line.split(is_space).next(), Some("@terminals" | "@pass"))
}
