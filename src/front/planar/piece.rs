//! Attained points and segments in objective space, and dominance between them.

use crate::front::resolution::{Pair, Resolutions, dot};
use crate::front::solution::Solution;

/// A checked solution with its outcome.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Point {
    pub at: Pair,
    pub solution: Solution,
}

/// A point, or a segment that runs right and down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub from: Pair,
    pub to: Pair,
}

/// An interval of positions along a span. A position is the odds `t / (1 - t)` of its share t of the way, from 0 at `from` to
/// infinity at `to`. Unlike a share, that is as precise near one end as near the other, which a very long span needs.
pub type Interval = [f64; 2];

pub const WHOLE: Interval = [0.0, f64::INFINITY];

/// The shares of `from` and of `to` in the point with these odds.
fn shares(odds: f64) -> [f64; 2] {
    if odds.is_infinite() { [0.0, 1.0] } else { [1.0 / (1.0 + odds), odds / (1.0 + odds)] }
}

impl Span {
    pub fn point(at: Pair) -> Self {
        Self { from: at, to: at }
    }

    #[inline(always)]
    pub fn is_point(&self) -> bool {
        self.from == self.to
    }

    pub fn at(&self, share: f64) -> Pair {
        if share == 1.0 { self.to } else { [0, 1].map(|k| self.from[k] + share * (self.to[k] - self.from[k])) }
    }

    pub fn part(&self, interval: Interval) -> Span {
        let at = |odds: f64| match shares(odds) {
            [rest, share] if share > rest => Span { from: self.to, to: self.from }.at(rest),
            [_, share] => self.at(share),
        };
        Span { from: at(interval[0]), to: at(interval[1]) }
    }

    /// The weights under which both ends are equally good.
    #[inline(always)]
    pub fn normal(&self) -> Pair {
        [self.from[1] - self.to[1], self.to[0] - self.from[0]]
    }

    /// The second objective where the first is `first`, constant beyond the ends.
    #[inline(always)]
    pub fn height(&self, first: f64) -> f64 {
        if first <= self.from[0] {
            self.from[1]
        } else if first >= self.to[0] {
            self.to[1]
        } else {
            // From the nearer end, since the other may be so large that its rounding exceeds the resolution here.
            let near = if first - self.from[0] <= self.to[0] - first { self.from } else { self.to };
            near[1] + (first - near[0]) / (self.to[0] - self.from[0]) * (self.to[1] - self.from[1])
        }
    }

    /// Improved by half a resolution, so that it also dominates whatever is only negligibly better.
    fn widened(&self, resolutions: Resolutions) -> Span {
        let shift = |point: Pair| [0, 1].map(|k| point[k] - 0.5 * resolutions.0[k].at(point[k]));
        Span { from: shift(self.from), to: shift(self.to) }
    }

    /// Whether `point` is dominated or matched.
    fn covers(&self, point: Pair) -> bool {
        point[0] >= self.from[0] && point[1] >= if self.is_point() { self.to[1] } else { self.height(point[0]) }
    }

    /// Narrows `interval` to where `weights . point >= weights . origin`.
    fn clip(&self, interval: Interval, weights: Pair, origin: Pair) -> Interval {
        let [start, end] = [self.from, self.to].map(|point| dot(weights, [point[0] - origin[0], point[1] - origin[1]]));
        match (start >= 0.0, end >= 0.0) {
            (true, true) => interval,
            (false, false) => [1.0, 0.0],
            (true, false) => [interval[0], interval[1].min((start / end).abs())],
            (false, true) => [interval[0].max((start / end).abs()), interval[1]],
        }
    }

    /// The parts of this span that `other` does not dominate or match. Slivers within half a resolution are dropped.
    pub fn left_by(&self, other: &Span, resolutions: Resolutions) -> [Option<Interval>; 2] {
        let reach = other.widened(resolutions);
        let is_lost = |part: Span| reach.covers(part.from) && reach.covers(part.to);
        if is_lost(*self) {
            return [None, None];
        } else if self.is_point() || (other.is_point() && self.widened(resolutions).covers(other.from)) {
            // A point that lies on a segment, up to noise, removes nothing from it, however steep the segment is.
            return [Some(WHOLE), None];
        }
        let mut lost = self.clip(self.clip(WHOLE, [1.0, 0.0], other.from), [0.0, 1.0], other.to);
        // Where the two lines nearly coincide, their crossing is noise.
        if lost[0] < lost[1] && !other.is_point() && !is_lost(self.part(lost)) {
            let size = |at: Pair| dot(other.normal(), at.map(f64::abs));
            lost =
                self.clip(lost, other.normal(), if size(other.to) < size(other.from) { other.to } else { other.from });
        }
        if lost[0] >= lost[1] || self.part(lost).is_tiny(resolutions) {
            return [Some(WHOLE), None];
        }
        [[0.0, lost[0]], [lost[1], f64::INFINITY]]
            .map(|part| (part[0] < part[1] && !is_lost(self.part(part))).then_some(part))
    }

    /// Whether its ends count as one point.
    pub fn is_tiny(&self, resolutions: Resolutions) -> bool {
        resolutions.meet(self.from, self.to) && resolutions.meet(self.to, self.from)
    }
}

/// A span with solutions that attain all of it.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub span: Span,
    /// The ends of the edge that this was cut from, and where on that edge it lies.
    solutions: [Solution; 2],
    interval: Interval,
}

impl Piece {
    pub fn point(point: &Point) -> Self {
        Self::edge(point, point)
    }

    /// The two solutions must agree in every integer column.
    pub fn edge(from: &Point, to: &Point) -> Self {
        let solutions = [from.solution.clone(), to.solution.clone()];
        Self { span: Span { from: from.at, to: to.at }, solutions, interval: WHOLE }
    }

    pub fn part(&self, interval: Interval) -> Piece {
        let [from, to] = self.interval.map(shares);
        let on_edge = |odds: f64| dot(shares(odds), [from[1], to[1]]) / dot(shares(odds), [from[0], to[0]]);
        Piece { span: self.span.part(interval), solutions: self.solutions.clone(), interval: interval.map(on_edge) }
    }

    /// Whether its ends are the checked points themselves, and no mixes.
    pub fn is_whole(&self) -> bool {
        self.interval == WHOLE
    }

    fn solution_at(&self, odds: f64) -> Solution {
        let ([rest, share], [from, to]) = (shares(odds), &self.solutions);
        if share > rest { to.towards(from, rest) } else { from.towards(to, share) }
    }

    pub fn first(&self) -> Point {
        Point { at: self.span.from, solution: self.solution_at(self.interval[0]) }
    }

    pub fn last(&self) -> Point {
        Point { at: self.span.to, solution: self.solution_at(self.interval[1]) }
    }
}
