//! What the recognizer works out once for a grammar.

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;

use super::input::Input;
use crate::grammar::{
    Case, Cfg, CharSet, Expr, ExprKind, Level, Lookahead, NonterminalId, ProductionId, Relation,
    Repeat, Role, Symbol, Terminal, Whitespace,
};

/// A production with a dot. Those of one production are numbered in a row.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub next: Option<Symbol>,
    pub head: NonterminalId,
    pub production: ProductionId,
    pub dot: u32,
}

/// What comes next in a text: a token type, a byte, or the end. `None` rules nothing out.
pub type Class = Option<usize>;

#[derive(Debug)]
pub struct Tables {
    pub slots: Vec<Slot>,
    /// The classes that can come next at each slot, as rows of bits.
    viable: FixedBitSet,
    end_class: usize,
    /// Whether a terminal can start with a space, so that skipped spaces cannot be looked past.
    reads_spaces: bool,
    pub nullable: FixedBitSet,
    /// Nonterminals that can derive themselves and nothing else.
    pub cyclic: FixedBitSet,
    /// Nonterminals worth Leo's shortcut.
    pub right_recursive: FixedBitSet,
    /// A production whose first symbol cannot be empty is never predicted as an item. These give its
    /// first slot by that symbol, to be taken up if its head was predicted.
    pub started_by_nonterminal: Relation,
    pub started_by_terminal: Relation,
    /// The first slots of the other productions, by head.
    pub explicit_starts: Relation,
    pub has_explicit_starts: FixedBitSet,
    terminals_by_class: Relation,
    first_symbols: Relation,
    predictions: Vec<OnceLock<FixedBitSet>>,
}

impl Tables {
    pub fn new(cfg: &Cfg, token_types: usize) -> Self {
        let end_class = if cfg.level == Level::Tokens {
            token_types
        } else {
            256
        };
        let classes: Vec<FixedBitSet> = cfg
            .terminals
            .iter()
            .map(|terminal| classes_of(terminal, cfg.level, end_class))
            .collect();
        let by_class = classes
            .iter()
            .enumerate()
            .flat_map(|(terminal, set)| set.ones().map(move |class| (class, terminal)));
        let terminals_by_class = Relation::new(
            end_class + 2,
            by_class.chain((0..classes.len()).map(|at| (end_class + 1, at))),
        );
        let is_space = |class: usize| class >= 0x80 || (class as u8 as char).is_whitespace();
        let reads_spaces = classes
            .iter()
            .flat_map(FixedBitSet::ones)
            .any(|class| class < end_class && is_space(class));

        let barred = cfg.nonterminals.iter().filter_map(|n| {
            if let Role::Except(barred) = n.role {
                Some(barred)
            } else {
                None
            }
        });
        let roots: Vec<NonterminalId> = barred.chain([NonterminalId::default()]).collect();
        let lookahead = Lookahead::new(cfg, classes, end_class, &roots);
        let (live, productive) = (
            cfg.children()
                .reachable(roots.iter().map(|root| root.index())),
            cfg.deriving(|_| true),
        );

        let (mut slots, mut viable) = (Vec::new(), FixedBitSet::new());
        let (mut by_nonterminal, mut by_terminal, mut explicit, mut first_symbols) =
            (vec![], vec![], vec![], vec![]);
        for (at, production) in cfg
            .productions
            .iter()
            .enumerate()
            .filter(|(_, production)| live[production.head.index()])
        {
            let (head, body, first) = (production.head, &production.body, slots.len());
            if body
                .iter()
                .filter_map(|symbol| symbol.nonterminal())
                .any(|child| !productive[child.index()])
            {
                continue;
            }
            let slot = |dot: usize| Slot {
                next: body.get(dot).copied(),
                head,
                production: ProductionId::at(at),
                dot: dot as u32,
            };
            slots.extend((0..=body.len()).map(slot));
            viable.grow(slots.len() * (end_class + 1));
            let mut next = lookahead.follow[head.index()].clone();
            for dot in (0..=body.len()).rev() {
                body.get(dot)
                    .map(|symbol| lookahead.prepend(*symbol, &mut next));
                next.ones()
                    .for_each(|class| viable.insert((first + dot) * (end_class + 1) + class));
            }
            match body
                .first()
                .filter(|symbol| !lookahead.is_nullable(**symbol))
            {
                Some(Symbol::Nonterminal(child)) => {
                    by_nonterminal.push((child.index(), first));
                    first_symbols.push((head.index(), child.index()));
                }
                Some(Symbol::Terminal(terminal)) => by_terminal.push((terminal.index(), first)),
                None => explicit.push((head.index(), first)),
            }
        }

        let count = cfg.nonterminals.len();
        let cyclic = cfg.whole_edges(&lookahead.nullable).cyclic();
        let mut right_recursive = cfg.right_edges(&FixedBitSet::with_capacity(count)).cyclic();
        let mut has_explicit_starts = FixedBitSet::with_capacity(count);
        has_explicit_starts.extend(explicit.iter().map(|(head, _)| *head));
        for at in (0..count)
            .filter(|at| cyclic[*at] || matches!(cfg.nonterminals[*at].role, Role::Except(_)))
        {
            right_recursive.remove(at);
        }
        Self {
            slots,
            viable,
            end_class,
            reads_spaces,
            nullable: lookahead.nullable,
            cyclic,
            right_recursive,
            started_by_nonterminal: Relation::new(count, by_nonterminal),
            started_by_terminal: Relation::new(cfg.terminals.len(), by_terminal),
            explicit_starts: Relation::new(count, explicit),
            has_explicit_starts,
            terminals_by_class,
            first_symbols: Relation::new(count, first_symbols),
            predictions: vec![OnceLock::new(); count],
        }
    }

    #[inline]
    pub fn slot(&self, slot: u32) -> Slot {
        self.slots[slot as usize]
    }

    #[inline]
    pub fn is_viable(&self, slot: u32, class: Class) -> bool {
        class.is_none_or(|class| {
            self.viable
                .contains(slot as usize * (self.end_class + 1) + class)
        })
    }

    /// The terminals that may match where `class` comes next.
    pub fn terminals(&self, class: Class) -> impl Iterator<Item = usize> + '_ {
        self.terminals_by_class
            .successors(class.unwrap_or(self.end_class + 1))
    }

    /// `nonterminal` and all that predicting it predicts without an item.
    pub fn predictions(&self, nonterminal: NonterminalId) -> &FixedBitSet {
        self.predictions[nonterminal.index()]
            .get_or_init(|| self.first_symbols.reachable([nonterminal.index()]))
    }

    pub fn class(&self, input: Input<'_>, position: usize) -> Class {
        match input {
            Input::Tokens(_, tokens) => match tokens.list.get(position) {
                Some(token) => Some(token.kind.index()),
                None => tokens.unreadable.is_none().then_some(self.end_class),
            },
            Input::Characters(text, whitespace) => {
                let next = if whitespace == Whitespace::Skipped {
                    input.bytes_at(position).start
                } else {
                    position
                };
                let class = text
                    .as_bytes()
                    .get(next)
                    .map_or(self.end_class, |byte| usize::from(*byte));
                (next == position || !self.reads_spaces).then_some(class)
            }
        }
    }
}

fn classes_of(terminal: &Terminal, level: Level, end_class: usize) -> FixedBitSet {
    let mut classes = FixedBitSet::with_capacity(end_class + 1);
    match (terminal, level) {
        (Terminal::Eof, _) => classes.insert(end_class),
        (Terminal::Tokens(types), _) => classes.extend(types.iter().map(|token| token.index())),
        // These only spell tokens.
        (_, Level::Tokens) => {}
        (Terminal::Literal(text, Case::Sensitive), _) => {
            classes.extend(text.bytes().take(1).map(usize::from))
        }
        (Terminal::Literal(text, _), _) => text
            .chars()
            .take(1)
            .for_each(|c| add_set(&CharSet::either_case(c), &mut classes)),
        (Terminal::Set(set), _) => add_set(set, &mut classes),
        (Terminal::Pattern(pattern), _) => drop(add_first_bytes(pattern.shape(), &mut classes)),
    }
    classes
}

fn add_set(set: &CharSet, bytes: &mut FixedBitSet) {
    let first_byte = |c: char| usize::from(c.encode_utf8(&mut [0; 4]).as_bytes()[0]);
    set.ranges()
        .iter()
        .for_each(|&(low, high)| bytes.insert_range(first_byte(low)..first_byte(high) + 1));
}

/// Adds the bytes that the shape of a pattern can start with, and says whether it may be empty.
fn add_first_bytes(expr: &Expr, bytes: &mut FixedBitSet) -> bool {
    match &expr.kind {
        ExprKind::Literal(text) => bytes.extend(text.bytes().take(1).map(usize::from)),
        ExprKind::Set(set) => add_set(set, bytes),
        ExprKind::Repeat(item, repeat, _) => {
            return add_first_bytes(item, bytes) | (*repeat != Repeat::Plus);
        }
        ExprKind::Times(item, _) => return add_first_bytes(item, bytes),
        ExprKind::Group(group) => {
            return group.iter().fold(false, |empty, a| {
                empty | a.items.iter().all(|item| add_first_bytes(item, bytes))
            });
        }
        _ => {}
    }
    false
}
