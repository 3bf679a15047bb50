//! A text that has just been drawn, whose leaves and variables the generator may still change.
//!
//! To change a leaf here and evaluate again is far quicker than to write and parse a new text.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::aim::{Aim, Assessment};
use super::course::{Binding, Renaming};
use super::flaws::ShapeFlaws;
use super::lesson::Lesson;
use super::scope::Definition;
use super::terms::{Term, TermId, TermKind, Terms};
use super::{Fault, Scope, Value};
use crate::tree::{AbstractTree, Piece, Tree};

/// Declarations as they are written, and what they declare.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    pub texts: Vec<String>,
    pub scope: Scope,
}

pub struct Draft<'a> {
    lesson: &'a Lesson,
    terms: Arc<Terms>,
    scope: Scope,
    /// The customary definitions that the text needs.
    definitions: Vec<String>,
    /// The variables that have been given a value here, each with all that it may have.
    variables: Vec<(Arc<str>, Vec<Value>)>,
}

/// What it takes to undo a change.
pub struct Undo(Change);

enum Change {
    Leaf(TermId, TermKind),
    Variable(Arc<str>, Value),
}

/// A leaf of a draft.
pub struct DraftLeaf {
    id: TermId,
    pub bytes: Range<usize>,
    pub is_literal: bool,
}

impl Lesson {
    pub fn abstracted(&self, tree: &Tree) -> AbstractTree {
        self.meaning.abstraction.apply(tree)
    }

    pub fn bind(&self, tree: &AbstractTree, names: &mut dyn Renaming) -> Binding {
        self.meaning.course().bind(tree, &self.given, names)
    }
}

impl<'a> Draft<'a> {
    /// A draft in which only the given names have values.
    pub fn new(lesson: &'a Lesson, tree: &AbstractTree, text: Arc<str>) -> Result<Self, Fault> {
        Ok(Self {
            lesson,
            terms: lesson.meaning.terms(tree, text)?,
            scope: lesson.given.clone(),
            definitions: Vec::new(),
            variables: Vec::new(),
        })
    }

    /// Declares all else that the text uses. A variable keeps the value that it has in `earlier`.
    /// Any other gets the one of its type's values that `choose` picks, given their number.
    pub fn declare(
        &mut self,
        tree: &AbstractTree,
        earlier: &Scope,
        mut choose: impl FnMut(usize) -> usize,
    ) {
        self.define_words(tree);
        let names = self.terms.iter().filter_map(|(_, term)| term.name());
        for name in names.unique() {
            let type_name = self.lesson.type_of_variable(name);
            let Some(type_name) = type_name.filter(|_| self.scope.get(name).is_none()) else {
                continue;
            };
            let values = self.lesson.meaning.course().values(&type_name);
            let value = earlier
                .value(name)
                .or_else(|| values.get(choose(values.len())));
            if let Some(value) = value {
                self.scope
                    .define(name.clone(), Definition::Variable(value.clone()));
                self.variables.push((name.clone(), values));
            }
        }
    }

    fn define_words(&mut self, tree: &AbstractTree) {
        let meaning = &self.lesson.meaning;
        for piece in tree.pieces().flatten() {
            let Piece::Text(word) = piece else { continue };
            let definition = meaning.course().definition_for(word);
            let Some(definition) = definition.filter(|_| self.scope.get(word).is_none()) else {
                continue;
            };
            // If it clashes with what is given, the word stays undefined and the text fails.
            let declared = meaning.language.declare(definition, &mut self.scope);
            if declared.is_ok() {
                self.definitions.push(definition.to_owned());
            }
        }
    }

    pub fn size(&self) -> usize {
        self.terms.count()
    }

    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    pub fn shape_flaws(&self) -> ShapeFlaws {
        let mut flaws = ShapeFlaws::of(&self.terms);
        flaws.clutter += self.lesson.meaning.course().dull_parts(&self.terms);
        let given = &self.lesson.given;
        let has_given_variables = given.iter().any(|(name, _)| given.value(name).is_some());
        let has_names = self.terms.iter().any(|(_, term)| term.name().is_some());
        flaws.clutter += u32::from(has_given_variables && !has_names);
        flaws
    }

    pub fn has_variables(&self) -> bool {
        !self.variables.is_empty()
    }

    pub fn assess(&self, aim: &Aim) -> Assessment {
        self.lesson.meaning.assess(&self.terms, &self.scope, aim)
    }

    /// The leaves that the part of the text has which `assessment` finds most at fault.
    pub fn leaves_to_change(&self, assessment: &Assessment) -> Vec<DraftLeaf> {
        let leaf = |(id, term): (TermId, &Term)| {
            let is_literal = match term.kind {
                TermKind::Literal(_) => true,
                TermKind::Name(_) => false,
                TermKind::Action(_) => return None,
            };
            Some(DraftLeaf {
                id,
                bytes: term.bytes.clone(),
                is_literal,
            })
        };
        self.terms
            .within(assessment.focus)
            .filter_map(leaf)
            .collect()
    }

    /// Makes `leaf` the literal or the declared variable `text`, if it is one.
    pub fn change_leaf(&mut self, leaf: &DraftLeaf, text: &str) -> Option<Undo> {
        let kind = self.lesson.meaning.leaf(text)?;
        if matches!(kind, TermKind::Name(_)) && self.scope.value(text).is_none() {
            return None;
        }
        let before = Arc::make_mut(&mut self.terms).replace_leaf(leaf.id, kind);
        Some(Undo(Change::Leaf(leaf.id, before)))
    }

    /// Gives the variable `leaf` another value, if it was declared here.
    pub fn change_variable(
        &mut self,
        leaf: &DraftLeaf,
        choose: impl FnOnce(usize) -> usize,
    ) -> Option<Undo> {
        let name = self.terms[leaf.id].name()?;
        let (name, values) = self.variables.iter().find(|(own, _)| own == name)?;
        let before = self.scope.value(name)?.clone();
        let value = values.get(choose(values.len()))?.clone();
        self.scope.define(name.clone(), Definition::Variable(value));
        Some(Undo(Change::Variable(name.clone(), before)))
    }

    pub fn undo(&mut self, undo: Undo) {
        match undo.0 {
            Change::Leaf(id, kind) => {
                Arc::make_mut(&mut self.terms).replace_leaf(id, kind);
            }
            Change::Variable(name, value) => self.scope.define(name, Definition::Variable(value)),
        }
    }

    /// The `given` declarations, and after them those that were made here.
    pub fn into_declarations(self, given: &[String]) -> Declarations {
        let course = self.lesson.meaning.course();
        let mut texts = [given, &self.definitions].concat();
        for (name, _) in &self.variables {
            texts.extend(
                self.scope
                    .value(name)
                    .map(|own| course.declaration(name, own)),
            );
        }
        Declarations {
            texts,
            scope: self.scope,
        }
    }
}
