//! Gives each heuristic a small share of the run's work, and a larger one while it succeeds.

use std::sync::Mutex;

use super::heuristic::{Heuristic, Host};
use crate::engine::control::Count;
use crate::engine::meter::Meter;
use crate::engine::native::tree::{Node, Search};
use crate::engine::sync::lock;

/// A heuristic's share of the work is `SHARES[0] + SHARES[1] * success_rate^2`. With no solution yet, the rate is 1.
const SHARES: [f64; 2] = [0.005, 0.2];
/// On a plateau all that is lacking is a solution, so that square counts as this much at least.
const PLATEAU_NEED: f64 = 0.5;

/// The work by which a heuristic may always overrun, which is mostly enough to complete a solution that it has found.
const LEAST_GRACE: u64 = 500_000_000;

#[derive(Clone, Copy)]
struct Account {
    /// The run's work at which it is next due.
    due: u64,
    /// An exponential moving average.
    success_rate: f64,
    calls: u64,
}

pub struct HeuristicSchedule {
    heuristics: &'static [&'static dyn Heuristic],
    accounts: Mutex<Vec<Account>>,
    /// The run's work before this schedule began.
    began: u64,
}

impl HeuristicSchedule {
    pub fn new(heuristics: &'static [&'static dyn Heuristic], meter: &Meter) -> Self {
        Self {
            began: meter.control.count(Count::Work),
            heuristics,
            accounts: Mutex::new(vec![Account { due: 0, success_rate: 0.5, calls: 0 }; heuristics.len()]),
        }
    }

    /// Runs those that are due, or all with `runs_each`, for `effort` each, and restores the node. True if any ran.
    pub fn run(
        &self,
        host: &mut dyn Host,
        node: &Node,
        effort: u64,
        runs_each: bool,
        search: &mut Search,
        meter: &mut Meter,
    ) -> bool {
        let (control, level, allowance, mut has_run) = (meter.control, search.level, search.allowance, false);
        let now = control.count(Count::Work) - self.began;
        for (index, heuristic) in self.heuristics.iter().enumerate() {
            let account = lock(&self.accounts)[index];
            if (account.due > now && !runs_each) || !control.is_on(heuristic.name()) || search.must_pause(meter) {
                continue;
            }
            let (began, start, version, depth) =
                (meter.begin(), meter.work, search.goal.version(), host.node_lp().depth());
            (search.level, search.allowance) = (f64::INFINITY, allowance.min(start + effort));
            // An LP that is under way gets as much again.
            let deadline = std::mem::replace(&mut meter.deadline, start + 2 * effort + LEAST_GRACE);
            meter.deadline = meter.deadline.min(deadline);
            host.node_lp().save();
            heuristic.run(host, node, search, &mut fastrand::Rng::with_seed(control.seed << 32 ^ account.calls), meter);
            host.node_lp().restore_to(depth);
            meter.deadline = deadline;
            (search.level, search.allowance) = (level, allowance);
            let has_succeeded = search.goal.version() != version;
            let success_rate = 0.75 * account.success_rate + 0.25 * f64::from(has_succeeded);
            let least_need = if meter.is_on_plateau { PLATEAU_NEED } else { 0.0 };
            let need = if search.checker.shared.has_solution() { success_rate * success_rate } else { 1.0 };
            let share = SHARES[0] + SHARES[1] * need.max(least_need);
            let wait = if runs_each { 0.0 } else { (meter.work - start + 1000) as f64 / share };
            let due = account.due.max(now / 2) + wait as u64;
            lock(&self.accounts)[index] = Account { due, success_rate, calls: account.calls + 1 };
            meter.end(heuristic.name(), began, usize::from(has_succeeded));
            has_run = true;
        }
        has_run
    }
}
