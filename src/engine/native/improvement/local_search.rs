//! Feasibility jump (Luteberget and Sartor, 2023): moves that lessen the weighted violation of the rows, with more weight
//! for a row that no move mends. It needs no LP. Limits on the objectives are two more rows, and a row that picks one of
//! its binary columns is never broken, since a move changes the pick.

use fastrand::Rng;

use crate::engine::meter::Meter;
use crate::engine::native::domain::Domain;
use crate::engine::native::mip::Mip;
use crate::engine::objective::Limits;
use crate::engine::tolerance::CONTINUOUS_ERROR;
use crate::front::general::Vector;
use crate::lp::{Entry, Matrix};

const NONE: u32 = u32::MAX;
/// The moves that are compared for one violated row.
const SAMPLE: usize = 40;
/// What a violated row costs, beside its violation in typical coefficients.
const BROKEN: f64 = 0.5;
/// Steps for which a column may not move again: at least, and at most.
const TENURE: std::ops::Range<u64> = 2..10;

pub struct LocalSearch {
    /// The objectives and then the constraints, each divided by its typical coefficient.
    rows: Matrix,
    columns: Matrix,
    scales: Vector,
    sides: Vec<[f64; 2]>,
    integers: usize,
    /// For each column, the row that picks it or another.
    choices: Vec<u32>,
    /// For each such row, its pick.
    picks: Vec<u32>,
    bounds: Vec<[f64; 2]>,
    pub values: Vec<f64>,
    activities: Vec<f64>,
    weights: Vec<f64>,
    violated: Vec<u32>,
    /// Each row's place in `violated`.
    places: Vec<u32>,
    /// The step from which each column may move again.
    free_from: Vec<u64>,
    steps: u64,
    work: usize,
}

/// A column's step, and the one that goes to zero with it.
#[derive(Clone, Copy)]
struct Move {
    column: usize,
    step: f64,
    dropped: Option<usize>,
    gain: f64,
}

impl LocalSearch {
    pub fn new(mip: &Mip) -> Self {
        let (mut rows, mut sides, mut choices) = (Matrix::default(), Vec::new(), vec![NONE; mip.width()]);
        let mut push = |entries: &[Entry], lower: f64, upper: f64| {
            let logarithms = entries.iter().map(|entry| entry.1.abs().log2());
            let scale = (-logarithms.sum::<f64>() / entries.len().max(1) as f64).round().exp2();
            rows.push_line(entries.iter().map(|&(j, entry)| (j, entry * scale)));
            sides.push([lower * scale, upper * scale]);
            scale
        };
        let objective = |k| push(&Vec::from_iter(mip.objective_entries(k)), f64::NEG_INFINITY, f64::INFINITY);
        let scales = Vector::from_fn(mip.objective_count(), objective);
        for (row, index) in mip.rows.iter().zip(scales.len() as u32..) {
            push(&row.entries, row.lower, row.upper);
            let is_option =
                |&(j, entry): &Entry| entry == 1.0 && mip.is_binary(j as usize) && choices[j as usize] == NONE;
            if [row.lower, row.upper] == [1.0; 2] && row.entries.iter().all(is_option) {
                row.entries.iter().for_each(|entry| choices[entry.0 as usize] = index);
            }
        }
        Self {
            columns: rows.transposed(mip.width()),
            picks: vec![NONE; rows.len()],
            activities: vec![0.0; rows.len()],
            weights: vec![1.0; rows.len()],
            places: vec![NONE; rows.len()],
            free_from: vec![0; mip.width()],
            rows,
            scales,
            sides,
            integers: mip.integers,
            choices,
            bounds: Vec::new(),
            values: Vec::new(),
            violated: Vec::new(),
            steps: 0,
            work: 0,
        }
    }

    /// Starts as near to `values` as the domain allows. `limit` is on the objectives, without their offsets.
    pub fn start(&mut self, values: &[f64], domain: &Domain, limit: &Limits, random: &mut Rng) {
        self.bounds = (0..values.len()).map(|j| [domain.lower(j), domain.upper(j)]).collect();
        self.values =
            values.iter().zip(&self.bounds).map(|(value, &[lower, upper])| value.max(lower).min(upper)).collect();
        self.weights.fill(1.0);
        for row in 0..self.rows.len() {
            let line = self.rows.line(row);
            if line.first().is_some_and(|entry| self.choices[entry.0 as usize] == row as u32) {
                let rank = |&(j, _): &Entry| {
                    (
                        [self.bounds[j as usize][0], self.values[j as usize], self.bounds[j as usize][1]]
                            .map(|value| value > 0.0),
                        random.u32(..),
                        j,
                    )
                };
                self.picks[row] = line.iter().map(rank).max().map_or(NONE, |best| best.2);
                line.iter().for_each(|&(j, _)| self.values[j as usize] = f64::from(j == self.picks[row]));
            }
        }
        (0..self.scales.len()).for_each(|k| self.sides[k][1] = limit[k] * self.scales[k]);
        for row in 0..self.rows.len() {
            self.activities[row] = self.rows.line(row).iter().map(|&(j, entry)| entry * self.values[j as usize]).sum();
            self.list(row);
        }
        self.work += 4 * self.rows.nonzeros() + 20 * (self.rows.len() + values.len());
    }

    /// True once no row is violated. False if the meter reaches `until` first.
    pub fn run(&mut self, until: u64, random: &mut Rng, meter: &mut Meter) -> bool {
        while meter.spend(std::mem::take(&mut self.work) + 200) && meter.work < until {
            let Some(&row) = random.choice(&self.violated) else { return true };
            self.steps += 1;
            let best = self.best_move(row as usize, random);
            if best.is_none_or(|best| best.gain <= 0.0) {
                self.weights[row as usize] += 1.0;
            }
            if let Some(Move { column, step, dropped, .. }) = best.filter(|best| best.gain >= 0.0) {
                for (j, step) in dropped.map(|j| (j, -1.0)).into_iter().chain([(column, step)]) {
                    self.shift(j, step);
                    self.free_from[j] = self.steps + random.u64(TENURE);
                }
                dropped.iter().for_each(|&j| self.picks[self.choices[j] as usize] = column as u32);
            }
        }
        false
    }

    /// How far the row would be above its upper side (positive) or below its lower one.
    #[inline(always)]
    fn excess(&self, row: usize, activity: f64) -> f64 {
        let [lower, upper] = self.sides[row];
        if activity > upper + CONTINUOUS_ERROR {
            activity - upper
        } else if activity < lower - CONTINUOUS_ERROR {
            activity - lower
        } else {
            0.0
        }
    }

    /// Of some moves that help a violated row.
    fn best_move(&mut self, row: usize, random: &mut Rng) -> Option<Move> {
        let (excess, length) = (self.excess(row, self.activities[row]), self.rows.line(row).len());
        let (first, mut tried, mut best) = (random.usize(..length.max(1)), 0, None::<Move>);
        for at in (first..length).chain(0..first) {
            let (j, entry) = self.rows.line(row)[at];
            let (j, wanted) = (j as usize, -excess / entry);
            let wanted =
                if j < self.integers { (wanted.abs() - CONTINUOUS_ERROR).ceil().copysign(wanted) } else { wanted };
            let step = wanted.max(self.bounds[j][0] - self.values[j]).min(self.bounds[j][1] - self.values[j]);
            self.work += 12;
            if tried >= SAMPLE {
                break;
            } else if step == 0.0 || self.free_from[j] > self.steps {
                continue;
            }
            let candidate = match self.choices[j] {
                NONE => Some(Move { column: j, step, dropped: None, gain: self.gain(j, step) }),
                choice => self.best_pick(choice as usize, (step > 0.0).then_some(j), &mut tried, random),
            };
            tried += 1;
            best = candidate.filter(|candidate| best.is_none_or(|best| candidate.gain > best.gain)).or(best);
        }
        best
    }

    /// The move to the pick `wanted`, or else the best of some others.
    fn best_pick(&mut self, choice: usize, wanted: Option<usize>, tried: &mut usize, random: &mut Rng) -> Option<Move> {
        let (dropped, length) = (self.picks[choice] as usize, self.rows.line(choice).len());
        let (first, mut best) = (random.usize(..length), None::<Move>);
        let gain_of_drop = self.gain(dropped, -1.0);
        self.add_to_activities(dropped, -1.0);
        for at in (first..length).chain(0..first).take(if wanted.is_some() { 1 } else { SAMPLE }) {
            let column = wanted.unwrap_or(self.rows.line(choice)[at].0 as usize);
            if column != dropped && self.bounds[column][1] > 0.0 && self.free_from[column] <= self.steps {
                let gain = gain_of_drop + self.gain(column, 1.0);
                if best.is_none_or(|best| gain > best.gain) {
                    best = Some(Move { column, step: 1.0, dropped: Some(dropped), gain });
                }
                *tried += usize::from(at % 2 == 0);
            }
        }
        self.add_to_activities(dropped, 1.0);
        best
    }

    fn gain(&mut self, column: usize, step: f64) -> f64 {
        let penalty = |row: usize, activity: f64| match self.excess(row, activity).abs() {
            0.0 => 0.0,
            excess => BROKEN + excess,
        };
        let gains = self.columns.line(column).iter().map(|&(row, entry)| {
            let (row, activity) = (row as usize, self.activities[row as usize]);
            self.weights[row] * (penalty(row, activity) - penalty(row, activity + entry * step))
        });
        let gain = gains.sum();
        self.work += 20 + 8 * self.columns.line(column).len();
        gain
    }

    fn add_to_activities(&mut self, column: usize, step: f64) {
        self.columns.line(column).iter().for_each(|&(row, entry)| self.activities[row as usize] += entry * step);
        self.work += 2 * self.columns.line(column).len();
    }

    fn shift(&mut self, column: usize, step: f64) {
        self.values[column] += step;
        self.add_to_activities(column, step);
        (0..self.columns.line(column).len()).for_each(|at| self.list(self.columns.line(column)[at].0 as usize));
        self.work += 8 * self.columns.line(column).len();
    }

    fn list(&mut self, row: usize) {
        match (self.places[row], self.excess(row, self.activities[row]) != 0.0) {
            (NONE, true) => {
                self.places[row] = self.violated.len() as u32;
                self.violated.push(row as u32);
            }
            (NONE, false) | (_, true) => {}
            (place, false) => {
                self.places[self.violated[self.violated.len() - 1] as usize] = place;
                self.violated.swap_remove(place as usize);
                self.places[row] = NONE;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::native::testing::{INFINITY, mip, with_meter};

    #[test]
    fn it_colours_a_pentagon_within_a_limit_on_the_third_colour() {
        let row = |has: &dyn Fn(usize) -> bool| Vec::from_iter((0..15).map(|j| f64::from(has(j))));
        let picks = (0..5).map(|node| (1.0, row(&|j| j / 3 == node)));
        let clashes = (0..15).map(|first| (-INFINITY, row(&|j| j == first || j == (first + 3) % 15)));
        let rows: Vec<_> = picks.chain(clashes).collect();
        let mut mip = mip(15, &[[0.0, 1.0]; 15], &Vec::from_iter(rows.iter().map(|row| (row.0, &row.1[..], 1.0))));
        mip.costs[1] = row(&|j| j % 3 == 2);
        let (mut search, random) = (LocalSearch::new(&mip), &mut Rng::with_seed(0));
        for (limit, is_feasible) in [(0.0, false), (1.0, true)] {
            search.start(&[0.0; 15], &Domain::new(&mip), &Limits::of(&[INFINITY, limit]), random);
            assert_eq!(with_meter(|meter| search.run(1_000_000, random, meter)), is_feasible);
        }
        let activity = |row: &[f64]| row.iter().zip(&search.values).map(|(entry, value)| entry * value).sum::<f64>();
        assert!(rows.iter().all(|row| (row.0..=1.0).contains(&activity(&row.1))) && activity(&mip.costs[1]) == 1.0);
    }
}
