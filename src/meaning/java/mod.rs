//! Java, with `int`, `double`, `boolean`, `char`, `String` and `int[]`.
//!
//! `shapes` says which `operator` a node is. `typing` gives each term its type before anything
//! runs, as the compiler does, and `arithmetic` and `members` then make the values.

mod arithmetic;
mod beyond;
mod classroom;
mod course;
mod declaration;
mod literal;
mod members;
mod operator;
mod shapes;
mod show;
mod types;
mod typing;

use super::course::Course;
use super::language::{Authority, Form, Language, Leaf, Level, Shape, StaticType};
use super::own_grammar::OwnGrammar;
use super::terms::Terms;
use super::{Classroom, Fault, Scope, Value};
use types::Type;

#[derive(Debug)]
pub struct Java;

impl Language for Java {
    fn name(&self) -> &'static str {
        "java"
    }

    fn own_grammar(&self) -> &'static OwnGrammar {
        static GRAMMAR: OwnGrammar =
            OwnGrammar::new("java.g4", include_str!("../../../grammars/java.g4"));
        &GRAMMAR
    }

    fn leaf(&self, text: &str) -> Result<Leaf, Fault> {
        literal::leaf(text)
    }

    fn form(&self, shape: &Shape<'_>) -> Result<Option<Form>, Fault> {
        Ok(shapes::form(shape))
    }

    fn beyond_subset(&self, text: &str, at: usize) -> Option<Fault> {
        let (before, rest) = text.split_at_checked(at)?;
        let lacked = beyond::feature(before, rest)?;
        Some(Fault::unsupported(format!("the subset has no {lacked}")))
    }

    fn authority(&self) -> Authority {
        Authority::Language
    }

    fn check(&self, terms: &Terms, scope: &Scope) -> Result<Vec<StaticType>, Fault> {
        let typed = typing::check(terms, scope)?;
        if typed[terms.root().index()].own == Type::Object {
            let message = "the branches of `?:` have unrelated types, so this is only an `Object`";
            return Err(Fault::unsupported(message).at(terms[terms.root()].bytes.clone()));
        }
        let as_static = |typed: typing::Typed| StaticType {
            name: typed.own.name(),
        };
        Ok(typed.into_iter().map(as_static).collect())
    }

    fn undeclared(&self, name: &str) -> Fault {
        Fault::of_type(format!("`{name}` is not declared"))
    }

    fn declare(&self, text: &str, scope: &mut Scope) -> Result<(), Fault> {
        declaration::declare(text, scope)
    }

    fn type_of(&self, value: &Value) -> String {
        Type::of(value).name().to_owned()
    }

    fn show(&self, value: &Value) -> String {
        show::expression(value)
    }

    fn level_of(&self, value: &Value) -> Option<Level> {
        show::has_sign(value).then_some(operator::PREFIX)
    }

    fn spells_out(&self, value: &Value) -> bool {
        Type::of(value) != Type::Array
    }

    fn classroom(&self) -> Classroom {
        classroom::CLASSROOM
    }

    fn course(&self) -> &'static dyn Course {
        &Self
    }
}
