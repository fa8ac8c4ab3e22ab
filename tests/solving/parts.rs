//! Switches, the seed, the search log and the table of parts.

use counterpoint::{Method, Model, Observer, Run, Sense, Settings, Status, solve};
use fastrand::Rng;

use crate::{models, settings, values};

fn parts() -> Vec<String> {
    let mut settings = Settings::default();
    settings.set("disable", "cuts,gomroy").unwrap();
    let message = solve(&models::textbook(), &settings).unwrap_err().to_string();
    let list = message.strip_prefix("there is no part 'gomroy' to disable; the parts are ").unwrap();
    list.split(", ").map(String::from).collect()
}

#[test]
fn no_switch_or_seed_changes_the_front() {
    for seed in 0..6 {
        let (model, mut settings) = (models::medium(seed), settings(Method::Triangles));
        let expected = values(&solve(&model, &settings).unwrap());
        for disable in parts().into_iter().map(|part| vec![part]).chain([parts()]) {
            (settings.disable, settings.seed) = (disable, settings.seed + 1);
            let found = values(&solve(&model, &settings).unwrap());
            let is_same = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-7;
            assert_eq!(found.len(), expected.len(), "{:?}", settings.disable);
            assert!(found.as_flattened().iter().zip(expected.as_flattened()).all(is_same), "{:?}", settings.disable);
        }
    }
}

#[derive(Default)]
pub struct Lines(Vec<String>);

impl Lines {
    fn successes(&self, part: &str) -> u64 {
        self.successes_if_run(part).unwrap()
    }

    pub fn successes_if_run(&self, part: &str) -> Option<u64> {
        let line = self.0.iter().find(|line| line.starts_with(part))?;
        Some(line.split_whitespace().nth(2).unwrap().parse().unwrap())
    }
}

impl Observer for Lines {
    fn log(&mut self, line: &str) {
        self.0.push(line.into());
    }
}

fn log(options: &[(&str, &str)]) -> Vec<String> {
    let (mut lines, mut settings) = (Lines::default(), Settings::default());
    options.iter().for_each(|(name, value)| settings.set(name, value).unwrap());
    Run::new(&models::knapsack(1, 30, 2), &settings).observer(&mut lines).solve().unwrap();
    lines.0
}

#[test]
fn the_log_gives_sizes_and_ends_with_the_totals() {
    assert_eq!(log(&[]), [""; 0]);
    let lines = log(&[("verbose", "true")]);
    assert_eq!(lines[0], "Model:     2 rows, 30 columns (30 integer), 60 nonzeros");
    assert!(lines[1].starts_with("Presolved: 2 rows") && lines[2].contains("Open regions"));
    let outcomes = solve(&models::knapsack(1, 30, 2), &Settings::default()).unwrap().outcomes.len().to_string();
    let last: Vec<_> = lines.last().unwrap().split_whitespace().collect();
    assert_eq!([last[1], last[2], last[5]], [&outcomes, "0", "point-listing"]);
}

#[test]
fn the_table_lists_the_parts_that_ran() {
    let has_tableau = |lines: Vec<String>| {
        assert!(lines[0].starts_with("Part") && lines.iter().any(|line| line.starts_with("root-lp")));
        lines.iter().any(|line| line.starts_with("tableau"))
    };
    for threads in ["1", "2"] {
        assert!(has_tableau(log(&[("statistics", "true"), ("threads", threads)])));
        assert!(!has_tableau(log(&[("statistics", "true"), ("threads", threads), ("disable", "tableau")])));
    }
}

#[test]
fn each_heuristic_finds_solutions_by_itself() {
    let heuristics = ["fix-and-propagate", "diving", "rins", "rens"];
    for (heuristic, tuning) in heuristics.into_iter().flat_map(|name| [(name, ""), (name, "sub-mip-nonzeros=0")]) {
        let mut settings = Settings::default();
        settings.tuning.set(tuning).unwrap();
        settings.disable = heuristics.iter().filter(|&&other| other != heuristic).map(|&other| other.into()).collect();
        settings.disable.push("tableau".into());
        settings.statistics = true;
        let successes = |seed| {
            let mut lines = Lines::default();
            Run::new(&models::knapsack(seed, 25, 2), &settings).observer(&mut lines).solve().unwrap();
            lines.successes(heuristic)
        };
        assert!((0..4).map(successes).sum::<u64>() > 0, "{heuristic}");
    }
}

/// Equations with no solution, which no bound shows. With `has_costs`, the root's optimum is unique.
fn market_split(objectives: usize, has_costs: bool) -> Model {
    let (mut model, random, width) = (Model::new(), &mut Rng::with_seed(1), 24);
    (0..width).for_each(|_| _ = model.add_column("", 0.0, 1.0, true, &[]).unwrap());
    let mut draw = || Vec::from_iter((0..width).map(|j| (j, models::whole(random, 1, 100))));
    for entries in [draw(), draw(), draw(), draw()] {
        let half = (entries.iter().map(|entry| entry.1).sum::<f64>() / 2.0).floor();
        model.add_row("", half, half, &entries).unwrap();
    }
    for _ in 0..objectives {
        model.add_objective("", Sense::Minimise, &if has_costs { draw() } else { Vec::new() }).unwrap();
    }
    model
}

#[test]
fn a_search_on_a_plateau_gets_help_with_any_number_of_objectives() {
    for (objectives, has_costs) in [(2, false), (2, true), (3, false), (3, true)] {
        let (model, mut lines) = (market_split(objectives, has_costs), Lines::default());
        let mut settings = settings(Method::WeightedSum);
        (settings.statistics, settings.threads, settings.disable) = (true, 1, vec!["point-listing".into()]);
        settings.tuning.set("long-search=0").unwrap();
        assert_eq!(Run::new(&model, &settings).observer(&mut lines).solve().unwrap().status, Status::Infeasible);
        let is_helped = lines.0.iter().any(|line| line.starts_with("feasibility-jump"));
        assert_eq!(is_helped, !has_costs, "{objectives} objectives: {:#?}", lines.0);
    }
}

#[test]
fn symmetry_that_one_objective_breaks_still_serves_the_others() {
    let (mut model, random, bins, items) = (Model::new(), &mut Rng::with_seed(1), 5, 7);
    (0..bins * (1 + items)).for_each(|_| _ = model.add_column("", 0.0, 1.0, true, &[]).unwrap());
    let place = |item: usize, bin: usize| bins * (1 + item) + bin;
    for item in 0..items {
        model.add_row("", 1.0, 1.0, &Vec::from_iter((0..bins).map(|bin| (place(item, bin), 1.0)))).unwrap();
    }
    for bin in 0..bins {
        let load = (0..items).map(|item| (place(item, bin), 35.0 + item as f64));
        model.add_row("", f64::NEG_INFINITY, 0.0, &Vec::from_iter(load.chain([(bin, -100.0)]))).unwrap();
    }
    model.add_objective("", Sense::Minimise, &Vec::from_iter((0..bins).map(|bin| (bin, 1.0)))).unwrap();
    for _ in 0..2 {
        let costs = Vec::from_iter((bins..bins * (1 + items)).map(|j| (j, models::whole(random, 1, 20))));
        model.add_objective("", Sense::Minimise, &costs).unwrap();
    }
    let [(usual, without), (tuned, with)] = ["batch-work=1e12", "batch-work=1"].map(|tuning| {
        let (mut lines, mut settings) = (Lines::default(), Settings::default());
        (settings.statistics, settings.threads) = (true, 1);
        settings.tuning.set(tuning).unwrap();
        let front = Run::new(&model, &settings).observer(&mut lines).solve().unwrap();
        assert_eq!(front.status, Status::Complete);
        (Vec::from_iter(front.outcomes.into_iter().map(|outcome| outcome.values)), lines.successes("symmetry"))
    });
    assert!(usual == tuned && without == 0 && with > 0, "{without} and {with} reductions");
}

#[test]
fn a_plain_solve_that_presolves_again_has_the_same_optimum() {
    let mut restarts = 0;
    for seed in 0..60 {
        let model = if seed % 2 == 0 { models::knapsack(seed, 70, 4) } else { models::medium(seed) };
        let [usual, early] = ["work-before-presolve=1e12", "work-before-presolve=0"].map(|tuning| {
            let (mut lines, mut settings) = (Lines::default(), settings(Method::Single));
            (settings.statistics, settings.threads) = (true, 1);
            settings.tuning.set(tuning).unwrap();
            settings.tuning.set(if seed % 4 < 2 { "" } else { "work-before-cuts=0" }).unwrap();
            let front = Run::new(&model, &settings).observer(&mut lines).solve().unwrap();
            assert_eq!(front.status, Status::Optimal, "seed {seed}");
            restarts += usize::from(lines.0.iter().any(|line| line.starts_with("presolve-restart")));
            front.outcomes[0].values[0]
        });
        assert!((usual - early).abs() < 1e-7, "seed {seed}: {usual} and {early}");
    }
    assert!(restarts > 5, "{restarts}");
}
