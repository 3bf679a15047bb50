//! `gramlab parse`

use std::path::{Path, PathBuf};

use super::args::{GrammarArgument, STANDARD_INPUT, TEXT_NAME, read_text, text_name};
use super::output::{CommandResult, EarlyEnd, Output, Status, paint, remark, tell};
use crate::operations::{JsonTrees, Loaded, Valuation, accepted_json, rejected_json};
use crate::recognize::{Chart, Parse, Rejection, Verdict};
use crate::report::chart as chart_words;
use crate::report::tree::{TreeFormat, TreeKind};
use crate::source::{Budget, Diagnostic, SourceFile, Sources};
use crate::tree::{AbstractTree, Tree};

/// Say whether texts are in the language, and print their trees
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gramlab parse math --text '1+2*3' --format ast
  gramlab parse math --text '1+x*3' --given 'x = 2' --values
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
    /// Take a file as it is: overlook neither its final line end nor its CRs, tabs and
    /// non-breaking spaces
    #[arg(long)]
    exact: bool,
    /// [default: tree, or none with --chart]
    #[arg(long, value_enum)]
    format: Option<ParseFormat>,
    /// Print the abstract tree instead of the concrete one
    #[arg(long = "abstract")]
    is_abstract: bool,
    /// Print the abstract tree with types and values, which an outline has only on request
    #[arg(long)]
    values: bool,
    /// Print no types and values, though the grammar has a meaning
    #[arg(long, conflicts_with_all = ["values", "given"])]
    no_values: bool,
    /// A declaration in the grammar's language, such as 'x = 3'; implies --values
    #[arg(long, value_name = "DECLARATION", allow_hyphen_values = true)]
    given: Vec<String>,
    /// Print the Earley chart
    #[arg(long)]
    chart: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum ParseFormat {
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

impl Arguments {
    fn format(&self) -> ParseFormat {
        match self.format {
            Some(format) => format,
            None if self.chart => ParseFormat::None,
            None => ParseFormat::Tree,
        }
    }

    fn asks_for_values(&self) -> bool {
        self.values || !self.given.is_empty()
    }

    /// Programs read the outline, so it stays as it was released.
    fn has_values_by_default(&self) -> bool {
        let is_left_plain = matches!(
            self.format(),
            ParseFormat::Tree | ParseFormat::Ast | ParseFormat::None
        );
        self.tree_kind() == TreeKind::Abstract && !is_left_plain && !self.no_values
    }

    fn tree_kind(&self) -> TreeKind {
        let is_always_abstract = matches!(self.format(), ParseFormat::Ast | ParseFormat::Tutor);
        if self.is_abstract || self.asks_for_values() || is_always_abstract {
            TreeKind::Abstract
        } else {
            TreeKind::Concrete
        }
    }

    fn paths(&self) -> Vec<&Path> {
        if self.text.is_none() && self.files.is_empty() {
            return vec![Path::new(STANDARD_INPUT)];
        }
        self.files.iter().map(PathBuf::as_path).collect()
    }
}

pub fn run(arguments: &Arguments) -> CommandResult {
    let loaded = arguments.grammar.load(arguments.start.as_deref())?;
    if arguments.format() == ParseFormat::Lisp && arguments.tree_kind() == TreeKind::Abstract {
        let error = Diagnostic::error("`--format lisp` is ANTLR's concrete tree");
        return Err(error.help("use `--format ast`").into());
    }
    let mut session = ParseSession {
        loaded: &loaded,
        arguments,
        valuation: valuation(arguments, &loaded)?,
        out: Output::stdout(),
        budget: Budget::default(),
    };
    let mut status = Status::Yes;
    if let Some(text) = &arguments.text {
        let file = SourceFile {
            name: TEXT_NAME.to_owned(),
            text: text.clone(),
        };
        status = session.parse_exactly(file)?;
    }
    for path in arguments.paths() {
        status = status.max(session.parse_path(path)?);
    }
    session.out.finish()?;
    Ok(status)
}

/// What gives the trees their values. A faulty meaning stops only one who asks for them.
fn valuation(arguments: &Arguments, loaded: &Loaded) -> CommandResult<Option<Valuation>> {
    let find = || Valuation::of(&loaded.project.workbook, loaded.grammar(), &arguments.given);
    if arguments.asks_for_values() {
        Ok(Some(find().map_err(|error| loaded.failure(error))?))
    } else if arguments.has_values_by_default() {
        Ok(find().ok())
    } else {
        Ok(None)
    }
}

/// Parses one text after another, and prints what the arguments ask for.
struct ParseSession<'a> {
    loaded: &'a Loaded,
    arguments: &'a Arguments,
    valuation: Option<Valuation>,
    out: Output,
    budget: Budget,
}

impl ParseSession<'_> {
    /// A file that cannot be used is reported, and does not keep the others from being parsed.
    fn parse_path(&mut self, path: &Path) -> CommandResult {
        let is_outline = matches!(
            self.arguments.format(),
            ParseFormat::Tree | ParseFormat::Ast
        );
        if is_outline && self.arguments.files.len() > 1 {
            self.out.line(format_args!("{}:", text_name(path)))?;
        }
        let result = match read_text(path) {
            Ok(file) => self.parse_saved(file),
            Err(error) => Err(error.into()),
        };
        if let Err(EarlyEnd::Failed(failure)) = &result {
            tell(failure.render(paint()));
            return Ok(Status::Unusable);
        }
        result
    }

    /// Overlooks how the file was saved, unless the user has asked not to.
    fn parse_saved(&mut self, file: SourceFile) -> CommandResult {
        if self.arguments.exact {
            return self.parse_exactly(file);
        }
        let (verdict, overlooked) = self
            .loaded
            .recognizer
            .parse_saved(&file.text, &self.budget)?;
        if let Some(note) = &overlooked {
            remark(note);
        }
        self.print_verdict(verdict, file)
    }

    fn parse_exactly(&mut self, file: SourceFile) -> CommandResult {
        let verdict = self.loaded.recognizer.parse(&file.text, &self.budget)?;
        self.print_verdict(verdict, file)
    }

    fn print_verdict(&mut self, verdict: Verdict, file: SourceFile) -> CommandResult {
        match verdict {
            Ok(parse) => {
                self.print_chart_if_wanted(parse.text())?;
                self.print_accepted(parse)?;
                Ok(Status::Yes)
            }
            Err(rejection) => {
                self.print_chart_if_wanted(&file.text)?;
                self.print_rejected(&rejection, file)?;
                Ok(Status::No)
            }
        }
    }

    fn print_chart_if_wanted(&mut self, text: &str) -> CommandResult<()> {
        if !self.arguments.chart {
            return Ok(());
        }
        let chart = Chart::new(&self.loaded.recognizer, text, &self.budget)?;
        for (number, row) in chart.rows.iter().enumerate() {
            if !row.items.is_empty() {
                self.out.line(chart_words::heading(&chart, number, text))?;
            }
            for item in &row.items {
                self.out
                    .line(format_args!("  {}", chart_words::item(&chart, *item)))?;
            }
        }
        Ok(())
    }

    fn print_rejected(&mut self, rejection: &Rejection, file: SourceFile) -> CommandResult<()> {
        if self.arguments.format() == ParseFormat::Json {
            return self.out.line(rejected_json(rejection));
        }
        // What was printed so far comes before the error, if both go to one screen.
        self.out.flush()?;
        let is_for_a_space = self
            .loaded
            .recognizer
            .rejects_all_spaces(rejection, &file.text);
        tell(rejection.diagnostic().render(&Sources::of(file), paint()));
        if is_for_a_space {
            let note =
                Diagnostic::note("this grammar skips no spaces, and no terminal starts with one");
            remark(&note.help("`--skip-whitespace` allows them between its symbols"));
        }
        Ok(())
    }

    fn print_accepted(&mut self, parse: Parse) -> CommandResult<()> {
        let form = match self.arguments.format() {
            ParseFormat::None => return Ok(()),
            ParseFormat::Json => return self.print_json(parse),
            ParseFormat::Tree | ParseFormat::Ast => TreeFormat::Outline,
            ParseFormat::Lisp => TreeFormat::Lisp,
            ParseFormat::Dot => TreeFormat::Dot,
            ParseFormat::Svg => TreeFormat::Svg,
            ParseFormat::Forest => TreeFormat::Forest,
            ParseFormat::Tutor => TreeFormat::Tutor,
        };
        if parse.is_ambiguous() {
            let note = Diagnostic::note("the text is ambiguous, and this is its first tree");
            remark(&note.help("`--format json` counts them"));
        }
        let tree = parse.into_tree(&self.loaded.recognizer)?;
        let abstracted = self.abstracted(&tree)?;
        self.out.put(form.render(&tree, abstracted.as_ref()))
    }

    /// The abstract tree, if that is wanted, with its values if they are wanted and known.
    fn abstracted(&self, tree: &Tree) -> Result<Option<AbstractTree>, Diagnostic> {
        match self.valuation.as_ref().map(|own| own.tree(tree)) {
            Some(Ok(valued)) => return Ok(Some(valued)),
            Some(Err(fault)) if self.arguments.asks_for_values() => {
                let message = format!("the tree has no values: {}", fault.message);
                remark(&Diagnostic::warning(message));
            }
            _ => {}
        }
        self.loaded.abstracted(tree, self.arguments.tree_kind())
    }

    fn print_json(&mut self, parse: Parse) -> CommandResult<()> {
        let count = parse.count(&self.budget)?;
        let tree = parse.into_tree(&self.loaded.recognizer)?;
        let abstracted = self.abstracted(&tree)?;
        let trees = match &abstracted {
            Some(abstracted) => JsonTrees::Abstract(abstracted),
            None => JsonTrees::Concrete(&tree),
        };
        self.out.line(accepted_json(&count, trees))
    }
}
