//! The odds that make a text read well. Nothing here decides what is possible.
//!
//! A text is given an amount of *fuel*, a size to aim at, which each production shares out among
//! its symbols. Only nonterminals that carry structure absorb fuel; names and numbers stay short.

use fixedbitset::FixedBitSet;

use super::draw::Draw;
use super::plan::LEAF;
use super::pool::Pools;
use super::writer::Lexicon;
use crate::grammar::{Cfg, CharSet, NonterminalId, ProductionId, Repeat, Role, Symbol, Terminal};
use crate::recognize::Recognizer;
use crate::source::words::is_invisible;

/// The weight of an alternative about which nothing is special.
pub const EVEN: u64 = 4096;

/// How far the texts of a nonterminal can grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Growth {
    None,
    /// A list of things that do not grow, such as digits.
    List,
    /// Lists of lists, to a fixed depth.
    Lists,
    /// Things within things of the same kind.
    Nesting,
}

#[derive(Clone, Copy, Debug, Default)]
struct Traits {
    absorbs: bool,
    is_recursive: bool,
    /// Brackets around something that could stand there without them.
    is_grouping: bool,
    /// For a production that is one absorbing nonterminal, how many ways to grow that has.
    ways_below: Option<u64>,
    is_exotic: bool,
    /// Whether it only leads back towards the start rule, as a class does among the members of a class.
    turns_back: bool,
    /// Its weight, if what it is says more about that than its size does.
    fixed_weight: Option<u64>,
    /// Whether it is one more of something optional and blank, such as a line end.
    is_padding: bool,
    /// A sign before an operand of its own kind, where there are other ways to grow.
    is_prefix: bool,
}

#[derive(Debug)]
pub struct Style {
    absorbs: FixedBitSet,
    nullable: FixedBitSet,
    traits: Vec<Traits>,
    /// The nonterminals that are a level of precedence.
    is_level: FixedBitSet,
    /// For each terminal that is a set, the characters to draw from and their weights.
    characters: Vec<Vec<(char, u64)>>,
    /// How many tokens a text usually has beyond the fewest, at most.
    pub spread: u32,
}

/// Where a choice is made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setting {
    pub fuel: u32,
    /// Whether brackets here would enclose the whole text, or all that other brackets enclose.
    pub is_enclosed: bool,
    /// Whether nothing that comes later can absorb the fuel that is left over here.
    pub is_last: bool,
    /// Whether this is inside a loop of a token.
    pub is_repeated: bool,
    /// Whether this comes right after a prefix operator.
    pub is_prefixed: bool,
}

impl Style {
    pub fn new(
        recognizer: &Recognizer,
        lexicon: &Lexicon,
        lexical: &FixedBitSet,
        pools: &Pools,
    ) -> Self {
        let cfg = &recognizer.cfg;
        let count = cfg.nonterminals.len();
        let (growth, component) = growth(cfg, pools);
        let mut absorbs = FixedBitSet::with_capacity(count);
        absorbs.extend(
            (0..count).filter(|at| !lexical[*at] && growth[*at] >= growth[0].max(Growth::List)),
        );
        let nullable = cfg.deriving(Terminal::may_be_empty);
        let whole = cfg.whole_edges(&nullable);
        let is_ascii = |terminal: &Terminal| match terminal {
            Terminal::Literal(text, _) => text
                .chars()
                .all(|c| CharSet::readable_ascii().any(|plain| plain == c)),
            Terminal::Set(set) => CharSet::readable_ascii().any(|c| set.contains(c)),
            _ => true,
        };
        let ascii_terminals: Vec<bool> = cfg.terminals.iter().map(is_ascii).collect();
        let is_plain = |id: ProductionId| {
            let is_written_out = |terminal: &Terminal| {
                matches!(terminal, Terminal::Literal(..))
                    && !lexical[cfg.production(id).head.index()]
            };
            cfg.terminals_of(id).all(|terminal| {
                ascii_terminals[terminal.index()] || is_written_out(cfg.terminal(terminal))
            })
        };
        let plain = cfg.cheapest(|id, _| is_plain(id).then_some(0));
        let token = |symbol: &Symbol| match symbol {
            Symbol::Terminal(id) => {
                if let Terminal::Tokens(types) = cfg.terminal(*id) {
                    types.first().copied()
                } else {
                    None
                }
            }
            Symbol::Nonterminal(_) => None,
        };
        let example = |symbol: &Symbol| Some(lexicon.examples(token(symbol)?).first()?.0.as_str());
        // As in `name: ID | 'get' | 'set' | …`, where a shortest `ID` is one letter.
        let is_name_among_keywords = |id: ProductionId| {
            let letters = |id: ProductionId| match &cfg.production(id).body[..] {
                [only] => example(only)
                    .filter(|text| text.starts_with(char::is_alphabetic))
                    .map(str::len),
                _ => None,
            };
            let keywords = |id: ProductionId| match cfg.production(id).body[..] {
                [Symbol::Nonterminal(inner)] => cfg
                    .productions_of(inner)
                    .filter(|id| letters(*id) > Some(1))
                    .count(),
                _ => usize::from(letters(id) > Some(1)),
            };
            let siblings = || cfg.productions_of(cfg.production(id).head);
            letters(id) == Some(1)
                && siblings()
                    .take(64)
                    .filter(|id| letters(*id) == Some(1))
                    .count()
                    == 1
                && siblings().take(64).map(keywords).sum::<usize>() >= 6
        };
        let distances = cfg.children().distances(0);
        let masses = character_masses(cfg, lexical);
        let traits_of = |id: ProductionId| {
            let production = cfg.production(id);
            let (head, children) = (production.head.index(), || {
                production
                    .body
                    .iter()
                    .filter_map(|symbol| symbol.nonterminal())
            });
            let is_grouping = match production.body[..] {
                [
                    Symbol::Terminal(_),
                    Symbol::Nonterminal(inner),
                    Symbol::Terminal(_),
                ] if component[inner.index()] == component[head] => {
                    count < 5_000
                        && whole
                            .reachable([inner.index()])
                            .ones()
                            .any(|at| cfg.nonterminals[at].role == cfg.nonterminals[head].role)
                }
                _ => false,
            };
            Traits {
                absorbs: children().any(|child| absorbs[child.index()]),
                is_recursive: children().any(|child| component[child.index()] == component[head]),
                is_grouping: is_grouping
                    && children()
                        .chain([production.head])
                        .all(|id| matches!(cfg.nonterminal(id).role, Role::Rule(_))),
                fixed_weight: masses[id.index()]
                    .or_else(|| is_name_among_keywords(id).then_some(64 * EVEN)),
                is_padding: matches!(cfg.role(id), Role::Repeat(..))
                    && production
                        .body
                        .last()
                        .and_then(example)
                        .is_some_and(|text| text.trim().is_empty()),
                is_prefix: matches!(production.body[..], [sign, Symbol::Nonterminal(operand)]
                    if sign.nonterminal().is_none_or(|sign| growth[sign.index()] == Growth::None)
                        && cfg.nonterminal(operand).role == cfg.nonterminals[head].role
                        && growth[head] == Growth::Nesting),
                ways_below: None,
                turns_back: matches!(production.body[..], [Symbol::Nonterminal(only)] if distances[only.index()] + 2 < distances[head])
                    && matches!(cfg.role(id), Role::Rule(_)),
                is_exotic: !is_plain(id) || children().any(|child| plain[child.index()].is_none()),
            }
        };
        let mut traits: Vec<Traits> = (0..cfg.productions.len())
            .map(ProductionId::at)
            .map(traits_of)
            .collect();
        let (mut ways, mut is_level) = (vec![0; count], FixedBitSet::with_capacity(count));
        for head in whole.components().into_iter().flatten() {
            for id in cfg.productions_of(NonterminalId::at(head)) {
                let (body, own) = (&cfg.production(id).body, &mut traits[id.index()]);
                if let ([Symbol::Nonterminal(only)], true) = (&body[..], own.absorbs) {
                    own.ways_below = Some(ways[only.index()]);
                }
                ways[head] = (ways[head]
                    + own
                        .ways_below
                        .unwrap_or(u64::from(own.absorbs && !own.is_grouping)))
                .min(5);
                is_level.set(
                    head,
                    is_level[head]
                        || (body.len() > 1
                            && body.contains(&Symbol::Nonterminal(NonterminalId::at(head)))),
                );
            }
        }
        // Where brackets are all that a grammar can grow by, they are not needless.
        for (production, own) in cfg
            .productions
            .iter()
            .zip(&mut traits)
            .filter(|(_, own)| own.is_grouping)
        {
            own.is_grouping = production.body[1]
                .nonterminal()
                .is_some_and(|inner| ways[inner.index()] > 0);
        }
        let characters = cfg.terminals.iter().map(|terminal| {
            if let Terminal::Set(set) = terminal {
                readable(set)
            } else {
                Vec::new()
            }
        });
        let rules = (0..count)
            .filter(|at| !lexical[*at] && matches!(cfg.nonterminals[*at].role, Role::Rule(_)))
            .count();
        Self {
            absorbs,
            nullable,
            traits,
            is_level,
            characters: characters.collect(),
            spread: (12 + 2 * rules.isqrt() as u32).min(60),
        }
    }

    pub fn absorbs(&self, symbol: Symbol) -> bool {
        symbol
            .nonterminal()
            .is_some_and(|id| self.absorbs[id.index()])
    }

    pub fn is_exotic(&self, id: ProductionId) -> bool {
        self.traits[id.index()].is_exotic
    }

    pub fn is_grouping(&self, id: ProductionId) -> bool {
        self.traits[id.index()].is_grouping
    }

    pub fn is_prefix(&self, id: ProductionId) -> bool {
        self.traits[id.index()].is_prefix
    }

    /// The weight of a production whose smallest tree has `size`, where the smallest of all has `least`.
    pub fn weight(
        &self,
        cfg: &Cfg,
        id: ProductionId,
        size: u32,
        least: u32,
        setting: Setting,
    ) -> u64 {
        let (head, traits) = (cfg.production(id).head, self.traits[id.index()]);
        let (size, least, fuel) = (u64::from(size), u64::from(least), u64::from(setting.fuel));
        let leaves_more = (size - least + u64::from(LEAF) / 2) / u64::from(LEAF);
        if let Some(weight) = traits.fixed_weight {
            return weight.max(1);
        }
        if !self.absorbs[head.index()] {
            return match cfg.role(id) {
                _ if traits.is_padding => EVEN / 16,
                _ if traits.is_recursive => {
                    if fuel > 0 {
                        EVEN / 2
                    } else {
                        1
                    }
                }
                _ if leaves_more > 200 => EVEN / 64,
                // An escape in a string, or the exponent of a number.
                _ if setting.is_repeated => EVEN >> (3 * leaves_more).min(10),
                _ => EVEN,
            };
        }
        if size > fuel.max(least) + u64::from(LEAF) / 2 {
            return if traits.absorbs {
                1
            } else {
                EVEN >> (2 * leaves_more).min(10)
            };
        }
        match traits.ways_below {
            _ if !traits.absorbs => {
                let floor = match cfg.role(id) {
                    Role::Repeat(..) if setting.is_last => EVEN / 24,
                    Role::Repeat(..) => 2 * EVEN,
                    _ if setting.is_last || self.is_level[head.index()] => EVEN / 200,
                    _ => EVEN / 2,
                };
                let filled = (64 * size.max(LEAF.into()) / fuel.max(1)).min(64);
                (EVEN * filled * filled / (64 * 64)).max(floor)
            }
            _ if traits.is_grouping
                && (setting.is_enclosed || fuel < size + 2 * u64::from(LEAF)) =>
            {
                EVEN / 1000
            }
            _ if traits.is_prefix => EVEN / if setting.is_prefixed { 500 } else { 4 },
            Some(_) if traits.turns_back => EVEN / 8,
            Some(0) if setting.is_enclosed => EVEN / 50,
            Some(ways) if self.is_level[head.index()] => EVEN * ways.max(1),
            _ => EVEN,
        }
    }

    /// How much of the spare fuel the symbol at `place` of a production gets, beside the others.
    pub fn share(&self, cfg: &Cfg, id: ProductionId, place: usize, draw: &mut Draw<'_>) -> u64 {
        let production = cfg.production(id);
        let Some(child) = production.body[place]
            .nonterminal()
            .filter(|child| self.absorbs[child.index()])
        else {
            return 0;
        };
        // What a construct is about comes late in it, and is not optional.
        let is_operator = self.is_level[production.head.index()];
        let is_last = !production.body[place + 1..]
            .iter()
            .take(8)
            .any(|symbol| self.absorbs(*symbol));
        let importance = if is_operator {
            1
        } else {
            (1 + 2 * u64::from(is_last)) * if self.nullable[child.index()] { 1 } else { 2 }
        };
        importance * (1 + draw.whim(8)).pow(2)
    }

    /// Whether the symbol at `place` may well be all of its production's text, or all that its brackets hold.
    pub fn stays_enclosed(
        &self,
        cfg: &Cfg,
        id: ProductionId,
        place: usize,
        setting: Setting,
    ) -> bool {
        let body = &cfg.production(id).body;
        let is_solid = |(at, symbol): (usize, &Symbol)| {
            at != place && !cfg.is_nullable(*symbol, &self.nullable)
        };
        self.traits[id.index()].is_grouping
            || (setting.is_enclosed && body.len() < 8 && !body.iter().enumerate().any(is_solid))
    }

    /// How many repetitions the loop with the production `more` would like, given the least size of it all and of one round.
    pub fn rounds(
        &self,
        cfg: &Cfg,
        more: ProductionId,
        [whole, round]: [u32; 2],
        setting: Setting,
        draw: &mut Draw<'_>,
    ) -> u32 {
        let fitting = u64::from(setting.fuel.saturating_sub(whole) / round.max(LEAF));
        let (is_star, item_absorbs) = (
            matches!(cfg.role(more), Role::Repeat(Repeat::Star, _)),
            self.absorbs(cfg.production(more).body[1]),
        );
        if !self.absorbs[cfg.production(more).head.index()] {
            let starts = draw.whim(100)
                < if self.traits[more.index()].is_padding {
                    5
                } else if is_star {
                    55
                } else {
                    20
                };
            return if starts {
                1 + (0..8).take_while(|_| draw.whim(4) == 0).count() as u32
            } else {
                0
            };
        }
        let rounds = match fitting {
            0 => 0,
            _ if !item_absorbs => draw.whim(fitting + 1),
            _ if draw.whim(if is_star && setting.is_last {
                fitting + 2
            } else {
                2
            }) == 0 =>
            {
                0
            }
            _ => 1 + draw.whim((fitting * 2 / 3).isqrt().min(5)),
        };
        rounds as u32
    }

    /// The readable members of a set terminal, with their weights.
    pub fn characters(&self, terminal: crate::grammar::TerminalId) -> &[(char, u64)] {
        &self.characters[terminal.index()]
    }
}

/// The growth of each nonterminal, and the number of its strongly connected component.
fn growth(cfg: &Cfg, pools: &Pools) -> (Vec<Growth>, Vec<usize>) {
    let count = cfg.nonterminals.len();
    let is_pooled = |at: usize| matches!(cfg.nonterminals[at].role, Role::Rule(rule) if pools.contains_key(&rule));
    let children = crate::grammar::Relation::new(
        count,
        cfg.children().edges().filter(|(from, _)| !is_pooled(*from)),
    );
    let (mut growth, mut component) = (vec![Growth::None; count], vec![usize::MAX; count]);
    for (number, members) in children.components().into_iter().enumerate() {
        members
            .iter()
            .for_each(|member| component[*member] = number);
        let is_within = |at: usize| component[at] == number;
        let outside = members
            .iter()
            .flat_map(|member| children.successors(*member))
            .filter(|to| !is_within(*to));
        let mut own = outside.map(|to| growth[to]).max().unwrap_or(Growth::None);
        if members
            .iter()
            .any(|member| children.successors(*member).any(is_within))
        {
            let is_list = |id: ProductionId| {
                let body = &cfg.production(id).body;
                let mut places = (0..body.len()).filter(|at| {
                    body[*at]
                        .nonterminal()
                        .is_some_and(|child| is_within(child.index()))
                });
                places
                    .next()
                    .is_none_or(|at| at == 0 || at + 1 == body.len())
                    && places.next().is_none()
            };
            let mut productions = members
                .iter()
                .flat_map(|member| cfg.productions_of(NonterminalId::at(*member)));
            own = match (own, productions.all(is_list)) {
                (Growth::None, true) => Growth::List,
                (Growth::List | Growth::Lists, true) => Growth::Lists,
                _ => Growth::Nesting,
            };
        }
        members.iter().for_each(|member| growth[*member] = own);
    }
    (growth, component)
}

/// For each production that is one character of a token, how well its characters read, in sum.
fn character_masses(cfg: &Cfg, lexical: &FixedBitSet) -> Vec<Option<u64>> {
    let (mut of_production, mut of_head) = (
        vec![None; cfg.productions.len()],
        vec![None; cfg.nonterminals.len()],
    );
    for head in cfg
        .children()
        .components()
        .into_iter()
        .flatten()
        .filter(|head| lexical[*head])
    {
        for id in cfg.productions_of(NonterminalId::at(head)) {
            of_production[id.index()] = match cfg.production(id).body[..] {
                [Symbol::Nonterminal(only)] => of_head[only.index()],
                [Symbol::Terminal(only)] => match cfg.terminal(only) {
                    Terminal::Set(set) => Some(
                        (' '..='~')
                            .filter(|c| set.contains(*c))
                            .map(legibility)
                            .sum(),
                    ),
                    Terminal::Literal(text, _) => text.parse().ok().map(legibility),
                    _ => None,
                },
                _ => None,
            };
            of_head[head] = of_production[id.index()]
                .map(|mass| {
                    of_head[head]
                        .unwrap_or(0u64)
                        .saturating_add(mass)
                        .min(1 << 20)
                })
                .or(of_head[head]);
        }
    }
    // Only what is as wide as an alphabet is weighed: `'a' | 'B' | '+'` stays even.
    let is_wide = |production: &crate::grammar::Production| {
        let is_choice = !matches!(
            cfg.nonterminal(production.head).role,
            Role::Repeat(..) | Role::Token(_)
        );
        is_choice && of_head[production.head.index()] >= Some(26 * legibility('a'))
    };
    let scaled = |(production, mass): (&crate::grammar::Production, Option<u64>)| {
        Some(EVEN * mass.filter(|_| is_wide(production))? / of_head[production.head.index()]?)
    };
    cfg.productions
        .iter()
        .zip(of_production)
        .map(scaled)
        .collect()
}

fn legibility(c: char) -> u64 {
    match c {
        'a'..='z' => 64,
        '0'..='9' => 24,
        'A'..='Z' => 8,
        _ => 1,
    }
}

/// Printable ASCII if the set has any. Of a large set, small letters come most often.
fn readable(set: &CharSet) -> Vec<(char, u64)> {
    let of = |chars: &mut dyn Iterator<Item = char>| {
        chars.filter(|c| set.contains(*c)).collect::<Vec<char>>()
    };
    let sample = || {
        set.ranges()
            .iter()
            .flat_map(|&(low, high)| (low..=high).take(64))
            .take(512)
    };
    let tiers: [&dyn Fn() -> Vec<char>; 6] = [
        &|| of(&mut (' '..='~')),
        &|| of(&mut ['\n'].into_iter()),
        &|| of(&mut ['\t'].into_iter()),
        &|| sample().filter(|c| c.is_alphanumeric()).take(64).collect(),
        &|| sample().filter(|c| !is_invisible(*c)).take(64).collect(),
        &|| {
            sample()
                .filter(|c| *c != '\0' || set.len() == 1)
                .take(64)
                .collect()
        },
    ];
    let chars = tiers
        .iter()
        .map(|tier| tier())
        .find(|chars| !chars.is_empty())
        .unwrap_or_default();
    let is_large = chars.len() > 24;
    chars
        .into_iter()
        .map(|c| (c, if is_large { legibility(c) } else { 1 }))
        .collect()
}
