//! A text as its language sees it: literals, names, and operations with their operands.

use std::ops::{Index, Range};
use std::sync::Arc;

use super::Value;
use super::language::{Action, Fixity, Grouping, Leaf, Level, Operation};
use crate::source::id_type;

id_type! {
    /// A term of [`Terms`].
    TermId
}

/// An arena in which each term comes after its operands, and the whole text last.
#[derive(Clone, Debug)]
pub struct Terms {
    pub text: Arc<str>,
    all: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub operands: Vec<TermId>,
    pub bytes: Range<usize>,
    /// Its node in the abstract tree. The inner operators of a flat `□+□-□` have none.
    pub node: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Literal(Value),
    Name(Arc<str>),
    Action(Action),
}

impl TermKind {
    pub fn of_leaf(leaf: Leaf, text: &str) -> Self {
        match leaf {
            Leaf::Literal(value) => Self::Literal(value),
            Leaf::Name => Self::Name(text.into()),
        }
    }
}

impl Term {
    pub fn fixity(&self) -> Fixity {
        match self.kind {
            TermKind::Action(Action::Operation(_, fixity)) => fixity,
            _ => Fixity::Closed,
        }
    }

    /// Its operation, if that is a `T`.
    pub fn operation<T: Operation>(&self) -> Option<&T> {
        match &self.kind {
            TermKind::Action(Action::Operation(operation, _)) => {
                (&**operation as &dyn std::any::Any).downcast_ref()
            }
            _ => None,
        }
    }

    pub fn name(&self) -> Option<&Arc<str>> {
        match &self.kind {
            TermKind::Name(name) => Some(name),
            _ => None,
        }
    }
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.all[id.index()]
    }
}

/// A part of a row of operators and operands, such as `-a + b`.
pub enum Link {
    Operand(TermId),
    /// A prefix or an infix operator, without its operands.
    Operator(Term),
}

impl Terms {
    pub(super) fn new(text: Arc<str>) -> Self {
        Self {
            text,
            all: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, term: Term) -> TermId {
        debug_assert!(term.operands.iter().all(|id| id.index() < self.all.len()));
        self.all.push(term);
        self.root()
    }

    pub fn root(&self) -> TermId {
        TermId::at(self.all.len() - 1)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Each term after its operands.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (TermId, &Term)> {
        let numbered = self.all.iter().enumerate();
        numbered.map(|(at, term)| (TermId::at(at), term))
    }

    /// The terms within `top`, in the order of the text and each before its operands.
    pub fn within(&self, top: TermId) -> impl Iterator<Item = (TermId, &Term)> {
        let mut pending = vec![top];
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            pending.extend(self[id].operands.iter().rev());
            Some((id, &self[id]))
        })
    }

    pub fn text_of(&self, id: TermId) -> &str {
        &self.text[self[id].bytes.clone()]
    }

    /// Makes a leaf another one, and gives what it was. The text stays, so only values are then of
    /// use, and no places.
    pub fn replace_leaf(&mut self, id: TermId, kind: TermKind) -> TermKind {
        debug_assert!(self[id].operands.is_empty());
        std::mem::replace(&mut self.all[id.index()].kind, kind)
    }

    pub(super) fn set_node(&mut self, id: TermId, node: usize) {
        self.all[id.index()].node = Some(node);
    }

    /// Groups a row by Dijkstra's shunting yard. `binding` says how each operator is to bind.
    pub(super) fn add_row(
        &mut self,
        row: Vec<Link>,
        binding: impl Fn(Fixity) -> (Level, Grouping),
    ) -> TermId {
        let mut operands = Vec::new();
        let mut waiting: Vec<Term> = Vec::new();
        for link in row {
            let operator = match link {
                Link::Operand(id) => {
                    operands.push(id);
                    continue;
                }
                Link::Operator(operator) => operator,
            };
            if let Fixity::Infix(..) = operator.fixity() {
                let (level, grouping) = binding(operator.fixity());
                let goes_first = |earlier: &mut Term| {
                    let (own, _) = binding(earlier.fixity());
                    own > level || (own == level && grouping != Grouping::Right)
                };
                while let Some(earlier) = waiting.pop_if(goes_first) {
                    self.apply(earlier, &mut operands);
                }
            }
            waiting.push(operator);
        }
        while let Some(operator) = waiting.pop() {
            self.apply(operator, &mut operands);
        }
        debug_assert_eq!(operands.len(), 1, "operators and operands alternate");
        operands[0]
    }

    /// Gives `operator` the last operands, and puts it in their place.
    fn apply(&mut self, mut operator: Term, operands: &mut Vec<TermId>) {
        let is_prefix = matches!(operator.fixity(), Fixity::Prefix(_));
        let count = if is_prefix { 1 } else { 2 };
        operator.operands = operands.split_off(operands.len() - count);
        if !is_prefix {
            operator.bytes.start = self[operator.operands[0]].bytes.start;
        }
        operator.bytes.end = self[operator.operands[count - 1]].bytes.end;
        operands.push(self.add(operator));
    }
}
