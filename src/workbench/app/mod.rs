//! All state of the workbench. Messages change it, and it asks for what it cannot do itself through effects.

mod actions;
mod constraints;
mod dialogs;
mod disk;
mod document;
mod editing;
mod input;
mod mouse;
mod recalling;
mod saving;
mod stepping;
mod tasks;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub use constraints::{Entry, Form};
pub use document::{Buffer, Document};
pub use editing::Finder;
use fixedbitset::FixedBitSet;
use ratatui::layout::Rect;
pub use stepping::Place;

use super::action::{Action, Scope};
use super::clipboard::{Clip, Delivery};
use super::config::Config;
use super::editor::{Change, Editor};
use super::paint::Line;
use super::popup::{Pages, Popup};
use super::recovery::Snapshot;
use super::results::{Compiled, Judged, Made, TreeStyle, Trees, Update, Verdict};
use super::revision::Revision;
use super::theme::Role;
use super::worker::{Extra, GrammarInput, Job, compile};
use crate::files::Project;
use crate::generate::{Ranges, Refusal};
use crate::recognize::{Chart, Recognizer};
use crate::report::tree::TreeKind;
use crate::source::{Budget, Diagnostic};

pub enum Message {
    Input(crossterm::event::Event),
    Update(Revision, Update),
    Disk(Vec<PathBuf>),
    /// The end of a long job that the user asked for.
    Finished(Revision, Result<tasks::Finding, Diagnostic>, Budget),
    Copied(Clip, Delivery),
    Trouble(String),
    /// The process has to end, with no chance to ask.
    Terminate,
}

pub enum Effect {
    Work(Box<Job>),
    Task(Box<dyn FnOnce() -> Message + Send>),
    Record(Option<Box<Snapshot>>),
    Watch(BTreeSet<PathBuf>),
    Copy(Clip),
    Exit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Grammar,
    Constraints,
    Expression,
    Tree,
    Inspector,
}

impl Pane {
    pub const ALL: [Self; 5] = [
        Self::Grammar,
        Self::Constraints,
        Self::Expression,
        Self::Tree,
        Self::Inspector,
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Trace,
    Chart,
    Analysis,
    Tests,
}

/// The worker's latest answers.
#[derive(Default)]
pub struct Results {
    pub compiled: Option<Arc<Compiled>>,
    /// What `compiled` was made from. An answer stays on the screen until the next one has come.
    compiled_at: Option<Revision>,
    /// Of the last grammar that had no errors.
    pub recognizer: Option<Arc<Recognizer>>,
    pub made: Option<Arc<Made>>,
    pub refusal: Option<Refusal>,
    pub judged: Option<Arc<Judged>>,
    judged_at: Option<Revision>,
    pub chart: Option<Result<Arc<Chart>, String>>,
    pub tests: Option<Arc<Vec<Option<String>>>>,
    pub lints: Arc<Vec<Diagnostic>>,
    pub ranges: Option<Ranges>,
    pub analysis: Option<Arc<Vec<Line>>>,
}

#[derive(Default)]
pub struct TreeView {
    pub kind: TreeKind,
    pub style: TreeStyle,
    /// The nodes that are folded the other way than at first.
    pub toggled: FixedBitSet,
    pub selected: usize,
    /// The first row and column that are shown, and whether to move them to the selected node.
    pub scroll: (usize, usize),
    pub follows: bool,
    pub number: u64,
}

/// The first line that a tab shows, and whether it is to follow what is selected there.
#[derive(Default)]
pub struct TabView {
    pub top: usize,
    pub follows: bool,
    pub row: usize,
    pub test: usize,
}

/// What a click on a part of the screen does. Each drawing lists these anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    Pane(Pane),
    Editor(Pane),
    Action(Action),
    Entry(Entry),
    Node(usize),
    Fold(usize),
    Step(usize),
    Test(usize),
    Choice(usize),
    Popup,
}

pub struct App {
    pub config: Config,
    pub document: Document,
    pub results: Results,
    pub focus: Pane,
    pub tab: Tab,
    pub is_zoomed: bool,
    pub place: Place,
    pub form: Form,
    pub tree: TreeView,
    pub inspector: TabView,
    pub popup: Option<Popup>,
    pub finder: Finder,
    /// A message, until the next key.
    pub notice: Option<(Role, String)>,
    /// The byte of the grammar that the mouse is over.
    pub hover: Option<usize>,
    pub spots: Vec<(Rect, Spot)>,
    /// When the worker began on a job that it has not answered yet.
    working_since: Option<Instant>,
    pub is_slow: bool,
    pub task: Option<tasks::Task>,
    /// One that came while a popup was open.
    normal_form: Option<(Revision, Pages)>,
    pub next_step_at: Option<Instant>,
    check_disk_at: Option<Instant>,
    disk_epoch: u64,
    revision: Revision,
    /// The grammar at that revision, by which a change to it is told from any other.
    grammar: GrammarInput,
    budget: Budget,
    /// How the next generated text goes into the expression's history.
    replacement: Change,
    clipboard: String,
    is_dragging: bool,
    needs_job: bool,
    needs_drawing: bool,
    is_ending: bool,
    effects: Vec<Effect>,
}

/// How long the worker may take before the screen says that it is at work.
const PATIENCE: Duration = Duration::from_millis(200);

impl Results {
    /// Whether what is shown comes from an earlier grammar, as the present one has errors.
    pub fn is_outdated(&self) -> bool {
        self.compiled
            .as_ref()
            .is_some_and(|compiled| compiled.recognizer.is_none())
    }

    pub fn trees(&self) -> Option<&Trees> {
        if let Verdict::Accepted(trees) = &self.judged.as_ref()?.verdict {
            Some(trees)
        } else {
            None
        }
    }

    /// The errors first, and then the warnings and notes.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        let own = self
            .compiled
            .iter()
            .flat_map(|compiled| compiled.errors.iter().chain(&compiled.reading.diagnostics));
        own.chain(self.lints.iter())
    }
}

impl App {
    pub fn new(project: Project, config: Config) -> Self {
        let document = Document::new(project);
        let mut app = Self {
            config,
            form: Form::of(&document),
            grammar: document.grammar_input(0),
            document,
            results: Results::default(),
            focus: Pane::Grammar,
            tab: Tab::Trace,
            is_zoomed: false,
            place: Place::Whole,
            tree: TreeView::default(),
            inspector: TabView::default(),
            popup: None,
            finder: Finder::default(),
            notice: None,
            hover: None,
            spots: Vec::new(),
            working_since: None,
            is_slow: false,
            task: None,
            normal_form: None,
            next_step_at: None,
            check_disk_at: None,
            disk_epoch: 0,
            revision: Revision::default(),
            budget: Budget::default(),
            replacement: Change::Automatic,
            clipboard: String::new(),
            is_dragging: false,
            needs_job: true,
            needs_drawing: true,
            is_ending: false,
            effects: Vec::new(),
        };
        app.watch();
        app
    }

    /// The scopes of the focus, the narrowest first.
    pub fn scopes(&self) -> Vec<Scope> {
        let own: &[Scope] = match (self.focus, self.tab) {
            _ if self.finder.is_open => &[Scope::Finding],
            (Pane::Grammar, _) => &[Scope::Grammar, Scope::Editors],
            (Pane::Expression, _) => &[Scope::Editors],
            (Pane::Constraints, _) => &[Scope::Constraints],
            (Pane::Tree, _) => &[Scope::Tree],
            (Pane::Inspector, Tab::Trace) => &[Scope::Trace, Scope::Tabs],
            (Pane::Inspector, Tab::Chart) => &[Scope::Chart, Scope::Tabs],
            (Pane::Inspector, Tab::Analysis) => &[Scope::Tabs],
            (Pane::Inspector, Tab::Tests) => &[Scope::Tests, Scope::Tabs],
        };
        own.iter()
            .copied()
            .chain([Scope::Everywhere, Scope::Moving])
            .collect()
    }

    fn say(&mut self, text: impl Into<String>) {
        self.notice = Some((Role::Text, text.into()));
    }

    fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some((Role::Error, format!("✗ {}", text.into())));
    }

    /// Something that a job is made of has changed. Any work under way is of no use now.
    fn changed(&mut self) {
        self.budget.cancel();
        self.needs_job = true;
        self.revision.change_job();
        let grammar = self.grammar_input();
        if grammar != self.grammar {
            self.grammar = grammar;
            self.revision.change_grammar();
            self.stop_normalizing();
        }
    }

    fn grammar_input(&self) -> GrammarInput {
        self.document.grammar_input(self.disk_epoch)
    }

    /// Whether a result that was made at `revision` is of the grammar as it stands.
    fn is_present(&self, revision: Option<Revision>) -> bool {
        revision.is_some_and(|revision| revision.has_grammar_of(self.revision))
    }

    /// The recognizer of the grammar as it stands, unless that has errors. It is for what gets saved, which
    /// must not come from an earlier grammar, so it is made here if the worker has not answered yet.
    fn present_recognizer(&self) -> Option<Arc<Recognizer>> {
        match &self.results.compiled {
            Some(compiled) if self.is_present(self.results.compiled_at) => {
                compiled.recognizer.clone()
            }
            _ => compile(&self.grammar_input(), &Budget::default()).recognizer,
        }
    }

    pub fn receive(&mut self, message: Message) {
        match message {
            _ if self.is_ending => return,
            Message::Input(event) => {
                self.input(event);
                return self.offer_normal_form();
            }
            Message::Disk(paths) => return self.notice_disk(&paths),
            Message::Update(revision, _) if revision != self.revision => return,
            Message::Update(_, update) => self.update(update),
            Message::Finished(revision, outcome, budget) => {
                self.finish_task(revision, outcome, &budget)
            }
            Message::Copied(clip, _) if !clip.revision.has_document_of(self.revision) => return,
            Message::Copied(clip, delivery) => self.say(delivery.in_words(&clip.name)),
            Message::Trouble(text) => self.complain(text),
            Message::Terminate => self.end(self.snapshot()),
        }
        self.needs_drawing = true;
    }

    fn end(&mut self, snapshot: Option<Box<Snapshot>>) {
        self.effects
            .extend([Effect::Record(snapshot), Effect::Exit]);
        (self.is_ending, self.needs_job) = (true, false);
    }

    fn update(&mut self, update: Update) {
        match update {
            Update::Compiled(compiled)
                if self
                    .results
                    .compiled
                    .as_ref()
                    .is_some_and(|old| Arc::ptr_eq(old, &compiled)) =>
            {
                self.results.compiled_at = Some(self.revision)
            }
            Update::Compiled(compiled) => {
                self.adopt_files(&compiled);
                // To hold a file that was read from disk before is no change to the grammar.
                self.grammar = self.grammar_input();
                self.results.compiled_at = Some(self.revision);
                self.results.recognizer = compiled
                    .recognizer
                    .clone()
                    .or(self.results.recognizer.take());
                (self.results.compiled, self.results.lints) = (Some(compiled), Arc::default());
            }
            Update::Expression(made, judged) => {
                if let Some(made) = made {
                    self.results.refusal = made.as_ref().err().cloned();
                    self.results.made = made.ok().or(self.results.made.take());
                }
                judged.into_iter().for_each(|judged| self.show(judged));
            }
            Update::Chart(chart) => self.show_chart(chart),
            Update::Tests(tests) => self.results.tests = Some(tests),
            Update::Lints(lints) => self.results.lints = lints,
            Update::Ranges(ranges) => self.results.ranges = ranges,
            Update::Analysis(lines) => self.results.analysis = Some(lines),
            Update::Done => (self.working_since, self.is_slow) = (None, false),
        }
    }

    fn show(&mut self, judged: Arc<Judged>) {
        let document = &mut self.document;
        if self.results.judged.is_none() && !document.is_typed {
            document.expression = Editor::new(&judged.text, None);
            document
                .expression
                .select(super::editor::Cursor::at(judged.text.len()));
            document.expression.reveal(0);
        } else if !document.is_typed {
            document.expression.set_text(
                &judged.text,
                std::mem::replace(&mut self.replacement, Change::Automatic),
            );
        }
        self.results.judged_at = Some(self.revision);
        self.note_origin(judged.made.as_deref());
        if self
            .results
            .judged
            .as_ref()
            .is_none_or(|old| !Arc::ptr_eq(old, &judged))
        {
            let number = if let Verdict::Accepted(trees) = &judged.verdict {
                trees.number
            } else {
                0
            };
            self.tree = TreeView {
                kind: self.tree.kind,
                style: self.tree.style,
                number,
                follows: true,
                ..TreeView::default()
            };
            (self.place, self.next_step_at, self.results.judged) =
                (Place::Whole, None, Some(judged));
            if self.tab == Tab::Trace {
                self.inspector.top = 0;
            }
        }
    }

    /// What has to be done outside, since this was last asked.
    pub fn effects(&mut self) -> Vec<Effect> {
        if std::mem::take(&mut self.needs_job) {
            let (document, workbook) = (&self.document, &self.document.workbook);
            self.budget = Budget::default();
            self.working_since = self.working_since.or_else(|| Some(Instant::now()));
            self.effects.push(Effect::Work(Box::new(Job {
                revision: self.revision,
                grammar: self.grammar_input(),
                constraints: workbook.constraints(),
                seed: document.seed,
                typed: document.is_typed.then(|| document.expression.text().into()),
                recalled: document.recalled().cloned(),
                tree_number: self.tree.number,
                treatments: workbook.tree.clone(),
                tests: workbook.tests.clone(),
                extra: match self.tab {
                    Tab::Chart => Extra::Chart,
                    Tab::Analysis => Extra::Analysis,
                    Tab::Trace | Tab::Tests => Extra::Nothing,
                },
                budget: self.budget.clone(),
            })));
            self.effects.push(Effect::Record(self.snapshot()));
        }
        std::mem::take(&mut self.effects)
    }

    pub fn needs_drawing(&mut self) -> bool {
        std::mem::take(&mut self.needs_drawing)
    }

    /// When [`Self::tick`] next has something to do. An idle workbench has no such time.
    pub fn deadline(&self) -> Option<Instant> {
        let slow_at = self
            .working_since
            .filter(|_| !self.is_slow)
            .map(|since| since + PATIENCE);
        [
            self.next_step_at,
            self.check_disk_at.filter(|_| self.popup.is_none()),
            slow_at,
        ]
        .into_iter()
        .flatten()
        .min()
    }

    pub fn tick(&mut self, now: Instant) {
        self.needs_drawing |= self.deadline().is_some_and(|deadline| deadline <= now);
        self.is_slow = self
            .working_since
            .is_some_and(|since| since + PATIENCE <= now);
        if self.next_step_at.take_if(|at| *at <= now).is_some() {
            self.play_on(now);
        }
        if self.popup.is_none() && self.check_disk_at.take_if(|at| *at <= now).is_some() {
            self.check_disk();
        }
    }
}
