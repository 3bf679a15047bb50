//! Writing where there is no lexer: each lexeme as one piece, and a separator where a regex would
//! else take too much.
//!
//! A lexeme is gathered as an open token is. It may hold regexes and exceptions, whose bytes count
//! from its start until it is written.

use super::spell::move_leaves;
use super::{Halt, OpenToken, Sampler, SamplerTask, SpelledTerminal};
use crate::generate::writer::ExpectedTokens;
use crate::grammar::{NonterminalId, Step, Symbol, Terminal, TerminalId};
use crate::source::Limit;

impl Sampler<'_> {
    /// The text that the next leaf is added to.
    pub(super) fn text_in_hand(&self) -> &str {
        match &self.open_token {
            Some(token) => &token.text,
            None => &self.writer.text,
        }
    }

    /// From now on leaves go into the lexeme `id`, until the task that this pushes is done.
    pub(super) fn begin_lexeme(&mut self, id: NonterminalId) {
        self.push(SamplerTask::WriteLexeme {
            id,
            first_step: self.sample.steps.len(),
            first_spelled: self.sample.spelled.len(),
        });
        self.open_token = Some(OpenToken::default());
    }

    /// Notes a regex within a lexeme, which the steps from `first_step` on have spelled.
    pub(super) fn end_inner_regex(
        &mut self,
        terminal: TerminalId,
        first_step: usize,
        first_byte: u32,
    ) {
        self.sample.spelled.push(SpelledTerminal {
            terminal,
            bytes: first_byte..self.text_in_hand().len() as u32,
            steps: first_step..self.sample.steps.len(),
        });
    }

    /// Writes the open lexeme, to which the steps and the regexes from these on belong.
    pub(super) fn write_lexeme(
        &mut self,
        id: NonterminalId,
        first_step: usize,
        first_spelled: usize,
    ) -> Result<(), Halt> {
        let OpenToken { text, is_at_end } = self.open_token.take().unwrap_or_default();
        let recognizer = &self.plan.recognizer;
        let id = self.plan.origin(id);
        let expected = ExpectedTokens {
            is_keyword: self.is_one_literal(first_step),
            is_word: recognizer.lexemes.is_word(id),
            takes_space: recognizer.takes_space(Symbol::Nonterminal(id)),
            ..ExpectedTokens::tokens(1)
        };
        let inner_regexes = self.sample.spelled.split_off(first_spelled);
        let start = self.write_piece(&text, expected, is_at_end)? as u32;
        move_leaves(&mut self.sample.steps[first_step..], start, start);
        for mut regex in inner_regexes {
            regex.bytes = regex.bytes.start + start..regex.bytes.end + start;
            self.sample.spelled.push(regex);
        }
        if is_at_end {
            self.writer.end();
        }
        self.now.leaves += 1;
        self.budget
            .check(Limit::OutputBytes, self.writer.text.len())?;
        self.check_patterns()
    }

    /// Whether the steps from `first_step` on write one literal and nothing else, as a keyword's do.
    fn is_one_literal(&self, first_step: usize) -> bool {
        let cfg = self.plan.cfg();
        let steps = self.sample.steps[first_step..].iter();
        let mut leaves = steps.filter(|step| step.bytes().is_some());
        match (leaves.next(), leaves.next()) {
            (Some(Step::Match { terminal, .. }), None) => {
                matches!(cfg.terminal(*terminal), Terminal::Literal(..))
            }
            _ => false,
        }
    }

    /// Writes `piece`, and returns where it starts. If a regex before it then takes more than its
    /// own text, each thing that the grammar skips is tried between them, and nothing too.
    pub(super) fn write_piece(
        &mut self,
        piece: &str,
        expected: ExpectedTokens,
        is_at_end: bool,
    ) -> Result<usize, Halt> {
        let plan = self.plan;
        if plan.recognizer.lexemes.is_empty() {
            return Ok(self.writer.write(piece, expected, is_at_end)?);
        }
        let before = self.writer.state();
        let mut start = self.writer.write(piece, expected, is_at_end)?;
        let separators = plan.lexicon.separators(self.writer.mode()).iter();
        for separator in separators.map(String::as_str).chain([""]) {
            if piece.is_empty() || self.check_patterns().is_ok() {
                break;
            }
            self.writer.rewind(&before);
            start = self.writer.write_after(separator, piece, expected);
        }
        Ok(start)
    }
}
