//! The command line: a file for each command.

mod args;
mod check;
mod generate;
mod grammars;
mod output;
mod parse;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use output::{Ended, Status, tell};

#[derive(Parser)]
#[command(name = "gramlab", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Arguments),
    Parse(parse::Arguments),
    Check(check::Arguments),
    Grammars(grammars::Arguments),
}

/// Runs the `gramlab` command on this process's arguments.
pub fn run_command_line() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Parse(arguments) => parse::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Grammars(arguments) => grammars::run(&arguments),
    };
    let status = outcome.unwrap_or_else(|ended| match ended {
        Ended::PipeClosed => Status::Yes,
        Ended::Failed(failure) => {
            tell(failure.render(output::paint()));
            Status::Unusable
        }
    });
    ExitCode::from(status as u8)
}
