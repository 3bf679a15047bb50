//! The palette: every action, transformation and built-in, with the likely ones first.

use super::transformation;
use crate::transform::{RuleScope, TRANSFORMATIONS, Transformation};
use crate::workbench::action::{ACTIONS, Action, ActionRow, KeyScope};
use crate::workbench::model::{Component, Model, News};
use crate::workbench::popups::{Choice, Picker};
use crate::workbench::store;
use crate::workbook::{BUILTINS, Builtin};

/// What an instructor comes for.
const MAIN: &[Action] = &[
    Action::NewGrammar,
    Action::ShowSamples,
    Action::Sheet,
    Action::Present,
    Action::Open,
    Action::OpenBuiltin,
    Action::Save,
];
/// More would push the main commands off a small screen.
const MOST_RECENT: usize = 3;

/// Why a command stands where it does, from the top down. A number is its place among its like.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Recent(usize),
    /// The document calls for it.
    Due,
    Main(usize),
    /// It belongs to what has the focus.
    AtHand,
    General,
    OfAnotherPane,
    Movement,
}

#[derive(Clone, Copy)]
enum Command {
    Action(&'static ActionRow),
    Transformation(&'static Transformation),
}

pub fn palette(model: &Model, focused: &dyn Component) -> Picker {
    let mut commands = Vec::new();
    for row in ACTIONS {
        match row.action {
            Action::Palette => {}
            // It is one of the transformations, which all stand in its place.
            Action::Normalize => {
                commands.extend(TRANSFORMATIONS.iter().copied().map(Command::Transformation));
            }
            _ => commands.push(Command::Action(row)),
        }
    }
    commands.sort_by_cached_key(|command| command.rank(model, focused));
    let mut scopes = focused.scopes();
    scopes.extend([KeyScope::Everywhere, KeyScope::Moving]);
    let choices = commands
        .into_iter()
        .map(|command| command.choice(model, &scopes));
    Picker::new("Commands", choices.chain(BUILTINS.iter().map(opening)))
}

fn opening(&builtin: &Builtin) -> Choice {
    let title = format!("Open the built-in {}", builtin.name());
    Choice::new(title, "", move |model| store::open_builtin(model, builtin))
}

impl Command {
    fn name(self) -> &'static str {
        match self {
            Self::Action(row) => row.name,
            Self::Transformation(entry) => entry.name,
        }
    }

    fn rank(self, model: &Model, focused: &dyn Component) -> Rank {
        let mut recent = model.remembered.commands.iter();
        match (recent.position(|name| *name == self.name()), self) {
            (Some(at), _) => Rank::Recent(at),
            (None, Self::Action(row)) => rank_of(row, model, focused),
            (None, Self::Transformation(_)) => Rank::General,
        }
    }

    /// It shows a key only if that does it in `scopes`.
    fn choice(self, model: &Model, scopes: &[KeyScope]) -> Choice {
        let title = match self {
            Self::Action(row) => row.title,
            Self::Transformation(entry) => entry.help,
        };
        let row = ACTIONS.iter().find(|row| row.name == self.name());
        let keymap = &model.config.keymap;
        let key = row.and_then(|row| {
            let own = keymap.keys(row.action, row.action.scope());
            let mut keys = own.chain(keymap.key(row.action, scopes));
            keys.find(|key| keymap.action(scopes, *key) == Some(row.action))
        });
        let key = key.map_or_else(String::new, |key| key.to_string());
        Choice::new(title, key, move |model| self.run(model))
    }

    fn run(self, model: &mut Model) {
        let recent = &mut model.remembered.commands;
        recent.retain(|name| *name != self.name());
        recent.insert(0, self.name());
        recent.truncate(MOST_RECENT);
        match self {
            Self::Action(row) => model.announce(News::Chosen(row.action)),
            Self::Transformation(entry) => {
                // As any action does.
                model.pointer.pause();
                transformation::start(model, entry, RuleScope::ParserRules);
            }
        }
    }
}

fn rank_of(row: &ActionRow, model: &Model, focused: &dyn Component) -> Rank {
    let action = row.action;
    if is_due(action, model) {
        return Rank::Due;
    }
    if let Some(at) = MAIN.iter().position(|main| *main == action) {
        return Rank::Main(at);
    }
    // Cutting and pasting have keys that everyone knows.
    let is_own = |scope: KeyScope| scope != KeyScope::Editors && row.has_keys_in(scope);
    let is_at_hand =
        focused.scopes().into_iter().any(is_own) || focused.favourites(model).contains(&action);
    match action.scope() {
        KeyScope::Moving => Rank::Movement,
        _ if matches!(action, Action::NextPane | Action::PreviousPane) => Rank::Movement,
        _ if is_at_hand && focused.is_useful(action, model) => Rank::AtHand,
        KeyScope::Everywhere | KeyScope::Tabs => Rank::General,
        _ => Rank::OfAnotherPane,
    }
}

fn is_due(action: Action, model: &Model) -> bool {
    match action {
        Action::NextProblem => {
            let compiled = model.results.compiled.as_ref();
            compiled.is_some_and(|compiled| compiled.recognizer.is_none())
        }
        Action::Save => !model.document.unsaved().is_empty(),
        Action::Sheet => !model.document.workbook.expressions.is_empty(),
        _ => false,
    }
}
