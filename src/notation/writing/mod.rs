//! What the writers share. A notation's [`Dialect`] gives its signs and spells its expressions, and
//! the [`Writer`] names the rules and lays them out.

mod names;
mod regex;
mod spelling;

pub(super) use regex::literal_regex;
pub use regex::token_regex;
pub(super) use spelling::{plain_name, raw_quoted, regex_class};

use super::descriptor::{Descriptor, Forms};
use crate::grammar::{
    Alternative, Assoc, DeclaredPrecedence, DefaultPool, Expr, Grammar, Rule, RuleId,
};
use crate::source::Diagnostic;
use names::RuleNames;

/// A rule whose head and body are longer is broken, which keeps lines to about 80 columns.
const MOST_RULE_BYTES: usize = 76;
/// The bars of a broken rule stand under its defining sign, unless its head is longer than this.
const MOST_HEAD_INDENT: usize = 20;

/// Rules to write. They use only the forms that their notation has.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    /// The grammar that they come from, for its name, its pools and the text of its lexer rules.
    pub origin: &'a Grammar,
    pub rules: Vec<Rule>,
    /// The rules that are written, the start rule first.
    pub order: Vec<RuleId>,
    /// Whether they are to skip spaces, whatever their notation usually does.
    pub skips_spaces: bool,
    /// What is kept of the origin's.
    pub precedence: DeclaredPrecedence,
    /// The lexemes whose texts are to be skipped. Only a notation that has read some is given any.
    pub skipped: Vec<RuleId>,
    /// The origin's meaning, if the rules still have it.
    pub meaning: Option<MeaningComments>,
}

/// The comments at the top of a file that give its grammar a meaning.
#[derive(Clone, Debug)]
pub struct MeaningComments {
    pub name: String,
    pub of_rules: Vec<RuleComment>,
}

/// A comment such as `@type sum=int`, which follows its rule through a change of name.
#[derive(Clone, Debug)]
pub struct RuleComment {
    pub word: &'static str,
    pub rule: RuleId,
    pub value: String,
}

impl Document<'_> {
    pub(super) fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }
}

/// The text of a grammar that has been written.
#[derive(Clone, Debug, Default)]
pub struct GrammarText {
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
    /// The name nearest to a rule's own that the notation allows.
    pub legal_name: fn(&Rule) -> String,
    /// A legal name as it stands in a rule, such as `<expr>` in BNF.
    pub name: fn(&str) -> String,
    /// What stands between a rule's head and its body.
    pub defines: &'static str,
    /// What stands between the items of an alternative.
    pub then: &'static str,
    /// An alternative with no items.
    pub empty: &'static str,
    /// What ends a rule.
    pub end: &'static str,
    pub comment: CommentForm,
    /// Spells any expression but a name.
    pub expr: fn(&Writer<'_>, &Expr) -> String,
    /// Sets the rules into a file, given the names of the grammar and of its lexer.
    pub files: fn(&Writer<'_>, &str, Option<&str>) -> GrammarText,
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

impl CommentForm {
    /// A line that is a comment with this text, or nothing if there are no comments.
    pub fn line(self, text: &str) -> String {
        match self {
            Self::None => String::new(),
            Self::Line(open) => format!("{open} {text}\n"),
            Self::Block(open, close) => format!("{open} {text} {close}\n"),
        }
    }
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

/// The [`Dialect::files`] of a notation whose files are nothing but rules.
pub(super) fn one_file(writer: &Writer<'_>, _: &str, _: Option<&str>) -> GrammarText {
    let rules = writer.document.order.iter().map(|id| writer.rule(*id, ""));
    GrammarText {
        text: rules.collect(),
        ..GrammarText::default()
    }
}

pub struct Writer<'a> {
    pub document: &'a Document<'a>,
    dialect: &'static Dialect,
    forms: Forms,
    names: RuleNames,
}

impl<'a> Writer<'a> {
    pub fn new(document: &'a Document<'a>, notation: &'static Descriptor) -> Self {
        Self::with_forms(document, &notation.dialect, notation.forms)
    }

    /// A writer of the same rules, in another dialect of the same notation.
    pub fn in_dialect(&self, dialect: &'static Dialect) -> Self {
        Self::with_forms(self.document, dialect, self.forms)
    }

    fn with_forms(document: &'a Document<'a>, dialect: &'static Dialect, forms: Forms) -> Self {
        Self {
            document,
            dialect,
            forms,
            names: RuleNames::choose(document, dialect, forms.names),
        }
    }

    pub fn write(self, name: &str, lexer_name: Option<&str>) -> GrammarText {
        let mut text = (self.dialect.files)(&self, name, lexer_name);
        if let Some(meaning) = &self.document.meaning {
            text.text.insert_str(0, &self.meaning_comments(meaning));
        }
        text.renamed = self.names.renamed;
        text
    }

    fn meaning_comments(&self, meaning: &MeaningComments) -> String {
        let mut texts = vec![format!("@meaning {}", meaning.name)];
        for RuleComment { word, rule, value } in &meaning.of_rules {
            texts.push(format!("{word} {}={value}", self.names.of(*rule)));
        }
        // A `*` might end a comment that needs closing, and no meaning or type has one.
        texts.retain(|text| !text.contains('*'));
        texts.iter().map(|text| self.comment(text)).collect()
    }

    pub fn name(&self, id: RuleId) -> String {
        (self.dialect.name)(self.names.of(id))
    }

    /// A line that is a comment with this text.
    pub fn comment(&self, text: &str) -> String {
        self.dialect.comment.line(text)
    }

    pub fn is_name(&self, text: &str) -> bool {
        self.names.is_taken(text)
    }

    pub fn expr(&self, expr: &Expr) -> String {
        match expr.as_rule() {
            Some(id) => self.name(id),
            None => (self.dialect.expr)(self, expr),
        }
    }

    /// Only rules that are meant for ANTLR have an associativity, or a command, which is `skip`.
    fn sequence(&self, alternative: &Alternative) -> String {
        if alternative.items.is_empty() {
            return self.dialect.empty.to_owned();
        }
        let items = alternative.items.iter().map(|item| self.expr(item));
        let mut text = items.collect::<Vec<_>>().join(self.dialect.then);
        if alternative.assoc == Assoc::Right {
            text.insert_str(0, "<assoc=right> ");
        }
        if !alternative.commands.is_empty() {
            text.push_str(" -> skip");
        }
        text
    }

    fn sequences(&self, alternatives: &[Alternative]) -> Vec<String> {
        let with_weight = |own: &Alternative| match own.weight {
            Some(weight) if self.forms.weights => format!("{} [{weight}]", self.sequence(own)),
            _ => self.sequence(own),
        };
        alternatives.iter().map(with_weight).collect()
    }

    pub fn choice(&self, alternatives: &[Alternative]) -> String {
        self.sequences(alternatives).join(" | ")
    }

    /// The line with the `@pool` comment of a rule, if it has one that can be written.
    pub fn pool(&self, id: RuleId) -> String {
        let origin = self.document.origin;
        let name = &self.document.rule(id).name;
        let mut pools = origin.default_pools.iter();
        match pools.find(|pool| origin.rule(pool.rule).name == *name) {
            Some(pool) if self.dialect.keeps_pool(pool) => {
                let text = format!("@pool {}={}", self.names.of(id), pool.values.trim_end());
                self.dialect.comment.line(&text)
            }
            _ => String::new(),
        }
    }

    pub fn rule(&self, id: RuleId, modifier: &str) -> String {
        let sequences = self.sequences(&self.document.rule(id).alternatives);
        self.lay_out(id, modifier, &sequences, "|")
    }

    /// A rule on one line if it fits, and else with a line for each alternative.
    pub fn lay_out(&self, id: RuleId, modifier: &str, sequences: &[String], bar: &str) -> String {
        let Dialect { defines, end, .. } = self.dialect;
        let head = format!("{modifier}{}", self.name(id));
        let mut body = sequences.join(&format!(" {bar} "));
        if head.len() + body.len() > MOST_RULE_BYTES {
            let indent = head.chars().count().min(MOST_HEAD_INDENT) + defines.len();
            body = sequences.join(&format!("\n{:indent$}{bar} ", ""));
        }
        let pool = self.pool(id);
        format!("{pool}{head} {defines} {}{end}\n", body.trim_end())
    }
}
