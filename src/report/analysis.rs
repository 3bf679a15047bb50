//! An analysis in words, and as JSON.

use serde_json::{Value, json};

use crate::analysis::{Ambiguity, Analysis, Conflict, Facts, Recursion, Shortest};
use crate::grammar::{Grammar, Repeat, Role};
use crate::language::{Reach, Unit};
use crate::source::words::{clipped, counted, grouped, listed, quoted, visible};

fn recursion(recursion: Recursion) -> &'static str {
    match recursion {
        Recursion::None => "none",
        Recursion::Left => "left",
        Recursion::Right => "right",
        Recursion::Both => "left and right",
        Recursion::Middle => "middle",
    }
}

/// A rule's name with its facts, and then its FIRST and its FOLLOW.
pub fn rule(grammar: &Grammar, facts: &Facts) -> [String; 3] {
    let mut parts = vec![
        if facts.nullable {
            "nullable"
        } else {
            "not nullable"
        }
        .to_owned(),
    ];
    parts.extend(
        facts
            .least_depth
            .map(|depth| format!("least depth {depth}")),
    );
    parts.push(match &facts.shortest {
        Shortest::Text(text) => format!("shortest {}", quoted(text, '"')),
        Shortest::Long(u64::MAX) => "shortest text too long to count".to_owned(),
        Shortest::Long(length) => format!("shortest text has length {}", grouped(*length)),
        Shortest::None => "no text".to_owned(),
        Shortest::NotFound => "no shortest text found".to_owned(),
    });
    parts.push(match facts.recursion {
        Recursion::None => "no recursion".to_owned(),
        kind => format!(
            "{}{} recursion",
            if facts.is_indirect { "indirect " } else { "" },
            recursion(kind)
        ),
    });
    let set = |names: &[String]| {
        if names.is_empty() {
            "∅".to_owned()
        } else {
            visible(&names.join(" "))
        }
    };
    [
        format!(
            "{}: {}",
            visible(&grammar.rule(facts.rule).name),
            parts.join(", ")
        ),
        format!("  FIRST   {}", set(&facts.first)),
        format!("  FOLLOW  {}", set(&facts.follow)),
    ]
}

pub fn conflict(grammar: &Grammar, conflict: &Conflict) -> String {
    let written = clipped(
        &grammar
            .sources
            .slice(conflict.span)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" "),
        40,
    );
    let numbers = listed(&conflict.alternatives, "and");
    let what = match conflict.role {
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
    visible(&format!(
        "{}: {what}, on {} ({kind})",
        grammar.rule(conflict.rule).name,
        listed(&conflict.terminals, "and")
    ))
}

/// The LL(1) verdict, with its caveat if it has one.
pub fn conflict_count(analysis: &Analysis) -> String {
    let count = match analysis.conflicts.len() {
        0 => "no conflicts".to_owned(),
        count => counted(count, "conflict"),
    };
    match caveat(analysis) {
        Some(caveat) => format!("LL(1): {count} {caveat}"),
        None => format!("LL(1): {count}"),
    }
}

fn caveat(analysis: &Analysis) -> Option<String> {
    (!analysis.overlapping.is_empty()).then(|| {
        visible(&format!(
            "if each terminal is one symbol; in a text, {} overlap",
            listed(&analysis.overlapping, "and")
        ))
    })
}

/// `all texts of up to 7 tokens (1,200 texts tried)`
pub fn reach(reach: Reach) -> String {
    let (tried, unit) = (
        counted(reach.texts, "text"),
        if reach.unit == Unit::Tokens {
            "token"
        } else {
            "character"
        },
    );
    match reach.length {
        _ if reach.is_all => format!("every length ({tried} tried)"),
        Some(length) => format!(
            "every length up to {} ({tried} tried)",
            counted(length as usize, unit)
        ),
        None => format!("no length in full ({tried} tried)"),
    }
}

pub fn ambiguity(ambiguity: &Ambiguity) -> Vec<String> {
    let Some((count, trees)) = &ambiguity.found else {
        return vec![format!(
            "ambiguity: none found; the search covered {}, which is no proof",
            reach(ambiguity.reach)
        )];
    };
    let heading = format!(
        "ambiguous: {} has {}, and the search found no shorter such text",
        quoted(trees[0].text(), '"'),
        count.in_words()
    );
    let same = (trees[0].lisp() == trees[1].lisp())
        .then(|| "  these two differ only in which alternative or loop gives a symbol".to_owned());
    [heading]
        .into_iter()
        .chain(
            trees
                .iter()
                .map(|tree| format!("  {}", visible(&tree.lisp()))),
        )
        .chain(same)
        .collect()
}

pub fn to_json(grammar: &Grammar, analysis: &Analysis, ambiguity: &Ambiguity) -> Value {
    let rule = |facts: &Facts| {
        json!({
            "name": grammar.rule(facts.rule).name,
            "nullable": facts.nullable,
            "first": facts.first,
            "follow": facts.follow,
            "least_depth": facts.least_depth,
            "shortest": if let Shortest::Text(text) = &facts.shortest { Some(text) } else { None },
            "recursion": recursion(facts.recursion),
            "indirect": facts.is_indirect,
        })
    };
    let conflict = |found: &Conflict| {
        let position = grammar.sources.position(found.span);
        json!({
            "rule": grammar.rule(found.rule).name,
            "line": position.line,
            "column": position.column,
            "terminals": found.terminals,
            "message": conflict(grammar, found),
        })
    };
    let (found, reach) = (ambiguity.found.as_ref(), ambiguity.reach);
    json!({
        "rules": analysis.rules.iter().map(rule).collect::<Vec<_>>(),
        "conflicts": analysis.conflicts.iter().map(conflict).collect::<Vec<_>>(),
        "overlapping_terminals": analysis.overlapping,
        "ambiguity": {
            "text": found.map(|(_, trees)| trees[0].text()),
            "trees": found.map(|(_, trees)| trees.each_ref().map(|tree| tree.lisp())),
            "searched_length": reach.length,
            "searched_texts": reach.texts,
            "unit": if reach.unit == Unit::Tokens { "tokens" } else { "characters" },
        },
    })
}
