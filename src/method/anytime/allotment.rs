//! How much work the exact search gives up to interludes. A run that is on course to finish gives up none, unless it is on
//! a plateau. A *ratio* is the work of interludes for each unit of the exact search's.

use crate::method::run::RunState;
use crate::model::Tuning;

/// Setting up LNS costs `SETUP + SETUP_A_NONZERO * nonzeros`, which must be earned first.
const SETUP: f64 = 5e6;
const SETUP_A_NONZERO: f64 = 100.0;
/// The credit that a test starts with.
const TESTING_CREDIT: f64 = 1.5e6;
/// The ramp starts this far below a ratio of 0, so that a short run gives up nothing.
const DELAY: f64 = 0.1;
/// In place of `Tuning::unhurried_share`, for a model that cannot finish within that at `LEAST_TO_FINISH` work a nonzero.
const UNHURRIED_IF_LARGE: f64 = 0.01;
const LEAST_TO_FINISH: f64 = 1e5;
/// The front has settled once the interludes' work exceeds this share of the limits, plus twice their work at the last gain.
const SETTLING: f64 = 0.02;
/// The closed share above which a run with a settled front may be near its end.
const PROMISING: f64 = 0.05;

pub struct Allotment {
    tuning: Tuning,
    horizon: f64,
    /// The total work after which a limit is near.
    unhurried: f64,
    ramp: f64,
    most_ratio: f64,
    /// The exact search's work.
    work: f64,
    /// The work and the closed share at two earlier times, in order. The remaining work is extrapolated from the first.
    marks: [(f64, f64); 2],
    /// What may still be spent.
    credit: f64,
    spent: f64,
    spent_at_last_gain: f64,
}

impl Allotment {
    pub fn for_run(run: &RunState, is_tested: bool) -> Self {
        let nonzeros: usize = run.problem.model.columns.iter().map(|column| column.entries.len()).sum();
        let price = if is_tested { -TESTING_CREDIT } else { SETUP + SETUP_A_NONZERO * nonzeros as f64 };
        Self::new(run.control.tuning, run.control.horizon(), nonzeros, price, run.target_gap() > 0.0)
    }

    /// `horizon` is the work that the run's limits allow, and `price` that of setting up LNS.
    fn new(tuning: Tuning, horizon: f64, nonzeros: usize, price: f64, seeks_gap: bool) -> Self {
        let (ramp, most_ratio) = match seeks_gap {
            true => (tuning.interlude_ramp_to_a_gap, tuning.urgent_interlude_ratio),
            false => (tuning.interlude_ramp, tuning.interlude_ratio),
        };
        let is_too_large = tuning.unhurried_share * horizon < LEAST_TO_FINISH * nonzeros as f64;
        Self {
            tuning,
            horizon,
            unhurried: if is_too_large { UNHURRIED_IF_LARGE } else { tuning.unhurried_share } * horizon,
            ramp,
            most_ratio,
            work: 0.0,
            marks: [(0.0, 0.0); 2],
            credit: -price,
            spent: 0.0,
            spent_at_last_gain: 0.0,
        }
    }

    /// Earns credit, at a ratio of at most `most`, now that the exact search has done `work` and closed this share.
    pub fn earn(&mut self, work: f64, closed: f64, most: f64) {
        let added = (work - self.work).max(0.0);
        self.work += added;
        if work >= 2.0 * self.marks[1].0 {
            self.marks = [self.marks[1], (work, closed)];
        }
        let needed = (1.0 - closed) * (work - self.marks[0].0) / (closed - self.marks[0].1).max(0.0);
        if needed > self.tuning.on_course_work.min(0.5 * (self.horizon - work - self.spent)).max(0.0) {
            let hope = ((self.tuning.interlude_patience + 2.0 * self.spent_at_last_gain) / self.spent).clamp(0.3, 1.0);
            let ramped = (work / self.ramp - DELAY).clamp(0.0, self.most_ratio);
            let hurried =
                if self.may_yet_finish(closed) { self.most_ratio } else { self.tuning.urgent_interlude_ratio };
            let ratio = most.min(if work + self.spent > self.unhurried { hurried } else { ramped });
            self.credit += added * ratio.min(if hope < 1.0 { hope * hope } else { ratio });
        }
    }

    /// The closed share rises in jumps, so a run may be nearer its end than it seems. That is likely if a part of the
    /// front is proven and the rest has settled.
    fn may_yet_finish(&self, closed: f64) -> bool {
        closed > PROMISING && self.spent > SETTLING * self.horizon + 2.0 * self.spent_at_last_gain
    }

    /// For a search on a plateau, which lacks only a solution: earns credit at a ratio of 1, on course or not.
    pub fn match_work(&mut self, work: f64) {
        self.credit += (work - self.work).max(0.0);
    }

    pub fn has_credit(&self) -> bool {
        self.credit > 0.0
    }

    pub fn spend(&mut self, work: u64, has_gained: bool) {
        self.credit -= work as f64;
        self.spent += work as f64;
        if has_gained {
            self.spent_at_last_gain = self.spent;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The share of `total` work that is given up, where the exact search would need `needed` and closes the front evenly.
    fn share(horizon: f64, total: f64, needed: f64) -> f64 {
        share_with(1_000_000, horizon, total, needed)
    }

    fn share_with(nonzeros: usize, horizon: f64, total: f64, needed: f64) -> f64 {
        let mut allotment = Allotment::new(Tuning::default(), horizon, nonzeros, 1e7, false);
        while allotment.work + allotment.spent < total && allotment.work < needed {
            let work = allotment.work + 1e7;
            allotment.earn(work, work / needed, f64::INFINITY);
            while allotment.has_credit() {
                allotment.spend(10_000_000, false);
            }
        }
        allotment.spent / (allotment.work + allotment.spent)
    }

    #[test]
    fn only_a_run_that_will_not_finish_gives_up_work() {
        assert_eq!([share(f64::INFINITY, 1e12, 2e10), share(3e10, 3e10, 1e10)], [0.0; 2]);
        assert!(share(3e10, 3e10, 1e12) > 0.85 && share(3e9, 3e9, 1e12) > 0.85);
        assert!((0.2..0.5).contains(&share(f64::INFINITY, 5e10, 1e13)));
    }

    #[test]
    fn a_limit_takes_nothing_from_a_small_model_until_it_is_in_sight() {
        assert_eq!(share_with(1000, 1e10, 1.9e9, 1e12), 0.0);
        assert!((0.7..0.8).contains(&share_with(1000, 1e10, 1e10, 1e12)));
    }

    #[test]
    fn a_run_whose_front_has_settled_keeps_half_of_the_work() {
        let mut allotment = Allotment::new(Tuning::default(), 1e10, 1000, 0.0, false);
        let mut earned = |work: f64, closed: f64, has_gained: bool| {
            allotment.earn(work, closed, f64::INFINITY);
            let credit = allotment.credit;
            allotment.spend(credit as u64, has_gained);
            credit
        };
        earned(2e9, 0.0, false);
        let credits = [earned(2.1e9, 0.0, false), earned(2.2e9, 0.0, false), earned(2.3e9, 0.1, true)];
        assert_eq!(credits, [1.2e9, 1.2e9, 1e8]);
        assert_eq!(earned(2.4e9, 0.1, false), 1.2e9);
    }

    #[test]
    fn a_search_on_a_plateau_gives_up_work_at_once() {
        let mut allotment = Allotment::new(Tuning::default(), f64::INFINITY, 1000, 1e7, false);
        allotment.earn(3e7, 0.0, f64::INFINITY);
        assert!(!allotment.has_credit());
        allotment.match_work(5e7);
        assert!(allotment.has_credit());
    }

    #[test]
    fn a_long_run_goes_back_to_the_exact_search_once_nothing_is_gained() {
        assert!(share(6e12, 6e12, 1e14) < 0.12);
    }
}
