//! Chooses the names of a drawn program, so that it defines what it uses and uses what it defines.
//!
//! The forms are gone through in order. Each binder gets a new name, and each use one that is in
//! scope, by preference one that has not been used yet.

use std::collections::BTreeSet;

use super::NAMES;
use crate::meaning::bsl::calls::Apply;
use crate::meaning::bsl::control::top_level;
use crate::meaning::bsl::definitions::{Define, members};
use crate::meaning::bsl::vocabulary::{self, Word};
use crate::meaning::bsl::{Bsl, NUMBER, literals};
use crate::meaning::course::{Binding, Renaming};
use crate::meaning::formulas::Formulas;
use crate::meaning::language::Leaf;
use crate::meaning::terms::{Term, TermId, Terms};
use crate::meaning::{Scope, reading};
use crate::tree::{AbstractTree, Piece, Shape};

struct Binder<'a> {
    tree: &'a AbstractTree,
    terms: &'a Terms,
    names: &'a mut dyn Renaming,
    /// The variables and the functions that are in scope.
    variables: BTreeSet<String>,
    functions: BTreeSet<String>,
    /// The variables of the text that nothing has used yet.
    unused: BTreeSet<String>,
    unused_parameters: usize,
}

pub fn bind(tree: &AbstractTree, given: &Scope, names: &mut dyn Renaming) -> Binding {
    let Ok(terms) = reading::read(&Bsl, &Formulas::default(), tree, "".into()) else {
        return Binding::Impossible;
    };
    let all = given.iter().map(|(name, _)| name.to_owned());
    let (variables, functions) = all.partition(|name| given.value(name).is_some());
    let mut binder = Binder {
        tree,
        terms: &terms,
        names,
        variables,
        functions,
        unused: BTreeSet::new(),
        unused_parameters: 0,
    };
    let forms = top_level(&terms);
    if forms.iter().try_for_each(|id| binder.form(*id)).is_none() {
        return Binding::Impossible;
    }
    let is_idle = match terms[terms.root()].operation::<Define>() {
        Some(_) => false,
        None if forms.len() == 1 => given.iter().next().is_none(),
        None => !binder.unused.is_empty(),
    };
    match is_idle || binder.unused_parameters > 0 {
        true => Binding::Idle,
        false => Binding::Own,
    }
}

/// A name that is not customary is a number's.
fn is_for_number(name: &str) -> bool {
    let mut customary = NAMES.iter();
    customary.all(|(own, type_name)| *own != name || *type_name == NUMBER)
}

/// Each function that gives an `Option` gives `None` if no name fits.
impl Binder<'_> {
    fn form(&mut self, id: TermId) -> Option<()> {
        let term = &self.terms[id];
        match term.operation::<Define>() {
            None => self.expression(id, &BTreeSet::new()),
            Some(Define::Variable(_)) => {
                self.expression(term.operands[0], &BTreeSet::new())?;
                let taken = &self.variables | &self.functions;
                let name = self.new_variable(*self.binders(term).first()?, &taken)?;
                self.variables.insert(name.clone());
                self.unused.insert(name);
                Some(())
            }
            Some(Define::Function(name, parameters)) => {
                let binders = self.binders(term);
                let first = binders.len().checked_sub(parameters.len())?;
                self.function(&binders[first..], term.operands[0])?;
                self.functions.insert(name.to_string());
                Some(())
            }
            Some(Define::Structure(name, fields)) => {
                let members = members(name, fields).into_iter();
                self.functions
                    .extend(members.map(|own| own.name.to_string()));
                Some(())
            }
        }
    }

    fn function(&mut self, binders: &[usize], body: TermId) -> Option<()> {
        let mut parameters = BTreeSet::new();
        for binder in binders {
            // It hides a variable only if there is no other name.
            let name = self.new_variable(*binder, &(&parameters | &self.variables));
            parameters.insert(name.or_else(|| self.new_variable(*binder, &parameters))?);
        }
        self.unused.extend(parameters.iter().cloned());
        self.expression(body, &parameters)?;
        self.unused_parameters += self.unused.intersection(&parameters).count();
        self.unused.retain(|name| !parameters.contains(name));
        Some(())
    }

    /// A binder that may have any name holds a number. The others have names of their types.
    fn new_variable(&mut self, binder: usize, taken: &BTreeSet<String>) -> Option<String> {
        let holds_number = self.names.rename(binder, &is_for_number).is_some();
        let fits = |name: &str| !taken.contains(name) && is_for_number(name) == holds_number;
        self.names.rename(binder, &fits)
    }

    fn expression(&mut self, top: TermId, parameters: &BTreeSet<String>) -> Option<()> {
        for (_, term) in self.terms.within(top) {
            if term.name().is_some() {
                self.variable(term.node?, parameters)?;
            } else if let Some(Apply { name, .. }) = term.operation() {
                let functions = &self.functions;
                let is_known = |name: &str| {
                    let is_primitive = matches!(vocabulary::find(name), Some(Word::Primitive(_)));
                    is_primitive || functions.contains(name)
                };
                if !is_known(name) {
                    let head = *self.binders(term).first()?;
                    self.names.rename(head, &is_known)?;
                }
            }
        }
        Some(())
    }

    fn variable(&mut self, node: usize, parameters: &BTreeSet<String>) -> Option<()> {
        let preferences: [&dyn Fn(&str) -> bool; 4] = [
            &|name| self.unused.contains(name) && parameters.contains(name),
            &|name| self.unused.contains(name),
            &|name| self.variables.contains(name) || parameters.contains(name),
            &|name| matches!(literals::read(name), Ok(Leaf::Literal(_))),
        ];
        let name = preferences
            .iter()
            .find_map(|fits| self.names.rename(node, fits))?;
        self.unused.remove(&name);
        Some(())
    }

    /// The leaves before the first operand that are no keywords: binders, or the head of a call.
    fn binders(&self, term: &Term) -> Vec<usize> {
        let Some(node) = term.node else {
            return Vec::new();
        };
        let operand = term.operands.first().and_then(|id| self.terms[*id].node);
        let is_name = |at: &usize| match &self.tree.nodes[*at].pieces[..] {
            [Piece::Text(text)] => !matches!(vocabulary::find(text), Some(Word::Keyword)),
            _ => false,
        };
        let before = node + 1..operand.unwrap_or(self.tree.after(node));
        before.filter(is_name).collect()
    }
}
