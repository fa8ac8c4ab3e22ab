//! Boxes that are infinite in some objectives. Whether one is empty depends only on the other objectives.
//!
//! A search of such boxes has no weight on the infinite objectives, and would find ever more outcomes that are poor in them.
//! So it ignores them. The parts of the boxes that are finite there stay open, for a search with other weights.

use super::cover::Cover;
use crate::engine::{BoxQuery, End, Meter, Native, OVERFLOW, Prepared, Shared};
use crate::front::general::{ManyArchive, ManyPoint, Vector};

pub fn are_infinite_alike(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.is_finite() == b.is_finite())
}

/// The open boxes for which a projected search of `corners` has proven something. One that holds a known outcome is not
/// among them: the search has passed over all that beats that outcome only in an ignored objective.
pub fn searched_parts(corners: &[Vector], cover: &mut Cover, archive: &ManyArchive) -> Vec<Vector> {
    let mut parts = Vec::new();
    cover.update(corners, |gaps, part, _| {
        let is_searched = are_infinite_alike(part, &corners[0]) && archive.would_gain(&gaps.exact.better(part));
        parts.extend(is_searched.then(|| Vector::from(part)));
        true
    });
    parts.sort_by(Vector::order);
    parts.dedup();
    parts
}

/// Like [`Native::search_boxes`], on the problem without the ignored objectives. Presolve can do more with that: their costs
/// no longer break symmetries, or keep columns from being fixed.
pub fn search_presolved(query: BoxQuery, shared: &Shared, allowance: u64, meter: &mut Meter) -> (Option<End>, f64) {
    let own = Shared::new(shared.problem.projected(|k| query.corners[0][k].is_finite()));
    let prepared = Prepared::new(&own, None, meter);
    let answer = Native::new(&own, &prepared, true).search_boxes(&BoxQuery { version: 0, ..query }, allowance, meter);
    for ManyPoint { solution, .. } in own.general().lock().points() {
        match shared.problem.check_within_tolerance(solution) {
            Ok(point) if shared.problem.is_exact_at(&point.solution) => shared.record(&point),
            _ => return (Some(End::Failed(OVERFLOW.into())), f64::NEG_INFINITY),
        }
    }
    answer
}
