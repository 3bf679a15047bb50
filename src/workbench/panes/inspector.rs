//! ```text
//! ╭[Trace] Chart  Analysis  Tests 3/3 ───╮
//! │  8 factor → '(' expr ')'     depth 2 │
//! │▶ 9 expr → expr '+' term      depth 3 │
//! │    ✗ term: would end short of depth 6│
//! ╰───────────────────────── step 9 / 21 ╯
//! ```

use ratatui::layout::{Position, Rect};

use super::{dim_if_stale, foot, framed, right_aligned};
use crate::report;
use crate::source::words::counted;
use crate::workbench::action::Action;
use crate::workbench::app::{App, Pane, Spot, Tab};
use crate::workbench::paint::{Canvas, Line, indent, line, row, scroll_to, width, wrapped};
use crate::workbench::theme::Role;

pub fn draw(app: &mut App, canvas: &mut Canvas<'_>, area: Rect) -> Option<Position> {
    let (mut title, inner) = framed(app, canvas, area, Pane::Inspector, "");
    let (count, failed) = (
        app.document.workbook.tests.len(),
        app.results
            .tests
            .iter()
            .flat_map(|tests| tests.iter().flatten())
            .count(),
    );
    let tests = match app
        .results
        .tests
        .as_ref()
        .filter(|tests| tests.len() == count)
    {
        _ if count == 0 => "Tests".to_owned(),
        Some(_) if !app.results.is_outdated() => {
            format!(
                "Tests {}{}/{count}",
                if failed > 0 { '✗' } else { '✓' },
                count - failed
            )
        }
        _ => format!("Tests ?/{count}"),
    };
    let tabs = [
        (Tab::Trace, "Trace", Action::ShowTrace),
        (Tab::Chart, "Chart", Action::ShowChart),
        (Tab::Analysis, "Analysis", Action::ShowAnalysis),
        (Tab::Tests, &tests, Action::ShowTests),
    ];
    for (tab, name, action) in tabs {
        let role = match tab {
            Tab::Tests if name.contains('✗') => Role::Error,
            _ if tab == app.tab => Role::Key,
            _ => Role::Muted,
        };
        let rest = canvas.text(
            title,
            &if tab == app.tab {
                format!("[{name}]")
            } else {
                format!(" {name} ")
            },
            role,
        );
        app.spots.push((
            Rect {
                width: title.width - rest.width,
                ..title
            },
            Spot::Action(action),
        ));
        title = rest;
    }
    let status = match app.tab {
        Tab::Trace => trace(app, canvas, inner),
        Tab::Chart => chart(app, canvas, inner),
        Tab::Analysis => {
            let waiting = [line(
                Role::Muted,
                if app.results.is_outdated() {
                    "Mend the grammar to see its analysis."
                } else {
                    "Analysing…"
                },
            )];
            scrolled(
                canvas,
                inner,
                app.results
                    .analysis
                    .as_deref()
                    .map_or(&waiting[..], Vec::as_slice),
                &mut app.inspector.top,
            );
            String::new()
        }
        Tab::Tests => test_list(app, canvas, inner),
    };
    right_aligned(canvas, foot(area), &line(Role::Muted, status));
    if app.tab != Tab::Tests || app.results.is_outdated() {
        dim_if_stale(app, canvas, inner);
    }
    None
}

/// Draws `lines` from `top` on. One that is all in one role wraps.
pub fn scrolled(canvas: &mut Canvas<'_>, area: Rect, lines: &[Line], top: &mut usize) {
    let rows_of = |own: &Line| match &own[..] {
        [(role, text)] => wrapped(text, area.width.into())
            .into_iter()
            .map(|text| line(*role, text))
            .collect(),
        _ => vec![own.clone()],
    };
    let mut filled = 0;
    let last_top = lines
        .iter()
        .rposition(|own| (filled += rows_of(own).len(), filled).1 > usize::from(area.height))
        .map_or(0, |at| at + 1);
    *top = (*top).min(last_top).min(lines.len().saturating_sub(1));
    lines
        .iter()
        .skip(*top)
        .flat_map(rows_of)
        .take(area.height.into())
        .enumerate()
        .for_each(|(at, own)| _ = canvas.line(row(area, at), &own));
}

fn trace(app: &mut App, canvas: &mut Canvas<'_>, area: Rect) -> String {
    let Some(trace) = app.trace() else {
        let is_recalled = app.document.recalled().is_some();
        let text = match (&app.results.judged, app.results.trees()) {
            (None, _) => String::new(),
            (_, Some(trees)) if trees.number > 0 && (!app.document.is_typed || is_recalled) => {
                "The trace belongs to the first tree.".to_owned()
            }
            _ if is_recalled => format!(
                "The seed of this text no longer gives it, so it has no trace. The chart ({}) shows how it is recognized.",
                app.config.keymap.hint(Action::NextTab)
            ),
            _ => format!(
                "This text was not generated, so it has no trace. The chart ({}) shows how it is recognized.",
                app.config.keymap.hint(Action::NextTab)
            ),
        };
        canvas.paragraph(area, &text, Role::Muted);
        return String::new();
    };
    let (current, height, digits) = (
        app.current_step(),
        usize::from(area.height),
        trace.len().to_string().len(),
    );
    let mut details: Vec<(Role, String)> = Vec::new();
    if let Some(step) = current.map(|step| trace.step(step)) {
        let mut others = report::trace::others(trace, &step);
        others.sort_by_key(|(is_possible, _)| *is_possible);
        let (ruled_out, possible): (Vec<_>, Vec<_>) = others
            .into_iter()
            .partition(|(is_possible, _)| !is_possible);
        let lines = (ruled_out
            .into_iter()
            .map(|(_, text)| (Role::Warning, text))
            .chain([(Role::Muted, report::trace::limits(trace, &step))]))
        .chain(possible.into_iter().map(|(_, text)| (Role::Muted, text)))
        .chain(
            trace
                .is_retraced
                .then(|| (Role::Muted, report::trace::RETRACED.to_owned())),
        );
        details = lines
            .flat_map(|(role, text)| {
                wrapped(&format!("{:1$}{text}", "", digits + 2), area.width.into())
                    .into_iter()
                    .map(move |text| (role, text))
            })
            .collect();
    }
    // The current step's details are rows too, so that all of them can be scrolled to.
    let (mut top, first_detail) = (
        app.inspector.top,
        current.map_or(usize::MAX / 2, |step| step + 1),
    );
    if let Some(step) = current.filter(|_| app.inspector.follows) {
        scroll_to(&mut top, step..first_detail + details.len(), height);
    }
    top = top.min((trace.len() + details.len()).saturating_sub(height));
    let mut spots = Vec::new();
    for (at, number) in (top..trace.len() + details.len()).take(height).enumerate() {
        if let Some((role, text)) = number
            .checked_sub(first_detail)
            .and_then(|at| details.get(at))
        {
            canvas.text(row(area, at), text, *role);
            continue;
        }
        let index = if number >= first_detail {
            number - details.len()
        } else {
            number
        };
        let (step, is_current) = (trace.step(index), Some(index) == current);
        let rest = canvas.text(
            row(area, at),
            &format!(
                "{}{:digits$} ",
                if is_current { '▶' } else { ' ' },
                index + 1
            ),
            if is_current { Role::Key } else { Role::Muted },
        );
        let depth = format!(
            "{}{}",
            if area.width > 50 { "depth " } else { "d" },
            step.depth
        );
        let room = Rect {
            width: rest.width.saturating_sub(width(&depth) as u16 + 1),
            ..rest
        };
        let role = if is_current {
            Role::Mark
        } else if current.is_some_and(|current| index > current) {
            Role::Muted
        } else {
            Role::Text
        };
        canvas.text(room, &report::trace::headline(trace, &step), role);
        canvas.text(
            indent(rest, usize::from(room.width) + 1),
            &depth,
            Role::Muted,
        );
        spots.push((row(area, at), Spot::Step(index)));
    }
    let status = match current {
        Some(step) => {
            format!(
                "{}step {} / {}",
                if app.next_step_at.is_some() {
                    "playing · "
                } else {
                    ""
                },
                step + 1,
                trace.len()
            )
        }
        None => {
            format!(
                "{} · {} steps through",
                counted(trace.len(), "step"),
                app.config.keymap.hint(Action::StepForward)
            )
        }
    };
    app.spots.extend(spots);
    (app.inspector.top, app.inspector.follows) = (top, false);
    status
}

fn chart(app: &mut App, canvas: &mut Canvas<'_>, area: Rect) -> String {
    let Some((chart, judged)) = app.chart().zip(app.results.judged.as_ref()) else {
        canvas.paragraph(
            area,
            app.results
                .chart
                .as_ref()
                .and_then(|chart| chart.as_ref().err())
                .map_or("", String::as_str),
            Role::Warning,
        );
        return String::new();
    };
    let at = app.inspector.row.min(chart.rows.len() - 1);
    let (items, height) = (
        &chart.rows[at].items,
        usize::from(area.height).saturating_sub(1),
    );
    canvas.text(
        row(area, 0),
        &report::chart::heading(chart, at, &judged.text),
        Role::Key,
    );
    let first = app.inspector.top.min(items.len().saturating_sub(1));
    let lines: Vec<Line> = items
        .iter()
        .skip(first)
        .take(height + 1)
        .map(|item| report::chart::item(chart, *item))
        .flat_map(|text| wrapped(&text, usize::from(area.width)))
        .map(|text| line(Role::Text, text))
        .collect();
    lines
        .iter()
        .enumerate()
        .for_each(|(at, own)| _ = canvas.line(row(area, at + 1), own));
    if items.is_empty() {
        canvas.text(row(area, 1), "No item reaches this position.", Role::Muted);
    }
    let more = if first > 0 || lines.len() > height {
        " ↕"
    } else {
        ""
    };
    let status = format!(
        "{}{more} · row {at} / {}",
        counted(items.len(), "item"),
        chart.rows.len() - 1
    );
    app.inspector.top = if lines.len() < height {
        first.saturating_sub(1)
    } else {
        first
    };
    status
}

fn test_list(app: &mut App, canvas: &mut Canvas<'_>, area: Rect) -> String {
    let tests = &app.document.workbook.tests;
    if tests.is_empty() {
        let text = format!(
            "{} makes a test of the present text. Tests run again on every edit, and are saved in the workbook.",
            app.config.keymap.hint(Action::AddTest)
        );
        canvas.paragraph(area, &text, Role::Muted);
        return String::new();
    }
    let (results, height) = (
        app.results
            .tests
            .as_ref()
            .filter(|results| results.len() == tests.len()),
        usize::from(area.height),
    );
    let (mut rows, mut wanted): (Vec<(usize, Role, String)>, _) = (Vec::new(), 0..0);
    for (at, test) in tests.iter().enumerate() {
        let (result, first) = (results.map(|results| results[at].as_ref()), rows.len());
        let (role, sign) = result.map_or((Role::Muted, '?'), |failure| {
            if failure.is_some() {
                (Role::Error, '✗')
            } else {
                (Role::Good, '✓')
            }
        });
        let is_selected = at == app.inspector.test && app.focus == Pane::Inspector;
        rows.push((
            at,
            if is_selected { Role::Selection } else { role },
            format!("{sign} {}", test.title()),
        ));
        rows.extend(
            result
                .flatten()
                .into_iter()
                .flat_map(|why| wrapped(&format!("  {why}"), area.width.into()))
                .take(4)
                .map(|text| (at, Role::Text, text)),
        );
        if at == app.inspector.test {
            wanted = first..rows.len();
        }
    }
    if std::mem::take(&mut app.inspector.follows) {
        scroll_to(&mut app.inspector.top, wanted, height);
    }
    app.inspector.top = app.inspector.top.min(rows.len().saturating_sub(height));
    for (at, (test, role, text)) in rows.iter().skip(app.inspector.top).take(height).enumerate() {
        canvas.text(row(area, at), text, *role);
        app.spots.push((row(area, at), Spot::Test(*test)));
    }
    results.map_or_else(String::new, |results| {
        format!(
            "{} of {} pass",
            results.iter().filter(|failure| failure.is_none()).count(),
            results.len()
        )
    })
}
