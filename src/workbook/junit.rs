//! The results of a workbook's tests as JUnit XML, which CI servers read.

use super::suite::Test;
use crate::tree::escape_xml;

pub struct TestResult<'a> {
    pub test: &'a Test,
    /// Why the test failed, if it did.
    pub failure: Option<String>,
}

/// The report on the suite called `suite`.
pub fn junit(suite: &str, results: &[TestResult<'_>]) -> String {
    let suite = escape_xml(suite);
    let tests = results.len();
    let failures = results
        .iter()
        .filter(|result| result.failure.is_some())
        .count();
    let counts = format!(r#"name="{suite}" tests="{tests}" failures="{failures}" errors="0""#);
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites {counts}>\n  <testsuite {counts}>\n");
    for result in results {
        xml += &test_case(&suite, result);
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

fn test_case(escaped_suite: &str, result: &TestResult<'_>) -> String {
    let title = escape_xml(&result.test.title());
    let opening = format!(r#"    <testcase classname="{escaped_suite}" name="{title}""#);
    let Some(why) = &result.failure else {
        return format!("{opening}/>\n");
    };
    let why = escape_xml(why);
    let text = escape_xml(&result.test.text);
    format!("{opening}>\n      <failure message=\"{why}\">{text}</failure>\n    </testcase>\n")
}
