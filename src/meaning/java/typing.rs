//! What the compiler finds: the type of each term, skipped or not, and which terms are constants.
//!
//! Constants matter for one reason: an `int` constant that fits in a `char` may stand for one. So
//! `done ? 'a' : 98` is a `char`, and `done ? 'a' : n` an `int`.

use std::ops::{Range, RangeInclusive};

use num_traits::ToPrimitive;

use super::arithmetic::{Arithmetic, Comparison};
use super::members::Member;
use super::operator::Operator;
use super::types::{self, Type, mismatch};
use super::{Java, literal, show};
use crate::meaning::language::Language;
use crate::meaning::terms::{Term, TermId, TermKind, Terms};
use crate::meaning::{Fault, FaultKind, Scope, Value};

#[derive(Clone, Debug)]
pub struct Typed {
    pub own: Type,
    /// Its value, if it is a constant expression (JLS 15.29) of a primitive type.
    pub constant: Option<Value>,
}

impl Typed {
    fn of(value: &Value, is_constant: bool) -> Self {
        let own = Type::of(value);
        let constant = (is_constant && own.is_primitive()).then(|| value.clone());
        Self { own, constant }
    }

    /// Whether it can stand for a `char` without a cast.
    pub fn fits_char(&self) -> bool {
        let is_code =
            matches!(&self.constant, Some(Value::Integer(code)) if code.to_u16().is_some());
        is_code || self.own == Type::Char
    }
}

struct Checker<'a> {
    terms: &'a Terms,
    /// For each term so far.
    typed: Vec<Typed>,
    /// The first thing that is sound Java and beyond the subset. An error after it counts more.
    beyond: Option<Fault>,
}

/// The type of each term.
pub fn check(terms: &Terms, scope: &Scope) -> Result<Vec<Typed>, Fault> {
    check_int_literals(terms)?;
    let mut checker = Checker {
        terms,
        typed: Vec::with_capacity(terms.count()),
        beyond: None,
    };
    for (_, term) in terms.iter() {
        let typed = checker.term(term, scope);
        let typed = typed.map_err(|fault| fault.at(term.bytes.clone()))?;
        checker.typed.push(typed);
    }
    checker.beyond.map_or(Ok(checker.typed), Err)
}

/// 2147483648 may stand only right after a minus sign.
fn check_int_literals(terms: &Terms) -> Result<(), Fault> {
    let check = |id: TermId| match &terms[id].kind {
        TermKind::Literal(Value::Integer(number)) if number.to_i32().is_none() => {
            Err(literal::too_large_for_int().at(terms[id].bytes.clone()))
        }
        _ => Ok(()),
    };
    for (_, term) in terms.iter() {
        if term.operation() != Some(&Operator::Negate) {
            term.operands.iter().copied().try_for_each(check)?;
        }
    }
    check(terms.root())
}

impl Checker<'_> {
    fn term(&mut self, term: &Term, scope: &Scope) -> Result<Typed, Fault> {
        match (&term.kind, term.operation::<Operator>()) {
            (TermKind::Literal(value), _) => Ok(Typed::of(value, true)),
            (TermKind::Name(name), _) => {
                let value = scope.value(name).ok_or_else(|| Java.undeclared(name))?;
                Ok(Typed::of(value, scope.is_constant(name)))
            }
            (TermKind::Action(_), None) => Ok(self.operand(term, 0).clone()),
            (TermKind::Action(_), Some(operator)) => {
                let own = self.result(operator, term)?;
                let constant = self.fold(operator, term, own);
                Ok(Typed { own, constant })
            }
        }
    }

    fn operand(&self, term: &Term, at: usize) -> &Typed {
        &self.typed[term.operands[at].index()]
    }

    fn place(&self, term: &Term, at: usize) -> Range<usize> {
        self.terms[term.operands[at]].bytes.clone()
    }

    fn note_beyond(&mut self, term: &Term, fault: Fault) {
        self.beyond.get_or_insert(fault.at(term.bytes.clone()));
    }

    /// Holds an operand to a type, or to one that widens to it.
    fn expect(&self, term: &Term, at: usize, expected: Type) -> Result<(), Fault> {
        let found = self.operand(term, at).own;
        if found == expected || (expected == Type::Int && found.is_integral()) {
            return Ok(());
        }
        Err(mismatch(expected, found).at(self.place(term, at)))
    }

    fn expect_from(&self, term: &Term, first: usize, expected: Type) -> Result<(), Fault> {
        (first..term.operands.len()).try_for_each(|at| self.expect(term, at, expected))
    }

    /// The type to which all operands are promoted. `sign` is for the message.
    fn promoted(&self, term: &Term, sign: &str) -> Result<Type, Fault> {
        let types = || term.operands.iter().map(|id| self.typed[id.index()].own);
        let promoted = types().try_fold(Type::Int, Type::promoted);
        promoted.ok_or_else(|| self.refusal(term, sign))
    }

    fn refusal(&self, term: &Term, sign: &str) -> Fault {
        let types = term.operands.iter().map(|id| self.typed[id.index()].own);
        let types: Vec<String> = types.map(|own| own.to_string()).collect();
        Fault::of_type(format!("`{sign}` cannot take {}", types.join(" and ")))
    }

    fn result(&mut self, operator: &Operator, term: &Term) -> Result<Type, Fault> {
        match operator {
            Operator::Arithmetic(Arithmetic::Add) => self.sum(term),
            Operator::Arithmetic(own) => self.promoted(term, own.sign()),
            Operator::Comparison(own) => self.comparison(*own, term).map(|()| Type::Boolean),
            Operator::And | Operator::Or | Operator::Not => {
                self.expect_from(term, 0, Type::Boolean)?;
                Ok(Type::Boolean)
            }
            Operator::Negate => self.promoted(term, "-"),
            Operator::Keep => self.promoted(term, "+"),
            Operator::Cast(target) => self.cast(*target, term).map(|()| *target),
            Operator::Conditional => self.conditional(term),
            Operator::Member(member) => self.member(*member, term),
            Operator::Creation => self.expect_from(term, 0, Type::Int).map(|()| Type::Array),
            Operator::Constant(value) => Ok(Type::of(value)),
        }
    }

    fn sum(&mut self, term: &Term) -> Result<Type, Fault> {
        let types = [self.operand(term, 0).own, self.operand(term, 1).own];
        if !types.contains(&Type::String) {
            return self.promoted(term, "+");
        }
        if types.contains(&Type::Array) {
            self.note_beyond(term, show::array_in_text());
        }
        Ok(Type::String)
    }

    fn comparison(&mut self, comparison: Comparison, term: &Term) -> Result<(), Fault> {
        let sign = comparison.sign();
        let types = [self.operand(term, 0).own, self.operand(term, 1).own];
        let advice = match types {
            _ if !comparison.is_equality() => return self.promoted(term, sign).map(drop),
            [Type::Boolean, Type::Boolean] => return Ok(()),
            [Type::String, Type::String] => "; `equals` compares the characters",
            [Type::Array, Type::Array] | [Type::Object, _] | [_, Type::Object] => "",
            _ => return self.promoted(term, sign).map(drop),
        };
        let message = format!("here `{sign}` asks whether two objects are the same one{advice}");
        self.note_beyond(term, Fault::unsupported(message));
        Ok(())
    }

    fn cast(&mut self, target: Type, term: &Term) -> Result<(), Fault> {
        let found = self.operand(term, 0).own;
        if found == Type::Object {
            let message = "the branches of `?:` have unrelated types, so this casts an `Object`";
            self.note_beyond(term, Fault::unsupported(message));
        } else if found != target && found.promoted(target).is_none() {
            let message = format!("{found} cannot be cast to {target}");
            return Err(Fault::of_type(message));
        }
        Ok(())
    }

    /// JLS 15.25.
    fn conditional(&mut self, term: &Term) -> Result<Type, Fault> {
        self.expect(term, 0, Type::Boolean)?;
        let first = self.operand(term, 1);
        let second = self.operand(term, 2);
        if first.own == second.own {
            return Ok(first.own);
        }
        if first.fits_char() && second.fits_char() {
            return Ok(Type::Char);
        }
        let whole = first.own.promoted(second.own).unwrap_or(Type::Object);
        if [first.own, second.own].contains(&Type::Array) {
            let message = "only one branch of `?:` is an array";
            self.note_beyond(term, Fault::unsupported(message));
        }
        Ok(whole)
    }

    fn member(&mut self, member: Member, term: &Term) -> Result<Type, Fault> {
        count_arguments(member, term)?;
        let (owner, result) = match member {
            Member::Abs | Member::Min | Member::Max => return self.promoted(term, member.name()),
            Member::Equals => return self.equals(term).map(|()| Type::Boolean),
            Member::StringLength => (Type::String, Type::Int),
            Member::CharAt => (Type::String, Type::Char),
            Member::Substring => (Type::String, Type::String),
            Member::ArrayLength | Member::Element => (Type::Array, Type::Int),
        };
        let found = self.operand(term, 0).own;
        if found != owner {
            return Err(lacks(found, member));
        }
        self.expect_from(term, 1, Type::Int).map(|()| result)
    }

    /// The argument may have any type.
    fn equals(&mut self, term: &Term) -> Result<(), Fault> {
        match self.operand(term, 0).own {
            Type::String | Type::Object => {}
            Type::Array => {
                let message = "an array's `equals` asks whether two objects are the same one";
                self.note_beyond(term, Fault::unsupported(message));
            }
            primitive => return Err(lacks(primitive, Member::Equals)),
        }
        Ok(())
    }

    /// The value of `term`, if it is a constant. `1 / 0` is none.
    fn fold(&mut self, operator: &Operator, term: &Term, own: Type) -> Option<Value> {
        if matches!(operator, Operator::Member(_)) || !own.is_primitive() {
            return None;
        }
        let constant = |id: &TermId| self.typed[id.index()].constant.as_ref();
        let values: Vec<&Value> = term.operands.iter().map(constant).collect::<Option<_>>()?;
        let value = operator.apply(&values);
        match value.and_then(|value| types::cast(&value, own)) {
            Ok(value) => Some(value),
            Err(fault) => {
                if fault.kind == FaultKind::Unsupported {
                    self.note_beyond(term, fault);
                }
                None
            }
        }
    }
}

fn count_arguments(member: Member, term: &Term) -> Result<(), Fault> {
    let (allowed, in_words): (RangeInclusive<usize>, _) = match member {
        Member::StringLength | Member::ArrayLength => (0..=0, "no argument"),
        Member::Abs | Member::CharAt | Member::Equals | Member::Element => (1..=1, "one argument"),
        Member::Substring => (1..=2, "one or two arguments"),
        Member::Min | Member::Max => (2..=2, "two arguments"),
    };
    let owners = usize::from(!member.is_of_math());
    if allowed.contains(&(term.operands.len() - owners)) {
        return Ok(());
    }
    let name = member.name();
    Err(Fault::of_type(format!("`{name}` takes {in_words}")))
}

fn lacks(owner: Type, member: Member) -> Fault {
    let advice = match (owner, member) {
        (Type::String, Member::ArrayLength) => "; write `length()`",
        (Type::String, Member::Element) => "; write `charAt`",
        (Type::Array, Member::StringLength) => "; write `length`",
        (_, Member::Equals) => "; write `==`",
        _ => "",
    };
    Fault::of_type(format!("{owner} has no `{}`{advice}", member.name()))
}
