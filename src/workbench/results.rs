//! What the worker finds out, in the form in which the panes show it.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;

use super::evaluated::{Evaluated, caption};
use super::given::Given;
use super::paint::width;
use super::pair::Pair;
use super::revision::Revision;
use crate::files::Stored;
use crate::generate::{Generated, Ranges, Refusal, Trace};
use crate::meaning::Meaning;
use crate::notation::Reading;
use crate::recognize::{Count, Cycle, Recognizer, Rejection};
use crate::report::assumed::Clause;
use crate::source::Diagnostic;
use crate::source::words::grouped;
use crate::tree::{AbstractTree, Abstraction, BoxDrawing, Shape, Tree};
use crate::tree::{Order, TreeDerivation, looked_up, with_empty_leaves};
use crate::workbook::{Recipe, Test, TestOutcome};

/// A grammar's meaning if it has one, or why that cannot be used.
pub type MeaningOutcome = Result<Option<Arc<Meaning>>, Diagnostic>;
pub type TestOutcomes = Arc<HashMap<Test, TestOutcome>>;

/// One part of the answer to a job. They come in this order, the most wanted first.
pub enum Update {
    Compiled(Arc<Compiled>),
    Meaning(MeaningOutcome),
    /// What generating gave and the verdict on the text that is shown. They come together so that
    /// the panes agree.
    Expression {
        made: Option<Result<Arc<Made>, Refusal>>,
        judged: Option<Arc<Judged>>,
    },
    Tests(TestOutcomes),
    Lints(Arc<Vec<Diagnostic>>),
    /// What the tab that is shown has asked for. Only that tab knows its type.
    Extra(Box<dyn Any + Send>),
    Ranges(Option<Ranges>),
    Done,
}

impl Update {
    /// Whether this is what an edit is waiting for: the expression, with its tree and its trace.
    pub fn is_answer(&self) -> bool {
        matches!(self, Self::Expression { made: Some(_), .. })
    }
}

/// The worker's latest answers. Each stays on the screen until the next one has come.
#[derive(Default)]
pub struct Results {
    pub compiled: Option<Arc<Compiled>>,
    /// Of the last grammar that had no errors.
    pub recognizer: Option<Arc<Recognizer>>,
    /// Of that same grammar.
    pub meaning: Option<Arc<Meaning>>,
    /// Why it has no meaning, if it asks for one.
    pub meaning_fault: Option<Diagnostic>,
    pub made: Option<Arc<Made>>,
    pub refusal: Option<Refusal>,
    pub judged: Option<Arc<Judged>>,
    /// What `judged` was made from.
    pub judged_at: Option<Revision>,
    pub tests: Option<TestOutcomes>,
    /// Whether a shown text or a test has had several trees since the grammar last changed.
    pub has_seen_ambiguity: bool,
    pub lints: Arc<Vec<Diagnostic>>,
    pub ranges: Option<Ranges>,
}

impl Results {
    /// Whether what is shown comes from an earlier grammar, as the present one has errors.
    pub fn is_outdated(&self) -> bool {
        let compiled = self.compiled.as_ref();
        compiled.is_some_and(|compiled| compiled.recognizer.is_none())
    }

    /// It is `None` until the test has been run.
    pub fn outcome(&self, test: &Test) -> Option<&TestOutcome> {
        self.tests.as_ref()?.get(test)
    }

    pub fn verdict(&self) -> Option<&Verdict> {
        Some(&self.judged.as_ref()?.verdict)
    }

    pub fn trees(&self) -> Option<&Trees> {
        match self.verdict()? {
            Verdict::Accepted(trees) => Some(trees),
            Verdict::Rejected(_) | Verdict::Unknown(_) => None,
        }
    }

    /// What the tree that is shown comes to, if the grammar has a meaning.
    pub fn evaluated(&self) -> Option<&Evaluated> {
        self.trees()?.evaluated.as_ref()
    }

    /// How the tree that is shown was generated, if it was.
    pub fn trace(&self) -> Option<&Trace> {
        let trace = &self.judged.as_ref()?.made.as_ref()?.trace;
        (trace.len() > 0).then_some(trace)
    }

    /// The errors first, and then the warnings and notes.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        // The place of a fault in an earlier grammar is nowhere in this one.
        let meaning_fault = self.meaning_fault.iter().filter(|_| !self.is_outdated());
        let compiled = self.compiled.iter();
        let own = compiled.flat_map(|own| own.errors.iter().chain(&own.reading.diagnostics));
        meaning_fault.chain(own).chain(self.lints.iter())
    }
}

pub struct Compiled {
    pub reading: Reading,
    pub assumed: Vec<Clause>,
    /// The lexers and imports that were found on disk, as they were not open yet.
    pub found: Vec<Stored>,
    /// What kept a grammar that could be read from being used.
    pub errors: Vec<Diagnostic>,
    pub recognizer: Option<Arc<Recognizer>>,
}

/// A run of the generator.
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
    /// All declarations that are in force.
    pub given: Arc<Given>,
    /// Those that the text uses.
    pub declarations: Vec<String>,
}

/// All that it takes to make the abstract tree of a concrete one, and to evaluate it.
#[derive(Clone, Copy)]
pub struct Interpretation<'a> {
    pub abstraction: &'a Abstraction,
    pub meaning: Option<&'a Meaning>,
    pub given: &'a Given,
}

pub enum Verdict {
    Accepted(Box<Trees>),
    Rejected(Rejection),
    /// The text is past a limit.
    Unknown(String),
}

/// One tree of a text, in each of the forms in which it can be shown.
pub struct Trees {
    pub count: Count,
    /// Why the count is infinite, if it is.
    pub cycle: Option<Cycle>,
    /// The derivations of the concrete tree, in which each token is one step.
    pub leftmost: TreeDerivation,
    pub rightmost: TreeDerivation,
    /// Which of the text's trees this is.
    pub number: u64,
    /// How many can be paged through.
    pub listed: u64,
    pub concrete: Figure<Arc<Tree>>,
    /// The concrete tree with its `ε` leaves, if it has any.
    pub with_empty_leaves: Option<Figure<Tree>>,
    /// The concrete tree with its `ε` leaves, and without the insides of its tokens.
    pub plain: Figure<Tree>,
    /// The same without the insides of its lexemes, if it has any.
    pub with_plain_lexemes: Option<Figure<Tree>>,
    /// The plain tree with its long chains cut, if it has any.
    pub short: Option<Figure<Tree>>,
    /// With a meaning, it has the annotations of the evaluation.
    pub abstracted: Figure<AbstractTree>,
    pub evaluated: Option<Evaluated>,
    /// Of an ambiguous text, the tree that is shown beside this one.
    pub pair: Option<Box<Pair>>,
}

impl Trees {
    pub fn new(
        tree: Arc<Tree>,
        interpretation: Interpretation<'_>,
        count: Count,
        number: u64,
        listed: u64,
    ) -> Self {
        let leftmost = TreeDerivation::new(&tree, Order::Leftmost, |_| false);
        let (plain, origins) = tree.as_in_a_textbook();
        let short = plain.with_cut_chains();
        let evaluate = |meaning| Evaluated::new(meaning, &tree, &interpretation.given.scope);
        let evaluated = interpretation.meaning.map(evaluate);
        let abstracted = match &evaluated {
            Some(evaluated) => evaluated.evaluation.tree.clone(),
            None => interpretation.abstraction.apply(&tree),
        };
        Self {
            count,
            cycle: None,
            with_plain_lexemes: with_plain_lexemes(&tree, &leftmost).map(Figure::of),
            leftmost,
            rightmost: TreeDerivation::new(&tree, Order::Rightmost, |_| false),
            number,
            listed,
            with_empty_leaves: tree.with_empty_leaves().map(Figure::of),
            short: short.map(|(tree, nodes)| Figure::of((tree, looked_up(&nodes, &origins)))),
            plain: Figure::of((plain, origins)),
            pair: None,
            abstracted: Figure {
                map: TreeMap::of_abstract(&abstracted),
                tree: abstracted,
            },
            evaluated,
            concrete: Figure {
                map: TreeMap::new(&*tree, (0..tree.size() as u32).collect()),
                tree,
            },
        }
    }

    /// Its number as the user sees it, counted from 1.
    pub fn number_in_words(&self) -> String {
        grouped(self.number.saturating_add(1))
    }

    pub fn listed_in_words(&self) -> String {
        match self.listed {
            u64::MAX => "many".to_owned(),
            listed => grouped(listed),
        }
    }
}

fn with_plain_lexemes(tree: &Tree, steps: &TreeDerivation) -> Option<(Tree, Vec<u32>)> {
    let is_closed = |node| steps.is_closed_token(node);
    let has_lexemes = tree.grammar().skips_text() && (0..tree.size()).any(is_closed);
    has_lexemes.then(|| with_empty_leaves(tree.with_one_leaf_in(is_closed)))
}

/// A tree, with what it takes to move about in it quickly.
pub struct Figure<T> {
    pub tree: T,
    pub map: TreeMap,
}

impl Figure<Tree> {
    fn of((tree, origins): (Tree, Vec<u32>)) -> Self {
        Self {
            map: TreeMap::new(&tree, origins),
            tree,
        }
    }
}

pub struct TreeMap {
    origins: Vec<u32>,
    parents: Vec<u32>,
    pub drawing: BoxDrawing,
    /// Whether the drawing has a row for types and values beneath each row of labels.
    pub has_captions: bool,
}

impl TreeMap {
    fn new(shape: &impl Shape, origins: Vec<u32>) -> Self {
        Self::with_drawing(shape, origins, BoxDrawing::new(shape))
    }

    fn of_abstract(tree: &AbstractTree) -> Self {
        let origins = tree.nodes.iter().map(|node| node.concrete as u32);
        let drawing = BoxDrawing::with_widths(tree, |node| {
            let caption = caption(tree, node).map_or(0, |(_, words)| width(&words));
            width(&tree.label(node)).max(caption)
        });
        Self {
            has_captions: tree.has_captions(),
            ..Self::with_drawing(tree, origins.collect(), drawing)
        }
    }

    fn with_drawing(shape: &impl Shape, origins: Vec<u32>, drawing: BoxDrawing) -> Self {
        let mut parents = vec![0; shape.size()];
        for node in 0..shape.size() {
            for child in shape.children(node) {
                parents[child] = node as u32;
            }
        }
        Self {
            origins,
            parents,
            drawing,
            has_captions: false,
        }
    }

    /// The node of the concrete tree that this one comes from.
    pub fn origin(&self, node: usize) -> usize {
        self.origins[node] as usize
    }

    /// The node that comes from this concrete one, or else from the nearest before it.
    pub fn node_from(&self, concrete: usize) -> usize {
        let after = self
            .origins
            .partition_point(|origin| *origin as usize <= concrete);
        let last = after.saturating_sub(1);
        let shares_origin = last > 0 && self.origins[last - 1] == self.origins[last];
        if shares_origin { last - 1 } else { last }
    }

    /// The root is its own parent.
    pub fn parent(&self, node: usize) -> usize {
        self.parents[node] as usize
    }

    pub fn depth(&self, node: usize) -> usize {
        self.drawing.layout.places[node].level
    }
}
