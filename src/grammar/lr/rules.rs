//! The rules as an LR parser sees them.
//!
//! These are the productions that can take part in a text, in the order of the file, with two kinds
//! of *hidden* symbol, which leave no node in a tree. The top rule ends with the end mark. And an
//! action in the middle of an alternative is a nonterminal of its own, with one empty rule:
//!
//! ```text
//! s: 'a' { act(); } 'b';        top → s end        @1 → ε        s → 'a' @1 'b'
//! ```

use fixedbitset::FixedBitSet;

use crate::grammar::{
    Cfg, Grammar, NonterminalId, ProductionId, Relation, Role, Symbol, Terminal, TerminalId,
    YaccMarks,
};
use crate::source::{Budget, Limit, Stop, id_type};

id_type! {
    /// A rule of an [`LrGrammar`]. One that is earlier in the file has a lower id.
    LrRuleId
}

impl LrRuleId {
    /// `top → start end`. To complete it is to accept.
    pub const TOP: Self = Self(0);
}

/// A rule that has been read up to its dot: an LR(0) *item*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DottedRule {
    pub rule: LrRuleId,
    /// The number of symbols before the dot.
    pub dot: u32,
}

impl DottedRule {
    pub fn at(rule: LrRuleId, dot: usize) -> Self {
        Self {
            rule,
            dot: dot as u32,
        }
    }

    pub fn advanced(self) -> Self {
        Self::at(self.rule, self.dot as usize + 1)
    }
}

#[derive(Debug)]
pub struct LrRule {
    pub head: NonterminalId,
    pub body: Vec<Symbol>,
    /// `None` for the empty rule of an action.
    pub production: Option<ProductionId>,
    /// Where each symbol of the production stands in `body`. The others are hidden.
    pub shown: Vec<usize>,
}

#[derive(Debug)]
pub struct LrGrammar {
    pub rules: Vec<LrRule>,
    /// The end mark. A rule may name it too, as `Terminal::Eof`.
    pub end: TerminalId,
    /// The number of terminals, with the end mark.
    pub terminals: usize,
    rules_of: Relation,
    nullable: FixedBitSet,
    /// For each nonterminal, the terminals that it can start with.
    first: Vec<FixedBitSet>,
}

impl LrGrammar {
    pub fn new(grammar: &Grammar, cfg: &Cfg, budget: &Budget) -> Result<Self, Stop> {
        let written_end = cfg.terminals.iter().position(|own| *own == Terminal::Eof);
        let end = TerminalId::at(written_end.unwrap_or(cfg.terminals.len()));
        let mut rules = Vec::new();
        let mut nullable = cfg.deriving(|_| false);
        for id in useful_productions(cfg) {
            let marks = marks_of(grammar, cfg, id);
            let actions = marks.map_or(&[][..], |marks| &marks.actions);
            add_rule(cfg, id, actions, &mut rules, &mut nullable);
        }
        rules[LrRuleId::TOP.index()]
            .body
            .push(Symbol::Terminal(end));

        let heads = rules.iter().map(|rule| rule.head.index());
        let mut lr = Self {
            rules_of: Relation::new(nullable.len(), heads.zip(0..)),
            rules,
            end,
            terminals: cfg.terminals.len() + 1,
            nullable,
            first: Vec::new(),
        };
        budget.check(Limit::Automaton, lr.nonterminals() * lr.words_per_set())?;
        lr.first = lr.first_sets();
        Ok(lr)
    }

    pub fn rule(&self, id: LrRuleId) -> &LrRule {
        &self.rules[id.index()]
    }

    pub fn rules_of(&self, head: NonterminalId) -> impl Iterator<Item = LrRuleId> + '_ {
        self.rules_of.successors(head.index()).map(LrRuleId::at)
    }

    /// The number of nonterminals, with those of the actions.
    pub fn nonterminals(&self) -> usize {
        self.nullable.len()
    }

    /// The symbols after the dot.
    pub fn rest(&self, item: DottedRule) -> &[Symbol] {
        &self.rule(item.rule).body[item.dot as usize..]
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        let nonterminal = symbol.nonterminal();
        nonterminal.is_some_and(|id| self.nullable[id.index()])
    }

    pub fn no_terminals(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.terminals)
    }

    /// What a set of terminals counts for against `Limit::Automaton`.
    pub fn words_per_set(&self) -> usize {
        self.terminals / u64::BITS as usize + 1
    }

    /// Adds the terminals that `symbols` can start with to `set`, and says whether they can be
    /// empty.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut FixedBitSet) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(id) => set.insert(id.index()),
                Symbol::Nonterminal(id) => set.union_with(&self.first[id.index()]),
            }
            if !self.is_nullable(symbol) {
                return false;
            }
        }
        true
    }

    fn first_sets(&self) -> Vec<FixedBitSet> {
        let mut sets = vec![self.no_terminals(); self.nonterminals()];
        let mut starts_with = Vec::new();
        for rule in &self.rules {
            let head = rule.head.index();
            for &symbol in &rule.body {
                match symbol {
                    Symbol::Terminal(id) => sets[head].insert(id.index()),
                    Symbol::Nonterminal(id) => starts_with.push((head, id.index())),
                }
                if !self.is_nullable(symbol) {
                    break;
                }
            }
        }
        Relation::new(sets.len(), starts_with).gather(&mut sets);
        sets
    }
}

/// What the file says of the alternative that a production was made from.
pub fn marks_of<'g>(grammar: &'g Grammar, cfg: &Cfg, id: ProductionId) -> Option<&'g YaccMarks> {
    let Role::Rule(rule) = cfg.role(id) else {
        return None;
    };
    let alternative = cfg.production(id).alternative as usize;
    grammar.rule(rule).alternatives[alternative]
        .marks
        .as_deref()
}

/// The top production, and then those that it leads to and that have a text, as they are written.
fn useful_productions(cfg: &Cfg) -> Vec<ProductionId> {
    let reached = cfg.children().reachable([NonterminalId::TOP.index()]);
    let productive = cfg.deriving(|_| true);
    let is_top = |id: ProductionId| cfg.production(id).head == NonterminalId::TOP;
    let is_useful = |id: ProductionId| {
        let production = cfg.production(id);
        let mut children = production.nonterminals();
        reached[production.head.index()] && children.all(|child| productive[child.index()])
    };
    let all = (0..cfg.productions.len()).map(ProductionId::at);
    let mut useful: Vec<ProductionId> = all.filter(|id| is_top(*id) || is_useful(*id)).collect();
    useful.sort_by_key(|id| (!is_top(*id), cfg.production(*id).span));
    useful
}

/// Adds the rule of a production, after those of its actions. `nullable` has a bit for each
/// nonterminal so far, and grows by one for each action.
fn add_rule(
    cfg: &Cfg,
    id: ProductionId,
    actions: &[usize],
    rules: &mut Vec<LrRule>,
    nullable: &mut FixedBitSet,
) {
    let production = cfg.production(id);
    let mut actions = actions.iter().peekable();
    let mut body = Vec::new();
    let mut shown = Vec::new();
    for at in 0..=production.body.len() {
        while actions.peek().is_some_and(|before| **before <= at) {
            actions.next();
            let action = NonterminalId::at(nullable.len());
            nullable.grow_and_insert(action.index());
            body.push(Symbol::Nonterminal(action));
            rules.push(LrRule {
                head: action,
                body: Vec::new(),
                production: None,
                shown: Vec::new(),
            });
        }
        if let Some(symbol) = production.body.get(at) {
            shown.push(body.len());
            body.push(*symbol);
        }
    }
    rules.push(LrRule {
        head: production.head,
        body,
        production: Some(id),
        shown,
    });
}
