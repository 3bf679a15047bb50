//! The command line. Each command has a file, with its `Arguments` and its `run`.
//!
//! The comments on the arguments are the text of `--help`.

mod args;
mod check;
mod compare;
mod constraints;
mod convert;
mod eval;
mod export;
mod generate;
mod grammars;
mod list;
mod normalize;
mod output;
mod parse;
mod progress;
mod repl;
#[cfg(feature = "server")]
mod serve;
mod sheet;
mod test;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf, is_separator};
use std::process::ExitCode;

use args::ReadingFlags;
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use output::{CommandResult, EarlyEnd, Status, deliver, paint, tell};

use crate::files::Project;
use crate::source::words::likely;
use crate::source::{Diagnostic, Failure};
use crate::workbench;
use crate::workbook::BUILTINS;

/// What the workbench opens when no grammar is named.
const DEFAULT_GRAMMAR: &str = "math";

/// A workbench for grammars: generate texts, parse them, and make exercises with answer keys
#[derive(Parser)]
#[command(name = "gramlab", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Examples:
  gramlab                          open the workbench on the math grammar
  gramlab Expr.g4                  open it on a grammar of your own, or begin one
  gramlab generate math -n 5 --min-depth 5
  gramlab parse math --text '1+2*3' --format ast
  gramlab eval math --text '1+2*3' --steps
  gramlab sheet math -n 5 --students 30 -o sheet.html

Exit status: 0 yes, 1 no, 2 unusable input or usage.")]
struct Cli {
    /// What to open in the workbench: a grammar file, a workbook, or the name of a built-in
    /// [default: math]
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
    Eval(eval::Arguments),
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
    #[command(after_help = "Example:
  gramlab completions bash > ~/.local/share/bash-completion/completions/gramlab")]
    Completions {
        shell: Shell,
    },
}

/// Runs the `gramlab` command on this process's arguments. It is public only for the binary's
/// sake.
pub fn run_command_line() -> ExitCode {
    let cli = Cli::parse();
    let result = match &cli.command {
        Some(command) => run(command),
        None => open_workbench(&cli),
    };
    let status = match result {
        Ok(status) => status,
        Err(EarlyEnd::PipeClosed) => Status::Yes,
        Err(EarlyEnd::Failed(failure)) => {
            tell(failure.render(paint()));
            Status::Unusable
        }
    };
    ExitCode::from(status as u8)
}

fn run(command: &Command) -> CommandResult {
    match command {
        Command::Generate(arguments) => generate::run(arguments),
        Command::Parse(arguments) => parse::run(arguments),
        Command::Eval(arguments) => eval::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::List(arguments) => list::run(arguments),
        Command::Compare(arguments) => compare::run(arguments),
        Command::Normalize(arguments) => normalize::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
        Command::Sheet(arguments) => sheet::run(arguments),
        Command::Test(arguments) => test::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Repl(arguments) => repl::run(arguments),
        #[cfg(feature = "server")]
        Command::Serve(arguments) => serve::run(arguments),
        Command::Grammars(arguments) => grammars::run(arguments),
        Command::Completions { shell } => print_completions(*shell),
    }
}

fn print_completions(shell: Shell) -> CommandResult {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gramlab", &mut script);
    deliver(None, String::from_utf8_lossy(&script))?;
    Ok(Status::Yes)
}

fn open_workbench(cli: &Cli) -> CommandResult {
    let path = cli.grammar.as_deref().unwrap_or(Path::new(DEFAULT_GRAMMAR));
    let has_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    let project = if has_terminal && is_new_name(path) {
        Project::begin(path)?
    } else {
        Project::open(path).map_err(|failure| {
            let failure = suggest_command(failure, path);
            if has_terminal {
                suggest_beginning(failure, path)
            } else {
                failure
            }
        })?
    };
    let mut project = cli.flags.applied_to(project);
    if !has_terminal {
        let help = format!(
            "to print texts instead, run `gramlab generate {}`",
            path.display()
        );
        return Err(Diagnostic::error("the workbench needs a terminal")
            .help(help)
            .into());
    }
    if cli.start.is_some() {
        project.workbook.grammar.start = cli.start.clone();
    }
    if cli.seed.is_some() {
        project.workbook.set_seed(cli.seed);
    }
    workbench::run(project, cli.theme.as_deref())?;
    Ok(Status::Yes)
}

/// Whether `path` names a file to begin. A bare word that is like the name of a built-in or of a
/// command is taken for that.
fn is_new_name(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let cli = Cli::command();
    let commands = cli.get_subcommands().map(clap::Command::get_name);
    let known = commands.chain(BUILTINS.iter().map(|builtin| builtin.name()));
    let is_bare = !name.contains('.') && !name.contains(is_separator);
    let is_slip = is_bare && likely(&name, known).is_some();
    !is_slip && path.try_exists().is_ok_and(|exists| !exists)
}

/// A mistyped command is taken for the name of a grammar, which then cannot be opened.
fn suggest_command(mut failure: Failure, path: &Path) -> Failure {
    let cli = Cli::command();
    let names = cli.get_subcommands().map(clap::Command::get_name);
    if !path.exists()
        && let Some(command) = likely(&path.to_string_lossy(), names)
        && let Some(error) = failure.errors.first_mut()
    {
        error.help = Some(format!("did you mean the command `{command}`?"));
    }
    failure
}

/// A word that was taken for a slip may have been meant as a new name.
fn suggest_beginning(mut failure: Failure, path: &Path) -> Failure {
    if path.extension().is_none() && !path.exists() {
        let name = path.display();
        let note = format!("`gramlab {name}.txt` begins a new grammar");
        failure.errors.push(Diagnostic::note(note));
    }
    failure
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_for_a_builtin_or_a_command_is_no_new_name() {
        for name in ["dyck.txt", "dyck", "math.g4", "./mth"] {
            assert!(is_new_name(Path::new(name)), "{name}");
        }
        for name in ["math", "mth", "genrate", "Cargo.toml", "src"] {
            assert!(!is_new_name(Path::new(name)), "{name}");
        }
    }
}
