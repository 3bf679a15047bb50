//! Takes from a `.jff` file its type and its productions, with the place of each character.

use std::mem;

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::source::words::visible;
use crate::source::{Diagnostic, DiagnosticKind, FileId, Limit, Span};

/// The `<structure>` that is all of a file.
#[derive(Default)]
pub struct Structure {
    /// Its opening tag.
    pub span: Span,
    /// Its `<type>`.
    pub kind: Option<Content>,
    pub productions: Vec<Production>,
    /// The first element that follows another of its name, as a right side may in an L-system.
    pub first_twin: Option<Span>,
}

#[derive(Default)]
pub struct Production {
    pub left: Option<Content>,
    pub right: Option<Content>,
    pub span: Span,
}

/// The text of an element.
#[derive(Default)]
pub struct Content {
    /// An entity such as `&lt;` is one of these.
    pub characters: Vec<(char, Span)>,
    /// The element, with its tags.
    pub span: Span,
}

impl Content {
    pub fn text(&self) -> String {
        self.characters.iter().map(|(c, _)| *c).collect()
    }

    pub fn trim(&mut self) {
        let is_filled = |(c, _): &(char, Span)| !c.is_whitespace();
        let end = self.characters.iter().rposition(is_filled);
        self.characters.truncate(end.map_or(0, |last| last + 1));
        let start = self.characters.iter().position(is_filled);
        self.characters.drain(..start.unwrap_or(0));
    }
}

pub fn structure(text: &str) -> Result<Structure, Diagnostic> {
    let mut xml = Reader::from_str(text);
    let mut collector = Collector::default();
    loop {
        let start = xml.buffer_position() as usize;
        let event = xml.read_event().map_err(|error| {
            let at = text.floor_char_boundary(xml.error_position() as usize);
            let span = Span::new(FileId::default(), at..text.ceil_char_boundary(at + 1));
            broken(&visible(&error.to_string()), span)
        })?;
        let span = Span::new(FileId::default(), start..xml.buffer_position() as usize);
        match event {
            Event::Start(tag) => collector.open(&tag, span)?,
            Event::End(_) => collector.close(span)?,
            Event::Empty(tag) => {
                collector.open(&tag, span)?;
                collector.close(span)?;
            }
            Event::Text(plain) => collector.add_text(&plain, start),
            Event::CData(plain) => collector.add_text(&plain, start + "<![CDATA[".len()),
            Event::GeneralRef(entity) => collector.add(character_of(&entity, span)?, span),
            Event::Eof => return collector.finish(),
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {}
        }
    }
}

pub fn broken(reason: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("this is not the XML of a JFLAP file: {reason}"))
        .of_kind(DiagnosticKind::Syntax)
        .at(span)
}

fn character_of(entity: &BytesRef<'_>, span: Span) -> Result<char, Diagnostic> {
    let numbered = entity.resolve_char_ref().ok().flatten();
    let named = || resolve_xml_entity(entity)?.chars().next();
    let character = numbered.or_else(named);
    character.ok_or_else(|| broken("this entity is unknown", span))
}

/// What an element is, by its name and its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ElementRole {
    Structure,
    Type,
    Production,
    Left,
    Right,
    /// It has no bearing on a grammar, as the states of an automaton have none.
    Other,
}

#[derive(Default)]
struct Collector {
    /// The elements that are open, the innermost last, each with its opening tag.
    open: Vec<(ElementRole, Span)>,
    has_root: bool,
    structure: Structure,
    production: Production,
    content: Content,
}

impl Collector {
    fn innermost(&self) -> Option<ElementRole> {
        self.open.last().map(|(role, _)| *role)
    }

    fn open(&mut self, tag: &BytesStart<'_>, span: Span) -> Result<(), Diagnostic> {
        use ElementRole::{Left, Other, Production, Right, Structure, Type};
        let role = match (self.innermost(), tag.name().into_inner()) {
            (None, "structure") if !self.has_root => Structure,
            (None, _) => return Err(broken("all of it must be one `<structure>`", span)),
            (Some(Structure), "type") => Type,
            (Some(Structure), "production") => Production,
            (Some(Production), "left") => Left,
            (Some(Production), "right") => Right,
            (Some(Production | Type | Left | Right), _) => {
                return Err(broken("this element cannot stand here", span));
            }
            _ => Other,
        };
        if role == Structure {
            self.has_root = true;
            self.structure.span = span;
        }
        self.open.push((role, span));
        let depth = Limit::Nesting.check(self.open.len());
        depth.map_err(|stop| Diagnostic::from(stop).at(span))
    }

    fn close(&mut self, closing_tag: Span) -> Result<(), Diagnostic> {
        let Some((role, opening_tag)) = self.open.pop() else {
            return Err(broken("this closes nothing", closing_tag));
        };
        let span = opening_tag.to(closing_tag);
        let slot = match role {
            ElementRole::Type => &mut self.structure.kind,
            ElementRole::Left => &mut self.production.left,
            ElementRole::Right => &mut self.production.right,
            ElementRole::Production => {
                self.production.span = span;
                self.structure
                    .productions
                    .push(mem::take(&mut self.production));
                return Ok(());
            }
            ElementRole::Structure | ElementRole::Other => return Ok(()),
        };
        self.content.span = span;
        let is_second = slot.replace(mem::take(&mut self.content)).is_some();
        if is_second {
            self.structure.first_twin.get_or_insert(span);
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str, offset: usize) {
        for (at, c) in text.char_indices() {
            let start = offset + at;
            self.add(c, Span::new(FileId::default(), start..start + c.len_utf8()));
        }
    }

    fn add(&mut self, c: char, span: Span) {
        use ElementRole::{Left, Right, Type};
        if matches!(self.innermost(), Some(Type | Left | Right)) {
            self.content.characters.push((c, span));
        }
    }

    fn finish(self) -> Result<Structure, Diagnostic> {
        match self.open.last() {
            Some((_, span)) => Err(broken("this element is never closed", *span)),
            None if !self.has_root => Err(broken("it has no `<structure>`", Span::default())),
            None => Ok(self.structure),
        }
    }
}
