//! The analyses that are shown together: the facts of each rule, and the LL(1) conflicts.

use super::conflicts::{self, Conflict};
use super::facts::{self, Facts};
use super::sets::{Sets, TerminalSet};
use crate::grammar::plain::PlainGrammar;
use crate::grammar::{RuleId, RuleKind};
use crate::recognize::Recognizer;
use crate::source::{Budget, Limit, Stop};

#[derive(Clone, Debug)]
pub struct Analysis {
    /// With a lexer, the parser rules, and with lexemes the phrases; else all.
    pub rules: Vec<Facts>,
    pub conflicts: Vec<Conflict>,
    /// The terminals that decide a choice as symbols, but overlap in a text.
    pub overlapping: TerminalSet,
    /// The lexemes that are taken for tokens, by name. A text may have several trees within them,
    /// or be cut into them in several ways, and no conflict shows that.
    pub lexemes: Vec<String>,
}

impl Analysis {
    pub fn new(recognizer: &Recognizer, budget: &Budget) -> Result<Self, Stop> {
        let listed = listed_rules(recognizer);
        let plain = PlainGrammar::new(&recognizer.grammar, recognizer.cfg.start, &listed, budget)?;
        // FIRST and FOLLOW take a bit for each rule and terminal.
        let words_per_set = plain.cfg().terminals.len() / u64::BITS as usize + 1;
        let size = plain.cfg().nonterminals.len() * words_per_set;
        budget.check(Limit::GrammarSymbols, size)?;

        let sets = Sets::new(&plain);
        let rules = facts::of_rules(recognizer, &listed, &plain, &sets, budget)?;
        let verdict = conflicts::find(&sets, budget)?;
        Ok(Self {
            rules,
            conflicts: verdict.conflicts,
            overlapping: verdict.overlapping,
            lexemes: lexemes_as_tokens(recognizer),
        })
    }
}

/// The rules that are matched on the same level as the start rule, in order.
fn listed_rules(recognizer: &Recognizer) -> Vec<RuleId> {
    let grammar = &recognizer.grammar;
    let is_token = |id: RuleId| grammar.is_lexeme(id) && !grammar.is_lexeme(recognizer.cfg.start);
    let listed = grammar.rules().filter(|(id, rule)| {
        grammar.level(*id) == recognizer.cfg.level
            && rule.kind != RuleKind::Declared
            && !is_token(*id)
    });
    listed.map(|(id, _)| id).collect()
}

/// The lexemes that the start rule's phrases use or skip, in the order of the grammar.
fn lexemes_as_tokens(recognizer: &Recognizer) -> Vec<String> {
    let Recognizer {
        grammar,
        cfg,
        lexemes,
        ..
    } = recognizer;
    let mut rules = grammar.skipped.clone();
    if lexemes.are_tokens() {
        let tokens = lexemes.tokens(cfg).into_iter();
        rules.extend(tokens.map(|id| cfg.nonterminal(id).owner));
    }
    rules.sort_unstable();
    rules.dedup();
    let names = rules.into_iter().map(|id| grammar.rule(id).name.clone());
    names.collect()
}
