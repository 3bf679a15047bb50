//! Writes tokens so that the real lexer gives them back.
//!
//! The lexer reads on past a match for as long as a longer one might come. The writer keeps the
//! automaton's state for each such unfinished *reading*, and refuses any text that would complete
//! one. After `<` there is a reading that waits for the `=` of `<=`. So `=` cannot follow at once,
//! and the writer tries the separators until one parts the two.
//!
//! Without a lexer, all that must be parted is a lexeme from the word that it would run into.

use std::ops::Range;

use super::lexicon::Lexicon;
use super::spacing::{Spacing, SpacingState};
use crate::grammar::{ModeId, TokenType, splits_word};
use crate::recognize::lexer::{Accept, Dfa, Effect, Lexer, Modes, StateId, Token};

// A usual text stays within these, so its lists never have to grow.
const USUAL_BYTES: usize = 128;
const USUAL_TOKENS: usize = 32;
const USUAL_READINGS: usize = 64;

/// Why a token could not be written. A piece of text that is not one token has no type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Clash {
    /// The first token and the second run together.
    Fused(Option<TokenType>, Option<TokenType>),
    /// The first is read as the second, or not as one token at all.
    Misread(Option<TokenType>, Option<TokenType>),
    /// A token would follow `EOF`.
    AfterEnd,
    /// A regex takes more or less than was written for it.
    Overrun,
    /// An exception takes the text away.
    Excepted,
    /// No alternative fits what is left of the bounds.
    DeadEnd,
}

/// What the lexer should make of a piece of text.
#[derive(Clone, Copy)]
pub struct ExpectedTokens {
    /// Its type and the mode that has it, if it must be just one token.
    pub token: Option<(TokenType, ModeId)>,
    pub count: u32,
    /// Whether the grammar spells it out, so that it is no name.
    pub is_keyword: bool,
    /// Whether it is a lexeme that must neither start nor end within a word.
    pub is_word: bool,
    /// Whether a space before it would be read as a part of it.
    pub takes_space: bool,
}

impl ExpectedTokens {
    /// One token of this type.
    pub fn token(kind: TokenType, mode: ModeId) -> Self {
        Self {
            token: Some((kind, mode)),
            ..Self::tokens(1)
        }
    }

    /// So many tokens of any types.
    pub fn tokens(count: u32) -> Self {
        Self {
            token: None,
            count,
            is_keyword: false,
            is_word: false,
            takes_space: false,
        }
    }
}

/// The state of a [`TextWriter`], to go back to.
#[derive(Clone, Debug, Default)]
pub struct TextWriterState {
    bytes: usize,
    tokens: usize,
    modes: Modes,
    /// The part of `TextWriter::readings` that is unfinished here.
    readings: Range<usize>,
    spacing: SpacingState,
    has_ended: bool,
    /// Whether the last piece is a lexeme that must not end within a word.
    ends_with_word: bool,
}

/// A piece of text on its way through the lexer.
struct Insertion<'a> {
    piece: &'a str,
    expected: ExpectedTokens,
    /// Unseen text that takes the lexer into the mode of the piece.
    bridge: Option<String>,
    is_at_end: bool,
}

/// How the lexer fared with new text.
enum Lexing {
    Complete,
    /// The text makes an earlier match longer.
    Fused,
    /// Some of it is no token, or only the beginning of one.
    Failed,
}

pub struct TextWriter<'a> {
    lexicon: &'a Lexicon,
    /// That of the lexicon, unless no spaces are wanted that are not needed.
    pub spacing: Spacing,
    lexer: Option<&'a Lexer>,
    dfa: &'a mut Dfa,
    pub text: String,
    pub tokens: Vec<Token>,
    /// The readings after each piece. The earlier ones are kept to go back to.
    readings: Vec<StateId>,
    now: TextWriterState,
}

impl<'a> TextWriter<'a> {
    pub fn new(lexicon: &'a Lexicon, lexer: Option<&'a Lexer>, dfa: &'a mut Dfa) -> Self {
        Self {
            lexicon,
            spacing: lexicon.spacing,
            lexer,
            dfa,
            text: String::with_capacity(USUAL_BYTES),
            tokens: Vec::with_capacity(USUAL_TOKENS),
            readings: Vec::with_capacity(USUAL_READINGS),
            now: TextWriterState::default(),
        }
    }

    pub fn mode(&self) -> ModeId {
        self.now.modes.current
    }

    pub fn state(&self) -> TextWriterState {
        self.now.clone()
    }

    pub fn rewind(&mut self, state: &TextWriterState) {
        self.text.truncate(state.bytes);
        self.tokens.truncate(state.tokens);
        self.readings.truncate(state.readings.end);
        self.now.clone_from(state);
    }

    /// Nothing may be written after this.
    pub fn end(&mut self) {
        self.now.has_ended = true;
    }

    /// Writes `piece`, after a separator if it needs one or reads better with one, and returns
    /// where it starts. `is_at_end` says that the piece counts on the end of the text.
    pub fn write(
        &mut self,
        piece: &str,
        expected: ExpectedTokens,
        is_at_end: bool,
    ) -> Result<usize, Clash> {
        if piece.is_empty() && expected.token.is_none() {
            return Ok(self.text.len());
        }
        if self.now.has_ended {
            return Err(Clash::AfterEnd);
        }
        let Some(lexer) = self.lexer else {
            let start = self.write_after(self.separator_for(piece, expected), piece, expected);
            self.now.has_ended = is_at_end;
            return Ok(start);
        };
        let mut spacing = self.now.spacing;
        let wants_space = spacing.advance(self.spacing, piece, expected.is_keyword);
        let insertion = Insertion {
            piece,
            expected,
            bridge: self.bridge_for(lexer, expected),
            is_at_end,
        };
        let start = self.insert(lexer, &insertion, wants_space)?;
        self.now.bytes = self.text.len();
        self.now.tokens = self.tokens.len();
        self.now.spacing = spacing;
        self.now.has_ended = is_at_end;
        Ok(start)
    }

    /// Where there is no lexer: writes `separator` and `piece`, and returns where that starts.
    pub fn write_after(&mut self, separator: &str, piece: &str, expected: ExpectedTokens) -> usize {
        (self.now.spacing, _) = self.spacing_after(piece, expected);
        self.text.push_str(separator);
        self.text.push_str(piece);
        self.now.bytes = self.text.len();
        self.now.ends_with_word = expected.is_word;
        self.text.len() - piece.len()
    }

    /// Where there is no lexer: what parts `piece` from the text so far.
    fn separator_for(&self, piece: &str, expected: ExpectedTokens) -> &'a str {
        let has_edge = self.now.ends_with_word || expected.is_word;
        if has_edge && splits_word(&self.text, piece) {
            let best = self.lexicon.separators(self.mode()).first();
            return best.map_or("", String::as_str);
        }
        let (_, wants_space) = self.spacing_after(piece, expected);
        if wants_space && self.lexicon.allows_spaces && !expected.takes_space {
            " "
        } else {
            ""
        }
    }

    /// Where there is no lexer: the state after `piece`, and whether a person would put a space
    /// before it.
    fn spacing_after(&self, piece: &str, expected: ExpectedTokens) -> (SpacingState, bool) {
        let mut state = self.now.spacing;
        if self.spacing == Spacing::None {
            return (state, false);
        }
        let wants_space = state.advance(self.spacing, piece, expected.is_keyword);
        let is_loose = |c: char| c.is_alphanumeric() && self.lexicon.loose_characters.contains(c);
        let is_loose = !expected.is_word && piece.parse().is_ok_and(is_loose);
        let continues_run = state.continues_run(piece, is_loose);
        (state, wants_space && !continues_run)
    }

    fn bridge_for(&self, lexer: &Lexer, expected: ExpectedTokens) -> Option<String> {
        let (_, mode) = expected.token?;
        if mode == self.mode() {
            return None;
        }
        self.lexicon.bridge(lexer, &self.now.modes, mode)
    }

    /// Tries a space if one is wanted, then no separator, and then each in turn. If none will do,
    /// the clash is that of the first try.
    fn insert(
        &mut self,
        lexer: &Lexer,
        insertion: &Insertion<'_>,
        wants_space: bool,
    ) -> Result<usize, Clash> {
        let before = self.state();
        let separators = self.lexicon.separators(self.mode());
        let skips_spaces = separators.first().is_some_and(|best| best == " ");
        let space = (wants_space && skips_spaces).then_some(" ");
        let others = separators.iter().map(String::as_str);
        let mut first_clash = None;
        for separator in space.into_iter().chain([""]).chain(others) {
            match self.insert_after(separator, lexer, insertion) {
                Ok(start) => return Ok(start),
                Err(clash) => first_clash = first_clash.or(Some(clash)),
            }
            self.rewind(&before);
        }
        debug_assert!(first_clash.is_some());
        Err(first_clash.unwrap_or(Clash::DeadEnd))
    }

    /// Writes `separator` and the piece, and checks what the lexer makes of them.
    fn insert_after(
        &mut self,
        separator: &str,
        lexer: &Lexer,
        insertion: &Insertion<'_>,
    ) -> Result<usize, Clash> {
        self.text.push_str(separator);
        if let Some(bridge) = &insertion.bridge {
            self.text.push_str(bridge);
        }
        let start = self.text.len();
        self.text.push_str(insertion.piece);
        let lexing = self.lex_new_text(lexer, insertion.is_at_end);

        let (earlier, read) = self.tokens.split_at(self.now.tokens);
        let kind = insertion.expected.token.map(|(kind, _)| kind);
        // A bridge may be the beginning of the token.
        let is_the_piece = |token: &Token| {
            token.end as usize == self.text.len()
                && (token.start as usize == start || insertion.bridge.is_some())
        };
        match (lexing, kind, read) {
            (Lexing::Fused, ..) => Err(Clash::Fused(earlier.last().map(|last| last.kind), kind)),
            (Lexing::Complete, Some(kind), [token])
                if token.kind == kind && is_the_piece(token) =>
            {
                Ok(token.start as usize)
            }
            (Lexing::Complete, None, _) if read.len() == insertion.expected.count as usize => {
                Ok(start)
            }
            (_, _, [other]) => Err(Clash::Misread(kind, Some(other.kind))),
            _ => Err(Clash::Misread(kind, None)),
        }
    }

    /// Lexes what has been added to the text since the last piece.
    fn lex_new_text(&mut self, lexer: &Lexer, is_at_end: bool) -> Lexing {
        let first_reading = self.readings.len();
        for at in self.now.readings.clone() {
            let Some(state) = self.continue_reading(lexer, self.readings[at], is_at_end) else {
                return Lexing::Fused;
            };
            if state != StateId::DEAD && !self.readings[first_reading..].contains(&state) {
                self.readings.push(state);
            }
        }
        let mut token_start = self.now.bytes;
        let mut at = self.now.bytes;
        while at < self.text.len() {
            let Some((accept, end)) = self.longest_match(lexer, at, is_at_end) else {
                return Lexing::Failed;
            };
            match lexer.apply(accept, &mut self.now.modes) {
                Effect::Emit(kind) => {
                    self.tokens.push(Token {
                        kind,
                        start: token_start as u32,
                        end: end as u32,
                    });
                    token_start = end;
                }
                Effect::Drop => token_start = end,
                Effect::More => {}
                Effect::End | Effect::Fail => return Lexing::Failed,
            }
            at = end;
        }
        self.now.readings = first_reading..self.readings.len();
        if token_start == at {
            Lexing::Complete
        } else {
            Lexing::Failed
        }
    }

    /// The state of an earlier reading after the new text, or `None` if that completes it.
    fn continue_reading(
        &mut self,
        lexer: &Lexer,
        mut state: StateId,
        is_at_end: bool,
    ) -> Option<StateId> {
        for next in input(&self.text[self.now.bytes..], is_at_end) {
            state = lexer.step(self.dfa, state, next);
            if self.dfa.accept(state).is_some() {
                return None;
            }
            if state == StateId::DEAD {
                break;
            }
        }
        Some(state)
    }

    /// The longest match from the byte `from` on, and its end. If a longer one might still come,
    /// that is kept as a reading.
    fn longest_match(
        &mut self,
        lexer: &Lexer,
        from: usize,
        is_at_end: bool,
    ) -> Option<(Accept, usize)> {
        let mut state = lexer.start(self.dfa, self.now.modes.current);
        let mut end = from;
        let mut longest = None;
        for next in input(&self.text[from..], is_at_end) {
            state = lexer.step(self.dfa, state, next);
            if state == StateId::DEAD {
                break;
            }
            end += next.map_or(0, char::len_utf8);
            if let Some(accept) = self.dfa.accept(state) {
                longest = Some((accept, end));
            }
        }
        if state != StateId::DEAD {
            self.readings.push(state);
        }
        longest
    }
}

/// What the lexer is fed: the characters of `text`, and `None` for the end of the whole text.
fn input(text: &str, is_at_end: bool) -> impl Iterator<Item = Option<char>> {
    text.chars().map(Some).chain(is_at_end.then_some(None))
}
