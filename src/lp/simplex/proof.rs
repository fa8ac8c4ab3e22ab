//! Bounds that hold whatever the factors' errors (Neumaier and Shcherbina, 2004).
//!
//! For any multipliers `y`, every point has cost `(c - y [A -I]) v`, and the least of that over the bounds on `v` needs
//! no basis. Its own rounding error is bounded and taken off.

use std::hint::select_unpredictable;

use super::slight_slopes::SlightSlope;
use super::{BasisStatus, Simplex, has_wrong_sign};
use crate::lp::tolerance::proof::{DUAL_NOISE, FAR, FAR_OUT, IDLE, LEAST_GAIN, NEAR, RESIDUAL_GROWTH, ROUNDING};
use crate::lp::tolerance::{CANCELLED, NEGLIGIBLE, OPTIMALITY, RELATIVE};
use crate::lp::{Entry, PreciseSum, larger};

pub(super) fn activity_range(row: &[Entry], lower: &[f64], upper: &[f64]) -> [f64; 2] {
    [-1.0, 1.0].map(|outwards: f64| {
        let term =
            |&(j, entry): &Entry| entry * if entry * outwards > 0.0 { upper[j as usize] } else { lower[j as usize] };
        row.iter().map(term).map(|term| term + outwards * RELATIVE * term.abs()).sum()
    })
}

/// The least of a sum of slopes times variables.
#[derive(Default)]
struct Least {
    sum: PreciseSum,
    /// The sizes of the terms at the point, and at whichever bound matters.
    magnitude: f64,
    error: f64,
    /// The steepest slope that may be taken for noise.
    negligible: f64,
    /// The total of such slopes towards a bound that is infinite or idle, and what they would lose on the way there.
    far_slopes: f64,
    far_loss: f64,
    /// The steepest of those outside the basis.
    steepest_far: f64,
    /// What the variables outside the basis lose by going to another bound, and the one with the steepest slope.
    loss: f64,
    steepest: (f64, usize),
    /// The part of that loss on the way to bounds that are not idle.
    near_loss: f64,
    /// Whether one of those variables has a huge value. Its slope may lead back to ordinary ones, beside which the loss is large.
    is_far_out: bool,
}

/// A variable's part in it.
#[derive(Clone, Copy)]
struct Term {
    variable: usize,
    slope: f64,
    /// The sum of the sizes of the terms that gave `slope`.
    size: f64,
    value: f64,
    is_basic: bool,
    is_continuous: bool,
}

impl Least {
    #[inline(always)]
    fn add(&mut self, Term { variable, slope, size, value, is_basic, is_continuous }: Term, [lower, upper]: [f64; 2]) {
        let (mut at, other) = select_unpredictable(slope > 0.0, (lower, upper), (upper, lower));
        let (mut reach, own_size) = (value.abs(), 1.0 + value.abs());
        let furthest = if is_continuous { IDLE * own_size } else { f64::MAX };
        let (is_rounding, is_far) = (slope.abs() <= ROUNDING * size, (at - value).abs() > furthest);
        if is_rounding && (other - value).abs() <= furthest {
            // Where rounding may have turned the slope, the least lies at the other bound.
            reach = larger(reach, other.abs());
        } else if at != value && !is_basic && !is_rounding {
            self.loss += slope * (value - at);
            self.near_loss += if is_far { 0.0 } else { slope * (value - at) };
            self.is_far_out |= is_continuous && value.abs() > FAR_OUT;
            self.steepest = if slope.abs() > self.steepest.0 { (slope.abs(), variable) } else { self.steepest };
        }
        // The two steps on trust: a variable with no bound does not run off along a slope that is only noise.
        if is_far && (is_rounding || (is_basic && slope.abs() <= CANCELLED * size)) {
            at = value + (NEAR * own_size).copysign(at - value);
        } else if is_far && slope.abs() <= self.negligible + CANCELLED * size {
            self.far_slopes += slope.abs() + ROUNDING * size;
            self.far_loss += (slope.abs() + ROUNDING * size) * (at - value).abs();
            self.steepest_far = if is_basic { self.steepest_far } else { larger(self.steepest_far, slope.abs()) };
            at = value;
        }
        self.sum.add(slope * at);
        self.magnitude += size * value.abs();
        self.error += size * larger(reach, at.abs());
    }
}

/// The slopes of one pass, with what turns each into a [`Term`] and a reduced cost.
struct Slopes<'a> {
    slopes: &'a mut [[f64; 2]],
    value: &'a [f64],
    status: &'a [BasisStatus],
    sense: &'a [i8],
    reduced: &'a mut [f64],
    /// Whether no reduced cost so far has the wrong sign.
    is_feasible: bool,
}

impl Slopes<'_> {
    /// Leaves a zero in its place.
    #[inline(always)]
    fn take<const KEEP: bool>(&mut self, j: usize, is_continuous: bool) -> Term {
        let ([slope, size], is_basic) = (std::mem::take(&mut self.slopes[j]), self.status[j] == BasisStatus::Basic);
        if KEEP {
            // What is kept is proven: the part of a slope that may be rounding is taken off.
            let proven = slope.abs() - ROUNDING * size;
            let reduced = select_unpredictable(is_basic | (proven < 0.0), 0.0, proven.copysign(slope));
            self.is_feasible &= !has_wrong_sign(reduced, self.sense[j]);
            self.reduced[j] = reduced;
        }
        Term { variable: j, slope, size, value: self.value[j], is_basic, is_continuous }
    }
}

/// What some multipliers prove.
pub(super) struct Proof {
    pub bound: f64,
    /// A slope that may be more than noise, with the bound that holds if all such slopes are noise after all.
    pub in_question: Option<(SlightSlope, f64)>,
}

impl Simplex {
    /// The row multipliers `y` behind the last solve's answer, and whether the costs `c` took part. The least of
    /// `(c - y [A -I]) v` over the bounds is above the cutoff; without the costs, above zero. A row's bounds are cut down
    /// to what its columns' first bounds allow. After an optimal solve these are the duals. They are in no order, and empty if bounds were crossed.
    pub fn proof_multipliers(&self) -> (&[Entry], bool) {
        (&self.duals, self.proof_has_costs)
    }

    /// After an optimal solve, one for each row.
    pub fn dense_duals(&self) -> Vec<f64> {
        let mut duals = vec![0.0; self.height()];
        self.duals.iter().for_each(|&(row, dual)| duals[row as usize] = dual);
        duals
    }

    /// After an optimal solve, the lower and upper bounds of the face that holds all optima.
    pub fn optimal_face(&self) -> [Vec<f64>; 2] {
        let noise = OPTIMALITY + CANCELLED * self.duals.iter().fold(0.0, |most, dual| dual.1.abs().max(most));
        let is_held = |j: usize| self.sense[j].abs() == 1 && f64::from(self.sense[j]) * self.reduced[j] > noise;
        let narrowed =
            |bounds: &[f64]| (0..bounds.len()).map(|j| if is_held(j) { self.value[j] } else { bounds[j] }).collect();
        [narrowed(&self.lower), narrowed(&self.upper)]
    }

    /// Goes back to the true costs. Sets `bound`, and the reduced costs that go with it.
    pub(super) fn prove_bound(&mut self) -> Proof {
        self.restore_costs();
        self.compute_duals(true);
        if self.refines_duals {
            self.refine_duals();
        }
        let proof = self.least_over_bounds::<true>(true);
        self.bound = proof.bound;
        proof
    }

    pub(super) fn true_cost_exceeds(&mut self, cutoff: f64) -> bool {
        self.compute_duals(true);
        self.least_over_bounds::<false>(true).bound > cutoff
    }

    /// Whether the rows, added up with `sign` times `inverse_row`, give an equation that the bounds rule out, by more than the
    /// tolerance of any one of those rows.
    pub(super) fn row_proves_infeasible(&mut self, sign: f64) -> bool {
        self.duals.clear();
        self.duals.extend(self.inverse_row.iter().map(|&(row, multiplier)| (row, sign * multiplier)));
        self.infeasibility = self.least_over_bounds::<false>(false).bound;
        self.infeasibility > 0.0 && (self.row_tolerances.is_empty() || self.infeasibility > self.tolerated_conflict())
    }

    /// The most that any one row's tolerance takes off the proof in `duals`.
    fn tolerated_conflict(&self) -> f64 {
        let largest = self.duals.iter().fold(0.0, |most, dual| dual.1.abs().max(most));
        let tolerance = |&(row, multiplier): &Entry| match self.row_tolerances.get(row as usize) {
            // A multiplier that is mere rounding does not make the proof rest on its row.
            Some(None) if multiplier.abs() < NEGLIGIBLE * largest => Some(0.0),
            Some(tolerance) => tolerance.map(|tolerance| tolerance * multiplier.abs()),
            None => Some(self.cut_tolerance * multiplier.abs()),
        };
        self.duals.iter().map(tolerance).try_fold(0.0, |most, own| Some(own?.max(most))).unwrap_or(0.0)
    }

    /// For the multipliers in `duals`. With `KEEP`, the slopes become the reduced costs, and their signs are checked.
    fn least_over_bounds<const KEEP: bool>(&mut self, with_costs: bool) -> Proof {
        self.tidy_live();
        let (width, read) = (self.width(), self.add_up_rows(with_costs));
        let mut least = Least { negligible: if with_costs { 2.0 * OPTIMALITY } else { RELATIVE }, ..Least::default() };
        let (mut largest_basic, mut largest_residual) = (0.0, 0.0);
        if KEEP {
            self.reduced[width..].fill(0.0);
        }
        let Self { slopes, value, lower, upper, sense, reduced, continuous, rows, .. } = self;
        let total = slopes.len();
        let (slopes, value, lower, upper) = (&mut slopes[..], &value[..total], &lower[..total], &upper[..total]);
        let (sense, reduced, status) = (&sense[..total], &mut reduced[..total], &self.status[..total]);
        let mut slopes = Slopes { slopes, value, status, sense, reduced, is_feasible: true };
        for j in self.live.columns().iter().map(|&j| j as usize) {
            let term = slopes.take::<KEEP>(j, continuous.contains(&j));
            // Most columns rest at zero, and add nothing.
            let rests = (lower[j] == 0.0) & (value[j] == 0.0) & (term.slope >= CANCELLED * term.size);
            if !rests {
                largest_basic = if term.is_basic && term.size > largest_basic { term.size } else { largest_basic };
                let residual = if term.is_basic && !KEEP { term.slope.abs() } else { 0.0 };
                largest_residual =
                    if residual > largest_residual && residual < OPTIMALITY { residual } else { largest_residual };
                least.add(term, [lower[j], upper[j]]);
            }
        }
        for &row in &self.touched {
            let (j, [lowest, highest]) = (width + row as usize, self.activities[row as usize]);
            // A narrower row has no distant bound, and so need not be read.
            let is_continuous = highest - lowest > IDLE
                && rows.line(row as usize).iter().rev().any(|entry| continuous.contains(&(entry.0 as usize)));
            least.add(slopes.take::<KEEP>(j, is_continuous), [lower[j].max(lowest), upper[j].min(highest)]);
        }
        self.is_dual_feasible &= slopes.is_feasible;
        (self.proof_has_costs, self.ignored_gain) = (with_costs, least.near_loss);
        self.work += 2 * self.live.note_pass(read) + 8 * self.live.columns().len() + 30 * self.duals.len();

        let near = least.sum.total() - ROUNDING * least.error;
        let near = if near.is_nan() { f64::NEG_INFINITY } else { near };
        let largest_value = || self.value.iter().fold(1.0, |most, value| value.abs().max(most));
        let trusted_loss = if least.far_slopes > 0.0 { least.far_slopes * FAR * largest_value() } else { 0.0 };
        let on_trust = near - trusted_loss.min(least.far_loss);
        let ((size, variable), noise) = (least.steepest, DUAL_NOISE * largest_basic);
        if with_costs && size > noise && (least.is_far_out || least.loss > LEAST_GAIN * least.magnitude) {
            Proof { bound: near - least.far_loss, in_question: Some((SlightSlope { variable, size, noise }, on_trust)) }
        } else if !with_costs && least.steepest_far > noise.max(RESIDUAL_GROWTH * largest_residual) {
            // A thin margin can repair the row, though its pivot is too small to take.
            Proof { bound: near - least.far_loss, in_question: None }
        } else {
            Proof { bound: on_trust, in_question: None }
        }
    }

    /// Fills `slopes` for the live columns, and for the rows that it lists in `touched`. Returns the entries read.
    fn add_up_rows(&mut self, with_costs: bool) -> usize {
        let (width, mut read) = (self.width(), 0);
        let slopes = &mut self.slopes[..];
        let subtract = |slope: &mut [f64; 2], term: f64| *slope = [slope[0] - term, slope[1] + term.abs()];
        self.touched.clear();
        for j in self.costed.iter().map(|&j| j as usize).filter(|_| with_costs) {
            if j >= width || self.lower[j] != 0.0 || self.upper[j] != 0.0 {
                subtract(&mut slopes[j], -self.cost[j]);
                self.touched.extend(j.checked_sub(width).map(|row| row as u32));
            }
        }
        for &(row, dual) in &self.duals {
            if slopes[width + row as usize][1] == 0.0 {
                self.touched.push(row);
            }
            subtract(&mut slopes[width + row as usize], -dual);
            self.live.row(row as usize).iter().for_each(|&(j, entry)| subtract(&mut slopes[j as usize], dual * entry));
            read += self.live.row(row as usize).len();
        }
        if !self.live.late().is_empty() {
            self.duals.iter().for_each(|&(row, dual)| self.dense_row[row as usize] = dual);
            for j in self.live.late().iter().map(|&j| j as usize) {
                for &(row, entry) in self.columns.line(j) {
                    subtract(&mut slopes[j], self.dense_row[row as usize] * entry);
                }
            }
            self.duals.iter().for_each(|entry| self.dense_row[entry.0 as usize] = 0.0);
        }
        read
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lp::Matrix;

    #[test]
    fn a_slight_slope_is_trusted_only_on_a_row_with_a_continuous_column() {
        let mut rows = Matrix::default();
        (0..2).for_each(|j| rows.push_line([(j, 1.0)]));
        let mut simplex = Simplex::new(&rows, 2, vec![0.0; 4], vec![1e12; 4]);
        simplex.set_continuous(1..2);
        simplex.status.fill(BasisStatus::Basic);
        let [integer, continuous] = [0, 1].map(|row| {
            simplex.duals = vec![(row, -0.5 * OPTIMALITY)];
            simplex.least_over_bounds::<false>(true).bound / (0.5 * OPTIMALITY)
        });
        assert!(integer <= -1e12 && continuous > -1e4, "{integer} {continuous}");
    }
}
