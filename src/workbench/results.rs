//! What the worker finds out, in the form in which the panes show it.

use std::sync::Arc;

use super::paint::Line;
use crate::generate::{Generated, Ranges, Refusal, Trace};
use crate::notation::Reading;
use crate::recognize::{Chart, Count, Recognizer, Rejection};
use crate::report::tree::TreeKind;
use crate::source::Diagnostic;
use crate::tree::{AbstractTree, Abstraction, BoxDrawing, Shape, Tree};
use crate::workbook::Recipe;

pub struct Compiled {
    pub reading: Reading,
    /// What kept a grammar that could be read from being used.
    pub errors: Vec<Diagnostic>,
    pub recognizer: Option<Arc<Recognizer>>,
}

pub struct Made {
    pub item: Generated,
    pub trace: Trace,
    pub recipe: Recipe,
}

pub struct Judged {
    pub text: Arc<str>,
    pub verdict: Verdict,
    /// The run that made the text, unless it was typed or this is another of its trees.
    pub made: Option<Arc<Made>>,
}

pub enum Verdict {
    Accepted(Box<Trees>),
    Rejected(Rejection),
    /// The text is past a limit.
    Unknown(String),
}

pub struct Trees {
    pub count: Count,
    /// Which tree this is, and how many can be paged through.
    pub number: u64,
    pub listed: u64,
    pub concrete: Figure<Arc<Tree>>,
    /// The concrete tree without the insides of its tokens.
    pub plain: Figure<Tree>,
    pub abstracted: Figure<AbstractTree>,
}

/// A tree, with what it takes to move about in it quickly.
pub struct Figure<T> {
    pub tree: T,
    pub map: Map,
}

pub struct Map {
    /// The node of the concrete tree that each node comes from.
    pub origins: Vec<u32>,
    pub parents: Vec<u32>,
    pub drawing: BoxDrawing,
}

impl Map {
    fn new(shape: &impl Shape, origins: Vec<u32>) -> Self {
        let mut parents = vec![0; shape.size()];
        (0..shape.size()).for_each(|node| {
            shape
                .children(node)
                .for_each(|child| parents[child] = node as u32)
        });
        Self {
            origins,
            parents,
            drawing: BoxDrawing::new(shape),
        }
    }

    pub fn depth(&self, node: usize) -> usize {
        self.drawing.layout.places[node].level
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TreeStyle {
    #[default]
    Outline,
    Drawing,
}

impl Trees {
    pub fn new(
        tree: Arc<Tree>,
        abstraction: &Abstraction,
        count: Count,
        number: u64,
        listed: u64,
    ) -> Self {
        let ((plain, origins), abstracted) = (tree.with_plain_tokens(), abstraction.apply(&tree));
        Self {
            count,
            number,
            listed,
            plain: Figure {
                map: Map::new(&plain, origins),
                tree: plain,
            },
            abstracted: Figure {
                map: Map::new(
                    &abstracted,
                    abstracted
                        .nodes
                        .iter()
                        .map(|node| node.concrete as u32)
                        .collect(),
                ),
                tree: abstracted,
            },
            concrete: Figure {
                map: Map::new(&*tree, (0..tree.size() as u32).collect()),
                tree,
            },
        }
    }

    pub fn figure(&self, kind: TreeKind, style: TreeStyle) -> (&dyn Shape, &Map) {
        match (kind, style) {
            (TreeKind::Abstract, _) => (&self.abstracted.tree, &self.abstracted.map),
            (TreeKind::Concrete, TreeStyle::Drawing) => (&self.plain.tree, &self.plain.map),
            (TreeKind::Concrete, TreeStyle::Outline) => (&*self.concrete.tree, &self.concrete.map),
        }
    }
}

/// One part of the answer to a job. They come in this order, the most wanted first.
pub enum Update {
    Compiled(Arc<Compiled>),
    /// What generating gave and the verdict on the text that is shown, together so that the panes agree.
    Expression(Option<Result<Arc<Made>, Refusal>>, Option<Arc<Judged>>),
    Chart(Result<Arc<Chart>, String>),
    /// Why each test fails, if it does.
    Tests(Arc<Vec<Option<String>>>),
    Lints(Arc<Vec<Diagnostic>>),
    Ranges(Option<Ranges>),
    Analysis(Arc<Vec<Line>>),
    Done,
}

impl Update {
    /// Whether this is what an edit is waiting for: the expression, with its tree and its trace.
    pub fn is_answer(&self) -> bool {
        matches!(self, Self::Expression(Some(_), _))
    }
}
