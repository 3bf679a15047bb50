//! How each symbol of a grammar takes part in the shape of its parent's node.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::TypedRequest;
use crate::generate::pool::{Pool, Pools};
use crate::grammar::{Cfg, NonterminalId, Relation, Role, Spelling, Symbol, Terminal, TerminalId};
use crate::meaning::Sort;
use crate::recognize::Recognizer;
use crate::tree::Treatment;

/// The members of a set of characters that are looked at, which is all of ASCII.
const MOST_SET_MEMBERS: usize = 128;

#[derive(Clone, Debug)]
pub enum Kind {
    /// It leaves no trace in the abstract tree.
    Hidden,
    /// It is spelled freely, and may turn out to be any of these.
    Leaf(Vec<Sort>),
    /// Its text comes from a pool, which has a part for each of these.
    Pooled(Vec<Sort>),
    /// It is a node of its own.
    Closed,
    /// Its items are its parent's.
    Open,
}

/// For each value of each pooled nonterminal, its sorts.
type PooledValues<'a> = FxHashMap<NonterminalId, Vec<(&'a str, Vec<Sort>)>>;

pub struct Kinds<'a> {
    cfg: &'a Cfg,
    of_nonterminal: Vec<Kind>,
    /// `None` for a token, which is what its spelling is, and for a terminal within a leaf.
    of_terminal: Vec<Option<Kind>>,
    pub pooled: PooledValues<'a>,
    /// The closed rules that are used, each after those that it uses as far as recursion allows.
    pub closed: Vec<NonterminalId>,
    /// From each nonterminal to the open ones that have it.
    pub open_users: Relation,
}

impl<'a> Kinds<'a> {
    pub fn new(recognizer: &'a Recognizer, request: &TypedRequest, pools: &'a Pools) -> Self {
        let cfg = &recognizer.cfg;
        let mut pooled = PooledValues::default();
        let ids = (0..cfg.nonterminals.len()).map(NonterminalId::at);
        let kinds = ids.map(|id| nonterminal_kind(recognizer, request, pools, id, &mut pooled));
        let kinds: Vec<Kind> = kinds.collect();

        let is_inner = |at: usize| matches!(kinds[at], Kind::Closed | Kind::Open);
        let all_children = cfg.children();
        let edges = all_children.edges().filter(|(from, _)| is_inner(*from));
        let children = Relation::new(kinds.len(), edges);
        let used = children.reachable([NonterminalId::TOP.index()]);
        let is_closed = |at: &usize| used[*at] && matches!(kinds[*at], Kind::Closed);
        let closed = children.targets_first().into_iter().filter(is_closed);
        let from_open = children
            .edges()
            .filter(|(from, _)| matches!(kinds[*from], Kind::Open));

        let mut of_terminal = vec![None; cfg.terminals.len()];
        let heads = used
            .ones()
            .filter(|at| is_inner(*at))
            .map(NonterminalId::at);
        let productions = heads.flat_map(|head| cfg.productions_of(head));
        for id in productions.flat_map(|id| cfg.terminals_of(id)).unique() {
            of_terminal[id.index()] = terminal_kind(request, cfg.terminal(id));
        }
        Self {
            cfg,
            of_terminal,
            pooled,
            closed: closed.map(NonterminalId::at).collect(),
            open_users: Relation::new(kinds.len(), from_open.map(|(from, to)| (to, from))),
            of_nonterminal: kinds,
        }
    }

    pub fn is_open(&self, id: NonterminalId) -> bool {
        matches!(self.of_nonterminal[id.index()], Kind::Open)
    }

    /// The kind of `symbol`, and the nonterminal that it is or that spells it.
    pub fn of(&self, symbol: Symbol) -> (&Kind, NonterminalId) {
        let id = match symbol {
            Symbol::Nonterminal(id) => id,
            Symbol::Terminal(id) => match &self.of_terminal[id.index()] {
                Some(kind) => return (kind, NonterminalId::TOP),
                None => self.spelling(id),
            },
        };
        (&self.of_nonterminal[id.index()], id)
    }

    pub fn spelling(&self, token: TerminalId) -> NonterminalId {
        let spelling = self.cfg.spellings[token.index()];
        debug_assert!(spelling.is_some(), "every token has a spelling");
        spelling.unwrap_or_default()
    }
}

/// If it has a pool, its values go into `pooled`.
fn nonterminal_kind<'a>(
    recognizer: &Recognizer,
    request: &TypedRequest,
    pools: &'a Pools,
    id: NonterminalId,
    pooled: &mut PooledValues<'a>,
) -> Kind {
    let rule = match recognizer.cfg.nonterminal(id).role {
        _ if id == NonterminalId::TOP => return Kind::Closed,
        Role::Rule(rule) => rule,
        Role::Token(token) => match recognizer.grammar.vocabulary().spelling(token) {
            Spelling::Named(rule) => *rule,
            Spelling::Literal(text, ..) => return leaf(request, [text]),
            Spelling::Set(set, _) => return leaf_of_set(request, set.chars()),
        },
        Role::Pattern | Role::Group | Role::Repeat(..) | Role::Except(_) => return Kind::Open,
    };
    let treatment = request.lesson.meaning.treatment(rule);
    match (pools.get(&rule), request.matched.get(&rule)) {
        _ if treatment == Treatment::Hidden => Kind::Hidden,
        (Some(pool), _) => {
            let values = pooled.entry(id).or_insert(with_sorts(request, pool));
            let sorts = values.iter().flat_map(|(_, sorts)| sorts).copied();
            Kind::Pooled(sorts.unique().collect())
        }
        (None, Some(texts)) => leaf(request, texts),
        (None, None) if treatment == Treatment::Piece => Kind::Open,
        (None, None) => Kind::Closed,
    }
}

fn with_sorts<'a>(request: &TypedRequest, pool: &'a Pool) -> Vec<(&'a str, Vec<Sort>)> {
    let values = pool.values();
    values
        .map(|text| (text, request.lesson.sorts_of_phrase(text)))
        .collect()
}

/// `None` for a token, which is what its spelling is.
fn terminal_kind(request: &TypedRequest, terminal: &Terminal) -> Option<Kind> {
    Some(match terminal {
        Terminal::Tokens(_) => return None,
        Terminal::Eof => Kind::Hidden,
        Terminal::Literal(text, _) => leaf(request, [text]),
        Terminal::Set(set) => leaf_of_set(request, set.chars()),
        Terminal::Pattern(pattern) => {
            let texts = request
                .lesson
                .usual_texts()
                .into_iter()
                .chain([" ".to_owned()]);
            leaf(request, texts.filter(|text| pattern.matches_all_of(text)))
        }
    })
}

fn leaf_of_set(request: &TypedRequest, members: impl Iterator<Item = char>) -> Kind {
    leaf(request, members.take(MOST_SET_MEMBERS).map(String::from))
}

/// The kind of a symbol that has these texts among others.
fn leaf(request: &TypedRequest, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Kind {
    let texts: Vec<_> = texts.into_iter().collect();
    let words = texts.iter().map(|text| text.as_ref().trim());
    if !texts.is_empty() && words.clone().all(str::is_empty) {
        return Kind::Hidden;
    }
    let sorts = words.flat_map(|word| request.lesson.sorts_of(word));
    Kind::Leaf(sorts.unique().collect())
}
