//! Linear programs with one to five objectives, against their exact fronts.

mod claims;
mod faces;
mod methods;
pub mod models;
mod oracle;
pub mod simplex;

use counterpoint::check::search_settings;
use counterpoint::format::{SavedFront, write_front};
use counterpoint::{Cancel, Front, Model, Observer, Run, Settings, Status, solve};
use fastrand::Rng;

use claims::Judge;

/// Each leaves the work to another solver, and the last to the engine for integer models.
const DISABLED: [&str; 8] = [
    "",
    "simplex",
    "interior-point",
    "lp-presolve",
    "parametric-simplex",
    "simplex,lp-presolve",
    "interior-point,lp-presolve",
    "linear-path",
];

/// Ends the search for outcomes alone on a front that spans huge values.
const MOST_NODES: u64 = 30_000;

/// Cancels the run after so many subproblems.
struct Stopper(usize, Cancel);

impl Observer for Stopper {
    fn subproblem(&mut self, _weights: &[f64]) {
        self.0 = self.0.saturating_sub(1);
        if self.0 == 0 {
            self.1.cancel();
        }
    }
}

fn stopped(model: &Model, settings: &Settings, subproblems: usize) -> Front {
    let cancel = Cancel::new();
    Run::new(model, settings).cancel(&cancel).observer(&mut Stopper(subproblems, cancel.clone())).solve().unwrap()
}

fn saved_and_read(model: &Model, front: &Front) -> Front {
    let mut bytes = Vec::new();
    write_front(model, front, &mut bytes).unwrap();
    SavedFront::parse(&bytes).unwrap().into_front(model).unwrap()
}

fn judge_run(judge: &Judge, settings: &Settings, random: &mut Rng) -> Result<(), String> {
    let (model, gap) = (judge.model, settings.front_gap);
    let front = solve(model, settings).map_err(|error| error.to_string())?;
    judge.is_finished(&front, gap)?;
    if front.status == Status::Complete && random.u8(..8) == 0 {
        judge.passes_check(&front, Some(search_settings(&front, &Settings::default())))?;
    }
    if random.u8(..3) == 0 {
        let first = saved_and_read(model, &stopped(model, settings, random.usize(1..12)));
        judge.is_honest(&first).map_err(|fault| format!("stopped: {fault}"))?;
        let resumed = Run::new(model, settings).resume(&first).solve().map_err(|error| error.to_string())?;
        judge.is_finished(&resumed, gap).map_err(|fault| format!("resumed: {fault}"))?;
    }
    Ok(())
}

fn judge_seed(seed: u64) -> Result<(), String> {
    let (count, random) = ([1, 2, 2, 2, 3, 3, 3, 4, 5][seed as usize % 9], &mut Rng::with_seed(!seed));
    let model = &models::model(seed, count);
    let exact = oracle::exact(model);
    for round in 0..if count == 1 { 1 } else { 2 } {
        let (mut settings, disabled) = (Settings::default(), DISABLED[random.usize(..DISABLED.len())]);
        settings.set("disable", disabled).unwrap();
        settings.node_limit = Some(MOST_NODES);
        settings.threads = if random.u8(..4) == 0 { 2 } else { 1 };
        settings.front_gap = (round == 1).then(|| [0.2, 0.03, 0.01, 1e-4][random.usize(..4)]);
        // Outcomes alone take very many to reach a small gap.
        settings.faces = count > 3 || settings.front_gap != Some(0.2);
        let verdict = match &exact {
            Ok(exact) => judge_run(&Judge { model, exact }, &settings, random),
            Err(status) => match solve(model, &settings).unwrap() {
                front if front.status == *status => Ok(()),
                front => Err(format!("{:?} ({:?}), not {status:?}", front.status, front.message)),
            },
        };
        let Settings { threads, front_gap, faces, .. } = settings;
        let run =
            format!("{count} objectives, without '{disabled}', {threads} threads, gap {front_gap:?}, faces {faces}");
        verdict.map_err(|fault| format!("seed {seed}, {run}: {fault}"))?;
    }
    let (Ok(exact), 2..) = (&exact, count) else { return Ok(()) };
    let (judge, mut settings) = (Judge { model, exact }, Settings::default());
    let disabled = DISABLED[random.usize(..DISABLED.len() - 1)];
    settings.set("disable", disabled).unwrap();
    (settings.node_limit, settings.threads) = (Some(MOST_NODES), 1);
    let fault = |fault| format!("seed {seed}, {count} objectives, without '{disabled}': {fault}");
    judge.finds_a_part(settings.clone(), random).map_err(fault)?;
    if random.u8(..4) == 0 {
        (settings.faces, settings.front_gap) = (true, random.bool().then_some(0.01));
        judge.finishes_in_jobs(&settings, random.usize(3..12)).map_err(fault)?;
    }
    Ok(())
}

fn assert_right_fronts(seeds: impl IntoIterator<Item = u64>) {
    let judge = |seed| std::panic::catch_unwind(|| judge_seed(seed)).unwrap_or(Err(format!("seed {seed}: a panic")));
    let faults = Vec::from_iter(seeds.into_iter().filter_map(|seed| judge(seed).err()).take(40));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// `SOAK_MODELS=100000` sets how many; `SOAK_FIRST` where to start.
#[test]
fn soak_finds_no_wrong_front() {
    assert_right_fronts(crate::soak::seeds());
}

#[test]
fn seeds_that_once_failed() {
    assert_right_fronts([1_000_005, 1_000_104, 1_000_113, 1_000_169, 1_000_184, 1_000_277, 2_000_786]);
    assert_right_fronts([1_000_119, 2_000_630, 2_000_756, 2_001_621, 2_002_035, 2_002_555, 2_003_907]);
    assert_right_fronts([2_003_464, 4_000_665, 4_001_204, 5_000_531, 5_001_044, 5_002_087, 5_002_089, 5_003_384]);
    assert_right_fronts([5_003_923, 9_003_153, 9_003_656, 9_006_114, 9_011_928, 9_019_643, 9_020_874]);
    assert_right_fronts([9_019_984, 9_031_348, 9_031_458, 9_060_333, 9_061_608, 9_062_641, 9_076_930]);
    assert_right_fronts([9_067_053, 9_071_958, 9_072_981, 9_074_328, 9_075_452, 4_001_851]);
}

#[test]
fn the_models_are_of_every_kind() {
    let fronts = Vec::from_iter((0..200).map(|seed| oracle::exact(&models::model(seed, 3))));
    let has = |is_wanted: &dyn Fn(&oracle::Exact) -> bool| fronts.iter().flatten().any(is_wanted);
    for status in [Status::Infeasible, Status::Unbounded] {
        assert!(fronts.iter().any(|front| front.as_ref().err() == Some(&status)), "{status:?}");
    }
    assert!(has(&|front| front.vertices.len() == 1) && has(&|front| front.vertices.len() > 20));
    assert!([2, 3, 4, 6].into_iter().all(|size| has(&|front| front.faces.iter().any(|face| face.len() == size))));
    assert!(has(&|front| front.vertices.iter().flatten().any(|value| value.abs() > 1e10)));
}

#[test]
fn a_run_that_stops_while_it_checks_a_compact_front_loses_none_of_it() {
    let (mut settings, mut interrupted) = (Settings::default(), 0);
    settings.tuning.full_values = 0;
    let mut hurried = settings.clone();
    hurried.time_limit = Some(0.0);
    for model in (0..60).map(|seed| models::model(seed, 2)) {
        let Ok(exact) = &oracle::exact(&model) else { continue };
        let front = solve(&model, &settings).unwrap();
        let stopped = Run::new(&model, &hurried).resume(&front).solve().unwrap();
        if stopped.message.as_ref().is_some_and(|message| message.contains("before it had checked")) {
            assert_eq!((stopped.status, stopped.segments.len()), (Status::TimeLimit, front.segments.len()));
            let resumed = Run::new(&model, &settings).resume(&saved_and_read(&model, &stopped)).solve().unwrap();
            assert_eq!(Judge { model: &model, exact }.is_finished(&resumed, None), Ok(()));
            interrupted += 1;
        }
    }
    assert!(interrupted > 5, "{interrupted}");
}

#[test]
fn vertices_that_are_kept_as_bases_give_the_same_front() {
    let (mut settings, mut segments) = (Settings::default(), 0);
    settings.tuning.full_values = 0;
    for model in (0..150).map(|seed| models::model(seed, 2)) {
        let Ok(exact) = &oracle::exact(&model) else { continue };
        let front = solve(&model, &settings).unwrap();
        assert_eq!(Judge { model: &model, exact }.is_finished(&front, None), Ok(()));
        assert_eq!(saved_and_read(&model, &front).segments, front.segments);
        segments += front.segments.len();
    }
    assert!(segments > 100, "{segments}");
}
