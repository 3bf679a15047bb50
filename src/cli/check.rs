//! `gramlab check`

use serde_json::json;

use super::args::GrammarArgument;
use super::output::{Outcome, Output, Status, deliver, paint, tell};
use crate::analysis::{Ambiguity, Analysis, lint};
use crate::language::Effort;
use crate::notation::Reading;
use crate::recognize::Recognizer;
use crate::report::analysis as words;
use crate::source::words::counted;
use crate::source::{Budget, Diagnostic, Failure, Severity};

/// Find a grammar's errors, and analyse it: FIRST, FOLLOW, LL(1) conflicts and ambiguity
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  gramlab check Expr.g4\n  gramlab check Java8Parser.g4 --full")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Print every warning, rule and conflict, and search further for ambiguity
    #[arg(long, alias = "analysis")]
    full: bool,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    /// All that --full prints
    Json,
}

/// Without `--full`, no list is longer than this.
const BRIEF: usize = 12;

pub fn run(arguments: &Arguments) -> Outcome {
    let (project, budget) = (
        arguments.grammar.flags.open(&arguments.grammar.path)?,
        Budget::default(),
    );
    let reading = project.read();
    let recognizer = Recognizer::of(
        &reading,
        arguments
            .start
            .as_deref()
            .or(project.workbook.grammar.start.as_deref()),
        &budget,
    );
    let mut diagnostics: Vec<Diagnostic> = reading
        .diagnostics
        .iter()
        .filter(|diagnostic| !diagnostic.is_error())
        .cloned()
        .collect();
    diagnostics.extend(match &recognizer {
        Ok(recognizer) => lint(recognizer, &budget)?,
        Err(failure) => failure.errors.clone(),
    });
    diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
    let is_full = arguments.full || arguments.format == Format::Json;
    let analyse = |recognizer: &Recognizer| {
        let ambiguity = Ambiguity::search(
            recognizer,
            if is_full {
                Effort::Thorough
            } else {
                Effort::Glance
            },
            &budget,
        )?;
        Ok::<_, Failure>((Analysis::new(recognizer, &budget)?, ambiguity))
    };
    let status = if recognizer.is_ok() {
        Status::Yes
    } else {
        Status::Unusable
    };
    if arguments.format == Format::Json {
        let mut all = match &recognizer {
            Ok(recognizer) => analyse(recognizer).map(|(analysis, ambiguity)| {
                words::to_json(&recognizer.grammar, &analysis, &ambiguity)
            })?,
            Err(_) => json!({}),
        };
        all["ok"] = json!(recognizer.is_ok());
        all["notation"] = json!(reading.notation);
        all["start"] = json!(
            recognizer
                .as_ref()
                .ok()
                .map(|recognizer| &recognizer.grammar.rule(recognizer.cfg.start).name)
        );
        all["diagnostics"] = diagnostics
            .iter()
            .take(10_000)
            .map(|diagnostic| diagnostic.to_json(&reading.sources))
            .collect();
        return deliver(None, format_args!("{all}\n")).map(|()| status);
    }
    tell_diagnostics(&diagnostics, &reading, is_full);
    let Ok(recognizer) = recognizer else {
        return Ok(status);
    };
    let (grammar, mut out) = (&recognizer.grammar, Output::stdout());
    let warnings = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Warning)
        .count();
    let (rules, start) = (
        counted(grammar.rules().len(), "rule"),
        &grammar.rule(recognizer.cfg.start).name,
    );
    out.line(format_args!(
        "{}: {}, {rules}, start rule `{start}`, {}",
        grammar.name,
        grammar.notation,
        counted(warnings, "warning")
    ))?;
    // A grammar that is too large to analyse is still a usable one.
    match analyse(&recognizer) {
        Ok((analysis, ambiguity)) => {
            let is_short = |length: usize| is_full || length <= BRIEF;
            for facts in analysis
                .rules
                .iter()
                .filter(|_| is_short(analysis.rules.len()))
            {
                words::rule(grammar, facts)
                    .iter()
                    .try_for_each(|line| out.line(line))?;
            }
            out.line(words::conflict_count(&analysis))?;
            for conflict in analysis
                .conflicts
                .iter()
                .filter(|_| is_short(analysis.conflicts.len()))
            {
                out.line(format_args!("  {}", words::conflict(grammar, conflict)))?;
            }
            words::ambiguity(&ambiguity).iter().try_for_each(|line| {
                out.line(if is_full {
                    line.clone()
                } else {
                    crate::source::words::clipped(line, 300)
                })
            })?;
            if !is_short(analysis.rules.len().max(analysis.conflicts.len())) {
                out.line("`--full` lists each rule's FIRST and FOLLOW, and each conflict")?;
            }
        }
        Err(failure) => out.line(format_args!("no analysis: {}", failure.summary()))?,
    }
    out.finish().map(|()| status)
}

fn tell_diagnostics(diagnostics: &[Diagnostic], reading: &Reading, is_full: bool) {
    for alike in diagnostics.chunk_by(|a, b| a.severity == b.severity) {
        let (most, noun) = match alike[0].severity {
            Severity::Error => (100, "more error"),
            Severity::Warning => (BRIEF, "more warning"),
            Severity::Note => (BRIEF / 2, "more note"),
        };
        let most = if is_full { 2_000 } else { most };
        alike.iter().take(most).for_each(|diagnostic| {
            tell(format_args!(
                "{}\n",
                diagnostic.render(&reading.sources, paint())
            ))
        });
        if alike.len() > most {
            tell(format_args!(
                "… and {}{}\n",
                counted(alike.len() - most, noun),
                if is_full {
                    ""
                } else {
                    ", which `--full` shows"
                }
            ));
        }
    }
}
