//! The upper bound set of a region: the edge of what the archive leaves to find there.
//!
//! Neighbouring outcomes leave a point to beat, and a segment leaves an edge. An outcome is new exactly when it lies on or
//! under one of these local upper bounds (Klamroth, Lacour and Vanderpooten, 2015). A node answers for an interval of the
//! first objective, and so for a run of them.

use super::archive::SharedArchive;
use super::margin::Margin;
use super::window::Window;
use crate::engine::tolerance::PIVOT_NOISE;
use crate::front::{Archive, OpenRegion, Pair, Span, dot};

/// With more than this, a region is cheaper to search in parts.
pub const MOST_UPPER_BOUNDS: usize = 400;

#[derive(Clone)]
pub struct UpperBoundSet<'a> {
    pub(super) outcomes: &'a SharedArchive,
    region: OpenRegion,
    pub(super) margin: Margin,
    /// Ordered by the first objective.
    spans: Vec<Span>,
    /// The archive's version that they show.
    pub version: u64,
    /// Whether each part of a divided window gets weights of its own.
    pub reweighs: bool,
}

impl<'a> UpperBoundSet<'a> {
    pub fn new(outcomes: &'a SharedArchive, region: OpenRegion, margin: Margin, reweighs: bool) -> Self {
        let mut set = Self { outcomes, region, margin, spans: Vec::new(), version: u64::MAX, reweighs };
        set.refresh();
        set
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// As the archive has them now, with what lies between implied steps.
    pub fn into_spans(mut self) -> Vec<Span> {
        list_upper_bounds(&self.outcomes.lock(), &self.region, self.margin, &mut self.spans);
        self.spans
    }

    /// Whether `outcome` is in the region, and new.
    pub fn wants(&self, outcome: Pair) -> bool {
        let is_inside = (0..2).all(|k| self.region.best[k] <= outcome[k]);
        is_inside && self.is_above(outcome)
    }

    /// Whether `outcome` lies on or under a member.
    pub fn is_above(&self, outcome: Pair) -> bool {
        let next = self.spans.get(self.spans.partition_point(|span| span.to[0] < outcome[0]));
        next.is_some_and(|span| outcome[1] <= span.height(outcome[0]))
    }

    pub fn refresh(&mut self) {
        if self.version != self.outcomes.version() {
            let archive = self.outcomes.lock();
            self.version = self.outcomes.version();
            list_upper_bounds(&archive, &self.region, self.margin, &mut self.spans);
            let resolutions = self.margin.resolutions.0;
            // A front with an implied step has no segments.
            if resolutions.iter().any(|resolution| resolution.implied_step().is_some()) {
                let lowered = |span: &Span| Span::point([0, 1].map(|k| resolutions[k].attainable(span.to[k])));
                self.spans.iter_mut().for_each(|span| *span = lowered(span));
                self.spans.dedup_by_key(|span| span.to[0]);
            }
        }
    }

    /// The member at `index`, as far as the window answers for it.
    #[inline(always)]
    fn within(&self, window: &Window, index: usize) -> Span {
        let span = self.spans[index];
        if span.to[0] <= window.limit[0] && span.from[0] >= window.after {
            return span;
        }
        let at = |first: f64| [first, span.height(first)];
        let end = span.to[0].min(window.limit[0]);
        Span { from: at(span.from[0].max(window.after).min(end)), to: at(end) }
    }

    /// Drops the members at either end that score under `bound`. Returns the highest score left.
    #[inline(always)]
    pub fn narrow(&self, window: &mut Window, bound: f64) -> Option<f64> {
        if window.version != self.version {
            window.version = self.version;
            window.members.start = self.spans.partition_point(|span| span.to[0] <= window.after);
            window.members.end = (1 + self.spans.partition_point(|span| span.to[0] < window.limit[0])).min(self.len());
        }
        let weights = window.weights;
        let score = |window: &Window, index: usize| {
            let span = self.within(window, index);
            let [from, to] = [dot(weights, span.from), dot(weights, span.to)];
            if from > to { from } else { to }
        };
        let first = window.members.clone().find(|&index| score(window, index) >= bound)?;
        let (mut last, mut highest) = (first, score(window, first));
        for index in first + 1..window.members.end {
            let score = score(window, index);
            last = if score >= bound { index } else { last };
            highest = if score > highest { score } else { highest };
        }
        self.keep(window, first, last);
        Some(highest)
    }

    #[inline(always)]
    fn keep(&self, window: &mut Window, first: usize, last: usize) {
        if first > window.members.start {
            window.after = self.spans[first - 1].to[0];
        }
        let limit = [self.within(window, last).to[0], self.within(window, first).from[1]];
        window.limit = [limit[0], limit[1].min(window.limit[1])];
        window.members = first..last + 1;
    }

    /// None if `outcome` lies under a member of a window just narrowed. Otherwise the window's parts on either side of it,
    /// or the same window with the weights that decide its one edge.
    #[inline(always)]
    pub fn divide(&self, window: &Window, outcome: Pair) -> Option<(Window, Option<Window>)> {
        if window.version != self.version {
            return None;
        }
        let (first, last) = (window.members.start, window.members.end - 1);
        let slack = outcome.map(|value| PIVOT_NOISE * value.abs());
        let index = (first..last).find(|&index| self.spans[index].to[0] >= outcome[0] - slack[0]).unwrap_or(last);
        let member = self.within(window, index);
        if outcome[1].min(window.limit[1]) - slack[1] <= member.height(outcome[0]) {
            return None;
        }
        let part = |first: usize, last: usize| {
            let mut part = window.clone();
            self.keep(&mut part, first, last);
            let (from, to) = (self.within(&part, first).from, self.within(&part, last).to);
            let edge = if first == last { self.spans[first] } else { Span { from, to } };
            if self.reweighs && edge.normal().iter().all(|&weight| weight > 0.0) {
                part.weights = edge.normal();
            }
            part
        };
        if first == last {
            return Some(part(first, last)).filter(|part| part.weights != window.weights).map(|part| (part, None));
        }
        let cut = index.max(first + 1);
        Some((part(first, cut - 1), Some(part(cut, last))))
    }
}

fn list_upper_bounds(archive: &Archive, region: &OpenRegion, margin: Margin, spans: &mut Vec<Span>) {
    spans.clear();
    let (cap, least) = (margin.better(region.worst), margin.better(region.best));
    let mut push = |span: Span| {
        let end = span.to[0].min(cap[0]);
        let mut span = Span { from: [span.from[0].min(end), span.from[1]], to: [end, span.height(end)] };
        if span.to[1] >= cap[1] || span.from[0] == span.to[0] {
            span = Span::point([end, span.to[1].min(cap[1])]);
        } else if span.from[1] > cap[1] {
            span.from = [span.at((span.from[1] - cap[1]) / (span.from[1] - span.to[1]))[0], cap[1]];
        }
        if end > least[0] && span.from[1] > least[1] && spans.last().is_none_or(|last: &Span| last.to[0] < end) {
            spans.push(span);
        }
    };
    let mut height = f64::INFINITY;
    for span in archive.around(region.best[0]).map(|piece| piece.span) {
        if span.is_point() || !margin.resolutions.0[1].meets(height, span.from[1]) {
            push(Span::point(margin.better([span.from[0], height])));
        }
        if !span.is_point() {
            margin.edges_under(span).for_each(&mut push);
        }
        height = span.to[1];
        if span.to[0] >= region.worst[0] {
            return;
        }
    }
    push(Span::point([cap[0], margin.better([f64::INFINITY, height])[1]]));
}
