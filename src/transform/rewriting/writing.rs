//! From plain rules back to written ones, for the result and for each step.

use rustc_hash::{FxHashMap, FxHashSet};

use super::reading::is_in_scope;
use crate::grammar::plain::{PlainAlternative, PlainGrammar, PlainRule, Standing};
use crate::grammar::{
    Alternative, Expr, ExprKind, Grammar, Lexing, ModeId, Rule, RuleId, RuleKind, Spelling, Symbol,
    TerminalId, TokenType,
};
use crate::source::Span;
use crate::transform::draft::{DraftGrammar, reference, sequence};

pub struct PlainWriter<'a> {
    plain: &'a PlainGrammar<'a>,
    terminals: &'a FxHashMap<TerminalId, &'a Expr>,
    /// The rules that have or had a name, by their written ids. The draft's own come first, and so
    /// keep theirs.
    rules: Vec<&'a PlainRule>,
    /// The written id of each plain rule, unless it is bracketed or the top.
    ids: Vec<Option<RuleId>>,
}

impl<'a> PlainWriter<'a> {
    pub fn new(
        plain: &'a PlainGrammar<'a>,
        terminals: &'a FxHashMap<TerminalId, &'a Expr>,
    ) -> Self {
        let mut rules = Vec::new();
        let mut ids = vec![None; plain.rules().len()];
        for (id, rule) in plain.rules().skip(1) {
            if rule.standing != Standing::Bracketed {
                ids[id.index()] = Some(RuleId::at(rules.len()));
                rules.push(rule);
            }
        }
        Self {
            plain,
            terminals,
            rules,
            ids,
        }
    }

    /// The name of each written id.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.name.as_str())
    }

    /// The rules that are there now, as they would be written.
    pub fn rules(&self) -> impl Iterator<Item = (RuleId, Vec<Alternative>)> {
        let numbered = self.rules.iter().enumerate();
        numbered
            .filter(|(_, rule)| rule.standing == Standing::Named)
            .map(|(at, rule)| (RuleId::at(at), self.alternatives(&rule.alternatives)))
    }

    fn alternatives(&self, alternatives: &[PlainAlternative]) -> Vec<Alternative> {
        let written = |own: &PlainAlternative| sequence(own.symbols.iter().map(|s| self.expr(*s)));
        alternatives.iter().map(written).collect()
    }

    fn expr(&self, symbol: Symbol) -> Expr {
        match symbol {
            Symbol::Terminal(id) => self.terminals[&id].clone(),
            Symbol::Nonterminal(id) => match self.ids[id.index()] {
                Some(rule) => {
                    let used = self.plain.rule(id);
                    debug_assert_eq!(used.standing, Standing::Named, "`{}` is used", used.name);
                    reference(rule)
                }
                None => {
                    let within = self.alternatives(&self.plain.rule(id).alternatives);
                    Expr::group(within, Span::default())
                }
            },
        }
    }

    /// Puts the rules in the place of those that they were read from. A lexer stays as it was.
    pub fn write_into(&self, draft: &mut DraftGrammar<'_>) {
        let mut roots = draft.roots.clone();
        roots.retain(|id| !is_in_scope(draft, *id));
        draft.roots = roots;
        for id in draft.ids_from(RuleId::default()) {
            if is_in_scope(draft, id) {
                draft.rule_mut(id).alternatives.clear();
            }
        }
        for name in self.names().skip(draft.rules.len()) {
            draft.add(name, Vec::new());
        }
        for (id, alternatives) in self.rules() {
            draft.rule_mut(id).alternatives = alternatives;
            draft.roots.push(id);
        }
        let start = self.plain.start();
        debug_assert_eq!(self.plain.rule(start).standing, Standing::Named);
        draft.start = self.ids[start.index()].unwrap_or(draft.start);
        if is_read_as_tokens(draft) {
            keep_unused_tokens(draft, self.plain.written());
        }
    }
}

/// Whether the result has lexer rules, or is rules that were written for a lexer.
fn is_read_as_tokens(draft: &DraftGrammar<'_>) -> bool {
    let had_lexer = draft.origin.semantics.lexing == Lexing::LongestMatch;
    let needs_lexer = |rule: &Rule| !rule.is_syntax() || (had_lexer && rule.is_written());
    draft.rules.iter().any(needs_lexer)
}

/// A literal is a token even in a rule that is never used, so it must stay one when that goes.
fn keep_unused_tokens(draft: &mut DraftGrammar<'_>, before: &Grammar) {
    let used = unnamed_tokens_in_use(draft, before);
    for (token, spelling) in before.vocabulary().types() {
        let (name, kind) = match spelling {
            _ if used.contains(&token) => continue,
            Spelling::Named(_) => continue,
            Spelling::Literal(text, ..) => ("UNUSED_LITERAL", ExprKind::Literal(text.clone())),
            Spelling::Set(set, _) => ("UNUSED_SET", ExprKind::Set(set.clone())),
        };
        let only = Alternative::of(Expr::new(kind, Span::default()));
        let in_default_mode = RuleKind::Token(ModeId::default());
        let rule = draft.add_of_kind(name, in_default_mode, vec![only]);
        draft.roots.push(rule);
    }
}

fn unnamed_tokens_in_use(draft: &DraftGrammar<'_>, before: &Grammar) -> FxHashSet<TokenType> {
    let mut used = FxHashSet::default();
    for id in draft.roots.iter().filter(|id| is_in_scope(draft, **id)) {
        draft.rule(*id).walk(|expr| {
            if matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Set(_))
                && let Some(types) = before.vocabulary().matched_by(expr)
            {
                used.extend(types);
            }
        });
    }
    used
}
