//! The run that made a text, step by step: what was possible, what was not and why, and what was chosen.

use std::ops::Range;
use std::sync::Arc;

use super::Generated;
use super::feasible::{DEEP, Goals};
use super::plan::{NodeId, Plan};
use super::resolve::Stage;
use super::sample::TOO_LARGE;
use super::split::Need;
use super::verify::{Contribution, contributions};
use crate::grammar::{
    NonterminalId, ProductionId, Repeat, Role, RuleId, Step, Terminal, TerminalId,
};
use crate::source::Span;
use crate::tree::Tree;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Include(RuleId),
    Depth(u32),
}

/// Why an alternative could not be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Its text would be read with another grouping.
    Precedence,
    Excluded(RuleId),
    /// It has no tree that fits under this depth, which is the maximum.
    TooDeep(u32),
    /// It has no tree at any depth.
    NoText,
    Misses(Goal),
    /// It can meet each goal, but not all at once.
    MissesSome,
    /// It has no tree of the number of tokens that is wanted here.
    Tokens(u32),
    /// It needs this many repetitions.
    Repetitions(u32),
    NotAscii,
    TooLarge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Chosen,
    Possible,
    RuledOut(Reason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// Its place in the grammar. For an option and a loop: the first is to take one more, the second to stop.
    pub span: Span,
    pub outcome: Outcome,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    /// An alternative of the step's rule.
    Rule,
    /// An alternative within brackets, which stand here.
    Group(Span),
    Option(Span),
    Loop {
        span: Span,
        rounds: u32,
        cost: u32,
    },
    Character(TerminalId, Range<usize>),
    Pool(Range<usize>),
}

#[derive(Clone, Debug)]
pub struct TraceStep {
    /// The rule that is expanded, or within which the choice is made.
    pub rule: RuleId,
    pub depth: u32,
    pub choice: Choice,
    pub candidates: Vec<Candidate>,
    /// What to mark in the grammar.
    pub span: Span,
    pub levels_left: u32,
    /// What is left of the budget after this step.
    pub repetitions_left: u32,
    pub tokens: Option<u32>,
    /// The goals not yet met, and for each whether it is up to this step's subtree.
    pub goals: Vec<(Goal, bool)>,
    /// The node of the tree that it belongs to.
    pub node: usize,
}

/// A piece of a sentential form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FormPiece {
    Text(Range<usize>),
    Rule(RuleId),
    /// Brackets, a loop or a set that is still to be decided.
    Written(RuleId, Span),
    Set(TerminalId),
}

#[derive(Debug)]
pub struct Trace {
    stage: Arc<Stage>,
    pub tree: Arc<Tree>,
    steps: Vec<Step>,
    needs: Vec<Need>,
    ends: Vec<u32>,
    places: Vec<Place>,
    /// The steps of the derivation that are steps of the trace.
    shown: Vec<usize>,
    /// The first step that meets each goal.
    met_at: Vec<(Goals, Goal, usize)>,
    /// Whether the text is ambiguous and was derived again, along the tree that `parse` gives for it.
    pub is_retraced: bool,
}

/// Where a step of the derivation stands.
#[derive(Clone, Copy, Debug)]
struct Place {
    nodes_before: usize,
    /// The rule node that it is, or else the nearest one above it.
    node: usize,
    rule: RuleId,
    depth: u32,
    repetitions_before: u32,
}

impl Trace {
    pub(super) fn new(generated: &Generated) -> Self {
        let (stage, verified) = (generated.stage.clone(), &generated.verified);
        let (plan, steps) = (stage.plan(), verified.steps.clone());
        let mut nodes_before = Vec::with_capacity(steps.len());
        let tree = Tree::traced(
            plan.recognizer.grammar.clone(),
            plan.cfg(),
            &steps,
            verified.text.clone(),
            |nodes| nodes_before.push(nodes),
        );
        let adds: Vec<Contribution> = contributions(plan, &steps, &verified.text).collect();
        let (mut places, mut path, mut repetitions) =
            (Vec::with_capacity(steps.len()), Vec::new(), 0);
        for (step, nodes_before) in adds.iter().zip(nodes_before) {
            path.truncate(step.above as usize);
            path.extend(step.rule.map(|rule| (nodes_before, rule)));
            let (node, rule) = path.last().copied().unwrap_or((0, plan.cfg().start));
            places.push(Place {
                nodes_before,
                node,
                rule,
                depth: path.len().saturating_sub(1) as u32,
                repetitions_before: repetitions,
            });
            repetitions += u32::from(step.repeats);
        }
        let includes = stage
            .tables
            .includes
            .iter()
            .enumerate()
            .map(|(bit, rule)| (1 << bit, Goal::Include(*rule)));
        let met_at = |(bit, goal): (Goals, Goal)| {
            let meets = |step: &Contribution| match goal {
                Goal::Include(rule) => step.rule == Some(rule),
                Goal::Depth(depth) => step.rule.is_some() && step.above >= depth,
            };
            (stage.goals() & bit != 0)
                .then(|| (bit, goal, adds.iter().position(meets).unwrap_or(usize::MAX)))
        };
        let met_at = includes
            .chain([(DEEP, Goal::Depth(stage.min_depth))])
            .filter_map(met_at)
            .collect();
        let (ends, needs, is_retraced) = (
            plan.cfg().subtree_ends(&steps),
            verified.needs.clone().unwrap_or_default(),
            verified.needs.is_none(),
        );
        let mut trace = Self {
            stage: stage.clone(),
            tree: Arc::new(tree),
            steps,
            needs,
            ends,
            places,
            shown: Vec::new(),
            met_at,
            is_retraced,
        };
        trace.shown = (0..trace.steps.len())
            .filter(|at| trace.is_shown(*at))
            .collect();
        if is_retraced {
            trace.needs = trace.needs_along_tree(&adds);
        }
        trace
    }

    /// What each step has to meet if each goal and token is given to the subtree that has it.
    fn needs_along_tree(&self, adds: &[Contribution]) -> Vec<Need> {
        let mut tokens_before = vec![0];
        adds.iter().for_each(|step| {
            tokens_before.push(tokens_before[tokens_before.len() - 1] + step.tokens)
        });
        let need = |at: usize| {
            let (end, is_token) = (
                self.ends[at] as usize,
                self.head(at).is_some_and(|head| {
                    matches!(
                        self.plan().cfg().nonterminal(head).role,
                        Role::Token(_) | Role::Pattern
                    )
                }),
            );
            Need {
                room: self.stage.max_depth.saturating_sub(self.places[at].depth)
                    + u32::from(at == 0),
                goals: self
                    .met_at
                    .iter()
                    .filter(|(.., met)| (at + 1..end).contains(met))
                    .map(|(bit, ..)| bit)
                    .sum(),
                tokens: (!self.stage.token_counts.is_empty()).then(|| {
                    if is_token {
                        0
                    } else {
                        tokens_before[end] - tokens_before[at]
                    }
                }),
                repetitions: self
                    .stage
                    .repetitions
                    .saturating_sub(self.places[at].repetitions_before),
            }
        };
        (0..self.steps.len()).map(need).collect()
    }

    fn plan(&self) -> &Plan {
        self.stage.plan()
    }

    pub fn recognizer(&self) -> &crate::recognize::Recognizer {
        &self.plan().recognizer
    }

    fn head(&self, at: usize) -> Option<NonterminalId> {
        if let Step::Expand(id) = self.steps[at] {
            Some(self.plan().cfg().production(id).head)
        } else {
            None
        }
    }

    /// Every rule node is a step, and so is every choice. The rounds of one loop are one step.
    fn is_shown(&self, at: usize) -> bool {
        let (plan, cfg) = (self.plan(), self.plan().cfg());
        match (self.steps[at], self.head(at)) {
            (Step::Match { terminal, .. }, _) => {
                matches!(cfg.terminal(terminal), Terminal::Set(set) if set.chars().nth(1).is_some())
            }
            (_, None) => true,
            (_, Some(head)) => {
                let is_next_round =
                    at > 0 && matches!(self.steps[at - 1], Step::Expand(id) if cfg.repeats(id));
                plan.rule(head).is_some() || (cfg.productions_of(head).len() > 1 && !is_next_round)
            }
        }
    }

    pub fn len(&self) -> usize {
        self.shown.len()
    }

    /// The first step after all that belong to the subtree of step `index`.
    pub fn after_subtree(&self, index: usize) -> usize {
        self.shown
            .partition_point(|at| *at < self.ends[self.shown[index]] as usize)
    }

    /// The step that made a node of the tree.
    pub fn step_of_node(&self, node: usize) -> usize {
        let at = self
            .places
            .partition_point(|place| place.nodes_before <= node)
            .saturating_sub(1);
        let own = self
            .shown
            .partition_point(|shown| *shown <= at)
            .saturating_sub(1);
        // A literal comes from the step above it, which need not be the one before it.
        (0..=own)
            .rev()
            .find(|index| self.ends[self.shown[*index]] as usize > at)
            .unwrap_or(0)
    }

    /// How many nodes of the tree are complete or begun after step `index`.
    pub fn nodes_after(&self, index: usize) -> usize {
        self.shown
            .get(index + 1)
            .map_or(usize::MAX, |next| self.places[*next].nodes_before)
    }

    /// The sentential form after step `index`, in at most `most` pieces.
    pub fn form_after(&self, index: usize, most: usize) -> Vec<FormPiece> {
        let (plan, mut at) = (self.plan(), self.shown[index] + 1);
        let done = self.steps[..at]
            .iter()
            .rev()
            .find_map(|step| step.bytes())
            .map_or(0, |bytes| bytes.end);
        let (mut pieces, mut cursor) = (vec![FormPiece::Text(0..done)], done);
        while let Some(step) = self.steps.get(at).filter(|_| pieces.len() < most) {
            let subtree = &self.steps[at..self.ends[at] as usize];
            if step.bytes().is_none() && !self.is_shown(at) {
                at += 1;
                continue;
            }
            let leaves = || {
                subtree
                    .iter()
                    .filter_map(|step| step.bytes())
                    .filter(|bytes| !bytes.is_empty())
            };
            if let Some((first, last)) = leaves().next().zip(leaves().next_back()) {
                pieces.push(FormPiece::Text(
                    std::mem::replace(&mut cursor, last.end)..first.start,
                ));
            }
            pieces.push(match (*step, self.head(at)) {
                (_, Some(head)) => plan.rule(head).map_or(
                    FormPiece::Written(self.places[at].rule, plan.cfg().nonterminal(head).span),
                    FormPiece::Rule,
                ),
                (Step::Match { terminal, .. }, _) if self.is_shown(at) => FormPiece::Set(terminal),
                (Step::Match { start, end, .. }, _) => {
                    FormPiece::Text(start as usize..end as usize)
                }
                _ => FormPiece::Rule(self.places[at].rule),
            });
            at += subtree.len();
        }
        pieces.retain(|piece| !matches!(piece, FormPiece::Text(bytes) if bytes.is_empty()));
        pieces
    }

    pub fn step(&self, index: usize) -> TraceStep {
        let (at, cfg, grammar) = (
            self.shown[index],
            self.plan().cfg(),
            &self.plan().recognizer.grammar,
        );
        let (
            Place {
                node,
                rule,
                depth,
                repetitions_before,
                ..
            },
            need,
        ) = (self.places[at], self.needs[at]);
        let (mut candidates, mut span) = (Vec::new(), grammar.rule(rule).name_span);
        let choice = match self.steps[at] {
            Step::Match {
                terminal,
                start,
                end,
            } => {
                span = self.written_set(rule, terminal).unwrap_or(span);
                Choice::Character(terminal, start as usize..end as usize)
            }
            Step::Token { start, end, .. } | Step::Pooled { start, end, .. } => {
                Choice::Pool(start as usize..end as usize)
            }
            Step::Expand(id) => {
                let head = cfg.nonterminal(cfg.production(id).head);
                (candidates, span) = (self.candidates(id, need), cfg.production(id).span);
                match head.role {
                    Role::Repeat(Repeat::Optional, _) => Choice::Option(head.span),
                    Role::Repeat(repeat, _) => {
                        let is_round = |step: &&Step| **step == Step::Expand(id) && cfg.repeats(id);
                        let cost = self.steps[at..].iter().take_while(is_round).count() as u32;
                        Choice::Loop {
                            span: head.span,
                            rounds: cost + u32::from(repeat == Repeat::Plus),
                            cost,
                        }
                    }
                    Role::Rule(_) | Role::Token(_) => Choice::Rule,
                    _ => Choice::Group(head.span),
                }
            }
        };
        let spent = repetitions_before
            + if let Choice::Loop { cost, .. } = choice {
                cost
            } else {
                0
            };
        let open = self.met_at.iter().filter(|(.., met)| *met > at);
        TraceStep {
            rule,
            depth,
            choice,
            candidates,
            span,
            levels_left: self.stage.max_depth.saturating_sub(depth),
            repetitions_left: self.stage.repetitions.saturating_sub(spent),
            tokens: need.tokens.filter(|_| {
                self.head(at)
                    .is_some_and(|head| !self.plan().lexical[head.index()])
            }),
            goals: open
                .map(|(bit, goal, _)| (*goal, need.goals & bit != 0))
                .collect(),
            node,
        }
    }

    fn written_set(&self, rule: RuleId, terminal: TerminalId) -> Option<Span> {
        let mut found = None;
        self.plan().recognizer.grammar.rule(rule).walk(|expr| {
            let is_it = matches!((&expr.kind, self.plan().cfg().terminal(terminal)), (crate::grammar::ExprKind::Set(a), Terminal::Set(b)) if a == b);
            found = found.or(is_it.then_some(expr.span));
        });
        found
    }

    fn candidates(&self, chosen: ProductionId, need: Need) -> Vec<Candidate> {
        let (plan, cfg, tables) = (self.plan(), self.plan().cfg(), &self.stage.tables);
        let head = cfg.production(chosen).head;
        let size = |id: ProductionId| {
            tables
                .meeting(plan.production(id), need)
                .map(|(cost, _)| cost.size)
        };
        let least = cfg.productions_of(head).filter_map(size).min().unwrap_or(0);
        let candidate = |id: ProductionId| {
            let outcome = match size(id) {
                _ if id == chosen => Outcome::Chosen,
                None => Outcome::RuledOut(self.reason(id, plan.production(id), need)),
                Some(size) if size - least >= TOO_LARGE => Outcome::RuledOut(Reason::TooLarge),
                Some(_) if plan.style.is_exotic(id) && !plan.style.is_exotic(chosen) => {
                    Outcome::RuledOut(Reason::NotAscii)
                }
                Some(_) => Outcome::Possible,
            };
            (
                cfg.production(id).alternative as usize,
                Candidate {
                    span: cfg.production(id).span,
                    outcome,
                },
            )
        };
        let mut candidates: std::collections::BTreeMap<_, _> =
            cfg.productions_of(head).map(candidate).collect();
        if let Role::Rule(rule) = cfg.nonterminal(head).role {
            for (at, alternative) in plan
                .recognizer
                .grammar
                .rule(rule)
                .alternatives
                .iter()
                .enumerate()
            {
                candidates.entry(at).or_insert(Candidate {
                    span: alternative.span,
                    outcome: Outcome::RuledOut(Reason::Precedence),
                });
            }
        }
        candidates.into_values().collect()
    }

    /// The most protected constraint that rules out `node`, given that depth is limited at all.
    fn reason(&self, id: ProductionId, node: NodeId, need: Need) -> Reason {
        let tables = &self.stage.tables;
        let exists = |goals: Goals| tables.cost(node, need.room, goals).exists();
        if !exists(0) {
            return match tables.least_room(node) {
                Some(_) => Reason::TooDeep(self.stage.max_depth),
                None => match self.excluded_beneath(id) {
                    Some(rule) => Reason::Excluded(rule),
                    None if tables.is_settled() => Reason::NoText,
                    None => Reason::TooDeep(self.stage.max_depth),
                },
            };
        }
        let cost = tables.cost(node, need.room, need.goals);
        match (
            self.met_at
                .iter()
                .find(|(bit, ..)| need.goals & bit != 0 && !exists(*bit)),
            tables.profiles.repetitions(cost, need.tokens),
        ) {
            (Some((_, goal, _)), _) => Reason::Misses(*goal),
            _ if !cost.exists() => Reason::MissesSome,
            (_, Some(needed)) => Reason::Repetitions(needed),
            (_, None) => Reason::Tokens(need.tokens.unwrap_or(0)),
        }
    }

    /// An excluded rule that is reached from a production through nonterminals that have no tree.
    fn excluded_beneath(&self, id: ProductionId) -> Option<RuleId> {
        let (plan, mut open, mut seen) = (self.plan(), vec![id], rustc_hash::FxHashSet::default());
        while let Some(id) = open.pop().filter(|_| !plan.excluded.is_empty()) {
            for child in plan.beneath(id).filter(|child| {
                self.stage.tables.least_room(plan.node(*child)).is_none() && seen.insert(*child)
            }) {
                match plan.rule(child).filter(|rule| plan.excluded.contains(rule)) {
                    Some(rule) => return Some(rule),
                    None => open.extend(plan.cfg().productions_of(child)),
                }
            }
        }
        None
    }
}
