//! Lark's priorities, as an order of alternatives.
//!
//! Of two trees Lark prefers the one in which the priorities of all rules and terminals have the
//! larger sum, and then the earlier alternative. The model knows only the order, so alternatives
//! are sorted by the priorities of the names that stand in them.

use std::cmp::Reverse;

use super::syntax::{Choice, Form, Item, Sequence};

/// The alternatives of `choice`, the preferred one first.
pub fn in_order<'c>(choice: &'c Choice, of_name: &impl Fn(&str) -> i64) -> Vec<&'c Sequence> {
    let mut alternatives: Vec<&Sequence> = choice.alternatives.iter().collect();
    alternatives.sort_by_cached_key(|sequence| Reverse(of_sequence(sequence, of_name)));
    alternatives
}

fn of_sequence(sequence: &Sequence, of_name: &impl Fn(&str) -> i64) -> i64 {
    let of_items = sequence.items.iter().map(|item| of_item(item, of_name));
    of_items.fold(0, i64::saturating_add)
}

fn of_item(item: &Item, of_name: &impl Fn(&str) -> i64) -> i64 {
    match &item.form {
        Form::Name(name) => of_name(name),
        Form::Instance(template, _) => of_name(&template.text),
        Form::Group(choice) => {
            let of_each = choice
                .alternatives
                .iter()
                .map(|own| of_sequence(own, of_name));
            of_each.max().unwrap_or(0)
        }
        Form::Repeated(item, _) | Form::Counted { item, .. } => of_item(item, of_name),
        Form::Text { .. } | Form::Regex { .. } | Form::Range(_) | Form::Library(_) => 0,
    }
}
