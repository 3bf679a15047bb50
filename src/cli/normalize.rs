//! `gramlab normalize`

use std::path::PathBuf;

use super::args::GrammarArgument;
use super::convert::deliver_grammar;
use super::output::{CommandResult, Output, Status, deliver, paint, tell};
use crate::notation::Notation;
use crate::operations::Loaded;
use crate::report::normalization as words;
use crate::source::words::counted;
use crate::source::{Budget, Failure};
use crate::transform::{Change, NORMALIZE, RuleScope, StepLog, departures};

/// Bring a grammar to a form in which equal structure is written equally
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gramlab normalize math --steps
  gramlab normalize Expr.g4 -o Normal.g4 && gramlab normalize Normal.g4 --check")]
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

/// An ordinary grammar departs from the normal form in nearly every rule, and a few show how.
const SHOWN_DEPARTURES: usize = 10;

pub fn run(arguments: &Arguments) -> CommandResult {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    let scope = if arguments.all_rules {
        RuleScope::AllRules
    } else {
        RuleScope::ParserRules
    };
    if arguments.check {
        return check(&loaded, scope);
    }
    let out = arguments.out.as_deref();
    let by_extension = out.and_then(Notation::of_path);
    let target = arguments
        .to
        .or(by_extension)
        .unwrap_or(loaded.reading.notation);
    let steps = if arguments.steps {
        StepLog::Recorded
    } else {
        StepLog::Skipped
    };
    let normal = NORMALIZE
        .run(&loaded.recognizer, scope, target, steps, &Budget::default())
        .map_err(|error| loaded.failure(error))?;
    tell_changes(&normal.changes)?;
    deliver_grammar(&loaded, &normal.rewritten, target, out)?;
    let before = counted(normal.rules_before, "rule");
    let after = counted(normal.rules_after, "rule");
    tell(format_args!("{before} before, {after} after"));
    Ok(Status::Yes)
}

/// Says whether the grammar is in normal form.
fn check(loaded: &Loaded, scope: RuleScope) -> CommandResult {
    let departures = departures(loaded.grammar(), loaded.recognizer.cfg.start, scope);
    let mut errors = words::errors(loaded.grammar(), &departures);
    if errors.is_empty() {
        deliver(None, "in normal form\n")?;
        return Ok(Status::Yes);
    }
    let count = counted(errors.len(), "departure");
    errors.truncate(SHOWN_DEPARTURES);
    let failure = Failure {
        errors,
        sources: loaded.reading.sources.clone(),
    };
    tell(failure.render(paint()));
    deliver(None, format_args!("not in normal form: {count}\n"))?;
    Ok(Status::No)
}

fn tell_changes(changes: &[Change]) -> CommandResult<()> {
    let mut log = Output::stderr();
    for change in changes {
        log.line(words::heading(change))?;
        for line in words::lines(change) {
            log.line(format_args!("  {line}"))?;
        }
    }
    log.finish()
}
