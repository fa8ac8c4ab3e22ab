//! A front's outcomes and segments as one list.

use crate::front::general::Vector;
use crate::{Front, Model, Objective, Outcome, Segment, Solution, Status};

#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Point(&'a Outcome),
    Segment(&'a Segment),
}

/// An outcome, or one end of a segment.
#[derive(Clone, Copy)]
pub struct End<'a> {
    pub values: &'a [f64],
    pub solution: &'a Solution,
    /// Whether the point itself is left out of the front.
    pub open: bool,
}

impl<'a> Piece<'a> {
    pub fn first(self) -> End<'a> {
        match self {
            Self::Point(outcome) => End { values: &outcome.values, solution: &outcome.solution, open: false },
            Self::Segment(segment) => {
                End { values: &segment.from, solution: &segment.from_solution, open: segment.from_open }
            }
        }
    }

    pub fn last(self) -> End<'a> {
        match self {
            Self::Point(_) => self.first(),
            Self::Segment(segment) => {
                End { values: &segment.to, solution: &segment.to_solution, open: segment.to_open }
            }
        }
    }

    /// One for a point, two for a segment.
    pub fn ends(self) -> impl Iterator<Item = End<'a>> {
        [self.first(), self.last()].into_iter().take(if matches!(self, Self::Point(_)) { 1 } else { 2 })
    }

    /// What its ends are called. Only a complete front shows that an outcome is unsupported.
    pub fn kinds(self, status: Status) -> [&'static str; 2] {
        match self {
            Self::Point(outcome) if outcome.values.len() == 1 => ["solution"; 2],
            Self::Point(outcome) if outcome.supported => ["supported"; 2],
            Self::Point(_) if status == Status::Complete => ["unsupported"; 2],
            Self::Point(_) => ["outcome"; 2],
            Self::Segment(_) => ["segment from", "segment to"],
        }
    }

    pub fn proven(self) -> bool {
        match self {
            Self::Point(outcome) => outcome.proven,
            Self::Segment(segment) => segment.proven,
        }
    }
}

/// From the best first objective to the worst. Every output numbers the pieces from 1 in this order.
pub fn pieces<'a>(model: &Model, front: &'a Front) -> Vec<Piece<'a>> {
    let sign = model.objectives()[0].sense.sign();
    let middle = |piece: &Piece| sign * (piece.first().values[0] / 2.0 + piece.last().values[0] / 2.0);
    let mut pieces: Vec<_> =
        front.outcomes.iter().map(Piece::Point).chain(front.segments.iter().map(Piece::Segment)).collect();
    pieces.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
    pieces
}

/// A point with every objective turned into one to minimise.
pub(crate) fn minimised(model: &Model, values: &[f64]) -> Vector {
    model.objectives().iter().zip(values).map(|(objective, value)| objective.sense.sign() * value).collect()
}

/// `|value - best| / |worst - best|` in one objective, over the pieces.
pub fn shortfall(model: &Model, pieces: &[Piece]) -> impl Fn(&[f64], usize) -> f64 + use<> {
    let extremes = extremes(model, pieces);
    move |values, k| match extremes[k] {
        [best, worst] if best == worst => 0.0,
        [best, worst] => (values[k] - best) / (worst - best),
    }
}

/// The best and the worst value of each objective.
pub fn extremes(model: &Model, pieces: &[Piece]) -> Vec<[f64; 2]> {
    let of = |(k, objective): (usize, &Objective)| {
        let sign = objective.sense.sign();
        let values = pieces.iter().flat_map(|piece| piece.ends()).map(|end| sign * end.values[k]);
        let range = values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], at| [at.min(low), at.max(high)]);
        range.map(|side| sign * side)
    };
    model.objectives().iter().enumerate().map(of).collect()
}

/// The piece, and its end, that bulges furthest towards the ideal point: its shortfalls have the least sum. With two
/// objectives it must lie beyond the line between the front's two ends.
pub fn knee<'a>(model: &Model, pieces: &[Piece<'a>]) -> Option<(usize, End<'a>)> {
    let ends = pieces.iter().enumerate().flat_map(|(index, piece)| piece.ends().map(move |end| (index, end)));
    let (&[left, top], &[right, bottom]) = (pieces.first()?.first().values, pieces.last()?.last().values) else {
        let shortfall = shortfall(model, pieces);
        let sum = |end: &End| (0..end.values.len()).map(|k| shortfall(end.values, k)).sum::<f64>();
        return ends.min_by(|a, b| sum(&a.1).total_cmp(&sum(&b.1))).filter(|_| pieces.len() > 2);
    };
    let bulge = |end: &End| 1.0 - (end.values[0] - left) / (right - left) - (end.values[1] - bottom) / (top - bottom);
    ends.filter(|(_, end)| !end.open && bulge(end) > 1e-9).max_by(|a, b| bulge(&a.1).total_cmp(&bulge(&b.1)))
}
