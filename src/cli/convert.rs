//! `gramlab convert`

use std::path::{Path, PathBuf};

use super::args::{GrammarArgument, Loaded};
use super::output::{Outcome, Status, deliver, paint, remark, tell};
use crate::notation::{Notation, stem};
use crate::source::words::listed;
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

pub fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    write(
        &loaded,
        &convert(&loaded.recognizer, arguments.to, &Budget::default())?,
        arguments.to,
        arguments.out.as_deref(),
    )
}

/// Writes a grammar, and beside it its lexer if that needs a file of its own.
pub fn write(
    loaded: &Loaded,
    rewritten: &Rewritten<'_>,
    notation: Notation,
    out: Option<&Path>,
) -> Outcome {
    let name = out
        .filter(|path| path.extension().is_some())
        .and_then(Path::to_str)
        .map_or(&*loaded.grammar().name, stem);
    let lexer_name = out
        .filter(|path| path.is_file() || !path.exists())
        .map(|_| {
            format!(
                "{}Tokens",
                name.replace(|c: char| !c.is_alphanumeric(), "_")
                    .trim_start_matches(|c: char| !c.is_alphabetic())
            )
        });
    let written = notation.write(&rewritten.document, name, lexer_name.as_deref());
    let lexer_path = out
        .zip(lexer_name)
        .filter(|_| written.lexer.is_some())
        .map(|(path, name)| path.with_file_name(format!("{name}.{}", notation.extension())));
    loaded.guard(&[out, lexer_path.as_deref()])?;
    rewritten
        .losses
        .iter()
        .for_each(|loss| tell(loss.render(&loaded.reading.sources, paint())));
    let own = written
        .renamed
        .iter()
        .filter(|(old, _)| loaded.grammar().find(old).is_ok());
    let renamed = listed(own.map(|(old, new)| format!("`{old}` is `{new}`")), "and");
    if !renamed.is_empty() {
        remark(&Diagnostic::note(format!("in {notation}, {renamed}")));
    }
    if let Some((path, lexer)) = lexer_path.zip(written.lexer) {
        deliver(Some(&path), lexer)?;
        remark(&Diagnostic::note(format!(
            "the lexer is in `{}`",
            path.display()
        )));
    } else if let Some(note) = &written.note {
        remark(note);
    }
    deliver(out, written.text).map(|()| Status::Yes)
}
