//! `gramlab generate`

use std::collections::BTreeSet;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::args::{ConstraintFlags, GrammarArgument};
use super::output::{Outcome, Output, Status, refused, remark};
use crate::generate::{Acceptance, Batch, Ending, Generated, Generator, Repeats};
use crate::report;
use crate::source::words::counted;
use crate::source::{Budget, Diagnostic};
use crate::tree::{Json, outline};

/// Generate texts that meet constraints and always parse
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gramlab generate math -n 10 --min-tokens 7 --max-tokens 7 --unique
  gramlab generate Java8Parser.g4 statement --include forStatement --pool Identifier=i,n,sum")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The start rule
    start: Option<String>,
    /// The start rule, as the other commands take it
    #[arg(
        long = "start",
        value_name = "RULE",
        conflicts_with = "start",
        hide = true
    )]
    start_flag: Option<String>,
    /// How many texts
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// Give each text only once
    #[arg(long)]
    unique: bool,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Write the texts to this file
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print each text's seed, trace and tree to standard error
    #[arg(short, long)]
    debug: bool,
    /// Write those to this file instead
    #[arg(long, value_name = "FILE")]
    debug_out: Option<PathBuf>,
    #[command(flatten)]
    constraints: ConstraintFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Each text and a line end
    Text,
    /// A line of JSON for each text, with its seed, measures, warnings and tree
    Jsonl,
}

struct Item {
    line: String,
    debug: Option<String>,
    warnings: Vec<String>,
    is_ambiguous: bool,
}

fn jsonl(item: &Generated) -> String {
    format!(
        r#"{{"text":{},{},"tree":{}}}"#,
        Json::String(item.text()),
        report::measures_json(item),
        Json::Concrete(&item.tree())
    )
}

fn debug(item: &Generated) -> String {
    let trace = item.trace();
    format!(
        "seed: {}\ntrace:\n{}tree:\n{}",
        item.seed(),
        report::trace::full(&trace),
        outline(&*trace.tree)
    )
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (flags, budget) = (&arguments.constraints, Budget::default());
    let loaded = arguments.grammar.load(
        arguments
            .start
            .as_deref()
            .or(arguments.start_flag.as_deref()),
    )?;
    loaded.guard(&[arguments.out.as_deref(), arguments.debug_out.as_deref()])?;
    let generator = flags.generator(&loaded)?;
    let mut told: BTreeSet<String> = generator
        .conflicts()
        .iter()
        .map(|conflict| conflict.message.clone())
        .collect();
    generator
        .conflicts()
        .iter()
        .for_each(|conflict| flags.report(&conflict.message));
    if flags.strict && !told.is_empty() {
        return Ok(Status::No);
    }
    let mut out = Output::to(arguments.out.as_deref())?;
    let mut debug_out = match &arguments.debug_out {
        Some(path) => Some(Output::to(Some(path))?),
        None => arguments.debug.then(Output::stderr),
    };
    let wants_debug = debug_out.is_some();
    let prepare = |item: Generated| {
        let line = match arguments.format {
            Format::Text => item.text().to_owned(),
            Format::Jsonl => jsonl(&item),
        };
        let warnings = item.warnings().map(str::to_owned).collect();
        Ok(Some(Item {
            line,
            debug: wants_debug.then(|| debug(&item)),
            warnings,
            is_ambiguous: item.is_ambiguous(),
        }))
    };
    let mut progress = Progress::new(
        arguments.count,
        arguments.out.is_some() || !std::io::stdout().is_terminal(),
    );
    let (mut status, mut ambiguous) = (Ok(Status::Yes), 0);
    let mut write = |item: Item| {
        item.warnings
            .iter()
            .filter(|warning| told.insert((*warning).clone()))
            .for_each(|warning| progress.bar.suspend(|| flags.report(warning)));
        if flags.strict && !item.warnings.is_empty() {
            return Ok(Status::No);
        }
        if let Some((debug_out, debug)) = debug_out.as_mut().zip(item.debug) {
            debug_out.put(debug).and_then(|()| debug_out.flush())?;
        }
        out.line(item.line)?;
        ambiguous += usize::from(item.is_ambiguous);
        if progress.advance() {
            out.flush()
        } else {
            Ok(())
        }
        .map(|()| Status::Yes)
    };
    let repeats = if arguments.unique {
        Repeats::Skipped
    } else {
        Repeats::Allowed
    };
    let ending = generator.batch(
        Batch {
            seed: flags.seed(&loaded),
            count: arguments.count,
            repeats,
        },
        &budget,
        prepare,
        |item| {
            status = write(item);
            if matches!(status, Ok(Status::Yes)) {
                Acceptance::Taken
            } else {
                Acceptance::Enough
            }
        },
    );
    progress.bar.finish_and_clear();
    let ending = ending.map_err(|refusal| refused(refusal, &loaded.reading.sources))?;
    if status? == Status::No {
        return Ok(Status::No);
    }
    out.finish()?;
    debug_out.map(Output::finish).transpose()?;
    if ambiguous > 0 {
        let which = if progress.done == 1 {
            "the text is".to_owned()
        } else {
            format!("{ambiguous} of the {} texts are", progress.done)
        };
        remark(&Diagnostic::note(format!("{which} ambiguous")));
    }
    match shortage(ending, progress.done as usize, &generator) {
        Some(shortage) => flags.report(&shortage),
        None => return Ok(Status::Yes),
    }
    Ok(if flags.strict {
        Status::No
    } else {
        Status::Yes
    })
}

/// Why a batch has only `found` texts.
fn shortage(ending: Ending, found: usize, generator: &Generator) -> Option<String> {
    let (texts, bounds) = (counted(found, "distinct text"), generator.bounds_in_words());
    match ending {
        Ending::Complete => None,
        Ending::RanOut => Some(format!(
            "the language has run out: it has only {texts} under these constraints ({bounds})"
        )),
        Ending::NotFound => Some(format!(
            "more than {texts} were not found under these constraints ({bounds})"
        )),
    }
}

/// A bar on the terminal, once a batch has shown itself to be long.
struct Progress {
    bar: ProgressBar,
    is_wanted: bool,
    done: u64,
    started: Instant,
    ticked: Instant,
}

impl Progress {
    fn new(count: u64, is_wanted: bool) -> Self {
        let style =
            ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} texts, {eta} left");
        let bar = ProgressBar::with_draw_target(Some(count), ProgressDrawTarget::hidden());
        let bar = bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self {
            bar,
            is_wanted,
            done: 0,
            started: Instant::now(),
            ticked: Instant::now(),
        }
    }

    /// Counts a text, and says whether it is time to let the reader see what there is.
    fn advance(&mut self) -> bool {
        self.done += 1;
        if self.done > 1 && self.ticked.elapsed() < Duration::from_millis(50) {
            return false;
        }
        self.ticked = Instant::now();
        if self.started.elapsed() > Duration::from_millis(400)
            && std::mem::take(&mut self.is_wanted)
        {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(self.done);
        true
    }
}
