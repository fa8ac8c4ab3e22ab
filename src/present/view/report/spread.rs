//! An even sample of any size, for a page that has no room for everything.

use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::FixedState;

use crate::present::view::Axis;

/// Grids are refined until a cell is this power of two shorter than an axis.
const FINEST_GRID: i32 = 24;

/// The first `most` of `count` points in an order whose every beginning is spread over them all. The extremes of each
/// axis come first, and then a point from each empty cell of ever finer grids. `value` takes a point and an axis.
pub fn spread(count: usize, most: usize, axes: &[Axis], value: impl Fn(usize, usize) -> f64) -> Vec<usize> {
    let (mut order, mut is_taken) = (Vec::new(), vec![false; count]);
    let mut take = |order: &mut Vec<usize>, point: usize| {
        if order.len() < most && !std::mem::replace(&mut is_taken[point], true) {
            order.push(point);
        }
    };
    for k in 0..axes.len() {
        let by_value = |a: &usize, b: &usize| value(*a, k).total_cmp(&value(*b, k));
        let extremes = [(0..count).min_by(by_value), (0..count).max_by(by_value)];
        extremes.into_iter().flatten().for_each(|point| take(&mut order, point));
    }
    for level in 1..=FINEST_GRID {
        if order.len() == most.min(count) {
            break;
        }
        let cell = |point: usize| {
            let place = |k: usize| (axes[k].share(value(point, k)) * 2_f64.powi(level)) as u32;
            (0..axes.len()).fold(0, |hash, k| FixedState::default().hash_one((hash, place(k))))
        };
        let mut filled = HashSet::from_iter(order.iter().map(|&point| cell(point)));
        for point in shuffled(count) {
            if order.len() < most && filled.insert(cell(point)) {
                take(&mut order, point);
            }
        }
    }
    shuffled(count).for_each(|point| take(&mut order, point));
    order
}

/// The numbers under `count` in the order of their reversed bits, so that a grid that is left half filled is filled evenly.
fn shuffled(count: usize) -> impl Iterator<Item = usize> {
    let size = count.max(2).next_power_of_two();
    (0..size).map(move |at| at.reverse_bits() >> (usize::BITS - size.ilog2())).filter(move |&at| at < count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crowd_at_one_end_does_not_take_the_whole_sample() {
        let value = |point: usize, _| if point < 990 { point as f64 / 1e6 } else { (point - 989) as f64 };
        let axes = [Axis { low: 0.0, high: 10.0 }];
        let sample = spread(1000, 12, &axes, value);
        assert!(sample.len() == 12 && sample.contains(&0) && (990..1000).all(|point| sample.contains(&point)));
        let mut all = spread(1000, usize::MAX, &axes, value);
        all.sort_unstable();
        assert_eq!(all, Vec::from_iter(0..1000));
    }
}
