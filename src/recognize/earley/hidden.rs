//! The hidden symbols of `gaps`: scanning a gap, and checking a condition.

use std::cmp::Reverse;

use super::{ENTRIES_PER_RUN, FarScan, Run, STEPS_PER_ENTRY};
use crate::grammar::{NonterminalId, TerminalId, Whitespace};
use crate::recognize::forest::Advance;
use crate::recognize::gaps::{Gap, Gaps};
use crate::recognize::input::Input;
use crate::source::Stop;

impl Run<'_> {
    /// Whether the text from `origin` to here may be that of the hidden nonterminal `head`.
    pub(super) fn meets_condition(&self, head: NonterminalId, origin: u32) -> bool {
        let gaps = self.recognizer.gaps.as_ref();
        let Some(condition) = gaps.and_then(|gaps| gaps.condition(head)) else {
            return true;
        };
        condition.holds(self.input.text(), origin as usize, self.position as usize)
    }

    /// Scans for the predicted productions that start with `terminal`, which is `gap`.
    /// A gap stands nowhere else in a production.
    pub(super) fn scan_gap(&mut self, terminal: TerminalId, gap: &Gap) -> Result<(), Stop> {
        let tables = self.tables;
        let mut starts = tables.started_by_terminal(terminal);
        if !starts.any(|start| self.predicted[tables.slot(start).head.index()]) {
            return Ok(());
        }
        for end in self.ends_of_gap(gap, self.position as usize)? {
            for start in tables.started_by_terminal(terminal) {
                if self.predicted[tables.slot(start).head.index()] {
                    self.move_over_gap(Advance::from_start(start, self.position), end as u32);
                }
            }
        }
        Ok(())
    }

    fn move_over_gap(&mut self, advance: Advance, end: u32) {
        self.steps += 1;
        if end == self.position + 1 {
            self.next_scans.push(advance);
        } else {
            self.far_scans.push(Reverse(FarScan { end, advance }));
        }
    }

    /// Each place after `position` at which `gap` can end, if it starts there.
    pub fn ends_of_gap(&mut self, gap: &Gap, position: usize) -> Result<Vec<usize>, Stop> {
        let text = self.input.text();
        let mut ends = match (gap, &self.recognizer.gaps) {
            (Gap::Spaces(stops), _) => vec![Gaps::end_of_spaces(text, position, stops)],
            (Gap::SpacesBefore(terminal), Some(gaps)) => {
                vec![gaps.end_of_spaces_before(text, position, *terminal)]
            }
            (Gap::SpacesBefore(_), None) => Vec::new(),
            (Gap::Skipped(root), _) => self.ends_of_skipped_rules(*root, position)?,
        };
        ends.retain(|end| *end > position);
        self.steps += ends.last().map_or(0, |end| end - position);
        Ok(ends)
    }

    /// The skipped rules get a run of their own, whose work counts as this run's.
    fn ends_of_skipped_rules(
        &mut self,
        root: NonterminalId,
        position: usize,
    ) -> Result<Vec<usize>, Stop> {
        let rest = &self.input.text()[position..];
        let input = Input::Characters(rest, Whitespace::Significant);
        let mut scratch = self.recognizer.scratch.get();
        let mut inner = Run::with_room_for(0, self.recognizer, input, &mut scratch, self.budget);
        inner.nesting = self.nesting;
        inner.steps = self.steps;
        let mut ends = Vec::new();
        inner.recognize_prefixes(root, None, |length| ends.push(position + length))?;
        self.steps = inner.steps + STEPS_PER_ENTRY * ENTRIES_PER_RUN + inner.sets.len();
        Ok(ends)
    }
}
