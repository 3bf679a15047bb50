//! `gramlab repl`

use std::io::IsTerminal;

use rustyline::error::ReadlineError;

use super::args::{GrammarArgument, Loaded};
use super::output::{Ended, Outcome, Output, Status, paint, refused, tell};
use crate::files;
use crate::generate::Generator;
use crate::report::tree::{Form, TreeKind};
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

struct Repl<'a> {
    argument: &'a GrammarArgument,
    start: Option<String>,
    loaded: Loaded,
    kind: TreeKind,
    out: Output,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    let mut repl = Repl {
        argument: &arguments.grammar,
        start: arguments.start.clone(),
        loaded,
        kind: TreeKind::Concrete,
        out: Output::stdout(),
    };
    let unreadable =
        |error: ReadlineError| Diagnostic::error(format!("cannot read a line: {error}"));
    let (mut editor, is_typed) = (
        rustyline::DefaultEditor::new().map_err(unreadable)?,
        std::io::stdin().is_terminal(),
    );
    // History is a convenience, so a folder that cannot be written is no reason to stop.
    let history = files::state_folder()
        .filter(|folder| is_typed && std::fs::create_dir_all(folder).is_ok())
        .map(|folder| folder.join("history"));
    history
        .iter()
        .for_each(|path| drop(editor.load_history(path)));
    if is_typed {
        tell("Type a text to parse it. :help lists the commands.");
    }
    loop {
        let start = crate::source::words::visible(
            &repl
                .loaded
                .grammar()
                .rule(repl.loaded.recognizer.cfg.start)
                .name,
        );
        let line = match editor.readline(&if is_typed {
            format!("{start}> ")
        } else {
            String::new()
        }) {
            Ok(line) if matches!(line.trim(), ":quit" | ":q") => break,
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(unreadable(error).into()),
        };
        drop(editor.add_history_entry(&line));
        history
            .iter()
            .for_each(|path| drop(editor.append_history(path)));
        match repl.answer(&line).and_then(|()| repl.out.flush()) {
            Err(Ended::Failed(failure)) => tell(failure.render(paint())),
            outcome => outcome?,
        }
    }
    repl.out.finish().map(|()| Status::Yes)
}

impl Repl<'_> {
    fn answer(&mut self, line: &str) -> Outcome<()> {
        let Some(command) = line.strip_prefix(':').filter(|rest| !rest.starts_with(':')) else {
            return self.parse(line.strip_prefix(':').unwrap_or(line));
        };
        match command
            .trim()
            .split_once(' ')
            .map_or((command.trim(), ""), |(word, rest)| (word, rest.trim()))
        {
            ("generate" | "gen" | "g", seed) => self.generate(seed),
            ("start" | "s", rule) if !rule.is_empty() => self.load(Some(rule.to_owned())),
            ("reload" | "r", "") => self.load(self.start.clone()),
            (word @ ("tree" | "ast"), "") => {
                self.kind = if word == "ast" {
                    TreeKind::Abstract
                } else {
                    TreeKind::Concrete
                };
                Ok(())
            }
            ("help" | "h" | "?", _) => self.out.line(HELP),
            _ => Err(Diagnostic::error(format!("`:{command}` is not a command"))
                .help("`:help` lists them")
                .into()),
        }
    }

    /// On an error, the grammar stays as it was.
    fn load(&mut self, start: Option<String>) -> Outcome<()> {
        (self.loaded, self.start) = (self.argument.load(start.as_deref())?, start);
        let grammar = self.loaded.grammar();
        self.out.line(format_args!(
            "{} is loaded, with the start rule `{}`",
            grammar.name,
            grammar.rule(self.loaded.recognizer.cfg.start).name
        ))
    }

    fn generate(&mut self, seed: &str) -> Outcome<()> {
        let seed = if seed.is_empty() {
            files::random_seed()
        } else {
            seed.parse()
                .map_err(|_| Diagnostic::error("a seed is a whole number"))?
        };
        let (constraints, budget) = (
            self.loaded.project.workbook.constraints(),
            Budget::default(),
        );
        let item = Generator::build(&self.loaded.recognizer, &constraints, &budget)
            .and_then(|generator| generator.run(seed, &budget));
        let item = item.map_err(|refusal| refused(refusal, &self.loaded.reading.sources))?;
        for note in item.notes() {
            super::output::remark(&Diagnostic::note(note));
        }
        item.warnings()
            .for_each(|warning| super::output::remark(&Diagnostic::warning(warning)));
        self.out
            .line(format_args!("{}\nseed {seed}", item.text()))?;
        self.parse(item.text())
    }

    fn parse(&mut self, text: &str) -> Outcome<()> {
        let (recognizer, budget) = (&self.loaded.recognizer, Budget::default());
        match recognizer.parse(text, &budget)? {
            Ok(parse) => {
                self.out.line(format_args!(
                    "✓ accepted, with {}",
                    parse.count(&budget)?.in_words()
                ))?;
                let tree = parse.into_tree(recognizer)?;
                let abstraction = (self.kind == TreeKind::Abstract)
                    .then(|| {
                        self.loaded
                            .project
                            .workbook
                            .abstraction(&recognizer.grammar)
                    })
                    .transpose()?;
                self.out.put(
                    Form::Outline.render(
                        &tree,
                        abstraction
                            .map(|abstraction| abstraction.apply(&tree))
                            .as_ref(),
                    ),
                )
            }
            Err(rejection) => {
                let sources = Sources::of(SourceFile {
                    name: "<line>".to_owned(),
                    text: text.to_owned(),
                });
                self.out.line(format_args!(
                    "✗ rejected\n{}",
                    rejection.diagnostic().render(&sources, Paint::Plain)
                ))
            }
        }
    }
}
