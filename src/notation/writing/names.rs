//! Gives each rule that is written a name that is legal in its notation and distinct.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Dialect, Document};
use crate::grammar::RuleId;

#[derive(Default)]
pub struct RuleNames {
    by_rule: FxHashMap<RuleId, String>,
    /// The names without their spaces, which ISO EBNF ignores.
    taken: FxHashSet<String>,
    /// The names that had to change: as they were, and as they are.
    pub renamed: Vec<(String, String)>,
}

impl RuleNames {
    pub fn choose(document: &Document<'_>, dialect: &Dialect) -> Self {
        let legal_name = |id: &RuleId| (*id, (dialect.legal_name)(document.rule(*id)));
        let mut wishes: Vec<(RuleId, String)> = document.order.iter().map(legal_name).collect();
        // Names that need no change go first, so that no changed name takes theirs.
        wishes.sort_by_key(|(id, wanted)| *wanted != document.rule(*id).name);
        let mut names = Self::default();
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

    /// `wanted`, or that with a number if it is taken.
    fn take(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while self.taken.contains(&name.replace(' ', "")) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        self.taken.insert(name.replace(' ', ""));
        name
    }

    /// A rule that is not written has no name.
    pub fn of(&self, id: RuleId) -> &str {
        self.by_rule.get(&id).map_or("", String::as_str)
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }
}
