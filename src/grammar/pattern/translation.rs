//! Writes a regex of one dialect in the other, from its tree.

use super::RegexDialect;
use super::node::{RegexNode, Rounds};
use crate::grammar::{CharSet, Greed};

/// A source that `dialect` reads as `node`. It is on one line, and has no `"` or `/`. There is none
/// for anchors and for loops whose rounds may be empty, as the dialects differ in those.
pub fn translated(node: &RegexNode, dialect: RegexDialect) -> Option<String> {
    if node.has_anchors() || node.has_empty_loop() {
        return None;
    }
    let source = spell(node, dialect);
    Some(if source.is_empty() {
        "()".to_owned()
    } else {
        source
    })
}

fn spell(node: &RegexNode, dialect: RegexDialect) -> String {
    match node {
        RegexNode::Set(set) => class(set, dialect),
        RegexNode::LineBreak => spell(&RegexNode::line_breaks(), dialect),
        RegexNode::Sequence(parts) => parts.iter().map(|part| spell(part, dialect)).collect(),
        RegexNode::Choice(parts) => {
            let parts: Vec<String> = parts.iter().map(|part| spell(part, dialect)).collect();
            format!("(?:{})", parts.join("|"))
        }
        RegexNode::Repeat(body, rounds) => match **body {
            RegexNode::Set(_) | RegexNode::Choice(_) => spell(body, dialect) + &quantifier(*rounds),
            _ => format!("(?:{}){}", spell(body, dialect), quantifier(*rounds)),
        },
        // `translated` has turned these away.
        RegexNode::Anchor(_) | RegexNode::Look(_) => String::new(),
    }
}

fn quantifier(rounds: Rounds) -> String {
    let count = match (rounds.min, rounds.max) {
        (0, Some(1)) => "?".to_owned(),
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    };
    match rounds.greed {
        Greed::Greedy => count,
        Greed::Lazy => count + "?",
    }
}

/// A regex that matches one member of `set`.
pub fn class(set: &CharSet, dialect: RegexDialect) -> String {
    let members = |set: &CharSet| set.members(|c| character(c, dialect));
    let left_out = set.negated();
    match set.ranges() {
        [] => r"[^\s\S]".to_owned(),
        [(low, high)] if low == high => character(*low, dialect),
        _ if left_out.is_empty() => r"[\s\S]".to_owned(),
        _ if set.reads_negated() => format!("[^{}]", members(&left_out)),
        _ => format!("[{}]", members(set)),
    }
}

/// A character as it can stand both in a class and outside one.
fn character(c: char, dialect: RegexDialect) -> String {
    let code = u32::from(c);
    match (c, dialect) {
        ('\n' | '\r' | '\t', _) => c.escape_default().to_string(),
        ('"' | '/', _) => format!("\\x{code:02x}"),
        _ if r"\.+*?()|[]{}^$&-~".contains(c) => format!("\\{c}"),
        (' '..='~', _) => c.to_string(),
        (_, RegexDialect::Java) => format!("\\x{{{code:X}}}"),
        (..='\u{ffff}', RegexDialect::Python) => format!("\\u{code:04x}"),
        (_, RegexDialect::Python) => format!("\\U{code:08x}"),
    }
}
