//! Shares the rounds out among threads, and tells them when to stop.

use std::cell::RefCell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use super::{Ending, OptimiseError};

/// How often the calling thread reports while it works.
const REPORT_EVERY: Duration = Duration::from_millis(50);

/// How long the proofs of the last gains may take once the search has ended.
pub(super) const GRACE: Duration = Duration::from_millis(400);

pub(super) struct Crew {
    threads: usize,
    deadline: Option<Instant>,
    /// Set once, by whichever thread first learns that the search must stop.
    ended: OnceLock<(Ending, Instant)>,
}

impl Crew {
    pub(super) fn new(threads: Option<usize>, time: Option<Duration>) -> Self {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        Self { threads: threads.unwrap_or_else(cores), deadline, ended: OnceLock::new() }
    }

    pub(super) fn end(&self, ending: Ending) {
        _ = self.ended.set((ending, Instant::now()));
    }

    pub(super) fn ending(&self) -> Option<Ending> {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.end(Ending::TimeLimit);
        }
        self.ended.get().map(|ended| ended.0)
    }

    /// Whether the search ended at least `grace` ago.
    pub(super) fn must_stop(&self, grace: Duration) -> bool {
        self.ending().and(self.ended.get()).is_some_and(|ended| ended.1.elapsed() >= grace)
    }

    /// What `work` gave for the jobs that were started, with their numbers and in their order. The
    /// calling thread works too, and calls `report` now and then.
    pub(super) fn run<J: Sync, R: Send>(
        &self,
        jobs: &[J],
        is_worth_threads: bool,
        grace: Duration,
        work: impl Fn(&J, &dyn Fn() -> bool) -> Result<Option<R>, OptimiseError> + Sync,
        report: &mut dyn FnMut(),
    ) -> Result<Vec<(usize, R)>, OptimiseError> {
        let next = AtomicUsize::new(0);
        let drain = |must_stop: &dyn Fn() -> bool| {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let numbers = numbers.take_while(|&number| number < jobs.len() && !must_stop());
            let done = |number: usize| Some((number, work(&jobs[number], must_stop).transpose()?));
            numbers.filter_map(done).collect::<Vec<(usize, Result<R, OptimiseError>)>>()
        };
        let reporter = RefCell::new((report, Instant::now() + REPORT_EVERY));
        let report_or_stop = || {
            let (report, due) = &mut *reporter.borrow_mut();
            if Instant::now() >= *due {
                report();
                *due = Instant::now() + REPORT_EVERY;
            }
            self.must_stop(grace)
        };
        let others =
            if is_worth_threads { self.threads.min(jobs.len()).saturating_sub(1) } else { 0 };
        let mut results = thread::scope(|scope| {
            // If the system has no thread to spare, those that there are do all the work.
            let spawn = |_| {
                thread::Builder::new().spawn_scoped(scope, || drain(&|| self.must_stop(grace))).ok()
            };
            let threads: Vec<thread::ScopedJoinHandle<'_, _>> =
                (0..others).filter_map(spawn).collect();
            let mut results = drain(&report_or_stop);
            for thread in threads {
                results
                    .extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.sort_unstable_by_key(|result| result.0);
        results.into_iter().map(|(number, result)| Ok((number, result?))).collect()
    }
}
