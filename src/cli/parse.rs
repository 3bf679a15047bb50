//! `gramlab parse`

use std::path::PathBuf;

use super::args::{GrammarArgument, Loaded};
use super::output::{Ended, Outcome, Output, Status, paint, remark, tell};
use crate::files;
use crate::recognize::{Chart, Parse, Rejection};
use crate::report;
use crate::report::tree::{Form, TreeKind};
use crate::source::{Budget, Diagnostic, Limit, SourceFile, Sources};
use crate::tree::Json;

/// Say whether texts are in the language, and print their trees
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gramlab parse math --text '1+2*3' --format ast
  gramlab parse JSON.g4 data.json --format none
  gramlab parse math --text '1+2*3' --format svg --abstract > tree.svg")]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArgument,
    /// The files to parse [default: standard input]
    files: Vec<PathBuf>,
    /// Parse this text
    #[arg(long, allow_hyphen_values = true)]
    text: Option<String>,
    /// The start rule
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Take a file as it is: overlook neither its final line end nor its CRs, tabs and non-breaking spaces
    #[arg(long)]
    exact: bool,
    /// [default: tree, or none with --chart]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Print the abstract tree instead of the concrete one
    #[arg(long = "abstract")]
    is_abstract: bool,
    /// Print the Earley chart
    #[arg(long)]
    chart: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// An outline
    Tree,
    /// An outline of the abstract tree
    Ast,
    /// ANTLR's toStringTree
    Lisp,
    /// The verdict, the number of trees and the first tree
    Json,
    /// Graphviz
    Dot,
    /// A picture
    Svg,
    /// LaTeX; needs the packages forest, amssymb, lmodern and fontenc (T1)
    Forest,
    /// An Expression Tutor diagram of the abstract tree
    Tutor,
    /// Only the exit status
    None,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    let format = arguments.format.unwrap_or(if arguments.chart {
        Format::None
    } else {
        Format::Tree
    });
    if format == Format::Lisp && arguments.is_abstract {
        return Err(
            Diagnostic::error("`--format lisp` is ANTLR's concrete tree")
                .help("use `--format ast`")
                .into(),
        );
    }
    let mut printer = Printer {
        loaded: &loaded,
        arguments,
        format,
        out: Output::stdout(),
        budget: Budget::default(),
    };
    let mut status = Status::Yes;
    if let Some(text) = &arguments.text {
        status = printer.text(
            SourceFile {
                name: "<text>".to_owned(),
                text: text.clone(),
            },
            false,
        )?;
    }
    let standard_input =
        (arguments.text.is_none() && arguments.files.is_empty()).then(|| PathBuf::from("-"));
    for path in arguments.files.iter().chain(&standard_input) {
        let name = if path.as_os_str() == "-" {
            "<stdin>".to_owned()
        } else {
            path.display().to_string()
        };
        let read = if name == "<stdin>" {
            files::read_stream(std::io::stdin().lock(), &name, Limit::TextBytes)
        } else {
            files::read(path, Limit::TextBytes)
        };
        if arguments.files.len() > 1 && matches!(format, Format::Tree | Format::Ast) {
            printer.out.line(format_args!("{name}:"))?;
        }
        status = status.max(
            match read.map_err(Ended::from).and_then(|decoded| {
                printer.text(
                    SourceFile {
                        name,
                        text: decoded.text,
                    },
                    true,
                )
            }) {
                Err(Ended::Failed(failure)) => {
                    tell(failure.render(paint()));
                    Status::Unusable
                }
                outcome => outcome?,
            },
        );
    }
    printer.out.finish().map(|()| status)
}

struct Printer<'a> {
    loaded: &'a Loaded,
    arguments: &'a Arguments,
    format: Format,
    out: Output,
    budget: Budget,
}

impl Printer<'_> {
    fn text(&mut self, file: SourceFile, is_saved: bool) -> Outcome {
        let recognizer = &self.loaded.recognizer;
        let (verdict, note) = if is_saved && !self.arguments.exact {
            recognizer.parse_saved(&file.text, &self.budget)?
        } else {
            (recognizer.parse(&file.text, &self.budget)?, None)
        };
        note.iter().for_each(remark);
        if self.arguments.chart {
            self.chart(verdict.as_ref().map_or(&file.text, |parse| parse.text()))?;
        }
        match verdict {
            Ok(parse) => self.accepted(parse).map(|()| Status::Yes),
            Err(rejection) => self.rejected(&rejection, file).map(|()| Status::No),
        }
    }

    fn chart(&mut self, text: &str) -> Outcome<()> {
        let chart = Chart::new(&self.loaded.recognizer, text, &self.budget)?;
        for (at, row) in chart
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| !row.items.is_empty())
        {
            self.out.line(report::chart::heading(&chart, at, text))?;
            row.items.iter().try_for_each(|item| {
                self.out
                    .line(format_args!("  {}", report::chart::item(&chart, *item)))
            })?;
        }
        Ok(())
    }

    fn rejected(&mut self, rejection: &Rejection, file: SourceFile) -> Outcome<()> {
        if self.format == Format::Json {
            return self.out.line(format_args!(
                r#"{{"accepted":false,"error":{}}}"#,
                rejection.to_json()
            ));
        }
        self.out.flush()?;
        tell(rejection.diagnostic().render(&Sources::of(file), paint()));
        Ok(())
    }

    fn accepted(&mut self, parse: Parse) -> Outcome<()> {
        let (kind, form) = match self.format {
            Format::None => return Ok(()),
            Format::Ast => (TreeKind::Abstract, Form::Outline),
            Format::Tutor => (TreeKind::Abstract, Form::Tutor),
            Format::Tree => (TreeKind::Concrete, Form::Outline),
            Format::Lisp => (TreeKind::Concrete, Form::Lisp),
            Format::Json => (TreeKind::Concrete, Form::Json),
            Format::Dot => (TreeKind::Concrete, Form::Dot),
            Format::Svg => (TreeKind::Concrete, Form::Svg),
            Format::Forest => (TreeKind::Concrete, Form::Forest),
        };
        let count = (form == Form::Json)
            .then(|| parse.count(&self.budget))
            .transpose()?;
        if parse.is_ambiguous() && count.is_none() {
            remark(
                &Diagnostic::note("the text is ambiguous, and this is its first tree")
                    .help("`--format json` counts them"),
            );
        }
        let tree = parse.into_tree(&self.loaded.recognizer)?;
        let wants_abstract = kind == TreeKind::Abstract || self.arguments.is_abstract;
        let abstraction = wants_abstract
            .then(|| {
                self.loaded
                    .project
                    .workbook
                    .abstraction(self.loaded.grammar())
            })
            .transpose()?;
        let abstracted = abstraction.map(|abstraction| abstraction.apply(&tree));
        match (count, &abstracted) {
            (Some(count), _) => {
                let tree = abstracted
                    .as_ref()
                    .map_or(Json::Concrete(&tree), Json::Abstract);
                self.out.line(format_args!(
                    r#"{{"accepted":true,"trees":"{count}","tree":{tree}}}"#
                ))
            }
            (None, abstracted) => self.out.put(form.render(&tree, abstracted.as_ref())),
        }
    }
}
