//! A token rule as one regex, with the rules that it uses written into it.

use super::spelling::regex_class;
use crate::grammar::{Alternative, Case, CharSet, Expr, ExprKind, Rule};

/// Rules that use each other can double a regex at each step. None longer than this is written.
const MOST_BYTES: usize = 100_000;
/// The work on one regex ends after this many of its parts, which may all be empty.
const MOST_PARTS: usize = 100_000;
/// Parts nest no deeper than this, which is also how recursion is found.
const MOST_DEPTH: usize = 40;

/// A regex for `alternatives`, whose references are to `rules`. `None` if they are recursive, too
/// large, or have a form that no regex has.
pub fn token_regex(alternatives: &[Alternative], case: Case, rules: &[Rule]) -> Option<String> {
    let mut writer = RegexWriter {
        rules,
        regex: String::new(),
        parts: 0,
    };
    writer.choice(without_brackets(alternatives), case, 0)?;
    Some(writer.regex)
}

/// `(a | b)` is `a | b`.
fn without_brackets(alternatives: &[Alternative]) -> &[Alternative] {
    if let [only] = alternatives
        && let [item] = &only.items[..]
        && let ExprKind::Group(group) = &item.kind
    {
        return group;
    }
    alternatives
}

/// A regex for just this text. It has no spaces, and does not end in a backslash.
pub fn literal_regex(text: &str, case: Case) -> String {
    let character = |c: char| match c {
        _ if case == Case::Insensitive && CharSet::either_case(c).len() > 1 => {
            regex_class(&CharSet::either_case(c))
        }
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        '\\' => r"[\\]".to_owned(),
        _ if ".*+?|^$()[]{}".contains(c) => format!("\\{c}"),
        _ if c.is_ascii_graphic() || c.is_alphanumeric() => c.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    };
    text.chars().map(character).collect()
}

struct RegexWriter<'r> {
    rules: &'r [Rule],
    regex: String,
    parts: usize,
}

impl RegexWriter<'_> {
    fn choice(&mut self, alternatives: &[Alternative], case: Case, depth: usize) -> Option<()> {
        if alternatives.is_empty() {
            return None;
        }
        for (at, alternative) in alternatives.iter().enumerate() {
            if at > 0 {
                self.regex.push('|');
            }
            for item in &alternative.items {
                self.expr(item, case, depth + 1)?;
            }
        }
        Some(())
    }

    fn group(&mut self, alternatives: &[Alternative], case: Case, depth: usize) -> Option<()> {
        if alternatives.len() == 1 {
            return self.choice(alternatives, case, depth);
        }
        self.regex.push('(');
        self.choice(alternatives, case, depth)?;
        self.regex.push(')');
        Some(())
    }

    fn expr(&mut self, expr: &Expr, case: Case, depth: usize) -> Option<()> {
        self.parts += 1;
        if depth > MOST_DEPTH || self.parts > MOST_PARTS || self.regex.len() > MOST_BYTES {
            return None;
        }
        match &expr.kind {
            ExprKind::Literal(text) => self.regex += &literal_regex(text, case),
            ExprKind::Set(set) if !set.is_empty() => self.regex += &regex_class(set),
            ExprKind::Group(group) => self.group(group, case, depth)?,
            ExprKind::Rule(id) => {
                let rule = &self.rules[id.index()];
                self.group(&rule.alternatives, rule.case, depth)?;
            }
            ExprKind::Repeat(item, repeat, greed) => {
                self.operand(item, case, depth)?;
                self.regex += repeat.suffix(*greed);
            }
            ExprKind::Times(item, count) => {
                self.operand(item, case, depth)?;
                self.regex += &format!("{{{count}}}");
            }
            _ => return None,
        }
        Some(())
    }

    fn operand(&mut self, item: &Expr, case: Case, depth: usize) -> Option<()> {
        if self.is_one_unit(item, depth) {
            return self.expr(item, case, depth + 1);
        }
        self.regex.push('(');
        self.expr(item, case, depth + 1)?;
        self.regex.push(')');
        Some(())
    }

    /// Whether a suffix can follow `expr` without brackets of its own.
    fn is_one_unit(&self, expr: &Expr, depth: usize) -> bool {
        let alternatives = match &expr.kind {
            ExprKind::Literal(text) => return text.chars().count() == 1,
            ExprKind::Set(_) => return true,
            ExprKind::Group(group) => group,
            ExprKind::Rule(id) => &self.rules[id.index()].alternatives,
            _ => return false,
        };
        match &alternatives[..] {
            [only] => match &only.items[..] {
                [item] => depth < MOST_DEPTH && self.is_one_unit(item, depth + 1),
                _ => false,
            },
            _ => true,
        }
    }
}
