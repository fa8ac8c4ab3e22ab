//! One run as independent jobs, for other processes or machines.
//!
//! A job's front lists its own boxes, and then one for everything, since it knows nothing of the rest.

use super::convert::{adopt_regions, from_model_corner, to_model_region};
use super::cores::lower_gaps;
use super::cover::{Closed, Cover};
use super::result::{regions, snapshot};
use super::support::flag_supported;
use crate::engine::{Control, Meter, Problem, Shared, SharedManyArchive};
use crate::front::general::{OpenBox, OpenBoxes, Vector, is_at_most, is_endless};
use crate::front::{Cancel, Front, Region, Status};
use crate::method::run::convert::adopt_outcomes;
use crate::model::{Error, Model, Settings};

/// Leaves only the boxes under `limit` to be searched.
pub fn keep_within(cover: &mut Cover, limit: &Vector) {
    let all = cover.open.to_vec();
    let is_alone = all.len() == 1;
    let (mut own, others): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|(corner, _)| is_at_most(corner, limit) && (is_alone || !is_endless(corner)));
    own.extend((is_alone && own.is_empty() && is_endless(&others[0].0)).then_some((*limit, OpenBox::UNKNOWN)));
    cover.is_shared_out = !others.is_empty();
    (cover.open, cover.settled) = (OpenBoxes::new(limit.len(), own), OpenBoxes::new(limit.len(), others));
}

pub fn split(
    model: &Model,
    front: &Front,
    within: Option<&Region>,
    shares: usize,
) -> Result<Vec<(Front, Region)>, Error> {
    let shared = Shared::new(Problem::whole(model));
    let (problem, mut cover) = (&shared.problem, Cover::new(&shared.problem, 0.0));
    adopt_outcomes(&shared, front)?;
    adopt_regions(problem, front, &mut cover)?;
    if let Some(region) = within {
        keep_within(&mut cover, &from_model_corner(problem, &region.worst)?);
    }
    cover.catch_up(shared.general(), usize::MAX);
    let (boxes, nothing) = (cover.open.to_vec(), SharedManyArchive::new(problem.all_resolutions.clone()));
    let job = |own: &[(Vector, OpenBox)]| {
        let limit = own.iter().fold(own[0].0, |limit, own| limit.zip(&own.0, f64::max));
        let mut part = Cover::new(problem, 0.0);
        if !is_endless(&own[0].0) {
            part.settled = OpenBoxes::everything(limit.len());
        }
        (part.open, part.gaps) = (OpenBoxes::new(limit.len(), own.iter().cloned()), cover.gaps);
        (regions(problem, &nothing, &part, Status::Partial), to_model_region(problem, &cover.gaps.ideal, &limit, None))
    };
    Ok(boxes.chunks(boxes.len().div_ceil(shares.max(1)).max(1)).map(job).collect())
}

/// Without the statistics.
pub fn merge(model: &Model, fronts: &[&Front]) -> Result<Front, Error> {
    let shared = Shared::new(Problem::whole(model));
    let (problem, mut covers) = (&shared.problem, Vec::new());
    for front in fronts {
        adopt_outcomes(&shared, front)?;
        let mut cover = Cover::new(problem, 0.0);
        adopt_regions(problem, front, &mut cover)?;
        covers.push(cover);
    }
    // The open boxes of any one front will do, less what the others have closed.
    let mut closed = Vec::from_iter(covers.iter().flat_map(|cover| cover.closed.corners.iter().copied()));
    closed.sort_by(Vector::order);
    closed.dedup();
    let ideal =
        covers.iter().fold(Cover::new(problem, 0.0).gaps.ideal, |ideal, cover| ideal.zip(&cover.gaps.ideal, f64::max));
    let knows_all = |cover: &Cover| !cover.open.reaches(&Vector::endless(cover.width()));
    let fullest =
        covers.into_iter().filter(knows_all).max_by_key(|cover| (cover.open.tree.len() == 0, cover.closed.count));
    let mut cover = fullest.unwrap_or_else(|| Cover::new(problem, 0.0));
    (cover.closed, cover.gaps.ideal) = (Closed::default(), ideal);
    cover.close(&closed);
    // The core of a box that is still open is no progress.
    cover.closed.count = closed.iter().filter(|corner| !cover.open.reaches(corner)).count();
    cover.catch_up(shared.general(), usize::MAX);
    closed.iter().for_each(|corner| cover.open.tree.retain_at_most(corner, |_, _| false));
    lower_gaps(&mut cover, &closed);
    let mut merged = snapshot(&shared, &mut cover, Status::Partial);
    // From 1 on, a better outcome can be the smaller in size, and so reach less far.
    let stated = fronts.iter().filter_map(|front| front.front_gap).filter(|gap| (0.0..1.0).contains(gap));
    merged.front_gap = stated.chain(merged.front_gap).reduce(f64::min);
    let control = Control::new(&Settings::default(), Cancel::new(), 1);
    flag_supported(&mut merged, &shared, &mut Meter::new(&control, None));
    Ok(merged)
}
