//! The form of constraints.

use crossterm::event::KeyCode;

use super::{App, Document};
use crate::generate::{Constraints, Field, join_values, split_values};
use crate::grammar::RuleKind;
use crate::workbench::action::Action;
use crate::workbench::keys::Key;
use crate::workbench::popup::{Choice, Intent, Purpose};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Start,
    Include,
    Exclude,
    MinDepth,
    MaxDepth,
    MinTokens,
    MaxTokens,
    Repetitions,
    Pools,
    Seed,
}

impl Entry {
    const ALL: [Self; 10] = [
        Self::Start,
        Self::Include,
        Self::Exclude,
        Self::MinDepth,
        Self::MaxDepth,
        Self::MinTokens,
        Self::MaxTokens,
        Self::Repetitions,
        Self::Pools,
        Self::Seed,
    ];

    fn bound(self, constraints: &mut Constraints) -> Option<&mut Option<u64>> {
        Some(match self {
            Self::MinDepth => &mut constraints.min_depth,
            Self::MaxDepth => &mut constraints.max_depth,
            Self::MinTokens => &mut constraints.min_tokens,
            Self::MaxTokens => &mut constraints.max_tokens,
            Self::Repetitions => &mut constraints.max_repetitions,
            _ => return None,
        })
    }

    pub fn is_number(self) -> bool {
        !matches!(
            self,
            Self::Start | Self::Include | Self::Exclude | Self::Pools
        )
    }
}

impl From<Field> for Entry {
    fn from(field: Field) -> Self {
        match field {
            Field::Pools => Self::Pools,
            Field::Exclude => Self::Exclude,
            Field::Include => Self::Include,
            Field::Repetitions => Self::Repetitions,
            Field::MinDepth => Self::MinDepth,
            Field::MaxDepth => Self::MaxDepth,
            Field::MinTokens => Self::MinTokens,
            Field::MaxTokens => Self::MaxTokens,
        }
    }
}

pub struct Form {
    pub selected: Entry,
    /// What is typed in each number's field. One that is no number leaves its constraint as it was.
    typed: [String; Entry::ALL.len()],
    /// Whether the next character replaces the field's text.
    pub is_fresh: bool,
    pub top: usize,
}

impl Form {
    pub(super) fn of(document: &Document) -> Self {
        let mut constraints = document.workbook.constraints();
        let typed = Entry::ALL.map(|entry| {
            entry
                .bound(&mut constraints)
                .and_then(|bound| *bound)
                .map_or_else(String::new, |number| number.to_string())
        });
        let mut form = Self {
            selected: Entry::Start,
            typed,
            is_fresh: true,
            top: 0,
        };
        form.show_seed(document.seed);
        form
    }

    pub fn typed(&self, entry: Entry) -> &str {
        &self.typed[entry as usize]
    }

    pub fn is_bad(&self, entry: Entry) -> bool {
        !self.typed(entry).is_empty() && self.typed(entry).parse::<u64>().is_err()
    }

    pub(super) fn show_seed(&mut self, seed: u64) {
        self.typed[Entry::Seed as usize] = seed.to_string();
    }
}

impl App {
    fn constrain(&mut self, change: impl FnOnce(&mut Constraints)) {
        let mut constraints = self.document.workbook.constraints();
        change(&mut constraints);
        self.document.workbook.set_constraints(constraints);
        self.changed();
    }

    pub(super) fn select_entry(&mut self, entry: Entry) {
        (self.form.selected, self.form.is_fresh) = (entry, true);
    }

    pub(super) fn move_in_form(&mut self, action: Action) {
        let (at, last) = (self.form.selected as usize, Entry::ALL.len() - 1);
        self.select_entry(
            Entry::ALL[match action {
                Action::Up | Action::Left => at.saturating_sub(1),
                Action::Down | Action::Right => (at + 1).min(last),
                Action::Home | Action::Top | Action::PageUp => 0,
                _ => last,
            }],
        );
    }

    pub(super) fn press_in_form(&mut self, key: Key) {
        const MOST_DIGITS: usize = 20;
        let entry = self.form.selected;
        let mut text = self.form.typed(entry).to_owned();
        match (key.character(), key.code, entry) {
            (Some(c), ..) if !entry.is_number() => {
                self.change_entry();
                return self.paste(c.encode_utf8(&mut [0; 4]).trim());
            }
            (Some(c), ..) if self.form.is_fresh => text = c.to_string(),
            (Some(c), ..) => text.extend((text.len() < MOST_DIGITS).then_some(c)),
            (_, KeyCode::Backspace | KeyCode::Delete, Entry::Start) => return self.set_start(None),
            (_, KeyCode::Backspace | KeyCode::Delete, Entry::Include) => {
                return self.constrain(|constraints| drop(constraints.include.pop()));
            }
            (_, KeyCode::Backspace | KeyCode::Delete, Entry::Exclude) => {
                return self.constrain(|constraints| drop(constraints.exclude.pop()));
            }
            (_, KeyCode::Backspace | KeyCode::Delete, Entry::Pools) => return self.change_entry(),
            (_, KeyCode::Backspace, _) => _ = text.pop(),
            (_, KeyCode::Delete, _) => text.clear(),
            _ => return,
        }
        self.set_number(text);
        self.form.is_fresh = false;
    }

    fn set_number(&mut self, text: String) {
        let (entry, number) = (self.form.selected, text.parse::<u64>().ok());
        match (entry, number) {
            (Entry::Seed, Some(seed)) => {
                self.document.seed = seed;
                self.changed();
            }
            (Entry::Seed, None) => {}
            _ if number.is_none() && !text.is_empty() => {}
            _ => self.constrain(|constraints| {
                entry
                    .bound(constraints)
                    .into_iter()
                    .for_each(|bound| *bound = number)
            }),
        }
        self.form.typed[entry as usize] = text;
    }

    /// An empty field starts from what the present expression has.
    pub(super) fn nudge(&mut self, by: i64) {
        let entry = self.form.selected;
        let present = self.results.made.as_ref().map_or(0, |made| match entry {
            Entry::MinDepth | Entry::MaxDepth => made.item.depth(),
            Entry::MinTokens | Entry::MaxTokens => made.item.tokens(),
            _ => made.item.repetitions(),
        });
        if entry.is_number() {
            self.set_number(
                self.form
                    .typed(entry)
                    .parse()
                    .unwrap_or(present)
                    .saturating_add_signed(by)
                    .to_string(),
            );
            self.form.is_fresh = true;
        }
    }

    pub(super) fn change_entry(&mut self) {
        let (constraints, entry) = (self.document.workbook.constraints(), self.form.selected);
        let grammar = self
            .results
            .compiled
            .as_ref()
            .and_then(|compiled| compiled.reading.grammar.clone());
        let grammar = grammar.or_else(|| Some(self.results.recognizer.as_ref()?.grammar.clone()));
        let rules = grammar
            .iter()
            .flat_map(|grammar| grammar.rules())
            .filter(|(_, rule)| rule.kind != RuleKind::Declared);
        let mut names: Vec<String> = rules.map(|(_, rule)| rule.name.clone()).collect();
        // A rule that is gone can still be taken off its list.
        let (title, chosen): (_, Vec<String>) = match entry {
            Entry::Start => (
                "Start rule",
                self.document
                    .workbook
                    .grammar
                    .start
                    .iter()
                    .cloned()
                    .collect(),
            ),
            Entry::Include => ("Include, or stop including", constraints.include),
            Entry::Exclude => ("Exclude, or stop excluding", constraints.exclude),
            Entry::Pools => (
                "Pool of which rule?",
                constraints.pools.keys().cloned().collect(),
            ),
            _ => return self.move_in_form(Action::Down),
        };
        names.extend(
            chosen
                .iter()
                .filter(|name| !names.contains(name))
                .cloned()
                .collect::<Vec<_>>(),
        );
        let choice = |name: String| {
            let label = format!("{} {name}", if chosen.contains(&name) { '✓' } else { ' ' });
            match entry {
                Entry::Start => Choice::new(label, "", Intent::SetStart(Some(name))),
                Entry::Include => Choice::new(label, "", Intent::ToggleInclude(name)),
                Entry::Exclude => Choice::new(label, "", Intent::ToggleExclude(name)),
                _ => Choice::new(
                    label,
                    self.pool_text(&name),
                    Intent::Ask(Purpose::Pool(name)),
                ),
            }
        };
        let automatic = (entry == Entry::Start)
            .then(|| Choice::new("  (automatic)", "", Intent::SetStart(None)));
        self.pick(
            title,
            names.into_iter().map(choice).chain(automatic).collect(),
        );
    }

    pub(super) fn set_start(&mut self, start: Option<String>) {
        self.document.workbook.grammar.start = start;
        self.changed();
    }

    pub(super) fn toggle_rule(&mut self, field: Field, name: String) {
        self.constrain(|constraints| {
            let list = if field == Field::Include {
                &mut constraints.include
            } else {
                &mut constraints.exclude
            };
            if list.contains(&name) {
                list.retain(|own| *own != name)
            } else {
                list.push(name)
            }
        });
    }

    /// The values of a rule's pool: the user's, or else those that the grammar brings.
    pub(super) fn pool_text(&self, name: &str) -> String {
        let grammar = self
            .results
            .recognizer
            .as_ref()
            .map(|recognizer| &recognizer.grammar);
        let default = grammar.and_then(|grammar| {
            grammar
                .default_pools
                .iter()
                .find(|pool| grammar.rule(pool.rule).name == name)
        });
        self.document
            .workbook
            .constraints()
            .pools
            .get(name)
            .map(|values| join_values(values))
            .or(default.map(|pool| pool.values.trim().to_owned()))
            .unwrap_or_default()
    }

    /// No values remove the user's pool; if there is none, they turn the grammar's off.
    pub(super) fn set_pool(&mut self, name: String, text: &str) {
        let (values, had_values) = (split_values(text), !self.pool_text(&name).is_empty());
        self.constrain(|constraints| {
            if (constraints.pools.remove(&name).is_none() && had_values) || !values.is_empty() {
                constraints.pools.insert(name, values);
            }
        });
    }
}
