//! What starts a rule: perhaps a number, a name, and a defining sign, as in `[12] <expr> ::=`.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::mask::{PRIMES, is_space};

/// A head is sought in no more than this many bytes, which keeps the search linear.
const LONGEST_HEAD: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    /// `::=`
    Backus,
    Arrow,
    /// `:=`
    Assignment,
    Equals,
    Colon,
}

/// Of two that start alike, the longer comes first.
const SIGNS: &[(&str, Sign)] = &[
    ("::==", Sign::Backus),
    ("::=", Sign::Backus),
    (":==", Sign::Backus),
    ("=::", Sign::Backus),
    ("⩴", Sign::Backus),
    ("∷=", Sign::Backus),
    ("–>", Sign::Arrow),
    ("—>", Sign::Arrow),
    ("−>", Sign::Arrow),
    (":->", Sign::Arrow),
    ("→", Sign::Arrow),
    ("⟶", Sign::Arrow),
    ("⇒", Sign::Arrow),
    ("⟹", Sign::Arrow),
    ("➔", Sign::Arrow),
    ("➝", Sign::Arrow),
    ("🡪", Sign::Arrow),
    // What is left of Word's arrows, in the fonts Symbol and Wingdings, when they are copied out.
    ("\u{f0ae}", Sign::Arrow),
    ("\u{f0e0}", Sign::Arrow),
    (r"\rightarrow", Sign::Arrow),
    (r"\to ", Sign::Arrow),
    (":=", Sign::Assignment),
    ("≔", Sign::Assignment),
    ("=", Sign::Equals),
    (":: ", Sign::Colon),
    (":", Sign::Colon),
];

impl Sign {
    /// The sign that `text` starts with, and its length.
    pub fn at(text: &str) -> Option<(Self, usize)> {
        if let Some(length) = arrow_length(text) {
            return Some((Self::Arrow, length));
        }
        let (spelling, sign) = SIGNS
            .iter()
            .find(|(spelling, _)| text.starts_with(spelling))?;
        Some((*sign, spelling.len()))
    }

    /// Whether it is hardly ever a terminal or a mark in a sentence, as `=` and `:` are.
    pub fn is_unmistakable(self) -> bool {
        matches!(self, Self::Backus | Self::Arrow)
    }
}

/// The length of `->` or `=>`, however far its shaft is drawn out.
fn arrow_length(text: &str) -> Option<usize> {
    /// A longer line is a ruler.
    const LONGEST_SHAFT: usize = 12;
    let stroke = text.bytes().next().filter(|byte| b"-=".contains(byte))?;
    let strokes = text.bytes().take_while(|byte| *byte == stroke);
    let shaft = strokes.take(LONGEST_SHAFT).count();
    text[shaft..].starts_with('>').then_some(shaft + 1)
}

#[derive(Clone, Debug)]
pub struct Head {
    /// Without angle brackets, and with one space between its words.
    pub name: String,
    pub name_bytes: Range<usize>,
    pub is_angled: bool,
    pub sign: Sign,
    /// Where the rule's body starts.
    pub end: usize,
}

/// The length of the number of a rule that `text` starts with, and of the spaces after it.
pub fn number_length(text: &str) -> usize {
    const FORMS: [&str; 5] = [
        r"\[\d+[a-z]?\]",
        r"\(\d+[a-z]?\)",
        r"\d+(?:\.\d+)*[a-z]?[.):]",
        r"\d+(?:\.\d+)*[ \t]",
        // The bullet of a list.
        r"[-*•][ \t]",
    ];
    static NUMBER: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(&format!(r"^(?:{})[ \t]*", FORMS.join("|"))).ok());
    let number = NUMBER.as_ref().and_then(|number| number.find(text));
    number.map_or(0, |number| number.end())
}

/// The length of the name in angle brackets that `text` starts with.
pub fn angled_length(text: &str) -> Option<usize> {
    let near = &text[..text.floor_char_boundary(LONGEST_HEAD)];
    let inside = near.strip_prefix(['<', '⟨', '〈'])?;
    let end = inside.find(['<', '>', '⟩', '〉', '\n', '|'])?;
    let after = inside[end..].strip_prefix(['>', '⟩', '〉'])?;
    let name = &inside[..end];
    let is_name =
        name.starts_with(|c: char| c.is_alphanumeric() || c == '_') && !name.ends_with(is_space);
    is_name.then(|| near.len() - after.len())
}

/// A name as the grammar knows it, however it is spaced and whichever prime it is written with.
pub fn plain_name(written: &str) -> String {
    let bare = match angled_length(written) {
        Some(_) => crate::notation::syntax::inside(written),
        None => written,
    };
    let words: Vec<&str> = bare
        .split(is_space)
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ").replace(PRIMES, "'")
}

impl Head {
    /// The head that starts a line at `start`, with a number or without.
    pub fn of_line(text: &str, start: usize) -> Option<Self> {
        let number = number_length(&text[start..]);
        let numbered = (number > 0).then(|| Self::at(text, start + number));
        numbered.flatten().or_else(|| Self::at(text, start))
    }

    /// The head whose name starts at `start`. Its sign may stand on the next line.
    pub fn at(text: &str, start: usize) -> Option<Self> {
        let near = &text[start..text.floor_char_boundary(start + LONGEST_HEAD)];
        let angled = angled_length(near);
        let length = angled.or_else(|| bare_length(near))?;
        let after = near[length..].trim_start_matches(is_space);
        let (sign, sign_length) = Sign::at(after)?;
        let name = plain_name(&near[..length]);
        // A legend says `* -> zero or more`.
        let is_symbol = !name.contains(' ') && !name.chars().all(|c| "*+?()[]{}".contains(c));
        let is_name = angled.is_some() || sign == Sign::Arrow && is_symbol || is_words(&name);
        is_name.then(|| Self {
            name,
            name_bytes: start..start + length,
            is_angled: angled.is_some(),
            sign,
            end: start + near.len() - after.len() + sign_length,
        })
    }

    pub fn has_several_words(&self) -> bool {
        !self.is_angled && self.name.contains(' ')
    }
}

/// The length of all that stands on this line before a defining sign.
fn bare_length(text: &str) -> Option<usize> {
    let mut places = text.char_indices();
    let (end, _) =
        places.find(|&(at, c)| matches!(c, '\n' | '|' | '"') || Sign::at(&text[at..]).is_some())?;
    let name = text[..end].trim_end_matches(is_space);
    (!name.is_empty()).then_some(name.len())
}

/// Before an arrow a name may be any one symbol, as linguists write `PRP$`. Elsewhere it is words.
fn is_words(name: &str) -> bool {
    let is_allowed = |c: char| super::mask::is_letter(c) || matches!(c, ' ' | '-' | '\'');
    name.starts_with(|c: char| c.is_alphabetic() || c == '_') && name.chars().all(is_allowed)
}
