//! Cuts for jobs that share a machine (Dyer and Wolsey, 1990; Applegate and Cook, 1991): a job starts only after the work of
//! all that come before it. With time reversed, the same holds for those after it. Big-M rows alone let all jobs overlap.

use std::sync::Arc;

use super::machines::{Job, Machine, Order};
use super::round::{Round, Separator};
use crate::engine::objective::Limits;
use crate::engine::tolerance::{ARITHMETIC_NOISE, LEAST_CUT_DEPTH};
use crate::lp::Entry;

/// The points in time from which work is counted.
const MOST_THRESHOLDS: usize = 12;

pub struct Sequencing;

/// How the time before a job is measured.
#[derive(Clone, Copy)]
enum Clock {
    Forwards,
    /// From its end to the makespan, or to time 0 if there is none.
    Backwards(Option<usize>),
}

impl Clock {
    /// That time, as terms and a constant.
    fn time(self, job: &Job) -> (Vec<Entry>, f64) {
        match self {
            Clock::Forwards => (vec![(job.start as u32, 1.0)], 0.0),
            Clock::Backwards(makespan) => {
                let makespan = makespan.map(|column| (column as u32, 1.0));
                ([(job.start as u32, -1.0)].into_iter().chain(makespan).collect(), -job.duration)
            }
        }
    }

    /// Its least value.
    fn release(self, job: &Job, round: &Round) -> f64 {
        match self {
            Clock::Forwards => round.variables[job.start].lower,
            Clock::Backwards(Some(makespan)) if makespan == job.start => f64::NEG_INFINITY,
            Clock::Backwards(Some(_)) => job.tail - job.duration,
            Clock::Backwards(None) => -round.variables[job.start].upper - job.duration,
        }
    }

    fn order(self, machine: &Machine, first: usize, second: usize) -> Order {
        if matches!(self, Clock::Forwards) { machine.order(first, second) } else { machine.order(second, first) }
    }
}

impl Separator for Sequencing {
    fn name(&self) -> &'static str {
        "sequencing"
    }

    fn separate(&self, round: &mut Round) {
        let shop = Arc::clone(&round.structure.shop);
        let clocks = [Clock::Forwards, Clock::Backwards(None), Clock::Backwards(shop.makespan)];
        let first = round.structure.random.usize(..shop.machines.len().max(1));
        for machine in shop.machines[first..].iter().chain(&shop.machines[..first]) {
            for &clock in &clocks[..2 + usize::from(shop.makespan.is_some())] {
                if round.is_spent() {
                    return;
                }
                let releases = Vec::from_iter(machine.jobs.iter().map(|job| clock.release(job, round)));
                let mut thresholds = Vec::from_iter(releases.iter().copied().filter(|release| release.is_finite()));
                thresholds.sort_unstable_by(f64::total_cmp);
                thresholds.dedup();
                let stride = thresholds.len().div_ceil(MOST_THRESHOLDS).max(1);
                let thresholds = Vec::from_iter(thresholds.into_iter().step_by(stride));
                for last in (0..releases.len()).filter(|&job| releases[job].is_finite()) {
                    Queue { machine, clock, releases: &releases, last }.separate(&thresholds, round);
                }
            }
        }
    }
}

/// The jobs of a machine that may come before `last`.
struct Queue<'a> {
    machine: &'a Machine,
    clock: Clock,
    releases: &'a [f64],
    last: usize,
}

impl Queue<'_> {
    /// Offers the most violated cut.
    fn separate(&self, thresholds: &[f64], round: &mut Round) {
        let value = |job: usize| match self.clock.order(self.machine, job, self.last) {
            Order::Never => 0.0,
            Order::Always => 1.0,
            Order::If(literal) => (round.variables[literal.column()].value - f64::from(literal.is_negated())).abs(),
        };
        let values = Vec::from_iter((0..self.releases.len()).map(value));
        let (mut time, constant) = self.clock.time(&self.machine.jobs[self.last]);
        let now = time.iter().fold(constant, |sum, &(j, sign)| sum + sign * round.variables[j as usize].value);
        round.work += 100 + 20 * (values.len() * (1 + thresholds.len())) as u64;
        let mut best = (LEAST_CUT_DEPTH, None);
        for &threshold in thresholds {
            let (base, waits) = self.waits(threshold, &values);
            let excess = waits.iter().zip(&values).fold(base - now, |sum, (wait, value)| sum + wait * value);
            best = if excess > best.0 { (excess, Some((base, waits))) } else { best };
        }
        let Some((base, waits)) = best.1 else { return };
        time.iter_mut().for_each(|entry| entry.1 = -entry.1);
        let (mut cut, mut upper, mut size) = (std::mem::take(&mut round.scratch), constant - base, constant.abs());
        cut.add_line(&time, 1.0);
        for (job, wait) in waits.into_iter().enumerate().filter(|item| item.1 > 0.0) {
            size += wait + base.abs() + self.releases[job].abs();
            match self.clock.order(self.machine, job, self.last) {
                Order::Never => {}
                Order::Always => upper -= wait,
                Order::If(literal) if literal.is_negated() => {
                    cut.add(literal.column(), -wait);
                    upper -= wait;
                }
                Order::If(literal) => cut.add(literal.column(), wait),
            }
        }
        round.offer(cut.entries(), upper + ARITHMETIC_NOISE * size, Limits::NONE);
        cut.clear();
        round.scratch = cut;
    }

    /// The last job's time is at least the first number, plus the wait for each job that comes before it. That is the part of
    /// its work which must lie after `threshold`.
    fn waits(&self, threshold: f64, values: &[f64]) -> (f64, Vec<f64>) {
        let wait = |(job, release): (&Job, &f64)| (release + job.duration - threshold).clamp(0.0, job.duration);
        let mut waits = Vec::from_iter(self.machine.jobs.iter().zip(self.releases).map(wait));
        waits[self.last] = 0.0;
        let own = self.releases[self.last];
        // A job that is released earlier still waits for the threshold if it follows any that ends later.
        let likeliest =
            (0..waits.len()).filter(|&job| waits[job] > 0.0).max_by(|&a, &b| values[a].total_cmp(&values[b]));
        likeliest.into_iter().for_each(|job| waits[job] += (threshold - own).max(0.0));
        (own.min(threshold), waits)
    }
}
