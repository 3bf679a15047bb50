//! The operations that choose what is evaluated. Each takes only a boolean for a question.

use super::literals::excerpt;
use crate::meaning::language::{Call, Next, Operation};
use crate::meaning::terms::{TermId, Terms};
use crate::meaning::{Fault, Misreading, Value};

/// Definitions and expressions in a row. Its value is that of the last expression.
#[derive(Debug)]
pub struct Program;

#[derive(Debug)]
pub struct If;

/// Its operands are questions and answers by turns. An odd one at the end is that of `else`.
#[derive(Debug)]
pub struct Cond;

#[derive(Clone, Copy, Debug)]
pub enum Connective {
    And,
    Or,
}

/// The forms of a program, which may be just one.
pub fn top_level(terms: &Terms) -> Vec<TermId> {
    let root = &terms[terms.root()];
    match root.operation::<Program>() {
        Some(_) => root.operands.clone(),
        None => vec![terms.root()],
    }
}

/// What the question `operand` came to, if it has been asked.
fn answer(call: &Call<'_>, operand: usize, keyword: &str) -> Result<Option<bool>, Fault> {
    match call.value(operand) {
        None => Ok(None),
        Some(Value::Truth(truth)) => Ok(Some(*truth)),
        Some(other) => {
            let shown = excerpt(other);
            let message = format!("`{keyword}` expects #true or #false, but got {shown}");
            let question = &call.terms[call.operands()[operand]];
            Err(Fault::of_type(message).at(question.bytes.clone()))
        }
    }
}

impl Operation for Program {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        call.strictly(|values| {
            let last = values.iter().rfind(|own| ***own != Value::Nothing);
            Ok(last.map_or(Value::Nothing, |own| (*own).clone()))
        })
    }
}

impl Operation for If {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        Ok(match answer(call, 0, "if")? {
            None => Next::Evaluate(0),
            Some(true) => Next::Become(1),
            Some(false) => Next::Become(2),
        })
    }
}

impl Operation for Cond {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        let count = call.operands().len();
        for question in (0..count).step_by(2) {
            if question + 1 == count {
                return Ok(Next::Become(question));
            }
            match answer(call, question, "cond")? {
                None => return Ok(Next::Evaluate(question)),
                Some(true) => return Ok(Next::Become(question + 1)),
                Some(false) => {}
            }
        }
        Err(Fault::run("all questions of this `cond` are false"))
    }
}

impl Operation for Connective {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        let (keyword, decisive) = match self {
            Self::And => ("and", false),
            Self::Or => ("or", true),
        };
        let mut is_decided = false;
        for operand in 0..call.operands().len() {
            let Some(truth) = answer(call, operand, keyword)? else {
                return Ok(Next::Evaluate(operand));
            };
            is_decided |= truth == decisive;
            if is_decided && !call.misreads(Misreading::NoShortCircuit) {
                break;
            }
        }
        Ok(Next::Value(Value::Truth(is_decided == decisive)))
    }
}
