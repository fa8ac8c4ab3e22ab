//! Jobs for two objectives: each is an interval of the first objective.

use super::convert::{adopt, from_model_region, to_model_region};
use super::methods::triangles::cut_at_outcomes;
use super::opening::strip;
use super::result::Snapshot;
use crate::engine::Shared;
use crate::front::{Archive, Front, OpenRegion, Region, Resolution, Status};
use crate::model::Error;

pub fn split(
    shared: &Shared,
    front: &Front,
    within: Option<&Region>,
    shares: usize,
) -> Result<Vec<(Front, Region)>, Error> {
    let (problem, open) = (&shared.problem, adopt(shared, front, None)?);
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

/// A region with a floor is cut at its known outcomes. Any other finite region is cut into strips of equal width.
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

pub fn merge(shared: &Shared, fronts: &[&Front]) -> Result<Front, Error> {
    let mut regions = vec![OpenRegion::EVERYTHING];
    for front in fronts {
        regions = common_parts(&regions, &adopt(shared, front, None)?);
    }
    let snapshot = Snapshot { pieces: shared.archive().iter().cloned().collect(), regions };
    let status = snapshot.status(Status::Partial);
    Ok(snapshot.into_front(&shared.problem, status))
}

fn common_parts(ours: &[OpenRegion], theirs: &[OpenRegion]) -> Vec<OpenRegion> {
    let overlaps = ours.iter().flat_map(|region| {
        let start = theirs.partition_point(|other| other.worst[0] <= region.best[0]);
        theirs[start..].iter().take_while(|other| other.best[0] < region.worst[0]).map(|other| region.intersect(other))
    });
    overlaps.filter(|region| !region.is_empty()).collect()
}
