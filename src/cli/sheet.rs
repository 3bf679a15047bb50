//! `gramlab sheet`

use std::path::PathBuf;

use clap::builder::RangedI64ValueParser;

use super::args::GrammarArgument;
use super::constraints::ConstraintFlags;
use super::output::{CommandResult, Status, deliver, remark};
use crate::exercise::{ExerciseKind, Order, Sheet, SheetFormat, Texts, USUAL_EXERCISES};
use crate::operations::{Loaded, SheetFiles, kept_texts, make_sheet};
use crate::source::{Budget, Diagnostic, DiagnosticKind, Severity};

/// Make distinct exercises for each student, with an answer key
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gramlab sheet math --min-tokens 7 --max-tokens 7 -n 5 --students 30 -o sheet.html
  gramlab sheet logic --kind valid -n 10 -o quiz.xml
  gramlab sheet python --kind choice -n 10 -o quiz.xml
  gramlab sheet lesson.toml --kept -o sheet.html")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The start rule
    start: Option<String>,
    /// Use the workbook's kept expressions, in their order, and make no new ones
    #[arg(long)]
    kept: bool,
    /// How many exercises each student gets [default: 5, or all kept ones]
    #[arg(short = 'n', long, value_name = "N", value_parser = from_one_up())]
    count: Option<u32>,
    /// How many students
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = from_one_up())]
    students: u32,
    #[arg(long, value_enum, default_value_t)]
    kind: ExerciseKind,
    /// The heading of each page [default: the grammar's name]
    #[arg(long)]
    title: Option<String>,
    /// [default: that of the output's extension, or else html]
    #[arg(long, value_enum)]
    format: Option<SheetFormat>,
    /// Write the sheet to this file
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the key to this file [default: beside the sheet, as NAME-answers]
    #[arg(long, value_name = "FILE")]
    answers: Option<PathBuf>,
    #[command(flatten)]
    constraints: ConstraintFlags,
}

fn from_one_up() -> RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..)
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let flags = &arguments.constraints;
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    let out = arguments.out.as_deref();
    let files = SheetFiles::new(out, arguments.format, arguments.answers.as_deref())?;
    loaded.check_outputs(&[out, files.key_path.as_deref()])?;

    let sheet = if arguments.kept {
        kept_sheet(arguments, &loaded)?
    } else {
        let generator = flags.sheet_generator(&loaded, arguments.kind)?;
        let order = order(arguments, &loaded, USUAL_EXERCISES, flags.seed(&loaded));
        if flags.report_conflicts(&generator) == Status::No {
            return Ok(Status::No);
        }
        make(Texts::Fresh(&generator), &loaded, order)?
    };
    if report_remarks(&sheet.remarks, flags) == Status::No {
        return Ok(Status::No);
    }

    let rendered = files.render(&sheet);
    for caveat in &rendered.caveats {
        remark(caveat);
    }
    rendered.write()?;
    if out.is_none() {
        deliver(None, &rendered.questions)?;
    }
    if arguments.answers.is_none() {
        tell_where_the_key_is(&rendered.files);
    }
    Ok(Status::Yes)
}

fn kept_sheet(arguments: &Arguments, loaded: &Loaded) -> CommandResult<Sheet> {
    let flags = &arguments.constraints;
    if flags.has_constraints() {
        let error =
            Diagnostic::error("constraints are for new expressions, and `--kept` makes none");
        return Err(error.help("leave out one or the other").into());
    }
    let kept = kept_texts(&loaded.project.workbook);
    // Nothing is drawn, so no random seed is needed.
    let seed = flags.given_seed(loaded).unwrap_or_default();
    let order = order(arguments, loaded, kept.len(), seed);
    make(Texts::Kept(&loaded.recognizer, &kept), loaded, order)
}

fn make(texts: Texts<'_>, loaded: &Loaded, order: Order) -> CommandResult<Sheet> {
    let sheet = make_sheet(texts, &loaded.project.workbook, order, &Budget::default());
    Ok(sheet.map_err(|refusal| loaded.failure(refusal))?)
}

fn order(arguments: &Arguments, loaded: &Loaded, usual_count: usize, seed: u64) -> Order {
    let title = arguments.title.as_ref().unwrap_or(&loaded.grammar().name);
    Order {
        title: title.clone(),
        kind: arguments.kind,
        exercises: arguments.count.map_or(usual_count, |count| count as usize),
        students: arguments.students as usize,
        seed,
    }
}

/// A warning is about a constraint that is not met. `No` means that the command must end.
fn report_remarks(remarks: &[Diagnostic], flags: &ConstraintFlags) -> Status {
    let mut status = Status::Yes;
    for found in remarks {
        if found.kind == DiagnosticKind::Infeasible {
            // It was reported before the sheet was made.
            continue;
        }
        if found.severity == Severity::Warning {
            flags.report_unmet(&found.message);
            status = flags.status_if_unmet();
        } else {
            remark(found);
        }
    }
    status
}

fn tell_where_the_key_is(files: &SheetFiles) {
    let note = match &files.key_path {
        Some(path) => Diagnostic::note(format!("the answer key is in `{}`", path.display())),
        None if files.format.holds_answers() => return,
        None => Diagnostic::note("no answer key was written")
            .help("add `--answers FILE`, with the same seed"),
    };
    remark(&note);
}
