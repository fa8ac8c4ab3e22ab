//! The local upper bound that decides a region's front gap.

use crate::engine::{Criterion, Margin};
use crate::front::{Line, OpenRegion, Pair, Span};

/// A local upper bound.
#[derive(Clone, Copy, Debug)]
pub enum Corner {
    /// Beyond the end of the archive that is best in this objective.
    End(usize),
    /// Between the span at this index and the one before.
    Before(usize),
}

/// A local upper bound that still has a part of `region` under it when moved by `margin`, or else the nearest.
pub fn deepest_corner(spans: &[Span], region: &OpenRegion, margin: Margin) -> Corner {
    let [first, last] =
        [region.best[0], region.worst[0]].map(|side| spans.partition_point(|span| margin.better(span.from)[0] < side));
    let corner = |index: usize| -> Pair {
        let height = index.checked_sub(1).map_or(f64::INFINITY, |before| spans[before].to[1]);
        margin.better([spans.get(index).map_or(f64::INFINITY, |span| span.from[0]), height])
    };
    let has_room = |&index: &usize| {
        let top = [0, 1].map(|k| corner(index)[k].min(region.worst[k]));
        let is_above = |floor: Line| Criterion::Sum { weights: floor.weights }.score(top) >= floor.level;
        (0..2).all(|k| top[k] >= region.best[k]) && region.floor.is_none_or(is_above)
    };
    let roomy: Vec<usize> = (first..=last).filter(has_room).collect();
    match roomy.get(roomy.len() / 2) {
        Some(0) => Corner::End(0),
        Some(&index) if index == spans.len() => Corner::End(1),
        Some(&index) => Corner::Before(index),
        None => Corner::Before(first.midpoint(last).saturating_sub(1)),
    }
}
