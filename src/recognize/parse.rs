//! An accepted text, and the trees that can be read out of its forest.

use std::sync::{Arc, OnceLock};

use super::Recognizer;
use super::choose::choose;
use super::derivation::{WantedTree, derivation};
use super::forest::{Count, Forest};
use super::lexer::{Token, Tokens};
use crate::grammar::{Derivation, Repeat, Role, RuleId};
use crate::source::{Budget, Span, Stop};
use crate::tree::Tree;

/// What gives a text infinitely many trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cycle {
    /// A rule derives just itself, by way of these others.
    Rule { rule: RuleId, through: Vec<RuleId> },
    /// A round of a loop has no text.
    Loop { owner: RuleId, span: Span },
}

/// A method that takes a recognizer needs the one that made this.
#[derive(Debug)]
pub struct Parse {
    text: Arc<str>,
    tokens: Option<Tokens>,
    forest: Forest,
    /// The tree of an LR parser. If there is no other, the forest may be empty.
    settled: Option<Derivation>,
    is_ambiguous: bool,
    /// For each item, the number of its trees without a cycle. The first tree does not need them.
    counts: OnceLock<Vec<u64>>,
}

impl Parse {
    /// Finishes the forest that the recognizer has left, so that trees can be read out of it.
    pub(super) fn new(
        recognizer: &Recognizer,
        text: &str,
        tokens: Option<Tokens>,
        mut forest: Forest,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let is_ambiguous = forest.unfold(budget)?;
        if is_ambiguous {
            choose(
                &mut forest,
                recognizer.full_cfg(),
                &recognizer.tables,
                budget,
            )?;
        }
        Ok(Self {
            text: text.into(),
            tokens,
            forest,
            settled: None,
            is_ambiguous,
            counts: OnceLock::new(),
        })
    }

    /// For an LR parser, with the tree that it has built, or a forest of all its trees, or both.
    pub(super) fn settled(
        text: &str,
        tokens: Tokens,
        first: Option<Derivation>,
        mut forest: Option<Forest>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let is_ambiguous = match &mut forest {
            Some(forest) => forest.unfold(budget)?,
            None => false,
        };
        Ok(Self {
            text: text.into(),
            tokens: Some(tokens),
            forest: forest.unwrap_or_default(),
            settled: first,
            is_ambiguous,
            counts: OnceLock::new(),
        })
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// The number of items and links in the forest.
    pub fn size(&self) -> usize {
        self.forest.size() + self.settled.as_ref().map_or(0, Vec::len)
    }

    pub fn is_ambiguous(&self) -> bool {
        self.is_ambiguous
    }

    /// The tokens that the parser saw; none if there is no lexer.
    pub fn tokens(&self) -> &[Token] {
        self.tokens.as_ref().map_or(&[], |tokens| &tokens.list)
    }

    pub fn count(&self, budget: &Budget) -> Result<Count, Stop> {
        if self.is_ambiguous {
            self.forest.count(budget)
        } else {
            Ok(Count::Finite(1u8.into()))
        }
    }

    /// One of the cycles in this text's trees. It is only for a count that is infinite.
    pub fn cycle(&self, recognizer: &Recognizer) -> Option<Cycle> {
        let mut rules = Vec::new();
        let mut empty_loop = None;
        for id in self.forest.cycle()? {
            let slot = recognizer.tables.slot(self.forest.item(id).slot);
            let head = recognizer.full_cfg().nonterminal(slot.head);
            match head.role {
                Role::Rule(rule) if !rules.contains(&rule) => rules.push(rule),
                Role::Repeat(Repeat::Star | Repeat::Plus, _) => empty_loop = Some(head),
                _ => {}
            }
        }
        match rules.split_first() {
            Some((&rule, through)) => Some(Cycle::Rule {
                rule,
                through: through.to_vec(),
            }),
            None => empty_loop.map(|head| Cycle::Loop {
                owner: head.owner,
                span: head.span,
            }),
        }
    }

    /// How many trees [`Self::tree`] can give: those without a cycle, up to `u64::MAX`.
    /// If that is only one of many, the second goes round a cycle once.
    pub fn listed_trees(&self, recognizer: &Recognizer) -> u64 {
        if self.is_ambiguous {
            self.trees_without_cycle(recognizer).max(2)
        } else {
            1
        }
    }

    /// The tree with this number. Number 0 is the one that ANTLR or Bison would build.
    pub fn tree(&self, recognizer: &Recognizer, number: u64) -> Result<Tree, Stop> {
        let derivation = self.derivation(recognizer, number)?;
        Ok(tree_of(recognizer, &derivation, self.text.clone()))
    }

    /// The first tree. The forest is freed before the tree is built, which matters for long texts.
    pub fn into_tree(self, recognizer: &Recognizer) -> Result<Tree, Stop> {
        let derivation = self.derivation(recognizer, 0)?;
        let text = self.text.clone();
        drop(self);
        Ok(tree_of(recognizer, &derivation, text))
    }

    /// The steps of the tree with this number.
    pub fn derivation(&self, recognizer: &Recognizer, number: u64) -> Result<Derivation, Stop> {
        let steps = match &self.settled {
            None => self.in_forest(recognizer, number)?,
            Some(first) if number == 0 || !self.is_ambiguous => first.clone(),
            // The LR parser's tree changes places with the first of the forest.
            Some(first) => match self.in_forest(recognizer, number)? {
                steps if steps == *first => self.in_forest(recognizer, 0)?,
                steps => steps,
            },
        };
        Ok(match &recognizer.lr {
            Some(lr) => lr.translated(&recognizer.cfg, steps),
            None => steps,
        })
    }

    fn in_forest(&self, recognizer: &Recognizer, number: u64) -> Result<Derivation, Stop> {
        let wanted = if number == 0 {
            WantedTree::First
        } else if self.is_ambiguous && self.trees_without_cycle(recognizer) == 1 {
            WantedTree::WithCycle
        } else {
            let counts = self.counts(recognizer);
            WantedTree::Numbered { number, counts }
        };
        let input = recognizer.input(&self.text, self.tokens.as_ref());
        derivation(recognizer, &self.forest, input, wanted)
    }

    fn counts(&self, recognizer: &Recognizer) -> &[u64] {
        self.counts
            .get_or_init(|| self.forest.finite_counts(&recognizer.tables))
    }

    pub(crate) fn trees_without_cycle(&self, recognizer: &Recognizer) -> u64 {
        self.counts(recognizer)[self.forest.root.index()]
    }
}

fn tree_of(recognizer: &Recognizer, derivation: &Derivation, text: Arc<str>) -> Tree {
    let grammar = recognizer.grammar.clone();
    Tree::new(grammar, &recognizer.cfg, derivation, text)
}
