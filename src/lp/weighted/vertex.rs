//! The point of an optimal basis, as accurately as the caller's check needs it.

use super::Client;
use crate::lp::{Presolved, Program, Simplex, Solved};

/// What a point passes its bounds by is magnified this much, so that the simplex no longer lets it pass.
const MAGNIFICATION: f64 = 16384.0;

/// The checked point, and the presolved columns' values.
pub fn accepted<C: Client>(
    presolved: &Presolved,
    simplex: &mut Simplex,
    client: &mut C,
) -> Option<(C::Point, Vec<f64>)> {
    let values = simplex.refined_point();
    if let Some(point) = client.accept(presolved.original_point(&values)) {
        return Some((point, values));
    }
    let values = corrected(&presolved.program, simplex, &values, client)?;
    Some((client.accept(presolved.original_point(&values))?, values))
}

/// One round of iterative refinement (Gleixner, Steffy and Wolter, 2016): the same LP, moved to `point` and magnified.
fn corrected(program: &Program, solved: &Simplex, point: &[f64], client: &mut impl Client) -> Option<Vec<f64>> {
    let values = program.with_activities(point);
    let moved =
        |bounds: &[f64]| bounds.iter().zip(&values).map(|(bound, value)| MAGNIFICATION * (bound - value)).collect();
    let rows = program.columns.transposed(program.height());
    let mut simplex = Simplex::new(&rows, program.width(), moved(&program.lower), moved(&program.upper));
    solved.costs().iter().enumerate().for_each(|(j, &cost)| simplex.set_cost(j, cost));
    simplex.set_statuses(solved.statuses());
    (simplex.solve(f64::INFINITY, client) == Solved::Optimal).then_some(())?;
    Some(point.iter().zip(simplex.refined_point()).map(|(value, step)| value + step / MAGNIFICATION).collect())
}
