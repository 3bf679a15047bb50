//! Which characters read well: small letters first, then digits, and ASCII before all else.

use fixedbitset::FixedBitSet;

use super::EVEN;
use crate::grammar::{
    Cfg, CharSet, NonterminalId, ProductionId, Role, Symbol, Terminal, TerminalId,
};
use crate::source::words::is_invisible;

/// Most of a name or a string should be small letters.
const SMALL_LETTER: u64 = 64;
/// The ten digits together come about a seventh as often as the small letters.
const DIGIT: u64 = 24;
/// The capitals together come an eighth as often as the small letters.
const CAPITAL: u64 = 8;
/// Signs and spaces are rare, so that they do not break up what looks like a word.
const OTHER_CHARACTER: u64 = 1;

/// The legibility of the small letters together. A choice with less is no alphabet.
const ALPHABET: u64 = 26 * SMALL_LETTER;

/// Sums of legibility stop here, so that choices of choices cannot make them overflow.
const MOST_LEGIBILITY: u64 = 1 << 20;

/// A set of up to this many characters is drawn from evenly. The hexadecimal digits are 22.
const MOST_EVEN_CHARACTERS: usize = 24;

/// Outside ASCII, this many characters give variety enough. So many are looked at in each range of
/// a set, and so many are kept.
const MOST_SAMPLED: usize = 64;

/// The characters of a set that are looked at in all. A Unicode class has hundreds of ranges.
const MOST_LOOKED_AT: usize = 512;

fn legibility(c: char) -> u64 {
    match c {
        'a'..='z' => SMALL_LETTER,
        '0'..='9' => DIGIT,
        'A'..='Z' => CAPITAL,
        _ => OTHER_CHARACTER,
    }
}

fn printable_ascii(set: &CharSet) -> impl Iterator<Item = char> {
    (' '..='~').filter(|c| set.contains(*c))
}

/// The characters of `set` to draw from, with their weights.
pub fn readable(set: &CharSet) -> Vec<(char, u64)> {
    let chars = most_readable(set);
    let is_large = chars.len() > MOST_EVEN_CHARACTERS;
    let weight = |c| if is_large { legibility(c) } else { 1 };
    chars.into_iter().map(|c| (c, weight(c))).collect()
}

/// The members of the first of these kinds that `set` has: printable ASCII, a line end, a tab,
/// letters and digits, visible characters, and any but NUL.
fn most_readable(set: &CharSet) -> Vec<char> {
    let ascii: Vec<char> = printable_ascii(set).collect();
    if !ascii.is_empty() {
        return ascii;
    }
    if let Some(blank) = ['\n', '\t'].into_iter().find(|c| set.contains(*c)) {
        return vec![blank];
    }
    let mut sample = Vec::new();
    for &(low, high) in set.ranges() {
        let room = MOST_LOOKED_AT - sample.len();
        sample.extend((low..=high).take(MOST_SAMPLED.min(room)));
    }
    if sample.iter().any(|c| c.is_alphanumeric()) {
        sample.retain(|c| c.is_alphanumeric());
    } else if sample.iter().any(|c| !is_invisible(*c)) {
        sample.retain(|c| !is_invisible(*c));
    } else if set.len() != 1 {
        sample.retain(|c| *c != '\0');
    }
    sample.truncate(MOST_SAMPLED);
    sample
}

/// For each production that is one character of an alphabet inside a token, its weight. So
/// `[a-z] | [A-Z] | '_'` is drawn from as `[a-zA-Z_]` is, but `'a' | 'B' | '+'` stays even.
pub fn alphabet_weights(cfg: &Cfg, lexical: &FixedBitSet) -> Vec<Option<u64>> {
    let mut of_production = vec![None; cfg.productions.len()];
    let mut of_head: Vec<Option<u64>> = vec![None; cfg.nonterminals.len()];
    let bottom_up = cfg.children().targets_first().into_iter();
    for head in bottom_up.filter(|head| lexical[*head]) {
        for id in cfg.productions_of(NonterminalId::at(head)) {
            let own = match cfg.production(id).body[..] {
                [Symbol::Nonterminal(only)] => of_head[only.index()],
                [Symbol::Terminal(only)] => terminal_legibility(cfg.terminal(only)),
                _ => None,
            };
            of_production[id.index()] = own;
            if let Some(own) = own {
                let sum = of_head[head].map_or(own, |sum| sum.saturating_add(own));
                of_head[head] = Some(sum.min(MOST_LEGIBILITY));
            }
        }
    }
    let weight = |id: ProductionId| {
        let own = of_production[id.index()]?;
        let all = of_head[cfg.production(id).head.index()]?;
        let is_choice = !matches!(cfg.role(id), Role::Repeat(..) | Role::Token(_));
        (is_choice && all >= ALPHABET).then(|| EVEN * own / all)
    };
    let ids = (0..cfg.productions.len()).map(ProductionId::at);
    ids.map(weight).collect()
}

/// For a terminal that is one character, how well its characters read, in sum.
fn terminal_legibility(terminal: &Terminal) -> Option<u64> {
    match terminal {
        Terminal::Set(set) => Some(printable_ascii(set).map(legibility).sum()),
        Terminal::Literal(text, _) => text.parse().ok().map(legibility),
        _ => None,
    }
}

/// For each production, whether all its texts go beyond readable ASCII. A literal outside a token
/// does not count: a grammar that writes `∧` there means it to be seen.
pub fn non_ascii_productions(cfg: &Cfg, lexical: &FixedBitSet) -> Vec<bool> {
    let ascii_terminals: Vec<bool> = cfg.terminals.iter().map(can_be_ascii).collect();
    let has_fine_terminals = |id: ProductionId| {
        let is_in_token = lexical[cfg.production(id).head.index()];
        let is_literal = |id: TerminalId| matches!(cfg.terminal(id), Terminal::Literal(..));
        cfg.terminals_of(id)
            .all(|id| ascii_terminals[id.index()] || (is_literal(id) && !is_in_token))
    };
    let fine_trees = cfg.cheapest(|id, _| has_fine_terminals(id).then_some(0));
    let is_non_ascii = |id: ProductionId| {
        let body = &cfg.production(id).body;
        let mut children = body.iter().filter_map(|symbol| symbol.nonterminal());
        !has_fine_terminals(id) || children.any(|child| fine_trees[child.index()].is_none())
    };
    let ids = (0..cfg.productions.len()).map(ProductionId::at);
    ids.map(is_non_ascii).collect()
}

fn can_be_ascii(terminal: &Terminal) -> bool {
    let is_readable = |c: char| CharSet::readable_ascii().any(|readable| readable == c);
    match terminal {
        Terminal::Literal(text, _) => text.chars().all(is_readable),
        Terminal::Set(set) => CharSet::readable_ascii().any(|c| set.contains(c)),
        _ => true,
    }
}
