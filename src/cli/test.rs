//! `gramlab test`

use std::path::PathBuf;

use super::args::ReadingFlags;
use super::output::{CommandResult, Output, Status, deliver, remark};
use crate::source::words::visible;
use crate::source::{Budget, Diagnostic};
use crate::workbook::{TestResult, junit};

/// Run a workbook's tests
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gramlab test lesson.toml --junit results.xml")]
pub struct Arguments {
    workbook: PathBuf,
    /// Also write the results to this file, as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    flags: ReadingFlags,
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let loaded = arguments.flags.load(&arguments.workbook, None)?;
    let name = arguments.workbook.display().to_string();
    if loaded.project.home.is_none() {
        let message = format!("`{name}` is a grammar, and tests are kept in a workbook");
        return Err(Diagnostic::error(message)
            .help("name a `.toml` file")
            .into());
    }
    loaded.check_outputs(&[arguments.junit.as_deref()])?;

    let mut out = Output::stdout();
    let mut results = Vec::new();
    let mut failed = 0;
    for test in &loaded.project.workbook.tests {
        let failure = test.failure(&loaded.recognizer, &Budget::default());
        if let Some(why) = &failure {
            let title = test.title();
            let demand = test.expectation.demand();
            out.line(visible(&format!("FAILED {title}: {demand}, but {why}")))?;
            failed += 1;
        }
        results.push(TestResult { test, failure });
    }
    if let Some(path) = &arguments.junit {
        deliver(Some(path), junit(&name, &results))?;
    }
    let passed = results.len() - failed;
    out.line(format_args!("{passed} passed, {failed} failed"))?;
    out.finish()?;
    if results.is_empty() {
        remark(&Diagnostic::warning("the workbook has no tests"));
    }
    Ok(if failed == 0 { Status::Yes } else { Status::No })
}
