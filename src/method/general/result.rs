//! The front that a run returns, from its archive and its boxes.

use super::cover::Cover;
use crate::engine::{Problem, Shared, SharedManyArchive};
use crate::front::general::{ManyPoint, Vector};
use crate::front::{Front, Status};
use crate::method::run::convert::{outcome, to_model_region, values};

/// The most work on splitting boxes for a result, about 0.2 seconds. A box that is not split only leaves more open.
pub const LAST_BOOKKEEPING: usize = 300_000_000;

/// Sorts by the first objective from best to worst, then by the second, and so on.
fn in_order(mut points: Vec<ManyPoint>) -> impl Iterator<Item = ManyPoint> {
    points.sort_by(|a, b| a.at.order(&b.at));
    points.into_iter()
}

/// An outcome is Pareto once only closed boxes touch it, since anything that dominates it lies in a box that touches it.
pub fn proven(point: &ManyPoint, cover: &Cover, shared: &Shared) -> bool {
    let below = cover.gaps.exact.better(&point.at).zip(&point.at, |better, at| at - 0.5 * (at - better));
    let is_threatened = cover.open.reaches(&below) || cover.settled.reaches(&below);
    !(is_threatened || (shared.problem.may_have_segments() && is_nearly_dominated(point, shared)))
}

/// Whether an outcome is far better in some objective, and worse by only a few resolutions in the others. On a face, such an
/// outcome closes the boxes that hold what dominates `point`.
fn is_nearly_dominated(point: &ManyPoint, shared: &Shared) -> bool {
    let resolutions = &shared.problem.all_resolutions;
    let limit = Vector::from_fn(point.at.len(), |k| resolutions[k].surely_worse(point.at[k]));
    let (weights, archive) =
        (Vector::from_fn(limit.len(), |k| 1.0 / resolutions[k].at(point.at[k])), shared.general().lock());
    let is_far_better =
        |other: &ManyPoint| (0..limit.len()).any(|k| resolutions[k].surely_worse(other.at[k]) < point.at[k]);
    archive.best(1, &weights, &limit).iter().any(is_far_better)
}

/// A front with the cover's regions and gaps, and no outcomes.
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

/// The archive and the cover as a front. `otherwise` is the status if a box is not closed.
pub fn snapshot(shared: &Shared, cover: &mut Cover, otherwise: Status) -> Front {
    cover.catch_up(shared.general(), LAST_BOOKKEEPING);
    let status = match (cover.unclosed_count() == 0, shared.general().version()) {
        (false, _) => otherwise,
        (true, 0) => Status::Infeasible,
        (true, _) if shared.problem.may_have_segments() => Status::Approximate,
        (true, _) => Status::Complete,
    };
    // Regions first: outcomes that arrive meanwhile can only make the true gap smaller.
    let (front, points) = (regions(&shared.problem, shared.general(), cover, status), shared.general().lock().points());
    let convert = |point: ManyPoint| {
        outcome(&shared.problem, &point.at, point.solution.clone(), proven(&point, cover, shared), false)
    };
    Front { outcomes: in_order(points).map(convert).collect(), ..front }
}

/// A front of only these Pareto outcomes. All that they do not dominate is open, except for boxes that are proven
/// empty.
pub fn of_chosen(shared: &Shared, chosen: &[ManyPoint], run: &Cover, status: Status, supported: bool) -> Front {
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
    let outcomes =
        in_order(chosen.to_vec()).map(|point| outcome(&shared.problem, &point.at, point.solution, true, supported));
    Front { outcomes: outcomes.collect(), ..regions(&shared.problem, &own, &cover, status) }
}
