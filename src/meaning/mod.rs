//! Types and values. `docs/meaning.md` tells what a user sees of this.
//!
//! A meaning hangs on the shapes of the abstract tree, such as `□+□`, and never on a rule's name.
//! Each language is a file or a folder behind the trait in `language`; `math` is the shortest.
//!
//! 1. `reading` asks the language what each node is, which gives `terms`.
//! 2. `machine` evaluates those in the order that their operations ask for, and `steps` writes each
//!    reduction out. `evaluation` is the result.
//! 3. `misreading` evaluates them once more, as a student might.
//!
//! `formulas` give an instructor's own shapes a meaning.
//! `classroom` and `spelling` have what exercises need of a language.
//!
//! The rest serves the generator. A `course` has the signatures that it may use, `typing` makes an
//! automaton of them, and a `lesson` adds the types of leaves. A `draft` is a drawn text whose leaves
//! can still change, and `aim` says how far it is from what was asked.

mod aim;
mod bsl;
mod classroom;
mod course;
mod draft;
mod evaluation;
mod fault;
mod flaws;
mod formulas;
mod java;
mod language;
mod lesson;
mod logic;
mod machine;
mod math;
mod misreading;
mod own_grammar;
mod python;
mod reading;
mod remedy;
mod scope;
mod spelling;
mod steps;
mod terms;
#[cfg(test)]
mod tests;
mod typing;
mod value;
mod words;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use aim::{Aim, Assessment, Wanted};
pub use classroom::Classroom;
pub use course::{ANY_NAME, Binding, DEFINITION, Renaming, USUAL};
pub use draft::{Declarations, Draft, DraftLeaf, Undo};
pub use evaluation::{Answer, Evaluation, Misread};
pub use fault::{Fault, FaultKind};
pub use flaws::ShapeFlaws;
use formulas::Formulas;
pub use formulas::{children_of, shape_key};
use language::Language;
pub use lesson::Lesson;
use machine::{Machine, Run};
pub use misreading::Misreading;
pub use remedy::{DeclarationSketch, Remedy};
pub use scope::Scope;
pub use steps::Step;
use terms::Terms;
pub use typing::{Appeal, Sort, State, Typing};
pub use value::Value;

use crate::grammar::{Grammar, RuleId};
use crate::notation::directives;
use crate::source::words::{clipped, listed};
use crate::source::{Diagnostic, Span};
use crate::tree::{AbstractTree, Abstraction, NodeKind, Treatment};

const LANGUAGES: &[&dyn Language] = &[
    &math::Math,
    &logic::Logic,
    &python::Python,
    &java::Java,
    &bsl::Bsl,
];

/// The language of formulas, and the meaning of a workbook that has formulas and names none.
const PYTHON: &str = "python";

/// A language, and how one grammar's trees are read in it.
#[derive(Debug)]
pub struct Meaning {
    language: &'static dyn Language,
    formulas: Formulas,
    abstraction: Abstraction,
    /// What the grammar's `@type` comments say.
    usual_types: BTreeMap<RuleId, Vec<String>>,
}

/// A declaration that cannot be used. The place of the fault is in that declaration.
#[derive(Clone, Debug)]
pub struct FaultyDeclaration {
    pub text: String,
    pub fault: Fault,
}

impl From<FaultyDeclaration> for Diagnostic {
    fn from(faulty: FaultyDeclaration) -> Self {
        let text = clipped(&faulty.text, reading::MOST_SHOWN);
        let message = faulty.fault.message;
        Self::error(format!("in the declaration `{text}`: {message}"))
    }
}

/// The names that `@meaning` takes.
pub fn names() -> impl Iterator<Item = &'static str> {
    LANGUAGES.iter().map(|language| language.name())
}

/// What a grammar's `@meaning` comment names, and where that comment is.
pub fn declared(grammar: &Grammar) -> Option<(&str, Span)> {
    let mut lines = directives::lines(&grammar.sources, "@meaning").into_iter();
    let (name, span) = lines.find(|(rest, _)| rest.starts_with(char::is_whitespace))?;
    Some((name.trim(), span))
}

fn find(name: &str) -> Result<&'static dyn Language, Diagnostic> {
    let found = LANGUAGES.iter().find(|language| language.name() == name);
    found.copied().ok_or_else(|| {
        let error = Diagnostic::error(format!("there is no meaning `{name}`"));
        error.help(format!("choose {}", listed(names(), "or")))
    })
}

/// The types that comments such as `// @type sum=int,float` give rules. They are only a default, so
/// one whose rule has been cut out of the grammar is passed over, and so are another meaning's types.
fn usual_types(grammar: &Grammar, language: &dyn Language) -> BTreeMap<RuleId, Vec<String>> {
    let is_known = |name: &&str| language.course().types().iter().any(|(own, _)| own == name);
    let read = |directive: directives::Directive<'_>| {
        let names = directive.value.split(',').map(str::trim).filter(is_known);
        Some((
            grammar.find(directive.name).ok()?,
            names.map(str::to_owned).collect(),
        ))
    };
    let all = directives::directives(&grammar.sources, "@type");
    all.into_iter().filter_map(read).collect()
}

impl Meaning {
    /// The meaning that is `chosen`, or else the one that the grammar names, if any.
    pub fn of(
        grammar: &Grammar,
        chosen: Option<&str>,
        formulas: &BTreeMap<String, String>,
        abstraction: Abstraction,
    ) -> Result<Option<Self>, Diagnostic> {
        let language = match (chosen, declared(grammar)) {
            (Some(name), _) => find(name)?,
            (None, Some((name, span))) => find(name).map_err(|error| error.at(span))?,
            (None, None) if formulas.is_empty() => return Ok(None),
            (None, None) => find(PYTHON)?,
        };
        let formulas = match formulas.is_empty() {
            true => Formulas::default(),
            false if formulas::HOSTS.contains(&language.name()) => {
                Formulas::new(find(PYTHON)?, language, formulas)?
            }
            false => {
                let message = format!("the `{}` meaning takes no formulas", language.name());
                let hosts = listed(formulas::HOSTS, "or");
                return Err(Diagnostic::error(message).help(format!("choose {hosts}")));
            }
        };
        Ok(Some(Self {
            language,
            formulas,
            abstraction,
            usual_types: usual_types(grammar, language),
        }))
    }

    pub fn name(&self) -> &'static str {
        self.language.name()
    }

    /// The types that a generated text can be asked to have.
    pub fn types(&self) -> impl Iterator<Item = &'static str> {
        let types = self.language.course().types().iter();
        types.map(|(name, _)| *name)
    }

    /// How likely a text of this type is, where any will do.
    pub fn odds_of(&self, type_name: &str) -> u64 {
        let mut types = self.course().types().iter();
        let found = types.find(|(own, _)| *own == type_name);
        found.map_or(USUAL, |(_, odds)| *odds)
    }

    /// How many tokens a text usually has beyond the fewest, at most.
    pub fn spread(&self) -> u32 {
        self.course().spread()
    }

    pub fn usual_types(&self, rule: RuleId) -> &[String] {
        self.usual_types.get(&rule).map_or(&[], Vec::as_slice)
    }

    pub fn treatment(&self, rule: RuleId) -> Treatment {
        self.abstraction.treatment(NodeKind::Rule(rule))
    }

    /// What the declarations declare. Each may use those before it.
    pub fn declare(&self, given: &[String]) -> Result<Scope, FaultyDeclaration> {
        let mut scope = Scope::default();
        for text in given {
            self.declare_in(&mut scope, text)?;
        }
        Ok(scope)
    }

    /// Why `text` has no value, given the `rejection` of it by the grammar.
    pub fn explain(&self, text: &str, rejection: Fault) -> Fault {
        // With formulas the language is the instructor's own, and no subset of another.
        if !self.formulas.is_empty() {
            return rejection;
        }
        own_grammar::explained(self.language, text, rejection)
    }

    /// Adds one declaration. If that is faulty, `scope` may hold a part of it.
    pub fn declare_in(&self, scope: &mut Scope, text: &str) -> Result<(), FaultyDeclaration> {
        // The language of a formula knows nothing of a word such as `yes`.
        let spelled = text.split_once('=').and_then(|(name, word)| {
            let value = self.language.show(self.formulas.constant(word)?);
            Some(format!("{name}= {value}"))
        });
        let declared = self
            .language
            .declare(spelled.as_deref().unwrap_or(text), scope);
        declared.map_err(|fault| FaultyDeclaration {
            text: text.to_owned(),
            fault: fault.at(0..text.len()),
        })
    }

    fn terms(&self, tree: &AbstractTree, text: Arc<str>) -> Result<Arc<Terms>, Fault> {
        reading::read(self.language, &self.formulas, tree, text).map(Arc::new)
    }

    fn run<'a>(&self, terms: &'a Arc<Terms>, scope: &'a Scope) -> Run<'a> {
        Machine::new(self.language, terms, scope).run()
    }
}
