//! The facts of each rule, and the grammar's LL(1) conflicts.

use super::conflicts::{self, Conflict};
use super::sets::Sets;
use crate::grammar::{
    Cfg, Level, NonterminalId, Precedence, ProductionId, Relation, Role, RuleId, RuleKind, Symbol,
};
use crate::language::{Effort, Letter, Speller, list};
use crate::recognize::Recognizer;
use crate::source::{Budget, Limit, Stop};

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

#[derive(Clone, Debug)]
pub struct Analysis {
    /// With a lexer, the parser rules; else all.
    pub rules: Vec<Facts>,
    pub conflicts: Vec<Conflict>,
    /// In arrows, the terminals that decide a choice as symbols, but overlap in a text.
    pub overlapping: Vec<String>,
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
        let (conflicts, overlapping) = conflicts::find(grammar, &sets, budget)?;
        Ok(Self {
            rules,
            conflicts,
            overlapping,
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
