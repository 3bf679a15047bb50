//! The odds that make a text read well. Nothing here decides what is possible.
//!
//! A text is given an amount of *fuel*, a size to aim at, which each production shares out among
//! its symbols. Only nonterminals that carry structure absorb fuel; names and numbers stay short.

use fixedbitset::FixedBitSet;

use super::draw::Draw;
use super::plan::LEAF;
use super::pool::Pools;
use crate::grammar::{Cfg, CharSet, Level, NonterminalId, ProductionId, Repeat, Role, Symbol, Terminal};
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
    Free,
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
    /// Whether this is inside a loop of a token.
    pub is_repeated: bool,
}

impl Style {
    pub fn new(recognizer: &Recognizer, lexical: &FixedBitSet, pools: &Pools) -> Self {
        let cfg = &recognizer.cfg;
        let count = cfg.nonterminals.len();
        let (growth, component) = growth(cfg, pools);
        let mut absorbs = FixedBitSet::with_capacity(count);
        absorbs.extend((0..count).filter(|at| !lexical[*at] && growth[*at] >= growth[0].max(Growth::List)));
        let nullable = cfg.deriving(Terminal::may_be_empty);
        let whole = cfg.whole_edges(&nullable);
        let is_ascii = |terminal: &Terminal| match terminal {
            Terminal::Literal(text, _) => text.chars().all(|c| CharSet::readable_ascii().any(|plain| plain == c)),
            Terminal::Set(set) => CharSet::readable_ascii().any(|c| set.contains(c)),
            _ => true,
        };
        let ascii_terminals: Vec<bool> = cfg.terminals.iter().map(is_ascii).collect();
        let is_plain = |id: ProductionId| {
            let is_written_out = |terminal: &Terminal| {
                matches!(terminal, Terminal::Literal(..)) && !lexical[cfg.production(id).head.index()]
            };
            cfg.terminals_of(id)
                .all(|terminal| ascii_terminals[terminal.index()] || is_written_out(cfg.terminal(terminal)))
        };
        let plain = cfg.cheapest(|id, _| is_plain(id).then_some(0));
        let traits_of = |id: ProductionId| {
            let production = cfg.production(id);
            let (head, children) =
                (production.head.index(), || production.body.iter().filter_map(|symbol| symbol.nonterminal()));
            let is_grouping = match production.body[..] {
                [Symbol::Terminal(_), Symbol::Nonterminal(inner), Symbol::Terminal(_)]
                    if component[inner.index()] == component[head] =>
                {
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
                is_grouping: is_grouping && matches!(cfg.role(id), Role::Rule(_)),
                ways_below: None,
                is_exotic: !is_plain(id) || children().any(|child| plain[child.index()].is_none()),
            }
        };
        let mut traits: Vec<Traits> = (0..cfg.productions.len()).map(ProductionId::at).map(traits_of).collect();
        let (mut ways, mut is_level) = (vec![0; count], FixedBitSet::with_capacity(count));
        for head in whole.components().into_iter().flatten() {
            for id in cfg.productions_of(NonterminalId::at(head)) {
                let (body, own) = (&cfg.production(id).body, &mut traits[id.index()]);
                if let ([Symbol::Nonterminal(only)], true) = (&body[..], own.absorbs) {
                    own.ways_below = Some(ways[only.index()]);
                }
                ways[head] = (ways[head] + own.ways_below.unwrap_or(u64::from(own.absorbs && !own.is_grouping))).min(5);
                is_level.set(
                    head,
                    is_level[head] || (body.len() > 1 && body.contains(&Symbol::Nonterminal(NonterminalId::at(head)))),
                );
            }
        }
        let characters = cfg
            .terminals
            .iter()
            .map(|terminal| if let Terminal::Set(set) = terminal { readable(set) } else { Vec::new() });
        let rules =
            (0..count).filter(|at| !lexical[*at] && matches!(cfg.nonterminals[*at].role, Role::Rule(_))).count();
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
        symbol.nonterminal().is_some_and(|id| self.absorbs[id.index()])
    }

    pub fn is_exotic(&self, id: ProductionId) -> bool {
        self.traits[id.index()].is_exotic
    }

    /// Whether taking this production here puts brackets where nobody would.
    pub fn is_needless_grouping(&self, id: ProductionId, size: u32, setting: Setting) -> bool {
        self.traits[id.index()].is_grouping && (setting.is_enclosed || setting.fuel < size.saturating_add(LEAF))
    }

    /// The weight of a production whose smallest tree has `size`, where the smallest of all has `least`.
    pub fn weight(&self, cfg: &Cfg, id: ProductionId, size: u32, least: u32, setting: Setting) -> u64 {
        let (head, traits) = (cfg.production(id).head, self.traits[id.index()]);
        let (size, least, fuel) = (u64::from(size), u64::from(least), u64::from(setting.fuel));
        let leaves_more = (size - least + u64::from(LEAF) / 2) / u64::from(LEAF);
        if !self.absorbs[head.index()] {
            return match cfg.role(id) {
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
            return if traits.absorbs { 1 } else { EVEN >> (2 * leaves_more).min(10) };
        }
        match traits.ways_below {
            _ if !traits.absorbs => {
                let floor = if matches!(cfg.role(id), Role::Repeat(..)) { EVEN / 3 } else { EVEN / 50 };
                (EVEN * size.max(LEAF.into()) / fuel.max(1)).clamp(floor, EVEN)
            }
            _ if self.is_needless_grouping(id, size as u32, setting) => EVEN / 200,
            Some(0) if setting.is_enclosed => EVEN / 50,
            Some(ways) if self.is_level[head.index()] => EVEN * ways.max(1),
            _ => EVEN,
        }
    }

    /// How much of the spare fuel the symbol at `place` of a production gets, beside the others.
    pub fn share(&self, cfg: &Cfg, id: ProductionId, place: usize, draw: &mut Draw<'_>) -> u64 {
        let production = cfg.production(id);
        let Some(child) = production.body[place].nonterminal().filter(|child| self.absorbs[child.index()]) else {
            return 0;
        };
        // What a construct is about comes late in it, and is not optional.
        let is_operator = self.is_level[production.head.index()];
        let is_last = !production.body[place + 1..].iter().take(8).any(|symbol| self.absorbs(*symbol));
        let importance = if is_operator {
            1
        } else {
            (1 + 2 * u64::from(is_last)) * if self.nullable[child.index()] { 1 } else { 2 }
        };
        importance * (1 + draw.whim(8)).pow(2)
    }

    /// Whether the symbol at `place` may well be all of its production's text, or all that its brackets hold.
    pub fn stays_enclosed(&self, cfg: &Cfg, id: ProductionId, place: usize, setting: Setting) -> bool {
        let body = &cfg.production(id).body;
        let is_solid = |(at, symbol): (usize, &Symbol)| at != place && !cfg.is_nullable(*symbol, &self.nullable);
        self.traits[id.index()].is_grouping
            || (setting.is_enclosed && body.len() < 8 && !body.iter().enumerate().any(is_solid))
    }

    /// How many repetitions a loop would like, if a round has `round` size and there is `spare` fuel for them.
    pub fn rounds(
        &self,
        id: NonterminalId,
        repeat: Repeat,
        round: u32,
        spare: u32,
        item_absorbs: bool,
        draw: &mut Draw<'_>,
    ) -> u32 {
        let fitting = u64::from(spare / round.max(LEAF));
        if !self.absorbs[id.index()] {
            let starts = draw.whim(100) < if repeat == Repeat::Star { 60 } else { 40 };
            return if starts { 1 + (0..8).take_while(|_| draw.whim(3) == 0).count() as u32 } else { 0 };
        }
        let rounds = match fitting {
            0 => 0,
            _ if !item_absorbs => draw.whim(fitting + 1),
            _ if draw.whim(fitting + 2) == 0 || (repeat == Repeat::Plus && draw.whim(3) == 0) => 0,
            _ => 1 + draw.whim(fitting.isqrt().min(6) + u64::from(fitting > 1)),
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
    let children = crate::grammar::Relation::new(count, cfg.children().edges().filter(|(from, _)| !is_pooled(*from)));
    let (mut growth, mut component) = (vec![Growth::None; count], vec![usize::MAX; count]);
    for (number, members) in children.components().into_iter().enumerate() {
        members.iter().for_each(|member| component[*member] = number);
        let is_within = |at: usize| component[at] == number;
        let outside = members.iter().flat_map(|member| children.successors(*member)).filter(|to| !is_within(*to));
        let mut own = outside.map(|to| growth[to]).max().unwrap_or(Growth::None);
        if members.iter().any(|member| children.successors(*member).any(is_within)) {
            let is_list = |id: ProductionId| {
                let body = &cfg.production(id).body;
                let mut places =
                    (0..body.len()).filter(|at| body[*at].nonterminal().is_some_and(|child| is_within(child.index())));
                places.next().is_none_or(|at| at == 0 || at + 1 == body.len()) && places.next().is_none()
            };
            let mut productions = members.iter().flat_map(|member| cfg.productions_of(NonterminalId::at(*member)));
            // With a lexer, names and numbers are tokens, and each list is structure.
            let is_word = cfg.level == Level::Characters && own == Growth::None && productions.all(is_list);
            let is_plain_list = own == Growth::None && members.len() == 1 && productions_are_short(cfg, members[0]);
            own = if is_word || is_plain_list { Growth::List } else { Growth::Free };
        }
        members.iter().for_each(|member| growth[*member] = own);
    }
    (growth, component)
}

/// Whether a nonterminal is a loop over at most two tokens, such as `(',' ID)*`.
fn productions_are_short(cfg: &Cfg, at: usize) -> bool {
    let more = cfg.productions_of(NonterminalId::at(at)).next().filter(|id| cfg.repeats(*id));
    more.is_some_and(|id| match cfg.production(id).body[1] {
        Symbol::Terminal(_) => true,
        Symbol::Nonterminal(item) => cfg.productions_of(item).all(|id| cfg.production(id).body.len() <= 2),
    })
}

/// Printable ASCII if the set has any. Of a large set, small letters come most often.
fn readable(set: &CharSet) -> Vec<(char, u64)> {
    let of = |chars: &mut dyn Iterator<Item = char>| chars.filter(|c| set.contains(*c)).collect::<Vec<char>>();
    let sample = || set.ranges().iter().flat_map(|&(low, high)| (low..=high).take(64)).take(512);
    let tiers: [&dyn Fn() -> Vec<char>; 6] = [
        &|| of(&mut (' '..='~')),
        &|| of(&mut ['\n'].into_iter()),
        &|| of(&mut ['\t'].into_iter()),
        &|| sample().filter(|c| c.is_alphanumeric()).take(64).collect(),
        &|| sample().filter(|c| !is_invisible(*c)).take(64).collect(),
        &|| sample().filter(|c| *c != '\0' || set.len() == 1).take(64).collect(),
    ];
    let chars = tiers.iter().map(|tier| tier()).find(|chars| !chars.is_empty()).unwrap_or_default();
    let is_large = chars.len() > 24;
    let weight = |c: char| match c {
        _ if !is_large => 1,
        'a'..='z' => 64,
        '0'..='9' => 24,
        'A'..='Z' => 8,
        _ => 1,
    };
    chars.into_iter().map(|c| (c, weight(c))).collect()
}
