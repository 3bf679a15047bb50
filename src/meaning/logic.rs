//! Propositional logic. Both operands of a connective are always evaluated, as in a truth table.

use super::course::{Course, Signature, USUAL};
use super::language::{
    Authority, Call, Family, Fixity, Form, Grouping, Language, Leaf, Level, Next, Operation, Shape,
};
use super::own_grammar::{self, OwnGrammar};
use super::{Classroom, Fault, Scope, Value};
use crate::tree::HOLE;

const TRUTH: &str = "truth";

const TRUE: [&str; 5] = ["true", "True", "T", "⊤", "1"];
const FALSE: [&str; 5] = ["false", "False", "F", "⊥", "0"];

#[derive(Debug)]
pub struct Logic;

#[derive(Clone, Copy, Debug)]
enum Connective {
    Iff,
    Implies,
    Or,
    Xor,
    And,
    Not,
}

impl Connective {
    const BINARY: [Self; 5] = [Self::Iff, Self::Implies, Self::Or, Self::Xor, Self::And];

    /// The ways in which books and keyboards write it.
    fn signs(self) -> &'static [&'static str] {
        match self {
            Self::Iff => &["↔", "⇔", "≡", "<->", "<=>", "iff"],
            Self::Implies => &["→", "⇒", "⊃", "->", "=>", "implies"],
            Self::Or => &["∨", "|", "||", "\\/", "or"],
            Self::Xor => &["⊕", "xor"],
            Self::And => &["∧", "&", "&&", "/\\", "and"],
            Self::Not => &["¬", "~", "!", "not"],
        }
    }

    fn fixity(self) -> Fixity {
        let level = |rank| Level(Family::Logic, rank);
        match self {
            Self::Iff => Fixity::Infix(level(1), Grouping::Either),
            Self::Implies => Fixity::Infix(level(2), Grouping::Right),
            Self::Or | Self::Xor => Fixity::Infix(level(3), Grouping::Left),
            Self::And => Fixity::Infix(level(4), Grouping::Either),
            Self::Not => Fixity::Prefix(level(5)),
        }
    }
}

impl Operation for Connective {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        call.strictly(|values| {
            let first = *values[0] == Value::Truth(true);
            let last = *values[values.len() - 1] == Value::Truth(true);
            Ok(Value::Truth(match self {
                Self::Iff => first == last,
                Self::Implies => !first || last,
                Self::Or => first || last,
                Self::Xor => first != last,
                Self::And => first && last,
                Self::Not => !first,
            }))
        })
    }
}

impl Language for Logic {
    fn name(&self) -> &'static str {
        "logic"
    }

    fn own_grammar(&self) -> &'static OwnGrammar {
        static GRAMMAR: OwnGrammar =
            OwnGrammar::new("logic.txt", include_str!("../../grammars/logic.txt"));
        &GRAMMAR
    }

    fn leaf(&self, text: &str) -> Result<Leaf, Fault> {
        if TRUE.contains(&text) || FALSE.contains(&text) {
            Ok(Leaf::Literal(Value::Truth(TRUE.contains(&text))))
        } else if own_grammar::is_identifier(text) {
            Ok(Leaf::Name)
        } else {
            Err(Fault::unsupported(
                "this is neither a truth value nor a name",
            ))
        }
    }

    fn form(&self, shape: &Shape<'_>) -> Result<Option<Form>, Fault> {
        let (connectives, sign) = match shape.words[..] {
            ["(", HOLE, ")"] | ["[", HOLE, "]"] => return Ok(Some(Form::brackets())),
            [sign, HOLE] => (&[Connective::Not][..], sign),
            [HOLE, sign, HOLE] => (&Connective::BINARY[..], sign),
            _ => return Ok(None),
        };
        let found = connectives.iter().find(|own| own.signs().contains(&sign));
        Ok(found.map(|own| Form::new(*own, own.fixity(), shape.holes_from(0))))
    }

    fn authority(&self) -> Authority {
        Authority::Grammar
    }

    fn undeclared(&self, name: &str) -> Fault {
        Fault::run(format!("`{name}` has no value"))
    }

    fn declare(&self, text: &str, scope: &mut Scope) -> Result<(), Fault> {
        own_grammar::assign(&Self, text, scope)
    }

    fn type_of(&self, _value: &Value) -> String {
        TRUTH.to_owned()
    }

    fn show(&self, value: &Value) -> String {
        debug_assert!(matches!(value, Value::Truth(_)), "{value:?}");
        (*value == Value::Truth(true)).to_string()
    }

    fn adopt(&self, value: Value) -> Option<Value> {
        matches!(value, Value::Truth(_)).then_some(value)
    }

    fn course(&self) -> &'static dyn Course {
        &Self
    }

    fn classroom(&self) -> Classroom {
        Classroom {
            noun: "formula",
            on_values: "Write true or false.",
            on_steps: "Both sides of a connective are evaluated, and the brackets around a value \
                go without a step.",
            on_precedence: "Precedence is ignored: the connectives are applied from left to right.",
            on_associativity: "Connectives of one level are grouped from the wrong side.",
            can_fail: false,
            can_skip: false,
            spell,
            ..Classroom::USUAL
        }
    }
}

fn spell(value: &Value) -> Vec<String> {
    let words = if *value == Value::Truth(true) {
        TRUE
    } else {
        FALSE
    };
    let in_any_case = |word: &str| [word.to_owned(), word.to_lowercase(), word.to_uppercase()];
    words.into_iter().flat_map(in_any_case).collect()
}

impl Course for Logic {
    fn types(&self) -> &'static [(&'static str, u64)] {
        &[(TRUTH, USUAL)]
    }

    fn number_types(&self) -> &'static [&'static str] {
        &[]
    }

    fn signatures(&self, _given: &Scope) -> Vec<Signature> {
        let binary = Connective::BINARY.into_iter().flat_map(Connective::signs);
        let mut patterns = vec!["( <truth> )".to_owned(), "[ <truth> ]".to_owned()];
        patterns.push(format!("{} <truth>", Connective::Not.signs().join("|")));
        patterns.extend(binary.map(|sign| format!("<truth> {sign} <truth>")));
        let of_truths = |pattern| Signature::new(pattern, TRUTH);
        patterns.into_iter().map(of_truths).collect()
    }

    fn literals(&self) -> &'static [&'static str] {
        &["true", "false", "⊤", "⊥"]
    }

    fn names(&self) -> &'static [(&'static str, &'static str)] {
        &[("p", TRUTH), ("q", TRUTH), ("r", TRUTH), ("s", TRUTH)]
    }

    fn values(&self, _type_name: &str) -> Vec<Value> {
        vec![Value::Truth(true), Value::Truth(false)]
    }

    fn declaration(&self, name: &str, value: &Value) -> String {
        format!("{name} = {}", self.show(value))
    }
}
