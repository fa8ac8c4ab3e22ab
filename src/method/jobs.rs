//! One run as independent jobs, for other processes or machines.

use std::borrow::Cow;

use super::many;
use super::plan::require_a_front;
use super::result::Snapshot;
use super::run::convert::{adopt, from_model_region, to_model_region};
use super::two::triangles::cut_at_outcomes;
use crate::engine::{Problem, Shared};
use crate::front::{Archive, Front, OpenRegion, Region, Resolution, Status};
use crate::model::{Error, Model};

/// The interval of the first objective that a region spans, at every height.
pub(super) fn strip(from: f64, to: f64) -> OpenRegion {
    OpenRegion::new([from, f64::NEG_INFINITY], [to, f64::INFINITY])
}

/// [`crate::split`] for a linear model.
pub fn split(
    model: &Model,
    front: &Front,
    within: Option<&Region>,
    shares: usize,
) -> Result<Vec<(Front, Region)>, Error> {
    require_a_front(model)?;
    if model.objectives.len() > 2 {
        return many::split(model, front, within, shares);
    }
    let shared = Shared::new(Problem::whole(model));
    let (problem, open) = (&shared.problem, adopt(&shared, front)?);
    let within = within.map_or(Ok(OpenRegion::EVERYTHING), |region| from_model_region(problem, region))?;
    let within = strip(within.best[0], within.worst[0]);
    let regions: Vec<OpenRegion> =
        open.iter().map(|region| region.intersect(&within)).filter(|region| !region.is_empty()).collect();
    let (archive, shares) = (shared.archive(), shares.clamp(1, 1 << 16));
    let parts = shares.div_ceil(regions.len().max(1));
    let regions: Vec<OpenRegion> =
        regions.iter().flat_map(|region| cut(region, parts, &archive, problem.resolutions.0[0])).collect();
    let jobs = regions.chunks(regions.len().div_ceil(shares).max(1)).map(|own| {
        let (from, to) = (own[0].best[0], own[own.len() - 1].worst[0]);
        let inside = archive.around(from).take_while(|piece| piece.span.from[0] <= to);
        let all = [&[strip(f64::NEG_INFINITY, from)], own, &[strip(to, f64::INFINITY)]].concat();
        let snapshot = Snapshot {
            pieces: inside.cloned().collect(),
            regions: all.into_iter().filter(|region| !region.is_empty()).collect(),
        };
        (snapshot.into_front(problem, Status::Partial), to_model_region(problem, &strip(from, to)))
    });
    Ok(jobs.collect())
}

/// A triangle is cut at its known outcomes. Any other finite region is cut into strips, which find their own flanks.
fn cut(region: &OpenRegion, parts: usize, archive: &Archive, resolution: Resolution) -> Vec<OpenRegion> {
    if parts == 1 || !region.is_finite() {
        return vec![*region];
    } else if region.floor.is_some() {
        let known = archive.around(region.best[0]).take_while(|piece| piece.span.from[0] < region.worst[0]).count();
        return cut_at_outcomes(region, archive, known.div_ceil(parts).max(1));
    }
    let side = |part: usize| match region.best[0] + region.sides()[0] * (part as f64 / parts as f64) {
        _ if part == parts => region.worst[0],
        first if resolution == Resolution::Step => first.floor(),
        first => first,
    };
    (0..parts)
        .map(|part| region.intersect(&strip(side(part), side(part + 1))))
        .filter(|part| !part.is_empty())
        .collect()
}

/// [`crate::merge`] for a linear model.
pub fn merge(model: &Model, fronts: &[&Front]) -> Result<Front, Error> {
    require_a_front(model)?;
    let mut merged = if model.objectives.len() > 2 { many::merge(model, fronts) } else { merge_two(model, fronts) }?;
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

fn merge_two(model: &Model, fronts: &[&Front]) -> Result<Front, Error> {
    let (shared, mut regions) = (Shared::new(Problem::whole(model)), vec![OpenRegion::EVERYTHING]);
    for front in fronts {
        regions = common_parts(&regions, &adopt(&shared, front)?);
    }
    let snapshot = Snapshot { pieces: shared.archive().iter().cloned().collect(), regions };
    let status = snapshot.status(Status::Partial);
    Ok(snapshot.into_front(&shared.problem, status))
}

/// What a checkpoint should hold: a run that asked for less than the front that it `resumed` adds to that, and does not
/// replace it.
pub fn worth_saving<'a>(model: &Model, front: &'a Front, resumed: Option<&Front>) -> Cow<'a, Front> {
    let size = |front: &Front| front.outcomes.len() + front.segments.len();
    let holds_more = |earlier: &&Front| earlier.status == Status::Complete || size(earlier) > size(front);
    let fuller = resumed.filter(holds_more).filter(|_| front.status != Status::Complete);
    fuller.and_then(|earlier| merge(model, &[earlier, front]).ok()).map_or(Cow::Borrowed(front), Cow::Owned)
}

fn common_parts(ours: &[OpenRegion], theirs: &[OpenRegion]) -> Vec<OpenRegion> {
    let overlaps = ours.iter().flat_map(|region| {
        let start = theirs.partition_point(|other| other.worst[0] <= region.best[0]);
        theirs[start..].iter().take_while(|other| other.best[0] < region.worst[0]).map(|other| region.intersect(other))
    });
    overlaps.filter(|region| !region.is_empty()).collect()
}
