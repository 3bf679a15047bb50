//! Lists. BSL has no other pairs, so `cons` takes only a list for its rest.

use std::iter;

use super::{Arguments, Outcome, Primitive, binary, primitive, truth, unary, whole};
use crate::meaning::Value;
use crate::meaning::bsl::calls::Arity::AtLeast;

pub const TABLE: &[Primitive] = &[
    binary("cons", |a| {
        Value::list(iter::once(a.value(0)).chain(a.list(1)?).cloned())
    }),
    primitive("list", AtLeast(0), |a| Value::list(a.values().cloned())),
    binary("make-list", |a| {
        Value::list(iter::repeat_n(a.value(1).clone(), a.natural(0)?))
    }),
    primitive("append", AtLeast(2), |a| {
        Value::list(a.all(Arguments::list)?.into_iter().flatten().cloned())
    }),
    unary("first", |a| item(a, 0)),
    unary("second", |a| item(a, 1)),
    unary("third", |a| item(a, 2)),
    unary("fourth", |a| item(a, 3)),
    unary("fifth", |a| item(a, 4)),
    unary("sixth", |a| item(a, 5)),
    unary("seventh", |a| item(a, 6)),
    unary("eighth", |a| item(a, 7)),
    unary("car", |a| item(a, 0)),
    unary("rest", rest),
    unary("cdr", rest),
    binary("list-ref", |a| a.indexed(1, a.list(0)?)),
    unary("length", |a| whole(a.list(0)?.len())),
    unary("reverse", |a| Value::list(a.list(0)?.iter().rev().cloned())),
    binary("member", is_member),
    binary("member?", is_member),
    binary("remove", remove),
    binary("remove-all", |a| {
        let kept = a.list(1)?.iter().filter(|item| *item != a.value(0));
        Value::list(kept.cloned())
    }),
    unary("list?", |a| truth(matches!(a.value(0), Value::List(_)))),
    unary("empty?", is_empty),
    unary("null?", is_empty),
    unary("cons?", |a| {
        truth(matches!(a.value(0), Value::List(items) if !items.is_empty()))
    }),
];

fn item(arguments: &Arguments<'_>, index: usize) -> Outcome {
    let expected = || match index {
        0 => "a non-empty list".to_owned(),
        _ => format!("a list of {} or more items", index + 1),
    };
    let item = arguments.list(0)?.get(index).cloned();
    item.ok_or_else(|| arguments.wrong_value(0, &expected()))
}

fn rest(arguments: &Arguments<'_>) -> Outcome {
    item(arguments, 0)?;
    Value::list(arguments.list(0)?[1..].iter().cloned())
}

fn is_empty(arguments: &Arguments<'_>) -> Outcome {
    truth(matches!(arguments.value(0), Value::List(items) if items.is_empty()))
}

fn is_member(arguments: &Arguments<'_>) -> Outcome {
    truth(arguments.list(1)?.contains(arguments.value(0)))
}

/// Removes the first item that is equal.
fn remove(arguments: &Arguments<'_>) -> Outcome {
    let mut items = arguments.list(1)?.to_vec();
    if let Some(at) = items.iter().position(|item| item == arguments.value(0)) {
        items.remove(at);
    }
    Value::list(items)
}
