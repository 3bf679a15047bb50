//! What is legal in a grammar but probably not meant, or worth knowing.

use fixedbitset::FixedBitSet;

use crate::generate::check_default_pools;
use crate::grammar::{
    Cfg, ExprKind, Grammar, Level, Precedence, Relation, Repeat, Role, RuleId, RuleKind, Spelling,
};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::recognize::lexer::Witness;
use crate::source::words::listed;
use crate::source::{Budget, Diagnostic, DiagnosticKind, Stop};

/// The warnings and notes for a grammar that has no errors, warnings first.
pub fn lint(recognizer: &Recognizer, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    let (grammar, start) = (&*recognizer.grammar, recognizer.cfg.start);
    let all: Vec<RuleId> = grammar
        .rules()
        .filter(|(_, rule)| rule.kind != RuleKind::Declared)
        .map(|(id, _)| id)
        .collect();
    let cfg = Cfg::new(grammar, start, &all, Precedence::Ignored, budget)?;
    let mut found: Vec<Diagnostic> = unreachable(grammar, start, &cfg)
        .into_iter()
        .map(|found| found.of_kind(DiagnosticKind::Unreachable))
        .collect();
    found.extend(endless_and_cyclic(grammar, &cfg));
    found.extend(left_recursion(grammar));
    found.extend(shadowed(recognizer, budget)?);
    found.extend(check_default_pools(recognizer, budget));
    found.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span));
    Ok(found)
}

fn unreachable(grammar: &Grammar, start: RuleId, cfg: &Cfg) -> Vec<Diagnostic> {
    let references = grammar.references();
    let has_lexer = grammar.level(start) == Level::Tokens;
    let tokens = grammar
        .rules()
        .filter(|(_, rule)| has_lexer && matches!(rule.kind, RuleKind::Token(_)))
        .map(|(id, _)| id.index());
    let reached = references.reachable(tokens.chain([start.index()]));
    let mut used = FixedBitSet::with_capacity(references.size());
    used.extend(
        references
            .edges()
            .filter(|(from, to)| from != to)
            .map(|(_, to)| to),
    );
    let token_rule = |role: Role| {
        if let Role::Token(token) = role {
            grammar.vocabulary().rule_of(token)
        } else {
            None
        }
    };
    used.extend(
        cfg.nonterminals
            .iter()
            .filter_map(|nonterminal| token_rule(nonterminal.role))
            .map(RuleId::index),
    );
    let start = &grammar.rule(start).name;
    let check = |(id, rule): (RuleId, &crate::grammar::Rule)| {
        let is_only_own_token = rule
            .alternatives
            .iter()
            .all(|a| a.yields(id) == Some(id) && a.commands.is_empty());
        Some(
            match rule.kind {
                RuleKind::Declared => return None,
                RuleKind::Token(_) if has_lexer && !used[id.index()] && is_only_own_token => {
                    Diagnostic::note(format!("no parser rule uses the token `{}`", rule.name))
                        .help("a text that has it is rejected")
                }
                _ if reached[id.index()] => return None,
                _ if used[id.index()] => Diagnostic::warning(format!(
                    "`{}` is unreachable from the start rule, `{start}`",
                    rule.name
                ))
                .help("use it, or choose another start rule"),
                _ => {
                    Diagnostic::warning(format!("`{}` is unreachable: it is never used", rule.name))
                        .help("use it, or remove it")
                }
            }
            .at(rule.name_span),
        )
    };
    grammar.rules().filter_map(check).collect()
}

fn endless_and_cyclic(grammar: &Grammar, cfg: &Cfg) -> Vec<Diagnostic> {
    let rule_at = |at: usize| {
        if let Role::Rule(rule) = cfg.nonterminals[at].role {
            Some(grammar.rule(rule))
        } else {
            None
        }
    };
    let productive = cfg.deriving(|_| true);
    let is_written_empty = |rule: &crate::grammar::Rule| {
        let mut found = rule.alternatives.is_empty();
        rule.walk(|expr| found |= matches!(&expr.kind, ExprKind::Group(group) if group.is_empty()));
        found
    };
    let endless = productive
        .zeroes()
        .filter_map(rule_at)
        .filter(|rule| !is_written_empty(rule))
        .map(|rule| {
            let warning =
                Diagnostic::warning(format!("`{}` never ends, so it has no text", rule.name))
                    .of_kind(DiagnosticKind::Endless)
                    .at(rule.name_span);
            warning.help("give it, or a rule that it needs, an alternative without recursion")
        });
    let whole = cfg.whole_edges(&cfg.deriving(crate::grammar::Terminal::may_be_empty));
    let cycles = whole.cycles().filter_map(|members| {
        let first = members
            .iter()
            .copied()
            .min_by_key(|at| (rule_at(*at).is_none(), cfg.nonterminals[*at].span))?;
        let warning = match rule_at(first) {
            Some(rule) => {
                let names = whole
                    .cycle_through(first)?
                    .into_iter()
                    .filter_map(rule_at)
                    .map(|rule| rule.name.as_str());
                Diagnostic::warning(format!(
                    "`{}` is in a cycle: {}",
                    rule.name,
                    path(names.collect())
                ))
            }
            None if matches!(
                cfg.nonterminals[first].role,
                Role::Repeat(Repeat::Star | Repeat::Plus, _)
            ) =>
            {
                Diagnostic::warning("this loop is a cycle: its round can be empty")
            }
            None => return None,
        };
        Some(
            warning
                .of_kind(DiagnosticKind::Cycle)
                .at(cfg.nonterminals[first].span)
                .help("a text that goes through it has infinitely many trees"),
        )
    });
    let mut found: Vec<Diagnostic> = endless.chain(cycles).collect();
    // A lexer rule is lowered once as a token and once as a part of others.
    found.sort_by_key(|diagnostic| diagnostic.span);
    found.dedup();
    found
}

/// `a → b → a`
fn path(mut names: Vec<&str>) -> String {
    names.extend(names.first().copied());
    if names.len() > 12 {
        names.splice(6..names.len() - 4, ["…"]);
    }
    names.join(" → ")
}

fn left_recursion(grammar: &Grammar) -> Vec<Diagnostic> {
    let edges = grammar.left_edges();
    let indirect = Relation::new(edges.size(), edges.edges().filter(|(from, to)| from != to));
    let direct = (0..edges.size())
        .filter(|rule| edges.successors(*rule).any(|to| to == *rule))
        .map(|rule| vec![rule]);
    let paths = direct.chain(
        indirect
            .cycles()
            .filter_map(|members| indirect.cycle_through(members.into_iter().min()?)),
    );
    let note = |rules: Vec<usize>| {
        let rule = |at: &usize| grammar.rule(RuleId::at(*at));
        let how = if rules.len() > 1 {
            "indirectly left-recursive"
        } else {
            "left-recursive"
        };
        let note = Diagnostic::note(format!(
            "`{}` is {how}: {}",
            rule(&rules[0]).name,
            path(rules.iter().map(|at| rule(at).name.as_str()).collect())
        ));
        let note = note
            .of_kind(DiagnosticKind::LeftRecursion)
            .at(rule(&rules[0]).name_span);
        let notation = Notation::of(grammar);
        if rules.len() > 1 && !notation.forms.indirect_left_recursion {
            note.help(format!(
                "this works here, but {} itself refuses it",
                notation.title
            ))
        } else {
            note
        }
    };
    paths.map(note).collect()
}

fn shadowed(recognizer: &Recognizer, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    let (grammar, mut found) = (&recognizer.grammar, Vec::new());
    let Some(lexer) = &recognizer.lexer else {
        return Ok(found);
    };
    let describe = |token| match grammar.vocabulary().spelling(token) {
        Spelling::Named(rule) => (
            format!("`{}`", grammar.rule(*rule).name),
            grammar.rule(*rule).name_span,
        ),
        Spelling::Literal(.., span) | Spelling::Set(_, span) => (grammar.show_token(token), *span),
    };
    let dfa = &mut *recognizer.dfa();
    for (matcher, token, _) in lexer.matchers() {
        budget.poll()?;
        let Witness::Shadowed(winners) = lexer.witness(dfa, matcher) else {
            continue;
        };
        let ((name, span), winners) = (
            describe(token),
            winners
                .into_iter()
                .map(|winner| describe(lexer.own_type(winner)))
                .collect::<Vec<_>>(),
        );
        let warning = Diagnostic::warning(format!(
            "{name} is always shadowed by {}",
            listed(winners.iter().map(|(name, _)| name), "and")
        ))
        .of_kind(DiagnosticKind::Shadowed);
        let warning = warning
            .at(span)
            .help("of two rules that match the same text, the earlier wins: move it up, or make it a fragment");
        found.push(winners.first().map_or(warning.clone(), |(_, first)| {
            warning.related(*first, "this comes first")
        }));
    }
    Ok(found)
}
