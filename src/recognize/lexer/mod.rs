//! The lexer as ANTLR runs it: longest match, first rule wins, modes and commands.

mod dfa;
mod nfa;
mod witness;

use std::ops::Range;

pub use dfa::{Accept, Dfa, StateId};
pub use nfa::MatcherId;
use nfa::{Nfa, Node};
pub use witness::{Rivalry, Witness};

use crate::grammar::{Command, Grammar, ModeId, RuleId, TokenType};
use crate::source::{Budget, Diagnostic, Limit, Stop};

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

/// What the lexer carries from one match to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Modes {
    pub current: ModeId,
    saved: Vec<ModeId>,
    /// Whether a `more` has put the token in the making on another channel.
    hidden: bool,
}

impl Modes {
    pub fn starting_in(current: ModeId) -> Self {
        Self {
            current,
            ..Self::default()
        }
    }
}

/// What becomes of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Emit(TokenType),
    /// Skipped, or on a channel that the parser does not read.
    Drop,
    More,
    End,
    /// A `popMode` with no mode to return to.
    Fail,
}

#[derive(Debug)]
pub struct Lexer {
    nfa: Nfa,
    /// The token type of each rule that has one.
    types: Vec<Option<TokenType>>,
}

impl Lexer {
    pub fn new(grammar: &Grammar) -> Result<Self, Diagnostic> {
        let left_edges = grammar.left_edges();
        let tokens = grammar
            .rules()
            .filter(|(id, rule)| !rule.is_syntax() && grammar.vocabulary().named(*id).is_some());
        let mut looping = grammar
            .references()
            .reachable(tokens.map(|(id, _)| id.index()));
        looping.intersect_with(&left_edges.cyclic());
        if let Some(rule) = looping.ones().next().map(|at| grammar.rule(RuleId::at(at))) {
            let error =
                Diagnostic::error(format!("the lexer rule `{}` is left-recursive", rule.name))
                    .at(rule.name_span);
            return Err(error.help(
                "use a loop, or make it a parser rule by starting its name with a small letter",
            ));
        }
        let types = grammar
            .rules()
            .map(|(id, _)| grammar.vocabulary().named(id))
            .collect();
        Ok(Self {
            nfa: Nfa::new(grammar),
            types,
        })
    }

    pub fn start(&self, dfa: &mut Dfa, mode: ModeId) -> StateId {
        dfa.start(&self.nfa, mode)
    }

    /// The state after `next`, which is `None` at the end of the text.
    #[inline]
    pub fn step(&self, dfa: &mut Dfa, state: StateId, next: Option<char>) -> StateId {
        dfa.step(&self.nfa, state, next)
    }

    /// The state after all of `text`, read from the start of a token.
    pub fn run(&self, dfa: &mut Dfa, mode: ModeId, text: &str) -> StateId {
        let start = self.start(dfa, mode);
        text.chars()
            .fold(start, |state, c| self.step(dfa, state, Some(c)))
    }

    /// Each token rule and implied token, with its own type and its mode.
    pub fn matchers(&self) -> impl Iterator<Item = (MatcherId, TokenType, ModeId)> + '_ {
        self.nfa
            .matchers
            .iter()
            .enumerate()
            .map(|(at, matcher)| (MatcherId::at(at), matcher.token, matcher.mode))
    }

    pub fn own_type(&self, matcher: MatcherId) -> TokenType {
        self.nfa.matchers[matcher.index()].token
    }

    /// Runs the commands of a match.
    pub fn apply(&self, accept: Accept, modes: &mut Modes) -> Effect {
        let mut effect = Effect::Emit(self.own_type(accept.matcher));
        let Node::End(commands) = &self.nfa.nodes[accept.end.index()] else {
            return effect;
        };
        for command in commands {
            match *command {
                Command::Skip => effect = Effect::Drop,
                Command::More => effect = Effect::More,
                Command::End => effect = Effect::End,
                Command::Type(rule) => {
                    effect = self.types[rule.index()].map_or(Effect::Fail, Effect::Emit)
                }
                Command::Hide => modes.hidden = true,
                Command::Show => modes.hidden = false,
                Command::Mode(mode) => modes.current = mode,
                Command::PushMode(mode) => modes
                    .saved
                    .push(std::mem::replace(&mut modes.current, mode)),
                Command::PopMode => match modes.saved.pop() {
                    Some(mode) => modes.current = mode,
                    None => return Effect::Fail,
                },
            }
        }
        if effect != Effect::More && std::mem::take(&mut modes.hidden) {
            Effect::Drop
        } else {
            effect
        }
    }

    pub fn tokenize(&self, dfa: &mut Dfa, text: &str, budget: &Budget) -> Result<Tokens, Stop> {
        /// A rule that matches no character would match for ever, unless it changes the mode.
        const MOST_EMPTY_MATCHES: usize = 64;
        if budget
            .check(Limit::LexerStates, dfa.size().saturating_mul(2))
            .is_err()
        {
            *dfa = Dfa::default();
        }
        let (mut tokens, mut modes) = (Tokens::default(), Modes::default());
        let (mut start, mut at, mut steps, mut empty_matches) = (0, 0, 0, 0);
        let mut entry = (modes.current, self.start(dfa, modes.current));
        loop {
            if entry.0 != modes.current {
                entry = (modes.current, self.start(dfa, modes.current));
            }
            let (longest, read_to) = self.longest_match(dfa, entry.1, text, at, budget)?;
            steps += read_to - at;
            budget.check(Limit::LexerSteps, steps)?;
            let unreadable = start..text.ceil_char_boundary(read_to.max(at + 1));
            let Some((accept, end)) = longest else {
                // As in ANTLR, text that a `more` has taken is dropped if the input ends there.
                tokens.unreadable = (at < text.len()).then_some(unreadable);
                return Ok(tokens);
            };
            let effect = self.apply(accept, &mut modes);
            empty_matches = if end == at && !text.is_empty() {
                empty_matches + 1
            } else {
                0
            };
            if effect == Effect::Fail || empty_matches > MOST_EMPTY_MATCHES {
                tokens.list.truncate(
                    tokens
                        .list
                        .partition_point(|token| (token.start as usize) < start),
                );
                tokens.unreadable = Some(unreadable);
                return Ok(tokens);
            }
            if let Effect::Emit(kind) = effect {
                tokens.list.push(Token {
                    kind,
                    start: start as u32,
                    end: end as u32,
                });
            }
            if effect == Effect::End || (end == text.len() && (effect != Effect::More || end == at))
            {
                return Ok(tokens);
            }
            at = end;
            if effect != Effect::More {
                start = end;
            }
        }
    }

    /// The longest match at `at` with its end, and how far the automaton read.
    fn longest_match(
        &self,
        dfa: &mut Dfa,
        mut state: StateId,
        text: &str,
        at: usize,
        budget: &Budget,
    ) -> Result<(Option<(Accept, usize)>, usize), Stop> {
        let mut longest = dfa.accept(state).map(|accept| (accept, at));
        let (mut chars, mut end, mut size) = (text[at..].chars(), at, dfa.size());
        loop {
            let next = chars.next();
            state = self.step(dfa, state, next);
            if dfa.size() != size {
                size = dfa.size();
                budget.check(Limit::LexerStates, size)?;
            }
            if state == StateId::DEAD {
                return budget
                    .check(Limit::LexerStates, size)
                    .map(|()| (longest, end));
            }
            end += next.map_or(0, char::len_utf8);
            longest = dfa.accept(state).map(|accept| (accept, end)).or(longest);
            if next.is_none() {
                return Ok((longest, end));
            }
        }
    }
}
