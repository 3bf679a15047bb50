//! The statements of a Lark file, as they are written.

use super::library::LibraryRegex;
use crate::grammar::Repeat;
use crate::source::Span;

pub enum Statement {
    Define(Manner, Definition),
    Import(Import),
    Ignore(Choice, Span),
    Declare(Vec<Name>, Span),
}

/// How a definition bears on an earlier one of its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    New,
    Override,
    Extend,
}

/// A rule, a template or a terminal.
pub struct Definition {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub priority: i64,
    pub body: Choice,
    pub span: Span,
}

/// `%import .folder.file (a, B)` or `%import common.INT -> NUMBER`
pub struct Import {
    pub is_relative: bool,
    /// The folders and the file.
    pub path: Vec<Name>,
    /// Each name in that file, and the name that it gets here.
    pub names: Vec<(Name, Name)>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

pub struct Choice {
    pub alternatives: Vec<Sequence>,
    pub span: Span,
}

pub struct Sequence {
    pub items: Vec<Item>,
    /// The name after `->`.
    pub alias: Option<Span>,
    pub span: Span,
}

pub struct Item {
    pub form: Form,
    pub span: Span,
}

pub enum Form {
    Name(String),
    /// A string, with its escapes worked out.
    Text {
        text: String,
        ignores_case: bool,
    },
    /// `/source/flags`, with the escapes worked out that Lark does not leave to Python.
    Regex {
        source: String,
        flags: String,
    },
    /// `"a".."z"`, as the class that Lark makes of it.
    Range(String),
    /// `list{item, ","}`
    Instance(Name, Vec<Item>),
    Group(Choice),
    Repeated(Box<Item>, Repeat),
    /// `item ~ 3` or `item ~ 3..5`
    Counted {
        item: Box<Item>,
        least: u32,
        most: Option<u32>,
    },
    /// One alternative of a terminal in Lark's library.
    Library(&'static LibraryRegex),
}

/// A terminal's name is in capitals, and a rule's is not. A name that an import has changed, such
/// as `json__STRING`, ends in the one that was written.
pub fn is_terminal(name: &str) -> bool {
    let last_letter = name.chars().rfind(char::is_ascii_alphabetic);
    last_letter.is_some_and(|letter| letter.is_ascii_uppercase())
}

impl Choice {
    pub fn of(items: Vec<Item>, span: Span) -> Self {
        let alone = |item: Item| Sequence {
            span: item.span,
            items: vec![item],
            alias: None,
        };
        Self {
            alternatives: items.into_iter().map(alone).collect(),
            span,
        }
    }

    /// Its item, if it is nothing else.
    pub fn sole_item(&self) -> Option<&Item> {
        match &self.alternatives[..] {
            [only] if only.items.len() == 1 => only.items.first(),
            _ => None,
        }
    }

    /// Visits each name that it uses.
    pub fn names(&mut self, visit: &mut impl FnMut(&mut String)) {
        for sequence in &mut self.alternatives {
            for item in &mut sequence.items {
                item.names(visit);
            }
        }
    }
}

impl Item {
    fn names(&mut self, visit: &mut impl FnMut(&mut String)) {
        match &mut self.form {
            Form::Name(name) => visit(name),
            Form::Instance(template, arguments) => {
                visit(&mut template.text);
                for argument in arguments {
                    argument.names(visit);
                }
            }
            Form::Group(choice) => choice.names(visit),
            Form::Repeated(item, _) | Form::Counted { item, .. } => item.names(visit),
            Form::Text { .. } | Form::Regex { .. } | Form::Range(_) | Form::Library(_) => {}
        }
    }
}
