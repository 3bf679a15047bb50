//! What a user can add to a workbook, so that a text without a value gets further.

use std::ops::Range;

use super::language::Leaf;
use super::{Evaluation, Fault, FaultKind, Meaning, formulas};
use crate::tree::{Annotation, Shape};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    Declaration(DeclarationSketch),
    /// A formula for this shape.
    Formula(String),
}

/// A declaration of a variable, for the user to change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeclarationSketch {
    pub name: String,
    pub text: String,
    /// Where its value is.
    pub value: Range<usize>,
}

impl Meaning {
    pub fn takes_formulas(&self) -> bool {
        formulas::HOSTS.contains(&self.name())
    }

    /// `evaluation` is that of `text`.
    pub fn remedy(&self, text: &str, evaluation: &Evaluation) -> Option<Remedy> {
        let fault = evaluation.outcome.as_ref().err()?;
        if fault.kind == FaultKind::Unsupported {
            return self.meaningless_shape(evaluation).map(Remedy::Formula);
        }
        let name = self.undeclared_variable(text, fault)?;
        self.sketch(name).map(Remedy::Declaration)
    }

    fn is_name(&self, text: &str) -> bool {
        matches!(self.language.leaf(text), Ok(Leaf::Name))
    }

    /// A shape is refused before anything is reduced. What fails later has a meaning already.
    fn meaningless_shape(&self, evaluation: &Evaluation) -> Option<String> {
        let has_begun = evaluation.steps[0].reduced.is_some();
        if has_begun || !self.takes_formulas() {
            return None;
        }
        let tree = &evaluation.tree;
        let mut nodes = tree.nodes.iter();
        let node = nodes.position(|own| own.annotation == Some(Annotation::Failed))?;
        let shape = tree.label(node).into_owned();
        (!self.is_name(&shape)).then_some(shape)
    }

    fn undeclared_variable<'a>(&self, text: &'a str, fault: &Fault) -> Option<&'a str> {
        let bytes = fault.bytes.clone()?;
        let is_called = text.get(bytes.end..)?.starts_with('(');
        let name = text.get(bytes).filter(|name| self.is_name(name))?;
        let is_undeclared = self.language.undeclared(name).message == fault.message;
        (is_undeclared && !is_called).then_some(name)
    }

    /// The value is one of the type that such a name usually has.
    fn sketch(&self, name: &str) -> Option<DeclarationSketch> {
        let course = self.language.course();
        let customary = course.names().iter().find(|(own, _)| *own == name);
        let usual = course.types().first().map(|(type_name, _)| type_name);
        let type_name = customary.map(|(_, type_name)| type_name).or(usual)?;
        let value = course.values(type_name).into_iter().next()?;
        let text = course.declaration(name, &value);
        let shown = self.language.show(&value);
        let value = match text.rfind(&shown) {
            Some(start) => start..start + shown.len(),
            None => text.len()..text.len(),
        };
        Some(DeclarationSketch {
            name: name.to_owned(),
            text,
            value,
        })
    }
}
