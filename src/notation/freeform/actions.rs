//! The `#name` with which compiler courses mark where a parser calls a semantic action.

use std::collections::BTreeSet;

use super::layout::{Statement, all_pairs};
use super::token::Token;
use crate::notation::Builder;
use crate::notation::habit::Habit;
use crate::source::{Assumption, Diagnostic};

/// After `#` these are terminals of well-known languages.
const TERMINALS: &str = "include define undef if ifdef ifndef elif else endif pragma error line \
    import true false lang void";

fn is_action(mark: &Token<'_>, name: &Token<'_>) -> bool {
    mark.is('#')
        && !mark.touches_previous()
        && name.is_word()
        && name.touches_previous()
        && name.text.len() > 1
}

/// Takes the actions out of `statements`, if the file has the habit, and warns either way.
pub fn settle(statements: &mut [Statement<'_>], builder: &mut Builder) {
    let candidates = all_pairs(statements).filter(|(mark, name)| is_action(mark, name));
    let Some((mark, name)) = candidates.clone().next() else {
        return;
    };
    let names: BTreeSet<&str> = candidates.map(|(_, name)| name.text).collect();
    let is_terminal = |name: &&&str| TERMINALS.split(' ').any(|word| word == **name);
    let own_names = names.len() - names.iter().filter(is_terminal).count();
    let is_likely = own_names > 1 && own_names * 2 > names.len();
    let are_actions = builder.decide(Habit::Actions, is_likely);
    let (assumption, reading) = if are_actions {
        (Assumption::SignIsOperator, "as actions, and left out")
    } else {
        (Assumption::SignIsTerminal, "as terminals")
    };
    let warning = Diagnostic::warning(format!("`#{}` and its like are read {reading}", name.text));
    builder.doubt(
        Habit::Actions,
        assumption,
        warning.at(mark.span().to(name.span())),
    );
    if are_actions {
        statements.iter_mut().for_each(remove_from);
    }
}

fn remove_from(statement: &mut Statement<'_>) {
    let mut kept: Vec<Token<'_>> = Vec::new();
    for token in statement.body.drain(..) {
        match kept.last() {
            Some(mark) if is_action(mark, &token) => drop(kept.pop()),
            _ => kept.push(token),
        }
    }
    statement.body = kept;
}
