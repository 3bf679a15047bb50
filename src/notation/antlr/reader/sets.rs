//! The atoms that match one character of several: `[a-z]`, `'a'..'z'` and `~('a' | [0-9])`.

use super::AntlrReader;
use crate::grammar::CharSet;
use crate::notation::antlr::escapes;
use crate::notation::antlr::parser::{Pair, Rule};
use crate::notation::syntax::{children, inside};
use crate::source::Diagnostic;

impl AntlrReader<'_> {
    pub(super) fn set(&mut self, pair: &Pair<'_>) -> Result<CharSet, Diagnostic> {
        let span = self.span_of(pair);
        match pair.as_rule() {
            Rule::set => escapes::set(inside(pair.as_str()), span, self.case, self.builder),
            Rule::not => self.negation(pair),
            Rule::literal => {
                let point = self.code_point(pair)?;
                escapes::range(point, point, self.case, span)
            }
            Rule::range => {
                let ends = children(pair, Rule::literal).map(|end| self.code_point(&end));
                let ends = ends.collect::<Result<Vec<u32>, _>>()?;
                escapes::range(ends[0], ends[1], self.case, span)
            }
            _ => Err(self.not_single(pair)),
        }
    }

    fn negation(&mut self, not: &Pair<'_>) -> Result<CharSet, Diagnostic> {
        let mut ranges = Vec::new();
        for member in self.members_of_negation(not)? {
            ranges.extend(self.set(&member)?.ranges());
        }
        Ok(CharSet::new(ranges).negated())
    }

    /// The one character of a literal.
    fn code_point(&mut self, literal: &Pair<'_>) -> Result<u32, Diagnostic> {
        let content = inside(literal.as_str());
        match escapes::literal(content, self.span_of(literal), self.builder)?[..] {
            [point] => Ok(point),
            _ => Err(self.not_single(literal)),
        }
    }

    /// What a `~` applies to: one thing, or the alternatives of a group that are one thing each.
    pub(super) fn members_of_negation<'t>(
        &self,
        not: &Pair<'t>,
    ) -> Result<Vec<Pair<'t>>, Diagnostic> {
        let mut members = Vec::new();
        let mut stack: Vec<Pair<'t>> = not.clone().into_inner().collect();
        while let Some(pair) = stack.pop() {
            match pair.as_rule() {
                Rule::group | Rule::element => stack.extend(pair.into_inner().rev()),
                Rule::alternative if children(&pair, Rule::element).count() == 1 => {
                    stack.extend(pair.into_inner());
                }
                Rule::name | Rule::literal | Rule::range | Rule::set => members.push(pair),
                Rule::bar | Rule::close | Rule::settings => {}
                _ => return Err(self.not_single(&pair)),
            }
        }
        Ok(members)
    }

    /// The error for a member of a set that could match more than one token or character.
    pub(super) fn not_single(&self, pair: &Pair<'_>) -> Diagnostic {
        let (units, example) = if self.is_in_parser_rule() {
            ("tokens", "~(A | ';')")
        } else {
            ("characters", "~('a' | [0-9])")
        };
        Diagnostic::error(format!("only single {units} can stand in a set or a range"))
            .at(self.span_of(pair))
            .help(format!("write them out, as in {example}"))
    }
}
