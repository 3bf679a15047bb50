//! Sheets of exercises with their answer keys, and the formats that they are written in.

mod cell;
mod data;
mod derivation;
mod html;
mod latex;
mod markdown;
mod moodle;
mod near_miss;
mod page;
mod spelling;
mod wording;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashSet;
use spelling::Spelling;

use crate::generate::{Acceptance, Batch, Dice, Ending, Generated, Generator, Refusal, Repeats};
use crate::recognize::Rejection;
use crate::source::words::counted;
use crate::source::{Budget, Diagnostic, Limit};
use crate::tree::{AbstractTree, Abstraction, Piece};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ExerciseKind {
    /// Draw the tree of this text
    #[default]
    Tree,
    /// Write the text of this tree
    Text,
    /// Give the leftmost derivation of this text
    Derive,
    /// Is this text in the language?
    Valid,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum SheetFormat {
    #[default]
    Html,
    Markdown,
    Latex,
    Moodle,
    Csv,
    Json,
}

/// Which of a sheet's two documents is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    Questions,
    Key,
}

#[derive(Clone, Debug)]
pub struct Order {
    pub title: String,
    pub kind: ExerciseKind,
    pub exercises: usize,
    pub students: usize,
    pub seed: u64,
}

#[derive(Clone, Debug)]
enum Task {
    Tree(AbstractTree),
    Text(AbstractTree, Vec<Spelling>),
    Derive(Vec<String>),
    /// For a near miss, where it fails and the text that it was made from.
    Valid(Option<(Rejection, Arc<str>)>),
}

#[derive(Clone, Debug)]
struct Exercise {
    text: Arc<str>,
    seed: u64,
    task: Task,
}

#[derive(Debug)]
pub struct Sheet {
    order: Order,
    /// The start rule's name, and the grammar if it is short enough to print.
    start: String,
    grammar: Option<String>,
    exercises: Vec<Exercise>,
    /// What the instructor should know: conflicts, and texts that were left out.
    pub remarks: Vec<Diagnostic>,
}

impl ExerciseKind {
    pub fn all() -> &'static [Self] {
        clap::ValueEnum::value_variants()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Tree => "tree",
            Self::Text => "text",
            Self::Derive => "derive",
            Self::Valid => "valid",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::Tree => "Draw the tree of this text",
            Self::Text => "Write the text of this tree",
            Self::Derive => "Give the leftmost derivation of this text",
            Self::Valid => "Is this text in the language?",
        }
    }
}

impl SheetFormat {
    pub fn extensions_in_words() -> String {
        ".html, .md, .tex, .xml, .csv or .json".to_owned()
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Some(
            match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
                "html" | "htm" => Self::Html,
                "md" => Self::Markdown,
                "tex" => Self::Latex,
                "xml" => Self::Moodle,
                "csv" => Self::Csv,
                "json" => Self::Json,
                _ => return None,
            },
        )
    }

    /// Whether the one document has the answers too, as it is for a program and not for students.
    pub fn holds_answers(self) -> bool {
        matches!(self, Self::Moodle | Self::Json)
    }
}

impl Sheet {
    pub fn new(
        generator: &Generator,
        abstraction: &Abstraction,
        order: Order,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let (recognizer, total) = (
            generator.recognizer(),
            order.exercises.saturating_mul(order.students),
        );
        Limit::Exercises.check(total)?;
        // A lone symbol is hardly an exercise, so it is used only if there is too little else.
        let mut drawn = Drawn::new(generator, abstraction, &order, 2, budget)?;
        if drawn.exercises.len() < total {
            drawn = Drawn::new(generator, abstraction, &order, 0, budget)?;
        }
        let Drawn {
            mut exercises,
            mut remarks,
            ending,
            has_met_ambiguity,
        } = drawn;
        let found = exercises.len();
        if order.kind == ExerciseKind::Valid {
            exercises = near_miss::mix(
                generator,
                exercises,
                &order,
                &mut Dice::new(order.seed),
                budget,
            )?;
            let misses = exercises
                .iter()
                .filter(|exercise| matches!(exercise.task, Task::Valid(Some(_))))
                .count();
            remarks.extend((misses < total / 3).then(|| {
                Diagnostic::note(format!(
                    "only {misses} of the texts are near misses: the grammar accepts nearly every change"
                ))
            }));
        }
        if exercises.len() < total {
            let texts = counted(
                found,
                if has_met_ambiguity {
                    "unambiguous text"
                } else {
                    "text"
                },
            );
            let there_are = if ending == Ending::RanOut {
                format!("the constraints allow only {texts}")
            } else {
                format!("more than {texts} were not found")
            };
            let error = Diagnostic::error(format!(
                "the sheet needs {}, but {there_are}",
                counted(total, "distinct exercise")
            ));
            return Err(error
                .help(format!(
                    "ask for fewer, or loosen the constraints ({})",
                    generator.bounds_in_words()
                ))
                .into());
        }
        if has_met_ambiguity {
            remarks.push(Diagnostic::note(
                "ambiguous texts were left out, as they would have more than one right answer",
            ));
        }
        let start = recognizer.grammar.rule(recognizer.cfg.start).name.clone();
        Ok(Self {
            order,
            start,
            grammar: wording::printed_grammar(&recognizer.grammar),
            exercises,
            remarks,
        })
    }

    /// Each student's number, counted from 1, and exercises.
    fn students(&self) -> impl Iterator<Item = (usize, &[Exercise])> {
        (1..).zip(self.exercises.chunks(self.order.exercises.max(1)))
    }

    /// What the instructor should know about this sheet in `format`.
    pub fn caveat(&self, format: SheetFormat) -> Option<Diagnostic> {
        match format {
            SheetFormat::Latex => latex::caveat(self),
            SheetFormat::Moodle => moodle::caveat(self),
            _ => None,
        }
    }

    pub fn render(&self, format: SheetFormat, part: Edition) -> String {
        match format {
            SheetFormat::Html => html::render(self, part),
            SheetFormat::Markdown => markdown::render(self, part),
            SheetFormat::Latex => latex::render(self, part),
            SheetFormat::Moodle => moodle::render(self),
            SheetFormat::Csv => data::csv(self, part),
            SheetFormat::Json => data::json(self),
        }
    }
}

/// The distinct exercises that were found, which may be too few.
struct Drawn {
    exercises: Vec<Exercise>,
    remarks: Vec<Diagnostic>,
    ending: Ending,
    has_met_ambiguity: bool,
}

impl Drawn {
    fn new(
        generator: &Generator,
        abstraction: &Abstraction,
        order: &Order,
        least_tokens: u64,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let (recognizer, has_met_ambiguity) = (generator.recognizer(), AtomicBool::new(false));
        let prepare = |generated: Generated| {
            if matches!(order.kind, ExerciseKind::Tree | ExerciseKind::Derive)
                && generated.is_ambiguous()
            {
                has_met_ambiguity.store(true, Ordering::Relaxed);
                return Ok(None);
            } else if least_tokens > 0
                && (generated.tokens() < least_tokens || generated.text().trim().is_empty())
            {
                return Ok(None);
            }
            // The key is what the grammar alone says, as a student has no pools.
            let Ok(parse) = recognizer.parse(generated.text(), budget)? else {
                return Ok(None);
            };
            let (text, tree) = (parse.text().clone(), parse.into_tree(recognizer)?);
            let task = match order.kind {
                ExerciseKind::Tree => Task::Tree(abstraction.apply(&tree)),
                ExerciseKind::Text => {
                    let tree = abstraction.apply(&tree);
                    let spellings = spelling::all(recognizer, abstraction, &tree, budget)?;
                    Task::Text(tree, spellings)
                }
                ExerciseKind::Derive => Task::Derive(derivation::leftmost(&tree)?),
                ExerciseKind::Valid => Task::Valid(None),
            };
            Ok(Some((
                Exercise {
                    text,
                    seed: generated.seed(),
                    task,
                },
                generated.conflicts().to_vec(),
            )))
        };
        let (mut exercises, mut remarks, mut bytes) = (Vec::new(), Vec::new(), 0);
        let mut trees = FxHashSet::<Vec<Vec<Piece>>>::default();
        let count = order.exercises.saturating_mul(order.students) as u64;
        let batch = Batch {
            seed: order.seed,
            count,
            repeats: Repeats::Skipped,
        };
        let ending = generator.batch(batch, budget, prepare, |(exercise, conflicts)| {
            match &exercise.task {
                // Texts that differ only in their spacing are one exercise.
                Task::Tree(tree) | Task::Text(tree, _)
                    if !trees.insert(tree.pieces().cloned().collect()) =>
                {
                    return Acceptance::Passed;
                }
                Task::Derive(forms) => bytes += forms.iter().map(String::len).sum::<usize>() / 8,
                _ => {}
            }
            for warning in conflicts
                .into_iter()
                .map(|conflict| Diagnostic::warning(conflict.message))
            {
                remarks.extend((!remarks.contains(&warning)).then_some(warning));
            }
            bytes += exercise.text.len();
            exercises.push(exercise);
            if Limit::OutputBytes.check(bytes).is_ok() {
                Acceptance::Taken
            } else {
                Acceptance::Enough
            }
        })?;
        Limit::OutputBytes.check(bytes)?;
        Ok(Self {
            exercises,
            remarks,
            ending,
            has_met_ambiguity: has_met_ambiguity.into_inner(),
        })
    }
}
