//! The arguments of a primitive, each taken as the type that it must have.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::meaning::bsl::literals::excerpt;
use crate::meaning::language::Call;
use crate::meaning::value::Fraction;
use crate::meaning::{Fault, Misreading, Value};

pub struct Arguments<'a> {
    name: &'a str,
    values: &'a [&'a Value],
    call: &'a Call<'a>,
}

impl<'a> Arguments<'a> {
    pub fn new(name: &'a str, values: &'a [&'a Value], call: &'a Call<'a>) -> Self {
        Self { name, values, call }
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    pub fn value(&self, at: usize) -> &'a Value {
        self.values[at]
    }

    pub fn values(&self) -> impl Iterator<Item = &'a Value> {
        self.values.iter().copied()
    }

    /// Takes each argument by `take`, such as [`Self::number`].
    pub fn all<T>(&self, take: fn(&Self, usize) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        (0..self.count()).map(|at| take(self, at)).collect()
    }

    pub fn misreads(&self, misreading: Misreading) -> bool {
        self.call.misreads(misreading)
    }

    pub fn wrong_type(&self, at: usize, expected: &str) -> Fault {
        let argument = &self.call.terms[self.call.operands()[at]];
        Fault::of_type(self.complaint(at, expected)).at(argument.bytes.clone())
    }

    /// The fault of an argument that has the right type.
    pub fn wrong_value(&self, at: usize, expected: &str) -> Fault {
        Fault::run(self.complaint(at, expected))
    }

    fn complaint(&self, at: usize, expected: &str) -> String {
        let name = self.name;
        let place = match self.count() {
            1 => String::new(),
            _ => format!(" as argument {}", at + 1),
        };
        let got = excerpt(self.value(at));
        format!("`{name}` expects {expected}{place}, but got {got}")
    }

    pub fn number(&self, at: usize) -> Result<&'a Fraction, Fault> {
        match self.value(at) {
            Value::Fraction(number) => Ok(number),
            _ => Err(self.wrong_type(at, "a number")),
        }
    }

    pub fn integer(&self, at: usize) -> Result<&'a BigInt, Fault> {
        match self.number(at)? {
            number if number.is_integer() => Ok(number.numer()),
            _ => Err(self.wrong_value(at, "an integer")),
        }
    }

    /// A count or an index. One that is too great for a `usize` is the greatest.
    pub fn natural(&self, at: usize) -> Result<usize, Fault> {
        let number = self.number(at)?;
        if !number.is_integer() || number.is_negative() {
            return Err(self.wrong_value(at, "a natural number"));
        }
        Ok(usize::try_from(number.numer()).unwrap_or(usize::MAX))
    }

    /// The item that the argument `at` is the index of.
    pub fn indexed<T: Clone>(&self, at: usize, items: &[T]) -> Result<T, Fault> {
        let item = items.get(self.natural(at)?).cloned();
        item.ok_or_else(|| self.wrong_value(at, &format!("an index below {}", items.len())))
    }

    pub fn boolean(&self, at: usize) -> Result<bool, Fault> {
        match self.value(at) {
            Value::Truth(truth) => Ok(*truth),
            _ => Err(self.wrong_type(at, "#true or #false")),
        }
    }

    pub fn string(&self, at: usize) -> Result<&'a str, Fault> {
        match self.value(at) {
            Value::Text(text) => Ok(text),
            _ => Err(self.wrong_type(at, "a string")),
        }
    }

    pub fn character(&self, at: usize) -> Result<char, Fault> {
        match self.value(at) {
            Value::Character(c) => Ok(*c),
            _ => Err(self.wrong_type(at, "a character")),
        }
    }

    pub fn list(&self, at: usize) -> Result<&'a [Value], Fault> {
        match self.value(at) {
            Value::List(items) => Ok(items),
            _ => Err(self.wrong_type(at, "a list")),
        }
    }
}
