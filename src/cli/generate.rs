//! `gramlab generate`
//!
//! The texts are made and rendered on all cores, and a [`Printer`] writes them out in order.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::args::GrammarArgument;
use super::constraints::ConstraintFlags;
use super::output::{CommandResult, Output, Status, remark};
use super::progress::Progress;
use crate::generate::{Acceptance, Batch, Conflict, Generated, Generator, Repeats};
use crate::operations::{JsonTrees, generated_json, shortage};
use crate::report::trace;
use crate::report::tree::TreeFormat;
use crate::report::value::{outcome_in_lines, outcome_in_words};
use crate::source::{Budget, Diagnostic};

/// Generate texts that meet constraints and always parse
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gramlab generate math -n 10 --min-tokens 7 --max-tokens 7 --unique
  gramlab generate python -n 5 --type int --value 0..20 --tricky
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
    #[arg(long, value_enum, default_value_t = GenerateFormat::Text)]
    format: GenerateFormat,
    /// Write the texts to this file
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print each text's seed, declarations, value, trace and tree to standard error
    #[arg(short, long)]
    debug: bool,
    /// Write those to this file instead
    #[arg(long, value_name = "FILE")]
    debug_out: Option<PathBuf>,
    #[command(flatten)]
    constraints: ConstraintFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum GenerateFormat {
    /// Each text and a line end; a terminal also shows its value and declarations
    Text,
    /// A line of JSON for each text, with its declarations, type, value, seed, measures, warnings and tree
    Jsonl,
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let flags = &arguments.constraints;
    let start = arguments.start.as_ref().or(arguments.start_flag.as_ref());
    let loaded = arguments.grammar.load(start.map(String::as_str))?;
    loaded.check_outputs(&[arguments.out.as_deref(), arguments.debug_out.as_deref()])?;
    let generator = flags.generator(&loaded)?;
    if flags.report_conflicts(&generator) == Status::No {
        return Ok(Status::No);
    }

    let mut printer = Printer::new(arguments, &generator)?;
    let batch = Batch {
        seed: flags.seed(&loaded),
        count: arguments.count,
        repeats: if arguments.unique {
            Repeats::Skipped
        } else {
            Repeats::Allowed
        },
    };
    let is_on_screen = printer.out.is_terminal();
    let render = |item| Ok(Some(RenderedText::new(&item, arguments, is_on_screen)));
    let mut status = Ok(Status::Yes);
    let ending = generator.batch(batch, &Budget::default(), render, |text| {
        status = printer.print(text);
        match status {
            Ok(Status::Yes) => Acceptance::Taken,
            _ => Acceptance::Enough,
        }
    });
    printer.progress.clear();
    let ending = ending.map_err(|refusal| loaded.failure(refusal))?;
    if status? == Status::No {
        return Ok(Status::No);
    }

    let found = printer.progress.done();
    printer.finish()?;
    if let Some(why) = shortage(&generator, ending, found) {
        flags.report_unmet(&why);
        return Ok(flags.status_if_unmet());
    }
    Ok(Status::Yes)
}

/// All that is printed about one text.
struct RenderedText {
    line: String,
    /// What a person sees beside the line.
    aside: Option<String>,
    debug: Option<String>,
    conflicts: Vec<Conflict>,
    is_ambiguous: bool,
}

impl RenderedText {
    fn new(item: &Generated, arguments: &Arguments, is_on_screen: bool) -> Self {
        let line = match arguments.format {
            GenerateFormat::Text => item.text().to_owned(),
            GenerateFormat::Jsonl => json_line(item),
        };
        let aside = match arguments.format {
            GenerateFormat::Text if is_on_screen => outcome_in_words(item),
            _ => None,
        };
        let wants_debug = arguments.debug || arguments.debug_out.is_some();
        Self {
            line,
            aside,
            debug: wants_debug.then(|| debug_text(item)),
            conflicts: item.conflicts().to_vec(),
            is_ambiguous: item.is_ambiguous(),
        }
    }
}

/// A text that was made by a meaning also has its abstract tree, with types and values.
fn json_line(item: &Generated) -> String {
    let tree = item.tree();
    let evaluation = item.evaluation();
    let trees = match &evaluation {
        Some(evaluation) => JsonTrees::Both(&tree, &evaluation.tree),
        None => JsonTrees::Concrete(&tree),
    };
    generated_json("text", item, trees)
}

fn debug_text(item: &Generated) -> String {
    let seed = item.seed();
    let trace = item.trace();
    let steps = trace::full(&trace);
    let tree = TreeFormat::Outline.render(&trace.tree, None);
    let outcome = outcome_in_lines(item);
    format!("seed: {seed}\n{outcome}trace:\n{steps}tree:\n{tree}")
}

struct Printer<'a> {
    flags: &'a ConstraintFlags,
    out: Output,
    debug_out: Output,
    progress: Progress,
    /// Many texts have the same conflict, and it is reported only once.
    reported: BTreeSet<Conflict>,
    ambiguous_texts: usize,
}

impl<'a> Printer<'a> {
    /// The conflicts of `generator` itself have been reported already.
    fn new(arguments: &'a Arguments, generator: &Generator) -> CommandResult<Self> {
        let out = Output::to(arguments.out.as_deref())?;
        let debug_out = match &arguments.debug_out {
            Some(path) => Output::to(Some(path))?,
            None => Output::stderr(),
        };
        let mut progress = Progress::new(arguments.count);
        // A bar would get in the way of texts that go to the same screen.
        if arguments.out.is_some() || !io::stdout().is_terminal() {
            progress.allow_bar();
        }
        Ok(Self {
            flags: &arguments.constraints,
            out,
            debug_out,
            progress,
            reported: generator.conflicts().iter().cloned().collect(),
            ambiguous_texts: 0,
        })
    }

    /// `No` means that the text misses a constraint under `--strict`, and was not printed.
    fn print(&mut self, text: RenderedText) -> CommandResult {
        for conflict in &text.conflicts {
            if !self.reported.contains(conflict) {
                self.progress
                    .suspend(|| self.flags.report_unmet(&conflict.message));
                self.reported.insert(conflict.clone());
            }
        }
        if !text.conflicts.is_empty() && self.flags.status_if_unmet() == Status::No {
            return Ok(Status::No);
        }
        if let Some(debug) = text.debug {
            self.debug_out.put(debug)?;
            self.debug_out.flush()?;
        }
        match &text.aside {
            Some(aside) => self.out.line_with_aside(&text.line, aside)?,
            None => self.out.line(&text.line)?,
        }
        self.ambiguous_texts += usize::from(text.is_ambiguous);
        self.progress.count_one();
        if self.progress.is_update_due() {
            self.progress.update();
            self.out.flush()?;
        }
        Ok(Status::Yes)
    }

    fn finish(self) -> CommandResult<()> {
        self.out.finish()?;
        self.debug_out.finish()?;
        let note = match (self.ambiguous_texts, self.progress.done()) {
            (0, _) => return Ok(()),
            (_, 1) => "the text is ambiguous".to_owned(),
            (ambiguous, all) => format!("{ambiguous} of the {all} texts are ambiguous"),
        };
        remark(&Diagnostic::note(note));
        Ok(())
    }
}
