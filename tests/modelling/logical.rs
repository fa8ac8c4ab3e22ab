//! Sets, indicator rows and semi-continuous columns give exact fronts, and their helpers stay out of sight.

use std::ops::ControlFlow;

use counterpoint::certify::certify;
use counterpoint::check::Verdict;
use counterpoint::format::{SavedFront, write_front};
use counterpoint::{
    Front, Model, Observer, Outcome, Run, Sense, Settings, SosKind, Start, StartReport, Status, check, merge, split,
};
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
fn fronts_are_certified_unless_a_part_is_missing() {
    let verdict = |model: &Model, front: &Front| {
        let (settings, mut findings) = (Settings::default(), String::new());
        (certify(model, front, &settings, Default::default(), &Default::default(), &mut findings).unwrap(), findings)
    };
    for seed in 0..600 {
        let model = draw(&mut Rng::with_seed(seed), 3, seed % 2 == 0, true);
        let mut found = solve(&model);
        let (whole, findings) = verdict(&model, &found);
        assert!(whole == Verdict::Ok, "seed {seed}: {findings}");
        if found.outcomes.pop().is_some() {
            let (part, findings) = verdict(&model, &found);
            assert!(part == Verdict::Wrong, "seed {seed}: {findings}");
        }
    }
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
fn an_indicator_that_is_not_binary_is_named() {
    let error = counterpoint::solve(&read("min\n x\nst\n on: z = 1 -> x <= 1\nend"), &Settings::default()).unwrap_err();
    assert!(error.to_string().contains("indicator row 'on' depends on column 'z', which must be binary"), "{error}");
}

#[test]
fn columns_need_no_bounds() {
    let cases = [
        ("min\n 9 x + 14 y\nst\n x + y >= 8.5\nbounds\n x >= 12\nsemi\n x", 108.0),
        ("min\n 3 x + 2 y\nst\n z = 1 -> y - x >= 7\n z = 0 -> x - y >= 4\nbin\n z", 12.0),
        ("min\n 5 x - 6 y + 4 d\nst\n x - y + d = 13\nbounds\n d <= 20\nsos\n S1:: x:1 y:2", 38.0),
        (
            "max\n x + y - 3 w\nst\n x - w <= 2\n y - w <= 5\n x - y - 2 v <= 0\ngen\n x y\nsos\n S2:: x:1 v:2 w:3 y:4",
            5.0,
        ),
        // Only the relaxation is unbounded.
        ("min\n 2 w - x - 2 y\nst\n x - w <= 4\n y - w <= 1\nsos\n S1:: x:1 y:2", -4.0),
    ];
    for (text, best) in cases {
        let found = solve(&read(&format!("{text}\nend")));
        assert_eq!((found.status, values(&found)), (Status::Optimal, vec![vec![best]]), "{text}");
    }
}

/// A model from [`draw`] with no rows that bound a column, and with fewer bounds. Most columns gain nothing by running off.
fn draw_unbounded(rng: &mut Rng, objectives: usize) -> Model {
    let mut model = draw(rng, 4, false, true);
    model.delete_rows(&Vec::from_iter(0..model.rows().len() - 4)).unwrap();
    let mut signs = [0.0; 5];
    for (column, sign) in signs.iter_mut().enumerate().skip(2) {
        let [lower, upper] = [model.columns()[column].lower, model.columns()[column].upper];
        *sign = if rng.u8(..4) == 0 { -1.0 } else { 1.0 };
        let [lower, upper] = if *sign < 0.0 { [-f64::INFINITY, upper.min(3.0)] } else { [lower, f64::INFINITY] };
        model.set_column_bounds(column, lower, upper).unwrap();
    }
    let mut open = Model::new();
    for row in model.rows() {
        open.add_row("", row.lower, row.upper, &[]).unwrap();
    }
    for column in model.columns() {
        let index = open.add_column("", column.lower, column.upper, column.integer, &column.entries).unwrap();
        open.set_semi_continuous(index, column.semi_continuous).unwrap();
    }
    for (index, row) in model.rows().iter().enumerate() {
        open.set_indicator(index, row.indicator.map(|given| (given.column, given.value))).unwrap();
    }
    model.sets().iter().for_each(|set| _ = open.add_sos("", set.kind, &set.members).unwrap());
    for _ in 0..objectives {
        let cost = |sign: f64| if sign == 0.0 { f64::from(rng.i32(-9..=9)) } else { sign * f64::from(rng.i32(-1..=9)) };
        open.add_objective("", Sense::Minimise, &Vec::from_iter(signs.map(cost).into_iter().enumerate())).unwrap();
    }
    open
}

#[test]
fn fronts_without_bounds_are_the_envelope_of_their_linear_cases() {
    let (mut segments, mut unbounded) = (0, 0);
    for seed in 0..std::env::var("SOAK_MODELS").map_or(400, |count| count.parse().unwrap()) {
        let (rng, mut settings) = (&mut Rng::with_seed(seed), Settings::default());
        let model = draw_unbounded(rng, 1 + usize::from(seed % 4 > 0));
        settings.threads = 1 + usize::from(seed % 5 == 0);
        let found = counterpoint::solve(&model, &settings).unwrap();
        let parts: Vec<_> = cases(&model).iter().map(solve).collect();
        if parts.iter().any(|part| part.status == Status::Unbounded) {
            assert_eq!(found.status, Status::Unbounded, "seed {seed}");
            unbounded += 1;
            continue;
        }
        assert!(!found.status.stopped_early() && found.status != Status::Unbounded, "seed {seed}: {:?}", found.status);
        if model.objectives().len() == 1 {
            let best = parts.iter().flat_map(values).map(|own| own[0]).reduce(f64::min);
            let own = values(&found).first().map(|own| own[0]);
            assert!(own.zip(best).map_or(own == best, |(a, b)| (a - b).abs() < 1e-6), "seed {seed}: {own:?} {best:?}");
            continue;
        }
        assert!(parts.iter().flat_map(points).all(|point| attains(&found, point)), "seed {seed}");
        assert!(points(&found).into_iter().all(|point| parts.iter().any(|part| attains(part, point))), "seed {seed}");
        assert!(found.segments.iter().all(|segment| is_feasible(&model, &segment.solution_at(0.5).to_dense(5))));
        let resumed = Run::new(&model, &settings).resume(&found).solve().unwrap();
        assert!(points(&found).into_iter().all(|point| attains(&resumed, point)), "seed {seed}");
        segments += found.segments.len();
    }
    assert!(segments > 30 && unbounded > 10, "{segments} {unbounded}");
}

#[test]
fn overlapping_sets_give_the_fronts_of_enumeration() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let mut model = draw(rng, 1, true, true);
        for _ in 0..3 {
            let count = rng.usize(2..4);
            let members = rng.choose_multiple(0..5, count).into_iter().map(|column| (column, column as f64));
            model.add_sos("", SosKind::One, &Vec::from_iter(members)).unwrap();
        }
        let found = solve(&model);
        assert_eq!(values(&found), front(&model), "seed {seed}");
        assert_eq!(values(&Run::new(&model, &Settings::default()).resume(&found).solve().unwrap()), front(&model));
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
