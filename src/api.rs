//! The library's public face. What is public is promised, so it is small.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::files::Project;
use crate::generate::{Constraints, Generated, Generator, Ranges, Refusal};
use crate::operations::{Compilation, start_rule};
use crate::recognize::{Recognizer, Rejection};
use crate::source::{Budget, Failure, Paint, Position, SourceFile, Stop};
use crate::tree::Tree;
use crate::workbook::{Builtin, UNNAMED_GRAMMAR, Workbook};

/// A grammar and its start rule. It is cheap to clone, and threads may share it.
#[derive(Clone)]
pub struct Grammar(Arc<Recognizer>);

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
        Ok(Self(compilation.recognizer?))
    }

    /// The name of the start rule.
    pub fn start(&self) -> &str {
        start_rule(&self.0)
    }

    /// The same grammar with another start rule.
    pub fn with_start(&self, rule: &str) -> Result<Self, Error> {
        let grammar = &self.0.grammar;
        let locate = |error| Failure::new(error, &grammar.sources);
        let start = grammar.find(rule).map_err(locate)?;
        let recognizer =
            Recognizer::new(grammar.clone(), start, &Budget::default()).map_err(locate)?;
        Ok(Self(Arc::new(recognizer)))
    }

    /// The tree of `text`. Of several, it is the one that ANTLR would build.
    pub fn parse(&self, text: &str) -> Result<Tree, Error> {
        match self.0.parse(text, &Budget::default())? {
            Ok(parse) => Ok(parse.into_tree(&self.0)?),
            Err(rejection) => Err(Error::rejected(rejection, text)),
        }
    }

    /// Works out what `constraints` allow, once for any number of seeds.
    pub fn generator(&self, constraints: &Constraints) -> Result<Generator, Error> {
        Generator::build(&self.0, constraints, &Budget::default())
            .map_err(|refusal| Error::refused(refusal, &self.0))
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Grammar")
            .field("start", &self.start())
            .finish_non_exhaustive()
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

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not in the language.
    Rejected,
    /// A grammar, a file or a constraint cannot be used, or the work is past a limit.
    Unusable,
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

    /// The place in a rejected text, or of the first error in a grammar.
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
