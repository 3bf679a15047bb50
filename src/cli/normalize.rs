//! `gramlab normalize`

use std::path::PathBuf;

use super::args::GrammarArgument;
use super::output::{Outcome, Output, Status, deliver, paint, tell};
use crate::notation::Notation;
use crate::report::normalization as words;
use crate::source::words::counted;
use crate::source::{Budget, Failure};
use crate::transform::{Scope, Steps, departures, normalize};

/// Bring a grammar to a form in which equal structure is written equally
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gramlab normalize math --steps\n  gramlab normalize Expr.g4 -o Normal.g4 && gramlab normalize Normal.g4 --check"
)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Treat token rules as ordinary rules, and drop skipped tokens and a final EOF
    #[arg(long)]
    all_rules: bool,
    /// Show what each pass changed, on standard error
    #[arg(long)]
    steps: bool,
    /// Only say whether the grammar is in normal form already
    #[arg(long, conflicts_with_all = ["steps", "to", "out"])]
    check: bool,
    /// The notation to write [default: that of the output's extension, or else the grammar's own]
    #[arg(long, value_name = "NOTATION")]
    to: Option<Notation>,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    let (scope, sources) = (
        if arguments.all_rules {
            Scope::AllRules
        } else {
            Scope::ParserRules
        },
        &loaded.reading.sources,
    );
    if arguments.check {
        let mut errors = departures(loaded.grammar(), loaded.recognizer.cfg.start, scope);
        let count = errors.len();
        errors.truncate(10);
        if count == 0 {
            return deliver(None, "in normal form\n").map(|()| Status::Yes);
        }
        tell(
            Failure {
                errors,
                sources: sources.clone(),
            }
            .render(paint()),
        );
        return deliver(
            None,
            format_args!("not in normal form: {}\n", counted(count, "departure")),
        )
        .map(|()| Status::No);
    }
    let target = arguments
        .to
        .or(arguments.out.as_deref().and_then(Notation::of_path))
        .unwrap_or(loaded.reading.notation);
    let steps = if arguments.steps {
        Steps::Recorded
    } else {
        Steps::Skipped
    };
    let normal = normalize(&loaded.recognizer, scope, target, steps, &Budget::default())
        .map_err(|error| Failure::new(error, sources))?;
    let mut log = Output::stderr();
    for change in &normal.changes {
        log.line(words::heading(change))?;
        words::lines(change).try_for_each(|line| log.line(format_args!("  {line}")))?;
    }
    log.finish()?;
    let status =
        super::convert::write(&loaded, &normal.rewritten, target, arguments.out.as_deref())?;
    tell(format_args!(
        "{} before, {} after",
        counted(normal.rules_before, "rule"),
        counted(normal.rules_after, "rule")
    ));
    Ok(status)
}
