//! The grammar's editor, with its problems.
//!
//! ```text
//! ┏ Grammar · math.g4 ● ━━━━━━━━━━━━━━━━┓
//! ┃ 4 expr : expr '+' trem | term ;     ┃
//! ┃assumed: spaces are skipped          ┃
//! ┃+3 more · Shift+F4 to change         ┃
//! ┃✗ 4:17 `trem` is not defined         ┃
//! ┃F9 change `trem` to `term`           ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━ 1 error · 4:21 ┛
//! ```

mod assumed;
mod blank;
mod completion;
mod message;
mod names;
mod problems;

use ratatui::layout::{Position, Rect};

use assumed::AssumedRows;
use completion::Completion;
use message::Message;
pub use problems::{current_problem, go_to_next_problem};

use super::text;
use crate::notation::stem;
use crate::source::Position as TextPosition;
use crate::source::words::counted;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::document::{Document, file_name};
use crate::workbench::editor::{Cursor, Decoration, Hit};
use crate::workbench::hints;
use crate::workbench::keys::Key;
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::{Line, line};
use crate::workbench::popups::{Choice, Picker};
use crate::workbench::surface::{Pane, Spot, Surface};
use crate::workbench::theme::Role;

#[derive(Default)]
pub struct GrammarPane {
    /// The byte that the mouse is over.
    hover: Option<usize>,
    message: Message,
    is_completing: bool,
    text_area: Rect,
    assumed: AssumedRows,
}

impl GrammarPane {
    /// Takes note of where the mouse is over the text, and says whether that is news.
    pub fn hover(&mut self, position: Option<Position>, model: &mut Model) -> bool {
        let hit = position.map(|position| model.document.grammar().hit(position));
        let earlier = self.hover;
        self.hover = hit.map(|(Hit::Text(offset) | Hit::Gutter(offset))| offset);
        self.hover != earlier
    }
}

impl Component for GrammarPane {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        let room = text::room(Pane::Grammar, area, model);
        let (message, rest) = Message::fit(room, self.hover, model);
        self.message = message;
        let (assumed, text_area) = AssumedRows::fit(rest, model);
        self.assumed = assumed;
        self.text_area = text_area;
        model.document.grammar().fit(self.text_area);
        let cursor = model.document.grammar().cursor_position();
        let completion = model.popup_of::<Completion>();
        self.is_completing = completion.is_some();
        if let Some(completion) = completion {
            completion.cursor = cursor.unwrap_or(self.text_area.as_position());
        }
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let document = &model.document;
        let takes_keys = model.takes_keys(Pane::Grammar) || self.is_completing;
        let title = surface.frame(area, &title(document), takes_keys);
        let mark = model.grammar_mark();
        if let Some((file, _)) = mark.filter(|(file, _)| *file != document.current) {
            let name = file_name(&document.files[file].name);
            surface.right_aligned(title, &line(Role::Mark, format!("▶ in {name}")));
            surface.spots.add(title, Spot::Action(Action::SwitchFile));
        } else if document.files.len() > 1 {
            let number = format!("{}/{}", document.current + 1, document.files.len());
            surface.right_aligned(title, &line(Role::Muted, number));
        }
        surface.status(area, &status(model));
        self.message.draw(surface);
        self.assumed.draw(surface);
        let theme = surface.canvas.theme;
        let mut marks = problems::underlines(model, theme);
        if let Some((file, bytes)) = model.grammar_mark()
            && file == document.current
        {
            marks.push(Decoration {
                bytes,
                style: theme.style(Role::Mark),
                sign: Some("▶"),
            });
        }
        surface.spots.add(self.text_area, Spot::Text);
        text::draw(
            Pane::Grammar,
            &document.shown().editor,
            marks,
            model,
            surface,
        );
        let editor = &document.shown().editor;
        if document.current == 0 && editor.text().is_empty() {
            blank::draw(editor.text_area(), model, surface);
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Grammar, KeyScope::Editors]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        match action {
            Action::Complete => completion::open(model),
            Action::Definition => names::go_to_definition(model),
            Action::Fold => fold(model),
            Action::FoldAll => model.document.grammar().toggle_all_folds(),
            Action::SwitchFile => switch_file(model),
            _ => return text::run(action, model),
        }
        true
    }

    fn press(&mut self, key: Key, model: &mut Model) {
        text::press(key, model);
    }

    fn paste(&mut self, text: &str, model: &mut Model) {
        text::paste(text, model);
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        if let Spot::Item(number) = spot
            && let Some(fix) = self.message.fix(number)
        {
            hints::apply(fix, model);
        }
    }

    fn hear(&mut self, news: &News, model: &mut Model) {
        completion::hear(news, model);
    }

    fn scroll(&mut self, wheel: Wheel, model: &mut Model) {
        model.document.grammar().scroll(wheel.rows());
    }

    fn favourites(&self, model: &Model) -> Vec<Action> {
        if model.document.is_blank() {
            vec![Action::OpenBuiltin, Action::Open, Action::Undo]
        } else if model.results.is_outdated() {
            vec![
                Action::Generate,
                Action::Save,
                Action::NextProblem,
                Action::Undo,
            ]
        } else {
            vec![Action::Generate, Action::Save, Action::SwitchFile]
        }
    }

    fn is_useful(&self, action: Action, model: &Model) -> bool {
        action != Action::SwitchFile || model.document.files.len() > 1
    }
}

/// The main file goes by the name of its workbook.
fn title(document: &Document) -> String {
    let name = match document.home_path() {
        Some(workbook) if document.current == 0 => file_name(workbook),
        _ if document.shown().is_untitled() => stem(&document.shown().name).to_owned(),
        _ => file_name(&document.shown().name),
    };
    let is_unsaved = document.shown().is_changed() || document.has_unsaved_workbook();
    format!("Grammar · {name}{}", if is_unsaved { " ●" } else { "" })
}

/// The counts of errors and warnings, and where the cursor is.
fn status(model: &Model) -> Line {
    let mut status = problems::counts(model);
    let editor = &model.document.shown().editor;
    let cursors = editor.cursors().len();
    if cursors > 1 {
        status.push((Role::Muted, format!("{} · ", counted(cursors, "cursor"))));
    }
    let position = TextPosition::of(editor.text(), editor.cursor().head);
    status.push((
        Role::Muted,
        format!("{}:{}", position.line, position.column),
    ));
    status
}

fn fold(model: &mut Model) {
    let editor = model.document.grammar();
    let is_foldable = editor.toggle_fold(editor.cursor().head);
    if !is_foldable {
        model.say("Only a rule of several lines can be folded.");
    }
}

fn switch_file(model: &mut Model) {
    let document = &mut model.document;
    match document.files.len() {
        1 => model.say("This grammar has only one file."),
        2 => document.current = 1 - document.current,
        _ => {
            let choices = document.files.iter().map(|file| {
                let name = file.name.clone();
                let detail = if file.is_changed() { "unsaved" } else { "" };
                Choice::new(&file.name, detail, move |model| {
                    // The file may have been dropped while the picker was open.
                    model.document.current = model.document.file_named(&name).unwrap_or(0);
                })
            });
            let picker = Picker::new("File", choices);
            model.show(picker);
        }
    }
}

/// Puts the cursor at a byte of one of the grammar's files.
pub fn go_to(model: &mut Model, file: usize, offset: usize) {
    model.set_focus(Pane::Grammar);
    model.document.current = file;
    model.document.grammar().select(Cursor::at(offset));
}
