//! The numbers that planners bring, against exact oracles: nearly parallel equations, money with cents, penalties, thin
//! margins, watts, idle bounds and totals that nearly tie. `SOAK_MODELS=100000` sets how many; `SOAK_FIRST` where to start.

mod cases;
mod equations;
mod flows;
mod network;

use std::collections::BTreeMap;

use counterpoint::{Engine, Front, Model, Observer, Run, Settings, Solution, Status};

use crate::certificates;

/// One front in so many is certified too.
const CERTIFIED_EVERY: u64 = 4;
/// Those that must act together in a good share of the models.
const PARTS: [&str; 4] = ["tableau", "cuts", "conflict-analysis", "node-queue"];
const SEPARATORS: [&str; 7] = ["aggregation", "gomory", "dicut", "clique", "implied-bounds", "zero-half", "cut-pool"];

/// The parts that have had a success, from the table of statistics.
#[derive(Default)]
pub struct Successes(pub Vec<String>);

impl Observer for Successes {
    fn log(&mut self, line: &str) {
        let cells = Vec::from_iter(line.split_whitespace());
        if cells[2].parse::<u64>().is_ok_and(|successes| successes > 0) {
            self.0.push(if SEPARATORS.contains(&cells[0]) { "cuts" } else { cells[0] }.into());
        }
    }
}

#[derive(Default)]
struct Soak {
    counts: BTreeMap<&'static str, u64>,
}

impl Soak {
    fn count(&mut self, name: &'static str, is_so: bool) {
        *self.counts.entry(name).or_default() += u64::from(is_so);
    }

    /// Under the debug front. Half of the runs treat every search as a long one.
    fn solve(&mut self, model: &Model, pareto: &[Solution], seed: u64) -> Front {
        let (mut settings, mut successes) = (Settings::default(), Successes::default());
        (settings.engine, settings.statistics, settings.seed) = (Engine::Native, true, seed % 5);
        settings.threads = if seed.is_multiple_of(23) { 3 } else { 1 };
        settings.set("disable", disabled(seed)).unwrap();
        settings.tuning.set(if (seed / 3).is_multiple_of(2) { "" } else { crate::EARLY_CUTS }).unwrap();
        settings.tuning.set(if seed % 13 < 3 { "completion-credit=0" } else { "" }).unwrap();
        let front = Run::new(model, &settings).debug_front(pareto).observer(&mut successes).solve();
        let front = front.unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
        if front.status != Status::Unproven && seed.is_multiple_of(CERTIFIED_EVERY) {
            self.count("certified", certificates::is_certified_in_time(model, &front, seed));
        }
        let has_acted = |part: &&str| successes.0.iter().any(|name| name == part);
        PARTS.into_iter().for_each(|part| self.count(part, has_acted(&part)));
        self.count("together", PARTS.iter().all(has_acted));
        self.count("models", true);
        self.count("unproven", front.status == Status::Unproven);
        if front.status == Status::Unproven {
            let message = front.message.as_deref().unwrap_or_default();
            assert!(message.contains("at row") || message.contains("at column"), "seed {seed}: {message}");
        }
        front
    }

    fn try_seed(&mut self, seed: u64) {
        if seed.is_multiple_of(3) { equations::assert_exact(seed, self) } else { network::assert_exact(seed, self) }
    }
}

fn disabled(seed: u64) -> &'static str {
    ["", "", "presolve", "", "point-listing", "presolve,point-listing", "tableau"][seed as usize / 6 % 7]
}

/// `digits * 10^exponent`, as a file would give it.
fn decimal(digits: i128, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap()
}

#[test]
fn soak_finds_no_wrong_front() {
    let mut soak = Soak::default();
    crate::soak::seeds().for_each(|seed| soak.try_seed(seed));
    let counts = soak.counts;
    println!("{counts:?}");
    assert!(100 * counts["unproven"] < counts["models"], "{counts:?}");
    assert!(PARTS.iter().all(|part| 20 * counts[part] > counts["models"]), "{counts:?}");
    assert!(2 * CERTIFIED_EVERY * counts["certified"] > counts["models"], "{counts:?}");
    assert!(50 * counts["together"] > counts["models"], "{counts:?}");
}

#[test]
fn seeds_that_once_failed() {
    let seeds = [
        1_000_345, 1_000_402, 1_001_050, 1_005_650, 2_006_188, 2_010_640, 3_005_174, 3_011_152, 3_021_097, 3_022_486,
        4_001_303, 4_008_785, 5_010_247, 5_013_353, 6_015_848, 6_028_756, 7_021_859, 7_024_244, 8_057_942, 8_087_554,
        9_025_752, 9_042_738, 9_046_202, 9_059_769, 1_000_660, 1_001_768,
    ];
    seeds.into_iter().for_each(|seed| Soak::default().try_seed(seed));
}
