//! A bound on work, counted in steps, so that the same files always give the same result.

use std::cell::Cell;

pub struct Budget(Cell<usize>);

/// The work was given up.
#[derive(Clone, Copy, Debug)]
pub struct Spent;

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self(Cell::new(steps))
    }

    pub fn spend(&self, steps: usize) -> Result<(), Spent> {
        let left = self.0.get().checked_sub(steps);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(Spent)
    }

    /// Lets a job spend at most `steps` of it, so that one that fails leaves some for the others.
    pub fn with_part<T>(&self, steps: usize, job: impl FnOnce(&Self) -> T) -> T {
        let steps = steps.min(self.0.get());
        let part = Self::new(steps);
        let result = job(&part);
        self.0.set(self.0.get().saturating_sub(steps - part.0.get()));
        result
    }
}
