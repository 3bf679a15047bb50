//! Working out why a text is rejected: what was found, and what was expected in its place.

use super::Recognizer;
use super::earley::Recognition;
use super::input::Input;
use super::rejection::{END, Obstacle, Rejection};
use crate::grammar::NonterminalId;
use crate::source::{Budget, Position, Stop};

impl Recognizer {
    /// The rejection of a text in which the recognizer got no further than `position`.
    pub(super) fn reject(
        &self,
        text: &str,
        input: Input<'_>,
        position: usize,
        budget: &Budget,
    ) -> Result<Rejection, Stop> {
        let expected = self.expected_at(input, position, budget)?;
        let ruled_out = self.ruled_out(text, input, position, &expected, budget)?;
        let bytes = input.bytes_at(position);
        let is_at_end = bytes.start >= text.len();
        Ok(Rejection {
            position: Position::of(text, bytes.start),
            found: (!is_at_end).then(|| text[bytes].to_owned()),
            expected,
            obstacle: self.obstacle_at(input, position),
            ruled_out: ruled_out.map(Box::new),
        })
    }

    fn obstacle_at(&self, input: Input<'_>, position: usize) -> Obstacle {
        let Input::Tokens(_, tokens) = input else {
            return Obstacle::Text;
        };
        match tokens.list.get(position) {
            Some(token) if token.start == token.end => {
                Obstacle::EmptyToken(self.grammar.show_token(token.kind))
            }
            None if tokens.unreadable.is_some() => Obstacle::Unreadable,
            _ => Obstacle::Text,
        }
    }

    /// The names of what could have come at `position`, sorted, with the end of the text last.
    /// Lookahead has dropped the very items that know, so this runs again without it.
    fn expected_at(
        &self,
        input: Input<'_>,
        position: usize,
        budget: &Budget,
    ) -> Result<Vec<String>, Stop> {
        let recognition = self.run(NonterminalId::TOP, input, Some(position), budget)?;
        let Recognition::Rejected(standstill) = recognition else {
            return Ok(Vec::new());
        };
        // After the last token, an `EOF` has matched if it could, so it is not what is missing.
        let is_after_tokens = matches!(input, Input::Tokens(..)) && position >= input.end();
        let mut names = Vec::new();
        for id in standstill.expected {
            let terminal = self.cfg.terminal(id);
            if !(is_after_tokens && terminal.may_be_empty()) {
                names.extend(self.grammar.show_terminal(terminal));
            }
        }
        if standstill.could_end {
            names.push(END.to_owned());
        }
        names.sort_by(|a, b| (a == END, a).cmp(&(b == END, b)));
        names.dedup();
        Ok(names)
    }
}
