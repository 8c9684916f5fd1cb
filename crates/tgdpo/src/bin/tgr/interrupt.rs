//! Ctrl-C and SIGTERM. They end the process as usual, but leave no unfinished file behind, and a
//! search can ask for the chance to write what it has.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use signal_hook::consts::{SIGINT, SIGTERM};

static IS_DEFERRED: AtomicBool = AtomicBool::new(false);
static IS_REQUESTED: AtomicBool = AtomicBool::new(false);
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// `timeout` signals a process and then its group, and that must count once.
const ECHO: Duration = Duration::from_millis(300);

/// From now on the first signal only makes [`requested`] true. A second ends the process.
pub(crate) fn defer() {
    IS_DEFERRED.store(true, Ordering::Relaxed);
    watch();
}

/// Whether a signal has come since [`defer`]. It is cheap enough to ask in an inner loop.
pub(crate) fn requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}

/// The file to remove if a signal ends the process. While the guard is held, a signal waits.
pub(crate) fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    watch();
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A handler may do little more than set a flag, so a thread does the rest.
fn watch() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        let pending: Arc<AtomicUsize> = Arc::default();
        let flag = pending.clone();
        // If there is no thread or no handler, a signal just has its usual effect.
        if thread::Builder::new().spawn(move || respond(&flag)).is_ok() {
            for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
                _ = signal_hook::flag::register_usize(signal, pending.clone(), signal as usize);
            }
        }
    });
}

fn respond(pending: &AtomicUsize) {
    let mut first: Option<Instant> = None;
    loop {
        thread::sleep(Duration::from_millis(10));
        let signal = pending.swap(0, Ordering::Relaxed) as i32;
        if signal == 0 {
            continue;
        }
        if IS_DEFERRED.load(Ordering::Relaxed)
            && first.get_or_insert(Instant::now()).elapsed() < ECHO
        {
            IS_REQUESTED.store(true, Ordering::Relaxed);
            continue;
        }
        let file = unfinished();
        file.iter().for_each(|path| _ = fs::remove_file(path));
        _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal);
    }
}

/// SIGHUP, if the system shows that it is not ignored. A handler would undo `nohup`.
fn hang_up() -> Option<i32> {
    const SIGHUP: i32 = 1;
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    (u128::from_str_radix(ignored.trim(), 16).ok()? & 1 << (SIGHUP - 1) == 0).then_some(SIGHUP)
}
