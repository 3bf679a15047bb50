//! What all panes point at together: a step of the derivation, a step of the evaluation, a node of
//! the finished tree, or none of them.

use std::collections::BTreeSet;
use std::ops::Range;
use std::time::Instant;

use super::{Model, News};
use crate::source::Span;
use crate::tree::{Order, Shape, Tree, TreeDerivation};
use crate::workbench::results::Results;
use crate::workbench::stepper::{Stepper, Steps, Stride};

pub const NO_STEPS: &str = "Only a text that parses has steps.";

/// It is at one of them at most.
#[derive(Default)]
pub struct Pointer {
    node: Option<usize>,
    stepper: Stepper,
    pub(super) reductions: Stepper,
    order: Order,
    opened: Option<OpenedTokens>,
    /// Where it was in this tree when the presentation began.
    before_presenting: Option<PointedAt>,
    /// The bytes of the expression that the tab is about, which are marked unless a node is.
    pub tab_bytes: Option<Range<usize>>,
}

#[derive(Clone, Copy)]
enum PointedAt {
    Node(usize),
    Step(usize),
    Reduction(usize),
}

/// The tokens that the user has opened, and the derivation that steps through their insides.
struct OpenedTokens {
    nodes: BTreeSet<usize>,
    derivation: TreeDerivation,
}

/// The tree that is shown, with the steps that derive it.
#[derive(Clone, Copy)]
pub struct Derived<'a> {
    pub tree: &'a Tree,
    pub steps: &'a TreeDerivation,
}

impl Steps for Derived<'_> {
    fn last_step(&self) -> usize {
        self.steps.len() - 1
    }

    fn step_over(&self, step: usize) -> usize {
        self.steps.after_subtree(self.tree, step)
    }
}

/// How far a derivation has come.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    pub derived: Derived<'a>,
    /// The number of steps that have been taken.
    pub taken: usize,
}

impl Progress<'_> {
    /// The node that the last step has rewritten.
    pub fn rewritten(&self) -> Option<usize> {
        Some(self.derived.steps.node(self.taken.checked_sub(1)?))
    }

    /// Whether a node of the concrete tree has been rewritten, or if it is text, written.
    pub fn has_built(&self, node: usize) -> bool {
        self.derived.steps.step_of(node) < self.taken
    }

    /// Whether a token's node takes a step that shows what is inside it.
    pub fn has_opened(&self, token: usize) -> bool {
        let steps = self.derived.steps;
        steps.node(steps.step_of(token)) == token && !steps.is_closed_token(token)
    }
}

impl Pointer {
    /// The node of the concrete tree that has been chosen.
    pub fn node(&self) -> Option<usize> {
        self.node
    }

    /// While stepping, the panes show the state of things after this step.
    pub fn step(&self) -> Option<usize> {
        self.stepper.current()
    }

    /// The step of the evaluation that is about to be taken.
    pub fn reduction(&self) -> Option<usize> {
        self.reductions.current()
    }

    pub fn is_at_a_step(&self) -> bool {
        self.step().is_some() || self.reduction().is_some()
    }

    pub fn order(&self) -> Order {
        self.order
    }

    pub fn has_opened_tokens(&self) -> bool {
        self.opened.is_some()
    }

    pub fn is_set(&self) -> bool {
        self.node.is_some() || self.is_at_a_step()
    }

    pub fn leave(&mut self) {
        self.node = None;
        self.stepper = Stepper::default();
        self.leave_evaluation();
    }

    pub fn leave_evaluation(&mut self) {
        self.reductions = Stepper::default();
    }

    /// Forgets all that is about a tree which is no longer shown.
    pub(super) fn forget_tree(&mut self) {
        self.leave();
        self.opened = None;
        self.before_presenting = None;
    }

    pub(super) fn remember_place(&mut self) {
        let step = self.step().map(PointedAt::Step);
        let reduction = self.reduction().map(PointedAt::Reduction);
        self.before_presenting = self.node.map(PointedAt::Node).or(step).or(reduction);
    }

    pub fn is_playing(&self) -> bool {
        self.stepper.is_playing() || self.reductions.is_playing()
    }

    pub fn pause(&mut self) {
        self.stepper.pause();
        self.reductions.pause();
    }

    pub(super) fn deadline(&self) -> Option<Instant> {
        self.stepper.deadline().or(self.reductions.deadline())
    }

    fn derived<'a>(&'a self, results: &'a Results) -> Option<Derived<'a>> {
        let trees = results.trees()?;
        let steps = match (&self.opened, self.order) {
            (Some(opened), _) => &opened.derivation,
            (None, Order::Leftmost) => &trees.leftmost,
            (None, Order::Rightmost) => &trees.rightmost,
        };
        let tree = &trees.concrete.tree;
        Some(Derived { tree, steps })
    }

    fn take_opened(&mut self) -> BTreeSet<usize> {
        let opened = self.opened.take();
        opened.map(|opened| opened.nodes).unwrap_or_default()
    }

    fn open(&mut self, nodes: BTreeSet<usize>, results: &Results) {
        if let Some(trees) = results.trees().filter(|_| !nodes.is_empty()) {
            let is_opened = |node| nodes.contains(&node);
            let derivation = TreeDerivation::new(&trees.concrete.tree, self.order, is_opened);
            self.opened = Some(OpenedTokens { nodes, derivation });
        }
    }
}

impl Model {
    /// `None` unless the text parses.
    pub fn derived(&self) -> Option<Derived<'_>> {
        self.pointer.derived(&self.results)
    }

    /// The step that is pointed at, or the one that made the node which is.
    pub fn current_step(&self) -> Option<usize> {
        match self.pointer.node {
            Some(node) => Some(self.derived()?.steps.step_of(node)),
            None => self.pointer.step(),
        }
    }

    /// `None` outside the steps, where all is shown. A presentation is then before its first step.
    pub fn progress(&self) -> Option<Progress<'_>> {
        let taken = match self.pointer.step() {
            Some(step) => step + 1,
            None if self.is_presenting() => 0,
            None => return None,
        };
        Some(Progress {
            derived: self.derived()?,
            taken,
        })
    }

    pub fn point_at_node(&mut self, node: usize) {
        self.pointer.leave();
        self.pointer.node = Some(node);
        self.follow();
    }

    /// A step that the derivation does not have is passed over.
    pub fn go_to_step(&mut self, step: usize) {
        let Some(derived) = self.derived().filter(|own| step <= own.last_step()) else {
            return;
        };
        let node = derived.steps.node(step);
        self.pointer.node = None;
        self.pointer.leave_evaluation();
        self.pointer.stepper.go_to(step);
        // The panes behind a presentation stay as they are.
        if !self.is_presenting() {
            self.announce(News::Stepped(node));
        }
        self.follow();
    }

    pub(super) fn return_to_remembered_place(&mut self) {
        self.pointer.leave();
        match self.pointer.before_presenting.take() {
            Some(PointedAt::Node(node)) => self.point_at_node(node),
            Some(PointedAt::Step(step)) => self.go_to_step(step),
            Some(PointedAt::Reduction(step)) => self.go_to_reduction(step),
            None => self.follow(),
        }
    }

    pub fn stride(&mut self, stride: Stride) {
        if self.steps_through_evaluation() {
            return self.move_in_evaluation(|stepper, steps| stepper.stride(stride, steps));
        }
        let Some(derived) = self.derived() else {
            return self.say_no_steps();
        };
        let mut stepper = self.stepper_here();
        stepper.stride(stride, &derived);
        self.step_with(stepper);
    }

    pub fn play_or_pause(&mut self) {
        if self.pointer.is_playing() {
            return self.pointer.pause();
        }
        if self.steps_through_evaluation() {
            return self.move_in_evaluation(|stepper, steps| stepper.play(steps, Instant::now()));
        }
        let Some(derived) = self.derived() else {
            return self.say_no_steps();
        };
        let mut stepper = self.stepper_here();
        stepper.play(&derived, Instant::now());
        self.step_with(stepper);
    }

    pub(super) fn play_on(&mut self, now: Instant) {
        let mut stepper = self.pointer.stepper;
        let has_stepped = self.derived().is_some_and(|own| stepper.tick(&own, now));
        if has_stepped {
            self.step_with(stepper);
        } else {
            self.pointer.stepper = stepper;
        }
    }

    fn stepper_here(&self) -> Stepper {
        self.current_step().map(Stepper::at).unwrap_or_default()
    }

    fn step_with(&mut self, stepper: Stepper) {
        self.pointer.stepper = stepper;
        if let Some(step) = self.pointer.step() {
            self.go_to_step(step);
        }
    }

    pub fn say_no_steps(&mut self) {
        self.say(NO_STEPS);
    }

    /// Both orders have as many steps, so the step keeps its number, and the forms can be compared.
    pub fn switch_order(&mut self) {
        self.pointer.order = self.pointer.order.other();
        let opened = self.pointer.take_opened();
        self.pointer.open(opened, &self.results);
        match self.pointer.step() {
            Some(step) => self.go_to_step(step),
            None => self.follow(),
        }
    }

    /// The token, opened or not, that the current step is or lies within.
    pub fn current_token(&self) -> Option<usize> {
        let Derived { tree, steps } = self.derived()?;
        let node = steps.node(self.current_step()?);
        if steps.is_closed_token(node) {
            return Some(node);
        }
        let opened = &self.pointer.opened.as_ref()?.nodes;
        let nearest = *opened.range(..=node).next_back()?;
        (node < tree.after(nearest)).then_some(nearest)
    }

    pub fn open_or_close_token(&mut self) {
        let Some(token) = self.current_token() else {
            return self.say("Only a step that spells a token can be opened.");
        };
        let mut opened = self.pointer.take_opened();
        let is_new = opened.insert(token);
        if !is_new {
            opened.remove(&token);
        }
        self.pointer.open(opened, &self.results);
        if let Some(derived) = self.derived() {
            self.go_to_step(derived.steps.step_of(token));
        }
    }

    /// Makes each pane scroll to its part of what is pointed at. The editor stays in its file, lest
    /// the next key go into another.
    pub fn follow(&mut self) {
        self.announce(News::Follow);
        let cursor = self.document.grammar().cursor().head;
        match self.grammar_mark() {
            Some((file, bytes)) => self.document.files[file].editor.reveal(bytes.start),
            None => self.document.grammar().reveal(cursor),
        }
        if let (Some(trees), Some(node)) = (self.results.trees(), self.pointer.node) {
            self.document
                .expression
                .reveal(trees.concrete.tree.bytes(node).start);
        }
    }

    /// The file and the bytes of the grammar that are pointed at, unless it has been edited since.
    pub fn grammar_mark(&self) -> Option<(usize, Range<usize>)> {
        let span = self.pointed_span()?;
        let sources = &self.results.trees()?.concrete.tree.grammar().sources;
        let file = self.document.file_named(sources.name(span.file))?;
        let is_unchanged = self.document.files[file].editor.text() == sources.text(span.file);
        is_unchanged.then(|| (file, span.range()))
    }

    /// The alternative of the current step, or the one that has made the chosen node.
    fn pointed_span(&self) -> Option<Span> {
        let Derived { tree, steps } = self.derived()?;
        let node = match self.pointer.node {
            Some(node) if tree.is_name(node) => node,
            Some(leaf) => self.results.trees()?.concrete.map.parent(leaf),
            None => steps.node(self.pointer.step()?),
        };
        tree.span_in_grammar(node)
    }
}
