//! The actions that belong to no one pane.

mod assumptions;
mod editing;
mod help;
mod meaning;
mod menus;
mod palette;
mod sheet;
mod theme;
mod transformation;

use std::sync::Arc;

pub use meaning::{ask_for_declaration, ask_for_formula};
pub use palette::palette;
#[cfg(test)]
pub use sheet::SheetForm;

use super::action::Action;
use super::editor::Cursor;
use super::hints;
use super::model::{Model, TaskKind, Then};
use super::panes::go_to_next_problem;
use super::popups::Question;
use super::stepper::Stride;
use super::store::{self, GrammarFile, ParserExport, Target, TextFile, WorkbookFile};
use crate::files;
use crate::transform::{NORMALIZE, RuleScope};

/// Does an action, and says whether it was one of these.
pub fn run(action: Action, model: &mut Model) -> bool {
    run_on_window(action, model)
        || run_on_file(action, model)
        || run_on_expression(action, model)
        || run_on_grammar(action, model)
        || run_on_editor(action, model)
        || run_on_stepper(action, model)
}

fn run_on_window(action: Action, model: &mut Model) -> bool {
    match action {
        Action::Help => help::show_help(model),
        Action::Quit => quit(model),
        Action::Cancel => cancel(model),
        Action::NextPane => model.set_focus(model.focus().next()),
        Action::PreviousPane => model.set_focus(model.focus().previous()),
        Action::Zoom => zoom(model),
        Action::Theme => theme::pick(model),
        _ => return false,
    }
    true
}

fn run_on_file(action: Action, model: &mut Model) -> bool {
    match action {
        Action::NewGrammar => store::open_new(model),
        Action::Open => store::ask_to_open(model),
        Action::OpenBuiltin => menus::pick_builtin(model),
        Action::OpenText => store::ask_to_open_text(model),
        Action::Save => store::save(model),
        Action::SaveText => store::save_text(model, Then::default()),
        Action::SaveGrammarAs => save_as(model, GrammarFile),
        Action::SaveWorkbookAs => save_as(model, WorkbookFile),
        Action::SaveTextAs => save_as(model, TextFile),
        Action::ExportParser => save_as(model, ParserExport),
        _ => return false,
    }
    true
}

fn run_on_expression(action: Action, model: &mut Model) -> bool {
    match action {
        Action::Generate => model.generate(files::random_seed()),
        Action::Recall => menus::pick_expression(model),
        Action::Keep => model.keep_expression(),
        Action::AddTest => menus::pick_test(model),
        Action::Sheet => sheet::open(model),
        _ => return false,
    }
    true
}

fn run_on_grammar(action: Action, model: &mut Model) -> bool {
    match action {
        Action::Normalize => transformation::start(model, NORMALIZE, RuleScope::ParserRules),
        Action::NormalizeAll => transformation::start(model, NORMALIZE, RuleScope::AllRules),
        Action::Notation => menus::pick_notation(model),
        Action::ChooseMeaning => meaning::pick(model),
        Action::NextProblem => go_to_next_problem(model),
        Action::ApplyHint | Action::ApplyOtherHint | Action::ApplyThirdHint => {
            hints::run(action, model)
        }
        Action::SkipWhitespace => assumptions::toggle_skipping(model),
        Action::Assume => assumptions::pick(model),
        Action::CurrentReaders => assumptions::use_current_readers(model),
        _ => return false,
    }
    true
}

fn run_on_editor(action: Action, model: &mut Model) -> bool {
    match action {
        Action::Undo => editing::undo(model),
        Action::Redo => editing::redo(model),
        Action::Copy => editing::copy(model),
        Action::Cut => editing::cut(model),
        _ => return false,
    }
    true
}

fn run_on_stepper(action: Action, model: &mut Model) -> bool {
    match action {
        Action::StepForward => model.stride(Stride::Forward),
        Action::StepBack => model.stride(Stride::Back),
        Action::StepOver => model.stride(Stride::Over),
        Action::StepFirst => model.stride(Stride::First),
        Action::StepLast => model.stride(Stride::Last),
        Action::SwitchOrder => model.switch_order(),
        Action::OpenToken => model.open_or_close_token(),
        Action::Present => model.start_presenting(),
        Action::Play => model.play_or_pause(),
        _ => return false,
    }
    true
}

fn save_as(model: &mut Model, target: impl Target + 'static) {
    store::ask_for_path(model, Arc::new(target), Then::default());
}

fn quit(model: &mut Model) {
    let leave = Then::new(|model| store::guard(model, Then::new(Model::exit)));
    if model.is_running(TaskKind::Sheet) {
        let question = Question::new(
            "Unfinished sheet",
            "A sheet is still being made, and has not been written.",
        );
        model.show(question.risky_answer("Quit anyway", leave).or("Wait"));
    } else {
        leave.run(model);
    }
}

/// Leaves the first of these that there is: a task, a selection, the steps, the zoom.
fn cancel(model: &mut Model) {
    let editor = model.editor();
    let cursor = editor.cursor();
    let has_selection = editor.cursors().len() > 1 || !cursor.range().is_empty();
    if model.task.is_some() {
        model.cancel_task();
        model.say("Cancelled.");
    } else if has_selection && model.focus().is_editor() {
        model.editor().select(Cursor::at(cursor.head));
    } else if model.pointer.is_set() {
        model.pointer.leave();
    } else {
        model.is_zoomed = false;
    }
}

fn zoom(model: &mut Model) {
    model.is_zoomed = !model.is_zoomed;
    model.follow();
}
