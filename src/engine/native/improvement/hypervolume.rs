//! The area that an archive dominates, by which searches are rewarded.

use crate::front::{Pair, Span};

/// The width and height of what these spans cover, or of a few hundredths of their values if that is more.
pub fn ranges(spans: &[Span]) -> Pair {
    let (first, last) = spans.first().zip(spans.last()).map_or(([0.0; 2], [0.0; 2]), |(a, b)| (a.from, b.to));
    [0, 1].map(|k| (first[k] - last[k]).abs().max(0.02 * first[k].abs()).max(if first[k] == 0.0 { 1.0 } else { 0.0 }))
}

/// The share of the area under `after` that `before` lacks.
pub fn gain(before: &[Span], after: &[Span]) -> f64 {
    let (Some(first), Some(last), ranges) = (after.first(), after.last(), ranges(after)) else { return 0.0 };
    let reference = [last.to[0] + 0.2 * ranges[0], first.from[1] + 0.2 * ranges[1]];
    (1.0 - area(before, reference) / area(after, reference)).max(0.0)
}

fn area(spans: &[Span], reference: Pair) -> f64 {
    let (mut area, mut height) = (0.0, reference[1]);
    for span in spans {
        let [from, to] = [span.from, span.to].map(|end| [end[0].min(reference[0]), end[1].min(reference[1])]);
        area += (reference[0] - from[0]) * (height - from[1]);
        area += (reference[0] - 0.5 * (from[0] + to[0])) * (from[1] - to[1]);
        height = to[1];
    }
    area
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_segment_adds_the_triangle_under_its_ends() {
        let (from, to) = ([0.0, 10.0], [10.0, 0.0]);
        let ends = [Span::point(from), Span::point(to)];
        assert_eq!([area(&ends, [12.0; 2]), area(&[Span { from, to }], [12.0; 2])], [44.0, 94.0]);
        assert_eq!([gain(&[], &ends), gain(&ends, &ends)], [1.0, 0.0]);
    }
}
