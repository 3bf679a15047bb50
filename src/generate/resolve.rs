//! From what was asked to bounds that some tree meets, giving way in order and by as little as possible.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::constraints::{Conflict, Field, Refusal, Request};
use super::costs::Cost;
use super::feasible::{DEEP, Feasibility, Goals, UNBOUNDED, subsets};
use super::gap::TokenGap;
use super::plan::{LEAF, Plan};
use crate::grammar::{NonterminalId, Role, RuleId, Terminal};
use crate::source::words::{counted, listed};
use crate::source::{Budget, Diagnostic, Limit, Stop};

const DEFAULT_DEPTH: u32 = 20;
pub const DEFAULT_REPETITIONS: u32 = 20;

/// Bounds that at least one tree meets, and the tables to find all such trees with.
#[derive(Debug)]
pub struct Stage {
    pub tables: Feasibility,
    pub includes: Goals,
    pub min_depth: u32,
    pub max_depth: u32,
    pub repetitions: u32,
    /// The numbers of tokens to draw from, if they are bounded at all.
    pub token_counts: Vec<u32>,
    /// Whether trees with more tokens than any of those would do as well.
    pub has_longer: bool,
    pub conflicts: Vec<Conflict>,
    /// What the conflict on tokens was worded from, if there is one.
    pub token_gap: Option<TokenGap>,
    /// The request, with the bounds that gave way moved.
    pub granted: Request,
}

impl Stage {
    pub fn new(plan: &Arc<Plan>, request: &Request, budget: &Budget) -> Result<Self, Refusal> {
        let mut resolver = Resolver::new(plan.clone(), request, budget);
        resolver.settle_depth()?;
        let (token_counts, has_longer, repetitions) = if request.bounds_tokens() {
            resolver.settle_tokens()?
        } else {
            let cost = resolver.cost(resolver.granted.min_depth, resolver.max_depth)?;
            (
                Vec::new(),
                false,
                resolver.budget_for(
                    resolver
                        .tables
                        .profiles
                        .repetitions(cost, None)
                        .unwrap_or(0),
                ),
            )
        };
        let cost = resolver.cost(resolver.granted.min_depth, resolver.max_depth)?;
        budget.check(Limit::OutputSteps, (cost.size / LEAF) as usize)?;
        let Resolver {
            tables,
            includes,
            granted,
            conflicts,
            token_gap,
            max_depth,
            ..
        } = resolver;
        Ok(Self {
            tables,
            includes,
            min_depth: granted.min_depth,
            max_depth,
            repetitions,
            token_counts,
            has_longer,
            conflicts,
            token_gap,
            granted,
        })
    }

    pub fn plan(&self) -> &Plan {
        &self.tables.plan
    }

    pub fn goals(&self) -> Goals {
        self.includes | if self.min_depth > 0 { DEEP } else { 0 }
    }
}

/// The values of each bound with which the more protected constraints can hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ranges {
    /// The depths of the trees that meet the inclusions, the exclusions and the repetition budget.
    pub depth: Range,
    /// The repetition budgets with which the inclusions and exclusions can hold.
    pub repetitions: Range,
    /// The numbers of tokens of the trees that meet all other constraints.
    pub tokens: Range,
}

/// The least and the greatest value that works. Not every value between them need work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Range {
    /// The least value.
    pub least: u64,
    /// The greatest value; `None` if there is none, or if it is more than about 200 above the least.
    pub most: Option<u64>,
}

impl Range {
    /// Takes in the values of `other`.
    fn widen(&mut self, other: Option<Self>) {
        if let Some(other) = other {
            self.least = self.least.min(other.least);
            self.most = self.most.zip(other.most).map(|(own, other)| own.max(other));
        }
    }
}

/// How far above the least value of a range its greatest is looked for.
const REACH: u32 = 200;

impl Ranges {
    pub(super) fn of(stage: &Stage, budget: &Budget) -> Result<Self, Stop> {
        let mut resolver = Resolver::new(stage.tables.plan.clone(), &stage.granted, budget);
        // A stage has a tree, so a range is only missing if that tree is too large to measure.
        let too_large = || Stop::Past(Limit::MinTokens, Limit::MinTokens.value());
        Ok(Self {
            repetitions: resolver.repetition_range()?.ok_or_else(too_large)?,
            depth: resolver.depth_range()?.ok_or_else(too_large)?,
            tokens: resolver.token_range()?.ok_or_else(too_large)?,
        })
    }

    /// Takes in the values with which the constraints of `stage` hold under another plan.
    pub(super) fn widen(
        &mut self,
        stage: &Stage,
        plan: Arc<Plan>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut resolver = Resolver::new(plan, &stage.granted, budget);
        self.repetitions.widen(resolver.repetition_range()?);
        self.depth.widen(resolver.depth_range()?);
        self.tokens.widen(resolver.token_range()?);
        Ok(())
    }
}

/// The least number from `low` on for which `holds`, which then holds for all greater ones, and does for some.
fn first(low: u32, mut holds: impl FnMut(u32) -> Result<bool, Stop>) -> Result<u32, Stop> {
    let (mut failed, mut held, mut step) = (None, low, 1);
    while !holds(held)? {
        Limit::Depth.check(held as usize)?;
        (failed, held, step) = (Some(held), held + step, step * 2);
    }
    while let Some(middle) = failed
        .filter(|failed| failed + 1 < held)
        .map(|failed| failed.midpoint(held))
    {
        if holds(middle)? {
            held = middle
        } else {
            failed = Some(middle)
        }
    }
    Ok(held)
}

/// Numbers of tokens, each with the fewest repetitions that it takes.
type Counts = Vec<(u32, u32)>;

struct Resolver<'a> {
    tables: Feasibility,
    budget: &'a Budget,
    includes: Goals,
    granted: Request,
    conflicts: Vec<Conflict>,
    token_gap: Option<TokenGap>,
    max_depth: u32,
}

impl<'a> Resolver<'a> {
    fn new(plan: Arc<Plan>, request: &Request, budget: &'a Budget) -> Self {
        let tables = Feasibility::new(plan, request.include.clone(), 0);
        Self {
            includes: tables.all_includes(),
            tables,
            budget,
            granted: request.clone(),
            conflicts: Vec::new(),
            token_gap: None,
            max_depth: 0,
        }
    }

    fn repetition_range(&mut self) -> Result<Option<Range>, Stop> {
        let cost = self.cost(0, UNBOUNDED)?;
        let least = self.tables.profiles.repetitions(cost, None);
        Ok(least.map(|least| Range {
            least: least.into(),
            most: None,
        }))
    }

    fn depth_range(&mut self) -> Result<Option<Range>, Stop> {
        if !self.fits(0, UNBOUNDED)? {
            return Ok(None);
        }
        let least = first(0, |max| self.fits(0, max))?;
        let most = if self.fits(least + REACH, UNBOUNDED)? {
            None
        } else {
            Some(first(least, |min| Ok(!self.fits(min + 1, UNBOUNDED)?))?)
        };
        Ok(Some(Range {
            least: least.into(),
            most: most.map(u64::from),
        }))
    }

    fn token_range(&mut self) -> Result<Option<Range>, Stop> {
        let deepest = self.granted.max_depth.unwrap_or(UNBOUNDED);
        let mut window = REACH;
        loop {
            let (counts, has_longer) = self.counts_up_to(window, deepest)?;
            if let Some((least, most)) = counts.first().zip(counts.last()) {
                return Ok(Some(Range {
                    least: least.0.into(),
                    most: (!has_longer).then_some(most.0.into()),
                }));
            }
            // The shortest trees may all take more repetitions than are allowed.
            if !has_longer || u64::from(window) > Limit::MinTokens.value() {
                return Ok(None);
            }
            window *= 2;
        }
    }

    fn cost(&mut self, min: u32, max: u32) -> Result<Cost, Stop> {
        self.tables.prepare(min, max, self.includes, self.budget)
    }

    fn allows(&self, repetitions: Option<u32>) -> bool {
        repetitions.is_some_and(|needed| self.granted.repetitions.is_none_or(|most| needed <= most))
    }

    fn fits(&mut self, min: u32, max: u32) -> Result<bool, Stop> {
        let cost = self.cost(min, max)?;
        Ok(self.allows(self.tables.profiles.repetitions(cost, None)))
    }

    /// A default budget that has to stretch gets some to spare, or every tree would be an extreme one.
    fn budget_for(&self, needed: u32) -> u32 {
        let spare = DEFAULT_REPETITIONS.max(self.granted.min_tokens.unwrap_or(0));
        self.granted
            .repetitions
            .unwrap_or(if needed <= DEFAULT_REPETITIONS {
                DEFAULT_REPETITIONS
            } else {
                needed + spare
            })
    }

    fn name(&self, rule: RuleId) -> String {
        format!("`{}`", self.tables.plan.recognizer.grammar.rule(rule).name)
    }

    /// The start rule, with those of the constraints that outrank `field`.
    fn subject(&self, field: Field) -> String {
        let granted = &self.granted;
        let mut with: Vec<String> = granted
            .include
            .iter()
            .map(|rule| self.name(*rule))
            .collect();
        with.extend(
            granted
                .repetitions
                .filter(|_| field > Field::Repetitions)
                .map(|most| format!("at most {}", counted(most as usize, "repetition"))),
        );
        with.extend(
            (field > Field::MinDepth && granted.min_depth > 0)
                .then(|| format!("depth {} or more", granted.min_depth)),
        );
        with.extend(
            granted
                .max_depth
                .filter(|_| field > Field::MaxDepth)
                .map(|most| format!("depth {most} or less")),
        );
        let without = granted.exclude.iter().map(|rule| self.name(*rule));
        let parts = [
            ("with", listed(with, "and")),
            ("without", listed(without, "and")),
        ];
        let parts = parts
            .iter()
            .filter(|(_, list)| !list.is_empty())
            .map(|(word, list)| format!(" {word} {list}"));
        self.name(self.tables.plan.cfg().start) + &parts.collect::<Vec<_>>().join(" and")
    }

    fn conflict(&mut self, field: Field, what: String) {
        self.conflicts.push(Conflict {
            field,
            message: format!("{} {what}", self.subject(field)),
        });
    }

    /// The default maximum. A grammar needs more if its shallowest tree does, or if most of its rules could not be used.
    fn default_depth(&mut self) -> Result<u32, Stop> {
        let plan = self.tables.plan.clone();
        let distances = plan.distances(|id| !plan.is_barred(id) && plan.pool(id).is_none());
        let rules = || {
            (0..distances.len())
                .map(NonterminalId::at)
                .filter(|id| !plan.lexical[id.index()] && plan.rule(*id).is_some())
        };
        let mut depth = DEFAULT_DEPTH;
        // A long chain of rules is no reason to go ever deeper.
        while depth < 4 * DEFAULT_DEPTH {
            self.cost(0, depth)?;
            let needs = |id: NonterminalId| {
                Some(
                    distances[id.index()]?
                        + self.tables.least_room(plan.node(id)).unwrap_or(UNBOUNDED)
                        - 1,
                )
            };
            let (usable, all) = rules()
                .filter_map(needs)
                .fold((0, 0), |(usable, all), needs| {
                    (usable + usize::from(needs <= depth), all + 1)
                });
            if usable * 2 >= all || self.tables.is_settled() {
                break;
            }
            depth += 2;
        }
        Ok(depth)
    }

    fn settle_depth(&mut self) -> Result<(), Refusal> {
        let asked_min = self.granted.min_depth;
        self.max_depth = match self.granted.max_depth {
            Some(max) => max,
            None => self.default_depth()?.max(asked_min),
        };
        if self.fits(asked_min, self.max_depth)? {
            return Ok(());
        }
        self.settle_includes()?;
        let cost = self.cost(0, UNBOUNDED)?;
        let needed = self.tables.profiles.repetitions(cost, None);
        if let Some((needed, asked)) = needed
            .zip(self.granted.repetitions)
            .filter(|(needed, asked)| needed > asked)
        {
            self.conflict(
                Field::Repetitions,
                format!(
                    "needs {} or more; the maximum is {asked}",
                    counted(needed as usize, "repetition")
                ),
            );
            self.granted.repetitions = Some(needed);
        }
        if !self.fits(asked_min, UNBOUNDED)? {
            let reached = first(0, |min| {
                Ok(min >= asked_min || !self.fits(min + 1, UNBOUNDED)?)
            })?;
            self.conflict(
                Field::MinDepth,
                format!("reaches depth {reached} at most; the minimum is {asked_min}"),
            );
            self.granted.min_depth = reached;
        }
        let min = self.granted.min_depth;
        self.max_depth = first(self.max_depth, |max| self.fits(min, max))?;
        if let Some(asked) = self
            .granted
            .max_depth
            .filter(|asked| *asked < self.max_depth)
        {
            let mut what = format!(
                "needs depth {} or more; the maximum is {asked}",
                self.max_depth
            );
            if min > 0 && self.fits(0, asked)? {
                what = format!(
                    "has no tree shallower than {}; the maximum is {asked}",
                    self.max_depth
                );
            }
            self.conflict(Field::MaxDepth, what);
            self.granted.max_depth = Some(self.max_depth);
        }
        Ok(())
    }

    /// Keeps as many of the included rules as one tree can have, the first given first.
    fn settle_includes(&mut self) -> Result<(), Refusal> {
        let mut best = None;
        for set in subsets(self.includes) {
            if self
                .tables
                .prepare(0, UNBOUNDED, set, self.budget)?
                .exists()
            {
                best = best.max(Some((set.count_ones(), set.reverse_bits())));
            }
        }
        self.includes = best
            .ok_or_else(|| no_text(&self.tables.plan))?
            .1
            .reverse_bits();
        let rules = self.tables.includes.clone().into_iter().enumerate();
        let (kept, dropped): (Vec<_>, Vec<_>) =
            rules.partition(|(bit, _)| self.includes >> bit & 1 == 1);
        self.granted.include = kept.into_iter().map(|(_, rule)| rule).collect();
        for (_, rule) in dropped {
            self.conflict(
                Field::Include,
                format!(
                    "has no tree with {} in it; leave that rule out",
                    self.name(rule)
                ),
            );
        }
        Ok(())
    }

    /// The numbers of tokens in the current window that the repetition budget allows, and whether larger ones exist.
    fn counts(&mut self, max_depth: u32) -> Result<(Counts, bool), Stop> {
        let cost = self.cost(self.granted.min_depth, max_depth)?;
        let profiles = &self.tables.profiles;
        let count = |tokens: u32| {
            Some((
                tokens,
                profiles
                    .repetitions(cost, Some(tokens))
                    .filter(|needed| self.allows(Some(*needed)))?,
            ))
        };
        let counts = (cost.tokens..cost.tokens.saturating_add(profiles.window))
            .filter_map(count)
            .collect();
        Ok((counts, self.allows(profiles.repetitions_past_window(cost))))
    }

    fn counts_up_to(&mut self, window: u32, max_depth: u32) -> Result<(Counts, bool), Stop> {
        self.tables = Feasibility::new(
            self.tables.plan.clone(),
            self.tables.includes.clone(),
            window,
        );
        self.counts(max_depth)
    }

    /// The numbers of tokens to draw from, whether longer texts would do too, and the repetition budget.
    fn settle_tokens(&mut self) -> Result<(Vec<u32>, bool, u32), Refusal> {
        /// Up to this many tokens, all of a range that has both ends is drawn from.
        const WIDE: u32 = 300;
        let (low, high) = (
            self.granted.min_tokens.unwrap_or(0),
            self.granted.max_tokens.unwrap_or(u32::MAX),
        );
        let fewest = self.cost(self.granted.min_depth, self.max_depth)?.tokens;
        self.budget.check(Limit::OutputSteps, fewest as usize)?;
        let usual = low.max(fewest) + self.tables.plan.style.spread;
        let top = if self.granted.min_tokens.is_some() && high <= WIDE {
            high
        } else {
            high.min(usual)
        };
        let mut window = if top <= WIDE {
            top + 1
        } else {
            top.saturating_sub(fewest) + 1
        };
        let mut wanted = low..=high;
        let within = |counts: &Counts, wanted: &RangeInclusive<u32>| {
            counts.iter().any(|(tokens, _)| wanted.contains(tokens))
        };
        let mut found = self.counts_up_to(window, self.max_depth)?;
        while !within(&found.0, &wanted) {
            let deepest = self.granted.max_depth.unwrap_or(UNBOUNDED);
            let (counts, has_longer) = self.counts(deepest)?;
            if !within(&counts, &wanted) {
                let seen_to = self.cost(self.granted.min_depth, deepest)?.tokens + window - 1;
                let below = counts
                    .iter()
                    .rev()
                    .map(|(tokens, _)| *tokens)
                    .find(|tokens| *tokens < low);
                let above = counts
                    .iter()
                    .map(|(tokens, _)| *tokens)
                    .find(|tokens| *tokens > high);
                let gap = TokenGap {
                    subject: self.subject(Field::MinTokens),
                    low,
                    high,
                    below,
                    above,
                    seen_to: has_longer.then_some(seen_to),
                };
                if !gap.is_certain() && u64::from(window) <= Limit::MinTokens.value() {
                    window *= 2;
                    found = self.counts_up_to(window, self.max_depth)?;
                    continue;
                }
                let nearest = self.give_way(gap)?;
                wanted = nearest..=nearest;
            }
            self.max_depth = first(self.max_depth, |max| {
                Ok(within(&self.counts(max)?.0, &wanted))
            })?;
            found = self.counts(self.max_depth)?;
        }
        let (mut counts, has_longer) = found;
        let has_longer = has_longer
            && counts
                .last()
                .is_some_and(|(tokens, _)| tokens < wanted.end());
        counts.retain(|(tokens, _)| wanted.contains(tokens));
        let repetitions =
            self.budget_for(counts.iter().map(|(_, needed)| *needed).min().unwrap_or(0));
        let counts = counts
            .into_iter()
            .filter(|(_, needed)| *needed <= repetitions)
            .map(|(tokens, _)| tokens)
            .collect();
        Ok((counts, has_longer, repetitions))
    }

    /// Moves the token bounds to the nearer of two numbers that work.
    fn give_way(&mut self, gap: TokenGap) -> Result<u32, Stop> {
        let Some((nearest, conflict)) = gap.nearest().zip(gap.conflict()) else {
            return Err(Stop::Past(Limit::MinTokens, Limit::MinTokens.value()));
        };
        self.conflicts.push(conflict);
        self.token_gap = Some(gap);
        (self.granted.min_tokens, self.granted.max_tokens) = (Some(nearest), Some(nearest));
        Ok(nearest)
    }
}

/// Why the start rule has no text at all.
fn no_text(plan: &Plan) -> Refusal {
    let (cfg, grammar) = (plan.cfg(), &plan.recognizer.grammar);
    let start = grammar.rule(cfg.start);
    let error =
        Diagnostic::error(format!("`{}` has no text at all", start.name)).at(start.name_span);
    let is_excluded = |id| {
        plan.rule(id)
            .is_some_and(|rule| plan.excluded.contains(&rule))
    };
    // The lexicon counts an excluded token as dead, but that is not the lexer's doing.
    let dead_token = |id: NonterminalId| match cfg.nonterminal(id).role {
        Role::Token(token) if !is_excluded(id) => plan.lexicon.why_dead(token),
        _ => None,
    };
    let can_be_written = |id| {
        dead_token(cfg.production(id).head).is_none()
            && cfg
                .terminals_of(id)
                .all(|terminal| match cfg.spellings[terminal.index()] {
                    Some(spelling) => dead_token(spelling).is_none(),
                    None => !matches!(cfg.terminal(terminal), Terminal::Set(set) if set.is_empty()),
                })
    };
    if cfg.cheapest(|_, _| Some(0))[0].is_none() {
        return error
            .help(
                "it never ends: give it, or a rule that it needs, an alternative without recursion",
            )
            .into();
    }
    let has_text = cfg.cheapest(|id, _| can_be_written(id).then_some(0))[0].is_some();
    if has_text && !plan.excluded.is_empty() {
        let names = listed(
            plan.excluded
                .iter()
                .map(|rule| format!("`{}`", grammar.rule(*rule).name)),
            "and",
        );
        return Refusal::of(
            Field::Exclude,
            Diagnostic::error(format!("`{}` has no text without {names}", start.name))
                .help("exclude less"),
        );
    }
    let reasons: Vec<&str> = (0..cfg.nonterminals.len())
        .filter_map(|at| dead_token(NonterminalId::at(at)))
        .take(4)
        .collect();
    let endless = "a token or a terminal that it needs matches nothing";
    error
        .help(if reasons.is_empty() {
            endless.to_owned()
        } else {
            reasons.join("; ")
        })
        .into()
}
