//! Takes in another engine's solutions, which are only as good as its tolerances.

use std::sync::Mutex;

use crate::engine::meter::Meter;
use crate::engine::native::{PresolvedProblem, SolutionChecker, extremes, unreduced};
use crate::engine::objective::{Goal, Incumbent, Subproblem};
use crate::engine::shared::Shared;
use crate::engine::sync::lock;
use crate::engine::tolerance::WIDEST_TRUSTED_RATIO as WIDEST;
use crate::front::{Point, Resolution};

pub const NAME: &str = "cbc";

pub struct Importer {
    /// None if the bounds alone are infeasible.
    problem: Option<PresolvedProblem>,
    /// Whether another engine's proofs can be believed on these numbers.
    pub is_well_scaled: bool,
}

impl Importer {
    pub fn new(shared: &Shared, meter: &mut Meter) -> Self {
        let problem = unreduced(shared, meter);
        let is_narrow = |sizes: &mut dyn Iterator<Item = f64>| {
            let (least, most) = extremes(sizes.filter(|&size| size > 0.0));
            most < WIDEST * least && most < WIDEST * 10.0
        };
        let rows_are_well_scaled = problem
            .iter()
            .flat_map(|problem| &problem.mip.rows)
            .all(|row| is_narrow(&mut row.entries.iter().map(|entry| entry.1.abs())));
        let costs_are_well_scaled = shared.problem.scales.iter().all(|scale| {
            let mut sizes = scale.costs.iter().map(|cost| cost.abs());
            match scale.resolution {
                Resolution::Step => sizes.all(|size| size < WIDEST),
                Resolution::Rounded { .. } => false,
                Resolution::Continuous { .. } => is_narrow(&mut sizes),
            }
        });
        let is_near_zero = |(&lower, &upper): (&f64, &f64)| lower < WIDEST / 10.0 && upper > -WIDEST / 10.0;
        let values_are_well_scaled = problem.as_ref().is_some_and(|PresolvedProblem { mip, fixed, .. }| {
            mip.lower.iter().zip(&mip.upper).all(is_near_zero)
                && fixed.iter().all(|(_, value)| is_near_zero((value, value)))
                && mip.rows.iter().all(|row| row.lower < 10.0 * WIDEST && row.upper > -10.0 * WIDEST)
        });
        let is_well_scaled = values_are_well_scaled && rows_are_well_scaled && costs_are_well_scaled;
        // A gate stands for a coefficient that is infinite.
        Self { is_well_scaled: is_well_scaled && shared.problem.model.gates.is_empty(), problem }
    }

    /// Rounds `values`, completes and checks them, and records the result. Returns it if the subproblem wants it,
    /// and its outcome is small enough to be exact.
    pub fn adopt(&self, shared: &Shared, values: &[f64], subproblem: &Subproblem, meter: &mut Meter) -> Option<Point> {
        let (problem, found) = (self.problem.as_ref()?, Mutex::new(Vec::new()));
        let ours: Vec<f64> = problem.origins.iter().map(|&origin| values[origin]).collect();
        let mut goal = Goal::best(Incumbent::new(subproblem, shared.planar(), &found));
        SolutionChecker::new(shared, problem).consider(&ours, None, &mut goal, NAME, meter).ok()?;
        lock(&found).pop().filter(|point| shared.problem.is_exact_at(&point.solution))
    }
}
