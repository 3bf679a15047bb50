//! What the symbols of a notation look like, and the cutting of a text by that.

use super::syntax::{Class, Syntax};
use crate::notation::Options;

/// Takes a file's name, its text and how it is read.
type Scan = fn(&str, &str, &Options) -> Option<Syntax>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comment {
    /// From this mark to the end of the line.
    Line(&'static str),
    Block(&'static str, &'static str),
    /// A block that may hold others.
    Nested(&'static str, &'static str),
}

/// How rules are set on the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleLayout {
    /// Line ends mean nothing, and `;` ends a rule.
    Free,
    /// A rule starts a line, and terminals need no quotes. So a quote or a comment's mark
    /// is one only where spaces set it off.
    Textbook,
    /// A rule's head is the first name on its line, whatever follows it before the defining sign.
    /// A keyword ends the rule before it.
    Lines,
}

pub struct Colouring {
    /// For a notation whose look depends on the file. Where it gives `None`, the other fields hold.
    pub own_scan: Option<Scan>,
    pub layout: RuleLayout,
    /// The signs between a rule's head and its body, the longest first.
    pub defines: &'static [&'static str],
    pub comments: &'static [Comment],
    /// What opens and closes a literal, a set or a name. It ends with its line at the latest.
    pub enclosed: &'static [(char, char, Class)],
    /// Whether a backslash keeps the next character from closing one of those.
    pub escapes: bool,
    /// What starts the code of a character, as in `#x20`.
    pub code_prefix: Option<&'static str>,
    /// What may stand between the numbers of one code, as in `%x41-5A`.
    pub code_joiners: &'static [char],
    /// Whether digits before a name are a count, as in `2DIGIT`.
    pub counts: bool,
    /// What may stand between the words of one name.
    pub name_joiners: &'static [char],
    pub keywords: &'static [&'static str],
    /// What makes a keyword of any word, as in `%token`.
    pub keyword_prefix: Option<char>,
    /// The keywords that may stand between a head and its defining sign.
    pub head_keywords: &'static [&'static str],
    /// Whether a name that starts with a capital is a token's.
    pub capital_tokens: bool,
    /// Whether braces hold program code, in which no rule starts or ends.
    pub actions: bool,
}

/// What stands before a piece of text.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    /// Whether it starts its line, or is set off like a remark in the margin.
    pub allows_comment: bool,
    /// Whether it touches no symbol, so that a quote here is no prime.
    pub allows_quote: bool,
}

/// A name in angle brackets is no longer than this, so a lone `<` does not colour a whole line.
const LONGEST_NAME: usize = 200;

/// A word processor's quotes, which are coloured as quotes in every notation.
const CURLY_QUOTES: [(char, char, Class); 2] =
    [('“', '”', Class::Literal), ('‘', '’', Class::Literal)];

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl Comment {
    pub fn opens(self, text: &str) -> bool {
        let (Self::Line(open) | Self::Block(open, _) | Self::Nested(open, _)) = self;
        text.starts_with(open)
    }

    /// The length of the comment that `text` opens, if it has an end.
    pub fn closed_length(self, text: &str) -> Option<usize> {
        match self {
            Self::Line(_) => text.find('\n'),
            Self::Block(open, close) => {
                Some(open.len() + text[open.len()..].find(close)? + close.len())
            }
            Self::Nested(open, close) => nested_end(text, open, close),
        }
    }
}

fn nested_end(text: &str, open: &str, close: &str) -> Option<usize> {
    let mut depth = 1;
    let mut at = open.len();
    while depth > 0 {
        let rest = &text[at..];
        if rest.starts_with(close) {
            depth -= 1;
            at += close.len();
        } else if rest.starts_with(open) {
            depth += 1;
            at += open.len();
        } else {
            at += rest.chars().next()?.len_utf8();
        }
    }
    Some(at)
}

impl Colouring {
    /// A notation changes what it needs to in this.
    pub const PLAIN: Self = Self {
        own_scan: None,
        layout: RuleLayout::Free,
        defines: &[],
        comments: &[],
        enclosed: &[],
        escapes: false,
        code_prefix: None,
        code_joiners: &[],
        counts: false,
        name_joiners: &[],
        keywords: &[],
        keyword_prefix: None,
        head_keywords: &[],
        capital_tokens: false,
        actions: false,
    };

    /// The length of the comment that `text` starts with.
    pub fn comment_length(&self, text: &str) -> Option<usize> {
        let comment = self.comments.iter().find(|comment| comment.opens(text))?;
        // A comment that is never closed runs to the end.
        Some(comment.closed_length(text).unwrap_or(text.len()))
    }

    pub fn is_token_name(&self, name: &str) -> bool {
        self.capital_tokens && self.without_marks(name).starts_with(char::is_uppercase)
    }

    /// Where rules are lines, a `_` before a name is a mark on it.
    fn without_marks<'n>(&self, name: &'n str) -> &'n str {
        match self.layout {
            RuleLayout::Lines => name.trim_start_matches('_'),
            _ => name,
        }
    }

    /// The length and the class of the piece that `rest` starts with.
    pub(super) fn piece(&self, rest: &str, spacing: Spacing) -> (usize, Class) {
        if let Some(sign) = self.defines.iter().find(|sign| rest.starts_with(**sign)) {
            return (sign.len(), Class::Defines);
        }
        if let Some(digits) = self
            .code_prefix
            .and_then(|prefix| rest.strip_prefix(prefix))
        {
            let is_in_code = |c| is_letter(c) || self.code_joiners.contains(&c);
            let after = digits.trim_start_matches(is_in_code);
            return (rest.len() - after.len(), Class::Set);
        }
        if (self.layout != RuleLayout::Textbook || spacing.allows_comment)
            && let Some(length) = self.comment_length(rest)
        {
            return (length, Class::Comment);
        }
        if let Some(word) = self.keyword_prefix.and_then(|sign| rest.strip_prefix(sign))
            && let Some((length, _)) = self.word(word)
        {
            return (rest.len() - word.len() + length, Class::Keyword);
        }
        let sign = (rest.ceil_char_boundary(1), Class::Sign);
        self.enclosure(rest, spacing)
            .or_else(|| self.word(rest))
            .unwrap_or(sign)
    }

    fn enclosure(&self, rest: &str, spacing: Spacing) -> Option<(usize, Class)> {
        let mut kinds = self.enclosed.iter().chain(&CURLY_QUOTES);
        let &(open, close, class) = kinds.find(|(open, ..)| rest.starts_with(*open))?;
        let inside = &rest[open.len_utf8()..];
        let opens = match class {
            Class::Name => {
                let near = &rest[..rest.floor_char_boundary(LONGEST_NAME)];
                inside.starts_with(is_letter) && near.contains(close)
            }
            _ => self.layout != RuleLayout::Textbook || spacing.allows_quote || !open.is_ascii(),
        };
        opens.then(|| (open.len_utf8() + self.length_through(close, inside), class))
    }

    /// The length of `inside` up to and with `close`, or else to the end of its line.
    fn length_through(&self, close: char, inside: &str) -> usize {
        let mut is_escaped = false;
        for (at, c) in inside.char_indices() {
            if c == '\n' {
                return at;
            }
            if c == close && !is_escaped {
                return at + c.len_utf8();
            }
            is_escaped = self.escapes && c == '\\' && !is_escaped;
        }
        inside.len()
    }

    fn word(&self, rest: &str) -> Option<(usize, Class)> {
        let is_count = self.counts && rest.starts_with(|c: char| c.is_ascii_digit());
        if is_count || !rest.starts_with(is_letter) {
            return None;
        }
        let goes_on = |&(at, c): &(usize, char)| {
            let is_joiner =
                self.name_joiners.contains(&c) && rest[at + c.len_utf8()..].starts_with(is_letter);
            let is_prime = self.layout == RuleLayout::Textbook && matches!(c, '\'' | '’');
            is_letter(c) || is_joiner || is_prime
        };
        let end = rest.char_indices().find(|next| !goes_on(next));
        let word = &rest[..end.map_or(rest.len(), |(at, _)| at)];
        let class = if self.keywords.contains(&word) {
            Class::Keyword
        } else if self.is_token_name(word) {
            Class::Token
        } else {
            Class::Name
        };
        Some((word.len(), class))
    }
}
