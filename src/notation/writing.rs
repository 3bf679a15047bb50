//! What the writers share: legal and distinct names, and the layout of a rule.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Alternative, DefaultPool, Expr, Grammar, Rule, RuleId};
use crate::source::Diagnostic;

/// Rules to write. They use only the forms that their notation has.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    /// The grammar that they come from, for its name, its pools and the text of its lexer rules.
    pub origin: &'a Grammar,
    pub rules: Vec<Rule>,
    /// The rules that are written, the start rule first.
    pub order: Vec<RuleId>,
}

#[derive(Clone, Debug, Default)]
pub struct Written {
    pub text: String,
    /// The lexer grammar, where ANTLR needs it in a file of its own.
    pub lexer: Option<String>,
    /// The rules whose names the notation does not allow: as they were, and as they are.
    pub renamed: Vec<(String, String)>,
    /// What the user should know about the files.
    pub note: Option<Diagnostic>,
}

/// How a notation is written.
pub struct Dialect {
    pub legal_name: fn(&Rule) -> String,
    pub name: fn(&str) -> String,
    pub defines: &'static str,
    pub then: &'static str,
    pub empty: &'static str,
    pub end: &'static str,
    pub comment: CommentForm,
    pub expr: fn(&Writer<'_>, &Expr) -> String,
    /// Sets the rules into a file, given the names of the grammar and of its lexer.
    pub files: fn(&Writer<'_>, &str, Option<&str>) -> Written,
}

/// How a writer sets a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommentForm {
    /// The notation has no comments.
    None,
    /// From this sign to the end of the line.
    Line(&'static str),
    /// Between these two signs.
    Block(&'static str, &'static str),
}

impl Dialect {
    pub fn has_comments(&self) -> bool {
        self.comment != CommentForm::None
    }

    /// Whether a comment can hold `pool`. A `*` might end a comment that needs closing.
    pub fn keeps_pool(&self, pool: &DefaultPool) -> bool {
        match self.comment {
            CommentForm::None => false,
            CommentForm::Line(_) => true,
            CommentForm::Block(..) => !pool.values.contains('*'),
        }
    }
}

pub struct Writer<'a> {
    pub document: &'a Document<'a>,
    dialect: &'static Dialect,
    names: FxHashMap<RuleId, String>,
    taken: FxHashSet<String>,
    renamed: Vec<(String, String)>,
}

/// `name` in letters, digits and `_`, and whatever else `keep` allows, starting with a letter.
pub(super) fn plain_name(name: &str, keep: impl Fn(char) -> bool) -> String {
    let letters: String = name
        .replace('\'', "_prime")
        .chars()
        .map(|c| {
            if c.is_alphanumeric() || keep(c) {
                c
            } else {
                '_'
            }
        })
        .collect();
    if letters.starts_with(char::is_alphabetic) {
        letters
    } else {
        format!("r{letters}")
    }
}

/// For a notation whose files are nothing but rules.
pub(super) fn one_file(writer: &Writer<'_>, _: &str, _: Option<&str>) -> Written {
    let rules = writer.document.order.iter().map(|id| writer.rule(*id, ""));
    Written {
        text: rules.collect(),
        ..Written::default()
    }
}

impl<'a> Writer<'a> {
    /// Gives each rule a name that is legal and distinct.
    pub fn new(document: &'a Document<'a>, dialect: &'static Dialect) -> Self {
        let mut writer = Self {
            document,
            dialect,
            names: FxHashMap::default(),
            taken: FxHashSet::default(),
            renamed: Vec::new(),
        };
        let rule = |id: RuleId| &document.rules[id.index()];
        let legal = document
            .order
            .iter()
            .map(|id| (*id, (dialect.legal_name)(rule(*id))));
        let mut legal: Vec<(RuleId, String)> = legal.collect();
        // Names that need no change keep their claim.
        legal.sort_by_key(|(id, name)| *name != rule(*id).name);
        for (id, wanted) in legal {
            let name = writer.take_name(&wanted);
            if name != rule(id).name {
                writer.renamed.push((rule(id).name.clone(), name.clone()));
            }
            writer.names.insert(id, name);
        }
        writer
    }

    /// `wanted`, or that with a number if it is taken. ISO EBNF ignores the spaces in a name.
    fn take_name(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while self.taken.contains(&name.replace(' ', "")) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        self.taken.insert(name.replace(' ', ""));
        name
    }

    pub fn write(self, name: &str, lexer_name: Option<&str>) -> Written {
        let written = (self.dialect.files)(&self, name, lexer_name);
        Written {
            renamed: self.renamed,
            ..written
        }
    }

    pub fn name(&self, id: RuleId) -> String {
        (self.dialect.name)(self.names.get(&id).map_or("", String::as_str))
    }

    pub fn is_name(&self, text: &str) -> bool {
        self.taken.contains(text)
    }

    pub fn expr(&self, expr: &Expr) -> String {
        expr.as_rule()
            .map_or_else(|| (self.dialect.expr)(self, expr), |id| self.name(id))
    }

    pub fn sequence(&self, alternative: &Alternative) -> String {
        let items: Vec<String> = alternative
            .items
            .iter()
            .map(|item| self.expr(item))
            .collect();
        let prefix = if alternative.assoc == crate::grammar::Assoc::Right {
            "<assoc=right> "
        } else {
            ""
        };
        let suffix = if alternative.commands.is_empty() {
            ""
        } else {
            " -> skip"
        };
        if items.is_empty() {
            self.dialect.empty.to_owned()
        } else {
            format!("{prefix}{}{suffix}", items.join(self.dialect.then))
        }
    }

    pub fn choice(&self, alternatives: &[Alternative]) -> String {
        alternatives
            .iter()
            .map(|alternative| self.sequence(alternative))
            .collect::<Vec<_>>()
            .join(" | ")
    }

    /// The `@pool` comment of a rule, if it has one.
    pub fn pool(&self, id: RuleId) -> String {
        let (open, close) = match self.dialect.comment {
            CommentForm::None => return String::new(),
            CommentForm::Line(open) => (open, ""),
            CommentForm::Block(open, close) => (open, close),
        };
        let origin = self.document.origin;
        let is_own = |pool: &&DefaultPool| {
            origin.rule(pool.rule).name == self.document.rules[id.index()].name
        };
        let pool = origin
            .default_pools
            .iter()
            .find(is_own)
            .filter(|pool| self.dialect.keeps_pool(pool));
        pool.map_or_else(String::new, |pool| {
            format!(
                "{open} @pool {}={}{close}\n",
                self.names[&id],
                pool.values.trim_end()
            )
        })
    }

    /// A rule on one line if it fits, and else with a line for each alternative.
    pub fn rule(&self, id: RuleId, modifier: &str) -> String {
        let Dialect { defines, end, .. } = self.dialect;
        let (head, alternatives) = (
            format!("{modifier}{}", self.name(id)),
            &self.document.rules[id.index()].alternatives,
        );
        let mut body = self.choice(alternatives);
        if head.len() + body.len() > 76 && alternatives.len() > 1 {
            let separator = format!(
                "\n{:1$}| ",
                "",
                head.chars().count().min(20) + defines.len()
            );
            body = alternatives
                .iter()
                .map(|alternative| self.sequence(alternative))
                .collect::<Vec<_>>()
                .join(&separator);
        }
        format!(
            "{}{head} {defines} {}{end}\n",
            self.pool(id),
            body.trim_end()
        )
    }
}

/// `text` between whichever straight quotes it does not hold.
pub(super) fn raw_quoted(text: &str) -> String {
    if text.contains('"') {
        format!("'{text}'")
    } else {
        format!("\"{text}\"")
    }
}

/// A set as a class of a regex, with no space, quote or `?` in it.
pub(super) fn regex_class(set: &crate::grammar::CharSet) -> String {
    let spell = |c: char| match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        '\\' | ']' | '[' | '^' | '-' | '&' => format!("\\{c}"),
        _ if c.is_ascii_graphic() && !matches!(c, '"' | '?') => c.to_string(),
        _ => format!("\\x{{{:X}}}", c as u32),
    };
    match set.reads_negated().then(|| set.negated()) {
        Some(rest) if rest.is_empty() => "[\\s\\S]".to_owned(),
        Some(rest) => format!("[^{}]", rest.members(spell)),
        None => format!("[{}]", set.members(spell)),
    }
}
