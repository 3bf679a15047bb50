//! The two editors: typing, finding, and what the grammar's editor knows of rules.

use std::ops::Range;

use crossterm::event::KeyCode;

use super::{App, Pane, Place};
use crate::source::words::counted;
use crate::source::{Diagnostic, Severity};
use crate::workbench::action::Action;
use crate::workbench::editor::{Change, Cursor, Editor, Motion, Query};
use crate::workbench::keys::Key;
use crate::workbench::popup::{Choice, Input, Intent};

/// The bar for finding and replacing, at the foot of an editor.
pub struct Finder {
    pub is_open: bool,
    pub text: Input,
    /// `None` while only finding.
    pub replacement: Option<Input>,
    pub is_in_replacement: bool,
    pub is_regex: bool,
    pub query: Result<Query, String>,
}

impl Default for Finder {
    fn default() -> Self {
        Self {
            is_open: false,
            text: Input::new(""),
            replacement: None,
            is_in_replacement: false,
            is_regex: false,
            query: Query::plain(""),
        }
    }
}

impl App {
    /// The expression if it has the focus, and else the grammar.
    pub fn editor(&mut self) -> &mut Editor {
        if self.focus == Pane::Expression {
            &mut self.document.expression
        } else {
            self.document.grammar()
        }
    }

    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Editor)) {
        change(self.editor());
        self.after_edit(self.focus);
    }

    fn after_edit(&mut self, pane: Pane) {
        (self.place, self.next_step_at) = (Place::Whole, None);
        if pane == Pane::Expression {
            let text = self.document.expression.text();
            let is_generated = self.results.made.as_ref().is_some_and(|made| {
                made.item.text() == text && made.item.seed() == self.document.seed
            });
            self.document.is_typed = !is_generated;
            self.tree.number = 0;
        }
        self.changed();
    }

    /// In all panes but the grammar, this is for the expression.
    pub(super) fn undo(&mut self, action: Action) {
        let pane = if self.focus == Pane::Grammar {
            Pane::Grammar
        } else {
            Pane::Expression
        };
        let editor = if pane == Pane::Grammar {
            self.document.grammar()
        } else {
            &mut self.document.expression
        };
        match (
            action,
            if action == Action::Undo {
                editor.undo()
            } else {
                editor.redo()
            },
        ) {
            (_, true) => {
                // Undoing back to an earlier generated text is like recalling it.
                if pane == Pane::Expression {
                    self.document.note_recalled(None);
                }
                self.after_edit(pane);
            }
            (Action::Undo, false) => self.say("There is nothing to undo in this pane."),
            _ => self.say("There is nothing to redo in this pane."),
        }
    }

    pub(super) fn move_cursor(&mut self, action: Action, is_selecting: bool) {
        if self.focus == Pane::Expression && matches!(self.place, Place::Step(_)) {
            self.place = Place::Whole;
        }
        let editor = self.editor();
        let motion = match action {
            Action::Up => Motion::Rows(-1),
            Action::Down => Motion::Rows(1),
            Action::PageUp => Motion::Rows(-editor.page()),
            Action::PageDown => Motion::Rows(editor.page()),
            Action::Left => Motion::Left,
            Action::Right => Motion::Right,
            Action::WordLeft => Motion::WordLeft,
            Action::WordRight => Motion::WordRight,
            Action::Home => Motion::Home,
            Action::End => Motion::End,
            Action::Top => Motion::Top,
            Action::Bottom => Motion::Bottom,
            _ => return,
        };
        editor.go(motion, is_selecting);
    }

    pub(super) fn open_finder(&mut self, replaces: bool) {
        if self.focus != Pane::Expression {
            self.set_focus(Pane::Grammar);
        }
        let selected = Some(self.editor().copied())
            .filter(|text| !text.is_empty() && !text.contains('\n') && !self.finder.is_open);
        let text = selected.map_or_else(
            || self.finder.text.text().to_owned(),
            |text| {
                if self.finder.is_regex {
                    regex::escape(&text)
                } else {
                    text
                }
            },
        );
        let replacement = self
            .finder
            .replacement
            .take()
            .map_or_else(String::new, |input| input.text().to_owned());
        (
            self.finder.is_open,
            self.finder.is_in_replacement,
            self.place,
        ) = (true, false, Place::Whole);
        (self.finder.text, self.finder.replacement) = (
            Input::new(&text),
            replaces.then(|| Input::new(&replacement)),
        );
        self.change_query(|_| {});
    }

    /// Changes the field of the bar that has the cursor, and finds as the user types.
    pub(super) fn change_query(&mut self, change: impl FnOnce(&mut Input)) {
        let finder = &mut self.finder;
        if let Some(replacement) = finder
            .replacement
            .as_mut()
            .filter(|_| finder.is_in_replacement)
        {
            return change(replacement);
        }
        change(&mut finder.text);
        finder.query = if finder.is_regex {
            Query::regex(finder.text.text())
        } else {
            Query::plain(finder.text.text())
        };
        if let Ok(query) = finder.query.clone() {
            let from = self.editor().cursor().range().start;
            self.editor().find_from(&query, from);
        }
    }

    pub(super) fn press_in_finder(&mut self, key: Key) {
        match (
            key.code,
            self.finder.query.clone(),
            self.finder
                .replacement
                .as_ref()
                .filter(|_| self.finder.is_in_replacement),
        ) {
            (KeyCode::Esc, ..) => self.finder.is_open = false,
            (KeyCode::Tab, ..) => {
                self.finder.is_in_replacement ^= self.finder.replacement.is_some()
            }
            (KeyCode::Enter, Ok(query), Some(replacement)) => {
                let replacement = replacement.text().to_owned();
                self.edit(|editor| _ = editor.replace_match(&query, &replacement));
            }
            (KeyCode::Enter, ..) if self.finder.replacement.is_some() => {
                self.finder.is_in_replacement = true
            }
            (KeyCode::Enter, ..) => self.find(Action::FindNext),
            _ => self.change_query(|input| input.press(key)),
        }
    }

    pub(super) fn find(&mut self, action: Action) {
        let replacement = self
            .finder
            .replacement
            .as_ref()
            .map(|input| input.text().to_owned());
        match (action, self.finder.query.clone(), replacement) {
            (Action::ToggleRegex, ..) => {
                (self.finder.is_regex, self.finder.is_in_replacement) =
                    (!self.finder.is_regex, false);
                self.change_query(|_| {});
            }
            _ if self.finder.text.text().is_empty() => {
                self.open_finder(action == Action::ReplaceAll)
            }
            (_, Err(error), _) => self.complain(format!("Bad regex: {error}")),
            (Action::ReplaceAll, _, None) => self.open_finder(true),
            (Action::ReplaceAll, Ok(query), Some(replacement)) => {
                let mut count = 0;
                self.edit(|editor| count = editor.replace_all(&query, &replacement));
                self.finder.is_open = count == 0;
                self.say(format!("Replaced {}.", counted(count, "occurrence")));
            }
            (_, Ok(query), _) => {
                if self.focus != Pane::Expression {
                    self.set_focus(Pane::Grammar);
                }
                if !if action == Action::FindPrevious {
                    self.editor().find_previous(&query)
                } else {
                    self.editor().find_next(&query)
                } {
                    self.say("There is no match.");
                }
            }
        }
    }

    /// Each rule's name as it is written, with its file and its place, from the text as it stands.
    fn heads(&self) -> impl Iterator<Item = (&str, usize, Range<usize>)> {
        let files = self.document.files.iter().enumerate();
        files.flat_map(|(at, file)| {
            file.editor.syntax.rules.iter().map(move |rule| {
                (
                    &file.editor.text()[rule.head.clone()],
                    at,
                    rule.head.clone(),
                )
            })
        })
    }

    /// The start of a name before the cursor, and the rules' names that go on from it.
    pub fn completions(&self) -> (Range<usize>, Vec<&str>) {
        let editor = &self.document.files[self.document.current].editor;
        let head = editor.cursor().head;
        let word = editor
            .syntax
            .name_at(head)
            .filter(|name| name.start < head)
            .map_or(editor.word_at(head).start, |name| name.start);
        let start = word
            - usize::from(
                editor.text()[..word].ends_with('<')
                    && self.heads().any(|(name, ..)| name.starts_with('<')),
            );
        let typed = &editor.text()[start..head];
        let fits = |name: &&str| {
            *name != typed
                && name
                    .trim_start_matches('<')
                    .get(..typed.trim_start_matches('<').len())
                    .is_some_and(|own| own.eq_ignore_ascii_case(typed.trim_start_matches('<')))
        };
        let mut names: Vec<&str> = self.heads().map(|(name, ..)| name).filter(fits).collect();
        names.sort_unstable_by_key(|name| (!name.starts_with(typed), *name));
        names.dedup();
        (start..head, names)
    }

    pub(super) fn complete(&mut self) {
        let names: Vec<String> = self
            .completions()
            .1
            .into_iter()
            .map(str::to_owned)
            .collect();
        match &names[..] {
            [] => self.say("No other rule's name starts like this."),
            [only] => self.complete_with(only.clone()),
            _ => self.pick(
                "Complete",
                names
                    .into_iter()
                    .map(|name| Choice::new(name.clone(), "", Intent::Complete(name)))
                    .collect(),
            ),
        }
    }

    pub(super) fn complete_with(&mut self, name: String) {
        let typed = self.completions().0;
        self.edit(|editor| editor.replace(Change::Single, vec![(typed, name)]));
    }

    pub(super) fn go_to_definition(&mut self) {
        let editor = &self.document.files[self.document.current].editor;
        let Some(name) = editor
            .syntax
            .name_at(editor.cursor().head)
            .map(|name| &editor.text()[name])
        else {
            return self.say("Put the cursor on a rule's name first.");
        };
        let bare = |name: &str| name.replace(['<', '>', ' '], "");
        let found = self
            .heads()
            .find(|(own, ..)| bare(own) == bare(name))
            .map(|(_, file, head)| (file, head));
        match found {
            Some((file, head)) => self.go_to(file, head.start),
            None => self.say(format!("`{name}` is not defined.")),
        }
    }

    fn go_to(&mut self, file: usize, offset: usize) {
        self.set_focus(Pane::Grammar);
        self.document.current = file;
        self.editor().select(Cursor::at(offset));
    }

    /// The buffer that a diagnostic is in, and its bytes there.
    pub fn locate(&self, diagnostic: &Diagnostic) -> Option<(usize, Range<usize>)> {
        let (span, sources) = (
            diagnostic.span?,
            &self.results.compiled.as_ref()?.reading.sources,
        );
        Some((
            self.document
                .files
                .iter()
                .position(|file| file.name == sources.name(span.file))?,
            span.range(),
        ))
    }

    /// Goes round the gravest kind of problem that there is.
    pub(super) fn next_problem(&mut self) {
        let gravest = self
            .results
            .diagnostics()
            .map(|diagnostic| diagnostic.severity)
            .min()
            .unwrap_or(Severity::Note);
        let here = (
            self.document.current,
            self.document.files[self.document.current]
                .editor
                .cursor()
                .head,
        );
        let places = self
            .results
            .diagnostics()
            .filter(|diagnostic| diagnostic.severity == gravest)
            .filter_map(|diagnostic| self.locate(diagnostic));
        match places
            .map(|(file, bytes)| (file, bytes.start))
            .min_by_key(|place| (*place <= here, *place))
        {
            Some((file, offset)) => self.go_to(file, offset),
            None => self.say("The grammar has no problem to go to."),
        }
    }
}
