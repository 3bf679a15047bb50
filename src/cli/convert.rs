//! `gramlab convert`

use std::path::{Path, PathBuf};

use super::args::GrammarArgument;
use super::output::{CommandResult, Status, deliver, paint, remark, tell};
use crate::notation::Notation;
use crate::operations::{GrammarFiles, Loaded};
use crate::source::{Budget, Diagnostic};
use crate::transform::{Rewritten, convert};

/// Write a grammar in another notation, and say what that cannot keep
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gramlab convert math --to ebnf -o math.ebnf")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The notation to write
    #[arg(long, value_name = "NOTATION")]
    to: Notation,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    let converted = convert(&loaded.recognizer, arguments.to, &Budget::default())
        .map_err(|error| loaded.failure(error))?;
    deliver_grammar(&loaded, &converted, arguments.to, arguments.out.as_deref())?;
    Ok(Status::Yes)
}

/// Writes a grammar, and beside it its lexer if that needs a file of its own.
pub fn deliver_grammar(
    loaded: &Loaded,
    rewritten: &Rewritten<'_>,
    notation: Notation,
    out: Option<&Path>,
) -> CommandResult<()> {
    let files = GrammarFiles::new(loaded.grammar(), rewritten, notation, out);
    let lexer_path = files.lexer.as_ref().map(|lexer| lexer.path.as_path());
    loaded.check_outputs(&[out, lexer_path])?;
    for found in &files.remarks {
        tell(found.render(&loaded.reading.sources, paint()));
    }
    if let Some(lexer) = &files.lexer {
        deliver(Some(&lexer.path), &lexer.text)?;
        remark(&Diagnostic::note(format!(
            "the lexer is in `{}`",
            lexer.path.display()
        )));
    }
    deliver(out, files.text)
}
