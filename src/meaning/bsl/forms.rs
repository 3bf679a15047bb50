//! What each shape is. A keyword or a name may be a piece or a leaf.

use std::ops::Range;
use std::sync::Arc;

use super::calls::Apply;
use super::control::{Cond, Connective, If, Program};
use super::definitions::Define;
use super::literals;
use super::vocabulary::{self, Word};
use crate::meaning::Fault;
use crate::meaning::language::{Fixity, Form, Leaf, Operation, Shape};
use crate::tree::HOLE;

/// The position after the bracket and the head.
const FIRST_PART: usize = 2;

/// The word after the opening bracket.
pub fn head<'a>(shape: &Shape<'a>) -> Option<&'a str> {
    match shape.words[..] {
        ["(", _, .., ")"] => shape.text(1),
        _ => None,
    }
}

pub fn program(shape: &Shape<'_>) -> Option<Form> {
    holes(shape, 0..shape.words.len()).map(|forms| closed(Program, forms))
}

pub fn form(shape: &Shape<'_>) -> Result<Option<Form>, Fault> {
    let ["(", _, .., ")"] = shape.words[..] else {
        return Ok(None);
    };
    let parts = FIRST_PART..shape.words.len() - 1;
    match shape.text(1) {
        Some("cond") => cond(shape, parts),
        Some("define") => Ok(define(shape, parts)),
        Some("define-struct") => Ok(define_struct(shape, parts)),
        // It is a part of a definition.
        Some("lambda" | "λ") => Ok(None),
        head => holes(shape, parts)
            .map(|operands| application(head, operands))
            .transpose(),
    }
}

fn closed(operation: impl Operation, operands: Vec<usize>) -> Form {
    Form::new(operation, Fixity::Closed, operands)
}

/// These positions, if each is a hole.
fn holes(shape: &Shape<'_>, positions: Range<usize>) -> Option<Vec<usize>> {
    let hole = |at: usize| (shape.words[at] == HOLE).then_some(at);
    positions.map(hole).collect()
}

fn application(head: Option<&str>, operands: Vec<usize>) -> Result<Form, Fault> {
    let no_function = || Fault::syntax("expected a function's name after the open parenthesis");
    match head.ok_or_else(no_function)? {
        "if" if operands.len() == 3 => Ok(closed(If, operands)),
        "if" => Err(Fault::syntax("`if` expects a question and two answers")),
        word @ ("and" | "or") if operands.len() < 2 => Err(Fault::syntax(format!(
            "`{word}` expects at least 2 arguments"
        ))),
        "and" => Ok(closed(Connective::And, operands)),
        "or" => Ok(closed(Connective::Or, operands)),
        // BSL finds only as it runs that this is no function.
        name @ "empty" => Ok(closed(Apply::new(name), operands)),
        name => match literals::read(name)? {
            Leaf::Name => Ok(closed(Apply::new(name), operands)),
            Leaf::Literal(_) => Err(no_function()),
        },
    }
}

fn cond(shape: &Shape<'_>, parts: Range<usize>) -> Result<Option<Form>, Fault> {
    const CLAUSE_WORDS: usize = 4;
    let mut operands = Vec::new();
    let mut has_else = false;
    let clauses = shape.words[parts.clone()].chunks(CLAUSE_WORDS);
    for (start, clause) in parts.step_by(CLAUSE_WORDS).zip(clauses) {
        if !matches!(clause, ["[", _, HOLE, "]"] | ["(", _, HOLE, ")"]) {
            return Ok(None);
        }
        if has_else {
            return Err(Fault::syntax("the `else` clause must be the last"));
        }
        has_else = shape.text(start + 1) == Some("else");
        if !has_else {
            operands.push(start + 1);
        }
        operands.push(start + 2);
    }
    if operands.is_empty() {
        return Err(Fault::syntax("`cond` expects at least one clause"));
    }
    Ok(Some(closed(Cond, operands)))
}

fn define(shape: &Shape<'_>, parts: Range<usize>) -> Option<Form> {
    let Range { start, end } = parts;
    let is_lambda = || matches!(shape.text(start + 2), Some("lambda" | "λ"));
    let function = |name: usize, parameters: Range<usize>| {
        let body = parameters.end + 1;
        let function = Define::Function(name_at(shape, name)?, names(shape, parameters)?);
        Some(closed(function, vec![body]))
    };
    match shape.words[start..end] {
        [_, HOLE] => {
            let variable = Define::Variable(name_at(shape, start)?);
            Some(closed(variable, vec![start + 1]))
        }
        ["(", _, .., ")", HOLE] => function(start + 1, start + 2..end - 2),
        [_, "(", _, "(", .., ")", HOLE, ")"] if is_lambda() => function(start, start + 4..end - 3),
        _ => None,
    }
}

fn define_struct(shape: &Shape<'_>, parts: Range<usize>) -> Option<Form> {
    let Range { start, end } = parts;
    let [_, "(", .., ")"] = shape.words[start..end] else {
        return None;
    };
    let structure = Define::Structure(name_at(shape, start)?, names(shape, start + 2..end - 1)?);
    Some(closed(structure, Vec::new()))
}

/// A keyword counts as a name here, so that the check can say what is wrong with it.
fn name_at(shape: &Shape<'_>, position: usize) -> Option<Arc<str>> {
    let text = shape.text(position)?;
    let is_keyword = matches!(vocabulary::find(text), Some(Word::Keyword));
    (is_keyword || matches!(literals::read(text), Ok(Leaf::Name))).then(|| text.into())
}

fn names(shape: &Shape<'_>, positions: Range<usize>) -> Option<Vec<Arc<str>>> {
    positions.map(|at| name_at(shape, at)).collect()
}
