//! A call of a primitive or of a defined function.

use std::sync::Arc;

use super::Bsl;
use super::primitives::Arguments;
use super::vocabulary::{self, Word};
use crate::meaning::Fault;
use crate::meaning::language::{Call, Language, Next, Operation};
use crate::meaning::scope::Definition;
use crate::source::words::counted;

#[derive(Debug)]
pub struct Apply {
    pub name: Arc<str>,
    /// What BSL itself means by the name.
    word: Option<Word>,
}

impl Apply {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            word: vocabulary::find(name),
        }
    }

    fn call_defined(&self, call: &Call<'_>) -> Result<Next, Fault> {
        match call.scope.get(&self.name) {
            Some(Definition::Function(function)) => Ok(call.first_missing().unwrap_or_else(|| {
                let values = call.values.iter().flatten().cloned();
                Next::Enter(function.clone(), values.collect())
            })),
            Some(Definition::Operation(operation)) => operation.next(call),
            Some(Definition::Variable(_)) | None => Err(Bsl.undeclared(&self.name)),
        }
    }
}

impl Operation for Apply {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault> {
        let name = &*self.name;
        match self.word {
            None => self.call_defined(call),
            // A primitive counts its arguments only when it is called.
            Some(Word::Primitive(primitive)) => call.strictly(|values| {
                primitive.arity.check(name, values.len())?;
                (primitive.apply)(&Arguments::new(name, values, call))
            }),
            Some(Word::Function | Word::Test) => Err(vocabulary::outside(name)),
            Some(Word::Keyword | Word::Constant | Word::Structure) => {
                call.strictly(|_| Err(Fault::of_type(format!("`{name}` is no function"))))
            }
        }
    }
}

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug)]
pub enum Arity {
    Exactly(usize),
    AtLeast(usize),
    Either(usize, usize),
}

impl Arity {
    pub fn check(self, name: &str, found: usize) -> Result<(), Fault> {
        let arguments = |count| counted(count, "argument");
        let expected = match self {
            Self::Exactly(count) if found != count => arguments(count),
            Self::AtLeast(least) if found < least => format!("at least {}", arguments(least)),
            Self::Either(few, many) if found != few && found != many => {
                format!("{few} or {}", arguments(many))
            }
            _ => return Ok(()),
        };
        let message = format!("`{name}` expects {expected}, but found {found}");
        Err(Fault::of_type(message))
    }
}
