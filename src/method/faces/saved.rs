//! Goes on from earlier fronts: their outcomes join the hull, and their floors the outer approximation.

use super::result;
use super::sandwich::Sandwich;
use crate::engine::{Problem, Shared};
use crate::front::{Front, Region, Status};
use crate::method::run::convert::{check, from_model_region};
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

/// Joins fronts of which some have faces.
pub fn merge(shared: &Shared, fronts: &[&Front]) -> Result<Front, Error> {
    if shared.problem.model.columns.iter().any(|column| column.integer) {
        return Err(Error::Mismatch("the front has faces, and this model has integer columns".into()));
    }
    let mut sandwich = Sandwich::new(&shared.problem, 0.0);
    fronts.iter().try_for_each(|front| adopt(&mut sandwich, shared, front))?;
    Ok(result::front(&shared.problem, &sandwich, Status::Partial))
}
