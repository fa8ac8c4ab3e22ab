//! The archive of a linear program as a convex chain: any mix of two solutions is a solution.

use crate::front::{Pair, Piece, Point, Span};
use crate::method::planar::hull::corners;
use crate::method::planar::state::PlanarState;

/// Adds the edges of the hull that the archive lacks.
pub fn connect(state: &PlanarState) {
    let missing = {
        let archive = state.archive();
        let point = |&(_, piece, is_last): &(Pair, &Piece, bool)| if is_last { piece.last() } else { piece.first() };
        let hull = corners(&archive);
        let missing = hull.windows(2).filter(|ends| archive.would_gain(Span { from: ends[0].0, to: ends[1].0 }));
        Vec::from_iter(missing.map(|ends| [point(&ends[0]), point(&ends[1])]))
    };
    missing.iter().for_each(|[from, to]| state.run.shared.planar().record(edge(state, from, to)));
}

/// If one end is as good as the other, up to noise, there is only that point.
pub fn edge(state: &PlanarState, from: &Point, to: &Point) -> Piece {
    let [first, second] = state.resolutions().0;
    if second.meets(from.at[1], to.at[1]) && from.at[0] <= to.at[0] {
        Piece::point(from)
    } else if first.meets(to.at[0], from.at[0]) {
        Piece::point(to)
    } else {
        Piece::edge(from, to)
    }
}
