//! Splits a run into independent jobs, for other processes or machines, and merges their results.

use std::borrow::Cow;

use super::plan::require_a_front;
use super::run::convert::UNCHECKED;
use super::{faces, general, planar};
use crate::engine::{Problem, Shared};
use crate::front::{Front, Region, Status};
use crate::model::{Error, Model};

/// [`crate::split`] for a linear model.
pub fn split(
    model: &Model,
    front: &Front,
    within: Option<&Region>,
    shares: usize,
) -> Result<Vec<(Front, Region)>, Error> {
    require_a_front(model)?;
    let split = match model.objectives.len() {
        ..=2 => planar::split,
        _ if !front.faces.is_empty() => faces::split,
        _ => general::split,
    };
    split(&Shared::new(Problem::whole(model)), front, within, shares)
}

/// [`crate::merge`] for a linear model.
pub fn merge(model: &Model, fronts: &[&Front]) -> Result<Front, Error> {
    require_a_front(model)?;
    let merge = match model.objectives.len() {
        ..=2 => planar::merge,
        _ if fronts.iter().any(|front| !front.faces.is_empty()) => faces::merge,
        _ => general::merge,
    };
    let mut merged = merge(&Shared::new(Problem::whole(model)), fronts)?;
    let verdict = fronts.iter().find(|front| matches!(front.status, Status::Unbounded | Status::Infeasible));
    if let Some(front) = verdict.filter(|_| merged.outcomes.is_empty() && merged.segments.is_empty()) {
        merged = Front { status: front.status, message: front.message.clone(), ..Front::default() };
    }
    for part in fronts.iter().map(|front| &front.statistics) {
        let sum = &mut merged.statistics;
        sum.seconds += part.seconds;
        sum.subproblems = sum.subproblems.saturating_add(part.subproblems);
        sum.cbc_subproblems = sum.cbc_subproblems.saturating_add(part.cbc_subproblems);
        sum.nodes = sum.nodes.saturating_add(part.nodes);
        sum.iterations = sum.iterations.saturating_add(part.iterations);
        sum.root_iterations = sum.root_iterations.saturating_add(part.root_iterations);
    }
    Ok(merged)
}

/// The front to save in a checkpoint. If the `resumed` front holds more than this run's, the two are merged.
pub fn worth_saving<'a>(model: &Model, front: &'a Front, resumed: Option<&Front>) -> Cow<'a, Front> {
    // Such a run has added nothing, and a merge would check all that it had no time for.
    if let Some(earlier) = resumed.filter(|_| front.message.as_ref().is_some_and(|own| own.starts_with(UNCHECKED))) {
        return Cow::Owned(earlier.clone());
    }
    let size = |front: &Front| front.outcomes.len() + front.segments.len();
    let holds_more = |earlier: &&Front| earlier.status == Status::Complete || size(earlier) > size(front);
    let fuller = resumed.filter(holds_more).filter(|_| front.status != Status::Complete);
    fuller.and_then(|earlier| merge(model, &[earlier, front]).ok()).map_or(Cow::Borrowed(front), Cow::Owned)
}
