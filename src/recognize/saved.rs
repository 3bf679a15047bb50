//! Parsing a text that comes from a file, with what its editor may have added.
//!
//! A grammar for `1+2` seldom allows for the line end that an editor puts after it. So a rejected
//! text is tried again with some repairs. A grammar may need its tabs but not its last line end,
//! so every set of repairs is tried, the smallest first.

use super::{Recognizer, Rejection, Verdict};
use crate::source::words::listed;
use crate::source::{Budget, Diagnostic, Stop, unify_line_ends};

/// A change that keeps every line and column as it is.
struct Repair {
    /// What it overlooks, as the note says it.
    overlooks: &'static str,
    apply: fn(&str) -> String,
}

const REPAIRS: &[Repair] = &[
    Repair {
        overlooks: "its CR or CRLF line ends",
        apply: unify_line_ends,
    },
    Repair {
        overlooks: "its non-breaking spaces",
        apply: |text| text.replace(['\u{a0}', '\u{202f}', '\u{2007}'], " "),
    },
    Repair {
        overlooks: "its tabs",
        apply: |text| text.replace('\t', " "),
    },
    Repair {
        overlooks: "its final line end",
        apply: without_final_line_end,
    },
];

fn without_final_line_end(text: &str) -> String {
    let without_crlf = text.strip_suffix("\r\n");
    let without_either = without_crlf.or(text.strip_suffix(['\n', '\r']));
    without_either.unwrap_or(text).to_owned()
}

/// Every set of one or more repairs that each change `text`, the smallest sets first.
fn sets_of_repairs(text: &str) -> Vec<Vec<&'static Repair>> {
    let mut sets = vec![Vec::new()];
    for repair in REPAIRS {
        if (repair.apply)(text) == text {
            continue;
        }
        for mut set in sets.clone() {
            set.push(repair);
            sets.push(set);
        }
    }
    sets.retain(|set| !set.is_empty());
    sets.sort_by_key(Vec::len);
    sets
}

/// Repairs move offsets, so this goes by line and column.
fn gets_further(rejection: &Rejection, than: &Rejection) -> bool {
    let place = |own: &Rejection| (own.position.line, own.position.column);
    place(rejection) > place(than)
}

impl Recognizer {
    /// If `text` is rejected only for how it was saved, the verdict is on the repaired text, and a
    /// note says what was overlooked. If no repair helps, the rejection is the one that got
    /// furthest.
    pub fn parse_saved(
        &self,
        text: &str,
        budget: &Budget,
    ) -> Result<(Verdict, Option<Diagnostic>), Stop> {
        let mut furthest = match self.parse(text, budget)? {
            Ok(parse) => return Ok((Ok(parse), None)),
            Err(rejection) => rejection,
        };
        for repairs in sets_of_repairs(text) {
            let mut repaired = text.to_owned();
            for repair in &repairs {
                repaired = (repair.apply)(&repaired);
            }
            match self.parse(&repaired, budget)? {
                Ok(parse) => {
                    let overlooked = listed(repairs.iter().map(|repair| repair.overlooks), "and");
                    let note = format!("the text is accepted apart from {overlooked}");
                    return Ok((Ok(parse), Some(Diagnostic::note(note))));
                }
                Err(rejection) if gets_further(&rejection, &furthest) => {
                    furthest = rejection.same_place_in(text);
                }
                Err(_) => {}
            }
        }
        Ok((Err(furthest), None))
    }
}
