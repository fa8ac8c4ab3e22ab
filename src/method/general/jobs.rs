//! Jobs for three objectives or more: each is a set of boxes.
//!
//! A job's front lists its own boxes, and then one infinite box, since it knows nothing about the rest.

use super::cores::lower_gaps;
use super::cover::{Closed, Cover};
use super::result::{regions, snapshot};
use super::support::flag_supported;
use crate::engine::{Control, Meter, Shared, SharedManyArchive};
use crate::front::general::{OpenBox, OpenBoxes, Vector, is_all_infinite};
use crate::front::{Cancel, Front, Region, Status};
use crate::method::run::convert::{adopt_outcomes, from_model_corner, to_model_region};
use crate::model::{Error, Settings};

fn adopt<'a>(shared: &'a Shared, front: &Front) -> Result<Cover<'a>, Error> {
    adopt_outcomes(shared, front, None)?;
    let mut cover = Cover::new(&shared.problem, 0.0);
    cover.adopt(&shared.problem, front).map(|()| cover)
}

pub fn split(
    shared: &Shared,
    front: &Front,
    within: Option<&Region>,
    shares: usize,
) -> Result<Vec<(Front, Region)>, Error> {
    let (problem, mut cover) = (&shared.problem, adopt(shared, front)?);
    if let Some(region) = within {
        cover.keep_within(&from_model_corner(problem, &region.worst)?);
    }
    let listed = cover.open.to_vec().pop();
    cover.catch_up(shared.general(), usize::MAX);
    // The front's own outcomes may close all that it lists. Only a merge says so, and no merge follows without a job.
    let boxes = if cover.open.tree.len() > 0 { cover.open.to_vec() } else { Vec::from_iter(listed) };
    let nothing = SharedManyArchive::new(problem.all_resolutions.clone());
    let job = |own: &[(Vector, OpenBox)]| {
        let limit = own.iter().fold(own[0].0, |limit, own| limit.zip(&own.0, f64::max));
        let mut part = Cover::new(problem, 0.0);
        if !is_all_infinite(&own[0].0) {
            part.settled = OpenBoxes::everything(limit.len());
        }
        (part.open, part.gaps) = (OpenBoxes::new(limit.len(), own.iter().cloned()), cover.gaps);
        (regions(problem, &nothing, &part, Status::Partial), to_model_region(problem, &cover.gaps.ideal, &limit, None))
    };
    Ok(boxes.chunks(boxes.len().div_ceil(shares.max(1)).max(1)).map(job).collect())
}

pub fn merge(shared: &Shared, fronts: &[&Front]) -> Result<Front, Error> {
    let problem = &shared.problem;
    let covers = fronts.iter().map(|front| adopt(shared, front)).collect::<Result<Vec<_>, _>>()?;
    // The open boxes of any one front, minus what the others have closed, cover all that is left.
    let mut closed = Vec::from_iter(covers.iter().flat_map(|cover| cover.closed.corners.iter().copied()));
    closed.sort_by(Vector::order);
    closed.dedup();
    let ideal =
        covers.iter().fold(Cover::new(problem, 0.0).gaps.ideal, |ideal, cover| ideal.zip(&cover.gaps.ideal, f64::max));
    let knows_all = |cover: &Cover| !cover.open.reaches(&Vector::infinite(cover.width()));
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
    let mut merged = snapshot(shared, &mut cover, Status::Partial);
    // A gap of 1 or more need not survive a merge: a better outcome y can have a smaller |y|, and so cover less.
    let stated = fronts.iter().filter_map(|front| front.front_gap).filter(|gap| (0.0..1.0).contains(gap));
    merged.front_gap = stated.chain(merged.front_gap).reduce(f64::min);
    let control = Control::new(&Settings::default(), Cancel::new(), 1);
    flag_supported(&mut merged, shared, &mut Meter::new(&control, None));
    Ok(merged)
}
