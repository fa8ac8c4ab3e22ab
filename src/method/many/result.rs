//! The front that a run returns, from its archive and its boxes.

use super::convert::to_model_region;
use super::cover::Cover;
use crate::engine::{Problem, Shared, SharedManyArchive};
use crate::front::general::ManyPoint;
use crate::front::{Front, Outcome, Status};
use crate::method::run::convert::values;

/// The most work on splitting boxes for a result, about a fifth of a second. Boxes that stay whole only claim less.
pub const LAST_BOOKKEEPING: usize = 300_000_000;

pub fn outcome(problem: &Problem, point: &ManyPoint, proven: bool, supported: bool) -> Outcome {
    Outcome {
        values: values(problem, &point.at),
        solution: point.solution.clone(),
        supported,
        proven,
        weight_range: None,
    }
}

/// By the first objective from best to worst, then by the second, and so on. Each point comes with whether it
/// is proven, and supported.
fn in_order(problem: &Problem, mut points: Vec<(ManyPoint, bool, bool)>) -> Vec<Outcome> {
    points.sort_by(|a, b| a.0.at.order(&b.0.at));
    points.iter().map(|(point, proven, supported)| outcome(problem, point, *proven, *supported)).collect()
}

/// An outcome is Pareto once no box that is not closed touches it, since all that dominates it is in such boxes.
pub fn proven(points: &[ManyPoint], cover: &Cover) -> Vec<bool> {
    let is_proven = |point: &ManyPoint| {
        let below = cover.gaps.exact.better(&point.at).zip(&point.at, |better, at| at - 0.5 * (at - better));
        !cover.open.reaches(&below) && !cover.settled.reaches(&below)
    };
    points.iter().map(is_proven).collect()
}

/// With no outcomes yet.
pub fn regions(problem: &Problem, archive: &SharedManyArchive, cover: &Cover, status: Status) -> Front {
    let open = cover.unclosed();
    let closed = cover.closed.corners.iter().filter(|_| !open.is_empty());
    Front {
        status,
        open_regions: open
            .iter()
            .map(|(corner, open)| to_model_region(problem, &cover.gaps.ideal, corner, open.floor.as_deref()))
            .collect(),
        closed_regions: closed.map(|corner| values(problem, corner)).collect(),
        gap: cover.open_share(),
        front_gap: cover.front_gap(archive),
        ..Front::default()
    }
}

/// All that is known. `otherwise` says why something is still open.
pub fn snapshot(shared: &Shared, cover: &mut Cover, otherwise: Status) -> Front {
    cover.catch_up(shared.general(), LAST_BOOKKEEPING);
    let (is_closed, has_faces) =
        (cover.open.tree.len() + cover.settled.tree.len() == 0, shared.problem.may_have_segments());
    let status = match (is_closed, shared.general().version()) {
        (false, _) => otherwise,
        (true, 0) => Status::Infeasible,
        (true, _) if has_faces => Status::Approximate,
        (true, _) => Status::Complete,
    };
    // In this order, the outcomes can only be better than the gap says.
    let (front, points) = (regions(&shared.problem, shared.general(), cover, status), shared.general().lock().points());
    let flags = proven(&points, cover);
    Front {
        outcomes: in_order(
            &shared.problem,
            points.into_iter().zip(flags).map(|(point, proven)| (point, proven, false)).collect(),
        ),
        ..front
    }
}

/// These Pareto outcomes alone, with all that they do not dominate left open, apart from closed boxes.
pub fn of_chosen(shared: &Shared, chosen: Vec<ManyPoint>, run: &Cover, status: Status, are_supported: bool) -> Front {
    let own = SharedManyArchive::new(shared.problem.all_resolutions.clone());
    chosen.iter().for_each(|point| own.record(point.clone()));
    let mut cover = Cover::new(&shared.problem, 0.0);
    cover.gaps.ideal = run.gaps.ideal;
    cover.catch_up(&own, LAST_BOOKKEEPING);
    // A box that the run has closed may hold outcomes that are left out.
    let archive = shared.general().lock();
    let empty = Vec::from_iter(
        run.closed.corners.iter().copied().filter(|corner| archive.would_gain(&run.gaps.exact.better(corner))),
    );
    cover.close(&empty);
    let outcomes = in_order(&shared.problem, chosen.into_iter().map(|point| (point, true, are_supported)).collect());
    Front { outcomes, ..regions(&shared.problem, &own, &cover, status) }
}
