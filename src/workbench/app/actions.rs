//! What each action does, or who does it.

use super::{App, Effect, Pane, Place, Tab};
use crate::files;
use crate::report::tree::TreeKind;
use crate::source::words::counted;
use crate::transform::Scope as Rules;
use crate::workbench::action::{Action, Scope};
use crate::workbench::clipboard::Clip;
use crate::workbench::editor::{Change, Cursor};
use crate::workbench::popup::{Intent, Purpose, Target};
use crate::workbench::results::TreeStyle;
use crate::workbook::{Expectation, Test};

impl App {
    /// An action of a pane that does not have the focus takes it there.
    pub(super) fn run(&mut self, action: Action) {
        if !matches!(
            action,
            Action::Play | Action::Zoom | Action::NextPane | Action::PreviousPane
        ) {
            self.next_step_at = None;
        }
        match action.scope() {
            Scope::Grammar => self.set_focus(Pane::Grammar),
            Scope::Editors if self.focus != Pane::Expression => self.set_focus(Pane::Grammar),
            Scope::Constraints => self.set_focus(Pane::Constraints),
            Scope::Tree => self.set_focus(Pane::Tree),
            Scope::Chart => self.set_tab(Tab::Chart),
            Scope::Tests => self.set_tab(Tab::Tests),
            Scope::Finding if !self.finder.is_open => {
                return self.open_finder(action == Action::ReplaceAll);
            }
            _ => {}
        }
        let ask_path = |app: &mut Self, target: Target| {
            app.ask(Purpose::Write(target, Box::new(Intent::Nothing)))
        };
        match action {
            Action::Help => self.open_help(),
            Action::Palette => self.open_palette(),
            Action::Generate => self.generate(files::random_seed()),
            Action::NextPane => {
                self.set_focus(Pane::ALL[(self.focus as usize + 1) % Pane::ALL.len()])
            }
            Action::PreviousPane => self.set_focus(
                Pane::ALL[(self.focus as usize + Pane::ALL.len() - 1) % Pane::ALL.len()],
            ),
            Action::Save => self.save(),
            Action::Quit => self.quit(),
            Action::Zoom => {
                self.is_zoomed = !self.is_zoomed;
                self.follow_all();
            }
            Action::Open => self.ask(Purpose::Open),
            Action::OpenBuiltin => self.pick_builtin(),
            Action::OpenText => self.ask(Purpose::OpenText),
            Action::SaveGrammarAs => ask_path(self, Target::Grammar),
            Action::SaveWorkbookAs => ask_path(self, Target::Workbook),
            Action::SaveText => self.save_text(Intent::Nothing),
            Action::SaveTextAs => ask_path(self, Target::Text),
            Action::ExportParser => ask_path(self, Target::Parser),
            Action::Recall => self.pick_expression(),
            Action::Keep => self.keep_expression(),
            Action::AddTest => self.pick_test(),
            Action::Sheet => self.pick_sheet(),
            Action::Normalize => self.normalize(Rules::ParserRules),
            Action::NormalizeAll => self.normalize(Rules::AllRules),
            Action::Notation => self.pick_notation(),
            Action::SkipWhitespace => {
                self.document.workbook.grammar.skip_whitespace ^= true;
                self.changed();
                self.say(if self.document.workbook.grammar.skip_whitespace {
                    "A grammar without a lexer now skips spaces."
                } else {
                    "Spaces count again."
                });
            }
            Action::Theme => self.pick_theme(),
            Action::NextProblem => self.next_problem(),
            Action::NextTab => {
                self.set_tab([Tab::Chart, Tab::Analysis, Tab::Tests, Tab::Trace][self.tab as usize])
            }
            Action::ShowTrace => self.go_to_tab(Tab::Trace),
            Action::ShowChart => self.go_to_tab(Tab::Chart),
            Action::ShowAnalysis => self.go_to_tab(Tab::Analysis),
            Action::ShowTests => self.go_to_tab(Tab::Tests),
            Action::Undo | Action::Redo => self.undo(action),
            Action::Find | Action::Replace => self.open_finder(action == Action::Replace),
            Action::FindNext | Action::FindPrevious | Action::ReplaceAll | Action::ToggleRegex => {
                self.find(action)
            }
            Action::Copy | Action::Cut => self.copy(action),
            Action::Paste => self.paste(&self.clipboard.clone()),
            Action::SelectAll => self.editor().select(Cursor::over(0..usize::MAX)),
            Action::AddCursor if !self.editor().add_next_occurrence() => {
                self.say("There is no other occurrence.")
            }
            Action::AddCursor => {}
            Action::Complete => self.complete(),
            Action::Definition => self.go_to_definition(),
            Action::Fold => {
                let offset = self.editor().cursor().head;
                if !self.editor().toggle_fold(offset) {
                    self.say("Only a rule of several lines can be folded.");
                }
            }
            Action::FoldAll => self.editor().toggle_all_folds(),
            Action::SwitchFile => self.pick_file(),
            Action::StepForward
            | Action::StepBack
            | Action::StepOver
            | Action::StepFirst
            | Action::StepLast
            | Action::Play => self.step(action),
            Action::Change => self.change_entry(),
            Action::Increase => self.nudge(1),
            Action::Decrease => self.nudge(-1),
            Action::FoldNode => self.toggle_node(self.tree.selected),
            Action::StepAtNode => self.step_at_node(),
            Action::SwitchTree => self.set_tree_view(
                if self.tree.kind == TreeKind::Concrete {
                    TreeKind::Abstract
                } else {
                    TreeKind::Concrete
                },
                self.tree.style,
            ),
            Action::SwitchDrawing => self.set_tree_view(
                self.tree.kind,
                if self.tree.style == TreeStyle::Outline {
                    TreeStyle::Drawing
                } else {
                    TreeStyle::Outline
                },
            ),
            Action::NextTree => self.page_trees(1),
            Action::PreviousTree => self.page_trees(-1),
            Action::Treat => self.pick_treatment(),
            Action::ExportTree => self.pick_tree_form(),
            Action::NextRow | Action::PreviousRow | Action::FirstRow | Action::LastRow => {
                self.move_in_chart(action)
            }
            Action::GoToRow => self.ask(Purpose::Row),
            Action::ShowTest => {
                let text = self
                    .document
                    .workbook
                    .tests
                    .get(self.inspector.test)
                    .map(|test| test.text.clone());
                text.into_iter().for_each(|text| self.recall(&text, None));
            }
            Action::RemoveTest => self.ask_to_remove_test(),
            Action::Cancel => self.cancel(),
            Action::Up
            | Action::Down
            | Action::Left
            | Action::Right
            | Action::WordLeft
            | Action::WordRight
            | Action::Home
            | Action::End
            | Action::Top
            | Action::Bottom
            | Action::PageUp
            | Action::PageDown => match self.focus {
                Pane::Grammar | Pane::Expression => self.move_cursor(action, false),
                Pane::Constraints => self.move_in_form(action),
                Pane::Tree => self.move_in_tree(action),
                Pane::Inspector => self.move_in_inspector(action),
            },
        }
    }

    pub(super) fn set_focus(&mut self, pane: Pane) {
        if std::mem::replace(&mut self.focus, pane) != pane {
            (self.finder.is_open, self.form.is_fresh) = (false, true);
        }
    }

    pub(super) fn set_tab(&mut self, tab: Tab) {
        if std::mem::replace(&mut self.tab, tab) != tab {
            (self.inspector.top, self.inspector.follows) = (0, true);
            self.results.chart = None;
            if tab == Tab::Chart {
                self.place = Place::Whole;
            }
            self.changed();
        }
        if self.is_zoomed {
            self.set_focus(Pane::Inspector);
        }
    }

    fn cancel(&mut self) {
        let has_selection = matches!(self.focus, Pane::Grammar | Pane::Expression)
            && (self.editor().cursors().len() > 1 || !self.editor().cursor().range().is_empty());
        if self.task.is_some() {
            self.cancel_task();
            self.say("Cancelled.");
        } else if has_selection {
            let head = self.editor().cursor().head;
            self.editor().select(Cursor::at(head));
        } else if self.place != Place::Whole {
            self.place = Place::Whole;
        } else {
            self.is_zoomed = false;
        }
    }

    fn copy(&mut self, action: Action) {
        let selected = if matches!(self.focus, Pane::Grammar | Pane::Expression) {
            self.editor().copied()
        } else {
            String::new()
        };
        if action == Action::Cut && !selected.is_empty() {
            self.edit(|editor| editor.insert(""));
        }
        let is_whole = selected.is_empty() && self.focus != Pane::Grammar;
        let text = if is_whole {
            self.document.expression.text().to_owned()
        } else {
            selected
        };
        if text.is_empty() {
            return self.say(format!(
                "Nothing is selected. {} quits.",
                self.config.keymap.hint(Action::Quit)
            ));
        }
        let name = if is_whole {
            "the expression".to_owned()
        } else {
            counted(text.chars().count(), "character")
        };
        self.clipboard.clone_from(&text);
        self.effects.push(Effect::Copy(Clip {
            revision: self.revision,
            text,
            name,
        }));
    }

    /// A new expression, which takes the place of a typed text too.
    pub(super) fn generate(&mut self, seed: u64) {
        self.remember_expression();
        if std::mem::take(&mut self.document.is_typed) {
            self.say(format!(
                "{} in the Expression pane brings your text back.",
                self.config.keymap.hint(Action::Undo)
            ));
        }
        (self.document.seed, self.replacement, self.tree.number) = (seed, Change::Single, 0);
        self.form.show_seed(seed);
        self.changed();
    }

    fn go_to_tab(&mut self, tab: Tab) {
        self.set_focus(Pane::Inspector);
        self.set_tab(tab);
    }

    /// A text has one test at most, as a second would repeat or contradict the first.
    pub(super) fn add_test(&mut self, text: String, expectation: Expectation) {
        let tests = &mut self.document.workbook.tests;
        match tests.iter_mut().find(|test| test.text == text) {
            Some(test) => test.expectation = expectation,
            None => tests.push(Test {
                name: None,
                text,
                expectation,
            }),
        }
        let count = counted(tests.len(), "test");
        self.say(format!(
            "The workbook has {count}. {} saves it.",
            self.config.keymap.hint(Action::Save)
        ));
        self.changed();
    }
}
