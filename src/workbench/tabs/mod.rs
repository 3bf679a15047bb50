//! The tabs of the lower right pane. A new one is a file here, and a line in [`all`].

mod analysis;
mod chart;
mod samples;
mod test_list;
mod text_row;
mod trace;
mod value;

use super::action::Action;
use super::model::{Component, Model, News};
use super::theme::Role;
use super::worker::Extra;

/// In the order in which they are shown.
pub fn all() -> Vec<Box<dyn Tab>> {
    vec![
        Box::new(trace::TraceTab::default()),
        Box::new(chart::ChartTab::default()),
        Box::new(value::ValueTab::default()),
        Box::new(analysis::AnalysisTab::default()),
        Box::new(test_list::TestsTab::default()),
        Box::new(samples::SamplesTab::default()),
    ]
}

/// An action and its word in the bottom border.
pub type Button = (Action, &'static str);

/// A tab is fitted to, and draws in, the room inside the pane's border. It hears all news, but
/// gets keys only while it is shown.
pub trait Tab: Component {
    fn name(&self, model: &Model) -> String;

    /// Its name in a narrow pane.
    fn short_name(&self, model: &Model) -> String {
        self.name(model)
    }

    /// A role in which its name calls for attention.
    fn alert(&self, _model: &Model) -> Option<Role> {
        None
    }

    /// What is written into the bottom border.
    fn status(&self, _model: &Model) -> String {
        String::new()
    }

    /// What the bottom border offers while the tab has the focus.
    fn buttons(&self, _model: &Model) -> Vec<Button> {
        Vec::new()
    }

    /// The action that goes straight to it.
    fn shortcut(&self) -> Option<Action> {
        None
    }

    /// Whether this news brings it to the front.
    fn is_called_by(&self, _news: &News) -> bool {
        false
    }

    /// It has just come to the front.
    fn open(&mut self, _model: &mut Model) {}

    /// Another is about to come to the front.
    fn close(&mut self, _model: &mut Model) {}

    /// Whether digits are text now, and so do not choose a tab.
    fn is_typing(&self) -> bool {
        false
    }

    /// Work that the worker is to do with each job while the tab is shown. What that returns comes
    /// back as [`News::Private`].
    fn extra(&self) -> Option<Extra> {
        None
    }

    /// Whether what it shows is out of date, and so is greyed out.
    fn is_stale(&self, model: &Model) -> bool {
        model.is_stale()
    }
}
