//! `gramlab list`

use super::args::GrammarArgument;
use super::output::{CommandResult, Output, Status, remark};
use crate::language::{Effort, Reach, list};
use crate::recognize::Recognizer;
use crate::report::analysis::reach;
use crate::source::words::counted;
use crate::source::{Budget, Diagnostic, Limit};

/// Print the shortest texts of the language, in order
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gramlab list math -n 30")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// How many texts
    #[arg(short = 'n', long, value_name = "N", default_value_t = 20)]
    count: usize,
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    let recognizer = &loaded.recognizer;
    Limit::ListedTexts.check(arguments.count)?;
    let (texts, reached) = list(
        recognizer,
        arguments.count,
        Effort::Utmost,
        &Budget::default(),
    )?;
    if texts.is_empty() && arguments.count > 0 {
        return Err(why_none(reached).into());
    }
    let mut out = Output::stdout();
    for text in &texts {
        out.line(text)?;
    }
    out.finish()?;
    if texts.len() < arguments.count {
        remark(&why_no_more(recognizer, texts.len(), reached));
    }
    Ok(Status::Yes)
}

fn why_none(reached: Reach) -> Diagnostic {
    if reached.is_all {
        return Diagnostic::error("the language has no text at all");
    }
    Diagnostic::error(format!(
        "no text was found within the limit on search work, which covered {}",
        reach(reached)
    ))
}

fn why_no_more(recognizer: &Recognizer, found: usize, reached: Reach) -> Diagnostic {
    if !reached.is_all {
        return Diagnostic::warning(format!(
            "no more texts were found within the limit on search work, which covered {}",
            reach(reached)
        ));
    }
    let mut note = format!("that is all: the language has {}", counted(found, "text"));
    if recognizer.lexer.is_some() {
        note += ", with one spelling for each token";
    }
    Diagnostic::note(note)
}
