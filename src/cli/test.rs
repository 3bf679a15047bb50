//! `gramlab test`

use std::path::PathBuf;

use super::args::ReadingFlags;
use super::output::{Outcome, Output, Status, deliver, remark};
use crate::source::words::visible;
use crate::source::{Budget, Diagnostic};
use crate::workbook::junit;

/// Run a workbook's tests
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gramlab test lesson.toml --junit results.xml")]
pub struct Arguments {
    workbook: PathBuf,
    /// Also write the results to this file, as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (loaded, name) = (
        ReadingFlags::default().load(&arguments.workbook, None)?,
        arguments.workbook.display().to_string(),
    );
    if loaded.project.home.is_none() {
        return Err(Diagnostic::error(format!(
            "`{name}` is a grammar, and tests are kept in a workbook"
        ))
        .help("name a `.toml` file")
        .into());
    }
    loaded.guard(&[arguments.junit.as_deref()])?;
    let (mut out, mut results) = (Output::stdout(), Vec::new());
    for test in &loaded.project.workbook.tests {
        let failure = test
            .run(&loaded.recognizer, &Budget::default())
            .unwrap_or_else(|stop| Some(format!("it is {stop}")));
        failure
            .iter()
            .try_for_each(|why| out.line(visible(&format!("FAILED {}: {why}", test.title()))))?;
        results.push((test, failure));
    }
    let failed = results
        .iter()
        .filter(|(_, failure)| failure.is_some())
        .count();
    arguments
        .junit
        .iter()
        .try_for_each(|path| deliver(Some(path), junit(&name, &results)))?;
    out.line(format_args!(
        "{} passed, {failed} failed",
        results.len() - failed
    ))
    .and_then(|()| out.finish())?;
    if results.is_empty() {
        remark(&Diagnostic::warning("the workbook has no tests"));
    }
    Ok(if failed == 0 { Status::Yes } else { Status::No })
}
