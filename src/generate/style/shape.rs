//! What each production is to a reader, as far as its form shows: brackets, a prefix operator, a
//! name among keywords. The weights go by this.

use fixedbitset::FixedBitSet;

use super::EVEN;
use super::characters::{alphabet_weights, non_ascii_productions};
use super::growth::{Growth, Growths};
use crate::generate::lexicon::Lexicon;
use crate::grammar::{
    Cfg, NonterminalId, Production, ProductionId, Relation, Role, Symbol, Terminal,
};

/// Ways to grow are counted up to this many. Else the tightest of many precedence levels would get
/// nearly all the odds.
const MOST_WAYS: u64 = 5;

/// Finding grouping brackets takes a search for each pair, so a larger grammar does without.
const MOST_NONTERMINALS_FOR_GROUPING: usize = 5_000;

/// A production turns back if it leads more than this many steps nearer to the start rule. A step
/// or two is just the way out of a group or a loop.
const MOST_STEPS_BACK: u32 = 2;

/// A name stands among keywords if it has at least this many beside it. Fewer are a real choice.
const FEWEST_KEYWORDS: usize = 6;

/// The alternatives that are looked through for keywords, so that a long list takes linear time.
const MOST_SIBLINGS: usize = 64;

/// A name outweighs a long list of the keywords that may also serve as names.
const NAME_AMONG_KEYWORDS: u64 = 64 * EVEN;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Whether it has a structural symbol, and so can fill a target size.
    pub can_grow: bool,
    pub is_recursive: bool,
    /// Brackets around something that could stand there without them.
    pub is_grouping: bool,
    /// A sign before an operand of its own kind, where there are other ways to grow.
    pub is_prefix: bool,
    /// One more of something optional and blank, such as a line end.
    pub is_padding: bool,
    pub is_non_ascii: bool,
    /// Whether it only leads back towards the start rule, as a class does among a class's members.
    pub turns_back: bool,
    /// For a production that is one structural nonterminal, how many ways to grow that has.
    pub ways_below: Option<u64>,
    /// Its weight, if what it is says more about that than its size does.
    pub fixed_weight: Option<u64>,
}

#[derive(Debug)]
pub struct Shapes {
    pub productions: Vec<Shape>,
    /// The nonterminals that have themselves as an operand, as a level of precedence does.
    pub precedence_levels: FixedBitSet,
}

impl Shapes {
    pub fn new(
        cfg: &Cfg,
        lexicon: &Lexicon,
        lexical: &FixedBitSet,
        growths: &Growths,
        structural: &FixedBitSet,
        nullable: &FixedBitSet,
    ) -> Self {
        let survey = Survey {
            cfg,
            lexicon,
            growths,
            structural,
            whole_text: cfg.whole_edges(nullable),
            distances: cfg.children().distances(NonterminalId::default().index()),
            alphabet_weights: alphabet_weights(cfg, lexical),
            non_ascii: non_ascii_productions(cfg, lexical),
        };
        let ids = (0..cfg.productions.len()).map(ProductionId::at);
        let mut productions: Vec<Shape> = ids.map(|id| survey.shape(id)).collect();
        let ways = survey.count_ways_to_grow(&mut productions);
        // Where brackets are all that a grammar can grow by, they are not needless.
        for (production, shape) in cfg.productions.iter().zip(&mut productions) {
            if shape.is_grouping {
                let inner = production.body[1].nonterminal();
                shape.is_grouping = inner.is_some_and(|inner| ways[inner.index()] > 0);
            }
        }
        Self {
            productions,
            precedence_levels: precedence_levels(cfg),
        }
    }
}

fn precedence_levels(cfg: &Cfg) -> FixedBitSet {
    let mut levels = FixedBitSet::with_capacity(cfg.nonterminals.len());
    for Production { head, body, .. } in &cfg.productions {
        if body.len() > 1 && body.contains(&Symbol::Nonterminal(*head)) {
            levels.insert(head.index());
        }
    }
    levels
}

/// The facts about a grammar that shapes are told by.
struct Survey<'a> {
    cfg: &'a Cfg,
    lexicon: &'a Lexicon,
    growths: &'a Growths,
    structural: &'a FixedBitSet,
    /// From each nonterminal to those that can have its whole text.
    whole_text: Relation,
    /// The steps from the start to each nonterminal.
    distances: Vec<u32>,
    alphabet_weights: Vec<Option<u64>>,
    non_ascii: Vec<bool>,
}

impl Survey<'_> {
    /// All of a shape but `ways_below`, which depends on other shapes.
    fn shape(&self, id: ProductionId) -> Shape {
        let production = self.cfg.production(id);
        let children = || production.body.iter().filter_map(|own| own.nonterminal());
        let leads_back = |child| self.growths.are_mutually_recursive(child, production.head);
        let name_weight = || {
            self.is_name_among_keywords(id)
                .then_some(NAME_AMONG_KEYWORDS)
        };
        Shape {
            can_grow: children().any(|child| self.structural[child.index()]),
            is_recursive: children().any(leads_back),
            is_grouping: self.is_grouping(production),
            is_prefix: self.is_prefix(production),
            is_padding: self.is_padding(production),
            is_non_ascii: self.non_ascii[id.index()],
            turns_back: self.turns_back(production),
            ways_below: None,
            fixed_weight: self.alphabet_weights[id.index()].or_else(name_weight),
        }
    }

    /// For each nonterminal, how many productions can make it grow, brackets aside. Those that a
    /// chain such as `expr → term → factor` leads to count as well. Fills in `ways_below`.
    fn count_ways_to_grow(&self, shapes: &mut [Shape]) -> Vec<u64> {
        let mut ways = vec![0; self.cfg.nonterminals.len()];
        for head in self.whole_text.targets_first() {
            let mut counted = None;
            for id in self.cfg.productions_of(NonterminalId::at(head)) {
                let shape = &mut shapes[id.index()];
                if !shape.can_grow {
                    continue;
                }
                if let [Symbol::Nonterminal(only)] = self.cfg.production(id).body[..] {
                    shape.ways_below = Some(ways[only.index()]);
                }
                // The copies that types make of one alternative come in a row, and count once.
                let alternative = Some(self.cfg.production(id).alternative);
                if alternative == counted {
                    continue;
                }
                counted = alternative;
                let added = shape.ways_below.unwrap_or(u64::from(!shape.is_grouping));
                ways[head] = (ways[head] + added).min(MOST_WAYS);
            }
        }
        ways
    }

    fn role(&self, id: NonterminalId) -> Role {
        self.cfg.nonterminal(id).role
    }

    fn is_rule(&self, id: NonterminalId) -> bool {
        matches!(self.role(id), Role::Rule(_))
    }

    /// As in `factor : '(' expr ')'`, where an `expr` can be just a `factor`.
    fn is_grouping(&self, production: &Production) -> bool {
        use Symbol::{Nonterminal, Terminal};
        let [Terminal(_), Nonterminal(inner), Terminal(_)] = production.body[..] else {
            return false;
        };
        let head = production.head;
        let can_be_just_head = || {
            let wholes = self.whole_text.reachable([inner.index()]);
            let mut roles = wholes.ones().map(|at| self.role(NonterminalId::at(at)));
            roles.any(|role| role == self.role(head))
        };
        self.is_rule(head)
            && self.is_rule(inner)
            && self.growths.are_mutually_recursive(inner, head)
            && self.cfg.nonterminals.len() < MOST_NONTERMINALS_FOR_GROUPING
            && can_be_just_head()
    }

    /// As in `factor : '-' factor`.
    fn is_prefix(&self, production: &Production) -> bool {
        let [sign, Symbol::Nonterminal(operand)] = production.body[..] else {
            return false;
        };
        let does_not_grow = |sign| self.growths.of(sign) == Growth::None;
        sign.nonterminal().is_none_or(does_not_grow)
            && self.role(operand) == self.role(production.head)
            && self.growths.of(production.head) == Growth::Nesting
    }

    /// As in `NEWLINE*`.
    fn is_padding(&self, production: &Production) -> bool {
        let example = production.body.last().and_then(|last| self.example(*last));
        matches!(self.role(production.head), Role::Repeat(..))
            && example.is_some_and(|text| text.trim().is_empty())
    }

    fn turns_back(&self, production: &Production) -> bool {
        let [Symbol::Nonterminal(only)] = production.body[..] else {
            return false;
        };
        let distance = |id: NonterminalId| self.distances[id.index()];
        self.is_rule(production.head)
            && distance(only) + MOST_STEPS_BACK < distance(production.head)
    }

    /// As `ID` is in `name : ID | 'get' | 'set' | …`. A name is told by its shortest text, which is
    /// one letter.
    fn is_name_among_keywords(&self, id: ProductionId) -> bool {
        let is_name = |id: &ProductionId| self.word_length(*id) == Some(1);
        let head = self.cfg.production(id).head;
        let siblings = || self.cfg.productions_of(head).take(MOST_SIBLINGS);
        is_name(&id)
            && siblings().filter(is_name).count() == 1
            && siblings().map(|id| self.keywords(id)).sum::<usize>() >= FEWEST_KEYWORDS
    }

    /// How many keywords a production offers, itself or through its one nonterminal.
    fn keywords(&self, id: ProductionId) -> usize {
        let is_keyword = |id: &ProductionId| self.word_length(*id) > Some(1);
        match self.cfg.production(id).body[..] {
            [Symbol::Nonterminal(only)] => self.cfg.productions_of(only).filter(is_keyword).count(),
            _ => usize::from(is_keyword(&id)),
        }
    }

    /// For a production that is one token whose shortest text starts with a letter, its length.
    fn word_length(&self, id: ProductionId) -> Option<usize> {
        let [only] = self.cfg.production(id).body[..] else {
            return None;
        };
        let text = self.example(only)?;
        text.starts_with(char::is_alphabetic).then_some(text.len())
    }

    /// A shortest text of `symbol`, if it is a token.
    fn example(&self, symbol: Symbol) -> Option<&str> {
        let Symbol::Terminal(id) = symbol else {
            return None;
        };
        let Terminal::Tokens(types) = self.cfg.terminal(id) else {
            return None;
        };
        let (text, _) = self.lexicon.examples(*types.first()?).first()?;
        Some(text)
    }
}
