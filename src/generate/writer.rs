//! Writes tokens so that the real lexer gives them back.
//!
//! The lexer reads on past a match for as long as a longer one might come. The writer keeps those
//! unfinished readings, and refuses any text that would complete one.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::spacing::{Context, Spacing};
use crate::grammar::{ModeId, Role, RuleId, TokenType};
use crate::recognize::Recognizer;
use crate::recognize::lexer::{
    Accept, Dfa, Effect, Lexer, MatcherId, Modes, StateId, Token, Witness,
};
use crate::source::words::listed;
use crate::source::{Budget, Stop};

/// What is known of a grammar's tokens before any is written.
#[derive(Debug)]
pub struct Lexicon {
    pub spacing: Spacing,
    /// The tokens that the lexer never gives, and why.
    dead: FxHashMap<TokenType, String>,
    /// For each mode, texts that the parser does not see and that leave the mode as it is. The best come first.
    separators: Vec<Vec<String>>,
    /// For each mode, texts that the parser does not see and that change it.
    bridges: Vec<Vec<(String, Accept)>>,
    /// A shortest text of each token that has one, and the mode that has it.
    examples: FxHashMap<TokenType, Vec<(String, ModeId)>>,
    /// Whether some token is made of several matches.
    pub has_more: bool,
}

/// The tokens that examples are wanted of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenScope {
    /// Those that the start rule leads to.
    Used,
    All,
}

impl Lexicon {
    pub fn new(
        recognizer: &Recognizer,
        excluded: &[RuleId],
        tokens: TokenScope,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (grammar, cfg) = (&recognizer.grammar, &recognizer.cfg);
        let (separators, bridges) = (
            vec![Vec::new(); grammar.lexer.modes.len()],
            vec![Vec::new(); grammar.lexer.modes.len()],
        );
        let mut lexicon = Self {
            spacing: Spacing::of(recognizer),
            dead: FxHashMap::default(),
            examples: FxHashMap::default(),
            separators,
            bridges,
            has_more: false,
        };
        let Some(lexer) = &recognizer.lexer else {
            return Ok(lexicon);
        };
        let (dfa, vocabulary) = (&mut *recognizer.dfa(), grammar.vocabulary());
        let token_of = |nonterminal: &crate::grammar::Nonterminal| {
            if let Role::Token(token) = nonterminal.role {
                Some(token)
            } else {
                None
            }
        };
        let used: FxHashSet<TokenType> = cfg.nonterminals.iter().filter_map(token_of).collect();
        let is_allowed = |matcher: MatcherId| {
            vocabulary
                .rule_of(lexer.own_type(matcher))
                .is_none_or(|rule| !excluded.contains(&rule))
        };
        let mut alive = FxHashSet::default();
        for (matcher, own, mode) in lexer
            .matchers()
            .filter(|(matcher, ..)| is_allowed(*matcher))
        {
            budget.poll()?;
            let gives: Vec<Option<TokenType>> = match vocabulary.rule_of(own) {
                Some(rule) => grammar
                    .rule(rule)
                    .alternatives
                    .iter()
                    .map(|a| vocabulary.named(a.yields(rule)?))
                    .collect(),
                None => vec![Some(own)],
            };
            if tokens == TokenScope::Used
                && gives
                    .iter()
                    .all(|token| token.is_some_and(|token| !used.contains(&token)))
            {
                continue;
            }
            match lexer.witness(dfa, matcher) {
                Witness::Shadowed(winners) => {
                    let winners = listed(
                        winners
                            .into_iter()
                            .map(|winner| grammar.show_token(lexer.own_type(winner))),
                        "or",
                    );
                    let why = format!(
                        "the lexer reads every text of {} as {winners}",
                        grammar.show_token(own)
                    );
                    lexicon.dead.extend(
                        gives
                            .into_iter()
                            .flatten()
                            .map(|token| (token, why.clone())),
                    );
                    continue;
                }
                Witness::Text(text, accept) => {
                    gives.iter().flatten().for_each(|token| {
                        lexicon
                            .examples
                            .entry(*token)
                            .or_default()
                            .push((text.clone(), mode))
                    });
                    lexicon.add_unseen(lexer, text, accept, mode);
                }
                Witness::Unknown => {}
            }
            alive.extend(gives.into_iter().flatten());
        }
        lexicon.dead.retain(|token, _| !alive.contains(token));
        for token in used.difference(&alive) {
            lexicon.dead.entry(*token).or_insert_with(|| {
                format!(
                    "the lexer never gives the token {}",
                    grammar.show_token(*token)
                )
            });
        }
        for (mode, separators) in lexicon.separators.iter_mut().enumerate() {
            let is_unseen = |text: &&str| {
                let (state, mut modes) = (
                    lexer.run(dfa, ModeId::at(mode), text),
                    Modes::starting_in(ModeId::at(mode)),
                );
                let accept = dfa
                    .accept(state)
                    .filter(|accept| is_allowed(accept.matcher));
                accept.is_some_and(|accept| {
                    lexer.apply(accept, &mut modes) == Effect::Drop
                        && modes == Modes::starting_in(ModeId::at(mode))
                })
            };
            separators.sort_by_key(String::len);
            let ended: Vec<String> = separators
                .iter()
                .map(|comment| format!("{comment}\n"))
                .collect();
            let spaces = [" ", "\n", "\t", "\r\n"]
                .into_iter()
                .filter(is_unseen)
                .map(str::to_owned);
            *separators = spaces
                .chain(std::mem::take(separators).into_iter().take(4))
                .chain(ended.into_iter().take(4))
                .collect();
        }
        Ok(lexicon)
    }

    fn add_unseen(&mut self, lexer: &Lexer, text: String, accept: Accept, mode: ModeId) {
        let mut modes = Modes::starting_in(mode);
        let effect = lexer.apply(accept, &mut modes);
        self.has_more |= effect == Effect::More;
        match effect {
            Effect::Drop if modes == Modes::starting_in(mode) => {
                self.separators[mode.index()].push(text)
            }
            Effect::Drop | Effect::More | Effect::Fail => {
                self.bridges[mode.index()].push((text, accept))
            }
            Effect::Emit(_) | Effect::End => {}
        }
    }

    pub fn examples(&self, token: TokenType) -> &[(String, ModeId)] {
        self.examples.get(&token).map_or(&[], Vec::as_slice)
    }

    pub fn is_dead(&self, token: TokenType) -> bool {
        self.dead.contains_key(&token)
    }

    pub fn why_dead(&self, token: TokenType) -> Option<&str> {
        self.dead.get(&token).map(String::as_str)
    }

    /// A shortest run of unseen texts that takes the lexer from `from` into the mode `to`.
    fn bridge(&self, lexer: &Lexer, from: &Modes, to: ModeId) -> Option<String> {
        let (mut open, mut seen) = (
            VecDeque::from([(from.clone(), String::new())]),
            FxHashSet::default(),
        );
        while let Some((modes, text)) = open.pop_front().filter(|_| seen.len() < 200) {
            for (piece, accept) in &self.bridges[modes.current.index()] {
                let mut next = modes.clone();
                if matches!(lexer.apply(*accept, &mut next), Effect::Drop | Effect::More)
                    && seen.insert(next.clone())
                {
                    if next.current == to {
                        return Some(text + piece);
                    }
                    open.push_back((next, format!("{text}{piece}")));
                }
            }
        }
        None
    }
}

/// Why a token could not be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Clash {
    /// The first token and the second run together.
    Fused(Option<TokenType>, Option<TokenType>),
    /// The first is read as the second, or not as one token at all.
    Misread(Option<TokenType>, Option<TokenType>),
    AfterEnd,
    /// A regex takes more or less than was written for it.
    Overrun,
    Excepted,
    /// No alternative fits what is left of the bounds.
    DeadEnd,
}

/// The state of a [`Writer`], to go back to.
#[derive(Clone, Debug, Default)]
pub struct Mark {
    bytes: usize,
    tokens: usize,
    modes: Modes,
    /// The part of `Writer::readings` that is unfinished here.
    readings: Range<usize>,
    last: Context,
    has_ended: bool,
}

/// What a piece of text is meant to be.
#[derive(Clone, Copy)]
pub struct ExpectedTokens {
    /// Its type and the mode that has it, if it must be just one token.
    pub token: Option<(TokenType, ModeId)>,
    pub count: u32,
    /// Whether the grammar spells it out, so that it is no name.
    pub is_keyword: bool,
}

impl ExpectedTokens {
    pub fn token(kind: TokenType, mode: ModeId) -> Self {
        Self {
            token: Some((kind, mode)),
            ..Self::tokens(1)
        }
    }

    pub fn tokens(count: u32) -> Self {
        Self {
            token: None,
            count,
            is_keyword: false,
        }
    }
}

pub struct Writer<'a> {
    lexicon: &'a Lexicon,
    lexer: Option<&'a Lexer>,
    dfa: &'a mut Dfa,
    pub text: String,
    pub tokens: Vec<Token>,
    readings: Vec<StateId>,
    now: Mark,
}

impl<'a> Writer<'a> {
    pub fn new(lexicon: &'a Lexicon, lexer: Option<&'a Lexer>, dfa: &'a mut Dfa) -> Self {
        let (text, tokens, readings) = (
            String::with_capacity(128),
            Vec::with_capacity(32),
            Vec::with_capacity(64),
        );
        Self {
            lexicon,
            lexer,
            dfa,
            text,
            tokens,
            readings,
            now: Mark::default(),
        }
    }

    pub fn mode(&self) -> ModeId {
        self.now.modes.current
    }

    pub fn mark(&self) -> Mark {
        self.now.clone()
    }

    pub fn rewind(&mut self, mark: &Mark) {
        self.text.truncate(mark.bytes);
        self.tokens.truncate(mark.tokens);
        self.readings.truncate(mark.readings.end);
        self.now.clone_from(mark);
    }

    /// Nothing may be written after this.
    pub fn end(&mut self) {
        self.now.has_ended = true;
    }

    /// Writes `piece`, after a separator if it needs one or reads better with one. Returns where it starts.
    /// `ends` says that the piece counts on the end of the text.
    pub fn write(
        &mut self,
        piece: &str,
        meant: ExpectedTokens,
        ends: bool,
    ) -> Result<usize, Clash> {
        if piece.is_empty() && meant.token.is_none() {
            return Ok(self.text.len());
        }
        if self.now.has_ended {
            return Err(Clash::AfterEnd);
        }
        let (space, last) = self
            .lexicon
            .spacing
            .before(self.now.last, piece, meant.is_keyword);
        let start = match self.lexer {
            Some(lexer) => self.write_tokens(lexer, piece, meant, space, ends)?,
            None => {
                self.text.extend(space.then_some(' '));
                self.text.push_str(piece);
                self.text.len() - piece.len()
            }
        };
        (
            self.now.bytes,
            self.now.tokens,
            self.now.last,
            self.now.has_ended,
        ) = (self.text.len(), self.tokens.len(), last, ends);
        Ok(start)
    }

    fn write_tokens(
        &mut self,
        lexer: &Lexer,
        piece: &str,
        meant: ExpectedTokens,
        space: bool,
        ends: bool,
    ) -> Result<usize, Clash> {
        let (lexicon, before) = (self.lexicon, self.mark());
        let (kind, mode) = meant.token.unzip();
        let bridge = mode
            .filter(|mode| *mode != self.mode())
            .and_then(|mode| lexicon.bridge(lexer, &before.modes, mode));
        let separators = lexicon.separators[self.mode().index()]
            .iter()
            .map(String::as_str);
        let liked = separators
            .clone()
            .next()
            .filter(|first| space && *first == " ");
        let mut clash = Clash::Misread(kind, None);
        for (attempt, separator) in liked.into_iter().chain([""]).chain(separators).enumerate() {
            self.text
                .extend([separator, bridge.as_deref().unwrap_or(""), piece]);
            let is_read = self.read_on(lexer, before.bytes, ends);
            let (read, start) = (&self.tokens[before.tokens..], self.text.len() - piece.len());
            let is_own = |token: &Token| {
                token.end as usize == self.text.len()
                    && (token.start as usize == start || bridge.is_some())
            };
            let outcome = match (is_read, kind, read) {
                (Err(()), ..) => Err(Clash::Fused(
                    self.tokens[..before.tokens].last().map(|token| token.kind),
                    kind,
                )),
                (Ok(true), Some(kind), [token]) if token.kind == kind && is_own(token) => {
                    Ok(token.start as usize)
                }
                (Ok(true), None, _) if read.len() == meant.count as usize => Ok(start),
                (_, _, [other]) => Err(Clash::Misread(kind, Some(other.kind))),
                _ => Err(Clash::Misread(kind, None)),
            };
            match outcome {
                Ok(start) => return Ok(start),
                Err(found) if attempt == 0 => clash = found,
                Err(_) => {}
            }
            self.rewind(&before);
        }
        Err(clash)
    }

    /// Lexes the text from `from` on. An error if that lengthens an earlier match; `false` if it cannot be lexed.
    fn read_on(&mut self, lexer: &Lexer, from: usize, ends: bool) -> Result<bool, ()> {
        let (first_new, dfa) = (self.readings.len(), &mut *self.dfa);
        let input = |from: usize| {
            self.text[from..]
                .chars()
                .map(Some)
                .chain(ends.then_some(None))
        };
        for at in self.now.readings.clone() {
            let mut state = self.readings[at];
            for next in input(from) {
                state = lexer.step(dfa, state, next);
                if dfa.accept(state).is_some() {
                    return Err(());
                } else if state == StateId::DEAD {
                    break;
                }
            }
            self.readings.extend(
                (state != StateId::DEAD && !self.readings[first_new..].contains(&state))
                    .then_some(state),
            );
        }
        let (mut start, mut at) = (from, from);
        while at < self.text.len() {
            let (mut state, mut end, mut longest) =
                (lexer.start(dfa, self.now.modes.current), at, None);
            for next in input(at) {
                state = lexer.step(dfa, state, next);
                if state == StateId::DEAD {
                    break;
                }
                end += next.map_or(0, char::len_utf8);
                longest = dfa.accept(state).map(|accept| (accept, end)).or(longest);
            }
            self.readings
                .extend((state != StateId::DEAD).then_some(state));
            let Some((accept, end)) = longest else {
                return Ok(false);
            };
            match lexer.apply(accept, &mut self.now.modes) {
                Effect::Emit(kind) => self.tokens.push(Token {
                    kind,
                    start: std::mem::replace(&mut start, end) as u32,
                    end: end as u32,
                }),
                Effect::Drop => start = end,
                Effect::More => {}
                Effect::End | Effect::Fail => return Ok(false),
            }
            at = end;
        }
        self.now.readings = first_new..self.readings.len();
        Ok(start == at)
    }
}
