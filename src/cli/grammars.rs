//! `gramlab grammars`

use super::output::{CommandResult, Output, Status};
use crate::workbook::{BUILTINS, Builtin};

/// List the built-in grammars, or print one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gramlab grammars starter > mine.g4")]
pub struct Arguments {
    name: Option<String>,
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let mut out = Output::stdout();
    if let Some(name) = &arguments.name {
        out.put(Builtin::find(name)?.source)?;
    } else {
        for builtin in BUILTINS {
            let name = builtin.name();
            let notation = builtin.read().notation.name;
            out.line(format_args!("{name:9} {notation:9} {}", builtin.about))?;
        }
    }
    out.finish()?;
    Ok(Status::Yes)
}
