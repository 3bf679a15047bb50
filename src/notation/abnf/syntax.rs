//! A definition as it is written.

use super::departure::Departure;
use crate::grammar::{Case, CharSet};
use crate::notation::counts::Count;
use crate::source::Span;

pub struct Definition<'t> {
    pub name: &'t str,
    pub name_span: Span,
    pub span: Span,
    /// Whether it is written with `=/`.
    pub is_extension: bool,
    pub alternatives: Vec<Concatenation<'t>>,
    /// What it has that the RFCs do not allow.
    pub departures: Vec<(Departure, Span)>,
    /// Whether it has something that only ABNF writes so, such as `%x20` or `1*DIGIT`.
    pub is_unmistakable: bool,
}

pub struct Concatenation<'t> {
    pub elements: Vec<Element<'t>>,
    pub span: Span,
}

pub struct Element<'t> {
    pub kind: ElementKind<'t>,
    pub span: Span,
}

pub enum ElementKind<'t> {
    Name(&'t str),
    /// A string, or a series of values.
    Text(String, Case),
    /// One value, or a range.
    Values(CharSet),
    Prose(&'t str),
    Group(Vec<Concatenation<'t>>),
    /// An option is one of these too.
    Repetition(Box<Element<'t>>, Count),
    /// `1#item`, with commas between the items.
    List(Box<Element<'t>>, Count),
}

impl<'t> Definition<'t> {
    /// Visits each of its elements, parents first.
    pub fn walk(&self, visit: &mut impl FnMut(&Element<'t>)) {
        walk_choice(&self.alternatives, visit);
    }

    /// The words of a definition that is nothing but prose.
    pub fn sole_prose(&self) -> Option<&'t str> {
        if let [alternative] = &self.alternatives[..]
            && let [element] = &alternative.elements[..]
            && let ElementKind::Prose(words) = element.kind
        {
            return Some(words);
        }
        None
    }
}

fn walk_choice<'t>(choice: &[Concatenation<'t>], visit: &mut impl FnMut(&Element<'t>)) {
    for element in choice.iter().flat_map(|own| &own.elements) {
        walk_element(element, visit);
    }
}

fn walk_element<'t>(element: &Element<'t>, visit: &mut impl FnMut(&Element<'t>)) {
    visit(element);
    match &element.kind {
        ElementKind::Group(choice) => walk_choice(choice, visit),
        ElementKind::Repetition(item, _) | ElementKind::List(item, _) => walk_element(item, visit),
        _ => {}
    }
}
