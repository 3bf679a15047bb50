//! A chart's rows and items in words.

use crate::recognize::{Chart, ChartItem};
use crate::source::words::{clipped, quoted, visible};

/// A heading quotes this many characters of the next token, so that it fits in a narrow pane.
const TOKEN_IN_HEADING: usize = 30;

/// `row 2 · before '+'`
pub fn heading(chart: &Chart, row: usize, text: &str) -> String {
    let next = chart
        .rows
        .get(row)
        .and_then(|row| text.get(row.bytes.clone()));
    match next {
        None | Some("") => format!("row {row} · at the end"),
        Some(next) => {
            let next = quoted(&clipped(next, TOKEN_IN_HEADING), '\'');
            format!("row {row} · before {next}")
        }
    }
}

/// `scan     [0] expr → expr '+' • term`, where the number is the origin.
pub fn item(chart: &Chart, item: ChartItem) -> String {
    let last_row = chart.rows.len().saturating_sub(1);
    let digits = last_row.to_string().len();
    let rule = visible(&chart.dotted_rule(item));
    // The rules line up, as `complete` is the longest name of an operation.
    let columns = "complete".len();
    format!(
        "{:columns$} [{:digits$}] {rule}",
        item.operation, item.origin
    )
}
