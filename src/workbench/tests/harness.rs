//! The workbench with no terminal and no thread, for tests to drive.

use std::path::Path;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyEvent};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::Style;
use tempfile::TempDir;

use crate::files::Project;
use crate::workbench::action::Action;
use crate::workbench::app::App;
use crate::workbench::clipboard::Delivery;
use crate::workbench::config::Config;
use crate::workbench::keys::Key;
use crate::workbench::main_loop;
use crate::workbench::model::{Effect, FileWork, Message};
use crate::workbench::worker::Worker;

/// Each effect is carried out before the next event, and its results are delivered then too, unless
/// they are held back.
pub struct Bench {
    pub app: App,
    worker: Worker,
    pub size: (u16, u16),
    pub copied: Option<String>,
    /// The results that are being held back, if any are to be.
    pub held: Option<Vec<Message>>,
    /// The file work that has piled up, if the disk is stalled.
    stalled: Option<Vec<Effect>>,
    pub folder: TempDir,
}

impl Bench {
    /// Opens the first file, or `math` if there is none.
    pub fn new(files: &[(&str, &str)], size: (u16, u16)) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let path = files
            .first()
            .map_or("math".into(), |(name, _)| folder.path().join(name));
        Self::of(Project::open(&path).unwrap(), folder, size)
    }

    /// Opens a file that does not exist yet.
    pub fn begin(name: &str, size: (u16, u16)) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let project = Project::begin(&folder.path().join(name)).unwrap();
        Self::of(project, folder, size)
    }

    fn of(mut project: Project, folder: TempDir, size: (u16, u16)) -> Self {
        project.workbook.set_seed(Some(1));
        let app = App::new(project, Config::load(None, None, None).unwrap());
        let mut bench = Self {
            app,
            worker: Worker::default(),
            size,
            copied: None,
            held: None,
            stalled: None,
            folder,
        };
        bench.send(Event::Resize(size.0, size.1));
        bench
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        self.deliver(vec![Message::Input(event)])
    }

    pub fn deliver(&mut self, mut messages: Vec<Message>) -> &mut Self {
        loop {
            for message in messages {
                self.app.receive(message);
            }
            let effects = self.app.effects();
            messages = self.perform(effects);
            if messages.is_empty() {
                self.screen();
                return self;
            }
        }
    }

    /// Does the work of the other threads, and gives what is to be delivered now.
    fn perform(&mut self, effects: Vec<Effect>) -> Vec<Message> {
        let mut messages = Vec::new();
        for effect in effects {
            match (effect, &mut self.stalled) {
                (effect @ Effect::File(_), Some(stalled)) => stalled.push(effect),
                (Effect::File(FileWork::Run(work)), None) => messages.push(work()),
                (effect, _) => {
                    let results = self.compute(effect);
                    self.held.as_mut().unwrap_or(&mut messages).extend(results);
                }
            }
        }
        messages
    }

    fn compute(&mut self, effect: Effect) -> Vec<Message> {
        let mut results = Vec::new();
        match effect {
            Effect::Work(job) => {
                let mut send = |update| results.push(Message::Update(job.revision, update));
                self.worker.work(&job, &mut send);
            }
            Effect::Task(task) => results.push(task()),
            Effect::Copy(clip) => {
                self.copied = Some(clip.text.clone());
                results.push(Message::Copied(clip, Delivery::Terminal));
            }
            Effect::Record(_) | Effect::File(_) => {}
        }
        results
    }

    /// Lets more time pass than anything waits for.
    pub fn wait(&mut self) -> &mut Self {
        self.app.tick(Instant::now() + Duration::from_secs(5));
        self.deliver(Vec::new())
    }

    /// From now on, no file work is done until [`Self::resume_disk`].
    pub fn stall_disk(&mut self) -> &mut Self {
        self.stalled.get_or_insert_default();
        self
    }

    /// Does the file work that has piled up, but not what that leads to.
    pub fn advance_disk(&mut self) -> &mut Self {
        let piled_up = self.stalled.take().unwrap_or_default();
        let messages = self.perform(piled_up);
        self.stall_disk().deliver(messages)
    }

    pub fn resume_disk(&mut self) -> &mut Self {
        let piled_up = self.stalled.take().unwrap_or_default();
        let messages = self.perform(piled_up);
        self.deliver(messages)
    }

    /// From now on, no result but file work's reaches the workbench until [`Self::release`].
    pub fn hold(&mut self) -> &mut Self {
        self.held.get_or_insert_default();
        self
    }

    /// Delivers the results that were held back, late and in their order.
    pub fn release(&mut self) -> &mut Self {
        let held = self.held.take().unwrap_or_default();
        self.deliver(held)
    }

    /// Answers a question for a path with a file in the test's folder.
    pub fn name(&mut self, file: &str) -> &mut Self {
        let path = self.folder.path().join(file);
        self.paste(path.to_str().unwrap()).press("enter")
    }

    pub fn key(&mut self, Key { code, modifiers }: Key) -> &mut Self {
        self.send(Event::Key(KeyEvent::new(code, modifiers)))
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        keys.split(' ')
            .fold(self, |bench, key| bench.key(Key::parse(key).unwrap()))
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.send(Event::Paste(text.to_owned()))
    }

    pub fn command(&mut self, action: Action) -> &mut Self {
        self.press("ctrl+p")
            .paste(action.entry().title)
            .press("enter")
    }

    /// Replaces the expression, from the grammar pane, and returns there.
    pub fn check(&mut self, text: &str) -> &mut Self {
        self.press("tab tab ctrl+a")
            .paste(text)
            .press("shift+tab shift+tab")
    }

    fn buffer(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        let drawn = terminal.draw(|frame| main_loop::draw(&mut self.app, frame));
        drawn.unwrap().buffer.clone()
    }

    /// The runs of cells that have all that `style` sets, from the top.
    pub fn styled(&mut self, style: Style) -> Vec<String> {
        let buffer = self.buffer();
        let has_style = |cell: &Cell| cell.style().patch(style) == cell.style();
        let runs = buffer.content.split(|cell| !has_style(cell));
        let runs = runs.filter(|run| !run.is_empty());
        runs.map(|run| run.iter().map(Cell::symbol).collect())
            .collect()
    }

    pub fn screen(&mut self) -> String {
        let buffer = self.buffer();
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
    pub fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} in\n{screen}");
        self
    }

    pub fn grammar(&mut self) -> String {
        self.app.model.document.grammar().text().to_owned()
    }

    pub fn expression(&self) -> String {
        self.app.model.document.expression.text().to_owned()
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}

pub const SMALL: (u16, u16) = (80, 24);
pub const LARGE: (u16, u16) = (140, 40);
