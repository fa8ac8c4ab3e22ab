//! The dual simplex method on the tableau, with exact steepest-edge pricing and a bound-flipping ratio test.

use std::hint::select_unpredictable;

use super::{Extent, LEAST_PIVOT, Lane, MAGNITUDE, Tableau, Variable};
use crate::lp::Solved;
use crate::lp::tolerance::tableau::{HARRIS, LEAST_WEIGHT, LONG_STEPS, LOOSE, LOOSE_SHARE};
use crate::lp::tolerance::{FEASIBILITY, NEGLIGIBLE, RELATIVE};

/// What the caller knows of the variables, indexed by `id`.
#[derive(Clone, Copy)]
pub struct VariableInfo<'a> {
    pub extents: &'a [Extent],
    /// The least distance that a variable can move from a bound, such as 1 if it is integer. Zero if it is continuous.
    pub steps: &'a [f64],
    /// A row that is violated by no more than this may still be within the model's tolerance.
    pub tolerance: f64,
}

impl Tableau {
    /// Restores feasibility, or proves that the cost must exceed `cutoff`. Adds its pivots to `pivots`. A column with
    /// `bound + reduced cost * step > cutoff` is fixed instead of entering.
    #[inline(always)]
    pub fn solve(&mut self, cutoff: f64, known: &VariableInfo, scratch: &mut [Lane], pivots: &mut u64) -> Solved {
        let scratch = &mut scratch[..self.stride];
        for _ in 0..100 + 10 * (self.variables.len() - self.width) {
            let Some((slot, excess)) = self.choose_leaving() else { return Solved::Optimal };
            let sign = if excess > 0.0 { -1.0 } else { 1.0 };
            let (mut left, gap) = (excess.abs(), cutoff - self.objective);
            self.fill_inverse_ratios(slot, sign, scratch);
            let entering = loop {
                let Some(column) = Self::choose_entering(scratch) else { break None };
                let size = sign * Lane::get(self.row(slot), column);
                let ratio = Lane::get(self.reduced_costs(), column).max(0.0) / size;
                if self.objective + ratio * left > cutoff
                    && self.bound_along(slot, sign * ratio) + ratio * left > cutoff
                {
                    return Solved::Excluded;
                }
                let price = Lane::get(self.reduced_costs(), column) * known.steps[self.variables[column].id as usize];
                if price > gap && price > 0.0 && self.bound() + price > cutoff {
                    self.limit_range(column, 0.0);
                    *Lane::at(scratch, column) = 0.0;
                    continue;
                }
                let capacity = size * Lane::get(self.ranges(), column);
                if capacity >= left - NEGLIGIBLE || !self.may_flip(column) {
                    break Some(column);
                }
                left -= capacity;
                self.flip(column);
                *Lane::at(scratch, column) = 0.0;
            };
            match entering {
                Some(column) => self.pivot(slot, column, excess > 0.0, known.extents, scratch),
                None => return self.judge_dead_end(slot, sign, left - known.tolerance, cutoff),
            }
            *pivots += 1;
        }
        Solved::Doubt
    }

    /// A safe lower bound over the columns' ranges. It allows for rounding and slightly negative reduced costs.
    #[inline(always)]
    pub fn bound(&self) -> f64 {
        let (mut sum, rounding) = (Lane::ZERO, self.rounding());
        for ((&reduced, &range), &magnitude) in self.reduced_costs().iter().zip(self.ranges()).zip(self.line(MAGNITUDE))
        {
            sum = sum + loss(reduced, range, Lane::splat(rounding) * magnitude);
        }
        self.objective - rounding * self.cost_magnitude + sum.sum()
    }

    /// Whether the errors are small enough for the bound to be of use, at a node that may cost `gap` more.
    #[inline(always)]
    pub fn is_tight(&self, bound: f64, gap: f64) -> bool {
        let (error, size) = (self.objective - bound, 1.0 + self.objective.abs());
        error <= LOOSE * size || error <= LOOSE_SHARE * gap.min(0.1 * size)
    }

    /// The bound after a dual step of `multiplier` on the row in `slot`, without the gain from that row's infeasibility.
    #[inline(always)]
    fn bound_along(&self, slot: usize, multiplier: f64) -> f64 {
        let (mut sum, rounding) = (Lane::ZERO, self.rounding());
        let columns = self.ranges().iter().zip(self.line(MAGNITUDE));
        for ((&reduced, &entry), (&range, &magnitude)) in self.reduced_costs().iter().zip(self.row(slot)).zip(columns) {
            sum = sum + loss(reduced - Lane::splat(multiplier) * entry, range, Lane::splat(rounding) * magnitude);
        }
        let magnitude = self.cost_magnitude + multiplier.abs() * self.variables[slot].magnitude;
        self.objective - rounding * magnitude - multiplier.abs() * self.skipped + sum.sum()
    }

    #[inline(always)]
    fn choose_leaving(&self) -> Option<(usize, f64)> {
        // The scan is free of branches, which the processor could not predict.
        let excess = |basic: &Variable| {
            let (above, below) = (basic.value - basic.upper, basic.lower - basic.value);
            (if above > below { above } else { below }) - RELATIVE * basic.value.abs()
        };
        let (rows, mut violated, mut count) = (&self.variables[self.width..], [0_u32; 32], 0);
        let (quads, rest) = rows.as_chunks::<{ Lane::WIDTH }>();
        for (block, quads) in (0..).zip(quads.chunks(16)) {
            let mut bits = 0_u64;
            for (index, quad) in quads.iter().enumerate() {
                let gather = |field: fn(&Variable) -> f64| {
                    Lane([field(&quad[0]), field(&quad[1]), field(&quad[2]), field(&quad[3])])
                };
                let value = gather(|basic| basic.value);
                let outside = (value - gather(|basic| basic.upper)).max(gather(|basic| basic.lower) - value);
                let excess = outside - Lane::splat(RELATIVE) * value.abs();
                bits |= u64::from(excess.greater_bits(Lane::splat(FEASIBILITY))) << (Lane::WIDTH * index);
            }
            while bits != 0 && count < 31 {
                violated[count] = 64 * block + bits.trailing_zeros();
                (bits, count) = (bits & (bits - 1), count + 1);
            }
        }
        for (row, basic) in (rows.len() - rest.len()..).zip(rest) {
            violated[count % 32] = row as u32;
            count += usize::from(excess(basic) > FEASIBILITY && count < 31);
        }
        let (violated, mut best) = (&violated[..count], *violated[..count].first()? as usize);
        if count > 1 {
            let mut largest = 0.0;
            for &row in violated {
                largest = if excess(&rows[row as usize]) > largest { excess(&rows[row as usize]) } else { largest };
            }
            // Among many violated rows, those with a far smaller violation are not worth an edge weight.
            let (least, mut best_score) = (if count > 4 { 0.25 * largest } else { 0.0 }, 0.0);
            for &row in violated {
                let (row, excess) = (row as usize, excess(&rows[row as usize]));
                if excess < least {
                    continue;
                }
                let score = excess * excess / (self.edge_weight(self.width + row) + LEAST_WEIGHT);
                best = select_unpredictable(score > best_score, row, best);
                best_score = if score > best_score { score } else { best_score };
            }
        }
        let basic = &rows[best];
        Some((self.width + best, basic.value - if basic.value > basic.upper { basic.upper } else { basic.lower }))
    }

    /// The squared norm of a row, over the unfixed columns. Two partial sums hide the latency of the additions.
    #[inline(always)]
    fn edge_weight(&self, slot: usize) -> f64 {
        let term = |entry: Lane, range: Lane| (entry * entry).where_greater(range, Lane::ZERO);
        let (row, ranges, last) = (self.row(slot), self.ranges(), self.stride - 1);
        let mut sums = [Lane::ZERO, if last.is_multiple_of(2) { term(row[last], ranges[last]) } else { Lane::ZERO }];
        for (entries, ranges) in row.as_chunks::<2>().0.iter().zip(ranges.as_chunks::<2>().0) {
            sums = [sums[0] + term(entries[0], ranges[0]), sums[1] + term(entries[1], ranges[1])];
        }
        (sums[0] + sums[1]).sum()
    }

    /// The inverse dual ratios `|entry| / (reduced cost + HARRIS)` of the columns that reduce the row's violation, else 0.
    #[inline(always)]
    pub(super) fn fill_inverse_ratios(&self, slot: usize, sign: f64, inverses: &mut [Lane]) {
        let (row, reduced, ranges) = (self.row(slot), self.reduced_costs(), self.ranges());
        for (lane, inverse) in inverses[..self.stride].iter_mut().enumerate() {
            let size = (Lane::splat(sign) * row[lane]).where_greater(ranges[lane], Lane::ZERO);
            let price = reduced[lane].max(Lane::ZERO) + Lane::splat(HARRIS);
            *inverse = (size / price).where_greater(size, Lane::splat(LEAST_PIVOT));
        }
    }

    /// The largest inverse ratio. `HARRIS` makes that the largest entry among columns whose reduced cost is zero.
    #[inline(always)]
    pub(super) fn choose_entering(inverses: &[Lane]) -> Option<usize> {
        // Each value carries its column in its low bits, so that one pass finds both.
        const COLUMN_BITS: u64 = (1 << 20) - 1;
        let (mut most, mut columns) = (Lane::ZERO, [0, 1, 2, 3]);
        for inverse in inverses {
            let mut tagged = Lane::ZERO;
            for (k, column) in columns.iter_mut().enumerate() {
                tagged.0[k] = f64::from_bits(inverse.0[k].to_bits() & !COLUMN_BITS | *column);
                *column += Lane::WIDTH as u64;
            }
            most = most.max(tagged.where_greater(*inverse, Lane::ZERO));
        }
        let largest = most.largest();
        (largest > 0.0).then_some((largest.to_bits() & COLUMN_BITS) as usize)
    }

    /// The row is still violated by `left`, and only entries too small to pivot on could reduce that.
    #[cold]
    fn judge_dead_end(&self, slot: usize, sign: f64, left: f64, cutoff: f64) -> Solved {
        let mut help = Lane::ZERO;
        for (&entry, &range) in self.row(slot).iter().zip(self.ranges()) {
            help = help + (Lane::splat(sign) * entry).max(Lane::ZERO) * range;
        }
        let priced_out =
            || LONG_STEPS.iter().any(|&ratio| self.bound_along(slot, sign * ratio) + ratio * left > cutoff);
        if left - help.sum() > self.error(slot) || priced_out() { Solved::Excluded } else { Solved::Doubt }
    }
}

/// The minimum of `reduced * t` over `-shift <= t <= range + shift`.
#[inline(always)]
fn loss(reduced: Lane, range: Lane, shift: Lane) -> Lane {
    reduced.min(Lane::ZERO) * range - reduced.abs() * shift
}
