//! What every transformation of plain rules shares.
//!
//! A [`Transformation`] has a function that changes a [`Rewriting`], and its `run` does the rest.
//! `convert` first fits the written rules to the target notation. `reading` makes a `PlainGrammar` of
//! them, `changes` records the steps that the function notes, and `writing` gives the rules back.

mod changes;
mod reading;
mod writing;

use rustc_hash::FxHashMap;

pub use changes::{Change, ChangedRules, StepLog};
pub use reading::canonical;

use self::changes::Recorder;
use self::writing::PlainWriter;
use super::convert::{GapHandling, Purpose, adapt, finish, precedence};
use super::draft::Rewritten;
use crate::grammar::plain::{PlainGrammar, names};
use crate::grammar::{Expr, Level, NonterminalId, Rule, Symbol, TerminalId};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic};

/// The title of the step from the rules as written to plain ones.
const LOWERING_TITLE: &str = "give groups and loops rules of their own";

/// An entry of [`TRANSFORMATIONS`](super::TRANSFORMATIONS).
pub struct Transformation {
    /// What a user types for it. A workbench action of this name gives it a key.
    pub name: &'static str,
    /// Its line in the palette, as an order.
    pub help: &'static str,
    /// What a message calls the work, as in "Normalizing has stopped".
    pub activity: &'static str,
    /// What a message calls the result, as in "The grammar is in normal form".
    pub form: &'static str,
    /// Whether its first step rewrites the helpers for groups and loops, and so is shown against
    /// the rules as written. If not, the making of those helpers is shown as a step before it.
    pub(super) rewrites_helpers_first: bool,
    pub(super) rewrite: Rewrite,
}

pub type Rewrite = fn(&mut Rewriting<'_>) -> Result<(), Diagnostic>;

/// Which rules of a grammar with a lexer are transformed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleScope {
    ParserRules,
    AllRules,
}

/// A plain grammar in the course of a transformation.
pub struct Rewriting<'g> {
    pub plain: PlainGrammar<'g>,
    pub budget: &'g Budget,
    /// The round that is under way, if the transformation counts them.
    pub round: Option<usize>,
    /// The rules that it started with, in the order in which they are written, and no helpers.
    pub listed: Vec<NonterminalId>,
    /// How many of the written rules are the user's. Those that `convert` has added come after them.
    users_rules: usize,
    /// Each terminal, as it was first written.
    terminals: FxHashMap<TerminalId, &'g Expr>,
    /// `None` if the steps are skipped.
    recorder: Option<Recorder>,
}

#[derive(Debug)]
pub struct Transformed<'a> {
    pub rewritten: Rewritten<'a>,
    pub rules_before: usize,
    pub rules_after: usize,
    pub changes: Vec<Change>,
}

impl Rewriting<'_> {
    /// Records all that has changed since the last step. The `title` is an order, such as "drop
    /// what never ends". A step that changes nothing is left out.
    pub fn note_step(&mut self, title: &'static str) {
        if let Some(recorder) = &mut self.recorder {
            let writer = PlainWriter::new(&self.plain, &self.terminals);
            recorder.note(&writer, title, self.round);
        }
    }

    /// Whether the user has named the rule, or else gramlab has.
    pub fn is_users(&self, id: NonterminalId) -> bool {
        let written = self.plain.rule(id).origin.rule();
        written.is_some_and(|own| own.index() < self.users_rules)
    }

    /// A word for a terminal or a named rule, to name a helper by.
    pub fn word(&self, symbol: Symbol) -> String {
        let written = self.plain.written();
        match symbol {
            Symbol::Terminal(id) => names::first_word(|own| written.rule(own), self.terminals[&id]),
            Symbol::Nonterminal(id) => {
                let rule = self.plain.rule(id);
                names::name_word(&rule.name, written.rule(rule.origin.owner).kind)
            }
        }
    }
}

impl Transformation {
    pub fn run<'a>(
        &self,
        recognizer: &'a Recognizer,
        scope: RuleScope,
        target: Notation,
        steps: StepLog,
        budget: &Budget,
    ) -> Result<Transformed<'a>, Diagnostic> {
        let gaps = gap_handling(recognizer, scope);
        let purpose = Purpose::Transforming(gaps);
        let mut draft = adapt(recognizer, target, purpose, budget)?;
        precedence::remove(&mut draft, recognizer);
        let written = reading::grammar_of(&draft);
        let mut rewriting = reading::read(&draft, &written, steps, budget)?;
        if !self.rewrites_helpers_first {
            rewriting.note_step(LOWERING_TITLE);
        }
        (self.rewrite)(&mut rewriting)?;
        PlainWriter::new(&rewriting.plain, &rewriting.terminals).write_into(&mut draft);
        Ok(Transformed {
            rewritten: finish(draft, target, purpose, budget)?,
            rules_before: count_rules_to_transform(recognizer, gaps, target),
            rules_after: rewriting.plain.named_rules().count(),
            changes: rewriting.recorder.map(Recorder::finish).unwrap_or_default(),
        })
    }
}

fn has_lexer(recognizer: &Recognizer) -> bool {
    recognizer.cfg.level == Level::Tokens
}

/// Once token rules are ordinary rules, no lexer is left to skip what stands between tokens.
fn gap_handling(recognizer: &Recognizer, scope: RuleScope) -> GapHandling {
    let dissolves_lexer = has_lexer(recognizer) && scope == RuleScope::AllRules;
    if dissolves_lexer {
        GapHandling::Dropped
    } else {
        GapHandling::Kept
    }
}

/// A lexer's rules count only if they become ordinary rules, and a token that is only declared has
/// no rule to count.
fn count_rules_to_transform(recognizer: &Recognizer, gaps: GapHandling, target: Notation) -> usize {
    let keeps_lexer = has_lexer(recognizer) && gaps == GapHandling::Kept && target.has_lexer();
    let rules = recognizer.grammar.rules().map(|(_, rule)| rule);
    let becomes_ordinary = |rule: &Rule| !keeps_lexer && !rule.alternatives.is_empty();
    rules
        .filter(|rule| rule.is_syntax() || becomes_ordinary(rule))
        .count()
}
