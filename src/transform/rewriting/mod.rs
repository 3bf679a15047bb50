//! What every transformation of plain rules shares.
//!
//! A transformation is a function that changes a [`Rewriting`], and [`run`] does the rest. `convert`
//! first fits the written rules to the target notation. `reading` makes a `PlainGrammar` of them,
//! `changes` records the steps that the function notes, and `writing` gives the rules back.

mod changes;
mod reading;
mod writing;

use rustc_hash::FxHashMap;

pub use changes::{Change, StepLog};
pub use reading::canonical;

use self::changes::Recorder;
use self::writing::PlainWriter;
use super::convert::{GapHandling, Purpose, adapt, conflicts, letters, precedence, recursion};
use super::draft::Rewritten;
use crate::grammar::plain::{PlainGrammar, names};
use crate::grammar::{Expr, Level, NonterminalId, Symbol, TerminalId};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic};

pub type Transformation = fn(&mut Rewriting<'_>) -> Result<(), Diagnostic>;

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
    /// Records all that has changed since the last step, or since the rules as written. The `title`
    /// is an order, such as "drop what never ends". A step that changes nothing is left out.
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

pub fn run<'a>(
    transformation: Transformation,
    recognizer: &'a Recognizer,
    scope: RuleScope,
    target: Notation,
    steps: StepLog,
    budget: &Budget,
) -> Result<Transformed<'a>, Diagnostic> {
    let has_lexer = recognizer.cfg.level == Level::Tokens;
    let gaps = if has_lexer && scope == RuleScope::AllRules {
        GapHandling::Dropped
    } else {
        GapHandling::Kept
    };
    let keeps_lexer = has_lexer && gaps == GapHandling::Kept && target.has_lexer();
    let rules_before = recognizer
        .grammar
        .rules()
        .filter(|(_, rule)| rule.is_syntax() || (!keeps_lexer && !rule.alternatives.is_empty()))
        .count();

    let mut draft = adapt(recognizer, target, Purpose::Transforming(gaps), budget)?;
    precedence::remove(&mut draft, recognizer);
    let written = reading::grammar_of(&draft);
    let mut rewriting = reading::read(&draft, &written, steps, budget)?;
    transformation(&mut rewriting)?;
    PlainWriter::new(&rewriting.plain, &rewriting.terminals).write_into(&mut draft);
    recursion::note_if_refused(&mut draft, target);
    letters::check(&draft, target)?;
    conflicts::leave_open(&mut draft, target, budget)?;
    Ok(Transformed {
        rewritten: draft.finish(),
        rules_before,
        rules_after: rewriting.plain.named_rules().count(),
        changes: rewriting.recorder.map(Recorder::finish).unwrap_or_default(),
    })
}
