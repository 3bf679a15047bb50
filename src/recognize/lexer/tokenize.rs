//! Cutting a text into tokens.
//!
//! The automaton reads on until no rule can match any more, and the last match on the way is the
//! longest. With the tokens `'.'` and `'...'`, it reads both dots of `..x`, fails at the `x`, and
//! falls back to the first dot. The next match starts where that one ended.

use std::ops::Range;

use super::Lexer;
use super::commands::{Effect, Modes};
use super::dfa::{Accept, Dfa, StateId};
use crate::grammar::TokenType;
use crate::source::{Budget, Limit, Stop};

/// A rule that matches no character would match for ever, unless it changes the mode. No real
/// lexer changes its mode this often in one place.
const MOST_EMPTY_MATCHES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenType,
    pub start: u32,
    pub end: u32,
}

/// The tokens that the parser sees, up to the first text that the lexer cannot read.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    pub list: Vec<Token>,
    pub unreadable: Option<Range<usize>>,
}

#[derive(Clone, Copy)]
struct TokenMatch {
    accept: Accept,
    end: usize,
}

/// What the automaton found from one place in the text.
struct Probe {
    longest: Option<TokenMatch>,
    /// How far it read, which may be past the end of the match.
    read_to: usize,
}

impl Tokens {
    #[inline]
    fn push(&mut self, kind: TokenType, bytes: Range<usize>) {
        self.list.push(Token {
            kind,
            start: bytes.start as u32,
            end: bytes.end as u32,
        });
    }

    /// Ends the tokens before `unreadable`, without the empty ones that were made at its start.
    fn cut_at(mut self, unreadable: Range<usize>) -> Self {
        let is_before = |token: &Token| (token.start as usize) < unreadable.start;
        self.list.truncate(self.list.partition_point(is_before));
        self.unreadable = Some(unreadable);
        self
    }
}

impl Lexer {
    pub fn tokenize(&self, dfa: &mut Dfa, text: &str, budget: &Budget) -> Result<Tokens, Stop> {
        forget_if_half_full(dfa, budget);
        let mut tokens = Tokens::default();
        let mut modes = Modes::default();
        // A token starts before its last match does if a `more` has taken its first part.
        let mut token_start = 0;
        let mut at = 0;
        let mut steps = 0;
        let mut empty_matches = 0;
        let mut start_state = self.start(dfa, modes.current);
        loop {
            let probe = self.probe(dfa, start_state, text, at, budget)?;
            steps += probe.read_to - at;
            budget.check(Limit::LexerSteps, steps)?;
            let unreadable = || token_start..text.ceil_char_boundary(probe.read_to.max(at + 1));
            let Some(TokenMatch { accept, end }) = probe.longest else {
                // As in ANTLR, text that a `more` has taken is dropped if the input ends there.
                tokens.unreadable = (at < text.len()).then(unreadable);
                return Ok(tokens);
            };
            let mode = modes.current;
            let effect = self.apply(accept, &mut modes);
            let is_stalled = end == at && !text.is_empty();
            empty_matches = if is_stalled { empty_matches + 1 } else { 0 };
            if effect == Effect::Fail || empty_matches > MOST_EMPTY_MATCHES {
                return Ok(tokens.cut_at(unreadable()));
            }
            if let Effect::Emit(kind) = effect {
                tokens.push(kind, token_start..end);
            }
            // After a `more` at the end of the text, a rule that matches `EOF` may end the token.
            let is_last = end == text.len() && (effect != Effect::More || end == at);
            if effect == Effect::End || is_last {
                return Ok(tokens);
            }
            at = end;
            if effect != Effect::More {
                token_start = end;
            }
            if modes.current != mode {
                start_state = self.start(dfa, modes.current);
            }
        }
    }

    /// Runs the automaton from `state` on the text from `at`, until no rule can match any more.
    fn probe(
        &self,
        dfa: &mut Dfa,
        mut state: StateId,
        text: &str,
        at: usize,
        budget: &Budget,
    ) -> Result<Probe, Stop> {
        let match_to = |end| move |accept| TokenMatch { accept, end };
        let mut longest = dfa.accept(state).map(match_to(at));
        let mut chars = text[at..].chars();
        let mut read_to = at;
        let mut size = dfa.size();
        loop {
            let next = chars.next();
            state = self.step(dfa, state, next);
            if dfa.size() != size {
                size = dfa.size();
                budget.check(Limit::LexerStates, size)?;
            }
            if state == StateId::DEAD {
                budget.check(Limit::LexerStates, size)?;
                return Ok(Probe { longest, read_to });
            }
            read_to += next.map_or(0, char::len_utf8);
            longest = dfa.accept(state).map(match_to(read_to)).or(longest);
            if next.is_none() {
                return Ok(Probe { longest, read_to });
            }
        }
    }
}

/// What earlier texts have built may use only half the limit, so that this one has the other half.
fn forget_if_half_full(dfa: &mut Dfa, budget: &Budget) {
    let doubled = dfa.size().saturating_mul(2);
    if budget.check(Limit::LexerStates, doubled).is_err() {
        *dfa = Dfa::default();
    }
}
