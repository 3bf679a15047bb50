//! The steps of an evaluation, each of them an expression with the same type and value.
//!
//! A step is written from the machine's stack, just before the top frame is reduced. It is the text
//! as its author wrote it, with a value in the place of each part that has been reduced. A reduction
//! that would change nothing but spaces, as of `7 / 2` to `7/2`, makes no step.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Value;
use super::formulas::Formulas;
use super::language::{Action, Fixity, Language};
use super::machine::Frame;
use super::terms::{TermId, TermKind};
use crate::source::Limit;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    pub text: String,
    /// The part that is reduced next, or that fails. The value at the end has none.
    pub reduced: Option<Range<usize>>,
    /// The parts within that which go without being evaluated.
    pub skipped: Vec<Range<usize>>,
    /// The node of the abstract tree that is reduced. Within a function it is the call, and
    /// within a flat row of operators the row.
    pub node: Option<usize>,
}

/// What a frame is reduced to.
#[derive(Clone, Copy)]
pub enum Reduction<'a> {
    Value(&'a Value),
    Operand(usize),
    /// The body of the function that it calls.
    Body,
    Fault,
}

impl Reduction<'_> {
    /// The operands of `frame` that will never be evaluated.
    pub fn skipped(self, frame: &Frame) -> impl Iterator<Item = usize> {
        (0..frame.values.len()).filter(move |at| match self {
            Self::Operand(taken) if taken == *at => false,
            Self::Fault => false,
            _ => frame.values[*at].is_none(),
        })
    }
}

pub struct Steps {
    language: &'static dyn Language,
    formulas: Formulas,
    pub list: Vec<Step>,
    /// Whether later steps are left out, as the list is at its limit.
    pub is_cut: bool,
    bytes: usize,
}

impl Steps {
    pub fn new(language: &'static dyn Language, formulas: &Formulas) -> Self {
        Self {
            language,
            formulas: formulas.clone(),
            list: Vec::new(),
            is_cut: false,
            bytes: 0,
        }
    }

    fn show(&self, value: &Value) -> String {
        self.formulas.show(self.language, value)
    }

    /// Adds the step in which the top frame is reduced, and says whether there is one.
    pub fn record(&mut self, frames: &[Frame], reduction: Reduction<'_>) -> bool {
        let Some((top, below)) = frames.split_last().filter(|_| !self.is_cut) else {
            return false;
        };
        if self.changes_nothing(top, reduction) {
            return false;
        }
        let is_full = Limit::ListedSteps.check(self.list.len() + 1).is_err()
            || Limit::ListedStepBytes.check(self.bytes).is_err();
        if is_full {
            self.is_cut = true;
            return false;
        }
        let step = self.write(top, below, reduction);
        self.bytes += step.text.len();
        self.list.push(step);
        true
    }

    fn changes_nothing(&self, top: &Frame, reduction: Reduction<'_>) -> bool {
        let Reduction::Value(value) = reduction else {
            return false;
        };
        match &top.term().kind {
            TermKind::Literal(_) | TermKind::Action(Action::Brackets) => true,
            TermKind::Name(name) => {
                let is_parameter = top
                    .arguments
                    .as_ref()
                    .is_some_and(|own| own.get(name).is_some());
                is_parameter || !self.language.spells_out(value)
            }
            TermKind::Action(Action::Operation(..)) => {
                let mut writer = self.writer();
                writer.whole(top);
                *value == Value::Nothing || same_but_for_spaces(&writer.text, &self.show(value))
            }
        }
    }

    fn writer(&self) -> Writer<'_> {
        Writer {
            steps: self,
            text: String::new(),
        }
    }

    fn write(&self, top: &Frame, below: &[Frame], reduction: Reduction<'_>) -> Step {
        let around = below.iter().filter_map(|own| Some((own, own.awaited?)));
        let mut writer = self.writer();
        for (frame, awaited) in around.clone() {
            writer.operands(frame, 0..awaited);
            writer.gap_before(frame, awaited);
        }
        let start = writer.text.len();
        let places = writer.whole(top);
        // A space that keeps it from the word before is no part of it.
        let start = writer.text.len() - writer.text[start..].trim_start().len();
        let reduced = start..writer.text.len();
        for (frame, awaited) in around.rev() {
            writer.operands(frame, awaited + 1..frame.values.len());
            writer.gap_before(frame, frame.values.len());
        }
        let frames = below.iter().chain([top]);
        let in_text = frames.filter(|own| own.arguments.is_none());
        Step {
            text: writer.text,
            reduced: Some(reduced),
            skipped: reduction
                .skipped(top)
                .map(|at| places[at].clone())
                .collect(),
            node: in_text.rev().find_map(|frame| frame.term().node),
        }
    }

    /// Ends the list with the value of the whole `text`, or with that text if it fails at once.
    pub fn finish(&mut self, text: &str, value: Option<&Value>) {
        let plain = |text: String| Step {
            text,
            reduced: None,
            skipped: Vec::new(),
            node: None,
        };
        let shown = value.filter(|value| **value != Value::Nothing);
        let shown = shown.map(|value| self.show(value));
        if self.list.is_empty() && shown.as_deref() != Some(text) {
            self.list.push(plain(text.to_owned()));
        }
        self.list.extend(shown.map(plain));
    }
}

fn same_but_for_spaces(a: &str, b: &str) -> bool {
    let is_mark = |c: &char| !c.is_whitespace();
    a.chars().filter(is_mark).eq(b.chars().filter(is_mark))
}

/// Writes frames as text.
struct Writer<'a> {
    steps: &'a Steps,
    text: String,
}

impl Writer<'_> {
    /// Keeps words apart where brackets have gone, as in `not(x)`.
    fn push(&mut self, more: &str) {
        let is_in_word = |c: char| self.steps.language.is_in_word(c);
        if self.text.ends_with(is_in_word) && more.starts_with(is_in_word) {
            self.text.push(' ');
        }
        self.text.push_str(more);
    }

    /// Writes all of `frame`, and gives the place of each operand.
    fn whole(&mut self, frame: &Frame) -> Vec<Range<usize>> {
        let count = frame.values.len();
        let places = self.operands(frame, 0..count);
        self.gap_before(frame, count);
        places
    }

    /// Writes these operands, each with the gap before it, and gives their places.
    fn operands(&mut self, frame: &Frame, operands: Range<usize>) -> Vec<Range<usize>> {
        let mut places = Vec::new();
        for at in operands {
            self.gap_before(frame, at);
            let start = self.text.len();
            match &frame.values[at] {
                Some(value) if frame.rewritten.contains(&at) && *value != Value::Nothing => {
                    self.value(frame, at, value);
                }
                _ => self.source(frame, frame.term().operands[at]),
            }
            places.push(start..self.text.len());
        }
        places
    }

    /// Writes what stands before an operand. After the last, that is the rest of the term.
    fn gap_before(&mut self, frame: &Frame, operand: usize) {
        let term = frame.term();
        let bytes = |at: usize| term.operands.get(at).map(|id| &frame.terms[*id].bytes);
        let earlier = operand.checked_sub(1).and_then(bytes);
        let start = earlier.map_or(term.bytes.start, |own| own.end);
        let end = bytes(operand).map_or(term.bytes.end, |own| own.start);
        self.push(&frame.terms.text[start..end]);
    }

    fn value(&mut self, frame: &Frame, operand: usize, value: &Value) {
        let shown = self.steps.show(value);
        let fixity = frame.term().fixity();
        let is_looser = self
            .steps
            .language
            .level_of(value)
            .is_some_and(|own| match fixity {
                Fixity::Infix(level, _) | Fixity::Prefix(level) => own <= level,
                Fixity::Postfix => operand == 0,
                Fixity::Closed => false,
                Fixity::Unknown => true,
            });
        // Nobody writes `5 - -3`, and to Java `5--3` is something else.
        let doubles_sign = matches!(fixity, Fixity::Infix(..))
            && shown.starts_with('-')
            && self.text.trim_end().ends_with(['+', '-']);
        if is_looser || doubles_sign {
            self.push(&format!("({shown})"));
        } else {
            self.push(&shown);
        }
    }

    /// Writes a term as its author did, but for the values of parameters.
    fn source(&mut self, frame: &Frame, id: TermId) {
        let terms = &frame.terms;
        let mut written = terms[id].bytes.start;
        if let Some(arguments) = &frame.arguments {
            for (_, term) in terms.within(id) {
                if let Some(value) = term.name().and_then(|name| arguments.get(name)) {
                    self.push(&terms.text[written..term.bytes.start]);
                    self.push(&self.steps.show(value));
                    written = term.bytes.end;
                }
            }
        }
        self.push(&terms.text[written..terms[id].bytes.end]);
    }
}
