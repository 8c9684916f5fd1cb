//! Showing that a long run is alive.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// A line on a terminal that says how far a long run has come.
pub(crate) struct Progress {
    line: ProgressBar,
    due: Instant,
}

impl Progress {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{elapsed} {wide_msg}");
        let line = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        Self { line, due: Instant::now() + Duration::from_millis(500) }
    }

    pub(crate) fn show(&mut self, message: impl FnOnce() -> String) {
        if Instant::now() >= self.due {
            self.due = Instant::now() + Duration::from_millis(100);
            self.line.set_message(message());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.line.finish_and_clear();
    }
}
