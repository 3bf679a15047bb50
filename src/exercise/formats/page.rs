//! How a student's exercises share a printed page. HTML and LaTeX follow the same plan.
//!
//! Each exercise has a frame of half the page's width or all of it, and two halves in a row stand
//! side by side. The height that the grammar leaves is shared evenly among the rows, and a tree is
//! shrunk to its row's share. All heights are in millimetres.

use unicode_width::UnicodeWidthStr;

use super::plain;
use crate::exercise::block::{Block, Lines, Room, TableBlock};
use crate::exercise::item::Exercise;
use crate::exercise::kinds::Arrangement;
use crate::exercise::{Edition, Sheet};
use crate::source::Diagnostic;
use crate::tree::{AbstractTree, Shape, picture_layout};

/// What is left of a letter or A4 page under the heading.
const HEIGHT: usize = 215;
/// What a frame takes besides its tree: its padding, and a line or two of text.
const FRAME_HEIGHT: usize = 18;
/// A line of the grammar, in small type.
const GRAMMAR_LINE_HEIGHT: usize = 4;
/// The sentence under the grammar, with the space around it.
const NOTE_HEIGHT: usize = 7;
/// A longer grammar is set in two columns.
const MOST_LINES_IN_ONE_COLUMN: usize = 12;

/// A tree is shrunk to fit, but no further than these two allow, as its labels must stay legible.
const LEAST_LEVEL_HEIGHT: usize = 6;
const MOST_TREE_COLUMNS_IN_HALF: usize = 58;
/// The least height of a level whose nodes have a second line, for a type and a value.
const LEAST_CAPTIONED_LEVEL_HEIGHT: usize = 10;
/// What such a level takes when it is drawn by hand, and the leaves that then fit in half a page.
const DRAWN_LEVEL_HEIGHT: usize = 14;
const MOST_DRAWN_LEAVES_IN_HALF: usize = 4;

/// The distance between the lines that a student writes on, as on ruled paper.
pub const ANSWER_LINE_HEIGHT: usize = 7;
/// The least width of a table's cell, in which a student can write a few symbols.
pub const LEAST_CELL_WIDTH: usize = 10;
/// How many of the narrowest cells, with their padding, fit in half the width.
const MOST_CELLS_IN_HALF: usize = 5;
/// How many handwritten characters, of about 2.5 mm each, fit on a line of either width.
const HANDWRITTEN_COLUMNS_IN_HALF: usize = 30;
const HANDWRITTEN_COLUMNS_IN_WHOLE: usize = 64;
/// Frames that stand side by side cannot run onto the next page, so they take half a page at most.
const MOST_ANSWER_LINES_IN_HALF: usize = HEIGHT / 2 / ANSWER_LINE_HEIGHT;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Half,
    Whole,
}

/// The part of a page that one exercise gets.
#[derive(Clone, Copy, Debug)]
pub struct PageFrame {
    pub width: Width,
    /// The most that a tree in it may take.
    pub tree_height: usize,
}

/// How many lines are ruled on paper for an answer.
pub fn ruled_lines(lines: &Lines) -> usize {
    lines.count(HANDWRITTEN_COLUMNS_IN_WHOLE)
}

/// The height that is left free for a tree with types and values.
pub fn drawing_height(levels: usize) -> usize {
    (levels * DRAWN_LEVEL_HEIGHT).min(HEIGHT - 2 * FRAME_HEIGHT)
}

/// The lines of the grammar, if `edition` has it, in one column or two.
pub fn grammar_columns(sheet: &Sheet, edition: Edition) -> Vec<String> {
    let Some(grammar) = sheet.grammar_in(edition) else {
        return Vec::new();
    };
    let lines: Vec<&str> = grammar.lines().collect();
    let columns = match second_column_start(&lines) {
        Some(start) => vec![&lines[..start], &lines[start..]],
        None => vec![&lines[..]],
    };
    let filled = columns.into_iter().filter(|column| !column.is_empty());
    filled.map(|column| column.join("\n")).collect()
}

/// In a long grammar, the line nearest the middle that starts a rule.
fn second_column_start(lines: &[&str]) -> Option<usize> {
    if lines.len() <= MOST_LINES_IN_ONE_COLUMN {
        return None;
    }
    let rule_starts = (0..lines.len()).filter(|at| !lines[*at].starts_with(char::is_whitespace));
    rule_starts.min_by_key(|at| at.abs_diff(lines.len() / 2))
}

/// A frame for each of one student's `exercises`.
pub fn frames(sheet: &Sheet, exercises: &[Exercise], edition: Edition) -> Vec<PageFrame> {
    let needs = needs(sheet, exercises, edition);
    let row_height = free_height(sheet, edition) / rows(&needs).count().max(1);
    let share = row_height.saturating_sub(FRAME_HEIGHT);

    let frame = |need: &Need| PageFrame {
        width: need.width,
        tree_height: share.max(need.legible_height).min(HEIGHT - FRAME_HEIGHT),
    };
    needs.iter().map(frame).collect()
}

/// Tells of the students whose room to answer, which cannot shrink as trees do, overfills a page.
pub fn note_on_length(sheet: &Sheet) -> Option<Diagnostic> {
    let free_height = free_height(sheet, Edition::Questions);
    let is_long = |own: &&Vec<Exercise>| height_of_room(sheet, own) > free_height;
    let long = sheet.students.iter().filter(is_long).count();
    let which = match (long, sheet.students.len()) {
        (0, _) => return None,
        (_, 1) => "the sheet".to_owned(),
        (_, all) => format!("{long} of the {all} sheets"),
    };
    let note = format!("with the room for answers, {which} may run over several pages");
    let note = Diagnostic::note(note).help("lower `--max-tokens`, or ask for fewer exercises");
    Some(note.advice("allow fewer tokens, or ask for fewer exercises"))
}

/// The height of the rows of frames that have ruled lines or room to draw.
fn height_of_room(sheet: &Sheet, exercises: &[Exercise]) -> usize {
    let needs = needs(sheet, exercises, Edition::Questions);
    let mut height = 0;
    for row in rows(&needs) {
        if let Some(room) = row.iter().filter_map(|need| need.room_height).max() {
            height += FRAME_HEIGHT + room;
        }
    }
    height
}

/// What the grammar and its note leave of a student's first page.
fn free_height(sheet: &Sheet, edition: Edition) -> usize {
    let mut taken = 0;
    for column in grammar_columns(sheet, edition) {
        taken = taken.max(column.lines().count() * GRAMMAR_LINE_HEIGHT);
    }
    if sheet.grammar_note.is_some() {
        taken += NOTE_HEIGHT;
    }
    HEIGHT.saturating_sub(taken)
}

fn needs(sheet: &Sheet, exercises: &[Exercise], edition: Edition) -> Vec<Need> {
    let need_of = |exercise| Need::of(exercise, sheet.kind.arrangement, edition);
    exercises.iter().map(need_of).collect()
}

/// Each row, which is one frame or two halves.
fn rows(needs: &[Need]) -> impl Iterator<Item = &[Need]> {
    let runs =
        needs.chunk_by(|left, right| left.width == Width::Half && right.width == Width::Half);
    runs.flat_map(|run| run.chunks(2))
}

/// What an exercise needs, before the page is shared out.
struct Need {
    width: Width,
    /// The least that its deepest tree may be shrunk to.
    legible_height: usize,
    room_height: Option<usize>,
}

impl Need {
    fn of(exercise: &Exercise, arrangement: Arrangement, edition: Edition) -> Self {
        let width = match (arrangement, edition) {
            (Arrangement::Compact, _) | (Arrangement::Worked, Edition::Key) => Width::Whole,
            _ => Width::Half,
        };
        let mut need = Self {
            width,
            legible_height: 0,
            room_height: None,
        };
        for block in exercise.blocks(edition) {
            match block {
                Block::Tree(tree) => need.add_tree(tree),
                Block::Table(table) if !table_fits_in_half(table) => need.width = Width::Whole,
                Block::Room(Room::Lines(lines)) => need.add_lines(lines),
                Block::Room(Room::Drawing { levels, leaves }) => {
                    need.add_drawing(*levels, *leaves);
                }
                _ => {}
            }
        }
        need
    }

    fn add_drawing(&mut self, levels: usize, leaves: usize) {
        self.room_height = Some(drawing_height(levels));
        if leaves > MOST_DRAWN_LEAVES_IN_HALF {
            self.width = Width::Whole;
        }
    }

    fn add_lines(&mut self, lines: &Lines) {
        self.room_height = Some(ruled_lines(lines) * ANSWER_LINE_HEIGHT);
        if !lines_fit_in_half(lines) {
            self.width = Width::Whole;
        }
    }

    fn add_tree(&mut self, tree: &AbstractTree) {
        let layout = picture_layout(tree);
        let level_height = match tree.has_captions() {
            true => LEAST_CAPTIONED_LEVEL_HEIGHT,
            false => LEAST_LEVEL_HEIGHT,
        };
        self.legible_height = self.legible_height.max(layout.levels * level_height);
        if layout.columns > MOST_TREE_COLUMNS_IN_HALF {
            self.width = Width::Whole;
        }
    }
}

fn lines_fit_in_half(lines: &Lines) -> bool {
    let is_narrow = |width: &usize| *width <= HANDWRITTEN_COLUMNS_IN_HALF;
    lines.widths.iter().all(is_narrow) && ruled_lines(lines) <= MOST_ANSWER_LINES_IN_HALF
}

fn table_fits_in_half(table: &TableBlock) -> bool {
    let is_narrow = |line: &str| line.width() <= HANDWRITTEN_COLUMNS_IN_HALF;
    table.columns() <= MOST_CELLS_IN_HALF && plain::table(table).lines().all(is_narrow)
}
