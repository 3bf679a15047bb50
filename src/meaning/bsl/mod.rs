//! Racket's Beginning Student Language, as `#lang htdp/bsl` has it.
//!
//! `forms` tells what a shape is. `check` refuses what BSL refuses before it runs. The operations
//! are in `control`, `definitions`, `calls` and `primitives`.

mod beyond;
mod calls;
mod check;
mod classroom;
mod control;
mod course;
mod definitions;
mod forms;
mod literals;
mod primitives;
mod vocabulary;

use super::course::{Course, DEFINITION};
use super::language::{Authority, Form, Language, Leaf, Shape, StaticType};
use super::machine::Machine;
use super::own_grammar::{self, OwnGrammar};
use super::terms::Terms;
use super::{Classroom, Fault, Scope, Value};
use definitions::Define;
use vocabulary::Word;

const NUMBER: &str = "Number";
const BOOLEAN: &str = "Boolean";
const STRING: &str = "String";
const CHARACTER: &str = "Character";
const LIST: &str = "List";
const POSN: &str = "posn";

#[derive(Debug)]
pub struct Bsl;

impl Language for Bsl {
    fn name(&self) -> &'static str {
        "bsl"
    }

    fn own_grammar(&self) -> &'static OwnGrammar {
        static GRAMMAR: OwnGrammar =
            OwnGrammar::new("bsl.g4", include_str!("../../../grammars/bsl.g4"));
        &GRAMMAR
    }

    fn leaf(&self, text: &str) -> Result<Leaf, Fault> {
        literals::read(text)
    }

    fn form(&self, shape: &Shape<'_>) -> Result<Option<Form>, Fault> {
        forms::form(shape)
    }

    fn program(&self, shape: &Shape<'_>) -> Option<Form> {
        forms::program(shape)
    }

    fn has_clauses(&self, shape: &Shape<'_>) -> bool {
        forms::head(shape) == Some("cond")
    }

    fn beyond_subset(&self, text: &str, at: usize) -> Option<Fault> {
        beyond::fault(text.get(at..)?)
    }

    fn authority(&self) -> Authority {
        Authority::Language
    }

    fn check(&self, terms: &Terms, scope: &Scope) -> Result<Vec<StaticType>, Fault> {
        check::check(terms, scope).map(|()| Vec::new())
    }

    /// The check has found that the name is BSL's own, or is defined somewhere.
    fn undeclared(&self, name: &str) -> Fault {
        match vocabulary::find(name) {
            Some(Word::Constant) => vocabulary::outside(name),
            _ => Fault::run(format!("`{name}` is used here before its definition")),
        }
    }

    fn declare(&self, text: &str, scope: &mut Scope) -> Result<(), Fault> {
        let terms = own_grammar::read(&Self, text)?;
        let mut forms = control::top_level(&terms).into_iter().map(|id| &terms[id]);
        if let Some(other) = forms.find(|form| form.operation::<Define>().is_none()) {
            let fault = Fault::syntax("expected a definition, such as `(define x 7)`");
            return Err(fault.at(other.bytes.clone()));
        }
        let run = Machine::new(&Self, &terms, scope).run();
        run.outcome?;
        *scope = run.scope.into_owned();
        Ok(())
    }

    fn type_of(&self, value: &Value) -> String {
        let name = match value {
            Value::Integer(_) | Value::Fraction(_) | Value::Float(_) => NUMBER,
            Value::Truth(_) => BOOLEAN,
            Value::Character(_) => CHARACTER,
            Value::Text(_) => STRING,
            Value::List(_) => LIST,
            Value::Structure(name, _) => name,
            Value::Nothing => DEFINITION,
        };
        name.to_owned()
    }

    fn show(&self, value: &Value) -> String {
        literals::show(value)
    }

    fn is_in_word(&self, c: char) -> bool {
        literals::is_in_word(c)
    }

    fn classroom(&self) -> Classroom {
        classroom::CLASSROOM
    }

    fn course(&self) -> &'static dyn Course {
        &Self
    }
}
