//! The tokens of a file. One token may be written in two ways: by its name, and by its alias.

use rustc_hash::FxHashMap;

use super::escapes::quoted;
use super::syntax::{Mention, TokenDeclaration, Written, YaccFile};
use crate::notation::tokens::is_end_name;
use crate::source::{Diagnostic, DiagnosticKind, Span, id_type};

id_type! {
    /// A token of a [`TokenTable`].
    TokenId
}

/// Bison's own name for the end of the text.
pub const BISON_END: &str = "YYEOF";

#[derive(Debug)]
pub struct Token {
    pub written: Written,
    pub alias: Option<String>,
    /// Its declaration, or else its first use.
    pub span: Span,
    /// Whether it also stands for the end of the text.
    pub is_end: bool,
    /// Whether the file says that it is a token.
    pub is_declared: bool,
    /// How often the rules have it.
    pub uses: usize,
}

impl Token {
    /// How a file writes it.
    pub fn shown(&self) -> String {
        match &self.written {
            Written::Name(name) => name.clone(),
            Written::Character(text) => quoted(text, '\''),
            Written::String(text) => quoted(text, '"'),
        }
    }

    /// What stands for it in a text, unless it is given others.
    pub fn text(&self) -> &str {
        match (&self.written, &self.alias) {
            (Written::Name(_), Some(alias)) => alias,
            (written, _) => written.text(),
        }
    }
}

#[derive(Debug, Default)]
pub struct TokenTable {
    tokens: Vec<Token>,
    ids: FxHashMap<Written, TokenId>,
}

pub fn is_in_capitals(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

/// Whether a token of this name stands for the end of the text, whatever its number.
fn names_the_end(name: &str) -> bool {
    name == BISON_END || is_end_name(name)
}

impl TokenTable {
    /// The tokens that `%token` and the levels of precedence declare.
    pub fn declared_in(file: &YaccFile) -> Result<Self, Diagnostic> {
        let mut table = Self::default();
        // A string is a token of its own only if it is no alias, so the aliases go first.
        let is_string = |own: &&TokenDeclaration| matches!(own.token.written, Written::String(_));
        for declaration in file.tokens.iter().filter(|own| !is_string(own)) {
            table.declare(declaration)?;
        }
        for declaration in file.tokens.iter().filter(is_string) {
            table.add(&declaration.token);
        }
        for token in file.levels.iter().flat_map(|level| &level.tokens) {
            table.add(token);
        }
        for token in &mut table.tokens {
            token.is_declared = true;
        }
        Ok(table)
    }

    fn declare(&mut self, declaration: &TokenDeclaration) -> Result<(), Diagnostic> {
        let id = self.add(&declaration.token);
        self.tokens[id.index()].is_end |= declaration.is_end;
        let Some(alias) = &declaration.alias else {
            return Ok(());
        };
        let owner = *self.ids.entry(Written::String(alias.clone())).or_insert(id);
        if owner != id {
            return Err(
                Diagnostic::error(format!("two tokens have the alias \"{alias}\""))
                    .of_kind(DiagnosticKind::Duplicate)
                    .at(declaration.token.span)
                    .related(self.get(owner).span, "the first is here"),
            );
        }
        self.tokens[id.index()]
            .alias
            .get_or_insert_with(|| alias.clone());
        Ok(())
    }

    /// The token that is written so, which is added if it is new.
    pub fn add(&mut self, mention: &Mention) -> TokenId {
        if let Some(id) = self.find(&mention.written) {
            return id;
        }
        let id = TokenId::at(self.tokens.len());
        self.ids.insert(mention.written.clone(), id);
        self.tokens.push(Token {
            written: mention.written.clone(),
            alias: None,
            span: mention.span,
            is_end: mention.written.as_name().is_some_and(names_the_end),
            is_declared: false,
            uses: 0,
        });
        id
    }

    pub fn find(&self, written: &Written) -> Option<TokenId> {
        self.ids.get(written).copied()
    }

    pub fn get(&self, id: TokenId) -> &Token {
        &self.tokens[id.index()]
    }

    pub fn count_use(&mut self, id: TokenId) {
        self.tokens[id.index()].uses += 1;
    }

    pub fn iter(&self) -> impl Iterator<Item = (TokenId, &Token)> + Clone {
        let numbered = self.tokens.iter().enumerate();
        numbered.map(|(at, token)| (TokenId::at(at), token))
    }
}
