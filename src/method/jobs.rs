//! Splits a run into independent jobs, for other processes or machines, and merges their results.

use super::plan::require_a_front;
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
