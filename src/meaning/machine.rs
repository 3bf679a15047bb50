//! Evaluates terms in any language, with a stack of its own, so that no text is too deep.
//!
//! Each frame is a term that is under way. The machine asks the operation of the top frame what
//! comes next, and either pushes a frame for an operand or pops this one with a value. For
//! `1 + 2*3` the stack grows to `□+□`, `□*□`, `3`, and the three are popped with 3, 6 and 7.

use std::borrow::Cow;
use std::sync::Arc;

use super::language::{Action, Call, Language, Next, StaticType};
use super::misreading::Misreading;
use super::scope::{Function, Scope};
use super::steps::{Reduction, Steps};
use super::terms::{Term, TermId, TermKind, Terms};
use super::{Fault, Value};
use crate::source::Limit;

/// To make so many items or characters, or to look through so many operands, is one step.
const SIZE_PER_STEP: usize = 16;

/// The values of the parameters of a function whose body is being evaluated.
pub struct Arguments {
    function: Arc<Function>,
    values: Vec<Value>,
}

impl Arguments {
    pub fn get(&self, name: &str) -> Option<&Value> {
        let mut parameters = self.function.parameters.iter();
        self.values.get(parameters.position(|own| **own == *name)?)
    }
}

pub struct Frame {
    pub terms: Arc<Terms>,
    pub id: TermId,
    /// `None` outside any function.
    pub arguments: Option<Arc<Arguments>>,
    pub values: Vec<Option<Value>>,
    /// The operands that a step has changed, which are from then on shown as their values.
    pub rewritten: Vec<usize>,
    /// The operand that the frame above is for. `None` if that frame has taken this one's place.
    pub awaited: Option<usize>,
    is_seen: bool,
}

impl Frame {
    pub fn term(&self) -> &Term {
        &self.terms[self.id]
    }
}

/// What became of a term of the text itself.
#[derive(Clone, Debug, Default)]
pub enum Fate {
    /// The evaluation did not come to it, or did not finish it.
    #[default]
    Open,
    Value(Value),
    /// It is an operand that its operation did not ask for.
    Skipped,
    Failed,
}

/// An evaluation that has ended.
pub struct Run<'a> {
    pub outcome: Result<Value, Fault>,
    /// For each term.
    pub fates: Vec<Fate>,
    pub static_types: Vec<StaticType>,
    /// With what the text has defined.
    pub scope: Cow<'a, Scope>,
    pub steps: Option<Steps>,
}

pub struct Machine<'a> {
    language: &'static dyn Language,
    terms: &'a Arc<Terms>,
    scope: Cow<'a, Scope>,
    misreading: Option<Misreading>,
    static_types: Vec<StaticType>,
    frames: Vec<Frame>,
    fates: Vec<Fate>,
    steps: Option<Steps>,
    work: usize,
}

impl<'a> Machine<'a> {
    pub fn new(language: &'static dyn Language, terms: &'a Arc<Terms>, scope: &'a Scope) -> Self {
        Self {
            language,
            terms,
            scope: Cow::Borrowed(scope),
            misreading: None,
            static_types: Vec::new(),
            frames: Vec::new(),
            fates: vec![Fate::Open; terms.count()],
            steps: None,
            work: 0,
        }
    }

    pub fn misreading(mut self, misreading: Misreading) -> Self {
        self.misreading = Some(misreading);
        self
    }

    pub fn recording(mut self, steps: Steps) -> Self {
        self.steps = Some(steps);
        self
    }

    pub fn run(mut self) -> Run<'a> {
        let outcome = self.check().and_then(|()| self.evaluate(self.terms.root()));
        self.end(outcome)
    }

    /// Evaluates one term alone, with all that an `earlier` run of the whole has found and defined.
    pub fn run_part(mut self, part: TermId, earlier: &'a Run<'_>) -> Run<'a> {
        self.static_types.clone_from(&earlier.static_types);
        self.scope = Cow::Borrowed(&earlier.scope);
        let outcome = self.evaluate(part);
        self.end(outcome)
    }

    fn end(mut self, outcome: Result<Value, Fault>) -> Run<'a> {
        let outcome = outcome.map_err(|fault| self.blame(fault));
        Run {
            outcome,
            fates: self.fates,
            static_types: self.static_types,
            scope: self.scope,
            steps: self.steps,
        }
    }

    fn check(&mut self) -> Result<(), Fault> {
        self.static_types = self.language.check(self.terms, &self.scope)?;
        Ok(())
    }

    fn evaluate(&mut self, top: TermId) -> Result<Value, Fault> {
        self.push(self.terms.clone(), top, None, true);
        loop {
            let value = match self.next()? {
                Next::Evaluate(operand) => self.descend(operand, Some(operand), true),
                Next::EvaluateUnseen(operand) => self.descend(operand, Some(operand), false),
                Next::Become(operand) => {
                    self.reduce(Reduction::Operand(operand));
                    self.descend(operand, None, true)
                }
                Next::Enter(function, values) => self.enter(function, values),
                Next::Define(definitions) => {
                    for (name, definition) in definitions {
                        self.scope.to_mut().define(name, definition);
                    }
                    self.pop(Value::Nothing, false)
                }
                Next::Value(value) => self.give(value)?,
            };
            if let Some(value) = value {
                return Ok(value);
            }
        }
    }

    fn top(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    fn charge(&mut self, size: usize) -> Result<(), Fault> {
        self.work += size / SIZE_PER_STEP;
        Limit::EvaluationSteps.check(self.work).map_err(|stop| {
            let is_in_function = self.top().arguments.is_some();
            match is_in_function {
                true => Fault::unsupported(format!("this call may never end: it is {stop}")),
                false => stop.into(),
            }
        })
    }

    fn next(&mut self) -> Result<Next, Fault> {
        self.work += 1;
        self.charge(self.top().values.len())?;
        let frame = self.top();
        let call = Call {
            terms: &frame.terms,
            term: frame.id,
            values: &frame.values,
            scope: &self.scope,
            static_types: &self.static_types,
            misreading: self.misreading,
        };
        match &frame.term().kind {
            TermKind::Literal(value) => Ok(Next::Value(value.clone())),
            TermKind::Name(name) => self.look_up(name).map(Next::Value),
            TermKind::Action(Action::Brackets) => call.strictly(|inner| Ok(inner[0].clone())),
            TermKind::Action(Action::Operation(operation, _)) => operation.next(&call),
        }
    }

    fn look_up(&self, name: &str) -> Result<Value, Fault> {
        let argument = self.top().arguments.as_ref().and_then(|own| own.get(name));
        let value = argument.or_else(|| self.scope.value(name));
        value.cloned().ok_or_else(|| self.language.undeclared(name))
    }

    fn push(
        &mut self,
        terms: Arc<Terms>,
        id: TermId,
        arguments: Option<Arc<Arguments>>,
        is_seen: bool,
    ) {
        self.frames.push(Frame {
            values: vec![None; terms[id].operands.len()],
            terms,
            id,
            arguments,
            rewritten: Vec::new(),
            awaited: None,
            is_seen,
        });
    }

    /// Starts on an operand of the top frame. Like the functions below, it gives the value of the
    /// whole if that is now known.
    fn descend(&mut self, operand: usize, awaited: Option<usize>, is_seen: bool) -> Option<Value> {
        let frame = self.frames.last_mut()?;
        frame.awaited = awaited;
        let id = frame.term().operands[operand];
        let terms = frame.terms.clone();
        let arguments = frame.arguments.clone();
        let is_seen = is_seen && frame.is_seen;
        self.push(terms, id, arguments, is_seen);
        None
    }

    fn enter(&mut self, function: Arc<Function>, values: Vec<Value>) -> Option<Value> {
        self.reduce(Reduction::Body);
        let frame = self.frames.last_mut()?;
        frame.awaited = None;
        let is_seen = frame.is_seen;
        let terms = function.terms.clone();
        let body = function.body;
        let arguments = Arc::new(Arguments { function, values });
        self.push(terms, body, Some(arguments), is_seen);
        None
    }

    /// Ends the top frame with the value that its operation has given.
    fn give(&mut self, value: Value) -> Result<Option<Value>, Fault> {
        value.check_size()?;
        self.charge(value.size())?;
        let is_shown = self.reduce(Reduction::Value(&value));
        Ok(self.pop(value, is_shown))
    }

    /// Notes that the top frame is reduced, and says whether that made a step.
    fn reduce(&mut self, reduction: Reduction<'_>) -> bool {
        let frame = &self.frames[self.frames.len() - 1];
        if frame.arguments.is_none() {
            for operand in reduction.skipped(frame) {
                self.fates[frame.term().operands[operand].index()] = Fate::Skipped;
            }
        }
        let steps = self.steps.as_mut().filter(|_| frame.is_seen);
        steps.is_some_and(|steps| steps.record(&self.frames, reduction))
    }

    /// Pops the top frame and all whose place it has taken, and hands `value` to the one below.
    fn pop(&mut self, value: Value, mut is_rewritten: bool) -> Option<Value> {
        while let Some(frame) = self.frames.pop() {
            if frame.arguments.is_none() {
                self.fates[frame.id.index()] = Fate::Value(value.clone());
            }
            is_rewritten |= !frame.rewritten.is_empty();
            let Some(below) = self.frames.last_mut() else {
                break;
            };
            let Some(operand) = below.awaited else {
                is_rewritten = true;
                continue;
            };
            if is_rewritten && frame.is_seen {
                below.rewritten.push(operand);
            }
            below.values[operand] = Some(value);
            return None;
        }
        Some(value)
    }

    /// Places a fault in the text itself. One within a function is put at the call that led there.
    fn blame(&mut self, mut fault: Fault) -> Fault {
        let is_in_text = |frame: &Frame| frame.arguments.is_none();
        let Some(blamed) = self.frames.iter().rfind(|frame| is_in_text(frame)) else {
            let is_there = |term: &Term| Some(&term.bytes) == fault.bytes.as_ref();
            if let Some((id, _)) = self.terms.iter().find(|(_, term)| is_there(term)) {
                self.fates[id.index()] = Fate::Failed;
            }
            return fault.at(self.terms[self.terms.root()].bytes.clone());
        };
        if !is_in_text(self.top()) {
            fault.bytes = None;
        }
        self.fates[blamed.id.index()] = Fate::Failed;
        let fault = fault.at(blamed.term().bytes.clone());
        self.reduce(Reduction::Fault);
        fault
    }
}
