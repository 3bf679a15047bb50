//! Makes up the lexer that a yacc file lacks.
//!
//! A literal is a token as it stands. Each named token gets a token rule, and where two rules match
//! the same text, the earlier wins. So they come in this order, which ANTLR would write as:
//!
//! ```text
//! IF: 'IF';  LE: '<=';           those that match just their name, or their alias
//! HEX: '0x' [0-9a-f]+;           those that the user declares, by `@token`
//! NUM: [0-9]+ | 'NUM';           the customary ones
//! WS: [ \t\r\n] -> skip;         the spaces that are no tokens
//! ```
//!
//! A token that no rule uses gets a rule too, which keeps its name from being an identifier.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Written, YaccFile};
use super::tokens::{BISON_END, Token, TokenId, TokenTable};
use super::usual::{Candidate, TakenTexts, best_first};
use crate::grammar::{
    Alternative, CharSet, Command, Expr, ExprKind, ModeId, Pattern, Rule, RuleKind, TokenName,
    Weight,
};
use crate::notation::builder::Builder;
use crate::notation::habit::Habit;
use crate::notation::tokens::{Declarations, usual_texts};
use crate::source::words::{likely, listed};
use crate::source::{Assumption, Diagnostic, Fix, Span};

const SPACES: [char; 4] = [' ', '\t', '\r', '\n'];

pub struct MadeLexer<'a> {
    tokens: &'a TokenTable,
    /// The regexes that the user has declared.
    patterns: FxHashMap<TokenId, Arc<Pattern>>,
    /// For the text of each other token, the token that has it. Two may want the same.
    owners: FxHashMap<&'a str, TokenId>,
}

impl<'a> MadeLexer<'a> {
    pub fn new(builder: &mut Builder, tokens: &'a TokenTable, declarations: &Declarations) -> Self {
        let mut lexer = Self {
            tokens,
            patterns: FxHashMap::default(),
            owners: FxHashMap::default(),
        };
        let mut used_first: Vec<(TokenId, &Token)> = tokens.iter().collect();
        used_first.sort_by_key(|(_, token)| Reverse(token.uses > 0));
        for (id, token) in used_first {
            if let Some(pattern) = declared_pattern(builder, token, declarations) {
                lexer.patterns.insert(id, pattern);
                continue;
            }
            let owner = *lexer.owners.entry(token.text()).or_insert(id);
            if owner != id && token.uses > 0 {
                builder.report(same_text(token, tokens.get(owner)));
            }
        }
        lexer
    }

    /// Whether another token has the only text of this one.
    fn is_outranked(&self, id: TokenId) -> bool {
        !self.patterns.contains_key(&id) && self.owners[self.tokens.get(id).text()] != id
    }

    /// The way in which rules and levels of precedence refer to a token.
    pub fn name(&self, id: TokenId) -> TokenName {
        let token = self.tokens.get(id);
        match &token.written {
            _ if self.is_outranked(id) && token.uses > 0 => self.name(self.owners[token.text()]),
            Written::Name(name) => TokenName::Named(name.clone()),
            _ if self.is_outranked(id) => TokenName::Named(token.shown()),
            written => TokenName::Literal(written.text().to_owned()),
        }
    }

    /// A use of a token at `span`.
    pub fn terminal(&self, builder: &mut Builder, id: TokenId, span: Span) -> Expr {
        let terminal = match self.name(id) {
            TokenName::Named(name) => builder.reference(&name, span),
            TokenName::Literal(text) => Expr::literal(text, span),
        };
        if !self.tokens.get(id).is_end {
            return terminal;
        }
        let end = Alternative::of(Expr::new(ExprKind::Eof, span));
        Expr::group(vec![end, never_generated(terminal)], span)
    }

    /// The parser's rules must be defined by now, as they show which names are keywords.
    pub fn define_tokens(&self, builder: &mut Builder, file: &YaccFile) {
        let texts = self.owners.keys().copied();
        let mut taken = TakenTexts::new(texts, self.patterns.values().cloned());
        let customary = self.choose_customary(builder, file, &mut taken);
        let is_customary = |id| customary.iter().any(|own| own.id == id);
        for (id, token) in self.tokens.iter() {
            if !self.patterns.contains_key(&id) && !is_customary(id) {
                self.define_plain(builder, id, token);
            }
        }
        for (id, token) in self.tokens.iter() {
            if let Some(pattern) = self.patterns.get(&id) {
                let only = Alternative::of(pattern.shape().clone());
                builder.define_token(token_rule(token, vec![only]));
            }
        }
        for candidate in &customary {
            define_customary(builder, self.tokens.get(candidate.id), candidate);
        }
        define_spaces(builder, &taken);
        self.report_assumed(builder, &customary);
        self.report_undeclared(builder);
        self.note_aliases(builder, file);
    }

    /// An alias such as `"number"` is often meant for error messages, and not as the token's text.
    fn note_aliases(&self, builder: &mut Builder, file: &YaccFile) {
        for declaration in &file.tokens {
            let written = &declaration.token.written;
            let (Some(alias), Some(id)) = (&declaration.alias, self.tokens.find(written)) else {
                continue;
            };
            let token = self.tokens.get(id);
            let is_word = alias.contains(char::is_alphabetic);
            if !is_word || token.uses == 0 || token.is_end || self.patterns.contains_key(&id) {
                continue;
            }
            let name = written.text();
            if let Some(usual) = usual_texts(name) {
                let message = format!("`{name}` matches only the text of its alias, `{alias}`");
                let help = format!(
                    "a line `// @token {name} = {}` gives it real texts",
                    usual.regex
                );
                builder.report(
                    Diagnostic::note(message)
                        .at(declaration.last_span)
                        .help(help)
                        .fix(Fix::GiveTexts(name.to_owned())),
                );
            }
        }
    }

    /// The tokens that are in use, and of which nothing is known but a name.
    fn bare_tokens(&self) -> impl Iterator<Item = (TokenId, &'a Token)> {
        self.tokens.iter().filter(|(id, token)| {
            let is_bare = token.written.as_name().is_some() && token.alias.is_none();
            is_bare && token.uses > 0 && !self.patterns.contains_key(id) && !self.is_outranked(*id)
        })
    }

    fn choose_customary(
        &self,
        builder: &mut Builder,
        file: &YaccFile,
        taken: &mut TakenTexts<'_>,
    ) -> Vec<Candidate> {
        let typed: FxHashSet<&str> = file.typed.iter().map(String::as_str).collect();
        let mut candidates = best_first(self.bare_tokens(), &typed, &builder.names_of_types());
        if candidates.is_empty() {
            return candidates;
        }
        let have_usual_texts = builder.decide(Habit::Tokens, true);
        if !have_usual_texts {
            return Vec::new();
        }
        candidates.retain_mut(|candidate| taken.admit(candidate));
        candidates
    }

    fn define_plain(&self, builder: &mut Builder, id: TokenId, token: &Token) {
        if self.is_outranked(id) {
            if token.uses == 0 {
                builder.declare_token(&token.shown(), token.span);
            }
        } else if token.written.as_name().is_some() {
            let text = Expr::literal(token.text(), token.span);
            builder.define(token_rule(token, vec![Alternative::of(text)]));
        }
    }

    fn report_assumed(&self, builder: &mut Builder, customary: &[Candidate]) {
        let bare: Vec<&Token> = self.bare_tokens().map(|(_, token)| token).collect();
        let Some(first) = bare.first() else { return };
        let mut message = match bare.len() {
            1 => format!(
                "there is no lexer, so {} matches its own name",
                names(&bare)
            ),
            _ => format!(
                "there is no lexer, so {} match their own names",
                names(&bare)
            ),
        };
        let usual: Vec<&Token> = customary
            .iter()
            .map(|own| self.tokens.get(own.id))
            .collect();
        match usual.len() {
            0 => {}
            1 => message += &format!("; {} also has its usual texts", names(&usual)),
            _ => message += &format!("; {} also have their usual texts", names(&usual)),
        }
        let help = format!(
            "an alias or a line `// @token {} = REGEX` gives a token other texts",
            first.text()
        );
        let warning = Diagnostic::warning(message).at(first.span).help(help);
        let fix = Fix::GiveTexts(first.text().to_owned());
        builder.assume(Assumption::NameIsToken, warning.fix(fix));
    }

    /// Bison would refuse such a name, so it may well be a slip.
    fn report_undeclared(&self, builder: &mut Builder) {
        let bare = self.bare_tokens().map(|(_, token)| token);
        let undeclared = bare.filter(|token| !token.is_declared && token.text() != BISON_END);
        let undeclared: Vec<&Token> = undeclared.collect();
        let Some(first) = undeclared.first() else {
            return;
        };
        let message = format!("no `%token` declares {}", names(&undeclared));
        let declared = self.tokens.iter().filter(|(_, token)| token.is_declared);
        let warning = Diagnostic::warning(message).at(first.span);
        let warning = match likely(first.text(), declared.map(|(_, own)| own.written.text())) {
            Some(other) => warning
                .help(format!("did you mean `{other}`?"))
                .fix(Fix::rename(vec![first.span], first.text(), other)),
            None => warning.help("gramlab takes a name in capitals as a token all the same"),
        };
        builder.report(warning);
    }
}

/// The regex that the user has given to a token, if any. One that is wrong is reported.
fn declared_pattern(
    builder: &mut Builder,
    token: &Token,
    declarations: &Declarations,
) -> Option<Arc<Pattern>> {
    let name = token.written.as_name()?;
    let terminal = declarations.terminal(name, token.span)?;
    let terminal = terminal.unwrap_or_else(|error| builder.invalid(error));
    let ExprKind::Pattern(pattern) = terminal.kind else {
        return None;
    };
    if pattern.has_anchors() {
        let message = format!("the token `{name}` has an anchor, which a lexer cannot match");
        builder.report(Diagnostic::error(message).at(terminal.span));
    }
    if let Some(comment) = declarations.comment(name) {
        builder.add_statement(comment);
    }
    Some(pattern)
}

fn names(tokens: &[&Token]) -> String {
    listed(tokens.iter().map(|own| format!("`{}`", own.shown())), "and")
}

fn same_text(token: &Token, owner: &Token) -> Diagnostic {
    let message = format!(
        "{} have the same text, and are taken as one token",
        names(&[owner, token])
    );
    Diagnostic::warning(message)
        .at(token.span)
        .related(owner.span, "the other is here")
}

fn never_generated(item: Expr) -> Alternative {
    Alternative {
        weight: Some(Weight::NEVER),
        ..Alternative::of(item)
    }
}

/// The rule has no span, since it is written nowhere.
fn token_rule(token: &Token, alternatives: Vec<Alternative>) -> Rule {
    let kind = RuleKind::Token(ModeId::default());
    Rule {
        name_span: token.span,
        ..Rule::new(token.written.text(), kind, alternatives)
    }
}

fn define_customary(builder: &mut Builder, token: &Token, candidate: &Candidate) {
    let usual = Alternative::of(candidate.pattern.shape().clone());
    let own_name = never_generated(Expr::literal(token.text(), token.span));
    builder.define_token(token_rule(token, vec![usual, own_name]));
    if let Some(values) = candidate.pool() {
        builder.assume_pool(token.text(), values);
    }
}

fn define_spaces(builder: &mut Builder, taken: &TakenTexts<'_>) {
    let is_free = |c: &char| !taken.has(&c.to_string());
    let skipped = CharSet::new(SPACES.into_iter().filter(is_free).map(|c| (c, c)));
    let skips_spaces = builder.lexer_skips_spaces();
    if !skips_spaces || skipped.is_empty() {
        return;
    }
    let mut name = "WS".to_owned();
    while builder.definition(&name).is_some() {
        name.push('_');
    }
    let mut only = Alternative::of(Expr::new(ExprKind::Set(skipped), Span::default()));
    only.commands.push(Command::Skip);
    builder.define(Rule::new(
        name,
        RuleKind::Token(ModeId::default()),
        vec![only],
    ));
}
