//! Writes ABNF. A string whose case matters has the `%s` of RFC 7405.
//!
//! Some tools refuse a file that defines a core rule. So a rule that is a core rule is left out, and
//! one that only has the name of one gets another.

use rustc_hash::FxHashSet;

use super::core_rules;
use crate::grammar::{Alternative, Case, CharSet, Expr, ExprKind, Repeat, Rule, RuleId};
use crate::notation::writing::{CommentForm, Dialect, GrammarText, Writer, plain_name};

pub(super) const DIALECT: Dialect = Dialect {
    legal_name,
    name: str::to_owned,
    defines: "=",
    then: " ",
    empty: "\"\"",
    end: "",
    comment: CommentForm::Line(";"),
    expr: |writer, expr| Speller::new(writer, Case::Sensitive).expr(expr),
    files,
};

/// A name is ASCII letters, digits and hyphens.
fn legal_name(rule: &Rule) -> String {
    let ascii = rule.name.replace(|c: char| !c.is_ascii(), "x");
    let name = plain_name(&ascii, |_| false).replace('_', "-");
    if core_rules::named(&name).is_some() && !may_be_core_rule(&name, rule) {
        return format!("own-{name}");
    }
    name
}

/// Whether `rule` says what the core rule `name` does, as far as it shows without other rules.
fn may_be_core_rule(name: &str, rule: &Rule) -> bool {
    if let Some(alternatives) = core_rules::compound(name) {
        return rule.alternatives.len() == alternatives.len() && !rule.references().is_empty();
    }
    sole_character(rule).is_some_and(|set| core_rules::characters(name) == Some(set))
}

/// The characters of a rule that is nothing but one of them.
fn sole_character(rule: &Rule) -> Option<CharSet> {
    let [alternative] = &rule.alternatives[..] else {
        return None;
    };
    match &alternative.items[..] {
        [
            Expr {
                kind: ExprKind::Set(set),
                ..
            },
        ] => Some(set.clone()),
        _ => rule.sole_literal()?.parse().ok().map(CharSet::single),
    }
}

fn files(writer: &Writer<'_>, _: &str, _: Option<&str>) -> GrammarText {
    let document = writer.document;
    let rules = document.order.iter().map(|id| document.rule(*id));
    let used: FxHashSet<RuleId> = rules.flat_map(Rule::references).collect();
    let mut text = String::new();
    for (at, &id) in document.order.iter().enumerate() {
        let rule = document.rule(id);
        let sequences = Speller::new(writer, rule.case).sequences(&rule.alternatives);
        let is_supplied =
            at > 0 && used.contains(&id) && is_core_rule(&writer.name(id), &sequences);
        if is_supplied && writer.pool(id).is_empty() {
            continue;
        }
        text += &writer.lay_out(id, "", &sequences, "/");
    }
    GrammarText {
        text,
        ..GrammarText::default()
    }
}

/// `sequences` are the spelled alternatives of the rule that is written as `name`.
fn is_core_rule(name: &str, sequences: &[String]) -> bool {
    match core_rules::characters(name) {
        Some(set) => sequences == [values(&set)],
        None => core_rules::compound(name).is_some_and(|core| core == sequences),
    }
}

/// Spells the expressions of one rule.
struct Speller<'w> {
    writer: &'w Writer<'w>,
    /// The case in which the rule's literals match.
    case: Case,
}

impl<'w> Speller<'w> {
    fn new(writer: &'w Writer<'w>, case: Case) -> Self {
        Self { writer, case }
    }

    fn sequences(&self, alternatives: &[Alternative]) -> Vec<String> {
        let sequence = |alternative: &Alternative| {
            let items: Vec<String> = alternative.items.iter().map(|own| self.expr(own)).collect();
            if items.is_empty() {
                DIALECT.empty.to_owned()
            } else {
                items.join(" ")
            }
        };
        alternatives.iter().map(sequence).collect()
    }

    fn expr(&self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Rule(id) => self.writer.name(*id),
            ExprKind::Literal(text) => literal(text, self.case),
            ExprKind::Set(set) => values(set),
            ExprKind::Group(_) => format!("( {} )", self.without_brackets(expr)),
            ExprKind::Repeat(item, Repeat::Optional, _) => {
                format!("[ {} ]", self.without_brackets(item))
            }
            ExprKind::Repeat(item, Repeat::Star, _) => format!("*{}", self.operand(item)),
            ExprKind::Repeat(item, Repeat::Plus, _) => format!("1*{}", self.operand(item)),
            ExprKind::Times(item, count) => format!("{count}{}", self.operand(item)),
            // A conversion leaves no other form.
            _ => DIALECT.empty.to_owned(),
        }
    }

    /// An expression that is about to be put in brackets, so that a group needs none of its own.
    fn without_brackets(&self, item: &Expr) -> String {
        match &item.kind {
            ExprKind::Group(group) => self.sequences(group).join(" / "),
            _ => self.expr(item),
        }
    }

    /// An expression in a form that can follow a count.
    fn operand(&self, item: &Expr) -> String {
        match item.kind {
            ExprKind::Times(..) | ExprKind::Repeat(_, Repeat::Star | Repeat::Plus, _) => {
                format!("( {} )", self.expr(item))
            }
            _ => self.expr(item),
        }
    }
}

/// A string can hold printable ASCII but for its own quote. Any other text is a series of values.
fn literal(text: &str, case: Case) -> String {
    let has_letters = text.contains(char::is_alphabetic);
    let is_quotable = |c: char| matches!(c, ' '..='~') && c != '"';
    match (text.chars().all(is_quotable), case) {
        (true, Case::Sensitive) if has_letters => format!("%s\"{text}\""),
        (true, _) => format!("\"{text}\""),
        (false, Case::Insensitive) if has_letters => {
            let characters = text.chars().map(|c| values(&CharSet::either_case(c)));
            format!("( {} )", characters.collect::<Vec<_>>().join(" "))
        }
        (false, _) => format!("%x{}", text.chars().map(code).collect::<Vec<_>>().join(".")),
    }
}

fn values(set: &CharSet) -> String {
    let range = |&(low, high): &(char, char)| {
        if low == high {
            format!("%x{}", code(low))
        } else {
            format!("%x{}-{}", code(low), code(high))
        }
    };
    match set.ranges() {
        [(only, last)] if only == last => literal(&only.to_string(), Case::Sensitive),
        [only] => range(only),
        [_, (small @ 'a'..='z', _)] if *set == CharSet::either_case(*small) => {
            format!("\"{small}\"")
        }
        ranges => {
            let ranges: Vec<String> = ranges.iter().map(range).collect();
            format!("( {} )", ranges.join(" / "))
        }
    }
}

fn code(c: char) -> String {
    format!("{:02X}", u32::from(c))
}
