//! What all panes point at together: a step of the trace, a node of the finished tree, or neither.

use std::ops::Range;
use std::time::Instant;

use super::{Model, News};
use crate::source::Span;
use crate::workbench::action::Action;
use crate::workbench::stepper::{Stepper, Stride};

/// It is at a node or at a step, never at both.
#[derive(Default)]
pub struct Pointer {
    node: Option<usize>,
    stepper: Stepper,
    /// The bytes of the expression that the tab is about, which are marked unless a node is.
    pub tab_bytes: Option<Range<usize>>,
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

    pub fn is_set(&self) -> bool {
        self.node.is_some() || self.step().is_some()
    }

    pub fn leave(&mut self) {
        self.node = None;
        self.stepper = Stepper::default();
    }

    pub fn is_playing(&self) -> bool {
        self.stepper.is_playing()
    }

    pub fn pause(&mut self) {
        self.stepper.pause();
    }

    pub(super) fn deadline(&self) -> Option<Instant> {
        self.stepper.deadline()
    }
}

impl Model {
    /// The step that is pointed at, or the one that made the node which is.
    pub fn current_step(&self) -> Option<usize> {
        match self.pointer.node {
            Some(node) => Some(self.results.trace()?.step_of_node(node)),
            None => self.pointer.step(),
        }
    }

    /// While stepping, how many nodes of the concrete tree are built so far.
    pub fn built_nodes(&self) -> Option<usize> {
        Some(self.results.trace()?.nodes_after(self.pointer.step()?))
    }

    pub fn point_at_node(&mut self, node: usize) {
        self.pointer.leave();
        self.pointer.node = Some(node);
        self.follow();
    }

    /// A step that the trace does not have is passed over.
    pub fn go_to_step(&mut self, step: usize) {
        let Some(trace) = self.results.trace().filter(|trace| step < trace.len()) else {
            return;
        };
        let node = trace.step(step).node;
        self.pointer.node = None;
        self.pointer.stepper.go_to(step);
        self.announce(News::Stepped(node));
        self.follow();
    }

    pub fn stride(&mut self, stride: Stride) {
        let Some(trace) = self.results.trace() else {
            return self.say_no_steps();
        };
        let mut stepper = self.stepper_here();
        stepper.stride(stride, trace);
        self.step_with(stepper);
    }

    pub fn play_or_pause(&mut self) {
        let Some(trace) = self.results.trace() else {
            return self.say_no_steps();
        };
        if self.pointer.is_playing() {
            return self.pointer.pause();
        }
        let mut stepper = self.stepper_here();
        stepper.play(trace, Instant::now());
        self.step_with(stepper);
    }

    pub(super) fn play_on(&mut self, now: Instant) {
        let Some(trace) = self.results.trace() else {
            return;
        };
        let has_stepped = self.pointer.stepper.tick(trace, now);
        if has_stepped && let Some(step) = self.pointer.step() {
            self.go_to_step(step);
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

    fn say_no_steps(&mut self) {
        let generate = self.hint(Action::Generate);
        self.say(format!(
            "Only a generated text has steps. {generate} makes one."
        ));
    }

    /// Makes each pane scroll to its part of what is pointed at.
    pub fn follow(&mut self) {
        self.announce(News::Follow);
        let mut offset = self.document.grammar().cursor().head;
        if let Some((file, bytes)) = self.grammar_mark() {
            self.document.current = file;
            offset = bytes.start;
        }
        self.document.grammar().reveal(offset);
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

    /// What the current step has chosen, or without a trace the rule of the node.
    fn pointed_span(&self) -> Option<Span> {
        if let (Some(step), Some(trace)) = (self.current_step(), self.results.trace()) {
            return Some(trace.step(step).span);
        }
        let node = self.pointer.node?;
        let concrete = &self.results.trees()?.concrete;
        let tree = &concrete.tree;
        let rule = tree.rule(node).or(tree.rule(concrete.map.parent(node)))?;
        Some(tree.grammar().rule(rule).span)
    }
}
