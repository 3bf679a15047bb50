//! `gramlab export`

use std::path::PathBuf;

use super::args::GrammarArgument;
use super::output::{CommandResult, Status, deliver};
use crate::operations::exported_module;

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

pub fn run(arguments: &Arguments) -> CommandResult {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    let out = arguments.out.as_deref();
    loaded.check_outputs(&[out])?;
    deliver(out, exported_module(&loaded)?)?;
    Ok(Status::Yes)
}
