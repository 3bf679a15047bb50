//! The facts of each rule, and the grammar's LL(1) conflicts.

use fixedbitset::FixedBitSet;

use super::language::{Effort, Letter, Speller, list};
use super::sets::Sets;
use crate::grammar::{
    Cfg, CharSet, Level, NonterminalId, Precedence, ProductionId, Relation, Role, RuleId, RuleKind,
    Symbol, Terminal,
};
use crate::recognize::Recognizer;
use crate::source::{Budget, Limit, Span, Stop};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shortest {
    Text(String),
    /// It has this many tokens or characters, or more if the number is `u64::MAX`.
    Long(u64),
    None,
    NotFound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    None,
    Left,
    Right,
    Both,
    /// Only between other symbols, as within brackets.
    Middle,
}

#[derive(Clone, Debug)]
pub struct Facts {
    pub rule: RuleId,
    pub nullable: bool,
    pub first: Vec<String>,
    /// `$` is the end of the text.
    pub follow: Vec<String>,
    pub least_depth: Option<u64>,
    pub shortest: Shortest,
    pub recursion: Recursion,
    /// Whether it leads back to itself only through other rules.
    pub is_indirect: bool,
}

/// A choice that one terminal of lookahead does not decide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub rule: RuleId,
    pub role: Role,
    /// Where the choice is written.
    pub span: Span,
    /// The alternatives that clash, counted from 1.
    pub alternatives: Vec<u32>,
    pub terminals: Vec<String>,
    /// Whether one of them can be empty, so that FOLLOW takes part.
    pub involves_follow: bool,
}

#[derive(Clone, Debug)]
pub struct Analysis {
    /// With a lexer, the parser rules; else all.
    pub rules: Vec<Facts>,
    pub conflicts: Vec<Conflict>,
}

/// A shortest text that is longer than this is given by its length.
const MOST_LETTERS: usize = 100;

impl Analysis {
    pub fn new(recognizer: &Recognizer, budget: &Budget) -> Result<Self, Stop> {
        let (grammar, start) = (&*recognizer.grammar, recognizer.cfg.start);
        let is_listed = |id: RuleId| {
            grammar.level(id) == recognizer.cfg.level && grammar.rule(id).kind != RuleKind::Declared
        };
        let listed: Vec<RuleId> = grammar
            .rules()
            .map(|(id, _)| id)
            .filter(|id| is_listed(*id))
            .collect();
        let cfg = Cfg::new(grammar, start, &listed, Precedence::Ignored, budget)?;
        budget.check(
            Limit::GrammarSymbols,
            cfg.nonterminals.len() * (cfg.terminals.len() / 64 + 1),
        )?;
        let sets = Sets::new(grammar, cfg.clone());
        let nullable = &sets.lookahead.nullable;
        let [left, right, any] = [
            sets.cfg.left_edges(nullable),
            sets.cfg.right_edges(nullable),
            cfg.children(),
        ]
        .map(|edges| edges.cyclic());
        let (depths, mut speller) = (
            least_depths(recognizer, &cfg),
            Speller::new(recognizer, &listed, budget)?,
        );
        let (words, mut searches) = (shortest_words(&cfg, &speller), 0);
        let mut rules = Vec::new();
        for (at, nonterminal) in cfg.nonterminals.iter().enumerate() {
            let (Role::Rule(rule), true) = (nonterminal.role, is_listed(nonterminal.owner)) else {
                continue;
            };
            budget.poll()?;
            let mut shortest = match &words[at] {
                None => Shortest::None,
                Some((length, letters)) if letters.len() as u64 != *length => {
                    Shortest::Long(*length)
                }
                Some((_, letters)) => speller
                    .spell_anywhere(letters)
                    .map_or(Shortest::NotFound, Shortest::Text),
            };
            // An exception or a regex may not have the text that its shape has.
            if is_approximate(&cfg)
                && !matches!(shortest, Shortest::None | Shortest::Long(_))
                && searches < 500
            {
                searches += 1;
                let own = Recognizer::new(recognizer.grammar.clone(), rule, budget).ok();
                let found = own
                    .map(|own| list(&own, 1, Effort::Glance, budget))
                    .transpose()?;
                shortest = found
                    .and_then(|(texts, _)| texts.into_iter().next())
                    .map_or(Shortest::NotFound, Shortest::Text);
            }
            let recursion = match (left[at], right[at]) {
                (true, true) => Recursion::Both,
                (true, false) => Recursion::Left,
                (false, true) => Recursion::Right,
                _ => {
                    if any[at] {
                        Recursion::Middle
                    } else {
                        Recursion::None
                    }
                }
            };
            rules.push(Facts {
                rule,
                nullable: if let Shortest::Text(text) = &shortest {
                    text.is_empty()
                } else {
                    false
                },
                first: sets.names(&sets.lookahead.first[at]),
                follow: sets.names(&sets.lookahead.follow[at]),
                least_depth: depths[at].map(|levels| levels - 1),
                shortest,
                recursion,
                is_indirect: any[at] && !grammar.rule(rule).references().contains(&rule),
            });
        }
        rules.sort_by_key(|facts| facts.rule);
        Ok(Self {
            rules,
            conflicts: conflicts(&sets, &is_listed),
        })
    }
}

fn is_approximate(cfg: &Cfg) -> bool {
    cfg.level == Level::Characters
        && cfg
            .nonterminals
            .iter()
            .any(|nonterminal| matches!(nonterminal.role, Role::Except(_) | Role::Pattern))
}

/// For each nonterminal, the fewest levels of rule nodes in a tree of it, lexer rules included.
fn least_depths(recognizer: &Recognizer, cfg: &Cfg) -> Vec<Option<u64>> {
    let own = |id: ProductionId| match cfg.role(id) {
        Role::Rule(_) => 1,
        Role::Token(token) => u64::from(recognizer.grammar.vocabulary().rule_of(token).is_some()),
        _ => 0,
    };
    let levels = |spelled: &dyn Fn(NonterminalId) -> Option<u64>| {
        cfg.cheapest(|id, children| {
            let mut tokens = cfg
                .terminals_of(id)
                .map(|terminal| cfg.spellings[terminal.index()].map_or(Some(0), spelled));
            Some(
                own(id)
                    + tokens.try_fold(children.max().unwrap_or(0), |most, levels| {
                        Some(most.max(levels?))
                    })?,
            )
        })
    };
    let of_tokens = levels(&|_| Some(0));
    levels(&|id| Some(of_tokens[id.index()]?.0))
        .into_iter()
        .map(|best| Some(best?.0))
        .collect()
}

/// For each nonterminal, its least length, and a word of that length unless it is long.
fn shortest_words(cfg: &Cfg, speller: &Speller<'_>) -> Vec<Option<(u64, Vec<Letter>)>> {
    let examples: Vec<Option<Vec<Letter>>> = cfg
        .terminals
        .iter()
        .map(|terminal| speller.example(terminal))
        .collect();
    let best = cfg.cheapest(|id, children| {
        let own = cfg.terminals_of(id).try_fold(0u64, |sum, terminal| {
            Some(sum + examples[terminal.index()].as_ref()?.len() as u64)
        })?;
        Some(children.fold(own, u64::saturating_add))
    });
    let body = |at: usize| best[at].map_or(&[][..], |(_, id)| &cfg.production(id).body);
    let edges = (0..best.len()).flat_map(|at| {
        body(at)
            .iter()
            .filter_map(move |symbol| Some((at, symbol.nonterminal()?.index())))
    });
    let mut words: Vec<Option<(u64, Vec<Letter>)>> = vec![None; best.len()];
    for at in Relation::new(best.len(), edges)
        .components()
        .into_iter()
        .flatten()
    {
        let letters = |symbol: &Symbol| match symbol {
            Symbol::Terminal(id) => examples[id.index()].clone().unwrap_or_default(),
            Symbol::Nonterminal(id) => words[id.index()]
                .as_ref()
                .map_or_else(Vec::new, |(_, letters)| letters.clone()),
        };
        words[at] = best[at].map(|(length, _)| {
            (
                length,
                if length <= MOST_LETTERS as u64 {
                    body(at).iter().flat_map(letters).collect()
                } else {
                    Vec::new()
                },
            )
        });
    }
    words
}

/// For each terminal of a grammar without a lexer, the other terminals that can match the same text.
fn overlaps(cfg: &Cfg) -> Vec<Vec<usize>> {
    let characters = |terminal: &Terminal| match terminal {
        Terminal::Set(set) => Some(set.clone()),
        Terminal::Literal(text, _) => text.parse().ok().map(CharSet::single),
        _ => None,
    };
    let singles: Vec<Option<CharSet>> = cfg
        .terminals
        .iter()
        .filter(|_| cfg.level == Level::Characters)
        .map(characters)
        .collect();
    let mut overlaps = vec![Vec::new(); singles.len()];
    for (at, set) in singles
        .iter()
        .enumerate()
        .filter(|(at, _)| matches!(cfg.terminals[*at], Terminal::Set(_)))
        .take(500)
    {
        for (other, members) in singles.iter().enumerate().filter(|(other, _)| *other != at) {
            if set
                .as_ref()
                .zip(members.as_ref())
                .is_some_and(|(a, b)| !a.intersection(b).is_empty())
            {
                overlaps[at].push(other);
                overlaps[other].push(at);
            }
        }
    }
    overlaps
}

fn conflicts(sets: &Sets, is_listed: &dyn Fn(RuleId) -> bool) -> Vec<Conflict> {
    let (cfg, overlaps) = (&sets.cfg, overlaps(&sets.cfg));
    let roots = cfg
        .nonterminals
        .iter()
        .enumerate()
        .filter(|(_, n)| matches!(n.role, Role::Rule(rule) if is_listed(rule)));
    let written = cfg.children().reachable(roots.map(|(at, _)| at));
    let conflict = |head: NonterminalId| {
        let nonterminal = cfg.nonterminal(head);
        let mut options: Vec<(FixedBitSet, bool)> = cfg
            .productions_of(head)
            .map(|id| sets.next(head, &cfg.production(id).body))
            .collect();
        if let (Role::Repeat(..), [_, stop]) = (nonterminal.role, &mut options[..]) {
            *stop = sets.next(head, &[]);
        }
        let size = options.first()?.0.len();
        let (mut seen, mut shared) = (
            FixedBitSet::with_capacity(size),
            FixedBitSet::with_capacity(size),
        );
        for (classes, _) in &options {
            for class in classes.ones() {
                let clashing = overlaps
                    .get(class)
                    .into_iter()
                    .flatten()
                    .copied()
                    .chain([class])
                    .filter(|other| seen[*other]);
                shared.extend(clashing.flat_map(|other| [class, other]));
            }
            seen.union_with(classes);
        }
        let clashing = || {
            options
                .iter()
                .zip(1..)
                .filter(|((classes, _), _)| !classes.is_disjoint(&shared))
        };
        (!shared.is_clear()).then(|| Conflict {
            rule: nonterminal.owner,
            role: nonterminal.role,
            span: nonterminal.span,
            alternatives: clashing().map(|(_, number)| number).collect(),
            terminals: sets.names(&shared),
            involves_follow: clashing().any(|((_, is_nullable), _)| *is_nullable),
        })
    };
    let mut found: Vec<Conflict> = written
        .ones()
        .map(NonterminalId::at)
        .filter_map(conflict)
        .collect();
    found.sort_by_key(|conflict| (conflict.rule, conflict.span));
    found
}
