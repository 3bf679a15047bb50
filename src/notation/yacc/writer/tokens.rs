//! The tokens of a file that is written: how each is declared, and how the rules refer to it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{names, wrapped};
use crate::grammar::{Case, Expr, ExprKind, Rule, RuleId, TokenName};
use crate::notation::tokens::is_customary;
use crate::notation::writing::{Writer, literal_regex};
use crate::notation::yacc::Tool;
use crate::notation::yacc::escapes::quoted;

/// What a declaration says of a token's texts.
enum TokenTexts {
    OwnName,
    Alias(String),
    Regex(String),
}

struct WrittenToken {
    name: String,
    texts: TokenTexts,
    /// Its `@pool` comment, or nothing.
    pool: String,
}

pub struct WrittenTokens<'a> {
    writer: &'a Writer<'a>,
    tool: Tool,
    /// In the order in which a lexer is to try them.
    tokens: Vec<WrittenToken>,
    /// How the rules refer to each token rule, and to each literal.
    by_rule: FxHashMap<RuleId, String>,
    by_text: FxHashMap<&'a str, String>,
    invented_names: FxHashSet<String>,
    skips_spaces: bool,
}

impl<'a> WrittenTokens<'a> {
    pub fn new(writer: &'a Writer<'a>, tool: Tool) -> Self {
        let mut tokens = Self {
            writer,
            tool,
            tokens: Vec::new(),
            by_rule: FxHashMap::default(),
            by_text: FxHashMap::default(),
            invented_names: FxHashSet::default(),
            skips_spaces: false,
        };
        let document = writer.document;
        let rules = document.order.iter().map(|id| (*id, document.rule(*id)));
        let (syntax, lexical): (Vec<_>, Vec<_>) = rules.partition(|(_, rule)| rule.is_syntax());
        let (literal, other): (Vec<_>, Vec<_>) = lexical
            .into_iter()
            .partition(|(_, rule)| rule.sole_literal().is_some());
        for (id, rule) in literal {
            tokens.add_rule(id, rule);
        }
        for (_, rule) in syntax {
            rule.walk(|expr| {
                if let ExprKind::Literal(text) = &expr.kind {
                    tokens.add_literal(text);
                }
            });
        }
        for level in &document.precedence.levels {
            for token in &level.tokens {
                if let TokenName::Literal(text) = token {
                    tokens.add_literal(text);
                }
            }
        }
        for (id, rule) in other {
            tokens.add_rule(id, rule);
        }
        tokens
    }

    fn add_rule(&mut self, id: RuleId, rule: &'a Rule) {
        let name = self.writer.name(id);
        let only = rule.alternatives.first();
        if only.is_some_and(|only| only.yields(id).is_none()) {
            self.skips_spaces = true;
            return;
        }
        let symbol = match only
            .and_then(|only| only.items.first())
            .map(|item| &item.kind)
        {
            Some(ExprKind::Literal(text)) if !self.by_text.contains_key(text.as_str()) => {
                self.add_with_text(name, text)
            }
            Some(ExprKind::Pattern(pattern)) => {
                let texts = TokenTexts::Regex(pattern.source().to_owned());
                self.add(name, texts, self.writer.pool(id))
            }
            _ => self.add(name, TokenTexts::OwnName, String::new()),
        };
        self.by_rule.insert(id, symbol);
    }

    fn add_literal(&mut self, text: &'a str) {
        if self.by_text.contains_key(text) {
            return;
        }
        if self.tool == Tool::Bison && text.len() == 1 && text != "\0" {
            self.by_text.insert(text, quoted(text, '\''));
            return;
        }
        let wanted = names::for_literal(text);
        let mut name = wanted.clone();
        let mut number = 1;
        while self.writer.is_name(&name) || self.invented_names.contains(&name) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        self.invented_names.insert(name.clone());
        self.add_with_text(name, text);
    }

    fn add_with_text(&mut self, name: String, text: &'a str) -> String {
        let can_be_in_alias = |c: char| match self.tool {
            Tool::Bison => c != '\0',
            Tool::Menhir => matches!(c, ' '..='~') && !matches!(c, '"' | '\\'),
        };
        let texts = if name == text {
            TokenTexts::OwnName
        } else if text.chars().all(can_be_in_alias) {
            TokenTexts::Alias(quoted(text, '"'))
        } else {
            TokenTexts::Regex(literal_regex(text, Case::Sensitive))
        };
        let symbol = self.add(name, texts, String::new());
        self.by_text.insert(text, symbol.clone());
        symbol
    }

    /// Returns how the rules refer to the token. For Menhir that is by name, as is the custom.
    fn add(&mut self, name: String, texts: TokenTexts, pool: String) -> String {
        let symbol = match (&texts, self.tool) {
            (TokenTexts::Alias(alias), Tool::Bison) => alias.clone(),
            _ => name.clone(),
        };
        self.tokens.push(WrittenToken { name, texts, pool });
        symbol
    }

    pub fn symbol(&self, item: &Expr) -> String {
        let token = match &item.kind {
            ExprKind::Rule(id) => self.by_rule.get(id),
            ExprKind::Literal(text) => self.by_text.get(text.as_str()),
            _ => None,
        };
        token.cloned().unwrap_or_else(|| self.writer.expr(item))
    }

    /// `None` for a token that is not written.
    pub fn named(&self, token: &TokenName) -> Option<String> {
        match token {
            TokenName::Literal(text) => self.by_text.get(text.as_str()).cloned(),
            TokenName::Named(name) => {
                let id = self.writer.document.origin.find(name).ok()?;
                self.by_rule.get(&id).cloned()
            }
        }
    }

    pub fn declarations(&self) -> String {
        let mut text = self.switches();
        let mut bare = Vec::new();
        let mut with_regex = String::new();
        for WrittenToken { name, texts, pool } in &self.tokens {
            match texts {
                TokenTexts::OwnName => bare.push(name.clone()),
                TokenTexts::Alias(alias) => text += &format!("%token {name} {alias}\n"),
                TokenTexts::Regex(regex) => {
                    with_regex += &self.writer.comment(&format!("@token {name} = {regex}"));
                    with_regex += &format!("{pool}%token {name}\n");
                }
            }
        }
        text + &wrapped("%token", bare) + &with_regex
    }

    /// The comment that keeps the reader from assuming what does not hold, if any is needed.
    fn switches(&self) -> String {
        let mut switches = Vec::new();
        if !self.skips_spaces {
            switches.push("no-spaces");
        }
        let would_gain_texts = |own: &WrittenToken| {
            matches!(own.texts, TokenTexts::OwnName) && is_customary(&own.name)
        };
        if self.tokens.iter().any(would_gain_texts) {
            switches.push("no-tokens");
        }
        if switches.is_empty() {
            return String::new();
        }
        self.writer
            .comment(&format!("@assume {}", switches.join(", ")))
    }
}
