//! ```text
//! ╭ Tree  CST │ AST ─────╮╭ Tree  CST │ AST ─────╮
//! │▾ expr                ││   □+□                │
//! │  ▾ term              ││ ┌──┴──┐              │
//! │    ▸ NUMBER  "12"    ││ 1    □*□             │
//! ```

use ratatui::layout::{Position, Rect};

use super::{dim_if_stale, framed, right_aligned};
use crate::report::tree::TreeKind;
use crate::source::words::{clipped, grouped, quoted};
use crate::tree::Shape;
use crate::workbench::action::Action;
use crate::workbench::app::{App, Pane, Place, Spot};
use crate::workbench::paint::{Canvas, indent, line, row, scroll_to};
use crate::workbench::results::{Map, TreeStyle};
use crate::workbench::theme::Role;

pub fn draw(app: &mut App, canvas: &mut Canvas<'_>, area: Rect) -> Option<Position> {
    let (mut title, inner) = framed(app, canvas, area, Pane::Tree, "Tree");
    for (kind, name) in [(TreeKind::Concrete, "CST"), (TreeKind::Abstract, "AST")] {
        let rest = canvas.text(
            title,
            &if app.tree.kind == kind {
                format!("[{name}]")
            } else {
                format!(" {name} ")
            },
            if app.tree.kind == kind {
                Role::Key
            } else {
                Role::Muted
            },
        );
        app.spots.extend((app.tree.kind != kind).then_some((
            Rect {
                width: title.width - rest.width,
                ..title
            },
            Spot::Action(Action::SwitchTree),
        )));
        title = rest;
    }
    let judged = app.results.judged.clone();
    let Some(trees) = app.results.trees() else {
        canvas.paragraph(
            inner,
            if judged.is_some() {
                "Only a text that parses has a tree."
            } else {
                ""
            },
            Role::Muted,
        );
        return None;
    };
    if trees.listed > 1 {
        let listed = if trees.listed == u64::MAX {
            "many".to_owned()
        } else {
            grouped(trees.listed)
        };
        right_aligned(
            canvas,
            title,
            &line(
                Role::Warning,
                format!("{} of {listed}", grouped(trees.number.saturating_add(1))),
            ),
        );
        app.spots.push((title, Spot::Action(Action::NextTree)));
    }
    if let Some(crate::workbench::results::Verdict::Accepted(trees)) =
        judged.as_ref().map(|judged| &judged.verdict)
    {
        let (shape, map) = trees.figure(app.tree.kind, app.tree.style);
        let text_of = |node: usize| trees.concrete.tree.text_of(map.origins[node] as usize);
        match app.tree.style {
            TreeStyle::Outline => outline(app, canvas, inner, (shape, map), text_of),
            TreeStyle::Drawing => drawing(app, canvas, inner, (shape, map)),
        }
    }
    dim_if_stale(app, canvas, inner);
    None
}

/// Whether a node is built, is next to be, or is not there yet.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Built,
    Open,
    Absent,
}

fn state(map: &Map, node: usize, built: usize) -> State {
    let is_built = |node: usize| (map.origins[node] as usize) < built;
    if is_built(node) {
        State::Built
    } else if node == 0 || is_built(map.parents[node] as usize) {
        State::Open
    } else {
        State::Absent
    }
}

fn role(app: &App, shape: &dyn Shape, node: usize, state: State) -> Role {
    match state {
        _ if node == app.tree.selected && app.place != Place::Whole => Role::Mark,
        _ if node == app.tree.selected && app.focus == Pane::Tree => Role::Selection,
        State::Built if shape.is_name(node) => Role::Rule,
        State::Built => Role::Literal,
        _ => Role::Muted,
    }
}

fn outline<'t>(
    app: &mut App,
    canvas: &mut Canvas<'_>,
    area: Rect,
    (shape, map): (&dyn Shape, &Map),
    text_of: impl Fn(usize) -> &'t str,
) {
    let (height, built, selected) = (
        usize::from(area.height),
        app.built_nodes(),
        app.tree.selected,
    );
    // A choice that is still to be made shows no text.
    let is_shown = |node: &usize| {
        (map.origins[*node] as usize) < built
            || shape.is_name(*node)
            || app.tree.kind == TreeKind::Abstract
    };
    let mut top = app.tree.scroll.0;
    if app.tree.follows {
        let at = app
            .outline()
            .filter(is_shown)
            .take_while(|node| *node < selected)
            .count();
        scroll_to(
            &mut top,
            at.saturating_sub(1)
                ..at + if built == usize::MAX {
                    2
                } else {
                    height / 2 + 1
                },
            height,
        );
    }
    let mut nodes: Vec<usize> = app.outline().filter(is_shown).take(top + height).collect();
    top = top.min(nodes.len().saturating_sub(height));
    nodes.drain(..top);
    // In a deep tree, the indentation that all these rows share is left out.
    let (least, most) = nodes.iter().fold((usize::MAX, 0), |(least, most), node| {
        (least.min(map.depth(*node)), most.max(map.depth(*node)))
    });
    let levels = usize::from(area.width).saturating_sub(18) / 2;
    let shift = most
        .saturating_sub(levels)
        .min(if nodes.contains(&selected) {
            map.depth(selected)
        } else {
            least
        });
    for (at, node) in nodes.into_iter().enumerate() {
        let (own, line, has_children) = (
            state(map, node, built),
            row(area, at),
            shape.after(node) > node + 1,
        );
        let rest = canvas.text(line, if shift > 0 { "┆" } else { "" }, Role::Border);
        let rest = indent(
            rest,
            2 * map.depth(node).saturating_sub(shift).min(levels + 4),
        );
        let is_folded = has_children && own == State::Built && app.is_folded(node);
        let sign = match own {
            State::Built if is_folded => "▸ ",
            State::Built if has_children => "▾ ",
            State::Built => "  ",
            _ => "○ ",
        };
        app.spots.extend(
            [(line, Spot::Node(node))]
                .into_iter()
                .chain(has_children.then_some((
                    Rect {
                        width: rest.width.min(2),
                        ..rest
                    },
                    Spot::Fold(node),
                ))),
        );
        let rest = canvas.text(rest, sign, Role::Muted);
        let label = if own == State::Built || shape.is_name(node) {
            shape.label(node)
        } else {
            "…".into()
        };
        let rest = canvas.text(rest, &label, role(app, shape, node, own));
        if is_folded {
            canvas.text(
                rest,
                &format!(
                    "  {}",
                    quoted(&clipped(text_of(node), area.width.into()), '"')
                ),
                Role::Literal,
            );
        }
    }
    (app.tree.scroll.0, app.tree.follows) = (top, false);
}

fn drawing(app: &mut App, canvas: &mut Canvas<'_>, area: Rect, (shape, map): (&dyn Shape, &Map)) {
    let (layout, built) = (&map.drawing.layout, app.built_nodes());
    let (height, width) = (usize::from(area.height), usize::from(area.width));
    let (mut top, mut left) = app.tree.scroll;
    if std::mem::take(&mut app.tree.follows) {
        let place = layout.places[app.tree.selected];
        scroll_to(
            &mut top,
            (2 * place.level).saturating_sub(2 * usize::from(height > 4))..2 * place.level + 3,
            height,
        );
        if place.left < left + width / 6 || place.left + place.width > left + width * 5 / 6 {
            left = place.middle().saturating_sub(width / 2);
        }
    }
    (top, left) = (
        top.min((2 * layout.levels - 1).saturating_sub(height)),
        left.min(layout.columns.saturating_sub(width)),
    );
    app.tree.scroll = (top, left);
    let (area, columns) = (
        indent(area, width.saturating_sub(layout.columns) / 2),
        left..left + width,
    );
    for at in 0..height {
        let (level, line) = ((top + at) / 2, row(area, at));
        if (top + at) % 2 == 1 {
            canvas.text(
                line,
                map.drawing
                    .lines(shape, level, columns.clone(), |node| {
                        state(map, node, built) == State::Built
                    })
                    .trim_end(),
                Role::Muted,
            );
            continue;
        }
        for &node in map.drawing.labels(level, columns.clone()) {
            let (own, place) = (state(map, node, built), layout.places[node]);
            let hidden = format!("{:^1$}", "…", place.width);
            let label = if own == State::Built || shape.is_name(node) {
                shape.label(node)
            } else {
                hidden.into()
            };
            let room = indent(line, place.left.saturating_sub(left));
            let room = Rect {
                width: room.width.min(place.width.min(width) as u16),
                ..room
            };
            if own != State::Absent {
                canvas.text(
                    room,
                    &label
                        .chars()
                        .skip(left.saturating_sub(place.left))
                        .collect::<String>(),
                    role(app, shape, node, own),
                );
                app.spots.push((room, Spot::Node(node)));
            }
        }
    }
}
