//! Rows that the caller's callbacks add during a run. They hold for the whole front, so one pool serves every thread.
//!
//! A candidate is first tested against the pool, so that a callback is never asked for a row twice. A search may leave any of
//! these rows out of its relaxation: that only weakens its bounds.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

use super::meter::Meter;
use super::sync::lock;
use super::tolerance::{CONTINUOUS_ERROR, FEASIBILITY, SUM_ROUNDING};
use super::units::Units;
use crate::front::{LazyRow, Separation, Solution, Status};
use crate::model::{Model, check_bounds, check_entries, effective_bound};

/// What a call counts as: enough for the run to look at its limits after each, however slow it is.
const CALL_WORK: u64 = 200_000;

/// Which of the caller's functions is asked.
#[derive(Clone, Copy, PartialEq)]
pub enum Callback {
    /// Decides whether a candidate is a solution.
    Rows,
    /// May cut off a fractional point.
    Cuts,
}

impl Callback {
    fn name(self) -> &'static str {
        if self == Callback::Rows { "the callback for lazy rows" } else { "the callback for cuts" }
    }
}

pub type Ask<'a> = &'a (dyn Fn(Callback, &[f64]) -> Separation + Sync);

/// `entries . x <= upper`, in the model's columns and units.
pub struct Inequality {
    /// Its place in the pool.
    pub index: usize,
    pub entries: Vec<(usize, f64)>,
    pub upper: f64,
    /// The greatest size of an entry.
    largest: f64,
}

impl Inequality {
    fn new(entries: Vec<(usize, f64)>, upper: f64) -> Self {
        let largest = entries.iter().fold(0.0, |most, entry| entry.1.abs().max(most));
        Self { index: 0, entries, upper, largest }
    }
}

#[derive(Default)]
struct Pool {
    rows: Vec<Arc<Inequality>>,
    uppers: Vec<f64>,
    /// The same by column, since a point has far fewer nonzeros than the pool.
    columns: Vec<Vec<(usize, f64)>>,
}

impl Pool {
    /// Each row, with what a point with these nonzeros leaves of its side.
    fn slacks(
        &self,
        nonzeros: impl Iterator<Item = (usize, f64)>,
        work: &mut u64,
    ) -> impl Iterator<Item = (&Arc<Inequality>, f64)> {
        let mut slacks = self.uppers.clone();
        for (entries, value) in nonzeros.filter_map(|(j, value)| Some((self.columns.get(j)?, value))) {
            entries.iter().for_each(|&(row, coefficient)| slacks[row] -= coefficient * value);
            *work += 2 * entries.len() as u64;
        }
        *work += 2 * slacks.len() as u64;
        self.rows.iter().zip(slacks)
    }
}

pub struct LazyRows<'a> {
    /// The caller's. A run may solve another, whose first columns are the same.
    model: &'a Model,
    ask: Ask<'a>,
    callbacks: Vec<Callback>,
    /// Held from a look at the pool until the answer is in it, so that callbacks come one at a time.
    turn: Mutex<()>,
    pool: RwLock<Pool>,
    calls: AtomicU64,
    failure: OnceLock<String>,
}

impl<'a> LazyRows<'a> {
    /// `ask` serves these `callbacks`.
    pub fn new(model: &'a Model, ask: Ask<'a>, callbacks: Vec<Callback>) -> Self {
        let pool = RwLock::new(Pool { columns: vec![Vec::new(); model.columns.len()], ..Pool::default() });
        Self { model, ask, callbacks, turn: Mutex::default(), pool, calls: 0.into(), failure: OnceLock::new() }
    }

    pub fn has(&self, callback: Callback) -> bool {
        self.callbacks.contains(&callback)
    }

    /// Why the callbacks are asked no more. From then on nothing is admitted, and so no rejection proves anything.
    pub fn failure(&self) -> Option<&str> {
        self.failure.get().map(String::as_str)
    }

    pub fn calls(&self) -> u64 {
        self.calls.load(Relaxed)
    }

    /// Counts the calls since there were `before` as work. False once the run must stop, as it must after a failure.
    pub fn may_go_on(&self, before: u64, meter: &mut Meter) -> bool {
        if self.failure().is_some() {
            meter.control.stop(Status::CallbackFailed);
            return false;
        }
        self.calls() == before || meter.spend(CALL_WORK as usize)
    }

    /// The known rows that a point with these nonzeros breaks, by however little.
    pub fn passed_by(&self, nonzeros: impl Iterator<Item = (usize, f64)>, work: &mut u64) -> Vec<Arc<Inequality>> {
        let pool = self.pool.read().unwrap_or_else(PoisonError::into_inner);
        pool.slacks(nonzeros, work).filter(|item| item.1 < 0.0).map(|item| item.0.clone()).collect()
    }

    /// The known rows that it is nearest to breaking, `most` at most.
    pub fn tightest(
        &self,
        nonzeros: impl Iterator<Item = (usize, f64)>,
        most: usize,
        work: &mut u64,
    ) -> Vec<Arc<Inequality>> {
        let pool = self.pool.read().unwrap_or_else(PoisonError::into_inner);
        let mut rows = Vec::from_iter(pool.slacks(nonzeros, work).map(|(row, slack)| (slack / row.largest, row)));
        if rows.len() > most {
            rows.select_nth_unstable_by(most, |a, b| a.0.total_cmp(&b.0));
        }
        rows.into_iter().take(most).map(|item| item.1.clone()).collect()
    }

    /// The known rows that `solution` breaks by more than the error of arithmetic.
    pub fn broken_by(&self, solution: &Solution, units: &Units) -> impl Iterator<Item = Arc<Inequality>> {
        let passed = self.passed_by(solution.nonzeros(), &mut 0).into_iter();
        passed
            .filter(move |row| self.excess(row, solution, |j| 2.0 * CONTINUOUS_ERROR * units.column(j).min(1.0)) > 0.0)
    }

    /// Whether `solution` breaks a known row by more than any tolerance with which the callback may have accepted it.
    pub fn contradicts(&self, solution: &Solution) -> bool {
        let is_clear = |row: &Arc<Inequality>| self.excess(row, solution, |_| 10.0 * FEASIBILITY) > 10.0 * FEASIBILITY;
        self.passed_by(solution.nonzeros(), &mut 0).iter().any(is_clear)
    }

    /// By how much a row is broken beyond the rounding of its sum, if a continuous value may be off by its `error` or by
    /// `CONTINUOUS_ERROR` of itself.
    fn excess(&self, row: &Inequality, solution: &Solution, error: impl Fn(usize) -> f64) -> f64 {
        let mut excess = -row.upper;
        for &(j, coefficient) in &row.entries {
            let value = solution.value(j);
            excess += coefficient * value - SUM_ROUNDING * (coefficient * value).abs();
            if value != 0.0 && !self.model.columns[j].integer {
                excess -= coefficient.abs() * error(j).max(2.0 * CONTINUOUS_ERROR * value.abs());
            }
        }
        excess
    }

    /// Whether a solution of the written rows is one of the whole model.
    pub fn admit(&self, solution: &Solution, units: &Units) -> bool {
        let is_refuted = || self.failure().is_some() || self.broken_by(solution, units).next().is_some();
        if is_refuted() {
            return false;
        } else if !self.has(Callback::Rows) {
            return true;
        }
        let (calls, _turn) = (self.calls(), lock(&self.turn));
        if self.failure().is_some() || (self.calls() != calls && is_refuted()) {
            return false;
        }
        let values = solution.to_dense(self.model.columns.len());
        let is_broken =
            |row: &Inequality| self.excess(row, solution, |j| 2.0 * CONTINUOUS_ERROR * units.column(j).min(1.0)) > 0.0;
        self.learn(Callback::Rows, &values, is_broken) == Some(0)
    }

    /// Shows a fractional point to the callback for cuts. True if that adds to the pool.
    pub fn seek_cuts(&self, values: &[f64]) -> bool {
        let (_turn, values) = (lock(&self.turn), &values[..self.model.columns.len()]);
        let is_broken = |row: &Inequality| activity(&row.entries, values) > row.upper + CONTINUOUS_ERROR;
        self.failure().is_none() && self.learn(Callback::Cuts, values, is_broken).is_some_and(|count| count > 0)
    }

    /// Puts a callback's answer into the pool, and returns how many rows that were. None if it failed.
    fn learn(&self, callback: Callback, values: &[f64], is_broken: impl Fn(&Inequality) -> bool) -> Option<usize> {
        let answer = (self.ask)(callback, values).map_err(|cause| format!("failed: {cause}"));
        let checked = answer.and_then(|rows| {
            let mut kept = Vec::new();
            for (place, row) in rows.iter().enumerate() {
                let sides = self.sides(row).map_err(|cause| format!("returned a bad row (number {place}): {cause}"))?;
                if sides.iter().any(&is_broken) {
                    kept.extend(sides);
                } else if callback == Callback::Rows {
                    return Err(self.unbroken(place, row, values));
                }
            }
            Ok(kept)
        });
        let count = match checked {
            Ok(rows) => Some(self.insert(rows)),
            Err(fault) => {
                self.failure.get_or_init(|| format!("{} {fault}", callback.name()));
                None
            }
        };
        self.calls.fetch_add(1, Relaxed);
        count
    }

    /// An inequality for each side that is not void.
    fn sides(&self, row: &LazyRow) -> Result<Vec<Inequality>, crate::model::Error> {
        check_bounds(row.lower, row.upper)?;
        check_entries(&row.entries, self.model.columns.len(), "column")?;
        let sides = [(1.0, effective_bound(row.upper)), (-1.0, -effective_bound(row.lower))];
        let inequality = |(sign, upper): (f64, f64)| match upper.is_finite() {
            true => {
                let nonzeros = row.entries.iter().filter(|entry| entry.1 != 0.0);
                Inequality::new(nonzeros.map(|&(j, entry)| (j, sign * entry)).collect(), upper)
            }
            // No point meets such a side.
            false => Inequality::new(Vec::new(), -1.0),
        };
        Ok(sides.into_iter().filter(|side| side.1 < f64::INFINITY).map(inequality).collect())
    }

    fn unbroken(&self, place: usize, row: &LazyRow, values: &[f64]) -> String {
        let (LazyRow { lower, upper, .. }, sum) = (row, activity(&row.entries, values) + 0.0);
        let advice =
            if (*lower..=*upper).contains(&sum) { "" } else { "; allow for rounding, with a tolerance such as 1e-6" };
        format!(
            "returned a row that the candidate does not break (number {place}): its value is {sum}, and its sides are \
             {lower} and {upper}{advice}"
        )
    }

    fn insert(&self, rows: Vec<Inequality>) -> usize {
        let (mut pool, count) = (self.pool.write().unwrap_or_else(PoisonError::into_inner), rows.len());
        for row in rows {
            let index = pool.rows.len();
            row.entries.iter().for_each(|&(j, coefficient)| pool.columns[j].push((index, coefficient)));
            pool.uppers.push(row.upper);
            pool.rows.push(Arc::new(Inequality { index, ..row }));
        }
        count
    }
}

fn activity(entries: &[(usize, f64)], values: &[f64]) -> f64 {
    entries.iter().map(|&(j, coefficient)| coefficient * values[j]).sum()
}
