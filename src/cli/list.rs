//! `gramlab list`

use super::args::GrammarArgument;
use super::output::{Outcome, Output, Status, remark};
use crate::language::{Effort, list};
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

pub fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    Limit::ListedTexts.check(arguments.count)?;
    let (texts, reached) = list(
        &loaded.recognizer,
        arguments.count,
        Effort::Utmost,
        &Budget::default(),
    )?;
    if texts.is_empty() && arguments.count > 0 {
        let why = if reached.is_all {
            "the language has no text at all".to_owned()
        } else {
            format!(
                "no text was found within the limit on search work, which covered {}",
                reach(reached)
            )
        };
        return Err(Diagnostic::error(why).into());
    }
    let mut out = Output::stdout();
    texts.iter().try_for_each(|text| out.line(text))?;
    out.finish()?;
    if texts.len() < arguments.count {
        let spelled = if loaded.recognizer.lexer.is_some() {
            ", with one spelling for each token"
        } else {
            ""
        };
        remark(&match reached.is_all {
            true => Diagnostic::note(format!(
                "that is all: the language has {}{spelled}",
                counted(texts.len(), "text")
            )),
            false => Diagnostic::warning(format!(
                "no more texts were found within the limit on search work, which covered {}",
                reach(reached)
            )),
        });
    }
    Ok(Status::Yes)
}
