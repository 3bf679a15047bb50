//! An analysis in words, and as JSON.

use serde_json::{Value, json};

use crate::analysis::{Ambiguity, Analysis, Conflict, Facts, Recursion, Shortest, TerminalSet};
use crate::grammar::{Grammar, Repeat, Role};
use crate::language::{Reach, Unit};
use crate::source::words::{clipped, counted, grouped, listed, quoted, visible};

/// A conflict quotes this many characters of its group or loop, so that it fits a line.
const QUOTED_CHARACTERS: usize = 40;

fn recursion(recursion: Recursion) -> &'static str {
    match recursion {
        Recursion::None => "none",
        Recursion::Left => "left",
        Recursion::Right => "right",
        Recursion::Both => "left and right",
        Recursion::Middle => "middle",
    }
}

fn unit(unit: Unit) -> &'static str {
    match unit {
        Unit::Tokens => "token",
        Unit::Characters => "character",
    }
}

fn shortest(shortest: &Shortest) -> String {
    match shortest {
        Shortest::Text(text) => format!("shortest {}", quoted(text, '"')),
        Shortest::Long(u64::MAX) => "shortest text too long to count".to_owned(),
        Shortest::Long(length) => format!("shortest text has length {}", grouped(*length)),
        Shortest::None => "no text".to_owned(),
        Shortest::NotFound => "no shortest text found".to_owned(),
    }
}

fn set(terminals: &TerminalSet) -> String {
    if terminals.is_empty() {
        "∅".to_owned()
    } else {
        visible(&terminals.names().join(" "))
    }
}

/// A rule's name with its facts, and then its FIRST and its FOLLOW.
pub fn rule(grammar: &Grammar, found: &Facts) -> [String; 3] {
    let name = visible(&grammar.rule(found.rule).name);
    let [first, follow] = sets(found).map(|set| format!("  {set}"));
    [format!("{name}: {}", facts(found)), first, follow]
}

/// A rule's FIRST and its FOLLOW.
pub fn sets(facts: &Facts) -> [String; 2] {
    [
        format!("FIRST   {}", set(&facts.first)),
        format!("FOLLOW  {}", set(&facts.follow)),
    ]
}

/// `not nullable, least depth 2, shortest "0", left recursion`
pub fn facts(facts: &Facts) -> String {
    let not = if facts.nullable { "" } else { "not " };
    let mut parts = vec![format!("{not}nullable")];
    if let Some(depth) = facts.least_depth {
        parts.push(format!("least depth {depth}"));
    }
    parts.push(shortest(&facts.shortest));
    parts.push(recursion_of(facts).unwrap_or_else(|| "no recursion".to_owned()));
    parts.join(", ")
}

/// The facts that set a rule apart from most: `nullable, left recursion`.
pub fn traits(facts: &Facts) -> String {
    let nullable = facts.nullable.then(|| "nullable".to_owned());
    let parts: Vec<String> = nullable.into_iter().chain(recursion_of(facts)).collect();
    parts.join(", ")
}

fn recursion_of(facts: &Facts) -> Option<String> {
    match facts.recursion {
        Recursion::None => None,
        side if facts.is_indirect => Some(format!("indirect {} recursion", recursion(side))),
        side => Some(format!("{} recursion", recursion(side))),
    }
}

/// `S: alternatives 1 and 3, on 'a' (FIRST/FIRST)`
pub fn conflict(grammar: &Grammar, conflict: &Conflict) -> String {
    let source = grammar.sources.slice(conflict.span);
    let words: Vec<&str> = source.split_whitespace().collect();
    let written = clipped(&words.join(" "), QUOTED_CHARACTERS);
    let numbers = listed(&conflict.alternatives, "and");
    let choice = match conflict.role {
        Role::Rule(_) => format!("alternatives {numbers}"),
        Role::Repeat(Repeat::Optional, _) => format!("taking or leaving {written}"),
        Role::Repeat(..) | Role::Pattern => format!("going on with or leaving {written}"),
        _ => format!("alternatives {numbers} of {written}"),
    };
    let kind = if conflict.involves_follow {
        "FIRST/FOLLOW"
    } else {
        "FIRST/FIRST"
    };
    let rule = &grammar.rule(conflict.rule).name;
    let terminals = listed(conflict.terminals.names(), "and");
    visible(&format!("{rule}: {choice}, on {terminals} ({kind})"))
}

/// The LL(1) verdict, with its caveat if it has one.
pub fn conflict_count(analysis: &Analysis) -> String {
    let count = match analysis.conflicts.len() {
        0 => "no conflicts".to_owned(),
        count => counted(count, "conflict"),
    };
    let lexemes = visible(&listed(&analysis.lexemes, "and"));
    let terminals = visible(&listed(analysis.overlapping.names(), "and"));
    let caveat = match (analysis.lexemes.is_empty(), analysis.overlapping.is_empty()) {
        (true, true) => String::new(),
        (true, false) => format!(" if each terminal is one symbol; in a text, {terminals} overlap"),
        (false, true) => format!(" if a lexer reads {lexemes}"),
        (false, false) => format!(" if a lexer reads {lexemes}; in a text, {terminals} overlap"),
    };
    format!("LL(1): {count}{caveat}")
}

/// `every length up to 7 tokens (1,200 texts tried)`
pub fn reach(reach: Reach) -> String {
    let tried = counted(reach.texts, "text");
    match reach.length {
        _ if reach.is_all => format!("every length ({tried} tried)"),
        Some(length) => {
            let length = counted(length as usize, unit(reach.unit));
            format!("every length up to {length} ({tried} tried)")
        }
        None => format!("no length in full ({tried} tried)"),
    }
}

/// The verdict of the search, and then the two trees if it found any.
pub fn ambiguity(ambiguity: &Ambiguity) -> Vec<String> {
    let Some(found) = &ambiguity.found else {
        let covered = reach(ambiguity.reach);
        let line =
            format!("ambiguity: none found; the search covered {covered}, which is no proof");
        return vec![line];
    };
    let text = quoted(found.trees[0].text(), '"');
    let count = found.count.in_words();
    let [first, second] = found.trees.each_ref().map(|tree| tree.lisp());
    let mut lines = vec![
        format!("ambiguous: {text} has {count}, and the search found no shorter such text"),
        format!("  {}", visible(&first)),
        format!("  {}", visible(&second)),
    ];
    if first == second {
        let remark = "  these two differ only in which alternative or loop gives a symbol";
        lines.push(remark.to_owned());
    }
    lines
}

pub fn to_json(grammar: &Grammar, analysis: &Analysis, ambiguity: &Ambiguity) -> Value {
    let rules = analysis.rules.iter();
    let conflicts = analysis.conflicts.iter();
    json!({
        "rules": Value::from_iter(rules.map(|facts| facts_json(grammar, facts))),
        "conflicts": Value::from_iter(conflicts.map(|found| conflict_json(grammar, found))),
        "overlapping_terminals": analysis.overlapping.names(),
        "lexemes_as_tokens": analysis.lexemes,
        "ambiguity": ambiguity_json(ambiguity),
    })
}

fn facts_json(grammar: &Grammar, facts: &Facts) -> Value {
    let shortest = match &facts.shortest {
        Shortest::Text(text) => Some(text),
        _ => None,
    };
    json!({
        "name": grammar.rule(facts.rule).name,
        "nullable": facts.nullable,
        "first": facts.first.names(),
        "follow": facts.follow.names(),
        "least_depth": facts.least_depth,
        "shortest": shortest,
        "recursion": recursion(facts.recursion),
        "indirect": facts.is_indirect,
    })
}

fn conflict_json(grammar: &Grammar, found: &Conflict) -> Value {
    let position = grammar.sources.position(found.span);
    json!({
        "rule": grammar.rule(found.rule).name,
        "line": position.line,
        "column": position.column,
        "terminals": found.terminals.names(),
        "message": conflict(grammar, found),
    })
}

fn ambiguity_json(ambiguity: &Ambiguity) -> Value {
    let trees = ambiguity.found.as_ref().map(|found| &found.trees);
    json!({
        "text": trees.map(|trees| trees[0].text()),
        "trees": trees.map(|trees| trees.each_ref().map(|tree| tree.lisp())),
        "searched_length": ambiguity.reach.length,
        "searched_texts": ambiguity.reach.texts,
        "unit": format!("{}s", unit(ambiguity.reach.unit)),
    })
}
