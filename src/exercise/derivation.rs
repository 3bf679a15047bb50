//! The leftmost derivation of a tree, as a student writes it.
//!
//! A sentential form is a cut through the tree: the leaves that are finished, and then the nodes
//! that are still ahead. Each step replaces the first node ahead with its children. For
//! `S -> a S | b` and the text `ab`, the forms are `S`, `a S` and `a b`.

use crate::notation::Notation;
use crate::source::words::visible;
use crate::source::{Limit, Stop};
use crate::tree::{NodeKind, Shape, Tree};

/// Each sentential form, from the start rule to the text.
pub fn leftmost(tree: &Tree) -> Result<Vec<String>, Stop> {
    let mut finished = Vec::new();
    // The leftmost node is the last.
    let mut ahead = vec![0];
    let mut forms = Vec::new();
    let mut bytes = 0;
    loop {
        while let Some(node) = ahead.pop_if(|node| !takes_a_step(tree, *node)) {
            finished.push(symbol(tree, node));
        }
        let mut symbols = finished.clone();
        symbols.extend(ahead.iter().rev().map(|node| symbol(tree, *node)));
        symbols.retain(|symbol| !symbol.is_empty());
        forms.push(form(&symbols));

        // The nodes count too, as even those that show nothing take time.
        let written: usize = symbols.iter().map(|symbol| symbol.len() + 1).sum();
        bytes += written + ahead.len();
        Limit::OutputBytes.check(bytes)?;

        let Some(node) = ahead.pop() else {
            return Ok(forms);
        };
        let first_child = ahead.len();
        ahead.extend(tree.children(node));
        ahead[first_child..].reverse();
    }
}

/// A rule takes a step, and so does a token with many texts. A token with one text is that text.
fn takes_a_step(tree: &Tree, node: usize) -> bool {
    match tree.kind(node) {
        NodeKind::Rule(_) => true,
        NodeKind::Token(rule) => tree.grammar().rule(rule).sole_literal().is_none(),
        _ => false,
    }
}

fn symbol(tree: &Tree, node: usize) -> String {
    match tree.name_of(node).filter(|_| takes_a_step(tree, node)) {
        Some(name) if name.contains(' ') => format!("<{name}>"),
        Some(name) => Notation::of(tree.grammar()).show_name(name),
        None => terminal(tree.text_of(node)),
    }
}

/// Spaces part the symbols of a form, so one at the edge of a terminal has to be seen.
fn terminal(text: &str) -> String {
    if text.trim() == text {
        visible(text)
    } else {
        visible(&text.replace(' ', "␣"))
    }
}

fn form(symbols: &[String]) -> String {
    if symbols.is_empty() {
        "ε".to_owned()
    } else {
        symbols.join(" ")
    }
}
