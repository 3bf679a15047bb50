//! An accepted text, and the trees that can be read out of its forest.

use std::sync::{Arc, OnceLock};

use super::Recognizer;
use super::forest::{Count, Forest, Link, NONE};
use super::input::Input;
use super::lexer::{Token, Tokens};
use crate::grammar::{Derivation, Step, Symbol, Terminal, TerminalId};
use crate::source::{Budget, Limit, Stop};
use crate::tree::Tree;

#[derive(Debug)]
pub struct Parse {
    pub(super) text: Arc<str>,
    pub(super) tokens: Option<Tokens>,
    pub(super) forest: Forest,
    pub(super) is_ambiguous: bool,
    pub(super) counts: OnceLock<Vec<u64>>,
}

enum Part {
    /// A complete item, and which of its trees.
    Item(u32, u64),
    Terminal(TerminalId, u32, u32),
}

/// A method that takes a recognizer needs the one that made this.
impl Parse {
    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// The number of items and links in the forest.
    pub fn size(&self) -> usize {
        self.forest.size()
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

    fn counts(&self, recognizer: &Recognizer) -> &[u64] {
        self.counts
            .get_or_init(|| self.forest.finite_counts(&recognizer.tables))
    }

    /// How many trees [`Self::tree`] can give: those without a cycle, up to `u64::MAX`.
    /// If that is only one of many, the second goes round a cycle once.
    pub fn listed_trees(&self, recognizer: &Recognizer) -> u64 {
        if self.is_ambiguous {
            self.counts(recognizer)[self.forest.root as usize].max(2)
        } else {
            1
        }
    }

    /// The tree with this number. Number 0 is the one that ANTLR would build.
    pub fn tree(&self, recognizer: &Recognizer, number: u64) -> Result<Tree, Stop> {
        let derivation = self.derivation(recognizer, number)?;
        Ok(Tree::new(
            recognizer.grammar.clone(),
            &recognizer.cfg,
            &derivation,
            self.text.clone(),
        ))
    }

    /// The first tree. The forest is freed before the tree is built, which matters for long texts.
    pub fn into_tree(self, recognizer: &Recognizer) -> Result<Tree, Stop> {
        let (derivation, text) = (self.derivation(recognizer, 0)?, self.text.clone());
        drop(self);
        Ok(Tree::new(
            recognizer.grammar.clone(),
            &recognizer.cfg,
            &derivation,
            text,
        ))
    }

    pub fn derivation(&self, recognizer: &Recognizer, number: u64) -> Result<Derivation, Stop> {
        let (forest, tables) = (&self.forest, &recognizer.tables);
        let input = recognizer.input(&self.text, self.tokens.as_ref());
        let mut steps = Vec::with_capacity(forest.items.len().min(1 << 12));
        let mut seeks_cycle =
            number > 0 && self.is_ambiguous && self.counts(recognizer)[forest.root as usize] == 1;
        let mut open = vec![Part::Item(
            forest.root,
            if seeks_cycle { 0 } else { number },
        )];
        while let Some(part) = open.pop() {
            // Empty subtrees are shared, so a tree can be far larger than its forest.
            Limit::Chart.check(steps.len())?;
            let (mut id, mut number) = match part {
                Part::Item(id, number) => (id, number),
                Part::Terminal(terminal, from, to) => {
                    steps.push(leaf(recognizer, input, terminal, from, to));
                    continue;
                }
            };
            steps.push(Step::Expand(tables.slot(forest.item(id).slot).production));
            while id != NONE && tables.slot(forest.item(id).slot).dot > 0 {
                let item = forest.item(id);
                let (mut link, of_previous, of_child) = if number == 0 {
                    (item.link, 0, 0)
                } else {
                    self.pick(recognizer, id, number)
                };
                if let Some(cyclic) = seeks_cycle
                    .then(|| forest.cyclic_link(id, tables))
                    .flatten()
                {
                    (link, seeks_cycle) = (cyclic, false);
                }
                open.push(match tables.slot(item.slot - 1).next {
                    Some(Symbol::Terminal(terminal)) => {
                        let from = if link.previous == NONE {
                            item.origin
                        } else {
                            forest.item(link.previous).end
                        };
                        Part::Terminal(terminal, from, item.end)
                    }
                    _ => Part::Item(link.child, of_child),
                });
                (id, number) = (link.previous, of_previous);
            }
        }
        Ok(steps)
    }

    /// The link that an item's tree of this number takes, and the numbers of the trees of its two parts.
    fn pick(&self, recognizer: &Recognizer, id: u32, mut number: u64) -> (Link, u64, u64) {
        let count = |part: u32| {
            self.counts(recognizer)
                .get(part as usize)
                .map_or(1, |count| (*count).max(1))
        };
        for (_, link) in self.forest.finite_links(id, &recognizer.tables) {
            match number.checked_sub(count(link.previous).saturating_mul(count(link.child))) {
                Some(rest) => number = rest,
                None => return (link, number / count(link.child), number % count(link.child)),
            }
        }
        (self.forest.item(id).link, 0, 0)
    }
}

fn leaf(
    recognizer: &Recognizer,
    input: Input<'_>,
    terminal: TerminalId,
    from: u32,
    to: u32,
) -> Step {
    match (input, recognizer.cfg.terminal(terminal)) {
        (Input::Tokens(text, _), Terminal::Eof) => Step::Match {
            terminal,
            start: text.len() as u32,
            end: text.len() as u32,
        },
        (Input::Tokens(_, tokens), _) => {
            let Token { kind, start, end } = tokens.list[from as usize];
            Step::Token {
                token: kind,
                start,
                end,
            }
        }
        (Input::Characters(..), what) => {
            let skips = input.bytes_at(from as usize).start > from as usize;
            let start = if skips {
                input.matches(what, from as usize, &mut |_| {}).0 as u32
            } else {
                from
            };
            Step::Match {
                terminal,
                start: start.min(to),
                end: to,
            }
        }
    }
}
