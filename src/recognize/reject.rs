//! Working out why a text is rejected: what was found, and what was expected in its place.

use std::ops::Range;

use super::Recognizer;
use super::earley::{Recognition, Standstill};
use super::gaps::{Condition, Gaps};
use super::input::Input;
use super::rejection::{END, Obstacle, Rejection};
use crate::grammar::{Level, NonterminalId, Symbol, Terminal};
use crate::source::{Budget, Position, Stop};

/// What is expected where a lexeme would start or end within a word.
const SPACE: &str = "a space";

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
        Ok(Rejection {
            ruled_out: ruled_out.map(Box::new),
            ..self.rejection_at(input, position, expected)
        })
    }

    /// Whether `text` is rejected at a space, by a grammar that has no place for one anywhere.
    pub fn rejects_all_spaces(&self, rejection: &Rejection, text: &str) -> bool {
        let mut terminals = self.cfg.terminals.iter();
        text[rejection.bytes().start..].starts_with(' ')
            && self.cfg.level == Level::Characters
            && !self.grammar.skips_text()
            && !terminals.any(|terminal| terminal.first_characters().contains(' '))
    }

    /// A rejection that says no more than what was found, and what was expected.
    pub(super) fn rejection_at(
        &self,
        input: Input<'_>,
        position: usize,
        expected: Vec<String>,
    ) -> Rejection {
        let text = input.text();
        let bytes = self.whole_keyword(text, input.bytes_at(position));
        let is_at_end = bytes.start >= text.len();
        Rejection {
            position: Position::of(text, bytes.start),
            found: (!is_at_end).then(|| text[bytes].to_owned()),
            expected,
            obstacle: self.obstacle_at(input, position),
            ruled_out: None,
            settled_by: None,
        }
    }

    /// `bytes`, or the whole word that starts there if the grammar has that as a terminal between
    /// skipped spaces. A message then names `else`, and not its first letter.
    fn whole_keyword(&self, text: &str, bytes: Range<usize>) -> Range<usize> {
        let rest = &text[bytes.start..];
        let word = rest
            .split(|c: char| !c.is_alphanumeric())
            .next()
            .unwrap_or(rest);
        let is_word =
            |terminal: &Terminal| matches!(terminal, Terminal::Literal(own, _) if own == word);
        let is_keyword = word.len() > bytes.len()
            && self.grammar.skips_text()
            && self.cfg.terminals.iter().any(is_word);
        if is_keyword {
            bytes.start..bytes.start + word.len()
        } else {
            bytes
        }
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
        let mut names = match &self.gaps {
            Some(gaps) => self.expected_among_gaps(gaps, input.text(), &standstill),
            None => self.expected_terminals(input, &standstill),
        };
        if standstill.could_end {
            names.push(END.to_owned());
        }
        names.sort_by(|a, b| (a == END, a).cmp(&(b == END, b)));
        names.dedup();
        Ok(names)
    }

    fn expected_terminals(&self, input: Input<'_>, standstill: &Standstill) -> Vec<String> {
        // After the last token, an `EOF` has matched if it could, so it is not what is missing.
        let is_after_tokens =
            matches!(input, Input::Tokens(..)) && standstill.position >= input.end();
        let mut names = Vec::new();
        let symbols = standstill.waiting.iter().filter_map(|slot| slot.next);
        for id in symbols.filter_map(Symbol::terminal) {
            let terminal = self.cfg.terminal(id);
            if !(is_after_tokens && terminal.may_be_empty()) {
                names.extend(self.grammar.show_terminal(terminal));
            }
        }
        names
    }

    /// What the phrases wait for, with each lexeme by its name. Only if they wait for nothing is it
    /// what would go on with an unfinished lexeme.
    fn expected_among_gaps(&self, gaps: &Gaps, text: &str, standstill: &Standstill) -> Vec<String> {
        let position = standstill.position;
        let is_in_word = !Condition::WordEdge.holds(text, position, position);
        let mut of_phrases = Vec::new();
        let mut of_lexemes = Vec::new();
        for slot in &standstill.waiting {
            let is_in_phrase = gaps.is_hidden(Symbol::Nonterminal(slot.head));
            match slot.next {
                Some(Symbol::Nonterminal(id)) if gaps.is_hidden(Symbol::Nonterminal(id)) => {
                    let is_before_lexeme = slot.dot == 0;
                    let is_edge = gaps.condition(id) == Some(Condition::WordEdge);
                    if is_in_word && is_edge && is_before_lexeme {
                        of_phrases.push(SPACE.to_owned());
                    }
                }
                Some(Symbol::Nonterminal(id)) if is_in_phrase => {
                    let lexeme = self.grammar.rule(self.cfg.nonterminal(id).owner);
                    of_phrases.push(lexeme.shown_as_token());
                }
                Some(symbol @ Symbol::Terminal(id)) if !gaps.is_hidden(symbol) => {
                    let names = self.grammar.show_terminal(self.cfg.terminal(id));
                    if is_in_phrase {
                        of_phrases.extend(names);
                    } else {
                        of_lexemes.extend(names);
                    }
                }
                _ => {}
            }
        }
        if of_phrases.is_empty() && !standstill.could_end {
            of_lexemes
        } else {
            of_phrases
        }
    }
}
