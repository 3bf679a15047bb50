//! Moving through the trace, the tree and the chart, which all keep to one place.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{App, Tab, TreeView};
use crate::generate::Trace;
use crate::recognize::Chart;
use crate::report::tree::TreeKind;
use crate::tree::{NodeKind, Shape};
use crate::workbench::action::Action;
use crate::workbench::results::{Map, TreeStyle, Verdict};

const STEP_TIME: Duration = Duration::from_millis(700);
const PAGE: usize = 10;

/// What all panes point at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Whole,
    /// A node of the finished concrete tree.
    Node(usize),
    /// The state of things after a step.
    Step(usize),
}

impl App {
    pub fn trace(&self) -> Option<&Trace> {
        Some(&self.results.judged.as_ref()?.made.as_ref()?.trace).filter(|trace| trace.len() > 0)
    }

    pub fn current_step(&self) -> Option<usize> {
        match self.place {
            Place::Whole => None,
            Place::Node(node) => Some(self.trace()?.step_of_node(node)),
            Place::Step(step) => Some(step),
        }
    }

    pub fn figure(&self) -> Option<(&dyn Shape, &Map)> {
        Some(
            self.results
                .trees()?
                .figure(self.tree.kind, self.tree.style),
        )
    }

    /// The buffer and the bytes of what the current place stands for in the grammar.
    pub fn grammar_mark(&self) -> Option<(usize, Range<usize>)> {
        let trees = self.results.trees()?;
        let (tree, grammar) = (&trees.concrete.tree, trees.concrete.tree.grammar());
        let span = match (self.current_step().zip(self.trace()), self.place) {
            (Some((step, trace)), _) => trace.step(step).span,
            (None, Place::Node(node)) => {
                grammar
                    .rule(
                        tree.rule(node)
                            .or(tree.rule(trees.concrete.map.parents[node] as usize))?,
                    )
                    .span
            }
            _ => return None,
        };
        let is_it = |file: &super::Buffer| {
            file.name == grammar.sources.name(span.file)
                && file.editor.text() == grammar.sources.text(span.file)
        };
        Some((self.document.files.iter().position(is_it)?, span.range()))
    }

    /// Makes each pane scroll to its part of the current place.
    pub(super) fn follow_all(&mut self) {
        (self.tree.follows, self.inspector.follows) = (true, true);
        let head = self.document.grammar().cursor().head;
        let (file, offset) = self
            .grammar_mark()
            .map_or((self.document.current, head), |(file, bytes)| {
                (file, bytes.start)
            });
        self.document.current = file;
        self.document.grammar().reveal(offset);
        if let Some((trees, Place::Node(node))) =
            self.results.trees().map(|trees| (trees, self.place))
        {
            self.document
                .expression
                .reveal(trees.concrete.tree.bytes(node).start);
        }
    }

    pub(super) fn go_to_step(&mut self, step: usize) {
        let Some(node) = self
            .trace()
            .map(|trace| trace.step(step.min(trace.len() - 1)).node)
        else {
            return;
        };
        self.set_tab(Tab::Trace);
        self.place = Place::Step(step);
        self.select_origin(node);
        self.follow_all();
    }

    /// Selects the node that comes from this concrete one, or else from the nearest before it.
    fn select_origin(&mut self, concrete: usize) {
        self.tree.selected = self.figure().map_or(0, |(_, map)| {
            let last = map
                .origins
                .partition_point(|origin| *origin as usize <= concrete)
                .saturating_sub(1);
            last - usize::from(last > 0 && map.origins[last - 1] == map.origins[last])
        });
    }

    pub(super) fn step(&mut self, action: Action) {
        let Some(trace) = self.trace() else {
            return self.say(format!(
                "Only a generated text has steps. {} makes one.",
                self.config.keymap.hint(Action::Generate)
            ));
        };
        let (current, last) = (self.current_step(), trace.len() - 1);
        let step = match (action, current) {
            (Action::Play, _) if self.next_step_at.is_some() => return self.next_step_at = None,
            (Action::Play, Some(step)) if step < last => step,
            (Action::StepLast, _) | (Action::StepBack, None) => last,
            (Action::StepForward, Some(step)) => step + 1,
            (Action::StepBack, Some(step)) => step.saturating_sub(1),
            (Action::StepOver, Some(step)) => trace.after_subtree(step),
            _ => 0,
        };
        self.go_to_step(step.min(last));
        self.next_step_at = (action == Action::Play).then(|| Instant::now() + STEP_TIME);
    }

    pub(super) fn play_on(&mut self, now: Instant) {
        if let Some(next) = self
            .current_step()
            .zip(self.trace())
            .and_then(|(step, trace)| Some(step + 1).filter(|next| *next < trace.len()))
        {
            self.go_to_step(next);
            self.next_step_at = Some(now + STEP_TIME);
        }
    }

    /// How many nodes of the concrete tree are built at the current place.
    pub fn built_nodes(&self) -> usize {
        match (self.place, self.trace()) {
            (Place::Step(step), Some(trace)) => trace.nodes_after(step),
            _ => usize::MAX,
        }
    }

    /// A token starts folded, as its characters are seldom of interest, unless the steps are inside it.
    pub fn is_folded(&self, node: usize) -> bool {
        let Some(trees) = self
            .results
            .trees()
            .filter(|_| self.tree.style == TreeStyle::Outline)
        else {
            return false;
        };
        let (shape, _) = trees.figure(self.tree.kind, self.tree.style);
        let is_token = self.tree.kind == TreeKind::Concrete
            && matches!(trees.concrete.tree.kind(node), NodeKind::Token(_));
        let holds_place = (node + 1..shape.after(node)).contains(&self.tree.selected)
            || (is_token && (node + 1..shape.after(node)).contains(&self.built_nodes()));
        is_token != self.tree.toggled.contains(node) && !holds_place
    }

    /// The nodes of the outline, from the top.
    pub fn outline(&self) -> impl Iterator<Item = usize> + '_ {
        let (figure, built) = (self.figure(), self.built_nodes());
        std::iter::successors(figure.map(|_| 0), move |node| {
            let (shape, map) = figure?;
            let is_closed = map.origins[*node] as usize >= built || self.is_folded(*node);
            Some(if is_closed {
                shape.after(*node)
            } else {
                node + 1
            })
            .filter(|next| *next < shape.size())
        })
    }

    pub(super) fn choose_node(&mut self, node: usize) {
        let Some(origin) = self
            .figure()
            .and_then(|(_, map)| map.origins.get(node).copied())
        else {
            return;
        };
        (self.tree.selected, self.place, self.next_step_at) =
            (node, Place::Node(origin as usize), None);
        self.follow_all();
    }

    pub(super) fn step_at_node(&mut self) {
        self.choose_node(self.tree.selected);
        match self.current_step() {
            Some(step) => self.go_to_step(step),
            None => self.step(Action::StepFirst),
        }
    }

    pub(super) fn toggle_node(&mut self, node: usize) {
        self.choose_node(node);
        self.tree.toggled.grow(node + 1);
        self.tree.toggled.toggle(node);
    }

    pub(super) fn move_in_tree(&mut self, action: Action) {
        let (Some((shape, map)), node) = (self.figure(), self.tree.selected) else {
            return;
        };
        let (parent, child) = (
            map.parents[node] as usize,
            Some(node + 1).filter(|child| *child < shape.after(node)),
        );
        let target = if self.tree.style == TreeStyle::Drawing {
            let level = map.drawing.labels(map.depth(node), 0..usize::MAX);
            let at = level.partition_point(|other| *other < node);
            match action {
                Action::Up => parent,
                Action::Down => child.unwrap_or(node),
                Action::Left => level[at.saturating_sub(1)],
                Action::Right => level.get(at + 1).copied().unwrap_or(node),
                Action::PageUp => (0..PAGE / 2).fold(node, |node, _| map.parents[node] as usize),
                Action::PageDown => {
                    (0..PAGE / 2).fold(node, |node, _| (node + 1).min(shape.after(node) - 1))
                }
                Action::Home | Action::Top => 0,
                _ => shape.size() - 1,
            }
        } else {
            let rows: Vec<usize> = self.outline().collect();
            let (at, last) = (rows.partition_point(|other| *other < node), rows.len() - 1);
            match (action, child.map(|_| self.is_folded(node))) {
                (Action::Left, Some(false)) | (Action::Right, Some(true)) => {
                    return self.toggle_node(node);
                }
                (Action::Left | Action::WordLeft, _) => parent,
                (Action::Right | Action::WordRight, _) => child.unwrap_or(node),
                (Action::Up, _) => rows[at.saturating_sub(1)],
                (Action::Down, _) => rows[(at + 1).min(last)],
                (Action::PageUp, _) => rows[at.saturating_sub(PAGE)],
                (Action::PageDown, _) => rows[(at + PAGE).min(last)],
                (Action::Home | Action::Top, _) => 0,
                _ => rows[last],
            }
        };
        self.choose_node(target);
    }

    pub(super) fn set_tree_view(&mut self, kind: TreeKind, style: TreeStyle) {
        let origin = self
            .figure()
            .map_or(0, |(_, map)| map.origins[self.tree.selected] as usize);
        self.tree = TreeView {
            kind,
            style,
            number: self.tree.number,
            follows: true,
            ..TreeView::default()
        };
        self.select_origin(origin);
    }

    pub(super) fn page_trees(&mut self, by: i128) {
        match self
            .results
            .trees()
            .map(|trees| trees.listed)
            .filter(|listed| *listed > 1)
        {
            Some(listed) => {
                self.tree.number =
                    (i128::from(self.tree.number) + by).rem_euclid(listed.into()) as u64;
                self.changed();
            }
            None => self.say("This text has no other tree."),
        }
    }

    pub fn chart(&self) -> Option<&Chart> {
        self.results
            .chart
            .as_ref()?
            .as_deref()
            .ok()
            .filter(|_| self.tab == Tab::Chart)
    }

    /// A new chart opens at its start, or for a rejected text at its last live row.
    pub(super) fn show_chart(&mut self, chart: Result<Arc<Chart>, String>) {
        if let Ok(new) = &chart
            && !self.chart().is_some_and(|old| std::ptr::eq(old, &**new))
        {
            let is_rejected = self
                .results
                .judged
                .as_ref()
                .is_some_and(|judged| matches!(judged.verdict, Verdict::Rejected(_)));
            (self.inspector.row, self.inspector.top) =
                (if is_rejected { new.last_live_row() } else { 0 }, 0);
        }
        self.results.chart = Some(chart);
    }

    pub(super) fn go_to_row(&mut self, row: usize) {
        let Some(row) = self.chart().map(|chart| row.min(chart.rows.len() - 1)) else {
            return;
        };
        let offset = self.chart().map_or(0, |chart| chart.rows[row].bytes.start);
        (self.inspector.row, self.inspector.top) = (row, 0);
        self.document.expression.reveal(offset);
    }

    pub(super) fn move_in_chart(&mut self, action: Action) {
        let (Some(chart), row) = (self.chart(), self.inspector.row) else {
            return;
        };
        let is_live = |row: &usize| !chart.rows[*row].items.is_empty();
        self.go_to_row(match action {
            Action::NextRow => (row + 1..chart.rows.len()).find(is_live).unwrap_or(row),
            Action::PreviousRow => (0..row).rfind(is_live).unwrap_or(row),
            Action::FirstRow => 0,
            _ => chart.last_live_row(),
        });
    }

    pub(super) fn move_in_inspector(&mut self, action: Action) {
        let moved = |at: usize| match action {
            Action::Up => at.saturating_sub(1),
            Action::Down => at.saturating_add(1),
            Action::PageUp => at.saturating_sub(PAGE),
            Action::PageDown => at.saturating_add(PAGE),
            Action::Home | Action::Top => 0,
            Action::End | Action::Bottom => usize::MAX / 2,
            _ => at,
        };
        match (self.tab, self.trace().map(Trace::len)) {
            (Tab::Trace, Some(length)) => {
                self.go_to_step(moved(self.current_step().unwrap_or(0)).min(length - 1))
            }
            (Tab::Tests, _) => {
                self.inspector.test = moved(self.inspector.test)
                    .min(self.document.workbook.tests.len().saturating_sub(1));
                self.inspector.follows = true;
            }
            _ => self.inspector.top = moved(self.inspector.top),
        }
    }
}
