//! Moving through anything that has steps: a trace, the rows of a chart, the passes of a
//! transformation. The thing says what its steps are, and a [`Stepper`] keeps the place in them.

use std::time::{Duration, Instant};

/// How long each step is shown while playing: enough to read one line.
const STEP_TIME: Duration = Duration::from_millis(700);

/// Something with at least one step. They are numbered from 0.
pub trait Steps {
    fn last_step(&self) -> usize;

    /// Whether going forward or back halts at this step.
    fn is_stop(&self, _step: usize) -> bool {
        true
    }

    /// The first step after all that this one begins.
    fn step_over(&self, step: usize) -> usize {
        step + 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Forward,
    Back,
    Over,
    First,
    Last,
}

/// A place in some steps. By default it is outside them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stepper {
    current: Option<usize>,
    /// While playing, when the next step is due.
    next_at: Option<Instant>,
}

impl Stepper {
    pub fn at(step: usize) -> Self {
        Self {
            current: Some(step),
            next_at: None,
        }
    }

    pub fn current(&self) -> Option<usize> {
        self.current
    }

    pub fn go_to(&mut self, step: usize) {
        self.current = Some(step);
    }

    /// From outside the steps, going back leads to the last one and going forward to the first.
    pub fn stride(&mut self, stride: Stride, steps: &impl Steps) {
        let last = steps.last_step();
        let is_stop = |step: &usize| steps.is_stop(*step);
        let target = match (stride, self.current) {
            (Stride::Last, _) | (Stride::Back, None) => last,
            (Stride::First, _) | (Stride::Forward | Stride::Over, None) => 0,
            (Stride::Forward, Some(step)) => (step + 1..=last).find(is_stop).unwrap_or(step),
            (Stride::Back, Some(step)) => (0..step).rfind(is_stop).unwrap_or(step),
            (Stride::Over, Some(step)) => steps.step_over(step).min(last),
        };
        self.go_to(target);
    }

    /// Plays on from the current step, or from the first if there is none left.
    pub fn play(&mut self, steps: &impl Steps, now: Instant) {
        if !self.has_next(steps) {
            self.go_to(0);
        }
        self.next_at = Some(now + STEP_TIME);
    }

    pub fn pause(&mut self) {
        self.next_at = None;
    }

    pub fn is_playing(&self) -> bool {
        self.next_at.is_some()
    }

    /// When [`Self::tick`] next has something to do.
    pub fn deadline(&self) -> Option<Instant> {
        self.next_at
    }

    /// Takes the next step if it is due, and says whether it did. Playing ends at the last step.
    pub fn tick(&mut self, steps: &impl Steps, now: Instant) -> bool {
        if self.next_at.is_none_or(|due| now < due) {
            return false;
        }
        if !self.has_next(steps) {
            self.pause();
            return false;
        }
        self.stride(Stride::Forward, steps);
        self.next_at = Some(now + STEP_TIME);
        true
    }

    fn has_next(&self, steps: &impl Steps) -> bool {
        self.current.is_some_and(|step| step < steps.last_step())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The steps 0 to 4, of which only the even ones are stops.
    struct Even;

    impl Steps for Even {
        fn last_step(&self) -> usize {
            4
        }

        fn is_stop(&self, step: usize) -> bool {
            step.is_multiple_of(2)
        }
    }

    #[test]
    fn strides_halt_only_at_stops_and_stay_inside() {
        use Stride::{Back, First, Forward};
        let mut stepper = Stepper::default();
        for (stride, step) in [(Back, 4), (Forward, 4), (Back, 2), (First, 0), (Back, 0)] {
            stepper.stride(stride, &Even);
            assert_eq!(stepper.current(), Some(step), "{stride:?}");
        }
    }

    #[test]
    fn playing_takes_each_step_when_it_is_due_and_ends_at_the_last() {
        let start = Instant::now();
        let mut stepper = Stepper::at(2);
        stepper.play(&Even, start);
        assert!(!stepper.tick(&Even, start));
        assert!(stepper.tick(&Even, start + STEP_TIME));
        assert!(!stepper.tick(&Even, start + 2 * STEP_TIME));
        assert_eq!((stepper.current(), stepper.deadline()), (Some(4), None));
    }
}
