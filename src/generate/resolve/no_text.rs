//! The refusals of requests that no giving way can save.

use crate::generate::constraints::{EXCLUDE, INCLUDE, Refusal, Request};
use crate::generate::plan::Plan;
use crate::grammar::{
    Cfg, Nonterminal, NonterminalId, ProductionId, Role, RuleId, Terminal, TerminalId,
};
use crate::source::Diagnostic;
use crate::source::words::listed;

/// A refusal names this many tokens that the lexer never gives, which is enough to show the fault.
const MOST_DEAD_TOKENS: usize = 4;

/// Refuses to include a rule that the start rule never leads to.
pub fn check_reachable(plan: &Plan, request: &Request) -> Result<(), Refusal> {
    if request.rules(INCLUDE).is_empty() {
        return Ok(());
    }
    let reaches = |distances: &[Option<u32>], rule: RuleId| {
        let mut reached = (0..distances.len()).filter(|at| distances[*at].is_some());
        reached.any(|at| plan.rule(NonterminalId::at(at)) == Some(rule))
    };
    let outside_pools = plan.distances(|id| plan.pool(id).is_none());
    let mut included = request.rules(INCLUDE).iter().copied();
    let Some(rule) = included.find(|rule| !reaches(&outside_pools, *rule)) else {
        return Ok(());
    };
    let is_in_grammar = |own: &Nonterminal| own.owner == rule;
    let help = if reaches(&plan.distances(|_| true), rule) {
        "it is only used beneath a rule that has a pool"
    } else if plan.typed.is_some() && plan.recognizer.cfg.nonterminals.iter().any(is_in_grammar) {
        "it is in no well-typed form that is generated; try other pools or types, or syntax only"
    } else {
        "choose another start rule"
    };
    let name = plan.quoted_name(rule);
    let start = plan.subject();
    let error = Diagnostic::error(format!(
        "{name} cannot be included: {start} never leads to it"
    ))
    .at(plan.recognizer.grammar.rule(rule).name_span)
    .help(help);
    Err(Refusal::of(INCLUDE, error))
}

/// Why the start rule has no text at all: endless recursion, the exclusions, or the lexer.
pub fn no_text(plan: &Plan) -> Refusal {
    let cfg = plan.cfg();
    let start = plan.recognizer.grammar.rule(cfg.start);
    let error =
        Diagnostic::error(format!("`{}` has no text at all", start.name)).at(start.name_span);
    if !has_tree(cfg, |_| true) {
        let help = "it never ends: give it, or a rule that it needs, an alternative without \
                    recursion";
        return error.help(help).into();
    }
    if !plan.excluded.is_empty() && has_tree(cfg, |id| can_be_written(plan, id)) {
        let names = plan.excluded.iter().map(|rule| plan.quoted_name(*rule));
        let names = listed(names, "and");
        let message = format!("{} has no text without {names}", plan.subject());
        let error = Diagnostic::error(message).help("exclude less");
        return Refusal::of(EXCLUDE, error);
    }
    let reasons: Vec<&str> = (0..cfg.nonterminals.len())
        .filter_map(|at| why_dead(plan, NonterminalId::at(at)))
        .take(MOST_DEAD_TOKENS)
        .collect();
    let help = if reasons.is_empty() {
        "a token or a terminal that it needs matches nothing".to_owned()
    } else {
        reasons.join("; ")
    };
    error.help(help).into()
}

/// Whether the start rule has a tree of only such productions as `is_usable` allows.
fn has_tree(cfg: &Cfg, is_usable: impl Fn(ProductionId) -> bool) -> bool {
    let cheapest = cfg.cheapest(|id, _| is_usable(id).then_some(0));
    cheapest[NonterminalId::default().index()].is_some()
}

fn can_be_written(plan: &Plan, id: ProductionId) -> bool {
    let cfg = plan.cfg();
    let has_text = |terminal: TerminalId| match cfg.spellings[terminal.index()] {
        Some(spelling) => why_dead(plan, spelling).is_none(),
        None => !matches!(cfg.terminal(terminal), Terminal::Set(set) if set.is_empty()),
    };
    why_dead(plan, cfg.production(id).head).is_none() && cfg.terminals_of(id).all(has_text)
}

/// Why the lexer never gives the token that `id` spells, if that is so.
fn why_dead(plan: &Plan, id: NonterminalId) -> Option<&str> {
    match plan.cfg().nonterminal(id).role {
        // The lexicon counts an excluded token as dead, but that is not the lexer's doing.
        Role::Token(token) if !plan.is_excluded(id) => plan.lexicon.why_dead(token),
        _ => None,
    }
}
