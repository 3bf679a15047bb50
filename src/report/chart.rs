//! A chart's rows and items in words.

use crate::recognize::{Chart, ChartItem};
use crate::source::words::{clipped, quoted, visible};

/// `row 2 · before '+'`
pub fn heading(chart: &Chart, row: usize, text: &str) -> String {
    match chart
        .rows
        .get(row)
        .and_then(|row| text.get(row.bytes.clone()))
        .filter(|next| !next.is_empty())
    {
        Some(next) => format!("row {row} · before {}", quoted(&clipped(next, 30), '\'')),
        None => format!("row {row} · at the end"),
    }
}

/// `scan      [0]  expr → expr '+' • term`, where the number is the origin.
pub fn item(chart: &Chart, item: ChartItem) -> String {
    let width = chart.rows.len().saturating_sub(1).to_string().len();
    format!(
        "{:8} [{:width$}] {}",
        item.operation,
        item.origin,
        visible(&chart.dotted_rule(item))
    )
}
