//! `gramlab eval`

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::args::{GrammarArgument, STANDARD_INPUT, TEXT_NAME, read_text};
use super::output::{CommandResult, Output, Status, paint, remark, tell};
use crate::operations::{Evaluated, Loaded, evaluate, require_meaning};
use crate::recognize::Verdict;
use crate::report::value::answer_in_words;
use crate::source::{Budget, Diagnostic, SourceFile};

/// Give the type and the value of a text, and the steps that lead to it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gramlab eval math --text '1 + 2 * 3' --steps
  gramlab eval python --given 'x = 3' --text 'x ** 2 > 8' --format json")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The file with the text [default: standard input]
    file: Option<PathBuf>,
    /// Evaluate this text
    #[arg(long, allow_hyphen_values = true, conflicts_with = "file")]
    text: Option<String>,
    /// A declaration in the grammar's language, such as 'x = 3' [default: the workbook's]
    #[arg(long, value_name = "DECLARATION", allow_hyphen_values = true)]
    given: Vec<String>,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Print the steps before the value, one on each line
    #[arg(long)]
    steps: bool,
    #[arg(long, value_enum, default_value_t = EvalFormat::Text)]
    format: EvalFormat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EvalFormat {
    /// The value and its type
    Text,
    /// The type, the value and the steps, or the error
    Json,
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    let workbook = &loaded.project.workbook;
    let meaning = workbook.meaning(loaded.grammar()).and_then(require_meaning);
    let meaning = meaning.map_err(|error| loaded.failure(error))?;
    let given = if arguments.given.is_empty() {
        workbook.constraints().given
    } else {
        arguments.given.clone()
    };
    let (file, verdict) = read_and_parse(arguments, &loaded)?;
    let evaluated = evaluate(&loaded.recognizer, &meaning, &given, &file.text, verdict)?;

    let mut out = Output::stdout();
    match arguments.format {
        EvalFormat::Json => out.line(evaluated.to_json())?,
        EvalFormat::Text => print(&evaluated, arguments.steps, &file.name, &mut out)?,
    }
    out.finish()?;
    Ok(if evaluated.outcome.is_ok() {
        Status::Yes
    } else {
        Status::No
    })
}

/// How a file was saved is overlooked, as `parse` does.
fn read_and_parse(arguments: &Arguments, loaded: &Loaded) -> CommandResult<(SourceFile, Verdict)> {
    let budget = Budget::default();
    if let Some(text) = &arguments.text {
        let file = SourceFile {
            name: TEXT_NAME.to_owned(),
            text: text.clone(),
        };
        return Ok((file, loaded.recognizer.parse(text, &budget)?));
    }
    let path = arguments.file.as_deref();
    let file = read_text(path.unwrap_or(Path::new(STANDARD_INPUT)))?;
    let (verdict, overlooked) = loaded.recognizer.parse_saved(&file.text, &budget)?;
    if let Some(note) = &overlooked {
        remark(note);
    }
    Ok((file, verdict))
}

/// `name` is what an error calls the text.
fn print(
    evaluated: &Evaluated,
    with_steps: bool,
    name: &str,
    out: &mut Output,
) -> CommandResult<()> {
    if with_steps {
        print_steps(evaluated, out)?;
    }
    match &evaluated.outcome {
        Ok(answer) => out.line(answer_in_words(answer))?,
        Err(no_value) => {
            // The steps come before the error, if both go to one screen.
            out.flush()?;
            tell(no_value.failure(name).render(paint()));
        }
    }
    Ok(())
}

/// A last step that is the value is left for the line with its type.
fn print_steps(evaluated: &Evaluated, out: &mut Output) -> CommandResult<()> {
    let steps = match (&evaluated.outcome, evaluated.steps.split_last()) {
        (Ok(answer), Some((last, before))) if *last == answer.value => before,
        _ => &evaluated.steps,
    };
    for step in steps {
        out.line(step.lines().map(str::trim).join(" "))?;
    }
    if evaluated.is_cut {
        out.flush()?;
        remark(&Diagnostic::note(
            "the steps are too many to list, and some before the last are left out",
        ));
    }
    Ok(())
}
