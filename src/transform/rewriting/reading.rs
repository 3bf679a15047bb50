//! From the written rules of a draft to plain ones.

use rustc_hash::FxHashMap;

use super::changes::Recorder;
use super::{Rewriting, StepLog};
use crate::grammar::plain::PlainGrammar;
use crate::grammar::{
    Alternative, Case, Expr, ExprKind, Grammar, Level, Lexing, RuleId, Semantics, Symbol, Terminal,
    TerminalId,
};
use crate::source::{Budget, Stop};
use crate::transform::draft::DraftGrammar;

/// The draft as a grammar, which can tell the token that a literal stands for.
pub fn grammar_of(draft: &DraftGrammar<'_>) -> Grammar {
    let origin = draft.origin;
    let had_lexer = origin.level(origin.default_start()) == Level::Tokens;
    let has_lexer_rules = draft.rules.iter().any(|rule| !rule.is_syntax());
    let mut semantics = Semantics::PLAIN;
    if draft.rule(draft.start).is_syntax() && (had_lexer || has_lexer_rules) {
        semantics.lexing = Lexing::LongestMatch;
    }
    Grammar::new(draft.kept_rules(), semantics)
}

/// `written` is the [`grammar_of`] the draft.
pub fn read<'g>(
    draft: &DraftGrammar<'_>,
    written: &'g Grammar,
    steps: StepLog,
    budget: &'g Budget,
) -> Result<Rewriting<'g>, Stop> {
    let mut listed = draft.order();
    listed.retain(|id| is_in_scope(draft, *id));
    let plain = PlainGrammar::new(written, draft.start, &listed, budget)?;
    let mut first_uses = FirstUses {
        written,
        found: FxHashMap::default(),
        numbers: FxHashMap::default(),
    };
    for id in &listed {
        first_uses.find_in(&written.rule(*id).alternatives, *id);
    }
    let (terminals, replacements) = first_uses.by_number(&plain.cfg().terminals);
    let mut plain = plain.in_written_order(&listed);
    plain.substitute(&replacements);
    Ok(Rewriting {
        plain,
        budget,
        round: None,
        listed: listed.iter().copied().map(PlainGrammar::place_of).collect(),
        users_rules: draft.origin.rules().len(),
        terminals,
        recorder: (steps == StepLog::Recorded).then(|| Recorder::new(written, &listed)),
    })
}

/// Only the rules on the start rule's side of a lexer are transformed.
pub fn is_in_scope(draft: &DraftGrammar<'_>, id: RuleId) -> bool {
    draft.rule(id).is_syntax() == draft.rule(draft.start).is_syntax()
}

/// `[b]` and `'b'` are one terminal, as some notations cannot tell them apart.
pub fn canonical(terminal: Terminal) -> Terminal {
    match terminal {
        Terminal::Set(set) if set.len() == 1 => {
            Terminal::Literal(set.chars().collect(), Case::Sensitive)
        }
        other => other,
    }
}

/// How each terminal is first written. `PLUS` and `'+'` may be one terminal.
struct FirstUses<'g> {
    written: &'g Grammar,
    /// By the canonical terminal.
    found: FxHashMap<Terminal, &'g Expr>,
    /// The number that stays, by the canonical terminal.
    numbers: FxHashMap<Terminal, TerminalId>,
}

impl<'g> FirstUses<'g> {
    fn find_in(&mut self, alternatives: &'g [Alternative], owner: RuleId) {
        for item in alternatives.iter().flat_map(|own| &own.items) {
            self.find(item, owner);
        }
    }

    fn find(&mut self, expr: &'g Expr, owner: RuleId) {
        let level = self.written.level(owner);
        let case = self.written.rule(owner).case;
        if let Some(terminal) = Terminal::of(self.written, expr, level, case) {
            self.found.entry(canonical(terminal)).or_insert(expr);
            return;
        }
        match &expr.kind {
            ExprKind::Group(group) => self.find_in(group, owner),
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                self.find(item, owner);
            }
            _ => {}
        }
    }

    /// The first use of each of `terminals` that stays, and what takes the place of each other one.
    fn by_number(
        mut self,
        terminals: &[Terminal],
    ) -> (FxHashMap<TerminalId, &'g Expr>, FxHashMap<Symbol, Symbol>) {
        let mut uses = FxHashMap::default();
        let mut replacements = FxHashMap::default();
        for (at, terminal) in terminals.iter().enumerate() {
            let terminal = canonical(terminal.clone());
            // The others only spell a token or a regex.
            if let Some(expr) = self.found.get(&terminal) {
                let id = TerminalId::at(at);
                let first = *self.numbers.entry(terminal).or_insert(id);
                uses.insert(first, *expr);
                replacements.insert(Symbol::Terminal(id), Symbol::Terminal(first));
            }
        }
        (uses, replacements)
    }
}
