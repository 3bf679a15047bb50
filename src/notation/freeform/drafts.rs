//! A file that gives its grammar twice, as homework does that asks for BNF and for EBNF.

use rustc_hash::FxHashSet;

use super::layout::Statement;

/// One rule may be written twice by a slip, but hardly this many.
const LEAST_COPIED_RULES: usize = 2;

/// Where a second draft starts: at a return to the first rule, after which rules are copied word
/// for word. A file that lists alternatives in any order comes back to a head too, but copies none.
pub fn second_draft(statements: &[Statement<'_>]) -> Option<usize> {
    let first = &statements.first()?.head.name;
    let is_first = |statement: &Statement<'_>| statement.head.name == *first;
    let left = statements.iter().position(|own| !is_first(own))?;
    let back = left + statements[left..].iter().position(is_first)?;
    let (before, after) = statements.split_at(back);
    let written: FxHashSet<Vec<&str>> = before.iter().map(wording).collect();
    let copies = after.iter().filter(|own| written.contains(&wording(own)));
    (copies.count() >= LEAST_COPIED_RULES).then_some(back)
}

fn wording<'a>(statement: &'a Statement<'_>) -> Vec<&'a str> {
    let body = statement.body.iter().map(|token| token.text);
    std::iter::once(&*statement.head.name).chain(body).collect()
}
