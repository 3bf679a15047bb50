//! The trait behind which each language stands, and what passes through it.
//!
//! A language never sees a grammar's rules. It is asked what a leaf's text is, and what a node's
//! [`Shape`] is. For `□+□` it answers with a [`Form`], which has the [`Operation`] that adds. The
//! machine then asks that operation again and again what comes [`Next`]: the first operand, the
//! second, and at last their sum. So the operation decides the order, and what is skipped.

use std::fmt::Debug;
use std::sync::Arc;

use super::classroom::Classroom;
use super::course::Course;
use super::misreading::Misreading;
use super::own_grammar::OwnGrammar;
use super::scope::{Definition, Function, Scope};
use super::terms::{TermId, Terms};
use super::{Fault, Value, words};
use crate::tree::HOLE;

pub trait Language: Debug + Sync {
    /// As `@meaning` has it.
    fn name(&self) -> &'static str;

    /// The built-in grammar of the whole subset, which reads declarations and values.
    fn own_grammar(&self) -> &'static OwnGrammar;

    /// What a node without children is.
    fn leaf(&self, text: &str) -> Result<Leaf, Fault>;

    /// What a node of this shape is, or `None` if it is no expression of the subset. A fault counts
    /// only if the node turns out to stand where an expression must.
    fn form(&self, shape: &Shape<'_>) -> Result<Option<Form>, Fault>;

    /// What a whole text of this shape is, if it is no expression. The same shape within a text is
    /// a part of its parent, as the `□ □` of a rule for arguments is.
    fn program(&self, _shape: &Shape<'_>) -> Option<Form> {
        None
    }

    /// Whether the children of such a node are its parts and no expressions, however they look.
    /// Their own shapes are then spliced into this one before [`Self::form`] is asked.
    fn has_clauses(&self, _shape: &Shape<'_>) -> bool {
        false
    }

    /// Why a grammar has rejected `text` at the byte `at`, if that is for something which the real
    /// language has and the subset lacks.
    fn beyond_subset(&self, _text: &str, _at: usize) -> Option<Fault> {
        None
    }

    /// Whose word counts on how operators group.
    fn authority(&self) -> Authority;

    /// What the language finds before anything runs. A language with static types gives one for
    /// each term, and any other gives none.
    fn check(&self, _terms: &Terms, _scope: &Scope) -> Result<Vec<StaticType>, Fault> {
        Ok(Vec::new())
    }

    /// The fault of a variable that has no value.
    fn undeclared(&self, name: &str) -> Fault;

    /// Adds what a declaration declares. The place of a fault is in `text`.
    fn declare(&self, text: &str, scope: &mut Scope) -> Result<(), Fault>;

    /// The language's own name for the type of `value`.
    fn type_of(&self, value: &Value) -> String;

    /// An expression that has just this type and value.
    fn show(&self, value: &Value) -> String;

    /// How tightly the outermost operator of that expression binds, as in `-3` or `7/2`.
    fn level_of(&self, _value: &Value) -> Option<Level> {
        None
    }

    /// Whether two such characters in a row would be read as one word.
    fn is_in_word(&self, c: char) -> bool {
        words::is_in_word(c)
    }

    /// Whether a step puts this value in the place of a variable that has it.
    fn spells_out(&self, _value: &Value) -> bool {
        true
    }

    /// What a value that a formula gives is in this language. `None` if it has no such value.
    fn adopt(&self, _value: Value) -> Option<Value> {
        None
    }

    fn course(&self) -> &'static dyn Course;

    /// Its words and spellings for exercises.
    fn classroom(&self) -> Classroom {
        Classroom::USUAL
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Authority {
    /// A text means what its tree says.
    Grammar,
    /// A real language has the last word, so a tree that groups otherwise gets no value.
    Language,
}

#[derive(Clone, Debug)]
pub enum Leaf {
    Literal(Value),
    Name,
}

/// A node's label word by word, with [`HOLE`] for each child: `["□", "not", "in", "□"]`.
#[derive(Clone, Debug, Default)]
pub struct Shape<'a> {
    pub words: Vec<&'a str>,
    /// For each word its text, which for a hole is that of the leaf that fills it.
    pub(super) texts: Vec<Option<&'a str>>,
}

impl<'a> Shape<'a> {
    /// The piece or the leaf at this position. A function's name may be either.
    pub fn text(&self, position: usize) -> Option<&'a str> {
        *self.texts.get(position)?
    }

    /// The positions of the holes from `first` on.
    pub fn holes_from(&self, first: usize) -> Vec<usize> {
        let positions = first..self.words.len();
        positions.filter(|at| self.words[*at] == HOLE).collect()
    }
}

/// What a shape means.
#[derive(Clone, Debug)]
pub struct Form {
    pub action: Action,
    /// The positions of the holes that are operands, from left to right. Any other holes are names
    /// that the operation has taken, such as that of a function.
    pub operands: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// Brackets that only group.
    Brackets,
    Operation(Arc<dyn Operation>, Fixity),
}

impl Form {
    pub fn new(operation: impl Operation, fixity: Fixity, operands: Vec<usize>) -> Self {
        Self {
            action: Action::Operation(Arc::new(operation), fixity),
            operands,
        }
    }

    /// The form of `(□)`.
    pub fn brackets() -> Self {
        Self {
            action: Action::Brackets,
            operands: vec![1],
        }
    }
}

/// Where an operation's sign stands, which says when an operand needs brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// The first and the last operand are at the edges, as in `□+□` and `□?□:□`.
    Infix(Level, Grouping),
    Prefix(Level),
    /// The first operand is at the edge and binds most tightly, as in `□[□]`.
    Postfix,
    /// Each operand is between brackets or commas.
    Closed,
    /// Nothing is known, as of an instructor's own shape.
    Unknown,
}

impl Fixity {
    /// How it binds. What is no infix or prefix operator binds most tightly of all.
    pub fn binding(self) -> (Level, Grouping) {
        match self {
            Self::Infix(level, grouping) => (level, grouping),
            Self::Prefix(level) => (level, Grouping::Right),
            Self::Postfix | Self::Closed | Self::Unknown => {
                (Level(Family::Arithmetic, u8::MAX), Grouping::Left)
            }
        }
    }
}

/// How tightly an operator binds. The tighter is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub Family, pub u8);

/// The level of `+` and `-`, which is the loosest in every language's arithmetic.
pub const SUM: Level = Level(Family::Arithmetic, 1);

/// Those who ignore precedence still add before they compare, so they do it within these only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Logic,
    Comparison,
    Arithmetic,
}

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    /// It makes no difference, as for `and`.
    Either,
    /// They make one chain, as Python's comparisons do.
    Neither,
}

/// A language can tell its own operations from others by way of `Any`.
pub trait Operation: std::any::Any + Debug + Send + Sync {
    fn next(&self, call: &Call<'_>) -> Result<Next, Fault>;
}

/// What the machine is to do for an operation. Operands are counted from 0.
#[derive(Debug)]
pub enum Next {
    /// Evaluate this operand, and ask again.
    Evaluate(usize),
    /// The same, but its steps are not shown, as they would change the type of the whole.
    EvaluateUnseen(usize),
    /// The whole is this operand, which has not been evaluated.
    Become(usize),
    /// The whole is the body of this function, with a value for each parameter.
    Enter(Arc<Function>, Vec<Value>),
    /// Define these names for the rest of the text. The whole is [`Value::Nothing`].
    Define(Vec<(Arc<str>, Definition)>),
    Value(Value),
}

/// The type that a term has before anything runs.
#[derive(Clone, Debug)]
pub struct StaticType {
    pub name: &'static str,
}

/// An operation that is under way.
pub struct Call<'a> {
    pub terms: &'a Arc<Terms>,
    pub term: TermId,
    /// The value of each operand that has been evaluated.
    pub values: &'a [Option<Value>],
    pub scope: &'a Scope,
    /// What [`Language::check`] gave.
    pub static_types: &'a [StaticType],
    /// The mistake to make. The terms are already grouped wrongly, if that is the mistake.
    pub misreading: Option<Misreading>,
}

impl Call<'_> {
    pub fn operands(&self) -> &[TermId] {
        &self.terms[self.term].operands
    }

    pub fn value(&self, operand: usize) -> Option<&Value> {
        self.values.get(operand)?.as_ref()
    }

    pub fn misreads(&self, misreading: Misreading) -> bool {
        self.misreading == Some(misreading)
    }

    /// The step that evaluates the first operand without a value, if there is one.
    pub fn first_missing(&self) -> Option<Next> {
        let missing = self.values.iter().position(Option::is_none);
        missing.map(Next::Evaluate)
    }

    /// Evaluates all operands from left to right, and then gives what `apply` makes of them.
    pub fn strictly(
        &self,
        apply: impl FnOnce(&[&Value]) -> Result<Value, Fault>,
    ) -> Result<Next, Fault> {
        if let Some(next) = self.first_missing() {
            return Ok(next);
        }
        let values: Vec<&Value> = self.values.iter().flatten().collect();
        apply(&values).map(Next::Value)
    }
}
