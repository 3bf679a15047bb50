//! The lexer rules as one automaton whose edges are ordered, as in ANTLR's ATN.

use crate::grammar::{
    Case, CharSet, Command, Expr, ExprKind, Grammar, Greed, ModeId, Repeat, RuleId, RuleKind,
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

#[derive(Debug)]
pub enum Node {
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
    pub nodes: Vec<Node>,
    pub matchers: Vec<Matcher>,
    /// Where each lexer rule starts.
    pub entries: Vec<NodeId>,
}

impl Nfa {
    pub fn new(grammar: &Grammar) -> Self {
        let mut nfa = Self::default();
        for (_, rule) in grammar.rules() {
            let alternatives =
                rule.alternatives
                    .iter()
                    .filter(|_| !rule.is_syntax())
                    .map(|alternative| {
                        let end = nfa.add(Node::End(alternative.commands.clone()));
                        nfa.sequence(&alternative.items, rule.case, end)
                    });
            let split = Node::Split(alternatives.collect(), Greed::Greedy);
            let entry = nfa.add(split);
            nfa.entries.push(entry);
        }
        for (token, spelling) in grammar.vocabulary().types() {
            let (kind, case) = match spelling {
                Spelling::Literal(text, case, _) => (ExprKind::Literal(text.clone()), *case),
                Spelling::Set(set, _) => (ExprKind::Set(set.clone()), Case::Sensitive),
                Spelling::Named(rule) => {
                    if let RuleKind::Token(mode) = grammar.rule(*rule).kind {
                        nfa.matchers.push(Matcher {
                            token,
                            mode,
                            entry: nfa.entries[rule.index()],
                        });
                    }
                    continue;
                }
            };
            let end = nfa.add(Node::End(Vec::new()));
            let entry = nfa.expr(&Expr::new(kind, Default::default()), case, end);
            nfa.matchers.push(Matcher {
                token,
                mode: ModeId::default(),
                entry,
            });
        }
        nfa
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::at(self.nodes.len() - 1)
    }

    fn sequence(&mut self, items: &[Expr], case: Case, next: NodeId) -> NodeId {
        items
            .iter()
            .rev()
            .fold(next, |next, item| self.expr(item, case, next))
    }

    fn expr(&mut self, expr: &Expr, case: Case, next: NodeId) -> NodeId {
        let node = match &expr.kind {
            ExprKind::Literal(text) => {
                return text.chars().rev().fold(next, |next, c| match case {
                    Case::Sensitive => self.add(Node::Char(c, next)),
                    Case::Insensitive => self.add(Node::Set(CharSet::either_case(c), next)),
                });
            }
            ExprKind::Set(set) => Node::Set(set.clone(), next),
            ExprKind::Eof => Node::Eof(next),
            ExprKind::Rule(rule) => Node::Call(*rule, next),
            ExprKind::Group(group) => Node::Split(
                group
                    .iter()
                    .map(|a| self.sequence(&a.items, case, next))
                    .collect(),
                Greed::Greedy,
            ),
            ExprKind::Repeat(item, repeat, greed) => {
                let split = self.add(Node::Split(Vec::new(), *greed));
                let round = self.expr(
                    item,
                    case,
                    if *repeat == Repeat::Optional {
                        next
                    } else {
                        split
                    },
                );
                let branches = if *greed == Greed::Greedy {
                    vec![round, next]
                } else {
                    vec![next, round]
                };
                self.nodes[split.index()] = Node::Split(branches, *greed);
                return if *repeat == Repeat::Plus {
                    round
                } else {
                    split
                };
            }
            // ANTLR's lexer rules have none of the other forms.
            _ => Node::Split(Vec::new(), Greed::Greedy),
        };
        self.add(node)
    }
}
