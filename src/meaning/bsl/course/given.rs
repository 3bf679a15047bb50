//! The signatures of what a user defines. BSL states no types, so each function is tried on samples.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::signatures::call;
use super::values;
use crate::meaning::bsl::calls::Apply;
use crate::meaning::bsl::definitions::{Member, MemberKind};
use crate::meaning::bsl::{BOOLEAN, Bsl, CHARACTER, LIST, NUMBER, POSN, STRING};
use crate::meaning::course::{Signature, USUAL};
use crate::meaning::language::{Action, Fixity, Language};
use crate::meaning::machine::Machine;
use crate::meaning::scope::Definition;
use crate::meaning::terms::{Term, TermKind, Terms};
use crate::meaning::value::Items;
use crate::meaning::{FaultKind, Scope, Value};

/// Whoever gives a function wants texts that call it.
const ODDS: u64 = 8 * USUAL;
/// The lists of types that are tried for one function. That is all of them for three parameters.
const MOST_TRIED: usize = 350;
/// A function that takes anything would otherwise get a signature for each list of types.
const MOST_SIGNATURES: usize = 2;
/// The samples on which each list of types is tried.
const SAMPLES: usize = 4;
/// A field holds a number, unless a variable shows otherwise or its name ends like these.
const STRING_FIELDS: [&str; 5] = ["name", "title", "color", "author", "text"];

/// A type, with some values of it.
struct Sampled {
    name: String,
    values: Vec<Value>,
}

pub fn signatures(given: &Scope) -> Vec<Signature> {
    let mut all = Vec::new();
    let mut types = Vec::new();
    for (structure, selectors) in structures(given) {
        let values = instances(structure, &selectors, given);
        if let Some(Value::Structure(_, fields)) = values.first() {
            all.extend(of_structure(structure, &selectors, fields));
            let name = structure.to_string();
            types.push(Sampled { name, values });
        }
    }
    let builtin = [NUMBER, STRING, LIST, BOOLEAN, POSN, CHARACTER].map(|name| Sampled {
        name: name.to_owned(),
        values: values(name),
    });
    types.splice(0..0, builtin);
    for (name, definition) in given.iter() {
        if let Definition::Function(function) = definition {
            all.extend(of_function(name, function.parameters.len(), &types, given));
        }
    }
    all
}

/// Each structure type, with its selectors in the order of its fields.
fn structures(given: &Scope) -> BTreeMap<&Arc<str>, Vec<&str>> {
    let members = given.iter().filter_map(|(_, own)| Member::of(own));
    let field = |member: &&Member| match member.kind {
        MemberKind::Selector { field } => Some(field),
        _ => None,
    };
    let mut structures: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for member in members.sorted_by_key(field) {
        let selectors = structures.entry(&member.structure).or_default();
        selectors.extend(field(&member).map(|_| &*member.name));
    }
    structures
}

/// The variables of a structure type, or else some values that are made up.
fn instances(structure: &Arc<str>, selectors: &[&str], given: &Scope) -> Vec<Value> {
    let variables = given.iter().filter_map(|(name, _)| given.value(name));
    let is_instance = |own: &&Value| matches!(own, Value::Structure(name, _) if name == structure);
    let known: Vec<Value> = variables.filter(is_instance).cloned().collect();
    if !known.is_empty() {
        return known;
    }
    let made_up = |sample: usize| {
        let field = |(at, selector): (usize, &&str)| {
            let values = values(field_type(selector));
            values[(sample + at) % values.len()].clone()
        };
        let fields = Items::new(selectors.iter().enumerate().map(field)).ok()?;
        Some(Value::Structure(structure.clone(), fields))
    };
    (0..SAMPLES).filter_map(made_up).collect()
}

fn field_type(selector: &str) -> &'static str {
    match selector {
        _ if selector.ends_with('?') => BOOLEAN,
        _ if STRING_FIELDS.iter().any(|end| selector.ends_with(end)) => STRING,
        _ => NUMBER,
    }
}

fn of_structure(structure: &str, selectors: &[&str], fields: &[Value]) -> Vec<Signature> {
    let holes = fields.iter().map(|own| format!(" <{}>", Bsl.type_of(own)));
    let constructor = format!("make-{structure}{}", String::from_iter(holes));
    let mut all = vec![call(&constructor, structure)];
    for (selector, field) in selectors.iter().zip(fields) {
        if let Some(result) = taught_type(field) {
            all.push(call(&format!("{selector} <{structure}>"), &result).odds(ODDS / 2));
        }
    }
    all
}

/// Its type, unless it is a list that the other signatures would misjudge.
fn taught_type(value: &Value) -> Option<String> {
    let is_number = |item: &Value| matches!(item, Value::Fraction(_));
    match value {
        Value::List(items) if !items.iter().all(is_number) => None,
        _ => Some(Bsl.type_of(value)),
    }
}

fn of_function(name: &str, parameters: usize, types: &[Sampled], given: &Scope) -> Vec<Signature> {
    let alike = types.iter().map(|own| vec![own; parameters]);
    let mixed = std::iter::repeat_n(types, parameters).multi_cartesian_product();
    let mixed = mixed.filter(|own| !own.iter().map(|one| &one.name).all_equal());
    let mut found = Vec::new();
    for parameters in alike.chain(mixed).take(MOST_TRIED) {
        let trial = Trial::of(name, &parameters, given);
        if let Some(result) = trial.result {
            let holes = parameters.iter().map(|own| format!(" <{}>", own.name));
            let words = format!("{name}{}", String::from_iter(holes));
            found.push(call(&words, &result).odds(ODDS).may_fail());
        }
        if trial.is_last || found.len() == MOST_SIGNATURES {
            break;
        }
    }
    found
}

/// What a function makes of the samples of some types.
#[derive(Default)]
struct Trial {
    /// The one type of all its values, if it takes these types.
    result: Option<String>,
    /// Whether it has left the subset or met a limit, which takes too long to do again.
    is_last: bool,
}

impl Trial {
    fn of(name: &str, parameters: &[&Sampled], given: &Scope) -> Self {
        let mut results = Vec::new();
        let mut is_last = false;
        for sample in 0..SAMPLES {
            // Each parameter takes its samples in another order.
            let argument = |(at, own): (usize, &&Sampled)| {
                own.values[(sample + sample / 2 * at) % own.values.len()].clone()
            };
            let terms = application(name, parameters.iter().enumerate().map(argument));
            let outcome = Machine::new(&Bsl, &terms, given).run().outcome;
            match outcome.map_err(|fault| fault.kind) {
                Ok(value) => results.push(taught_type(&value)),
                Err(FaultKind::Run) => {}
                Err(FaultKind::Type | FaultKind::Syntax) => return Self::default(),
                Err(FaultKind::Unsupported) => {
                    is_last = true;
                    break;
                }
            }
        }
        let result = results.into_iter().all_equal_value().ok().flatten();
        Self { result, is_last }
    }
}

/// A call that has no text.
fn application(name: &str, arguments: impl Iterator<Item = Value>) -> Arc<Terms> {
    let term = |kind, operands| Term {
        kind,
        operands,
        bytes: 0..0,
        node: None,
    };
    let mut terms = Terms::new("".into());
    let literal = |value| terms.add(term(TermKind::Literal(value), Vec::new()));
    let operands = arguments.map(literal).collect();
    let action = Action::Operation(Arc::new(Apply::new(name)), Fixity::Closed);
    terms.add(term(TermKind::Action(action), operands));
    Arc::new(terms)
}
