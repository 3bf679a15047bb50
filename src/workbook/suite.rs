//! A workbook's tests, and their report for a CI server.

use serde::{Deserialize, Serialize};

use crate::recognize::Recognizer;
use crate::source::words::{clipped, quoted};
use crate::source::{Budget, Stop};
use crate::tree::escape_xml;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expectation {
    Accepted,
    Rejected,
    /// The first tree, as `parse --format lisp` prints it.
    Tree(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
pub struct Test {
    pub name: Option<String>,
    pub text: String,
    pub expectation: Expectation,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    name: Option<String>,
    text: String,
    expect: Option<Verdict>,
    tree: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Verdict {
    Accept,
    Reject,
}

impl TryFrom<Written> for Test {
    type Error = &'static str;

    fn try_from(
        Written {
            name,
            text,
            expect,
            tree,
        }: Written,
    ) -> Result<Self, Self::Error> {
        let expectation = match (expect, tree) {
            (None | Some(Verdict::Accept), Some(tree)) => Expectation::Tree(tree),
            (Some(Verdict::Accept), None) => Expectation::Accepted,
            (Some(Verdict::Reject), None) => Expectation::Rejected,
            (Some(Verdict::Reject), Some(_)) => return Err("a rejected text has no `tree`"),
            (None, None) => {
                return Err(
                    "a test needs `expect = \"accept\"`, `expect = \"reject\"` or a `tree`",
                );
            }
        };
        Ok(Self {
            name,
            text,
            expectation,
        })
    }
}

impl From<Test> for Written {
    fn from(
        Test {
            name,
            text,
            expectation,
        }: Test,
    ) -> Self {
        let (expect, tree) = match expectation {
            Expectation::Accepted => (Some(Verdict::Accept), None),
            Expectation::Rejected => (Some(Verdict::Reject), None),
            Expectation::Tree(tree) => (None, Some(tree)),
        };
        Self {
            name,
            text,
            expect,
            tree,
        }
    }
}

impl Test {
    pub fn title(&self) -> String {
        let verb = match self.expectation {
            Expectation::Accepted => "accepts",
            Expectation::Rejected => "rejects",
            Expectation::Tree(_) => "tree of",
        };
        self.name
            .clone()
            .unwrap_or_else(|| format!("{verb} {}", quoted(&clipped(&self.text, 60), '"')))
    }

    /// Why the test fails, if it does.
    pub fn run(&self, recognizer: &Recognizer, budget: &Budget) -> Result<Option<String>, Stop> {
        Ok(
            match (recognizer.parse(&self.text, budget)?, &self.expectation) {
                (Ok(_), Expectation::Accepted) | (Err(_), Expectation::Rejected) => None,
                (Ok(_), Expectation::Rejected) => Some("it is accepted".to_owned()),
                (Err(rejection), _) => Some(format!("it is rejected at {rejection}")),
                (Ok(parse), Expectation::Tree(wanted)) => {
                    let tree = parse.tree(recognizer, 0)?.lisp();
                    (tree != *wanted).then(|| format!("its tree is {tree}, not {wanted}"))
                }
            },
        )
    }
}

/// JUnit's XML, for tests and why each failed.
pub fn junit(suite: &str, results: &[(&Test, Option<String>)]) -> String {
    let (suite, failures) = (
        escape_xml(suite),
        results
            .iter()
            .filter(|(_, failure)| failure.is_some())
            .count(),
    );
    let counts = format!(
        r#"name="{suite}" tests="{}" failures="{failures}" errors="0""#,
        results.len()
    );
    let mut out = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts}>\n"
    );
    for (test, failure) in results {
        out += &format!(
            r#"    <testcase classname="{suite}" name="{}""#,
            escape_xml(&test.title())
        );
        out += &match failure {
            Some(why) => format!(
                ">\n      <failure message=\"{}\">{}</failure>\n    </testcase>\n",
                escape_xml(why),
                escape_xml(&test.text)
            ),
            None => "/>\n".to_owned(),
        };
    }
    out + "  </testsuite>\n</testsuites>\n"
}
