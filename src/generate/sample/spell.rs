//! The leaves of a run: terminals, pool values and finished tokens, handed to the writer.

use super::{Halt, Sampler};
use crate::generate::pool::Pool;
use crate::generate::split::Need;
use crate::generate::writer::{Clash, ExpectedTokens};
use crate::grammar::{Matching, NonterminalId, Role, Step, Terminal, TerminalId};
use crate::source::Limit;

impl Sampler<'_> {
    pub(super) fn terminal(&mut self, terminal: TerminalId, need: Need) -> Result<(), Halt> {
        let mut buffer = [0; 4];
        let text: &str = match self.plan.cfg().terminal(terminal) {
            Terminal::Literal(text, _) => text,
            Terminal::Set(set) => {
                let readable = self.plan.style.characters(terminal);
                let c = if !self.draw.is_random() {
                    let others = set
                        .chars()
                        .filter(|c| readable.iter().all(|(other, _)| other != c));
                    readable
                        .iter()
                        .map(|(c, _)| *c)
                        .chain(others)
                        .nth(self.draw.any_of(set.len()))
                } else if self.is_bold() && self.draw.whim(2) == 0 {
                    let (low, high) = set.ranges()[self.draw.any_of(set.ranges().len())];
                    (low..=high)
                        .nth(self.draw.any_of((low..=high).count()))
                        .filter(|c| *c != '\0')
                        .or(set.example())
                } else {
                    readable
                        .get(self.draw.choose(readable.iter().map(|(_, weight)| *weight)))
                        .map(|(c, _)| *c)
                };
                c.map_or("", |c| c.encode_utf8(&mut buffer))
            }
            _ => {
                self.piece
                    .as_mut()
                    .map_or_else(|| self.writer.end(), |(_, ends)| *ends = true);
                ""
            }
        };
        let (start, end) = self.emit(
            text,
            ExpectedTokens {
                is_keyword: true,
                ..ExpectedTokens::tokens(1)
            },
        )?;
        self.record(
            Step::Match {
                terminal,
                start,
                end,
            },
            need,
        );
        Ok(())
    }

    pub(super) fn pooled(
        &mut self,
        id: NonterminalId,
        pool: &Pool,
        need: Need,
    ) -> Result<(), Halt> {
        let fits =
            |tokens: u32| self.piece.is_some() || need.tokens.is_none_or(|wanted| wanted == tokens);
        let groups: Vec<_> = pool
            .groups
            .iter()
            .filter(|(tokens, _)| fits(*tokens))
            .collect();
        let (tokens, values) = groups
            .get(
                self.draw
                    .choose(groups.iter().map(|(_, values)| values.len() as u64)),
            )
            .ok_or(Halt::Clash(Clash::DeadEnd))?;
        let value = &values[self.draw.any_of(values.len())];
        let (start, end) = self.emit(value, ExpectedTokens::tokens(*tokens))?;
        let nonterminal = self.plan.cfg().nonterminal(id);
        let step = match nonterminal.role {
            Role::Token(token) => Step::Token { token, start, end },
            _ => Step::Pooled {
                rule: nonterminal.owner,
                start,
                end,
            },
        };
        self.record(step, need);
        Ok(())
    }

    /// Adds `text` to the token being spelled, or else to the text itself. Returns its bytes there.
    fn emit(&mut self, text: &str, meant: ExpectedTokens) -> Result<(u32, u32), Halt> {
        let start = match &mut self.piece {
            Some((piece, _)) => {
                piece.push_str(text);
                piece.len() - text.len()
            }
            None => {
                let start = self.writer.write(text, meant, false).map_err(Halt::Clash)?;
                self.now.leaves += 1;
                self.check_patterns()?;
                start
            }
        };
        self.budget
            .check(Limit::OutputBytes, start + text.len())
            .map_err(Halt::Stop)?;
        Ok((start as u32, (start + text.len()) as u32))
    }

    pub(super) fn write_piece(
        &mut self,
        terminal: TerminalId,
        first_step: usize,
    ) -> Result<(), Halt> {
        let (plan, cfg) = (self.plan, self.plan.cfg());
        let (piece, ends) = self.piece.take().unwrap_or_default();
        let steps = &mut self.draft.steps[first_step..];
        let token = |step: &Step| match *step {
            Step::Expand(id) => {
                if let Role::Token(token) = cfg.role(id) {
                    Some(ExpectedTokens::token(token, cfg.production(id).mode?))
                } else {
                    None
                }
            }
            Step::Token { token, .. } => Some(ExpectedTokens::token(
                token,
                plan.pools
                    .get(&plan.recognizer.grammar.vocabulary().rule_of(token)?)?
                    .mode,
            )),
            _ => None,
        };
        let meant = steps
            .iter()
            .find_map(token)
            .unwrap_or(ExpectedTokens::tokens(1));
        let is_spelled_out = |step: &Step| match *step {
            Step::Expand(id) => !matches!(cfg.role(id), Role::Repeat(..)),
            step => matches!(step, Step::Match { .. }),
        };
        let is_keyword = steps.iter().all(is_spelled_out) && piece.starts_with(char::is_alphabetic);
        let first = self
            .writer
            .write(
                &piece,
                ExpectedTokens {
                    is_keyword,
                    ..meant
                },
                ends,
            )
            .map_err(Halt::Clash)? as u32;
        self.now.leaves += 1;
        let (last, mut is_first) = (self.writer.text.len() as u32, true);
        for step in steps {
            if let Step::Match { start, end, .. }
            | Step::Token { start, end, .. }
            | Step::Pooled { start, end, .. } = step
            {
                // Text that a `more` put before the token goes to its first leaf.
                let shift = last - piece.len() as u32;
                (*start, *end) = (
                    if std::mem::take(&mut is_first) {
                        first
                    } else {
                        *start + shift
                    },
                    *end + shift,
                );
            }
        }
        self.draft
            .spelled
            .push((terminal, first..last, first_step..self.draft.steps.len()));
        self.spare_piece = piece;
        self.budget
            .check(Limit::OutputBytes, last as usize)
            .map_err(Halt::Stop)?;
        self.check_patterns()
    }

    /// Checks that the last few regexes still take just what was written for them.
    fn check_patterns(&self) -> Result<(), Halt> {
        for (terminal, bytes, _) in self.draft.spelled.iter().rev().take(4) {
            let Terminal::Pattern(pattern) = self.plan.cfg().terminal(*terminal) else {
                break;
            };
            if pattern.matching() == Matching::LeftmostFirst && !pattern.has_anchors() {
                let mut is_same = false;
                pattern.matches(&self.writer.text[bytes.start as usize..], &mut |length| {
                    is_same = length == bytes.len()
                });
                is_same.then_some(()).ok_or(Halt::Clash(Clash::Overrun))?;
            }
        }
        Ok(())
    }
}
