//! `gramlab export`

use std::path::PathBuf;

use super::args::GrammarArgument;
use super::output::{Outcome, Status, deliver};
use crate::files::Home;
use crate::workbook::rust_module;

/// Write a Rust module that embeds the grammar and offers `parse`
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gramlab export lesson.toml -o src/parser.rs")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE.rs")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    loaded.guard(&[arguments.out.as_deref()])?;
    let (mut workbook, grammar) = (loaded.project.workbook.clone(), loaded.grammar());
    workbook.embed(grammar.sources.files());
    workbook.grammar.notation = Some(loaded.reading.notation);
    workbook.grammar.start = Some(grammar.rule(loaded.recognizer.cfg.start).name.clone());
    deliver(
        arguments.out.as_deref(),
        rust_module(&workbook, loaded.project.home.as_ref().and_then(Home::toml))?,
    )
    .map(|()| Status::Yes)
}
