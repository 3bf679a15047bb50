//! Going back when a token cannot be written, as when a name comes out as a keyword.
//!
//! Most runs meet no clash, so a run saves no checkpoint but its start. At its first clash it
//! starts over, and from then on saves one before each choice. After a further clash it goes back
//! one choice at first, and ever further for as long as that does not help.

use super::{Progress, Sampler, SamplerTask, Strategy};
use crate::generate::writer::{Clash, TextWriterState};
use crate::grammar::{NonterminalId, Symbol, Terminal};

/// After this many setbacks in a row a run gives up, as a fresh one has better chances.
const MOST_SETBACKS: u32 = 60;

/// The first setbacks do not add to how far a run goes back: drawing a name again mostly helps.
const FREE_SETBACKS: u32 = 2;

/// The furthest that a run goes back doubles after so many setbacks. Before it gives up, that is
/// enough to reach the start of any text.
const SETBACKS_PER_DOUBLING: u32 = 3;

/// After this many setbacks the usual characters are likely to blame, so every other try is varied.
const SETBACKS_BEFORE_VARYING: u32 = 8;

#[derive(Default)]
pub(super) struct Backtracking {
    checkpoints: Vec<Checkpoint>,
    has_clashed: bool,
    /// The most tokens that were written when a clash came.
    furthest: usize,
    /// The clashes since the run last got past that.
    setbacks: u32,
}

struct Checkpoint {
    progress: Progress,
    writer: TextWriterState,
    stack_length: usize,
    steps: usize,
    spelled: usize,
}

impl Sampler<'_> {
    /// Whether to draw longer tokens and any character, at the cost of looks.
    pub(super) fn is_varied(&self) -> bool {
        let setbacks = self.backtracking.setbacks;
        self.strategy == Strategy::Varied
            || (setbacks > SETBACKS_BEFORE_VARYING && setbacks.is_multiple_of(2))
    }

    /// Saves the state before `task`, if that is a place to go back to.
    #[inline]
    pub(super) fn save_checkpoint_before(&mut self, task: SamplerTask) {
        let is_wanted = self.backtracking.has_clashed || self.tasks_done == 0;
        if is_wanted && self.open_token.is_none() && self.may_differ(task) {
            self.backtracking.checkpoints.push(Checkpoint {
                progress: self.now,
                writer: self.writer.state(),
                stack_length: self.stack.len(),
                steps: self.sample.steps.len(),
                spelled: self.sample.spelled.len(),
            });
        }
    }

    /// Whether doing `task` again could give another result.
    fn may_differ(&self, task: SamplerTask) -> bool {
        let cfg = self.plan.cfg();
        match task {
            _ if !self.draw.is_random() => false,
            SamplerTask::Derive(Symbol::Nonterminal(id), _) => {
                cfg.productions_of(id).len() > 1
                    || self.plan.pool(id).is_some()
                    || self.plan.is_lexeme(id)
                    || id == NonterminalId::default()
            }
            SamplerTask::Derive(Symbol::Terminal(id), _) => {
                !matches!(cfg.terminal(id), Terminal::Literal(..) | Terminal::Eof)
            }
            _ => false,
        }
    }

    /// Forgets the setbacks once the run is past the token that it clashed at.
    #[inline]
    pub(super) fn note_progress(&mut self) {
        let state = &self.backtracking;
        if state.setbacks > 0 && self.tokens_written() > state.furthest + 1 {
            self.backtracking.setbacks = 0;
        }
    }

    /// With no lexer, the regexes are all that can clash, so they count as the tokens, unless
    /// there are lexemes too.
    fn tokens_written(&self) -> usize {
        if self.plan.recognizer.lexemes.are_tokens() {
            return self.now.leaves as usize;
        }
        self.writer.tokens.len().max(self.sample.spelled.len())
    }

    /// Goes back to an earlier choice, or returns the clash if the run is to give up.
    pub(super) fn recover_from(&mut self, clash: Clash) -> Result<(), Clash> {
        let written = self.tokens_written();
        let state = &mut self.backtracking;
        if state.has_clashed {
            state.furthest = state.furthest.max(written);
            state.setbacks += 1;
        } else {
            state.has_clashed = true;
            self.tasks_done = 0;
        }
        if state.setbacks > MOST_SETBACKS {
            return Err(clash);
        }
        let checkpoint = self.draw_checkpoint().ok_or(clash)?;
        self.restore(&checkpoint);
        Ok(())
    }

    /// Takes a checkpoint off the list, with all that came after it.
    fn draw_checkpoint(&mut self) -> Option<Checkpoint> {
        let state = &mut self.backtracking;
        let doublings = state.setbacks.saturating_sub(FREE_SETBACKS) / SETBACKS_PER_DOUBLING;
        let skipped = self.draw.random_below(1 << doublings) as usize;
        let kept = state.checkpoints.len().saturating_sub(skipped).max(1);
        state.checkpoints.truncate(kept);
        state.checkpoints.pop()
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        self.writer.rewind(&checkpoint.writer);
        self.stack.truncate(checkpoint.stack_length);
        self.sample.steps.truncate(checkpoint.steps);
        self.sample.needs.truncate(checkpoint.steps);
        self.sample.spelled.truncate(checkpoint.spelled);
        self.sample
            .pooled
            .retain(|(step, _)| *step < checkpoint.steps);
        self.now = checkpoint.progress;
        self.open_token = None;
    }
}
