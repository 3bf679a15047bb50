//! Which operation a shape is, and how tightly it binds.

use super::comparison::Relation;
use super::functions::Application;
use super::names;
use super::numbers::Arithmetic;
use super::operators::{Chain, Operator, Slice};
use crate::meaning::language::{Family, Fixity, Form, Grouping, Level, SUM, Shape};
use crate::tree::HOLE;

const CONDITIONAL: Level = Level(Family::Logic, 1);
const OR: Level = Level(Family::Logic, 2);
const AND: Level = Level(Family::Logic, 3);
const NOT: Level = Level(Family::Logic, 4);
const COMPARISON: Level = Level(Family::Comparison, 1);
const PRODUCT: Level = Level(Family::Arithmetic, 2);
pub const SIGN: Level = Level(Family::Arithmetic, 3);
const POWER: Level = Level(Family::Arithmetic, 4);

pub fn of(shape: &Shape<'_>) -> Option<Form> {
    let (operator, fixity) = match &shape.words[..] {
        ["(", HOLE, ")"] => return Some(Form::brackets()),
        ["-", HOLE] => (Operator::Negate, Fixity::Prefix(SIGN)),
        ["+", HOLE] => (Operator::Keep, Fixity::Prefix(SIGN)),
        ["not", HOLE] => (Operator::Not, Fixity::Prefix(NOT)),
        [HOLE, "and", HOLE] => (Operator::And, Fixity::Infix(AND, Grouping::Either)),
        [HOLE, "or", HOLE] => (Operator::Or, Fixity::Infix(OR, Grouping::Either)),
        [HOLE, "if", HOLE, "else", HOLE] => {
            let fixity = Fixity::Infix(CONDITIONAL, Grouping::Right);
            (Operator::Conditional, fixity)
        }
        ["[", items @ .., "]"] if are_items(items) => (Operator::Display, Fixity::Closed),
        [_, "(", arguments @ .., ")"] if are_items(arguments) => return call(shape),
        [HOLE, "[", .., "]"] => return subscript(shape),
        [HOLE, sign, HOLE] => match Arithmetic::of(sign) {
            Some(own) => (Operator::Arithmetic(own), fixity_of(own)),
            None => return chain(shape),
        },
        _ => return chain(shape),
    };
    Some(Form::new(operator, fixity, shape.holes_from(0)))
}

fn fixity_of(arithmetic: Arithmetic) -> Fixity {
    match arithmetic {
        Arithmetic::Add | Arithmetic::Subtract => Fixity::Infix(SUM, Grouping::Left),
        Arithmetic::Power => Fixity::Infix(POWER, Grouping::Right),
        _ => Fixity::Infix(PRODUCT, Grouping::Left),
    }
}

/// Whether these are holes with commas between them, and perhaps one after the last.
fn are_items(words: &[&str]) -> bool {
    words
        .chunks(2)
        .all(|item| matches!(item, [HOLE] | [HOLE, ","]))
}

fn call(shape: &Shape<'_>) -> Option<Form> {
    let name = shape.text(0).filter(|name| names::check(name).is_ok())?;
    let application = Application { name: name.into() };
    Some(Form::new(application, Fixity::Closed, shape.holes_from(1)))
}

/// `□[□]`, or a slice such as `□[□:]`.
fn subscript(shape: &Shape<'_>) -> Option<Form> {
    let mut operands = vec![0];
    let mut slice = Slice::default();
    let mut colons = 0;
    for at in 2..shape.words.len() - 1 {
        // A rule for slices that has taken only colons is a leaf.
        let text = shape.text(at).unwrap_or(HOLE);
        if text.chars().all(|c| c == ':' || c == ' ') {
            colons += text.matches(':').count();
            continue;
        }
        let bound = slice.bounds.get_mut(colons)?;
        if shape.words[at] != HOLE || bound.is_some() {
            return None;
        }
        *bound = Some(operands.len());
        operands.push(at);
    }
    match (colons, operands.len()) {
        (0, 2) => Some(Form::new(Operator::Index, Fixity::Postfix, operands)),
        (1 | 2, _) => Some(Form::new(slice, Fixity::Postfix, operands)),
        _ => None,
    }
}

/// One comparison or several, as in `□<□<=□`.
fn chain(shape: &Shape<'_>) -> Option<Form> {
    let [HOLE, between @ .., HOLE] = &shape.words[..] else {
        return None;
    };
    let signs = between.split(|word| *word == HOLE);
    let relations = signs.map(Relation::of).collect::<Option<_>>()?;
    let fixity = Fixity::Infix(COMPARISON, Grouping::Neither);
    Some(Form::new(Chain(relations), fixity, shape.holes_from(0)))
}
