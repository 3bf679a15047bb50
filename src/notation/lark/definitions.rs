//! What a file and its imports define, with `%override` and `%extend` carried out.
//!
//! A rule finds its names last of all, so an override reaches the imported rules that use it. A
//! terminal finds its parts at the end of its own file, so an override does not reach those.

use rustc_hash::FxHashMap;

use super::syntax::{Choice, Definition, Form, Item, Manner, Name, is_terminal};
use crate::source::{Diagnostic, DiagnosticKind, Span};

/// A place in [`Definitions::entries`].
pub type EntryId = usize;

/// The definition that each name has.
pub type NameTable = FxHashMap<String, EntryId>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Opened,
    Imported,
    /// A terminal of the library that others are built from.
    LibraryPart,
    /// `%declare` gave it a name, and no texts.
    Declared,
}

pub struct Defined {
    pub definition: Definition,
    pub origin: Origin,
    /// For a terminal, the definitions of the names in it.
    pub parts: NameTable,
    /// What `%extend` has added in the present file, the latest last.
    additions: Vec<Choice>,
}

#[derive(Default)]
pub struct Definitions {
    pub entries: Vec<Defined>,
    /// What does not stop the reading.
    pub diagnostics: Vec<Diagnostic>,
}

impl Definitions {
    pub fn add(&mut self, definition: Definition, origin: Origin) -> EntryId {
        self.entries.push(Defined {
            definition,
            origin,
            parts: NameTable::default(),
            additions: Vec::new(),
        });
        self.entries.len() - 1
    }

    pub fn get(&self, id: EntryId) -> &Definition {
        &self.entries[id].definition
    }

    /// Gives an entry its name in `scope`. It is an error, at `place`, if that is taken.
    pub fn bind(&mut self, scope: &mut NameTable, id: EntryId, place: Span) {
        let name = &self.get(id).name.text;
        let Some(first) = scope.get(name) else {
            scope.insert(name.clone(), id);
            return;
        };
        let error = Diagnostic::error(format!("`{name}` is defined twice"))
            .of_kind(DiagnosticKind::Duplicate)
            .at(place)
            .related(self.get(*first).name.span, "first defined here")
            .help("rename one, or write `%extend` or `%override` before the second");
        self.diagnostics.push(error);
    }

    /// Carries out a definition, and gives the entry that it made or changed.
    pub fn define(
        &mut self,
        scope: &mut NameTable,
        manner: Manner,
        definition: Definition,
        origin: Origin,
    ) -> Option<EntryId> {
        let name = definition.name.clone();
        match (manner, scope.get(&name.text).copied()) {
            (Manner::Extend, Some(id)) => {
                self.extend(id, definition);
                return Some(id);
            }
            (Manner::Override, Some(_)) => {
                scope.remove(&name.text);
            }
            (Manner::New, _) => {}
            (_, None) => {
                let message = format!("there is no earlier `{}` for this to change", name.text);
                let error = Diagnostic::error(message).of_kind(DiagnosticKind::Undefined);
                self.diagnostics.push(error.at(name.span));
                return None;
            }
        }
        let id = self.add(definition, origin);
        self.bind(scope, id, name.span);
        Some(id)
    }

    pub fn declare(&mut self, scope: &mut NameTable, name: Name) {
        let span = name.span;
        let id = self.add(plain(name, Choice::of(Vec::new(), span)), Origin::Declared);
        self.bind(scope, id, span);
    }

    /// The new alternatives come first. In a terminal they are sorted as one.
    fn extend(&mut self, id: EntryId, more: Definition) {
        let entry = &mut self.entries[id];
        let texts = |names: &[Name]| Vec::from_iter(names.iter().map(|name| name.text.clone()));
        let objection = match entry.origin {
            Origin::Declared => Some("it is only declared"),
            _ if texts(&entry.definition.parameters) != texts(&more.parameters) => {
                Some("its parameters differ")
            }
            _ => None,
        };
        if let Some(objection) = objection {
            let message = format!("`{}` cannot be extended: {objection}", more.name.text);
            self.diagnostics
                .push(Diagnostic::error(message).at(more.name.span));
            return;
        }
        if entry.origin == Origin::LibraryPart {
            let message = format!(
                "Lark also extends the common terminals that it builds from `{}`, and gramlab \
                 does not",
                more.name.text
            );
            self.diagnostics
                .push(Diagnostic::warning(message).at(more.name.span));
        }
        let span = more.body.span;
        let mut added = more.body;
        if is_terminal(&more.name.text) {
            let form = Form::Group(added);
            added = Choice::of(vec![Item { form, span }], span);
        }
        entry.additions.push(added);
    }

    /// At the end of a file that has made or changed `id`: puts in what was added to it, and lets a
    /// terminal find those of its parts that it has not found yet.
    pub fn complete(&mut self, scope: &NameTable, id: EntryId) {
        let Defined {
            definition,
            parts,
            additions,
            ..
        } = &mut self.entries[id];
        let added = additions.drain(..).rev().flat_map(|own| own.alternatives);
        definition.body.alternatives.splice(..0, added);
        if !is_terminal(&definition.name.text) {
            return;
        }
        definition.body.names(&mut |name| {
            if let Some(part) = scope.get(name) {
                parts.entry(name.clone()).or_insert(*part);
            }
        });
    }
}

/// A definition with no parameters and no priority.
pub fn plain(name: Name, body: Choice) -> Definition {
    Definition {
        span: name.span,
        name,
        parameters: Vec::new(),
        priority: 0,
        body,
    }
}
