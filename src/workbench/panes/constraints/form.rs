//! The fields of the form, which are made from the registry of constraints, and what each shows.

use crate::generate::{
    Bound, Constraint, Constraints, PhraseKind, Range, Refusal, Setting, form_rows, join_values,
};
use crate::operations::start_rule;
use crate::source::Diagnostic;
use crate::workbench::document::Document;
use crate::workbench::model::Model;
use crate::workbench::paint::width;
use crate::workbench::theme::Role;

/// What a field sets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Start,
    Constraint(&'static Constraint),
    Seed,
}

pub struct FormField {
    pub subject: Subject,
    /// The label of its row. Neighbours with the same label share a row.
    pub label: &'static str,
    /// What is typed, if it takes a number. What is no number leaves the constraint as it was.
    pub typed: String,
}

/// The fields from the top, filled in from a document.
pub fn fields(document: &Document) -> Vec<FormField> {
    let constraints = document.workbook.constraints();
    let mut fields = vec![FormField {
        subject: Subject::Start,
        label: "start",
        typed: String::new(),
    }];
    for row in form_rows() {
        for constraint in row.constraints {
            let number = constraint.bound().and_then(|bound| bound.get(&constraints));
            let typed = number.map_or_else(String::new, |number| number.to_string());
            fields.push(FormField {
                subject: Subject::Constraint(constraint),
                label: row.label,
                typed,
            });
        }
    }
    fields.push(FormField {
        subject: Subject::Seed,
        label: "seed",
        typed: document.seed.to_string(),
    });
    fields
}

/// Changes the document's constraints.
pub fn constrain(model: &mut Model, change: impl FnOnce(&mut Constraints)) {
    let mut constraints = model.document.workbook.constraints();
    change(&mut constraints);
    model.document.workbook.set_constraints(constraints);
    model.changed();
}

/// What the form calls a constraint that does not begin its row.
fn name(constraint: &Constraint) -> String {
    constraint.flag.replace('-', " ")
}

impl FormField {
    pub fn constraint(&self) -> Option<&'static Constraint> {
        match self.subject {
            Subject::Constraint(constraint) => Some(constraint),
            Subject::Start | Subject::Seed => None,
        }
    }

    pub fn setting(&self) -> Option<&'static Setting> {
        Some(&self.constraint()?.setting)
    }

    pub fn is_on_meaning(&self) -> bool {
        self.constraint().is_some_and(Constraint::is_on_meaning)
    }

    pub fn is_value(&self) -> bool {
        matches!(self.setting(), Some(Setting::Phrase(own)) if own.kind == PhraseKind::Value)
    }

    /// What stands between it and the field before it in its row.
    pub fn lead(&self) -> String {
        let Some(constraint) = self.constraint() else {
            return String::new();
        };
        match constraint.setting {
            Setting::Bound(_) => " … ".to_owned(),
            Setting::Toggle(_) => "  ".to_owned(),
            _ => format!("  {} ", name(constraint)),
        }
    }

    pub fn bound(&self) -> Option<&'static Bound> {
        self.constraint()?.bound()
    }

    pub fn is_number(&self) -> bool {
        self.subject == Subject::Seed || self.bound().is_some()
    }

    fn is_bad(&self) -> bool {
        !self.typed.is_empty() && self.typed.parse::<u64>().is_err()
    }

    /// Takes a number's text. An empty one unsets a bound, and leaves the seed as it is.
    pub fn set_typed(&mut self, text: String, model: &mut Model) {
        let number = text.parse::<u64>().ok();
        self.typed = text;
        match (self.bound(), number) {
            _ if self.is_bad() => {}
            (Some(bound), _) => constrain(model, |constraints| bound.set(constraints, number)),
            (None, Some(seed)) => {
                model.document.seed = seed;
                model.changed();
            }
            (None, None) => {}
        }
    }

    /// Its value, or in a muted role what holds while it has none.
    pub fn shown(&self, model: &Model) -> (Role, String) {
        let value = self.value(&model.document);
        if value.is_empty() {
            (Role::Muted, self.default_in_words(model))
        } else if self.is_bad() {
            (Role::Error, value)
        } else {
            (Role::Text, value)
        }
    }

    fn value(&self, document: &Document) -> String {
        let constraint = match self.subject {
            Subject::Start => return document.workbook.grammar.start.clone().unwrap_or_default(),
            Subject::Seed => return self.typed.clone(),
            Subject::Constraint(constraint) => constraint,
        };
        let constraints = document.workbook.constraints();
        match &constraint.setting {
            Setting::Bound(_) => self.typed.clone(),
            Setting::Rules(list) => list.get(&constraints).join(", "),
            Setting::Pools => {
                let pools = constraints.pools.into_iter();
                let pools = pools.map(|(rule, values)| format!("{rule}={}", join_values(&values)));
                pools.collect::<Vec<_>>().join("  ")
            }
            Setting::Phrase(phrase) => phrase.get(&constraints).unwrap_or_default().to_owned(),
            Setting::Declarations(list) => list.get(&constraints).join("  "),
            Setting::Toggle(toggle) if toggle.get(&constraints) => {
                format!("✓ {}", name(constraint))
            }
            Setting::Toggle(_) => String::new(),
            Setting::Choice(choice) => choice.get(&constraints).unwrap_or_default().to_owned(),
        }
    }

    fn default_in_words(&self, model: &Model) -> String {
        let recognizer = model.results.recognizer.as_deref();
        let constraint = match (self.subject, recognizer) {
            (Subject::Start, Some(own)) => return format!("{} (automatic)", start_rule(own)),
            (Subject::Start, None) => return "(automatic)".to_owned(),
            (Subject::Seed, _) => return format!("({})", model.document.seed),
            (Subject::Constraint(constraint), _) => constraint,
        };
        let has_own_pools = recognizer.is_some_and(|own| !own.grammar.default_pools.is_empty());
        match &constraint.setting {
            Setting::Bound(bound) => {
                let latest = model.results.made.as_ref().map(|made| &made.item);
                format!("({})", bound.default_in_words(latest))
            }
            Setting::Pools if has_own_pools => "(the grammar's own)".to_owned(),
            Setting::Pools | Setting::Rules(_) => "(none)".to_owned(),
            Setting::Phrase(_) => "(any)".to_owned(),
            Setting::Declarations(_) => "(made up)".to_owned(),
            Setting::Toggle(_) => format!("☐ {}", name(constraint)),
            Setting::Choice(_) => "(no)".to_owned(),
        }
    }

    /// What is wrong with it, if anything.
    pub fn message(&self, model: &Model) -> Option<(Role, String)> {
        let error = |text: &str| Some((Role::Error, format!("✗ {text}")));
        let results = &model.results;
        let compiled = results.compiled.as_ref()?;
        if self.is_bad() {
            return error("type a whole number from 0 up; Del clears");
        }
        let own = match self.subject {
            Subject::Start => {
                let start = model.document.workbook.grammar.start.as_ref()?;
                let unknown = compiled.reading.grammar.as_ref()?.find(start).err()?;
                return error(&unknown.summary());
            }
            Subject::Seed => return None,
            Subject::Constraint(constraint) => constraint,
        };
        match &results.refusal {
            Some(refusal @ Refusal::Fault(Some(blamed), _)) if *blamed == own => {
                error(&Diagnostic::from(refusal.clone()).summary())
            }
            Some(_) => None,
            None => {
                let conflicts = results.made.as_ref()?.item.conflicts();
                let conflict = conflicts
                    .iter()
                    .find(|conflict| conflict.constraint == own)?;
                Some((Role::Warning, format!("⚠ {}", conflict.message)))
            }
        }
    }

    /// The values that fit the other constraints, if it is a bound, they are known, and not all
    /// do. It is the fullest wording that has room.
    pub fn fitting(&self, model: &Model, columns: usize) -> Option<String> {
        if model.results.refusal.is_some() {
            return None;
        }
        let Range { least, most } = self
            .bound()?
            .measure
            .range_in(model.results.ranges.as_ref()?)?;
        let wordings = match most {
            None if least == 0 => return None,
            None => [
                format!("can be {least} or more"),
                format!("can be ≥ {least}"),
            ],
            Some(most) if most == least => {
                [format!("can only be {least}"), format!("always {least}")]
            }
            Some(most) => [
                format!("can be {least} to {most}"),
                format!("can be {least}–{most}"),
            ],
        };
        wordings.into_iter().find(|words| width(words) <= columns)
    }

    /// What stands before a bound that has no partner in its row, to say which end it is.
    pub fn end_in_words(&self) -> &'static str {
        match self.bound().map(Bound::is_maximum) {
            Some(false) => "at least ",
            Some(true) => "up to ",
            None => "",
        }
    }
}
