//! What names stand for.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::language::Operation;
use super::terms::{TermId, Terms};
use super::value::Value;

#[derive(Clone, Debug)]
pub enum Definition {
    Variable(Value),
    Function(Arc<Function>),
    /// A function that the language has made itself, such as the constructor of a structure.
    Operation(Arc<dyn Operation>),
}

#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<Arc<str>>,
    pub terms: Arc<Terms>,
    pub body: TermId,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    definitions: BTreeMap<Arc<str>, Definition>,
    /// The variables whose values are known before anything runs, as by Java's `final`.
    constants: BTreeSet<Arc<str>>,
}

impl Scope {
    pub fn get(&self, name: &str) -> Option<&Definition> {
        self.definitions.get(name)
    }

    pub fn value(&self, name: &str) -> Option<&Value> {
        match self.get(name) {
            Some(Definition::Variable(value)) => Some(value),
            _ => None,
        }
    }

    /// Replaces what the name stood for. Whether it may is for the language to check.
    pub fn define(&mut self, name: impl Into<Arc<str>>, definition: Definition) {
        self.definitions.insert(name.into(), definition);
    }

    pub fn mark_constant(&mut self, name: &str) {
        self.constants.insert(name.into());
    }

    pub fn is_constant(&self, name: &str) -> bool {
        self.constants.contains(name)
    }

    /// In the order of the names.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Definition)> {
        self.definitions.iter().map(|(name, own)| (&**name, own))
    }
}
