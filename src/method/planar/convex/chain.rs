//! The archive of a linear program as a convex chain: any mix of two solutions is a solution.

use crate::front::{Archive, Pair, Piece, Point, Span, dot};
use crate::method::planar::state::PlanarState;

/// The vertices of the archive's lower convex hull, each with its piece and whether it is that piece's last point.
fn hull(archive: &Archive) -> Vec<(Pair, &Piece, bool)> {
    let mut hull: Vec<(Pair, &Piece, bool)> = Vec::new();
    for end in archive.iter().flat_map(|piece| [(piece.span.from, piece, false), (piece.span.to, piece, true)]) {
        if hull.last().is_some_and(|last| last.0[1] <= end.0[1]) {
            continue;
        }
        let is_hidden = |hull: &[(Pair, &Piece, bool)]| match *hull {
            [.., (last, ..)] if last[0] >= end.0[0] => true,
            [.., (from, ..), (last, ..)] => {
                dot(Span { from, to: end.0 }.normal(), [0, 1].map(|k| last[k] - from[k])) >= 0.0
            }
            _ => false,
        };
        while is_hidden(&hull) {
            hull.pop();
        }
        hull.push(end);
    }
    hull
}

/// From the best first objective to the worst.
pub fn vertices(state: &PlanarState) -> Vec<Pair> {
    hull(&state.archive()).into_iter().map(|vertex| vertex.0).collect()
}

/// Adds the edges of the hull that the archive lacks.
pub fn connect(state: &PlanarState) {
    let missing = {
        let archive = state.archive();
        let point = |&(_, piece, is_last): &(Pair, &Piece, bool)| if is_last { piece.last() } else { piece.first() };
        let hull = hull(&archive);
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
