//! Does the front gap that a front states hold?

use super::Finding;
use super::gaps::{self, GapSearch};
use crate::present::pieces::Piece;
use crate::present::text::percent;
use crate::{Error, Front, Model, Region, Status, merge};

const SUBJECT: &str = "front gap";
/// A gap is found by bisection, and rounded up.
const TOLERANCE: f64 = 1e-6;
/// The most that is put down to the rounding of a segment's values.
const COARSEST_TOLERANCE: f64 = 1e-3;
/// Saving a floor and reading it back lowers it by less than this, relative to the absolute sum of its terms.
const FLOOR_ROUNDING: f64 = 64.0 * f64::EPSILON;

/// None if the front claims no gap, or only the 0 of a run that ended with nothing open.
pub(super) fn stated(front: &Front) -> Option<f64> {
    let has_ended = matches!(front.status, Status::Complete | Status::Supported | Status::Approximate);
    front.front_gap.filter(|_| !(has_ended && front.open_regions.is_empty()))
}

/// With three objectives or more, the regions keep no record of the search that proved the gap, so it is repeated.
pub(super) fn by_search(model: &Model, pieces: &[Piece], stated: f64, how: &mut GapSearch) -> Result<Finding, Error> {
    let found = gaps::beyond(model, pieces, stated, how)?;
    Ok(Finding { subject: SUBJECT, claim: format!("beyond {}, {}", percent(stated), found.claim), ..found })
}

pub(super) fn by_regions(model: &Model, front: &Front, stated: f64) -> Finding {
    let fault = match merge(model, &[&before_rounding(model, front)]).map(|again| again.front_gap) {
        Ok(Some(proven)) if proven <= stated + tolerance(front) * stated.max(1.0) => None,
        Ok(Some(proven)) => Some(format!("the open regions prove only {}", percent(proven))),
        Ok(None) => Some("the open regions prove none".into()),
        Err(error) => Some(error.to_string()),
    };
    let faults = fault.map(|fault| format!("it is stated as {}, but {fault}", percent(stated)));
    Finding::new(SUBJECT, format!("{} follows from the open regions", percent(stated)), Vec::from_iter(faults))
}

/// A point of a segment carries the rounding of the larger end, which may be large beside the smaller one.
fn tolerance(front: &Front) -> f64 {
    let ends = front.segments.iter().flat_map(|segment| segment.from.iter().zip(&segment.to));
    let spread = |(from, to): (&f64, &f64)| from.abs().max(to.abs()) / from.abs().min(to.abs()).max(1.0);
    (f64::EPSILON * ends.map(spread).fold(0.0, f64::max)).clamp(TOLERANCE, COARSEST_TOLERANCE)
}

/// Undoes the rounding of saved floors. Near an objective's zero, one more outcome above a floor can change the gap greatly.
fn before_rounding(model: &Model, front: &Front) -> Front {
    let (mut front, size) = (front.clone(), |number: f64| if number.is_finite() { number.abs() } else { 0.0 });
    for Region { best, worst, floor } in &mut front.open_regions {
        let Some(floor) = floor else { continue };
        let sizes = best.iter().zip(&*worst).zip(model.objectives());
        let sizes = sizes.map(|((&best, &worst), objective)| size(best) + size(worst) + objective.constant.abs());
        let terms: f64 = sizes.zip(&floor.weights).map(|(size, weight)| size * weight.abs()).sum();
        floor.level += FLOOR_ROUNDING * (terms + size(floor.level));
    }
    front
}
