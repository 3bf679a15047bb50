//! Helper rules that have no name, and are written in brackets wherever they are used.
//!
//! `s → 'a' h` with a bracketed `h → 'b' | 'c'` is written as `s: 'a' ('b' | 'c')`. The productions
//! stay plain, so every fact about them holds either way. No bracketed rule may lead to itself
//! through bracketed rules alone, and they nest about as deeply as the written groups did.

use super::names::Names;
use super::{PlainAlternative, PlainGrammar, PlainRule, Standing};
use crate::grammar::{NonterminalId, Relation, Symbol};

impl PlainGrammar<'_> {
    /// Brackets the helpers for groups and loops, which frees their names. Rules that have been
    /// added or removed stay as they are. The caller must then rewrite the helpers of loops, as they
    /// refer to themselves.
    pub fn bracket_helpers(&mut self) {
        let mut names = Names::of(self.written.rules().map(|(_, rule)| rule));
        let lowered = self.lowered;
        for (at, rule) in self.rules_mut().iter_mut().enumerate().skip(1) {
            if rule.origin.rule().is_some() || rule.standing == Standing::Bracketed {
                continue;
            }
            if at < lowered && rule.standing == Standing::Named {
                rule.standing = Standing::Bracketed;
            } else {
                names.fresh(&rule.name);
            }
        }
        self.names = names;
    }

    /// A bracketed ε, for a place that needs a symbol. There is no need for two.
    pub fn empty_symbol(&mut self) -> Symbol {
        let is_empty = |rule: &PlainRule| {
            rule.standing == Standing::Bracketed
                && matches!(&rule.alternatives[..], [only] if only.symbols.is_empty())
        };
        if let Some(at) = self.rules.iter().position(is_empty) {
            return Symbol::Nonterminal(NonterminalId::at(at));
        }
        let id = self.next_id();
        let rule = PlainRule {
            name: String::new(),
            origin: self.origin_within(self.start()),
            standing: Standing::Bracketed,
            alternatives: vec![PlainAlternative::new(Vec::new())],
        };
        self.rules_mut().push(rule);
        Symbol::Nonterminal(id)
    }

    /// The rule of `symbol`, if that is bracketed.
    pub fn bracketed(&self, symbol: Symbol) -> Option<NonterminalId> {
        let id = symbol.nonterminal()?;
        (self.rule(id).standing == Standing::Bracketed).then_some(id)
    }

    /// What stands in the brackets, if `symbol` is bracketed.
    pub fn within(&self, symbol: Symbol) -> Option<&[PlainAlternative]> {
        Some(&self.rule(self.bracketed(symbol)?).alternatives)
    }

    /// Gives `visit` each terminal and each name that would be written, from the left.
    pub fn visit_symbols(&self, alternatives: &[PlainAlternative], visit: &mut impl FnMut(Symbol)) {
        for symbol in alternatives.iter().flat_map(|own| &own.symbols) {
            match self.within(*symbol) {
                Some(inner) => self.visit_symbols(inner, visit),
                None => visit(*symbol),
            }
        }
    }

    /// From each named rule to those whose names would be written in it.
    pub fn references(&self) -> Relation {
        let mut edges = Vec::new();
        for (from, rule) in self.named_rules() {
            self.visit_symbols(&rule.alternatives, &mut |symbol| {
                edges.extend(symbol.nonterminal().map(|to| (from.index(), to.index())));
            });
        }
        Relation::new(self.rules.len(), edges)
    }
}
