//! The flags of the commands that generate. Those for constraints come from their registry.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::output::{CommandResult, Status, remark, tell};
use crate::exercise::ExerciseKind;
use crate::files;
use crate::generate::{
    Constraint, Constraints, Generator, PhraseKind, Refusal, Setting, split_values,
};
use crate::operations::{Loaded, sheet_generator};
use crate::source::{Budget, Diagnostic};

const MEANING_HEADING: &str = "Types and values, if the grammar has a meaning";

#[derive(Args)]
#[command(next_help_heading = "Constraints")]
pub struct ConstraintFlags {
    #[command(flatten)]
    given: GivenConstraints,
    /// The same seed gives the same result [default: a random one, which is reported]
    #[arg(short, long, value_name = "N")]
    seed: Option<u64>,
    /// Exit with status 1 instead of relaxing a constraint
    #[arg(long)]
    strict: bool,
}

impl ConstraintFlags {
    pub fn generator(&self, loaded: &Loaded) -> CommandResult<Generator> {
        let meaning = loaded.project.workbook.meaning(loaded.grammar());
        let meaning = meaning.map_err(|error| loaded.failure(error))?;
        let constraints = self.constraints(loaded);
        let budget = Budget::default();
        let built =
            Generator::with_meaning(&loaded.recognizer, meaning.as_ref(), &constraints, &budget);
        with_notes_told(built, loaded)
    }

    /// The same, with what this kind of exercise needs of its texts.
    pub fn sheet_generator(&self, loaded: &Loaded, kind: ExerciseKind) -> CommandResult<Generator> {
        let workbook = &loaded.project.workbook;
        let constraints = self.constraints(loaded);
        let budget = Budget::default();
        let built = sheet_generator(&loaded.recognizer, workbook, constraints, kind, &budget);
        with_notes_told(built, loaded)
    }

    /// A flag replaces what the workbook says of the same constraint.
    fn constraints(&self, loaded: &Loaded) -> Constraints {
        let mut constraints = loaded.project.workbook.constraints();
        constraints.override_with(&self.given.0);
        constraints
    }

    pub fn has_constraints(&self) -> bool {
        self.given.0 != Constraints::default()
    }

    /// The seed of the flag or the workbook.
    pub fn given_seed(&self, loaded: &Loaded) -> Option<u64> {
        self.seed.or(loaded.project.workbook.seed())
    }

    /// The seed of the flag or the workbook, or else a random one, which is reported.
    pub fn seed(&self, loaded: &Loaded) -> u64 {
        if let Some(seed) = self.given_seed(loaded) {
            return seed;
        }
        let seed = files::random_seed();
        tell(format_args!("seed: {seed}"));
        seed
    }

    /// The exit status of a command that could not meet a constraint.
    pub fn status_if_unmet(&self) -> Status {
        if self.strict { Status::No } else { Status::Yes }
    }

    /// Tells of a constraint that is not met, as an error under `--strict` and else as a warning.
    pub fn report_unmet(&self, message: &str) {
        if self.strict {
            remark(&Diagnostic::error(message));
        } else {
            remark(&Diagnostic::warning(message));
        }
    }

    /// Tells the constraints that no text can meet. `No` means that the command must end.
    pub fn report_conflicts(&self, generator: &Generator) -> Status {
        let mut status = Status::Yes;
        for conflict in generator.conflicts() {
            self.report_unmet(&conflict.message);
            status = self.status_if_unmet();
        }
        status
    }
}

fn with_notes_told(built: Result<Generator, Refusal>, loaded: &Loaded) -> CommandResult<Generator> {
    let generator = built.map_err(|refusal| loaded.failure(refusal))?;
    for note in generator.notes() {
        remark(&Diagnostic::note(note));
    }
    Ok(generator)
}

/// The constraints that the command line sets.
struct GivenConstraints(Constraints);

impl Args for GivenConstraints {
    fn augment_args(command: Command) -> Command {
        command.args(Constraint::listed().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for GivenConstraints {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Constraints::default();
        for constraint in Constraint::listed() {
            read_flag(constraint, matches, &mut given);
        }
        Ok(Self(given))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.override_with(&Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}

fn flag(constraint: &Constraint) -> Arg {
    let mut flag = Arg::new(constraint.flag)
        .long(constraint.flag)
        .help(constraint.help);
    if constraint.is_on_meaning() {
        flag = flag.help_heading(MEANING_HEADING);
    }
    match &constraint.setting {
        Setting::Rules(_) => flag.value_name("RULE").action(ArgAction::Append),
        Setting::Bound(_) => flag.value_name("N").value_parser(value_parser!(u64)),
        Setting::Pools => flag
            .value_name("RULE=VALUES")
            .value_parser(PoolFlag::parse)
            .action(ArgAction::Append),
        Setting::Phrase(phrase) => match phrase.kind {
            PhraseKind::Type => flag.value_name("T"),
            PhraseKind::Value => flag.value_name("V|LOW..HIGH").allow_hyphen_values(true),
        },
        Setting::Declarations(_) => flag
            .value_name("DECLARATION")
            .allow_hyphen_values(true)
            .action(ArgAction::Append),
        Setting::Toggle(_) => flag.action(ArgAction::SetTrue),
        Setting::Choice(choice) => flag
            .value_name("KIND")
            .value_parser(PossibleValuesParser::new(choice.names)),
    }
}

fn read_flag(constraint: &Constraint, matches: &ArgMatches, given: &mut Constraints) {
    let flag = constraint.flag;
    match &constraint.setting {
        Setting::Rules(list) => {
            let rules = matches.get_many::<String>(flag).unwrap_or_default();
            list.set(given, rules.cloned().collect());
        }
        Setting::Bound(bound) => bound.set(given, matches.get_one::<u64>(flag).copied()),
        Setting::Pools => {
            // Several flags for one rule add up.
            for pool in matches.get_many::<PoolFlag>(flag).into_iter().flatten() {
                let values = given.pools.entry(pool.rule.clone()).or_default();
                values.extend_from_slice(&pool.values);
            }
        }
        Setting::Phrase(phrase) => phrase.set(given, matches.get_one(flag).cloned()),
        Setting::Declarations(list) => {
            let declarations = matches.get_many::<String>(flag).unwrap_or_default();
            list.set(given, declarations.cloned().collect());
        }
        Setting::Toggle(toggle) => toggle.set(given, matches.get_flag(flag)),
        Setting::Choice(choice) => choice.set(given, matches.get_one(flag).map(String::as_str)),
    }
}

/// The value of one `--pool`.
#[derive(Clone)]
struct PoolFlag {
    rule: String,
    values: Vec<String>,
}

impl PoolFlag {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let (rule, values) = text.split_once('=').ok_or("write it as RULE=a,b,c")?;
        Ok(Self {
            rule: rule.trim().to_owned(),
            values: split_values(values),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Args, Command, FromArgMatches, GivenConstraints};
    use crate::generate::{Constraints, Fails, within_characters};

    #[test]
    fn a_value_may_be_negative_and_a_declaration_may_have_commas() {
        let command = GivenConstraints::augment_args(Command::new("generate"));
        let words = "generate --type int --value -9..-1 --given xs=[1,2] --given y=2 --tricky \
            --fails run --syntax-only";
        let matches = command.try_get_matches_from(words.split(' '));
        let given = GivenConstraints::from_arg_matches(&matches.unwrap()).unwrap();
        let expected = Constraints {
            result_type: Some("int".to_owned()),
            value: Some("-9..-1".to_owned()),
            given: vec!["xs=[1,2]".to_owned(), "y=2".to_owned()],
            tricky: true,
            fails: Some(Fails::Run),
            syntax_only: true,
            ..Constraints::default()
        };
        assert_eq!(given.0, expected);
    }

    #[test]
    fn a_constraint_without_a_public_field_has_a_flag_that_overrides_the_workbook() {
        let command = GivenConstraints::augment_args(Command::new("generate"));
        let matches = command.try_get_matches_from(["generate", "--max-characters", "7"]);
        let given = GivenConstraints::from_arg_matches(&matches.unwrap()).unwrap();
        let mut constraints = within_characters(99);
        constraints.override_with(&given.0);
        assert_eq!(constraints, within_characters(7));
    }
}
