//! `gramlab grammars`

use super::output::{Outcome, Output, Status};
use crate::files::Project;
use crate::workbook::{BUILTINS, Builtin};

/// List the built-in grammars, or print one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gramlab grammars starter > mine.g4")]
pub struct Arguments {
    name: Option<String>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut out = Output::stdout();
    if let Some(name) = &arguments.name {
        out.put(Builtin::find(name)?.source)?;
    } else {
        for builtin in BUILTINS {
            let notation = Project::of(*builtin).read().notation.to_string();
            out.line(format_args!(
                "{:9} {notation:9} {}",
                builtin.name(),
                builtin.about
            ))?;
        }
    }
    out.finish().map(|()| Status::Yes)
}
