//! Clocks and memory gauges.

use std::process::Command;
use std::time::Instant;

/// Seconds, and the process's peak resident memory in MB.
#[derive(Clone, Copy)]
pub struct Measure {
    pub seconds: f64,
    pub megabytes: f64,
}

/// The peak memory of a running process, from Linux's `/proc`. It is NaN elsewhere.
pub fn peak_megabytes(process: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    line.and_then(|line| line.split_whitespace().next()?.parse::<f64>().ok())
        .map_or(f64::NAN, |kib| kib * 1.024e-3)
}

pub fn time<T>(work: impl FnOnce() -> T) -> (T, Measure) {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    (result, Measure { seconds: start.elapsed().as_secs_f64(), megabytes: peak_megabytes("self") })
}

/// Runs another program to its end. Its memory is the last peak that was seen while it ran.
pub fn time_process(command: &mut Command) -> Measure {
    let (start, mut megabytes) = (Instant::now(), f64::NAN);
    let mut child = command.spawn().expect("the program starts");
    loop {
        megabytes = megabytes.max(peak_megabytes(&child.id().to_string()));
        if let Some(status) = child.try_wait().expect("the program can be waited for") {
            assert!(status.success(), "{command:?} failed");
            return Measure { seconds: start.elapsed().as_secs_f64(), megabytes };
        }
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
}
