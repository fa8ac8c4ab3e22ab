//! The lower convex hull of the archive, and how far its edges are above the lower bounds.

use crate::engine::Problem;
use crate::front::{Archive, Line, OpenRegion, Pair, Piece, Span, dot};

/// The vertices of the archive's lower convex hull, each with its piece and whether it is that piece's last point.
pub fn corners(archive: &Archive) -> Vec<(Pair, &Piece, bool)> {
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

/// An edge of the hull above some point.
#[derive(Clone, Copy)]
pub struct Chord {
    pub span: Span,
    /// Normal to it. The first is 1.
    pub weights: Pair,
    /// By those weights, how far it is above the point, relative to the point's size.
    pub depth: f64,
    /// The least weighted size of its ends.
    pub size: f64,
}

pub struct Hull<'a> {
    problem: &'a Problem<'a>,
    /// From the best first objective to the worst.
    pub vertices: Vec<Pair>,
}

impl<'a> Hull<'a> {
    pub fn new(problem: &'a Problem, archive: &Archive) -> Self {
        let vertices = corners(archive).into_iter().map(|vertex| vertex.0).collect();
        Self { problem, vertices }
    }

    /// The edge that is furthest above `point`, or least below it.
    pub fn deepest_chord(&self, point: Pair) -> Option<Chord> {
        let (size, resolution) = (self.problem.size_at(point), self.problem.resolutions.at(point));
        let chords = self.vertices.windows(2).map(|ends| {
            let span = Span { from: ends[0], to: ends[1] };
            let weights = [1.0, span.normal()[1] / span.normal()[0]];
            let height = dot(weights, [0, 1].map(|k| span.from[k] - point[k]));
            let depth = height / (dot(weights, size) + dot(weights, resolution));
            let [from, to] = [span.from, span.to].map(|end| dot(weights, self.problem.size_at(end)));
            Chord { span, weights, depth, size: from.min(to) }
        });
        chords.filter(|chord| chord.depth.is_finite()).max_by(|a, b| a.depth.total_cmp(&b.depth))
    }

    /// The points of a region's lower boundary at which a relative gap can be largest: its corners, and where it crosses zero.
    pub fn lower_points(&self, region: &OpenRegion) -> impl Iterator<Item = Pair> {
        let zero = self.problem.planar_zero();
        let floor = region.floor.filter(|floor| floor.weights[0] > 0.0 && floor.weights[1] > 0.0);
        let on_floor = move |k: usize, other: f64| {
            floor.map_or(f64::NEG_INFINITY, |Line { weights, level }| (level - weights[1 - k] * other) / weights[k])
        };
        let firsts = [region.best[0], region.worst[0], zero[0], on_floor(0, zero[1]), on_floor(0, region.best[1])];
        let inside = firsts.into_iter().filter(|first| (region.best[0]..=region.worst[0]).contains(first));
        inside.map(move |first| [first, region.best[1].max(on_floor(1, first))])
    }
}
