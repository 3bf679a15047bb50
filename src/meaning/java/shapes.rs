//! Which operator a shape is.

use super::arithmetic::{Arithmetic, Comparison};
use super::literal;
use super::members::Member;
use super::operator::Operator;
use super::types::Type;
use crate::meaning::language::{Form, Shape};
use crate::tree::HOLE;

/// An operator, and the positions of its operands.
type Found = (Operator, Vec<usize>);

pub fn form(shape: &Shape<'_>) -> Option<Form> {
    let with_all_holes = |operator| (operator, shape.holes_from(0));
    let (operator, operands) = match shape.words[..] {
        ["(", HOLE, ")"] => return Some(Form::brackets()),
        ["-", HOLE] => with_all_holes(Operator::Negate),
        ["+", HOLE] => with_all_holes(Operator::Keep),
        ["!", HOLE] => with_all_holes(Operator::Not),
        ["(", _, ")", HOLE] => {
            let target = Type::named(shape.text(1)?).filter(|own| own.is_primitive())?;
            (Operator::Cast(target), vec![3])
        }
        [HOLE, "?", HOLE, ":", HOLE] => with_all_holes(Operator::Conditional),
        [HOLE, "[", HOLE, "]"] => with_all_holes(Operator::Member(Member::Element)),
        [_, ".", _] => field(shape)?,
        [_, ".", _, "(", .., ")"] => method(shape, shape.text(0), shape.text(2)?, 4)?,
        [_, "(", .., ")"] => {
            let (class, name) = shape.text(0)?.split_once('.')?;
            method(shape, Some(class), name, 2).filter(|_| class == "Math")?
        }
        ["new", _, "[", "]", "{", .., "}"] if shape.text(1) == Some("int") => {
            (Operator::Creation, list(shape, 5)?)
        }
        [HOLE, sign, HOLE] => with_all_holes(infix(sign)?),
        _ => return None,
    };
    let fixity = operator.fixity();
    Some(Form::new(operator, fixity, operands))
}

fn infix(sign: &str) -> Option<Operator> {
    let arithmetic = Arithmetic::ALL.into_iter().find(|own| own.sign() == sign);
    let comparison = Comparison::ALL.into_iter().find(|own| own.sign() == sign);
    match sign {
        "&&" => Some(Operator::And),
        "||" => Some(Operator::Or),
        _ => arithmetic
            .map(Operator::Arithmetic)
            .or(comparison.map(Operator::Comparison)),
    }
}

fn field(shape: &Shape<'_>) -> Option<Found> {
    match shape.text(2)? {
        "length" => Some((Operator::Member(Member::ArrayLength), vec![0])),
        name => {
            let value = literal::constant(shape.text(0)?, name)?;
            Some((Operator::Constant(value), Vec::new()))
        }
    }
}

/// A call whose arguments start at the position `first`. `owner` is the word before the dot.
fn method(shape: &Shape<'_>, owner: Option<&str>, name: &str, first: usize) -> Option<Found> {
    let member = match (owner, name) {
        (Some("Math"), "abs") => Member::Abs,
        (Some("Math"), "min") => Member::Min,
        (Some("Math"), "max") => Member::Max,
        (Some("Math"), _) => return None,
        (_, "length") => Member::StringLength,
        (_, "charAt") => Member::CharAt,
        (_, "substring") => Member::Substring,
        (_, "equals") => Member::Equals,
        _ => return None,
    };
    let mut operands = list(shape, first)?;
    if !member.is_of_math() {
        operands.insert(0, 0);
    }
    Some((Operator::Member(member), operands))
}

/// The holes from `first` to the closing bracket, if just commas stand between them.
fn list(shape: &Shape<'_>, first: usize) -> Option<Vec<usize>> {
    let inner = &shape.words[first..shape.words.len() - 1];
    let mut items = inner.split(|word| *word == ",");
    (inner.is_empty() || items.all(|item| item == [HOLE])).then(|| shape.holes_from(first))
}
