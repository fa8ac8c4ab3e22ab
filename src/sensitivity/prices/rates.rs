//! The rate at which a front of two objectives trades one for the other.

use super::side::Side;
use crate::front::{Front, Status};
use crate::model::{Error, Model};

/// A point this near to a piece, as a share of their values, is on it.
const NEAR: f64 = 1e-9;
/// Values that differ by no more than this share are the same.
const SAME: f64 = 1e-11;
/// How many outcomes and how many segments are looked at on each side of a point.
const REACH: usize = 3;

/// What a unit of the second objective is worth on one side of a plan.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rate {
    /// In units of the first objective. It is positive, whatever the senses.
    pub price: f64,
    /// Whether it is the slope of a segment that the plan lies on, and so holds for a small step. Otherwise the front
    /// has a gap there, and the price is the average over the jump to the next plan.
    pub marginal: bool,
    /// Whether that segment is proven, or for a jump, whether the front is complete.
    pub proven: bool,
}

/// An outcome or a segment, in coordinates that both grow towards the side that is asked for.
struct Piece {
    near: [f64; 2],
    far: [f64; 2],
    /// Whether the near end is dominated, and whether the far one is.
    open: [bool; 2],
    proven: bool,
}

impl Piece {
    fn holds(&self, point: [f64; 2]) -> bool {
        let slack = [0, 1].map(|k| NEAR * self.near[k].abs().max(self.far[k].abs()));
        let [along, to_point] = [self.far, point].map(|end| [0, 1].map(|k| end[k] - self.near[k]));
        let off_line = (to_point[0] * along[1] - to_point[1] * along[0]).abs();
        (0..2).all(|k| (-slack[k]..=along[k] + slack[k]).contains(&to_point[k]))
            && off_line <= slack[0] * along[1] + slack[1] * along[0]
    }
}

/// The rate on one side of the point `values` of the front. None where the front ends.
///
/// It is refused unless the model has two objectives and the point is an outcome or on a segment.
pub fn rate(model: &Model, front: &Front, values: &[f64], side: Side) -> Result<Option<Rate>, Error> {
    let ([first, second], &[x, y]) = (&model.objectives[..], values) else {
        return Err(Error::Unsupported("only a front of two objectives has a rate on each side: ask for duals".into()));
    };
    let signs = [-side.sign() * first.sense.sign(), side.sign() * second.sense.sign()];
    let turned = |values: &[f64]| [0, 1].map(|k| signs[k] * values[k]);
    let is_before = |values: &[f64]| first.sense.sign() * (values[0] - x) < 0.0;
    let outcomes = around(&front.outcomes, |outcome| is_before(&outcome.values)).iter().map(|outcome| {
        let at = turned(&outcome.values);
        Piece { near: at, far: at, open: [false; 2], proven: outcome.proven }
    });
    let segments = around(&front.segments, |segment| is_before(&segment.from)).iter().map(|segment| {
        let ([from, to], proven) = ([&segment.from, &segment.to].map(|end| turned(end)), segment.proven);
        match side {
            Side::Tighter => Piece { near: from, far: to, open: [segment.from_open, segment.to_open], proven },
            Side::Looser => Piece { near: to, far: from, open: [segment.to_open, segment.from_open], proven },
        }
    });
    let (pieces, point) = (Vec::from_iter(outcomes.chain(segments)), turned(values));
    if !pieces.iter().any(|piece| piece.holds(point)) {
        return Err(Error::Model(format!("({x}, {y}) is not a point of the front")));
    }
    let is_ahead = |end: &[f64; 2]| (0..2).all(|k| end[k] - point[k] > SAME * end[k].abs().max(point[k].abs()));
    let slope = |from: [f64; 2], to: [f64; 2]| (to[0] - from[0]) / (to[1] - from[1]);
    let goes_on = |piece: &&Piece| piece.near != piece.far && piece.holds(point) && is_ahead(&piece.far);
    if let Some(own) = pieces.iter().filter(goes_on).min_by(|a, b| a.far[0].total_cmp(&b.far[0])) {
        return Ok(Some(Rate { price: slope(own.near, own.far), marginal: true, proven: own.proven }));
    }
    let ends = pieces.iter().flat_map(|piece| [piece.near, piece.far].into_iter().zip(piece.open));
    let next = ends.filter(|end| !end.1).map(|end| end.0).filter(is_ahead).min_by(|a, b| a[0].total_cmp(&b[0]));
    Ok(next.map(|next| Rate { price: slope(point, next), marginal: false, proven: front.status == Status::Complete }))
}

fn around<T>(items: &[T], is_before: impl Fn(&T) -> bool) -> &[T] {
    let at = items.partition_point(is_before);
    &items[at.saturating_sub(REACH)..items.len().min(at + REACH)]
}
