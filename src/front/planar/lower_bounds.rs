//! The lower bound set of a run: for each value of the first objective, a proven lower bound on the second.

use super::region::{Line, OpenRegion};
use crate::front::resolution::{NO_LIMIT, Pair, Resolution, Resolutions};

/// Far above the relative rounding error of evaluating a line.
const ROUNDING: f64 = 1e-13;

const fn level_line(level: f64) -> Line {
    Line { weights: [0.0, 1.0], level }
}

/// Each interval keeps the line exactly as it was proven, so an error in where two lines cross makes no bound wrong.
#[derive(Clone, Debug)]
pub(crate) struct LowerBoundSet {
    resolutions: Resolutions,
    /// Where each interval starts, and its line, whose second weight is positive.
    strips: Vec<(f64, Line)>,
    /// A bound on the second objective alone. Where a line meets it, the line's rounding must not reach below it: under a
    /// known value of 0, that would leave no relative gap at all.
    lowest: f64,
}

/// The line's second objective at `first`, rounded down.
fn height(line: Line, first: f64) -> f64 {
    let term = if line.weights[0] == 0.0 { 0.0 } else { line.weights[0] * first };
    let rounding = if term.is_finite() && term != 0.0 { ROUNDING * (term.abs() + line.level.abs()) } else { 0.0 };
    (line.level - term - rounding) / line.weights[1]
}

impl LowerBoundSet {
    pub fn new(resolutions: Resolutions) -> Self {
        Self {
            resolutions,
            strips: vec![(f64::NEG_INFINITY, level_line(f64::NEG_INFINITY))],
            lowest: f64::NEG_INFINITY,
        }
    }

    fn round_up(&self, k: usize, value: f64) -> f64 {
        if self.resolutions.0[k] == Resolution::Step { value.ceil() } else { value }
    }

    /// Records that no outcome z with `z[0] >= start` and `z <= limit` lies below `line`.
    pub fn add(&mut self, start: f64, limit: Pair, Line { weights, level }: Line) {
        let past = |k: usize| if self.resolutions.0[k] == Resolution::Step { limit[k].floor() + 1.0 } else { limit[k] };
        let (reach, cap) = (past(0), past(1));
        if level.is_infinite() || level.is_nan() {
            return self.raise(start, if level > 0.0 { reach } else { f64::NEG_INFINITY }, level_line(cap));
        }
        let capped = if weights[1] == 0.0 { 0.0 } else { weights[1] * cap };
        let rounding = ROUNDING * (level.abs() + if capped.is_finite() { capped.abs() } else { 0.0 });
        if weights[0] == 0.0 {
            if start == f64::NEG_INFINITY && limit == NO_LIMIT {
                self.lowest = self.lowest.max((level - rounding) / weights[1]);
            }
            return self.raise(start, reach, level_line(cap.min((level - rounding) / weights[1])));
        }
        let bend = reach.min((level - rounding - capped) / weights[0]);
        self.raise(start, bend, level_line(cap));
        if weights[1] > 0.0 {
            self.raise(bend.max(start), reach, Line { weights, level: level - 2.0 * rounding });
        }
    }

    /// Records that, over the region's range of the first objective, every outcome still to be found lies in it.
    pub fn add_region(&mut self, region: &OpenRegion) {
        let floor = region.floor.filter(|floor| floor.weights[1] > 0.0 && floor.level.is_finite());
        for line in floor.into_iter().chain([level_line(region.best[1])]) {
            self.raise(region.best[0], region.worst[0], line);
        }
    }

    fn end_of(&self, index: usize) -> f64 {
        self.strips.get(index + 1).map_or(f64::INFINITY, |next| next.0)
    }

    fn raise(&mut self, from: f64, to: f64, line: Line) {
        let (from, to) = (self.round_up(0, from), self.round_up(0, to));
        let mut strips: Vec<(f64, Line)> = Vec::with_capacity(self.strips.len() + 2);
        for (index, &(start, old)) in self.strips.iter().enumerate() {
            let (end, [low, high]) = (self.end_of(index), where_above(line, old).map(|at| self.round_up(0, at)));
            let low = low.max(from).clamp(start, end);
            let high = high.min(to).clamp(low, end);
            for (from, to, line) in [(start, low, old), (low, high, line), (high, end, old)] {
                if from < to && strips.last().is_none_or(|last| last.1 != line) {
                    strips.push((from, line));
                }
            }
        }
        self.strips = strips;
    }

    /// The parts of `region` that lie above the bounds, each with its bound as a floor.
    pub fn cut(&self, region: &OpenRegion) -> impl Iterator<Item = OpenRegion> {
        let first = self.strips.partition_point(|strip| strip.0 <= region.best[0]).saturating_sub(1);
        let inside = (first..self.strips.len()).take_while(|&index| self.strips[index].0 < region.worst[0]);
        let parts = inside.map(|index| {
            let ((from, line), to) = (self.strips[index], self.end_of(index).min(region.worst[0]));
            let last = if self.resolutions.0[0] == Resolution::Step { to - 1.0 } else { to };
            let strip =
                OpenRegion::new([from, self.round_up(1, height(line, last).max(self.lowest))], [to, f64::INFINITY]);
            region.intersect(&OpenRegion { floor: (line.weights[0] > 0.0).then_some(line), ..strip })
        });
        parts.filter(|part| !part.is_empty())
    }
}

/// The interval of the first objective over which `line` is higher than `other`.
fn where_above(line: Line, other: Line) -> [f64; 2] {
    const EVERYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
    let [[slope, at_zero], [other_slope, other_at_zero]] =
        [line, other].map(|Line { weights, level }| [weights[0] / weights[1], level / weights[1]]);
    let crossing = (at_zero - other_at_zero) / (slope - other_slope);
    match slope > other_slope {
        _ if !crossing.is_finite() && at_zero > other_at_zero => EVERYWHERE,
        _ if !crossing.is_finite() => [f64::INFINITY; 2],
        true => [f64::NEG_INFINITY, crossing],
        false => [crossing, f64::INFINITY],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::dot;

    #[test]
    fn the_parts_hold_exactly_the_whole_outcomes_that_no_bound_rules_out() {
        let random = &mut fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let mut number = |below: u8| {
                Some(f64::from(random.u8(..=below))).filter(|&n| n < f64::from(below)).unwrap_or(f64::INFINITY)
            };
            let mut bound = || {
                let weights = [[1.0, 0.0], [0.0, 2.0], [1.0, 1.0], [3.0, 1.0], [2.0, 7.0]][number(4).min(4.0) as usize];
                ([number(12), number(12)], Line { weights, level: number(12) * (weights[0] + weights[1]) / 2.0 })
            };
            let (bounds, mut set) = ([(); 4].map(|()| bound()), LowerBoundSet::new(Resolutions([Resolution::Step; 2])));
            bounds.iter().for_each(|&(limit, line)| set.add(f64::NEG_INFINITY, limit, line));
            let parts: Vec<OpenRegion> = set.cut(&OpenRegion::EVERYTHING).collect();
            for at in (0..256).map(|cell| [f64::from(cell / 16 - 2), f64::from(cell % 16 - 2)]) {
                let is_under = |line: Line| dot(line.weights, at) < line.level;
                let is_ruled_out =
                    bounds.iter().any(|&(limit, line)| at[0] <= limit[0] && at[1] <= limit[1] && is_under(line));
                let holds = |part: &OpenRegion| {
                    (0..2).all(|k| (part.best[k]..part.worst[k]).contains(&at[k])) && !part.floor.is_some_and(is_under)
                };
                assert_eq!(parts.iter().any(holds), !is_ruled_out, "{at:?} {bounds:?}");
            }
        }
    }
}
