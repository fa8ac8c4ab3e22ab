//! The convex chain of outcomes that one assignment attains, by dichotomic search (Aneja and Nair, 1979).

use super::completion::{Completion, Rejection};
use crate::engine::meter::Meter;
use crate::engine::objective::Criterion;
use crate::front::{NO_LIMIT, Pair, Piece, Point, Span, dot};

/// A corner of a chain, and weights for which it is best.
struct Vertex {
    point: Point,
    weights: Pair,
}

impl Completion<'_> {
    /// Records the convex chain of outcomes that the assignment attains. Stretches that the archive already dominates are
    /// left unexplored.
    pub fn record_chain(&mut self, meter: &mut Meter) -> Result<(), Rejection> {
        let resolutions = self.shared.problem.resolutions;
        let mut left = self.vertex([1.0, 0.0], meter)?;
        let mut ahead = vec![self.vertex([0.0, 1.0], meter)?];
        while let Some(right) = ahead.last() {
            let chord = Span { from: left.point.at, to: right.point.at };
            // The ends are best in one objective alone, so the chord may be level or upright.
            let is_slanted = !resolutions.0[0].meets(chord.to[0], chord.from[0])
                && !resolutions.0[1].meets(chord.from[1], chord.to[1]);
            if !is_slanted {
                self.shared.planar().record(Piece::point(if resolutions.meet(chord.from, chord.to) {
                    &left.point
                } else {
                    &right.point
                }));
            } else if self.may_gain_between(&left, right) {
                if let Some(middle) = self.vertex_under(chord, meter)? {
                    ahead.push(middle);
                    continue;
                }
                self.shared.planar().record(Piece::edge(&left.point, &right.point));
            }
            left = ahead.pop().unwrap_or(left);
        }
        Ok(())
    }

    /// The point within `limit` that is best by `weights`, from weighted sums alone.
    pub(super) fn best_on_chain(&mut self, weights: Pair, limit: Pair, meter: &mut Meter) -> Result<Point, Rejection> {
        let (problem, resolutions) = (&self.shared.problem, self.shared.problem.resolutions);
        let mut outside = self.vertex(weights, meter)?.point;
        let Some(k) = (0..2).find(|&k| !resolutions.0[k].meets(outside.at[k], limit[k])) else { return Ok(outside) };
        let mut inside = self.vertex(Criterion::only(k).weights(), meter)?.point;
        if !resolutions.0[k].meets(inside.at[k], limit[k]) {
            return Err(Rejection::Infeasible);
        }
        // The two close in on the edge that crosses the limit.
        while inside.at[1 - k] > outside.at[1 - k] {
            let [from, to] = if k == 0 { [inside.at, outside.at] } else { [outside.at, inside.at] };
            let Some(middle) = self.vertex_under(Span { from, to }, meter)? else {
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

    /// The vertex that lies furthest under a chord, if that is by a share of a resolution at least.
    fn vertex_under(&mut self, chord: Span, meter: &mut Meter) -> Result<Option<Vertex>, Rejection> {
        let (middle, resolutions) = (self.vertex(chord.normal(), meter)?, self.shared.problem.resolutions);
        let under = |end: Pair| dot(chord.normal(), [0, 1].map(|k| end[k] - middle.point.at[k]));
        let least = [chord.from, chord.to].map(|end| dot(chord.normal(), resolutions.at(end)));
        Ok((under(chord.from).min(under(chord.to)) > 0.05 * least[0].min(least[1])).then_some(middle))
    }

    fn vertex(&mut self, weights: Pair, meter: &mut Meter) -> Result<Vertex, Rejection> {
        Ok(Vertex { point: self.best(&Criterion::Sum { weights }, NO_LIMIT, meter)?, weights })
    }

    /// Between two vertices, the chain stays above the lines that support it at each.
    fn may_gain_between(&self, left: &Vertex, right: &Vertex) -> bool {
        let (from, to) = (left.point.at, right.point.at);
        let along = [left.weights[1], -left.weights[0]];
        let distance = dot(right.weights, [to[0] - from[0], to[1] - from[1]]) / dot(right.weights, along);
        let apex = [(from[0] + distance * along[0]).max(from[0]), (from[1] + distance * along[1]).max(to[1])];
        let apex = [apex[0].min(to[0]), apex[1].min(from[1])];
        !distance.is_finite()
            || [Span { from, to: apex }, Span { from: apex, to }].into_iter().any(|side| {
                let is_slanted = side.from[0] < side.to[0] && side.from[1] > side.to[1];
                self.shared.planar().would_gain(if is_slanted { side } else { Span::point(apex) })
            })
    }
}
