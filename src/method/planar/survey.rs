//! What is proven about each piece of the archive, given the regions still open.

use crate::engine::{ARITHMETIC_NOISE, PRODUCT_ROUNDING};
use crate::front::{OpenRegion, Pair, Resolution, Resolutions, Span, dot};

/// Where an outcome lies on the lower convex hull of all outcomes, known or still possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Support {
    Unknown,
    OnEdge,
    Extreme,
}

/// For each span, whether no open region can hold anything that dominates a part of it.
pub fn proven(spans: &[Span], regions: &[OpenRegion]) -> Vec<bool> {
    let (mut next, mut lowest_passed) = (0, f64::INFINITY);
    let is_safe = |span: &Span| {
        while let Some(passed) = regions.get(next).filter(|region| region.worst[0] <= span.from[0]) {
            lowest_passed = lowest_passed.min(passed.best[1]);
            next += 1;
        }
        let mut beside = regions[next..].iter().take_while(|region| region.best[0] <= span.to[0]);
        lowest_passed > span.from[1] && !beside.any(|region| region.threatens([span.to[0], span.from[1]]))
    };
    spans.iter().map(is_safe).collect()
}

/// The support of both ends of each span.
pub fn support(spans: &[Span], regions: &[OpenRegion], resolutions: Resolutions) -> Vec<[Support; 2]> {
    let ends =
        spans.iter().enumerate().flat_map(|(index, span)| [(span.from, Some([index, 0])), (span.to, Some([index, 1]))]);
    let known = lower_hull(ends.collect(), resolutions);
    let doubtful = regions
        .iter()
        .map(OpenRegion::lower_corners)
        .filter(|corners| may_lower(&known, corners, resolutions))
        .flatten();
    // Lowered, so that rounding cannot make an outcome seem supported.
    let doubtful = doubtful.map(|corner| (corner.map(|value| value - ARITHMETIC_NOISE * value.abs()), None));
    let hull = lower_hull(known.iter().copied().chain(doubtful).collect(), resolutions);
    let mut result = vec![[Support::Unknown; 2]; spans.len()];
    for (place, &(_, end)) in hull.iter().enumerate() {
        let is_outermost = place == 0 || place + 1 == hull.len();
        if let Some([span, end]) = end {
            result[span][end] = if is_outermost {
                Support::Extreme
            } else {
                side_of_chord([hull[place - 1], hull[place], hull[place + 1]], resolutions)
            };
        }
    }
    result
}

/// A point, and which end of which span it is, if any.
type Mark = (Pair, Option<[usize; 2]>);

/// The marks on the nondominated part of the lower convex hull, including those inside its edges.
fn lower_hull(mut marks: Vec<Mark>, resolutions: Resolutions) -> Vec<Mark> {
    marks.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
    let mut hull: Vec<Mark> = Vec::new();
    for mark in marks {
        // A region's corner may lie between two steps, where no difference is noise.
        let is_between_steps = mark.1.is_none() && resolutions.0[1] == Resolution::Step;
        let is_as_low = |last: &Mark| {
            if is_between_steps { last.0[1] <= mark.0[1] } else { resolutions.0[1].meets(last.0[1], mark.0[1]) }
        };
        if hull.last().is_some_and(is_as_low) {
            continue;
        }
        while hull.last_chunk().is_some_and(|&[a, b]| side_of_chord([a, b, mark], resolutions) == Support::Unknown) {
            hull.pop();
        }
        hull.push(mark);
    }
    hull
}

/// How far `point` is under the chord, scored by the chord's normal, and a bound on the error of that.
fn depth(chord: Span, point: Pair, resolutions: Resolutions) -> (f64, f64) {
    // The error of the other end counts only in proportion to the distance from this one.
    let near = if point[0] - chord.from[0] <= chord.to[0] - point[0] { chord.from } else { chord.to };
    let noise = [0, 1].map(|k| match resolutions.0[k] {
        Resolution::Step => PRODUCT_ROUNDING * chord.from[k].abs().max(chord.to[k].abs()),
        resolution => 2.0 * resolution.at(near[k].abs().max(point[k].abs())),
    });
    (dot(chord.normal(), [0, 1].map(|k| near[k] - point[k])), dot(chord.normal(), noise))
}

/// Whether a region with these lower corners may hold an outcome under the hull.
fn may_lower(hull: &[Mark], corners: &[Pair; 2], resolutions: Resolutions) -> bool {
    let Some(&[from, to]) =
        hull[hull.partition_point(|mark| mark.0[0] <= corners[0][0]).saturating_sub(1)..].first_chunk()
    else {
        return true;
    };
    let is_under_edge = from.0[0] <= corners[0][0] && corners[1][0] <= to.0[0];
    !is_under_edge
        || corners.iter().any(|&corner| {
            let (depth, noise) = depth(Span { from: from.0, to: to.0 }, corner, resolutions);
            // An integral outcome that is under a chord is under it by at least 1.
            if resolutions.are_steps() { depth + noise >= 1.0 } else { depth > noise }
        })
}

/// Whether the middle mark is above, on or under the chord between the others.
fn side_of_chord(marks: [Mark; 3], resolutions: Resolutions) -> Support {
    let (chord, middle) = (Span { from: marks[0].0, to: marks[2].0 }, marks[1].0);
    let depth = match depth(chord, middle, resolutions) {
        (depth, _) if marks.iter().any(|mark| mark.1.is_none()) => depth,
        _ if resolutions.are_steps() => {
            let term = |k: usize| (chord.normal()[k] as i128).saturating_mul((chord.from[k] - middle[k]) as i128);
            term(0).saturating_add(term(1)) as f64
        }
        (depth, noise) if depth.abs() <= noise => 0.0,
        (depth, _) => depth,
    };
    match depth {
        0.0 => Support::OnEdge,
        depth if depth > 0.0 && depth.is_finite() => Support::Extreme,
        _ => Support::Unknown,
    }
}

/// gap = open area / area of the box between the two ends, and closed = 1 - 0.75 * open share of the width - 0.25 *
/// sqrt(gap). The width alone would not move until a whole region closes.
pub fn gap_and_closed(extent: Option<[Pair; 2]>, regions: &[OpenRegion]) -> (f64, f64) {
    match extent {
        _ if regions.is_empty() => (0.0, 1.0),
        Some([best, worst]) if regions.iter().all(OpenRegion::is_finite) && best[0] < worst[0] => {
            let [width, height] = [0, 1].map(|k| worst[k] - best[k]);
            let (size, open_width) =
                regions.iter().fold((0.0, 0.0), |sums, region| (sums.0 + region.size(), sums.1 + region.sides()[0]));
            let gap = (size / (width * height)).clamp(f64::MIN_POSITIVE, 1.0);
            (gap, 1.0 - 0.75 * (open_width / width).min(1.0) - 0.25 * gap.sqrt())
        }
        _ => (1.0, 0.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_share_grows_before_any_width_closes() {
        let closed = |regions: &[OpenRegion]| gap_and_closed(Some([[0.0; 2], [8.0; 2]]), regions).1;
        let halves = [OpenRegion::new([0.0, 4.0], [4.0, 8.0]), OpenRegion::new([4.0, 0.0], [8.0, 4.0])];
        let shares =
            [closed(&[OpenRegion::new([0.0; 2], [8.0; 2])]), closed(&halves), closed(&halves[..1]), closed(&[])];
        assert!(shares.is_sorted_by(|a, b| a < b) && (shares[0], shares[3]) == (0.0, 1.0), "{shares:?}");
    }
}
