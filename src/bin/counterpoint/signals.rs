//! Signals that ask the run to stop and hand over what it has.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::UNIX_EPOCH;

use counterpoint::Cancel;
use counterpoint::system::signals::on_stop_request;

static CANCEL: OnceLock<Cancel> = OnceLock::new();

/// From now on, Ctrl-C, SIGTERM and a hang-up raise the flag that this returns. A quick repeat changes nothing,
/// because `timeout` and batch systems may send a signal twice. A later Ctrl-C ends the process.
pub fn cancel_on_signal() -> &'static Cancel {
    let cancel = CANCEL.get_or_init(Cancel::new);
    on_stop_request(raise_flag);
    cancel
}

/// Returns whether the run still has time to stop by itself.
fn raise_flag() -> bool {
    const SECONDS_OF_GRACE: u64 = 5;
    static FIRST_RAISED: AtomicU64 = AtomicU64::new(u64::MAX);

    CANCEL.get().map(Cancel::cancel);
    let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    now.saturating_sub(FIRST_RAISED.fetch_min(now, Relaxed)) <= SECONDS_OF_GRACE
}
