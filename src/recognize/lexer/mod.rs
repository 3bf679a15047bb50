//! The lexer as ANTLR runs it: the longest match wins, and then the first rule.
//!
//! `nfa` turns the lexer rules into one automaton, and `dfa` makes that deterministic as far as
//! texts lead. `tokenize` runs it over a text, and `commands` does what follows a `->`. `witness`
//! searches the automaton for the texts that a rule really gets.

mod commands;
mod dfa;
mod nfa;
mod tokenize;
mod witness;

pub use self::commands::{Effect, Modes};
pub use self::dfa::{Accept, Dfa, StateId};
pub use self::nfa::MatcherId;
use self::nfa::Nfa;
pub use self::tokenize::{Token, Tokens};
pub use self::witness::{Rivalry, Witness};
use crate::grammar::{Grammar, ModeId, Rule, RuleId, TokenType};
use crate::source::Diagnostic;

/// A lexer never changes. What it learns on the way is in a [`Dfa`], which its caller holds.
#[derive(Debug)]
pub struct Lexer {
    nfa: Nfa,
    /// The token type of each rule that has one.
    types: Vec<Option<TokenType>>,
}

impl Lexer {
    pub fn new(grammar: &Grammar) -> Result<Self, Diagnostic> {
        if let Some(rule) = left_recursive_rule(grammar) {
            let message = format!("the lexer rule `{}` is left-recursive", rule.name);
            let help =
                "use a loop, or make it a parser rule by starting its name with a small letter";
            return Err(Diagnostic::error(message).at(rule.name_span).help(help));
        }
        let vocabulary = grammar.vocabulary();
        Ok(Self {
            nfa: Nfa::new(grammar),
            types: grammar
                .rules()
                .map(|(id, _)| vocabulary.named(id))
                .collect(),
        })
    }

    /// The state at the start of a token.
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
        let mut state = self.start(dfa, mode);
        for c in text.chars() {
            state = self.step(dfa, state, Some(c));
        }
        state
    }

    /// Each token rule and implied token, with its own type and its mode.
    pub fn matchers(&self) -> impl Iterator<Item = (MatcherId, TokenType, ModeId)> + '_ {
        let numbered = self.nfa.matchers.iter().enumerate();
        numbered.map(|(at, matcher)| (MatcherId::at(at), matcher.token, matcher.mode))
    }

    /// The type of a matcher's tokens, unless a command gives them another.
    pub fn own_type(&self, matcher: MatcherId) -> TokenType {
        self.nfa.matchers[matcher.index()].token
    }
}

/// The first rule that a token needs and that can start with itself. The automaton would call it
/// for ever without reading a character.
fn left_recursive_rule(grammar: &Grammar) -> Option<&Rule> {
    let tokens = grammar
        .rules()
        .filter(|(id, rule)| !rule.is_syntax() && grammar.vocabulary().named(*id).is_some())
        .map(|(id, _)| id.index());
    let needed = grammar.references().reachable(tokens);
    let left_recursive = grammar.left_edges().cyclic();
    let first = needed.intersection(&left_recursive).next()?;
    Some(grammar.rule(RuleId::at(first)))
}
