//! Gives each rule that is written a name that is legal in its notation and distinct.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Dialect, Document};
use crate::grammar::RuleId;
use crate::notation::descriptor::NameForm;

pub struct RuleNames {
    form: NameForm,
    by_rule: FxHashMap<RuleId, String>,
    /// The [`Self::key`] of each name.
    taken: FxHashSet<String>,
    /// The names that had to change: as they were, and as they are.
    pub renamed: Vec<(String, String)>,
}

impl RuleNames {
    pub fn choose(document: &Document<'_>, dialect: &Dialect, form: NameForm) -> Self {
        let legal_name = |id: &RuleId| (*id, (dialect.legal_name)(document.rule(*id)));
        let mut wishes: Vec<(RuleId, String)> = document.order.iter().map(legal_name).collect();
        // Names that need no change go first, so that no changed name takes theirs.
        wishes.sort_by_key(|(id, wanted)| *wanted != document.rule(*id).name);
        let mut names = Self {
            form,
            by_rule: FxHashMap::default(),
            taken: FxHashSet::default(),
            renamed: Vec::new(),
        };
        for (id, wanted) in wishes {
            let name = names.take(&wanted);
            let old_name = &document.rule(id).name;
            if name != *old_name {
                names.renamed.push((old_name.clone(), name.clone()));
            }
            names.by_rule.insert(id, name);
        }
        names
    }

    /// `wanted`, or another name if that is taken.
    fn take(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while self.taken.contains(&self.key(&name)) {
            number += 1;
            name = self.variant(wanted, number);
        }
        self.taken.insert(self.key(&name));
        name
    }

    /// Two names with one key would be read as the same. ISO EBNF ignores spaces in a name.
    fn key(&self, name: &str) -> String {
        match self.form {
            NameForm::InAnyCase => name.to_lowercase(),
            NameForm::Word | NameForm::Capital => name.replace(' ', ""),
        }
    }

    /// The name to try for `wanted` at the try `number`, which is 2 or more.
    fn variant(&self, wanted: &str, number: usize) -> String {
        match (self.form, ('A'..='Z').nth(number - 2)) {
            (NameForm::Capital, Some(capital)) => capital.to_string(),
            (NameForm::InAnyCase, _) => format!("{wanted}-{number}"),
            _ => format!("{wanted}_{number}"),
        }
    }

    /// A rule that is not written has no name.
    pub fn of(&self, id: RuleId) -> &str {
        self.by_rule.get(&id).map_or("", String::as_str)
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }
}
