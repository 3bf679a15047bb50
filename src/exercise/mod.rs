//! Sheets of exercises with their answer keys, and the formats that they are written in.
//!
//! A kind of exercise (`kinds`) says what is asked, a format (`formats`) says how it is written
//! down, and neither knows the other. They meet in the [`Sheet`], which is plain data: each of its
//! exercises holds blocks, such as a piece of code or a tree, and says how it can be marked.

mod block;
mod derivation;
mod draw;
mod evaluated;
mod excerpt;
mod formats;
mod given;
mod item;
mod kept;
mod kinds;
mod near_miss;
mod phrase;
mod pile;
mod spelling;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::generate::{Generator, Refusal};
use crate::meaning::Meaning;
use crate::notation::{Options, conventions, listing};
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Limit, Stop};
use crate::tree::{Abstraction, Tree};
pub use excerpt::Passage;
pub use formats::SheetFormat;
use item::Exercise;
pub use kept::KeptText;
pub use kinds::ExerciseKind;

/// A longer grammar is left off the sheet. In two columns of small type, this many lines take a
/// quarter of a page.
const MOST_GRAMMAR_LINES: usize = 36;

/// As many exercises as fit a page.
pub const USUAL_EXERCISES: usize = 5;

/// What a sheet's exercises are about.
#[derive(Clone, Copy)]
pub enum Texts<'a> {
    /// New ones, and others for each student.
    Fresh(&'a Generator),
    /// The instructor's own, in their order.
    Kept(&'a Recognizer, &'a [KeptText]),
}

impl<'a> Texts<'a> {
    pub fn recognizer(self) -> &'a Recognizer {
        match self {
            Self::Fresh(generator) => generator.recognizer(),
            Self::Kept(recognizer, _) => recognizer,
        }
    }
}

/// Which of a sheet's two documents is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    Questions,
    Key,
}

/// The sheet that an instructor asks for.
#[derive(Clone, Debug)]
pub struct Order {
    pub title: String,
    pub kind: ExerciseKind,
    /// How many exercises each student gets.
    pub exercises: usize,
    pub students: usize,
    pub seed: u64,
}

impl Order {
    /// How many exercises the whole class needs.
    fn total(&self) -> usize {
        self.exercises.saturating_mul(self.students)
    }
}

/// The exercises of a whole class. It needs no grammar to be rendered, so it can be stored.
#[derive(Debug, Serialize, Deserialize)]
pub struct Sheet {
    title: String,
    kind: ExerciseKind,
    seed: u64,
    /// What to do with all the exercises of a page.
    instruction: String,
    /// The grammar without its comments, if it is short enough to print.
    grammar: Option<String>,
    /// What holds for the language, though its rules do not show it. It is given even where the
    /// grammar is not, as a student who has that from elsewhere cannot see it there either.
    grammar_note: Option<String>,
    /// The exercises of each student.
    students: Vec<Vec<Exercise>>,
    /// What the instructor should know when it is made: conflicts, and texts that were left out.
    #[serde(skip)]
    pub remarks: Vec<Diagnostic>,
}

impl Sheet {
    /// `options` are those that the grammar was read with.
    pub fn new(
        texts: Texts<'_>,
        options: &Options,
        abstraction: &Abstraction,
        meaning: Option<&Meaning>,
        order: Order,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        Limit::Exercises.check(order.total())?;
        let inputs = SheetInputs {
            texts,
            abstraction,
            meaning,
            order: &order,
            budget,
        };
        let (instruction, made) = order.kind.make(&inputs)?;
        debug_assert_eq!(made.exercises.len(), order.total());

        let grammar = &texts.recognizer().grammar;
        let mut exercises = made.exercises.into_iter().peekable();
        let mut students = Vec::new();
        while exercises.peek().is_some() {
            let mut page: Vec<Exercise> = exercises.by_ref().take(order.exercises).collect();
            given::share(&mut page);
            students.push(page);
        }
        // Who is asked for a value in Python goes by Python, and needs the room more than the rules.
        let is_known = order.kind.needs_meaning() && meaning.is_some_and(Meaning::is_real_language);
        let listed = listing(grammar, options, MOST_GRAMMAR_LINES).filter(|_| !is_known);
        let mut remarks = made.remarks;
        if listed.is_none() && !is_known && grammar.written_out.is_some() {
            remarks.push(unseen_rules());
        }
        Ok(Self {
            instruction,
            grammar: listed,
            grammar_note: conventions(grammar).filter(|_| !order.kind.needs_meaning()),
            title: order.title,
            kind: order.kind,
            seed: order.seed,
            students,
            remarks,
        })
    }

    pub fn render(&self, format: SheetFormat, edition: Edition) -> String {
        (format.render)(self, edition)
    }

    /// What the instructor should know about this sheet in `format`.
    pub fn caveat(&self, format: SheetFormat) -> Option<Diagnostic> {
        format.caveat.and_then(|caveat| caveat(self))
    }

    /// A note if `format` has pages, and the room for answers does not fit on one for each student.
    pub fn note_on_length(&self, format: SheetFormat) -> Option<Diagnostic> {
        format.note_on_length.and_then(|note| note(self))
    }

    fn heading(&self, edition: Edition) -> String {
        match edition {
            Edition::Questions => self.title.clone(),
            Edition::Key => format!("{}: answer key", self.title),
        }
    }

    /// The grammar that `edition` prints. The key has none.
    fn grammar_in(&self, edition: Edition) -> Option<&str> {
        match edition {
            Edition::Questions => self.grammar.as_deref(),
            Edition::Key => None,
        }
    }

    /// Each student's number, counted from 1, and exercises.
    fn students(&self) -> impl Iterator<Item = (usize, &[Exercise])> {
        (1..).zip(self.students.iter().map(Vec::as_slice))
    }

    fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.students.iter().flatten()
    }
}

/// Students who are given the file itself would not find the rules of the key in it.
fn unseen_rules() -> Diagnostic {
    let message = "the grammar is not on the sheet, and trees and derivations have its rules \
        with parameters and `%inline` written out";
    Diagnostic::warning(message).help("hand out what `convert --to menhir` writes, not the file")
}

/// All that a kind has to make its exercises from.
struct SheetInputs<'a> {
    texts: Texts<'a>,
    abstraction: &'a Abstraction,
    meaning: Option<&'a Meaning>,
    order: &'a Order,
    budget: &'a Budget,
}

impl SheetInputs<'_> {
    fn recognizer(&self) -> &Recognizer {
        self.texts.recognizer()
    }

    /// The name of the start rule.
    fn start(&self) -> &str {
        let recognizer = self.recognizer();
        &recognizer.grammar.rule(recognizer.cfg.start).name
    }

    /// The tree of `text` by the grammar alone, as a student has no pools. `None` if it has none.
    fn tree_of(&self, text: &str) -> Result<Option<Tree>, Stop> {
        match self.recognizer().parse(text, self.budget)? {
            Ok(parse) => parse.into_tree(self.recognizer()).map(Some),
            Err(_) => Ok(None),
        }
    }
}

/// What a kind has made for an order.
struct MadeExercises {
    /// As many as the order needs: those of the first student, then those of the second, and so on.
    exercises: Vec<Exercise>,
    remarks: Vec<Diagnostic>,
}
