//! Goes on from earlier fronts: their outcomes join the hull, and their floors the outer approximation. A job is an interval
//! of the first objective, and refines the facets that touch it.

use super::result;
use super::sandwich::Sandwich;
use crate::engine::{Problem, Shared};
use crate::front::general::Vector;
use crate::front::{Front, Region, Status};
use crate::method::run::convert::{check, from_model_region, to_model_region};
use crate::model::Error;

/// Checks the front's solutions, and trusts its proofs. It need not have faces.
pub fn adopt(sandwich: &mut Sandwich, shared: &Shared, front: &Front) -> Result<(), Error> {
    let Shared { problem, .. } = shared;
    for outcome in &front.outcomes {
        let point = check(problem, &outcome.solution, &outcome.values)?;
        shared.record(&point);
        problem.with_all_values(point).into_iter().for_each(|point| _ = sandwich.add(point, &mut |_| true));
    }
    adopt_floors(sandwich, problem, front)?;
    if front.status == Status::Complete {
        sandwich.trust_facets();
    }
    sandwich.catch_up();
    front.front_gap.into_iter().filter(|&gap| gap > 0.0).for_each(|gap| sandwich.trust_gap(gap));
    Ok(())
}

fn adopt_floors(sandwich: &mut Sandwich, problem: &Problem, front: &Front) -> Result<(), Error> {
    let nowhere = vec![f64::INFINITY; problem.objective_count()];
    for floor in &front.floors {
        let region = Region { best: nowhere.clone(), worst: nowhere.clone(), floor: Some(floor.clone()) };
        from_model_region(problem, &region)?.2.into_iter().for_each(|plane| sandwich.floors.add(plane));
    }
    Ok(())
}

/// The interval of the first objective that a job searches.
pub fn strip(problem: &Problem, within: Option<&Region>) -> Result<[f64; 2], Error> {
    let corners = within.map(|region| from_model_region(problem, region)).transpose()?;
    Ok(corners.map_or([f64::NEG_INFINITY, f64::INFINITY], |(best, worst, _)| [best[0], worst[0]]))
}

fn joined<'a>(shared: &'a Shared, fronts: &[&Front]) -> Result<Sandwich<'a>, Error> {
    if shared.problem.model.has_integers() {
        return Err(Error::Mismatch("the front has faces, and this model has integer columns".into()));
    }
    let mut sandwich = Sandwich::new(&shared.problem, 0.0);
    fronts.iter().try_for_each(|front| adopt(&mut sandwich, shared, front))?;
    Ok(sandwich)
}

/// Each job gets about as many open facets, and the whole front, since its hull and its floors depend on all of that.
pub fn split(
    shared: &Shared,
    front: &Front,
    within: Option<&Region>,
    shares: usize,
) -> Result<Vec<(Front, Region)>, Error> {
    let (problem, sandwich) = (&shared.problem, joined(shared, &[front])?);
    let [from, to] = strip(problem, within)?;
    let open = sandwich.facets().filter(|facet| !facet.is_closed() && facet.touches([from, to]));
    let mut middles = Vec::from_iter(open.map(|facet| facet.span[0].midpoint(facet.span[1]).max(from).min(to)));
    middles.sort_by(f64::total_cmp);
    middles.dedup();
    // The front's own floors may close all that it lists as open. Only a merge says so, and none follows without a job.
    if middles.is_empty() && (within.is_some() || front.status == Status::Complete) {
        return Ok(Vec::new());
    }
    let cuts = middles.iter().copied().step_by(middles.len().div_ceil(shares.max(1)).max(1)).skip(1);
    let sides = Vec::from_iter([from].into_iter().chain(cuts).chain([to]));
    let anywhere = Vector::infinite(problem.objective_count());
    let region = |ends: &[f64]| {
        to_model_region(problem, &anywhere.map(|far| -far).with(0, ends[0]), &anywhere.with(0, ends[1]), None)
    };
    Ok(sides.windows(2).map(|ends| (front.clone(), region(ends))).collect())
}

/// Joins fronts of which some have faces.
pub fn merge(shared: &Shared, fronts: &[&Front]) -> Result<Front, Error> {
    Ok(result::front(&shared.problem, &joined(shared, fronts)?, Status::Partial))
}
