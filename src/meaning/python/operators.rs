//! The operators, and the order in which each evaluates its operands.

use super::comparison::Relation;
use super::numbers::{Arithmetic, Number};
use super::{a_type, is_true, sequences};
use crate::meaning::language::{Call, Next, Operation};
use crate::meaning::{Fault, Misreading, Value};

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Negate,
    Keep,
    Not,
    And,
    Or,
    Conditional,
    Display,
    Index,
}

impl Operation for Operator {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        match *self {
            Self::Arithmetic(own) => call.strictly(|both| {
                check_base(own, call)?;
                binary(as_read(own, both, call), both[0], both[1])
            }),
            Self::Negate => call.strictly(|one| Ok(signed("-", one[0])?.negated().into())),
            Self::Keep => call.strictly(|one| Ok(signed("+", one[0])?.into())),
            Self::Not => call.strictly(|one| Ok(Value::Truth(!is_true(one[0])))),
            Self::And => short_circuit(call, |first| !is_true(first)),
            Self::Or => short_circuit(call, is_true),
            Self::Conditional => Ok(match call.value(1) {
                None => Next::Evaluate(1),
                Some(condition) if is_true(condition) => Next::Become(0),
                Some(_) => Next::Become(2),
            }),
            Self::Display => call.strictly(|items| Value::list(items.iter().copied().cloned())),
            Self::Index => call.strictly(|both| sequences::item(both[0], both[1])),
        }
    }
}

/// Refuses `-2 ** 2` from a grammar whose numbers hold their signs, as Python's do not.
fn check_base(operator: Arithmetic, call: &Call<'_>) -> Result<(), Fault> {
    let base = call.operands()[0];
    let is_leaf = call.terms[base].operands.is_empty();
    if operator == Arithmetic::Power && is_leaf && call.terms.text_of(base).starts_with('-') {
        let message = "this grammar takes the sign before `**`, and Python takes it after";
        return Err(Fault::unsupported(message));
    }
    Ok(())
}

/// The operator that is applied, which is another for one who mixes up the divisions of ints.
fn as_read(operator: Arithmetic, operands: &[&Value], call: &Call<'_>) -> Arithmetic {
    let are_ints = matches!(operands, [Value::Integer(_), Value::Integer(_)]);
    match operator {
        _ if !are_ints || !call.misreads(Misreading::WrongDivision) => operator,
        Arithmetic::Divide => Arithmetic::FloorDivide,
        Arithmetic::FloorDivide => Arithmetic::Divide,
        _ => operator,
    }
}

pub fn binary(operator: Arithmetic, left: &Value, right: &Value) -> Result<Value, Fault> {
    if let (Some(left), Some(right)) = (Number::of(left), Number::of(right)) {
        return operator.apply(left, right).map(Value::from);
    }
    let value = match (operator, left) {
        (Arithmetic::Add, _) => sequences::joined(left, right)?,
        (Arithmetic::Multiply, Value::Text(_) | Value::List(_)) => {
            sequences::repeated(left, right)?
        }
        (Arithmetic::Multiply, _) => sequences::repeated(right, left)?,
        (Arithmetic::Remainder, Value::Text(text)) if text.contains('%') => {
            return Err(Fault::unsupported(
                "formatting by `%` is outside the subset",
            ));
        }
        // A format takes a list for a mapping, whose values it need not use.
        (Arithmetic::Remainder, Value::Text(_)) if matches!(right, Value::List(_)) => {
            Some(left.clone())
        }
        _ => None,
    };
    value.ok_or_else(|| {
        let sign = operator.sign();
        let types = format!("{} and {}", a_type(left), a_type(right));
        Fault::of_type(format!("`{sign}` cannot take {types}"))
    })
}

fn signed(sign: &str, operand: &Value) -> Result<Number, Fault> {
    let refused = || Fault::of_type(format!("`{sign}` needs a number, not {}", a_type(operand)));
    Number::of(operand).ok_or_else(refused)
}

/// `and` and `or` give the first operand if that `settles` the matter, and else the second.
fn short_circuit(call: &Call<'_>, settles: fn(&Value) -> bool) -> Result<Next, Fault> {
    if call.misreads(Misreading::NoShortCircuit) {
        return call.strictly(|both| Ok(both[usize::from(!settles(both[0]))].clone()));
    }
    Ok(match call.value(0) {
        None => Next::Evaluate(0),
        Some(first) if settles(first) => Next::Value(first.clone()),
        Some(_) => Next::Become(1),
    })
}

/// The relation between each two operands. The first that does not hold ends the chain.
#[derive(Debug)]
pub struct Chain(pub Vec<Relation>);

impl Operation for Chain {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        let known: Vec<&Value> = call.values.iter().flatten().collect();
        if let [.., left, right] = known[..]
            && !self.0[known.len() - 2].holds(left, right)?
        {
            return Ok(Next::Value(Value::Truth(false)));
        }
        let all_hold = Next::Value(Value::Truth(true));
        Ok(call.first_missing().unwrap_or(all_hold))
    }
}

#[derive(Debug, Default)]
pub struct Slice {
    /// Which operands are the start, the stop and the step, if they are written.
    pub bounds: [Option<usize>; 3],
}

impl Operation for Slice {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        call.strictly(|values| {
            let bounds = self.bounds.map(|operand| operand.map(|at| values[at]));
            sequences::slice(values[0], bounds)
        })
    }
}
