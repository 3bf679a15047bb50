//! The arguments that several commands share.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::output::{Outcome, refused};
use crate::files::{self, Project};
use crate::generate::{Constraints, Generator, split_values};
use crate::grammar::Grammar;
use crate::notation::{Notation, Reading};
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Failure};

#[derive(Args, Clone, Copy, Default)]
pub struct ReadingFlags {
    /// Read the grammar in this notation, whatever its extension and content
    #[arg(long)]
    pub notation: Option<Notation>,
    /// Let a grammar without a lexer skip spaces between its terminals
    #[arg(long)]
    pub skip_whitespace: bool,
}

impl ReadingFlags {
    pub fn open(self, path: &Path) -> Result<Project, Failure> {
        let mut project = Project::open(path)?;
        let grammar = &mut project.workbook.grammar;
        grammar.notation = self.notation.or(grammar.notation);
        grammar.skip_whitespace |= self.skip_whitespace;
        Ok(project)
    }

    pub fn load(self, path: &Path, start: Option<&str>) -> Result<Loaded, Failure> {
        let project = self.open(path)?;
        let reading = project.read();
        let recognizer = Recognizer::of(
            &reading,
            start.or(project.workbook.grammar.start.as_deref()),
            &Budget::default(),
        )?;
        Ok(Loaded {
            project,
            reading,
            recognizer,
        })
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
    pub fn load(&self, start: Option<&str>) -> Result<Loaded, Failure> {
        self.flags.load(&self.path, start)
    }
}

pub struct Loaded {
    pub project: Project,
    pub reading: Reading,
    pub recognizer: Arc<Recognizer>,
}

impl Loaded {
    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.recognizer.grammar
    }

    /// Refuses to let an output replace one of the files that were read.
    pub fn guard(&self, outputs: &[Option<&Path>]) -> Result<(), Diagnostic> {
        let grammars = self
            .reading
            .sources
            .files()
            .iter()
            .filter(|_| self.project.file.is_some())
            .map(|file| Path::new(&file.name));
        let mut taken: Vec<PathBuf> = grammars
            .chain(
                self.project
                    .home
                    .iter()
                    .map(|home| home.stored().path.as_path()),
            )
            .map(files::resolved)
            .collect();
        for path in outputs
            .iter()
            .flatten()
            .filter(|path| path.is_file() || !path.exists())
        {
            if taken.iter().any(|other| files::is_same(other, path)) {
                return Err(files::unwritable(
                    path,
                    "it is another input or output of this command",
                )
                .help("choose another name"));
            }
            taken.push(files::resolved(path));
        }
        Ok(())
    }
}

#[derive(Args)]
#[command(next_help_heading = "Constraints")]
pub struct ConstraintFlags {
    /// A rule that must be in the tree; up to 8
    #[arg(long, value_name = "RULE")]
    include: Vec<String>,
    /// A rule that must not be in the tree
    #[arg(long, value_name = "RULE")]
    exclude: Vec<String>,
    /// The least depth of the tree [default: 0]
    #[arg(long, value_name = "N")]
    min_depth: Option<u64>,
    /// The greatest depth of the tree [default: 20, or what is needed]
    #[arg(long, value_name = "N")]
    max_depth: Option<u64>,
    /// The rounds of `*` and `+` in the whole tree [default: 20, or what is needed]
    #[arg(long, value_name = "N")]
    max_repetitions: Option<u64>,
    /// The least number of tokens
    #[arg(long, value_name = "N")]
    min_tokens: Option<u64>,
    /// The greatest number of tokens
    #[arg(long, value_name = "N")]
    max_tokens: Option<u64>,
    /// The values of a rule, such as ID=x,y,total or NUMBER=1..20
    #[arg(long, value_name = "RULE=VALUES", value_parser = pool)]
    pool: Vec<(String, Vec<String>)>,
    /// The same seed gives the same result [default: a random one, which is reported]
    #[arg(short, long, value_name = "N")]
    seed: Option<u64>,
    /// Exit with status 1 instead of relaxing a constraint
    #[arg(long)]
    pub strict: bool,
}

fn pool(text: &str) -> Result<(String, Vec<String>), &'static str> {
    let (rule, values) = text.split_once('=').ok_or("write it as RULE=a,b,c")?;
    Ok((rule.trim().to_owned(), split_values(values)))
}

impl ConstraintFlags {
    /// A flag replaces what the workbook says of the same constraint.
    pub fn generator(&self, loaded: &Loaded) -> Outcome<Generator> {
        let saved = loaded.project.workbook.constraints();
        let list = |given: &Vec<String>, saved: Vec<String>| {
            if given.is_empty() {
                saved
            } else {
                given.clone()
            }
        };
        let mut pools = saved.pools;
        pools.retain(|rule, _| self.pool.iter().all(|(given, _)| given != rule));
        self.pool.iter().for_each(|(rule, values)| {
            pools
                .entry(rule.clone())
                .or_default()
                .extend(values.clone())
        });
        let constraints = Constraints {
            include: list(&self.include, saved.include),
            exclude: list(&self.exclude, saved.exclude),
            min_depth: self.min_depth.or(saved.min_depth),
            max_depth: self.max_depth.or(saved.max_depth),
            max_repetitions: self.max_repetitions.or(saved.max_repetitions),
            min_tokens: self.min_tokens.or(saved.min_tokens),
            max_tokens: self.max_tokens.or(saved.max_tokens),
            pools,
        };
        let generator = Generator::build(&loaded.recognizer, &constraints, &Budget::default())
            .map_err(|refusal| refused(refusal, &loaded.reading.sources))?;
        for note in generator.notes() {
            super::output::remark(&Diagnostic::note(note));
        }
        Ok(generator)
    }

    /// The seed of the flag or the workbook, or else a random one, which is reported.
    pub fn seed(&self, loaded: &Loaded) -> u64 {
        self.seed
            .or(loaded.project.workbook.seed())
            .unwrap_or_else(|| {
                let seed = files::random_seed();
                super::output::tell(format_args!("seed: {seed}"));
                seed
            })
    }

    /// Tells a conflict, as an error under `--strict` and else as a warning.
    pub fn report(&self, conflict: &str) {
        super::output::remark(&if self.strict {
            Diagnostic::error(conflict)
        } else {
            Diagnostic::warning(conflict)
        });
    }
}
