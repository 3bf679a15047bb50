//! Working the hidden nonterminals into a grammar's productions.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Condition, Gap, Gaps, LexemeUse, WrittenCounts};
use crate::grammar::{
    Cfg, CharSet, Grammar, Level, Lexemes, Lookahead, NonterminalId, Role, Symbol, Terminal,
    Whitespace,
};

impl Gaps {
    /// `None` if the grammar needs no hidden productions. `written` has the skipped rules too.
    pub fn new(grammar: &Grammar, written: &Cfg, lexemes: &Lexemes) -> Option<Self> {
        if written.level == Level::Tokens || lexemes.is_empty() {
            return None;
        }
        let mut hiding = Hiding::new(written, lexemes);
        if !grammar.skipped.is_empty() {
            hiding.skip_rules(grammar);
        }
        for (at, production) in written.productions.iter().enumerate() {
            if lexemes.contains(production.head) {
                continue;
            }
            let symbols = production.body.iter();
            let mut body: Vec<Symbol> = symbols.map(|symbol| hiding.in_phrase(*symbol)).collect();
            if production.head == NonterminalId::TOP {
                body.push(hiding.last_gap());
            }
            hiding.gaps.cfg.productions[at].body = body.into();
        }
        Some(hiding.gaps)
    }
}

struct Hiding<'a> {
    written: &'a Cfg,
    lexemes: &'a Lexemes,
    gaps: Gaps,
    spaces: CharSet,
    /// For each nonterminal, which of `spaces` it can start with, by their places in that set.
    first_spaces: Vec<FixedBitSet>,
    /// The nonterminals that can be empty, other than by `EOF`.
    nullable: FixedBitSet,
    /// The characters that a gap can start with.
    gap_starts: CharSet,
    wrappers: FxHashMap<Symbol, Symbol>,
    terminals: FxHashMap<Gap, Symbol>,
    word_edge: Option<Symbol>,
}

impl<'a> Hiding<'a> {
    fn new(written: &'a Cfg, lexemes: &'a Lexemes) -> Self {
        let spaces = CharSet::spaces();
        let gaps = Gaps {
            cfg: written.clone(),
            roots: Vec::new(),
            usual: Gap::Spaces(CharSet::default()),
            written: WrittenCounts {
                nonterminals: written.nonterminals.len(),
                productions: written.productions.len(),
                terminals: written.terminals.len(),
            },
            gaps: Vec::new(),
            conditions: Vec::new(),
            uses: FxHashMap::default(),
            taking_spaces: FxHashSet::default(),
        };
        Self {
            written,
            lexemes,
            gaps,
            first_spaces: first_among(written, &spaces),
            nullable: written.deriving(is_empty_anywhere),
            gap_starts: spaces.clone(),
            spaces,
            wrappers: FxHashMap::default(),
            terminals: FxHashMap::default(),
            word_edge: None,
        }
    }

    /// Makes every gap a row of the grammar's skipped rules. A run of its own reads those, so that
    /// it makes no further trees how a gap is cut up.
    fn skip_rules(&mut self, grammar: &Grammar) {
        let numbered = self.written.nonterminals.iter().enumerate();
        let is_skipped = |role| matches!(role, Role::Rule(rule) if grammar.skipped.contains(&rule));
        let rules: Vec<usize> = numbered
            .filter_map(|(at, own)| is_skipped(own.role).then_some(at))
            .collect();
        let children = self.written.children();
        self.gap_starts = self.written.first_characters_within(&children, &rules);
        let nonterminal = |at: usize| Symbol::Nonterminal(NonterminalId::at(at));
        let mut pieces: Vec<Symbol> = rules.into_iter().map(nonterminal).collect();
        if grammar.semantics.whitespace == Whitespace::Skipped {
            self.gap_starts = self.gap_starts.union(&self.spaces);
            pieces.push(self.add_terminal(self.spaces.clone(), None));
        }

        let row = nonterminal(self.gaps.cfg.nonterminals.len());
        let bodies = pieces.iter().flat_map(|own| [vec![*own], vec![row, *own]]);
        self.add(bodies.collect(), None);
        let root = NonterminalId::at(self.gaps.cfg.nonterminals.len());
        let whole_row = self.add(vec![vec![row]], None);
        // This production is never predicted. It tells the lookahead that anything may follow.
        let anything = self.add_terminal(CharSet::any(), None);
        let followed = NonterminalId::at(self.gaps.cfg.nonterminals.len());
        self.add(vec![vec![whole_row, anything]], None);
        self.gaps.roots = vec![root, followed];
        self.gaps.usual = Gap::Skipped(root);
    }

    fn skips_rules(&self) -> bool {
        matches!(self.gaps.usual, Gap::Skipped(_))
    }

    /// What stands in a phrase's production in place of `symbol`.
    fn in_phrase(&mut self, symbol: Symbol) -> Symbol {
        if let Some(wrapper) = self.wrappers.get(&symbol) {
            return *wrapper;
        }
        let wrapper = match symbol {
            Symbol::Nonterminal(id) if self.lexemes.contains(id) => self.wrap_lexeme(id),
            Symbol::Nonterminal(_) => return symbol,
            Symbol::Terminal(id) => {
                let terminal = self.written.terminal(id);
                let is_nullable = is_empty_anywhere(terminal);
                let spaces = terminal.first_characters().intersection(&self.spaces);
                if self.skips_rules() || (!is_nullable && spaces.is_empty()) {
                    self.wrap(symbol, self.gaps.usual.clone(), None, is_nullable)
                } else {
                    if is_nullable || spaces.contains(' ') {
                        self.gaps.taking_spaces.insert(symbol);
                    }
                    // This gap is none where the terminal matches at once, if only the empty text.
                    self.wrap(symbol, Gap::SpacesBefore(id), None, false)
                }
            }
        };
        self.wrappers.insert(symbol, wrapper);
        wrapper
    }

    fn wrap_lexeme(&mut self, id: NonterminalId) -> Symbol {
        let used = if self.skips_rules() {
            LexemeUse {
                gap: self.gaps.usual.clone(),
                has_word_edges: false,
            }
        } else {
            let numbered = self.spaces.chars().enumerate();
            let stops = numbered.filter(|(at, _)| self.first_spaces[id.index()][*at]);
            LexemeUse {
                gap: Gap::Spaces(CharSet::new(stops.map(|(_, c)| (c, c)))),
                has_word_edges: self.lexemes.is_word(id),
            }
        };
        if matches!(&used.gap, Gap::Spaces(stops) if stops.contains(' ')) {
            self.gaps.taking_spaces.insert(Symbol::Nonterminal(id));
        }
        let rule = self.written.nonterminal(id).owner;
        self.gaps.uses.insert(rule, used.clone());
        let edge = used.has_word_edges.then(|| self.word_edge());
        let is_nullable = self.nullable[id.index()];
        self.wrap(Symbol::Nonterminal(id), used.gap, edge, is_nullable)
    }

    /// A nonterminal for `symbol` with or without a gap before it, and with `edge` on each side.
    /// An empty text has neither, or it could stand on both sides of a gap, which makes two trees.
    fn wrap(
        &mut self,
        symbol: Symbol,
        gap: Gap,
        edge: Option<Symbol>,
        is_nullable: bool,
    ) -> Symbol {
        let mut bodies = Vec::new();
        let mut text = symbol;
        if is_nullable {
            text = self.add(vec![vec![symbol]], Some(Condition::NotEmpty));
        }
        for before in [edge, Some(self.terminal_of(gap))] {
            bodies.push([before, Some(text), edge].into_iter().flatten().collect());
        }
        if is_nullable {
            bodies.push(vec![self.add(vec![vec![symbol]], Some(Condition::Empty))]);
        }
        self.add(bodies, None)
    }

    /// What may come after the start rule.
    fn last_gap(&mut self) -> Symbol {
        let gap = self.terminal_of(self.gaps.usual.clone());
        self.add(vec![Vec::new(), vec![gap]], None)
    }

    fn word_edge(&mut self) -> Symbol {
        let edge = match self.word_edge {
            Some(known) => known,
            None => self.add(vec![Vec::new()], Some(Condition::WordEdge)),
        };
        self.word_edge = Some(edge);
        edge
    }

    /// To the lookahead, a gap is the set of the characters that it can start with.
    fn terminal_of(&mut self, gap: Gap) -> Symbol {
        if let Some(known) = self.terminals.get(&gap) {
            return *known;
        }
        let terminal = self.add_terminal(self.gap_starts.clone(), Some(gap.clone()));
        self.terminals.insert(gap, terminal);
        terminal
    }

    fn add_terminal(&mut self, set: CharSet, gap: Option<Gap>) -> Symbol {
        self.gaps.gaps.push(gap);
        Symbol::Terminal(self.gaps.cfg.add_set(set))
    }

    fn add(&mut self, bodies: Vec<Vec<Symbol>>, condition: Option<Condition>) -> Symbol {
        self.gaps.conditions.push(condition);
        Symbol::Nonterminal(self.gaps.cfg.add_group(bodies))
    }
}

fn is_empty_anywhere(terminal: &Terminal) -> bool {
    terminal.may_be_empty() && *terminal != Terminal::Eof
}

/// For each nonterminal, the members of `set` that it can start with, by their places in it.
fn first_among(cfg: &Cfg, set: &CharSet) -> Vec<FixedBitSet> {
    let classes_of = |terminal: &Terminal| {
        let first = terminal.first_characters();
        let mut classes = FixedBitSet::with_capacity(set.len() + 1);
        for (at, c) in set.chars().enumerate() {
            classes.set(at, first.contains(c));
        }
        classes
    };
    let of_terminal = cfg.terminals.iter().map(classes_of).collect();
    Lookahead::new(cfg, of_terminal, set.len(), &[]).first
}
