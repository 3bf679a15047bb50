//! Rules as their author wrote them, whatever the notation.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{CharSet, DefaultStart, Level, Lexing, Pattern, Relation, Semantics, Vocabulary};
use crate::source::words::likely;
use crate::source::{Diagnostic, Sources, Span, id_type};

id_type! {
    /// A rule of a [`Grammar`].
    RuleId
}

id_type! {
    /// A lexer mode. The default is `DEFAULT_MODE`.
    ModeId
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Case {
    #[default]
    Sensitive,
    Insensitive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// An ANTLR parser rule, or any rule of another notation.
    Syntax,
    Token(ModeId),
    Fragment,
    /// A token that is declared or used, but has no rule.
    Declared,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub kind: RuleKind,
    pub alternatives: Vec<Alternative>,
    /// Holds for the literals; the sets already have their members in both cases.
    pub case: Case,
    pub name_span: Span,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Assoc {
    #[default]
    Left,
    Right,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub items: Vec<Expr>,
    pub assoc: Assoc,
    pub commands: Vec<Command>,
    pub span: Span,
}

/// What follows `->` in a lexer rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Skip,
    More,
    Type(RuleId),
    /// `type(EOF)`
    End,
    /// Any channel but the parser's.
    Hide,
    /// The parser's channel.
    Show,
    Mode(ModeId),
    PushMode(ModeId),
    PopMode,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// The readers keep the nesting under `Limit::Nesting`, so walks over this may recurse.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Never empty.
    Literal(String),
    /// An empty set matches nothing.
    Set(CharSet),
    Pattern(Arc<Pattern>),
    Rule(RuleId),
    Eof,
    /// Any one token but these: ANTLR's `.` and `~` in a parser rule.
    AnyTokenBut(Vec<Expr>),
    /// With no alternative, it matches nothing.
    Group(Vec<Alternative>),
    Repeat(Box<Expr>, Repeat, Greed),
    Times(Box<Expr>, u64),
    /// The texts of the first that are not texts of the second.
    Except(Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    Optional,
    Star,
    Plus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Greed {
    Greedy,
    Lazy,
}

/// What an ANTLR lexer declares beside its rules.
#[derive(Clone, Debug)]
pub struct LexerSettings {
    pub modes: Vec<String>,
    pub channels: Vec<String>,
    /// For the rules that do not say.
    pub case: Case,
}

impl Default for LexerSettings {
    fn default() -> Self {
        Self {
            modes: vec!["DEFAULT_MODE".to_owned()],
            channels: Vec::new(),
            case: Case::Sensitive,
        }
    }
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
    rules: Vec<Rule>,
    by_name: FxHashMap<String, RuleId>,
    vocabulary: Vocabulary,
    /// What the syntax rules are matched against.
    level: Level,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub fn group(alternatives: Vec<Alternative>, span: Span) -> Self {
        Self::new(ExprKind::Group(alternatives), span)
    }

    /// One expression for a sequence.
    pub fn sequence(items: Vec<Expr>, span: Span) -> Self {
        match <[Expr; 1]>::try_from(items) {
            Ok([item]) => item,
            Err(items) => Self::group(vec![Alternative::new(items, span)], span),
        }
    }

    /// A literal, or the empty sequence for an empty `text`.
    pub fn literal(text: impl Into<String>, span: Span) -> Self {
        let text = text.into();
        if text.is_empty() {
            Self::sequence(Vec::new(), span)
        } else {
            Self::new(ExprKind::Literal(text), span)
        }
    }

    pub fn repeated(self, repeat: Repeat, span: Span) -> Self {
        Self::new(
            ExprKind::Repeat(Box::new(self), repeat, Greed::Greedy),
            span,
        )
    }

    pub fn as_rule(&self) -> Option<RuleId> {
        if let ExprKind::Rule(rule) = self.kind {
            Some(rule)
        } else {
            None
        }
    }

    /// Whether this is nothing but the empty sequence.
    pub fn is_empty(&self) -> bool {
        matches!(&self.kind, ExprKind::Group(group) if matches!(&group[..], [only] if only.items.is_empty()))
    }

    /// Visits this expression and all within it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Group(group) => group
                .iter()
                .flat_map(|a| &a.items)
                .for_each(|item| item.walk(visit)),
            ExprKind::AnyTokenBut(items) => items.iter().for_each(|item| item.walk(visit)),
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) => item.walk(visit),
            ExprKind::Except(item, unless) => {
                [item, unless].into_iter().for_each(|item| item.walk(visit))
            }
            _ => {}
        }
    }

    /// Changes this expression and all within it, parents last.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        match &mut self.kind {
            ExprKind::Group(group) => group
                .iter_mut()
                .flat_map(|a| &mut a.items)
                .for_each(|item| item.rewrite(change)),
            ExprKind::AnyTokenBut(items) => items.iter_mut().for_each(|item| item.rewrite(change)),
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) => item.rewrite(change),
            ExprKind::Except(item, unless) => [item, unless]
                .into_iter()
                .for_each(|item| item.rewrite(change)),
            _ => {}
        }
        change(self);
    }
}

impl Alternative {
    pub fn new(mut items: Vec<Expr>, span: Span) -> Self {
        items.retain(|item| !item.is_empty());
        Self {
            items,
            span,
            ..Self::default()
        }
    }

    pub fn of(item: Expr) -> Self {
        let span = item.span;
        Self::new(vec![item], span)
    }
}

impl Rule {
    /// A rule that stands in no file.
    pub fn new(name: impl Into<String>, kind: RuleKind, alternatives: Vec<Alternative>) -> Self {
        let span = Span::default();
        Self {
            name: name.into(),
            kind,
            alternatives,
            case: Case::Sensitive,
            name_span: span,
            span,
        }
    }

    pub fn is_syntax(&self) -> bool {
        self.kind == RuleKind::Syntax
    }

    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        self.alternatives
            .iter()
            .flat_map(|alternative| &alternative.items)
            .for_each(|item| item.walk(&mut visit));
    }

    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Expr)) {
        self.alternatives
            .iter_mut()
            .flat_map(|a| &mut a.items)
            .for_each(|item| item.rewrite(&mut change));
    }

    pub fn references(&self) -> Vec<RuleId> {
        let mut rules = Vec::new();
        self.walk(|expr| rules.extend(expr.as_rule()));
        rules
    }
}

impl Grammar {
    /// A grammar that stands in no file. `rules` is not empty, and its references are indices into it.
    pub fn new(rules: Vec<Rule>, semantics: Semantics) -> Self {
        let by_name = rules
            .iter()
            .enumerate()
            .rev()
            .map(|(at, rule)| (rule.name.clone(), RuleId::at(at)))
            .collect();
        let mut has_sets = false;
        rules
            .iter()
            .for_each(|rule| rule.walk(|expr| has_sets |= matches!(expr.kind, ExprKind::Set(_))));
        // ANTLR refuses sets in parser rules. Whoever writes them and no lexer rule means characters.
        let has_lexer = semantics.lexing == Lexing::LongestMatch
            && !(has_sets && rules.iter().all(Rule::is_syntax));
        let (level, vocabulary) = if has_lexer {
            (Level::Tokens, Vocabulary::of(&rules))
        } else {
            (Level::Characters, Vocabulary::default())
        };
        Self {
            name: String::new(),
            notation: "",
            sources: Sources::default(),
            lexer: LexerSettings::default(),
            semantics,
            default_pools: Vec::new(),
            statements: Vec::new(),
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
        self.rules
            .iter()
            .enumerate()
            .map(|(at, rule)| (RuleId::at(at), rule))
    }

    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The rule of this name. BNF's angle brackets may be given too.
    pub fn find(&self, name: &str) -> Result<RuleId, Diagnostic> {
        let bare = name
            .strip_prefix('<')
            .and_then(|name| name.strip_suffix('>'))
            .unwrap_or(name);
        self.by_name.get(bare).copied().ok_or_else(|| {
            let error = Diagnostic::error(format!("the grammar has no rule `{name}`"));
            match likely(bare, self.rules.iter().map(|rule| rule.name.as_str())) {
                Some(other) => error.help(format!("did you mean `{other}`?")),
                None => error,
            }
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

    pub fn references(&self) -> Relation {
        let edges = |(id, rule): (RuleId, &Rule)| {
            rule.references()
                .into_iter()
                .map(move |to| (id.index(), to.index()))
        };
        Relation::new(self.rules.len(), self.rules().flat_map(edges))
    }

    /// From each rule to those that its text can start with.
    pub fn left_edges(&self) -> Relation {
        let users = Relation::new(
            self.rules.len(),
            self.references().edges().map(|(from, to)| (to, from)),
        );
        let mut nullable = vec![false; self.rules.len()];
        let leftmost = |rule: &Rule, nullable: &[bool], found: &mut Vec<RuleId>| {
            leftmost(&rule.alternatives, nullable, found)
        };
        let mut open: Vec<usize> = (0..self.rules.len()).collect();
        while let Some(at) = open.pop() {
            if !nullable[at] && leftmost(&self.rules[at], &nullable, &mut Vec::new()) {
                nullable[at] = true;
                open.extend(users.successors(at));
            }
        }
        let edges = self.rules().flat_map(|(id, rule)| {
            let mut found = Vec::new();
            leftmost(rule, &nullable, &mut found);
            found.into_iter().map(move |to| (id.index(), to.index()))
        });
        Relation::new(self.rules.len(), edges)
    }

    /// The given start rule, or else the default one.
    pub fn start(&self, given: Option<&str>) -> Result<RuleId, Diagnostic> {
        given.map_or_else(|| Ok(self.default_start()), |name| self.find(name))
    }

    /// The start rule if the user names none.
    pub fn default_start(&self) -> RuleId {
        if self.semantics.start == DefaultStart::FirstRule {
            return RuleId::default();
        }
        let mut used = vec![false; self.rules.len()];
        for (id, rule) in self.rules() {
            rule.references()
                .into_iter()
                .filter(|to| *to != id)
                .for_each(|to| used[to.index()] = true);
        }
        let syntax = || self.rules().filter(|(_, rule)| rule.is_syntax());
        let unused = || syntax().filter(|(id, _)| !used[id.index()]);
        let ends = |a: &Alternative| {
            matches!(
                a.items.last(),
                Some(Expr {
                    kind: ExprKind::Eof,
                    ..
                })
            )
        };
        (unused()
            .filter(|(_, rule)| rule.alternatives.iter().any(ends))
            .chain(unused())
            .chain(syntax()))
        .chain(
            self.rules()
                .filter(|(_, rule)| rule.kind != RuleKind::Declared),
        )
        .next()
        .map_or(RuleId::default(), |(id, _)| id)
    }
}

/// Collects the rules that a choice can start with, and says whether it can be empty.
fn leftmost(choice: &[Alternative], nullable: &[bool], found: &mut Vec<RuleId>) -> bool {
    fn of(expr: &Expr, nullable: &[bool], found: &mut Vec<RuleId>) -> bool {
        match &expr.kind {
            ExprKind::Rule(rule) => {
                found.push(*rule);
                nullable[rule.index()]
            }
            ExprKind::Group(group) => leftmost(group, nullable, found),
            ExprKind::Repeat(item, repeat, _) => {
                of(item, nullable, found) || *repeat != Repeat::Plus
            }
            ExprKind::Times(item, count) => *count == 0 || of(item, nullable, found),
            ExprKind::Except(item, unless) => of(item, nullable, found) && !unless.is_empty(),
            ExprKind::Pattern(pattern) => pattern.may_be_empty(),
            ExprKind::Eof => true,
            _ => false,
        }
    }
    choice.iter().fold(false, |empty, a| {
        empty | a.items.iter().all(|item| of(item, nullable, found))
    })
}
