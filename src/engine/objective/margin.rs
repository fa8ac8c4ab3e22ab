//! By how much an outcome has to beat a known one in order to be wanted.

use crate::front::general::Vector;
use crate::front::{Pair, Resolution, Resolutions, Span, dot};

/// More than a share `gap` of the known value's size, and at least the resolution.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    pub resolutions: Resolutions,
    pub gap: f64,
    /// Where each objective is 0 in the model.
    pub zero: Pair,
}

impl Margin {
    /// Any gain counts.
    pub fn exact(resolutions: Resolutions) -> Self {
        Self { resolutions, gap: 0.0, zero: [0.0; 2] }
    }

    /// The worst outcome that beats `known` in both objectives.
    pub fn better(&self, known: Pair) -> Pair {
        [0, 1].map(|k| better_by(known[k], self.resolutions.0[k], self.gap, self.zero[k], 0.0))
    }

    /// An outcome that `point` beats by the margin, and by little more.
    pub fn worse(&self, point: Pair) -> Pair {
        let step = |k: usize| (self.gap * (point[k] - self.zero[k]).abs()).max(self.resolutions.0[k].at(point[k]));
        [0, 1].map(|k| point[k] + 1.01 * step(k) / (1.0 - self.gap))
    }

    /// This share of the least margin along `span`, in each objective.
    fn least_along(&self, share: f64, Span { from, to }: Span) -> Pair {
        let least_size = |k: usize| (from[k].min(to[k]) - self.zero[k]).max(self.zero[k] - from[k].max(to[k])).max(0.0);
        [0, 1].map(|k| share * self.gap * least_size(k))
    }

    /// `span`, made worse by that.
    pub fn worse_by(&self, share: f64, span: Span) -> Span {
        let shift = self.least_along(share, span);
        let [from, to] = [span.from, span.to].map(|end| [end[0] + shift[0], end[1] + shift[1]]);
        Span { from, to }
    }

    /// How far that moves it, scored by its normal.
    pub fn least_depth(&self, share: f64, span: Span) -> f64 {
        dot(span.normal(), self.least_along(share, span))
    }

    /// [`Margin::better`] for each point of a segment. A share of a value's size bends where that value is 0, and so does the edge.
    /// A straight one would rise when the segment is cut short, over outcomes that a search has already passed by.
    pub fn edges_under(&self, segment: Span) -> impl Iterator<Item = Span> {
        let Span { from, to } = segment;
        let [a, b] = [0, 1].map(|k| (self.zero[k] - from[k]) / (to[k] - from[k]));
        let bends = [a.min(b), a.max(b)].into_iter().filter(|&share| self.gap > 0.0 && share > 0.0 && share < 1.0);
        let ends = bends.map(move |share| segment.at(share)).chain([to]).map(|end| self.better(end));
        ends.scan(self.better(from), |last, to| Some(Span { from: std::mem::replace(last, to), to }))
    }
}

/// The same for any number of objectives.
#[derive(Clone, Copy)]
pub struct ManyMargin<'a> {
    pub resolutions: &'a [Resolution],
    pub gap: f64,
    pub zero: Vector,
    /// A value nearer to 0 counts as having this size. The margin then proves no front gap.
    pub least_sizes: Option<Vector>,
}

impl ManyMargin<'_> {
    pub fn better(&self, known: &[f64]) -> Vector {
        let least_size = |k: usize| self.least_sizes.as_ref().map_or(0.0, |sizes| sizes[k]);
        Vector::from_fn(known.len(), |k| {
            better_by(known[k], self.resolutions[k], self.gap, self.zero[k], least_size(k))
        })
    }

    /// The same, down to the next value that a Pareto outcome can have.
    pub fn attainable(&self, known: &[f64]) -> Vector {
        let better = self.better(known);
        Vector::from_fn(known.len(), |k| self.resolutions[k].attainable(better[k]))
    }
}

#[inline(always)]
fn better_by(known: f64, resolution: Resolution, gap: f64, zero: f64, least_size: f64) -> f64 {
    if gap == 0.0 || known.is_infinite() {
        return resolution.better(known);
    }
    let moved = known - gap * (known - zero).abs().max(least_size);
    if resolution == Resolution::Step { moved.ceil() - 1.0 } else { moved.min(resolution.better(known)) }
}
