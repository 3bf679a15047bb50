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
//! nullable. A transformation changes them by the methods of `edit`, and the facts follow.

mod brackets;
mod edit;
mod lowering;
pub mod names;
mod show;
#[cfg(test)]
mod tests;
mod tokens;

use std::sync::OnceLock;

use self::names::Names;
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
    /// How many of the rules the lowering has made. Those that are added come after them.
    lowered: usize,
    names: Names,
    /// The terminals, and no rules.
    alphabet: Cfg,
    /// The same rules under the same numbers. After a change, it is made again when it is asked for.
    cfg: OnceLock<Cfg>,
}

#[derive(Clone, Debug)]
pub struct PlainRule {
    /// No other rule has it. That of a bracketed rule means nothing.
    pub name: String,
    pub origin: Origin,
    pub standing: Standing,
    pub alternatives: Vec<PlainAlternative>,
}

/// How a rule is written out. All are named until a transformation says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Named,
    /// In brackets, wherever it is used.
    Bracketed,
    /// Not at all. It has no alternatives, and stays so that the others keep their numbers.
    Removed,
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

impl PlainAlternative {
    /// One that stands in no file.
    pub fn new(symbols: Vec<Symbol>) -> Self {
        Self {
            symbols,
            span: Span::default(),
        }
    }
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
        let (rules, names) = lowering::named_rules(written, &cfg);
        let alphabet = Cfg {
            nonterminals: Vec::new(),
            productions: Vec::new(),
            terminals: cfg.terminals.clone(),
            spellings: cfg.spellings.clone(),
            ..cfg
        };
        Ok(Self {
            written,
            lowered: rules.len(),
            rules,
            names,
            alphabet,
            cfg: OnceLock::from(cfg),
        })
    }

    pub fn written(&self) -> &'g Grammar {
        self.written
    }

    pub fn cfg(&self) -> &Cfg {
        self.cfg.get_or_init(|| {
            let mut cfg = self.alphabet.clone();
            for rule in &self.rules {
                append(&mut cfg, rule);
            }
            cfg
        })
    }

    /// The rule beneath the first.
    pub fn start(&self) -> NonterminalId {
        let only = self.rule(NonterminalId::TOP).alternatives[0].symbols[0];
        debug_assert!(only.nonterminal().is_some());
        only.nonterminal().unwrap_or_default()
    }

    pub fn rule(&self, id: NonterminalId) -> &PlainRule {
        &self.rules[id.index()]
    }

    pub fn rules(&self) -> impl ExactSizeIterator<Item = (NonterminalId, &PlainRule)> {
        let numbered = self.rules.iter().enumerate();
        numbered.map(|(at, rule)| (NonterminalId::at(at), rule))
    }

    /// The rules that would be written under their names, which the first is not.
    pub fn named_rules(&self) -> impl Iterator<Item = (NonterminalId, &PlainRule)> {
        let beneath_top = self.rules().skip(1);
        beneath_top.filter(|(_, rule)| rule.standing == Standing::Named)
    }

    /// Their numbers, for a loop that changes them.
    pub fn named_ids(&self) -> Vec<NonterminalId> {
        self.named_rules().map(|(id, _)| id).collect()
    }

    /// The rules that can stand in a derivation from the start.
    pub fn reached(&self) -> Vec<NonterminalId> {
        let top = NonterminalId::default();
        let reached = self.cfg().children().reachable([top.index()]);
        reached.ones().map(NonterminalId::at).collect()
    }

    /// Turns each loop `L → L x` into `L → x L`, which is how a top-down parser runs it.
    pub fn with_right_recursive_loops(&self) -> Self {
        let mut plain = self.clone();
        for rule in plain.rules_mut() {
            if rule.origin.is_loop() {
                rule.alternatives[0].symbols.reverse();
            }
        }
        plain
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
