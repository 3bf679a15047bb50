//! Earley's algorithm as a textbook gives it, over the dots of a [`Network`].
//!
//! Each position has a set of items, and each item in turn predicts, scans or completes, as
//! `recognize::earley` describes. Here the origin of an item is still a position, not a row.
//!
//! Skipped text has no items. A phrase scans its terminal after the gap, and predicts its lexeme
//! there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::network::{AfterDot, ChartRuleId, ChartSymbol, DotId, Network};
use super::{ChartItem, EarleyOperation};
use crate::grammar::{Terminal, Whitespace};
use crate::recognize::Recognizer;
use crate::recognize::gaps::{Condition, Gap, Gaps};
use crate::recognize::input::Input;
use crate::source::{Budget, Limit, Stop};

/// Work is counted in attempts to move a waiting item on, most of which find that it is there
/// already. An item or a set takes memory too, and counts as this many.
const WORK_PER_ITEM: usize = 16;

/// An item without the operation that made it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct DotFrom {
    dot: DotId,
    origin: usize,
}

/// An item that goes on once the rule that it wants is complete.
#[derive(Clone, Copy)]
struct Waiter {
    moved: DotFrom,
    /// Whether the rule is a lexeme that must neither start nor end within a word.
    has_word_edges: bool,
    /// Whether a gap lies before the rule. An empty text stands before a gap, and not after it.
    follows_gap: bool,
}

#[derive(Default)]
pub struct ChartSet {
    pub items: Vec<ChartItem>,
    /// The items, and the forks that led to them.
    seen: FxHashSet<DotFrom>,
    /// For each rule that is wanted here, how the items that want it go on after it.
    waiting: FxHashMap<ChartRuleId, Vec<Waiter>>,
    /// The rules that end here, each with its origin.
    completed: FxHashSet<(ChartRuleId, usize)>,
}

/// The set at each position of `input`.
pub fn fill(
    recognizer: &Recognizer,
    network: &Network,
    input: Input<'_>,
    budget: &Budget,
) -> Result<Vec<ChartSet>, Stop> {
    let mut filling = Filling::new(recognizer, network, input, budget);
    let start = recognizer.cfg.start;
    if let Some(used) = recognizer.gaps.as_ref().and_then(|gaps| gaps.use_of(start)) {
        for end in filling.ends_of_gap(&used.gap, 0)? {
            filling.predict(ChartRuleId::START, end);
        }
    }
    filling.run(ChartRuleId::START)?;
    Ok(filling.sets)
}

struct Filling<'a> {
    recognizer: &'a Recognizer,
    network: &'a Network,
    input: Input<'a>,
    budget: &'a Budget,
    sets: Vec<ChartSet>,
    /// The number of exceptions that this is inside of.
    nesting: usize,
    work: usize,
}

impl<'a> Filling<'a> {
    fn new(
        recognizer: &'a Recognizer,
        network: &'a Network,
        input: Input<'a>,
        budget: &'a Budget,
    ) -> Self {
        Self {
            recognizer,
            network,
            input,
            budget,
            sets: (0..=input.end()).map(|_| ChartSet::default()).collect(),
            nesting: 0,
            work: 0,
        }
    }

    fn run(&mut self, root: ChartRuleId) -> Result<(), Stop> {
        self.predict(root, 0);
        self.work += self.sets.len() * WORK_PER_ITEM;
        for position in 0..self.sets.len() {
            // The set grows while it is worked through.
            let mut done = 0;
            while let Some(&item) = self.sets[position].items.get(done) {
                self.work += WORK_PER_ITEM;
                let items = self.work / WORK_PER_ITEM;
                self.budget.check(Limit::ShownChart, items)?;
                self.process(item, position)?;
                done += 1;
            }
        }
        Ok(())
    }

    fn process(&mut self, item: ChartItem, position: usize) -> Result<(), Stop> {
        let dot = self.network.dot(item.dot);
        let AfterDot::Symbol { wanted, next, .. } = &dot.before else {
            return self.complete(dot.rule, item.origin, position);
        };
        let moved = DotFrom {
            dot: *next,
            origin: item.origin,
        };
        let owner = self.network.rule(dot.rule).owner;
        let is_phrase = !self.recognizer.grammar.is_lexeme(owner);
        let gaps = self.recognizer.gaps.as_ref().filter(|_| is_phrase);
        match wanted {
            ChartSymbol::Terminal(terminal) => self.scan_after(gaps, terminal, moved, position),
            ChartSymbol::Rule(rule) => self.want_after(gaps, *rule, moved, position),
        }
    }

    fn ends_of_gap(&mut self, gap: &Gap, position: usize) -> Result<Vec<usize>, Stop> {
        let text = self.input.text();
        let ends = self
            .recognizer
            .ends_of_gap(gap, text, position, self.budget)?;
        self.work += ends.last().map_or(0, |end| end - position);
        Ok(ends)
    }

    /// Scans `terminal`, after a gap if there are `gaps`.
    fn scan_after(
        &mut self,
        gaps: Option<&Gaps>,
        terminal: &Terminal,
        moved: DotFrom,
        position: usize,
    ) -> Result<(), Stop> {
        let mut input = self.input;
        let mut starts = vec![position];
        match gaps.map(|gaps| &gaps.usual) {
            Some(gap @ Gap::Skipped(_)) => starts.extend(self.ends_of_gap(gap, position)?),
            Some(_) => input = Input::Characters(input.text(), Whitespace::Skipped),
            None => {}
        }
        for start in starts {
            input.matches(terminal, start, &mut |end| {
                self.add(end, moved, EarleyOperation::Scan);
            });
        }
        Ok(())
    }

    /// Waits for `rule`, and after a gap too if there are `gaps` and it is a lexeme.
    fn want_after(
        &mut self,
        gaps: Option<&Gaps>,
        rule: ChartRuleId,
        moved: DotFrom,
        position: usize,
    ) -> Result<(), Stop> {
        let used = gaps.and_then(|gaps| gaps.use_of(self.network.rule(rule).owner));
        let mut waiter = Waiter {
            moved,
            has_word_edges: used.is_some_and(|used| used.has_word_edges),
            follows_gap: false,
        };
        self.wait_for(rule, waiter, position);
        if let Some(used) = used {
            waiter.follows_gap = true;
            for end in self.ends_of_gap(&used.gap, position)? {
                self.wait_for(rule, waiter, end);
            }
        }
        Ok(())
    }

    /// Moves `waiter` over the text from `origin` to `end`, if that is fit for it.
    fn go_on(&mut self, waiter: Waiter, origin: usize, end: usize) {
        let is_edge = |at: usize| Condition::WordEdge.holds(self.input.text(), at, at);
        let fits = if origin == end {
            // The end of the text is empty too, but can only come after the gap.
            !waiter.follows_gap || end == self.input.end()
        } else {
            !waiter.has_word_edges || (is_edge(origin) && is_edge(end))
        };
        if fits {
            self.add(end, waiter.moved, EarleyOperation::Complete);
        }
    }

    fn wait_for(&mut self, rule: ChartRuleId, waiter: Waiter, position: usize) {
        let waiting = self.sets[position].waiting.entry(rule).or_default();
        waiting.push(waiter);
        self.predict(rule, position);
        // The rule may have been completed here already, with an empty text.
        if self.sets[position].completed.contains(&(rule, position)) {
            self.go_on(waiter, position, position);
        }
    }

    fn predict(&mut self, rule: ChartRuleId, origin: usize) {
        for &dot in &self.network.rule(rule).entries {
            self.add(origin, DotFrom { dot, origin }, EarleyOperation::Predict);
        }
    }

    fn complete(&mut self, rule: ChartRuleId, origin: usize, position: usize) -> Result<(), Stop> {
        if let Some(barred) = self.network.rule(rule).barred {
            let is_barred = self.run_right_side(barred, origin, position)?;
            if is_barred {
                return Ok(());
            }
        }
        self.sets[position].completed.insert((rule, origin));
        let waiting = self.sets[origin].waiting.get(&rule).cloned();
        for waiter in waiting.unwrap_or_default() {
            self.work += 1;
            self.go_on(waiter, origin, position);
        }
        Ok(())
    }

    /// Whether the right side of an exception matches the text from `start` to `end`. It gets a
    /// chart of its own, which is not shown.
    fn run_right_side(
        &mut self,
        barred: ChartRuleId,
        start: usize,
        end: usize,
    ) -> Result<bool, Stop> {
        let Input::Characters(text, whitespace) = self.input else {
            return Ok(false);
        };
        Limit::Nesting.check(self.nesting + 1)?;
        let input = Input::Characters(&text[start..end], whitespace);
        let mut inner = Filling::new(self.recognizer, self.network, input, self.budget);
        inner.nesting = self.nesting + 1;
        inner.work = self.work;
        inner.run(barred)?;
        self.work = inner.work;
        Ok(inner.sets[input.end()].completed.contains(&(barred, 0)))
    }

    /// Adds an item, or at a fork one for each branch, unless the set has it.
    fn add(&mut self, position: usize, item: DotFrom, operation: EarleyOperation) {
        let set = &mut self.sets[position];
        let origin = item.origin;
        let mut open = vec![item.dot];
        while let Some(dot) = open.pop() {
            let is_new = set.seen.insert(DotFrom { dot, origin });
            if !is_new {
                continue;
            }
            match &self.network.dot(dot).before {
                AfterDot::Fork(branches) => open.extend(branches.iter().rev()),
                AfterDot::Symbol { .. } | AfterDot::End => set.items.push(ChartItem {
                    dot,
                    origin,
                    operation,
                }),
            }
        }
    }
}
