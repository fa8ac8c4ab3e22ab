//! Switches, the seed, the search log and the table of parts.

use counterpoint::{Method, Observer, Run, Settings, solve};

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

struct Lines(Vec<String>);

impl Observer for Lines {
    fn log(&mut self, line: &str) {
        self.0.push(line.into());
    }
}

fn log(options: &[(&str, &str)]) -> Vec<String> {
    let (mut lines, mut settings) = (Lines(Vec::new()), Settings::default());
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
    for heuristic in heuristics {
        let mut settings = Settings::default();
        settings.disable = heuristics.iter().filter(|&&other| other != heuristic).map(|&other| other.into()).collect();
        settings.disable.push("tableau".into());
        settings.statistics = true;
        let successes = |seed| {
            let mut lines = Lines(Vec::new());
            Run::new(&models::knapsack(seed, 25, 2), &settings).observer(&mut lines).solve().unwrap();
            let line = lines.0.iter().find(|line| line.starts_with(heuristic)).unwrap();
            line.split_whitespace().nth(2).unwrap().parse::<u64>().unwrap()
        };
        assert!((0..4).map(successes).sum::<u64>() > 0, "{heuristic}");
    }
}
