//! The choices that one terminal of lookahead does not decide.

mod overlap;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use self::overlap::Overlaps;
use super::sets::Sets;
use crate::grammar::{
    ExprKind, Grammar, Level, NonterminalId, Production, Relation, Role, RuleId, Symbol, Terminal,
    TerminalId, TerminalsAre,
};
use crate::source::{Budget, Span, Stop};

/// A choice that one terminal of lookahead does not decide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub rule: RuleId,
    /// `Role::Pattern` is the choice of where a regex ends.
    pub role: Role,
    /// Where the choice is written.
    pub span: Span,
    /// The alternatives that clash, counted from 1.
    pub alternatives: Vec<u32>,
    pub terminals: Vec<String>,
    /// Whether one of them can be empty, so that FOLLOW takes part.
    pub involves_follow: bool,
}

/// The conflicts in all that the start rule reaches, and the terminals that decide a choice only
/// because the arrow notation takes them for symbols.
pub fn find(
    grammar: &Grammar,
    sets: &Sets,
    budget: &Budget,
) -> Result<(Vec<Conflict>, Vec<String>), Stop> {
    let cfg = &sets.cfg;
    let root = NonterminalId::default().index();
    let reached = cfg.children().reachable([root]);
    let heads = || reached.ones().map(NonterminalId::at);
    let mut conflicts = Vec::new();
    let mut rivals = Vec::new();
    if cfg.level == Level::Characters {
        let overlaps = Overlaps::new(&cfg.terminals, grammar.semantics.whitespace, budget)?;
        conflicts = open_ends(grammar, sets, &overlaps, heads());
        rivals.extend(overlaps.rivals.edges());
    }
    let is_character = |at: usize| cfg.terminals.get(at).is_some_and(is_one_character);
    let (clashing, excused): (Vec<_>, Vec<_>) = rivals.into_iter().partition(|(a, b)| {
        grammar.semantics.terminals == TerminalsAre::Texts || (is_character(*a) && is_character(*b))
    });
    let classes = sets.class_count();
    let same = (0..classes).map(|class| (class, class));
    let clashing = Relation::new(classes, same.chain(clashing));
    let excused = Relation::new(classes, excused);
    let mut overlapping = FixedBitSet::with_capacity(classes);
    for head in heads() {
        budget.poll()?;
        let choice = Choice::new(sets, head);
        conflicts.extend(choice.conflict(sets, &clashing));
        overlapping.union_with(&choice.contested(&excused));
    }
    conflicts.sort_by_key(|conflict| (conflict.rule, conflict.span));
    Ok((conflicts, sets.names(&overlapping)))
}

/// Two of these that overlap have a whole symbol in common.
fn is_one_character(terminal: &Terminal) -> bool {
    match terminal {
        Terminal::Set(_) => true,
        Terminal::Literal(text, _) => text.parse().is_ok_and(|c: char| !c.is_whitespace()),
        _ => false,
    }
}

struct Choice {
    head: NonterminalId,
    /// For each alternative, what can come next if it is taken, and whether it can be empty.
    options: Vec<(FixedBitSet, bool)>,
}

impl Choice {
    fn new(sets: &Sets, head: NonterminalId) -> Self {
        let cfg = &sets.cfg;
        let mut options: Vec<_> = cfg
            .productions_of(head)
            .map(|id| sets.next(head, &cfg.production(id).body))
            .collect();
        if let (Role::Repeat(..), [_, stop]) = (cfg.nonterminal(head).role, &mut options[..]) {
            *stop = sets.next(head, &[]);
        }
        Self { head, options }
    }

    /// The terminals of each option that have one of their `rivals` in another.
    fn contested(&self, rivals: &Relation) -> FixedBitSet {
        let mut seen = FixedBitSet::with_capacity(rivals.size());
        let mut contested = seen.clone();
        for (classes, _) in &self.options {
            for class in classes.ones() {
                for rival in rivals.successors(class).filter(|rival| seen[*rival]) {
                    contested.extend([class, rival]);
                }
            }
            seen.union_with(classes);
        }
        contested
    }

    fn conflict(&self, sets: &Sets, rivals: &Relation) -> Option<Conflict> {
        let contested = self.contested(rivals);
        if contested.is_clear() {
            return None;
        }
        let clashing = || {
            let numbered = self.options.iter().zip(1..);
            numbered.filter(|((classes, _), _)| !classes.is_disjoint(&contested))
        };
        let nonterminal = sets.cfg.nonterminal(self.head);
        Some(Conflict {
            rule: nonterminal.owner,
            role: nonterminal.role,
            span: nonterminal.span,
            alternatives: clashing().map(|(_, number)| number).collect(),
            terminals: sets.names(&contested),
            involves_follow: clashing().any(|((_, is_nullable), _)| *is_nullable),
        })
    }
}

/// The regexes that can either end or go on, where what follows them comes next.
fn open_ends(
    grammar: &Grammar,
    sets: &Sets,
    overlaps: &Overlaps,
    heads: impl Iterator<Item = NonterminalId>,
) -> Vec<Conflict> {
    let cfg = &sets.cfg;
    let mut found: BTreeMap<(RuleId, Span), FixedBitSet> = BTreeMap::new();
    for id in heads.flat_map(|head| cfg.productions_of(head)) {
        let production = cfg.production(id);
        let mut after = sets.lookahead.follow[production.head.index()].clone();
        for &symbol in production.body.iter().rev() {
            if let Symbol::Terminal(terminal) = symbol
                && overlaps.has_several_ends(terminal.index())
            {
                let place = place_of(grammar, sets, production, terminal);
                let is_entered = |next: &usize| overlaps.runs_into(terminal.index(), *next);
                let entered = found.entry(place).or_default();
                entered.extend(after.ones().filter(is_entered));
            }
            sets.lookahead.prepend(symbol, &mut after);
        }
    }
    found.retain(|_, entered| !entered.is_clear());
    let conflict = |((rule, span), entered)| Conflict {
        rule,
        role: Role::Pattern,
        span,
        alternatives: Vec::new(),
        terminals: sets.names(&entered),
        involves_follow: true,
    };
    found.into_iter().map(conflict).collect()
}

/// The rule and the place in which a production first has a regex.
fn place_of(
    grammar: &Grammar,
    sets: &Sets,
    production: &Production,
    regex: TerminalId,
) -> (RuleId, Span) {
    let rule = sets.cfg.nonterminal(production.head).owner;
    let mut first = None;
    grammar.rule(rule).walk(|expr| {
        if let (ExprKind::Pattern(written), Terminal::Pattern(wanted)) =
            (&expr.kind, sets.cfg.terminal(regex))
            && written == wanted
            && production.span.range().contains(&expr.span.range().start)
        {
            first.get_or_insert(expr.span);
        }
    });
    (rule, first.unwrap_or(production.span))
}
