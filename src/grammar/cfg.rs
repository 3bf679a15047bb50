//! A grammar as plain productions from one start rule: a context-free grammar, or *CFG*.
//!
//! The recognizer and the generator share it, so a derivation from one means the same to the other.
//! `lower` makes it, and has an example.

use std::ops::Range;

use super::{CharSet, Greed, Level, ModeId, Repeat, RuleId, Terminal, TokenType, Weight};
use crate::source::{Span, id_type};

id_type! {
    /// A nonterminal of a [`Cfg`]. The default is [`NonterminalId::TOP`].
    NonterminalId
}

impl NonterminalId {
    /// The one above the start rule. It has one production, and is in no other.
    pub const TOP: Self = Self(0);
}

id_type! {
    /// A terminal of a [`Cfg`].
    TerminalId
}

id_type! {
    /// A production of a [`Cfg`].
    ProductionId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

/// What a nonterminal stands for in the grammar as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Rule(RuleId),
    /// The spelling of a token.
    Token(TokenType),
    /// The spelling of a regex terminal.
    Pattern,
    /// Brackets, a counted repetition, a choice of tokens, or the top nonterminal.
    Group,
    /// `x?` is `x | ε`, `x*` is `L x | ε` and `x+` is `L x | x`, in this order.
    Repeat(Repeat, Greed),
    /// One production, which does not hold for the texts of the given nonterminal.
    Except(NonterminalId),
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub role: Role,
    /// The rule in which it is written.
    pub owner: RuleId,
    pub span: Span,
    pub(super) productions: Range<u32>,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub head: NonterminalId,
    pub body: Box<[Symbol]>,
    /// Its place among the alternatives as written. A copy of a rule may lack some of them.
    pub alternative: u32,
    /// Among trees of one text, the first has the lowest rank at the first choice in which
    /// they differ.
    pub rank: u32,
    /// Whether it extends its first symbol, as a round of a loop or an ANTLR operator does. Such a
    /// choice is made after that symbol's text, not before.
    pub continues: bool,
    /// For a production of a token, the lexer mode that has it.
    pub mode: Option<ModeId>,
    /// How often it is generated, if the author of its alternative has said.
    pub weight: Option<Weight>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Cfg {
    pub start: RuleId,
    pub level: Level,
    pub nonterminals: Vec<Nonterminal>,
    pub productions: Vec<Production>,
    pub terminals: Vec<Terminal>,
    /// For each terminal, the nonterminal that derives its characters, if it has a structure.
    pub spellings: Vec<Option<NonterminalId>>,
}

/// One step of a leftmost derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Expand(ProductionId),
    /// A terminal, with its bytes in the text.
    Match {
        terminal: TerminalId,
        start: u32,
        end: u32,
    },
    /// A token, with its bytes in the text.
    Token {
        token: TokenType,
        start: u32,
        end: u32,
    },
    /// A rule whose text comes whole from a pool.
    Pooled {
        rule: RuleId,
        start: u32,
        end: u32,
    },
}

/// The steps of a tree, each node before its children.
pub type Derivation = Vec<Step>;

impl Symbol {
    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(id) => Some(id),
            Self::Nonterminal(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(id) => Some(id),
        }
    }
}

impl Role {
    /// For an exception, the nonterminal whose texts it takes away.
    pub fn barred(self) -> Option<NonterminalId> {
        match self {
            Self::Except(barred) => Some(barred),
            _ => None,
        }
    }
}

impl Production {
    /// The nonterminals of its body, in order.
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> + Clone + '_ {
        self.body.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

impl Step {
    /// The bytes of a step that has no children.
    pub fn bytes(self) -> Option<Range<usize>> {
        match self {
            Self::Expand(_) => None,
            Self::Match { start, end, .. }
            | Self::Token { start, end, .. }
            | Self::Pooled { start, end, .. } => Some(start as usize..end as usize),
        }
    }
}

impl Cfg {
    pub fn nonterminal(&self, id: NonterminalId) -> &Nonterminal {
        &self.nonterminals[id.index()]
    }

    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.index()]
    }

    pub fn terminal(&self, id: TerminalId) -> &Terminal {
        &self.terminals[id.index()]
    }

    pub fn productions_of(
        &self,
        id: NonterminalId,
    ) -> impl ExactSizeIterator<Item = ProductionId> + Clone + use<> {
        self.nonterminal(id).productions.clone().map(ProductionId)
    }

    /// The role of the nonterminal that a production expands.
    pub fn role(&self, id: ProductionId) -> Role {
        self.nonterminal(self.production(id).head).role
    }

    /// Whether a production is a round of a loop that costs a repetition.
    pub fn repeats(&self, id: ProductionId) -> bool {
        self.production(id).continues && matches!(self.role(id), Role::Repeat(..))
    }

    /// Adds a terminal that no production has yet.
    pub fn add_set(&mut self, set: CharSet) -> TerminalId {
        self.terminals.push(Terminal::Set(set));
        self.spellings.push(None);
        TerminalId::at(self.terminals.len() - 1)
    }

    /// Adds a nonterminal that is written nowhere, with a production for each of `bodies`.
    pub fn add_group(&mut self, bodies: Vec<Vec<Symbol>>) -> NonterminalId {
        let head = NonterminalId::at(self.nonterminals.len());
        let first = self.productions.len() as u32;
        for (body, place) in bodies.into_iter().zip(0..) {
            self.productions.push(Production {
                head,
                body: body.into(),
                alternative: place,
                rank: place,
                continues: false,
                mode: None,
                weight: None,
                span: Span::default(),
            });
        }
        self.nonterminals.push(Nonterminal {
            role: Role::Group,
            owner: self.start,
            span: Span::default(),
            productions: first..self.productions.len() as u32,
        });
        head
    }

    /// Adds a nonterminal with the role and the place of `origin`, and no productions.
    pub fn add_copy(&mut self, origin: NonterminalId) -> NonterminalId {
        self.nonterminals.push(Nonterminal {
            productions: 0..0,
            ..self.nonterminal(origin).clone()
        });
        NonterminalId::at(self.nonterminals.len() - 1)
    }

    /// Adds a terminal that matches what `origin` does, and is written by another spelling.
    pub fn add_respelled(&mut self, origin: TerminalId, spelling: NonterminalId) -> TerminalId {
        self.terminals.push(self.terminal(origin).clone());
        self.spellings.push(Some(spelling));
        TerminalId::at(self.terminals.len() - 1)
    }

    /// Makes these the productions of `head`. Those that it had keep their numbers.
    pub fn replace_productions(&mut self, head: NonterminalId, productions: Vec<Production>) {
        let first = self.productions.len() as u32;
        self.productions.extend(productions);
        self.nonterminals[head.index()].productions = first..self.productions.len() as u32;
    }

    /// For each step, the index of the first step after its subtree.
    pub fn subtree_ends(&self, derivation: &[Step]) -> Vec<u32> {
        let mut ends = vec![0u32; derivation.len()];
        for (at, step) in derivation.iter().enumerate().rev() {
            let children = match step {
                Step::Expand(id) => self.production(*id).body.len(),
                _ => 0,
            };
            // The first child comes next, and each other one where the child before it ends.
            let mut end = at as u32 + 1;
            for _ in 0..children {
                end = ends[end as usize];
            }
            ends[at] = end;
        }
        ends
    }
}
