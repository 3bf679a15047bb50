//! A workbook's tests: how each is written, and whether it passes.

use serde::{Deserialize, Serialize};

use crate::recognize::{Count, Parse, Recognizer, Rejection};
use crate::source::words::{clipped, quoted};
use crate::source::{Budget, Stop};

/// A title quotes this many characters of a text, so that it fits on a line.
const TEXT_IN_TITLE: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expectation {
    Accepted,
    Rejected,
    /// The first tree, as `parse --format lisp` prints it.
    Tree(String),
}

impl Expectation {
    /// What a failing test says of the grammar.
    pub fn demand(&self) -> &'static str {
        match self {
            Self::Accepted => "should accept",
            Self::Rejected => "should reject",
            Self::Tree(_) => "should give its tree",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "TestTable", into = "TestTable")]
pub struct Test {
    pub name: Option<String>,
    pub text: String,
    pub expectation: Expectation,
}

/// What running a test shows.
#[derive(Clone)]
pub struct TestOutcome {
    /// Why it fails, if it does.
    pub failure: Option<String>,
    /// How many trees its text has, if it has several.
    pub ambiguity: Option<Count>,
}

impl Test {
    pub fn new(text: String, expectation: Expectation) -> Self {
        Self {
            name: None,
            text,
            expectation,
        }
    }

    /// The test's name, or else what it expects of which text.
    pub fn title(&self) -> String {
        if let Some(name) = &self.name {
            return name.clone();
        }
        let verb = match self.expectation {
            Expectation::Accepted => "accepts",
            Expectation::Rejected => "rejects",
            Expectation::Tree(_) => "tree of",
        };
        let text = quoted(&clipped(&self.text, TEXT_IN_TITLE), '"');
        format!("{verb} {text}")
    }

    /// Why the test fails, if it does. A text that is past a limit fails.
    pub fn failure(&self, recognizer: &Recognizer, budget: &Budget) -> Option<String> {
        let verdict = recognizer.parse(&self.text, budget);
        self.fault_in(verdict, recognizer)
    }

    /// As [`Self::failure`], and from the same parse the count of an ambiguous text's trees.
    pub fn outcome(&self, recognizer: &Recognizer, budget: &Budget) -> TestOutcome {
        let verdict = recognizer.parse(&self.text, budget);
        let ambiguity = match &verdict {
            Ok(Ok(parse)) if parse.is_ambiguous() => parse.count(budget).ok(),
            _ => None,
        };
        TestOutcome {
            failure: self.fault_in(verdict, recognizer),
            ambiguity,
        }
    }

    fn fault_in(
        &self,
        verdict: Result<Result<Parse, Rejection>, Stop>,
        recognizer: &Recognizer,
    ) -> Option<String> {
        verdict
            .and_then(|verdict| self.judge(verdict, recognizer))
            .unwrap_or_else(|stop| Some(format!("it is {stop}")))
    }

    /// Why the test fails, if it does, unless the work is stopped.
    fn judge(
        &self,
        verdict: Result<Parse, Rejection>,
        recognizer: &Recognizer,
    ) -> Result<Option<String>, Stop> {
        let failure = match (verdict, &self.expectation) {
            (Ok(_), Expectation::Accepted) | (Err(_), Expectation::Rejected) => None,
            (Ok(_), Expectation::Rejected) => Some("it is accepted".to_owned()),
            (Err(rejection), _) => Some(format!("it is rejected at {rejection}")),
            (Ok(parse), Expectation::Tree(wanted)) => {
                let tree = parse.tree(recognizer, 0)?.lisp();
                (tree != *wanted).then(|| format!("its tree is {tree}, not {wanted}"))
            }
        };
        Ok(failure)
    }
}

/// A test as it stands under `[[tests]]`, where two keys make up the expectation.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TestTable {
    name: Option<String>,
    text: String,
    expect: Option<ExpectedVerdict>,
    tree: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ExpectedVerdict {
    Accept,
    Reject,
}

impl TryFrom<TestTable> for Test {
    type Error = &'static str;

    fn try_from(table: TestTable) -> Result<Self, Self::Error> {
        let expectation = match (table.expect, table.tree) {
            (None | Some(ExpectedVerdict::Accept), Some(tree)) => Expectation::Tree(tree),
            (Some(ExpectedVerdict::Accept), None) => Expectation::Accepted,
            (Some(ExpectedVerdict::Reject), None) => Expectation::Rejected,
            (Some(ExpectedVerdict::Reject), Some(_)) => {
                return Err("a rejected text has no `tree`");
            }
            (None, None) => {
                return Err(r#"a test needs `expect = "accept"`, `expect = "reject"` or a `tree`"#);
            }
        };
        Ok(Self {
            name: table.name,
            text: table.text,
            expectation,
        })
    }
}

impl From<Test> for TestTable {
    fn from(test: Test) -> Self {
        let mut table = Self {
            name: test.name,
            text: test.text,
            expect: None,
            tree: None,
        };
        match test.expectation {
            Expectation::Accepted => table.expect = Some(ExpectedVerdict::Accept),
            Expectation::Rejected => table.expect = Some(ExpectedVerdict::Reject),
            Expectation::Tree(tree) => table.tree = Some(tree),
        }
        table
    }
}
