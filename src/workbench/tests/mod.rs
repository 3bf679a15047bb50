mod late;
mod recalling;

use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::backend::TestBackend;
use tempfile::TempDir;

use super::action::{ACTIONS, Action};
use super::app::{App, Effect, Message};
use super::clipboard::Delivery;
use super::config::Config;
use super::keys::{Key, Keymap};
use super::popup::Popup;
use super::worker::Worker;
use crate::files::Project;
use crate::generate::Dice;

/// The workbench with no terminal and no thread: each job is done before the next event, and its results
/// are delivered then too, unless they are held back.
struct Bench {
    app: App,
    worker: Worker,
    size: (u16, u16),
    copied: Option<String>,
    /// The results that are being held back, if any are to be.
    held: Option<Vec<Message>>,
    folder: TempDir,
}

impl Bench {
    /// Opens the first file, or `math` if there is none.
    fn new(files: &[(&str, &str)], size: (u16, u16)) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files
            .iter()
            .for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
        let path = files
            .first()
            .map_or("math".into(), |(name, _)| folder.path().join(name));
        let mut project = Project::open(&path).unwrap();
        project.workbook.set_seed(Some(1));
        let app = App::new(project, Config::load(None, None, None).unwrap());
        let mut bench = Self {
            app,
            worker: Worker::default(),
            size,
            copied: None,
            held: None,
            folder,
        };
        bench.send(Event::Resize(size.0, size.1));
        bench
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.deliver(vec![Message::Input(event)])
    }

    fn deliver(&mut self, mut messages: Vec<Message>) -> &mut Self {
        while !messages.is_empty() {
            for message in messages.drain(..) {
                self.app.receive(message);
            }
            for effect in self.app.effects() {
                let results = self.perform(effect);
                self.held.as_mut().unwrap_or(&mut messages).extend(results);
            }
        }
        self.screen();
        self
    }

    /// Does the work of the other threads, and gives what they would send.
    fn perform(&mut self, effect: Effect) -> Vec<Message> {
        let mut results = Vec::new();
        match effect {
            Effect::Work(job) => {
                let revision = job.revision;
                self.worker.work(*job, &mut |update| {
                    results.push(Message::Update(revision, update))
                });
            }
            Effect::Task(task) => results.push(task()),
            Effect::Copy(clip) => {
                self.copied = Some(clip.text.clone());
                results.push(Message::Copied(clip, Delivery::Terminal));
            }
            Effect::Record(_) | Effect::Watch(_) | Effect::Exit => {}
        }
        results
    }

    /// From now on, no result reaches the workbench until [`Self::release`].
    fn hold(&mut self) -> &mut Self {
        self.held.get_or_insert_default();
        self
    }

    /// Delivers the results that were held back, late and in their order.
    fn release(&mut self) -> &mut Self {
        let held = self.held.take().unwrap_or_default();
        self.deliver(held)
    }

    /// Answers a question for a path with a file in the test's folder.
    fn name(&mut self, file: &str) -> &mut Self {
        let path = self.folder.path().join(file);
        self.paste(path.to_str().unwrap()).press("enter")
    }

    fn key(&mut self, Key { code, modifiers }: Key) -> &mut Self {
        self.send(Event::Key(KeyEvent::new(code, modifiers)))
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        keys.split(' ')
            .fold(self, |bench, key| bench.key(Key::parse(key).unwrap()))
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.send(Event::Paste(text.to_owned()))
    }

    fn command(&mut self, action: Action) -> &mut Self {
        self.press("ctrl+p")
            .paste(action.entry().title)
            .press("enter")
    }

    /// Replaces the expression, from the grammar pane, and returns there.
    fn check(&mut self, text: &str) -> &mut Self {
        self.press("tab tab ctrl+a")
            .paste(text)
            .press("shift+tab shift+tab")
    }

    fn screen(&mut self) -> String {
        let mut terminal =
            ratatui::Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        let buffer = terminal
            .draw(|frame| super::panes::draw(&mut self.app, frame))
            .unwrap()
            .buffer;
        let row = |y| {
            (0..self.size.0)
                .map(|x| buffer[(x, y)].symbol())
                .collect::<String>()
        };
        let rows: Vec<String> = (0..self.size.1).map(row).collect();
        assert!(!rows.concat().contains(char::is_control), "{rows:?}");
        rows.join("\n")
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} in\n{screen}");
        self
    }

    fn grammar(&mut self) -> String {
        self.app.document.grammar().text().to_owned()
    }

    fn expression(&self) -> String {
        self.app.document.expression.text().to_owned()
    }

    fn read(&self, name: impl AsRef<Path>) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}

const SMALL: (u16, u16) = (80, 24);
const LARGE: (u16, u16) = (140, 40);

#[test]
fn the_main_screens() {
    insta::assert_snapshot!("start", Bench::new(&[], SMALL).screen());
    insta::assert_snapshot!(
        "stepping",
        Bench::new(&[], LARGE).press("f8 f8 f8 f8").screen()
    );
    insta::assert_snapshot!(
        "rejection",
        Bench::new(&[], LARGE).check("1+*2").press("f6").screen()
    );
    insta::assert_snapshot!(
        "broken",
        Bench::new(&[], SMALL)
            .press("down down")
            .paste("all: exp;")
            .screen()
    );
    insta::assert_snapshot!(
        "drawing",
        Bench::new(&[], SMALL)
            .check("1+2*3")
            .press("tab tab tab a d f2")
            .screen()
    );
    insta::assert_snapshot!(
        "analysis",
        Bench::new(&[], SMALL).press("shift+tab 3 f2").screen()
    );
}

#[test]
fn typed_text_stays_until_a_new_one_is_asked_for_and_that_can_be_undone() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';")], SMALL);
    bench
        .check("ab")
        .shows("✗")
        .press("end left")
        .paste(" 'b'?")
        .shows("✓ parses");
    assert_eq!(bench.expression(), "ab");
    bench
        .check("b")
        .press("ctrl+g")
        .shows("✓ parses")
        .press("tab tab ctrl+z");
    assert_eq!(bench.expression(), "b");
}

#[test]
fn the_trees_of_an_ambiguous_text_are_paged() {
    let mut bench = Bench::new(&[("g.txt", "E -> E + E | a")], LARGE);
    bench.check("a+a+a+a").shows("5 trees").press("tab tab tab");
    let trees: std::collections::BTreeSet<_> = (0..5)
        .map(|_| {
            bench
                .press("n")
                .app
                .results
                .trees()
                .unwrap()
                .concrete
                .tree
                .lisp()
        })
        .collect();
    assert_eq!(trees.len(), 5);
}

#[test]
fn editing_with_several_cursors_replacing_and_undoing() {
    let mut bench = Bench::new(&[("g.g4", "ab: '日本' ab | 'x';")], SMALL);
    assert_eq!(
        bench.press("ctrl+d ctrl+d").paste("s").grammar(),
        "s: '日本' s | 'x';"
    );
    bench
        .press("esc ctrl+r ctrl+x")
        .paste("'(.)'")
        .press("tab")
        .paste("'$1$1y'")
        .press("ctrl+a esc");
    assert_eq!(bench.grammar(), "s: '日本' s | 'xxy';");
    assert_eq!(
        bench.press("ctrl+z ctrl+z").grammar(),
        "ab: '日本' ab | 'x';"
    );
    assert_eq!(
        bench.press("ctrl+y ctrl+a ctrl+c").copied.as_deref(),
        Some("s: '日本' s | 'x';")
    );
}

#[test]
fn normalizing_is_one_edit() {
    let mut bench = Bench::new(&[("g.txt", "S -> a S b | c\n")], SMALL);
    assert_ne!(
        bench
            .command(Action::Normalize)
            .press("end enter")
            .grammar(),
        "S -> a S b | c\n"
    );
    assert_eq!(
        bench.shows("✓ parses").press("ctrl+z").grammar(),
        "S -> a S b | c\n"
    );
}

#[test]
fn a_test_is_made_of_the_text_runs_on_each_edit_and_is_saved() {
    let workbook = "version = 1 # mine\n[grammar]\npath = 'g.g4'\n";
    let mut bench = Bench::new(&[("w.toml", workbook), ("g.g4", "s: 'a';\r\n")], LARGE);
    bench
        .press("ctrl+t enter")
        .shows("1/1")
        .press("end left")
        .paste(" 'b'")
        .shows("0/1")
        .press("ctrl+s");
    assert_eq!(bench.read("g.g4"), "s: 'a' 'b';\r\n");
    assert!(
        bench.read("w.toml").starts_with(workbook)
            && bench.read("w.toml").contains("[[tests]]\ntext = \"a\"")
    );
}

#[test]
fn a_failed_save_keeps_the_buffer_and_quitting_asks() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';")], LARGE);
    std::fs::remove_dir_all(bench.folder.path()).unwrap();
    assert_eq!(
        bench
            .paste("t")
            .press("ctrl+s")
            .shows("cannot write")
            .press("ctrl+q")
            .shows("[S]ave")
            .grammar(),
        "ts: 'a';"
    );
}

#[test]
fn a_save_does_not_replace_what_another_editor_wrote_even_if_that_has_an_error() {
    let workbook = "version = 1\n[grammar]\nsource = \"s: 'a';\"\n";
    let (mut bench, theirs) = (
        Bench::new(&[("w.toml", workbook)], LARGE),
        format!("{workbook}typo = 1\n"),
    );
    std::fs::write(bench.folder.path().join("w.toml"), &theirs).unwrap();
    bench
        .press("ctrl+s")
        .shows("typo")
        .paste("t")
        .press("ctrl+s r k")
        .shows("Another program");
    assert_eq!(
        (bench.read("w.toml"), bench.grammar()),
        (theirs, "ts: 'a';".to_owned())
    );
    assert!(
        bench
            .press("ctrl+k ctrl+s")
            .read("w.toml")
            .contains("ts: 'a';")
    );
}

#[test]
fn a_deleted_file_counts_as_unsaved() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';")], LARGE);
    let path = bench.folder.path().join("g.g4");
    std::fs::remove_file(&path).unwrap();
    bench.app.receive(Message::Disk(vec![path]));
    bench.app.tick(Instant::now() + Duration::from_secs(1));
    assert_eq!(
        bench.shows("deleted").press("ctrl+q s").read("g.g4"),
        "s: 'a';"
    );
}

#[test]
fn saving_an_exported_module_keeps_the_code_that_was_added_or_changed() {
    let module = include_str!("../../../tests/fixtures/exported.rs");
    for module in [
        format!("{module}fn mine() {{}}\n"),
        module.replace("pub fn parse", "fn mine() {}\npub fn parse"),
    ] {
        let saved = Bench::new(&[("p.rs", &module)], LARGE)
            .paste("// \"## new\n")
            .press("ctrl+s")
            .read("p.rs");
        assert!(
            saved.contains("fn mine") && saved.contains("// \"## new") && saved.contains("\"###;"),
            "{saved}"
        );
    }
}

#[test]
fn a_parser_grammar_that_is_saved_elsewhere_takes_its_lexer_along() {
    let lexer = "lexer grammar L; A: 'a';";
    let mut bench = Bench::new(
        &[
            ("P.g4", "parser grammar P; options {tokenVocab=L;} s: A;"),
            ("L.g4", lexer),
        ],
        LARGE,
    );
    let path = bench.folder.path().join("sub/P.g4");
    std::fs::create_dir(path.parent().unwrap()).unwrap();
    bench
        .command(Action::SaveGrammarAs)
        .paste(path.to_str().unwrap())
        .press("enter")
        .shows("✓ parses");
    assert_eq!(bench.read("sub/L.g4"), lexer);
}

#[test]
fn control_characters_are_shown_as_symbols_and_an_idle_workbench_has_no_deadline() {
    let mut bench = Bench::new(&[("g.g4", r"s: '\u001b[2J';")], SMALL);
    assert_eq!(bench.shows("␛[2J").app.deadline(), None);
}

#[test]
fn the_shipped_themes_load_and_clashing_keys_do_not() {
    for theme in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/themes")).unwrap() {
        Config::load(
            None,
            theme.unwrap().path().file_stem().unwrap().to_str(),
            None,
        )
        .unwrap();
    }
    let keymap = |toml: &str| Keymap::with(&toml::from_str::<BTreeMap<_, _>>(toml).unwrap());
    assert_eq!(
        keymap("generate = ['f9']").unwrap().hint(Action::Generate),
        "F9"
    );
    for toml in [
        "generate = ['ctrl+s']",
        "generate = ['x']",
        "generat = ['f9']",
        "generate = ['hyper+x']",
    ] {
        assert!(keymap(toml).is_err(), "{toml}");
    }
}

/// [`Bench::screen`] also checks that no control character reaches the terminal.
#[test]
fn random_keys_pastes_clicks_and_resizes_cause_no_panic() {
    const PASTES: [&str; 8] = [
        "",
        "\n\n",
        "x: 'é日' x?;",
        "e\u{301}\t👩‍💻",
        "\x1b[2J\0",
        "(1+",
        "/*",
        "a\r\nb",
    ];
    let keys = ACTIONS
        .iter()
        .flat_map(|entry| entry.keys)
        .flat_map(|(_, keys)| keys.split_whitespace());
    let more =
        "enter enter tab tab esc backspace delete shift+left shift+down shift+end ' ( | ; * 9 é";
    let keys: Vec<Key> = keys
        .chain(more.split(' '))
        .map(|key| Key::parse(key).unwrap())
        .collect();
    let cases = std::env::var("GRAMLAB_CASES").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..12 * cases {
        let builtin = crate::workbook::BUILTINS[seed as usize % crate::workbook::BUILTINS.len()];
        let (mut bench, mut dice) = (
            Bench::new(&[(builtin.file, builtin.source)], SMALL),
            Dice::new(seed),
        );
        for _ in 0..400 {
            let mut below = |bound: usize| dice.below(bound as u64) as usize;
            // An answer to a question for a path would write a file outside the test's folder.
            if matches!(&bench.app.popup, Some(Popup::Prompt(prompt)) if prompt.purpose.is_path()) {
                bench.key(Key {
                    code: KeyCode::Esc,
                    modifiers: KeyModifiers::NONE,
                });
                continue;
            }
            match below(20) {
                0 => drop(bench.paste(PASTES[below(PASTES.len())])),
                1 => {
                    bench.size = (
                        [0, 1, 9, 40, 80, 200][below(6)],
                        [0, 1, 5, 12, 24, 60][below(6)],
                    );
                    bench.send(Event::Resize(bench.size.0, bench.size.1));
                }
                2 => bench.app.tick(Instant::now() + Duration::from_secs(5)),
                3 if bench.held.is_some() => drop(bench.release()),
                3 => drop(bench.hold()),
                4..=8 => {
                    use MouseEventKind::{Down, Drag, Moved, ScrollDown, ScrollRight, ScrollUp};
                    let left = MouseButton::Left;
                    let kind = [
                        Down(left),
                        Down(left),
                        Drag(left),
                        Moved,
                        ScrollDown,
                        ScrollUp,
                        ScrollRight,
                    ][below(7)];
                    let modifiers =
                        [KeyModifiers::NONE, KeyModifiers::ALT, KeyModifiers::SHIFT][below(3)];
                    let (column, row) = (
                        below(usize::from(bench.size.0) + 2) as u16,
                        below(usize::from(bench.size.1) + 2) as u16,
                    );
                    bench.send(Event::Mouse(MouseEvent {
                        kind,
                        column,
                        row,
                        modifiers,
                    }));
                }
                _ => {
                    let key = keys[below(keys.len())];
                    if key != Key::parse("ctrl+q").unwrap() {
                        bench.key(key);
                    }
                }
            }
        }
    }
}
