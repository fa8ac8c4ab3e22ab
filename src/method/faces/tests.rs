//! The geometry, with a list of points in place of an LP.

use super::result;
use super::sandwich::Sandwich;
use crate::engine::Problem;
use crate::front::general::{ManyPoint, Vector};
use crate::front::{Front, Solution, Status};
use crate::model::{Model, Sense};

/// The front of the points' hull, and how many weighted sums it took.
fn front_of(points: &[[f64; 3]], gap: f64) -> (Front, usize) {
    let mut model = Model::new();
    for k in 0..3 {
        model.add_column("", f64::NEG_INFINITY, f64::INFINITY, false, &[]).unwrap();
        model.add_objective("", Sense::Minimise, &[(k, 1.0)]).unwrap();
    }
    let (problem, mut solves) = (Problem::whole(&model), 0);
    let mut sandwich = Sandwich::new(&problem, gap);
    while let Some(task) = sandwich.take() {
        let best = points.iter().min_by(|a, b| task.weights.dot(*a).total_cmp(&task.weights.dot(*b))).unwrap();
        let point = ManyPoint { at: Vector::from(&best[..]), solution: Solution::from_dense(best) };
        sandwich.answer(task, Some(point), task.weights.dot(best), &mut |_| true);
        solves += 1;
    }
    (result::front(&problem, &sandwich, Status::Unproven), solves)
}

fn faces(front: &Front) -> Vec<Vec<usize>> {
    front.faces.iter().map(|face| face.vertices.clone()).collect()
}

#[test]
fn rounding_error_neither_splits_a_face_nor_adds_a_vertex() {
    let corners =
        [[1.0, 2.0, 3.0], [1.0, 3.0, 2.0], [2.0, 1.0, 3.0], [2.0, 3.0, 1.0], [3.0, 1.0, 2.0], [3.0, 2.0, 1.0]];
    let (inside, random) = ([[2.0, 2.0, 2.0], [1.0, 2.5, 2.5], [1.5, 1.5, 3.0]], &mut fastrand::Rng::with_seed(1));
    for _ in 0..200 {
        let blurred = inside.iter().chain(&corners).map(|at| at.map(|value| value / 7.0 + 1e-11 * random.f64()));
        let (front, _) = front_of(&Vec::from_iter(blurred), 0.0);
        assert_eq!((front.status, front.outcomes.len()), (Status::Complete, 6));
        assert_eq!(faces(&front), [[0, 1, 2, 3, 4, 5]]);
    }
}

#[test]
fn a_weakly_dominated_facet_gives_only_its_nondominated_edges() {
    let (front, _) = front_of(&[[0.1, 0.7, 0.9], [0.3, 0.5, 0.2], [0.7, 0.1, 0.9]], 0.0);
    assert_eq!(faces(&front), [[0, 1], [1, 2]]);
}

#[test]
fn a_gap_holds_on_a_sphere_with_few_solves() {
    let random = &mut fastrand::Rng::with_seed(2);
    let mut on_sphere = || {
        let way = [(); 3].map(|()| random.f64());
        way.map(|part| 2.0 - part / way.iter().map(|part| part * part).sum::<f64>().sqrt())
    };
    let points = Vec::from_iter((0..2000).map(|_| on_sphere()));
    let (front, solves) = front_of(&points, 0.01);
    assert!(front.status == Status::Approximate && solves < 80, "{solves} solves");
    let gap = front.front_gap.filter(|&gap| gap <= 0.01).unwrap();
    for weights in (0..2000).map(|_| Vector::from_fn(3, |_| random.f64().powi(3))) {
        let best = points.iter().map(|at| weights.dot(at)).fold(f64::INFINITY, f64::min);
        assert!(front.outcomes.iter().any(|own| (1.0 - gap) * weights.dot(&own.values) <= best + 1e-9));
    }
    let (exact, _) = front_of(&points[..300], 0.0);
    assert_eq!((exact.status, exact.outcomes.len()), (Status::Complete, 300));
}
