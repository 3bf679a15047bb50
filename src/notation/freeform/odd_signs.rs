//! Defining signs of an author's own, as in `S > aA` and `S ~ aA`.
//!
//! Each is a terminal in most files. So it defines rules only where nearly every line has it after
//! one name, and it is then read as an arrow.

use rustc_hash::FxHashSet;

use super::head::{Head, Sign, angled_length, number_length, plain_name};
use super::mask::{PRIMES, is_letter, is_space, lines};

/// Of two that start alike, the longer comes first. A PDF leaves the spaces within a sign.
const SPELLINGS: [&str; 21] = [
    "- >", "~>", ">>", "<--", "<-", "<=", "|-", "--", "←", "⟵", "↦", "⇾", "⇨", "➜", "⭢", "»", ">",
    "~", "-", "–", "—",
];

#[derive(Clone, Copy, Debug)]
pub struct OddSign(&'static str);

impl OddSign {
    pub fn of(text: &str) -> Option<Self> {
        let starts = rule_starts(text);
        let usual = starts.iter().filter(|at| has_usual_head(text, **at));
        let usual = usual.count();
        if usual * 2 >= starts.len() {
            return None;
        }
        let present = SPELLINGS.into_iter().filter(|sign| text.contains(sign));
        let mut signs = present.map(Self);
        signs.find(|sign| sign.defines_rules(text, &starts, usual) && !sign.may_be_peg(text))
    }

    /// The head that starts a line at `start`, with a number or without.
    pub fn head(self, text: &str, start: usize) -> Option<Head> {
        let line = text[start..].split('\n').next()?;
        let number = number_length(line);
        let rest = &line[number..];
        let angled = angled_length(rest);
        let length = angled.or_else(|| self.bare_length(rest))?;
        let body = rest[length..]
            .trim_start_matches(is_space)
            .strip_prefix(self.0)?;
        (!has_usual_head(text, start)).then(|| Head {
            name: plain_name(&rest[..length]),
            name_bytes: start + number..start + number + length,
            is_angled: angled.is_some(),
            sign: Sign::Arrow,
            end: start + line.len() - body.len(),
        })
    }

    /// The length of the one word that stands before this sign.
    fn bare_length(self, line: &str) -> Option<usize> {
        let name = line[..line.find(self.0)?].trim_end_matches(is_space);
        let is_allowed = |c: char| is_letter(c) || c == '-' || PRIMES.contains(&c);
        let is_name = name.starts_with(char::is_alphabetic) && name.chars().all(is_allowed);
        is_name.then_some(name.len())
    }

    /// Whether three in four of the lines after the preamble have such a head, and one of those is
    /// used in a body. They must outnumber the `usual` heads.
    fn defines_rules(self, text: &str, starts: &[usize], usual: usize) -> bool {
        let is_preamble = |start: &&usize| self.head(text, **start).is_none();
        let starts = &starts[starts.iter().take_while(is_preamble).count()..];
        let heads = starts.iter().filter_map(|start| self.head(text, *start));
        let heads: Vec<Head> = heads.collect();
        if heads.len() <= usual || heads.len() * 4 < starts.len() * 3 {
            return false;
        }
        let bodies = heads
            .iter()
            .filter_map(|head| text[head.end..].lines().next());
        let mut symbols = FxHashSet::default();
        for body in bodies {
            symbols.extend(body.split(|c| !is_letter(c) && c != '-'));
            symbols.extend(body.matches(char::is_uppercase));
        }
        heads.iter().any(|head| symbols.contains(&*head.name))
    }

    /// Ford's arrow with slashes and no bars is a PEG's, whose choice is ordered.
    fn may_be_peg(self, text: &str) -> bool {
        matches!(self.0, "<-" | "<--" | "←" | "⟵") && text.contains('/') && !text.contains(" | ")
    }
}

fn has_usual_head(text: &str, start: usize) -> bool {
    Head::of_line(text, start).is_some_and(|head| !head.has_several_words())
}

/// Where the text of each line starts, unless a bar or its indentation makes it a continuation.
fn rule_starts(text: &str) -> Vec<usize> {
    let mut starts = Vec::new();
    let mut margin = usize::MAX;
    for (offset, line) in lines(text) {
        let content = line.trim_start_matches(is_space);
        let indentation = line.len() - content.len();
        if !content.is_empty() && !content.starts_with('|') && indentation <= margin {
            margin = indentation;
            starts.push(offset + indentation);
        }
    }
    starts
}
