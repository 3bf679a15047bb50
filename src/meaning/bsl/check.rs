//! What BSL refuses before anything runs, even in a branch that would be skipped.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Apply, Arity};
use super::control::top_level;
use super::definitions::{Define, Member, MemberKind, members};
use super::literals::{self, is_in_word};
use super::vocabulary::{self, Word};
use crate::meaning::reading::MOST_SHOWN;
use crate::meaning::scope::Definition;
use crate::meaning::terms::{Term, TermId, TermKind, Terms};
use crate::meaning::{Fault, Scope};
use crate::source::words::clipped;

/// What a name stands for.
#[derive(Clone, Copy)]
enum Role {
    Variable,
    /// With the number of its parameters.
    Function(usize),
    Builtin(Word),
    StructureType,
    Signature,
}

impl Role {
    fn of_member(member: &Member) -> Self {
        match member.kind {
            MemberKind::Type => Self::StructureType,
            MemberKind::Signature => Self::Signature,
            MemberKind::Constructor { fields } => Self::Function(fields),
            MemberKind::Predicate | MemberKind::Selector { .. } => Self::Function(1),
        }
    }
}

struct Checker<'a> {
    terms: &'a Terms,
    given: &'a Scope,
    /// All that the text defines, wherever it does.
    defined: FxHashMap<Arc<str>, Role>,
}

pub fn check(terms: &Terms, given: &Scope) -> Result<(), Fault> {
    for (_, term) in terms.iter() {
        check_end_of_literal(&terms.text, term)?;
    }
    let mut checker = Checker {
        terms,
        given,
        defined: FxHashMap::default(),
    };
    let forms = top_level(terms);
    for form in forms.iter().map(|id| &terms[*id]) {
        if let Some(define) = form.operation::<Define>() {
            let noted = checker.note(define);
            noted.map_err(|fault| fault.at(form.bytes.clone()))?;
        }
    }
    forms.into_iter().try_for_each(|id| checker.form(id))
}

/// A grammar may read `2x` as a number and a name, where Racket reads one word.
fn check_end_of_literal(text: &str, term: &Term) -> Result<(), Fault> {
    let TermKind::Literal(_) = term.kind else {
        return Ok(());
    };
    let (before, after) = text.split_at(term.bytes.end);
    let more = after.find(|c| !is_in_word(c)).unwrap_or(after.len());
    if more == 0 || !before.ends_with(is_in_word) {
        return Ok(());
    }
    let bytes = term.bytes.start..term.bytes.end + more;
    let word = &text[bytes.clone()];
    let shown = clipped(word, MOST_SHOWN);
    let fault = literals::read(word).err().unwrap_or_else(|| {
        Fault::unsupported(format!("the grammar splits `{shown}`, and BSL does not"))
    });
    Err(fault.at(bytes))
}

fn check_distinct(names: &[Arc<str>], noun: &str) -> Result<(), Fault> {
    let mut seen = FxHashSet::default();
    for name in names {
        let is_new = seen.insert(name);
        if !is_new {
            return Err(Fault::syntax(format!("the {noun} `{name}` comes twice")));
        }
    }
    Ok(())
}

fn check_parameters(parameters: &[Arc<str>]) -> Result<(), Fault> {
    if parameters.is_empty() {
        return Err(Fault::syntax("a function needs at least one parameter"));
    }
    let is_keyword = |name: &&Arc<str>| matches!(vocabulary::find(name), Some(Word::Keyword));
    if let Some(name) = parameters.iter().find(is_keyword) {
        let message = format!("the keyword `{name}` cannot be a parameter");
        return Err(Fault::syntax(message));
    }
    check_distinct(parameters, "parameter")
}

impl Checker<'_> {
    fn role(&self, name: &str) -> Option<Role> {
        let given = || match self.given.get(name)? {
            Definition::Variable(_) => Some(Role::Variable),
            Definition::Function(function) => Some(Role::Function(function.parameters.len())),
            other => Member::of(other).map(Role::of_member),
        };
        let builtin = vocabulary::find(name).map(Role::Builtin);
        let own = || self.defined.get(name).copied();
        builtin.or_else(own).or_else(given)
    }

    fn note(&mut self, define: &Define) -> Result<(), Fault> {
        match define {
            Define::Variable(name) => self.add(name, Role::Variable),
            Define::Function(name, parameters) => {
                check_parameters(parameters)?;
                self.add(name, Role::Function(parameters.len()))
            }
            Define::Structure(name, fields) => {
                check_distinct(fields, "field")?;
                let mut members = members(name, fields).into_iter();
                members.try_for_each(|own| self.add(&own.name, Role::of_member(&own)))
            }
        }
    }

    fn add(&mut self, name: &Arc<str>, role: Role) -> Result<(), Fault> {
        let reason = match self.role(name) {
            Some(Role::Builtin(_)) => "belongs to BSL",
            Some(_) => "is already defined",
            None => {
                self.defined.insert(name.clone(), role);
                return Ok(());
            }
        };
        let message = format!("`{name}` {reason}, and cannot be defined again");
        Err(Fault::syntax(message))
    }

    fn form(&self, id: TermId) -> Result<(), Fault> {
        let define = self.terms[id].operation::<Define>();
        let parameters: FxHashSet<&str> = match define {
            Some(Define::Function(_, names)) => names.iter().map(|name| &**name).collect(),
            _ => FxHashSet::default(),
        };
        let role = |name: &str| match parameters.contains(name) {
            true => Some(Role::Variable),
            false => self.role(name),
        };
        let expressions = self.terms.within(id).skip(usize::from(define.is_some()));
        for (_, term) in expressions {
            let checked = if let Some(name) = term.name() {
                check_variable(name, role(name))
            } else if let Some(Apply { name, .. }) = term.operation() {
                check_call(name, role(name), term.operands.len())
            } else if term.operation::<Define>().is_some() {
                Err(Fault::syntax("a definition must be at the top level"))
            } else {
                Ok(())
            };
            checked.map_err(|fault| fault.at(term.bytes.clone()))?;
        }
        Ok(())
    }
}

fn check_variable(name: &str, role: Option<Role>) -> Result<(), Fault> {
    match role {
        Some(Role::Variable | Role::Builtin(Word::Constant)) => Ok(()),
        Some(Role::Function(_) | Role::Builtin(Word::Primitive(_) | Word::Function)) => {
            let message = format!("the function `{name}` needs an open parenthesis before it");
            Err(Fault::syntax(message))
        }
        _ => Err(misused(name, role)),
    }
}

fn check_call(name: &str, role: Option<Role>, arguments: usize) -> Result<(), Fault> {
    match role {
        Some(Role::Function(count)) => Arity::Exactly(count).check(name, arguments),
        Some(Role::Builtin(Word::Primitive(_) | Word::Function | Word::Constant)) => Ok(()),
        Some(Role::Builtin(Word::Keyword)) if name == "empty" => Ok(()),
        Some(Role::Variable) => {
            let message = format!("`{name}` is a variable, and cannot be called");
            Err(Fault::syntax(message))
        }
        _ => Err(misused(name, role)),
    }
}

/// The fault of a name that is neither a variable nor a function.
fn misused(name: &str, role: Option<Role>) -> Fault {
    match role {
        None => Fault::syntax(format!("`{name}` is not defined")),
        Some(Role::StructureType | Role::Builtin(Word::Structure)) => Fault::syntax(format!(
            "`{name}` is a structure type: do you mean `make-{name}`?"
        )),
        Some(_) if name == "else" => Fault::syntax("`else` can only begin a clause of `cond`"),
        Some(_) => vocabulary::outside(name),
    }
}
