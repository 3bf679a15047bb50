//! Starting and ending the presentation. It is on for just as long as it has the focus, so all that
//! goes to a pane ends it too.

use super::Model;
use crate::workbench::surface::Pane;

impl Model {
    pub fn is_presenting(&self) -> bool {
        self.focus == Pane::Presentation
    }

    /// It starts at the current step, or else before the first.
    pub fn start_presenting(&mut self) {
        if self.derived().is_none() {
            return self.say_no_steps();
        }
        self.pointer.remember_place();
        if self.pointer.step().is_none() {
            self.pointer.leave();
        }
        self.was_zoomed_before_presenting = self.is_zoomed;
        self.is_zoomed = false;
        self.focus_before_presenting = self.focus;
        self.set_focus(Pane::Presentation);
    }

    /// The panes are as they were before it.
    pub fn stop_presenting(&mut self) {
        self.set_focus(self.focus_before_presenting);
        self.is_zoomed = self.was_zoomed_before_presenting;
        self.return_to_remembered_place();
    }
}
