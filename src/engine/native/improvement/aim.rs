//! Which solution a search starts from, and what it looks for there.

use fastrand::Rng;

use super::hypervolume::ranges;
use crate::engine::objective::{Criterion, Subproblem};
use crate::front::{NO_LIMIT, OpenRegion, Pair, Resolution, Resolutions, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Every new outcome between the solution's neighbours.
    Fill,
    /// A better weighted sum, at about the front's slope.
    Advance,
    /// An outcome beyond an end of the front. With three objectives or more, beyond a lonely outcome.
    Extend,
}

pub enum Target {
    Region(OpenRegion),
    Best(Subproblem),
}

/// The archive as one search sees it.
pub struct Survey<'a> {
    pub spans: &'a [Span],
    /// Those of them that lie in or beside an open region.
    pub open: Vec<usize>,
    pub resolutions: Resolutions,
}

impl<'a> Survey<'a> {
    pub fn new(spans: &'a [Span], regions: &[OpenRegion], resolutions: Resolutions) -> Self {
        let is_open = |&index: &usize| {
            let from = index.checked_sub(1).map_or(f64::NEG_INFINITY, |before| spans[before].to[0]);
            let to = spans.get(index + 1).map_or(f64::INFINITY, |after| after.from[0]);
            regions.get(regions.partition_point(|region| region.worst[0] <= from)).is_some_and(|next| next.best[0] < to)
        };
        Self { spans, open: (0..spans.len()).filter(is_open).collect(), resolutions }
    }

    /// The ends of the front that may still move, each by the objective that is best there.
    fn open_ends(&self) -> impl Iterator<Item = usize> {
        let ends = [self.open.first() == Some(&0), self.open.last().is_some_and(|last| last + 1 == self.spans.len())];
        (0..2).filter(move |&k| ends[k])
    }

    pub fn allows(&self, aim: Aim) -> bool {
        match aim {
            Aim::Fill => !self.open.is_empty() && self.spans.len() > 1,
            Aim::Advance => !self.open.is_empty(),
            Aim::Extend => self.open_ends().next().is_some(),
        }
    }

    /// The index of a span to start from, and the target. The aim must be allowed.
    pub fn choose(&self, aim: Aim, random: &mut Rng) -> (usize, Target) {
        let ranges = ranges(self.spans);
        if aim == Aim::Extend {
            let k = random.choice(self.open_ends().collect::<Vec<_>>()).unwrap_or(0);
            return (k * (self.spans.len() - 1), Target::Best(self.beyond_end(k, ranges, random)));
        }
        let index = self.centre(ranges, random);
        let reach = 1 + random.usize(..3) * random.usize(..2);
        let (Span { from, to }, slope) = (self.around(index, reach), self.slope(index, reach));
        if aim == Aim::Fill {
            return (index, Target::Region(OpenRegion::new([from[0], to[1]], [to[0], from[1]])));
        }
        let weights = [slope[0], slope[1] * (2.0 * random.f64() - 1.0).exp2()];
        let cutoff = Some(self.spans[index].from);
        (index, Target::Best(Subproblem { cutoff, ..Subproblem::new(self.sum(weights)) }))
    }

    /// The weights that are normal to the front, between the spans that are `reach` places to either side.
    pub fn slope(&self, index: usize, reach: usize) -> Pair {
        let [first, second] = ranges(self.spans);
        if self.spans.len() > 1 { self.around(index, reach).normal() } else { [second, first] }
    }

    /// Small integral weights on integral objectives let a tree prune ties.
    fn sum(&self, weights: Pair) -> Criterion {
        let unit = 0.5 * weights[0].min(weights[1]);
        if self.resolutions.are_steps() && unit > 0.0 {
            Criterion::sum(weights.map(|weight| (weight / unit).round()), self.resolutions)
        } else {
            Criterion::Sum { weights }
        }
    }

    /// The chord between the spans that are `reach` places to either side.
    fn around(&self, index: usize, reach: usize) -> Span {
        let last = (index + reach).min(self.spans.len() - 1);
        Span { from: self.spans[index.saturating_sub(reach)].from, to: self.spans[last].to }
    }

    /// Drawn by how far its neighbours are apart.
    fn centre(&self, ranges: Pair, random: &mut Rng) -> usize {
        let length = |index: usize| {
            let [height, width] = self.around(index, 1).normal();
            width / ranges[0] + height / ranges[1]
        };
        let mut left = random.f64() * self.open.iter().map(|&index| length(index)).sum::<f64>();
        let is_reached = |&&index: &&usize| {
            left -= length(index);
            left <= 0.0
        };
        *self.open.iter().find(is_reached).unwrap_or(&self.open[0])
    }

    /// Objective `k` leads, or else it is held one step beyond the end while the other has a say.
    fn beyond_end(&self, k: usize, ranges: Pair, random: &mut Rng) -> Subproblem {
        let end = if k == 0 { self.spans[0].from } else { self.spans[self.spans.len() - 1].to };
        let (mut weights, mut limit) = ([1.0 / ranges[0], 1.0 / ranges[1]], NO_LIMIT);
        if self.resolutions.0[k] == Resolution::Step && random.bool() {
            limit[k] = end[k] - 1.0;
            return Subproblem { limit, ..Subproblem::new(self.sum(weights)) };
        }
        weights[1 - k] *= (-2.0 - 6.0 * random.f64()).exp2();
        Subproblem { cutoff: Some(end), ..Subproblem::new(self.sum(weights)) }
    }
}
