//! The passes. Each keeps the language, and says whether it changed anything.

use std::fmt;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::table::{Body, EMPTY, Table};
use crate::grammar::{Relation, RuleId};
use crate::source::{Diagnostic, Limit, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Expand,
    /// With these gone, no concatenation holds itself and no unit rules form a cycle, so the other passes end.
    DropEndless,
    DropUnreachable,
    DropEmpty,
    Merge,
    ReplaceUnits,
    Extract,
    Splice,
}

impl Pass {
    pub const REPEATED: [Self; 6] = [
        Self::DropUnreachable,
        Self::DropEmpty,
        Self::Merge,
        Self::ReplaceUnits,
        Self::Extract,
        Self::Splice,
    ];
}

impl fmt::Display for Pass {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Expand => "write out ?, * and +",
            Self::DropEndless => "drop what never ends",
            Self::DropUnreachable => "drop rules that the start cannot reach",
            Self::DropEmpty => "drop ε from concatenations",
            Self::Merge => "merge rules with equal right sides",
            Self::ReplaceUnits => "replace unit rules by their symbol",
            Self::Extract => "move nested operators into rules of their own",
            Self::Splice => "splice rules into users of the same form",
        })
    }
}

impl Table<'_> {
    pub(super) fn apply(&mut self, pass: Pass) -> Result<bool, Diagnostic> {
        let before = self.bodies.clone();
        match pass {
            Pass::Expand => self.expand(),
            Pass::DropEndless => self.drop_endless()?,
            Pass::DropUnreachable => {
                let reached = self.references().reachable([self.draft.start.index()]);
                reached.zeroes().for_each(|at| self.bodies[at] = None);
            }
            Pass::DropEmpty => self.rewrite(|body| {
                if let Body::Sequence(parts) = body {
                    parts.retain(|part| *part != EMPTY);
                }
            }),
            Pass::Merge => self.merge(),
            Pass::ReplaceUnits => self.replace_units(),
            Pass::Extract => self.extract(),
            Pass::Splice => self.splice()?,
        }
        Ok(self.bodies != before)
    }

    fn references(&self) -> Relation {
        let mut edges = Vec::new();
        self.live().for_each(|(id, body)| {
            body.walk(&mut |part| {
                edges.extend(if let Body::Rule(to) = part {
                    Some((id.index(), to.index()))
                } else {
                    None
                })
            })
        });
        Relation::new(self.bodies.len(), edges)
    }

    fn rewrite(&mut self, mut change: impl FnMut(&mut Body)) {
        for body in self.bodies.iter_mut().flatten() {
            body.rewrite(&mut |part| {
                change(part);
                part.tidy();
            });
        }
    }

    fn substitute(&mut self, by: &FxHashMap<RuleId, Body>) {
        self.rewrite(|body| {
            if let Some(other) = if let Body::Rule(rule) = body {
                by.get(rule)
            } else {
                None
            } {
                *body = other.clone();
            }
        });
    }

    fn drop_endless(&mut self) -> Result<(), Diagnostic> {
        fn ends(body: &Body, ending: &FixedBitSet) -> bool {
            match body {
                Body::Terminal(_) => true,
                Body::Rule(rule) => ending[rule.index()],
                Body::Sequence(parts) => parts.iter().all(|part| ends(part, ending)),
                Body::Choice(parts) => parts.iter().any(|part| ends(part, ending)),
            }
        }
        let users = Relation::new(
            self.bodies.len(),
            self.references().edges().map(|(from, to)| (to, from)),
        );
        let (mut ending, mut open): (_, Vec<usize>) = (
            FixedBitSet::with_capacity(self.bodies.len()),
            (0..self.bodies.len()).collect(),
        );
        while let Some(at) = open.pop() {
            if !ending[at]
                && self.bodies[at]
                    .as_ref()
                    .is_some_and(|body| ends(body, &ending))
            {
                ending.insert(at);
                open.extend(users.successors(at));
            }
        }
        if !ending[self.draft.start.index()] {
            let start = &self.draft.rules[self.draft.start.index()];
            let error = Diagnostic::error(format!(
                "`{}` never ends, so it has no text and no normal form",
                start.name
            ))
            .at(start.name_span);
            return Err(
                error.help("give it, or a rule that it needs, an alternative without recursion")
            );
        }
        ending.zeroes().for_each(|at| self.bodies[at] = None);
        self.rewrite(|body| {
            if let Body::Choice(parts) = body {
                parts.retain(|part| ends(part, &ending));
            }
        });
        Ok(())
    }

    /// Of two rules that become one, the start rule keeps its name first, and then the one that was written first.
    fn standing(&self, id: RuleId) -> (bool, RuleId) {
        (id != self.draft.start, id)
    }

    fn merge(&mut self) {
        let (mut by_key, mut merged): (FxHashMap<Body, RuleId>, FxHashMap<RuleId, RuleId>) =
            Default::default();
        // A rule comes after those that it uses, so one pass merges whole chains.
        for at in self.references().components().into_iter().flatten() {
            let Some(mut body) = self.bodies[at].clone() else {
                continue;
            };
            body.rewrite(&mut |part| {
                if let Body::Rule(rule) = part {
                    *rule = merged.get(rule).copied().unwrap_or(*rule);
                }
            });
            merged.insert(
                RuleId::at(at),
                *by_key.entry(body.key()).or_insert(RuleId::at(at)),
            );
        }
        let mut kept: FxHashMap<RuleId, RuleId> = FxHashMap::default();
        for (id, class) in &merged {
            kept.entry(*class)
                .and_modify(|best| {
                    *best = std::cmp::min_by_key(*best, *id, |id| self.standing(*id))
                })
                .or_insert(*id);
        }
        // The kept rule takes the body of the first of its class, which is known to end without the others.
        for (class, id) in kept.iter().filter(|(class, id)| class != id) {
            self.bodies.swap(class.index(), id.index());
        }
        let by: FxHashMap<RuleId, Body> = merged
            .iter()
            .filter(|(id, class)| kept[*class] != **id)
            .map(|(id, class)| (*id, Body::Rule(kept[class])))
            .collect();
        by.keys().for_each(|id| self.bodies[id.index()] = None);
        self.substitute(&by);
    }

    fn replace_units(&mut self) {
        let is_unit = |body: &Body| body.parts().is_empty();
        let target = |(id, body): (RuleId, &Body)| {
            if let Body::Rule(to) = body {
                Some((id.index(), to.index()))
            } else {
                None
            }
        };
        let chains = Relation::new(self.bodies.len(), self.live().filter_map(target));
        let mut by: FxHashMap<RuleId, Body> = FxHashMap::default();
        for at in chains.components().into_iter().flatten() {
            match self.bodies[at].take_if(|body| is_unit(body)) {
                Some(Body::Rule(to)) => by.insert(
                    RuleId::at(at),
                    by.get(&to).cloned().unwrap_or(Body::Rule(to)),
                ),
                Some(body) => by.insert(RuleId::at(at), body),
                None => None,
            };
        }
        // The start rule takes the place of the rule that it stands for, and so does a user's rule of a new one.
        let mut units: Vec<RuleId> = by.keys().copied().collect();
        units.sort_by_key(|id| self.standing(*id));
        let mut renamed: FxHashMap<RuleId, RuleId> = FxHashMap::default();
        for id in units {
            match &by[&id] {
                Body::Rule(to)
                    if !renamed.contains_key(to)
                        && (id == self.draft.start
                            || (id.index() < self.own_rules
                                && to.index() >= self.own_rules
                                && *to != self.draft.start)) =>
                {
                    self.bodies.swap(id.index(), to.index());
                    renamed.insert(*to, id);
                }
                body if id == self.draft.start => self.bodies[id.index()] = Some(body.clone()),
                _ => {}
            }
        }
        self.substitute(&by);
        self.substitute(
            &renamed
                .into_iter()
                .map(|(from, to)| (from, Body::Rule(to)))
                .collect(),
        );
    }

    fn extract(&mut self) {
        let mut at = 0;
        while at < self.bodies.len() {
            if let Some(mut body) = self.bodies[at].take() {
                let owner: String = self
                    .name(RuleId::at(at))
                    .trim_end_matches('_')
                    .chars()
                    .take(48)
                    .collect();
                let is_sequence = matches!(body, Body::Sequence(_));
                if let Body::Sequence(parts) | Body::Choice(parts) = &mut body {
                    for part in parts.iter_mut().filter(|part| !part.parts().is_empty()) {
                        let name = match (self.hint(part), part.parts().last()) {
                            (hint, Some(last))
                                if matches!(part, Body::Choice(_)) && *last == EMPTY =>
                            {
                                format!("{hint}_opt")
                            }
                            (hint, Some(last)) if matches!(part, Body::Choice(_)) => format!(
                                "{hint}_or_{}",
                                if part.parts().len() > 2 {
                                    "other".to_owned()
                                } else {
                                    self.hint(last)
                                }
                            ),
                            (_, Some(Body::Rule(last))) if last.index() == at && !is_sequence => {
                                format!("{owner}_more")
                            }
                            (hint, _) if hint != owner && !owner.starts_with(&hint) => {
                                format!("{owner}_{hint}")
                            }
                            _ => format!(
                                "{owner}_{}",
                                part.parts()
                                    .get(1)
                                    .map_or_else(|| "part".to_owned(), |second| self.hint(second))
                            ),
                        };
                        *part = Body::Rule(self.add(&name, std::mem::replace(part, EMPTY)));
                    }
                }
                self.bodies[at] = Some(body);
            }
            at += 1;
        }
    }

    /// Only the rules that stay reachable are spliced into, or a long chain would take quadratic space.
    fn splice(&mut self) -> Result<(), Stop> {
        let (before, mut size) = (self.bodies.clone(), 0);
        let (mut open, mut seen) = (
            vec![self.draft.start],
            FixedBitSet::with_capacity(before.len()),
        );
        while let Some(id) = open.pop() {
            let Some(body) = before[id.index()]
                .as_ref()
                .filter(|_| !seen.put(id.index()))
            else {
                continue;
            };
            let (mut pending, mut parts): (Vec<&Body>, _) =
                (body.parts().iter().rev().collect(), Vec::new());
            let mut entered = rustc_hash::FxHashSet::from_iter([id]);
            while let Some(part) = pending.pop() {
                size += 1;
                Limit::NormalSymbols.check(size / 2)?;
                match (
                    body,
                    part,
                    if let Body::Rule(rule) = part {
                        before[rule.index()].as_ref()
                    } else {
                        None
                    },
                ) {
                    (Body::Sequence(_), _, Some(Body::Sequence(inner))) => {
                        pending.extend(inner.iter().rev())
                    }
                    (Body::Choice(_), Body::Rule(rule), Some(Body::Choice(inner))) => pending
                        .extend(inner.iter().rev().take(if entered.insert(*rule) {
                            inner.len()
                        } else {
                            0
                        })),
                    _ => parts.push(part.clone()),
                }
            }
            let mut spliced = match body {
                Body::Sequence(_) => Body::Sequence(parts),
                Body::Choice(_) => Body::Choice(parts),
                _ => body.clone(),
            };
            spliced.tidy();
            spliced.walk(&mut |part| {
                open.extend(if let Body::Rule(rule) = part {
                    Some(*rule)
                } else {
                    None
                })
            });
            self.bodies[id.index()] = Some(spliced);
        }
        Ok(())
    }
}
