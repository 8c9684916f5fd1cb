//! How much a search may still do.

use std::time::{Duration, Instant};

/// An amount of work, in units of about one step on a small graph, and perhaps a deadline.
pub(crate) struct Budget {
    work: u64,
    deadline: Option<Instant>,
}

impl Budget {
    /// Each search has a bound of its own. This one only ends what would take many minutes.
    const MOST_WORK: u64 = 50_000_000;

    pub(crate) fn new(time: Option<Duration>) -> Self {
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        Self { work: Self::MOST_WORK, deadline }
    }

    /// Takes `work`, or gives `None` from now on.
    pub(crate) fn spend(&mut self, work: usize) -> Option<()> {
        self.work = if self.is_late() { 0 } else { self.work.saturating_sub(work as u64) };
        (self.work > 0).then_some(())
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.work == 0 || self.is_late()
    }

    pub(crate) fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// Runs `search` on at most `work` of what is left.
    pub(crate) fn within<T>(&mut self, work: u64, search: impl FnOnce(&mut Self) -> T) -> T {
        let given = work.min(self.work);
        let mut part = Self { work: given, deadline: self.deadline };
        let found = search(&mut part);
        self.work -= given - part.work;
        found
    }

    /// Runs `search` for at most half the time that is left.
    pub(crate) fn in_half_the_time<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        let now = Instant::now();
        let deadline = self.deadline.map(|end| now + end.saturating_duration_since(now) / 2);
        // A search that runs out of time leaves no work, so it gets an amount of its own.
        search(&mut Self { work: self.work, deadline })
    }
}
