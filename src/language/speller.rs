//! Turns terminals into letters, and words of letters into texts.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::generate::{ExpectedTokens, Lexicon, Spacing, TextWriter, TokenScope};
use crate::grammar::{Case, Cfg, CharSet, ModeId, RuleId, Terminal, TokenType};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

const PRINTABLE_ASCII: RangeInclusive<char> = ' '..='~';

/// What the length of a text is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// Each has one spelling.
    Tokens,
    Characters,
}

/// A token or a character. Words are listed in the order of their letters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Letter {
    /// Printable ASCII comes before all else.
    is_unusual: bool,
    text: String,
    token: Option<TokenType>,
    start: TokenStart,
}

/// What a letter begins, in a grammar with lexemes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum TokenStart {
    /// It goes on with the token before it.
    None,
    /// A terminal of a phrase, or a lexeme of one character.
    Terminal,
    /// A lexeme that neither starts nor ends within a word.
    Word,
}

impl Letter {
    fn new(text: impl Into<String>, token: Option<TokenType>) -> Self {
        let text = text.into();
        Self {
            is_unusual: !text.chars().all(|c| PRINTABLE_ASCII.contains(&c)),
            text,
            token,
            start: TokenStart::None,
        }
    }

    pub(super) fn starting(&self, start: TokenStart) -> Self {
        Self {
            start,
            ..self.clone()
        }
    }
}

/// The letters that can stand at one place of a terminal.
pub(super) struct LetterChoice {
    pub letters: Vec<Letter>,
    /// Whether there are more.
    pub is_cut: bool,
}

impl LetterChoice {
    pub(super) fn only(text: impl Into<String>) -> Self {
        Self {
            letters: vec![Letter::new(text, None)],
            is_cut: false,
        }
    }
}

pub struct Speller<'a> {
    pub(super) recognizer: &'a Recognizer,
    pub(super) unit: Unit,
    lexicon: Lexicon,
    /// One character for each kind that matters, if not all are wanted.
    alphabet: Option<&'a [char]>,
    /// Where tokens are counted, the texts that stand for all of each long lexeme's.
    pub(super) lexeme_texts: FxHashMap<RuleId, Vec<String>>,
}

impl<'a> Speller<'a> {
    /// `others` are rules whose tokens are needed too.
    pub fn new(
        recognizer: &'a Recognizer,
        others: &[RuleId],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let tokens = if others.is_empty() {
            TokenScope::Used
        } else {
            TokenScope::All
        };
        let mut lexicon = Lexicon::new(recognizer, &[], tokens, budget)?;
        let has_lexer = recognizer.lexer.is_some();
        // A regex is enumerated character by character, and no space may come between those.
        let has_regex = !has_lexer && recognizer.cfg.spellings.iter().any(Option::is_some);
        let has_lexemes = recognizer.lexemes.are_tokens();
        if has_regex && !has_lexemes {
            lexicon.spacing = Spacing::None;
        }
        let unit = if has_lexer || (lexicon.spacing != Spacing::None && !has_lexemes) {
            Unit::Tokens
        } else {
            Unit::Characters
        };
        Ok(Self {
            recognizer,
            unit,
            lexicon,
            alphabet: None,
            lexeme_texts: FxHashMap::default(),
        })
    }

    /// Writes no space that is not needed.
    pub fn compact(mut self) -> Self {
        self.lexicon.spacing = Spacing::None;
        self
    }

    pub(super) fn counting(mut self, unit: Unit) -> Self {
        self.unit = unit;
        self
    }

    /// Whether long lexemes and the regexes of phrases are each one letter.
    pub(super) fn samples_lexemes(&self) -> bool {
        self.unit == Unit::Tokens && self.recognizer.lexemes.are_tokens()
    }

    /// Takes only the characters of `alphabet` from any set.
    pub fn with_alphabet(mut self, alphabet: &'a [char]) -> Self {
        self.alphabet = Some(alphabet);
        self
    }

    /// A shortest word of a terminal. A regex has no letters of its own, and gets a stand-in.
    pub fn example(&self, terminal: &Terminal) -> Option<Vec<Letter>> {
        match terminal {
            Terminal::Set(set) => Some(vec![Letter::new(set.example()?, None)]),
            Terminal::Literal(text, Case::Insensitive) => {
                self.example(&Terminal::Literal(text.clone(), Case::Sensitive))
            }
            Terminal::Pattern(pattern) if pattern.may_be_empty() => Some(Vec::new()),
            Terminal::Pattern(_) => Some(vec![Letter::new("?", None)]),
            _ => {
                let places = self.choices(terminal, 1).into_iter();
                places.map(|own| own.letters.into_iter().min()).collect()
            }
        }
    }

    /// The letters for each place of a terminal, with at most `most` from a set.
    pub(super) fn choices(&self, terminal: &Terminal, most: usize) -> Vec<LetterChoice> {
        match terminal {
            Terminal::Tokens(types) => vec![self.token_choice(types)],
            Terminal::Literal(text, _) if self.unit == Unit::Tokens => {
                vec![LetterChoice::only(text)]
            }
            Terminal::Literal(text, Case::Sensitive) => {
                text.chars().map(LetterChoice::only).collect()
            }
            Terminal::Literal(text, Case::Insensitive) => text
                .chars()
                .map(|c| self.set_choice(&CharSet::either_case(c), most))
                .collect(),
            Terminal::Set(set) => vec![self.set_choice(set, most)],
            Terminal::Eof | Terminal::Pattern(_) => Vec::new(),
        }
    }

    fn token_choice(&self, types: &[TokenType]) -> LetterChoice {
        let letter = |token: &TokenType| {
            let (text, _) = self.lexicon.examples(*token).first()?;
            Some(Letter::new(text, Some(*token)))
        };
        LetterChoice {
            letters: types.iter().filter_map(letter).collect(),
            is_cut: false,
        }
    }

    fn set_choice(&self, set: &CharSet, most: usize) -> LetterChoice {
        let letter = |c: char| Letter::new(c, None);
        if let Some(alphabet) = self.alphabet {
            let members = alphabet.iter().copied().filter(|c| set.contains(*c));
            return LetterChoice {
                letters: members.map(letter).collect(),
                is_cut: false,
            };
        }
        let usual = PRINTABLE_ASCII.filter(|c| set.contains(*c));
        let unusual = set.chars().filter(|c| !PRINTABLE_ASCII.contains(c));
        let letters: Vec<Letter> = usual.chain(unusual).take(most).map(letter).collect();
        LetterChoice {
            is_cut: letters.len() != set.len(),
            letters,
        }
    }

    /// The text of a word, unless the lexer would read that as other tokens.
    pub(super) fn spell<'l>(&self, letters: impl Iterator<Item = &'l Letter>) -> Option<String> {
        if self.recognizer.lexemes.are_tokens() {
            return self.spell_marked(letters, self.lexicon.spacing);
        }
        if self.unit == Unit::Characters {
            return Some(letters.map(|letter| letter.text.as_str()).collect());
        }
        let dfa = &mut *self.recognizer.dfa();
        let mut writer = TextWriter::new(&self.lexicon, self.recognizer.lexer.as_ref(), dfa);
        for letter in letters {
            let (text, mut expected) = self.spelling(letter, writer.mode());
            expected.is_keyword = text.len() > 1 || !text.starts_with(char::is_alphanumeric);
            writer.write(text, expected, false).ok()?;
        }
        Some(writer.text)
    }

    /// The text of a word whose letters say where its tokens start.
    pub(super) fn spell_marked<'l>(
        &self,
        letters: impl Iterator<Item = &'l Letter>,
        spacing: Spacing,
    ) -> Option<String> {
        let dfa = &mut *self.recognizer.dfa();
        let mut writer = TextWriter::new(&self.lexicon, None, dfa);
        writer.spacing = spacing;
        let mut letters = letters.peekable();
        while let Some(first) = letters.next() {
            let mut token = first.text.clone();
            while let Some(next) = letters.next_if(|next| next.start == TokenStart::None) {
                token.push_str(&next.text);
            }
            let is_word = first.start == TokenStart::Word;
            let expected = ExpectedTokens {
                is_keyword: !is_word,
                is_word,
                ..ExpectedTokens::tokens(1)
            };
            writer.write(&token, expected, false).ok()?;
        }
        Some(writer.text)
    }

    /// The text of a letter, in the lexer mode `current` if it has one there, and how to read it.
    fn spelling<'l>(&'l self, letter: &'l Letter, current: ModeId) -> (&'l str, ExpectedTokens) {
        if let Some(token) = letter.token {
            let examples = self.lexicon.examples(token);
            let in_mode = examples.iter().find(|(_, mode)| *mode == current);
            if let Some((text, mode)) = in_mode.or(examples.first()) {
                return (text, ExpectedTokens::token(token, *mode));
            }
        }
        (&letter.text, ExpectedTokens::tokens(1))
    }

    /// Like `spell`, for a rule that may begin in any lexer mode.
    pub fn spell_anywhere(&self, letters: &[Letter]) -> Option<String> {
        let spelled = self.spell(letters.iter());
        let has_modes = self.recognizer.grammar.lexer.modes.len() > 1;
        if spelled.is_some() || !has_modes {
            return spelled;
        }
        let texts: Vec<&str> = letters.iter().map(|letter| letter.text.as_str()).collect();
        Some(texts.join(" "))
    }

    /// Whether each token has a spelling or is known to have none. The search for one can be cut
    /// short. A few texts of a lexeme or a regex are not all of them.
    pub(super) fn spells_all(&self, cfg: &Cfg) -> bool {
        if self.samples_lexemes() {
            return false;
        }
        let is_settled = |token: &TokenType| {
            !self.lexicon.examples(*token).is_empty() || self.lexicon.why_dead(*token).is_some()
        };
        cfg.terminals.iter().all(|terminal| match terminal {
            Terminal::Tokens(types) => types.iter().all(is_settled),
            _ => true,
        })
    }
}
