//! The front gap: the least G such that each outcome z that an open region may hold has a known point y with
//! `y - z <= G |y|` in both objectives, minimised and in the model's units.
//!
//! Moving every known point y to y - G |y| gives a staircase. G is enough for a region if no part of the region lies
//! under that staircase. Bisection finds the least such G.

use crate::engine::{ARITHMETIC_NOISE, Margin, Problem};
use crate::front::{Archive, Line, OpenRegion, Pair, Resolution, Resolutions, Span};
use crate::method::anytime::WIDEST_MARGIN;

/// Gaps are rounded up to multiples of 1 / `PARTS`, so that a gap of 1% is reported as exactly 0.01.
const PARTS: u64 = 1_000_000_000;
/// A gap above 1e6 counts as unknown.
const MOST_PARTS: u64 = 1_000_000 * PARTS;

/// Nondominated spans, in order of the first objective.
pub trait Spans {
    /// From the last one that starts before `first`.
    fn starting_at(&self, first: f64) -> impl Iterator<Item = Span>;
}

impl Spans for [Span] {
    fn starting_at(&self, first: f64) -> impl Iterator<Item = Span> {
        self[self.partition_point(|span| span.from[0] < first).saturating_sub(1)..].iter().copied()
    }
}

impl Spans for Archive {
    fn starting_at(&self, first: f64) -> impl Iterator<Item = Span> {
        self.around(first).map(|piece| piece.span)
    }
}

/// Measures relative gaps in the solver's units.
#[derive(Clone, Copy)]
pub struct FrontGap {
    resolutions: Resolutions,
    /// Where each objective is 0 in the model.
    zero: Pair,
}

impl FrontGap {
    pub fn new(problem: &Problem) -> Self {
        Self { resolutions: problem.resolutions, zero: problem.planar_zero() }
    }

    /// By how much an outcome must beat a known one in order not to be within `gap` of it.
    pub fn margin(&self, gap: f64) -> Margin {
        Margin { resolutions: self.resolutions, gap, zero: self.zero }
    }

    /// A slightly smaller margin, so that rounding cannot leave the gap of a searched region just above `gap`.
    pub fn margin_within(&self, gap: f64) -> Margin {
        self.margin(0.999 * gap.min(WIDEST_MARGIN))
    }

    /// None without a known point, or if no finite gap is proven. A gap above 1 is valid, but may not be the least.
    pub fn of(&self, known: &(impl Spans + ?Sized), regions: &[OpenRegion]) -> Option<f64> {
        known.starting_at(f64::NEG_INFINITY).next()?;
        // Only a region that raises the gap needs a bisection, and after a sample of them few do.
        let strides = [1024, 32, 1].into_iter().filter(|&stride| stride <= regions.len());
        let mut sample_first = strides.flat_map(|stride| regions.iter().step_by(stride));
        sample_first.try_fold(0, |parts, region| self.least_parts(known, region, parts)).map(share)
    }

    fn least_parts(&self, known: &(impl Spans + ?Sized), region: &OpenRegion, at_least: u64) -> Option<u64> {
        let is_enough = |parts: u64| self.is_within(known, region, share(parts));
        if is_enough(at_least) {
            return Some(at_least);
        }
        let (mut low, mut high) = (at_least, if at_least < PARTS { PARTS } else { 2 * at_least });
        while !is_enough(high) {
            (low, high) = (high, Some(2 * high).filter(|_| high < MOST_PARTS)?);
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            *(if is_enough(middle) { &mut high } else { &mut low }) = middle;
        }
        Some(high)
    }

    /// Whether all that `region` may hold is within `gap` of a known point.
    pub fn is_within(&self, known: &(impl Spans + ?Sized), region: &OpenRegion, gap: f64) -> bool {
        let Some(bounds) = self.lower_bounds(region) else { return true };
        let has_room_under = |corner: Pair| {
            (0..2).all(|k| corner[k] > bounds.least[k])
                && bounds.floor.is_none_or(|floor| height_over(floor, self.last_under(corner)) >= 0.0)
        };
        let mut height = f64::INFINITY;
        for span in known.starting_at(self.last_to_reach(bounds.least[0], gap)) {
            let from = self.improved(span.from, gap);
            if has_room_under([from[0], height]) {
                return false;
            }
            let mut to = from;
            if !span.is_point() {
                for bend in self.bends(span) {
                    let start = std::mem::replace(&mut to, self.improved(bend, gap));
                    if bounds.has_room_under(Span { from: start, to }) {
                        return false;
                    }
                }
            }
            height = to[1];
            if to[0] >= region.worst[0] || height <= bounds.least[1] {
                return true;
            }
        }
        !has_room_under([f64::INFINITY, height])
    }

    /// y - max(`gap` |y|, resolution) for y = `point`. The resolution counts only for an objective without steps.
    pub fn improved(&self, point: Pair, gap: f64) -> Pair {
        [0, 1].map(|k| {
            let noise = if self.has_steps(k) { 0.0 } else { self.resolutions.0[k].at(point[k]) };
            point[k] - (gap * (point[k] - self.zero[k]).abs()).max(noise)
        })
    }

    /// The worst value of the first objective that is within `gap` of `first`.
    fn last_to_reach(&self, first: f64, gap: f64) -> f64 {
        match first - self.zero[0] {
            value if value < 0.0 => self.zero[0] + value / (1.0 + gap),
            value if gap < 1.0 => self.zero[0] + value / (1.0 - gap),
            _ => f64::INFINITY,
        }
    }

    /// The points where a segment crosses 0 in an objective, since its improved form bends there, and then its end.
    fn bends(&self, span: Span) -> impl Iterator<Item = Pair> {
        let [a, b] = [0, 1].map(|k| (self.zero[k] - span.from[k]) / (span.to[k] - span.from[k]));
        let inside = if a < b { [a, b] } else { [b, a] }.into_iter().filter(|&share| share > 0.0 && share < 1.0);
        inside.chain([1.0]).map(move |share| span.at(share))
    }

    fn has_steps(&self, k: usize) -> bool {
        self.resolutions.0[k] == Resolution::Step
    }

    /// The worst outcome that is strictly better than `corner`, or the limit of such outcomes.
    fn last_under(&self, corner: Pair) -> Pair {
        [0, 1].map(|k| if self.has_steps(k) { corner[k].ceil() - 1.0 } else { corner[k] })
    }

    /// None if the region has room for no outcome.
    fn lower_bounds(&self, region: &OpenRegion) -> Option<LowerBounds> {
        let last = self.last_under(region.worst);
        let least = [0, 1].map(|k| {
            let on_floor = region.floor.filter(|floor| floor.weights[k] > 0.0).map(|floor| {
                let mut on_axis = last;
                on_axis[k] = 0.0;
                -height_over(floor, on_axis) / floor.weights[k]
            });
            let least = region.best[k].max(on_floor.unwrap_or(f64::NEG_INFINITY));
            if self.has_steps(k) { least.ceil() } else { least }
        });
        (0..2).all(|k| least[k] < region.worst[k]).then_some(LowerBounds { least, floor: region.floor })
    }
}

fn share(parts: u64) -> f64 {
    parts as f64 / PARTS as f64
}

/// `weights . point - level`, plus more than the error of an LP bound, so that an outcome on the floor is never cut
/// off. The point may be infinite.
fn height_over(floor: Line, point: Pair) -> f64 {
    let [a, b] = [0, 1].map(|k| if floor.weights[k] == 0.0 { 0.0 } else { floor.weights[k] * point[k] });
    a + b - floor.level + ARITHMETIC_NOISE * (a.abs() + b.abs() + floor.level.abs())
}

/// The lower bounds of a region: its floor, and its best sides raised to where the floor enters it.
struct LowerBounds {
    least: Pair,
    floor: Option<Line>,
}

impl LowerBounds {
    /// Whether some point of `segment` is above all the bounds.
    fn has_room_under(&self, segment: Span) -> bool {
        let [starts, ends] = [segment.from, segment.to].map(|end| {
            [end[0] - self.least[0], end[1] - self.least[1], self.floor.map_or(1.0, |floor| height_over(floor, end))]
        });
        let (mut low, mut high) = (0.0_f64, 1.0_f64);
        for (start, end) in starts.into_iter().zip(ends) {
            match (start > 0.0, end > 0.0) {
                (true, true) => {}
                (false, false) => return false,
                (true, false) => high = high.min(start / (start - end)),
                (false, true) => low = low.max(start / (start - end)),
            }
        }
        low < high
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::{NO_LIMIT, dot};

    const STEPS: FrontGap = FrontGap { resolutions: Resolutions([Resolution::Step; 2]), zero: [0.0; 2] };
    const REALS: FrontGap = FrontGap {
        resolutions: Resolutions([Resolution::Continuous { typical_cost: 1.0, implied_step: 0.0 }; 2]),
        zero: [0.0; 2],
    };

    fn floored(best: Pair, worst: Pair, weights: Pair, level: f64) -> OpenRegion {
        OpenRegion { floor: Some(Line { weights, level }), ..OpenRegion::new(best, worst) }
    }

    /// The definition, for one outcome.
    fn distance(known: &[Pair], outcome: Pair, zero: Pair) -> f64 {
        let part =
            |y: Pair, k: usize| if y[k] <= outcome[k] { 0.0 } else { (y[k] - outcome[k]) / (y[k] - zero[k]).abs() };
        known.iter().map(|&y| part(y, 0).max(part(y, 1))).fold(f64::INFINITY, f64::min)
    }

    fn random_region(random: &mut fastrand::Rng) -> OpenRegion {
        let mut number = |below: u8| f64::from(random.u8(..below));
        let (best, weights) = ([number(20), number(20)], [number(4), 1.0 + number(4)]);
        let worst = best.map(|side| side + 1.0 + number(20));
        floored(best, worst, weights, dot(weights, best) + number(60) / 2.0)
    }

    /// The outcomes of a finite region, on a grid with `fineness` lines to the unit.
    fn grid(region: &OpenRegion, fineness: f64) -> impl Iterator<Item = Pair> {
        let line = move |k: usize| {
            (0..(region.sides()[k] * fineness) as u32).map(move |step| region.best[k] + f64::from(step) / fineness)
        };
        let all = line(0).flat_map(move |first| line(1).map(move |second| [first, second]));
        all.filter(|&at| region.floor.is_none_or(|floor| dot(floor.weights, at) >= floor.level))
    }

    #[test]
    fn integral_outcomes_give_the_gap_of_the_definition() {
        let random = &mut fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let mut at = [0.0, 40.0];
            let step = |_| {
                at = [at[0] + f64::from(random.u8(1..9)), at[1] - f64::from(random.u8(1..9))];
                at
            };
            let points: Vec<Pair> = (0..5).map(step).collect();
            let spans: Vec<Span> = points.iter().copied().map(Span::point).collect();
            let (region, zero) = (random_region(random), [0; 2].map(|_| f64::from(random.i8(-60..80))));
            let truth = grid(&region, 1.0).map(|outcome| distance(&points, outcome, zero)).fold(0.0, f64::max);
            let gap = FrontGap { zero, ..STEPS }.of(&spans[..], &[region]).unwrap_or(f64::INFINITY);
            assert!(gap >= truth - 1e-14 && (truth >= 1.0 || gap <= truth + 2e-9), "{gap} {truth} {region:?} {zero:?}");
        }
    }

    #[test]
    fn segments_give_the_gap_of_the_definition_even_across_zero() {
        let random = &mut fastrand::Rng::with_seed(2);
        let spans = [Span { from: [4.0, 30.0], to: [14.0, 18.0] }, Span { from: [18.0, 15.0], to: [30.0, 9.0] }];
        let points: Vec<Pair> =
            spans.iter().flat_map(|span| (0..=200).map(|at| span.at(f64::from(at) / 200.0))).collect();
        for _ in 0..60 {
            let (region, zero) = (random_region(random), [0; 2].map(|_| f64::from(random.i8(-30..40))));
            let truth = grid(&region, 4.0).map(|outcome| distance(&points, outcome, zero)).fold(0.0, f64::max);
            let gap = FrontGap { zero, ..REALS }.of(&spans[..], &[region]).unwrap_or(f64::INFINITY);
            let is_close = gap >= 0.98 * truth - 0.01 && (truth >= 0.8 || gap <= 1.1 * truth + 0.05);
            assert!(is_close, "{gap} {truth} {region:?} {zero:?}");
        }
    }

    #[test]
    fn a_floor_bounds_a_region_without_worst_sides() {
        let known = [Span::point([100.0, 200.0]), Span::point([200.0, 100.0])];
        let region = floored([90.0, 90.0], NO_LIMIT, [1.0, 1.0], 300.0);
        assert_eq!(REALS.of(&known[..], &[OpenRegion { floor: None, ..region }]), Some(0.55));
        assert_eq!(STEPS.of(&known[..], &[region]), Some(0.25));
    }

    #[test]
    fn the_gap_is_unknown_without_a_point_or_a_bound_and_under_a_zero() {
        let known = [Span::point([10.0, 0.0])];
        assert_eq!(STEPS.of(&known[..0], &[OpenRegion::new([0.0; 2], [5.0; 2])]), None);
        assert_eq!(STEPS.of(&known[..], &[OpenRegion::EVERYTHING]), None);
        assert_eq!(STEPS.of(&known[..], &[OpenRegion::new([9.0, -1.0], NO_LIMIT)]), None);
        assert_eq!(REALS.of(&known[..], &[OpenRegion::new([9.0, -1e-10], NO_LIMIT)]), Some(0.1));
        assert_eq!(STEPS.of(&known[..], &[OpenRegion::new([-20.0, 0.0], NO_LIMIT)]), Some(3.0));
        assert_eq!(STEPS.of(&known[..], &[]), Some(0.0));
    }
}
