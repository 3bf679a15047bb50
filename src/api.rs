//! The library's public face. What is public is promised, so it is small.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::files::Project;
use crate::generate::{Constraints, Generated, Generator, Ranges, Refusal};
use crate::meaning::{Answer, FaultKind, Meaning};
use crate::operations::{Cause, Compilation, NoValue, evaluate, require_meaning, start_rule};
use crate::recognize::{Recognizer, Rejection};
use crate::source::{Budget, Failure, Paint, Position, SourceFile, Stop};
use crate::tree::Tree;
use crate::workbook::{Builtin, UNNAMED_GRAMMAR, Workbook};

/// A grammar, its start rule and any meaning. It is cheap to clone, and threads may share it.
#[derive(Clone)]
pub struct Grammar {
    recognizer: Arc<Recognizer>,
    /// A faulty meaning keeps nothing from being parsed, so its error waits until it is needed.
    meaning: Result<Option<Arc<Meaning>>, Error>,
}

impl Grammar {
    /// Reads a grammar in any notation, which is told by how its first rule is written.
    pub fn new(source: &str) -> Result<Self, Error> {
        let mut workbook = Workbook::default();
        workbook.embed(&[SourceFile::grammar(UNNAMED_GRAMMAR, source)]);
        Self::of(&Project::inline(workbook))
    }

    /// Opens a grammar file or a workbook, with the files that it imports.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::of(&Project::open(path.as_ref())?)
    }

    /// One of the grammars that `gramlab grammars` lists, such as `math`.
    pub fn builtin(name: &str) -> Result<Self, Error> {
        let builtin = Builtin::find(name).map_err(Failure::from)?;
        Self::of(&Project::of(builtin))
    }

    /// Reads the text of a workbook that holds its grammar inline. This reads no file.
    pub fn from_workbook(toml: &str) -> Result<Self, Error> {
        let workbook = Workbook::read(&SourceFile::grammar("workbook", toml))?;
        Self::of(&Project::inline(workbook))
    }

    fn of(project: &Project) -> Result<Self, Error> {
        let compilation = Compilation::of(project, None, &Budget::default());
        let recognizer = compilation.recognizer?;
        let grammar = &recognizer.grammar;
        let meaning = project.workbook.meaning(grammar);
        Ok(Self {
            meaning: meaning.map_err(|error| Failure::new(error, &grammar.sources).into()),
            recognizer,
        })
    }

    /// The name of the start rule.
    pub fn start(&self) -> &str {
        start_rule(&self.recognizer)
    }

    /// The same grammar with another start rule.
    pub fn with_start(&self, rule: &str) -> Result<Self, Error> {
        let grammar = &self.recognizer.grammar;
        let locate = |error| Failure::new(error, &grammar.sources);
        let start = grammar.find(rule).map_err(locate)?;
        let recognizer =
            Recognizer::new(grammar.clone(), start, &Budget::default()).map_err(locate)?;
        Ok(Self {
            recognizer: Arc::new(recognizer),
            meaning: self.meaning.clone(),
        })
    }

    /// The tree of `text`. Of several, it is the one that ANTLR would build.
    pub fn parse(&self, text: &str) -> Result<Tree, Error> {
        match self.recognizer.parse(text, &Budget::default())? {
            Ok(parse) => Ok(parse.into_tree(&self.recognizer)?),
            Err(rejection) => Err(Error::rejected(rejection, text)),
        }
    }

    /// The type and the value of `text` under the grammar's meaning. `given` are declarations in
    /// the language, each of which may use those before it.
    ///
    /// ```
    /// let math = gramlab::Grammar::builtin("math")?;
    /// let evaluation = math.evaluate("1 + 2 * 3", &[])?;
    /// assert_eq!(evaluation.value(), "7");
    /// assert_eq!(evaluation.steps(), ["1 + 2 * 3", "1 + 6", "7"]);
    ///
    /// let error = math.evaluate("1 / 0", &[]).unwrap_err();
    /// assert_eq!(error.kind(), gramlab::ErrorKind::Run);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn evaluate(&self, text: &str, given: &[&str]) -> Result<Evaluation, Error> {
        let meaning = require_meaning(self.meaning.clone()?).map_err(Failure::from)?;
        let given: Vec<String> = given.iter().map(|&own| own.to_owned()).collect();
        let verdict = self.recognizer.parse(text, &Budget::default())?;
        let evaluated = evaluate(&self.recognizer, &meaning, &given, text, verdict)?;
        Ok(Evaluation {
            answer: evaluated
                .outcome
                .map_err(|why| Error::no_value(why, text))?,
            steps: evaluated.steps,
            is_cut: evaluated.is_cut,
        })
    }

    /// Works out what `constraints` allow, once for any number of seeds.
    pub fn generator(&self, constraints: &Constraints) -> Result<Generator, Error> {
        let meaning = self.meaning.clone()?;
        Generator::with_meaning(
            &self.recognizer,
            meaning.as_ref(),
            constraints,
            &Budget::default(),
        )
        .map_err(|refusal| Error::refused(refusal, &self.recognizer))
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Grammar")
            .field("start", &self.start())
            .finish_non_exhaustive()
    }
}

/// What a text comes to. The value and each step are expressions of the grammar's language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluation {
    answer: Answer,
    steps: Vec<String>,
    is_cut: bool,
}

impl Evaluation {
    /// The language's own name for the type, such as `int`.
    pub fn type_name(&self) -> &str {
        &self.answer.type_name
    }

    /// The value, such as `'ab'` or `7/2`. It is empty if the text only defines something.
    pub fn value(&self) -> &str {
        &self.answer.value
    }

    /// The text, and then what each reduction makes of it, down to the value.
    pub fn steps(&self) -> &[String] {
        &self.steps
    }

    /// Whether steps before the last are left out, as there are too many to list.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }
}

impl Generator {
    /// The text of this seed, which is the one that `gramlab generate --seed` gives.
    pub fn generate(&self, seed: u64) -> Result<Generated, Error> {
        self.run(seed, &Budget::default())
            .map_err(|refusal| Error::refused(refusal, self.recognizer()))
    }

    /// The values that each bound can take.
    pub fn ranges(&self) -> Result<Ranges, Error> {
        Ok(self.find_ranges(&Budget::default())?)
    }
}

impl Generated {
    /// The language's own name for the text's type. It is `None` if the text was made without a
    /// meaning, or fails.
    pub fn type_name(&self) -> Option<String> {
        Some(self.outcome()?.ok()?.type_name)
    }

    /// The text's value as an expression of the language, if it has a type.
    pub fn value(&self) -> Option<String> {
        Some(self.outcome()?.ok()?.value)
    }

    /// How the text fails, as [`Constraints::fails`] asks it to.
    pub fn error(&self) -> Option<Error> {
        let why = NoValue::of(self.outcome()?.err()?, self.text());
        Some(Error::no_value(why, self.text()))
    }
}

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in the language, which is a syntax error.
    Rejected,
    /// A grammar, a file or a constraint cannot be used, or the work is past a limit.
    Unusable,
    /// An operation of the text gets a value of the wrong type.
    Type,
    /// The text fails as it runs, as a division by zero does.
    Run,
    /// The text is outside the subset that the meaning knows, or its evaluation is past a limit.
    Unsupported,
}

/// Why there is no result. Its `Display` form is a whole message, with the place where there is
/// one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<ErrorDetails>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct ErrorDetails {
    kind: ErrorKind,
    message: String,
    position: Option<Position>,
    matched: String,
    expected: Vec<String>,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The place in a text that is rejected or fails, or of the first error in a grammar.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// The part of a rejected text before that place. It is empty for other errors.
    pub fn matched(&self) -> &str {
        &self.0.matched
    }

    /// What could have come at that place: literals in quotes, tokens by name, and `<EOF>`.
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    fn rejected(rejection: Rejection, text: &str) -> Self {
        Self(Box::new(ErrorDetails {
            kind: ErrorKind::Rejected,
            message: rejection.to_string(),
            position: Some(rejection.position),
            matched: text[..rejection.position.offset].to_owned(),
            expected: rejection.expected,
        }))
    }

    fn no_value(why: NoValue, text: &str) -> Self {
        let kind = match why.fault.kind {
            FaultKind::Syntax => ErrorKind::Rejected,
            FaultKind::Type => ErrorKind::Type,
            FaultKind::Run => ErrorKind::Run,
            FaultKind::Unsupported => ErrorKind::Unsupported,
        };
        let at = why.position();
        let mut details = ErrorDetails {
            kind,
            message: why.failure("<text>").render(Paint::Plain),
            position: None,
            matched: String::new(),
            expected: Vec::new(),
        };
        match why.cause {
            Cause::Rejection(rejection) => return Self::rejected(*rejection, text),
            // Its place is not in the text, so only the message tells it.
            Cause::Declaration => {}
            Cause::Evaluation => {
                details.position = Some(at);
                if kind == ErrorKind::Rejected {
                    details.matched = text[..at.offset].to_owned();
                }
            }
        }
        Self(Box::new(details))
    }

    fn refused(refusal: Refusal, recognizer: &Recognizer) -> Self {
        Failure::new(refusal, &recognizer.grammar.sources).into()
    }
}

#[doc(hidden)]
impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let span = failure.errors.first().and_then(|error| error.span);
        let position = span.map(|span| failure.sources.position(span));
        Self(Box::new(ErrorDetails {
            kind: ErrorKind::Unusable,
            message: failure.render(Paint::Plain),
            position,
            matched: String::new(),
            expected: Vec::new(),
        }))
    }
}

#[doc(hidden)]
impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Failure::from(stop).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
