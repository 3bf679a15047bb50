//! Declarations of local variables: `final int a = 1, b = a + 1; int[] xs = {a, b};`.

use std::ops::Range;

use super::literal::{self, is_in_name};
use super::types::{self, Type, mismatch};
use super::{Java, typing};
use crate::meaning::language::Leaf;
use crate::meaning::machine::Machine;
use crate::meaning::scope::Definition;
use crate::meaning::{Fault, Scope, Value, own_grammar};

/// A variable of such a name would hide the class from `Math.abs(x)` or `Double.NaN`.
const CLASSES: [&str; 3] = ["Math", "Double", "Integer"];

/// What makes an expression of an initializer such as `{3, 1}`.
const CREATION: &str = "new int[] ";

/// A part of a declaration, without the spaces around it.
#[derive(Clone, Copy)]
struct Excerpt<'a> {
    text: &'a str,
    start: usize,
}

impl<'a> Excerpt<'a> {
    fn bytes(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    fn part(self, bytes: Range<usize>) -> Self {
        let untrimmed = &self.text[bytes.clone()];
        let spaces = untrimmed.len() - untrimmed.trim_start().len();
        Self {
            text: untrimmed.trim(),
            start: self.start + bytes.start + spaces,
        }
    }

    fn after(self, length: usize) -> Self {
        self.part(length..self.text.len())
    }

    fn without(self, prefix: &str) -> Option<Self> {
        let is_there = self.text.starts_with(prefix);
        is_there.then(|| self.after(prefix.len()))
    }

    /// The word at its start, which may be empty, and the rest.
    fn word(self) -> (Self, Self) {
        let length = self.text.len() - self.text.trim_start_matches(is_in_name).len();
        (self.part(0..length), self.after(length))
    }

    /// Its parts between the separators that stand outside all brackets and quotes.
    fn split(self, separator: char) -> Vec<Self> {
        let mut parts = Vec::new();
        let mut start = 0;
        let mut depth = 0usize;
        let mut quote = None;
        let mut characters = self.text.char_indices();
        while let Some((at, character)) = characters.next() {
            match (quote, character) {
                (Some(_), '\\') => drop(characters.next()),
                (Some(open), _) if open == character => quote = None,
                (Some(_), _) => {}
                (None, '"' | '\'') => quote = Some(character),
                (None, '(' | '[' | '{') => depth += 1,
                (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
                (None, _) if character == separator && depth == 0 => {
                    parts.push(self.part(start..at));
                    start = at + separator.len_utf8();
                }
                (None, _) => {}
            }
        }
        parts.push(self.after(start));
        parts
    }
}

/// What stands before the names.
#[derive(Clone, Copy)]
struct Head {
    declared: Type,
    is_final: bool,
}

pub fn declare(text: &str, scope: &mut Scope) -> Result<(), Fault> {
    let mut statements = Excerpt { text, start: 0 }.split(';');
    statements.retain(|own| !own.text.is_empty());
    if statements.is_empty() {
        return Err(malformed());
    }
    for statement in statements {
        let declared = head(statement).and_then(|(head, rest)| {
            let mut variables = rest.split(',').into_iter();
            variables.try_for_each(|own| variable(head, own, scope))
        });
        declared.map_err(|fault| fault.at(statement.bytes()))?;
    }
    Ok(())
}

fn malformed() -> Fault {
    Fault::syntax("expected a type, a name, `=` and a value, as in `int x = 7;`")
}

fn head(statement: Excerpt<'_>) -> Result<(Head, Excerpt<'_>), Fault> {
    let (first, rest) = statement.word();
    let is_final = first.text == "final";
    let (word, mut rest) = if is_final { rest.word() } else { (first, rest) };
    let mut name = word.text.to_owned();
    while let Some(after) = rest.without("[").and_then(|own| own.without("]")) {
        name.push_str("[]");
        rest = after;
    }
    if word.text.is_empty() || !rest.text.starts_with(|c| is_in_name(c) || c == '<') {
        return Err(malformed());
    }
    let declared = Type::named(&name).ok_or_else(|| {
        let message = "a declaration starts with `int`, `double`, `boolean`, `char`, `String` or \
                       `int[]`, or with `final`";
        Fault::unsupported(message).at(word.bytes())
    })?;
    Ok((Head { declared, is_final }, rest))
}

/// Takes in `name = initializer`.
fn variable(head: Head, text: Excerpt<'_>, scope: &mut Scope) -> Result<(), Fault> {
    let (name, rest) = text.word();
    if name.text.is_empty() {
        return Err(malformed());
    }
    check_name(name.text, scope).map_err(|fault| fault.at(name.bytes()))?;
    let Some(initializer) = rest.without("=") else {
        return Err(match rest.text.chars().next() {
            None => Fault::unsupported("a variable needs its value where it is declared"),
            Some('[') => Fault::unsupported("write the brackets after the type: `int[] xs`"),
            Some(_) => malformed(),
        });
    };
    if initializer.text.is_empty() {
        return Err(malformed());
    }
    let (value, is_constant) = initial_value(head.declared, initializer, scope)?;
    scope.define(name.text, Definition::Variable(value));
    if head.is_final && is_constant {
        scope.mark_constant(name.text);
    }
    Ok(())
}

fn check_name(name: &str, scope: &Scope) -> Result<(), Fault> {
    if !matches!(literal::leaf(name), Ok(Leaf::Name)) {
        Err(Fault::syntax(format!("`{name}` cannot name a variable")))
    } else if CLASSES.contains(&name) {
        Err(Fault::unsupported(format!("this would hide `{name}`")))
    } else if scope.get(name).is_some() {
        Err(Fault::of_type(format!("`{name}` is already declared")))
    } else {
        Ok(())
    }
}

/// The value, and whether it is a constant.
fn initial_value(
    declared: Type,
    initializer: Excerpt<'_>,
    scope: &Scope,
) -> Result<(Value, bool), Fault> {
    let is_bare = initializer.text.starts_with('{');
    let prefix = if is_bare { CREATION } else { "" };
    if is_bare && !initializer.text.ends_with('}') {
        return Err(Fault::syntax("expected this to end with `}`").at(initializer.bytes()));
    }
    let text = [prefix, initializer.text].concat();
    assigned(declared, &text, scope).map_err(|mut fault| {
        let moved = |at: usize| initializer.start + at.saturating_sub(prefix.len());
        fault.bytes = fault.bytes.map(|own| moved(own.start)..moved(own.end));
        fault.at(initializer.bytes())
    })
}

/// JLS 5.2: a number widens by itself, and only a constant narrows.
fn assigned(declared: Type, text: &str, scope: &Scope) -> Result<(Value, bool), Fault> {
    let terms = own_grammar::read(&Java, text)?;
    let typed = &typing::check(&terms, scope)?[terms.root().index()];
    let fits = match declared {
        Type::Int => typed.own.is_integral(),
        Type::Double => typed.own.is_numeric(),
        Type::Char => typed.fits_char(),
        _ => typed.own == declared,
    };
    if !fits {
        return Err(mismatch(declared, typed.own));
    }
    let value = Machine::new(&Java, &terms, scope).run().outcome?;
    Ok((types::cast(&value, declared)?, typed.constant.is_some()))
}
