//! `gramlab compare`

use std::path::{Path, PathBuf};

use super::args::{GrammarArgument, ReadingFlags};
use super::output::{CommandResult, Output, Status, remark};
use crate::compare::{Side, compare};
use crate::notation::Notation;
use crate::operations::Loaded;
use crate::report::analysis::reach;
use crate::source::words::{counted, quoted};
use crate::source::{Budget, Diagnostic, Failure};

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

impl Arguments {
    fn path(&self, side: Side) -> &Path {
        match side {
            Side::First => &self.grammar.path,
            Side::Second => &self.other,
        }
    }
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let budget = Budget::default();
    let GrammarArgument { path, flags } = &arguments.grammar;
    let first = flags.load_quietly(path, arguments.start.as_deref())?;
    let second = load_other(arguments)?;
    remark_on_unheeded(&first, &second);
    let comparison = compare(&first.recognizer, &second.recognizer, &budget)?;

    let mut out = Output::stdout();
    if let Some((text, accepting)) = &comparison.difference {
        let name = arguments.path(*accepting).display();
        out.line(format_args!("{} is accepted by {name}", quoted(text, '"')))?;
        let (rejecting, loaded) = match accepting {
            Side::First => (Side::Second, &second),
            Side::Second => (Side::First, &first),
        };
        if let Err(rejection) = loaded.recognizer.parse(text, &budget)? {
            let name = arguments.path(rejecting).display();
            out.line(format_args!("and rejected by {name}, at {rejection}"))?;
        }
        out.finish()?;
        return Ok(Status::No);
    }

    out.line("no difference was found")?;
    for (side, reached) in &comparison.reaches {
        let name = arguments.path(*side).display();
        out.line(format_args!("  from {name}: {}", reach(*reached)))?;
    }
    let random_texts = counted(comparison.random_texts, "random text");
    out.line(format_args!("  and {random_texts} from the two"))?;
    out.finish()?;
    if skips_spaces(&first) != skips_spaces(&second) {
        remark(&Diagnostic::note(
            "one grammar skips spaces between its terminals by itself; \
             such spaces were not compared",
        ));
    }
    Ok(Status::Yes)
}

/// Without a start rule of its own, the other grammar takes that of the first, if it has the rule.
fn load_other(arguments: &Arguments) -> Result<Loaded, Failure> {
    let flags = ReadingFlags {
        notation: arguments.other_notation,
        ..arguments.grammar.flags.clone()
    };
    let other = flags.load_quietly(&arguments.other, arguments.other_start.as_deref())?;
    match (&arguments.start, &arguments.other_start) {
        (Some(start), None) if other.grammar().find(start).is_ok() => {
            flags.load_quietly(&arguments.other, Some(start))
        }
        _ => Ok(other),
    }
}

/// The flags hold for both grammars, so it is enough that one of them heeds each.
fn remark_on_unheeded(first: &Loaded, second: &Loaded) {
    let others = &second.reading.unheeded;
    for own in &first.reading.unheeded {
        if others.iter().any(|other| other.subject == own.subject) {
            remark(&own.note());
        }
    }
}

fn skips_spaces(loaded: &Loaded) -> bool {
    loaded.grammar().skips_text()
}
