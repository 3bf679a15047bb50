//! What keeps a text that runs from being a good exercise. These are matters of taste, which decide
//! between texts and never rule one out.

use itertools::Itertools;
use num_traits::{One, Zero};

use super::Value;
use super::aim::Aim;
use super::language::{Action, Family, Fixity, Grouping, Level, SUM};
use super::machine::{Fate, Run};
use super::misreading::Mistake;
use super::terms::{Term, TermId, TermKind, Terms};

/// Fractions are easy as far as the twelfths.
const GREATEST_EASY_DENOMINATOR: u32 = 12;

/// A float is easy if it is a whole number of these parts: quarters, or tenths.
const EASY_PARTS: [f64; 2] = [4.0, 10.0];

/// A longer text or list has to be written down to be counted.
const LONGEST_EASY_TEXT: usize = 12;
const LONGEST_EASY_LIST: usize = 6;

/// With fewer operations there is no order to get right.
const FEWEST_OPERATIONS: usize = 2;

/// With more, as in `True and False`, there is little left to work out.
const MOST_TRUTH_LITERALS: usize = 1;

/// A text may have one sign or cast for so many operations.
const OPERATIONS_PER_SIGN: usize = 3;

/// The operations whose results are too hard or too dull, each after its operands.
pub fn flawed_terms(terms: &Terms, run: &Run<'_>, aim: &Aim) -> Vec<TermId> {
    let is_flawed = |(id, term): &(TermId, &Term)| match &run.fates[id.index()] {
        Fate::Value(value) if !term.operands.is_empty() => {
            let is_hard = aim.easy_up_to.is_some_and(|bound| !is_easy(value, bound));
            is_hard || (aim.fault.is_none() && is_dull(terms, term, value))
        }
        _ => false,
    };
    terms.iter().filter(is_flawed).map(|(id, _)| id).collect()
}

/// How far the wrong values of a tricky number are from two that are easy, and so look as likely as
/// the `right` one. A truth value can have only one.
pub fn weak_distractors(mistakes: &[Mistake], right: &Value, aim: &Aim) -> u32 {
    if right.as_fraction().is_none() {
        return 0;
    }
    let values = mistakes.iter().filter_map(|own| own.outcome.as_ref().ok());
    let is_hard = |value: &&Value| aim.easy_up_to.is_some_and(|bound| !is_easy(value, bound));
    let distinct = values.clone().map(Value::as_fraction).dedup().count();
    u32::from(distinct < 2) + values.filter(is_hard).count() as u32
}

pub fn is_easy(value: &Value, bound: u32) -> bool {
    match value {
        Value::Integer(number) => *number.magnitude() <= bound.into(),
        Value::Fraction(number) => {
            *number.numer().magnitude() <= bound.into()
                && *number.denom().magnitude() <= GREATEST_EASY_DENOMINATOR.into()
        }
        Value::Float(number) => {
            let is_round = |parts: &f64| (number * parts).round() / parts == *number;
            let is_minus_zero = number.is_zero() && number.is_sign_negative();
            number.abs() <= bound.into() && EASY_PARTS.iter().any(is_round) && !is_minus_zero
        }
        Value::Text(text) => text.chars().count() <= LONGEST_EASY_TEXT,
        Value::List(items) => items.len() <= LONGEST_EASY_LIST,
        Value::Truth(_) | Value::Character(_) | Value::Structure(..) | Value::Nothing => true,
    }
}

/// Whether a term is like `x - x` or `-(-x)`, or has made an empty text or list out of others.
fn is_dull(terms: &Terms, term: &Term, value: &Value) -> bool {
    let is_empty = match value {
        Value::Text(text) => text.is_empty(),
        Value::List(items) => items.is_empty(),
        _ => false,
    };
    let are_twins = |pair: &[TermId]| match (&terms[pair[0]].kind, &terms[pair[1]].kind) {
        (TermKind::Name(a), TermKind::Name(b)) => a == b,
        (TermKind::Literal(a), TermKind::Literal(b)) => a == b,
        _ => false,
    };
    let is_prefix = |term: &Term| matches!(term.fixity(), Fixity::Prefix(_));
    let repeats_sign = is_prefix(term) && is_prefix(&terms[unbracketed(terms, term.operands[0])]);
    let has_twins = term.operands.windows(2).any(are_twins);
    is_empty || repeats_sign || has_twins || changes_nothing(terms, term)
}

/// Whether a term is arithmetic like `x + 0` or `1 * x`. In a sum, a 1 does change something.
fn changes_nothing(terms: &Terms, term: &Term) -> bool {
    let (Level(family, rank), _) = term.fixity().binding();
    let is_operator = matches!(term.fixity(), Fixity::Infix(..) | Fixity::Prefix(_));
    let is_product = matches!(term.fixity(), Fixity::Infix(..)) && rank > SUM.1;
    let is_neutral = |(at, id): (usize, &TermId)| match &terms[*id].kind {
        // `1 / 4` is a fine way to come by a fraction.
        TermKind::Literal(value) => value
            .as_fraction()
            .is_some_and(|number| number.is_zero() || (number.is_one() && is_product && at > 0)),
        _ => false,
    };
    is_operator && family == Family::Arithmetic && term.operands.iter().enumerate().any(is_neutral)
}

fn unbracketed(terms: &Terms, mut id: TermId) -> TermId {
    while let TermKind::Action(Action::Brackets) = terms[id].kind {
        id = terms[id].operands[0];
    }
    id
}

/// The flaws of a text's shape, which no change of a leaf can mend.
#[derive(Clone, Copy, Debug)]
pub struct ShapeFlaws {
    /// By how many operations it is too short. A mere sign is none.
    pub shortness: u32,
    /// The signs and truth values that are too many, needless brackets, and the dull parts.
    pub clutter: u32,
}

impl ShapeFlaws {
    pub(super) fn of(terms: &Terms) -> Self {
        let is_operation =
            |term: &&Term| matches!(term.kind, TermKind::Action(Action::Operation(..)));
        let is_sign =
            |term: &&Term| matches!(term.fixity(), Fixity::Prefix(Level(Family::Arithmetic, _)));
        let all = terms.iter().map(|(_, term)| term).filter(is_operation);
        let (signs, operations): (Vec<_>, Vec<_>) = all.partition(is_sign);
        let allowed_signs = operations.len().div_ceil(OPERATIONS_PER_SIGN);
        let giveaways = operations.iter().filter(|own| gives_order_away(terms, own));
        let is_truth = |term: &Term| matches!(term.kind, TermKind::Literal(Value::Truth(_)));
        let truths = terms.iter().filter(|(_, term)| is_truth(term)).count();
        let idle = terms
            .iter()
            .filter(|(_, term)| has_idle_brackets(terms, term));
        let spare_signs = signs.len().saturating_sub(allowed_signs);
        let spare_truths = truths.saturating_sub(MOST_TRUTH_LITERALS);
        Self {
            shortness: FEWEST_OPERATIONS.saturating_sub(operations.len()) as u32,
            clutter: (spare_signs + spare_truths + giveaways.count() + idle.count()) as u32,
        }
    }
}

/// Whether a term has brackets as in `(xs[0])` or `xs[(a + b)]`, which group nothing.
fn has_idle_brackets(terms: &Terms, term: &Term) -> bool {
    let is_bracketed = |id: &TermId| unbracketed(terms, *id) != *id;
    match term.fixity() {
        _ if matches!(term.kind, TermKind::Action(Action::Brackets)) => {
            matches!(
                terms[term.operands[0]].fixity(),
                Fixity::Closed | Fixity::Postfix
            )
        }
        Fixity::Closed => term.operands.iter().any(is_bracketed),
        Fixity::Postfix => term.operands.iter().skip(1).any(is_bracketed),
        Fixity::Infix(..) | Fixity::Prefix(_) | Fixity::Unknown => false,
    }
}

/// Whether a term has brackets as in `(a * b) + c`, which tell the student what is to be found out.
fn gives_order_away(terms: &Terms, term: &Term) -> bool {
    let Fixity::Infix(level @ Level(family, _), grouping) = term.fixity() else {
        return false;
    };
    let is_needless = |(at, operand): (usize, &TermId)| {
        let inner = unbracketed(terms, *operand);
        let Fixity::Infix(own @ Level(own_family, _), _) = terms[inner].fixity() else {
            return false;
        };
        let goes_first = own > level || (own == level && at == 0 && grouping != Grouping::Right);
        inner != *operand && own_family == family && goes_first
    };
    term.operands.iter().enumerate().any(is_needless)
}
