//! Rules as their author wrote them, whatever the notation.
//!
//! A [`Grammar`] is a list of [`Rule`]s. A rule has [`Alternative`]s, an alternative is a sequence
//! of [`Expr`]s, and an expression may hold more alternatives in brackets. Each of these has the
//! span at which it is written, and refers to a rule by its [`RuleId`].

mod declared;
mod expr;
mod left_edges;
mod lexer;
mod rule;
mod start;
mod vocabulary;
mod weight;

use rustc_hash::FxHashMap;

pub use self::declared::{
    DeclaredPrecedence, Grouping, ParserKind, PrecedenceLevel, TokenName, YaccMarks,
};
pub use self::expr::{Alternative, Assoc, Expr, ExprKind, Greed, Repeat};
pub use self::lexer::{Case, Command, LexerSettings, ModeId};
pub use self::rule::{Layer, Prominence, Rule, RuleKind};
pub use self::vocabulary::{Spelling, TokenType, Vocabulary};
pub use self::weight::Weight;
use super::{Lexing, Relation, Semantics, Whitespace};
use crate::source::words::likely;
use crate::source::{Diagnostic, Sources, Span, id_type};

id_type! {
    /// A rule of a [`Grammar`].
    RuleId
}

/// What terminals are matched against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    Tokens,
    Characters,
}

/// A `@pool RULE=VALUES` comment.
#[derive(Clone, Debug)]
pub struct DefaultPool {
    pub rule: RuleId,
    pub values: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub name: String,
    /// The name of the notation that it was read from. What that implies is in `semantics`.
    pub notation: &'static str,
    pub sources: Sources,
    pub lexer: LexerSettings,
    pub semantics: Semantics,
    pub default_pools: Vec<DefaultPool>,
    /// The parts of the files that bear on the language, in the order in which they were read:
    /// each rule, as often as its head is written, and declarations such as a lexer's modes.
    pub statements: Vec<Span>,
    /// The rules of tokens that the file leaves undefined: those with their usual texts, and those
    /// that the user has declared.
    pub supplied_tokens: Vec<RuleId>,
    /// The parts of the statements that have no bearing on the language, such as yacc's actions.
    pub asides: Vec<Span>,
    /// The text of all rules, if the reader has written out some, such as Menhir's rules with
    /// parameters. Then `statements` has only the declarations.
    pub written_out: Option<String>,
    /// The start rule that the file itself names.
    pub declared_start: Option<RuleId>,
    /// It counts only under `OperatorOrder::Declared`.
    pub precedence: DeclaredPrecedence,
    /// The lexemes whose texts are skipped, any number in a row, wherever spaces would be and at
    /// the end. No rule about words holds then. Spaces are skipped too if `semantics` says so.
    pub skipped: Vec<RuleId>,
    rules: Vec<Rule>,
    by_name: FxHashMap<String, RuleId>,
    vocabulary: Vocabulary,
    /// What the syntax rules are matched against.
    level: Level,
}

impl Grammar {
    /// A grammar that stands in no file. `rules` is not empty, and its references are indices
    /// into it.
    pub fn new(rules: Vec<Rule>, semantics: Semantics) -> Self {
        // Of two rules with one name, the earlier is put in last, and so is the one that is found.
        let by_name = numbered(&rules)
            .rev()
            .map(|(id, rule)| (rule.name.clone(), id))
            .collect();
        let level = level_of(&rules, semantics.lexing);
        let vocabulary = match level {
            Level::Tokens => Vocabulary::of(&rules),
            Level::Characters => Vocabulary::default(),
        };
        Self {
            name: String::new(),
            notation: "",
            sources: Sources::default(),
            lexer: LexerSettings::default(),
            semantics,
            default_pools: Vec::new(),
            statements: Vec::new(),
            supplied_tokens: Vec::new(),
            asides: Vec::new(),
            written_out: None,
            declared_start: None,
            precedence: DeclaredPrecedence::default(),
            skipped: Vec::new(),
            rules,
            by_name,
            vocabulary,
            level,
        }
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    pub fn rules(&self) -> impl ExactSizeIterator<Item = (RuleId, &Rule)> + Clone {
        numbered(&self.rules)
    }

    /// Its rules but for the lexer that is made up for a yacc file.
    pub fn own_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        let is_token = |rule: &Rule| matches!(rule.kind, RuleKind::Token(_));
        self.rules()
            .filter(move |(_, rule)| rule.is_written() || !is_token(rule))
    }

    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// Whether [`find`](Self::find) would succeed, without its search for a likely name.
    pub(crate) fn has_rule(&self, name: &str) -> bool {
        self.by_name.contains_key(without_angle_brackets(name))
    }

    /// The rule of this name. BNF's angle brackets may be given too.
    pub fn find(&self, name: &str) -> Result<RuleId, Diagnostic> {
        let bare = without_angle_brackets(name);
        if let Some(id) = self.by_name.get(bare) {
            return Ok(*id);
        }
        let error = Diagnostic::error(format!("the grammar has no rule `{name}`"));
        let names = self.rules.iter().map(|rule| rule.name.as_str());
        Err(match likely(bare, names) {
            Some(other) => error.help(format!("did you mean `{other}`?")),
            None => error,
        })
    }

    /// What the texts of `start` are made of.
    pub fn level(&self, start: RuleId) -> Level {
        if self.rule(start).is_syntax() {
            self.level
        } else {
            Level::Characters
        }
    }

    /// The lexemes that are not only parts of other lexemes.
    pub fn outer_lexemes(&self) -> Vec<RuleId> {
        let mut is_in_phrase = vec![false; self.rules.len()];
        let mut is_in_lexeme = vec![false; self.rules.len()];
        for (id, rule) in self.rules() {
            let is_used = match rule.layer {
                Layer::Phrase => &mut is_in_phrase,
                Layer::Lexeme => &mut is_in_lexeme,
            };
            for other in rule.references() {
                is_used[other.index()] |= other != id;
            }
        }
        let is_outer = |id: RuleId| is_in_phrase[id.index()] || !is_in_lexeme[id.index()];
        self.rules()
            .filter(|(id, rule)| rule.layer == Layer::Lexeme && is_outer(*id))
            .map(|(id, _)| id)
            .collect()
    }

    /// Makes `rules` the skipped ones, and lexemes of them and of all that they use.
    pub fn skip(&mut self, mut rules: Vec<RuleId>) {
        if !rules.is_empty() {
            let used = self
                .references()
                .reachable(rules.iter().map(|id| id.index()));
            for at in used.ones() {
                self.rules[at].layer = Layer::Lexeme;
            }
        }
        rules.sort_unstable();
        rules.dedup();
        self.skipped = rules;
    }

    /// Whether it has no lexer, and yet skips spaces or other text between its terminals.
    pub fn skips_text(&self) -> bool {
        self.level == Level::Characters
            && (self.semantics.whitespace == Whitespace::Skipped || !self.skipped.is_empty())
    }

    /// Whether a rule spells a token or a part of one. Layers mean nothing unless text is skipped.
    pub fn is_lexeme(&self, id: RuleId) -> bool {
        self.rule(id).layer == Layer::Lexeme && self.skips_text()
    }

    /// From each rule to those that it refers to.
    pub fn references(&self) -> Relation {
        self.relation(Rule::references)
    }

    /// From each rule to the `targets` of it.
    fn relation(&self, targets: impl Fn(&Rule) -> Vec<RuleId>) -> Relation {
        let edges = self.rules().flat_map(|(from, rule)| {
            let targets = targets(rule).into_iter();
            targets.map(move |to| (from.index(), to.index()))
        });
        Relation::new(self.rules.len(), edges)
    }
}

fn without_angle_brackets(name: &str) -> &str {
    let within = name.strip_prefix('<').and_then(|own| own.strip_suffix('>'));
    within.unwrap_or(name)
}

fn numbered(
    rules: &[Rule],
) -> impl ExactSizeIterator<Item = (RuleId, &Rule)> + DoubleEndedIterator + Clone {
    let indexed = rules.iter().enumerate();
    indexed.map(|(at, rule)| (RuleId::at(at), rule))
}

/// ANTLR refuses sets in parser rules. Whoever writes them and no lexer rule means characters.
fn level_of(rules: &[Rule], lexing: Lexing) -> Level {
    match lexing {
        Lexing::Scannerless => Level::Characters,
        Lexing::LongestMatch if rules.iter().all(Rule::is_syntax) && rules.iter().any(has_set) => {
            Level::Characters
        }
        Lexing::LongestMatch => Level::Tokens,
    }
}

fn has_set(rule: &Rule) -> bool {
    let mut found = false;
    rule.walk(|expr| found |= matches!(expr.kind, ExprKind::Set(_)));
    found
}
