//! `gramlab sheet`

use std::path::{Path, PathBuf};

use super::args::{ConstraintFlags, GrammarArgument};
use super::output::{Outcome, Output, Status, refused, remark};
use crate::exercise::{Edition, ExerciseKind, Order, Sheet, SheetFormat};
use crate::files;
use crate::source::{Budget, Diagnostic, Severity};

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
    #[arg(short = 'n', long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// How many students
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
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

pub fn run(arguments: &Arguments) -> Outcome {
    let (loaded, flags, out) = (
        arguments.grammar.load(arguments.start.as_deref())?,
        &arguments.constraints,
        arguments.out.as_deref(),
    );
    let format = arguments
        .format
        .or(out.and_then(SheetFormat::of_path))
        .unwrap_or_default();
    let is_unknown = |path: &&Path| {
        arguments.format.is_none()
            && path.extension().is_some()
            && SheetFormat::of_path(path).is_none()
    };
    if let Some(path) = out.filter(is_unknown) {
        let help = format!(
            "end it in {}, or give `--format`; a browser prints HTML to PDF",
            SheetFormat::extensions_in_words()
        );
        return Err(Diagnostic::error(format!(
            "`{}` does not name a sheet's format",
            path.display()
        ))
        .help(help)
        .into());
    }
    // A new sheet must never be left beside the key of an old one.
    let beside = out
        .filter(|path| !format.holds_answers() && (path.is_file() || !path.exists()))
        .map(files::key_beside);
    let key_path = arguments.answers.clone().or(beside);
    loaded.guard(&[out, key_path.as_deref()])?;
    let generator = flags.generator(&loaded)?;
    let order = Order {
        title: arguments
            .title
            .clone()
            .unwrap_or_else(|| loaded.grammar().name.clone()),
        kind: arguments.kind,
        exercises: arguments.count as usize,
        students: arguments.students as usize,
        seed: flags.seed(&loaded),
    };
    let mut is_met = generator.conflicts().is_empty();
    generator
        .conflicts()
        .iter()
        .for_each(|conflict| flags.report(&conflict.message));
    if flags.strict && !is_met {
        return Ok(Status::No);
    }
    let abstraction = loaded.project.workbook.abstraction(loaded.grammar())?;
    let sheet = Sheet::new(&generator, &abstraction, order, &Budget::default())
        .map_err(|refusal| refused(refusal, &loaded.reading.sources))?;
    for found in sheet.remarks.iter().filter(|found| {
        generator
            .conflicts()
            .iter()
            .all(|conflict| conflict.message != found.message)
    }) {
        is_met &= found.severity != Severity::Warning;
        if found.severity == Severity::Warning {
            flags.report(&found.message)
        } else {
            remark(found)
        }
    }
    if flags.strict && !is_met {
        return Ok(Status::No);
    }
    let key_format = key_path
        .as_deref()
        .and_then(SheetFormat::of_path)
        .filter(|_| arguments.format.is_none() || format.holds_answers())
        .unwrap_or(format);
    sheet.caveat(format).iter().for_each(remark);
    if key_format != format {
        sheet.caveat(key_format).iter().for_each(remark);
    }
    let (mut questions, key) = (
        Output::to(out)?,
        key_path
            .as_deref()
            .map(|path| Output::to(Some(path)))
            .transpose()?,
    );
    if let Some(mut key) = key {
        key.put(sheet.render(key_format, Edition::Key))
            .and_then(|()| key.finish())?;
    }
    questions
        .put(sheet.render(format, Edition::Questions))
        .and_then(|()| questions.finish())?;
    match (&arguments.answers, key_path) {
        (None, Some(path)) => remark(&Diagnostic::note(format!(
            "the answer key is in `{}`",
            path.display()
        ))),
        (None, None) if !format.holds_answers() => remark(
            &Diagnostic::note("no answer key was written")
                .help("add `--answers FILE`, with the same seed"),
        ),
        _ => {}
    }
    Ok(Status::Yes)
}
