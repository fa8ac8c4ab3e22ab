//! Do the front's points and open regions prove the front gap that it states?

use crate::{Front, Model, Status, merge};

use super::Finding;
use crate::present::text::percent;

const SUBJECT: &str = "front gap";
/// Saving a region rounds its floor down a little.
const TOLERANCE: f64 = 1e-6;

/// None if the front claims no gap, or only the 0 of a run that ended with nothing open.
pub(super) fn check(model: &Model, front: &Front) -> Option<Finding> {
    let has_ended = matches!(front.status, Status::Complete | Status::Supported | Status::Approximate);
    let stated = front.front_gap.filter(|_| !(has_ended && front.open_regions.is_empty()))?;
    let fault = match merge(model, &[front]).map(|again| again.front_gap) {
        Ok(Some(proven)) if proven <= stated + TOLERANCE * stated.max(1.0) => None,
        Ok(Some(proven)) => Some(format!("the open regions prove only {}", percent(proven))),
        Ok(None) => Some("the open regions prove none".into()),
        Err(error) => Some(error.to_string()),
    };
    let faults = fault.map(|fault| format!("it is stated as {}, but {fault}", percent(stated)));
    Some(Finding::new(SUBJECT, format!("{} follows from the open regions", percent(stated)), Vec::from_iter(faults)))
}
