use std::sync::Mutex;

use super::SolutionChecker;
use crate::engine::native::presolve::PresolvedProblem;
use crate::engine::native::testing::{mip, with_meter};
use crate::engine::objective::{Criterion, Goal, Incumbent, Subproblem};
use crate::engine::problem::Problem;
use crate::engine::shared::Shared;
use crate::model::{Model, Sense};

#[test]
fn a_completion_keeps_the_outcome_that_presolve_has_left() {
    // A purchase trades one objective for the other. The presolved problem has dropped it at 0, but leaves it open.
    for price in [0.001, 1000.0] {
        let mut model = Model::new();
        model.add_column("", 0.0, 1.0, true, &[]).unwrap();
        (0..2).for_each(|_| _ = model.add_column("", 0.0, 5.0, false, &[]).unwrap());
        model.add_objective("", Sense::Minimise, &[(0, 2.0), (1, price), (2, 1.0)]).unwrap();
        model.add_objective("", Sense::Minimise, &[(0, 3.0), (1, -1.0)]).unwrap();
        let mut mip = mip(1, &[[0.0, 1.0], [0.0, 5.0]], &[]);
        mip.costs = vec![vec![2.0, 1.0], vec![3.0, 0.0]];
        let presolved = PresolvedProblem { mip, origins: vec![0, 2], continuous: vec![1, 2], ..Default::default() };
        let (shared, found) = (Shared::new(Problem::whole(&model)), Mutex::new(Vec::new()));
        let subproblem = Subproblem::new(Criterion::only(0));
        let mut goal = Goal::best(Incumbent::new(&subproblem, shared.planar(), &found));
        with_meter(|meter| SolutionChecker::new(&shared, &presolved).consider(&[1.0], None, &mut goal, "", meter))
            .unwrap();
        assert_eq!(Vec::from_iter(found.lock().unwrap().iter().map(|point| point.at)), [[2.0, 3.0]]);
    }
}
