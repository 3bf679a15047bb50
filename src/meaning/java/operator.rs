//! The operators, and the order in which each evaluates its operands.

use super::arithmetic::{self, Arithmetic, Comparison};
use super::members::{self, Member};
use super::types::{self, Type, as_boolean};
use crate::meaning::language::{Call, Family, Fixity, Grouping, Level, Next, Operation, SUM};
use crate::meaning::{Fault, Misreading, Value};

const CONDITIONAL: Level = Level(Family::Logic, 1);
const OR: Level = Level(Family::Logic, 2);
const AND: Level = Level(Family::Logic, 3);
const EQUALITY: Level = Level(Family::Comparison, 1);
const ORDER: Level = Level(Family::Comparison, 2);
const PRODUCT: Level = Level(Family::Arithmetic, 2);
pub const PREFIX: Level = Level(Family::Arithmetic, 3);

#[derive(Clone, Debug, PartialEq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    And,
    Or,
    Not,
    Negate,
    /// The prefix `+`.
    Keep,
    Cast(Type),
    Conditional,
    Member(Member),
    /// `new int[] {…}`
    Creation,
    /// Such as `Double.NaN`, in a grammar that gives its class or its field a leaf.
    Constant(Value),
}

impl Operator {
    pub fn fixity(&self) -> Fixity {
        let left = |level| Fixity::Infix(level, Grouping::Left);
        match self {
            Self::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => left(SUM),
            Self::Arithmetic(_) => left(PRODUCT),
            Self::Comparison(own) if own.is_equality() => left(EQUALITY),
            Self::Comparison(_) => left(ORDER),
            Self::And => Fixity::Infix(AND, Grouping::Either),
            Self::Or => Fixity::Infix(OR, Grouping::Either),
            Self::Not | Self::Negate | Self::Keep | Self::Cast(_) => Fixity::Prefix(PREFIX),
            Self::Conditional => Fixity::Infix(CONDITIONAL, Grouping::Right),
            Self::Member(own) if own.is_of_math() => Fixity::Closed,
            Self::Member(_) => Fixity::Postfix,
            Self::Creation | Self::Constant(_) => Fixity::Closed,
        }
    }

    /// What it makes of the values of all its operands. A conditional gives its branch unconverted.
    pub fn apply(&self, values: &[&Value]) -> Result<Value, Fault> {
        let truth = |at: usize| as_boolean(values[at]);
        match self {
            Self::Arithmetic(own) => own.apply(values[0], values[1]),
            Self::Comparison(own) => own.apply(values[0], values[1]).map(Value::Truth),
            Self::And => Ok(Value::Truth(truth(0)? && truth(1)?)),
            Self::Or => Ok(Value::Truth(truth(0)? || truth(1)?)),
            Self::Not => Ok(Value::Truth(!truth(0)?)),
            Self::Negate => arithmetic::unary(values[0], i32::wrapping_neg, |own| -own),
            Self::Keep => arithmetic::unary(values[0], |own| own, |own| own),
            Self::Cast(target) => types::cast(values[0], *target),
            Self::Conditional => Ok(values[branch(values[0])?].clone()),
            Self::Member(own) => own.apply(values),
            Self::Creation => members::array(values),
            Self::Constant(value) => Ok(value.clone()),
        }
    }

    /// Whether its first operand has settled its value.
    fn is_cut_short(&self, call: &Call<'_>) -> bool {
        call.value(0) == Some(&Value::Truth(*self == Self::Or))
            && !call.misreads(Misreading::NoShortCircuit)
    }
}

impl Operation for Operator {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        match self {
            Self::Conditional => conditional(call),
            Self::And | Self::Or if self.is_cut_short(call) => {
                Ok(Next::Value(Value::Truth(*self == Self::Or)))
            }
            Self::Arithmetic(Arithmetic::Divide) if call.misreads(Misreading::WrongDivision) => {
                call.strictly(|values| arithmetic::divide_wrongly(values[0], values[1]))
            }
            // A step would turn `(true ? 1 : "a").equals(s)` into `1.equals(s)`.
            Self::Member(Member::Equals)
                if call.value(0).is_none() && type_name(call, 0) == Type::Object.name() =>
            {
                Ok(Next::EvaluateUnseen(0))
            }
            _ => call.strictly(|values| self.apply(values)),
        }
    }
}

fn type_name(call: &Call<'_>, operand: usize) -> &'static str {
    call.static_types[call.operands()[operand].index()].name
}

/// The operand that a conditional takes.
fn branch(condition: &Value) -> Result<usize, Fault> {
    Ok(if as_boolean(condition)? { 1 } else { 2 })
}

/// `true ? 1 + 2 : 0.5` is 3.0, so it cannot become `1 + 2`.
fn conditional(call: &Call<'_>) -> Result<Next, Fault> {
    let Some(condition) = call.value(0) else {
        return Ok(Next::Evaluate(0));
    };
    let taken = branch(condition)?;
    let whole = Type::named(call.static_types[call.term.index()].name);
    let target = whole.filter(|own| own.name() != type_name(call, taken));
    match (target, call.value(taken)) {
        (None, _) => Ok(Next::Become(taken)),
        (Some(_), None) => Ok(Next::EvaluateUnseen(taken)),
        (Some(target), Some(value)) => types::cast(value, target).map(Next::Value),
    }
}
