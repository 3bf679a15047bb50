//! A grammar as a textbook has it: named rules, each a list of alternatives of plain symbols.
//!
//! Each group and loop becomes a helper rule, with a readable name and an [`Origin`] that leads
//! back to what was written. `args: ID (',' ID)*` becomes:
//!
//! ```text
//! args' → args
//! args → ID comma_list
//! comma_item → ',' ID
//! comma_list → comma_list comma_item | ε
//! ```
//!
//! An analysis reads the rules, and asks [`PlainGrammar::cfg`] for such facts as which are
//! nullable. A transformation changes a copy of them, and calls [`PlainGrammar::with_rules`].

mod lowering;
pub mod names;
mod show;
#[cfg(test)]
mod tests;
mod tokens;

use super::{
    Cfg, Grammar, Nonterminal, NonterminalId, Precedence, Production, Repeat, Role, RuleId, Symbol,
};
use crate::source::{Budget, Span, Stop};

#[derive(Clone, Debug)]
pub struct PlainGrammar<'g> {
    written: &'g Grammar,
    /// The first stands above the start rule. Those that spell tokens and regexes are here too,
    /// but no alternative of the syntax refers to them.
    rules: Vec<PlainRule>,
    /// The same rules under the same numbers, and the terminals.
    cfg: Cfg,
}

#[derive(Clone, Debug)]
pub struct PlainRule {
    /// No other rule has it.
    pub name: String,
    pub origin: Origin,
    pub alternatives: Vec<PlainAlternative>,
}

#[derive(Clone, Debug)]
pub struct PlainAlternative {
    pub symbols: Vec<Symbol>,
    pub span: Span,
}

/// What a plain rule was written as, and where.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub role: Role,
    /// The written rule that it is, or is a part of.
    pub owner: RuleId,
    pub span: Span,
}

impl Origin {
    /// The written rule, unless this is a helper or the spelling of a terminal.
    pub fn rule(self) -> Option<RuleId> {
        match self.role {
            Role::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    /// Whether it was written with `*` or `+`.
    pub fn is_loop(self) -> bool {
        matches!(self.role, Role::Repeat(Repeat::Star | Repeat::Plus, _))
    }
}

impl<'g> PlainGrammar<'g> {
    /// The rules that `start` and `others` lead to. Precedence is left out, so that each written
    /// rule is one plain rule.
    pub fn new(
        written: &'g Grammar,
        start: RuleId,
        others: &[RuleId],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let cfg = Cfg::new(written, start, others, Precedence::Ignored, budget)?;
        Ok(Self {
            written,
            rules: lowering::named_rules(written, &cfg),
            cfg,
        })
    }

    pub fn written(&self) -> &'g Grammar {
        self.written
    }

    pub fn cfg(&self) -> &Cfg {
        &self.cfg
    }

    pub fn rule(&self, id: NonterminalId) -> &PlainRule {
        &self.rules[id.index()]
    }

    pub fn rules(&self) -> impl Iterator<Item = (NonterminalId, &PlainRule)> {
        let numbered = self.rules.iter().enumerate();
        numbered.map(|(at, rule)| (NonterminalId::at(at), rule))
    }

    /// The rules that can stand in a derivation from the start.
    pub fn reached(&self) -> Vec<NonterminalId> {
        let top = NonterminalId::default();
        let reached = self.cfg.children().reachable([top.index()]);
        reached.ones().map(NonterminalId::at).collect()
    }

    /// The grammar with other rules over the same terminals. Each rule keeps its number, and new
    /// ones come last.
    pub fn with_rules(&self, rules: Vec<PlainRule>) -> Self {
        debug_assert!(rules.len() >= self.rules.len());
        let mut cfg = Cfg {
            nonterminals: Vec::with_capacity(rules.len()),
            productions: Vec::new(),
            terminals: self.cfg.terminals.clone(),
            spellings: self.cfg.spellings.clone(),
            ..self.cfg
        };
        for rule in &rules {
            append(&mut cfg, rule);
        }
        Self {
            written: self.written,
            rules,
            cfg,
        }
    }

    /// Turns each loop `L → L x` into `L → x L`, which is how a top-down parser runs it.
    pub fn with_right_recursive_loops(&self) -> Self {
        let mut rules = self.rules.clone();
        for rule in &mut rules {
            if rule.origin.is_loop() {
                rule.alternatives[0].symbols.reverse();
            }
        }
        self.with_rules(rules)
    }
}

/// Makes `rule` the next nonterminal of `cfg`.
fn append(cfg: &mut Cfg, rule: &PlainRule) {
    let head = NonterminalId::at(cfg.nonterminals.len());
    let first = cfg.productions.len() as u32;
    for (alternative, place) in rule.alternatives.iter().zip(0..) {
        cfg.productions.push(Production {
            head,
            body: alternative.symbols.as_slice().into(),
            alternative: place,
            rank: place,
            continues: false,
            mode: None,
            weight: None,
            span: alternative.span,
        });
    }
    cfg.nonterminals.push(Nonterminal {
        role: rule.origin.role,
        owner: rule.origin.owner,
        span: rule.origin.span,
        productions: first..cfg.productions.len() as u32,
    });
}
