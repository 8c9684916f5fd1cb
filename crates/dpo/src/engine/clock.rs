//! When a run looks at the time, and reports its progress.

use std::time::{Duration, Instant};

/// The work between two looks, in ports looked at: about a tenth of a millisecond.
pub(super) const STRETCH: u64 = 1 << 13;

const BETWEEN_REPORTS: Duration = Duration::from_millis(1);

pub(super) struct Clock {
    started: Instant,
    last_report: Duration,
    /// The work of this run so far. A call of a user's closure counts as a whole stretch, since it
    /// may take any time.
    pub(super) work: u64,
    next_look: u64,
}

impl Clock {
    /// `other_work` here and below is a count that is kept elsewhere, and never falls.
    pub(super) fn start(other_work: u64) -> Self {
        let (started, last_report) = (Instant::now(), Duration::ZERO);
        Self { started, last_report, work: 0, next_look: other_work + STRETCH }
    }

    /// The time since the start, if a stretch of work has been done since the last look.
    #[inline]
    pub(super) fn look(&mut self, other_work: u64) -> Option<Duration> {
        let work = self.work + other_work;
        (work >= self.next_look).then(|| {
            self.next_look = work + STRETCH;
            self.started.elapsed()
        })
    }

    /// Calls `report` if one is due. The time that it takes does not count towards the next.
    pub(super) fn report<T>(&mut self, now: Duration, report: impl FnOnce() -> T) -> Option<T> {
        (now >= self.last_report + BETWEEN_REPORTS).then(|| {
            let answer = report();
            self.last_report = self.started.elapsed();
            answer
        })
    }
}
