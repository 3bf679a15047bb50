//! `gramlab sheet`

use std::path::PathBuf;

use clap::builder::RangedI64ValueParser;

use super::args::GrammarArgument;
use super::constraints::ConstraintFlags;
use super::output::{CommandResult, Status, deliver, remark};
use crate::exercise::{ExerciseKind, Order, SheetFormat};
use crate::operations::{Loaded, SheetFiles, make_sheet};
use crate::source::{Budget, Diagnostic, DiagnosticKind, Severity};

/// Make distinct exercises for each student, with an answer key
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gramlab sheet math --min-tokens 7 --max-tokens 7 -n 5 --students 30 -o sheet.html
  gramlab sheet logic --kind valid -n 10 -o quiz.xml")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The start rule
    start: Option<String>,
    /// How many exercises each student gets
    #[arg(short = 'n', long, value_name = "N", default_value_t = 5, value_parser = from_one_up())]
    count: u32,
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

    let generator = flags.generator(&loaded)?;
    let order = order(arguments, &loaded);
    if flags.report_conflicts(&generator) == Status::No {
        return Ok(Status::No);
    }
    let sheet = make_sheet(
        &generator,
        &loaded.project.workbook,
        order,
        &Budget::default(),
    )
    .map_err(|refusal| loaded.failure(refusal))?;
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

fn order(arguments: &Arguments, loaded: &Loaded) -> Order {
    let title = arguments.title.as_ref().unwrap_or(&loaded.grammar().name);
    Order {
        title: title.clone(),
        kind: arguments.kind,
        exercises: arguments.count as usize,
        students: arguments.students as usize,
        seed: arguments.constraints.seed(loaded),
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
