//! Fronts with segments, against enumeration of the integer assignments and of each one's vertices.

use counterpoint::{Error, Front, Method, Model, Sense, Solution, Status, solve};
use fastrand::Rng;

use crate::brute::assignments;
use crate::models::{INFINITY, add_objectives, whole};
use crate::{settings, values};

pub type Edge = [[f64; 2]; 2];

/// Some integer columns, and then two continuous ones. Both objectives are minimised.
pub fn model(seed: u64) -> Model {
    let (mut model, random) = (Model::new(), &mut Rng::with_seed(seed));
    let (integers, range) = (random.usize(0..6), [3, 9, 60][random.usize(..3)]);
    (0..integers).for_each(|_| _ = model.add_column("", 0.0, whole(random, 1, 2), true, &[]).unwrap());
    (0..2).for_each(|_| _ = model.add_column("", whole(random, -3, 0), whole(random, 1, 9), false, &[]).unwrap());
    for _ in 0..random.usize(1..6) {
        let entries: Vec<_> = (0..integers + 2).map(|j| (j, whole(random, -range, range))).collect();
        let upper = whole(random, 0, 3 * range);
        model.add_row("", if random.u8(..8) == 0 { upper } else { -INFINITY }, upper, &entries).unwrap();
    }
    add_objectives(&mut model, [Sense::Minimise; 2], |_, _| whole(random, -range, range));
    model
}

fn activity(model: &Model, row: usize, point: &[f64]) -> f64 {
    let entries = model.columns().iter().map(|column| column.entries.iter().find(|entry| entry.0 == row));
    entries.zip(point).map(|(entry, value)| entry.map_or(0.0, |entry| entry.1 * value)).sum()
}

fn outcome(model: &Model, point: &[f64], tolerance: f64) -> Option<[f64; 2]> {
    let within = |value: f64, lower: f64, upper: f64| value >= lower - tolerance && value <= upper + tolerance;
    let columns = model.columns().iter().zip(point).all(|(column, &value)| within(value, column.lower, column.upper));
    let rows =
        model.rows().iter().enumerate().all(|(at, row)| within(activity(model, at, point), row.lower, row.upper));
    (columns && rows).then(|| [0, 1].map(|k| model.objectives()[k].costs.iter().zip(point).map(|(c, x)| c * x).sum()))
}

/// The chords between all vertices of each assignment's polygon.
pub fn attainable(model: &Model) -> Vec<Edge> {
    let (integers, mut edges) = (model.columns().len() - 2, Vec::new());
    for assignment in assignments(model.columns()[..integers].iter().map(|column| (0, column.upper as i128)).collect())
    {
        let point = |x: f64, y: f64| assignment.iter().map(|&value| value as f64).chain([x, y]).collect::<Vec<_>>();
        let mut lines = Vec::new();
        for (column, normal) in model.columns()[integers..].iter().zip([[1.0, 0.0], [0.0, 1.0]]) {
            lines.extend([(normal, column.lower), (normal, column.upper)]);
        }
        for (index, row) in model.rows().iter().enumerate() {
            let [base, x, y] =
                [point(0.0, 0.0), point(1.0, 0.0), point(0.0, 1.0)].map(|point| activity(model, index, &point));
            lines.push(([x - base, y - base], row.upper - base));
        }
        let crossings = lines.iter().enumerate().flat_map(|(at, a)| lines[..at].iter().map(move |b| (a, b)));
        let vertices: Vec<_> = (crossings.filter_map(|((a, p), (b, q))| {
            let determinant = a[0] * b[1] - a[1] * b[0];
            outcome(model, &point((p * b[1] - q * a[1]) / determinant, (a[0] * q - b[0] * p) / determinant), 1e-10)
        }))
        .collect();
        edges.extend(vertices.iter().flat_map(|&a| vertices.iter().map(move |&b| [a, b])));
    }
    edges
}

/// The least objective `k` with the other at most `level`.
pub fn least(edges: &[Edge], k: usize, level: f64) -> f64 {
    let on_edge = |&[a, b]: &Edge| match (a[1 - k] <= level, b[1 - k] <= level) {
        (true, true) => a[k].min(b[k]),
        (false, false) => INFINITY,
        (a_is_in, _) => {
            (a[k] + (b[k] - a[k]) * (level - a[1 - k]) / (b[1 - k] - a[1 - k])).min(if a_is_in { a[k] } else { b[k] })
        }
    };
    edges.iter().map(on_edge).fold(INFINITY, f64::min)
}

pub fn assert_complete(model: &Model, front: &Front, seed: u64) {
    let all = attainable(model);
    assert_eq!(front.status, if all.is_empty() { Status::Infeasible } else { Status::Complete }, "seed {seed}");
    let is_beaten = |at: [f64; 2], slack: f64| (0..2).any(|k| least(&all, k, at[1 - k] + slack) < at[k] - 1e-5);
    let is_dominated = |at: [f64; 2]| is_beaten(at, 1e-10);
    let attained =
        |solution: &Solution| outcome(model, &solution.to_dense(model.columns().len()), 1e-7).expect("feasible");
    let checked = |solution: &Solution, stated: &[f64]| {
        assert!((0..2).all(|k| (attained(solution)[k] - stated[k]).abs() < 1e-9), "seed {seed}");
        [stated[0], stated[1]]
    };
    let mut ours: Vec<Edge> =
        front.outcomes.iter().map(|outcome| [checked(&outcome.solution, &outcome.values); 2]).collect();
    assert!(!ours.iter().any(|point| is_dominated(point[0])), "seed {seed}");
    for segment in &front.segments {
        let ends = [checked(&segment.from_solution, &segment.from), checked(&segment.to_solution, &segment.to)];
        for (end, is_open) in ends.into_iter().zip([segment.from_open, segment.to_open]) {
            // An open end may lie a resolution past the point that dominates it.
            assert_eq!(is_beaten(end, if is_open { 1e-6 } else { 1e-10 }), is_open, "seed {seed}: {segment:?}");
        }
        assert!(segment.proven && !is_dominated(attained(&segment.solution_at(0.37))), "seed {seed}");
        ours.push(ends);
    }
    for k in 0..2 {
        for level in
            all.iter().flat_map(|edge| [1e-6, -1e-3].map(|shift| edge[0][1 - k] + shift)).step_by(1 + all.len() / 100)
        {
            let (got, best) = (least(&ours, k, level), least(&all, k, level));
            assert!(got == best || (got - best).abs() < 1e-4, "seed {seed}: {got} for {best} at {level}: {ours:?}");
        }
    }
    for pair in front.segments.windows(2) {
        let slope = |at: usize| (pair[at].to[1] - pair[at].from[1]) / (pair[at].to[0] - pair[at].from[0]);
        let integers = |at: usize| pair[at].from_solution.to_dense(model.columns().len() - 2);
        let touch = (0..2).all(|k| (pair[0].to[k] - pair[1].from[k]).abs() < 1e-9);
        assert!(
            !(touch && (slope(0) - slope(1)).abs() < 1e-9 && integers(0) == integers(1)),
            "seed {seed}: not merged"
        );
        assert!(pair[0].to[0] <= pair[1].from[0] + 1e-6 && pair[0].to[1] >= pair[1].from[1] - 1e-6, "seed {seed}");
    }
}

#[test]
fn agrees_with_enumeration() {
    let mut open_ends = 0;
    // The last three have rows that pin both continuous columns.
    for seed in (0..2500).chain([1_006_200, 1_038_225, 1_083_050]) {
        let (model, mut settings) = (model(seed), settings(Method::Triangles));
        settings.threads = if seed % 10 == 0 { 3 } else { 1 };
        settings.tuning.set(if seed % 7 == 3 { "completion-credit=0" } else { "" }).unwrap();
        let front = solve(&model, &settings).unwrap();
        assert_complete(&model, &front, seed);
        open_ends += front.segments.iter().filter(|segment| segment.from_open || segment.to_open).count();
    }
    assert!(open_ends > 100);
}

#[test]
fn survives_being_stopped_split_and_merged() {
    for seed in 0..600 {
        let front =
            crate::jobs::solve_in_jobs(&model(seed), Method::Triangles, seed % 15, 1 + seed as usize % 4, |_| {});
        assert_complete(&model(seed), &front, seed);
    }
}

#[test]
fn goes_on_from_the_supported_outcomes() {
    for seed in 0..1500 {
        let (model, settings) = (model(seed), [Method::Supported, Method::Triangles].map(settings));
        let start = solve(&model, &settings[0]).unwrap();
        assert_complete(&model, &counterpoint::Run::new(&model, &settings[1]).resume(&start).solve().unwrap(), seed);
    }
}

#[test]
fn a_method_without_segments_says_so_and_only_then() {
    for seed in 0..400 {
        let (model, method) = (model(seed), [Method::Chebyshev, Method::Epsilon][seed as usize % 2]);
        let whole = solve(&model, &settings(Method::Triangles)).unwrap();
        match solve(&model, &settings(method)) {
            Ok(front) => assert_complete(&model, &front, seed),
            Err(error) => assert!(matches!(error, Error::Unsupported(_)) && !whole.segments.is_empty(), "seed {seed}"),
        }
    }
}

#[test]
fn points_on_a_continuum_are_pareto() {
    for seed in 0..600 {
        let (model, mut settings) = (model(seed), settings([Method::Supported, Method::Triangles][seed as usize % 2]));
        settings.max_outcomes = (settings.method == Method::Triangles).then_some(5);
        let (all, front) = (attainable(&model), solve(&model, &settings).unwrap());
        assert!(!front.status.stopped_early() && front.outcomes.is_empty() == all.is_empty(), "seed {seed}");
        for at in values(&front) {
            assert!((0..2).all(|k| least(&all, k, at[1 - k] - 1e-5) > at[k] - 1e-4), "seed {seed}: {at:?}");
        }
    }
}
