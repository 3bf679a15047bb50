//! What a conversion is asked to do, and the questions that several of its steps have about that.

use super::lexemes::LexemesBecome;
use crate::grammar::{Level, Whitespace};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::source::Budget;
use crate::transform::draft::DraftGrammar;

pub struct Conversion<'a> {
    pub recognizer: &'a Recognizer,
    pub target: Notation,
    pub purpose: Purpose,
    pub lexemes: LexemesBecome,
    pub budget: &'a Budget,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Writing,
    /// Exceptions and counts have to go, while sets stay terminals wherever they can.
    Transforming(GapHandling),
}

/// What becomes of the tokens that the parser does not see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GapHandling {
    /// They may stand between any two others.
    Kept,
    Dropped,
    /// The notation skips spaces by itself.
    Implied,
}

/// The way that a conversion takes, which says which steps it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// The usual one: all rules are put on characters, and get a new lexer if the target needs one.
    OnCharacters,
    /// The tokens of a lexer become tokens that the target declares.
    ToDeclaredTokens,
    /// Declared tokens become the rules of the target's lexer.
    ToLexerRules,
}

impl Conversion<'_> {
    /// `None` if the rules stay as they are written, so that there is no step to take.
    pub fn route(&self) -> Option<Route> {
        if self.declares_source_tokens() {
            Some(Route::ToDeclaredTokens)
        } else if self.spells_declared_tokens() {
            Some(Route::ToLexerRules)
        } else if self.keeps_rules_as_written() {
            None
        } else {
            Some(Route::OnCharacters)
        }
    }

    pub fn is_writing(&self) -> bool {
        self.purpose == Purpose::Writing
    }

    pub fn is_own_notation(&self) -> bool {
        self.target == Notation::of(&self.recognizer.grammar)
    }

    /// Whether the start rule is matched on tokens.
    pub fn source_has_lexer(&self) -> bool {
        self.recognizer.cfg.level == Level::Tokens
    }

    pub fn target_skips_spaces(&self) -> bool {
        self.target.semantics.whitespace == Whitespace::Skipped
    }

    /// Whether the grammar has lexemes, and what it skips around them is spaces.
    pub fn has_lexemes_among_spaces(&self) -> bool {
        let grammar = &self.recognizer.grammar;
        grammar.skipped.is_empty() && grammar.rules().any(|(id, _)| grammar.is_lexeme(id))
    }

    /// Whether the grammar skips spaces, and the step for lexemes has not seen to that.
    pub fn has_spaces_to_keep(&self) -> bool {
        let is_seen_to = self.lexemes != LexemesBecome::OrdinaryRules
            || (self.has_lexemes_among_spaces() && self.gaps() == GapHandling::Kept);
        self.recognizer.grammar.semantics.whitespace == Whitespace::Skipped && !is_seen_to
    }

    pub fn keeps_exceptions(&self) -> bool {
        self.is_writing() && self.target.forms.exceptions
    }

    pub fn gaps(&self) -> GapHandling {
        match self.purpose {
            _ if self.target_skips_spaces() => GapHandling::Implied,
            _ if self.target.forms.has_only_letters() => GapHandling::Dropped,
            Purpose::Transforming(gaps) => gaps,
            Purpose::Writing => GapHandling::Kept,
        }
    }

    /// A grammar that stays in its own notation with a lexer needs no step, and keeps its lexer.
    pub fn keeps_rules_as_written(&self) -> bool {
        let wants_lexer = match self.purpose {
            Purpose::Writing => true,
            Purpose::Transforming(gaps) => gaps == GapHandling::Kept && self.source_has_lexer(),
        };
        wants_lexer && self.is_own_notation() && self.target_has_lexer_rules()
    }

    pub fn target_has_lexer_rules(&self) -> bool {
        self.target.has_lexer() && !self.target.forms.only_declares_tokens
    }

    /// Whether the tokens of the grammar's lexer stay tokens, in a target that only declares them.
    pub fn declares_source_tokens(&self) -> bool {
        self.keeps_tokens() && self.target.forms.only_declares_tokens
    }

    /// Whether tokens that the grammar only declares become rules of the target's lexer.
    pub fn spells_declared_tokens(&self) -> bool {
        let source = Notation::of(&self.recognizer.grammar);
        self.keeps_tokens() && source.forms.only_declares_tokens && self.target_has_lexer_rules()
    }

    fn keeps_tokens(&self) -> bool {
        self.source_has_lexer() && self.gaps() == GapHandling::Kept
    }

    /// Whether the target would read the terminals of `draft` as tokens.
    pub fn needs_new_lexer(&self, draft: &DraftGrammar<'_>) -> bool {
        self.target.has_lexer()
            && !self.target_skips_spaces()
            && draft.rule(draft.start).is_syntax()
    }
}
