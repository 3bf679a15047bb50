//! The command line: a file for each command.

mod args;
mod check;
mod compare;
mod convert;
mod export;
mod generate;
mod grammars;
mod list;
mod normalize;
mod output;
mod parse;
mod repl;
#[cfg(feature = "server")]
mod serve;
mod sheet;
mod test;

use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::ExitCode;

use args::ReadingFlags;
use clap::{CommandFactory, Parser, Subcommand};
use output::{Ended, Outcome, Status, tell};

use crate::source::Diagnostic;
use crate::source::words::likely;

/// A workbench for grammars: generate texts, parse them, and make exercises with answer keys
#[derive(Parser)]
#[command(name = "gramlab", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Examples:
  gramlab                          open the workbench on the math grammar
  gramlab Expr.g4                  open it on a grammar of your own
  gramlab generate math -n 5 --min-depth 5
  gramlab parse math --text '1+2*3' --format ast
  gramlab sheet math -n 5 --students 30 -o sheet.html

Exit status: 0 yes, 1 no, 2 unusable input or usage.")]
struct Cli {
    /// What to open in the workbench: a grammar file, a workbook, or the name of a built-in [default: math]
    grammar: Option<PathBuf>,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// The first seed [default: a random one]
    #[arg(short, long, value_name = "N")]
    seed: Option<u64>,
    /// dark, light, high-contrast, ansi, or a theme in your config folder
    #[arg(long, value_name = "NAME")]
    theme: Option<String>,
    #[command(flatten)]
    flags: ReadingFlags,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Arguments),
    Parse(parse::Arguments),
    Check(check::Arguments),
    List(list::Arguments),
    Compare(compare::Arguments),
    Normalize(normalize::Arguments),
    Convert(convert::Arguments),
    Sheet(sheet::Arguments),
    Test(test::Arguments),
    Export(export::Arguments),
    Repl(repl::Arguments),
    #[cfg(feature = "server")]
    Serve(serve::Arguments),
    Grammars(grammars::Arguments),
    /// Print a script that completes gramlab's commands in a shell
    #[command(
        after_help = "Example:\n  gramlab completions bash > ~/.local/share/bash-completion/completions/gramlab"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the `gramlab` command on this process's arguments. It is public only for the binary's sake.
pub fn run_command_line() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match &cli.command {
        None => workbench(&cli),
        Some(Command::Generate(arguments)) => generate::run(arguments),
        Some(Command::Parse(arguments)) => parse::run(arguments),
        Some(Command::Check(arguments)) => check::run(arguments),
        Some(Command::List(arguments)) => list::run(arguments),
        Some(Command::Compare(arguments)) => compare::run(arguments),
        Some(Command::Normalize(arguments)) => normalize::run(arguments),
        Some(Command::Convert(arguments)) => convert::run(arguments),
        Some(Command::Sheet(arguments)) => sheet::run(arguments),
        Some(Command::Test(arguments)) => test::run(arguments),
        Some(Command::Export(arguments)) => export::run(arguments),
        Some(Command::Repl(arguments)) => repl::run(arguments),
        #[cfg(feature = "server")]
        Some(Command::Serve(arguments)) => serve::run(arguments),
        Some(Command::Grammars(arguments)) => grammars::run(arguments),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "gramlab", &mut script);
            output::deliver(None, String::from_utf8_lossy(&script)).map(|()| Status::Yes)
        }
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

fn workbench(cli: &Cli) -> Outcome {
    let path = cli.grammar.clone().unwrap_or_else(|| PathBuf::from("math"));
    let mut project = cli.flags.open(&path).map_err(|mut failure| {
        let commands = Cli::command();
        let slip = likely(
            &path.to_string_lossy(),
            commands.get_subcommands().map(clap::Command::get_name),
        )
        .filter(|_| !path.exists());
        failure
            .errors
            .iter_mut()
            .zip(slip)
            .for_each(|(error, command)| {
                error.help = Some(format!("did you mean the command `{command}`?"))
            });
        failure
    })?;
    if !std::io::stdin().is_terminal() || !std::io::stdout().is_terminal() {
        let help = format!(
            "to print texts instead, run `gramlab generate {}`",
            path.display()
        );
        return Err(Diagnostic::error("the workbench needs a terminal")
            .help(help)
            .into());
    }
    project.workbook.grammar.start = cli.start.clone().or(project.workbook.grammar.start.take());
    project
        .workbook
        .set_seed(cli.seed.or(project.workbook.seed()));
    crate::workbench::run(project, cli.theme.as_deref())?;
    Ok(Status::Yes)
}
