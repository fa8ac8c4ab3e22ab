//! Sets, indicator rows and semi-continuous columns give exact fronts, and their helpers stay out of sight.

use std::ops::ControlFlow;

use counterpoint::format::{SavedFront, write_front};
use counterpoint::{Front, Model, Observer, Outcome, Run, Settings, Start, StartReport, Status, check, merge, split};
use fastrand::Rng;

use crate::enumerate::{cases, draw, front, is_feasible};
use crate::{read, solve, values};

/// Each outcome, and some points along each segment that are on the front.
fn points(front: &Front) -> Vec<[f64; 2]> {
    let inside = front.segments.iter().flat_map(|segment| {
        [0.01, 0.5, 0.99].map(|along| [0, 1].map(|k| segment.from[k] + along * (segment.to[k] - segment.from[k])))
    });
    front.outcomes.iter().map(|outcome| [outcome.values[0], outcome.values[1]]).chain(inside).collect()
}

/// Whether some point of the front is as good as `point`.
fn attains(front: &Front, point: [f64; 2]) -> bool {
    let [first, second] = point.map(|value| value + 1e-5);
    front.outcomes.iter().any(|outcome| outcome.values[0] <= first && outcome.values[1] <= second)
        || front.segments.iter().any(|s| {
            let along = (first - s.from[0]) / (s.to[0] - s.from[0]);
            along >= 0.0 && s.from[1] + along.min(1.0) * (s.to[1] - s.from[1]) <= second
        })
}

#[test]
fn integer_fronts_are_those_of_enumeration() {
    let mut outcomes = 0;
    for seed in 0..400 {
        let model = draw(&mut Rng::with_seed(seed), 3, true, true);
        let found = solve(&model);
        assert_eq!(values(&found), front(&model), "seed {seed}");
        assert!(found.outcomes.iter().all(|outcome| outcome.solution.nonzeros().all(|entry| entry.0 < 5)));
        outcomes += found.outcomes.len();
    }
    assert!(outcomes > 800, "{outcomes}");
}

#[test]
fn mixed_fronts_are_the_envelope_of_their_linear_cases_and_survive_saving() {
    let mut segments = 0;
    for seed in 0..150 {
        let model = draw(&mut Rng::with_seed(seed), 3, false, true);
        let found = solve(&model);
        let parts: Vec<_> = cases(&model).iter().map(solve).collect();
        assert!(parts.iter().flat_map(points).all(|point| attains(&found, point)), "seed {seed}");
        assert!(points(&found).into_iter().all(|point| parts.iter().any(|part| attains(part, point))), "seed {seed}");
        assert!(found.segments.iter().all(|segment| is_feasible(&model, &segment.solution_at(0.5).to_dense(5))));
        segments += found.segments.len();

        let (mut text, mut findings) = (Vec::new(), String::new());
        write_front(&model, &found, &mut text).unwrap();
        let saved = SavedFront::parse(&text).unwrap().into_front(&model).unwrap();
        let verdict = check::check(&model, &saved, None, &Default::default(), &mut findings).unwrap();
        assert!(verdict == check::Verdict::Ok, "seed {seed}: {findings}");
        let resumed = Run::new(&model, &Settings::default()).resume(&saved).solve().unwrap();
        assert!(points(&found).into_iter().all(|point| attains(&resumed, point)), "seed {seed}");
    }
    assert!(segments > 150, "{segments}");
}

#[test]
fn a_stopped_run_is_split_solved_and_merged() {
    let (whole, mut brief, mut jobs) = (Settings::default(), Settings::default(), 0);
    brief.node_limit = Some(2);
    for seed in 0..60 {
        let model = draw(&mut Rng::with_seed(seed), 2, true, true);
        let mut fronts = vec![counterpoint::solve(&model, &brief).unwrap()];
        for (start, region) in split(&model, &fronts[0].clone(), None, 3).unwrap() {
            fronts.push(Run::new(&model, &whole).resume(&start).within(&region).solve().unwrap());
            jobs += 1;
        }
        assert_eq!(values(&merge(&model, &Vec::from_iter(&fronts)).unwrap()), front(&model), "seed {seed}");
    }
    assert!(jobs > 20, "{jobs}");
}

#[test]
fn bounds_come_from_rows_together_from_both_cases_and_from_a_bounded_difference() {
    let by_lp = "max\n x\nst\n x - y <= 1\n 2 y - x <= 4\nbounds\n x >= 2\nsemi\n x\nend";
    let by_cases = "max\n x - z\nst\n z = 0 -> x <= 0\n z = 1 -> x <= 7.5\nbin\n z\nend";
    let by_difference = "max\n x - y + 3 z\nst\n x - y <= 5\n z = 1 -> x - y <= 1\nbin\n z\nend";
    for (text, best) in [(by_lp, 6.0), (by_cases, 6.5), (by_difference, 5.0)] {
        assert_eq!(values(&solve(&read(text))), [[best]], "{text}");
    }
}

#[test]
fn a_big_m_costs_the_row_no_digits() {
    let model = read("max\n x + 1e9 z\nst\n z = 1 -> x <= 0.001\nbounds\n x <= 9e8\nbin\n z\nend");
    assert!((solve(&model).outcomes[0].solution.value(0) - 0.001).abs() < 1e-9);
}

#[test]
fn a_missing_bound_or_binary_names_its_column() {
    let cases = [
        ("bounds\n x >= 2\nsemi\n x", "column 'x' needs an upper bound"),
        (
            "bounds\n x <= 1\n y free\nsos\n s: S1:: x:1 y:2",
            "column 'y' needs a lower bound of at least -1e9 for set 's'",
        ),
        (
            "st\n on: z = 1 -> x + y <= 1\n x <= 9\nbin\n z",
            "column 'y' needs an upper bound of at most 1e9 for indicator row 'on'",
        ),
        ("st\n on: z = 1 -> x <= 1", "column 'z', which must be binary"),
    ];
    for (text, cause) in cases {
        let error = counterpoint::solve(&read(&format!("min\n x + y\n{text}\nend")), &Settings::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_run_with_no_time_for_its_bounds_leaves_all_open() {
    let model = read("max\n a: x\n b: -y\nst\n x - y <= 1\n 2 y - x <= 4\nbounds\n x >= 2\nsemi\n x\nend");
    let mut settings = Settings::default();
    settings.time_limit = Some(0.0);
    let stopped = counterpoint::solve(&model, &settings).unwrap();
    assert_eq!((stopped.status, stopped.open_regions.len()), (Status::TimeLimit, 1));
    let resumed = Run::new(&model, &Settings::default()).resume(&stopped).solve().unwrap();
    assert_eq!(points(&resumed), points(&solve(&model)));
}

#[derive(Default)]
struct Heard {
    outcomes: Vec<Outcome>,
    starts: StartReport,
}

impl Observer for Heard {
    fn outcome(&mut self, outcome: &Outcome) -> ControlFlow<()> {
        self.outcomes.push(outcome.clone());
        ControlFlow::Continue(())
    }

    fn starts(&mut self, report: &StartReport) {
        self.starts = report.clone();
    }
}

#[test]
fn an_observer_hears_of_starts_and_outcomes_in_the_models_own_terms() {
    let model =
        read("max\n a: x\n b: y\nbounds\n 2 <= x <= 4\n y <= 3\ngen\n x y\nsemi\n x\nsos\n s: S1:: x:1 y:2\nend");
    let starts = [("good", 3.0, 0.0), ("low", 1.0, 0.0), ("both", 3.0, 1.0)];
    let (starts, mut heard) = (starts.map(|(name, x, y)| Start::new(name, [(0, x), (1, y)])), Heard::default());
    let found = Run::new(&model, &Settings::default()).starts(&starts).observer(&mut heard).solve().unwrap();
    assert_eq!(values(&found), [[4.0, 0.0], [0.0, 3.0]]);
    assert_eq!(heard.outcomes.iter().map(|outcome| outcome.solution.nonzeros().len()).collect::<Vec<_>>(), [1, 1]);
    let reasons =
        ["low: column 'x' is neither 0 nor within its bounds", "both: column 'y' is one member too many for set 's'"];
    assert_eq!((heard.starts.taken, heard.starts.repaired), (1, reasons.map(String::from).to_vec()));
}

#[test]
fn deleting_columns_renumbers_sets_and_spares_indicators() {
    let mut model: Model = read("min\n w + x + y + z\nst\n on: z = 1 -> x <= 1\nsos\n S1:: w:1 x:2 y:3\nend");
    assert!(model.delete_columns(&[0, 3]).unwrap_err().to_string().contains("indicator of row 'on'"));
    model.delete_columns(&[0]).unwrap();
    assert_eq!(
        (&model.sets()[0].members[..], model.rows()[0].indicator.unwrap().column),
        (&[(0, 2.0), (1, 3.0)][..], 2)
    );
}
