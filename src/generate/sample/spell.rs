//! The leaves of a run: terminals, pool values and finished tokens, handed to the writer.
//!
//! The characters of a token are gathered apart from the text, since a separator may have to go
//! before it. Their steps count bytes from the token's start until it is written.

use super::{Halt, OpenToken, Sampler, SamplerTask, SpelledTerminal};
use crate::generate::plan::Plan;
use crate::generate::pool::{Pool, ValueGroup};
use crate::generate::split::Need;
use crate::generate::writer::{Clash, ExpectedTokens};
use crate::grammar::{Cfg, CharSet, NonterminalId, Role, Step, Symbol, Terminal, TerminalId};
use crate::source::Limit;

/// In a varied run, one character in this many is any of its set, readable or not.
const ANY_CHARACTER_ONE_IN: u64 = 2;

/// The latest regexes that are checked after each leaf. An earlier one seldom reaches so far, and
/// the parse at the end catches one that does.
const RECENT_PATTERNS: usize = 4;

impl Sampler<'_> {
    /// Writes a terminal that has no spelling to derive.
    pub(super) fn write_terminal(&mut self, terminal: TerminalId, need: Need) -> Result<(), Halt> {
        let mut buffer = [0; 4];
        let text: &str = match self.plan.cfg().terminal(terminal) {
            Terminal::Literal(text, _) => text,
            Terminal::Set(set) => {
                let c = self.draw_character(terminal, set);
                c.map_or("", |c| c.encode_utf8(&mut buffer))
            }
            // Tokens and regexes have spellings, so this is `EOF`.
            _ => {
                match &mut self.open_token {
                    Some(token) => token.is_at_end = true,
                    None => self.writer.end(),
                }
                ""
            }
        };
        let expected = ExpectedTokens {
            is_keyword: true,
            takes_space: self.plan.recognizer.takes_space(Symbol::Terminal(terminal)),
            ..ExpectedTokens::tokens(1)
        };
        let start = self.emit(text, expected)?;
        let step = Step::Match {
            terminal,
            start,
            end: start + text.len() as u32,
        };
        self.record(step, need);
        Ok(())
    }

    fn draw_character(&mut self, terminal: TerminalId, set: &CharSet) -> Option<char> {
        let weighted = self.plan.style.characters(terminal);
        let readable = || weighted.iter().map(|(c, _)| *c);
        if !self.draw.is_random() {
            // An enumeration comes to every member, the readable ones first.
            let others = set.chars().filter(|c| readable().all(|other| other != *c));
            let chosen = self.draw.any_of(set.len());
            return readable().chain(others).nth(chosen);
        }
        if self.is_varied() {
            let takes_any = self.draw.one_in(ANY_CHARACTER_ONE_IN);
            if takes_any {
                let (low, high) = set.ranges()[self.draw.any_of(set.ranges().len())];
                let c = (low..=high).nth(self.draw.any_of((low..=high).count()));
                return c.filter(|c| *c != '\0').or(set.example());
            }
        }
        let chosen = self.draw.choose(weighted.iter().map(|(_, weight)| *weight));
        weighted.get(chosen).map(|(c, _)| *c)
    }

    /// Writes one of the values that have the needed number of tokens, each as likely as any other.
    pub(super) fn write_pool_value(
        &mut self,
        id: NonterminalId,
        pool: &Pool,
        need: Need,
    ) -> Result<(), Halt> {
        let wanted = need.tokens.filter(|_| self.open_token.is_none());
        let fits = |group: &&ValueGroup| wanted.is_none_or(|tokens| tokens == group.tokens);
        let groups: Vec<&ValueGroup> = pool.groups.iter().filter(fits).collect();
        let weights = groups.iter().map(|group| group.values.len() as u64);
        let chosen = self.draw.choose(weights);
        let group = groups.get(chosen).ok_or(Clash::DeadEnd)?;
        let drawn = &group.values[self.draw.any_of(group.values.len())];
        let at = self.sample.steps.len();
        let overriding = self.overrides.get(&at);
        let overriding = overriding.filter(|own| pool.tokens_of(own) == Some(group.tokens));
        let value = overriding.unwrap_or(drawn);
        if self.plan.typed.is_some() {
            self.sample.pooled.push((at, id));
        }

        // The value of a phrase may start or end with a lexeme.
        let expected = ExpectedTokens {
            is_word: self.plan.recognizer.lexemes.are_tokens(),
            ..ExpectedTokens::tokens(group.tokens)
        };
        let start = self.emit(value, expected)?;
        let end = start + value.len() as u32;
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

    /// Adds `text` to the open token, or else to the text itself. Returns where it starts there.
    fn emit(&mut self, text: &str, expected: ExpectedTokens) -> Result<u32, Halt> {
        let start = match &mut self.open_token {
            Some(token) => {
                token.text.push_str(text);
                token.text.len() - text.len()
            }
            None => {
                let start = self.write_piece(text, expected, false)?;
                self.now.leaves += 1;
                self.check_patterns()?;
                start
            }
        };
        self.budget.check(Limit::OutputBytes, start + text.len())?;
        Ok(start as u32)
    }

    /// From now on leaves go into a token, until the task that this pushes is done.
    pub(super) fn begin_token(&mut self, terminal: TerminalId) {
        if let Some(lexeme) = &self.open_token {
            return self.push(SamplerTask::EndInnerRegex {
                terminal,
                first_step: self.sample.steps.len(),
                first_byte: lexeme.text.len() as u32,
            });
        }
        self.push(SamplerTask::WriteToken {
            terminal,
            first_step: self.sample.steps.len(),
        });
        self.token_buffer.clear();
        self.open_token = Some(OpenToken {
            text: std::mem::take(&mut self.token_buffer),
            is_at_end: false,
        });
    }

    /// Writes the open token, which the steps from `first_step` on have spelled.
    pub(super) fn write_token(
        &mut self,
        terminal: TerminalId,
        first_step: usize,
    ) -> Result<(), Halt> {
        let OpenToken { text, is_at_end } = self.open_token.take().unwrap_or_default();
        let steps = &self.sample.steps[first_step..];
        let token = steps.iter().find_map(|step| token_of(self.plan, *step));
        let expected = ExpectedTokens {
            is_keyword: is_spelled_out(self.plan.cfg(), steps)
                && text.starts_with(char::is_alphabetic),
            takes_space: self.plan.recognizer.takes_space(Symbol::Terminal(terminal)),
            ..token.unwrap_or(ExpectedTokens::tokens(1))
        };
        let start = self.write_piece(&text, expected, is_at_end)? as u32;
        let end = self.writer.text.len() as u32;
        self.now.leaves += 1;
        let steps = &mut self.sample.steps[first_step..];
        move_leaves(steps, end - text.len() as u32, start);
        self.sample.spelled.push(SpelledTerminal {
            terminal,
            bytes: start..end,
            steps: first_step..self.sample.steps.len(),
        });
        self.token_buffer = text;
        self.budget.check(Limit::OutputBytes, end as usize)?;
        self.check_patterns()
    }

    /// Checks that the latest regexes still take just what was written for them.
    pub(super) fn check_patterns(&self) -> Result<(), Halt> {
        for spelled in self.sample.spelled.iter().rev().take(RECENT_PATTERNS) {
            let Terminal::Pattern(pattern) = self.plan.cfg().terminal(spelled.terminal) else {
                break;
            };
            let bytes = spelled.bytes.start as usize..spelled.bytes.end as usize;
            if pattern.misses(&self.writer.text, bytes) {
                return Err(Clash::Overrun.into());
            }
        }
        Ok(())
    }
}

/// The token that `step` begins, if it does.
fn token_of(plan: &Plan, step: Step) -> Option<ExpectedTokens> {
    match step {
        Step::Expand(id) => match plan.cfg().role(id) {
            Role::Token(token) => {
                let mode = plan.cfg().production(id).mode?;
                Some(ExpectedTokens::token(token, mode))
            }
            _ => None,
        },
        Step::Token { token, .. } => {
            let rule = plan.recognizer.grammar.vocabulary().rule_of(token)?;
            Some(ExpectedTokens::token(token, plan.pools.get(&rule)?.mode))
        }
        Step::Match { .. } | Step::Pooled { .. } => None,
    }
}

/// Whether a token was spelled with no loop, option or pool, as a keyword is.
fn is_spelled_out(cfg: &Cfg, steps: &[Step]) -> bool {
    steps.iter().all(|step| match *step {
        Step::Expand(id) => !matches!(cfg.role(id), Role::Repeat(..)),
        Step::Match { .. } => true,
        Step::Token { .. } | Step::Pooled { .. } => false,
    })
}

/// Moves the leaves of a token to `offset` in the text. The first is stretched to `token_start`, so
/// that it holds any text that a lexer rule with `more` has put before the token.
pub(super) fn move_leaves(steps: &mut [Step], offset: u32, token_start: u32) {
    let mut is_first = true;
    for step in steps {
        if let Step::Match { start, end, .. }
        | Step::Token { start, end, .. }
        | Step::Pooled { start, end, .. } = step
        {
            *start = if is_first {
                token_start
            } else {
                *start + offset
            };
            *end += offset;
            is_first = false;
        }
    }
}
