//! `gramlab repl`

use std::fs;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::args::GrammarArgument;
use super::output::{CommandResult, EarlyEnd, Output, Status, paint, remark, tell};
use crate::files;
use crate::operations::{Loaded, generate_one, start_rule};
use crate::recognize::{Parse, Rejection};
use crate::report::tree::{TreeFormat, TreeKind};
use crate::report::value::outcome_in_lines;
use crate::source::words::visible;
use crate::source::{Budget, Diagnostic, Paint, SourceFile, Sources};

/// Parse a line at a time
#[derive(clap::Args)]
#[command(after_help = "Example:\n  gramlab repl math")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

const HELP: &str = "Type a text to parse it, or one of these:
  :generate [SEED]  generate a text
  :start RULE       change the start rule
  :reload           read the grammar again
  :tree, :ast       show concrete or abstract trees
  :help, :quit      Ctrl+D quits too
To parse a text that starts with a colon, type one more before it.";

pub fn run(arguments: &Arguments) -> CommandResult {
    let mut repl = Repl {
        argument: &arguments.grammar,
        start: arguments.start.clone(),
        loaded: arguments.grammar.load(arguments.start.as_deref())?,
        tree_kind: TreeKind::Concrete,
        out: Output::stdout(),
    };
    let mut reader = LineReader::new()?;
    if reader.is_typed {
        tell("Type a text to parse it. :help lists the commands.");
    }
    while let Some(line) = reader.next_line(start_rule(&repl.loaded.recognizer))? {
        let result = repl.answer(&line).and_then(|()| repl.out.flush());
        match result {
            // A line that fails is no reason to stop.
            Err(EarlyEnd::Failed(failure)) => tell(failure.render(paint())),
            other => other?,
        }
    }
    repl.out.finish()?;
    Ok(Status::Yes)
}

/// Reads lines, with a prompt and a history if a person types them.
///
/// The history is a convenience, so a failure to keep it is passed over.
struct LineReader {
    editor: DefaultEditor,
    is_typed: bool,
    history: Option<PathBuf>,
}

impl LineReader {
    fn new() -> Result<Self, Diagnostic> {
        let mut editor = DefaultEditor::new().map_err(unreadable)?;
        let is_typed = io::stdin().is_terminal();
        let history = if is_typed { history_file() } else { None };
        if let Some(path) = &history {
            let _ = editor.load_history(path);
        }
        Ok(Self {
            editor,
            is_typed,
            history,
        })
    }

    /// `None` when the user quits, or the input ends. The prompt names the start rule.
    fn next_line(&mut self, start: &str) -> Result<Option<String>, Diagnostic> {
        let prompt = if self.is_typed {
            format!("{}> ", visible(start))
        } else {
            String::new()
        };
        loop {
            match self.editor.readline(&prompt) {
                Ok(line) if matches!(line.trim(), ":quit" | ":q") => return Ok(None),
                Ok(line) => {
                    self.remember(&line);
                    return Ok(Some(line));
                }
                // Ctrl+C gives up only the line that is being typed.
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(unreadable(error)),
            }
        }
    }

    fn remember(&mut self, line: &str) {
        let _ = self.editor.add_history_entry(line);
        if let Some(path) = &self.history {
            let _ = self.editor.append_history(path);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let folder = files::state_folder()?;
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

fn unreadable(error: ReadlineError) -> Diagnostic {
    Diagnostic::error(format!("cannot read a line: {error}"))
}

struct Repl<'a> {
    argument: &'a GrammarArgument,
    /// The start rule that the user has chosen, if any.
    start: Option<String>,
    loaded: Loaded,
    tree_kind: TreeKind,
    out: Output,
}

impl Repl<'_> {
    fn answer(&mut self, line: &str) -> CommandResult<()> {
        match line.strip_prefix(':') {
            Some(text) if text.starts_with(':') => self.parse(text),
            Some(command) => self.obey(command),
            None => self.parse(line),
        }
    }

    fn obey(&mut self, command: &str) -> CommandResult<()> {
        let trimmed = command.trim();
        let (word, rest) = trimmed.split_once(' ').unwrap_or((trimmed, ""));
        match (word, rest.trim()) {
            ("generate" | "gen" | "g", seed) => self.generate(seed)?,
            ("start" | "s", rule) if !rule.is_empty() => self.load(Some(rule.to_owned()))?,
            ("reload" | "r", "") => self.load(self.start.clone())?,
            ("tree", "") => self.tree_kind = TreeKind::Concrete,
            ("ast", "") => self.tree_kind = TreeKind::Abstract,
            ("help" | "h" | "?", _) => self.out.line(HELP)?,
            _ => {
                let error = Diagnostic::error(format!("`:{command}` is not a command"));
                return Err(error.help("`:help` lists them").into());
            }
        }
        Ok(())
    }

    /// On an error, the grammar stays as it was.
    fn load(&mut self, start: Option<String>) -> CommandResult<()> {
        self.loaded = self.argument.load(start.as_deref())?;
        self.start = start;
        let name = &self.loaded.grammar().name;
        let start = start_rule(&self.loaded.recognizer);
        self.out.line(format_args!(
            "{name} is loaded, with the start rule `{start}`"
        ))
    }

    fn generate(&mut self, seed: &str) -> CommandResult<()> {
        let seed = if seed.is_empty() {
            files::random_seed()
        } else {
            seed.parse()
                .map_err(|_| Diagnostic::error("a seed is a whole number"))?
        };
        let loaded = &self.loaded;
        let constraints = loaded.project.workbook.constraints();
        let meaning = loaded.project.workbook.meaning(loaded.grammar());
        let meaning = meaning.map_err(|error| loaded.failure(error))?;
        let item = generate_one(
            &loaded.recognizer,
            meaning.as_ref(),
            &constraints,
            seed,
            &Budget::default(),
        )
        .map_err(|refusal| loaded.failure(refusal))?;
        for note in item.notes() {
            remark(&Diagnostic::note(note));
        }
        for warning in item.warnings() {
            remark(&Diagnostic::warning(warning));
        }
        self.out
            .line(format_args!("{}\nseed {seed}", item.text()))?;
        self.out.put(outcome_in_lines(&item))?;
        self.parse(item.text())
    }

    fn parse(&mut self, text: &str) -> CommandResult<()> {
        let budget = Budget::default();
        match self.loaded.recognizer.parse(text, &budget)? {
            Ok(parse) => self.print_accepted(parse, &budget),
            Err(rejection) => self.print_rejected(&rejection, text),
        }
    }

    fn print_accepted(&mut self, parse: Parse, budget: &Budget) -> CommandResult<()> {
        let trees = parse.count(budget)?.in_words();
        self.out.line(format_args!("✓ accepted, with {trees}"))?;
        let tree = parse.into_tree(&self.loaded.recognizer)?;
        let abstracted = self.loaded.abstracted(&tree, self.tree_kind)?;
        self.out
            .put(TreeFormat::Outline.render(&tree, abstracted.as_ref()))
    }

    fn print_rejected(&mut self, rejection: &Rejection, text: &str) -> CommandResult<()> {
        let sources = Sources::of(SourceFile {
            name: "<line>".to_owned(),
            text: text.to_owned(),
        });
        let why = rejection.diagnostic().render(&sources, Paint::Plain);
        self.out.line(format_args!("✗ rejected\n{why}"))
    }
}
