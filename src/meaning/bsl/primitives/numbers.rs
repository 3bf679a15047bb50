//! Arithmetic on exact numbers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{Arguments, Outcome, Primitive, binary, chain, primitive, text, truth, unary, whole};
use crate::meaning::bsl::calls::Arity::AtLeast;
use crate::meaning::value::{self, Fraction};
use crate::meaning::{Fault, Misreading, Value};

pub const TABLE: &[Primitive] = &[
    primitive("+", AtLeast(2), |a| fold(numbers(a)?, sum)),
    primitive("-", AtLeast(1), subtract),
    primitive("*", AtLeast(2), |a| fold(numbers(a)?, product)),
    primitive("/", AtLeast(2), divide),
    primitive("max", AtLeast(1), |a| {
        fold(numbers(a)?, |x, y| Ok(x.max(y).clone()))
    }),
    primitive("min", AtLeast(1), |a| {
        fold(numbers(a)?, |x, y| Ok(x.min(y).clone()))
    }),
    primitive("gcd", AtLeast(0), |a| common(a, 0, BigInt::gcd)),
    primitive("lcm", AtLeast(0), |a| common(a, 1, BigInt::lcm)),
    binary("quotient", quotient),
    binary("remainder", |a| divide_integers(a, |x, y| x % y)),
    binary("modulo", |a| divide_integers(a, BigInt::mod_floor)),
    binary("expt", expt),
    unary("add1", |a| exact(sum(a.number(0)?, &Fraction::one())?)),
    unary("sub1", |a| exact(sum(a.number(0)?, &-Fraction::one())?)),
    unary("sqr", |a| exact(product(a.number(0)?, a.number(0)?)?)),
    unary("sqrt", sqrt),
    unary("abs", |a| exact(a.number(0)?.abs())),
    unary("sgn", |a| exact(a.number(0)?.signum())),
    unary("floor", |a| exact(a.number(0)?.floor())),
    unary("ceiling", |a| exact(a.number(0)?.ceil())),
    unary("round", round),
    unary("numerator", |a| whole(a.number(0)?.numer().clone())),
    unary("denominator", |a| whole(a.number(0)?.denom().clone())),
    unary("number->string", |a| text(a.number(0)?.to_string())),
    primitive("=", AtLeast(2), |a| chain(numbers(a)?, |x, y| x == y)),
    primitive("<", AtLeast(1), |a| chain(numbers(a)?, |x, y| x < y)),
    primitive(">", AtLeast(1), |a| chain(numbers(a)?, |x, y| x > y)),
    primitive("<=", AtLeast(1), |a| chain(numbers(a)?, |x, y| x <= y)),
    primitive(">=", AtLeast(1), |a| chain(numbers(a)?, |x, y| x >= y)),
    unary("zero?", |a| truth(a.number(0)?.is_zero())),
    unary("positive?", |a| truth(a.number(0)?.is_positive())),
    unary("negative?", |a| truth(a.number(0)?.is_negative())),
    unary("even?", |a| truth(a.integer(0)?.is_even())),
    unary("odd?", |a| truth(a.integer(0)?.is_odd())),
    unary("exact?", |a| a.number(0).and(truth(true))),
    unary("inexact?", |a| a.number(0).and(truth(false))),
    unary("integer?", |a| truth(a.integer(0).is_ok())),
    unary("number?", is_number),
    unary("rational?", is_number),
    unary("real?", is_number),
];

type Combine = fn(&Fraction, &Fraction) -> Result<Fraction, Fault>;

fn is_number(arguments: &Arguments<'_>) -> Outcome {
    truth(matches!(arguments.value(0), Value::Fraction(_)))
}

fn numbers<'a>(arguments: &Arguments<'a>) -> Result<Vec<&'a Fraction>, Fault> {
    arguments.all(Arguments::number)
}

fn exact(number: Fraction) -> Outcome {
    Ok(Value::Fraction(number))
}

fn by_zero() -> Fault {
    Fault::run("division by zero")
}

/// Combines one or more numbers from the left. Each result on the way is held to the limit.
fn fold(
    numbers: Vec<&Fraction>,
    combine: impl Fn(&Fraction, &Fraction) -> Result<Fraction, Fault>,
) -> Outcome {
    let mut result = numbers[0].clone();
    for number in &numbers[1..] {
        result = combine(&result, number)?;
        Value::Fraction(result.clone()).check_size()?;
    }
    exact(result)
}

/// The same, but from the right for one who groups wrongly.
fn fold_in_order(arguments: &Arguments<'_>, combine: Combine) -> Outcome {
    let mut numbers = numbers(arguments)?;
    if !arguments.misreads(Misreading::WrongAssociativity) {
        return fold(numbers, combine);
    }
    numbers.reverse();
    fold(numbers, |later, earlier| combine(earlier, later))
}

/// Whole numbers are spared the reduction to lowest terms, which is slow for long ones.
fn sum(x: &Fraction, y: &Fraction) -> Result<Fraction, Fault> {
    Ok(match x.is_integer() && y.is_integer() {
        true => Fraction::from_integer(x.numer() + y.numer()),
        false => x + y,
    })
}

fn product(x: &Fraction, y: &Fraction) -> Result<Fraction, Fault> {
    Ok(match x.is_integer() && y.is_integer() {
        true => Fraction::from_integer(x.numer() * y.numer()),
        false => x * y,
    })
}

fn ratio(x: &Fraction, y: &Fraction) -> Result<Fraction, Fault> {
    if y.is_zero() {
        return Err(by_zero());
    }
    Ok(x / y)
}

fn subtract(arguments: &Arguments<'_>) -> Outcome {
    match arguments.count() {
        1 => exact(-arguments.number(0)?.clone()),
        _ => fold_in_order(arguments, |x, y| sum(x, &-y)),
    }
}

fn divide(arguments: &Arguments<'_>) -> Outcome {
    match arguments.misreads(Misreading::WrongDivision) {
        true => fold_in_order(arguments, |x, y| Ok(ratio(x, y)?.trunc())),
        false => fold_in_order(arguments, ratio),
    }
}

fn quotient(arguments: &Arguments<'_>) -> Outcome {
    match arguments.misreads(Misreading::WrongDivision) {
        true => fold(numbers(arguments)?, ratio),
        false => divide_integers(arguments, |x, y| x / y),
    }
}

fn divide_integers(arguments: &Arguments<'_>, divide: fn(&BigInt, &BigInt) -> BigInt) -> Outcome {
    numbers(arguments)?;
    let dividend = arguments.integer(0)?;
    let divisor = arguments.integer(1)?;
    if divisor.is_zero() {
        return Err(by_zero());
    }
    whole(divide(dividend, divisor))
}

/// The greatest common divisor or the least common multiple, which is `unit` for no numbers.
fn common(arguments: &Arguments<'_>, unit: u8, of: fn(&BigInt, &BigInt) -> BigInt) -> Outcome {
    let unit = Fraction::from_integer(unit.into());
    let mut numbers = numbers(arguments)?;
    if !numbers.iter().all(|number| number.is_integer()) {
        return Err(Fault::unsupported("`gcd` and `lcm` take integers only"));
    }
    numbers.insert(0, &unit);
    fold(numbers, |x, y| Ok(of(x.numer(), y.numer()).into()))
}

fn expt(arguments: &Arguments<'_>) -> Outcome {
    let base = arguments.number(0)?;
    let exponent = arguments.number(1)?;
    if !exponent.is_integer() {
        return Err(Fault::unsupported("an exponent must be whole"));
    }
    exact(value::power(base, exponent.numer())?.ok_or_else(by_zero)?)
}

fn sqrt(arguments: &Arguments<'_>) -> Outcome {
    let number = arguments.number(0)?;
    if number.is_negative() {
        return Err(Fault::unsupported("this root is a complex number"));
    }
    let root = |square: &BigInt| Some(square.sqrt()).filter(|root| root * root == *square);
    let roots = root(number.numer()).zip(root(number.denom()));
    let (above, below) = roots.ok_or_else(|| Fault::unsupported("this root is inexact"))?;
    exact(Fraction::new_raw(above, below))
}

/// A half goes to the even neighbour.
fn round(arguments: &Arguments<'_>) -> Outcome {
    let number = arguments.number(0)?;
    if *number.denom() != BigInt::from(2) {
        return exact(number.round());
    }
    let below = number.floor();
    exact(match below.numer().is_even() {
        true => below,
        false => number.ceil(),
    })
}
