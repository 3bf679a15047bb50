//! `gramlab check`

use super::args::GrammarArgument;
use super::output::{CommandResult, Output, Status, deliver, paint, tell};
use crate::grammar::Grammar;
use crate::language::Effort;
use crate::operations::{Checked, Findings, start_rule};
use crate::recognize::Recognizer;
use crate::report::analysis as words;
use crate::source::words::{clipped, counted};
use crate::source::{Budget, Diagnostic, Severity, Sources};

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
    #[arg(long, value_enum, default_value_t = CheckFormat::Text)]
    format: CheckFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum CheckFormat {
    Text,
    /// All that --full prints
    Json,
}

/// How much is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Brief,
    Full,
}

/// A brief list is no longer than this, so that the report fits on a screen or two.
const BRIEF_LIST: usize = 12;
/// Each error has to be mended, so even a brief report has many.
const BRIEF_ERRORS: usize = 100;
/// A brief report cuts a line about ambiguity, which holds a whole tree, after a few screen rows.
const BRIEF_LINE: usize = 300;
/// Even a full report ends after this many diagnostics of one severity, as each takes a snippet.
const MOST_DIAGNOSTICS: usize = 2_000;

impl Detail {
    fn shows_list_of(self, length: usize) -> bool {
        self == Self::Full || length <= BRIEF_LIST
    }

    fn most_diagnostics(self, severity: Severity) -> usize {
        match (self, severity) {
            (Self::Full, _) => MOST_DIAGNOSTICS,
            (Self::Brief, Severity::Error) => BRIEF_ERRORS,
            (Self::Brief, Severity::Warning) => BRIEF_LIST,
            (Self::Brief, Severity::Note) => BRIEF_LIST / 2,
        }
    }

    fn effort(self) -> Effort {
        match self {
            Self::Brief => Effort::Glance,
            Self::Full => Effort::Thorough,
        }
    }
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let budget = Budget::default();
    let project = arguments.grammar.open()?;
    let checked = Checked::of(&project, arguments.start.as_deref(), &budget);
    let detail = if arguments.full {
        Detail::Full
    } else {
        Detail::Brief
    };
    match arguments.format {
        CheckFormat::Text => print_report(&checked, detail, &budget)?,
        CheckFormat::Json => {
            let json = checked.to_json(&budget)?;
            deliver(None, format_args!("{json}\n"))?;
        }
    }
    Ok(if checked.is_usable() {
        Status::Yes
    } else {
        Status::Unusable
    })
}

fn print_report(checked: &Checked, detail: Detail, budget: &Budget) -> CommandResult<()> {
    let compilation = &checked.compilation;
    let diagnostics = checked.diagnostics(budget)?;
    for alike in diagnostics.chunk_by(|one, next| one.severity == next.severity) {
        tell_diagnostics(alike, &compilation.reading.sources, detail);
    }
    let assumed = compilation.assumed().line();
    let Ok(recognizer) = &compilation.recognizer else {
        if let Some(line) = assumed {
            tell(line);
        }
        return Ok(());
    };
    let mut out = Output::stdout();
    out.line(headline(recognizer, checked.meaning_name(), &diagnostics))?;
    if let Some(line) = assumed {
        out.line(line)?;
    }
    match Findings::new(recognizer, detail.effort(), budget) {
        Ok(findings) => print_findings(&mut out, &recognizer.grammar, &findings, detail)?,
        // A grammar that is too large to analyse is still a usable one.
        Err(stop) => out.line(format_args!("no analysis: {stop}"))?,
    }
    out.finish()
}

/// `alike` are one or more diagnostics of the same severity.
fn tell_diagnostics(alike: &[Diagnostic], sources: &Sources, detail: Detail) {
    let severity = alike[0].severity;
    let most = detail.most_diagnostics(severity);
    for diagnostic in alike.iter().take(most) {
        tell(format_args!("{}\n", diagnostic.render(sources, paint())));
    }
    if alike.len() <= most {
        return;
    }
    let noun = match severity {
        Severity::Error => "more error",
        Severity::Warning => "more warning",
        Severity::Note => "more note",
    };
    let left_out = counted(alike.len() - most, noun);
    match detail {
        Detail::Brief => tell(format_args!("… and {left_out}, which `--full` shows\n")),
        Detail::Full => tell(format_args!("… and {left_out}\n")),
    }
}

fn headline(recognizer: &Recognizer, meaning: Option<&str>, diagnostics: &[Diagnostic]) -> String {
    let grammar = &recognizer.grammar;
    let warnings = diagnostics
        .iter()
        .filter(|found| found.severity == Severity::Warning);
    let meaning = meaning.map_or_else(String::new, |name| format!(", meaning `{name}`"));
    format!(
        "{}: {}, {}, start rule `{}`{meaning}, {}",
        grammar.name,
        grammar.notation,
        counted(grammar.own_rules().count(), "rule"),
        start_rule(recognizer),
        counted(warnings.count(), "warning")
    )
}

fn print_findings(
    out: &mut Output,
    grammar: &Grammar,
    findings: &Findings,
    detail: Detail,
) -> CommandResult<()> {
    let analysis = &findings.analysis;
    let shows_rules = detail.shows_list_of(analysis.rules.len());
    let shows_conflicts = detail.shows_list_of(analysis.conflicts.len());
    if shows_rules {
        for facts in &analysis.rules {
            for line in words::rule(grammar, facts) {
                out.line(line)?;
            }
        }
    }
    out.line(words::conflict_count(analysis))?;
    if shows_conflicts {
        for conflict in &analysis.conflicts {
            out.line(format_args!("  {}", words::conflict(grammar, conflict)))?;
        }
    }
    for line in words::ambiguity(&findings.ambiguity) {
        match detail {
            Detail::Brief => out.line(clipped(&line, BRIEF_LINE))?,
            Detail::Full => out.line(line)?,
        }
    }
    if !shows_rules || !shows_conflicts {
        out.line("`--full` lists each rule's FIRST and FOLLOW, and each conflict")?;
    }
    Ok(())
}
