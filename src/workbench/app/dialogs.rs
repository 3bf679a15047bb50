//! Opens popups, takes their keys, and carries out their answers.

use clap::ValueEnum;
use crossterm::event::{KeyCode, KeyModifiers};

use super::{App, Tab};
use crate::exercise::{ExerciseKind, Order};
use crate::generate::Field;
use crate::notation::Notation;
use crate::report::tree::{Form, TreeKind};
use crate::source::words::clipped;
use crate::tree::Treatment;
use crate::workbench::action::{ACTIONS, Action, Scope};
use crate::workbench::keys::Key;
use crate::workbench::paint::line;
use crate::workbench::popup::{
    Choice, Input, Intent, Pages, Picker, Popup, Prompt, Purpose, Target, expanded,
};
use crate::workbench::theme::{Role, Theme};
use crate::workbook::{BUILTINS, Expectation, Expression};

const WELCOME: [&str; 4] = [
    "Edit the grammar or the constraints on the left, and the expression, its tree and its trace follow at once.",
    "Type in the Expression pane to check a text of your own. Step through the trace to see how a text was made.",
    "^ means Ctrl. Shift with a moving key selects, and Alt+click adds a cursor. The mouse works in every pane.",
    "The name on the right is the one for rebinding a key in config.toml.",
];

impl App {
    pub(super) fn is_asking(&self) -> bool {
        matches!(self.popup, Some(Popup::Question(..)))
    }

    pub(super) fn pick(&mut self, title: &str, choices: Vec<Choice>) {
        self.popup = Some(Popup::Picker(Box::new(Picker::new(title, choices))));
    }

    pub(super) fn question(&mut self, text: String, answers: Vec<(&'static str, Intent)>) {
        self.popup = Some(Popup::Question(text, answers));
    }

    pub(super) fn ask(&mut self, purpose: Purpose) {
        let (title, text, note) = match &purpose {
            Purpose::Open => (
                "Open".to_owned(),
                String::new(),
                "A grammar, a workbook (.toml) or an exported parser (.rs). Tab completes.",
            ),
            Purpose::OpenText => ("Open a text".to_owned(), String::new(), "Tab completes."),
            Purpose::Write(target, _) => self.path_prompt(target),
            Purpose::Pool(name) => (
                format!("Pool of {name}"),
                self.pool_text(name),
                "Such as x,y,total or 1..20. Leave it empty for no pool.",
            ),
            Purpose::Row => (
                "Go to position".to_owned(),
                String::new(),
                "The number of tokens, or with no lexer characters, before it.",
            ),
            Purpose::Exercises(order) => (
                "Exercises for each student".to_owned(),
                order.exercises.to_string(),
                "",
            ),
            Purpose::Students(order) => (
                "Students".to_owned(),
                order.students.to_string(),
                "Each gets other exercises, under the same constraints.",
            ),
        };
        let mut prompt = Prompt {
            title,
            input: Input::new(&text),
            purpose,
            note: line(Role::Muted, note),
            paths: Vec::new(),
            selected: None,
        };
        prompt.list_paths();
        self.popup = Some(Popup::Prompt(Box::new(prompt)));
    }

    pub(super) fn open_help(&mut self) {
        let mut lines: Vec<_> = WELCOME.iter().map(|text| line(Role::Text, *text)).collect();
        for (scope, heading) in Scope::ALL {
            lines.extend([line(Role::Text, ""), line(Role::Focus, heading)]);
            for entry in ACTIONS
                .iter()
                .filter(|entry| entry.keys.iter().any(|(own, _)| *own == scope))
            {
                let keys: Vec<String> = self
                    .config
                    .keymap
                    .keys(entry.action, scope)
                    .take(2)
                    .map(|key| key.to_string())
                    .collect();
                let keys = if keys.is_empty() {
                    "(palette)".to_owned()
                } else {
                    keys.join(" ")
                };
                lines.push(vec![
                    (Role::Key, format!("{keys:14}")),
                    (Role::Text, format!("{:45} ", entry.title)),
                    (Role::Muted, entry.name.to_owned()),
                ]);
            }
        }
        self.popup = Some(Popup::Pages(Pages {
            pages: vec![("Help".to_owned(), lines)],
            page: 0,
            top: 0,
            result: None,
        }));
    }

    pub(super) fn open_palette(&mut self) {
        let entries = ACTIONS
            .iter()
            .filter(|entry| entry.action != Action::Palette);
        let key = |action: Action| {
            self.config
                .keymap
                .key(action, &[action.scope()])
                .map_or_else(String::new, |key| key.to_string())
        };
        self.pick(
            "Commands",
            entries
                .map(|entry| Choice::new(entry.title, key(entry.action), Intent::Run(entry.action)))
                .collect(),
        );
    }

    pub(super) fn pick_builtin(&mut self) {
        let choice = |builtin: &crate::workbook::Builtin| {
            Choice::new(
                builtin.name(),
                builtin.about,
                Intent::Guard(Box::new(Intent::OpenBuiltin(*builtin))),
            )
        };
        self.pick("Built-in grammars", BUILTINS.iter().map(choice).collect());
    }

    pub(super) fn pick_expression(&mut self) {
        let document = &self.document;
        let kept = document
            .workbook
            .expressions
            .iter()
            .map(|kept| (kept, "kept, "));
        let earlier = document.history.iter().rev().map(|earlier| (earlier, ""));
        let choice = |(expression, kept): (&Expression, &str)| {
            let detail = match expression.seed {
                Some(seed) => format!("{kept}seed {}", seed.0),
                None => format!("{kept}typed"),
            };
            let intent = Intent::Recall(Box::new(expression.clone()));
            Choice::new(clipped(&expression.text, 200), detail, intent)
        };
        match earlier.chain(kept).map(choice).collect::<Vec<_>>() {
            choices if choices.is_empty() => self.say("There is no earlier expression yet."),
            choices => self.pick("Recall", choices),
        }
    }

    pub(super) fn pick_test(&mut self) {
        let text = self.document.expression.text();
        let test = |expectation| Intent::AddTest(text.to_owned(), expectation);
        let judged = self.results.judged.as_ref();
        let is_current = self.is_present(self.results.judged_at)
            && judged.is_some_and(|judged| *judged.text == *text);
        let tree = self
            .results
            .trees()
            .filter(|trees| is_current && trees.number == 0)
            .map(|trees| trees.concrete.tree.lisp());
        let mut choices = vec![
            Choice::new("It must be accepted", "", test(Expectation::Accepted)),
            Choice::new("It must be rejected", "", test(Expectation::Rejected)),
        ];
        choices.rotate_left(usize::from(self.results.trees().is_none()));
        choices.extend(tree.map(|tree| {
            Choice::new(
                "It must have this exact tree",
                "",
                test(Expectation::Tree(tree)),
            )
        }));
        self.pick("Make a test of this text", choices);
    }

    pub(super) fn ask_to_remove_test(&mut self) {
        if let Some(test) = self.document.workbook.tests.get(self.inspector.test) {
            self.question(
                format!("Remove the test: {}?", test.title()),
                vec![
                    ("Remove", Intent::RemoveTest(self.inspector.test)),
                    ("Cancel", Intent::Nothing),
                ],
            );
        }
    }

    pub(super) fn pick_sheet(&mut self) {
        let title = self
            .results
            .recognizer
            .as_ref()
            .map_or_else(String::new, |recognizer| recognizer.grammar.name.clone());
        let choice = |kind: &ExerciseKind| {
            let order = Order {
                title: title.clone(),
                kind: *kind,
                exercises: 5,
                students: 1,
                seed: self.document.seed,
            };
            Choice::new(
                kind.summary(),
                kind.name(),
                Intent::Ask(Purpose::Exercises(order)),
            )
        };
        self.pick(
            "Kind of exercise",
            ExerciseKind::all().iter().map(choice).collect(),
        );
    }

    pub(super) fn pick_notation(&mut self) {
        let own = Notation::value_variants().iter().map(|notation| {
            Choice::new(
                notation.to_string(),
                "",
                Intent::SetNotation(Some(*notation)),
            )
        });
        self.pick(
            "Notation",
            own.chain([Choice::new(
                "(automatic)",
                "by extension, or else by content",
                Intent::SetNotation(None),
            )])
            .collect(),
        );
    }

    pub(super) fn pick_theme(&mut self) {
        let names = Theme::names(self.config.folder.as_deref());
        self.pick(
            "Theme",
            names
                .into_iter()
                .map(|name| Choice::new(name.clone(), "", Intent::SetTheme(name)))
                .collect(),
        );
    }

    pub(super) fn pick_file(&mut self) {
        let files = self.document.files.iter().enumerate();
        match self.document.files.len() {
            1 => self.say("This grammar has only one file."),
            2 => self.document.current = 1 - self.document.current,
            _ => self.pick(
                "File",
                files
                    .map(|(at, file)| {
                        Choice::new(
                            &file.name,
                            if file.is_changed() { "unsaved" } else { "" },
                            Intent::SwitchFile(at),
                        )
                    })
                    .collect(),
            ),
        }
    }

    pub(super) fn pick_treatment(&mut self) {
        let Some((trees, (_, map))) = self.results.trees().zip(self.figure()) else {
            return;
        };
        let (tree, node) = (
            &trees.concrete.tree,
            map.origins[self.tree.selected] as usize,
        );
        let Some(name) = tree
            .name_of(node)
            .or(tree.name_of(trees.concrete.map.parents[node] as usize))
            .map(str::to_owned)
        else {
            return;
        };
        let treatments = [
            ("A leaf", "with its text for a label", Some(Treatment::Leaf)),
            ("A piece", "of its parent's label", Some(Treatment::Piece)),
            (
                "A node",
                "with pieces and children of its own",
                Some(Treatment::Node),
            ),
            ("Hidden", "", Some(Treatment::Hidden)),
            ("(automatic)", "", None),
        ];
        let choices = treatments.map(|(label, detail, treatment)| {
            Choice::new(label, detail, Intent::Treat(name.clone(), treatment))
        });
        self.pick(&format!("In the abstract tree, {name} is"), choices.into());
    }

    pub(super) fn pick_tree_form(&mut self) {
        if self.results.trees().is_none() {
            return self.say("There is no tree to export.");
        }
        let forms = [
            ("SVG", Form::Svg),
            ("LaTeX forest (needs amssymb)", Form::Forest),
            ("Graphviz DOT", Form::Dot),
            ("JSON", Form::Json),
            ("Outline", Form::Outline),
        ];
        let forms = forms
            .into_iter()
            .chain([if self.tree.kind == TreeKind::Abstract {
                ("Expression Tutor", Form::Tutor)
            } else {
                ("Lisp", Form::Lisp)
            }]);
        let choice = |(label, form)| {
            Choice::new(
                label,
                "",
                Intent::Ask(Purpose::Write(
                    Target::Tree(form),
                    Box::new(Intent::Nothing),
                )),
            )
        };
        self.pick("Export the tree as", forms.map(choice).collect());
    }

    pub(super) fn paste_in_popup(&mut self, text: &str) {
        match &mut self.popup {
            Some(Popup::Picker(picker)) => {
                picker.input.paste(text);
                picker.narrow();
            }
            Some(Popup::Prompt(prompt)) => {
                prompt.input.paste(text);
                prompt.list_paths();
            }
            _ => {}
        }
    }

    pub(super) fn choose_in_popup(&mut self, at: usize) {
        match self.popup.take() {
            Some(Popup::Picker(picker)) => match picker.intent(at) {
                Some(intent) => self.fulfil(intent),
                None => self.popup = Some(Popup::Picker(picker)),
            },
            Some(Popup::Question(_, answers)) => answers
                .into_iter()
                .nth(at)
                .into_iter()
                .for_each(|(_, intent)| self.fulfil(intent)),
            Some(Popup::Prompt(mut prompt)) => {
                prompt.selected = Some(at);
                self.answer(prompt);
            }
            other => self.popup = other,
        }
    }

    pub(super) fn press_in_popup(&mut self, key: Key) {
        let moved = |at: usize, count: usize| {
            match key.code {
                KeyCode::Up => Some(at.saturating_sub(1)),
                KeyCode::Down => Some(at + 1),
                KeyCode::PageUp => Some(at.saturating_sub(10)),
                KeyCode::PageDown => Some(at + 10),
                _ => None,
            }
            .map(|at| at.min(count.saturating_sub(1)))
        };
        match (&mut self.popup, key.code) {
            (Some(Popup::Question(_, answers)), code) => {
                let starts = |(label, intent): &(&str, Intent)| {
                    matches!(code, KeyCode::Char(c) if label.starts_with(c.to_ascii_uppercase()))
                        && key.modifiers.contains(KeyModifiers::CONTROL) == intent.needs_control()
                };
                let chosen = if code == KeyCode::Esc {
                    answers.len().checked_sub(1)
                } else {
                    answers.iter().position(starts)
                };
                chosen.into_iter().for_each(|at| self.choose_in_popup(at));
            }
            (_, KeyCode::Esc) | (Some(Popup::Pages(_)), KeyCode::F(1) | KeyCode::Char('q')) => {
                self.popup = None
            }
            (Some(Popup::Picker(picker)), KeyCode::Enter) => {
                let selected = picker.selected;
                self.choose_in_popup(selected);
            }
            (Some(Popup::Picker(picker)), _) => match moved(picker.selected, picker.count()) {
                Some(at) => picker.selected = at,
                None => {
                    picker.input.press(key);
                    picker.narrow();
                }
            },
            (Some(Popup::Prompt(_)), KeyCode::Enter) => {
                if let Some(Popup::Prompt(prompt)) = self.popup.take() {
                    self.answer(prompt);
                }
            }
            (Some(Popup::Prompt(prompt)), KeyCode::Tab) => prompt.complete(),
            (Some(Popup::Prompt(prompt)), _) => {
                match moved(prompt.selected.unwrap_or(0), prompt.paths.len()) {
                    Some(at) => {
                        prompt.selected = prompt
                            .paths
                            .first()
                            .map(|_| prompt.selected.map_or(0, |_| at))
                    }
                    None => {
                        prompt.input.press(key);
                        prompt.list_paths();
                    }
                }
            }
            (Some(Popup::Pages(pages)), KeyCode::Enter) => {
                if let Some(text) = pages.result.take() {
                    self.apply_normal_form(&text);
                }
                self.popup = None;
            }
            (Some(Popup::Pages(pages)), code) => {
                (pages.page, pages.top) = match code {
                    KeyCode::Left => (pages.page.saturating_sub(1), 0),
                    KeyCode::Right | KeyCode::Char(' ') => {
                        ((pages.page + 1).min(pages.pages.len() - 1), 0)
                    }
                    KeyCode::Home => (0, 0),
                    KeyCode::End => (
                        pages.pages.len() - 1,
                        if pages.pages.len() > 1 {
                            0
                        } else {
                            usize::MAX / 2
                        },
                    ),
                    _ => (
                        pages.page,
                        moved(pages.top, usize::MAX).unwrap_or(pages.top),
                    ),
                };
            }
            (None, _) => {}
        }
    }

    /// Takes a typed line, or asks again.
    fn answer(&mut self, mut prompt: Box<Prompt>) {
        if prompt.selected.is_some() {
            prompt.complete();
        }
        let text = prompt.input.text().trim().to_owned();
        let (path, number) = (expanded(&text), text.parse::<usize>().ok());
        let is_folder = prompt.purpose.is_path() && (text.is_empty() || path.is_dir());
        let fault = match (prompt.purpose.clone(), number.filter(|number| *number > 0)) {
            _ if is_folder => "Name a file.",
            (Purpose::Open, _) => return self.guard(Intent::Open(path)),
            (Purpose::OpenText, _) => return self.open_text(&path),
            (Purpose::Write(target, then), _) => return self.write_if_free(target, path, *then),
            (Purpose::Pool(name), _) => return self.set_pool(name, &text),
            (Purpose::Row, _) if number.is_some() => return self.go_to_row(number.unwrap_or(0)),
            (Purpose::Exercises(order), Some(exercises)) => {
                return self.ask(Purpose::Students(Order { exercises, ..order }));
            }
            (Purpose::Students(order), Some(students)) => {
                return self.ask(Purpose::Write(
                    Target::Sheet(Order { students, ..order }),
                    Box::new(Intent::Nothing),
                ));
            }
            _ => "Type a whole number.",
        };
        prompt.note = line(if is_folder { Role::Muted } else { Role::Error }, fault);
        self.popup = Some(Popup::Prompt(prompt));
    }

    pub(super) fn fulfil(&mut self, intent: Intent) {
        match intent {
            Intent::Nothing => {}
            Intent::Run(action) => self.run(action),
            Intent::Guard(then) => self.guard(*then),
            Intent::SaveThen(then) => self.save_all(*then),
            Intent::Exit => self.end(None),
            Intent::Open(path) => self.open(crate::files::Project::open(&path)),
            Intent::OpenBuiltin(builtin) => self.open(Ok(crate::files::Project::of(builtin))),
            Intent::Ask(purpose) => self.ask(purpose),
            Intent::Write(target, path, then) => self.write(target, path, *then),
            Intent::Reload(path) => _ = self.reload(&path),
            Intent::KeepMine(path) => self.keep_mine(&path),
            Intent::Restore(orphan) => self.restore(&orphan),
            Intent::Discard(orphan) => orphan.discard(),
            Intent::SetStart(start) => self.set_start(start),
            Intent::ToggleInclude(name) => self.toggle_rule(Field::Include, name),
            Intent::ToggleExclude(name) => self.toggle_rule(Field::Exclude, name),
            Intent::Recall(expression) => self.recall(&expression.text, expression.recipe()),
            Intent::Complete(name) => self.complete_with(name),
            Intent::SwitchFile(at) => self.document.current = at.min(self.document.files.len() - 1),
            Intent::SetTheme(name) => match Theme::load(&name, self.config.folder.as_deref()) {
                Ok(theme) => {
                    self.config.theme = theme;
                    self.say(format!(
                        "To keep it, put theme = \"{name}\" in config.toml."
                    ));
                }
                Err(failure) => self.complain(failure.summary()),
            },
            Intent::SetNotation(notation) => {
                self.document.workbook.grammar.notation = notation;
                self.changed();
            }
            Intent::AddTest(text, expectation) => self.add_test(text, expectation),
            Intent::RemoveTest(at) => {
                let tests = &mut self.document.workbook.tests;
                tests.drain(at.min(tests.len())..(at + 1).min(tests.len()));
                (self.inspector.test, self.results.tests) =
                    (at.min(tests.len().saturating_sub(1)), None);
                self.set_tab(Tab::Tests);
                self.changed();
            }
            Intent::Treat(name, treatment) => {
                self.document.workbook.tree.remove(&name);
                self.document
                    .workbook
                    .tree
                    .extend(treatment.map(|treatment| (name, treatment)));
                self.set_tree_view(TreeKind::Abstract, self.tree.style);
                self.changed();
            }
        }
    }
}
