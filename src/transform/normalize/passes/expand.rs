//! Writes out options and loops. Groups stay in their brackets until `extract`.
//!
//! `x?` becomes `(x | ε)`, `x+` becomes `x x*`, and `x*` becomes a rule `R: x R | ε` that equal
//! loops share.

use rustc_hash::FxHashMap;

use super::Pass;
use crate::grammar::plain::PlainAlternative;
use crate::grammar::plain::names::Helper;
use crate::grammar::{NonterminalId, Repeat, Role, Symbol};
use crate::source::Diagnostic;
use crate::transform::normalize::nesting::{self, Key};
use crate::transform::rewriting::Rewriting;

pub const PASS: Pass = Pass {
    title: "write out ?, * and +",
    run,
};

/// `x+` writes `x` twice, so `+` within `+` would double at each level. A larger `x` gets a rule.
const LARGEST_COPIED_ROUND: usize = 50;

fn run(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    rewriting.plain.bracket_helpers();
    let listed = rewriting.listed.clone();
    let mut expander = Expander {
        rewriting,
        lists: FxHashMap::default(),
    };
    for id in listed {
        expander.choice(id);
    }
    Ok(())
}

struct Expander<'r, 'g> {
    rewriting: &'r mut Rewriting<'g>,
    /// The rule of each loop, by the key of its round.
    lists: FxHashMap<Key, NonterminalId>,
}

impl Expander<'_, '_> {
    /// Expands a rule or a group.
    fn choice(&mut self, id: NonterminalId) {
        let mut alternatives = self.rewriting.plain.rule(id).alternatives.clone();
        for symbol in alternatives.iter_mut().flat_map(|own| &mut own.symbols) {
            *symbol = self.symbol(*symbol);
        }
        let plain = &mut self.rewriting.plain;
        *plain.alternatives_mut(id) = nesting::tidied(plain, alternatives);
    }

    /// What stands for `symbol` once it is expanded.
    fn symbol(&mut self, symbol: Symbol) -> Symbol {
        let Some(id) = self.rewriting.plain.bracketed(symbol) else {
            return symbol;
        };
        match self.rewriting.plain.rule(id).origin.role {
            Role::Repeat(repeat, _) => self.repeat(id, repeat),
            _ => self.choice(id),
        }
        nesting::unbracketed(&self.rewriting.plain, symbol)
    }

    fn repeat(&mut self, id: NonterminalId, repeat: Repeat) {
        // The round ends the first alternative, which is `x` or `L x`.
        let another = &self.rewriting.plain.rule(id).alternatives[0].symbols;
        let round = self.symbol(another[another.len() - 1]);
        let alternatives = match repeat {
            Repeat::Optional => {
                let once = nesting::opened(&self.rewriting.plain, vec![round]);
                vec![once, Vec::new()]
            }
            Repeat::Star | Repeat::Plus => vec![self.rounds(id, round, repeat)],
        };
        let alternatives = alternatives.into_iter().map(PlainAlternative::new);
        *self.rewriting.plain.alternatives_mut(id) = alternatives.collect();
    }

    /// The symbols for the loop `id`.
    fn rounds(&mut self, id: NonterminalId, mut round: Symbol, repeat: Repeat) -> Vec<Symbol> {
        let once = [PlainAlternative::new(vec![round])];
        let word = nesting::first_word(self.rewriting, &once);
        let plain = &mut self.rewriting.plain;
        let key = nesting::key(plain, &once);
        if repeat == Repeat::Plus && nesting::size(plain, &once) > LARGEST_COPIED_ROUND {
            let within = nesting::tidied(plain, once.to_vec());
            round = Symbol::Nonterminal(plain.add_rule(Helper::Item(&word), id, within));
        }
        let list = self.lists.entry(key).or_insert_with(|| {
            let again = vec![round, Symbol::Nonterminal(plain.next_id())];
            let alternatives = [again, Vec::new()].map(PlainAlternative::new);
            plain.add_rule(Helper::List(&word), id, alternatives.into())
        });
        let list = Symbol::Nonterminal(*list);
        if repeat == Repeat::Plus {
            vec![round, list]
        } else {
            vec![list]
        }
    }
}
