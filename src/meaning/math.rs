//! Arithmetic on exact fractions. `2.5` is `5/2`, and nothing is ever rounded.

use num_traits::{Signed, Zero};

use super::course::{Course, Signature, USUAL};
use super::language::{
    Authority, Call, Family, Fixity, Form, Grouping, Language, Leaf, Level, Next, Operation, SUM,
    Shape,
};
use super::own_grammar::{self, OwnGrammar};
use super::value::{self, Fraction};
use super::{Classroom, Fault, Misreading, Scope, Value, spelling};
use crate::tree::HOLE;

const NUMBER: &str = "number";

const PRODUCT: Level = Level(Family::Arithmetic, 2);
const SIGN: Level = Level(Family::Arithmetic, 3);
const POWER: Level = Level(Family::Arithmetic, 4);

/// A variable is at most this, so that products stay small.
const GREATEST_VARIABLE: i64 = 9;

#[derive(Debug)]
pub struct Math;

#[derive(Clone, Copy, Debug)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Keep,
}

impl Operator {
    fn infix(sign: &str) -> Option<(Self, Fixity)> {
        let left = |level| Fixity::Infix(level, Grouping::Left);
        Some(match sign {
            "+" => (Self::Add, left(SUM)),
            "-" | "−" => (Self::Subtract, left(SUM)),
            "*" | "×" | "·" => (Self::Multiply, left(PRODUCT)),
            "/" | "÷" => (Self::Divide, left(PRODUCT)),
            "^" | "**" => (Self::Power, Fixity::Infix(POWER, Grouping::Right)),
            _ => return None,
        })
    }

    fn apply(self, numbers: &[Fraction], call: &Call<'_>) -> Result<Fraction, Fault> {
        let by_zero = || Fault::run("division by zero");
        let first = &numbers[0];
        let last = &numbers[numbers.len() - 1];
        Ok(match self {
            Self::Add => first + last,
            Self::Subtract => first - last,
            Self::Multiply => first * last,
            Self::Divide if last.is_zero() => return Err(by_zero()),
            Self::Divide if call.misreads(Misreading::WrongDivision) => (first / last).trunc(),
            Self::Divide => first / last,
            Self::Power if !last.is_integer() => {
                return Err(Fault::unsupported("an exponent must be whole"));
            }
            Self::Power if first.is_zero() && last.is_zero() => {
                return Err(Fault::unsupported("books differ on 0 to the power of 0"));
            }
            Self::Power => value::power(first, last.numer())?.ok_or_else(by_zero)?,
            Self::Negate => -first,
            Self::Keep => first.clone(),
        })
    }
}

impl Operation for Operator {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        call.strictly(|values| {
            let numbers: Option<Vec<_>> = values.iter().map(|own| own.as_fraction()).collect();
            let numbers = numbers.ok_or_else(|| Fault::of_type("expected a number"))?;
            self.apply(&numbers, call).map(Value::Fraction)
        })
    }
}

impl Language for Math {
    fn name(&self) -> &'static str {
        "math"
    }

    fn own_grammar(&self) -> &'static OwnGrammar {
        static GRAMMAR: OwnGrammar =
            OwnGrammar::new("math.g4", include_str!("../../grammars/math.g4"));
        &GRAMMAR
    }

    fn leaf(&self, text: &str) -> Result<Leaf, Fault> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        match value::decimal(digits)? {
            Some(number) if digits == text => Ok(Leaf::Literal(Value::Fraction(number))),
            Some(number) => Ok(Leaf::Literal(Value::Fraction(-number))),
            None if own_grammar::is_identifier(text) => Ok(Leaf::Name),
            None => Err(Fault::unsupported("this is neither a number nor a name")),
        }
    }

    fn form(&self, shape: &Shape<'_>) -> Result<Option<Form>, Fault> {
        let (operator, fixity) = match shape.words[..] {
            ["(", HOLE, ")"] | ["[", HOLE, "]"] => return Ok(Some(Form::brackets())),
            ["-" | "−", HOLE] => (Operator::Negate, Fixity::Prefix(SIGN)),
            ["+", HOLE] => (Operator::Keep, Fixity::Prefix(SIGN)),
            [HOLE, sign, HOLE] => match Operator::infix(sign) {
                Some(infix) => infix,
                None => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(Some(Form::new(operator, fixity, shape.holes_from(0))))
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
        NUMBER.to_owned()
    }

    fn show(&self, value: &Value) -> String {
        debug_assert!(matches!(value, Value::Fraction(_)), "{value:?}");
        value
            .as_fraction()
            .map_or_else(String::new, |own| own.to_string())
    }

    fn level_of(&self, value: &Value) -> Option<Level> {
        match value {
            Value::Fraction(number) if !number.is_integer() => Some(PRODUCT),
            Value::Fraction(number) if number.is_negative() => Some(SIGN),
            _ => None,
        }
    }

    /// A float may have been rounded, so it is no exact number.
    fn adopt(&self, value: Value) -> Option<Value> {
        let exact = value
            .as_fraction()
            .filter(|_| !matches!(value, Value::Float(_)));
        exact.map(Value::Fraction)
    }

    fn course(&self) -> &'static dyn Course {
        &Self
    }

    fn classroom(&self) -> Classroom {
        Classroom {
            on_values: "Write a whole number, or a fraction in lowest terms.",
            on_steps: "A negative number and a fraction in lowest terms are values, and the \
                brackets around a value go without a step.",
            on_division: "The remainder of a division is dropped, but division is exact here.",
            can_skip: false,
            spell,
            ..Classroom::USUAL
        }
    }
}

/// `7/2` is also `3.5`, `7 / 2` and `3 1/2`.
fn spell(value: &Value) -> Vec<String> {
    let Some(number) = value.as_fraction() else {
        return Vec::new();
    };
    let mut all = spelling::exact(&number);
    if !number.is_integer() {
        all.push(format!("{} / {}", number.numer(), number.denom()));
        if !number.trunc().is_zero() {
            all.push(format!("{} {}", number.trunc(), number.fract().abs()));
        }
    }
    if number.is_negative() {
        all.extend(all.clone().iter().map(|own| own.replace('-', "−")));
    }
    all
}

impl Course for Math {
    fn types(&self) -> &'static [(&'static str, u64)] {
        &[(NUMBER, USUAL)]
    }

    fn number_types(&self) -> &'static [&'static str] {
        &[NUMBER]
    }

    fn signatures(&self, _given: &Scope) -> Vec<Signature> {
        let of_numbers = |pattern: &str| Signature::new(pattern, NUMBER);
        vec![
            of_numbers("<number> +|-|− <number>"),
            of_numbers("<number> *|×|· <number>"),
            of_numbers("<number> /|÷ <number>").may_fail(),
            of_numbers("<number> ^|** <number>").may_fail(),
            of_numbers("-|−|+ <number>").odds(USUAL / 8),
            of_numbers("( <number> )"),
            of_numbers("[ <number> ]"),
        ]
    }

    fn literals(&self) -> &'static [&'static str] {
        &["1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "12"]
    }

    fn names(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("x", NUMBER),
            ("y", NUMBER),
            ("z", NUMBER),
            ("a", NUMBER),
            ("b", NUMBER),
            ("n", NUMBER),
        ]
    }

    fn values(&self, _type_name: &str) -> Vec<Value> {
        let whole = |number: i64| Value::Fraction(Fraction::from_integer(number.into()));
        (1..=GREATEST_VARIABLE).map(whole).collect()
    }

    fn declaration(&self, name: &str, value: &Value) -> String {
        format!("{name} = {}", self.show(value))
    }
}
