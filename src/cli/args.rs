//! The arguments by which a command is told its grammar and its texts.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use super::output::remark;
use crate::files::{self, Project};
use crate::notation::{Habit, Notation, Switch};
use crate::operations::Loaded;
use crate::source::{Budget, Diagnostic, Failure, Limit, SourceFile};

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";
/// What messages call the value of `--text`.
pub const TEXT_NAME: &str = "<text>";

/// What messages call the text at `path`.
pub fn text_name(path: &Path) -> String {
    if path.as_os_str() == STANDARD_INPUT {
        "<stdin>".to_owned()
    } else {
        path.display().to_string()
    }
}

pub fn read_text(path: &Path) -> Result<SourceFile, Diagnostic> {
    let name = text_name(path);
    let decoded = if path.as_os_str() == STANDARD_INPUT {
        files::read_stream(io::stdin().lock(), &name, Limit::TextBytes)?
    } else {
        files::read(path, Limit::TextBytes)?
    };
    Ok(SourceFile {
        name,
        text: decoded.text,
    })
}

#[derive(Args, Clone)]
pub struct ReadingFlags {
    /// Read the grammar in this notation, whatever its extension and content
    #[arg(long)]
    pub notation: Option<Notation>,
    /// Let a grammar without a lexer skip spaces between its terminals
    #[arg(long, overrides_with = "no_skip_whitespace")]
    pub skip_whitespace: bool,
    /// Let spaces count, even in a grammar that seems to be about tokens
    #[arg(long)]
    pub no_skip_whitespace: bool,
    #[arg(long, value_name = "SWITCH", value_delimiter = ',', value_parser = switch)]
    #[arg(help = assume_help(), long_help = long_assume_help())]
    pub assume: Vec<Switch>,
    /// Give the texts of a token that has no rule, such as colour='red|blue'
    #[arg(long = "token", value_name = "NAME=REGEX", value_parser = declared_token)]
    pub tokens: Vec<DeclaredToken>,
}

#[derive(Clone)]
pub struct DeclaredToken {
    name: String,
    regex: String,
}

fn declared_token(text: &str) -> Result<DeclaredToken, &'static str> {
    match text.split_once('=') {
        Some((name, regex)) if !name.trim().is_empty() && !regex.is_empty() => Ok(DeclaredToken {
            name: name.trim().to_owned(),
            regex: regex.to_owned(),
        }),
        _ => Err("write a name, `=` and a regex, such as number=[0-9]+"),
    }
}

fn switch(text: &str) -> Result<Switch, String> {
    text.trim().parse()
}

const ABOUT_ASSUME: &str = "Overrule what `check` says is assumed; `no-` before a switch denies it";

fn affirmed_switches() -> impl Iterator<Item = Switch> {
    let habits = Habit::ALL.iter();
    habits.map(|&habit| Switch { habit, is_on: true })
}

fn assume_help() -> String {
    let names: Vec<String> = affirmed_switches().map(|own| own.to_string()).collect();
    format!("{ABOUT_ASSUME} [possible values: {}]", names.join(", "))
}

fn long_assume_help() -> String {
    let mut help = format!("{ABOUT_ASSUME}. Commas part several.\n\nPossible values:");
    for switch in affirmed_switches() {
        help += &format!("\n- {switch}: {}", switch.in_words());
    }
    help
}

impl ReadingFlags {
    /// Opens what `path` names. A flag wins over what a workbook says.
    pub fn open(&self, path: &Path) -> Result<Project, Failure> {
        Project::open(path).map(|project| self.applied_to(project))
    }

    pub fn applied_to(&self, mut project: Project) -> Project {
        let grammar = &mut project.workbook.grammar;
        grammar.notation = self.notation.or(grammar.notation);
        for switch in &self.assume {
            grammar.settle(*switch);
        }
        if self.skip_whitespace || self.no_skip_whitespace {
            grammar.skip_whitespace = Some(self.skip_whitespace);
        }
        for DeclaredToken { name, regex } in &self.tokens {
            grammar.tokens.insert(name.clone(), regex.clone());
        }
        project
    }

    /// Loads a grammar, and says which switches and tokens have no effect on it.
    pub fn load(&self, path: &Path, start: Option<&str>) -> Result<Loaded, Failure> {
        let loaded = self.load_quietly(path, start)?;
        for unheeded in &loaded.reading.unheeded {
            remark(&unheeded.note());
        }
        Ok(loaded)
    }

    pub fn load_quietly(&self, path: &Path, start: Option<&str>) -> Result<Loaded, Failure> {
        Loaded::new(self.open(path)?, start, &Budget::default())
    }
}

#[derive(Args)]
pub struct GrammarArgument {
    /// A grammar file, a workbook, or the name of a built-in
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,
    #[command(flatten)]
    pub flags: ReadingFlags,
}

impl GrammarArgument {
    pub fn open(&self) -> Result<Project, Failure> {
        self.flags.open(&self.path)
    }

    pub fn load(&self, start: Option<&str>) -> Result<Loaded, Failure> {
        self.flags.load(&self.path, start)
    }
}
