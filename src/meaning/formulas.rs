//! An instructor's own shapes, each with a formula in Python over its children `a`, `b`, `c`…
//!
//! A formula is run with the children that have values so far. If it comes to one that has none,
//! that child is evaluated and the formula is run again. So `b if a else c` evaluates only one of
//! `b` and `c`, and the steps show that in the instructor's own language.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::language::{Action, Call, Fixity, Form, Language, Next, Operation, Shape};
use super::machine::Machine;
use super::scope::{Definition, Scope};
use super::terms::Terms;
use super::{Fault, Value, own_grammar};
use crate::source::Diagnostic;
use crate::source::words::{counted, listed};
use crate::tree::HOLE;

/// The names of a shape's children, in order.
const CHILDREN: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];

/// The meanings whose values a formula can work with.
pub const HOSTS: [&str; 3] = ["python", "math", "logic"];

/// Clones share the formulas.
#[derive(Clone, Debug, Default)]
pub struct Formulas {
    /// By their shapes without spaces.
    with_children: BTreeMap<String, Arc<Formula>>,
    /// The shapes without holes, such as `yes`, and their values.
    constants: BTreeMap<String, Value>,
}

#[derive(Debug)]
pub struct Formula {
    /// As the instructor wrote it.
    pub shape: String,
    pub terms: Arc<Terms>,
    python: &'static dyn Language,
    host: &'static dyn Language,
}

/// What two ways to write one shape have in common.
pub fn shape_key(shape: &str) -> String {
    shape.split_whitespace().collect()
}

/// The names of the children of `shape`, as far as there are names.
pub fn children_of(shape: &str) -> &'static [&'static str] {
    &CHILDREN[..shape.matches(HOLE).count().min(CHILDREN.len())]
}

impl Formulas {
    pub fn new(
        python: &'static dyn Language,
        host: &'static dyn Language,
        written: &BTreeMap<String, String>,
    ) -> Result<Self, Diagnostic> {
        let mut formulas = Self::default();
        for (shape, text) in written {
            let added = Formula::new(python, host, shape, text).and_then(|own| formulas.add(own));
            added.map_err(|fault| {
                let column = fault.bytes.and_then(|bytes| text.get(..bytes.start));
                let column = column.map_or(1, |before| before.chars().count() + 1);
                let place = format!("the formula of `{shape}`, at column {column}");
                Diagnostic::error(format!("in {place}: {}", fault.message))
            })?;
        }
        Ok(formulas)
    }

    fn add(&mut self, formula: Formula) -> Result<(), Fault> {
        let key = shape_key(&formula.shape);
        if self.with_children.contains_key(&key) || self.constants.contains_key(&key) {
            return Err(Fault::syntax("this shape has another formula"));
        }
        if key.contains(HOLE) {
            self.with_children.insert(key, Arc::new(formula));
        } else {
            self.constants.insert(key, formula.run(&Scope::default())?);
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.with_children.is_empty() && self.constants.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Formula> {
        self.with_children.values().map(|formula| &**formula)
    }

    pub fn constant_texts(&self) -> impl Iterator<Item = &str> {
        self.constants.keys().map(String::as_str)
    }

    pub fn constant(&self, text: &str) -> Option<&Value> {
        if self.constants.is_empty() {
            return None;
        }
        self.constants.get(&shape_key(text))
    }

    /// The form of `shape`, if it has a formula. It binds as the language's `own` form does.
    pub fn form(&self, shape: &Shape<'_>, own: Option<&Form>) -> Option<Form> {
        if self.with_children.is_empty() {
            return None;
        }
        let formula = self.with_children.get(&shape.words.concat())?;
        let fixity = match own.map(|form| &form.action) {
            Some(Action::Operation(_, fixity)) => *fixity,
            _ => Fixity::Unknown,
        };
        Some(Form {
            action: Action::Operation(formula.clone(), fixity),
            operands: shape.holes_from(0),
        })
    }

    /// `value` as the language writes it. A truth value has the instructor's own word, if any.
    pub fn show(&self, language: &dyn Language, value: &Value) -> String {
        let mut constants = self.constants.iter();
        match constants.find(|(_, own)| *own == value && matches!(value, Value::Truth(_))) {
            Some((word, _)) => word.clone(),
            None => language.show(value),
        }
    }
}

impl Formula {
    fn new(
        python: &'static dyn Language,
        host: &'static dyn Language,
        shape: &str,
        text: &str,
    ) -> Result<Self, Fault> {
        let children = children_of(shape);
        if shape.matches(HOLE).count() > children.len() {
            let most = counted(CHILDREN.len(), "hole");
            return Err(Fault::unsupported(format!("a shape may have {most}")));
        }
        let terms = own_grammar::read(python, text)?;
        for (_, term) in terms.iter() {
            if let Some(name) = term.name().filter(|name| !children.contains(&&***name)) {
                let known = match children {
                    [] => format!("the shape has no `{HOLE}`"),
                    _ => format!("use {}", listed(children, "or")),
                };
                let message = format!("`{name}` is no child; {known}");
                return Err(Fault::syntax(message).at(term.bytes.clone()));
            }
        }
        Ok(Self {
            shape: shape.to_owned(),
            terms,
            python,
            host,
        })
    }

    fn run(&self, children: &Scope) -> Result<Value, Fault> {
        let value = Machine::new(self.python, &self.terms, children)
            .run()
            .outcome?;
        let type_name = self.python.type_of(&value);
        self.host.adopt(value).ok_or_else(|| {
            let host = self.host.name();
            Fault::unsupported(format!(
                "the `{host}` meaning has no value of type {type_name}"
            ))
        })
    }
}

impl Operation for Formula {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        let mut children = Scope::default();
        for (name, value) in CHILDREN.iter().zip(call.values) {
            if let Some(value) = value {
                children.define(*name, Definition::Variable(value.clone()));
            }
        }
        let mut fault = match self.run(&children) {
            Ok(value) => return Ok(Next::Value(value)),
            Err(fault) => fault,
        };
        // Its place is in the formula, and so of no use to the caller.
        let blamed = fault.bytes.take().map(|bytes| &self.terms.text[bytes]);
        let is_missing = |at: &usize| blamed == Some(CHILDREN[*at]) && call.value(*at).is_none();
        let missing = (0..call.values.len()).find(is_missing);
        missing.map(Next::Evaluate).ok_or(fault)
    }
}
