//! Planar regions and segments, to and from a front.

use crate::engine::{Control, Problem, Shared};
use crate::front::general::Plane;
use crate::front::{Front, Line, OpenRegion, Piece, Region};
use crate::method::run::convert::{self, adopt_outcomes, check, lists_open_regions, may_derive};
use crate::model::Error;

pub fn to_model_region(problem: &Problem, region: &OpenRegion) -> Region {
    let floor = region.floor.map(|Line { weights, level }| Plane { weights: weights[..].into(), level });
    convert::to_model_region(problem, &region.best, &region.worst, floor.as_ref())
}

pub fn from_model_region(problem: &Problem, region: &Region) -> Result<OpenRegion, Error> {
    let (best, worst, floor) = convert::from_model_region(problem, region)?;
    let floor = floor.map(|Plane { weights, level }| Line { weights: [weights[0], weights[1]], level });
    Ok(OpenRegion { floor, ..OpenRegion::new([best[0], best[1]], [worst[0], worst[1]]) })
}

/// Adds a front's outcomes and segments to the archive, and returns its open regions.
pub fn adopt(shared: &Shared, front: &Front, control: Option<&Control>) -> Result<Vec<OpenRegion>, Error> {
    let problem = &shared.problem;
    adopt_outcomes(shared, front, control)?;
    for segment in &front.segments {
        may_derive(&segment.to_solution, control)?;
        let from = check(problem, &segment.from_solution, &segment.from)?;
        let to = check(problem, &segment.to_solution, &segment.to)?;
        let is_descending = from.at[0] <= to.at[0] && from.at[1] >= to.at[1];
        if !(is_descending && problem.agree_in_integers(&from.solution, &to.solution)) {
            let fault = format!("the front's segment from {:?} does not fit this model", segment.from);
            return Err(Error::Mismatch(fault));
        }
        shared.planar().record(Piece::edge(&from, &to));
    }
    if !lists_open_regions(front) {
        return Ok(vec![OpenRegion::EVERYTHING]);
    }
    let mut regions =
        front.open_regions.iter().map(|region| from_model_region(problem, region)).collect::<Result<Vec<_>, _>>()?;
    regions.retain(|region| !region.is_empty());
    if regions.windows(2).any(|pair| pair[0].worst[0] > pair[1].best[0]) {
        return Err(Error::Mismatch("the front's open regions overlap, or are out of order".into()));
    }
    Ok(regions)
}
