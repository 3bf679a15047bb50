//! `define` and `define-struct`, and the names that a structure type brings with it.

use std::any::Any;
use std::sync::Arc;

use super::primitives::Arguments;
use crate::meaning::language::{Call, Next, Operation};
use crate::meaning::scope::{Definition, Function};
use crate::meaning::value::Items;
use crate::meaning::{Fault, Value};

/// Each has its name, and then its parameters or fields. The operand is the value or the body.
#[derive(Debug)]
pub enum Define {
    Variable(Arc<str>),
    Function(Arc<str>, Vec<Arc<str>>),
    Structure(Arc<str>, Vec<Arc<str>>),
}

impl Operation for Define {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        Ok(Next::Define(match self {
            Self::Variable(name) => match call.value(0) {
                Some(value) => vec![(name.clone(), Definition::Variable(value.clone()))],
                // Later steps show the definition as it was written, so its own are left out.
                None => return Ok(Next::EvaluateUnseen(0)),
            },
            Self::Function(name, parameters) => {
                let function = Function {
                    parameters: parameters.clone(),
                    terms: call.terms.clone(),
                    body: call.operands()[0],
                };
                vec![(name.clone(), Definition::Function(Arc::new(function)))]
            }
            Self::Structure(name, fields) => {
                let define = |own: Member| (own.name.clone(), Definition::Operation(Arc::new(own)));
                members(name, fields).into_iter().map(define).collect()
            }
        }))
    }
}

/// One of the names that a `define-struct` defines.
#[derive(Debug)]
pub struct Member {
    pub name: Arc<str>,
    pub structure: Arc<str>,
    pub kind: MemberKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberKind {
    /// The structure's own name, which can be neither called nor used.
    Type,
    /// `Point` or `PointOf`, for BSL's signatures. They are outside the subset.
    Signature,
    Constructor {
        fields: usize,
    },
    Predicate,
    Selector {
        field: usize,
    },
}

pub fn members(structure: &Arc<str>, fields: &[Arc<str>]) -> Vec<Member> {
    let member = |name: String, kind: MemberKind| Member {
        name: name.into(),
        structure: structure.clone(),
        kind,
    };
    let constructor = MemberKind::Constructor {
        fields: fields.len(),
    };
    let signature = camel_case(structure);
    let mut members = vec![
        member(structure.to_string(), MemberKind::Type),
        member(format!("make-{structure}"), constructor),
        member(format!("{structure}?"), MemberKind::Predicate),
        member(format!("{signature}Of"), MemberKind::Signature),
    ];
    if *signature != **structure {
        members.push(member(signature, MemberKind::Signature));
    }
    for (field, name) in fields.iter().enumerate() {
        let selector = MemberKind::Selector { field };
        members.push(member(format!("{structure}-{name}"), selector));
    }
    members
}

/// `RedBall` for `red-ball`.
fn camel_case(name: &str) -> String {
    let mut camel = String::new();
    let mut is_within_word = false;
    for c in name.chars() {
        match c {
            '-' => {}
            _ if is_within_word => camel.extend(c.to_lowercase()),
            _ => camel.extend(c.to_uppercase()),
        }
        is_within_word = c.is_alphabetic();
    }
    camel
}

impl Member {
    pub fn of(definition: &Definition) -> Option<&Self> {
        match definition {
            Definition::Operation(operation) => (&**operation as &dyn Any).downcast_ref(),
            Definition::Variable(_) | Definition::Function(_) => None,
        }
    }

    fn apply(&self, arguments: &Arguments<'_>) -> Result<Value, Fault> {
        match self.kind {
            MemberKind::Constructor { .. } => construct(&self.structure, arguments),
            MemberKind::Predicate => Ok(is_structure(&self.structure, arguments)),
            MemberKind::Selector { field } => select(&self.structure, field, arguments),
            MemberKind::Type | MemberKind::Signature => Err(super::vocabulary::outside(&self.name)),
        }
    }
}

/// The check has counted the arguments.
impl Operation for Member {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        call.strictly(|values| self.apply(&Arguments::new(&self.name, values, call)))
    }
}

pub fn construct(structure: &str, arguments: &Arguments<'_>) -> Result<Value, Fault> {
    let fields = Items::new(arguments.values().cloned())?;
    Ok(Value::Structure(structure.into(), fields))
}

pub fn is_structure(structure: &str, arguments: &Arguments<'_>) -> Value {
    Value::Truth(matches!(arguments.value(0), Value::Structure(name, _) if **name == *structure))
}

pub fn select(structure: &str, field: usize, arguments: &Arguments<'_>) -> Result<Value, Fault> {
    match arguments.value(0) {
        Value::Structure(name, fields) if **name == *structure => Ok(fields[field].clone()),
        _ => Err(arguments.wrong_type(0, &format!("a `{structure}` structure"))),
    }
}
