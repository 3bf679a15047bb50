//! `gramlab compare`

use std::path::PathBuf;

use super::args::GrammarArgument;
use super::output::{Outcome, Output, Status, remark};
use crate::compare::{Side, compare};
use crate::grammar::Whitespace;
use crate::notation::Notation;
use crate::report::analysis::reach;
use crate::source::words::{counted, quoted};
use crate::source::{Budget, Diagnostic};

/// Look for a shortest text that one grammar accepts and the other rejects
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gramlab compare reference.g4 student.bnf")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The other grammar
    other: PathBuf,
    /// The start rule of the first grammar
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// The start rule of the other grammar [default: the same, if it has such a rule]
    #[arg(long, value_name = "RULE")]
    other_start: Option<String>,
    /// The notation of the other grammar
    #[arg(long, value_name = "NOTATION")]
    other_notation: Option<Notation>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (first, budget) = (
        arguments.grammar.load(arguments.start.as_deref())?,
        Budget::default(),
    );
    let flags = super::args::ReadingFlags {
        notation: arguments.other_notation,
        ..arguments.grammar.flags
    };
    let mut second = flags.load(&arguments.other, arguments.other_start.as_deref())?;
    if let (Some(start), None) = (
        arguments
            .start
            .as_deref()
            .filter(|start| second.grammar().find(start).is_ok()),
        &arguments.other_start,
    ) {
        second = flags.load(&arguments.other, Some(start))?;
    }
    let comparison = compare(&first.recognizer, &second.recognizer, &budget)?;
    let of = |side: Side| {
        if side == Side::First {
            (arguments.grammar.path.display(), &first)
        } else {
            (arguments.other.display(), &second)
        }
    };
    let mut out = Output::stdout();
    if let Some((text, side)) = &comparison.difference {
        let (name, other) = of(if *side == Side::First {
            Side::Second
        } else {
            Side::First
        });
        out.line(format_args!(
            "{} is accepted by {}",
            quoted(text, '"'),
            of(*side).0
        ))?;
        if let Err(rejection) = other.recognizer.parse(text, &budget)? {
            out.line(format_args!("and rejected by {name}, at {rejection}"))?;
        }
        return out.finish().map(|()| Status::No);
    }
    out.line("no difference was found")?;
    for (side, reached) in &comparison.reaches {
        out.line(format_args!("  from {}: {}", of(*side).0, reach(*reached)))?;
    }
    out.line(format_args!(
        "  and {} from the two",
        counted(comparison.random_texts, "random text")
    ))?;
    out.finish()?;
    if [&first, &second]
        .iter()
        .filter(|loaded| loaded.grammar().semantics.whitespace == Whitespace::Skipped)
        .count()
        == 1
    {
        remark(&Diagnostic::note(
            "one grammar skips spaces between its terminals by itself; such spaces were not compared",
        ));
    }
    Ok(Status::Yes)
}
