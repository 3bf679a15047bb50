//! An evaluation, in the form in which the panes show it and step through it.

use super::stepper::Steps;
use super::theme::Role;
use crate::meaning::{Answer, Evaluation, Fault, FaultKind, Meaning, Remedy, Scope};
use crate::source::words::clipped;
use crate::tree::{AbstractTree, Annotation, Shape, Tree};

/// A longer value would push the nodes of a drawing far apart.
const CAPTION_CHARACTERS: usize = 28;

pub struct Evaluated {
    pub evaluation: Evaluation,
    pub remedy: Option<Remedy>,
    /// For each node of the abstract tree, the first step at which its annotation is known.
    known_at: Vec<usize>,
}

impl Steps for Evaluated {
    fn last_step(&self) -> usize {
        self.evaluation.steps.len() - 1
    }
}

impl Evaluated {
    pub fn new(meaning: &Meaning, tree: &Tree, scope: &Scope) -> Self {
        let evaluation = meaning.evaluate(tree, scope);
        Self {
            remedy: meaning.remedy(tree.text(), &evaluation),
            known_at: known_at(&evaluation),
            evaluation,
        }
    }

    pub fn is_known(&self, node: usize, step: usize) -> bool {
        self.known_at[node] <= step || step == self.last_step()
    }

    /// The node that a step is about. Without a part to reduce, that is the failing one or the root.
    pub fn node(&self, step: usize) -> usize {
        let Evaluation { steps, tree, .. } = &self.evaluation;
        let has_failed = |node: &usize| tree.nodes[*node].annotation == Some(Annotation::Failed);
        let failing = || (0..tree.size()).find(has_failed);
        steps[step].node.or_else(failing).unwrap_or(0)
    }

    /// The first step within the subtree of `node`.
    pub fn first_step_in(&self, node: usize) -> Option<usize> {
        let Evaluation { steps, tree, .. } = &self.evaluation;
        let subtree = node..tree.after(node);
        let mut nodes = steps.iter().map(|step| step.node);
        nodes.position(|own| own.is_some_and(|own| subtree.contains(&own)))
    }
}

/// A value is known after the last step in its subtree. That a node fails or is skipped is known
/// at the step that does so, and the value of an operation without steps at the step that uses it.
fn known_at(evaluation: &Evaluation) -> Vec<usize> {
    let tree = &evaluation.tree;
    let mut reduced_at = vec![None; tree.size()];
    for (at, step) in evaluation.steps.iter().enumerate() {
        if let Some(node) = step.node {
            reduced_at[node] = Some(at);
        }
    }
    let mut known_at = vec![0; tree.size()];
    for node in (0..tree.size()).rev() {
        let beneath = tree.children(node).map(|child| known_at[child]);
        let own = reduced_at[node].map_or(0, |step| step + 1);
        known_at[node] = beneath.fold(own, usize::max);
    }
    for node in 0..tree.size() {
        for child in tree.children(node) {
            reduced_at[child] = reduced_at[child].or(reduced_at[node]);
        }
        let has_value = matches!(tree.nodes[node].annotation, Some(Annotation::Value { .. }));
        let is_unseen = known_at[node] == 0 && tree.after(node) > node + 1;
        if !has_value || is_unseen {
            known_at[node] = reduced_at[node].unwrap_or(0);
        }
    }
    known_at
}

/// What is written beside or beneath a node's label.
pub fn caption(tree: &AbstractTree, node: usize) -> Option<(Role, String)> {
    let annotation = tree.nodes[node].annotation.as_ref()?;
    let words = clipped(&annotation.in_words(), CAPTION_CHARACTERS);
    Some(match annotation {
        Annotation::Value { .. } => (Role::Good, words),
        Annotation::Skipped { .. } => (Role::Muted, words),
        Annotation::Failed => (Role::Error, format!("✗ {words}")),
    })
}

/// `int 7`
pub fn answer_in_words(answer: &Answer) -> String {
    let words = format!("{} {}", answer.type_name, answer.value);
    words.trim_end().to_owned()
}

/// What is outside the subset may well be right, so it only gets a warning.
pub fn role_and_sign(fault: &Fault) -> (Role, char) {
    match fault.kind {
        FaultKind::Unsupported => (Role::Warning, '⚠'),
        FaultKind::Syntax | FaultKind::Type | FaultKind::Run => (Role::Error, '✗'),
    }
}

/// `✗ type error: …`
pub fn fault_in_words(fault: &Fault) -> (Role, String) {
    let (role, sign) = role_and_sign(fault);
    (role, format!("{sign} {fault}"))
}

/// `✗ type error`
pub fn kind_in_words(fault: &Fault) -> (Role, String) {
    let (role, sign) = role_and_sign(fault);
    (role, format!("{sign} {}", fault.kind.in_words()))
}
