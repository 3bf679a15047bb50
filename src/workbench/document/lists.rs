//! Changes to the workbook's two lists, the kept expressions and the tests, which can be undone.

use std::mem;

/// Each step holds a whole list, so their number is bounded. Nobody goes back further.
const MOST_STEPS: usize = 200;

/// The earlier and the undone states of a list.
pub struct ListHistory<T> {
    earlier: Vec<Vec<T>>,
    undone: Vec<Vec<T>>,
}

impl<T> Default for ListHistory<T> {
    fn default() -> Self {
        Self {
            earlier: Vec::new(),
            undone: Vec::new(),
        }
    }
}

impl<T: Clone + PartialEq> ListHistory<T> {
    /// Changes `list` in one step. A change that leaves it as it was is no step.
    pub fn change(&mut self, list: &mut Vec<T>, change: impl FnOnce(&mut Vec<T>)) {
        let before = list.clone();
        change(list);
        if *list == before {
            return;
        }
        self.undone.clear();
        self.earlier.push(before);
        if self.earlier.len() > MOST_STEPS {
            self.earlier.remove(0);
        }
    }

    /// Says whether there was a step to undo.
    pub fn undo(&mut self, list: &mut Vec<T>) -> bool {
        restore(list, &mut self.earlier, &mut self.undone)
    }

    /// Says whether there was a step to redo.
    pub fn redo(&mut self, list: &mut Vec<T>) -> bool {
        restore(list, &mut self.undone, &mut self.earlier)
    }
}

fn restore<T>(list: &mut Vec<T>, from: &mut Vec<Vec<T>>, to: &mut Vec<Vec<T>>) -> bool {
    let Some(state) = from.pop() else {
        return false;
    };
    to.push(mem::replace(list, state));
    true
}
