//! Calls, and the built-in functions of the subset.

use std::sync::Arc;

use super::comparison::Relation;
use super::floats::RoundingErrors;
use super::numbers::{self, Arithmetic, Number};
use super::sequences::Sequence;
use super::{a_type, literals, names, operators, repr};
use crate::meaning::language::{Call, Next, Operation};
use crate::meaning::{Fault, Value};
use crate::source::words::counted;

type Function = fn(&[&Value]) -> Result<Value, Fault>;

/// A call. Its name is looked up when it runs, as a variable hides the function of its name.
#[derive(Debug)]
pub struct Application {
    pub name: Arc<str>,
}

impl Operation for Application {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        let name = &*self.name;
        if let Some(value) = call.scope.value(name) {
            let message = format!("`{name}` is {} here, and cannot be called", a_type(value));
            return call.strictly(|_| Err(Fault::of_type(message)));
        }
        let start = call.terms[call.term].bytes.start;
        let unknown = || names::undeclared(name).at(start..start + name.len());
        call.strictly(built_in(name).ok_or_else(unknown)?)
    }
}

fn built_in(name: &str) -> Option<Function> {
    Some(match name {
        "len" => len,
        "abs" => abs,
        "min" => |arguments| extreme("min", Relation::Less, arguments),
        "max" => |arguments| extreme("max", Relation::Greater, arguments),
        "int" => int,
        "float" => float,
        "str" => str,
        "round" => round,
        "sum" => sum,
        _ => return None,
    })
}

fn miscounted(name: &str, arguments: &[&Value]) -> Fault {
    let given = counted(arguments.len(), "argument");
    Fault::of_type(format!("`{name}` cannot take {given}"))
}

fn number(name: &str, argument: &Value) -> Result<Number, Fault> {
    let refused = || Fault::of_type(format!("`{name}` cannot take {}", a_type(argument)));
    Number::of(argument).ok_or_else(refused)
}

fn len(arguments: &[&Value]) -> Result<Value, Fault> {
    match arguments {
        [only] => Ok(Value::Integer(Sequence::of(only, "`len`")?.len().into())),
        _ => Err(miscounted("len", arguments)),
    }
}

fn abs(arguments: &[&Value]) -> Result<Value, Fault> {
    match arguments {
        [only] => Ok(number("abs", only)?.abs().into()),
        _ => Err(miscounted("abs", arguments)),
    }
}

/// Of equal candidates the first is kept, so `max(1, 1.0)` is an int.
fn extreme(name: &str, beats: Relation, arguments: &[&Value]) -> Result<Value, Fault> {
    let candidates: Vec<Value> = match arguments {
        [] => return Err(miscounted(name, arguments)),
        [only] => {
            let user = format!("`{name}` with one argument");
            Sequence::of(only, &user)?.items().collect()
        }
        _ => arguments.iter().copied().cloned().collect(),
    };
    let empty = || Fault::run(format!("`{name}` needs at least one item"));
    let (mut best, others) = candidates.split_first().ok_or_else(empty)?;
    for candidate in others {
        if beats.holds(candidate, best)? {
            best = candidate;
        }
    }
    Ok(best.clone())
}

fn int(arguments: &[&Value]) -> Result<Value, Fault> {
    Ok(Value::Integer(match arguments {
        [] => 0.into(),
        [Value::Text(text)] => literals::int_in(text)?,
        [only] => number("int", only)?.to_fraction()?.to_integer(),
        [_, _] => {
            return Err(Fault::unsupported(
                "`int` with a base is outside the subset",
            ));
        }
        _ => return Err(miscounted("int", arguments)),
    }))
}

fn float(arguments: &[&Value]) -> Result<Value, Fault> {
    Ok(Value::Float(match arguments {
        [] => 0.0,
        [Value::Text(text)] => literals::float_in(text)?,
        [only] => number("float", only)?.to_float()?,
        _ => return Err(miscounted("float", arguments)),
    }))
}

fn str(arguments: &[&Value]) -> Result<Value, Fault> {
    match arguments {
        [] => Ok(Value::Text("".into())),
        [only] => Ok(Value::Text(repr::as_str(only)?.into())),
        [_, _, _] => Err(Fault::unsupported("decoding is outside the subset")),
        _ => Err(miscounted("str", arguments)),
    }
}

fn round(arguments: &[&Value]) -> Result<Value, Fault> {
    match arguments {
        [only] => {
            let exact = number("round", only)?.to_fraction()?;
            Ok(Value::Integer(numbers::nearest(
                exact.numer(),
                exact.denom(),
            )))
        }
        [Value::Fraction(first), Value::Fraction(places)] if places.is_integer() => {
            let first = Number::Fraction(first.clone());
            first.rounded(places.numer()).map(Value::from)
        }
        [first, places] => {
            let first = number("round", first)?;
            let refused = || {
                let given = a_type(places);
                Fault::of_type(format!("`round` needs an int for its places, not {given}"))
            };
            let places = numbers::as_int(places).ok_or_else(refused)?;
            first.rounded(&places).map(Value::from)
        }
        _ => Err(miscounted("round", arguments)),
    }
}

fn sum(arguments: &[&Value]) -> Result<Value, Fault> {
    let (items, mut total) = match *arguments {
        [items] => (items, Value::Integer(0.into())),
        [_, Value::Text(_)] => return Err(Fault::of_type("`sum` cannot join strings")),
        [_, Value::List(_)] => {
            return Err(Fault::unsupported(
                "joining lists by `sum` is outside the subset",
            ));
        }
        [items, start] => (items, start.clone()),
        _ => return Err(miscounted("sum", arguments)),
    };
    let as_float = |value: &Value| number("sum", value)?.to_float();
    let mut errors = RoundingErrors::default();
    for item in Sequence::of(items, "`sum`")?.items() {
        let next = operators::binary(Arithmetic::Add, &total, &item)?;
        next.check_size()?;
        if let Value::Float(_) = next {
            errors.note(as_float(&total)?, as_float(&item)?);
        }
        total = next;
    }
    match total {
        Value::Float(total) if errors.can_change(total) => Err(Fault::unsupported(
            "versions of Python may round this sum of floats in different ways",
        )),
        _ => Ok(total),
    }
}
