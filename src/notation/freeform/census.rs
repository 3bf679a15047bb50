//! Counts of the things that a file's habits with signs are told by.

use super::Family;
use super::layout::{Statement, all_pairs, all_tokens};
use super::signs;
use super::token::{Token, TokenKind};
use super::words::{self, Words};

/// A file that quotes its signs may forget to this often. More bare signs are a habit of its own.
const MOST_SLIPS: usize = 2;
/// And it quotes at least this many signs for each that it forgets.
const QUOTED_PER_SLIP: usize = 4;

pub struct Census {
    pub has_quotes: bool,
    /// The literals that are nothing but signs.
    quoted_signs: Vec<String>,
    /// The bare signs that could be no operator.
    strays: usize,
    /// The bare commas after a symbol.
    pub commas: usize,
    /// The places where two symbols stand side by side, words aside, which may be one name.
    pub neighbours: usize,
}

/// Whether a literal is nothing but signs, as `"("` and `":="` are.
pub fn is_quoted_sign(token: &Token<'_>) -> bool {
    let is_signs = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_punctuation());
    token.quoted().is_some_and(is_signs)
}

fn are_neighbours(one: &Token<'_>, other: &Token<'_>) -> bool {
    one.ends_symbol() && other.is_symbol() && !(one.is_word() && other.is_word())
}

impl Census {
    pub fn of(statements: &[Statement<'_>]) -> Self {
        let signs = all_tokens(statements).filter(|token| is_quoted_sign(token));
        let commas =
            all_pairs(statements).filter(|(one, other)| one.ends_symbol() && other.is(','));
        let neighbours = all_pairs(statements).filter(|(one, other)| are_neighbours(one, other));
        let mut census = Self {
            has_quotes: all_tokens(statements).any(|token| token.quoted().is_some()),
            quoted_signs: signs.filter_map(Token::quoted).map(str::to_owned).collect(),
            strays: 0,
            commas: commas.count(),
            neighbours: neighbours.count(),
        };
        for statement in statements {
            let strays = (0..statement.body.len()).filter(|at| census.is_stray(statement, *at));
            census.strays += strays.count();
        }
        census
    }

    /// Whether the token at `at` is a sign that makes no sense as an operator where it stands.
    fn is_stray(&self, statement: &Statement<'_>, at: usize) -> bool {
        let body = &statement.body;
        let Some(sign) = body[at].sign() else {
            return false;
        };
        let previous = body[..at].last();
        let follows_symbol =
            previous.is_some_and(|token| token.ends_symbol() || token.is_one_of("*+?"));
        let follows_count = previous.is_some_and(Token::is_number);
        let stands_between = body.get(at + 1).is_some_and(Token::starts_symbol)
            && !signs::looks_like_suffix(statement, at);
        // With commas or quoted signs about, a sign between two symbols is likely an operator too.
        let is_formal = self.commas > 0 || self.quotes_some_sign();
        match sign {
            '(' | ')' | '[' | ']' | '{' | '}' => false,
            ';' | '.' => at + 1 < body.len(),
            '*' if follows_count => !self.has_quotes,
            '*' | '+' | '?' => !follows_symbol || stands_between && !is_formal,
            ',' => !follows_symbol && !is_formal,
            '-' | '–' | '−' | '/' | '!' => !self.has_quotes || !follows_symbol && !is_formal,
            _ => true,
        }
    }

    /// Whether the file leaves no terminal sign bare.
    pub fn shows_quoted_signs(
        &self,
        statements: &[Statement<'_>],
        words: &Words,
        family: Family,
    ) -> bool {
        if self.quotes_some_sign() {
            return self.strays <= MOST_SLIPS
                && self.strays * QUOTED_PER_SLIP <= self.quoted_signs.len();
        }
        // It quotes no sign, which says nothing against it if it has none.
        let is_marked_terminal = |token: &Token<'_>| {
            token.is_symbol() && !token.is_name() && !matches!(token.kind, TokenKind::Epsilon)
        };
        let marks_all_terminals =
            all_tokens(statements).any(is_marked_terminal) && !words.has_bare_terminals();
        let names_its_signs = all_tokens(statements).any(words::names_a_sign);
        let is_iso = family == Family::Ebnf && self.commas > 0;
        self.strays == 0 && (marks_all_terminals || names_its_signs || is_iso)
    }

    pub fn quotes_some_sign(&self) -> bool {
        !self.quoted_signs.is_empty()
    }

    pub fn quotes_any_of(&self, signs: &[char]) -> bool {
        let mut quoted = self.quoted_signs.iter();
        quoted.any(|text| text.parse().is_ok_and(|sign| signs.contains(&sign)))
    }
}
