//! The convex chain of outcomes that one assignment attains, by dichotomic search (Aneja and Nair, 1979).

use std::collections::VecDeque;

use super::completion::{Completion, Rejection};
use crate::engine::meter::Meter;
use crate::engine::objective::{Criterion, Margin};
use crate::front::{NO_LIMIT, Pair, Piece, Point, Span, dot};

/// A sketch turns its slope by these factors to either side, for as long as that gains outcomes.
const SKETCH_TURNS: [f64; 4] = [1.5, 3.0, 9.0, 81.0];
/// The share of an even weight that an objective with no weight gets in a sketch.
const LEAN: f64 = 0.01;
/// The relative margin to which a sketch follows its part of the chain.
const SKETCH_MARGIN: f64 = 2e-3;
/// The share of a margin by which the chain may lie under a chord, and the chord under the archive. Twice that must stay well
/// below 1, so that nothing is left which the margin wants.
const CHORD_SHARE: f64 = 0.25;

/// A corner of a chain, and weights for which it is best.
struct Vertex {
    point: Point,
    weights: Pair,
}

impl Completion<'_> {
    /// Records the convex chain of outcomes that the assignment attains. Stretches that cannot beat the archive by `margin`
    /// are left unexplored.
    pub fn record_chain(&mut self, margin: Margin, meter: &mut Meter) -> Result<(), Rejection> {
        let left = self.vertex([1.0, 0.0], meter)?;
        let ahead = vec![self.vertex([0.0, 1.0], meter)?];
        self.record_stretch(left, ahead, margin, meter)
    }

    /// Records the part of the chain around the best by `weights`, roughly. On a large LP the whole chain has thousands of
    /// segments, and is on the front only near there.
    pub fn sketch_chain(&mut self, weights: Pair, meter: &mut Meter) -> Result<(), Rejection> {
        let (archive, problem) = (self.shared.planar(), &self.shared.problem);
        let is_on_front = |point: &Point| archive.would_gain(Span::point(problem.resolutions.better(point.at)));
        let (centre, even) = (self.vertex(weights, meter)?, self.ideal().weights());
        if !is_on_front(&centre.point) {
            return Ok(());
        }
        archive.record(Piece::point(&centre.point));
        let (mut vertices, lean) = (VecDeque::from([centre]), |k: usize| LEAN * weights[1 - k] * even[k] / even[1 - k]);
        for k in (0..2).filter(|&k| weights[1 - k] > 0.0) {
            for turn in SKETCH_TURNS {
                let mut turned = weights;
                turned[k] = turn * if weights[k] > 0.0 { weights[k] } else { lean(k) };
                let next = self.vertex(turned, meter)?;
                let goes_on = is_on_front(&next.point);
                if k == 0 {
                    vertices.push_back(next)
                } else {
                    vertices.push_front(next)
                }
                if !goes_on {
                    break;
                }
            }
        }
        let Some(left) = vertices.pop_back() else { return Ok(()) };
        self.record_stretch(left, vertices.into(), problem.planar_margin(SKETCH_MARGIN), meter)
    }

    /// From `left` through the vertices `ahead`, the next of which is last.
    fn record_stretch(
        &mut self,
        mut left: Vertex,
        mut ahead: Vec<Vertex>,
        margin: Margin,
        meter: &mut Meter,
    ) -> Result<(), Rejection> {
        while let Some(right) = ahead.last() {
            let chord = Span { from: left.point.at, to: right.point.at };
            if self.is_slanted(chord)
                && self.may_gain_between(&left, right, margin)
                && let Some(middle) = self.vertex_under(chord, margin, meter)?
            {
                ahead.push(middle);
                continue;
            }
            self.record_chord(&left.point, &right.point, margin);
            left = ahead.pop().unwrap_or(left);
        }
        Ok(())
    }

    /// The ends of a chain are best in one objective alone, so a chord may be level or upright.
    fn is_slanted(&self, Span { from, to }: Span) -> bool {
        let [first, second] = self.shared.problem.resolutions.0;
        !first.meets(to[0], from[0]) && !second.meets(from[1], to[1])
    }

    /// A chord is attained too. One that gains only a fraction of the margin is left out, since it would cut others into slivers.
    fn record_chord(&self, left: &Point, right: &Point, margin: Margin) {
        let piece = if self.is_slanted(Span { from: left.at, to: right.at }) {
            Piece::edge(left, right)
        } else {
            Piece::point(if self.shared.problem.resolutions.meet(left.at, right.at) { left } else { right })
        };
        let archive = self.shared.planar();
        if margin.gap == 0.0 || archive.would_gain(margin.worse_by(CHORD_SHARE, piece.span)) {
            archive.record(piece);
        }
    }

    /// The point within `limit` that is best by `weights`, from weighted sums alone.
    pub(super) fn best_on_chain(&mut self, weights: Pair, limit: Pair, meter: &mut Meter) -> Result<Point, Rejection> {
        let (problem, resolutions) = (&self.shared.problem, self.shared.problem.resolutions);
        let mut outside = self.vertex(weights, meter)?.point;
        let Some(k) = (0..2).find(|&k| !resolutions.0[k].meets(outside.at[k], limit[k])) else { return Ok(outside) };
        let mut inside = self.vertex(Criterion::only(k).weights(), meter)?.point;
        if !resolutions.0[k].meets(inside.at[k], limit[k]) {
            self.shared.record(&outside);
            return Err(Rejection::Infeasible);
        }
        // The two close in on the edge that crosses the limit.
        while inside.at[1 - k] > outside.at[1 - k] {
            let [from, to] = if k == 0 { [inside.at, outside.at] } else { [outside.at, inside.at] };
            let Some(middle) = self.vertex_under(Span { from, to }, Margin::exact(resolutions), meter)? else {
                let share = ((limit[k] - inside.at[k]) / (outside.at[k] - inside.at[k])).clamp(0.0, 1.0);
                let crossing = problem.check_within_tolerance(inside.solution.towards(&outside.solution, share));
                inside = crossing.map_err(|place| self.doubt(place))?;
                break;
            };
            if resolutions.0[k].meets(middle.point.at[k], limit[k]) {
                inside = middle.point
            } else {
                outside = middle.point
            }
        }
        if resolutions.0[1 - k].meets(inside.at[1 - k], limit[1 - k]) { Ok(inside) } else { Err(Rejection::Infeasible) }
    }

    /// The vertex that lies furthest under a chord, if that is by a share of the margin at least.
    fn vertex_under(&mut self, chord: Span, margin: Margin, meter: &mut Meter) -> Result<Option<Vertex>, Rejection> {
        let (middle, weights) = (self.vertex(chord.normal(), meter)?, chord.normal());
        let under = |end: Pair| dot(weights, [0, 1].map(|k| end[k] - middle.point.at[k]));
        let least = [chord.from, chord.to].map(|end| dot(weights, margin.resolutions.at(end)));
        let least = (0.05 * least[0].min(least[1])).max(margin.least_depth(CHORD_SHARE, chord));
        Ok((under(chord.from).min(under(chord.to)) > least).then_some(middle))
    }

    fn vertex(&mut self, weights: Pair, meter: &mut Meter) -> Result<Vertex, Rejection> {
        Ok(Vertex { point: self.best(&Criterion::Sum { weights }, NO_LIMIT, meter)?, weights })
    }

    /// Between two vertices, the chain stays above the lines that support it at each.
    fn may_gain_between(&self, left: &Vertex, right: &Vertex, margin: Margin) -> bool {
        let (from, to) = (left.point.at, right.point.at);
        let along = [left.weights[1], -left.weights[0]];
        let distance = dot(right.weights, [to[0] - from[0], to[1] - from[1]]) / dot(right.weights, along);
        let apex = [(from[0] + distance * along[0]).max(from[0]), (from[1] + distance * along[1]).max(to[1])];
        let apex = [apex[0].min(to[0]), apex[1].min(from[1])];
        !distance.is_finite()
            || [Span { from, to: apex }, Span { from: apex, to }].into_iter().any(|side| {
                let is_slanted = side.from[0] < side.to[0] && side.from[1] > side.to[1];
                self.shared
                    .planar()
                    .would_gain(margin.worse_by(2.0 * CHORD_SHARE, if is_slanted { side } else { Span::point(apex) }))
            })
    }
}
