//! Does any part of a front of one or two objectives dominate another?

use super::Finding;
use crate::Model;
use crate::present::pieces::{End, Piece};

/// The ends of segments are computed, so two of them count as equal within this relative difference.
const LEVEL_TOLERANCE: f64 = 1e-9;

/// A point with every objective turned into one to minimise. With one objective, the second is 0.
fn minimised(model: &Model, values: &[f64]) -> [f64; 2] {
    [0, 1].map(|index| model.objectives().get(index).map_or(0.0, |objective| objective.sense.sign() * values[index]))
}

/// The pieces are in order of the first objective, so it is enough that each is a step down from the one before.
pub(super) fn dominance(model: &Model, pieces: &[Piece]) -> Finding {
    let mut faults = Vec::new();
    for (piece, number) in pieces.iter().zip(1..).filter(|item| matches!(item.0, Piece::Segment(_))) {
        let (from, to) = (minimised(model, piece.first().values), minimised(model, piece.last().values));
        if !(from[0] < to[0] && from[1] > to[1]) {
            faults.push(format!("#{number}: one end of the segment dominates the other, or they are swapped"));
        }
    }
    for (pair, number) in pieces.windows(2).zip(1..) {
        let is_exact = matches!(pair, [Piece::Point(_), Piece::Point(_)]);
        if !steps_down(model, pair[0].last(), pair[1].first(), is_exact) {
            faults.push(format!("#{number} and #{}: one dominates or repeats the other", number + 1));
        }
    }
    faults.extend(
        wrongly_supported(model, pieces).map(|index| format!("#{}: it is marked supported, and is not", index + 1)),
    );
    Finding::new("dominance", "no part of the front dominates another", faults)
}

fn steps_down(model: &Model, earlier: End, later: End, is_exact: bool) -> bool {
    let (p, q) = (minimised(model, earlier.values), minimised(model, later.values));
    if is_exact {
        return p[0] < q[0] && p[1] > q[1];
    }
    let slack = |index: usize| LEVEL_TOLERANCE * p[index].abs().max(q[index].abs()).max(1.0);
    let (right, down) = (q[0] - p[0], p[1] - q[1]);
    if right < -slack(0) || down < -slack(1) {
        false
    } else if right <= 0.0 && down > slack(1) {
        earlier.open
    } else if down <= 0.0 && right > slack(0) {
        later.open
    } else {
        true
    }
}

/// The outcomes marked supported that lie clearly above the lower convex hull of the front.
fn wrongly_supported(model: &Model, pieces: &[Piece]) -> impl Iterator<Item = usize> {
    // How far `middle` is above the line from `left` to `right`, and how much of that rounding could explain.
    let height = |left: [f64; 2], middle: [f64; 2], right: [f64; 2]| {
        let weights = [left[1] - right[1], right[0] - left[0]];
        let size = weights[0].abs() * middle[0].abs() + weights[1].abs() * middle[1].abs();
        // The ends may be far larger than the middle, and the line carries their rounding.
        let ends: f64 = (0..2).map(|k| weights[k].abs() * (left[k].abs() + right[k].abs())).sum();
        let above = weights[0] * (middle[0] - left[0]) + weights[1] * (middle[1] - left[1]);
        (above, LEVEL_TOLERANCE * size + 8.0 * f64::EPSILON * ends)
    };
    let mut hull: Vec<[f64; 2]> = Vec::new();
    for point in pieces.iter().flat_map(|piece| piece.ends()).map(|end| minimised(model, end.values)) {
        while matches!(hull[..], [.., left, middle] if height(left, middle, point).0 >= 0.0) {
            hull.pop();
        }
        hull.push(point);
    }
    let is_above = move |point: [f64; 2]| {
        let next = hull.partition_point(|vertex| vertex[0] <= point[0]);
        next > 0
            && next < hull.len()
            && matches!(height(hull[next - 1], point, hull[next]), (above, noise) if above > noise)
    };
    let is_wrong =
        move |piece: &Piece| matches!(piece, Piece::Point(o) if o.supported && is_above(minimised(model, &o.values)));
    pieces.iter().enumerate().filter(move |item| is_wrong(item.1)).map(|item| item.0)
}
