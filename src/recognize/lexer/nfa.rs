//! The lexer rules as one automaton whose edges are ordered, as in ANTLR's ATN.
//!
//! A node reads a character, offers a choice, calls a rule or ends one. Each names the node that
//! comes after it, so a rule is built from right to left. `N: DIGIT+ '.';` becomes:
//!
//! ```text
//! Call(DIGIT) ──▶ Split ──▶ Char('.') ──▶ End
//!      ▲            │
//!      └────────────┘ first, since the loop is greedy
//! ```

use crate::grammar::{
    Case, CharSet, Command, Expr, ExprKind, Grammar, Greed, ModeId, Repeat, Rule, RuleId, RuleKind,
    Spelling, TokenType,
};
use crate::source::id_type;

id_type! {
    /// A node of the [`Nfa`].
    NodeId
}

id_type! {
    /// A token rule or an implied token. Of two that match the same text, the lower wins.
    MatcherId
}

/// An id in a node is that of the node after it.
#[derive(Debug)]
pub enum NfaNode {
    Char(char, NodeId),
    Set(CharSet, NodeId),
    Eof(NodeId),
    /// The first branch is preferred.
    Split(Vec<NodeId>, Greed),
    Call(RuleId, NodeId),
    /// The end of an alternative of a rule, with its commands.
    End(Vec<Command>),
}

#[derive(Debug)]
pub struct Matcher {
    pub token: TokenType,
    pub mode: ModeId,
    pub entry: NodeId,
}

#[derive(Debug, Default)]
pub struct Nfa {
    nodes: Vec<NfaNode>,
    pub matchers: Vec<Matcher>,
    /// Where each rule starts.
    pub entries: Vec<NodeId>,
}

impl NfaNode {
    pub fn is_end(&self) -> bool {
        matches!(self, Self::End(_))
    }
}

/// A method that is given the node that comes `next` returns the first node of what it has added.
impl Nfa {
    pub fn new(grammar: &Grammar) -> Self {
        let mut nfa = Self::default();
        for (_, rule) in grammar.rules() {
            let entry = nfa.rule(rule);
            nfa.entries.push(entry);
        }
        for (token, spelling) in grammar.vocabulary().types() {
            if let Some(matcher) = nfa.matcher(grammar, token, spelling) {
                nfa.matchers.push(matcher);
            }
        }
        nfa
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &NfaNode {
        &self.nodes[id.index()]
    }

    fn add(&mut self, node: NfaNode) -> NodeId {
        self.nodes.push(node);
        NodeId::at(self.nodes.len() - 1)
    }

    /// A parser rule gets a node too, which matches nothing.
    fn rule(&mut self, rule: &Rule) -> NodeId {
        let mut branches = Vec::new();
        if !rule.is_syntax() {
            for alternative in &rule.alternatives {
                let end = self.add(NfaNode::End(alternative.commands.clone()));
                branches.push(self.sequence(&alternative.items, rule.case, end));
            }
        }
        self.add(NfaNode::Split(branches, Greed::Greedy))
    }

    /// `None` for a token type that has no token rule, and so comes only from a command.
    fn matcher(
        &mut self,
        grammar: &Grammar,
        token: TokenType,
        spelling: &Spelling,
    ) -> Option<Matcher> {
        let entry = match spelling {
            Spelling::Named(rule) => {
                let RuleKind::Token(mode) = grammar.rule(*rule).kind else {
                    return None;
                };
                let entry = self.entries[rule.index()];
                return Some(Matcher { token, mode, entry });
            }
            Spelling::Literal(text, case, _) => {
                let end = self.add(NfaNode::End(Vec::new()));
                self.literal(text, *case, end)
            }
            Spelling::Set(set, _) => {
                let end = self.add(NfaNode::End(Vec::new()));
                self.add(NfaNode::Set(set.clone(), end))
            }
        };
        let mode = ModeId::default();
        Some(Matcher { token, mode, entry })
    }

    fn sequence(&mut self, items: &[Expr], case: Case, mut next: NodeId) -> NodeId {
        for item in items.iter().rev() {
            next = self.expr(item, case, next);
        }
        next
    }

    fn expr(&mut self, expr: &Expr, case: Case, next: NodeId) -> NodeId {
        match &expr.kind {
            ExprKind::Literal(text) => self.literal(text, case, next),
            ExprKind::Set(set) => self.add(NfaNode::Set(set.clone(), next)),
            ExprKind::Eof => self.add(NfaNode::Eof(next)),
            ExprKind::Rule(rule) => self.add(NfaNode::Call(*rule, next)),
            ExprKind::Group(group) => {
                let branches = group
                    .iter()
                    .map(|alternative| self.sequence(&alternative.items, case, next))
                    .collect();
                self.add(NfaNode::Split(branches, Greed::Greedy))
            }
            ExprKind::Repeat(item, repeat, greed) => self.repeat(item, *repeat, *greed, case, next),
            // Only a regex has a count, and the limit on its size bounds that.
            ExprKind::Times(item, count) => {
                (0..*count).fold(next, |after, _| self.expr(item, case, after))
            }
            // No token rule has any of the other forms.
            _ => self.add(NfaNode::Split(Vec::new(), Greed::Greedy)),
        }
    }

    fn literal(&mut self, text: &str, case: Case, mut next: NodeId) -> NodeId {
        for c in text.chars().rev() {
            next = self.add(match case {
                Case::Sensitive => NfaNode::Char(c, next),
                Case::Insensitive => NfaNode::Set(CharSet::either_case(c), next),
            });
        }
        next
    }

    fn repeat(
        &mut self,
        item: &Expr,
        repeat: Repeat,
        greed: Greed,
        case: Case,
        next: NodeId,
    ) -> NodeId {
        // A round leads back to the split, so the split gets its id before its branches.
        let split = self.add(NfaNode::Split(Vec::new(), greed));
        let after_round = match repeat {
            Repeat::Optional => next,
            Repeat::Star | Repeat::Plus => split,
        };
        let round = self.expr(item, case, after_round);
        let branches = match greed {
            Greed::Greedy => vec![round, next],
            Greed::Lazy => vec![next, round],
        };
        self.nodes[split.index()] = NfaNode::Split(branches, greed);
        match repeat {
            Repeat::Optional | Repeat::Star => split,
            Repeat::Plus => round,
        }
    }
}
