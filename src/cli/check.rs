//! `gramlab check`

use super::args::GrammarArgument;
use super::output::{Outcome, Status, paint, tell};
use crate::source::Budget;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    for diagnostic in
        loaded.reading.diagnostics.iter().chain(&crate::transform::lint(&loaded.recognizer, &Budget::default())?)
    {
        tell(diagnostic.render(&loaded.reading.sources, paint()));
    }
    Ok(Status::Yes)
}
