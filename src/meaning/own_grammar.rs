//! Reading by a language's built-in grammar. Declarations, values and formulas are read so, as the
//! grammar at hand may have been cut down too far for them.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::formulas::Formulas;
use super::language::{Language, Leaf};
use super::machine::Machine;
use super::reading;
use super::scope::{Definition, Scope};
use super::terms::Terms;
use super::{Fault, Value};
use crate::notation::{self, Options};
use crate::recognize::{Recognizer, Rejection};
use crate::source::{Budget, SourceFile};
use crate::tree::{AbstractTree, Abstraction};

/// A file of `grammars/`, which is made ready when it is first needed.
#[derive(Debug)]
pub struct OwnGrammar {
    file: &'static str,
    source: &'static str,
    ready: OnceLock<Option<(Arc<Recognizer>, Abstraction)>>,
}

impl OwnGrammar {
    pub const fn new(file: &'static str, source: &'static str) -> Self {
        Self {
            file,
            source,
            ready: OnceLock::new(),
        }
    }

    fn compile(&self) -> Option<(Arc<Recognizer>, Abstraction)> {
        let file = SourceFile::grammar(self.file, self.source);
        let reading = notation::read(file, &Options::default(), &Vec::new());
        let recognizer = Recognizer::of(&reading, None, &Budget::default()).ok()?;
        let abstraction = Abstraction::new(&recognizer.grammar, &[]);
        Some((recognizer, abstraction))
    }

    pub fn tree(&self, text: &str) -> Result<AbstractTree, Fault> {
        let ready = self.ready.get_or_init(|| self.compile()).as_ref();
        let unusable = || Fault::unsupported(format!("`{}` cannot be used", self.file));
        let (recognizer, abstraction) = ready.ok_or_else(unusable)?;
        let parse = recognizer.parse(text, &Budget::default())??;
        Ok(abstraction.apply(&parse.into_tree(recognizer)?))
    }
}

impl From<Rejection> for Fault {
    fn from(rejection: Rejection) -> Self {
        Self::syntax(rejection.diagnostic().summary()).at(rejection.bytes())
    }
}

/// The fault of a rejected text, which is no syntax error if the real language may have the text.
pub fn explained(language: &dyn Language, text: &str, rejection: Fault) -> Fault {
    let beyond = |bytes: Range<usize>| Some(language.beyond_subset(text, bytes.start)?.at(bytes));
    let place = rejection.bytes.clone();
    place.and_then(beyond).unwrap_or(rejection)
}

pub fn read(language: &'static dyn Language, text: &str) -> Result<Arc<Terms>, Fault> {
    let tree = language.own_grammar().tree(text);
    let tree = tree.map_err(|fault| explained(language, text, fault))?;
    reading::read(language, &Formulas::default(), &tree, text.into()).map(Arc::new)
}

pub fn evaluate(
    language: &'static dyn Language,
    text: &str,
    scope: &Scope,
) -> Result<Value, Fault> {
    Machine::new(language, &read(language, text)?, scope)
        .run()
        .outcome
}

/// Takes in a declaration of the form `name = expression`.
pub fn assign(language: &'static dyn Language, text: &str, scope: &mut Scope) -> Result<(), Fault> {
    let malformed = || Fault::syntax("expected a name, `=` and a value").at(0..text.len());
    let (name, expression) = text.split_once('=').ok_or_else(malformed)?;
    if !matches!(language.leaf(name.trim()), Ok(Leaf::Name)) {
        return Err(malformed());
    }
    let value = evaluate(language, expression, scope);
    let value = value.map_err(|fault| fault.shifted(name.len() + 1))?;
    scope.define(name.trim(), Definition::Variable(value));
    Ok(())
}

/// Whether `text` is a letter or `_`, and then any number of those and digits.
pub fn is_identifier(text: &str) -> bool {
    let is_letter = |c: char| c.is_alphabetic() || c == '_';
    text.starts_with(is_letter) && text.chars().all(|c| is_letter(c) || c.is_ascii_digit())
}
