//! The mistakes that students make, and the values that those lead to.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::language::{Family, Fixity, Grouping, Language, Level};
use super::machine::Machine;
use super::terms::{Link, Term, TermId, Terms};
use super::{Fault, FaultKind, Scope, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Misreading {
    /// Operators are applied from left to right.
    PrecedenceIgnored,
    /// Operators of one level group from the other side.
    WrongAssociativity,
    /// A division keeps its fraction where it should drop it, or the other way round.
    WrongDivision,
    /// `and` and `or` evaluate all their operands.
    NoShortCircuit,
}

impl Misreading {
    pub const ALL: [Self; 4] = [
        Self::PrecedenceIgnored,
        Self::WrongAssociativity,
        Self::WrongDivision,
        Self::NoShortCircuit,
    ];

    /// How an operator binds for one who makes this mistake. `None` if it is about something else.
    fn binding(self) -> Option<fn(Fixity) -> (Level, Grouping)> {
        match self {
            Self::PrecedenceIgnored => Some(from_left_to_right),
            Self::WrongAssociativity => Some(from_the_other_side),
            Self::WrongDivision | Self::NoShortCircuit => None,
        }
    }
}

/// A prefix then takes only the operand that follows it.
fn from_left_to_right(fixity: Fixity) -> (Level, Grouping) {
    let (Level(family, rank), _) = fixity.binding();
    let rank = match fixity {
        Fixity::Prefix(_) => 1,
        _ if family == Family::Comparison => rank,
        _ => 0,
    };
    (Level(family, rank), Grouping::Left)
}

fn from_the_other_side(fixity: Fixity) -> (Level, Grouping) {
    match fixity.binding() {
        (level, Grouping::Left) => (level, Grouping::Right),
        (level, _) => (level, Grouping::Left),
    }
}

/// What a text comes to under a misreading, where that is not its value.
pub struct Mistake {
    pub misreading: Misreading,
    pub outcome: Result<Value, Fault>,
    /// The terms as they were grouped, if the mistake is in that.
    regrouped: Option<Arc<Terms>>,
}

impl Mistake {
    /// `None` if it makes no difference, or leads to what a student would see cannot be right.
    pub fn find(
        language: &'static dyn Language,
        misreading: Misreading,
        terms: &Arc<Terms>,
        scope: &Scope,
        right: &Value,
    ) -> Option<Self> {
        let regrouped = misreading
            .binding()
            .map(|own| Arc::new(regroup(terms, own)));
        let machine = Machine::new(language, regrouped.as_ref().unwrap_or(terms), scope);
        let outcome = machine.misreading(misreading).run().outcome;
        let is_plausible = match &outcome {
            Ok(value) => differs_in_kind(value, right),
            Err(fault) => misreading == Misreading::NoShortCircuit && fault.kind == FaultKind::Run,
        };
        is_plausible.then_some(Self {
            misreading,
            outcome,
            regrouped,
        })
    }

    /// The text, with brackets around each group that the true `terms` do not have.
    pub fn bracketed(&self, terms: &Terms) -> Option<String> {
        let groups = |terms: &Terms| -> BTreeSet<(usize, usize)> {
            let all = terms.iter();
            all.map(|(_, own)| (own.bytes.start, own.bytes.end))
                .collect()
        };
        let wrong = groups(self.regrouped.as_ref()?);
        let mut brackets = Vec::new();
        for (start, end) in wrong.difference(&groups(terms)) {
            brackets.extend([(*start, '('), (*end, ')')]);
        }
        if brackets.is_empty() {
            return None;
        }
        brackets.sort_unstable();
        let whole = &terms[terms.root()].bytes;
        let mut text = String::new();
        let mut written = whole.start;
        for (at, bracket) in brackets {
            text.push_str(&terms.text[written..at]);
            text.push(bracket);
            written = at;
        }
        Some(text + &terms.text[written..whole.end])
    }
}

/// Whether `value` is another value of the same kind: a number for a number, a text for a text. That
/// 4 has become 4.0 is no difference, and nor is a rounding error.
fn differs_in_kind(value: &Value, right: &Value) -> bool {
    /// Two sums of the same few floats are nearer than one part in this many.
    const ROUNDING: i64 = 1_000_000_000;
    match (value.as_fraction(), right.as_fraction()) {
        (Some(value), Some(right)) => {
            let error = (value - right) * num_bigint::BigInt::from(ROUNDING);
            error.to_integer().bits() > 0
        }
        (None, None) => {
            let is_same_kind = std::mem::discriminant(value) == std::mem::discriminant(right);
            is_same_kind && value != right && !matches!(value, Value::Float(_))
        }
        _ => false,
    }
}

/// Whether a term is a link in a row of operators that can be grouped in more than one way.
fn is_operator(term: &Term) -> bool {
    match term.fixity() {
        Fixity::Infix(_, grouping) => grouping != Grouping::Neither && term.operands.len() == 2,
        Fixity::Prefix(_) => term.operands.len() == 1,
        Fixity::Postfix | Fixity::Closed | Fixity::Unknown => false,
    }
}

/// The terms, with each row of operators that no brackets part grouped anew by `binding`.
fn regroup(terms: &Terms, binding: fn(Fixity) -> (Level, Grouping)) -> Terms {
    let mut is_within_row = vec![false; terms.count()];
    for (_, term) in terms.iter().filter(|(_, term)| is_operator(term)) {
        for operand in &term.operands {
            is_within_row[operand.index()] = is_operator(&terms[*operand]);
        }
    }
    let mut regrouped = Terms::new(terms.text.clone());
    let mut new_ids = vec![TermId::default(); terms.count()];
    for (id, term) in terms.iter().filter(|(id, _)| !is_within_row[id.index()]) {
        new_ids[id.index()] = if is_operator(term) {
            regrouped.add_row(row(terms, id, &new_ids), binding)
        } else {
            let operands = term.operands.iter().map(|own| new_ids[own.index()]);
            regrouped.add(Term {
                operands: operands.collect(),
                ..term.clone()
            })
        };
    }
    regrouped
}

/// The row whose outermost operator is `top`, from left to right.
fn row(terms: &Terms, top: TermId, new_ids: &[TermId]) -> Vec<Link> {
    let mut row = Vec::new();
    // What is still to come, the next last. An operand here is one of the old terms.
    let mut pending = vec![Link::Operand(top)];
    while let Some(link) = pending.pop() {
        match link {
            Link::Operand(id) if is_operator(&terms[id]) => {
                let mut operands = terms[id].operands.iter().rev().copied();
                pending.extend(operands.next().map(Link::Operand));
                pending.push(Link::Operator(terms[id].clone()));
                pending.extend(operands.next().map(Link::Operand));
            }
            Link::Operand(id) => row.push(Link::Operand(new_ids[id.index()])),
            operator => row.push(operator),
        }
    }
    row
}
